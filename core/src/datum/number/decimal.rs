//! Exact decimal arithmetic, with no system's rules in it.

use core::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Rounding;
use crate::prelude::*;

/// `coefficient / 10^scale`. The scale is the number of digits printed after the point, and is never negative.
#[derive(Clone)]
pub struct Decimal {
    coefficient: BigInt,
    scale: i32,
}

pub(super) fn power_of(base: u32, exponent: u32) -> BigInt {
    BigInt::from(base).pow(exponent)
}

fn shifted(number: &BigInt, digits: i32) -> BigInt {
    if digits > 0 { number * &power_of(10, digits.unsigned_abs()) } else { number.clone() }
}

/// The divisor must not be zero.
pub(super) fn divide_rounding(dividend: &BigInt, divisor: &BigInt, rounding: Rounding) -> BigInt {
    let (quotient, remainder) = dividend.div_rem(divisor);
    let negative = dividend.is_negative() != divisor.is_negative();
    let against_half = (&remainder + &remainder).magnitude().cmp(divisor.magnitude());
    let away = match rounding {
        Rounding::HalfAway => against_half.is_ge(),
        Rounding::HalfEven => against_half.is_gt() || (against_half.is_eq() && quotient.is_odd()),
        Rounding::TowardZero => false,
        Rounding::Floor => negative,
        Rounding::Ceiling => !negative,
    };
    if away && !remainder.is_zero() { &quotient + &BigInt::from(if negative { -1 } else { 1 }) } else { quotient }
}

impl From<i128> for Decimal {
    fn from(integer: i128) -> Decimal {
        Decimal::new(integer.into(), 0)
    }
}

impl Decimal {
    pub(super) fn new(coefficient: BigInt, scale: i32) -> Decimal {
        Decimal { coefficient: shifted(&coefficient, -scale), scale: scale.max(0) }
    }

    /// `integer / 10^scale`.
    pub fn scaled(integer: i128, scale: i32) -> Decimal {
        Decimal::new(integer.into(), scale)
    }

    /// From digit values, the most significant first.
    pub(super) fn from_digits(negative: bool, digits: &[u8], radix: u32, scale: i32) -> Decimal {
        let magnitude = BigUint::from_radix_be(digits, radix).unwrap_or_default();
        Decimal::new(BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, magnitude), scale)
    }

    pub(super) fn coefficient(&self) -> &BigInt {
        &self.coefficient
    }

    pub fn scale(&self) -> i32 {
        self.scale
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.coefficient.is_negative()
    }

    pub fn is_integer(&self) -> bool {
        self.round(0, Rounding::TowardZero).compare(self).is_eq()
    }

    /// About how many digits it prints, without the cost of printing them.
    pub fn size(&self) -> usize {
        (self.coefficient.bits() as usize * 3 / 10).max(self.scale as usize)
    }

    /// The digits of the coefficient.
    pub fn digits(&self) -> String {
        self.coefficient.magnitude().to_str_radix(10)
    }

    /// The power of ten of the leading digit: 2 for 123, -1 for 0.5, and 0 for zero.
    pub fn magnitude(&self) -> i32 {
        if self.is_zero() { 0 } else { self.digits().len() as i32 - 1 - self.scale }
    }

    pub fn negated(&self) -> Decimal {
        Decimal { coefficient: -&self.coefficient, scale: self.scale }
    }

    pub fn abs(&self) -> Decimal {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    fn aligned(&self, other: &Decimal) -> (BigInt, BigInt) {
        (shifted(&self.coefficient, other.scale - self.scale), shifted(&other.coefficient, self.scale - other.scale))
    }

    pub fn compare(&self, other: &Decimal) -> Ordering {
        let (left, right) = self.aligned(other);
        left.cmp(&right)
    }

    pub fn plus(&self, other: &Decimal) -> Decimal {
        let (left, right) = self.aligned(other);
        Decimal { coefficient: &left + &right, scale: self.scale.max(other.scale) }
    }

    pub fn minus(&self, other: &Decimal) -> Decimal {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Decimal) -> Decimal {
        Decimal { coefficient: &self.coefficient * &other.coefficient, scale: self.scale + other.scale }
    }

    /// The quotient with `scale` digits after the point, or `None` for a zero divisor.
    pub fn divided(&self, divisor: &Decimal, scale: i32, rounding: Rounding) -> Option<Decimal> {
        let shift = scale + divisor.scale - self.scale;
        let (dividend, divisor) = (shifted(&self.coefficient, shift), shifted(&divisor.coefficient, -shift));
        (!divisor.is_zero()).then(|| Decimal::new(divide_rounding(&dividend, &divisor, rounding), scale))
    }

    /// Has the dividend's sign. `None` for a zero divisor.
    pub fn remainder(&self, divisor: &Decimal) -> Option<Decimal> {
        Some(self.minus(&self.divided(divisor, 0, Rounding::TowardZero)?.times(divisor)))
    }

    /// With exactly `scale` digits after the point. A negative scale rounds to tens, hundreds and so on.
    pub fn round(&self, scale: i32, rounding: Rounding) -> Decimal {
        if scale >= self.scale {
            return Decimal { coefficient: shifted(&self.coefficient, scale - self.scale), scale };
        }
        let dropped = power_of(10, self.scale.abs_diff(scale));
        Decimal::new(divide_rounding(&self.coefficient, &dropped, rounding), scale)
    }

    /// With at most `digits` significant digits.
    pub fn significant(&self, digits: i32, rounding: Rounding) -> Decimal {
        self.round((digits - 1 - self.magnitude()).min(self.scale), rounding)
    }

    /// Without trailing zeros after the point.
    pub fn trimmed(&self) -> Decimal {
        let digits = self.digits();
        let zeros =
            if self.is_zero() { self.scale } else { (digits.len() - digits.trim_end_matches('0').len()) as i32 };
        self.round((self.scale - zeros).max(0), Rounding::TowardZero)
    }

    pub fn to_integer(&self, rounding: Rounding) -> Option<i128> {
        self.round(0, rounding).coefficient.to_i128()
    }

    /// In plain notation, with every digit of its scale.
    pub fn text(&self) -> String {
        let (digits, scale) = (self.digits(), self.scale as usize);
        let mut text = "0".repeat((scale + 1).saturating_sub(digits.len())) + &digits;
        if scale > 0 {
            text.insert(text.len() - scale, '.');
        }
        if self.is_negative() {
            text.insert(0, '-');
        }
        text
    }
}
