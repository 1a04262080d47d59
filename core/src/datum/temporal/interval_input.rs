//! Reads intervals, in PostgreSQL's own style, the SQL standard's and ISO 8601's.

use super::DAY;
use super::interval::{DAYS_PER_MONTH, Interval, Unit};
use super::tokens::{self, Clock, Shape};
use super::words::{self, Keyword};
use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit};
use crate::datum::number::float;

const ROOM: usize = 256;

/// `first` and `last` are the fields of the type, as in `DAY TO MINUTE`. A bare number is in the last.
pub fn parse(text: &str, first: Unit, last: Unit) -> Result<Interval, Fault> {
    let result = match in_words(text, first, last) {
        Err(Fault::DateSyntax) => in_iso_form(text).and_then(Sum::interval),
        result => result,
    };
    result.map_err(|fault| if matches!(fault, Fault::DateField) { Fault::IntervalField } else { fault })
}

/// Years stay apart from months until the end, because the two overflow with different errors.
#[derive(Default)]
struct Sum {
    years: i64,
    months: i64,
    days: i64,
    micros: i64,
}

/// A number's whole part and its fraction, both with its sign.
type Amount = (i64, f64);

fn add_small(total: &mut i64, count: i64, size: i64) -> Option<()> {
    let addend = i32::try_from(count).ok()?.checked_mul(size as i32)?;
    *total = (*total as i32).checked_add(addend)?.into();
    Some(())
}

impl Sum {
    fn add(&mut self, amount: Amount, unit: Unit) -> Result<(), Fault> {
        if unit == Unit::Quarter {
            return Err(Fault::DateSyntax);
        }
        self.try_add(amount, unit).ok_or(Fault::DateField)
    }

    fn try_add(&mut self, (whole, fraction): Amount, unit: Unit) -> Option<()> {
        let size = unit.size();
        match unit {
            Unit::Day => add_small(&mut self.days, whole, 1).and(self.add_micros(fraction * DAY as f64)),
            Unit::Week => add_small(&mut self.days, whole, size).and(self.add_days(fraction * size as f64)),
            Unit::Month => add_small(&mut self.months, whole, 1).and(self.add_days(fraction * DAYS_PER_MONTH as f64)),
            _ if unit < Unit::Day => {
                self.micros = self.micros.checked_add(whole.checked_mul(size)?)?;
                self.add_micros(fraction * size as f64)
            }
            _ => {
                add_small(&mut self.years, whole, size / 12)?;
                add_small(&mut self.months, libm::rint(fraction * (size / 12) as f64 * 12.0) as i64, 1)
            }
        }
    }

    fn add_days(&mut self, days: f64) -> Option<()> {
        self.try_add((days as i64, days - libm::trunc(days)), Unit::Day)
    }

    /// A half goes toward zero.
    fn add_micros(&mut self, micros: f64) -> Option<()> {
        let rest = micros - libm::trunc(micros);
        self.micros = self.micros.checked_add(micros as i64 + i64::from(rest > 0.5) - i64::from(rest < -0.5))?;
        Some(())
    }

    fn negate(&mut self) -> Option<()> {
        for part in [&mut self.years, &mut self.months, &mut self.days] {
            *part = (*part as i32).checked_neg()?.into();
        }
        self.micros = self.micros.checked_neg()?;
        Some(())
    }

    fn interval(self) -> Result<Interval, Fault> {
        let months = i32::try_from(self.years * 12 + self.months).or(Err(Fault::IntervalRange))?;
        Ok(Interval { months, days: self.days as i32, micros: self.micros })
    }
}

const fn bit(unit: Unit) -> u16 {
    1 << unit as u16
}

const SECONDS: u16 = bit(Unit::Second) | bit(Unit::Millisecond) | bit(Unit::Microsecond);
const CLOCK: u16 = SECONDS | bit(Unit::Minute) | bit(Unit::Hour);
const EVERYTHING: u16 = CLOCK | bit(Unit::Day) | bit(Unit::Month) | bit(Unit::Year);

/// Reads from right to left, so that each unit is known before its number.
fn in_words(text: &str, first: Unit, last: Unit) -> Result<Interval, Fault> {
    let tokens = tokens::split(text, ROOM)?;
    let mut sum = Sum::default();
    let (mut unit, mut awaits_number) = (Some(last), false);
    let (mut seen, mut ago, mut infinite) = (0, false, None);
    for (from_end, token) in tokens.iter().rev().enumerate() {
        let text = token.text.as_str();
        let mut parts = 0;
        if token.shape == Shape::Word {
            match (words::unit(text), words::keyword(text)) {
                _ if awaits_number => return Err(Fault::DateSyntax),
                (Some(named), _) => (unit, awaits_number) = (Some(named), true),
                (_, Some(Keyword::Noise)) => unit = Some(last),
                (_, Some(Keyword::Infinite(moment))) if from_end == 0 => {
                    (unit, infinite, parts) = (None, Some(moment), EVERYTHING);
                }
                _ if text == "ago" && from_end == 0 => (unit, ago) = (None, true),
                _ => return Err(Fault::DateSyntax),
            }
        } else if let Some(micros) = clock(token.shape, text, (first, last) == (Unit::Minute, Unit::Second))? {
            (sum.micros, unit, awaits_number, parts) = (micros, Some(Unit::Day), false, CLOCK);
        } else {
            let (amount, in_months) = amount(text)?;
            let used = if in_months { Unit::Month } else { unit.ok_or(Fault::DateSyntax)? };
            sum.add(amount, used)?;
            parts = if used == Unit::Second && amount.1 != 0.0 { SECONDS } else { bit(used) };
            (unit, awaits_number) = (Some(if used == Unit::Hour { Unit::Day } else { used }), false);
        }
        if seen & parts != 0 {
            return Err(Fault::DateSyntax);
        }
        seen |= parts;
    }
    if seen == 0 || awaits_number {
        return Err(Fault::DateSyntax);
    }
    if ago {
        sum.negate().ok_or(Fault::DateField)?;
    }
    infinite.map_or_else(|| sum.interval(), |moment| Ok(Interval::infinite(moment)))
}

