//! The SQL/JSON forms that build or test JSON.

use alloc::collections::BTreeSet;

use super::build::{self, Manner, Typed};
use super::{failure, opened, plain, written};
use crate::catalog::{Type, TypeId};
use crate::datum::Value;
use crate::datum::literal::json::{self, Json};
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::tree::{Building, FormKind, JsonEncoding, JsonShape, JsonTest};
use crate::value::{Context, Outcome, Stop};

/// A form whose `operands` are all known. Only those that build or test JSON are computed here.
pub fn apply(context: &Context, form: &FormKind, operands: &[Typed], result: Type) -> Outcome {
    let is_binary = result.id == TypeId::JSONB;
    match (form, operands) {
        (FormKind::Build(building), _) => built(context, *building, operands, is_binary, false),
        (FormKind::ArrayOfRows, &[(Value::List(rows), ty)]) => {
            // Before 19, this is the aggregate and nothing more.
            if rows.is_empty() && context.catalog.builtins.release < 19 {
                return Ok(Value::Null);
            }
            let elements: Vec<Typed> = rows.iter().map(|row| (row, ty)).collect();
            let building = Building { is_object: false, absent_on_null: true, unique_keys: false };
            built(context, building, &elements, is_binary, true)
        }
        (FormKind::Aggregate(_) | FormKind::Xml(_) | FormKind::Table | FormKind::Column, _) => Err(Stop::NotEvaluated),
        (_, [(Value::Null, _)]) => Ok(Value::Null),
        (FormKind::ToJson, &[value]) => build::scalar(context, value, is_binary),
        (FormKind::Parse { unique_keys: false }, [(json @ Value::Json(_), _)]) => Ok((*json).clone()),
        (FormKind::Parse { .. }, [(Value::Text(text), _)]) if is_valid(context, text)? => {
            if has_unique_keys(context, text)? {
                Ok(plain(text))
            } else {
                Err(failure(&says::DUPLICATE_KEY, facts![""]))
            }
        }
        // Given `jsonb`, the server returns its stored bytes, so that case is left out.
        (FormKind::Serialize, [(Value::Json(text), _)]) => Ok(Value::text(text)),
        (FormKind::Encode, [(Value::Json(text) | Value::Text(text), _)]) => Ok(Value::bytes(text.as_bytes())),
        (FormKind::Decode(JsonEncoding::Utf8), [(Value::Bytes(bytes), _)]) => core::str::from_utf8(bytes)
            .ok()
            .filter(|text| !text.contains('\0'))
            .map(Value::text)
            .ok_or(Stop::NotEvaluated),
        (FormKind::Is(test), [(operand, _)]) => Ok(Value::Bool(passes(context, *test, operand)? != test.negated)),
        _ => Err(Stop::NotEvaluated),
    }
}

/// JSON_OBJECTAGG or JSON_ARRAYAGG, over rows whose order is known.
pub fn aggregate(context: &Context, building: Building, rows: &[Vec<Value>], types: &[Type], result: Type) -> Outcome {
    let members: Vec<Typed> = rows.iter().flat_map(|row| row.iter().zip(types.iter().copied())).collect();
    if rows.is_empty() { Ok(Value::Null) } else { built(context, building, &members, result.id == TypeId::JSONB, true) }
}

fn built(context: &Context, building: Building, members: &[Typed], is_binary: bool, is_aggregate: bool) -> Outcome {
    let manner =
        Manner { is_binary, is_aggregate, skips_nulls: building.absent_on_null, has_unique_keys: building.unique_keys };
    if building.is_object { build::object(context, members, manner) } else { build::array(context, members, manner) }
}

fn passes(context: &Context, test: JsonTest, operand: &Value) -> Result<bool, Stop> {
    let has_shape = |is_array: bool, is_object: bool| match test.shape {
        None => true,
        Some(JsonShape::Array) => is_array,
        Some(JsonShape::Object) => is_object,
        Some(JsonShape::Scalar) => !is_array && !is_object,
    };
    match operand {
        Value::Jsonb(json) => Ok(has_shape(matches!(**json, Json::Array(_)), matches!(**json, Json::Object(_)))),
        Value::Json(text) | Value::Text(text) => {
            let start = text.trim_start();
            Ok(is_valid(context, text)?
                && has_shape(start.starts_with('['), start.starts_with('{'))
                && (!test.unique_keys || has_unique_keys(context, text)?))
        }
        _ => Err(Stop::NotEvaluated),
    }
}

fn is_valid(context: &Context, text: &str) -> Result<bool, Stop> {
    match context.input(text, Type::of(TypeId::JSON)) {
        Err(Stop::Failed(_)) => Ok(false),
        outcome => outcome.map(|_| true),
    }
}

/// Of valid JSON text. The server must decode every string for this, and may fail on one.
fn has_unique_keys(context: &Context, text: &str) -> Result<bool, Stop> {
    json::parse(text).or(Err(Stop::NotEvaluated))?;
    let mut pending = vec![written(text)];
    while let Some(part) = pending.pop() {
        let part = opened(context, &part)?;
        let mut keys = BTreeSet::new();
        if matches!(&part, Json::Object(members) if !members.iter().all(|(key, _)| keys.insert(&**key))) {
            return Ok(false);
        }
        pending.extend(part.children().cloned());
    }
    Ok(true)
}
