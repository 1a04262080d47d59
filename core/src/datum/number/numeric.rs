//! PostgreSQL's `numeric`: its input, its special values and the scale of each result.

use core::cmp::Ordering;

use super::decimal::Decimal;
use super::{Rounding, float, transcendental};
use crate::datum::cursor::{Cursor, trim};
use crate::datum::{Fault, MAX_DIGITS};
use crate::prelude::*;

const MAX_WHOLE_DIGITS: i64 = 131_072;
const MAX_SCALE: i64 = 16_383;
/// An inexact result has at least this many significant digits, so that it is no worse than a float's.
const SIGNIFICANT_DIGITS: i32 = 16;
const MAX_INEXACT_SCALE: i32 = 1000;
/// Beyond this, `exp` overflows or vanishes.
const MAX_LOGARITHM: f64 = 6000.0;

/// The server writes the constant with fifteen digits, which rounds it up.
const SERVER_LOG10_E: f64 = core::f64::consts::LOG10_E + 3.0 * f64::EPSILON / 4.0;

#[derive(Clone)]
pub enum Numeric {
    Finite(Decimal),
    /// NaN or an infinity. They follow the rules of floats.
    Special(f64),
}

impl From<i128> for Numeric {
    fn from(integer: i128) -> Numeric {
        Numeric::Finite(integer.into())
    }
}

/// Whether the text is a number in decimal digits alone, as every system would read it.
pub fn is_plain(text: &str) -> bool {
    let is_marked = |character: char| character == '_' || character.is_alphabetic() && !matches!(character, 'e' | 'E');
    !text.contains(is_marked) && parse(text).is_ok()
}

/// `None` is a valid number with more than [`MAX_DIGITS`] digits.
pub fn parse(text: &str) -> Result<Option<Numeric>, Fault> {
    let text = trim(text);
    let mut cursor = Cursor(text);
    let negative = cursor.eat_sign();
    if text.eq_ignore_ascii_case("nan") {
        return Ok(Some(Numeric::Special(f64::NAN)));
    }
    if cursor.0.eq_ignore_ascii_case("infinity") || cursor.0.eq_ignore_ascii_case("inf") {
        return Ok(Some(Numeric::Special(if negative { f64::NEG_INFINITY } else { f64::INFINITY })));
    }
    let radix = cursor.radix();
    let mut digits = cursor.grouped_digits(radix);
    let whole_digits = digits.len();
    if radix == 10 && cursor.eat('.') {
        digits.extend(cursor.grouped_digits(10));
    }
    if digits.is_empty() {
        return Err(Fault::Syntax);
    }
    let exponent = if radix == 10 && cursor.eat_word("e") { exponent(&mut cursor)? } else { 0 };
    if !cursor.is_done() {
        return Err(Fault::Syntax);
    }
    let scale = (digits.len() - whole_digits) as i64 - exponent;
    let significant = digits.iter().skip_while(|&&digit| digit == 0).count() as i64;
    let scale = if significant == 0 { scale.max(0) } else { scale };
    if radix != 10 && significant > MAX_DIGITS as i64 {
        return Err(Fault::Unknown);
    }
    if scale > MAX_SCALE || significant - scale > MAX_WHOLE_DIGITS {
        return Err(Fault::NumericFormat);
    }
    let kept = significant.max(scale).max(significant - scale) <= MAX_DIGITS as i64;
    Ok(kept.then(|| Numeric::Finite(Decimal::from_digits(negative, &digits, radix, scale as i32))))
}

fn exponent(cursor: &mut Cursor) -> Result<i64, Fault> {
    let negative = cursor.eat_sign();
    let digits = cursor.grouped_digits(10);
    let size = digits.iter().fold(0i64, |size, &digit| size.saturating_mul(10).saturating_add(digit.into()));
    match size {
        _ if digits.is_empty() => Err(Fault::Syntax),
        0x4000_0000.. => Err(Fault::NumericFormat),
        _ => Ok(if negative { -size } else { size }),
    }
}

/// The server keeps numbers in base 10000, and its scale rules look at the leading digit in that base:
/// this gives the digit's position and value.
fn leading_group(number: &Decimal) -> (i32, u32) {
    let magnitude = number.magnitude();
    let digits = number.digits() + "000";
    let group = digits.bytes().take(magnitude.rem_euclid(4) as usize + 1);
    (magnitude.div_euclid(4), group.fold(0, |value, digit| value * 10 + u32::from(digit - b'0')))
}

/// The scale of an inexact result whose leading digit is about `10^magnitude`.
fn inexact_scale(magnitude: i32, operands: &[&Decimal]) -> i32 {
    let widest = operands.iter().map(|operand| operand.scale()).max().unwrap_or(0);
    SIGNIFICANT_DIGITS.saturating_sub(magnitude).max(widest).min(MAX_INEXACT_SCALE)
}

pub fn divide(dividend: &Decimal, divisor: &Decimal) -> Result<Decimal, Fault> {
    let ((top_position, top), (bottom_position, bottom)) = (leading_group(dividend), leading_group(divisor));
    let position = top_position - bottom_position - i32::from(top <= bottom);
    let scale = inexact_scale(position * 4, &[dividend, divisor]);
    dividend.divided(divisor, scale, Rounding::HalfAway).ok_or(Fault::DivisionByZero)
}

pub fn square_root(number: &Decimal) -> Result<Decimal, Fault> {
    if number.is_negative() {
        return Err(Fault::NegativeRoot);
    }
    Ok(transcendental::square_root(number, inexact_scale(leading_group(number).0 * 2 + 1, &[number])))
}

