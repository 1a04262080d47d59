//! POSIX specifications, such as `UTC+3` and `CET-1CEST,M3.5.0,M10.5.0/3`. Their offsets count west of Greenwich.

use core::ops::RangeInclusive;

use super::{LocalTime, SECONDS_PER_DAY, Zone};
use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit};
use crate::datum::temporal::calendar::{Civil, weekday};
use crate::prelude::*;

const HOUR: i64 = 3600;
/// For a summer time that gives no dates: those of the United States.
const DEFAULT_DATES: &str = ",M3.2.0,M11.1.0";

/// Two changes a year.
pub struct Rule {
    /// Standard time and summer time.
    pub kinds: [LocalTime; 2],
    /// When each of them ends: a day, and seconds into it by its own clock.
    ends: [(Day, i64); 2],
}

#[derive(Clone, Copy)]
enum Day {
    /// From 1, never counting 29 February.
    Julian(i64),
    /// From 0.
    Ordinal(i64),
    /// The fifth week is the last, and Sunday is 0.
    Weekday { month: i64, week: i64, day: i64 },
}

impl Day {
    fn date(self, year: i64) -> i64 {
        let first = |month| Civil { year, month, day: 1 };
        match self {
            Day::Julian(day @ 60..) => first(3).date() + day - 60,
            Day::Julian(day) => first(1).date() + day - 1,
            Day::Ordinal(day) => first(1).date() + day,
            Day::Weekday { month, week, day } => {
                let start = first(month).date();
                let days = (day - 1 - weekday(start)).rem_euclid(7) + (week - 1) * 7;
                start + if days < first(month).days_in_month() { days } else { days - 7 }
            }
        }
    }
}

impl Rule {
    fn changes_in(&self, year: i64) -> [(i64, &LocalTime); 2] {
        let [start, end] = [0, 1].map(|ending| {
            let (day, seconds) = self.ends[ending];
            (day.date(year) * SECONDS_PER_DAY + seconds - self.kinds[ending].offset, &self.kinds[1 - ending])
        });
        if start.0 <= end.0 { [start, end] } else { [end, start] }
    }

    /// Those of the instant's year and of the years on either side, in order.
    pub fn changes_around(&self, instant: i64) -> impl Iterator<Item = (i64, &LocalTime)> {
        let year = Civil::from_date(instant.div_euclid(SECONDS_PER_DAY)).year;
        (year - 1..year + 2).flat_map(|year| self.changes_in(year))
    }

    /// Whether the changes could pass each other in some year. The server then drops some, which is not modelled.
    fn is_tangled(&self) -> bool {
        let [(first, _), (second, _)] = self.changes_in(2001);
        !(14..351).contains(&((second - first) / SECONDS_PER_DAY))
    }
}

/// `None` if the text is no specification.
pub fn parse(text: &str) -> Result<Option<Zone>, Fault> {
    match specification(text) {
        Some(zone) if zone.rule.as_ref().is_some_and(Rule::is_tangled) => Err(Fault::Unknown),
        zone => Ok(zone),
    }
}

fn specification(text: &str) -> Option<Zone> {
    let mut cursor = Cursor(text);
    let standard = abbreviation(&mut cursor)?;
    let mut zone = Zone::fixed(text.into(), -signed_time(&mut cursor)?, standard);
    if cursor.is_done() {
        return Some(zone);
    }
    let standard = zone.kinds[0].clone();
    let abbreviation = abbreviation(&mut cursor).filter(|name| !name.is_empty())?;
    let has_offset = cursor.sees(|c| c != ',' && c != ';');
    let offset = if has_offset { -signed_time(&mut cursor)? } else { standard.offset + HOUR };
    if cursor.is_done() {
        cursor = Cursor(DEFAULT_DATES);
    }
    (cursor.eat(',') || cursor.eat(';')).then_some(())?;
    let start = change(&mut cursor)?;
    cursor.eat(',').then_some(())?;
    let ends = [start, change(&mut cursor)?];
    zone.rule = Some(Rule { kinds: [standard, LocalTime { offset, abbreviation }], ends });
    cursor.is_done().then_some(zone)
}

fn abbreviation(cursor: &mut Cursor) -> Option<String> {
    if !cursor.eat('<') {
        return Some(cursor.take_while(&|c| !is_digit(c) && !matches!(c, ',' | '+' | '-')).into());
    }
    let quoted = cursor.take_while(&|c| c != '>');
    cursor.eat('>').then(|| quoted.into())
}

fn number(cursor: &mut Cursor, range: RangeInclusive<i64>) -> Option<i64> {
    cursor.digits().parse().ok().filter(|number| range.contains(number))
}

fn signed_time(cursor: &mut Cursor) -> Option<i64> {
    let sign = if cursor.eat_sign() { -1 } else { 1 };
    let mut seconds = number(cursor, 0..=167)? * HOUR;
    if cursor.eat(':') {
        seconds += number(cursor, 0..=59)? * 60;
        if cursor.eat(':') {
            seconds += number(cursor, 0..=60)?;
        }
    }
    Some(sign * seconds)
}

fn change(cursor: &mut Cursor) -> Option<(Day, i64)> {
    let day = if cursor.eat('J') {
        Day::Julian(number(cursor, 1..=365)?)
    } else if cursor.eat('M') {
        let month = number(cursor, 1..=12)?;
        let mut dotted = |range| cursor.eat('.').then(|| number(cursor, range)).flatten();
        Day::Weekday { month, week: dotted(1..=5)?, day: dotted(0..=6)? }
    } else {
        Day::Ordinal(number(cursor, 0..=365)?)
    };
    Some((day, if cursor.eat('/') { signed_time(cursor)? } else { 2 * HOUR }))
}
