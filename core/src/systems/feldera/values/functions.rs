//! The values of operators and functions.

use core::cmp::Ordering;

use super::casts::{as_exact, fit};
use super::{cast, failure, known, or_null, temporal, variant};
use crate::catalog::{Type, TypeId};
use crate::datum::literal::array::Array;
use crate::datum::literal::{binary, json};
use crate::datum::number::Rounding;
use crate::datum::number::decimal::Decimal;
use crate::datum::temporal::calendar::Civil;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::systems::feldera::casts::{DIFFERENCE, SAFE_CAST};
use crate::systems::feldera::expressions::SAFE_OFFSET;
use crate::systems::feldera::phrases::messages;
use crate::systems::feldera::types::*;
use crate::systems::feldera::units;
use crate::value::functions::{arithmetic, arrays, comparison, math, pattern, text};
use crate::value::regex::Search;
use crate::value::{Call, Context, Kind, Outcome, Stop};

/// The functions that give what PostgreSQL's of this name does, if no count or position is below 1.
const AS_IN_POSTGRES: [(&str, &str); 22] = [
    ("UPPER", "upper"),
    ("LOWER", "lower"),
    ("REVERSE", "reverse"),
    ("ASCII", "ascii"),
    ("CHR", "chr"),
    ("CHAR_LENGTH", "length"),
    ("CHARACTER_LENGTH", "length"),
    ("LENGTH", "length"),
    ("LEN", "length"),
    ("SUBSTRING", "substr"),
    ("SUBSTR", "substr"),
    ("LEFT", "left"),
    ("RIGHT", "right"),
    ("OVERLAY", "overlay"),
    ("TRIM", "btrim"),
    ("TRIM LEADING", "ltrim"),
    ("TRIM TRAILING", "rtrim"),
    ("REPEAT", "repeat"),
    ("REPLACE", "replace"),
    ("SPLIT_PART", "split_part"),
    ("CONCAT", "concat"),
    ("CONCAT_WS", "concat_ws"),
];

pub fn apply(context: &Context, call: &Call) -> Outcome {
    // Padding counts as any other character does.
    let unpadded = |value: &Value| value.as_str().map_or_else(|| value.clone(), Value::text);
    let arguments: Vec<Value> = call.arguments.iter().map(unpadded).collect();
    let call = &Call { arguments: &arguments, ..*call };
    let families: [fn(&Context, &Call) -> Outcome; 6] = [choices, numbers, strings, datetimes, collections, variants];
    let mut answers = families.iter().map(|family| family(context, call));
    answers.find(|answer| !matches!(answer, Err(Stop::NotEvaluated))).unwrap_or(Err(Stop::NotEvaluated))
}

/// Whether the comparison holds, or `None` if either side is NULL.
fn holds(context: &Context, operator: &str, left: &Value, right: &Value) -> Result<Option<bool>, Stop> {
    let test = known(comparison(operator))?;
    // Only equality is defined between VARIANTs of different types.
    if matches!(left, Value::Variant(_)) && test(Ordering::Less) != test(Ordering::Greater) {
        return Err(Stop::NotEvaluated);
    }
    if left.is_null() || right.is_null() { Ok(None) } else { Ok(Some(test(context.compare(left, right)?))) }
}

fn extreme(context: &Context, values: &[Value], wanted: Ordering) -> Outcome {
    let mut best = &Value::Null;
    for value in values.iter().filter(|value| !value.is_null()) {
        if best.is_null() || context.compare(value, best)? == wanted {
            best = value;
        }
    }
    Ok(best.clone())
}

fn choices(context: &Context, call: &Call) -> Outcome {
    let pick = |condition: bool, first: &Value, second: &Value| Ok(if condition { first } else { second }.clone());
    match (call.name, call.arguments) {
        ("IF", [condition, then, otherwise]) => pick(condition.truth() == Some(true), then, otherwise),
        ("IFNULL", [first, second]) => pick(first.is_null(), second, first),
        ("NULLIF", [first, second]) => pick(holds(context, "=", first, second)? == Some(true), &Value::Null, first),
        ("GREATEST_IGNORE_NULLS", values) => extreme(context, values, Ordering::Greater),
        ("LEAST_IGNORE_NULLS", values) => extreme(context, values, Ordering::Less),
        ("<=>", [left, right]) => Ok(Value::Bool(context.compare(left, right)?.is_eq())),
        (operator, [left, right]) => holds(context, operator, left, right).map(Value::from),
        _ => Err(Stop::NotEvaluated),
    }
}

