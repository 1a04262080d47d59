//! Operators and functions.

use alloc::rc::Rc;

use super::super::structure::same_structure;
use super::{failure, numbers};
use crate::catalog::{Type, TypeId};
use crate::datum::literal::array::Array;
use crate::datum::literal::json::Json;
use crate::datum::temporal::SECOND;
use crate::datum::temporal::interval::Interval;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::systems::materialize::phrases as words;
use crate::value::functions::{self, arrays, collections, ranges, regexp};
use crate::value::regex::Search;
use crate::value::{Call, Context, Kind, Outcome, Stop, compare};

/// What the shared routines compute as Materialize does, once the cases in `apply` are taken out.
const SHARED: &str = "+ - * / || -> #> ? @> <@ && ~~ !~~ ~~* !~~* array_cat array_length array_lower array_upper \
    array_to_string ascii bit_length btrim char_length chr concat concat_ws date date_part date_trunc daterange encode \
    extract int4range int8range isempty jsonb_array_length jsonb_typeof left length like_escape lower lower_inc lower_inf \
    lpad ltrim numrange octet_length pg_typeof repeat replace reverse right rtrim split_part starts_with string_to_array \
    substr substring to_jsonb translate tsrange tstzrange upper upper_inc upper_inf";

pub fn apply(context: &Context, call: &Call) -> Outcome {
    use Value::{Bool, Integer, Jsonb, List, Map, Null, Text, Timestamp, TimestampTz};
    let shared = |name: &str, arguments: &[Value]| functions::apply(context, &Call { name, arguments, ..*call });
    let is_number = |&ty: &Type| context.kind(ty).is_number();
    if let (Some(holds), [left, right]) = (functions::comparison(call.name), call.arguments) {
        let is_jsonb_equality = matches!((left, call.name), (Jsonb(_), "=" | "<>"));
        let order =
            if is_jsonb_equality { compare::order(context, left, right) } else { context.compare(left, right).ok() };
        return order.map(|order| Bool(holds(order))).ok_or(Stop::NotEvaluated);
    }
    if is_number(&call.result) && call.types.iter().all(is_number) {
        return numbers::apply(context, call);
    }
    match (call.name, call.arguments) {
        ("||" | "list_cat" | "list_append" | "list_prepend", [left, right])
            if matches!(context.kind(call.result), Kind::List(_)) =>
        {
            Ok(join(context, call, [left, right]))
        }
        ("<@", [inner, outer]) => {
            let types = [call.types[1], call.types[0]];
            apply(context, &Call { name: "@>", arguments: &[outer.clone(), inner.clone()], types: &types, ..*call })
        }
        ("list_length", [List(elements)]) => Ok(Value::count(elements.len())),
        ("@>", [List(outer), List(inner)]) => shared("@>", &[outer, inner].map(|list| Array::of(list.to_vec()).into())),
        (_, [Map(entries), rest @ ..]) if !matches!(call.name, "||" | "pg_typeof" | "concat") => {
            of_map(context, call.name, entries, rest)
        }
        ("map_build", [List(pairs)]) => {
            collections::map(context, &pairs.iter().flat_map(Value::parts).cloned().collect::<Vec<_>>())
        }
        ("array_remove" | "array_position" | "array_to_string" | "string_to_array", [Null, ..])
        | ("array_to_string", [_, Null, ..]) => Ok(Null),
        ("timezone", [Text(zone), _]) if zone.eq_ignore_ascii_case("utc") => shared("timezone", call.arguments),
        ("array_remove" | "array_position", [Value::Array(array), sought]) => search(context, call.name, array, sought),
        ("+" | "-" | "*" | "<<" | ">>" | "&<" | "&>" | "-|-", [Value::Range(_), Value::Range(_)]) => {
            ranges::apply(context, call).map_err(|fault| match fault {
                Fault::RangeUnion => failure(&words::RANGE_GAP, facts!["union"]),
                Fault::RangeDifference => failure(&words::RANGE_GAP, facts!["difference"]),
                _ => Stop::NotEvaluated,
            })
        }
        ("~" | "!~" | "~*" | "!~*" | "regexp_match", [Text(text), Text(pattern)]) => {
            of_pattern(context, call.name, text, pattern).ok_or(Stop::NotEvaluated)
        }
        ("->>" | "#>>", _) => Ok(match shared(&call.name[..2], call.arguments)? {
            Jsonb(json) => match &*json {
                Json::Null => Null,
                Json::String(text) => Value::text(text),
                _ => context.output(&Jsonb(json)).map_or(Null, Value::from),
            },
            other => other,
        }),
        ("@>", [Jsonb(_), Text(_)] | [Text(_), Jsonb(_)]) => {
            let read = |value: &Value| {
                value.as_str().map_or(Ok(value.clone()), |text| context.input(text, Type::of(TypeId::JSONB)))
            };
            shared("@>", &[read(&call.arguments[0])?, read(&call.arguments[1])?])
        }
        ("-", [Jsonb(json), step]) => without(json, step).map(Value::from).ok_or(Stop::NotEvaluated),
        ("||", [Jsonb(left), Jsonb(right)])
            if !matches!(
                (&**left, &**right),
                (Json::Object(_), Json::Object(_)) | (Json::Array(_), _) | (_, Json::Array(_))
            ) =>
        {
            Err(Stop::NotEvaluated)
        }
        // The difference is never carried into days.
        ("-", [Timestamp(later), Timestamp(earlier)] | [TimestampTz(later), TimestampTz(earlier)]) => later
            .checked_sub(*earlier)
            .map(|micros| Value::Interval(Interval::of_micros(micros)))
            .ok_or(Stop::NotEvaluated),
        // How a scaled interval is rounded is not known.
        ("*" | "/", _) => shared(call.name, call.arguments)
            .ok()
            .filter(|value| matches!(value, Value::Interval(interval) if interval.micros % SECOND == 0))
            .ok_or(Stop::NotEvaluated),
        ("position", [needle, text]) => shared("position", &[text.clone(), needle.clone()]),
        ("split_part", [.., Integer(..=0)]) | ("chr", [Integer(0)]) | ("lpad", [_, Integer(..0), ..]) => {
            Err(Stop::NotEvaluated)
        }
        ("to_jsonb", [value]) if matches!(value, Null | Value::Padded(_)) || !has_plain_json(value) => {
            Err(Stop::NotEvaluated)
        }
        ("jsonb_array_length", _) => shared(call.name, call.arguments).or(Err(Stop::NotEvaluated)),
        (name, arguments) if SHARED.split(' ').any(|known| known == name) => shared(name, arguments),
        _ => Err(Stop::NotEvaluated),
    }
}

