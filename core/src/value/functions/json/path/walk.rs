//! Each item goes through all the steps of a path before the next one starts, which decides the order of results and errors.

use crate::datum::jsonpath::{Chain, Head, LAST_LEVEL, Step};
use crate::datum::literal::json::Json;
use crate::datum::number::Rounding;
use crate::phrases::{Message, json as says};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::value::functions::json::{as_items, failure};
use crate::value::{Context, Stop};

const MAX_DEPTH: u32 = 300;

pub(super) enum Halt {
    /// There is an item, and no more was asked.
    Found,
    /// One that a predicate takes as unknown.
    Error(Stop),
    Fatal(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Fatal(stop)
    }
}

pub(super) type Flow = Result<(), Halt>;

pub(super) fn error(message: &'static Message, facts: Vec<Fact>) -> Halt {
    Halt::Error(failure(message, facts))
}

#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub context: &'a Context<'a>,
    root: &'a Json,
    variables: &'a Json,
    pub is_strict: bool,
    /// An item of the wrong shape is passed over: in lax mode, and after `.**`.
    pub is_tolerant: bool,
    pub stops_at_first: bool,
    current: &'a Json,
    /// The value of `last`.
    last: i128,
    depth: u32,
}

impl<'a> Walk<'a> {
    pub fn new(context: &'a Context<'a>, root: &'a Json, variables: &'a Json, is_strict: bool) -> Walk<'a> {
        let (is_tolerant, current) = (!is_strict, root);
        Walk { context, root, variables, is_strict, is_tolerant, stops_at_first: false, current, last: 0, depth: 0 }
    }

    pub fn gather(self, chain: &Chain, only_whether: bool, found: &mut Vec<Json>) -> Flow {
        let walk = Walk { stops_at_first: only_whether && !self.is_strict, ..self.deeper()? };
        let made;
        let item = match &chain.head {
            Head::Root => self.root,
            Head::Current => self.current,
            Head::Scalar(json) => json,
            Head::Variable(name) => {
                self.variables.member(name).ok_or_else(|| failure(&says::NO_VARIABLE, facts![name.as_str()]))?
            }
            Head::Unary(sign @ ("+" | "-"), operand) => return walk.signed(sign, operand, &chain.steps, found),
            head => {
                made = match head {
                    _ if head.is_predicate() => walk.truth(head)?.map_or(Json::Null, Json::Bool),
                    Head::Binary(operator, sides) => walk.arithmetic(operator, sides)?,
                    _ => Json::Number(self.last.into()),
                };
                &made
            }
        };
        walk.follow(&chain.steps, item, found)
    }

    fn deeper(self) -> Result<Self, Stop> {
        self.context.spend(0)?;
        if self.depth < MAX_DEPTH { Ok(Walk { depth: self.depth + 1, ..self }) } else { Err(Stop::NotEvaluated) }
    }

    pub fn follow(self, steps: &[Step], item: &Json, found: &mut Vec<Json>) -> Flow {
        let [step, rest @ ..] = steps else {
            self.context.spend(8 * item.size(0))?;
            found.push(item.clone());
            return if self.stops_at_first { Err(Halt::Found) } else { Ok(()) };
        };
        let walk = self.deeper()?;
        match step {
            Step::Elements | Step::Subscripts(_) | Step::Descendants(..) | Step::Method("type" | "size") => {
                walk.take(step, rest, item, found)
            }
            _ => self.unwrapped(item).iter().try_for_each(|item| walk.take(step, rest, item, found)),
        }
    }

    /// In lax mode, an array stands for its elements.
    pub fn unwrapped(self, item: &Json) -> &[Json] {
        if self.is_strict { core::slice::from_ref(item) } else { as_items(item) }
    }

    fn take(self, step: &Step, rest: &[Step], item: &Json, found: &mut Vec<Json>) -> Flow {
        self.context.spend(item.children().count() as u64)?;
        let misfit = |message, fact: &str| if self.is_tolerant { Ok(()) } else { Err(error(message, facts![fact])) };
        let is_array = !self.is_strict || matches!(item, Json::Array(_));
        let mut next = |item: &Json| self.follow(rest, item, found);
        match (step, item) {
            (Step::Member(key), Json::Object(_)) => item.member(key).map_or_else(|| misfit(&says::NO_KEY, key), next),
            (Step::Member(_), _) => misfit(&says::MEMBER_ACCESSOR, ""),
            (Step::Members, Json::Object(_)) => item.children().try_for_each(next),
            (Step::Members, _) => misfit(&says::MEMBERS_ACCESSOR, ""),
            (Step::Elements, _) if is_array => as_items(item).iter().try_for_each(next),
            (Step::Elements, _) => misfit(&says::NEEDS_ARRAY, "wildcard array accessor"),
            (Step::Subscripts(subscripts), _) if is_array => self.subscripts(subscripts, rest, as_items(item), found),
            (Step::Subscripts(_), _) => misfit(&says::NEEDS_ARRAY, "array accessor"),
            (Step::Method("size"), _) if is_array => next(&Json::Number((as_items(item).len() as i128).into())),
            (Step::Method("size"), _) => misfit(&says::NEEDS_ARRAY, "item method .size()"),
            (Step::Method(name), _) => next(&self.method(name, item)?),
            (Step::Filter(condition), _) => match (Walk { current: item, ..self }).truth(&condition.head)? {
                Some(true) => next(item),
                _ => Ok(()),
            },
            (&Step::Descendants(first, last), _) => {
                Walk { is_tolerant: true, ..self }.descend((first, last), 0, rest, item, found)
            }
        }
    }

    fn subscripts(
        self,
        ranges: &[(Chain, Option<Chain>)],
        rest: &[Step],
        items: &[Json],
        found: &mut Vec<Json>,
    ) -> Flow {
        let walk = Walk { last: items.len() as i128 - 1, ..self };
        for (from, to) in ranges {
            let from = walk.index(from)?;
            let to = to.as_ref().map_or(Ok(from), |to| walk.index(to))?;
            if !self.is_tolerant && (from < 0 || from > to || to > walk.last) {
                return Err(error(&says::BAD_SUBSCRIPT, facts!["out of bounds"]));
            }
            (from.max(0)..=to.min(walk.last)).try_for_each(|index| walk.follow(rest, &items[index as usize], found))?;
        }
        Ok(())
    }

    fn index(self, subscript: &Chain) -> Result<i128, Halt> {
        let mut items = Vec::new();
        self.gather(subscript, false, &mut items)?;
        let [Json::Number(number)] = &items[..] else {
            return Err(error(&says::BAD_SUBSCRIPT, facts!["not a single numeric value"]));
        };
        let index = number.to_integer(Rounding::TowardZero).filter(|&index| i32::try_from(index).is_ok());
        index.ok_or_else(|| error(&says::BAD_SUBSCRIPT, facts!["out of integer range"]))
    }

    /// `.**{last}` means the scalars at any level but the top.
    fn descend(self, (first, last): (u32, u32), level: u32, rest: &[Step], item: &Json, found: &mut Vec<Json>) -> Flow {
        let walk = self.deeper()?;
        if level >= first || (first == LAST_LEVEL && last == LAST_LEVEL && level > 0 && item.is_scalar()) {
            match walk.follow(rest, item, found) {
                // Where errors are suppressed, the server forgets this one and goes on.
                Err(Halt::Error(_)) if level == 0 && !item.is_scalar() => return Err(Stop::NotEvaluated.into()),
                flow => flow?,
            }
        }
        let mut children = item.children().take_while(|_| level < last);
        children.try_for_each(|child| walk.descend((first, last), level + 1, rest, child, found))
    }
}
