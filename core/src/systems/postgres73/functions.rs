//! 7.3's operators and functions. Today's are used only for those listed as unchanged.

use super::regex;
use super::to_number::to_number;
use super::values::failure;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::integer::Bounds;
use crate::datum::number::{Rounding, float};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::systems::postgres73::phrases as says;
use crate::tree::CallForm;
use crate::value::functions::comparison;
use crate::value::functions::temporal::common_field;
use crate::value::{Call, Context, Kind, Outcome, Semantics, Standard, Stop};

/// What gives today's result, once `apply` has taken the cases that differ.
const UNCHANGED: &str = "+ - * / % @ & | # ~ << >> || ~~ !~~ ~~* !~~* abs age array_dims ascii bit_length btrim ceil \
    char_length character_length chr decode encode floor get_bit get_byte initcap isfinite length like_escape lower lpad \
    ltrim mod octet_length overlaps overlay position repeat replace round rpad rtrim sign split_part strpos \
    substr substring timestamp timestamptz to_hex translate trunc upper";
/// Unchanged on floats, whereas on `numeric` the number of digits has changed.
const UNCHANGED_ON_FLOATS: &str = "^ |/ <-> degrees exp ln log pi pow radians sqrt";
/// The fields of `date_part` and `date_trunc` whose meaning has not changed.
const UNCHANGED_FIELDS: &str = "year quarter month day hour minute second milliseconds microseconds dow doy epoch";
/// The ends of the names of the functions behind operators, such as `int4pl`.
const BEHIND_OPERATORS: &[(&str, &str)] = &[
    ("fac", "!"),
    ("cat", "||"),
    ("pl", "+"),
    ("mi", "-"),
    ("mul", "*"),
    ("div", "/"),
    ("mod", "%"),
    ("eq", "="),
    ("ne", "<>"),
    ("lt", "<"),
    ("le", "<="),
    ("gt", ">"),
    ("ge", ">="),
];

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// The operator that a function implements; any other name as it is.
fn operator(name: &str) -> &str {
    let is_typed = |start: &str| lists("int float text bool bit", start.trim_end_matches(['2', '4', '8', '_']));
    let found = BEHIND_OPERATORS.iter().find(|(end, _)| name.strip_suffix(end).is_some_and(is_typed));
    found.map_or(name, |(_, operator)| operator)
}

