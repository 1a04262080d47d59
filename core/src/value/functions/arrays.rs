//! Searching, filling and rearranging arrays; enums as arrays of their labels; and the functions that return sets.

use alloc::rc::Rc;

use super::records::is_plainly_ordered;
use super::{Call, Computed};
use crate::catalog::TypeKind;
use crate::datum::literal::array::{Array, Dimension, MAX_DIMENSIONS};
use crate::datum::sorting::sorted;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::value::compare::in_sequence;
use crate::value::{Context, Outcome, Stop};

pub fn apply(context: &Context, call: &Call) -> Outcome {
    use Value::{Integer, Null};
    let is_comparable = || call.types.iter().all(|&ty| is_plainly_ordered(context, ty));
    let computed = match (call.name, call.arguments) {
        ("enum_first" | "enum_last" | "enum_range", _) => return of_enum(context, call),
        ("array_position" | "array_positions" | "array_remove" | "array_replace", [Null, ..]) => Ok(Null),
        (
            "array_position" | "array_positions" | "array_remove" | "array_replace",
            [Value::Array(array), sought, rest @ ..],
        ) if is_comparable() => search(context, call.name, array, sought, rest),
        ("array_fill", [element, shape @ ..]) => fill(context, element, shape),
        ("array_to_string", [Null, ..] | [_, Null, ..]) => Ok(Null),
        ("array_to_string", [Value::Array(array), Value::Text(separator), for_null @ ..]) => {
            let for_null = for_null.first().unwrap_or(&Null);
            context.reserve((separator.len() as u64 + for_null.size()) * array.elements.len() as u64)?;
            let text = |element| context.output(element).or_else(|| context.output(for_null));
            Ok(array.elements.iter().filter_map(text).collect::<Vec<_>>().join(separator).into())
        }
        ("string_to_array" | "string_to_table", [text, separator, null @ ..]) => {
            let pieces = split(text.as_str().unwrap_or(""), separator.as_str(), null.first().and_then(Value::as_str));
            Ok(match call.name {
                "string_to_table" => set(pieces),
                _ if text.is_null() => Null,
                _ => Array::of(pieces).into(),
            })
        }
        ("width_bucket", [operand, Value::Array(array)]) if is_comparable() => bucket(context, operand, array),
        ("trim_array", [Value::Array(array), Integer(count)]) => {
            let length = array.dimensions.first().map_or(0, |first| first.length);
            let kept = usize::try_from(*count).ok().and_then(|count| length.checked_sub(count));
            let kept = kept.ok_or_else(|| context.fail_with(Fault::TrimCount, facts![length]))?;
            let mut trimmed = rearranged(array, &mut (0..kept));
            trimmed.dimensions.iter_mut().for_each(|dimension| dimension.lower = 1);
            Ok(trimmed.into())
        }
        ("array_reverse", [Value::Array(array)]) => Ok(rearranged(array, &mut (0..slices(array).len()).rev()).into()),
        ("array_sort", [Value::Array(array), flags @ ..]) if is_comparable() => sort(context, array, flags),
        ("unnest", [Value::Array(array)]) => Ok(set(array.elements.clone())),
        ("generate_subscripts", [Value::Array(array), Integer(number), reverse @ ..]) => {
            let dimension = usize::try_from(number - 1).ok().and_then(|at| array.dimensions.get(at));
            let mut all: Vec<Value> =
                dimension.iter().flat_map(|found| found.lower..=found.upper()).map(|at| Integer(at.into())).collect();
            if let [Value::Bool(true)] = reverse {
                all.reverse();
            }
            Ok(set(all))
        }
        ("generate_series", [start, stop, step @ ..]) => {
            series(context, start, stop, step.first().unwrap_or(&Integer(1)))
        }
        _ => Err(Fault::Unknown),
    };
    computed.map_err(|fault| context.fail(fault, call.result, ""))
}

/// What a set-returning function gives.
pub fn set(rows: Vec<Value>) -> Value {
    Value::List(Rc::new(rows))
}

