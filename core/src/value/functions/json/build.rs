//! Turning SQL values into JSON. Each function that makes `json` has its own spacing.

use super::{failure, fault, flag, operation, plain};
use crate::catalog::{CastContext, CastMethod, Type, TypeId};
use crate::datum::Value;
use crate::datum::literal::array::Dimension;
use crate::datum::literal::json::{self, Json};
use crate::phrases::json as says;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Stop};

/// How an array or an object is put together.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// The result is `jsonb`.
    pub is_binary: bool,
    pub is_aggregate: bool,
    pub skips_nulls: bool,
    pub has_unique_keys: bool,
}

pub type Typed<'a> = (&'a Value, Type);

fn manner(context: &Context, call: &Call) -> Manner {
    Manner {
        is_binary: context.kind(call.result) == Kind::Jsonb,
        is_aggregate: call.name.contains("_agg"),
        skips_nulls: call.name.ends_with("_strict"),
        has_unique_keys: call.name.contains("_unique"),
    }
}

/// Whether a cast of its own gives the type's JSON.
fn has_own_form(context: &Context, ty: Type) -> bool {
    let id = context.catalog.base(ty.id);
    !context.catalog.is_builtin(id)
        && !matches!(context.kind(ty), Kind::Array(_) | Kind::Record)
        && context.catalog.cast(id, TypeId::JSON).is_some_and(|cast| cast.method == CastMethod::Function)
}

/// Members stay in their order, and numbers and `json` values are [`Json::Verbatim`].
fn encode(context: &Context, (value, ty): Typed) -> Result<Json, Stop> {
    context.spend(value.size())?;
    let text = || context.output(value).unwrap_or_default();
    Ok(match (value, context.kind(ty)) {
        (Value::Null, _) => Json::Null,
        _ if has_own_form(context, ty) => {
            let to = Type::of(TypeId::JSON);
            encode(context, (&context.cast(value, Conversion { from: ty, to, context: CastContext::Explicit })?, to))?
        }
        (Value::Bool(truth), _) => Json::Bool(*truth),
        (Value::Json(_) | Value::Jsonb(_), _) => Json::Verbatim(text()),
        (_, kind) if kind.is_number() && json::is_number(&text()) => Json::Verbatim(text()),
        (Value::Timestamp(_) | Value::TimestampTz(_), _) => Json::String(iso_8601(&text())),
        (Value::Array(array), Kind::Array(element)) => nest(context, &array.elements, &array.dimensions, element)?,
        (Value::Record(values), _) => {
            let fields = context.catalog.fields(ty).filter(|fields| fields.len() == values.len());
            let members = fields.ok_or(Stop::NotEvaluated)?.iter().zip(values.iter());
            let members =
                members.map(|(field, value)| Ok((field.name.to_string(), encode(context, (value, field.ty))?)));
            Json::Object(members.collect::<Result<_, Stop>>()?)
        }
        (Value::Array(_) | Value::Opaque, _) => return Err(Stop::NotEvaluated),
        _ => Json::String(text()),
    })
}

/// A `T` comes before the time, and an offset always has its minutes.
fn iso_8601(timestamp: &str) -> String {
    let Some((date, rest)) = timestamp.split_once(' ') else { return timestamp.into() };
    let (time, era) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
    let lacks_minutes = time.rfind(['+', '-']).is_some_and(|sign| !time[sign..].contains(':'));
    format!("{date}T{time}{}{era}", if lacks_minutes { ":00" } else { "" })
}

fn nest(context: &Context, elements: &[Value], dimensions: &[Dimension], ty: Type) -> Result<Json, Stop> {
    let inner = dimensions.get(1..).unwrap_or_default();
    let items = elements
        .chunks(inner.iter().map(|dimension| dimension.length).product::<usize>().max(1))
        .map(|part| if inner.is_empty() { encode(context, (&part[0], ty)) } else { nest(context, part, inner, ty) });
    items.collect::<Result<_, _>>().map(Json::Array)
}

fn finish(context: &Context, text: &str, is_binary: bool) -> Outcome {
    context.reserve(text.len() as u64)?;
    if is_binary { json::parse(text).map(Value::from).map_err(|found| fault(context, found)) } else { Ok(plain(text)) }
}

/// `to_json`, or `to_jsonb`.
pub fn scalar(context: &Context, value: Typed, is_binary: bool) -> Outcome {
    finish(context, &encode(context, value)?.text(""), is_binary)
}

/// A second argument asks for a line for each outermost part.
pub(super) fn converted(context: &Context, call: &Call) -> Outcome {
    let ([value, ..], [ty, ..]) = (call.arguments, call.types) else { return Err(Stop::NotEvaluated) };
    let comma = if flag(call.arguments.get(1), false) { ",\n " } else { "," };
    finish(context, &encode(context, (value, *ty))?.spaced(comma, ":"), manner(context, call).is_binary)
}

