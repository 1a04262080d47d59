//! Where db9's values differ from PostgreSQL's. What its page leaves open between two results is not evaluated.

use super::builtins::VECTOR;
use crate::catalog::{Modifier, Type, TypeId};
use crate::datum::cursor::trim;
use crate::datum::number::float;
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::{DAY, is_finite};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::{Fact, facts, problem};
use crate::span::Span;
use crate::systems::db9::phrases as says;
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
            _ => Standard.cast(context, value, conversion).and_then(stored),
        }
    }

    fn fit(&self, context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
        if let (Value::Text(text), Modifier::Length(length)) = (&value, ty.modifier) {
            let dimensions = text.split(',').count();
            if ty.id == VECTOR && dimensions != length as usize {
                return Err(Stop::Failed(problem!(says::DIMENSIONS, Span::default(), length as usize, dimensions)));
            } else if ty.id == VECTOR {
                return Ok(value);
            } else if !explicit && text.chars().count() > length as usize {
                // PostgreSQL would drop trailing spaces.
                return Err(context.fail_with(Fault::TooLong, facts![ty, Fact::FullType(ty)]));
            }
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
        Standard.call(context, call).and_then(|result| exact(call, result))
    }

    fn aggregate(&self, context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
        Standard.aggregate(context, call, rows).and_then(|result| exact(call, result))
    }
}

/// How many digits an inexact `numeric` result has is particular to each system.
fn exact(call: &Call, result: Value) -> Outcome {
    let is_inexact = matches!(call.name, "/" | "^" | "avg" | "exp" | "ln" | "log" | "pow" | "power" | "sqrt");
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
        Value::Numeric(_) if value.as_decimal().is_none_or(|number| is_too_long(&number.abs().text())) => {
            return Err(Stop::NotEvaluated);
        }
        _ => value,
    })
}

fn is_too_long(number: &str) -> bool {
    number.trim_start_matches('0').bytes().filter(u8::is_ascii_digit).count() > SURE_DIGITS
}

/// The page does not say whether microseconds are rounded or cut, so there is a value only where both agree.
fn milliseconds(micros: i64) -> Result<i64, Stop> {
    let excess = micros.rem_euclid(MILLISECOND);
    if excess < MILLISECOND / 2 { Ok(micros - excess) } else { Err(Stop::NotEvaluated) }
}

/// A vector is kept as its text, `[1,2.5]`.
fn vector(context: &Context, text: &str, ty: Type) -> Outcome {
    let component = |written: &str| {
        let number = float::parse(written, float::SINGLE).ok().filter(|number| number.is_finite())?;
        Some(float::text(number, float::SINGLE))
    };
    let inside = trim(text).strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let components: Option<Vec<String>> = inside.and_then(|inside| inside.split(',').map(component).collect());
    components.map(|all| format!("[{}]", all.join(",")).into()).ok_or_else(|| context.fail(Fault::Syntax, ty, text))
}
