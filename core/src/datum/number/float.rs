//! Floats to and from decimals, by exact arithmetic.
//!
//! `core` has both conversions, but its tables outweigh this module many times over, and it prints a different last
//! digit when a shorter decimal lies exactly between two floats (`1e23`).

use core::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::decimal::{Decimal, divide_rounding, power_of};
use super::{Rounding, transcendental};
use crate::datum::Fault;
use crate::datum::cursor::Cursor;
use crate::prelude::*;

/// A binary floating-point format. Values of either are held in an `f64`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Width {
    bits: i32,
    /// The power of two of the smallest value.
    least_exponent: i32,
    /// How many decimal digits always survive the format.
    pub digits: i32,
}

pub const SINGLE: Width = Width { bits: 24, least_exponent: -149, digits: 6 };
pub const DOUBLE: Width = Width { bits: 53, least_exponent: -1074, digits: 15 };

/// Enough to hold any point midway between two floats.
const DECISIVE_DIGITS: usize = 800;

impl Width {
    pub fn narrow(self, value: f64) -> f64 {
        if self == SINGLE { f64::from(value as f32) } else { value }
    }
}

/// NaN equals itself and follows everything else.
pub fn compare(left: f64, right: f64) -> Ordering {
    left.partial_cmp(&right).unwrap_or_else(|| left.is_nan().cmp(&right.is_nan()))
}

/// `mantissa * 2^exponent`.
pub(super) fn binary(mantissa: i64, exponent: i32) -> Decimal {
    let factor = power_of(if exponent < 0 { 5 } else { 2 }, exponent.unsigned_abs());
    Decimal::new(&BigInt::from(mantissa) * &factor, (-exponent).max(0))
}

/// A finite value as `mantissa * 2^exponent`, where `2^exponent` is the step to the next float.
fn split(value: f64, width: Width) -> (i64, i32) {
    let exponent = (libm::frexp(value).1 - width.bits).max(width.least_exponent);
    (libm::scalbn(value, -exponent) as i64, exponent)
}

/// The value must be finite.
pub fn exact(value: f64) -> Decimal {
    let (mantissa, exponent) = split(value, DOUBLE);
    binary(mantissa, exponent).trimmed()
}

/// As C's `%.{digits}g` rounds it. The value must be finite.
pub fn to_digits(value: f64, digits: i32) -> Decimal {
    exact(value).significant(digits, Rounding::HalfEven).trimmed()
}

/// The decimal with the fewest digits that is closer to this finite value than to any other float.
pub fn shortest(value: f64, width: Width) -> Decimal {
    let (mantissa, exponent) = split(value.abs(), width);
    let finer_below = mantissa == 1 << (width.bits - 1) && exponent > width.least_exponent;
    let low = binary(4 * mantissa - if finer_below { 1 } else { 2 }, exponent - 2);
    let (middle, high) = (binary(4 * mantissa, exponent - 2), binary(4 * mantissa + 2, exponent - 2));
    let first = -middle.magnitude();
    let found = (first..first + 17)
        .flat_map(|scale| [Rounding::HalfEven, Rounding::Ceiling].map(|rounding| middle.round(scale, rounding)))
        .find(|candidate| low.compare(candidate).is_lt() && candidate.compare(&high).is_lt());
    let found = found.unwrap_or_else(|| middle.clone()).trimmed();
    if value < 0.0 { found.negated() } else { found }
}

/// The nearest float, which is infinite or zero for a number out of range.
pub fn nearest(number: &Decimal, width: Width) -> f64 {
    let (top, bottom) = (number.coefficient().abs(), power_of(10, number.scale().unsigned_abs()));
    let over_power_of_two = |exponent: i32, rounding| {
        let (up, down) = (power_of(2, (-exponent).max(0) as u32), power_of(2, exponent.max(0) as u32));
        divide_rounding(&(&top * &up), &(&bottom * &down), rounding).to_u64().unwrap_or(u64::MAX)
    };
    let estimate = (top.bits() as i32 - bottom.bits() as i32 - width.bits).max(width.least_exponent);
    let exponent = estimate + i32::from(over_power_of_two(estimate, Rounding::TowardZero) >> width.bits != 0);
    let size = width.narrow(libm::scalbn(over_power_of_two(exponent, Rounding::HalfEven) as f64, exponent));
    if number.is_negative() { -size } else { size }
}

/// Reads a float as C's `strtod` does.
pub fn read(cursor: &mut Cursor, width: Width) -> Result<f64, Fault> {
    let sign = if cursor.eat_sign() { -1.0 } else { 1.0 };
    if cursor.eat_word("infinity") || cursor.eat_word("inf") {
        return Ok(sign * f64::INFINITY);
    }
    // Whether these two forms are accepted depends on the server's C library.
    if cursor.eat_word("0x") || cursor.eat_word("nan(") {
        return Err(Fault::Unknown);
    }
    if cursor.eat_word("nan") {
        return Ok(f64::NAN);
    }
    let whole = cursor.digits();
    let fraction = if cursor.eat('.') { cursor.digits() } else { "" };
    if whole.is_empty() && fraction.is_empty() {
        return Err(Fault::Syntax);
    }
    let all = whole.bytes().chain(fraction.bytes());
    let mut digits: Vec<u8> = all.map(|digit| digit - b'0').skip_while(|&digit| digit == 0).collect();
    let magnitude = digits.len() as i64 - fraction.len() as i64 + read_exponent(cursor);
    if digits.is_empty() {
        return Ok(sign * 0.0);
    }
    if digits.len() > DECISIVE_DIGITS {
        let inexact = digits.drain(DECISIVE_DIGITS..).any(|digit| digit != 0);
        digits.push(inexact.into());
    }
    let scale = digits.len() as i64 - magnitude.clamp(-400, 400);
    let size = nearest(&Decimal::from_digits(false, &digits, 10, scale as i32), width);
    if size == 0.0 || size.is_infinite() { Err(Fault::FloatInputRange) } else { Ok(sign * size) }
}