/// The order in which several rows are gathered is not defined, so only a map is built from more than one.
pub fn aggregate(context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
    let shared = |name, result| functions::aggregates::apply(context, &Call { name, result, ..*call }, rows);
    match (call.name, rows) {
        ("list_agg" | "array_agg" | "map_agg", []) => Ok(Value::Null),
        ("list_agg", [row]) => Ok(Value::List(Rc::new(row.clone()))),
        ("array_agg", [row]) => Ok(Array::of(row.clone()).into()),
        ("map_agg", _) => {
            let keyed = rows.iter().filter(|row| !row[0].is_null()).count();
            let map = collections::map(context, &rows.concat())?;
            if map.parts().len() == 2 * keyed { Ok(map) } else { Err(Stop::NotEvaluated) }
        }
        ("avg", _) if call.result.id == TypeId::NUMERIC => {
            let arguments = [
                shared("sum", call.result)?,
                shared("count", call.result)?.as_numeric().map_or(Value::Null, Value::from),
            ];
            if arguments[0].is_null() {
                Ok(Value::Null)
            } else {
                numbers::apply(context, &Call { name: "/", arguments: &arguments, ..*call })
            }
        }
        // A sum that needs more than 39 digits is not rounded as other results are.
        ("count" | "min" | "max" | "sum", _) => shared(call.name, call.result)
            .ok()
            .filter(|value| value.as_decimal().is_none_or(|number| number.size() < 38))
            .ok_or(Stop::NotEvaluated),
        _ => Err(Stop::NotEvaluated),
    }
}