/// A signed field that fails as a time gets another try as a number.
fn clock(shape: Shape, text: &str, pair_is_minutes: bool) -> Result<Option<i64>, Fault> {
    let mut cursor = Cursor(text);
    let sign = if cursor.eat_sign() { -1 } else { 1 };
    let micros = Clock::parse(cursor.0, pair_is_minutes).and_then(Clock::total).map(|micros| micros * sign);
    match shape {
        Shape::Time => micros.map(Some),
        Shape::Signed => Ok(micros.ok()),
        _ => Ok(None),
    }
}

/// Also tells whether it was `years-months`, which is given in months.
fn amount(text: &str) -> Result<(Amount, bool), Fault> {
    let mut cursor = Cursor(text);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let whole = cursor.integer().ok_or(Fault::DateField)?;
    if !cursor.eat('-') {
        return Ok(((whole, tokens::fraction(cursor.0)? * sign as f64), false));
    }
    let months = cursor.integer().filter(|months| (0..12).contains(months)).ok_or(Fault::DateField)?;
    if !cursor.is_done() {
        return Err(Fault::DateSyntax);
    }
    let total = whole.checked_mul(12).and_then(|total| total.checked_add(months * sign));
    Ok(((total.ok_or(Fault::DateField)?, 0.0), true))
}

fn iso_amount(cursor: &mut Cursor) -> Result<Amount, Fault> {
    if !cursor.sees(|c| is_digit(c) || c == '-' || c == '.') {
        return Err(Fault::DateSyntax);
    }
    match float::read(cursor, float::DOUBLE) {
        Ok(number) if number.abs() <= 1e15 => Ok((number as i64, number - libm::trunc(number))),
        Ok(_) => Err(Fault::DateField),
        Err(Fault::Unknown) => Err(Fault::Unknown),
        Err(_) => Err(Fault::DateSyntax),
    }
}

/// The date or the time half of an ISO 8601 duration.
struct Half {
    units: [Unit; 3],
    letters: &'static str,
    separator: char,
    /// The digits of its run-together form.
    width: usize,
}

const DATE_HALF: Half = Half { units: [Unit::Year, Unit::Month, Unit::Day], letters: "YMD", separator: '-', width: 8 };
const TIME_HALF: Half =
    Half { units: [Unit::Hour, Unit::Minute, Unit::Second], letters: "HMS", separator: ':', width: 6 };

/// `P1Y2M3DT4H5M6S`, `P0001-02-03T04:05:06` or `P00010203T040506`.
fn in_iso_form(text: &str) -> Result<Sum, Fault> {
    let mut cursor = Cursor(text);
    if !cursor.eat('P') || cursor.is_done() {
        return Err(Fault::DateSyntax);
    }
    let mut sum = Sum::default();
    let (mut in_date, mut lettered) = (true, false);
    while !cursor.is_done() {
        if cursor.eat('T') {
            (in_date, lettered) = (false, false);
            continue;
        }
        let half = if in_date { &DATE_HALF } else { &TIME_HALF };
        let width = Cursor(cursor.0.strip_prefix('-').unwrap_or(cursor.0)).digits().len();
        let amount = iso_amount(&mut cursor)?;
        let ends = |cursor: &Cursor| cursor.is_done() || (in_date && cursor.peek() == Some('T'));
        let by_letter = half.letters.chars().zip(half.units).find(|(letter, _)| cursor.eat(*letter));
        if let Some(unit) =
            by_letter.map(|found| found.1).or_else(|| (in_date && cursor.eat('W')).then_some(Unit::Week))
        {
            sum.add(amount, unit)?;
            lettered = true;
        } else if lettered || !(ends(&cursor) || cursor.peek() == Some(half.separator)) {
            return Err(Fault::DateSyntax);
        } else if ends(&cursor) && width == half.width {
            let (whole, fraction) = amount;
            for (part, unit) in [whole / 10_000, whole / 100 % 100, whole % 100].into_iter().zip(half.units) {
                sum.add((part, 0.0), unit)?;
            }
            sum.add((0, fraction), if in_date { Unit::Day } else { Unit::Microsecond })?;
        } else {
            let [largest, smaller @ ..] = half.units;
            sum.add(amount, largest)?;
            for unit in smaller {
                if cursor.eat(half.separator) {
                    sum.add(iso_amount(&mut cursor)?, unit)?;
                }
            }
            if !ends(&cursor) {
                return Err(Fault::DateSyntax);
            }
        }
    }
    Ok(sum)
}
