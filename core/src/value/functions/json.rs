//! The operators of `json` and `jsonb`.

use super::{Call, Computed};
use crate::datum::cursor::Cursor;
use crate::datum::literal::json::{self, Json};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::Context;

pub fn apply(context: &Context, call: &Call) -> Computed {
    let as_text = call.name.ends_with(">>");
    match (call.name, call.arguments) {
        ("->" | "->>" | "#>" | "#>>", [document, path]) => {
            let steps = if call.name.starts_with('#') { path.parts() } else { core::slice::from_ref(path) };
            let follow = if call.name.starts_with('#') { step } else { typed_step };
            match document {
                // A `jsonb` scalar is stored as an array of one, and a numeric index finds it there.
                Value::Jsonb(json) if json.is_scalar() && matches!(path, Value::Integer(-1 | 0)) => {
                    Ok(extracted(Some(json), as_text))
                }
                Value::Jsonb(json) => Ok(extracted(steps.iter().try_fold(&**json, follow), as_text)),
                Value::Json(text) => follow_text(context, text, steps, follow, as_text),
                _ => Err(Fault::Unknown),
            }
        }
        ("jsonb_typeof", [Value::Jsonb(json)]) => Ok(Value::text(json.type_name())),
        ("json_typeof", [Value::Json(text)]) => Ok(Value::text(outermost(text)?.type_name())),
        ("jsonb_array_length", [Value::Jsonb(json)]) => match &**json {
            Json::Array(items) => Ok(Value::count(items.len())),
            _ => Err(Fault::Unknown),
        },
        ("?", [Value::Jsonb(json), key]) => Ok(Value::Bool(has_key(json, key))),
        ("@>", [Value::Jsonb(outer), Value::Jsonb(inner)]) | ("<@", [Value::Jsonb(inner), Value::Jsonb(outer)]) => {
            context.spend(outer.size(0) * inner.size(0) / 16)?;
            let holds_scalar = matches!(&**outer, Json::Array(items) if inner.is_scalar() && items.iter().any(|item| contains(item, inner)));
            Ok(Value::Bool(holds_scalar || contains(outer, inner)))
        }
        ("||", [Value::Jsonb(left), Value::Jsonb(right)]) => Ok(concatenate(left, right).into()),
        ("to_jsonb", [value]) => Ok(to_json(context, value, call)?.into()),
        ("to_json", [value]) if value.parts().is_empty() => {
            Ok(Value::Json(to_json(context, value, call)?.text("").as_str().into()))
        }
        _ => Err(Fault::Unknown),
    }
}

/// One step of a path, in which text may stand for an index and a number for a key.
pub fn step<'a>(json: &'a Json, step: &Value) -> Option<&'a Json> {
    match (json, step) {
        (Json::Array(_), Value::Text(text)) => {
            let mut cursor = Cursor(text);
            let is_blank = cursor.skip_spaces().is_done();
            json.item(cursor.small_integer().filter(|_| cursor.is_done() && !is_blank)?.into())
        }
        (Json::Object(_), Value::Integer(index)) => json.member(&(*index as i64).to_string()),
        _ => typed_step(json, step),
    }
}

fn typed_step<'a>(json: &'a Json, step: &Value) -> Option<&'a Json> {
    match step {
        Value::Integer(index) => json.item(*index),
        _ => json.member(step.as_str()?),
    }
}

fn extracted(json: Option<&Json>, as_text: bool) -> Value {
    match (json, as_text) {
        (None, _) | (Some(Json::Null), true) => Value::Null,
        (Some(Json::String(text)), true) => Value::text(text),
        (Some(json), true) => json.text(" ").into(),
        (Some(json), false) => json.clone().into(),
    }
}

fn outermost(text: &str) -> Result<Json, Fault> {
    json::parse_outermost(text).or(Err(Fault::Unknown))
}

/// The parts of a `json` value come out as they were written.
fn follow_text(
    context: &Context,
    text: &str,
    steps: &[Value],
    follow: for<'a> fn(&'a Json, &Value) -> Option<&'a Json>,
    as_text: bool,
) -> Computed {
    // The server decodes every string on the way, and may fail on any of them.
    json::parse(text).or(Err(Fault::Unknown))?;
    let mut text = String::from(text.trim());
    for step in steps {
        context.spend(text.len() as u64)?;
        match follow(&outermost(&text)?, step) {
            Some(part) => text = part.text(""),
            None => return Ok(Value::Null),
        }
    }
    Ok(match outermost(&text)? {
        scalar @ (Json::Null | Json::String(_)) if as_text => extracted(Some(&scalar), true),
        _ if as_text => text.into(),
        _ => Value::Json(text.as_str().into()),
    })
}

fn has_key(json: &Json, key: &Value) -> bool {
    let is_key = |item: &Json| matches!(item, Json::String(text) if Some(text.as_str()) == key.as_str());
    match json {
        Json::Array(items) => items.iter().any(is_key),
        _ => is_key(json) || typed_step(json, key).is_some(),
    }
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

fn concatenate(left: &Json, right: &Json) -> Json {
    if let (Json::Object(left), Json::Object(right)) = (left, right) {
        return Json::object(left.iter().chain(right).cloned().collect());
    }
    fn items(json: &Json) -> &[Json] {
        if let Json::Array(items) = json { items } else { core::slice::from_ref(json) }
    }
    Json::Array(items(left).iter().chain(items(right)).cloned().collect())
}

/// Of the types whose JSON is their plain text.
fn to_json(context: &Context, value: &Value, call: &Call) -> Result<Json, Fault> {
    let text = context.output(value).unwrap_or_default();
    match value {
        _ if !call.types.iter().all(|ty| context.catalog.is_builtin(ty.id)) => Err(Fault::Unknown),
        Value::Null => Ok(Json::Null),
        Value::Bool(truth) => Ok(Json::Bool(*truth)),
        Value::Integer(_) | Value::Numeric(_)
            if call.types.iter().all(|&ty| !context.builtin_name(ty).contains("oid")) =>
        {
            Ok(value.as_decimal().map_or(Json::String(text), Json::Number))
        }
        Value::Text(_) | Value::Padded(_) | Value::Uuid(_) | Value::Date(_) | Value::Time(_) | Value::Interval(_) => {
            Ok(Json::String(text))
        }
        Value::Array(array) if array.dimensions.len() <= 1 && call.name == "to_jsonb" => array
            .elements
            .iter()
            .map(|element| to_json(context, element, call))
            .collect::<Result<_, _>>()
            .map(Json::Array),
        _ => Err(Fault::Unknown),
    }
}
