//! `to_char` of a timestamp or an interval.

use super::{DAYS, MONTHS, Pattern, Piece, ROMAN_MONTHS, pieces};
use crate::datum::temporal::calendar::{Civil, iso_week, weekday};
use crate::datum::temporal::interval::DAYS_PER_MONTH;
use crate::datum::temporal::zone::LocalTime;
use crate::datum::temporal::{DAY, FIRST_DATE, HOUR, MINUTE, SECOND, date_of, is_finite};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::Context;
use crate::value::functions::number_format::ordinal_ending;

/// The cost of matching the patterns against one byte of a template.
pub(super) const MATCHING: u64 = 100;

struct Shown<'a> {
    /// Of an interval, its years, months and days.
    civil: Civil,
    /// `None` for an interval.
    date: Option<i64>,
    time: i64,
    zone: Option<&'a LocalTime>,
}

pub fn to_char(context: &Context, value: &Value, template: &str) -> Result<Value, Fault> {
    context.spend(template.len() as u64 * MATCHING)?;
    let of_wall = |wall: i64, zone| Shown {
        civil: Civil::from_date(date_of(wall)),
        date: Some(date_of(wall)),
        time: wall.rem_euclid(DAY),
        zone,
    };
    let shown = match *value {
        Value::Timestamp(moment) | Value::TimestampTz(moment) if !is_finite(moment) => return Ok(Value::Null),
        Value::Timestamp(wall) => of_wall(wall, None),
        Value::TimestampTz(moment) => {
            let zone = context.zones().session.local_time(moment.div_euclid(SECOND))?;
            of_wall(moment + zone.offset * SECOND, Some(zone))
        }
        Value::Interval(interval) if !interval.is_finite() => return Ok(Value::Null),
        Value::Interval(interval) => {
            let months = i64::from(interval.months);
            let civil = Civil { year: months / 12, month: months % 12, day: interval.days.into() };
            Shown { civil, date: None, time: interval.micros, zone: None }
        }
        _ => return Err(Fault::Unknown),
    };
    let mut text = String::new();
    for piece in pieces(template, context.catalog.builtins.release) {
        match piece {
            Piece::Pattern(pattern) => text += &shown.print(pattern)?,
            Piece::Separator(c) | Piece::Character(c) => text.push(c),
        }
    }
    Ok(if template.is_empty() { Value::Null } else { text.into() })
}

