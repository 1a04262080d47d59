//! Applying a path to a document.

mod operators;
mod walk;

use super::{failure, flag};
use crate::datum::Value;
use crate::datum::jsonpath::Path;
use crate::datum::literal::json::Json;
use crate::phrases::json as says;
use crate::prelude::*;
use crate::value::functions::arrays::set;
use crate::value::{Context, Outcome, Stop};
use walk::{Halt, Walk};

/// What a path gave.
pub struct Found {
    /// If there is an error, those found before it.
    pub items: Vec<Json>,
    /// An error that `silent` or ON ERROR may suppress. Any other is the `Err` of [`query`].
    pub error: Option<Stop>,
}

/// `variables` is an object. With `only_whether`, a lax path stops at its first item, and so meets no later error.
pub fn query(context: &Context, json: &Json, path: &Path, variables: &Json, only_whether: bool) -> Result<Found, Stop> {
    let mut items = Vec::new();
    let error = match Walk::new(context, json, variables, path.is_strict).gather(&path.body, only_whether, &mut items) {
        Ok(()) | Err(Halt::Found) => None,
        Err(Halt::Error(error)) => Some(error),
        Err(Halt::Fatal(stop)) => return Err(stop),
    };
    Ok(Found { items, error })
}

/// `options` are the arguments `vars` and `silent`.
fn run(context: &Context, json: &Json, path: &Path, options: &[Value], only_whether: bool) -> Result<Found, Stop> {
    let variables = match options.first() {
        Some(Value::Jsonb(variables)) if matches!(**variables, Json::Object(_)) => variables,
        Some(Value::Jsonb(_)) => return Err(failure(&says::VARIABLES, Vec::new())),
        _ => &Json::Object(Vec::new()),
    };
    match query(context, json, path, variables, only_whether)? {
        Found { error: Some(error), .. } if !flag(options.get(1), false) => Err(error),
        found => Ok(found),
    }
}

pub(super) fn apply(context: &Context, name: &str, json: &Json, path: &Path, options: &[Value]) -> Outcome {
    let items = || run(context, json, path, options, false).map(|found| found.items);
    // The operators are silent. Releases disagree on what a variable is to them, which is the one error left.
    let silently =
        |name| apply(context, name, json, path, &[Value::Opaque, Value::Bool(true)]).or(Err(Stop::NotEvaluated));
    Ok(match name.trim_end_matches("_tz") {
        "@?" | "path_exists_opr" => silently("path_exists")?,
        "@@" | "path_match_opr" => silently("path_match")?,
        "path_exists" => {
            let found = run(context, json, path, options, true)?;
            found.error.is_none().then_some(!found.items.is_empty()).into()
        }
        "path_match" => match items()?[..] {
            [Json::Bool(truth)] => Value::Bool(truth),
            [Json::Null] => Value::Null,
            _ if flag(options.get(1), false) => Value::Null,
            _ => return Err(failure(&says::NOT_BOOLEAN, Vec::new())),
        },
        "path_query" => set(items()?.into_iter().map(Value::from).collect()),
        "path_query_array" => Json::Array(items()?).into(),
        "path_query_first" => items()?.into_iter().next().map_or(Value::Null, Value::from),
        _ => return Err(Stop::NotEvaluated),
    })
}
