//! Reads dates, times and timestamps. Each field claims some parts of the value, and no part may be claimed twice.

use super::calendar::Civil;
use super::tokens::{self, Clock, Shape, Token};
use super::words::{self, Keyword, Label};
use super::zone::{Basis, SECONDS_PER_DAY, Zones};
use super::{DAY, FIRST_DATE, SECOND, UNIX_EPOCH, checked_date, checked_timestamp, date_of};
use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit};
use crate::prelude::*;

type Parts = u16;
const YEAR: Parts = 1;
const MONTH: Parts = 1 << 1;
const DAY_OF_MONTH: Parts = 1 << 2;
const DATE: Parts = YEAR | MONTH | DAY_OF_MONTH;
const DAY_OF_YEAR: Parts = 1 << 3;
const TIME: Parts = 1 << 4;
const ZONE: Parts = 1 << 5;
const DAYLIGHT: Parts = 1 << 6;
const DAYLIGHT_WORD: Parts = 1 << 7;
const MERIDIEM: Parts = 1 << 8;
const ERA: Parts = 1 << 9;
const WEEKDAY: Parts = 1 << 10;

const DATE_ROOM: usize = 129;
const TIMESTAMP_ROOM: usize = 153;

/// A date, or `None` if it is valid but depends on the day that the statement runs.
pub fn date(text: &str, zones: &Zones) -> Result<Option<i64>, Fault> {
    let reading = Reading::of(text, false, DATE_ROOM, zones)?;
    match reading.special {
        Some(moment) => Ok(Some(date_of(moment))),
        None if reading.relative => Ok(None),
        None => checked_date(reading.civil.date()).map(Some).or(Err(Fault::DateInputRange)),
    }
}

/// A timestamp, or `None` if it is valid but depends on the clock or on an offset that is not known.
/// Without `zoned`, a zone in the text is ignored.
pub fn timestamp(text: &str, zoned: bool, zones: &Zones) -> Result<Option<i64>, Fault> {
    let reading = Reading::of(text, false, TIMESTAMP_ROOM, zones)?;
    if reading.special.is_some() || reading.relative {
        return Ok(reading.special);
    }
    let offset = if zoned { reading.offset(zones) } else { Some(0) };
    let micros = reading.clock.total()? - offset.unwrap_or(0) * SECOND;
    let moment = checked_timestamp(reading.civil.date(), micros).or(Err(Fault::TimestampInputRange))?;
    Ok(offset.and(Some(moment)))
}

/// A time and its offset in seconds east of UTC, or `None` as for [`timestamp`].
pub fn time(text: &str, zoned: bool, zones: &Zones) -> Result<Option<(i64, i64)>, Fault> {
    let reading = Reading::of(text, true, DATE_ROOM, zones)?;
    let (time, offset) = (reading.clock.time_of_day()?, if zoned { reading.offset(zones) } else { Some(0) });
    Ok(offset.filter(|_| !reading.relative).map(|offset| (time, offset)))
}

/// Whether the text of a timestamp or time names a zone or an offset.
pub fn states_zone(text: &str, time_only: bool, zones: &Zones) -> bool {
    match Reading::of(text, time_only, TIMESTAMP_ROOM, zones) {
        Ok(reading) => reading.states_zone,
        Err(fault) => matches!(fault, Fault::Unknown),
    }
}

/// The field that [`Fault::UnknownZone`] is about.
pub fn unknown_zone(text: &str, time_only: bool, zones: &Zones) -> Option<String> {
    let tokens = tokens::split(text, TIMESTAMP_ROOM).ok()?;
    let mut reading = Reading { time_only, ..Reading::default() };
    let position = (0..tokens.len()).find(|&position| reading.field(&tokens, position, zones).is_err())?;
    Some(tokens[position].text.clone())
}