pub fn array(context: &Context, values: &[Typed], manner: Manner) -> Outcome {
    let mut text = String::from("[");
    for &value in values.iter().filter(|value| !manner.skips_nulls || !value.0.is_null()) {
        let json = encode(context, value)?;
        if text.len() > 1 {
            text.push_str(if manner.is_aggregate && !json.is_scalar() { ", \n " } else { ", " });
        }
        text.push_str(&json.text(""));
    }
    finish(context, &(text + "]"), manner.is_binary)
}

/// Of a key, a value, a key and so on.
pub fn object(context: &Context, values: &[Typed], manner: Manner) -> Outcome {
    if values.len() % 2 == 1 {
        return Err(failure(&says::ODD_ARGUMENTS, Vec::new()));
    }
    let (mut members, mut keys) = (Vec::new(), Vec::new());
    for (position, pair) in values.chunks(2).enumerate() {
        let is_skipped = manner.skips_nulls && pair[1].0.is_null();
        let key = match key(context, pair[0], 2 * position + 1, manner) {
            // Whether the key of a skipped member is looked at differs from function to function.
            Err(_) if is_skipped && !(pair[0].0.is_null() && (manner.is_binary || manner.is_aggregate)) => {
                return Err(Stop::NotEvaluated);
            }
            key => key?,
        };
        if manner.has_unique_keys {
            context.spend(keys.len() as u64)?;
            if keys.contains(&key) {
                let shown = if manner.is_binary { String::new() } else { format!(": {}", Json::String(key).text("")) };
                let has_other_fault = manner.is_binary && values.iter().step_by(2).any(|key| key.0.is_null());
                return Err(if has_other_fault {
                    Stop::NotEvaluated
                } else {
                    failure(&says::DUPLICATE_KEY, facts![shown])
                });
            }
            keys.push(key.clone());
        }
        if !is_skipped {
            members.push((key, encode(context, pair[1])?));
        }
    }
    let text = Json::Object(members).spaced(", ", " : ");
    let text = if manner.is_aggregate { format!("{{ {} }}", &text[1..text.len() - 1]) } else { text };
    finish(context, &text, manner.is_binary)
}

fn key(context: &Context, (value, ty): Typed, position: usize, manner: Manner) -> Result<String, Stop> {
    if value.is_null() {
        return Err(match manner {
            Manner { is_binary: true, is_aggregate: true, .. } => failure(&says::NULL_FIELD_NAME, Vec::new()),
            Manner { is_binary: true, .. } => failure(&says::NULL_KEY_ARGUMENT, facts![position]),
            _ => failure(&says::NULL_KEY, Vec::new()),
        });
    }
    if matches!(context.kind(ty), Kind::Array(_) | Kind::Record | Kind::Json | Kind::Jsonb) || has_own_form(context, ty)
    {
        return Err(failure(&says::COMPOUND_KEY, Vec::new()));
    }
    Ok(match encode(context, (value, ty))? {
        Json::String(text) => text,
        other => other.text(""),
    })
}

/// The keys and values of `json_object`, from one array of pairs or from two arrays.
fn paired(arrays: &[Value]) -> Result<Vec<&Value>, Stop> {
    let shapes: Vec<&[Dimension]> =
        arrays.iter().map(|array| if let Value::Array(array) = array { &array.dimensions[..] } else { &[] }).collect();
    let message = match shapes[..] {
        [[length]] if length.length % 2 == 1 => &says::ODD_ARRAY,
        [[_, width]] if width.length != 2 => &says::TWO_COLUMNS,
        [[] | [_] | [_, _]] | [[], []] => return Ok(arrays[0].parts().iter().collect()),
        [[keys], [values]] if keys.length != values.length => &says::MISMATCHED_ARRAYS,
        [[_], [_]] => return Ok(arrays[0].parts().iter().zip(arrays[1].parts()).flat_map(<[_; 2]>::from).collect()),
        _ => &says::SUBSCRIPTS,
    };
    Err(failure(message, Vec::new()))
}

pub(super) fn apply(context: &Context, call: &Call) -> Outcome {
    let values: Vec<Typed> = call.arguments.iter().zip(call.types.iter().copied()).collect();
    match operation(call.name) {
        Some("build_array") => array(context, &values, manner(context, call)),
        Some("build_object") => object(context, &values, manner(context, call)),
        _ => {
            let texts: Vec<Typed> =
                paired(call.arguments)?.into_iter().map(|it| (it, Type::of(TypeId::TEXT))).collect();
            if texts.iter().step_by(2).any(|key| key.0.is_null()) {
                return Err(failure(&says::NULL_KEY, Vec::new()));
            }
            object(context, &texts, manner(context, call))
        }
    }
}

/// `json_agg`, `json_object_agg` and their variants, over rows whose order is known.
pub fn aggregate(context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
    let values: Vec<Typed> = rows.iter().flat_map(|row| row.iter().zip(call.types.iter().copied())).collect();
    match operation(call.name) {
        None => Err(Stop::NotEvaluated),
        Some(_) if rows.is_empty() => Ok(Value::Null),
        Some(name) if name.starts_with("object") => object(context, &values, manner(context, call)),
        Some(_) => array(context, &values, manner(context, call)),
    }
}
