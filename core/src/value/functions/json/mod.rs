//! The operators and functions of `json` and `jsonb`.

pub mod build;
mod edit;
pub mod extract;
pub mod forms;
pub mod path;
pub mod populate;
pub mod queries;

use super::Call;
use super::arrays::set;
use crate::datum::literal::json::{self, Json};
use crate::datum::{Fault, Value};
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Context, Outcome, Stop, failure};

/// What a function does, whichever of the two types it is for.
fn operation(name: &str) -> Option<&str> {
    name.strip_prefix("jsonb_").or(name.strip_prefix("json_"))
}

/// Whether a setting could change what the function gives, so that the planner leaves it for the rows.
pub fn is_stable(name: &str) -> bool {
    name.contains("to_json")
        || operation(name).is_some_and(|name| {
            name.starts_with("build")
                || name.starts_with("pop")
                || name.starts_with("to_record")
                || name.ends_with("_tz")
        })
}

pub fn apply(context: &Context, call: &Call) -> Outcome {
    let name = operation(call.name);
    match (name.unwrap_or(call.name), call.arguments) {
        ("to_json" | "to_jsonb" | "row_to_json" | "array_to_json", _) => build::converted(context, call),
        ("build_array" | "build_object" | "object", _) if name.is_some() => build::apply(context, call),
        ("populate_record", [base, document, ..]) if name.is_some() => populate::record(context, call, base, document),
        ("to_record", [document]) => populate::record(context, call, &Value::Null, document),
        ("to_recordset", [document]) => populate::records(context, call, &Value::Null, document).map(set),
        ("populate_recordset", [base, document, ..]) if name.is_some() => {
            populate::records(context, call, base, document).map(set)
        }
        (operation, [document @ (Value::Json(_) | Value::Jsonb(_))])
            if matches!(operation.trim_end_matches("_text"), "array_elements" | "each" | "object_keys") =>
        {
            extract::parts(context, operation, call.name, document).map(set)
        }
        ("set_lax", _) if name.is_some() => edit::set_lax(call.arguments),
        (name, [Value::Jsonb(json), Value::JsonPath(path), rest @ ..]) => path::apply(context, name, json, path, rest),
        (name, [Value::Jsonb(json), rest @ ..]) => of_jsonb(context, name, json, rest),
        (name, [Value::Json(text), rest @ ..]) => of_either(context, name, &written(text), rest),
        _ => Err(Stop::NotEvaluated),
    }
}

fn of_jsonb(context: &Context, name: &str, json: &Json, rest: &[Value]) -> Outcome {
    let has = |key: &Value| key.as_str().is_some_and(|key| has_key(json, key));
    // Most of these look for each part of the first argument in the document.
    let sought = rest.first().filter(|first| !matches!(first, Value::Opaque)).map_or(0, Value::size);
    context.spend(json.size(0) * if matches!(name, "||" | "concat") { 1 } else { sought } / 16)?;
    Ok(match (name, rest) {
        ("?" | "exists", [key]) => Value::Bool(has(key)),
        ("?|" | "exists_any", [keys]) => Value::Bool(keys.parts().iter().any(has)),
        ("?&" | "exists_all", [keys]) => Value::Bool(keys.parts().iter().all(|key| key.is_null() || has(key))),
        ("@>" | "contains", [Value::Jsonb(inner)]) => Value::Bool(holds(json, inner)),
        ("<@" | "contained", [Value::Jsonb(outer)]) => Value::Bool(holds(outer, json)),
        ("||" | "concat", [Value::Jsonb(right)]) => edit::concatenate(json, right).into(),
        ("-" | "delete", _) => edit::delete(json, rest)?.into(),
        ("#-" | "delete_path", [path]) => edit::at_path(json, path, edit::Change::Delete)?,
        ("set", [path, Value::Jsonb(new), ..]) => edit::set(json, path, new, rest.get(2))?,
        ("insert", [path, Value::Jsonb(new), ..]) => {
            edit::at_path(json, path, edit::Change::Insert { new, after: flag(rest.get(2), false) })?
        }
        ("pretty", []) => json.pretty().into(),
        _ => of_either(context, name, json, rest)?,
    })
}

