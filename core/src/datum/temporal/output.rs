//! Dates, times and intervals as the server prints them.

use super::calendar::Civil;
use super::interval::Interval;
use super::{DAY, EARLIEST, LATEST, SECOND};
use crate::prelude::*;

fn infinity(moment: i64) -> Option<String> {
    match moment {
        LATEST => Some("infinity".into()),
        EARLIEST => Some("-infinity".into()),
        _ => None,
    }
}

/// The era comes last, after whatever `rest` holds.
fn dated(date: i64, rest: &str) -> String {
    let Civil { year, month, day } = Civil::from_date(date);
    let (year, era) = if year > 0 { (year, "") } else { (1 - year, " BC") };
    format!("{year:04}-{month:02}-{day:02}{rest}{era}")
}

pub fn date(date: i64) -> String {
    infinity(date).unwrap_or_else(|| dated(date, ""))
}

/// `zone` is written directly after the time.
pub fn timestamp(moment: i64, zone: &str) -> String {
    infinity(moment)
        .unwrap_or_else(|| dated(moment.div_euclid(DAY), &format!(" {}{zone}", time(moment.rem_euclid(DAY)))))
}

/// The sign is left out.
pub fn time(micros: i64) -> String {
    let (seconds, fraction) = ((micros / SECOND).abs(), (micros % SECOND).abs());
    let text = format!("{:02}:{:02}:{:02}.{fraction:06}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// `offset` is in seconds east of UTC.
pub fn zone(offset: i64) -> String {
    let clock = time(offset * SECOND);
    format!("{}{}", if offset < 0 { "-" } else { "+" }, clock.trim_end_matches(":00"))
}

pub fn interval(interval: Interval) -> String {
    if !interval.is_finite() {
        return date(interval.micros);
    }
    let mut parts = Vec::new();
    // After a negative part, a positive one shows its sign.
    let mut plus = "";
    for (count, unit) in [(interval.months / 12, "year"), (interval.months % 12, "mon"), (interval.days, "day")] {
        if count != 0 {
            parts.push(format!(
                "{}{count} {unit}{}",
                if count > 0 { plus } else { "" },
                if count == 1 { "" } else { "s" }
            ));
            plus = if count < 0 { "+" } else { "" };
        }
    }
    if parts.is_empty() || interval.micros != 0 {
        parts.push(format!("{}{}", if interval.micros < 0 { "-" } else { plus }, time(interval.micros)));
    }
    parts.join(" ")
}
