//! pgvector's operators and functions. Sums are kept in `real`, and taken from the first component to the last.

use core::cmp::Ordering;

use super::vector::{Form, Vector};
use super::{Datum, failure, phrases as says};
use crate::datum::number::float::DOUBLE;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Outcome, Stop};

/// The components of both, at each position that both have and either stores.
fn pairs(left: &Vector, right: &Vector) -> Vec<(f32, f32)> {
    let mut sides = [left, right].map(|vector| vector.components.iter().peekable());
    let mut pairs = Vec::new();
    while let Some(position) = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min()
        && position < left.dimensions.min(right.dimensions)
    {
        pairs.push(sides.each_mut().map(|side| side.next_if(|it| it.0 == position).map_or(0.0, |it| it.1)).into());
    }
    pairs
}

pub fn order(left: &Vector, right: &Vector) -> Ordering {
    let unequal = pairs(left, right).iter().filter_map(|(a, b)| a.partial_cmp(b)).find(|order| order.is_ne());
    unequal.unwrap_or(left.dimensions.cmp(&right.dimensions))
}

fn dense(form: Form, numbers: &[f32]) -> Outcome {
    Ok(Datum::Vector(Vector::of(form, numbers)?).into())
}

pub fn of_one(name: &str, vector: &Vector) -> Outcome {
    let numbers = || vector.components.iter().map(|component| f64::from(component.1));
    let norm = libm::sqrt(numbers().fold(0.0, |sum, number| sum + number * number));
    match name {
        "vector_dims" => Ok(Value::count(vector.dimensions)),
        "vector_norm" | "l2_norm" => Ok(Value::Float(norm, DOUBLE)),
        "l2_normalize" if vector.form == Form::Single => dense(
            vector.form,
            &numbers().map(|it| if norm > 0.0 { (it / norm) as f32 } else { 0.0 }).collect::<Vec<_>>(),
        ),
        _ => Err(Stop::NotEvaluated),
    }
}

pub fn of_two(name: &str, left: &Vector, right: &Vector) -> Outcome {
    let form = left.form;
    let matched = || match (left.dimensions, right.dimensions) {
        (a, b) if a == b => Ok(pairs(left, right)),
        (a, b) => Err(failure(&says::DIFFERENT_DIMENSIONS, facts![form.name(), a, b])),
    };
    let sum = |term: fn(f32, f32) -> f32| -> Result<f64, Stop> {
        Ok(matched()?.iter().fold(0f32, |sum, &(a, b)| sum + term(a, b)).into())
    };
    let each = |operation: fn(f32, f32) -> f32| {
        let results = matched()?.into_iter().map(|(a, b)| match form.narrow(operation(a, b)) {
            result if result.is_infinite() => Err(Fault::FloatOverflow),
            0.0 if name == "*" && a != 0.0 && b != 0.0 => Err(Fault::FloatUnderflow),
            result => Ok(result),
        });
        dense(form, &results.collect::<Result<Vec<_>, _>>().map_err(|fault| failure(fault.message(), Vec::new()))?)
    };
    let distance = match name {
        "+" => return each(|a, b| a + b),
        "-" => return each(|a, b| a - b),
        "*" => return each(|a, b| a * b),
        "||" => return dense(form, &[left.dense(form)?, right.dense(form)?].concat()),
        "<->" | "l2_distance" => libm::sqrt(sum(|a, b| (a - b) * (a - b))?),
        "<+>" | "l1_distance" => sum(|a, b| (a - b).abs())?,
        "inner_product" => sum(|a, b| a * b)?,
        "<#>" => -sum(|a, b| a * b)?,
        "<=>" | "cosine_distance" => {
            1.0 - (sum(|a, b| a * b)? / libm::sqrt(sum(|a, _| a * a)? * sum(|_, b| b * b)?)).clamp(-1.0, 1.0)
        }
        _ => return Err(Stop::NotEvaluated),
    };
    Ok(Value::Float(distance, DOUBLE))
}
