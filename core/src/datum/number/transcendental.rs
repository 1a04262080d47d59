//! Roots, logarithms and powers, correctly rounded to a given scale.

use super::decimal::Decimal;
use super::{Rounding, float};
use crate::datum::Fault;

/// Extra digits that absorb the rounding errors of a series.
const GUARD: i32 = 24;
/// A series costs the cube of its precision, so it stops well short of [`crate::datum::MAX_DIGITS`].
const MAX_SERIES_DIGITS: i32 = 400;
const MAX_EXACT_POWER_DIGITS: u128 = 4000;

fn quotient(dividend: &Decimal, divisor: &Decimal, scale: i32) -> Result<Decimal, Fault> {
    dividend.divided(divisor, scale, Rounding::HalfAway).ok_or(Fault::DivisionByZero)
}

fn product(left: &Decimal, right: &Decimal, scale: i32) -> Decimal {
    left.times(right).round(scale, Rounding::HalfAway)
}

fn affordable(digits: i32) -> Result<i32, Fault> {
    if digits <= MAX_SERIES_DIGITS { Ok(digits) } else { Err(Fault::Unknown) }
}

/// `log10(|number|)` as a float, for numbers beyond a float's range too.
pub fn rough_log10(number: &Decimal) -> f64 {
    let magnitude = number.magnitude();
    let leading = number.abs().times(&Decimal::scaled(1, magnitude));
    libm::log10(float::nearest(&leading, float::DOUBLE)) + f64::from(magnitude)
}

/// The number must not be negative.
pub fn square_root(number: &Decimal, scale: i32) -> Decimal {
    let widened = number.abs().round(2 * (scale + 1), Rounding::TowardZero);
    Decimal::new(widened.coefficient().sqrt(), scale + 1).round(scale, Rounding::HalfAway)
}

/// `ln((1 + x) / (1 - x))`, whose series converges quickly for a small `x`.
fn logarithm_series(x: &Decimal, scale: i32) -> Result<Decimal, Fault> {
    let square = product(x, x, scale);
    let (mut sum, mut power, mut divisor) = (Decimal::from(0), x.clone(), 1);
    while !power.is_zero() {
        sum = sum.plus(&quotient(&power, &divisor.into(), scale)?);
        power = power.times(&square).round(scale, Rounding::TowardZero);
        divisor += 2;
    }
    Ok(sum.plus(&sum))
}

/// The number must be positive.
pub fn ln(number: &Decimal, scale: i32) -> Result<Decimal, Fault> {
    let working = affordable(scale.max(0) + GUARD)?;
    let doublings = libm::rint(rough_log10(number) * core::f64::consts::LOG2_10) as i32;
    let (one, near_one) = (Decimal::from(1), number.times(&float::binary(1, -doublings)));
    let rest = logarithm_series(&quotient(&near_one.minus(&one), &near_one.plus(&one), working)?, working)?;
    let ln_two = logarithm_series(&quotient(&one, &3.into(), working)?, working)?;
    Ok(ln_two.times(&i128::from(doublings).into()).plus(&rest).round(scale, Rounding::HalfAway))
}

/// Halves the argument until the series is short, then squares the sum back. The argument must be within ±6000.
pub fn exp(number: &Decimal, scale: i32) -> Result<Decimal, Fault> {
    const HALVINGS: i32 = 16;
    let magnitude = (float::nearest(number, float::DOUBLE) * core::f64::consts::LOG10_E) as i32;
    let working = affordable((scale + magnitude).max(0) + GUARD)?;
    let small = product(number, &float::binary(1, -HALVINGS), working);
    let (mut sum, mut term, mut index) = (Decimal::from(0), Decimal::from(1), 1);
    while !term.is_zero() {
        sum = sum.plus(&term);
        term = quotient(&term.times(&small), &index.into(), working)?;
        index += 1;
    }
    for _ in 0..HALVINGS {
        sum = sum.times(&sum).significant(working, Rounding::HalfAway);
    }
    Ok(sum.round(scale, Rounding::HalfAway))
}

/// The base must not be zero, and may be negative only under a whole exponent.
pub fn power(base: &Decimal, exponent: &Decimal, scale: i32) -> Result<Decimal, Fault> {
    let whole = exponent.to_integer(Rounding::TowardZero).filter(|_| exponent.is_integer());
    if let Some(whole) = whole
        && whole.unsigned_abs().saturating_mul(base.size() as u128 + 1) <= MAX_EXACT_POWER_DIGITS
    {
        let times = whole.unsigned_abs() as u32;
        let exact = Decimal::new(base.coefficient().pow(times), base.scale() * times as i32);
        return if whole < 0 { quotient(&1.into(), &exact, scale) } else { Ok(exact.round(scale, Rounding::HalfAway)) };
    }
    let magnitude = (rough_log10(base) * float::nearest(exponent, float::DOUBLE)) as i32;
    let working = scale.saturating_add(magnitude).clamp(0, MAX_SERIES_DIGITS) + exponent.magnitude().max(0) + GUARD;
    let result = exp(&ln(&base.abs(), working)?.times(exponent), scale)?;
    let odd = exponent.remainder(&2.into()).is_some_and(|rest| !rest.is_zero());
    Ok(if base.is_negative() && odd { result.negated() } else { result })
}
