//! The values of citext, hstore, ltree and pgvector. Those of the other extensions are not read, and so stay unchecked.

mod distances;
mod hstore;
mod ltree;
mod phrases;
mod vector;

use alloc::rc::Rc;
use core::any::Any;
use core::cmp::Ordering;

use crate::catalog::{Modifier, Type, TypeId};
use crate::datum::literal::json::Json;
use crate::datum::{Foreign, Value};
use crate::prelude::*;
use crate::tree::CallForm;
use crate::value::functions::comparison;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Stop, cast, failure};
use hstore::Hstore;
use vector::{Form, Vector};

pub enum Datum {
    Citext(Rc<str>),
    Vector(Vector),
    Hstore(Hstore),
    Ltree(Vec<String>),
    /// As it prints.
    Lquery(String),
}

impl Foreign for Datum {
    fn text(&self) -> String {
        match self {
            Datum::Citext(text) => String::from(&**text),
            Datum::Vector(vector) => vector.text(),
            Datum::Hstore(hstore) => hstore.text(),
            Datum::Ltree(labels) => labels.join("."),
            Datum::Lquery(text) => text.clone(),
        }
    }

    fn size(&self) -> u64 {
        match self {
            Datum::Vector(vector) => 15 * vector.components.len() as u64,
            Datum::Hstore(hstore) => hstore.0.size(0),
            _ => self.text().len() as u64,
        }
    }
}

impl From<Datum> for Value {
    fn from(datum: Datum) -> Value {
        Value::Foreign(Rc::new(datum))
    }
}

pub fn datum(value: &Value) -> Option<&Datum> {
    if let Value::Foreign(foreign) = value { (&**foreign as &dyn Any).downcast_ref() } else { None }
}

/// An extension's type whose values are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    Citext,
    Vector(Form),
    Hstore,
    Ltree,
    Lquery,
}

/// Goes by the name that the extension gave the type, which a script may since have changed.
pub fn kept(context: &Context, ty: Type) -> Option<Kept> {
    if context.catalog.is_builtin(ty.id) {
        return None;
    }
    match context.catalog.extension_type(ty.id)?.name() {
        "citext" => Some(Kept::Citext),
        "hstore" => Some(Kept::Hstore),
        "ltree" => Some(Kept::Ltree),
        "lquery" => Some(Kept::Lquery),
        name => [Form::Single, Form::Half, Form::Sparse].into_iter().find(|form| form.name() == name).map(Kept::Vector),
    }
}

pub fn input(context: &Context, text: &str, ty: Kept) -> Outcome {
    let release = context.catalog.builtins.release;
    Ok(match ty {
        Kept::Citext => Datum::Citext(text.into()).into(),
        Kept::Vector(form) => Datum::Vector(Vector::parse(text, form)?).into(),
        Kept::Hstore => Hstore::parse(text, release)?.map_or(Value::Opaque, |hstore| Datum::Hstore(hstore).into()),
        Kept::Ltree => Datum::Ltree(ltree::parse_path(text, release)?).into(),
        Kept::Lquery => Datum::Lquery(ltree::parse_pattern(text, release)?).into(),
    })
}

/// `None` if the cast is not from or to one of these types.
pub fn convert(context: &Context, value: &Value, conversion: Conversion) -> Option<Outcome> {
    let Conversion { from, to, .. } = conversion;
    let (source, target) = (datum(value), kept(context, to));
    if from.id == to.id || (source.is_none() && target.is_none()) {
        return None;
    }
    let as_vector = |vector: Result<Vector, Stop>| vector.map(|vector| Datum::Vector(vector).into());
    let has_string = |ty, kept| context.kind(ty).is_string() || kept == Some(Kept::Citext);
    Some(match (value, source, target, context.kind(to)) {
        // These have the functions of their casts to `text`.
        (Value::Bool(_) | Value::Padded(_), _, Some(Kept::Citext), _) => context
            .cast(value, conversion.between(from, Type::of(TypeId::TEXT)))
            .and_then(|text| cast::through_text(context, &text, to)),
        _ if has_string(from, kept(context, from)) || has_string(to, target) => cast::through_text(context, value, to),
        (Value::Array(array), _, Some(Kept::Vector(form)), _) => {
            as_vector(Vector::from_array(context, array, form, conversion))
        }
        (_, Some(Datum::Vector(vector)), Some(Kept::Vector(form)), _) => {
            let numbers = form.check_modifier(vector.dimensions, to.modifier).and_then(|()| vector.dense(form));
            as_vector(numbers.and_then(|numbers| Vector::of(form, &numbers)))
        }
        (_, Some(Datum::Vector(vector)), _, Kind::Array(_)) => Ok(vector.to_array()),
        (_, Some(Datum::Hstore(hstore)), _, Kind::Json) => Ok(Value::Json(hstore.0.text(" ").as_str().into())),
        (_, Some(Datum::Hstore(hstore)), _, Kind::Jsonb) => Ok(Json::clone(&hstore.0).into()),
        _ => Err(Stop::NotEvaluated),
    })
}

