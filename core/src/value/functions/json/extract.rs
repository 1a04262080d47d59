//! Taking parts out of a document. Those of a `json` value come out as they were written.

use alloc::rc::Rc;

use super::{decodable, document, failure, opened, plain};
use crate::datum::Value;
use crate::datum::cursor::Cursor;
use crate::datum::literal::json::Json;
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Context, Outcome, Stop};

/// The position that a step of a path names in an array.
pub(super) fn index(step: &str) -> Option<i64> {
    let mut cursor = Cursor(step);
    let is_blank = cursor.skip_spaces().is_done();
    cursor.small_integer().filter(|_| cursor.is_done() && !is_blank)
}

/// One step of a path, in which text may stand for an index and a number for a key.
pub fn step<'a>(json: &'a Json, step: &Value) -> Option<&'a Json> {
    match (json, step) {
        (Json::Array(_), Value::Text(text)) => json.item(index(text)?.into()),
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

/// As text, a string loses its quotes and JSON's null is SQL's.
pub(super) fn extracted(context: &Context, json: Option<&Json>, as_text: bool) -> Outcome {
    Ok(match json {
        None => Value::Null,
        Some(json) if as_text => match opened(context, json)? {
            Json::Null => Value::Null,
            Json::String(text) => text.into(),
            _ => json.text(" ").into(),
        },
        Some(Json::Verbatim(text)) => plain(text),
        Some(json) => json.clone().into(),
    })
}

pub(super) fn part(context: &Context, json: &Json, step: &Value, as_text: bool) -> Outcome {
    // A `jsonb` scalar is stored as an array of one, and a numeric index finds it there.
    if json.is_scalar() && !matches!(json, Json::Verbatim(_)) && matches!(step, Value::Integer(-1 | 0)) {
        return extracted(context, Some(json), as_text);
    }
    extracted(context, typed_step(&opened(context, decodable(json)?)?, step), as_text)
}

/// Where `json` repeats a key, the path is tried through each member, and the last to reach its end counts.
pub(super) fn at_path(context: &Context, json: &Json, path: &[Value], as_text: bool) -> Outcome {
    let mut reached = vec![decodable(json)?.clone()];
    for next in path {
        for outer in core::mem::take(&mut reached) {
            match opened(context, &outer)? {
                Json::Object(members) => {
                    reached.extend(members.into_iter().filter(|it| Some(&*it.0) == next.as_str()).map(|it| it.1));
                }
                outer => reached.extend(step(&outer, next).cloned()),
            }
        }
    }
    extracted(context, reached.last(), as_text)
}

/// The elements, the members or the keys, a row for each.
pub(super) fn parts(context: &Context, operation: &str, function: &str, value: &Value) -> Result<Vec<Value>, Stop> {
    let (as_text, is_binary) = (operation.ends_with("_text"), matches!(value, Value::Jsonb(_)));
    let json = opened(context, &document(value)?)?;
    let part = |json: &Json| extracted(context, Some(json), as_text);
    let found = |otherwise| if json.is_scalar() { "a scalar" } else { otherwise };
    match (operation.trim_end_matches("_text"), &json) {
        ("array_elements", Json::Array(items)) => items.iter().map(part).collect(),
        ("array_elements", _) if is_binary => Err(failure(&says::CANNOT_EXTRACT, facts![found("an object")])),
        ("array_elements", _) => Err(failure(&says::CANNOT_CALL, facts![function, found("a non-array")])),
        ("object_keys", Json::Object(members)) => Ok(members.iter().map(|member| Value::text(&member.0)).collect()),
        ("object_keys", _) => Err(failure(&says::CANNOT_CALL, facts![function, found("an array")])),
        ("each", Json::Object(members)) => members
            .iter()
            .map(|(key, value)| Ok(Value::Record(Rc::new(vec![Value::text(key), part(value)?]))))
            .collect(),
        ("each", _) if is_binary => Err(failure(&says::CANNOT_CALL, facts![function, "a non-object"])),
        ("each", _) => Err(failure(&says::CANNOT_DECONSTRUCT, facts![found("an array as an object")])),
        _ => Err(Stop::NotEvaluated),
    }
}
