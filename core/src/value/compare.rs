//! The order of values. Text is ordered by its bytes, as in the C collation.

use core::cmp::Ordering;

use super::Context;
use crate::datum::Value;
use crate::datum::literal::array::Array;
use crate::datum::literal::json::Json;
use crate::datum::number::float;
use crate::datum::temporal::{DAY, SECOND, is_finite};

/// `None` if the two have no known order.
pub fn order(context: &Context, left: &Value, right: &Value) -> Option<Ordering> {
    use Value::*;
    context.spend(left.size().min(right.size()) / 8).ok()?;
    Some(match (left, right) {
        (Bool(a), Bool(b)) => a.cmp(b),
        (Integer(a), Integer(b)) => a.cmp(b),
        (Float(a, _), Float(b, _)) => float::compare(*a, *b),
        (Numeric(_) | Integer(_), Numeric(_) | Integer(_)) => left.as_numeric()?.compare(&right.as_numeric()?),
        (Money(a), Money(b)) | (Time(a), Time(b)) => a.cmp(b),
        (Text(a), Text(b)) | (Bits(a), Bits(b)) => a.cmp(b),
        (Text(a) | Padded(a), Text(b) | Padded(b)) => a.trim_end_matches(' ').cmp(b.trim_end_matches(' ')),
        (Bytes(a), Bytes(b)) | (Uuid(a), Uuid(b)) => a.cmp(b),
        (TimeTz(a, a_east), TimeTz(b, b_east)) => {
            (a - a_east * SECOND).cmp(&(b - b_east * SECOND)).then(b_east.cmp(a_east))
        }
        (Interval(a), Interval(b)) => a.span().cmp(&b.span()),
        (Jsonb(a), Jsonb(b)) => jsonb_order(a, b),
        (Enum(a, _), Enum(b, _)) => a.cmp(b),
        (Array(a), Array(b)) => in_sequence(context, &a.elements, &b.elements)?.then(shape_order(a, b)),
        (Range(a), Range(b)) => a.compare(context, b).ok()?,
        (Record(a), Record(b)) if a.len() != b.len() || context.has_unlike_rows.get() => return None,
        (Multirange(a), Multirange(b)) | (Record(a), Record(b)) | (List(a), List(b)) | (Map(a), Map(b)) => {
            in_sequence(context, a, b)?
        }
        (TimestampTz(_), Date(_) | Timestamp(_)) => instant(left)?.cmp(&in_session_zone(context, right)?),
        (Date(_) | Timestamp(_), TimestampTz(_)) => in_session_zone(context, left)?.cmp(&instant(right)?),
        _ => instant(left)?.cmp(&instant(right)?),
    })
}

/// A date or timestamp on one scale, on which the infinities lie beyond every date.
pub fn instant(value: &Value) -> Option<i128> {
    match *value {
        Value::Date(moment) | Value::Timestamp(moment) | Value::TimestampTz(moment) if !is_finite(moment) => {
            Some(i128::from(moment) << 32)
        }
        Value::Date(date) => Some(i128::from(date) * i128::from(DAY)),
        Value::Timestamp(moment) | Value::TimestampTz(moment) => Some(moment.into()),
        _ => None,
    }
}

/// The [`instant`] at which the session's clocks show a date or timestamp. Unlike a cast, this cannot overflow.
fn in_session_zone(context: &Context, value: &Value) -> Option<i128> {
    let (wall, second) = (instant(value)?, i128::from(SECOND));
    let Ok(seconds) = i64::try_from(wall.div_euclid(second)) else { return Some(wall) };
    Some(wall - i128::from(context.zones().session.offset_of_wall(seconds).ok()?) * second)
}

/// The first difference decides; failing that, the shorter comes first.
pub fn in_sequence(context: &Context, left: &[Value], right: &[Value]) -> Option<Ordering> {
    for (left, right) in left.iter().zip(right) {
        let order = context.compare(left, right).ok()?;
        if order.is_ne() {
            return Some(order);
        }
    }
    Some(left.len().cmp(&right.len()))
}

fn shape_order(left: &Array, right: &Array) -> Ordering {
    let pairs = || left.dimensions.iter().zip(&right.dimensions);
    let by_lengths = pairs()
        .fold(left.dimensions.len().cmp(&right.dimensions.len()), |order, (a, b)| order.then(a.length.cmp(&b.length)));
    pairs().fold(by_lengths, |order, (a, b)| order.then(a.lower.cmp(&b.lower)))
}

fn jsonb_order(left: &Json, right: &Json) -> Ordering {
    let is_empty_array = |json: &Json| matches!(json, Json::Array(items) if items.is_empty());
    let order = left.compare(right);
    let is_exception = (is_empty_array(left) && right.is_scalar()) || (left.is_scalar() && is_empty_array(right));
    if is_exception { order.reverse() } else { order }
}
