//! Rounding, roots, logarithms and powers.

use super::{Call, Computed, arithmetic};
use crate::datum::number::decimal::Decimal;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::number::{Rounding, float};
use crate::datum::{Fault, MAX_DIGITS, Value};
use crate::value::Context;

/// The work of summing one series, at worst.
const SERIES_WORK: u64 = 400_000;
const RADIANS_PER_DEGREE: f64 = core::f64::consts::PI / 180.0;
const MAX_FACTORIAL: i128 = 1000;

pub fn apply(context: &Context, call: &Call) -> Computed {
    let name = match call.name {
        "^" | "pow" => "power",
        "|/" => "sqrt",
        "||/" => "cbrt",
        "ceiling" => "ceil",
        "log10" => "log",
        name => name,
    };
    if matches!(name, "power" | "exp" | "ln" | "log") {
        context.spend(SERIES_WORK)?;
    }
    let double = |result: f64| Value::Float(result, float::DOUBLE);
    match call.arguments {
        [] if name == "pi" => Ok(double(core::f64::consts::PI)),
        [Value::Float(operand, _)] => of_float(name, *operand).map(double),
        [Value::Float(base, _), Value::Float(exponent, _)] if name == "power" => {
            float::power(*base, *exponent).map(double)
        }
        [Value::Point(x, y), Value::Point(a, b)] if name == "<->" => distance(x - a, y - b).map(double),
        [Value::Integer(..0)] if name == "factorial" => Err(Fault::NegativeFactorial),
        [Value::Integer(count @ 0..=MAX_FACTORIAL)] if name == "factorial" => {
            Ok((1..=*count).fold(Decimal::from(1), |product, factor| product.times(&factor.into())).into())
        }
        [first @ Value::Numeric(number), rest @ ..] => match &**number {
            Numeric::Finite(number) => of_decimal(name, number, rest),
            Numeric::Special(_) if rounding(name).is_some() => Ok(first.clone()),
            Numeric::Special(_) => Err(Fault::Unknown),
        },
        _ => Err(Fault::Unknown),
    }
}

fn rounding(name: &str) -> Option<Rounding> {
    match name {
        "round" => Some(Rounding::HalfAway),
        "trunc" => Some(Rounding::TowardZero),
        "floor" => Some(Rounding::Floor),
        "ceil" => Some(Rounding::Ceiling),
        _ => None,
    }
}

fn of_float(name: &str, operand: f64) -> Result<f64, Fault> {
    match name {
        "round" => Ok(libm::rint(operand)),
        "trunc" => Ok(libm::trunc(operand)),
        "floor" => Ok(libm::floor(operand)),
        "ceil" => Ok(libm::ceil(operand)),
        "sign" => Ok(f64::from(i8::from(operand > 0.0) - i8::from(operand < 0.0))),
        "sqrt" if operand < 0.0 => Err(Fault::NegativeRoot),
        "sqrt" => Ok(libm::sqrt(operand)),
        // C libraries differ in the last digit of an inexact cube root.
        "cbrt" => (-100..=100)
            .map(f64::from)
            .find(|root| root * root * root == operand && operand != 0.0)
            .ok_or(Fault::Unknown),
        "degrees" => arithmetic::floating("/", operand, RADIANS_PER_DEGREE, float::DOUBLE),
        "radians" => arithmetic::floating("*", operand, RADIANS_PER_DEGREE, float::DOUBLE),
        "exp" => float::exp(operand),
        "ln" => float::logarithm(operand, None),
        "log" => float::logarithm(operand, Some(10)),
        _ => Err(Fault::Unknown),
    }
}

/// C libraries differ in the last digit of an inexact distance.
fn distance(x: f64, y: f64) -> Result<f64, Fault> {
    let result = libm::sqrt(x * x + y * y);
    let is_exact = [x, y, result].iter().all(|side| libm::rint(*side) == *side) && result < 1e7;
    if is_exact { Ok(result) } else { Err(Fault::Unknown) }
}

fn of_decimal(name: &str, number: &Decimal, rest: &[Value]) -> Computed {
    let second = rest.first().map(|value| value.as_decimal().ok_or(Fault::Unknown)).transpose()?;
    if let Some(rounding) = rounding(name) {
        let scale = second.map_or(Some(0), |scale| scale.to_integer(rounding));
        let scale = scale.filter(|scale| scale.unsigned_abs() <= MAX_DIGITS as u128).ok_or(Fault::Unknown)?;
        return Ok(number.round(scale as i32, rounding).into());
    }
    let result = match (name, &second) {
        ("scale", None) => return Ok(Value::Integer(number.scale().into())),
        ("min_scale", None) => return Ok(Value::Integer(number.trimmed().scale().into())),
        ("trim_scale", None) => number.trimmed(),
        ("sign", None) => Decimal::from(number.compare(&0.into()) as i128),
        ("sqrt", None) => numeric::square_root(number)?,
        ("exp", None) => numeric::exp(number)?,
        ("ln", None) => numeric::ln(number)?,
        ("log", None) => numeric::log(&10.into(), number)?,
        ("log", Some(operand)) => numeric::log(number, operand)?,
        ("power", Some(exponent)) => numeric::power(number, exponent)?,
        _ => return Err(Fault::Unknown),
    };
    Ok(result.into())
}