/// A `json` document is [`Json::Verbatim`], and so is each of its parts.
fn of_either(context: &Context, name: &str, json: &Json, rest: &[Value]) -> Outcome {
    let as_text = name.ends_with(">>") || name.ends_with("_text");
    match (name.trim_end_matches("_text"), rest) {
        ("->" | "->>" | "object_field" | "array_element", [step]) => extract::part(context, json, step, as_text),
        ("#>" | "#>>" | "extract_path", [Value::Array(path)]) => {
            extract::at_path(context, json, &path.elements, as_text)
        }
        ("extract_path", _) => extract::at_path(context, json, rest, as_text),
        ("typeof", []) => Ok(Value::text(opened(context, json)?.type_name())),
        ("array_length", []) => match opened(context, json)? {
            Json::Array(items) => Ok(Value::count(items.len())),
            Json::Object(_) => Err(failure(&says::LENGTH_OF, facts!["a non-array"])),
            _ => Err(failure(&says::LENGTH_OF, facts!["a scalar"])),
        },
        ("strip_nulls", _) => {
            let stripped = edit::strip_nulls(context, decodable(json)?, flag(rest.first(), false))?;
            Ok(if let Json::Verbatim(_) = json { plain(&stripped.text("")) } else { stripped.into() })
        }
        _ => Err(Stop::NotEvaluated),
    }
}

/// A boolean argument that has a default.
fn flag(argument: Option<&Value>, default: bool) -> bool {
    argument.and_then(Value::truth).unwrap_or(default)
}

fn plain(text: &str) -> Value {
    Value::Json(text.into())
}

fn written(text: &str) -> Json {
    Json::Verbatim(text.trim().into())
}

/// The argument of a function that reads a whole document of either type.
fn document(value: &Value) -> Result<Json, Stop> {
    match value {
        Value::Json(text) => decodable(&written(text)).cloned(),
        Value::Jsonb(json) => Ok(Json::clone(json)),
        _ => Err(Stop::NotEvaluated),
    }
}

/// The server decodes every string of a `json` document that it looks into, and may fail on any of them.
fn decodable(json: &Json) -> Result<&Json, Stop> {
    match json {
        Json::Verbatim(text) if text.contains("\\u") && json::parse(text).is_err() => Err(Stop::NotEvaluated),
        _ => Ok(json),
    }
}

/// With its outermost level decoded.
fn opened(context: &Context, json: &Json) -> Result<Json, Stop> {
    context.spend(json.size(0))?;
    match json {
        Json::Verbatim(text) => json::parse_outermost(text).or(Err(Stop::NotEvaluated)),
        _ => Ok(json.clone()),
    }
}

fn fault(context: &Context, fault: Fault) -> Stop {
    context.fail_with(fault, Vec::new())
}

/// A scalar or an object stands for the array of just itself.
fn as_items(json: &Json) -> &[Json] {
    if let Json::Array(items) = json { items } else { core::slice::from_ref(json) }
}

fn has_key(json: &Json, key: &str) -> bool {
    json.member(key).is_some() || as_items(json).iter().any(|item| matches!(item, Json::String(text) if text == key))
}

/// Only at the top level does an array contain a bare scalar.
fn holds(outer: &Json, inner: &Json) -> bool {
    contains(outer, inner) || (inner.is_scalar() && as_items(outer).iter().any(|item| contains(item, inner)))
}

fn contains(outer: &Json, inner: &Json) -> bool {
    match (outer, inner) {
        (Json::Object(_), Json::Object(members)) => {
            members.iter().all(|(key, wanted)| outer.member(key).is_some_and(|found| contains(found, wanted)))
        }
        (Json::Array(items), Json::Array(wanted)) => {
            wanted.iter().all(|wanted| items.iter().any(|item| contains(item, wanted)))
        }
        _ => outer.compare(inner).is_eq(),
    }
}
