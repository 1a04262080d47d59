//! What an older version computes. Each rule amends today's outcome, or withholds it where the two may differ.

use super::input::has_word;
use super::{NEWEST, phrases};
use crate::datum::literal::json::Json;
use crate::datum::number::numeric::Numeric;
use crate::datum::number::transcendental;
use crate::datum::{Fault, Value, temporal};
use crate::prelude::*;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Stop, failure};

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
            if release < 17 && call.arguments.iter().any(Value::is_infinite_time) =>
        {
            Err(failure(&phrases::INFINITE_TIMESTAMPS, Vec::new()))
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
    if !exponent.is_integer() || exponent.abs().compare(&(1_i128 << 31).into()).is_gt() {
        return None;
    }
    let is_modest = !base.is_zero() && exponent.magnitude() < 3;
    let power = is_modest.then(|| transcendental::power(&base, &exponent, base.scale().clamp(16, 1000)).ok()).flatten();
    Some(power.map(|power| Numeric::Finite(power).into()).ok_or(Stop::NotEvaluated))
}

/// The release from which today's outcome of this call is known to hold. 0 if it holds in all.
fn last_change(context: &Context, call: &Call, today: &Outcome) -> u8 {
    let fails = today.is_err();
    let any = |test: fn(&Value) -> bool| call.arguments.iter().any(test);
    let any_text = |test: fn(&str) -> bool| call.arguments.iter().filter_map(Value::as_str).any(test);
    let has_interval = any(|value| matches!(value, Value::Interval(_)));
    let is_plain_overflow = has_interval && matches!(call.name, "+" | "-" | "/");
    match call.name {
        // These follow the server's locale and C library, which differ from one installation to the next.
        "upper" | "lower" | "initcap" | "casefold" | "~~*" | "!~~*" if any_text(|text| !text.is_ascii()) => NEWEST,
        "cbrt" | "||/" => NEWEST,
        "encode" | "decode"
            if fails || any_text(|text| has_word(text, &["url", "hex"]) && has_word(text, &["base"])) =>
        {
            19
        }
        // These words have become keywords since 14.
        "quote_ident" | "format"
            if any_text(|word| word.starts_with("json") || matches!(word, "merge_action" | "system_user")) =>
        {
            17
        }
        "to_number" if any_text(|format| format.contains("RN") || format.contains("rn")) => 18,
        "right" if any(|value| matches!(value, Value::Integer(count) if *count == i32::MIN.into())) => 17,
        // More hours than 32 bits hold could not be printed.
        "make_interval" if matches!(today, Ok(Value::Interval(made)) if i32::try_from(made.micros / temporal::HOUR).is_err()) => {
            15
        }
        "chr" if fails => 15,
        // Infinite intervals came with more checks for overflow.
        _ if context.kind(call.result) == Kind::Interval => {
            let differs =
                any(Value::is_infinite_time) || today.as_ref().map_or(!is_plain_overflow, Value::is_infinite_time);
            if differs { 17 } else { 0 }
        }
        _ => 0,
    }
}
