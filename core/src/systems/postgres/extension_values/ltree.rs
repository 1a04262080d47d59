//! `ltree`, a path of labels, and `lquery`, a pattern for one.

use super::{failure, phrases as says};
use crate::datum::cursor::{Cursor, is_digit};
use crate::prelude::*;
use crate::problem::facts;
use crate::value::Stop;

pub const MAX_LEVELS: usize = 65_535;

struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    type_name: &'static str,
    release: u8,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, type_name: &'static str, release: u8) -> Result<Reader<'a>, Stop> {
        // Which other characters are letters depends on the server's locale.
        let is_known = text.is_ascii() && text.len() < MAX_LEVELS;
        if is_known { Ok(Reader { text, cursor: Cursor(text), type_name, release }) } else { Err(Stop::NotEvaluated) }
    }

    fn error_here(&self) -> Stop {
        failure(&says::LABELS_SYNTAX_AT, facts![self.type_name, self.text.len() - self.cursor.0.len() + 1])
    }

    fn unexpected(&self) -> Stop {
        if self.cursor.is_done() { failure(&says::LABELS_SYNTAX, facts![self.type_name]) } else { self.error_here() }
    }

    /// A label, which may be empty, and those of the `flags` that follow it. Then comes the end, or one of `endings`.
    fn label(&mut self, flags: &str, endings: &str) -> Result<(&'a str, &'a str), Stop> {
        let is_recent = self.release >= 16;
        let label = self.cursor.take_while(&|c| c.is_ascii_alphanumeric() || c == '_' || (c == '-' && is_recent));
        let before_flags = self.cursor;
        let flags = self.cursor.take_while(&|c| flags.contains(c));
        if self.cursor.peek().is_some_and(|c| !endings.contains(c)) {
            Err(self.error_here())
        } else if label.is_empty() {
            self.cursor = before_flags;
            Err(self.error_here())
        } else if label.len() > if is_recent { 1000 } else { 255 } {
            Err(failure(&says::LONG_LABEL, Vec::new()))
        } else {
            Ok((label, flags))
        }
    }

    fn expect_label(&self) -> Result<(), Stop> {
        if self.cursor.peek().is_none_or(|c| "%@*".contains(c)) { Err(self.unexpected()) } else { Ok(()) }
    }

    fn count(&mut self) -> Result<Option<usize>, Stop> {
        if !self.cursor.sees(is_digit) {
            return Ok(None);
        }
        match self.cursor.small_integer().ok_or(Stop::NotEvaluated)? as usize {
            count @ ..=MAX_LEVELS => Ok(Some(count)),
            _ => Err(failure(&says::LARGE_COUNT, Vec::new())),
        }
    }

    /// What follows a `{`, as the server prints it.
    fn repetition(&mut self) -> Result<String, Stop> {
        let (low, has_comma) = (self.count()?, self.cursor.eat(','));
        let high = if has_comma { self.count()?.unwrap_or(MAX_LEVELS) } else { low.ok_or_else(|| self.unexpected())? };
        let low = low.unwrap_or(0);
        if low > high {
            return Err(failure(&says::LABELS_SYNTAX, facts![self.type_name]));
        } else if !self.cursor.eat('}') {
            return Err(self.unexpected());
        }
        let shown = |count: usize, implied| if count == implied { String::new() } else { count.to_string() };
        Ok(if low == high {
            format!("{{{low}}}")
        } else {
            format!("{{{},{}}}", shown(low, 0), shown(high, MAX_LEVELS))
        })
    }
}

pub fn parse_path(text: &str, release: u8) -> Result<Vec<String>, Stop> {
    let mut reader = Reader::new(text, "ltree", release)?;
    let mut labels = Vec::new();
    while if labels.is_empty() { !text.is_empty() } else { reader.cursor.eat('.') } {
        reader.expect_label()?;
        labels.push(reader.label("", ".")?.0.into());
    }
    Ok(labels)
}

/// The pattern as the server prints it.
pub fn parse_pattern(text: &str, release: u8) -> Result<String, Stop> {
    let mut reader = Reader::new(text, "lquery", release)?;
    let mut printed = String::new();
    loop {
        let is_any = reader.cursor.eat('*');
        if is_any {
            printed.push('*');
        } else {
            let mut mark = reader.cursor.eat('!').then_some('!');
            loop {
                if mark != Some('!') {
                    reader.expect_label()?;
                }
                let (label, flags) = reader.label("%@*", ".|{")?;
                printed.extend(
                    mark.into_iter().chain(label.chars()).chain("%@*".chars().filter(|&it| flags.contains(it))),
                );
                mark = reader.cursor.eat('|').then_some('|');
                if mark.is_none() {
                    break;
                }
            }
        }
        if reader.cursor.eat('{') {
            printed.extend(Some(reader.repetition()?).filter(|repetition| !is_any || repetition != "{,}"));
        }
        if !reader.cursor.eat('.') {
            return if reader.cursor.is_done() { Ok(printed) } else { Err(reader.unexpected()) };
        }
        printed.push('.');
    }
}