/// `+05`, `-0330` or `+05:45:10`, in seconds east of UTC.
pub fn numeric_offset(text: &str) -> Result<i64, Fault> {
    require(text.starts_with(['+', '-']))?;
    let mut cursor = Cursor(text);
    let negative = cursor.eat_sign();
    let mut fields = [0; 3];
    for (position, field) in fields.iter_mut().enumerate() {
        if position == 0 || cursor.eat(':') {
            *field = cursor.small_integer().ok_or(Fault::ZoneDisplacement)?;
        }
    }
    let [mut hours, mut minutes, seconds] = fields;
    if cursor.is_done() && text.len() > 3 && !text.contains(':') {
        (hours, minutes) = (hours / 100, hours % 100);
    }
    if !(0..16).contains(&hours) || !(0..60).contains(&minutes) || !(0..60).contains(&seconds) {
        return Err(Fault::ZoneDisplacement);
    }
    require(cursor.is_done())?;
    Ok(((hours * 60 + minutes) * 60 + seconds) * if negative { -1 } else { 1 })
}

#[derive(Default)]
struct Reading {
    time_only: bool,
    seen: Parts,
    civil: Civil,
    day_of_year: i64,
    clock: Clock,
    /// `None` is the session's zone.
    zone: Option<Basis>,
    states_zone: bool,
    /// The zone is an abbreviation that may or may not stand for a summer time.
    may_be_daylight: bool,
    /// `epoch` or an infinity.
    special: Option<i64>,
    /// `now`, `today` and their like.
    relative: bool,
    label: Option<Label>,
    meridiem: Option<i64>,
    named_month: bool,
    short_year: bool,
    julian: bool,
    before_christ: bool,
}

fn require(condition: bool) -> Result<(), Fault> {
    if condition { Ok(()) } else { Err(Fault::DateSyntax) }
}

fn small_integer(cursor: &mut Cursor) -> Result<i64, Fault> {
    cursor.small_integer().ok_or(Fault::DateField)
}

impl Reading {
    fn of(text: &str, time_only: bool, room: usize, zones: &Zones) -> Result<Reading, Fault> {
        let tokens = tokens::split(text, room)?;
        let mut reading = Reading { time_only, ..Reading::default() };
        (0..tokens.len()).try_for_each(|position| reading.field(&tokens, position, zones))?;
        require(reading.label.is_none())?;
        if reading.special.is_none() {
            reading.settle_date()?;
            reading.settle_time()?;
            reading.settle_zone()?;
        }
        Ok(reading)
    }

    fn field(&mut self, tokens: &[Token], position: usize, zones: &Zones) -> Result<(), Fault> {
        let text = tokens[position].text.as_str();
        let parts = match tokens[position].shape {
            Shape::Word => self.word(text, zones)?,
            Shape::Signed => self.numeric_zone(text)?,
            Shape::Time => self.clock_field(text)?,
            Shape::Number if self.label.is_some() => self.labelled_number(text)?,
            _ if self.time_only && position == 0 && starts_with_date(tokens) => self.date_field(text)?,
            Shape::Number if self.time_only => self.number_in_time(text)?,
            Shape::Number => self.number_in_timestamp(text)?,
            Shape::Date => self.date_or_zone(text, zones)?,
        };
        require(parts & self.seen == 0)?;
        self.seen |= parts;
        Ok(())
    }

    /// Seconds east of UTC; `None` if that depends on today's date, or is not known.
    fn offset(&self, zones: &Zones) -> Option<i64> {
        let zone = self.zone.clone().unwrap_or_else(|| Basis::Zone(zones.session.clone()));
        if !self.has(DATE) {
            return zone.constant_offset();
        }
        let Clock { hour, minute, second, .. } = self.clock;
        zone.offset_of_wall(self.civil.date() * SECONDS_PER_DAY + (hour * 60 + minute) * 60 + second).ok()
    }

    fn has(&self, parts: Parts) -> bool {
        self.seen & parts == parts
    }

