//! Reads a text by a template, into fields that may still contradict each other.

use super::super::{Refusal, unknown};
use super::print::MATCHING;
use super::{DAYS, MONTHS, Pattern, Piece, ROMAN_MONTHS, is_separator, pieces};
use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit, is_space};
use crate::datum::temporal::zone::{Basis, Zones};
use crate::value::Context;

/// The release from which TZ and OF can be read.
const READS_ZONES_FROM: u8 = 17;
const LONGEST_ABBREVIATION: usize = 10;
/// With a larger number the server's sums may overflow, which not every release notices.
const LARGEST: i64 = 9_999_999;

#[derive(Clone, Copy)]
pub enum Slot {
    Year,
    Century,
    BeforeChrist,
    Month,
    Week,
    WeekOfMonth,
    Julian,
    DayOfYear,
    Day,
    /// Sunday is 1.
    Weekday,
    Afternoon,
    Hour,
    Minute,
    Second,
    SecondOfDay,
    Millisecond,
    Microsecond,
    ZoneHours,
    ZoneMinutes,
}

#[derive(Default)]
pub struct Fields {
    /// As in the server, 0 cannot be told from a field that was not given.
    slots: [i64; Slot::ZoneMinutes as usize + 1],
    /// Whether the date is by ISO weeks, once a pattern has said.
    pub is_iso: Option<bool>,
    pub has_short_year: bool,
    pub has_twelve_hours: bool,
    pub precision: Option<u32>,
    /// 1 or -1 if the zone is given in numbers.
    pub zone_sign: i64,
    pub abbreviation: Option<Basis>,
}

impl core::ops::Index<Slot> for Fields {
    type Output = i64;

    fn index(&self, slot: Slot) -> &i64 {
        &self.slots[slot as usize]
    }
}

struct Reader<'a> {
    zones: &'a Zones,
    text: &'a str,
    cursor: Cursor<'a>,
    fields: Fields,
    /// The pattern being read, and whether a number for it may be of any length.
    pattern: &'a str,
    is_delimited: bool,
    /// How many more characters were skipped than the template has had since the last pattern.
    surplus: i64,
}

pub fn fields(context: &Context, text: &str, template: &str) -> Result<Fields, Refusal> {
    context.spend(template.len() as u64 * MATCHING)?;
    // The server counts bytes in some places and characters in others.
    if !text.is_ascii() {
        return unknown();
    }
    let (zones, fields) = (context.zones(), Fields::default());
    let mut reader = Reader { zones, text, cursor: Cursor(text), fields, pattern: "", is_delimited: false, surplus: 0 };
    let (pieces, mut is_exact) = (pieces(template, zones.release), false);
    for (position, &piece) in pieces.iter().enumerate() {
        if reader.cursor.is_done() {
            break;
        }
        is_exact |= matches!(piece, Piece::Pattern(Pattern { name: "FX", .. }));
        if !is_exact && (position == 0 || matches!(piece, Piece::Pattern(_))) {
            reader.surplus += reader.cursor.take_while(&is_space).len() as i64;
        }
        match piece {
            Piece::Pattern(pattern) => {
                reader.pattern = pattern.written;
                reader.is_delimited = pattern.is_unpadded
                    || !pattern.ordinal.is_empty()
                    || !pieces.get(position + 1).is_some_and(is_numeric);
                reader.read(pattern)?;
                if !is_exact {
                    reader.surplus = reader.cursor.take_while(&is_space).len() as i64;
                }
            }
            Piece::Separator(_) if !is_exact && !reader.cursor.sees(is_separator) => reader.surplus -= 1,
            Piece::Character(_) if !is_exact && reader.surplus > 0 => reader.surplus -= 1,
            _ => drop(reader.cursor.bump()),
        }
    }
    Ok(reader.fields)
}

fn is_numeric(piece: &Piece) -> bool {
    match *piece {
        Piece::Pattern(Pattern { name, .. }) => {
            !name.starts_with(['A', 'B', 'P'])
                && !matches!(name, "DAY" | "DY" | "FX" | "MONTH" | "MON" | "OF" | "RM" | "TZ" | "TZH")
        }
        Piece::Separator(c) | Piece::Character(c) => is_digit(c),
    }
}

