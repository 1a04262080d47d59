//! 7.3's operators and functions. Today's are used only for those listed as unchanged.

use crate::datum::cursor::Cursor;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::integer::Bounds;
use crate::datum::number::{Rounding, float};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::systems::postgres73::phrases as says;
use crate::tree::CallForm;
use crate::value::functions::temporal::common_field;
use crate::value::functions::{comparison, operator_behind, regexp};
use crate::value::regex::Search;
use crate::value::{Call, Context, Kind, Outcome, Semantics, Standard, Stop, failure};

/// What gives today's result, once `apply` has taken the cases that differ.
const UNCHANGED: &str = "+ - * / % @ & | # ~ << >> || ~~ !~~ ~~* !~~* abs age array_dims ascii bit_length btrim ceil \
    char_length character_length chr decode encode floor get_bit get_byte initcap isfinite length like_escape lower lpad \
    ltrim mod octet_length overlaps overlay position repeat replace round rpad rtrim set_bit set_byte sign split_part strpos \
    substr substring timestamp timestamptz to_hex translate trunc upper";
/// Unchanged on floats, whereas on `numeric` the number of digits has changed.
const UNCHANGED_ON_FLOATS: &str = "^ |/ <-> degrees exp ln log pi pow radians sqrt";
/// The fields of `date_part` and `date_trunc` whose meaning has not changed.
const UNCHANGED_FIELDS: &str = "year quarter month day hour minute second milliseconds microseconds dow doy epoch";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

pub fn apply(context: &Context, call: &Call) -> Outcome {
    use Value::{Float, Integer, Interval, Padded, Text, Time, TimeTz};
    let name = operator_behind(call.name);
    let today = |name, arguments: &[Value]| Standard.call(context, &Call { name, arguments, ..*call });
    let kind = context.kind(call.result);
    let is_wide = |value: &Value| value.as_str().is_some_and(|text| !text.is_ascii());
    match (name, call.arguments, kind) {
        (_, [_, _], _) if call.form == CallForm::Infix && call.arguments.iter().any(may_be_quotient) => {
            Err(Stop::NotEvaluated)
        }
        ("!" | "!!" | "factorial" | "int2fac" | "int4fac" | "int8fac", &[Integer(count)], Kind::Integer(bounds)) => {
            Ok(factorial(count, bounds))
        }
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
        ("to_number", [Text(text), Text(template)], _) if is_read_as_today(text, template) => {
            // It takes a sign in the place of any digit, which today's does only under MI.
            let under_mi = [Text(text.clone()), (template.to_ascii_uppercase().replace('S', "") + "MI").into()];
            let has_sign = |value: &Value| value.as_decimal().is_some_and(|number| number.is_negative());
            let mut readings =
                [call.arguments, &under_mi].into_iter().filter_map(|arguments| today(name, arguments).ok());
            readings.find(|value| has_sign(value) || !text.contains('-')).ok_or(Stop::NotEvaluated)
        }
        ("~" | "!~" | "~*" | "!~*", [Text(text) | Padded(text), Text(pattern)], _) => {
            let search = Search::portable(context, text, pattern, name.ends_with('*'), "");
            let found = search.and_then(|search| search.find(0).ok()).ok_or(Stop::NotEvaluated)?;
            Ok(Value::Bool(found.is_none() == name.starts_with('!')))
        }
        ("similar_escape", [Value::Null, _], _) => Ok(Value::Null),
        ("similar_escape", [Text(pattern), escape], _) if escape.as_str().is_none_or(|escape| escape.len() < 2) => {
            Ok(from_similar(pattern, escape.as_str().unwrap_or("\\").chars().next()).into())
        }
        ("substring", [Text(text), Text(pattern)], _) => substring(context, text, pattern),
        ("substring", [Text(text), Text(pattern), Text(escape)], _) if escape.len() < 2 => {
            substring(context, text, &from_similar(pattern, escape.chars().next()))
        }
        ("quote_literal", [Text(text)], _) => {
            Ok(format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''")).into())
        }
        // Only the letters of a name decide, not whether it is a keyword.
        ("quote_ident", [Text(text)], _) => Ok(quote_ident(text).into()),
        ("date_part", [Text(field), value], _) => {
            date_part(&field.to_ascii_lowercase(), value).ok_or(Stop::NotEvaluated)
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
    [
        Range,
        LikeEscape,
        DateRange,
        TimestampRange,
        IntervalRange,
        FloatUnderflow,
        NulCharacter,
        ByteIndex,
        NewBit,
        HexDigit,
        OddHexDigits,
    ]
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

/// A separator takes up a character whatever that is, and a sign past the last digit is not seen.
fn is_read_as_today(text: &str, template: &str) -> bool {
    let template = template.to_ascii_uppercase();
    let places = template.replace("FM", "").replace("PR", "").replace('S', "").replace("MI", "-").replace('G', ",");
    let digits = text.trim_start_matches(['-', '+', '<']);
    let is_in_step = places.match_indices(',').all(|(at, _)| digits.get(at..=at).is_none_or(|met| met == ","));
    let has_late_sign = digits.rfind('-').is_some_and(|at| at >= places.len() && !places.contains('-'));
    let skips_commas = template.contains("FM") && places.contains(',');
    is_in_step && !has_late_sign && !skips_commas && places.chars().all(|place| "90.D,- ".contains(place))
}

/// Where a match can be divided in several ways, it is not known which the server reports.
fn substring(context: &Context, text: &str, pattern: &str) -> Outcome {
    let search = Search::portable(context, text, pattern, false, "");
    let search = search.filter(|search| search.groups == 0 || !search.has_choices);
    search.and_then(|search| regexp::substring(&search).ok()).ok_or(Stop::NotEvaluated)
}

/// The regular expression for a SIMILAR TO pattern. Unlike today's, it has no parentheses of its own.
fn from_similar(pattern: &str, escape: Option<char>) -> String {
    let (mut regex, mut rest, mut brackets) = (String::from("^"), Cursor(pattern), ['(', ')'].into_iter().cycle());
    while let Some(c) = rest.bump() {
        match c {
            _ if Some(c) == escape && rest.eat('"') => regex.extend(brackets.next()),
            _ if Some(c) == escape => regex.extend(rest.bump().into_iter().flat_map(|c| ['\\', c])),
            '%' => regex.push_str(".*"),
            '_' => regex.push('.'),
            '\\' | '.' | '?' | '{' => regex.extend(['\\', c]),
            _ => regex.push(c),
        }
    }
    regex + "$"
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
