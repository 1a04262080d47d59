//! What quoted text and numbers stand for.

use super::grammar::{Addition, Feature, Grammar};
use super::scan::{closing_quote, dollar_tag, next_piece};
use crate::phrases::{Message, syntax as phrases};
use crate::prelude::*;

type Refusal = &'static Message;

/// The longest name that PostgreSQL keeps, in bytes.
const NAME_LENGTH: usize = 63;

/// The name that a word stands for. `escape` starts a code point in `U&"…"`.
pub(super) fn name(text: &str, escape: u8, grammar: &Grammar) -> Result<String, Refusal> {
    let mut name = match text.as_bytes() {
        [b'"', ..] => unquote(text, None)?,
        [_, b'&', ..] => unicode_escapes(&unquote(&text[2..], None)?, escape)?,
        _ => text.to_ascii_lowercase(),
    };
    shorten(&mut name, grammar);
    if name.is_empty() { Err(&phrases::EMPTY_IDENTIFIER) } else { Ok(name) }
}

pub(super) fn shorten(name: &mut String, grammar: &Grammar) {
    while name.len() > NAME_LENGTH && grammar.has(Feature::ShortNames) {
        name.pop();
    }
}

/// The digits of `$1`.
pub(super) fn parameter(text: &str) -> Result<&str, Refusal> {
    let digits = &text[1..];
    match digits.parse::<i32>() {
        Ok(_) => Ok(digits),
        Err(_) if digits.bytes().all(|byte| byte.is_ascii_digit()) => Err(&phrases::PARAMETER_NUMBER),
        Err(_) => Err(&phrases::PARAMETER_JUNK),
    }
}

/// The content of a string of any kind. `escape` starts a code point in `U&'…'`.
pub(super) fn string(text: &str, escape: u8, grammar: &Grammar) -> Result<String, Refusal> {
    match text.as_bytes() {
        [b'$', ..] => {
            let tag = dollar_tag(text).map_or(0, str::len);
            Ok(text.get(tag..text.len() - tag).unwrap_or("").into())
        }
        [b'\'', ..] => unquote(text, grammar.has(Feature::BackslashEscapes).then_some(grammar)),
        [_, b'&', ..] => unicode_escapes(&unquote(&text[2..], None)?, escape),
        [prefix, ..] => unquote(&text[1..], prefix.eq_ignore_ascii_case(&b'e').then_some(grammar)),
        [] => Ok(String::new()),
    }
}

/// A backslash escapes only if `escapes` says by which grammar.
fn unquote(text: &str, escapes: Option<&Grammar>) -> Result<String, Refusal> {
    let bytes = text.as_bytes();
    let mut content = Vec::with_capacity(bytes.len());
    let mut opening = Some(0);
    while let Some(start) = opening {
        let Some(end) = closing_quote(bytes, start, escapes.is_some()) else { break };
        let mut rest = &bytes[start + 1..end - 1];
        while let [byte, after @ ..] = rest {
            rest = after;
            if let Some(grammar) = escapes.filter(|_| *byte == b'\\') {
                backslash_escape(&mut rest, &mut content, grammar)?;
                continue;
            }
            content.push(*byte);
            if *byte == bytes[start] {
                rest = rest.get(1..).unwrap_or(&[]);
            }
        }
        opening = next_piece(text, end);
    }
    String::from_utf8(content).ok().filter(|content| !content.contains('\0')).ok_or(&phrases::ENCODING)
}

/// Takes what follows a backslash off `rest`.
fn backslash_escape(rest: &mut &[u8], content: &mut Vec<u8>, grammar: &Grammar) -> Result<(), Refusal> {
    let [first, after @ ..] = *rest else { return Ok(()) };
    if let b'0'..=b'7' = first {
        content.push(digits(rest, 8, 1, 3).unwrap_or(0) as u8);
        return Ok(());
    }
    *rest = after;
    let byte = match first {
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' if !grammar.lacks(Addition::VerticalTab) => 0x0b,
        b'x' => digits(rest, 16, 1, 2).map_or(b'x', |byte| byte as u8),
        b'u' | b'U' => {
            let width = if *first == b'u' { 4 } else { 8 };
            let code = digits(rest, 16, width, width).ok_or(&phrases::BACKSLASH_UNICODE_ESCAPE)?;
            return push_code_point(code, rest, b'\\', content);
        }
        other => *other,
    };
    content.push(byte);
    Ok(())
}

