//! Sums and differences of dates, times and intervals, and whether two periods overlap.

use core::cmp::Ordering;

use crate::datum::temporal::calendar::Civil;
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::zone::Zone;
use crate::datum::temporal::{DAY, SECOND, checked_date, checked_timestamp, date_of, is_finite, midnight};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::Context;
use crate::value::functions::{Computed, arrays};

/// The cost of one row of a series, which bounds their number.
const SERIES_ROW: u64 = 1_000;

/// `zone` is the one whose days and months a `timestamptz` moves by.
pub fn add(zone: &Zone, left: &Value, right: &Value) -> Computed {
    use Value::{Date, Integer, Time, TimeTz, Timestamp, TimestampTz};
    let later_time = |time: i64, interval: &Interval| match time.checked_add(interval.micros) {
        _ if !interval.is_finite() => Err(Fault::AddsInfinity),
        sum => Ok(sum.ok_or(Fault::Unknown)?.rem_euclid(DAY)),
    };
    Ok(match (left, right) {
        (Date(date), Integer(days)) if is_finite(*date) => Date(checked_date(date + *days as i64)?),
        (Date(date), Integer(_)) => Date(*date),
        (Date(date), Time(time)) => Timestamp(Interval::of_micros(*time).after(midnight(*date)?, None)?),
        (Date(date), TimeTz(..)) if !is_finite(*date) => TimestampTz(*date),
        (Date(date), TimeTz(time, offset)) => TimestampTz(
            checked_timestamp(0, midnight(*date)? + time - offset * SECOND).or(Err(Fault::DateForTimestamp))?,
        ),
        (Date(date), Value::Interval(interval)) => Timestamp(interval.after(midnight(*date)?, None)?),
        (Timestamp(moment), Value::Interval(interval)) => Timestamp(interval.after(*moment, None)?),
        (TimestampTz(moment), Value::Interval(interval)) => TimestampTz(interval.after(*moment, Some(zone))?),
        (Time(time), Value::Interval(interval)) => Time(later_time(*time, interval)?),
        (TimeTz(time, offset), Value::Interval(interval)) => TimeTz(later_time(*time, interval)?, *offset),
        (Value::Interval(left), Value::Interval(right)) => Value::Interval(left.plus(*right, 1)?),
        _ => return Err(Fault::Unknown),
    })
}

pub fn subtract(zone: &Zone, left: &Value, right: &Value) -> Computed {
    use Value::{Date, Integer, Time, Timestamp, TimestampTz};
    match (left, right) {
        (Date(a), Date(b)) if is_finite(*a) && is_finite(*b) => Ok(Integer((a - b).into())),
        (Date(_), Date(_)) => Err(Fault::InfiniteDates),
        (Date(_), Integer(days)) => add(zone, left, &Integer(-days)),
        (Time(a), Time(b)) => Ok(Value::Interval(Interval::of_micros(a - b))),
        (Timestamp(a), Timestamp(b)) | (TimestampTz(a), TimestampTz(b)) => {
            Interval::between(*a, *b).map(Value::Interval)
        }
        (Value::Interval(a), Value::Interval(b)) => a.plus(*b, -1).map(Value::Interval),
        (Time(_) | Value::TimeTz(..), Value::Interval(interval)) if !interval.is_finite() => {
            Err(Fault::SubtractsInfinity)
        }
        (_, Value::Interval(interval)) => {
            add(zone, left, &Value::Interval(interval.negated().or(Err(Fault::Unknown))?))
        }
        _ => Err(Fault::Unknown),
    }
}

/// Each step starts from the last value, so after a short month the day stays early.
pub fn series(context: &Context, zone: &Zone, start: &Value, stop: &Value, step: Interval) -> Computed {
    let beyond = step.span().cmp(&0);
    if beyond.is_eq() || !step.is_finite() {
        return Err(if beyond.is_eq() { Fault::ZeroStep } else { Fault::Unknown });
    }
    let (mut rows, mut current) = (Vec::new(), start.clone());
    while context.compare(&current, stop)? != beyond {
        context.spend(SERIES_ROW)?;
        let next = add(zone, &current, &Value::Interval(step))?;
        rows.push(context.keep(core::mem::replace(&mut current, next))?);
    }
    Ok(arrays::set(rows))
}

/// Subtracts field by field, borrowing the days of the earlier month.
pub fn age(context: &Context, left: &Value, right: &Value) -> Result<Interval, Fault> {
    let wall = |value: &Value| match *value {
        Value::Timestamp(wall) => Ok((wall, wall)),
        Value::TimestampTz(moment) => Ok((moment, context.zones().session.wall(moment)?)),
        _ => Err(Fault::Unknown),
    };
    let (left, right) = (wall(left)?, wall(right)?);
    if !is_finite(left.0) || !is_finite(right.0) {
        // Before intervals could be infinite, the server took an infinity for the largest timestamp.
        return if context.catalog.builtins.release < 17 {
            Err(Fault::Unknown)
        } else {
            Interval::between(left.0, right.0)
        };
    }
    let ((_, later), (_, earlier)) = (left.max(right), left.min(right));
    let (end, start) = (Civil::from_date(date_of(later)), Civil::from_date(date_of(earlier)));
    let micros = later.rem_euclid(DAY) - earlier.rem_euclid(DAY);
    let days = end.day - start.day + micros.div_euclid(DAY);
    let months = (end.year - start.year) * 12 + end.month - start.month - i64::from(days < 0);
    let days = if days < 0 { days + start.days_in_month() } else { days };
    let age = Interval::checked(months, days, Some(micros.rem_euclid(DAY)))?;
    if left < right { age.negated() } else { Ok(age) }
}

/// Each period is a start, and an end or a length. The answer is NULL only if a missing end could change it.
pub fn overlaps(context: &Context, first: [&Value; 2], second: [&Value; 2]) -> Result<Option<bool>, Fault> {
    let (mut first, mut second) = (period(context, first)?, period(context, second)?);
    if first.0.is_null() || second.0.is_null() {
        return Ok(None);
    }
    let order = context.compare(&first.0, &second.0)?;
    if order == Ordering::Greater {
        core::mem::swap(&mut first, &mut second);
    }
    let is_inside = order.is_ne() && !first.1.is_null() && context.compare(&second.0, &first.1)?.is_lt();
    Ok((is_inside || !(first.1.is_null() || second.1.is_null())).then_some(is_inside || order.is_eq()))
}

/// The earlier moment and the later, or a NULL.
fn period(context: &Context, [start, end]: [&Value; 2]) -> Result<(Value, Value), Fault> {
    let end = match end {
        Value::Interval(_) if start.is_null() => Value::Null,
        Value::Interval(_) => add(&context.zones().session, start, end)?,
        _ => end.clone(),
    };
    Ok(if context.compare(start, &end)?.is_le() { (start.clone(), end) } else { (end, start.clone()) })
}
