//! Where db9's values differ from PostgreSQL's. What its page leaves open between two results is not evaluated.

use super::builtins::VECTOR;
use crate::catalog::{Modifier, Type, TypeId};
use crate::datum::cursor::trim;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::float;
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::{DAY, is_finite};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::{Fact, facts, problem};
use crate::span::Span;
use crate::systems::db9::phrases as says;
use crate::value::regex::Search;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Semantics, Standard, Stop};

const MILLISECOND: i64 = 1000;
/// The page promises "28-29" significant digits.
const SURE_DIGITS: usize = 28;

pub struct Values;

impl Semantics for Values {
    fn input(&self, context: &Context, text: &str, ty: Type) -> Outcome {
        if ty.id == VECTOR {
            return vector(context, text, ty);
        }
        Standard.input(context, text, ty).map(|value| stored(value).unwrap_or(Value::Opaque))
    }

    fn output(&self, context: &Context, value: &Value) -> String {
        let Value::List(components) = value else { return Standard.output(context, value) };
        format!(
            "[{}]",
            components.iter().filter_map(|component| context.output(component)).collect::<Vec<_>>().join(",")
        )
    }

    fn cast(&self, context: &Context, value: &Value, conversion: Conversion) -> Outcome {
        let has_fraction = match value {
            Value::Float(number, _) => number.is_finite() && libm::trunc(*number) != *number,
            _ => value.as_decimal().is_some_and(|number| !number.is_integer()),
        };
        match (value, context.kind(conversion.to)) {
            (_, Kind::Integer(_)) if has_fraction && !conversion.is_explicit() => {
                let text = self.output(context, value);
                Err(Stop::Failed(problem!(says::FRACTION, Span::default(), conversion.to, text)))
            }
            (Value::Text(text), _) if conversion.to.id == VECTOR => vector(context, text, conversion.to),
            (Value::List(_), _) if conversion.to.id == VECTOR => Ok(value.clone()),
            _ => Standard.cast(context, value, conversion).and_then(stored),
        }
    }

    fn fit(&self, context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
        match (&value, ty.modifier) {
            (Value::List(components), Modifier::Length(length)) if components.len() != length as usize => {
                return Err(Stop::Failed(problem!(
                    says::DIMENSIONS,
                    Span::default(),
                    length as usize,
                    components.len()
                )));
            }
            (Value::List(_), _) => return Ok(value),
            // PostgreSQL would drop trailing spaces.
            (Value::Text(text), Modifier::Length(length)) if !explicit && text.chars().count() > length as usize => {
                return Err(context.fail_with(Fault::TooLong, facts![ty, Fact::FullType(ty)]));
            }
            _ => {}
        }
        let fitted = Standard.fit(context, value.clone(), ty, explicit)?;
        match ty.id {
            // The page says that a precision is accepted, but not whether it rounds.
            TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ if context.compare(&value, &fitted)?.is_ne() => {
                Err(Stop::NotEvaluated)
            }
            _ => stored(fitted),
        }
    }

    fn call(&self, context: &Context, call: &Call) -> Outcome {
        // Whose regular expressions it has is not said, so only those count on which all agree.
        if let ("~" | "!~" | "~*" | "!~*" | "substring" | "regexp_replace", [text, Value::Text(pattern), ..]) =
            (call.name, call.arguments)
        {
            let search = text.as_str().and_then(|text| Search::portable(context, text, pattern, false, "dDsSwW"));
            if search.is_none_or(|search| search.has_choices && call.result.id != TypeId::BOOL) {
                return Err(Stop::NotEvaluated);
            }
        }
        Standard.call(context, call).and_then(|result| exact(call, result))
    }

    fn aggregate(&self, context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
        Standard.aggregate(context, call, rows).and_then(|result| exact(call, result))
    }
}

/// How many digits an inexact `numeric` result has is particular to each system.
fn exact(call: &Call, result: Value) -> Outcome {
    let is_inexact = matches!(call.name, "/" | "^" | "avg" | "exp" | "ln" | "log" | "pow" | "power" | "sqrt")
        || call.name.starts_with("var")
        || call.name.starts_with("stddev");
    if is_inexact && call.result.id == TypeId::NUMERIC { Err(Stop::NotEvaluated) } else { stored(result) }
}

/// The value as db9 can hold it.
fn stored(value: Value) -> Outcome {
    Ok(match value {
        Value::Timestamp(moment) if is_finite(moment) => Value::Timestamp(milliseconds(moment)?),
        Value::TimestampTz(moment) if is_finite(moment) => Value::TimestampTz(milliseconds(moment)?),
        Value::Interval(interval) if interval.is_finite() => {
            let rest = Interval { months: 0, ..interval }.span();
            let rest = i64::try_from(rest).or(Err(Stop::NotEvaluated))?;
            let rest = milliseconds(rest.saturating_abs())? * rest.signum();
            Value::Interval(Interval { months: interval.months, days: (rest / DAY) as i32, micros: rest % DAY })
        }
        Value::Numeric(_) if value.as_decimal().is_none_or(|number| is_too_long(&number)) => {
            return Err(Stop::NotEvaluated);
        }
        _ => value,
    })
}

fn is_too_long(number: &Decimal) -> bool {
    number.digits().len().max(number.scale() as usize) > SURE_DIGITS
}

/// The page does not say whether microseconds are rounded or cut, so there is a value only where both agree.
fn milliseconds(micros: i64) -> Result<i64, Stop> {
    let excess = micros.rem_euclid(MILLISECOND);
    if excess < MILLISECOND / 2 { Ok(micros - excess) } else { Err(Stop::NotEvaluated) }
}

/// A vector is kept as a list, which db9 has no other use for.
fn vector(context: &Context, text: &str, ty: Type) -> Outcome {
    let component = |written: &str| {
        let number = float::parse(written, float::SINGLE).ok().filter(|number| number.is_finite())?;
        Some(Value::Float(number, float::SINGLE))
    };
    let inside = trim(text).strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let components: Option<Vec<Value>> = inside.and_then(|inside| inside.split(',').map(component).collect());
    components.map(|all| Value::List(all.into())).ok_or_else(|| context.fail(Fault::Syntax, ty, text))
}
