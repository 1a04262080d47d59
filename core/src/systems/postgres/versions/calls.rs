//! What an older version computes. Each rule amends today's outcome, or withholds it where the two may differ.

use super::{NEWEST, phrases};
use crate::datum::literal::json::Json;
use crate::datum::number::numeric::Numeric;
use crate::datum::number::transcendental;
use crate::datum::{Fault, Value, temporal};
use crate::problem::problem;
use crate::span::Span;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Stop};

pub fn as_of_release(context: &Context, call: &Call, today: Outcome) -> Outcome {
    let release = context.catalog.builtins.release;
    if release == NEWEST || matches!(today, Err(Stop::NotEvaluated)) {
        return today;
    }
    match (call.name, call.arguments) {
        ("^" | "power" | "pow" | "numeric_power", [base, exponent]) if release < 16 && today.is_ok() => {
            whole_power(base, exponent).unwrap_or(today)
        }
        ("-", [Value::Timestamp(_) | Value::TimestampTz(_), Value::Timestamp(_) | Value::TimestampTz(_)])
            if release < 17 && call.arguments.iter().any(is_infinite) =>
        {
            Err(Stop::Failed(problem!(phrases::INFINITE_TIMESTAMPS, Span::default())))
        }
        _ if release < last_change(context, call, &today) => Err(Stop::NotEvaluated),
        _ => today,
    }
}

pub fn cast_as_of_release(context: &Context, value: &Value, conversion: Conversion, today: Outcome) -> Outcome {
    match (value, &today) {
        (Value::Jsonb(json), Ok(Value::Null))
            if context.catalog.builtins.release < 18 && matches!(**json, Json::Null) =>
        {
            Err(context.fail(Fault::JsonCast, conversion.to, "null"))
        }
        _ => today,
    }
}

/// Before 16, a whole power has 16 decimals, or as many as its base, however large or small it is.
fn whole_power(base: &Value, exponent: &Value) -> Option<Outcome> {
    let (Value::Numeric(_), Some(base), Some(exponent)) = (base, base.as_decimal(), exponent.as_decimal()) else {
        return None;
    };
    if !exponent.is_integer() || exponent.abs().compare(&i128::from(i32::MAX).into()).is_gt() {
        return None;
    }
    let is_modest = !base.is_zero() && exponent.magnitude() < 3;
    let power = is_modest.then(|| transcendental::power(&base, &exponent, base.scale().clamp(16, 1000)).ok()).flatten();
    Some(power.map(|power| Numeric::Finite(power).into()).ok_or(Stop::NotEvaluated))
}

fn is_infinite(value: &Value) -> bool {
    match *value {
        Value::Date(moment) | Value::Timestamp(moment) | Value::TimestampTz(moment) => !temporal::is_finite(moment),
        Value::Interval(interval) => !interval.is_finite(),
        _ => false,
    }
}

/// The release from which today's outcome of this call is known to hold. 0 if it holds in all.
fn last_change(context: &Context, call: &Call, today: &Outcome) -> u8 {
    let fails = today.is_err();
    let any = |test: &dyn Fn(&Value) -> bool| call.arguments.iter().any(test);
    let says = |words: &[&str]| {
        any(&|value| {
            value.as_str().is_some_and(|text| words.iter().any(|word| text.to_ascii_lowercase().starts_with(word)))
        })
    };
    let gives_interval = context.kind(call.result) == Kind::Interval;
    match call.name {
        // The case of other letters follows the locale that the server was installed with.
        "upper" | "lower" | "initcap" | "casefold" | "~~*" | "!~~*" | "~*" | "!~*"
            if any(&|value| value.as_str().is_some_and(|text| !text.is_ascii())) =>
        {
            NEWEST
        }
        "encode" | "decode" if fails || says(&["base64url", "base32hex"]) => 19,
        "width_bucket"
            if any(&|value| {
                matches!(value, Value::Float(number, _) if !number.is_finite())
                    || matches!(value.as_numeric(), Some(Numeric::Special(_)))
            }) =>
        {
            19
        }
        "to_number" if any(&|value| value.as_str().is_some_and(|text| text.contains("RN") || text.contains("rn"))) => {
            18
        }
        "right" if any(&|value| matches!(value, Value::Integer(count) if *count == i32::MIN.into())) => 17,
        "chr" if fails => 15,
        // Infinite intervals came with checks for overflow.
        _ if gives_interval && (any(&is_infinite) || today.as_ref().map_or(call.name != "/", is_infinite)) => 17,
        _ => 0,
    }
}