fn numbers(context: &Context, call: &Call) -> Outcome {
    let (ty, zero) = (call.result, Value::Integer(0));
    let is_zero = |value| as_exact(value).is_some_and(|number| number.is_zero());
    let rounding = match (call.name, call.arguments) {
        ("DIV_NULL", [_, divisor]) if is_zero(divisor) => return Ok(Value::Null),
        ("DIV_NULL", [left, right]) => return operate(context, "/", left, right, ty),
        ("MOD", [left, right]) => return operate(context, "%", left, right, ty),
        ("+" | "-" | "*" | "/" | "%", [left, right]) => return operate(context, call.name, left, right, ty),
        ("+", [operand]) => return Ok(operand.clone()),
        ("-", [Value::Float(number, width)]) => return Ok(Value::Float(-number, *width)),
        ("-", [operand]) => return operate(context, "-", &zero, operand, ty),
        ("ABS", [Value::Float(number, width)]) => return Ok(Value::Float(number.abs(), *width)),
        ("ABS", [operand]) => {
            return operate(
                context,
                if known(operand.as_decimal())?.is_negative() { "-" } else { "+" },
                &zero,
                operand,
                ty,
            );
        }
        ("SIGN", [operand]) => {
            let sign = known(as_exact(operand))?.compare(&0.into()) as i128;
            return cast(context, &Value::Integer(sign), Type::of(TypeId::INT4), ty);
        }
        ("IS_NAN", [Value::Float(number, _)]) => return Ok(Value::Bool(number.is_nan())),
        ("IS_INF", [Value::Float(number, _)]) => return Ok(Value::Bool(number.is_infinite())),
        ("FINITE_OR_NULL", [operand]) => return Ok(as_exact(operand).map_or(Value::Null, |_| operand.clone())),
        ("SQRT" | "POWER" | "PI", operands) => {
            let doubles =
                crate::value::cast::map_parts(operands, &|at, operand| cast(context, operand, call.types[at], DOUBLE))?;
            let name = &call.name.to_ascii_lowercase();
            return known(math::apply(context, &Call { name, arguments: &doubles, ..*call }).ok());
        }
        ("ROUND", _) => Rounding::HalfAway,
        ("BROUND", _) => Rounding::HalfEven,
        ("TRUNC" | "TRUNCATE", _) => Rounding::TowardZero,
        ("FLOOR", [_]) => Rounding::Floor,
        ("CEIL", [_]) => Rounding::Ceiling,
        _ => return Err(Stop::NotEvaluated),
    };
    let scale = match call.arguments {
        [_] => 0,
        [Value::Integer(_) | Value::Numeric(_), Value::Integer(scale @ -99..=99)] => *scale as i32,
        _ => return Err(Stop::NotEvaluated),
    };
    let rounded = known(as_exact(&call.arguments[0]))?.round(scale, rounding);
    cast(context, &rounded.into(), Type::of(TypeId::NUMERIC), ty)
}

/// Integers and decimals are checked, and floats are not.
fn operate(context: &Context, operator: &str, left: &Value, right: &Value, ty: Type) -> Outcome {
    match (left, right, context.kind(ty)) {
        (&Value::Float(a, _), &Value::Float(b, _), Kind::Float(width)) => {
            let result = match operator {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                _ => a / b,
            };
            Ok(Value::Float(width.narrow(result), width))
        }
        (&Value::Integer(a), &Value::Integer(b), Kind::Integer(bounds)) => {
            let operation = || format!("{} {operator} {}", Decimal::from(a).text(), Decimal::from(b).text());
            arithmetic::integer(operator, a, b, bounds).map_err(|fault| {
                // Feldera calls a division by zero an overflow too.
                let stop = failure(&messages::OVERFLOW, facts![operation(), Fact::FullType(ty)]);
                if fault == Fault::Range { stop.by_overflow() } else { stop }
            })
        }
        (_, _, Kind::Numeric) => {
            let (a, b) = (known(left.as_decimal())?, known(right.as_decimal())?);
            let result = match operator {
                "/" => a.divided(&b, digits(ty).1, Rounding::TowardZero),
                _ => arithmetic::decimal(operator, &a, &b).ok(),
            };
            fit(context, result.ok_or_else(|| failure(&messages::DIVISION_BY_ZERO, Vec::new()))?.into(), ty)
        }
        _ => Err(Stop::NotEvaluated),
    }
}