    fn date_or_zone(&mut self, text: &str, zones: &Zones) -> Result<Parts, Fault> {
        if !self.time_only && self.label.take_if(|label| *label == Label::Julian).is_some() {
            let mut cursor = Cursor(text);
            self.julian_day(small_integer(&mut cursor)?);
            return Ok(DATE | TIME | self.numeric_zone(cursor.0)?);
        }
        if !self.time_only && self.label.is_none() && !self.has(MONTH | DAY_OF_MONTH) {
            return self.date_field(text);
        }
        let labelled = !self.time_only && self.label.is_some();
        if !labelled && !text.starts_with(is_digit) {
            return Ok(self.stated_zone(zones.named(text)?.ok_or(Fault::UnknownZone)?));
        }
        if labelled {
            require(self.label.take() == Some(Label::Time))?;
        }
        require(!self.has(TIME))?;
        let mut cursor = Cursor(text);
        let digits = cursor.take_while(&|c| c != '-');
        let zone = self.numeric_zone(cursor.0)?;
        Ok(zone | self.run_together(digits, self.seen | if self.time_only { DATE } else { 0 })?)
    }

    fn julian_day(&mut self, day: i64) {
        self.civil = Civil::from_date(day + FIRST_DATE);
        self.julian = true;
    }

    fn clock_field(&mut self, text: &str) -> Result<Parts, Fault> {
        require(matches!(self.label.take(), None | Some(Label::Time)))?;
        self.clock = Clock::parse(text, false)?;
        if self.time_only { self.clock.total() } else { self.clock.time_of_day() }?;
        Ok(TIME)
    }

    fn numeric_zone(&mut self, text: &str) -> Result<Parts, Fault> {
        Ok(self.stated_zone(Basis::Offset(numeric_offset(text)?)))
    }

    fn stated_zone(&mut self, zone: Basis) -> Parts {
        (self.zone, self.states_zone) = (Some(zone), true);
        ZONE
    }

    fn labelled_number(&mut self, text: &str) -> Result<Parts, Fault> {
        let mut cursor = Cursor(text);
        let number = small_integer(&mut cursor)?;
        self.special = None;
        match self.label.take() {
            Some(Label::Julian) => {
                self.julian_day(number);
                if cursor.is_done() {
                    return Ok(DATE);
                }
                let micros = (tokens::fraction(cursor.0)? * DAY as f64) as i64;
                let seconds = micros / SECOND;
                self.clock = Clock {
                    hour: seconds / 3600,
                    minute: seconds / 60 % 60,
                    second: seconds % 60,
                    micros: micros % SECOND,
                };
                Ok(DATE | TIME)
            }
            Some(Label::Time) => self.run_together(text, self.seen | DATE),
            _ => Err(Fault::DateSyntax),
        }
    }

    fn number_in_timestamp(&mut self, text: &str) -> Result<Parts, Fault> {
        let point = text.find('.');
        if point.is_some() && self.seen & DATE == 0 {
            self.date_field(text)
        } else if point.is_some_and(|point| point > 2)
            || (text.len() >= 6 && (self.seen & DATE == 0 || !self.has(TIME)))
        {
            self.run_together(text, self.seen)
        } else {
            self.number(text, self.seen, self.named_month)
        }
    }

    fn number_in_time(&mut self, text: &str) -> Result<Parts, Fault> {
        match text.find('.') {
            Some(..=2) => Err(Fault::DateSyntax),
            _ => self.run_together(text, self.seen | DATE),
        }
    }

    /// `19990108`, `990108`, `040506.7` or `0405`.
    fn run_together(&mut self, text: &str, seen: Parts) -> Result<Parts, Fault> {
        let mut cursor = Cursor(text);
        let digits = cursor.digits();
        let pair = |position: usize| Cursor(digits.get(position..position + 2).unwrap_or("")).integer().unwrap_or(0);
        if !cursor.is_done() {
            self.clock.micros = tokens::fractional_second(cursor.0)?;
        } else if seen & DATE != DATE && digits.len() >= 6 {
            let year_digits = digits.len() - 4;
            // The server's reading of a year that overflows depends on its C library.
            let year = Cursor(Cursor(digits).take(year_digits)).small_integer().ok_or(Fault::Unknown)?;
            self.civil = Civil { year, month: pair(year_digits), day: pair(year_digits + 2) };
            self.short_year |= year_digits == 2;
            return Ok(DATE);
        }
        require(seen & TIME == 0 && matches!(digits.len(), 4 | 6))?;
        self.clock = Clock { hour: pair(0), minute: pair(2), second: pair(4), ..self.clock };
        Ok(TIME)
    }

