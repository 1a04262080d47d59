//! Byte strings, bit strings and UUIDs.

use crate::datum::Fault;
use crate::datum::cursor::Cursor;
use crate::prelude::*;

/// A fault, and the character that it names.
pub type BadDigit = (Fault, Option<char>);

fn hex_digit(c: char) -> Result<u8, BadDigit> {
    c.to_digit(16).map(|digit| digit as u8).ok_or((Fault::HexDigit, Some(c)))
}

pub fn parse_bytes(text: &str) -> Result<Vec<u8>, BadDigit> {
    if let Some(digits) = text.strip_prefix("\\x") {
        return parse_hex(digits);
    }
    let mut cursor = Cursor(text);
    let mut bytes = Vec::new();
    loop {
        bytes.extend(cursor.take_while(&|c| c != '\\').bytes());
        if !cursor.eat('\\') {
            return Ok(bytes);
        }
        let byte = if cursor.eat('\\') { Some(b'\\') } else { octal_byte(cursor.take(3)) };
        bytes.push(byte.ok_or((Fault::BareSyntax, None))?);
    }
}

fn octal_byte(digits: &str) -> Option<u8> {
    match *digits.as_bytes() {
        [high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7'] => {
            Some((high & 7) << 6 | (middle & 7) << 3 | low & 7)
        }
        _ => None,
    }
}

pub fn parse_hex(digits: &str) -> Result<Vec<u8>, BadDigit> {
    let mut chars = digits.chars();
    let mut bytes = Vec::new();
    while let Some(high) = chars.find(|c| !matches!(c, ' ' | '\n' | '\t' | '\r')) {
        bytes.push(hex_digit(high)? << 4 | hex_digit(chars.next().ok_or((Fault::OddHexDigits, None))?)?);
    }
    Ok(bytes)
}

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// The low `count` bits of a number, as `0`s and `1`s.
pub fn bits_of(number: i128, count: u32) -> String {
    (0..count).rev().map(|position| if number >> position.min(127) & 1 == 1 { '1' } else { '0' }).collect()
}

/// As `0`s and `1`s.
pub fn parse_bits(text: &str) -> Result<String, BadDigit> {
    let mut cursor = Cursor(text);
    if cursor.eat_word("x") {
        let digit = |c: char| c.to_digit(16).ok_or((Fault::BitHexDigit, Some(c)));
        return cursor.0.chars().map(|c| Ok(bits_of(digit(c)?.into(), 4))).collect();
    }
    cursor.eat_word("b");
    let bits = cursor.take_while(&|c| c == '0' || c == '1');
    if cursor.is_done() { Ok(bits.into()) } else { Err((Fault::BinaryDigit, cursor.peek())) }
}

/// 32 hexadecimal digits, perhaps in braces, with an optional hyphen after any group of four.
pub fn parse_uuid(text: &str) -> Option<Vec<u8>> {
    let mut cursor = Cursor(text);
    let braced = cursor.eat('{');
    let mut bytes = Vec::new();
    for position in 0..16 {
        if position > 0 && position % 2 == 0 {
            cursor.eat('-');
        }
        bytes.push(hex_digit(cursor.bump()?).ok()? << 4 | hex_digit(cursor.bump()?).ok()?);
    }
    (cursor.eat('}') == braced && cursor.is_done()).then_some(bytes)
}

pub fn uuid_text(bytes: &[u8]) -> String {
    let digits = hex(bytes);
    let mut cursor = Cursor(&digits);
    [8, 4, 4, 4, 12].map(|length| cursor.take(length)).join("-")
}
