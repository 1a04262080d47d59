//! `extract`, which gives a `numeric`, and `date_part`, which computes the same in floats.

use super::{Answer, Refusal, field_named};
use crate::datum::number::decimal::Decimal;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::number::{Rounding, float};
use crate::datum::temporal::calendar::{Civil, iso_week, weekday};
use crate::datum::temporal::field::Field;
use crate::datum::temporal::interval::{Interval, Unit};
use crate::datum::temporal::zone::SECONDS_PER_DAY;
use crate::datum::temporal::{DAY, FIRST_DATE, HOUR, MINUTE, SECOND, UNIX_EPOCH, date_of, is_finite, midnight};
use crate::datum::{Fault, Value};
use crate::value::Context;

/// The release that gave intervals a week, and made the quarter of a negative one negative.
const INTERVAL_WEEKS_FROM: u8 = 18;

/// A field's value, and the float that the server's own sums arrive at.
struct Part(Decimal, f64);

fn whole(number: i64) -> Option<Part> {
    Some(Part(i128::from(number).into(), number as f64))
}

pub fn apply(context: &Context, name: &str, value: &Value, as_float: bool) -> Answer {
    let release = context.catalog.builtins.release;
    let value = &match *value {
        Value::Date(date) if as_float => Value::Timestamp(midnight(date)?),
        _ => value.clone(),
    };
    let (field, name) = field_named(name, Field::named)?;
    let Some(field) = field else { return Err(Refusal::about(Fault::UnknownUnit, &[&name])) };
    let infinity = match *value {
        Value::Date(moment) | Value::Timestamp(moment) | Value::TimestampTz(moment) if !is_finite(moment) => moment,
        Value::Interval(interval) if !interval.is_finite() => interval.micros,
        _ => 0,
    };
    let offset = if let Value::TimestampTz(moment) = *value { context.zones().session.offset_at(moment)? } else { 0 };
    let answer = match infinity {
        0 => part(field, value, offset, release)
            .map(|Part(exact, rough)| if as_float { Value::Float(rough, float::DOUBLE) } else { exact.into() }),
        _ => grows(field, value).map(|grows| match infinity as f64 * f64::INFINITY {
            _ if !grows => Value::Null,
            limit if as_float => Value::Float(limit, float::DOUBLE),
            limit => Numeric::Special(limit).into(),
        }),
    };
    let is_foreign = field == Field::Reserved
        && infinity == 0
        && matches!(value, Value::Time(_) | Value::TimeTz(..) | Value::Interval(_));
    answer.ok_or(Refusal::about(if is_foreign { Fault::UnknownUnit } else { Fault::UnsupportedUnit }, &[&name]))
}

/// The fields of finite values that every system agrees on, with the session in UTC.
pub fn common_field(name: &str, value: &Value) -> Option<Decimal> {
    let field = Field::named(name).filter(|_| name != "mm")?;
    let is_finite = match *value {
        Value::Date(moment) | Value::Timestamp(moment) | Value::TimestampTz(moment) => is_finite(moment),
        Value::Interval(interval) => interval.is_finite() && field != Field::Unit(Unit::Quarter),
        _ => matches!(value, Value::Time(_)),
    };
    let is_common = match field {
        Field::Unit(unit) => unit <= Unit::Year && unit != Unit::Week,
        _ => matches!(field, Field::DayOfWeek | Field::IsoDayOfWeek | Field::DayOfYear | Field::Epoch),
    };
    (is_finite && is_common).then(|| Some(part(field, value, 0, 0)?.0))?
}

/// Whether a field of an infinite value is infinite too, or goes round and so is NULL. `None` if there is no such field.
fn grows(field: Field, value: &Value) -> Option<bool> {
    match (field, value) {
        (Field::Reserved, _) => None,
        (Field::Epoch, _) => Some(true),
        (Field::Unit(unit), Value::Interval(_)) => Some(unit >= Unit::Year || matches!(unit, Unit::Hour | Unit::Day)),
        (_, Value::Interval(_)) => None,
        (Field::Unit(unit), Value::Date(_)) if unit < Unit::Day => None,
        (_, Value::Date(_)) if field.is_offset() => None,
        (Field::Unit(unit), _) => Some(unit >= Unit::Year),
        _ => Some(matches!(field, Field::IsoYear | Field::Julian)),
    }
}

/// `offset` is the session's at a `timestamptz`.
fn part(field: Field, value: &Value, offset: i64, release: u8) -> Option<Part> {
    match (field, value) {
        (_, &Value::Interval(interval)) => of_interval(field, interval, release),
        (Field::Epoch, &Value::Date(date)) => whole((date - UNIX_EPOCH) * SECONDS_PER_DAY),
        (Field::Epoch, &(Value::Timestamp(moment) | Value::TimestampTz(moment))) => epoch(moment),
        (Field::Epoch, &Value::Time(time)) => Some(Part(Decimal::scaled(time.into(), 6), time as f64 / 1e6)),
        (Field::Epoch, &Value::TimeTz(time, offset)) => {
            Some(Part(Decimal::scaled((time - offset * SECOND).into(), 6), time as f64 / 1e6 - offset as f64))
        }
        (_, &Value::Date(date)) => of_date(field, date),
        (_, &Value::Time(time)) => of_time(field, time),
        (_, &Value::TimeTz(time, offset)) => of_time(field, time).or_else(|| of_offset(field, offset)),
        (_, &Value::Timestamp(wall)) => of_timestamp(field, wall),
        (_, &Value::TimestampTz(moment)) => {
            of_timestamp(field, moment + offset * SECOND).or_else(|| of_offset(field, offset))
        }
        _ => None,
    }
}