impl Reader<'_> {
    fn read(&mut self, pattern: Pattern) -> Result<(), Refusal> {
        let name = pattern.name;
        let is_iso = name.starts_with('I');
        if (is_iso
            || name.starts_with(['Y', 'W'])
            || matches!(name, "DDD" | "DD" | "D" | "MM" | "MONTH" | "MON" | "RM"))
            && self.fields.is_iso.replace(is_iso) == Some(!is_iso)
        {
            return Err(Fault::MixedConventions.into());
        }
        self.fields.has_twelve_hours |= matches!(name, "HH" | "HH12" | "AM" | "PM" | "A.M." | "P.M.");
        match name {
            "FX" => Ok(()),
            "AM" | "PM" => self.word(Slot::Afternoon, &["am", "pm"], 2, 0),
            "A.M." | "P.M." => self.word(Slot::Afternoon, &["a.m.", "p.m."], 4, 0),
            "AD" | "BC" => self.word(Slot::BeforeChrist, &["ad", "bc"], 2, 0),
            "A.D." | "B.C." => self.word(Slot::BeforeChrist, &["a.d.", "b.c."], 4, 0),
            "MONTH" | "MON" => self.word(Slot::Month, &MONTHS, if name == "MON" { 3 } else { 9 }, 1),
            "RM" => self.word(Slot::Month, &ROMAN_MONTHS, 4, 1),
            "DAY" | "DY" => {
                self.word(Slot::Weekday, &DAYS, if name == "DY" { 3 } else { 9 }, 0)?;
                self.fields.slots[Slot::Weekday as usize] += 1;
                Ok(())
            }
            "TZ" | "OF" if self.zones.release < READS_ZONES_FROM => {
                Err(Refusal::about(Fault::OutputOnly, &[self.pattern]))
            }
            "TZ" | "OF" | "TZH" => self.zone(name),
            "TZM" => {
                self.fields.zone_sign |= 1;
                self.number(Slot::ZoneMinutes, 2).map(drop)
            }
            _ => {
                self.numeral(name)?;
                self.cursor.take(pattern.ordinal.len().min(self.cursor.0.len()));
                Ok(())
            }
        }
    }

    fn numeral(&mut self, name: &str) -> Result<(), Refusal> {
        let (slot, width) = match name {
            "Q" => return self.digits(1).map(drop),
            "Y,YYY" => return self.grouped_year(),
            "HH" | "HH12" | "HH24" => (Slot::Hour, 2),
            "MI" => (Slot::Minute, 2),
            "SS" => (Slot::Second, 2),
            "SSSS" | "SSSSS" => (Slot::SecondOfDay, name.len()),
            "MS" => (Slot::Millisecond, 3),
            "US" => (Slot::Microsecond, 6),
            "MM" => (Slot::Month, 2),
            "DD" => (Slot::Day, 2),
            "DDD" | "IDDD" => (Slot::DayOfYear, 3),
            "D" | "ID" => (Slot::Weekday, 1),
            "W" => (Slot::WeekOfMonth, 1),
            "WW" | "IW" => (Slot::Week, 2),
            "CC" => (Slot::Century, 2),
            "J" => (Slot::Julian, 1),
            _ => match name.trim_start_matches("FF").parse() {
                Ok(digits) => (Slot::Microsecond, *self.fields.precision.insert(digits) as usize),
                Err(_) => (Slot::Year, name.len()),
            },
        };
        let length = self.number(slot, width)?;
        let value = &mut self.fields.slots[slot as usize];
        match slot {
            Slot::Millisecond => *value *= 10i64.pow(3u32.saturating_sub(length)),
            Slot::Microsecond => *value *= 10i64.pow(6u32.saturating_sub(length)),
            Slot::Weekday if name == "ID" => *value = if *value >= 7 { 1 } else { *value + 1 },
            Slot::Year => {
                self.fields.has_short_year = width <= 2;
                // A year of few digits is the nearest such to 2020.
                *value += match *value {
                    _ if width == 4 || length >= 4 => 0,
                    70..100 => 1900,
                    520.. => 1000,
                    _ => 2000,
                };
            }
            _ => {}
        }
        Ok(())
    }

    fn grouped_year(&mut self) -> Result<(), Refusal> {
        let (thousands, has_comma, rest) = (self.cursor.digits(), self.cursor.eat(','), self.cursor.digits());
        let is_plain = has_comma && (1..5).contains(&thousands.len()) && (1..4).contains(&rest.len());
        let number = |digits| Cursor(digits).integer().unwrap_or(0);
        self.fields.has_short_year = false;
        if is_plain { self.set(Slot::Year, number(thousands) * 1000 + number(rest)) } else { unknown() }
    }

    fn zone(&mut self, name: &str) -> Result<(), Refusal> {
        let mut ahead = self.cursor;
        let letters = ahead.take_while(&|c| c.is_ascii_alphabetic());
        if name == "TZ" && !letters.is_empty() {
            let mut lengths = (1..=letters.len().min(LONGEST_ABBREVIATION)).rev();
            let found = lengths.find_map(|length| Some((length, self.zones.abbreviation(&letters[..length])?.0)));
            let (length, basis) = found.ok_or_else(|| self.invalid(self.cursor.0))?;
            self.cursor.take(length);
            (self.fields.abbreviation, self.fields.zone_sign) = (Some(basis), 0);
            return Ok(());
        }
        // A minus sign may have been taken for a separator.
        let is_negative = match self.cursor.peek() {
            Some('+' | '-' | ' ') => self.cursor.bump() == Some('-'),
            _ => self.surplus > 0 && self.cursor.since(Cursor(self.text)).ends_with('-'),
        };
        self.fields.zone_sign = if is_negative { -1 } else { 1 };
        self.number(Slot::ZoneHours, 2)?;
        if name != "TZH" && self.cursor.eat(':') {
            self.number(Slot::ZoneMinutes, 2)?;
        }
        Ok(())
    }

    /// Reads the longest of the words, each cut to `length`. They are numbered from `first`.
    fn word(&mut self, slot: Slot, words: &[&str], length: usize, first: i64) -> Result<(), Refusal> {
        let cut = words.iter().map(|word| word.get(..length).unwrap_or(word));
        let found = (first..).zip(cut).filter(|(_, word)| Cursor(self.cursor.0).eat_word(word));
        let (number, word) = found
            .max_by_key(|(_, word)| word.len())
            .ok_or_else(|| self.invalid(Cursor(self.cursor.0).take_while(&|c| !is_space(c))))?;
        self.cursor.take(word.len());
        self.set(slot, number)
    }

    /// Gives how many characters it took.
    fn number(&mut self, slot: Slot, width: usize) -> Result<u32, Refusal> {
        let start = self.cursor;
        let number = self.digits(width)?;
        self.set(slot, number).map(|()| self.cursor.since(start).len() as u32)
    }

    fn digits(&mut self, width: usize) -> Result<i64, Refusal> {
        let start = self.cursor;
        let rest = self.cursor.skip_spaces().0;
        let field = rest.get(..width).unwrap_or(rest);
        let mut inside = Cursor(if self.is_delimited { rest } else { field });
        let (whole, number) = (inside, inside.small_integer());
        let used = self.cursor.take(inside.since(whole).len()).len();
        if !self.is_delimited && field.len() < width {
            Err(Refusal::about(Fault::ShortSource, &[self.pattern]))
        } else if used == 0 && (self.is_delimited || rest.len() == start.0.len())
            || !self.is_delimited && (1..width).contains(&used)
        {
            Err(self.invalid(field))
        } else {
            let number = number.ok_or_else(|| Refusal::about(Fault::SourceRange, &[self.pattern]))?;
            if number.abs() > LARGEST { unknown() } else { Ok(number) }
        }
    }

    fn set(&mut self, slot: Slot, number: i64) -> Result<(), Refusal> {
        let earlier = core::mem::replace(&mut self.fields.slots[slot as usize], number);
        if earlier == 0 || earlier == number {
            Ok(())
        } else {
            Err(Refusal::about(Fault::ConflictingFields, &[self.pattern]))
        }
    }

    fn invalid(&self, value: &str) -> Refusal {
        Refusal::about(Fault::TemplateValue, &[value, self.pattern])
    }
}
