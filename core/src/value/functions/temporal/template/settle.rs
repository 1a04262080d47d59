//! `to_date` and `to_timestamp`: makes one moment of the fields that a template has read.

use super::super::{Answer, Refusal, unknown};
use super::read::{self, Fields, Slot};
use crate::datum::temporal::calendar::{Civil, weekday};
use crate::datum::temporal::zone::{Basis, SECONDS_PER_DAY};
use crate::datum::temporal::{FIRST_DATE, SECOND, checked_date, checked_timestamp, round_micros};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::Context;

struct Moment {
    date: i64,
    seconds: i64,
    micros: i64,
    zone: Option<Basis>,
    precision: Option<u32>,
}

pub fn to_date(context: &Context, text: &str, template: &str) -> Answer {
    let date = checked_date(moment(context, text, template)?.date);
    date.map(Value::Date).map_err(|_| Refusal::about(Fault::DateInputRange, &[text]))
}

pub fn to_timestamp(context: &Context, text: &str, template: &str) -> Answer {
    let Moment { date, seconds, micros, zone, precision } = moment(context, text, template)?;
    let zone = zone.unwrap_or_else(|| Basis::Zone(context.zones().session.clone()));
    let offset = zone.offset_of_wall(date * SECONDS_PER_DAY + seconds)?;
    let instant = checked_timestamp(date, (seconds - offset) * SECOND + micros)?;
    Ok(Value::TimestampTz(round_micros(instant, precision.unwrap_or(6)).ok_or(Fault::Unknown)?))
}

fn moment(context: &Context, text: &str, template: &str) -> Result<Moment, Refusal> {
    let fields = read::fields(context, text, template)?;
    let given = |slot, otherwise| if fields[slot] == 0 { otherwise } else { fields[slot] };
    let of_day = fields[Slot::SecondOfDay];
    let mut hour = given(Slot::Hour, of_day / 3600);
    let (minute, second) = (given(Slot::Minute, of_day / 60 % 60), given(Slot::Second, of_day % 60));
    if fields.has_twelve_hours {
        if !(1..=12).contains(&hour) {
            return Err(Refusal::about(Fault::TwelveHourClock, &[&hour.to_string()]));
        }
        hour = hour % 12 + 12 * fields[Slot::Afternoon];
    }
    let micros = fields[Slot::Millisecond] * 1000 + fields[Slot::Microsecond];
    let is_time =
        [(hour, 24), (minute, 60), (second, 60), (micros, SECOND)].iter().all(|(n, end)| (0..*end).contains(n));
    let date = date(&fields)?.filter(|_| is_time).ok_or_else(|| Refusal::about(Fault::DateField, &[text]))?;
    let zone = match (fields.zone_sign, fields[Slot::ZoneHours], fields[Slot::ZoneMinutes]) {
        (0, ..) => fields.abbreviation,
        (sign, hours @ 0..16, minutes @ 0..60) => Some(Basis::Offset(sign * (hours * 60 + minutes) * 60)),
        _ => return Err(Refusal::about(Fault::ZoneDisplacement, &[text])),
    };
    Ok(Moment { date, seconds: (hour * 60 + minute) * 60 + second, micros, zone, precision: fields.precision })
}

/// The year 0 is 1 BC. `None` if no field gives one.
fn year(fields: &Fields) -> Option<i64> {
    let sign = 1 - 2 * fields[Slot::BeforeChrist];
    let (year, century) = (fields[Slot::Year], sign * fields[Slot::Century]);
    Some(match (year, century) {
        (0, 0) => return None,
        (0, 1..) => century * 100 - 99,
        (0, _) => century * 100 + 1,
        _ if century == 0 || !fields.has_short_year => sign * year + i64::from(sign * year < 0),
        _ if year % 100 == 0 => century * 100 + i64::from(century < 0),
        (_, 1..) => (century - 1) * 100 + year % 100,
        _ => (century + 1) * 100 - year % 100 + 1,
    })
}

/// `None` if a field is out of range.
fn date(fields: &Fields) -> Result<Option<i64>, Refusal> {
    let is_iso = fields.is_iso == Some(true);
    let (week, mut day_of_year) = (fields[Slot::Week], fields[Slot::DayOfYear]);
    let first_monday = |year| {
        let fourth = Civil { year, month: 1, day: 4 }.date();
        fourth - weekday(fourth)
    };
    // The server's calendar goes wrong before its first day.
    let on = |date: i64| checked_date(date).map(Civil::from_date).or(Err(Fault::Unknown));
    let mut has_year = year(fields).is_some();
    let mut civil = Civil { year: year(fields).unwrap_or(0), month: 1, day: 1 };
    if fields[Slot::Julian] != 0 {
        (civil, has_year) = (on(fields[Slot::Julian] + FIRST_DATE)?, true);
    }
    if week != 0 && is_iso {
        let days = match fields[Slot::Weekday] {
            0 => 0,
            day @ 2.. => day - 2,
            _ => 6,
        };
        (civil, has_year) = (on(first_monday(civil.year) + (week - 1) * 7 + days)?, true);
    } else if week != 0 {
        day_of_year = (week - 1) * 7 + 1;
    }
    match (fields[Slot::WeekOfMonth], fields[Slot::Day]) {
        (0, 0) => {}
        (0, day) => civil.day = day,
        (week, _) => civil.day = (week - 1) * 7 + 1,
    }
    if fields[Slot::Month] != 0 {
        civil.month = fields[Slot::Month];
    }
    if day_of_year != 0 && (civil.month <= 1 || civil.day <= 1) {
        if civil.year == 0 && fields[Slot::BeforeChrist] == 0 {
            return Err(Fault::YearMissing.into());
        }
        let start = if is_iso { first_monday(civil.year) } else { Civil { month: 1, day: 1, ..civil }.date() };
        let found = on(start + day_of_year - 1)?;
        if is_iso {
            (civil, has_year) = (found, true);
        } else if found.year != civil.year {
            return if civil.month <= 1 && civil.day <= 1 { Ok(None) } else { unknown() };
        } else {
            civil.month = if civil.month <= 1 { found.month } else { civil.month };
            civil.day = if civil.day <= 1 { found.day } else { civil.day };
        }
    }
    // Without a year, the days past a month's end run on into the next.
    let is_valid =
        if has_year { civil.is_valid() } else { (1..=12).contains(&civil.month) && (1..=31).contains(&civil.day) };
    Ok(is_valid.then(|| civil.date()))
}
