//! `date_trunc` and `date_bin`.

use super::{Answer, Refusal, field_named, unknown, zoned};
use crate::datum::temporal::calendar::{Civil, weekday};
use crate::datum::temporal::field::Field;
use crate::datum::temporal::interval::{Interval, Unit};
use crate::datum::temporal::zone::{SECONDS_PER_DAY, Zone};
use crate::datum::temporal::{DAY, SECOND, checked_timestamp, date_of, is_finite};
use crate::datum::{Fault, Value};
use crate::value::Context;

/// The release from which the unit and the zone are checked for an infinite value too.
const CHECKS_INFINITE_FROM: u8 = 18;

pub fn apply(context: &Context, unit: &str, value: &Value, zone: Option<&str>) -> Answer {
    if !matches!(value, Value::Timestamp(_) | Value::TimestampTz(_) | Value::Interval(_)) {
        return unknown();
    }
    let is_infinite = value.is_infinite_time();
    if is_infinite && context.catalog.builtins.release < CHECKS_INFINITE_FROM {
        return Ok(value.clone());
    }
    let zone = zone.map_or_else(|| Ok(context.zones().session.clone()), |name| zoned::zone(context, name))?;
    let unit = match (field_named(unit, Field::unit)?, value) {
        ((Some(Field::Unit(Unit::Week)), name), Value::Interval(_)) => {
            return Err(Refusal::about(Fault::UnsupportedUnit, &[&name]));
        }
        ((Some(Field::Unit(unit)), _), _) => unit,
        ((Some(_), name), _) => return Err(Refusal::about(Fault::UnsupportedUnit, &[&name])),
        ((None, name), _) => return Err(Refusal::about(Fault::UnknownUnit, &[&name])),
    };
    Ok(match *value {
        Value::Timestamp(wall) if !is_infinite => Value::Timestamp(start(unit, wall, None)?),
        Value::TimestampTz(moment) if !is_infinite => Value::TimestampTz(start(unit, moment, Some(&zone))?),
        Value::Interval(interval) => Value::Interval(if is_infinite { interval } else { interval.truncated(unit) }),
        _ => value.clone(),
    })
}

/// Within a day the offset is kept. The start of a day, or of anything longer, has an offset of its own.
fn start(unit: Unit, moment: i64, zone: Option<&Zone>) -> Result<i64, Fault> {
    let wall = zone.map_or(Ok(moment), |zone| zone.wall(moment))?;
    let civil = Civil::from_date(date_of(wall));
    let date = match unit {
        _ if unit < Unit::Day => return checked_timestamp(0, moment - wall.rem_euclid(unit.size())),
        Unit::Day => civil.date(),
        Unit::Week => civil.date() - weekday(civil.date()),
        _ => {
            // Centuries and millennia start in the year 1, and decades in the year 0.
            let months = (civil.year - i64::from(unit > Unit::Decade)) * 12 + civil.month - 1;
            Civil { day: 1, ..civil }.plus_months(-months.rem_euclid(unit.size())).date()
        }
    };
    let offset = zone.map_or(Ok(0), |zone| zone.offset_of_wall(date * SECONDS_PER_DAY))?;
    checked_timestamp(date, -offset * SECOND)
}

pub fn bin(stride: Interval, value: &Value, origin: &Value) -> Result<Value, Fault> {
    let (
        &(Value::Timestamp(moment) | Value::TimestampTz(moment)),
        &(Value::Timestamp(origin) | Value::TimestampTz(origin)),
    ) = (value, origin)
    else {
        return Err(Fault::Unknown);
    };
    let step = match i64::from(stride.days).checked_mul(DAY).and_then(|days| days.checked_add(stride.micros)) {
        _ if !is_finite(moment) => return Ok(value.clone()),
        _ if !is_finite(origin) => return Err(Fault::OriginRange),
        _ if !stride.is_finite() => return Err(Fault::InfiniteStride),
        _ if stride.months != 0 => return Err(Fault::MonthlyStride),
        None => return Err(Fault::IntervalRange),
        Some(..=0) => return Err(Fault::EmptyStride),
        Some(step) => step,
    };
    let excess = moment.checked_sub(origin).ok_or(Fault::IntervalRange)?.rem_euclid(step);
    let start = checked_timestamp(0, moment.checked_sub(excess).ok_or(Fault::TimestampRange)?)?;
    Ok(if let Value::Timestamp(_) = value { Value::Timestamp(start) } else { Value::TimestampTz(start) })
}