fn read_exponent(cursor: &mut Cursor) -> i64 {
    let mut ahead = *cursor;
    let (marked, negative, digits) = (ahead.eat_word("e"), ahead.eat_sign(), ahead.digits());
    if !marked || digits.is_empty() {
        return 0;
    }
    *cursor = ahead;
    let size = Cursor(digits).small_integer().unwrap_or(i32::MAX.into());
    if negative { -size } else { size }
}

/// Reads a float with the spaces around it.
pub fn read_spaced(cursor: &mut Cursor, width: Width) -> Result<f64, Fault> {
    let value = read(cursor.skip_spaces(), width)?;
    cursor.skip_spaces();
    Ok(value)
}

/// The number that the text starts with, which is all that an error of range quotes.
pub fn leading_number(text: &str) -> &str {
    let mut cursor = Cursor(text);
    let start = *cursor.skip_spaces();
    read(&mut cursor, DOUBLE).ok();
    cursor.since(start)
}

pub fn parse(text: &str, width: Width) -> Result<f64, Fault> {
    let mut cursor = Cursor(text);
    let value = read_spaced(&mut cursor, width)?;
    if cursor.is_done() { Ok(value) } else { Err(Fault::Syntax) }
}

/// As PostgreSQL prints it: the shortest exact form.
pub fn text(value: f64, width: Width) -> String {
    text_with(value, width.digits, &|value| shortest(value, width))
}

/// In the layout of C's `%.{precision}g`, with the digits that `digits_of` gives a finite value.
pub fn text_with(value: f64, precision: i32, digits_of: &dyn Fn(f64) -> Decimal) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if value.is_nan() {
        return "NaN".into();
    } else if value.is_infinite() {
        return format!("{sign}Infinity");
    }
    let number = digits_of(value.abs());
    let magnitude = number.magnitude();
    if (-4..precision).contains(&magnitude) {
        return format!("{sign}{}", number.text());
    }
    format!("{sign}{}e{magnitude:+03}", number.times(&Decimal::scaled(1, magnitude)).trimmed().text())
}

/// Computes with far more digits than a float has, so that the one rounding is the correct one.
fn correctly_rounded(magnitude: f64, compute: &dyn Fn(i32) -> Result<Decimal, Fault>) -> Result<f64, Fault> {
    if magnitude > 310.0 {
        return Err(Fault::FloatOverflow);
    }
    let result = if magnitude < -326.0 { 0.0 } else { nearest(&compute(60 - magnitude as i32)?, DOUBLE) };
    checked(result, false, false)
}

/// Refuses a result that became infinite or zero although the operands give no reason for it.
pub fn checked(result: f64, may_be_infinite: bool, may_be_zero: bool) -> Result<f64, Fault> {
    if result.is_infinite() && !may_be_infinite {
        Err(Fault::FloatOverflow)
    } else if result == 0.0 && !may_be_zero {
        Err(Fault::FloatUnderflow)
    } else {
        Ok(result)
    }
}

pub fn exp(value: f64) -> Result<f64, Fault> {
    if !value.is_finite() {
        return Ok(if value < 0.0 { 0.0 } else { value });
    }
    correctly_rounded(value * core::f64::consts::LOG10_E, &|scale| transcendental::exp(&exact(value), scale))
}

/// To the given base, or else the natural logarithm.
pub fn logarithm(value: f64, base: Option<i128>) -> Result<f64, Fault> {
    const SCALE: i32 = 60;
    if value <= 0.0 {
        return Err(if value == 0.0 { Fault::LogarithmOfZero } else { Fault::NegativeLogarithm });
    } else if !value.is_finite() {
        return Ok(value);
    }
    let divisor = base.map_or(Ok(1.into()), |base| transcendental::ln(&base.into(), SCALE))?;
    let result = transcendental::ln(&exact(value), SCALE)?.divided(&divisor, SCALE, Rounding::HalfAway);
    Ok(nearest(&result.ok_or(Fault::DivisionByZero)?, DOUBLE))
}

pub fn power(base: f64, exponent: f64) -> Result<f64, Fault> {
    if base == 1.0 || exponent == 0.0 {
        Ok(1.0)
    } else if base.is_nan() || exponent.is_nan() {
        Ok(f64::NAN)
    } else if base == 0.0 && exponent < 0.0 {
        Err(Fault::ZeroToNegativePower)
    } else if base < 0.0 && libm::floor(exponent) != exponent {
        Err(Fault::ComplexPower)
    } else if base == 0.0 || base.is_infinite() || exponent.is_infinite() {
        let is_odd = exponent.is_finite() && (exponent % 2.0).abs() == 1.0;
        let size: f64 = if (base.abs() > 1.0) == (exponent > 0.0) { f64::INFINITY } else { 0.0 };
        Ok(if base == -1.0 {
            1.0
        } else if is_odd {
            size.copysign(base)
        } else {
            size
        })
    } else {
        let magnitude = libm::log10(base.abs()) * exponent;
        correctly_rounded(magnitude, &|scale| transcendental::power(&exact(base), &exact(exponent), scale))
    }
}
