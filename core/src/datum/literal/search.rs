//! Validates text search vectors and queries.

use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit, is_space};

/// The server limits lexemes to 2 KB, so shorter text passes no limit.
const MAX_CHECKED_BYTES: usize = 2000;

/// Reads a word, quoted or not. `None` is bad syntax.
fn lexeme(cursor: &mut Cursor, ends: &str) -> Option<()> {
    let quoted = cursor.eat('\'');
    let mut is_empty = true;
    loop {
        let is_over = if quoted {
            cursor.eat('\'') && cursor.peek() != Some('\'')
        } else {
            cursor.peek().is_none_or(|c| is_space(c) || ends.contains(c) || (c == ':' && !is_empty))
        };
        if is_over {
            return (!is_empty).then_some(());
        }
        cursor.eat('\\');
        cursor.bump()?;
        is_empty = false;
    }
}

fn checkable(text: &str) -> Result<Cursor<'_>, Fault> {
    let plain_spaces = text.chars().all(|c| c < '\u{80}' || ('\u{a1}'..'\u{1680}').contains(&c));
    if text.len() <= MAX_CHECKED_BYTES && plain_spaces && !text.ends_with('\\') {
        Ok(Cursor(text))
    } else {
        Err(Fault::Unknown)
    }
}

fn is_weight(c: char) -> bool {
    matches!(c, 'a'..='d' | 'A'..='D' | '*')
}

pub fn validate_vector(text: &str) -> Result<(), Fault> {
    let mut cursor = checkable(text)?;
    while !cursor.skip_spaces().is_done() {
        lexeme(&mut cursor, "").ok_or(Fault::SearchSyntax)?;
        let mut has_position = cursor.eat(':');
        while has_position {
            match cursor.digits() {
                "" => return Err(Fault::SearchSyntax),
                digits if digits.len() > 9 => return Err(Fault::Unknown),
                digits if digits.bytes().all(|digit| digit == b'0') => return Err(Fault::SearchPosition),
                _ => {}
            }
            // D is the default weight, so another may follow it.
            cursor.take_while(&|c| is_digit(c) || c == 'd' || c == 'D');
            if cursor.sees(is_weight) {
                cursor.bump();
                cursor.digits();
            }
            has_position = cursor.eat(',');
            if !has_position && cursor.sees(|c| !is_space(c)) {
                return Err(Fault::SearchSyntax);
            }
        }
    }
    Ok(())
}

pub fn validate_query(text: &str) -> Result<(), Fault> {
    let mut cursor = checkable(text)?;
    if cursor.skip_spaces().is_done() {
        return Ok(());
    }
    let mut depth = 0;
    loop {
        let prefix = cursor.take_while(&|c| is_space(c) || c == '(' || c == '!');
        depth += prefix.bytes().filter(|&byte| byte == b'(').count();
        if cursor.is_done() || cursor.peek() == Some(':') || prefix.len() > 30 {
            return Err(Fault::Unknown);
        }
        lexeme(&mut cursor, "!&|()<").ok_or(Fault::SearchSyntax)?;
        if cursor.eat(':') {
            cursor.take_while(&is_weight);
        }
        while cursor.skip_spaces().eat(')') {
            depth = depth.checked_sub(1).ok_or(Fault::SearchSyntax)?;
        }
        match cursor.bump() {
            None if depth == 0 => return Ok(()),
            Some('&' | '|') => {}
            Some('<') if (cursor.eat('-') || (1..5).contains(&cursor.digits().len())) && cursor.eat('>') => {}
            Some('<') => return Err(Fault::Unknown),
            _ => return Err(Fault::SearchSyntax),
        }
    }
}