/// An operand is a list to be spliced in if it has as many layers as the result. A NULL list adds nothing.
fn join(context: &Context, call: &Call, operands: [&Value; 2]) -> Value {
    let is_list = |ty: Type| same_structure(context.catalog, ty, call.result);
    if operands.iter().zip(call.types).all(|(operand, &ty)| operand.is_null() && is_list(ty)) {
        return Value::Null;
    }
    let parts = operands
        .iter()
        .zip(call.types)
        .flat_map(|(&operand, &ty)| if is_list(ty) { operand.parts() } else { core::slice::from_ref(operand) });
    Value::List(Rc::new(parts.cloned().collect()))
}

fn of_map(context: &Context, name: &str, entries: &[Value], rest: &[Value]) -> Outcome {
    context.spend(entries.len() as u64 * rest.first().map_or(0, |other| other.parts().len() as u64))?;
    let find =
        |key: &Value| entries.chunks_exact(2).find(|entry| entry[0].as_str() == key.as_str()).map(|entry| &entry[1]);
    Ok(match (name, rest) {
        ("map_length", []) => Value::count(entries.len() / 2),
        ("->", [key]) => find(key).cloned().unwrap_or(Value::Null),
        ("?", [key]) => Value::Bool(find(key).is_some()),
        ("?&", [keys]) => Value::Bool(keys.parts().iter().all(|key| find(key).is_some())),
        ("?|", [keys]) => Value::Bool(keys.parts().iter().any(|key| find(key).is_some())),
        ("@>", [wanted]) => {
            let mut contains = true;
            for entry in wanted.parts().chunks_exact(2) {
                contains &= find(&entry[0])
                    .map_or(Ok(false), |found| context.compare(found, &entry[1]).map(|order| order.is_eq()))?;
            }
            Value::Bool(contains)
        }
        _ => return Err(Stop::NotEvaluated),
    })
}

/// `array_remove` and `array_position`.
fn search(context: &Context, name: &str, array: &Array, sought: &Value) -> Outcome {
    if array.dimensions.len() > 1 {
        let action = if name == "array_remove" { "removing elements from" } else { "searching for elements in" };
        return Err(failure(&words::SEARCH_DIMENSIONS, facts![action]));
    }
    // Positions count from 1, and it is not known whether NULL is found.
    let found = arrays::search(context, name, &Array::of(array.elements.clone()), sought, &[]);
    found.ok().filter(|found| !sought.is_null() || !matches!(found, Value::Integer(_))).ok_or(Stop::NotEvaluated)
}

/// Whether its JSON is known to be PostgreSQL's.
fn has_plain_json(value: &Value) -> bool {
    use Value::*;
    match value {
        Array(array) => array.dimensions.len() <= 1 && array.elements.iter().all(has_plain_json),
        Null | Bool(_) | Integer(_) | Numeric(_) | Text(_) | Padded(_) | Uuid(_) | Date(_) | Time(_) | Interval(_) => {
            true
        }
        _ => false,
    }
}

/// A jsonb array without one position, or an object without one key.
fn without(json: &Json, step: &Value) -> Option<Json> {
    match (json, step) {
        (Json::Array(items), Value::Integer(index)) => {
            let removed = if *index < 0 { index + items.len() as i128 } else { *index };
            Some(Json::Array((0..).zip(items).filter(|(at, _)| *at != removed).map(|(_, item)| item.clone()).collect()))
        }
        (Json::Object(members), Value::Text(key)) => {
            Some(Json::Object(members.iter().filter(|member| *member.0 != **key).cloned().collect()))
        }
        _ => None,
    }
}

/// Materialize's regular expressions have Perl's rules, which find the same groups only if there are no choices.
fn of_pattern(context: &Context, name: &str, text: &str, pattern: &str) -> Option<Value> {
    let search = Search::portable(context, text, pattern, name.ends_with('*'), "dDsSwW")?;
    match (name, search.find(0).ok()?) {
        ("regexp_match", None) => Some(Value::Null),
        ("regexp_match", Some(found)) => (!search.has_choices).then(|| regexp::groups(&search, &found)),
        (_, found) => Some(Value::Bool(found.is_none() == name.starts_with('!'))),
    }
}