impl Shown<'_> {
    fn print(&self, pattern: Pattern) -> Result<String, Fault> {
        let Some((word, width)) = self.word(pattern)? else { return self.numeral(pattern) };
        let word = match pattern.written {
            written if written == pattern.name && written != "TZ" => word.to_ascii_uppercase(),
            written if written.starts_with(|c: char| c.is_ascii_lowercase()) => word.to_ascii_lowercase(),
            _ => word,
        };
        let is_bare = pattern.is_unpadded || (pattern.is_translated && pattern.name != "RM");
        Ok(format!("{word:0$}", if is_bare { 0 } else { width }))
    }

    /// The text of a pattern that is no plain number, and the width that it is padded to.
    fn word(&self, pattern: Pattern) -> Result<Option<(String, usize)>, Fault> {
        let Civil { year, month, .. } = self.civil;
        let date = self.date.ok_or(Fault::IntervalTemplate);
        let offset = date.map(|_| self.zone.map_or(0, |zone| zone.offset));
        let hours = |offset: i64, width: usize| {
            format!("{}{:0width$}", if offset < 0 { '-' } else { '+' }, offset.abs() / 3600)
        };
        let minutes = |offset: i64| format!("{:02}", offset.abs() % 3600 / 60);
        let named = |name: &'static str| {
            if pattern.name.len() < 3 || pattern.name == "MON" { (name[..3].into(), 0) } else { (name.into(), 9) }
        };
        let dotted = |word: &str| match pattern.name.contains('.') {
            true => (format!("{}.{}.", &word[..1], &word[1..]), 0),
            false => (word.into(), 0),
        };
        Ok(Some(match pattern.name {
            "FX" => (String::new(), 0),
            "AM" | "PM" | "A.M." | "P.M." => dotted(if self.time / HOUR % 24 >= 12 { "PM" } else { "AM" }),
            "AD" | "BC" | "A.D." | "B.C." => date.map(|_| dotted(if year > 0 { "AD" } else { "BC" }))?,
            "MONTH" | "MON" => date.map(|_| named(MONTHS[month as usize - 1]))?,
            "DAY" | "DY" => named(DAYS[(weekday(date?) as usize + 1) % 7]),
            "RM" | "Q" if month == 0 && (year == 0 || pattern.name == "Q") => (String::new(), 0),
            "RM" if month == 0 => (if year > 0 { "XII" } else { "I" }.into(), 4),
            "RM" => (ROMAN_MONTHS[(if month < 0 { 12 + month } else { month - 1 }) as usize].into(), 4),
            "TZ" => date.map(|_| (self.zone.map(|zone| zone.abbreviation.clone()).unwrap_or_default(), 0))?,
            "TZH" => (hours(offset?, 2), 0),
            "TZM" => (minutes(offset?), 0),
            "OF" => {
                let rest = if offset? % 3600 == 0 { String::new() } else { format!(":{}", minutes(offset?)) };
                (hours(offset?, if pattern.is_unpadded { 0 } else { 2 }) + &rest, 0)
            }
            _ => return Ok(None),
        }))
    }

    fn numeral(&self, pattern: Pattern) -> Result<String, Fault> {
        let (Civil { year, month, day }, time) = (self.civil, self.time);
        let padded = |number: i64, width: usize| format!("{number:00$}", if pattern.is_unpadded { 0 } else { width });
        // In most fields of an interval, a minus sign does not count towards the width.
        let signed = |number: i64, whole: i64, width: usize| padded(number, width + usize::from(whole < 0));
        let in_era = |year: i64| if self.date.is_some() && year <= 0 { 1 - year } else { year };
        let last_digits = |year: i64| match pattern.name.len() {
            1 => format!("{}", in_era(year) % 10),
            4 => signed(in_era(year), in_era(year), 4),
            digits => signed(in_era(year) % 10i64.pow(digits as u32), in_era(year), digits),
        };
        let fraction = |digits: usize| format!("{:0digits$}", time % SECOND / 10i64.pow(6 - digits as u32));
        // The server puts an interval's fields through its calendar too, with results that mean nothing.
        let date = self.date.ok_or(Fault::Unknown);
        let day_of_week = self.date.map(weekday).ok_or(Fault::IntervalTemplate);
        let day_of_year = match self.date {
            Some(_) => Ok(self.civil.day_of_year()),
            None => i32::try_from((year * 12 + month) * DAYS_PER_MONTH + day).map(i64::from).or(Err(Fault::Unknown)),
        };
        let text = match pattern.name {
            "HH" | "HH12" => signed(if time / HOUR % 12 == 0 { 12 } else { time / HOUR % 12 }, time / HOUR, 2),
            "HH24" => signed(time / HOUR, time / HOUR, 2),
            "MI" => signed(time % HOUR / MINUTE, time % HOUR / MINUTE, 2),
            "SS" => signed(time % MINUTE / SECOND, time % MINUTE / SECOND, 2),
            "SSSS" | "SSSSS" => padded(time / SECOND, 0),
            "MS" => fraction(3),
            "US" => fraction(6),
            "MM" => signed(month, month, 2),
            "DD" => padded(day, 2),
            "DDD" => padded(day_of_year?, 3),
            "IDDD" => padded((iso_week(date?).1 - 1) * 7 + day_of_week? + 1, 3),
            "D" => padded((day_of_week? + 1) % 7 + 1, 0),
            "ID" => padded(day_of_week? + 1, 0),
            "W" => padded((day - 1) / 7 + 1, 0),
            "WW" => padded((day_of_year? - 1) / 7 + 1, 2),
            "IW" => padded(iso_week(date?).1, 2),
            "Q" => padded((month - 1) / 3 + 1, 0),
            "J" => padded(date? - FIRST_DATE, 0),
            "CC" => {
                let century = match self.date {
                    None => year / 100,
                    Some(_) if year > 0 => (year - 1) / 100 + 1,
                    Some(_) => year / 100 - 1,
                };
                signed(century, century, 2)
            }
            "Y,YYY" => format!("{},{:03}", in_era(year) / 1000, in_era(year) % 1000),
            "YYYY" | "YYY" | "YY" | "Y" => last_digits(year),
            "IYYY" | "IYY" | "IY" | "I" => last_digits(iso_week(date?).0),
            name => fraction(name.trim_start_matches("FF").parse().or(Err(Fault::Unknown))?),
        };
        let ending =
            if pattern.ordinal.is_empty() { String::new() } else { ordinal_ending(&text, pattern.ordinal == "TH") };
        Ok(text + &ending)
    }
}