fn of_enum(context: &Context, call: &Call) -> Outcome {
    let ty = *call.types.first().ok_or(Stop::NotEvaluated)?;
    // Inside a transaction, a label that was just added may not be used yet.
    let (TypeKind::Enum { labels }, false) =
        (context.catalog.kind(ty.id), context.catalog.in_transaction() || !context.catalog.doubts().is_empty())
    else {
        return Err(Stop::NotEvaluated);
    };
    context.spend(labels.len() as u64 * 20)?;
    let mut all = labels.iter().enumerate().map(|(at, label)| Value::Enum(at, label.as_str().into()));
    let position = |value: &Value| if let Value::Enum(at, _) = value { Some(*at) } else { None };
    let found = match (call.name, call.arguments) {
        ("enum_first", _) => all.next(),
        ("enum_last", _) => all.next_back(),
        (_, [from, to]) => {
            let through = all.take(position(to).map_or(usize::MAX, |last| last + 1));
            Some(Array::of(through.skip(position(from).unwrap_or(0)).collect()).into())
        }
        _ => Some(Array::of(all.collect()).into()),
    };
    found.ok_or_else(|| context.fail(Fault::EmptyEnum, ty, ""))
}

/// Here NULL equals NULL.
pub fn search(context: &Context, name: &str, array: &Array, sought: &Value, rest: &[Value]) -> Computed {
    if array.dimensions.len() > 1 && name != "array_replace" {
        return Err(if name == "array_remove" { Fault::RemoveDimensions } else { Fault::SearchDimensions });
    }
    let lower = array.dimensions.first().map_or(1, |first| first.lower);
    let (mut positions, mut kept) = (Vec::new(), Vec::new());
    for (position, element) in (i128::from(lower)..).zip(&array.elements) {
        if context.compare(element, sought)?.is_eq() {
            positions.push(position);
            kept.extend_from_slice(rest);
        } else {
            kept.push(element.clone());
        }
    }
    let start = match (name, rest) {
        ("array_replace", _) => return Ok(Array::new(array.dimensions.clone(), kept).into()),
        ("array_remove", _) => return Ok(Array::new(vec![Dimension { length: kept.len(), lower }], kept).into()),
        ("array_positions", _) => return Ok(Array::of(positions.into_iter().map(Value::Integer).collect()).into()),
        (_, [Value::Integer(start)]) => *start,
        // The server gives up on what cannot be there before it looks at the start.
        (_, [_]) if !(array.elements.is_empty() || sought.is_null() && positions.is_empty()) => {
            return Err(Fault::NullStart);
        }
        _ => i128::MIN,
    };
    Ok(positions.into_iter().find(|&position| position >= start).map_or(Value::Null, Value::Integer))
}

/// `shape` is the lengths, and perhaps the lower bounds.
fn fill(context: &Context, element: &Value, shape: &[Value]) -> Computed {
    if shape.iter().any(Value::is_null) {
        return Err(Fault::NullShape);
    }
    let mut dimensions: Vec<Dimension> = Vec::new();
    for (is_bounds, list) in [false, true].into_iter().zip(shape) {
        let numbers = list.parts();
        if matches!(list, Value::Array(list) if list.dimensions.len() > 1) {
            return Err(Fault::SubscriptCount);
        } else if numbers.iter().any(Value::is_null) {
            return Err(Fault::NullDimension);
        } else if is_bounds && numbers.len() != dimensions.len() {
            return Err(Fault::SubscriptCount);
        }
        for (at, number) in numbers.iter().enumerate() {
            match *number {
                Value::Integer(lower @ -1_000_000..1_000_000) if is_bounds => dimensions[at].lower = lower as i64,
                Value::Integer(length @ 0..1_000_000) if at < MAX_DIMENSIONS => {
                    dimensions.push(Dimension::of(length as usize))
                }
                _ => return Err(Fault::Unknown),
            }
        }
    }
    let product =
        |least| dimensions.iter().fold(1, |count: u64, next| count.saturating_mul(next.length.max(least) as u64));
    context.reserve(product(1).saturating_mul(element.size() + 1))?;
    let count = if dimensions.is_empty() { 0 } else { product(0) as usize };
    Ok(Array::new(dimensions, vec![element.clone(); count]).into())
}

