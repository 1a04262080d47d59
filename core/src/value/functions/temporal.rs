//! Arithmetic on dates, times and intervals, and the functions that build them or take them apart.

use core::cmp::Ordering;

use super::{Call, Computed};
use crate::datum::number::decimal::Decimal;
use crate::datum::number::float;
use crate::datum::temporal::calendar::Civil;
use crate::datum::temporal::input::fixed_zone;
use crate::datum::temporal::interval::{Interval, Unit};
use crate::datum::temporal::{
    DAY, HOUR, MINUTE, SECOND, UNIX_EPOCH, checked_date, checked_timestamp, date_of, is_finite, midnight,
};
use crate::datum::{Fault, Value};
use crate::value::{Context, Kind};

pub fn apply(context: &Context, call: &Call) -> Computed {
    use Value::{Date, Float, Integer, Text, Time, Timestamp, TimestampTz};
    match (call.name, call.arguments) {
        ("+", [left, right]) => {
            add(left, right).or_else(|fault| if fault == Fault::Unknown { add(right, left) } else { Err(fault) })
        }
        ("-", [left, right]) => subtract(left, right),
        ("-", [Value::Interval(interval)]) => interval.negated().map(Value::Interval),
        ("*", [Value::Interval(interval), Float(factor, _)] | [Float(factor, _), Value::Interval(interval)]) => {
            interval.times(*factor).map(Value::Interval)
        }
        ("/", [Value::Interval(interval), Float(divisor, _)]) => interval.divided(*divisor).map(Value::Interval),
        ("isfinite", [Date(moment) | Timestamp(moment) | TimestampTz(moment)]) => Ok(Value::Bool(is_finite(*moment))),
        ("isfinite", [Value::Interval(interval)]) => Ok(Value::Bool(interval.is_finite())),
        ("timezone", [Text(zone), moment @ (Timestamp(micros) | TimestampTz(micros))]) if is_finite(*micros) => {
            let offset = fixed_zone(zone).ok_or(Fault::Unknown)? * SECOND;
            match moment {
                Timestamp(_) => checked_timestamp(0, micros - offset).map(TimestampTz),
                _ => checked_timestamp(0, micros + offset).map(Timestamp),
            }
        }
        ("date_trunc", [Text(unit), value]) => truncate(Unit::named(unit).ok_or(Fault::Unknown)?, value),
        ("extract" | "date_part", [Text(field), value]) => {
            let part = extract(&field.to_ascii_lowercase(), value).ok_or(Fault::Unknown)?;
            match context.kind(call.result) {
                // The server sums a fraction of a second in floats, with their rounding errors.
                Kind::Float(width) if part.is_integer() => Ok(Float(float::nearest(&part, width), width)),
                Kind::Numeric => Ok(part.into()),
                _ => Err(Fault::Unknown),
            }
        }
        ("make_date", &[Integer(year @ 1..=9999), Integer(month), Integer(day)]) => {
            let civil = Civil { year: year as i64, month: month as i64, day: day as i64 };
            if civil.is_valid() { Ok(Date(civil.date())) } else { Err(Fault::Unknown) }
        }
        ("make_time", &[Integer(hour @ 0..24), Integer(minute @ 0..60), Float(second @ 0.0..60.0, _)]) => {
            Ok(Time(hour as i64 * HOUR + minute as i64 * MINUTE + libm::rint(second * 1e6) as i64))
        }
        ("timestamptz", [date @ Date(_), time]) => match add(date, time)? {
            Timestamp(moment) | TimestampTz(moment) => Ok(TimestampTz(moment)),
            _ => Err(Fault::Unknown),
        },
        ("age", [Timestamp(a) | TimestampTz(a), Timestamp(b) | TimestampTz(b)]) if is_finite(*a) && is_finite(*b) => {
            if a < b { age(*b, *a)?.negated() } else { age(*a, *b) }.map(Value::Interval)
        }
        ("overlaps", [a, b, c, d]) if !call.arguments.iter().any(Value::is_null) => {
            let ((first_start, first_end), (second_start, second_end)) =
                (period(context, a, b)?, period(context, c, d)?);
            Ok(Value::Bool(match context.compare(&first_start, &second_start)? {
                Ordering::Less => context.compare(&second_start, &first_end)?.is_lt(),
                Ordering::Equal => true,
                Ordering::Greater => context.compare(&first_start, &second_end)?.is_lt(),
            }))
        }
        ("make_interval", arguments) => make_interval(arguments).map(Value::Interval),
        _ => Err(Fault::Unknown),
    }
}

