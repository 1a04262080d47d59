//! Rounding, roots, logarithms, powers and buckets.

use core::cmp::Ordering;

use super::{Call, Computed, arithmetic};
use crate::datum::number::decimal::Decimal;
use crate::datum::number::integer::Bounds;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::number::{Rounding, float, trigonometry};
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
        "log10" | "dlog10" => "log",
        "dexp" => "exp",
        "dsqrt" => "sqrt",
        name => name,
    };
    if matches!(name, "power" | "exp" | "ln" | "log" | "sin" | "cos" | "tan" | "cot" | "asin" | "acos" | "atan") {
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
        [operand, low, high, Value::Integer(count)] if name == "width_bucket" => {
            bucket(context, [operand, low, high], *count)
        }
        [Value::Numeric(number), rest @ ..] => match (&**number, rest.first().and_then(Value::as_numeric)) {
            (Numeric::Finite(number), None | Some(Numeric::Finite(_))) => of_decimal(context, name, number, rest),
            (first, second) => of_special(name, first, second.as_ref()),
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
        _ => trigonometry::apply(name, operand),
    }
}

/// C libraries differ in the last digit of an inexact distance.
fn distance(x: f64, y: f64) -> Result<f64, Fault> {
    let result = libm::sqrt(x * x + y * y);
    let is_exact = [x, y, result].iter().all(|side| libm::rint(*side) == *side) && result < 1e7;
    if is_exact { Ok(result) } else { Err(Fault::Unknown) }
}

/// One of the operands is NaN or infinite.
fn of_special(name: &str, first: &Numeric, second: Option<&Numeric>) -> Computed {
    // Beside such a value, only the sign, the side of 1, and whether a number is whole and odd matter.
    let stand_in = |number: &Numeric| match number {
        Numeric::Finite(finite) if !finite.is_zero() => {
            let is_odd = finite.remainder(&2.into()).is_some_and(|rest| !rest.is_zero());
            number.stand_in()
                * match finite.abs().compare(&1.into()) {
                    Ordering::Less => 0.5,
                    Ordering::Equal => 1.0,
                    Ordering::Greater if !finite.is_integer() => 1.5,
                    Ordering::Greater => 2.0 + f64::from(u8::from(is_odd)),
                }
        }
        _ => number.stand_in(),
    };
    let (a, b) = (stand_in(first), second.map(stand_in));
    let result = match (name, b) {
        _ if rounding(name).is_some() => a,
        ("scale" | "min_scale", None) => return Ok(Value::Null),
        ("trim_scale", None) => a,
        ("sign", None) if a.is_nan() => a,
        ("sign" | "sqrt" | "exp" | "ln" | "log", None) => of_float(name, a)?,
        ("power", Some(b)) => float::power(a, b)?,
        ("log", Some(b)) if a.is_nan() || b.is_nan() => f64::NAN,
        ("log", Some(b)) if a < 0.0 || b < 0.0 => return Err(Fault::NegativeLogarithm),
        ("log", Some(b)) if a == 0.0 || b == 0.0 => return Err(Fault::LogarithmOfZero),
        ("log", Some(b)) => b / a,
        ("gcd" | "lcm", Some(_)) => f64::NAN,
        _ => return Err(Fault::Unknown),
    };
    Ok(if result.is_finite() { Numeric::from(result as i128) } else { Numeric::Special(result) }.into())
}

/// Which of `count` equal parts from `low` to `high` the operand is in; 0 or `count + 1` if it is outside.
fn bucket(context: &Context, values: [&Value; 3], count: i128) -> Computed {
    let exact = |value: &Value| match *value {
        Value::Float(number, _) if number.is_finite() => Some(Numeric::Finite(float::exact(number))),
        Value::Float(number, _) => Some(Numeric::Special(number)),
        _ => value.as_numeric(),
    };
    let [Some(operand), Some(low), Some(high)] = values.map(exact) else { return Err(Fault::Unknown) };
    let is_nan = |number: &Numeric| number.stand_in().is_nan();
    let (direction, release) = (high.compare(&low), context.catalog.builtins.release);
    let place = match (&operand, &low, &high) {
        _ if count <= 0 => return Err(Fault::BucketCount),
        _ if release < 19 && [&operand, &low, &high].into_iter().any(is_nan) => return Err(Fault::NanOperand),
        _ if is_nan(&low) || is_nan(&high) => return Err(Fault::NanBound),
        (_, Numeric::Special(_), _) | (_, _, Numeric::Special(_)) => return Err(Fault::InfiniteBound),
        _ if direction.is_eq() => return Err(Fault::EqualBounds),
        _ if low.compare(&operand) == direction => 0,
        _ if high.compare(&operand) != direction => count + 1,
        (Numeric::Finite(operand), Numeric::Finite(low), Numeric::Finite(high)) => {
            let share = operand.minus(low).times(&count.into()).divided(&high.minus(low), 12, Rounding::TowardZero);
            let share = share.ok_or(Fault::Unknown)?;
            let whole = share.to_integer(Rounding::TowardZero).ok_or(Fault::Unknown)?;
            let is_near_edge = share.round(4, Rounding::HalfAway).is_integer() && operand.compare(low).is_ne();
            match values {
                // On an edge the result is up to rounding, and the formula has changed between releases.
                _ if is_near_edge && release < 18 && !share.is_integer() => return Err(Fault::Unknown),
                [&Value::Float(x, _), &Value::Float(a, _), &Value::Float(b, _)] if release < 16 => {
                    let share = count as f64 * (x - a) / (b - a) + 1.0;
                    if share.is_finite() && (b - a).is_finite() { share as i128 } else { return Err(Fault::Unknown) }
                }
                [&Value::Float(x, _), &Value::Float(a, _), &Value::Float(b, _)] if (b - a).is_finite() => {
                    ((count as f64 * ((x - a) / (b - a))) as i128).min(count - 1) + 1
                }
                _ => whole + 1,
            }
        }
        _ => return Err(Fault::Unknown),
    };
    Bounds::signed(32).check(place).map(Value::Integer)
}

fn of_decimal(context: &Context, name: &str, number: &Decimal, rest: &[Value]) -> Computed {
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
        ("gcd" | "lcm", Some(other)) => {
            let (mut divisor, mut rest) = (number.abs(), other.abs());
            while let Some(next) = divisor.remainder(&rest) {
                context.spend((rest.size() * rest.size()) as u64 / 20)?;
                (divisor, rest) = (rest, next);
            }
            let scale = number.scale().max(other.scale());
            let multiple = number.times(other).abs().divided(&divisor, scale, Rounding::TowardZero);
            multiple.filter(|_| name == "lcm").unwrap_or(divisor).round(scale, Rounding::TowardZero)
        }
        ("power", Some(exponent)) => numeric::power(number, exponent)?,
        _ => return Err(Fault::Unknown),
    };
    Ok(result.into())
}