    /// A number on its own is whichever part comes next in month, day, year order. Three digits or more are a year.
    fn number(&mut self, text: &str, seen: Parts, named_month: bool) -> Result<Parts, Fault> {
        let mut cursor = Cursor(text);
        let number = small_integer(&mut cursor)?;
        require(text.starts_with(is_digit))?;
        if !cursor.is_done() {
            self.clock.micros = tokens::fractional_second(cursor.0)?;
        }
        let long = text.len() >= 3;
        let part = match seen & DATE {
            YEAR if text.len() == 3 && (1..=366).contains(&number) => {
                self.day_of_year = number;
                return Ok(DAY_OF_YEAR | MONTH | DAY_OF_MONTH);
            }
            DATE => return self.run_together(text, seen),
            0 if long => YEAR,
            0 | YEAR | DAY_OF_MONTH => MONTH,
            MONTH if named_month && long => YEAR,
            MONTH => DAY_OF_MONTH,
            seen if seen == YEAR | MONTH => DAY_OF_MONTH,
            seen if seen == MONTH | DAY_OF_MONTH => YEAR,
            _ => return Err(Fault::DateSyntax),
        };
        match part {
            YEAR => (self.civil.year, self.short_year) = (number, !long),
            MONTH => self.civil.month = number,
            _ => self.civil.day = number,
        }
        Ok(part)
    }

    /// A whole date with its own separators. The month's name is read first, as it settles what the numbers are.
    fn date_field(&mut self, text: &str) -> Result<Parts, Fault> {
        let mut cursor = Cursor(text);
        let mut pieces = Vec::new();
        while !cursor.is_done() {
            cursor.take_while(&|c| !c.is_ascii_alphanumeric());
            require(!cursor.is_done())?;
            pieces.push(if cursor.sees(is_digit) {
                cursor.digits()
            } else {
                cursor.take_while(&|c| c.is_ascii_alphabetic())
            });
            cursor.bump();
        }
        let (mut seen, mut named_month) = (self.seen, false);
        for piece in pieces.iter().filter(|piece| !piece.starts_with(is_digit)) {
            match words::keyword(piece) {
                Some(Keyword::Month(month)) if seen & MONTH == 0 => (self.civil.month, named_month) = (month, true),
                _ => return Err(Fault::DateSyntax),
            }
            seen |= MONTH;
        }
        for piece in pieces.iter().filter(|piece| piece.starts_with(is_digit)) {
            let part = self.number(piece, seen, named_month)?;
            require(seen & part == 0)?;
            seen |= part;
        }
        require(seen & !(DAY_OF_YEAR | ZONE) == DATE)?;
        Ok(seen & !self.seen)
    }

    fn word(&mut self, word: &str, zones: &Zones) -> Result<Parts, Fault> {
        if let Some((zone, is_daylight)) = zones.abbreviation(word) {
            self.may_be_daylight = is_daylight.is_none();
            return Ok(self.stated_zone(zone) | if is_daylight == Some(true) { DAYLIGHT } else { 0 });
        }
        match words::keyword(word) {
            Some(keyword) => self.keyword(keyword),
            None => Ok(self.stated_zone(zones.named(word)?.ok_or(Fault::DateSyntax)?)),
        }
    }