fn add(left: &Value, right: &Value) -> Computed {
    use Value::{Date, Integer, Time, TimeTz, Timestamp, TimestampTz};
    let later_time = |time: i64, interval: &Interval| match time.checked_add(interval.micros) {
        _ if !interval.is_finite() => Err(Fault::AddsInfinity),
        sum => Ok(sum.ok_or(Fault::Unknown)?.rem_euclid(DAY)),
    };
    Ok(match (left, right) {
        (Date(date), Integer(days)) if is_finite(*date) => Date(checked_date(date + *days as i64)?),
        (Date(date), Integer(_)) => Date(*date),
        (Date(date), Time(time)) => Timestamp(Interval::of_micros(*time).after(midnight(*date)?)?),
        (Date(date), TimeTz(time, offset)) => {
            TimestampTz(Interval::of_micros(time - offset * SECOND).after(midnight(*date)?)?)
        }
        (Date(date), Value::Interval(interval)) => Timestamp(interval.after(midnight(*date)?)?),
        (Timestamp(moment), Value::Interval(interval)) => Timestamp(interval.after(*moment)?),
        (TimestampTz(moment), Value::Interval(interval)) => TimestampTz(interval.after(*moment)?),
        (Time(time), Value::Interval(interval)) => Time(later_time(*time, interval)?),
        (TimeTz(time, offset), Value::Interval(interval)) => TimeTz(later_time(*time, interval)?, *offset),
        (Value::Interval(left), Value::Interval(right)) => Value::Interval(left.plus(*right, 1)?),
        _ => return Err(Fault::Unknown),
    })
}

fn subtract(left: &Value, right: &Value) -> Computed {
    use Value::{Date, Integer, Time, Timestamp, TimestampTz};
    match (left, right) {
        (Date(a), Date(b)) if is_finite(*a) && is_finite(*b) => Ok(Integer((a - b).into())),
        (Date(_), Date(_)) => Err(Fault::InfiniteDates),
        (Date(_), Integer(days)) => add(left, &Integer(-days)),
        (Time(a), Time(b)) => Ok(Value::Interval(Interval::of_micros(a - b))),
        (Timestamp(a), Timestamp(b)) | (TimestampTz(a), TimestampTz(b)) => {
            Interval::between(*a, *b).map(Value::Interval)
        }
        (Value::Interval(a), Value::Interval(b)) => a.plus(*b, -1).map(Value::Interval),
        (Time(_) | Value::TimeTz(..), Value::Interval(interval)) if !interval.is_finite() => {
            Err(Fault::SubtractsInfinity)
        }
        (_, Value::Interval(interval)) => add(left, &Value::Interval(interval.negated().or(Err(Fault::Unknown))?)),
        _ => Err(Fault::Unknown),
    }
}

/// Subtracts field by field, borrowing the days of the earlier month.
fn age(later: i64, earlier: i64) -> Result<Interval, Fault> {
    let (end, start) = (Civil::from_date(date_of(later)), Civil::from_date(date_of(earlier)));
    let micros = later.rem_euclid(DAY) - earlier.rem_euclid(DAY);
    let days = end.day - start.day + micros.div_euclid(DAY);
    let months = (end.year - start.year) * 12 + end.month - start.month - i64::from(days < 0);
    Interval::checked(months, if days < 0 { days + start.days_in_month() } else { days }, Some(micros.rem_euclid(DAY)))
}

/// From a start and an end or a length, the earlier moment and the later.
fn period(context: &Context, start: &Value, end: &Value) -> Result<(Value, Value), Fault> {
    let end = if let Value::Interval(_) = end { add(start, end)? } else { end.clone() };
    Ok(if context.compare(start, &end)?.is_le() { (start.clone(), end) } else { (end, start.clone()) })
}

/// Monday is 0.
fn weekday(date: i64) -> i64 {
    (date + 5).rem_euclid(7)
}