fn unicode_escapes(text: &str, escape: u8) -> Result<String, Refusal> {
    let mut content = Vec::with_capacity(text.len());
    let mut rest = text.as_bytes();
    while let [byte, after @ ..] = rest {
        rest = after;
        match after {
            _ if *byte != escape => content.push(*byte),
            [second, after @ ..] if *second == escape => {
                content.push(escape);
                rest = after;
            }
            _ => {
                let wide = rest.strip_prefix(b"+");
                let width = if wide.is_some() { 6 } else { 4 };
                rest = wide.unwrap_or(rest);
                let code = digits(&mut rest, 16, width, width).ok_or(&phrases::UNICODE_ESCAPE)?;
                push_code_point(code, &mut rest, escape, &mut content)?;
            }
        }
    }
    String::from_utf8(content).map_err(|_| &phrases::ENCODING)
}

/// A high surrogate takes the low one that must follow it, after `escape`.
fn push_code_point(mut code: u32, rest: &mut &[u8], escape: u8, content: &mut Vec<u8>) -> Result<(), Refusal> {
    const LOW: core::ops::Range<u32> = 0xdc00..0xe000;
    if (0xd800..LOW.start).contains(&code) {
        let (prefix, width) = match *rest {
            [first, b'u', ..] if *first == escape => (2, 4),
            [first, b'U', ..] if *first == escape => (2, 8),
            [first, b'+', ..] if *first == escape => (2, 6),
            [first, ..] if *first == escape => (1, 4),
            _ => return Err(&phrases::SURROGATE_PAIR),
        };
        *rest = &rest[prefix..];
        let low = digits(rest, 16, width, width).filter(|low| LOW.contains(low)).ok_or(&phrases::SURROGATE_PAIR)?;
        code = 0x10000 + ((code - 0xd800) << 10) + (low - LOW.start);
    }
    let refusal = if LOW.contains(&code) { &phrases::SURROGATE_PAIR } else { &phrases::UNICODE_VALUE };
    let c = char::from_u32(code).filter(|&c| c != '\0').ok_or(refusal)?;
    content.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
    Ok(())
}

/// Takes between `least` and `most` digits off `rest`.
fn digits(rest: &mut &[u8], radix: u32, least: usize, most: usize) -> Option<u32> {
    let values = rest.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    let (length, value) = values.fold((0, 0), |(length, value), digit| (length + 1, value * radix + digit));
    *rest = &rest[length..];
    (length >= least).then_some(value)
}

/// The number in decimal, without underscores.
pub(super) fn number(text: &str, grammar: &Grammar) -> Result<String, Refusal> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(text.into());
    }
    if grammar.lacks(Addition::NumberForms) && text.contains(|c| !matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-'))
    {
        return Err(&phrases::NUMBER_JUNK);
    }
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X'] => return Err(&phrases::EMPTY_HEXADECIMAL),
        [b'0', b'o' | b'O'] => return Err(&phrases::EMPTY_OCTAL),
        [b'0', b'b' | b'B'] => return Err(&phrases::EMPTY_BINARY),
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    };
    let bytes = text.as_bytes();
    let is_digit = |index: usize| bytes.get(index).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let fits = |index: usize| match bytes[index] {
        b'_' => is_digit(index + 1) && (radix != 10 || is_digit(index - 1)),
        b'e' | b'E' | b'.' | b'+' | b'-' if radix == 10 => bytes[index] == b'.' || index + 1 < bytes.len(),
        _ => is_digit(index),
    };
    let start = if radix == 10 { 0 } else { 2 };
    let exponents = bytes.iter().filter(|byte| radix == 10 && byte.eq_ignore_ascii_case(&b'e')).count();
    if exponents > 1 || !(start..bytes.len()).all(fits) {
        return Err(&phrases::NUMBER_JUNK);
    }
    let plain: String = text[start..].chars().filter(|&c| c != '_').collect();
    if radix == 10 { Ok(plain) } else { to_decimal(&plain, radix) }
}

fn to_decimal(digits: &str, radix: u32) -> Result<String, Refusal> {
    // The conversion is quadratic, and nobody writes a longer one.
    if digits.len() > 1_000 {
        return Err(&phrases::NUMBER_JUNK);
    }
    let mut decimal = vec![0_u8];
    for mut carry in digits.chars().filter_map(|c| c.to_digit(radix)) {
        for digit in &mut decimal {
            carry += u32::from(*digit) * radix;
            *digit = (carry % 10) as u8;
            carry /= 10;
        }
        while carry > 0 {
            decimal.push((carry % 10) as u8);
            carry /= 10;
        }
    }
    Ok(decimal.iter().rev().map(|digit| char::from(b'0' + digit)).collect())
}
