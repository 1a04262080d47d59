//! Integers, and money, which is an integer of cents.

use core::ops::RangeInclusive;

use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit, is_space, trim};
use crate::prelude::*;

/// The size of an integer type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub bits: u8,
    pub signed: bool,
}

impl Bounds {
    pub const fn signed(bits: u8) -> Bounds {
        Bounds { bits, signed: true }
    }

    pub const fn unsigned(bits: u8) -> Bounds {
        Bounds { bits, signed: false }
    }

    pub fn range(self) -> RangeInclusive<i128> {
        let count = 1i128 << self.bits;
        if self.signed { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
    }

    pub fn check(self, value: i128) -> Result<i128, Fault> {
        if self.range().contains(&value) { Ok(value) } else { Err(Fault::Range) }
    }

    /// Keeps the low bits, as two's complement arithmetic does.
    pub fn wrap(self, value: i128) -> i128 {
        let least = *self.range().start();
        (value.wrapping_sub(least) & ((1 << self.bits) - 1)) + least
    }
}

pub fn parse(text: &str, bounds: Bounds) -> Result<i128, Fault> {
    let mut cursor = Cursor(trim(text));
    let negative = cursor.eat_sign();
    let radix = cursor.radix();
    let digits = cursor.grouped_digits(radix);
    let widest = bounds.range().end() + 1;
    let mut size = 0;
    for &digit in &digits {
        // The server gives up here, before it has seen whether the rest is well formed.
        if size > widest / i128::from(radix) {
            return Err(Fault::InputRange);
        }
        size = size * i128::from(radix) + i128::from(digit);
    }
    if digits.is_empty() || !cursor.is_done() {
        return Err(Fault::Syntax);
    }
    bounds.check(if negative { -size } else { size }).or(Err(Fault::InputRange))
}

/// An `oid` or its like, as C's `strtoul` reads it: a leading zero means octal, and a negative number wraps.
pub fn parse_identifier(text: &str, bits: u8) -> Result<i128, Fault> {
    let mut cursor = Cursor(trim(text));
    let negative = cursor.eat_sign();
    let radix = if cursor.eat_word("0x") {
        16
    } else if cursor.peek() == Some('0') {
        8
    } else {
        10
    };
    let digits = cursor.take_while(&|c| c.is_digit(radix));
    if digits.is_empty() {
        return Err(Fault::Syntax);
    }
    let size = i128::from(u64::from_str_radix(digits, radix).or(Err(Fault::InputRange))?);
    if !cursor.is_done() {
        // A server whose `long` has 32 bits finds the overflow first.
        return Err(if bits == 32 && size > u32::MAX.into() { Fault::Unknown } else { Fault::Syntax });
    }
    let checked = if negative { Bounds::signed(bits).check(-size) } else { Bounds::unsigned(bits).check(size) };
    match checked {
        Ok(value) => Ok(Bounds::unsigned(bits).wrap(value)),
        // A server whose `long` has 32 bits accepts more of these.
        Err(_) if negative => Err(Fault::Unknown),
        Err(_) => Err(Fault::InputRange),
    }
}

/// In the C locale.
pub fn parse_money(text: &str) -> Result<i64, Fault> {
    let mut cursor = Cursor(text);
    cursor.skip_spaces().eat('$');
    let mut negative = cursor.skip_spaces().eat('(') || cursor.eat_sign();
    cursor.skip_spaces().eat('$');
    let is_grouped_digit = |c| is_digit(c) || c == ',';
    let whole = cursor.skip_spaces().take_while(&is_grouped_digit);
    let mut cents: Vec<u32> = whole.chars().filter_map(|c| c.to_digit(10)).collect();
    let wanted = cents.len() + 2;
    if cursor.eat('.') {
        while cursor.peek() == Some(',') || (cursor.sees(is_digit) && cents.len() < wanted) {
            cents.extend(cursor.bump().and_then(|c| c.to_digit(10)));
        }
    }
    cents.resize(wanted, 0);
    let size = cents.iter().fold(0i128, |size, &digit| (size * 10 + i128::from(digit)).min(1 << 64));
    let size = size + i128::from(cursor.digits().starts_with(['5', '6', '7', '8', '9']));
    if size > 1 << 63 {
        return Err(Fault::InputRange);
    }
    negative |= cursor.take_while(&|c| is_space(c) || matches!(c, ')' | '-' | '+' | '$')).contains('-');
    if !cursor.is_done() {
        return Err(Fault::Syntax);
    }
    i64::try_from(if negative { -size } else { size }).or(Err(Fault::InputRange))
}

pub fn money_text(cents: i64) -> String {
    let size = cents.unsigned_abs();
    let mut whole = (size / 100).to_string();
    for position in (1..whole.len()).rev().skip(2).step_by(3) {
        whole.insert(position, ',');
    }
    format!("{}${whole}.{:02}", if cents < 0 { "-" } else { "" }, size % 100)
}