fn epoch(moment: i64) -> Option<Part> {
    if let Some(micros) = moment.checked_sub(UNIX_EPOCH * DAY) {
        return Some(Part(Decimal::scaled(micros.into(), 6), micros as f64 / 1e6));
    }
    // Beyond 64 bits the server divides, and so keeps fewer digits.
    let micros = i128::from(moment) - i128::from(UNIX_EPOCH * DAY);
    let seconds = numeric::divide(&micros.into(), &i128::from(SECOND).into()).ok()?;
    Some(Part(seconds.round(6, Rounding::HalfAway), (moment as f64 - (UNIX_EPOCH * DAY) as f64) / 1e6))
}

fn of_timestamp(field: Field, wall: i64) -> Option<Part> {
    let (date, time) = (date_of(wall), wall.rem_euclid(DAY));
    if field != Field::Julian {
        return of_time(field, time).or_else(|| of_date(field, date));
    }
    let Part(day, rough_day) = of_date(field, date)?;
    let fraction = numeric::divide(&i128::from(time).into(), &i128::from(DAY).into()).ok()?;
    Some(Part(day.plus(&fraction), rough_day + seconds(time, 1e6) / SECONDS_PER_DAY as f64))
}

/// In units of `size` microseconds. The whole seconds and the fraction are converted apart.
fn seconds(micros: i64, size: f64) -> f64 {
    (micros / SECOND) as f64 * (1e6 / size) + (micros % SECOND) as f64 / size
}

fn of_time(field: Field, time: i64) -> Option<Part> {
    let micros = time % MINUTE;
    match field {
        Field::Unit(Unit::Microsecond) => whole(micros),
        Field::Unit(Unit::Millisecond) => Some(Part(Decimal::scaled(micros.into(), 3), seconds(micros, 1e3))),
        Field::Unit(Unit::Second) => Some(Part(Decimal::scaled(micros.into(), 6), seconds(micros, 1e6))),
        Field::Unit(Unit::Minute) => whole(time % HOUR / MINUTE),
        Field::Unit(Unit::Hour) => whole(time / HOUR),
        _ => None,
    }
}

fn of_offset(field: Field, offset: i64) -> Option<Part> {
    match field {
        Field::Offset => whole(offset),
        Field::OffsetHours => whole(offset / 3600),
        Field::OffsetMinutes => whole(offset / 60 % 60),
        _ => None,
    }
}

fn of_date(field: Field, date: i64) -> Option<Part> {
    let civil = Civil::from_date(date);
    // No year, century or millennium is numbered 0.
    let ordinal = |year: i64, years: i64| (year - 1).div_euclid(years) + i64::from(year > 0);
    whole(match field {
        Field::Unit(Unit::Day) => civil.day,
        Field::Unit(Unit::Week) => iso_week(date).1,
        Field::Unit(Unit::Month) => civil.month,
        Field::Unit(Unit::Quarter) => (civil.month + 2) / 3,
        Field::Unit(Unit::Decade) => civil.year.div_euclid(10),
        Field::Unit(unit) if unit >= Unit::Year => ordinal(civil.year, unit.size() / 12),
        Field::IsoYear => ordinal(iso_week(date).0, 1),
        Field::DayOfWeek => (weekday(date) + 1) % 7,
        Field::IsoDayOfWeek => weekday(date) + 1,
        Field::DayOfYear => civil.day_of_year(),
        Field::Julian => date - FIRST_DATE,
        _ => return None,
    })
}

fn of_interval(field: Field, interval: Interval, release: u8) -> Option<Part> {
    let (months, days) = (i64::from(interval.months), i64::from(interval.days));
    let has_weeks = release >= INTERVAL_WEEKS_FROM;
    match field {
        Field::Unit(Unit::Day) => whole(days),
        Field::Unit(Unit::Week) if has_weeks => whole(days / 7),
        Field::Unit(Unit::Month) => whole(months % 12),
        Field::Unit(Unit::Quarter) => whole(months % 12 / 3 + if has_weeks && months < 0 { -1 } else { 1 }),
        Field::Unit(unit) if unit >= Unit::Year => whole(months / unit.size()),
        Field::Epoch => {
            // A year counts as 365.25 days.
            let parts = [months / 12 * 31_557_600, months % 12 * 30 * SECONDS_PER_DAY, days * SECONDS_PER_DAY];
            let exact = i128::from(parts.iter().sum::<i64>()) * i128::from(SECOND) + i128::from(interval.micros);
            let rough = parts.iter().fold(interval.micros as f64 / 1e6, |sum, &part| sum + part as f64);
            Some(Part(Decimal::scaled(exact, 6), rough))
        }
        _ => of_time(field, interval.micros),
    }
}