fn strings(context: &Context, call: &Call) -> Outcome {
    let shared = |apply: fn(&Context, &Call) -> Result<Value, Fault>, name, arguments| {
        known(apply(context, &Call { name, arguments, ..*call }).ok())
    };
    let postgres = AS_IN_POSTGRES.iter().find(|function| function.0 == call.name).map(|function| function.1);
    match (call.name, call.arguments) {
        ("||", [Value::Text(left), Value::Text(right)]) => Ok([&**left, &**right].concat().into()),
        ("||", [Value::Bytes(left), Value::Bytes(right)]) => Ok(Value::bytes(&[&**left, &**right].concat())),
        ("OCTET_LENGTH", [Value::Bytes(bytes)]) => Ok(Value::count(bytes.len())),
        ("TO_HEX", [Value::Bytes(bytes)]) => Ok(binary::hex(bytes).into()),
        ("LIKE", arguments) => shared(pattern::apply, "~~", arguments),
        ("NOT LIKE", arguments) => shared(pattern::apply, "!~~", arguments),
        ("ILIKE", arguments) => shared(pattern::apply, "~~*", arguments),
        ("NOT ILIKE", arguments) => shared(pattern::apply, "!~~*", arguments),
        ("ESCAPE", arguments) => shared(pattern::apply, "like_escape", arguments),
        ("POSITION", [needle, haystack]) => shared(text::apply, "strpos", &[haystack.clone(), needle.clone()]),
        ("REPLACE", [_, Value::Text(needle), _]) if needle.is_empty() => Err(Stop::NotEvaluated),
        ("SPLIT", arguments @ [Value::Text(_), Value::Text(_)]) => {
            arrays::apply(context, &Call { name: "string_to_array", arguments, ..*call })
        }
        ("RLIKE" | "NOT RLIKE", [Value::Text(text), Value::Text(pattern)]) => {
            let found = known(known(Search::portable(context, text, pattern, false, "dDsSwW"))?.find(0).ok())?;
            Ok(Value::Bool(found.is_some() == (call.name == "RLIKE")))
        }
        (_, arguments) if arguments.iter().any(|argument| matches!(argument, Value::Integer(..1))) => {
            Err(Stop::NotEvaluated)
        }
        (_, arguments) => shared(text::apply, known(postgres)?, arguments),
    }
}

