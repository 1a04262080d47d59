//! Dates, times and intervals, with DateStyle `ISO, MDY`.
//!
//! A date counts days and a timestamp microseconds, both from 2000-01-01. A time counts microseconds from midnight.

pub mod calendar;
pub mod field;
pub mod input;
pub mod interval;
pub mod interval_input;
pub mod output;
mod tokens;
mod words;
pub mod zone;

use super::Fault;

pub const SECOND: i64 = 1_000_000;
pub const MINUTE: i64 = 60 * SECOND;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

/// `infinity`, as a date or a timestamp.
pub const LATEST: i64 = i64::MAX;
/// `-infinity`, as a date or a timestamp.
pub const EARLIEST: i64 = i64::MIN;
/// 1970-01-01, as a date.
pub const UNIX_EPOCH: i64 = -10_957;

/// 4714-11-24 BC, which is Julian day 0.
pub const FIRST_DATE: i64 = -2_451_545;
/// 5874898-01-01.
const END_OF_DATES: i64 = 2_145_031_949;
/// 294277-01-01.
const END_OF_TIMESTAMPS: i64 = 106_751_983 * DAY;

pub fn is_finite(moment: i64) -> bool {
    moment != LATEST && moment != EARLIEST
}

pub fn checked_date(days: i64) -> Result<i64, Fault> {
    if (FIRST_DATE..END_OF_DATES).contains(&days) { Ok(days) } else { Err(Fault::DateRange) }
}

/// The timestamp that is `micros` after the start of `date`.
pub fn checked_timestamp(date: i64, micros: i64) -> Result<i64, Fault> {
    let moment = i64::try_from(i128::from(date) * i128::from(DAY) + i128::from(micros)).ok();
    moment.filter(|moment| (FIRST_DATE * DAY..END_OF_TIMESTAMPS).contains(moment)).ok_or(Fault::TimestampRange)
}

pub fn midnight(date: i64) -> Result<i64, Fault> {
    if is_finite(date) { checked_timestamp(date, 0).or(Err(Fault::DateForTimestamp)) } else { Ok(date) }
}

pub fn date_of(timestamp: i64) -> i64 {
    if is_finite(timestamp) { timestamp.div_euclid(DAY) } else { timestamp }
}

/// Keeps `precision` digits of the fraction of a second. A half goes away from zero.
pub fn round_micros(micros: i64, precision: u32) -> Option<i64> {
    let step = 10i64.pow(6u32.saturating_sub(precision));
    Some(micros.checked_add(micros.signum() * (step / 2))? / step * step)
}