/// The number must not be negative.
pub fn root_at_same_scale(number: &Decimal) -> Decimal {
    transcendental::square_root(number, number.scale())
}

pub fn exp(number: &Decimal) -> Result<Decimal, Fault> {
    let estimate = float::nearest(number, float::DOUBLE);
    let scale = inexact_scale((estimate * core::f64::consts::LOG10_E) as i32, &[number]);
    if estimate >= MAX_LOGARITHM {
        Err(Fault::NumericFormat)
    } else if estimate <= -MAX_LOGARITHM {
        Ok(Decimal::scaled(0, scale))
    } else {
        transcendental::exp(number, scale)
    }
}

/// About the power of ten of `ln(number)`.
fn logarithm_magnitude(number: &Decimal) -> Result<i32, Fault> {
    let from_one = number.minus(&1.into()).abs();
    if number.is_zero() {
        Err(Fault::LogarithmOfZero)
    } else if number.is_negative() {
        Err(Fault::NegativeLogarithm)
    } else if from_one.compare(&Decimal::scaled(1, 1)).is_le() {
        Ok(from_one.magnitude())
    } else {
        Ok(libm::log10((transcendental::rough_log10(number) * core::f64::consts::LN_10).abs()) as i32)
    }
}

pub fn ln(number: &Decimal) -> Result<Decimal, Fault> {
    transcendental::ln(number, inexact_scale(logarithm_magnitude(number)?, &[number]))
}

pub fn log(base: &Decimal, number: &Decimal) -> Result<Decimal, Fault> {
    let base_magnitude = logarithm_magnitude(base)?;
    let magnitude = logarithm_magnitude(number)? - base_magnitude;
    let scale = inexact_scale(magnitude, &[base, number]);
    let working = scale + magnitude.abs() + base_magnitude.abs() + 8;
    let (top, bottom) = (transcendental::ln(number, working)?, transcendental::ln(base, working)?);
    top.divided(&bottom, scale, Rounding::HalfAway).ok_or(Fault::DivisionByZero)
}

pub fn power(base: &Decimal, exponent: &Decimal) -> Result<Decimal, Fault> {
    if base.is_zero() && exponent.is_negative() {
        return Err(Fault::ZeroToNegativePower);
    }
    if base.is_negative() && !exponent.is_integer() {
        return Err(Fault::ComplexPower);
    }
    let small_integer = exponent.is_integer() && exponent.abs().compare(&i128::from(i32::MAX).into()).is_le();
    if base.is_zero() {
        let scale = if small_integer { inexact_scale(0, &[base, exponent]) } else { SIGNIFICANT_DIGITS };
        return Ok(Decimal::from(i128::from(exponent.is_zero())).round(scale, Rounding::HalfAway));
    }
    let magnitude = transcendental::rough_log10(base) * float::nearest(exponent, float::DOUBLE);
    let limit = if small_integer { MAX_WHOLE_DIGITS as f64 } else { MAX_LOGARITHM * core::f64::consts::LOG10_E };
    if magnitude > limit {
        return Err(Fault::NumericFormat);
    }
    if magnitude + 1.0 < -f64::from(MAX_INEXACT_SCALE) {
        return Ok(Decimal::scaled(0, MAX_INEXACT_SCALE));
    }
    // For other powers the server estimates with eight digits, which decide the scale when it is this close to a step.
    if !small_integer && magnitude.abs() > 0.5 && (magnitude - libm::rint(magnitude)).abs() < 1e-6 {
        let rough = transcendental::ln(&base.abs(), 8 - logarithm_magnitude(&base.abs())?)?;
        let rough = float::nearest(&rough.times(exponent).round(rough.scale(), Rounding::HalfAway), float::DOUBLE);
        let scale = inexact_scale((rough * SERVER_LOG10_E) as i32, &[base, exponent]);
        return transcendental::power(base, exponent, scale);
    }
    transcendental::power(base, exponent, inexact_scale(magnitude as i32, &[base, exponent]))
}

impl Numeric {
    /// A float that behaves as this number does next to NaN or an infinity.
    pub fn stand_in(&self) -> f64 {
        match self {
            Numeric::Special(special) => *special,
            Numeric::Finite(number) if number.is_zero() => 0.0,
            Numeric::Finite(number) if number.is_negative() => -1.0,
            Numeric::Finite(_) => 1.0,
        }
    }

    pub fn compare(&self, other: &Numeric) -> Ordering {
        match (self, other) {
            (Numeric::Finite(left), Numeric::Finite(right)) => left.compare(right),
            _ => float::compare(self.stand_in(), other.stand_in()),
        }
    }

    /// As `numeric(precision, scale)` stores it.
    pub fn fit(&self, precision: i32, scale: i32, rounding: Rounding) -> Result<Numeric, Fault> {
        match self {
            Numeric::Special(special) if special.is_nan() => Ok(self.clone()),
            Numeric::Special(_) => Err(Fault::NumericField),
            Numeric::Finite(number) => {
                let rounded = number.round(scale, rounding);
                let fits = rounded.is_zero() || rounded.magnitude() < precision - scale;
                if fits { Ok(Numeric::Finite(rounded)) } else { Err(Fault::NumericField) }
            }
        }
    }

    pub fn text(&self) -> String {
        match self {
            Numeric::Finite(number) => number.text(),
            Numeric::Special(special) => float::text(*special, float::DOUBLE),
        }
    }
}