    fn keyword(&mut self, keyword: Keyword) -> Result<Parts, Fault> {
        let mut parts = 0;
        match keyword {
            Keyword::Noise => {}
            Keyword::Meridiem(hours) => (self.meridiem, parts) = (Some(hours), MERIDIEM),
            Keyword::Era { before_christ } => (self.before_christ, parts) = (before_christ, ERA),
            Keyword::Midnight => (self.zone, parts) = (Some(Basis::Offset(0)), TIME | ZONE),
            Keyword::Daylight => {
                if let Some(Basis::Offset(offset)) = &mut self.zone {
                    *offset += 3600;
                }
                parts = DAYLIGHT | DAYLIGHT_WORD;
            }
            Keyword::Label(label) => {
                require(self.label.is_none() && (label != Label::Time || self.time_only || self.has(DATE)))?;
                self.label = Some(label);
            }
            Keyword::Now if self.time_only => (self.relative, parts) = (true, TIME),
            _ if self.time_only => return Err(Fault::DateSyntax),
            Keyword::Now | Keyword::NearbyDay => {
                (self.relative, self.civil) = (true, Civil::from_date(0));
                parts = if keyword == Keyword::Now { DATE | TIME | ZONE } else { DATE };
            }
            Keyword::Epoch => (self.special, parts) = (Some(UNIX_EPOCH * DAY), DATE | TIME | ZONE),
            Keyword::Infinite(moment) => (self.special, parts) = (Some(moment), DATE | TIME | ZONE),
            Keyword::Weekday => parts = WEEKDAY,
            Keyword::Month(month) => {
                // In `8 Jan`, the 8 was taken for the month.
                let was_day = self.seen & (MONTH | DAY_OF_MONTH) == MONTH && !self.named_month;
                parts = MONTH;
                if was_day && (1..=31).contains(&self.civil.month) {
                    (self.civil.day, parts) = (self.civil.month, DAY_OF_MONTH);
                }
                (self.civil.month, self.named_month) = (month, true);
            }
        }
        Ok(parts)
    }

    fn settle_date(&mut self) -> Result<(), Fault> {
        let year = self.civil.year;
        if self.has(YEAR) && !self.julian {
            self.civil.year = match year {
                1.. if self.before_christ => 1 - year,
                0..100 if self.short_year && !self.before_christ => year + if year < 70 { 2000 } else { 1900 },
                1.. => year,
                _ => return Err(Fault::DateField),
            };
        }
        if self.has(DAY_OF_YEAR) {
            self.civil = Civil::from_date(Civil { month: 1, day: self.day_of_year, ..self.civil }.date());
        }
        let impossible = (self.has(MONTH) && !(1..=12).contains(&self.civil.month))
            || (self.has(DAY_OF_MONTH) && !(1..=31).contains(&self.civil.day))
            || (self.has(DATE) && !self.civil.is_valid());
        if impossible { Err(Fault::DateField) } else { Ok(()) }
    }

    fn settle_time(&mut self) -> Result<(), Fault> {
        if let Some(hours) = self.meridiem {
            if self.clock.hour > 12 {
                return Err(Fault::DateField);
            }
            self.clock.hour = self.clock.hour % 12 + hours;
        }
        if self.time_only {
            self.clock.time_of_day()?;
        }
        require(self.has(if self.time_only { TIME } else { DATE }))
    }

    fn settle_zone(&self) -> Result<(), Fault> {
        match &self.zone {
            Some(Basis::Offset(_)) if self.has(DAYLIGHT_WORD) && self.may_be_daylight => Err(Fault::Unknown),
            Some(Basis::Offset(_)) => Ok(()),
            None if self.has(ZONE) => Ok(()),
            _ if self.has(DAYLIGHT_WORD) => Err(Fault::DateSyntax),
            // A time needs a date to choose among a named zone's offsets.
            Some(Basis::Zone(zone)) => require(self.has(DATE) || zone.constant_offset().is_some()),
            _ => Ok(()),
        }
    }
}

/// Whether the text of a time opens with a date, which then serves only to settle the zone.
fn starts_with_date(tokens: &[Token]) -> bool {
    let [first, second, ..] = tokens else { return false };
    let ends_with_zone = tokens.last().is_some_and(|last| last.shape == Shape::Date);
    match first.shape {
        Shape::Date => ends_with_zone || second.shape == Shape::Time,
        _ => ends_with_zone && first.text.contains('.'),
    }
}
