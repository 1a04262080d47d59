//! The circular and hyperbolic functions of a float.
//!
//! Each C library errs in its own way by a fraction of the last digit. So a result counts only if the true value is
//! near enough to a float that they all must choose it.

use super::decimal::Decimal;
use super::{Rounding, float, transcendental};
use crate::datum::Fault;

const SCALE: i32 = 90;
/// Within these the series and the scale suffice.
const MODERATE: core::ops::Range<f64> = 1e-9..100.0;
const HALF_PI: f64 = core::f64::consts::FRAC_PI_2;

pub fn apply(name: &str, x: f64) -> Result<f64, Fault> {
    let (size, is_even) = (x.abs(), name.starts_with("cos"));
    let is_outside = match name {
        "sin" | "cos" | "tan" | "cot" | "sind" | "cosd" | "tand" | "cotd" => x.is_infinite(),
        "asin" | "acos" | "atanh" | "asind" | "acosd" => size > 1.0,
        "acosh" => x < 1.0,
        "atan" | "atand" | "sinh" | "cosh" | "tanh" | "asinh" => false,
        _ => return Err(Fault::Unknown),
    };
    let magnitude = match (name, size) {
        _ if is_outside => return Err(Fault::InputOutOfRange),
        _ if x.is_nan() => x,
        _ if name.ends_with('d') => return in_degrees(name, x).ok_or(Fault::Unknown),
        ("acos", _) if x == 1.0 => 0.0,
        ("acos", 1.0) => return Ok(2.0 * HALF_PI),
        ("acos", 0.0) => return Ok(HALF_PI),
        ("acosh", 1.0) => 0.0,
        ("cot", 0.0) | ("atanh", 1.0) => f64::INFINITY,
        (_, 0.0) => f64::from(u8::from(is_even)),
        ("asin", 1.0) | ("atan", f64::INFINITY) => HALF_PI,
        ("tanh", f64::INFINITY) => 1.0,
        (_, f64::INFINITY) => size,
        ("cot", _) => return Ok(1.0 / apply("tan", x)?),
        // The hyperbolic functions are built from others, and err by more.
        _ if MODERATE.contains(&size) && !name.ends_with('h') => return sure(&precise(name, &float::exact(x))?),
        _ => return Err(Fault::Unknown),
    };
    Ok(if is_even { magnitude } else { magnitude.copysign(x) })
}

/// The server takes care to be exact at these angles only.
fn in_degrees(name: &str, x: f64) -> Option<f64> {
    const SINES: [(f64, f64); 3] = [(0.0, 0.0), (30.0, 0.5), (90.0, 1.0)];
    const TANGENTS: [(f64, f64); 3] = [(0.0, 0.0), (45.0, 1.0), (90.0, f64::INFINITY)];
    let table = if name.contains("tan") || name == "cotd" { TANGENTS } else { SINES };
    let complement = |angle: f64| if name.contains("co") { 90.0 - angle } else { angle };
    let mut pairs = table.iter().flat_map(|&(angle, ratio)| [(complement(angle), ratio), (complement(-angle), -ratio)]);
    match name {
        _ if x == 0.0 && x.is_sign_negative() => None,
        "asind" | "acosd" | "atand" => pairs.find(|pair| pair.1 == x).map(|pair| pair.0),
        "sind" if x == 180.0 || x == 360.0 => Some(0.0),
        _ => pairs.find(|pair| pair.0 == x && (name != "cotd" || x < 180.0)).map(|pair| pair.1),
    }
}

fn sure(value: &Decimal) -> Result<f64, Fault> {
    let nearest = float::nearest(value, float::DOUBLE);
    let step = nearest.abs() - nearest.abs().next_down();
    let error = float::nearest(&value.minus(&float::exact(nearest)), float::DOUBLE).abs();
    if error < step * 0.3 { Ok(nearest) } else { Err(Fault::Unknown) }
}

fn precise(name: &str, x: &Decimal) -> Result<Decimal, Fault> {
    let quotient =
        |top: &Decimal, bottom: &Decimal| top.divided(bottom, SCALE, Rounding::HalfAway).ok_or(Fault::Unknown);
    let other_side = || transcendental::square_root(&Decimal::from(1).minus(&x.times(x)), SCALE);
    let (rise, run) = match name {
        "asin" => (x.clone(), other_side()),
        "acos" => (other_side(), x.clone()),
        "atan" => (x.clone(), 1.into()),
        _ => {
            let [cosine, sine] = series(x)?;
            return if name == "tan" {
                quotient(&sine, &cosine)
            } else {
                Ok(if name == "sin" { sine } else { cosine })
            };
        }
    };
    // One step of Newton's method triples the digits of an estimate.
    let estimate = float::exact(libm::atan2(float::nearest(&rise, float::DOUBLE), float::nearest(&run, float::DOUBLE)));
    let [cosine, sine] = series(&estimate)?;
    let miss = rise.times(&cosine).minus(&run.times(&sine));
    Ok(estimate.plus(&quotient(&miss, &run.times(&cosine).plus(&rise.times(&sine)))?))
}

/// The cosine and the sine.
fn series(x: &Decimal) -> Result<[Decimal; 2], Fault> {
    let (mut sums, mut term, mut index) = ([Decimal::from(0), Decimal::from(0)], Decimal::from(1), 0);
    while !term.is_zero() {
        sums[index % 2] = if index % 4 < 2 { sums[index % 2].plus(&term) } else { sums[index % 2].minus(&term) };
        index += 1;
        term = term.times(x).divided(&(index as i128).into(), SCALE, Rounding::TowardZero).ok_or(Fault::Unknown)?;
    }
    Ok(sums)
}