fn truncate(unit: Unit, value: &Value) -> Computed {
    let start = |moment: i64| {
        if !is_finite(moment) {
            return Ok(moment);
        }
        let civil = Civil::from_date(date_of(moment));
        let date = match unit {
            Unit::Day => civil.date(),
            Unit::Week => civil.date() - weekday(civil.date()),
            Unit::Month | Unit::Quarter | Unit::Year => {
                Civil { day: 1, ..civil }.plus_months(-((civil.month - 1) % unit.size())).date()
            }
            _ if unit < Unit::Day => return Ok(moment - moment.rem_euclid(unit.size())),
            _ => return Err(Fault::Unknown),
        };
        checked_timestamp(date, 0)
    };
    match *value {
        Value::Timestamp(moment) => start(moment).map(Value::Timestamp),
        Value::TimestampTz(moment) => start(moment).map(Value::TimestampTz),
        Value::Interval(interval) if interval.is_finite() && unit != Unit::Week => {
            Ok(Value::Interval(interval.truncated(unit)))
        }
        _ => Err(Fault::Unknown),
    }
}

/// `None` for the rarer fields, and for those that the type lacks.
pub fn extract(field: &str, value: &Value) -> Option<Decimal> {
    let whole = |number: i64| Some(Decimal::from(i128::from(number)));
    let (date, micros) = match *value {
        Value::Date(date) if is_finite(date) => (Some(date), None),
        Value::Timestamp(moment) | Value::TimestampTz(moment) if is_finite(moment) => {
            (Some(date_of(moment)), Some(moment.rem_euclid(DAY)))
        }
        Value::Time(time) => (None, Some(time)),
        Value::Interval(interval) if interval.is_finite() => {
            let (years, months) = (i64::from(interval.months / 12), i64::from(interval.months % 12));
            // A year counts as 365.25 days.
            let hours = years * 8766 + (months * 30 + i64::from(interval.days)) * 24;
            match Unit::named(field) {
                Some(Unit::Year) => return whole(years),
                Some(Unit::Month) => return whole(months),
                Some(Unit::Day) => return whole(interval.days.into()),
                _ if field == "epoch" => {
                    return Some(Decimal::scaled(hours.checked_mul(HOUR)?.checked_add(interval.micros)?.into(), 6));
                }
                _ => (None, Some(interval.micros)),
            }
        }
        _ => return None,
    };
    let civil = date.map(Civil::from_date);
    let since_epoch = date.map_or(0, |date| date - UNIX_EPOCH);
    match (Unit::named(field), field) {
        (Some(Unit::Microsecond), _) => whole(micros? % MINUTE),
        (Some(Unit::Millisecond), _) => Some(Decimal::scaled((micros? % MINUTE).into(), 3)),
        (Some(Unit::Second), _) => Some(Decimal::scaled((micros? % MINUTE).into(), 6)),
        (Some(Unit::Minute), _) => whole(micros? % HOUR / MINUTE),
        (Some(Unit::Hour), _) => whole(micros? / HOUR),
        (Some(Unit::Day), _) => whole(civil?.day),
        (Some(Unit::Month), _) => whole(civil?.month),
        (Some(Unit::Quarter), _) => whole((civil?.month + 2) / 3),
        (Some(Unit::Year), _) => whole(civil?.year - i64::from(civil?.year <= 0)),
        (_, "dow") => whole((weekday(date?) + 1) % 7),
        (_, "isodow") => whole(weekday(date?) + 1),
        (_, "doy") => whole(date? - Civil { month: 1, day: 0, ..civil? }.date()),
        (_, "epoch") if micros.is_none() => whole(since_epoch * (DAY / SECOND)),
        (_, "epoch") => Some(Decimal::scaled(since_epoch.checked_mul(DAY)?.checked_add(micros?)?.into(), 6)),
        _ => None,
    }
}

fn make_interval(arguments: &[Value]) -> Result<Interval, Fault> {
    let part =
        |position: usize| if let Some(Value::Integer(count)) = arguments.get(position) { *count as i64 } else { 0 };
    let seconds = if let Some(Value::Float(seconds, _)) = arguments.get(6) { *seconds } else { 0.0 };
    if seconds.is_nan() || seconds.abs() > 1e12 || part(0).abs().max(part(2).abs()) > 100_000_000 {
        return Err(Fault::Unknown);
    }
    let micros = (part(4) * HOUR + part(5) * MINUTE).checked_add(libm::rint(seconds * 1e6) as i64);
    Interval::checked(part(0) * 12 + part(1), part(2) * 7 + part(3), micros)
}
