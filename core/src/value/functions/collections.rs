//! Joining, measuring and comparing arrays, and building maps.

use alloc::rc::Rc;

use super::{Call, Computed};
use crate::datum::literal::array::{Array, Dimension, MAX_DIMENSIONS};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Kind, Outcome, Stop};

pub fn apply(context: &Context, call: &Call) -> Computed {
    let is_array =
        |position: usize| call.types.get(position).is_some_and(|&ty| matches!(context.kind(ty), Kind::Array(_)));
    let name = match call.name {
        "||" if is_array(0) && is_array(1) => "array_cat",
        "||" if is_array(0) && context.kind(call.result) != Kind::Text => "array_append",
        "||" if is_array(1) && context.kind(call.result) != Kind::Text => "array_prepend",
        name => name,
    };
    match (name, call.arguments) {
        ("array_cat", [Value::Array(left), Value::Array(right)]) => concatenate(left, right),
        ("array_cat", [Value::Null, other] | [other, Value::Null]) => Ok(other.clone()),
        ("array_append", [array, element]) => insert(array, array.parts().len(), element),
        ("array_prepend", [element, array]) => insert(array, 0, element),
        (_, [Value::Array(array), rest @ ..]) => of_array(context, name, array, rest),
        _ => Err(Fault::Unknown),
    }
}

fn insert(array: &Value, position: usize, element: &Value) -> Computed {
    let lower = match array {
        Value::Array(array) if array.dimensions.len() > 1 => return Err(Fault::NotOneDimension),
        Value::Array(array) => array.dimensions.first().map_or(1, |dimension| dimension.lower),
        _ => 1,
    };
    let mut elements = array.parts().to_vec();
    elements.insert(position, element.clone());
    within_bounds(Array::new(vec![Dimension { length: elements.len(), lower }], elements))
}

fn within_bounds(array: Array) -> Computed {
    let fits = |dimension: &Dimension| dimension.upper() < i32::MAX.into() && dimension.lower > i32::MIN.into();
    if array.dimensions.len() <= MAX_DIMENSIONS && array.dimensions.iter().all(fits) {
        Ok(array.into())
    } else {
        Err(Fault::Unknown)
    }
}

/// An array of one dimension fewer joins the other as one more element.
fn concatenate(left: &Array, right: &Array) -> Computed {
    let (outer, other) = if left.dimensions.len() >= right.dimensions.len() { (left, right) } else { (right, left) };
    let mut dimensions = outer.dimensions.clone();
    if let ([first, inner @ ..], [other_first, other_inner @ ..]) = (&mut dimensions[..], &other.dimensions[..]) {
        first.length += match () {
            () if inner == other_inner => other_first.length,
            () if *inner == *other.dimensions => 1,
            () => return Err(Fault::ArrayConcatenation),
        };
    }
    within_bounds(Array::new(dimensions, left.elements.iter().chain(&right.elements).cloned().collect()))
}

/// `ARRAY[...]` of arrays. NULL and empty ones may appear only together.
pub fn stack(rows: &[Value]) -> Computed {
    fn shape(row: &Value) -> &[Dimension] {
        if let Value::Array(array) = row { &array.dimensions } else { &[] }
    }
    let inner = rows.first().map_or(&[][..], shape);
    if rows.iter().any(|row| shape(row) != inner) {
        return Err(Fault::RaggedArray);
    }
    let dimensions = [Dimension::of(rows.len())].iter().chain(inner).copied().collect();
    within_bounds(Array::new(dimensions, rows.iter().flat_map(Value::parts).cloned().collect()))
}

/// From key, value, key, value. Of two entries with one key, the later stays; one with a NULL key is dropped.
pub fn map(context: &Context, entries: &[Value]) -> Outcome {
    let mut sorted: Vec<Value> = Vec::new();
    for entry in entries.chunks_exact(2).filter(|entry| !entry[0].is_null()) {
        let mut position = sorted.len();
        while position > 0 && context.compare(&sorted[position - 2], &entry[0])?.is_ge() {
            position -= 2;
        }
        if position == sorted.len() || context.compare(&sorted[position], &entry[0])?.is_ne() {
            sorted.insert(position, Value::Null);
            sorted.insert(position, entry[0].clone());
        }
        sorted[position + 1] = entry[1].clone();
    }
    Ok(Value::Map(Rc::new(sorted)))
}

fn of_array(context: &Context, name: &str, array: &Array, rest: &[Value]) -> Computed {
    let found = |value: Option<i64>| Ok(value.map_or(Value::Null, |value| Value::Integer(value.into())));
    let dimension = |number: &i128| array.dimensions.get(usize::try_from(number - 1).ok()?);
    let is_empty = array.elements.is_empty();
    match (name, rest) {
        ("cardinality", []) => Ok(Value::count(array.elements.len())),
        ("array_ndims" | "array_dims", []) if is_empty => Ok(Value::Null),
        ("array_ndims", []) => Ok(Value::count(array.dimensions.len())),
        ("array_dims", []) => Ok(array.bounds_text().into()),
        ("array_length", [Value::Integer(number)]) => found(dimension(number).map(|dimension| dimension.length as i64)),
        ("array_lower", [Value::Integer(number)]) => found(dimension(number).map(|dimension| dimension.lower)),
        ("array_upper", [Value::Integer(number)]) => found(dimension(number).map(|dimension| dimension.upper())),
        ("@>", [Value::Array(other)]) => Ok(Value::Bool(shared(context, other, array)? == other.elements.len())),
        ("<@", [Value::Array(other)]) => Ok(Value::Bool(shared(context, array, other)? == array.elements.len())),
        ("&&", [Value::Array(other)]) => Ok(Value::Bool(shared(context, array, other)? > 0)),
        _ => Err(Fault::Unknown),
    }
}

/// How many of the wanted elements are among the others. NULL never is.
fn shared(context: &Context, wanted: &Array, among: &Array) -> Result<usize, Stop> {
    let mut count = 0;
    for element in wanted.elements.iter().filter(|element| !element.is_null()) {
        let mut is_found = false;
        for other in &among.elements {
            is_found |= context.compare(element, other)?.is_eq();
        }
        count += usize::from(is_found);
    }
    Ok(count)
}
