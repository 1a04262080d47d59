//! Subscripts and slices. Whatever is out of bounds is NULL or empty, never an error.

use super::functions::json::extract::step;
use super::{Outcome, Stop};
use crate::datum::Value;
use crate::datum::literal::array::{Array, Dimension};
use crate::datum::number::float;
use crate::prelude::*;
use crate::tree::Subscript;

pub fn fetch(container: &Value, subscripts: &[Subscript], bounds: &[Value]) -> Outcome {
    if container.is_null() || bounds.iter().any(Value::is_null) {
        return Ok(Value::Null);
    }
    let is_slice = subscripts.iter().any(|&subscript| subscript != Subscript::Index);
    let numbers: Vec<i64> = bounds
        .iter()
        .filter_map(|bound| if let Value::Integer(index) = bound { Some(*index as i64) } else { None })
        .collect();
    let found = match (container, &numbers[..]) {
        (Value::Array(array), _) if is_slice => Some(slice(array, subscripts, &numbers).into()),
        (Value::Array(array), _) => element(array, &numbers).cloned(),
        (Value::Jsonb(json), _) => bounds.iter().try_fold(&**json, step).cloned().map(Value::from),
        (Value::Point(x, y), [index]) if !is_slice => {
            [x, y].get(*index as usize).map(|&&coordinate| Value::Float(coordinate, float::DOUBLE))
        }
        _ => return Err(Stop::NotEvaluated),
    };
    Ok(found.unwrap_or(Value::Null))
}

fn element<'a>(array: &'a Array, indexes: &[i64]) -> Option<&'a Value> {
    let mut position = 0;
    for (dimension, index) in array.dimensions.iter().zip(indexes) {
        let offset = usize::try_from(index - dimension.lower).ok().filter(|&offset| offset < dimension.length)?;
        position = position * dimension.length + offset;
    }
    array.elements.get(position).filter(|_| indexes.len() == array.dimensions.len())
}

/// Beside a slice, a plain subscript `n` means `1:n`.
fn slice(array: &Array, subscripts: &[Subscript], bounds: &[i64]) -> Array {
    if subscripts.len() > array.dimensions.len() {
        return Array::of(Vec::new());
    }
    let mut bounds = bounds.iter().copied();
    let (mut positions, mut dimensions) = (vec![0], Vec::new());
    for (level, dimension) in array.dimensions.iter().enumerate() {
        let (lower, upper) = match subscripts.get(level) {
            Some(Subscript::Index) => (Some(1), bounds.next()),
            Some(Subscript::Slice { lower, upper }) => {
                (lower.then(|| bounds.next()).flatten(), upper.then(|| bounds.next()).flatten())
            }
            None => (None, None),
        };
        let kept = lower.unwrap_or(i64::MIN).max(dimension.lower)..=upper.unwrap_or(i64::MAX).min(dimension.upper());
        let within =
            |outer: usize| kept.clone().map(move |index| outer * dimension.length + (index - dimension.lower) as usize);
        positions = positions.into_iter().flat_map(within).collect();
        dimensions.push(Dimension::of(kept.count()));
    }
    Array::new(dimensions, positions.into_iter().filter_map(|position| array.elements.get(position).cloned()).collect())
}
