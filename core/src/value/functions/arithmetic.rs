//! The operators on numbers, money and bits.

use super::{Call, Computed};
use crate::datum::number::decimal::Decimal;
use crate::datum::number::integer::Bounds;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::number::{Rounding, float};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Kind};

pub fn apply(context: &Context, call: &Call) -> Computed {
    let name = match call.name {
        "abs" => "@",
        "mod" => "%",
        name => name,
    };
    match (call.arguments, context.kind(call.result)) {
        ([operand], _) if name == "+" => Ok(operand.clone()),
        ([Value::Integer(operand)], Kind::Integer(bounds)) => integer(name, 0, *operand, bounds),
        ([Value::Integer(left), Value::Integer(right)], Kind::Integer(bounds)) => integer(name, *left, *right, bounds),
        ([Value::Float(operand, _)], Kind::Float(width)) => Ok(Value::Float(prefix(name, *operand)?, width)),
        ([Value::Float(left, _), Value::Float(right, _)], Kind::Float(width)) => {
            Ok(Value::Float(floating(name, *left, *right, width)?, width))
        }
        ([Value::Numeric(operand)], Kind::Numeric) => Ok(match (&**operand, name) {
            (Numeric::Special(special), _) => Numeric::Special(prefix(name, *special)?).into(),
            (Numeric::Finite(number), "-") => number.negated().into(),
            (Numeric::Finite(number), "@") => number.abs().into(),
            _ => return Err(Fault::Unknown),
        }),
        ([Value::Numeric(left), Value::Numeric(right)], Kind::Numeric) => match (&**left, &**right) {
            (Numeric::Finite(left), Numeric::Finite(right)) => Ok(decimal(name, left, right)?.into()),
            _ => special(name, left, right),
        },
        ([Value::Money(left), right], _) => money(name, *left, right),
        ([left, Value::Money(right)], _) if name == "*" => money(name, *right, left),
        ([Value::Bits(bits), rest @ ..], Kind::Bit) => Ok(Value::Bits(bitwise(name, bits, rest)?.as_str().into())),
        _ => Err(Fault::Unknown),
    }
}

/// A prefix operator is given 0 as its left operand.
pub fn integer(name: &str, left: i128, right: i128, bounds: Bounds) -> Computed {
    let result = match name {
        "/" | "%" if right == 0 => return Err(Fault::DivisionByZero),
        "+" => left + right,
        "-" => left - right,
        "*" => left.checked_mul(right).ok_or(Fault::Range)?,
        "/" => left / right,
        "%" => left % right,
        "@" => right.abs(),
        "&" => left & right,
        "|" => left | right,
        "#" => left ^ right,
        "~" => bounds.wrap(!right),
        // Any other distance is undefined in C.
        "<<" if (0..bounds.bits.max(32).into()).contains(&right) => bounds.wrap(left << right),
        ">>" if (0..bounds.bits.max(32).into()).contains(&right) => left >> right,
        "gcd" => greatest_common_divisor(left, right),
        "lcm" => (left * right).abs().checked_div(greatest_common_divisor(left, right)).unwrap_or(0),
        _ => return Err(Fault::Unknown),
    };
    bounds.check(result).map(Value::Integer)
}

fn greatest_common_divisor(left: i128, right: i128) -> i128 {
    if right == 0 { left.abs() } else { greatest_common_divisor(right, left % right) }
}

fn prefix(name: &str, operand: f64) -> Result<f64, Fault> {
    match name {
        "-" => Ok(-operand),
        "@" => Ok(operand.abs()),
        _ => Err(Fault::Unknown),
    }
}

/// Computing in double precision and rounding once gives the same result as computing in single precision.
pub fn floating(name: &str, left: f64, right: f64, width: float::Width) -> Result<f64, Fault> {
    let (result, may_be_zero) = match name {
        "/" if right == 0.0 && !left.is_nan() => return Err(Fault::DivisionByZero),
        "+" => (left + right, true),
        "-" => (left - right, true),
        "*" => (left * right, left == 0.0 || right == 0.0),
        "/" => (left / right, left == 0.0 || right.is_infinite()),
        _ => return Err(Fault::Unknown),
    };
    float::checked(width.narrow(result), left.is_infinite() || right.is_infinite(), may_be_zero)
}

pub fn decimal(name: &str, left: &Decimal, right: &Decimal) -> Result<Decimal, Fault> {
    match name {
        "+" => Ok(left.plus(right)),
        "-" => Ok(left.minus(right)),
        "*" => Ok(left.times(right)),
        "/" => numeric::divide(left, right),
        "%" => left.remainder(right).ok_or(Fault::DivisionByZero),
        "div" => left.divided(right, 0, Rounding::TowardZero).ok_or(Fault::DivisionByZero),
        _ => Err(Fault::Unknown),
    }
}

/// At least one operand is NaN or infinite.
fn special(name: &str, left: &Numeric, right: &Numeric) -> Computed {
    let (a, b) = (left.stand_in(), right.stand_in());
    let result = match name {
        "%" if b == 0.0 && !a.is_nan() => return Err(Fault::DivisionByZero),
        "%" if a.is_finite() && b.is_infinite() => return Ok(left.clone().into()),
        "%" => f64::NAN,
        _ => floating(if name == "div" { "/" } else { name }, a, b, float::DOUBLE)?,
    };
    Ok(if result == 0.0 { Numeric::from(0) } else { Numeric::Special(result) }.into())
}

fn money(name: &str, cents: i64, other: &Value) -> Computed {
    let bounds = Bounds::signed(64);
    let result = match (name, other) {
        ("/", Value::Money(divisor)) => {
            return Ok(Value::Float(floating(name, cents as f64, *divisor as f64, float::DOUBLE)?, float::DOUBLE));
        }
        ("+" | "-", Value::Money(other)) => integer(name, cents.into(), (*other).into(), bounds)?,
        ("*" | "/", Value::Integer(other)) => integer(name, cents.into(), *other, bounds)?,
        ("*" | "/", Value::Float(other, _)) => {
            let result = libm::rint(floating(name, cents as f64, *other, float::DOUBLE)?);
            Value::Integer(bounds.check(if result.is_nan() { i128::MAX } else { result as i128 })?)
        }
        _ => Value::Null,
    };
    if let Value::Integer(cents) = result { Ok(Value::Money(cents as i64)) } else { Err(Fault::Unknown) }
}

fn bitwise(name: &str, bits: &str, rest: &[Value]) -> Result<String, Fault> {
    let digit = |set: bool| if set { '1' } else { '0' };
    let is_set =
        |bits: &str, position: i128| usize::try_from(position).is_ok_and(|at| bits.as_bytes().get(at) == Some(&b'1'));
    let build = |bit: &dyn Fn(i128) -> bool| Ok((0..bits.len() as i128).map(|position| digit(bit(position))).collect());
    match (name, rest) {
        ("~", []) => build(&|at| !is_set(bits, at)),
        ("<<", [Value::Integer(distance)]) => build(&|at| is_set(bits, at + distance)),
        (">>", [Value::Integer(distance)]) => build(&|at| is_set(bits, at - distance)),
        ("&" | "|" | "#", [Value::Bits(other)]) if other.len() != bits.len() => Err(Fault::BitSizes),
        ("&", [Value::Bits(other)]) => build(&|at| is_set(bits, at) & is_set(other, at)),
        ("|", [Value::Bits(other)]) => build(&|at| is_set(bits, at) | is_set(other, at)),
        ("#", [Value::Bits(other)]) => build(&|at| is_set(bits, at) ^ is_set(other, at)),
        _ => Err(Fault::Unknown),
    }
}
