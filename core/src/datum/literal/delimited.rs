//! Records, ranges and multiranges, which quote their parts in the same way.

use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_space};
use crate::prelude::*;

/// Reads up to one of `ends`. `None` is bad syntax, and `Some(None)` is a part that was left empty.
fn read_part(cursor: &mut Cursor, ends: &str) -> Option<Option<String>> {
    if ends.contains(cursor.peek()?) {
        return Some(None);
    }
    let (mut text, mut quoted) = (String::new(), false);
    while quoted || !ends.contains(cursor.peek()?) {
        match cursor.bump()? {
            '\\' => text.push(cursor.bump()?),
            '"' if quoted && cursor.eat('"') => text.push('"'),
            '"' => quoted = !quoted,
            other => text.push(other),
        }
    }
    Some(Some(text))
}

/// Gives each of `count` fields to `field` as soon as it is read. It returns whether to go on.
pub fn parse_record(text: &str, count: usize, field: &mut dyn FnMut(Option<&str>) -> bool) -> Result<(), Fault> {
    let mut cursor = Cursor(text);
    let well_formed = cursor.skip_spaces().eat('(')
        && (0..count).all(|position| {
            (position == 0 || cursor.eat(','))
                && read_part(&mut cursor, ",)").is_some_and(|part| field(part.as_deref()))
        })
        && cursor.eat(')')
        && cursor.skip_spaces().is_done();
    if well_formed { Ok(()) } else { Err(Fault::RecordSyntax) }
}

/// The lower and upper bounds, each with whether it is included; `None` for the empty range.
pub type RangeText = Option<[(Option<String>, bool); 2]>;

pub fn parse_range(text: &str) -> Result<RangeText, Fault> {
    let mut cursor = Cursor(text);
    read_range(&mut cursor).filter(|_| cursor.skip_spaces().is_done()).ok_or(Fault::RangeSyntax)
}

fn read_range(cursor: &mut Cursor) -> Option<RangeText> {
    if cursor.skip_spaces().eat_word("empty") {
        return Some(None);
    }
    let opening = cursor.bump().filter(|c| matches!(c, '[' | '('))?;
    let lower = read_part(cursor, ",)]").filter(|_| cursor.eat(','))?;
    let upper = read_part(cursor, ",)]")?;
    let closing = cursor.bump().filter(|&c| c != ',')?;
    Some(Some([(lower, opening == '['), (upper, closing == ']')]))
}

/// Gives the text of each range to `range` as soon as it is read. It returns whether to go on.
pub fn parse_multirange(text: &str, range: &mut dyn FnMut(&str) -> bool) -> Result<(), Fault> {
    let mut cursor = Cursor(text);
    let mut well_formed = cursor.skip_spaces().eat('{');
    let mut is_first = true;
    while well_formed && !cursor.skip_spaces().eat('}') {
        well_formed = core::mem::take(&mut is_first) || cursor.eat(',');
        let start = *cursor.skip_spaces();
        well_formed = well_formed
            && (cursor.eat_word("empty")
                || ((cursor.eat('[') || cursor.eat('('))
                    && read_part(&mut cursor, ")]").and(cursor.bump()).is_some()
                    && range(cursor.since(start))));
    }
    if well_formed && cursor.skip_spaces().is_done() { Ok(()) } else { Err(Fault::MultirangeSyntax) }
}

/// In double quotes. A quote or backslash follows `escape`, or is doubled.
pub fn enclosed(text: &str, escape: Option<char>) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        if c == '"' || c == '\\' {
            quoted.push(escape.unwrap_or(c));
        }
        quoted.push(c);
    }
    quoted + "\""
}

/// Quotes a field or bound, if it holds a space, a comma, a quote, a backslash or one of `brackets`.
pub fn quoted(part: Option<String>, brackets: &str) -> String {
    let Some(text) = part else { return String::new() };
    let special = |c| is_space(c) || matches!(c, ',' | '"' | '\\') || brackets.contains(c);
    if text.is_empty() || text.contains(special) { enclosed(&text, None) } else { text }
}
