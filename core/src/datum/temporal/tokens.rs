//! Splits date, time and interval text into fields, and reads the fields that all three share.

use super::{HOUR, MINUTE, SECOND, words};
use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit, is_space};
use crate::datum::number::float;
use crate::prelude::*;

const MAX_FIELDS: usize = 25;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// `19990108`, `1.5`
    Number,
    /// `1999-01-08`, `jan/8`, and also `america/new_york`
    Date,
    /// `04:05:06.7`
    Time,
    /// `-08:00`
    Signed,
    /// `pm`, `-infinity`
    Word,
}

pub struct Token {
    pub shape: Shape,
    /// In lower case.
    pub text: String,
}

/// `room` is the size of the server's buffer, which also holds a terminator for each field.
pub fn split(text: &str, room: usize) -> Result<Vec<Token>, Fault> {
    let mut cursor = Cursor(text);
    let (mut tokens, mut used) = (Vec::new(), 0);
    while let Some(first) = cursor.skip_spaces().peek() {
        if tokens.len() >= MAX_FIELDS {
            return Err(Fault::DateSyntax);
        }
        let start = cursor;
        cursor.bump();
        let shape = match first {
            '0'..='9' => after_digit(&mut cursor),
            'a'..='z' | 'A'..='Z' => after_letter(&mut cursor, start),
            '+' | '-' => after_sign(&mut cursor)?,
            '.' => {
                cursor.digits();
                Shape::Number
            }
            _ if first.is_ascii_punctuation() => continue,
            _ => return Err(Fault::DateSyntax),
        };
        let text: String =
            cursor.since(start).chars().filter(|&c| !is_space(c)).map(|c| c.to_ascii_lowercase()).collect();
        used += text.len() + 1;
        if used > room {
            return Err(Fault::DateSyntax);
        }
        tokens.push(Token { shape, text });
    }
    Ok(tokens)
}

fn after_digit(cursor: &mut Cursor) -> Shape {
    cursor.digits();
    match cursor.peek() {
        Some(':') => {
            cursor.take_while(&|c| is_digit(c) || c == ':' || c == '.');
            Shape::Time
        }
        Some(delimiter @ ('-' | '/' | '.')) => {
            cursor.bump();
            if cursor.digits().is_empty() {
                cursor.take_while(&|c| c.is_ascii_alphanumeric() || c == delimiter);
            } else if cursor.eat(delimiter) {
                cursor.take_while(&|c| is_digit(c) || c == delimiter);
            } else if delimiter == '.' {
                return Shape::Number;
            }
            Shape::Date
        }
        _ => Shape::Number,
    }
}

fn after_letter<'a>(cursor: &mut Cursor<'a>, start: Cursor<'a>) -> Shape {
    cursor.take_while(&|c| c.is_ascii_alphabetic());
    let continues = match cursor.peek() {
        Some('-' | '/' | '.') => true,
        Some('+' | '0'..='9') => words::keyword(&cursor.since(start).to_ascii_lowercase()).is_none(),
        _ => false,
    };
    if !continues {
        return Shape::Word;
    }
    cursor.take_while(&|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '/' | '_' | '.' | ':'));
    Shape::Date
}

fn after_sign(cursor: &mut Cursor) -> Result<Shape, Fault> {
    if cursor.skip_spaces().sees(is_digit) {
        cursor.take_while(&|c| is_digit(c) || matches!(c, ':' | '.' | '-'));
        Ok(Shape::Signed)
    } else if cursor.take_while(&|c| c.is_ascii_alphabetic()).is_empty() {
        Err(Fault::DateSyntax)
    } else {
        Ok(Shape::Word)
    }
}

/// The rest of a field: nothing, or a point and its digits.
pub fn fraction(rest: &str) -> Result<f64, Fault> {
    match rest {
        "" | "." => Ok(0.0),
        _ if rest.starts_with('.') => float::parse(rest, float::DOUBLE).or(Err(Fault::DateSyntax)),
        _ => Err(Fault::DateSyntax),
    }
}

pub fn fractional_second(rest: &str) -> Result<i64, Fault> {
    Ok(libm::rint(fraction(rest)? * 1e6) as i64)
}

#[derive(Clone, Copy, Default)]
pub struct Clock {
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub micros: i64,
}

impl Clock {
    /// `h:m`, `h:m:s`, `h:m:s.f` or `m:s.f`. With `pair_is_minutes`, two bare numbers are `m:s`.
    pub fn parse(text: &str, pair_is_minutes: bool) -> Result<Clock, Fault> {
        let mut cursor = Cursor(text);
        let first = cursor.integer().ok_or(Fault::DateField)?;
        if !cursor.eat(':') {
            return Err(Fault::DateSyntax);
        }
        let second = cursor.small_integer().ok_or(Fault::DateField)?;
        let (hour, minute, second) = if cursor.eat(':') {
            (first, second, cursor.small_integer().ok_or(Fault::DateField)?)
        } else if cursor.is_done() && !pair_is_minutes {
            (first, second, 0)
        } else {
            (0, first, second)
        };
        let micros = fractional_second(cursor.0)?;
        let in_range = hour >= 0 && (0..60).contains(&minute) && (0..=60).contains(&second);
        if in_range { Ok(Clock { hour, minute, second, micros }) } else { Err(Fault::DateField) }
    }

    pub fn total(self) -> Result<i64, Fault> {
        let rest = self.minute * MINUTE + self.second * SECOND + self.micros;
        self.hour.checked_mul(HOUR).and_then(|hours| hours.checked_add(rest)).ok_or(Fault::DateField)
    }

    /// The total, if it is a time of day. A leap second and 24:00 both are.
    pub fn time_of_day(self) -> Result<i64, Fault> {
        let total = self.total()?;
        if self.minute < 60 && self.second <= 60 && total <= 24 * HOUR { Ok(total) } else { Err(Fault::DateField) }
    }
}
