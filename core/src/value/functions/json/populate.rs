//! Filling SQL values from JSON: an object fills a row, an array an array, and anything else is read as text.

use alloc::rc::Rc;

use super::{document, failure, opened};
use crate::catalog::Type;
use crate::datum::Value;
use crate::datum::literal::array::{Array, Dimension, MAX_DIMENSIONS};
use crate::datum::literal::json::Json;
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Call, Context, Kind, Outcome, Stop, cast};

fn row_type(context: &Context, call: &Call, base: &Value) -> Result<Type, Stop> {
    if let [_] = call.arguments {
        // A column list has given `json_to_record` its type.
        return context.catalog.fields(call.result).and(Some(call.result)).ok_or(Stop::NotEvaluated);
    }
    let ty = *call.types.first().filter(|&&ty| context.kind(ty) == Kind::Record).ok_or(Stop::NotEvaluated)?;
    match context.catalog.fields(ty) {
        None if base.is_null() => Err(failure(&says::NO_ROW_TYPE, facts![call.name])),
        Some(_) if !base.is_null() || !context.catalog.is_builtin(ty.id) => Ok(ty),
        _ => Err(Stop::NotEvaluated),
    }
}

pub(super) fn record(context: &Context, call: &Call, base: &Value, source: &Value) -> Outcome {
    let ty = row_type(context, call, base)?;
    if source.is_null() { Ok(base.clone()) } else { row(context, &opened(context, &document(source)?)?, ty, base) }
}

pub(super) fn records(context: &Context, call: &Call, base: &Value, source: &Value) -> Result<Vec<Value>, Stop> {
    let ty = row_type(context, call, base)?;
    let items = match opened(context, &document(source)?)? {
        Json::Array(items) => items,
        found => {
            let found = match source {
                Value::Jsonb(_) => "a non-array",
                _ if found.is_scalar() => "a scalar",
                _ => "an object",
            };
            return Err(failure(&says::CANNOT_CALL, facts![call.name, found]));
        }
    };
    let filled = items.iter().map(|item| match opened(context, item)? {
        object @ Json::Object(_) => row(context, &object, ty, base),
        _ => Err(failure(&says::NOT_OBJECTS, facts![call.name])),
    });
    filled.collect()
}

/// A field that the object lacks keeps its value in `base`.
fn row(context: &Context, object: &Json, ty: Type, base: &Value) -> Outcome {
    if !matches!(object, Json::Object(_)) {
        let found = if object.is_scalar() { "a scalar" } else { "an array" };
        return Err(failure(&says::CANNOT_CALL, facts!["populate_composite", found]));
    }
    let fields =
        context.catalog.fields(ty).ok_or(Stop::NotEvaluated)?.iter().enumerate().map(|(position, field)| {
            match (object.member(&field.name), base.parts().get(position)) {
                (None, Some(old)) => Ok(old.clone()),
                (member, old) => value(context, member.unwrap_or(&Json::Null), field.ty, old.unwrap_or(&Value::Null)),
            }
        });
    cast::settle(context, Value::Record(Rc::new(fields.collect::<Result<_, _>>()?)), ty, false)
}

/// The value of type `ty` that some JSON stands for. `base` gives the fields of a row that the JSON leaves out.
pub fn value(context: &Context, json: &Json, ty: Type, base: &Value) -> Outcome {
    let outer = opened(context, json)?;
    context.nested(&|| match (&outer, context.kind(ty)) {
        _ if ty.is_unknown() => Err(Stop::NotEvaluated),
        (Json::Null, _) => context.input_part(None, ty),
        (_, Kind::Jsonb) => context.input_part(Some(&json.text(" ")), ty),
        (Json::String(_), Kind::Json) => context.input_part(Some(&outer.text(" ")), ty),
        (Json::String(text), _) => context.input_part(Some(text), ty),
        (_, Kind::Record) => row(context, &outer, ty, base),
        (_, Kind::Array(element)) => {
            let mut array = Array { dimensions: shape(context, &outer)?, elements: Vec::new() };
            fill(context, &outer, &array.dimensions, element, &mut array.elements)?;
            cast::settle(context, Array::new(array.dimensions, array.elements).into(), ty, false)
        }
        _ => context.input_part(Some(&json.text(" ")), ty),
    })
}

/// The first element at each level decides the dimensions.
fn shape(context: &Context, json: &Json) -> Result<Vec<Dimension>, Stop> {
    let (mut dimensions, mut level) = (Vec::new(), json.clone());
    while let Json::Array(items) = level {
        if dimensions.len() == MAX_DIMENSIONS || (items.is_empty() && !dimensions.is_empty()) {
            return Err(Stop::NotEvaluated);
        }
        dimensions.push(Dimension::of(items.len()));
        level = opened(context, items.first().unwrap_or(&Json::Null))?;
    }
    if dimensions.is_empty() { Err(failure(&says::EXPECTED_ARRAY, Vec::new())) } else { Ok(dimensions) }
}

fn fill(
    context: &Context,
    json: &Json,
    dimensions: &[Dimension],
    ty: Type,
    found: &mut Vec<Value>,
) -> Result<(), Stop> {
    let [dimension, inner @ ..] = dimensions else {
        return value(context, json, ty, &Value::Null).map(|element| found.push(element));
    };
    let Json::Array(items) = opened(context, json)? else { return Err(failure(&says::EXPECTED_ARRAY, Vec::new())) };
    items.iter().try_for_each(|item| fill(context, item, inner, ty, found))?;
    if items.len() == dimension.length { Ok(()) } else { Err(failure(&says::RAGGED_ARRAY, Vec::new())) }
}
