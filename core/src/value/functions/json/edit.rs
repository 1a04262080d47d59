//! Making a changed copy of a document.

use super::extract::index;
use super::{as_items, failure, flag, opened};
use crate::datum::Value;
use crate::datum::literal::json::Json;
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Context, Outcome, Stop};

#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    Delete,
    Set { new: &'a Json, creates: bool },
    Insert { new: &'a Json, after: bool },
}

impl Change<'_> {
    /// What it adds where the last step finds nothing.
    fn addition(self) -> Option<Json> {
        match self {
            Change::Set { new, creates: true } | Change::Insert { new, .. } => Some(new.clone()),
            _ => None,
        }
    }
}

pub(super) fn concatenate(left: &Json, right: &Json) -> Json {
    if let (Json::Object(left), Json::Object(right)) = (left, right) {
        return Json::object(left.iter().chain(right).cloned().collect());
    }
    Json::Array(as_items(left).iter().chain(as_items(right)).cloned().collect())
}

fn one_dimension(array: &Value) -> Result<&[Value], Stop> {
    match array {
        Value::Array(array) if array.dimensions.len() > 1 => Err(failure(&says::SUBSCRIPTS, Vec::new())),
        _ => Ok(array.parts()),
    }
}

/// By position, by keys, or by an array of keys. A key also removes the equal strings of an array.
pub(super) fn delete(json: &Json, arguments: &[Value]) -> Result<Json, Stop> {
    let keys = if let [array @ Value::Array(_)] = arguments { one_dimension(array)? } else { arguments };
    let is_listed = |text: &str| keys.iter().any(|key| key.as_str() == Some(text));
    let mut json = json.clone();
    match (&mut json, keys) {
        (Json::Array(items), &[Value::Integer(index)]) => {
            if let Ok(position) = position(index as i64, items.len()) {
                items.remove(position);
            }
        }
        (Json::Object(_), [Value::Integer(_)]) => return Err(failure(&says::DELETE_BY_INDEX, Vec::new())),
        (Json::Array(items), _) => items.retain(|item| !matches!(item, Json::String(text) if is_listed(text))),
        (Json::Object(members), _) => members.retain(|member| !is_listed(&member.0)),
        _ => return Err(failure(&says::DELETE_FROM_SCALAR, Vec::new())),
    }
    Ok(json)
}

/// A negative index counts from the end. One that is out of bounds gives the nearer end as its error.
fn position(index: i64, length: usize) -> Result<usize, usize> {
    match usize::try_from(if index < 0 { index + length as i64 } else { index }) {
        Ok(position) if position < length => Ok(position),
        Ok(_) => Err(length),
        Err(_) => Err(0),
    }
}

pub(super) fn set(json: &Json, path: &Value, new: &Json, creates: Option<&Value>) -> Outcome {
    at_path(json, path, Change::Set { new, creates: flag(creates, true) })
}

pub(super) fn set_lax(arguments: &[Value]) -> Outcome {
    let (creates, treatment) = (arguments.get(3), arguments.get(4));
    let [Value::Jsonb(json), path @ Value::Array(_), new, ..] = arguments else { return Ok(Value::Null) };
    match (new, treatment.and_then(Value::as_str)) {
        _ if creates.is_some_and(Value::is_null) => Ok(Value::Null),
        _ if treatment.is_some_and(Value::is_null) => Err(failure(&says::NULL_TREATMENT, Vec::new())),
        (Value::Jsonb(new), _) => set(json, path, new, creates),
        (_, None | Some("use_json_null")) => set(json, path, &Json::Null, creates),
        (_, Some("delete_key")) => at_path(json, path, Change::Delete),
        (_, Some("return_target")) => Ok(arguments[0].clone()),
        (_, Some("raise_exception")) => Err(failure(&says::NULL_VALUE, Vec::new())),
        _ => Err(failure(&says::NULL_TREATMENT, Vec::new())),
    }
}

pub(super) fn at_path(json: &Json, path: &Value, change: Change) -> Outcome {
    let path = one_dimension(path)?;
    if json.is_scalar() {
        let verb = if let Change::Delete = change { "delete" } else { "set" };
        return Err(failure(&says::PATH_IN_SCALAR, facts![verb]));
    }
    let mut json = json.clone();
    if json.children().next().is_some() || change.addition().is_some() {
        change_within(&mut json, path, 0, change)?;
    }
    Ok(json.into())
}

fn change_within(json: &mut Json, path: &[Value], level: usize, change: Change) -> Result<(), Stop> {
    let Some(step) = path.get(level) else { return Ok(()) };
    let step = step.as_str().ok_or_else(|| failure(&says::NULL_STEP, facts![level + 1]))?;
    let is_last = level + 1 == path.len();
    let addition = || is_last.then(|| change.addition()).flatten();
    match json {
        Json::Array(items) => {
            let index = index(step).ok_or_else(|| failure(&says::STEP_NOT_INTEGER, facts![level + 1, step]))?;
            match (position(index, items.len()), change) {
                (Err(end), _) => addition().into_iter().for_each(|new| items.insert(end, new)),
                (Ok(at), _) if !is_last => change_within(&mut items[at], path, level + 1, change)?,
                (Ok(at), Change::Delete) => drop(items.remove(at)),
                (Ok(at), Change::Set { new, .. }) => items[at] = new.clone(),
                (Ok(at), Change::Insert { new, after }) => items.insert(at + usize::from(after), new.clone()),
            }
        }
        Json::Object(members) => match (members.iter().position(|member| member.0 == step), change) {
            (None, _) => {
                members.extend(addition().map(|new| (step.into(), new)));
                *json = Json::object(core::mem::take(members));
            }
            (Some(at), _) if !is_last => change_within(&mut members[at].1, path, level + 1, change)?,
            (Some(at), Change::Delete) => drop(members.remove(at)),
            (Some(at), Change::Set { new, .. }) => members[at].1 = new.clone(),
            (Some(_), Change::Insert { .. }) => return Err(failure(&says::KEY_EXISTS, Vec::new())),
        },
        _ => {}
    }
    Ok(())
}

pub(super) fn strip_nulls(context: &Context, json: &Json, in_arrays: bool) -> Result<Json, Stop> {
    let mut stripped = opened(context, json)?;
    match &mut stripped {
        Json::Array(items) => {
            for item in items.iter_mut() {
                *item = strip_nulls(context, item, in_arrays)?;
            }
            items.retain(|item| !in_arrays || !matches!(item, Json::Null));
        }
        Json::Object(members) => {
            for member in members.iter_mut() {
                member.1 = strip_nulls(context, &member.1, in_arrays)?;
            }
            members.retain(|member| !matches!(member.1, Json::Null));
        }
        // A number of `json` stays as it was written.
        Json::Number(_) => return Ok(json.clone()),
        _ => {}
    }
    Ok(stripped)
}