pub fn apply(context: &Context, call: &Call) -> Outcome {
    use Value::{Float, Integer, Interval, Padded, Text, Time, TimeTz};
    let name = operator(call.name);
    let today = |name, arguments: &[Value]| Standard.call(context, &Call { name, arguments, ..*call });
    let kind = context.kind(call.result);
    let is_wide = |value: &Value| value.as_str().is_some_and(|text| !text.is_ascii());
    match (name, call.arguments, kind) {
        (_, [_, _], _) if call.form == CallForm::Infix && call.arguments.iter().any(may_be_quotient) => {
            Err(Stop::NotEvaluated)
        }
        ("!" | "!!" | "factorial", &[Integer(count)], Kind::Integer(bounds)) => Ok(factorial(count, bounds)),
        ("/" | "%" | "mod", [_, Integer(0)], Kind::Integer(_)) => Err(failure(&says::INTEGER_DIVISION, Vec::new())),
        ("+" | "-" | "*" | "@" | "abs", [.., Integer(right)], Kind::Integer(bounds)) => {
            let left = if let [Integer(left), _] = call.arguments { *left } else { 0 };
            // Overflow is not checked, so the result wraps round.
            Ok(Integer(bounds.wrap(match name {
                "+" => left + right,
                "-" => left - right,
                "*" => left * right,
                _ => right.abs(),
            })))
        }
        ("/", [_, Float(0.0, _)], Kind::Float(_)) => {
            Err(failure(&says::FLOAT_DIVISION, facts![context.builtin_name(call.result)]))
        }
        ("/" | "%" | "mod", [_, divisor], Kind::Numeric)
            if divisor.as_decimal().is_some_and(|number| number.is_zero()) =>
        {
            Err(failure(&says::NUMERIC_DIVISION, Vec::new()))
        }
        ("/", [left, right], Kind::Numeric) => {
            let quotient = left.as_decimal().zip(right.as_decimal()).and_then(|(left, right)| divide(&left, &right));
            quotient.map(Value::from).ok_or(Stop::NotEvaluated)
        }
        ("+", [Text(left), Text(right)], Kind::Byte) => {
            let sum = left.bytes().chain(right.bytes()).fold(0, u8::saturating_add);
            if sum.is_ascii_graphic() { Ok(String::from(char::from(sum)).into()) } else { Err(Stop::NotEvaluated) }
        }
        ("%", [Float(..)], _) => today(if call.form == CallForm::Prefix { "trunc" } else { "round" }, call.arguments),
        ("||/" | "cbrt", &[Float(number, _)], _) => Ok(Float(libm::cbrt(number), float::DOUBLE)),
        // `interval - time` is declared as the commutator of `time - interval`, so it subtracts the other way round.
        ("-", [interval @ Interval(_), time @ (Time(_) | TimeTz(..))], _) => {
            today(name, &[time.clone(), interval.clone()])
        }
        ("||", [Text(left) | Padded(left), Text(right) | Padded(right)], _) => {
            context.input(&format!("{left}{right}"), call.result)
        }
        (_, [_, _], _) if comparison(name).is_some() => today(name, call.arguments),
        (_, [_], _) if name == context.builtin_name(call.result) => today(name, call.arguments),
        // The server's encoding and locale are not known.
        _ if call.arguments.iter().any(is_wide) => Err(Stop::NotEvaluated),
        ("chr", [Integer(128..)], _) => Err(Stop::NotEvaluated),
        ("length" | "char_length" | "character_length", [Padded(text)], _) => Ok(Value::count(text.len())),
        ("split_part", [_, _, Integer(..=0)], _) => Err(failure(&says::FIELD_POSITION, Vec::new())),
        ("to_number", [Text(text), Text(format)], _) => {
            context.input(&to_number(text, format).ok_or(Stop::NotEvaluated)?, call.result)
        }
        ("~" | "!~" | "~*" | "!~*", [Text(text) | Padded(text), Text(pattern)], _) => {
            let fold = |text: &str| if name.ends_with('*') { text.to_ascii_lowercase() } else { text.into() };
            Ok(Value::Bool(regex::find(context, &fold(text), &fold(pattern))?.is_null() == name.starts_with('!')))
        }
        ("similar_escape", [Value::Null, _], _) => Ok(Value::Null),
        ("similar_escape", [Text(pattern), escape], _) if escape.as_str().is_none_or(|escape| escape.len() < 2) => {
            Ok(regex::from_similar(pattern, escape.as_str().unwrap_or("\\").chars().next()).into())
        }
        ("substring", [Text(text), Text(pattern)], _) => regex::find(context, text, pattern),
        ("substring", [Text(text), Text(pattern), Text(escape)], _) if escape.len() < 2 => {
            regex::find(context, text, &regex::from_similar(pattern, escape.chars().next()))
        }
        ("quote_literal", [Text(text)], _) => {
            Ok(format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''")).into())
        }
        // Only the letters of a name decide, not whether it is a keyword.
        ("quote_ident", [Text(text)], _) => Ok(quote_ident(text).into()),
        ("date_part", [Text(field), value], _) => {
            date_part(&field.to_ascii_lowercase(), value).ok_or(Stop::NotEvaluated)
        }
        ("set_byte" | "set_bit", [Value::Bytes(bytes), Integer(at), Integer(new)], _) => {
            set_bits(bytes, if name == "set_bit" { 1 } else { 8 }, *at, *new).ok_or(Stop::NotEvaluated)
        }
        ("date_trunc", [Text(field), _], _) if lists(UNCHANGED_FIELDS, &field.to_ascii_lowercase()) => {
            today(name, call.arguments)
        }
        _ if lists(UNCHANGED, name) || (lists(UNCHANGED_ON_FLOATS, name) && kind != Kind::Numeric) => {
            today(name, call.arguments).map_err(|stop| match &stop {
                Stop::Failed(problem) if is_later_check(problem) => Stop::NotEvaluated,
                _ => stop,
            })
        }
        _ => Err(Stop::NotEvaluated),
    }
}

/// Whether today's PostgreSQL fails on a check that 7.3 did not make.
fn is_later_check(problem: &crate::problem::Problem) -> bool {
    use Fault::*;
    [Range, LikeEscape, DateRange, TimestampRange, IntervalRange, FloatUnderflow]
        .iter()
        .any(|fault| problem.is(fault.message()))
}

/// Decades, centuries and millennia are the year divided, so 2001 is in century 20.
fn date_part(field: &str, value: &Value) -> Option<Value> {
    let part = match ["decade", "century", "millennium"].iter().position(|&span| span == field) {
        Some(zeros) => common_field("year", value)?.divided(
            &Decimal::from(10i128.pow(zeros as u32 + 1)),
            0,
            Rounding::TowardZero,
        )?,
        None => common_field(field, value).filter(|_| lists(UNCHANGED_FIELDS, field))?,
    };
    Some(Value::Float(float::nearest(&part, float::DOUBLE), float::DOUBLE))
}

/// Replaces the `at`th run of `width` bits.
fn set_bits(bytes: &[u8], width: i128, at: i128, new: i128) -> Option<Value> {
    let (mut bytes, start, mask) = (bytes.to_vec(), usize::try_from(at * width).ok()?, (1 << width) - 1);
    let byte = bytes.get_mut(start / 8).filter(|_| new & mask == new)?;
    *byte = (i128::from(*byte) & !(mask << (start % 8)) | new << (start % 8)) as u8;
    Some(Value::bytes(&bytes))
}

fn quote_ident(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
    if is_plain { name.into() } else { format!("\"{}\"", name.replace('"', "\"\"")) }
}

/// It wraps like any product, so from 66 on it is 0, as it is for a negative number.
fn factorial(count: i128, bounds: Bounds) -> Value {
    Value::Integer(if count < 0 {
        0
    } else {
        (1..=count.min(66)).fold(1, |product, factor| bounds.wrap(product * factor))
    })
}

/// An inexact quotient holds more digits than it prints, and they would show in what is computed from it.
fn may_be_quotient(value: &Value) -> bool {
    value.as_decimal().is_some_and(|number| !number.is_integer() && number.trimmed().digits().len() >= 14)
}

/// Aims at 16 significant digits, judging by the leading digits alone.
fn divide(dividend: &Decimal, divisor: &Decimal) -> Option<Decimal> {
    let leading = |number: &Decimal| {
        if number.is_zero() { (0, None) } else { (number.magnitude(), number.digits().chars().next()) }
    };
    let ((weight, digit), (divisor_weight, divisor_digit)) = (leading(dividend), leading(divisor));
    let weight = weight - divisor_weight - i32::from(digit <= divisor_digit);
    let scale = (16 - weight).max(dividend.scale()).max(divisor.scale()).clamp(0, 1000);
    dividend.divided(divisor, scale, Rounding::HalfAway)
}
