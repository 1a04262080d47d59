//! The predicates, the arithmetic and the methods of a path.

use super::walk::{Flow, Halt, Walk, error};
use crate::datum::jsonpath::{Chain, Head, Step};
use crate::datum::literal::json::Json;
use crate::datum::number::{Rounding, float, numeric};
use crate::datum::{Fault, MAX_DIGITS};
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::Stop;
use crate::value::functions::comparison;
use crate::value::functions::json::fault;

impl Walk<'_> {
    fn operand(self, chain: &Chain, unwraps: bool) -> Result<Vec<Json>, Halt> {
        let mut items = Vec::new();
        self.gather(chain, false, &mut items)?;
        Ok(if unwraps { items.iter().flat_map(|item| self.unwrapped(item)).cloned().collect() } else { items })
    }

    /// `None` is unknown.
    pub fn truth(self, predicate: &Head) -> Result<Option<bool>, Stop> {
        let truth = match predicate {
            Head::Unary("!", inner) => Ok(self.truth(&inner.head)?.map(|truth| !truth)),
            Head::Unary("is unknown", inner) => Ok(Some(self.truth(&inner.head)?.is_none())),
            Head::Unary(_, inner) => {
                let mut items = Vec::new();
                self.gather(inner, true, &mut items).map(|()| Some(!items.is_empty()))
            }
            Head::Binary(operator @ ("&&" | "||"), sides) => {
                let (decisive, left) = (Some(*operator == "||"), self.truth(&sides[0].head)?);
                let right = if left == decisive { left } else { self.truth(&sides[1].head)? };
                Ok(if right == decisive { right } else { left.and(right) })
            }
            Head::Binary(operator, sides) => self.compare(operator, sides),
            _ => return Err(Stop::NotEvaluated),
        };
        match truth {
            Ok(truth) => Ok(truth),
            Err(Halt::Found) => Ok(Some(true)),
            Err(Halt::Error(_)) => Ok(None),
            Err(Halt::Fatal(stop)) => Err(stop),
        }
    }

    /// True if any pair is. A pair that cannot be compared outweighs that in strict mode alone.
    fn compare(self, operator: &str, [left, right]: &[Chain; 2]) -> Result<Option<bool>, Halt> {
        let holds = comparison(if operator == "==" { "=" } else { operator });
        let (left, right) = (self.operand(left, true)?, self.operand(right, holds.is_some())?);
        let (mut has_true, mut has_unknown) = (false, false);
        for (left, right) in left.iter().flat_map(|left| right.iter().map(move |right| (left, right))) {
            self.context.spend(if left.is_scalar() { left.size(0) } else { 0 })?;
            match (holds, left, right) {
                (None, Json::String(text), Json::String(start)) => has_true |= text.starts_with(start.as_str()),
                (Some(holds), ..) if left.is_scalar() && left.type_name() == right.type_name() => {
                    has_true |= holds(left.compare(right));
                }
                (Some(_), Json::Null, _) | (Some(_), _, Json::Null) => has_true |= operator == "!=",
                _ => has_unknown = true,
            }
        }
        Ok((!has_unknown || (has_true && !self.is_strict)).then_some(has_true))
    }

    pub fn signed(self, sign: &str, operand: &Chain, steps: &[Step], found: &mut Vec<Json>) -> Flow {
        self.operand(operand, true)?.iter().try_for_each(|item| match item {
            Json::Number(number) if sign == "-" => self.follow(steps, &Json::Number(number.negated()), found),
            Json::Number(_) => self.follow(steps, item, found),
            _ if self.stops_at_first && steps.is_empty() => Ok(()),
            _ => Err(error(&says::UNARY_OPERAND, facts![sign])),
        })
    }

    pub fn arithmetic(self, operator: &str, [left, right]: &[Chain; 2]) -> Result<Json, Halt> {
        let (left, right) = (self.operand(left, true)?, self.operand(right, true)?);
        let single = |items: &[Json], side: &str| match items {
            [Json::Number(number)] => Ok(number.clone()),
            _ => Err(error(&says::BINARY_OPERAND, facts![side, operator])),
        };
        let (left, right) = (single(&left, "left")?, single(&right, "right")?);
        let size = left.size() + right.size();
        self.context.spend(if size > MAX_DIGITS { u64::MAX } else { (size * size / 50) as u64 })?;
        let result = match operator {
            "+" => Some(left.plus(&right)),
            "-" => Some(left.minus(&right)),
            "*" => Some(left.times(&right)),
            "/" => numeric::divide(&left, &right).ok(),
            _ => left.remainder(&right),
        };
        result.map(Json::Number).ok_or_else(|| Halt::Error(fault(self.context, Fault::DivisionByZero)))
    }

    pub fn method(self, name: &str, item: &Json) -> Result<Json, Halt> {
        // Releases word the refusals of `double` differently.
        let as_double =
            |text: &str| float::parse(text, float::DOUBLE).ok().filter(|it| it.is_finite()).ok_or(Stop::NotEvaluated);
        Ok(Json::Number(match (name, item) {
            ("type", _) => return Ok(Json::String(item.type_name().into())),
            // Its `id` is a position in the server's storage.
            ("keyvalue", _) => return Err(Stop::NotEvaluated.into()),
            ("abs", Json::Number(number)) => number.abs(),
            ("floor", Json::Number(number)) => number.round(0, Rounding::Floor),
            ("ceiling", Json::Number(number)) => number.round(0, Rounding::Ceiling),
            ("double", Json::Number(number)) => as_double(&number.text()).and(Ok(number.clone()))?,
            ("double", Json::String(text)) => float::to_digits(as_double(text)?, float::DOUBLE.digits),
            ("double", _) => return Err(error(&says::METHOD_OPERAND, facts![name, "string or numeric"])),
            _ => return Err(error(&says::METHOD_OPERAND, facts![name, "numeric"])),
        }))
    }
}
