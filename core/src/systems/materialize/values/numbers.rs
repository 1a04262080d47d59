//! Integers, floats, and `numeric` with its 39 digits.

use super::super::type_names::NUMERIC_DIGITS;
use super::{bad_text, failure};
use crate::catalog::{Type, TypeId};
use crate::datum::number::Rounding;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::float::{self, Width};
use crate::datum::number::integer::Bounds;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::systems::materialize::phrases as words;
use crate::value::{Call, Context, Kind, Outcome, Stop, functions};

/// An inexact result has at least its operand's scale, so widening that gives digits to spare before rounding to 39.
const WORKING_SCALE: i32 = 3 * NUMERIC_DIGITS;

pub fn read_integer(text: &str, ty: Type, bounds: Bounds) -> Outcome {
    let trimmed = text.trim();
    let negative = bounds.signed && trimmed.starts_with('-');
    let digits = trimmed.strip_prefix(if negative { '-' } else { '+' }).unwrap_or(trimmed);
    let size = digits.bytes().try_fold(0_i128, |size, byte| {
        byte.is_ascii_digit().then(|| (size * 10 + i128::from(byte - b'0')).min(1 << 65))
    });
    let detail = match size.filter(|_| !digits.is_empty()).map(|size| bounds.check(if negative { -size } else { size }))
    {
        Some(Ok(number)) => return Ok(Value::Integer(number)),
        Some(Err(_)) if negative => "number too small to fit in target type",
        Some(Err(_)) => "number too large to fit in target type",
        None if trimmed.is_empty() => "cannot parse integer from empty string",
        None => "invalid digit found in string",
    };
    Err(bad_text(ty, detail, text))
}

pub fn read_numeric(context: &Context, text: &str, ty: Type) -> Outcome {
    let out_of_range = || failure(&words::NUMERIC_INPUT_RANGE, facts![text]);
    match numeric::parse(text) {
        Ok(Some(Numeric::Finite(number))) => within_precision(&number).map_err(|_| out_of_range()),
        Ok(Some(Numeric::Special(special))) if special.is_nan() => Ok(Numeric::Special(special).into()),
        Ok(None) => Err(Stop::NotEvaluated),
        Err(Fault::NumericFormat) => Err(out_of_range()),
        _ => Err(context.fail(Fault::Syntax, ty, text)),
    }
}

/// At most 39 digits in all, and at most 39 after the point.
fn within_precision(number: &Decimal) -> Result<Value, Fault> {
    let rounded = number.significant(NUMERIC_DIGITS, Rounding::HalfAway);
    match rounded.magnitude() {
        NUMERIC_DIGITS.. => Err(Fault::FloatOverflow),
        magnitude if magnitude < -NUMERIC_DIGITS => Err(Fault::FloatUnderflow),
        _ => Ok(rounded.round(NUMERIC_DIGITS, Rounding::HalfAway).trimmed().into()),
    }
}

pub fn from_float(context: &Context, number: f64, width: Width, from: Type) -> Outcome {
    if number.is_nan() {
        Ok(Numeric::Special(number).into())
    } else if number.is_infinite() {
        Err(failure(&words::INFINITE_NUMERIC, facts![from]))
    } else {
        within_precision(&float::shortest(number, width)).map_err(|fault| match fault {
            Fault::FloatOverflow => context.fail(Fault::NumericField, from, ""),
            _ => Stop::NotEvaluated,
        })
    }
}

/// The shortest digits, in plain notation over a wider range than PostgreSQL's, and with no padding of the exponent.
pub fn float_text(number: f64, width: Width) -> String {
    let digits = number.is_finite().then(|| float::shortest(number, width)).filter(|digits| !digits.is_zero());
    let Some(digits) = digits else { return float::text(number, width) };
    let (magnitude, plain) = (digits.magnitude(), if width == float::SINGLE { -6..13 } else { -5..16 });
    if plain.contains(&magnitude) {
        return digits.trimmed().text();
    }
    format!("{}e{magnitude:+}", digits.times(&Decimal::scaled(1, magnitude)).trimmed().text())
}

/// An operator or function whose arguments and result are all numbers.
pub fn apply(context: &Context, call: &Call) -> Outcome {
    let mut arguments = call.arguments.to_vec();
    let is_power = matches!(call.name, "exp" | "pow" | "power");
    let is_inexact = is_power || matches!(call.name, "/" | "sqrt" | "ln" | "log" | "log10");
    match (&mut arguments[..], call.name) {
        ([Value::Float(_, _), Value::Float(divisor, _)], "%" | "mod") if *divisor == 0.0 => {
            return Err(context.fail(Fault::DivisionByZero, call.result, ""));
        }
        ([Value::Float(dividend, width), Value::Float(divisor, _)], "%" | "mod") => {
            return Ok(Value::Float(libm::fmod(*dividend, *divisor), *width));
        }
        ([Value::Numeric(_), Value::Integer(scale)], "round") => {
            *scale = (*scale).min(NUMERIC_DIGITS.into()).max((-WORKING_SCALE).into())
        }
        (all @ [Value::Numeric(_), ..], _)
            if is_inexact && call.name != "/" && all.iter().any(|number| number.as_decimal().is_none()) =>
        {
            return Ok(Numeric::Special(f64::NAN).into());
        }
        ([first @ Value::Numeric(_), ..], _) if is_inexact => {
            *first = first
                .as_decimal()
                .map_or(first.clone(), |number| number.round(WORKING_SCALE, Rounding::HalfAway).into());
        }
        _ => {}
    }
    let result = functions::apply(context, &Call { arguments: &arguments, ..*call });
    match (result, context.kind(call.result)) {
        (Ok(Value::Float(number, _)), Kind::Float(width)) => Ok(Value::Float(width.narrow(number), width)),
        (Ok(value), Kind::Numeric) => match value.as_decimal() {
            Some(number)
                if number.is_zero() && is_power && arguments[0].as_decimal().is_some_and(|first| !first.is_zero()) =>
            {
                Err(context.fail(Fault::FloatUnderflow, call.result, ""))
            }
            Some(number) => within_precision(&number).map_err(|fault| context.fail(fault, call.result, "")),
            None => Ok(value),
        },
        (Err(Stop::Failed(problem)), Kind::Integer(bounds)) if problem.is(Fault::Range.message()) => {
            Err(overflow(context, call, bounds).by_overflow())
        }
        (Err(Stop::Failed(problem)), _) if problem.is(Fault::LogarithmOfZero.message()) => {
            Err(outside_domain(call, "zero"))
        }
        (Err(Stop::Failed(problem)), _) if problem.is(Fault::NegativeLogarithm.message()) => {
            Err(outside_domain(call, "negative numbers"))
        }
        (result, _) => result,
    }
}

fn outside_domain(call: &Call, operands: &str) -> Stop {
    let name = if call.name == "log" && call.arguments.len() == 1 { "log10" } else { call.name };
    failure(&words::OUTSIDE_DOMAIN, facts![name, operands])
}

fn overflow(context: &Context, call: &Call, bounds: Bounds) -> Stop {
    let operands: Vec<String> = call.arguments.iter().filter_map(|operand| context.output(operand)).collect();
    if bounds.signed && operands.len() == 2 && call.name != "/" {
        return context.fail(Fault::NumericField, Type::of(TypeId::NUMERIC), "");
    }
    failure(&words::OUT_OF_RANGE, facts![call.result, operands.join(&format!(" {} ", call.name))])
}
