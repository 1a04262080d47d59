//! The functions that make a date, a time or an interval from its parts.

use super::{Answer, Refusal, arithmetic, unknown, zoned};
use crate::datum::cursor::is_digit;
use crate::datum::number::float;
use crate::datum::temporal::calendar::Civil;
use crate::datum::temporal::input::numeric_offset;
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::zone::{Basis, shifted};
use crate::datum::temporal::{DAY, HOUR, MINUTE, SECOND, UNIX_EPOCH, checked_date, checked_timestamp};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Call, Context};

/// The release from which `make_interval` notices an overflow.
const CHECKS_OVERFLOW_FROM: u8 = 17;

pub fn apply(context: &Context, call: &Call) -> Answer {
    // A part that is left to its default is 0.
    let count = |at: usize| if let Some(&Value::Integer(count)) = call.arguments.get(at) { count as i64 } else { 0 };
    let seconds = |at: usize| if let Some(&Value::Float(seconds, _)) = call.arguments.get(at) { seconds } else { 0.0 };
    let (ymd, session) = ([count(0), count(1), count(2)], &context.zones().session);
    let wall = || timestamp(ymd, count(3), count(4), seconds(5));
    Ok(match (call.name, call.arguments) {
        ("make_date", _) => {
            let civil =
                civil(ymd).map_err(|year| Refusal::about(Fault::DateFields, &[&date_text([year, ymd[1], ymd[2]])]))?;
            let beyond = |_| Refusal::about(Fault::MadeDateRange, &[&date_text([civil.year, civil.month, civil.day])]);
            Value::Date(checked_date(civil.date()).map_err(beyond)?)
        }
        ("make_time", _) => Value::Time(time(count(0), count(1), seconds(2))?),
        ("make_timestamp", _) => Value::Timestamp(wall()?),
        ("make_timestamptz", [.., Value::Text(zone)]) => {
            let wall = wall()?;
            Value::TimestampTz(shifted(wall, -given_zone(context, zone)?.offset_of_wall(wall.div_euclid(SECOND))?)?)
        }
        ("make_timestamptz", _) => Value::TimestampTz(session.instant(wall()?)?),
        ("make_interval", _) => match interval([0, 1, 2, 3, 4, 5].map(count), seconds(6)) {
            Err(_) if context.catalog.builtins.release < CHECKS_OVERFLOW_FROM => return unknown(),
            made => Value::Interval(made?),
        },
        ("timestamptz", [date @ Value::Date(_), time]) => match arithmetic::add(session, date, time)? {
            Value::Timestamp(wall) => Value::TimestampTz(session.instant(wall)?),
            sum => sum,
        },
        ("to_timestamp", [Value::Float(seconds, _)]) => Value::TimestampTz(from_epoch(*seconds)?),
        _ => return unknown(),
    })
}

/// A negative year is BC. The error is the year as far as the server had converted it.
fn civil([year, month, day]: [i64; 3]) -> Result<Civil, i64> {
    let civil = Civil { year: year + i64::from(year < 0), month, day };
    match year {
        0 | ..=-0x8000_0000 => Err(year),
        _ if civil.is_valid() => Ok(civil),
        _ => Err(civil.year),
    }
}

fn time(hour: i64, minute: i64, second: f64) -> Result<i64, Refusal> {
    let micros = libm::rint(second * 1e6);
    let is_valid = (0..=24).contains(&hour) && (0..60).contains(&minute) && (0.0..=6e7).contains(&micros);
    let total = is_valid.then(|| hour * HOUR + minute * MINUTE + micros as i64).filter(|&total| total <= DAY);
    total.ok_or_else(|| Refusal::about(Fault::TimeFields, &[&time_text(hour, minute, second)]))
}

fn timestamp(ymd: [i64; 3], hour: i64, minute: i64, second: f64) -> Result<i64, Refusal> {
    let civil = civil(ymd).map_err(|_| Refusal::about(Fault::DateFields, &[&date_text(ymd)]))?;
    // The server's calendar runs from November 4714 BC to May 5874898.
    if !((-4713, 11)..(5_874_898, 6)).contains(&(civil.year, civil.month)) {
        return Err(Refusal::about(Fault::MadeDateRange, &[&date_text(ymd)]));
    }
    checked_timestamp(civil.date(), time(hour, minute, second)?).map_err(|_| {
        Refusal::about(Fault::MadeTimestampRange, &[&(date_text(ymd) + " " + &time_text(hour, minute, second))])
    })
}

/// Unlike elsewhere, a signed number is an ISO offset here, and not a POSIX one.
fn given_zone(context: &Context, name: &str) -> Result<Basis, Refusal> {
    match numeric_offset(name) {
        _ if name.starts_with(is_digit) => Err(Refusal::about(Fault::NumericZoneSyntax, &[name])),
        _ if name.contains(' ') => unknown(),
        Ok(offset) => Ok(Basis::Offset(offset)),
        Err(Fault::ZoneDisplacement) => Err(Refusal::about(Fault::NumericZoneRange, &[name])),
        Err(_) => zoned::basis(context, name),
    }
}

fn interval([years, months, weeks, days, hours, minutes]: [i64; 6], seconds: f64) -> Result<Interval, Fault> {
    let small = |count: i64| i32::try_from(count).map(i64::from).or(Err(Fault::IntervalRange));
    if !seconds.is_finite() {
        return Err(Fault::IntervalRange);
    }
    let (months, days) = (small(small(years * 12)? + months)?, small(small(weeks * 7)? + days)?);
    let micros = libm::rint(float::checked(seconds * 1e6, false, true)?);
    let micros = (i64::MIN as f64..i64::MAX as f64).contains(&micros).then_some(micros as i64);
    Interval::checked(months, days, micros.and_then(|micros| micros.checked_add(hours * HOUR + minutes * MINUTE)))
}

fn from_epoch(seconds: f64) -> Result<i64, Refusal> {
    if seconds.is_nan() {
        return Err(Fault::NotANumberTimestamp.into());
    }
    // An infinity becomes the largest or smallest integer, which stands for it.
    let micros = libm::rint((seconds + (UNIX_EPOCH * DAY / SECOND) as f64) * 1e6) as i64;
    if seconds.is_infinite() {
        return Ok(micros);
    }
    checked_timestamp(0, micros).map_err(|_| Refusal::about(Fault::TimestampInputRange, &[&six_digits(seconds)]))
}

fn date_text([year, month, day]: [i64; 3]) -> String {
    format!("{year}-{month:02}-{day:02}")
}

fn time_text(hour: i64, minute: i64, second: f64) -> String {
    format!("{hour}:{minute:02}:{:0>2}", six_digits(second))
}

/// As C's `%g` prints it.
fn six_digits(number: f64) -> String {
    float::text_with(number, 6, &|number| float::to_digits(number, 6))
}