fn datetimes(context: &Context, call: &Call) -> Outcome {
    let (ty, is_long) = (call.result, context.catalog.is(call.result, LONG_INTERVAL));
    let sign = if matches!(call.name, "-" | "DATE_SUB") { -1 } else { 1 };
    let unit = |word: &str| known(units::named(word));
    match (call.name, call.arguments) {
        ("-", [Value::Interval(operand)]) => temporal::of_amount(-temporal::amount(*operand), is_long),
        ("ABS", [Value::Interval(operand)]) => temporal::of_amount(temporal::amount(*operand).abs(), is_long),
        ("+" | "-", [Value::Interval(a), Value::Interval(b)]) => {
            temporal::of_amount(temporal::amount(*a) + i128::from(sign) * temporal::amount(*b), is_long)
        }
        ("+" | "-" | "DATE_ADD" | "DATE_SUB", [start, Value::Interval(by)] | [Value::Interval(by), start]) => {
            temporal::shift(start, *by, sign, ty)
        }
        ("*" | "/", [Value::Interval(interval), factor] | [factor, Value::Interval(interval)]) => {
            let (amount, factor) = (Decimal::from(temporal::amount(*interval)), known(as_exact(factor))?);
            let scaled = if call.name == "*" {
                Some(amount.times(&factor))
            } else {
                amount.divided(&factor, 20, Rounding::TowardZero)
            };
            let whole = scaled.filter(Decimal::is_integer).and_then(|scaled| scaled.to_integer(Rounding::TowardZero));
            temporal::of_amount(known(whole)?, is_long)
        }
        ("EXTRACT" | "DATE_PART", [Value::Text(word), source]) => temporal::extract(unit(word)?, source),
        ("FLOOR" | "DATE_TRUNC" | "TIME_TRUNC" | "TIMESTAMP_TRUNC", [source, Value::Text(word)]) => {
            temporal::truncate(unit(word)?, source, ty)
        }
        ("TIMESTAMPADD", [Value::Text(word), Value::Integer(count), start]) => {
            let (field, multiple) = known(temporal::span_of(unit(word)?))?;
            let Value::Interval(by) = temporal::interval_of(count * multiple, field)? else {
                return Err(Stop::NotEvaluated);
            };
            temporal::shift(start, by, 1, ty)
        }
        (
            "MAKE_DATE",
            &[Value::Integer(year @ 1..10_000), Value::Integer(month @ -99..99), Value::Integer(day @ -99..99)],
        ) => {
            let civil = Civil { year: year as i64, month: month as i64, day: day as i64 };
            Ok(if civil.is_valid() { Value::Date(civil.date()) } else { Value::Null })
        }
        (name, [source]) => temporal::extract(unit(name)?, source),
        _ => Err(Stop::NotEvaluated),
    }
}

fn collections(context: &Context, call: &Call) -> Outcome {
    let [collection, rest @ ..] = call.arguments else { return Err(Stop::NotEvaluated) };
    let parts = collection.parts();
    let position = |wanted: &Value| {
        for (position, part) in parts.iter().enumerate() {
            if context.compare(part, wanted)?.is_eq() {
                return Ok(position + 1);
            }
        }
        Ok::<_, Stop>(0)
    };
    let elements: Vec<Value> = match (call.name, collection, rest) {
        ("ARRAY_APPEND" | "ARRAY_PREPEND", Value::Null, _) => return Ok(Value::Null),
        ("CARDINALITY", Value::Map(_), _) => return Ok(Value::count(parts.len() / 2)),
        ("CARDINALITY" | "ARRAY_LENGTH" | "ARRAY_SIZE", ..) => return Ok(Value::count(parts.len())),
        ("ELEMENT", ..) if parts.len() > 1 => return Err(failure(&messages::SEVERAL_ELEMENTS, Vec::new())),
        ("ELEMENT", ..) => return Ok(parts.first().cloned().unwrap_or(Value::Null)),
        ("ARRAY_MAX", ..) => return extreme(context, parts, Ordering::Greater),
        ("ARRAY_MIN", ..) => return extreme(context, parts, Ordering::Less),
        ("ARRAY_POSITION", _, [wanted]) => return Ok(Value::count(position(wanted)?)),
        ("ARRAY_CONTAINS", _, [wanted]) => return Ok(Value::Bool(position(wanted)? > 0)),
        ("MAP_CONTAINS_KEY", _, [key]) => return Ok(Value::Bool(lookup(context, parts, key)?.is_some())),
        ("ARRAY_TO_STRING" | "ARRAY_JOIN", _, [Value::Text(separator), for_null @ ..]) => {
            context.reserve(separator.len() as u64 * parts.len() as u64)?;
            let element = known(context.catalog.parts(call.types[0]).pop())?;
            let texts = crate::value::cast::map_parts(parts, &|_, part| match (part, for_null) {
                (Value::Null, [text]) => context.keep(text.clone()),
                _ => cast(context, part, element, VARCHAR),
            })?;
            return Ok(texts.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(separator).into());
        }
        ("ARRAY_APPEND", ..) => [parts, rest].concat(),
        ("ARRAY_PREPEND", ..) => [rest, parts].concat(),
        ("ARRAY_CONCAT", ..) => call.arguments.iter().flat_map(Value::parts).cloned().collect(),
        ("ARRAY_REVERSE", ..) => parts.iter().rev().cloned().collect(),
        ("ARRAY_COMPACT", ..) => parts.iter().filter(|part| !part.is_null()).cloned().collect(),
        ("MAP_KEYS" | "MAP_VALUES", ..) => {
            parts.iter().skip(usize::from(call.name == "MAP_VALUES")).step_by(2).cloned().collect()
        }
        _ => return Err(Stop::NotEvaluated),
    };
    Ok(Array::of(elements).into())
}