/// Without a separator, into characters.
fn split(text: &str, separator: Option<&str>, null: Option<&str>) -> Vec<Value> {
    let value = |piece| if Some(piece) == null { Value::Null } else { Value::text(piece) };
    match separator {
        _ if text.is_empty() => Vec::new(),
        Some("") => vec![value(text)],
        Some(separator) => text.split(separator).map(value).collect(),
        None => text.split("").filter(|piece| !piece.is_empty()).map(value).collect(),
    }
}

/// A binary search, as in the server, which does not check that the thresholds are in order.
fn bucket(context: &Context, operand: &Value, thresholds: &Array) -> Computed {
    if thresholds.dimensions.len() > 1 {
        return Err(Fault::ThresholdDimensions);
    } else if thresholds.elements.iter().any(Value::is_null) {
        return Err(Fault::NullThreshold);
    }
    let (mut left, mut right) = (0, thresholds.elements.len());
    while left < right {
        let middle = (left + right) / 2;
        if context.compare(operand, &thresholds.elements[middle])?.is_lt() { right = middle } else { left = middle + 1 }
    }
    Ok(Value::count(left))
}

/// What each subscript of the first dimension holds.
fn slices(array: &Array) -> Vec<&[Value]> {
    array.elements.chunks(array.dimensions.iter().skip(1).map(|inner| inner.length).product()).collect()
}

fn rearranged(array: &Array, order: &mut dyn Iterator<Item = usize>) -> Array {
    let slices = slices(array);
    let kept: Vec<&[Value]> = order.map(|at| slices[at]).collect();
    let mut dimensions = array.dimensions.clone();
    dimensions.iter_mut().take(1).for_each(|first| first.length = kept.len());
    Array::new(dimensions, kept.concat())
}

/// `flags` are whether it descends, and whether NULLs come first.
fn sort(context: &Context, array: &Array, flags: &[Value]) -> Computed {
    let descends = flags.first().and_then(Value::truth) == Some(true);
    let nulls_first = flags.get(1).and_then(Value::truth).unwrap_or(descends);
    let slices = slices(array);
    let compare = |a: usize, b: usize| {
        let order = in_sequence(context, slices[a], slices[b])?;
        let printed = |at: usize| slices[at].iter().map(|element| context.output(element));
        let has_null = array.dimensions.len() == 1 && (slices[a][0].is_null() || slices[b][0].is_null());
        // The server's sort may put equal values in either order.
        (order.is_ne() || printed(a).eq(printed(b)))
            .then_some(if (has_null && nulls_first) || (!has_null && descends) { order.reverse() } else { order })
    };
    Ok(rearranged(array, &mut sorted(slices.len(), &compare).ok_or(Fault::Unknown)?.into_iter()).into())
}

fn series(context: &Context, start: &Value, stop: &Value, step: &Value) -> Computed {
    let [Some(mut next), Some(stop), Some(step)] = [start, stop, step].map(Value::as_decimal) else {
        return Err(Fault::Unknown);
    };
    let (mut rows, direction) = (Vec::new(), step.compare(&0.into()));
    if direction.is_eq() {
        return Err(Fault::ZeroStep);
    }
    while next.compare(&stop) != direction {
        context.spend(1000 + next.size() as u64 * 10)?;
        let whole = next.to_integer(crate::datum::number::Rounding::TowardZero);
        rows.push(
            whole.filter(|_| matches!(start, Value::Integer(_))).map_or_else(|| next.clone().into(), Value::Integer),
        );
        next = next.plus(&step);
    }
    Ok(set(rows))
}
