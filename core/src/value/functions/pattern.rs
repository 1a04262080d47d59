//! LIKE and ILIKE.

use super::text::change_case;
use super::{Call, Computed};
use crate::datum::cursor::Cursor;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::Context;

pub fn apply(context: &Context, call: &Call) -> Computed {
    let bytewise = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let (text, pattern) = match call.arguments {
        [Value::Text(text) | Value::Padded(text), Value::Text(pattern)] => (&**text, &**pattern),
        [Value::Bytes(text), Value::Bytes(pattern)] if call.name.ends_with("~~") => {
            (&*bytewise(text), &*bytewise(pattern))
        }
        _ => return Err(Fault::Unknown),
    };
    let is_match = match call.name {
        "~~" | "!~~" => matches(context, text, pattern)?,
        "~~*" | "!~~*" => matches(context, &change_case(text, false)?, &change_case(pattern, false)?)?,
        "like_escape" => return with_backslashes(text, pattern),
        _ => return Err(Fault::Unknown),
    };
    Ok(Value::Bool(is_match != call.name.starts_with('!')))
}

/// On a mismatch it returns to the latest `%` alone, which is enough and keeps the work quadratic at worst.
pub fn matches(context: &Context, text: &str, pattern: &str) -> Result<bool, Fault> {
    context.spend(text.len() as u64 * pattern.len() as u64 / 8)?;
    // Whether the server notices a last, unpaired backslash depends on how far its own search gets.
    if (pattern.len() - pattern.trim_end_matches('\\').len()) % 2 == 1 {
        let start = &pattern[..pattern.len() - 1];
        let is_reached = !start.contains(['%', '_', '\\']) && text.starts_with(start) && text.len() > start.len();
        return Err(if is_reached { Fault::LikeEscape } else { Fault::Unknown });
    }
    let (mut text, mut pattern) = (Cursor(text), Cursor(pattern));
    let mut retry = None;
    loop {
        if pattern.eat('%') {
            retry = Some((text, pattern));
            continue;
        }
        let is_same = match (pattern.eat('_'), text.bump()) {
            (is_wildcard, None) => return Ok(!is_wildcard && pattern.is_done()),
            (true, Some(_)) => true,
            (false, found) => {
                pattern.eat('\\');
                pattern.bump() == found
            }
        };
        if !is_same {
            let Some((later, after_percent)) = &mut retry else { return Ok(false) };
            later.bump();
            (text, pattern) = (*later, *after_percent);
        }
    }
}

/// Rewrites a pattern with an ESCAPE clause to use the usual escape character.
fn with_backslashes(pattern: &str, escape: &str) -> Computed {
    let mut escapes = escape.chars();
    let (escape, None) = (escapes.next(), escapes.next()) else { return Err(Fault::EscapeString) };
    let (mut rewritten, mut is_escaped) = (String::new(), false);
    for c in pattern.chars() {
        let opens_escape = Some(c) == escape && !is_escaped;
        if c == '\\' && !opens_escape && !is_escaped {
            rewritten.push('\\');
        }
        rewritten.push(if opens_escape { '\\' } else { c });
        is_escaped = opens_escape;
    }
    Ok(rewritten.into())
}