fn variants(context: &Context, call: &Call) -> Outcome {
    match (call.name, call.arguments) {
        ("VARIANTNULL", []) => Ok(variant::null()),
        ("TYPEOF", [Value::Variant(wrapped)]) => Ok(variant::type_name(context, wrapped.0).into()),
        ("PARSE_JSON", [Value::Text(text)]) => variant::from_json(context, &known(json::parse(text).ok())?),
        ("TO_JSON", [value]) => Ok(known(variant::to_json(context, value))?.text("").into()),
        _ => Err(Stop::NotEvaluated),
    }
}

fn lookup<'a>(context: &Context, entries: &'a [Value], key: &Value) -> Result<Option<&'a Value>, Stop> {
    for entry in entries.chunks_exact(2) {
        if context.compare(&entry[0], key)?.is_eq() {
            return Ok(Some(&entry[1]));
        }
    }
    Ok(None)
}

/// An array's element, counting from 1, or a map's value. NULL if there is none.
pub fn entry(context: &Context, container: &Value, key: &Value) -> Outcome {
    let found = match (container, key) {
        (_, Value::Null) => None,
        (Value::Array(_), Value::Integer(index)) => {
            usize::try_from(index - 1).ok().and_then(|index| container.parts().get(index))
        }
        (Value::Map(entries), _) => lookup(context, entries, key)?,
        (Value::Variant(wrapped), _) => {
            return match (&wrapped.1, key.as_str()) {
                (Value::Map(_), Some(name)) => entry(context, &wrapped.1, &variant::key(name)),
                (Value::Map(_), None) => entry(context, &wrapped.1, &variant::tagged(TypeId::INT4, key.clone())),
                (content, _) => entry(context, content, key),
            };
        }
        _ => None,
    };
    Ok(found.cloned().unwrap_or(Value::Null))
}

pub fn special(context: &Context, call: &Call) -> Outcome {
    let is_negated = call.name.starts_with("NOT ");
    let any = |verdicts: &[Option<bool>]| {
        verdicts.contains(&Some(true)).then_some(true).or(verdicts.iter().all(Option::is_some).then_some(false))
    };
    let not = |verdict: Option<bool>| verdict.map(|truth| !truth);
    let verdict = match (call.name.trim_start_matches("NOT "), call.arguments) {
        (SAFE_CAST, [operand]) => return or_null(cast(context, operand, call.types[0], call.result)),
        (SAFE_OFFSET, [array, Value::Integer(offset)]) => return entry(context, array, &Value::Integer(offset + 1)),
        (SAFE_OFFSET, _) | (DIFFERENCE, [Value::Null, _] | [_, Value::Null]) => None,
        (DIFFERENCE, [later, earlier]) if context.catalog.is(call.result, SHORT_INTERVAL) => {
            return temporal::of_amount(known(temporal::micros(later))? - known(temporal::micros(earlier))?, false);
        }
        ("IN", [tested, items @ ..]) => {
            any(&items.iter().map(|item| holds(context, "=", tested, item)).collect::<Result<Vec<_>, _>>()?)
        }
        (name, [tested, low, high]) => {
            let within = |low, high| {
                Ok::<_, Stop>(not(any(&[holds(context, "<", tested, low)?, holds(context, ">", tested, high)?])))
            };
            any(&[within(low, high)?, if name == "BETWEEN" { Some(false) } else { within(high, low)? }])
        }
        _ => return Err(Stop::NotEvaluated),
    };
    Ok(if is_negated { not(verdict) } else { verdict }.into())
}