pub fn fit(datum: &Datum, modifier: Modifier) -> Result<(), Stop> {
    if let Datum::Vector(vector) = datum { vector.form.check_modifier(vector.dimensions, modifier) } else { Ok(()) }
}

/// Applies a built-in routine to strings.
fn on_text(context: &Context, name: &str, arguments: &[Value], result: TypeId) -> Outcome {
    let types = &[Type::of(TypeId::TEXT); 2][..arguments.len()];
    context
        .semantics
        .call(context, &Call { name, form: CallForm::Function, arguments, types, result: Type::of(result) })
}

pub fn order(context: &Context, left: &Datum, right: &Datum) -> Option<Ordering> {
    context.spend(left.size() + right.size()).ok()?;
    match (left, right) {
        (Datum::Citext(left), Datum::Citext(right)) => {
            let lower = |text: &Rc<str>| on_text(context, "lower", &[Value::Text(text.clone())], TypeId::TEXT).ok();
            context.compare(&lower(left)?, &lower(right)?).ok()
        }
        (Datum::Vector(left), Datum::Vector(right)) => Some(distances::order(left, right)),
        (Datum::Ltree(left), Datum::Ltree(right)) => Some(left.cmp(right)),
        _ => None,
    }
}

pub fn subscript(container: &Datum, bounds: &[Value]) -> Outcome {
    if let Datum::Hstore(hstore) = container { hstore.apply("->", bounds) } else { Err(Stop::NotEvaluated) }
}

/// A function or an operator of `extension`.
pub fn call(context: &Context, extension: &str, call: &Call) -> Outcome {
    let [first, rest @ ..] = call.arguments else { return Err(Stop::NotEvaluated) };
    // Another extension may have a routine of the same name for these types.
    let first = datum(first).filter(|_| matches!(extension, "citext" | "hstore" | "ltree" | "vector"));
    let first = first.ok_or(Stop::NotEvaluated)?;
    let second = if let [second] = rest { datum(second) } else { None };
    context.spend(first.size() * rest.iter().map(|value| value.parts().len() as u64 + 1).sum::<u64>())?;
    Ok(match (call.name, first, second) {
        ("=" | "<>", Datum::Hstore(left), Some(Datum::Hstore(right))) => {
            Value::Bool(left.0.compare(&right.0).is_eq() == (call.name == "="))
        }
        (name, _, Some(second)) if comparison(name).is_some() => comparison(name)
            .zip(order(context, first, second))
            .map(|(holds, order)| Value::Bool(holds(order)))
            .ok_or(Stop::NotEvaluated)?,
        ("~~" | "~~*" | "!~~" | "!~~*" | "~" | "~*" | "!~" | "!~*", Datum::Citext(text), _) => {
            let pattern = rest.first().and_then(|pattern| context.output(pattern)).ok_or(Stop::NotEvaluated)?;
            let ignoring_case = format!("{}*", call.name.trim_end_matches('*'));
            on_text(context, &ignoring_case, &[Value::Text(text.clone()), pattern.into()], TypeId::BOOL)?
        }
        (name, Datum::Vector(left), Some(Datum::Vector(right))) => distances::of_two(name, left, right)?,
        (name, Datum::Vector(vector), _) if rest.is_empty() => distances::of_one(name, vector)?,
        ("@>", Datum::Hstore(outer), Some(Datum::Hstore(inner)))
        | ("<@", Datum::Hstore(inner), Some(Datum::Hstore(outer))) => {
            context.spend(outer.0.size(0) * inner.0.size(0) / 16)?;
            Value::Bool(outer.contains(inner))
        }
        ("||", Datum::Hstore(left), Some(Datum::Hstore(right))) => Datum::Hstore(left.joined(right)).into(),
        (name, Datum::Hstore(hstore), None) => hstore.apply(name, rest)?,
        ("@>", Datum::Ltree(above), Some(Datum::Ltree(below)))
        | ("<@", Datum::Ltree(below), Some(Datum::Ltree(above))) => Value::Bool(below.starts_with(above)),
        ("||", Datum::Ltree(left), Some(Datum::Ltree(right))) if left.len() + right.len() <= ltree::MAX_LEVELS => {
            Datum::Ltree([&left[..], right].concat()).into()
        }
        ("nlevel", Datum::Ltree(labels), _) => Value::count(labels.len()),
        _ => return Err(Stop::NotEvaluated),
    })
}
