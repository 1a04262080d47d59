//! 7.3's input routines: today's, less the notations added since. Text that 7.3 reads by rules of its own is left unchecked.

use super::values::folded;
use crate::catalog::{Modifier, Type};
use crate::datum::cursor::{Cursor, is_digit, is_space, trim};
use crate::datum::number::float;
use crate::datum::temporal::input::states_zone;
use crate::datum::temporal::{DAY, is_finite};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::systems::postgres73::phrases as says;
use crate::value::{Context, Kind, Outcome, Semantics, Standard, Stop, failure};

pub fn read(context: &Context, text: &str, ty: Type) -> Outcome {
    let (kind, name) = (context.kind(ty), context.builtin_name(ty));
    let today = |text: &str| Standard.input(context, text, ty);
    let called = if kind == Kind::Bool { "boolean" } else { name.trim_end_matches("tz") };
    let bad = || Err(failure(&says::BAD_REPRESENTATION, facts![called, text]));
    match kind {
        Kind::Bool if trim(text) != text || text.starts_with(['o', 'O']) => bad(),
        Kind::Bool => today(text).or_else(|_| bad()),
        Kind::Integer(bounds) => integer(text, bounds.bits == 64, today(text)),
        Kind::Float(_) | Kind::Numeric => number(text, name, today(text)),
        Kind::Bytes if text.starts_with("\\x") => Err(failure(&says::BAD_BYTES, Vec::new())),
        Kind::Bytes => today(text).map_err(|_| failure(&says::BAD_BYTES, Vec::new())),
        Kind::Time if states_zone(text, true, context.zones()) => bad(),
        Kind::Date | Kind::Time | Kind::TimeTz | Kind::Timestamp | Kind::TimestampTz => match today(text) {
            // Zones named by place, and the hour 24, came later.
            _ if text.contains('/') && text.contains(|c: char| c.is_ascii_alphabetic()) => Err(Stop::NotEvaluated),
            Ok(Value::Time(DAY) | Value::TimeTz(DAY, _)) => bad(),
            Ok(Value::Date(date)) if !is_finite(date) => bad(),
            // 7.3 also reads labelled fields (`Y2001M12D27`), and tries other orders of day, month and year.
            Err(_) if text.starts_with(['Y', 'y']) => Err(Stop::NotEvaluated),
            Err(_)
                if kind != Kind::Time
                    && kind != Kind::TimeTz
                    && (1..3).contains(&Cursor(trim(text)).digits().len()) =>
            {
                Err(Stop::NotEvaluated)
            }
            Err(Stop::Failed(_)) => bad(),
            outcome => outcome,
        },
        // The fields of `interval '1' day` only cut the value that was read without them.
        Kind::Interval if matches!(ty.modifier, Modifier::Interval { fields: Some(_), .. }) => Err(Stop::NotEvaluated),
        Kind::Interval if is_standard_interval(text) => bad(),
        Kind::Interval => match today(&(String::from(text) + implied_unit(text))) {
            Ok(Value::Interval(interval)) if interval.is_finite() => folded(Value::Interval(interval)),
            Err(Stop::NotEvaluated) => Err(Stop::NotEvaluated),
            _ => bad(),
        },
        // There are no NULL elements, and much that is malformed today was let through.
        Kind::Array(_) => match today(text) {
            Ok(array) if array.parts().iter().any(Value::is_null) => Err(Stop::NotEvaluated),
            Err(Stop::Failed(problem)) if problem.is(Fault::ArraySyntax.message()) && trim(text).starts_with('{') => {
                Err(Stop::NotEvaluated)
            }
            outcome => outcome,
        },
        Kind::Identifier(_) if text.starts_with('0') && text.len() > 1 => Err(Stop::NotEvaluated),
        Kind::Money | Kind::Record => Err(Stop::NotEvaluated),
        Kind::Other if name == "line" => Err(Stop::NotEvaluated),
        _ => today(text),
    }
}

/// ISO 8601's `P1D` or SQL's `1-2`, which came later.
fn is_standard_interval(text: &str) -> bool {
    let is_years_and_months = |part: &[u8]| matches!(part, [b'0'..=b'9', b'-', b'0'..=b'9']);
    trim(text).starts_with(['P', 'p']) || text.as_bytes().windows(3).any(is_years_and_months)
}

/// A last whole number with a sign looks like a time zone, so it counts hours.
fn implied_unit(text: &str) -> &'static str {
    let last = trim(text).rsplit(is_space).next().unwrap_or("");
    if last.strip_prefix(['+', '-']).is_some_and(|digits| !digits.is_empty() && digits.chars().all(is_digit)) {
        " hour"
    } else {
        ""
    }
}

/// Spaces, a sign and decimal digits, with nothing after them.
fn integer(text: &str, is_int8: bool, today: Outcome) -> Outcome {
    let mut cursor = Cursor(text);
    cursor.skip_spaces().eat_sign();
    let unread = if cursor.digits().is_empty() { text } else { cursor.0 };
    Err(match (text.is_empty() || !unread.is_empty(), is_int8) {
        (true, true) => failure(&says::BAD_REPRESENTATION, facts!["int8", text]),
        (true, false) if text.is_empty() => failure(&says::EMPTY_INTEGER, Vec::new()),
        (true, false) => failure(&says::BAD_INTEGER, facts![text, unread]),
        (false, _) => {
            return today
                .map_err(|_| failure(if is_int8 { &says::INT8_RANGE } else { &says::INTEGER_RANGE }, facts![text]));
        }
    })
}

fn number(text: &str, name: &str, today: Outcome) -> Outcome {
    let is_numeric = name == "numeric";
    let bad = || Err(failure(&says::BAD_FORMAT, facts![name, text]));
    let is_decimal = trim(text).chars().all(|c| is_digit(c) || "+-.eE".contains(c));
    match today {
        _ if text == "NaN" => today,
        _ if is_numeric && !is_decimal => bad(),
        // What else a float may be written as depends on the C library.
        Ok(_) if !is_decimal => Err(Stop::NotEvaluated),
        _ if !is_numeric && text.is_empty() => Err(Stop::NotEvaluated),
        _ if !is_numeric && text.ends_with(is_space) => bad(),
        Ok(value) => folded(value),
        Err(Stop::Failed(problem)) if problem.is(Fault::FloatInputRange.message()) => {
            Err(match float::parse(text, float::DOUBLE) {
                Ok(wide) => {
                    failure(&says::FLOAT4_LIMIT, facts![if wide.abs() < 1.0 { "underflow" } else { "overflow" }])
                }
                Err(_) => failure(&says::FLOAT_RANGE, facts![text, name]),
            })
        }
        Err(Stop::Failed(problem)) if problem.is(&says::BAD_REPRESENTATION) => bad(),
        Err(_) => Err(Stop::NotEvaluated),
    }
}
