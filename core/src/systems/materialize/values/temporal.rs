//! Dates, times and intervals. Materialize reads fewer forms than PostgreSQL, so only the common ones are evaluated.

use crate::catalog::{Modifier, Type};
use crate::datum::cursor::{Cursor, is_digit};
use crate::datum::temporal::interval::{Interval, Unit};
use crate::datum::temporal::{self, DAY, HOUR, MINUTE, UNIX_EPOCH};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Kind, Outcome, Stop, compare, input};

const MICROS_PER_MILLISECOND: i128 = 1000;
const EPOCH: i128 = (UNIX_EPOCH * DAY) as i128;

/// A year, month and day in that order, a time of day, and a numeric or UTC zone. There is no `now` or `infinity`.
pub fn read_moment(context: &Context, text: &str, ty: Type) -> Outcome {
    if !text.contains(is_digit) && text != "epoch" {
        return Err(context.fail(Fault::Syntax, ty, text));
    }
    let mut cursor = Cursor(text.trim());
    let mut date = String::new();
    if context.kind(ty) != Kind::Time && text != "epoch" {
        for (widths, separator) in [(4..=4, "-"), (1..=2, "-"), (1..=2, "")] {
            let digits = cursor.digits();
            if !widths.contains(&digits.len()) || !(separator.is_empty() || cursor.eat('-') || cursor.eat(' ')) {
                return Err(Stop::NotEvaluated);
            }
            date.extend([digits, separator]);
        }
    }
    let rest = cursor.0;
    let clock = rest.trim_end_matches(['z', 'Z']).trim_end_matches("UTC").trim_end_matches("GMT");
    let is_plain =
        clock.chars().all(|c| is_digit(c) || " :.+-T".contains(c)) && (clock.is_empty() || clock.contains(':'));
    let is_unusual = [" 24:", "T24:", ":60"].iter().any(|part| rest.contains(part)) || rest.starts_with("24:");
    let is_too_fine = clock.split('.').skip(1).any(|fraction| Cursor(fraction).digits().len() > 6);
    if text != "epoch" && (!is_plain || is_unusual || is_too_fine) {
        return Err(Stop::NotEvaluated);
    }
    input::read(context, &(date + rest), ty)
}

/// Fields outside `FIRST TO LAST` are dropped at both ends.
pub fn read_interval(context: &Context, text: &str, ty: Type) -> Outcome {
    if !text.contains(is_digit) && !text.trim().is_empty() {
        return Err(context.fail(Fault::Syntax, ty, text));
    }
    // The two parsers part ways over ISO 8601, over `ago`, and over how far a sign reaches.
    let is_shared = !text.contains(['P', 'p', '@']) && !text.contains("ago");
    let Some(Value::Interval(mut interval)) = input::read(context, text, ty).ok().filter(|_| is_shared) else {
        return Err(Stop::NotEvaluated);
    };
    if let Modifier::Interval { fields: Some((first, last)), .. } = ty.modifier
        && first != last
    {
        match input::interval_fields(ty.modifier).0 {
            Unit::Year => {}
            Unit::Day => interval.months = 0,
            Unit::Hour => interval = Interval::of_micros(interval.micros % DAY),
            Unit::Minute => interval = Interval::of_micros(interval.micros % HOUR),
            _ => interval = Interval::of_micros(interval.micros % MINUTE),
        }
    }
    Ok(Value::Interval(interval))
}

pub fn interval_text(interval: Interval) -> String {
    let text = temporal::output::interval(interval).replace("mon", "month");
    text.replace("-1 years", "-1 year").replace("-1 months", "-1 month")
}

/// An `mz_timestamp` counts milliseconds from 1970.
pub fn to_milliseconds(value: &Value) -> Outcome {
    let since = compare::instant(value).map(|micros| micros - EPOCH).filter(|&since| since >= 0);
    since.map(|since| Value::Integer(since / MICROS_PER_MILLISECOND)).ok_or(Stop::NotEvaluated)
}

pub fn from_milliseconds(count: i128, target: Kind) -> Outcome {
    let micros = i64::try_from(count * MICROS_PER_MILLISECOND + EPOCH).ok().filter(|&micros| micros < 2_900_000 * DAY);
    micros.map(if target == Kind::Timestamp { Value::Timestamp } else { Value::TimestampTz }).ok_or(Stop::NotEvaluated)
}
