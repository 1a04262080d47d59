//! JSON_EXISTS, JSON_VALUE and JSON_QUERY: following the path, and taking what it finds to the RETURNING type.

use super::build::Typed;
use super::{failure, path, populate};
use crate::catalog::{Type, TypeId};
use crate::datum::Value;
use crate::datum::literal::json::{self, Json};
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::Problem;
use crate::tree::{Extraction, JsonFallback, JsonFunction, JsonWrapper};
use crate::value::{Context, Kind, Outcome, Stop, cast};

/// An error that ON ERROR replaces with a value is left in `caught`.
pub fn apply(
    context: &Context,
    extraction: &Extraction,
    operands: &[Typed],
    to: Type,
    caught: &mut Option<Problem>,
) -> Outcome {
    let [(document, _), (path, _), rest @ ..] = operands else { return Err(Stop::NotEvaluated) };
    let (passed, defaults) = rest.split_at_checked(extraction.variables.len()).ok_or(Stop::NotEvaluated)?;
    let (document, path) = match (document, path) {
        (Value::Jsonb(document), Value::JsonPath(path)) => (document, path),
        (Value::Null, _) | (_, Value::Null) => return fall_back(context, extraction, JsonFallback::Null, None, to),
        _ => return Err(Stop::NotEvaluated),
    };
    let variables = variables(context, &extraction.variables, passed)?;
    let found = path::query(context, document, path, &variables, extraction.function == JsonFunction::Exists)?;
    let outcome = match found.error {
        Some(error) => Err(error),
        None if extraction.function == JsonFunction::Exists => Ok(Value::Bool(!found.items.is_empty())),
        // ON ERROR does not cover what ON EMPTY raises.
        None if found.items.is_empty() => {
            return match extraction.on_empty {
                JsonFallback::Error => Err(failure(&says::NO_ITEM, Vec::new())),
                fallback => fall_back(context, extraction, fallback, defaults.first(), to),
            };
        }
        None if extraction.function == JsonFunction::Value => scalar(context, &found.items, to),
        None => wrapped(found.items, extraction.wrapper).and_then(|item| whole(context, &item, extraction, to)),
    };
    match outcome {
        Err(Stop::Failed(problem)) if extraction.on_error != JsonFallback::Error => {
            // A domain's CHECK that itself fails, and a few input routines, raise errors that cannot be caught.
            let is_domain = context.catalog.base(to.id) != to.id;
            let code = problem.message.code;
            if !code.starts_with("22") && !code.starts_with("23") || is_domain && code == "22012" {
                return Err(Stop::NotEvaluated);
            }
            *caught = Some(problem);
            fall_back(context, extraction, extraction.on_error, defaults.last(), to)
        }
        outcome => outcome,
    }
}

/// Of two with one name, the first counts. Those that a path sees as dates or times are not modelled.
fn variables(context: &Context, names: &[String], passed: &[Typed]) -> Result<Json, Stop> {
    let variable = |&(value, ty): &Typed| match (value, ty.id) {
        (Value::Null, _) => Ok(Json::Null),
        (Value::Bool(truth), _) => Ok(Json::Bool(*truth)),
        (Value::Text(text), TypeId::TEXT | TypeId::VARCHAR) => Ok(Json::String(text.to_string())),
        (Value::Jsonb(json), _) => Ok(Json::clone(json)),
        (Value::Integer(_) | Value::Numeric(_) | Value::Json(_), _) => {
            json::parse(&context.output(value).unwrap_or_default()).or(Err(Stop::NotEvaluated))
        }
        _ => Err(Stop::NotEvaluated),
    };
    let members = names.iter().zip(passed).rev().map(|(name, value)| Ok((name.clone(), variable(value)?)));
    members.collect::<Result<_, _>>().map(Json::object)
}

/// JSON_VALUE's item, read from its text.
fn scalar(context: &Context, items: &[Json], to: Type) -> Outcome {
    let item = match items {
        [item] if item.is_scalar() => item,
        [_] => return Err(failure(&says::NOT_A_SCALAR, Vec::new())),
        _ => return Err(failure(&says::SEVERAL_SCALARS, Vec::new())),
    };
    let is_domain = context.catalog.base(to.id) != to.id;
    let text = match item {
        Json::Null => return context.input_part(None, to),
        _ if matches!(to.id, TypeId::JSON | TypeId::JSONB) => item.text(" "),
        Json::String(text) => text.clone(),
        // How a domain gets it depends on whether that has constraints.
        Json::Bool(_) if is_domain && context.kind(to) != Kind::Bool => return Err(Stop::NotEvaluated),
        Json::Bool(truth) => if *truth { "t" } else { "f" }.into(),
        _ => item.text(" "),
    };
    read(context, &text, to)
}

fn read(context: &Context, text: &str, to: Type) -> Outcome {
    // The input routine of `bit(n)` looks at the length before the digits, so which error it raises is not known.
    if context.kind(to) == Kind::Bit && context.input(text, to).is_err() {
        return Err(Stop::NotEvaluated);
    }
    context.input_part(Some(text), to)
}

fn wrapped(mut items: Vec<Json>, wrapper: Option<JsonWrapper>) -> Result<Json, Stop> {
    match (items.len(), wrapper.unwrap_or(JsonWrapper::Without)) {
        (1, JsonWrapper::Without | JsonWrapper::Conditional) => Ok(items.swap_remove(0)),
        (_, JsonWrapper::Without) => Err(failure(&says::SEVERAL_ITEMS, Vec::new())),
        _ => Ok(Json::Array(items)),
    }
}

/// JSON_QUERY's item: an array or a row is filled part by part, and anything else is read from the item's text.
fn whole(context: &Context, item: &Json, extraction: &Extraction, to: Type) -> Outcome {
    match (item, context.kind(to)) {
        (Json::String(text), _) if extraction.omits_quotes => read(context, text, to),
        (_, Kind::Array(_) | Kind::Record) if !extraction.omits_quotes => {
            // Here a string is not read as a literal, and a JSON null is no SQL NULL: each is just another scalar.
            populate::value(context, if item.is_scalar() { &Json::Bool(false) } else { item }, to, &Value::Null)
        }
        _ => read(context, &item.text(" "), to),
    }
}

/// The server has an error of its own for a fallback that does not fit, which is not modelled.
fn fall_back(
    context: &Context,
    extraction: &Extraction,
    fallback: JsonFallback,
    default: Option<&Typed>,
    to: Type,
) -> Outcome {
    let outcome = match (fallback, default) {
        (JsonFallback::True | JsonFallback::False, _) => Ok(Value::Bool(fallback == JsonFallback::True)),
        (JsonFallback::Null | JsonFallback::Unknown, _) | (JsonFallback::Default, Some((Value::Null, _))) => {
            cast::settle(context, Value::Null, to, false)
        }
        (JsonFallback::EmptyArray, _) => whole(context, &Json::Array(Vec::new()), extraction, to),
        (JsonFallback::EmptyObject, _) => whole(context, &Json::Object(Vec::new()), extraction, to),
        (JsonFallback::Default, Some(&(value, ty))) if (ty.id, ty.modifier) == (to.id, to.modifier) => {
            Ok(value.clone())
        }
        _ => Err(Stop::NotEvaluated),
    };
    outcome.or(Err(Stop::NotEvaluated))
}
