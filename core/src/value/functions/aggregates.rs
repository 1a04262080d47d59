//! The common aggregates, over the rows of a constant query.

use super::arithmetic::floating;
use super::{Call, Computed, collections};
use crate::datum::literal::array::Array;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::float;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Kind, Outcome, Stop};

/// Whether the result may depend on the order in which the rows arrive.
pub fn heeds_order(context: &Context, call: &Call) -> bool {
    match call.name {
        "min" | "max" | "map_agg" => false,
        name => name.contains("_agg") || name == "any_value" || matches!(context.kind(call.result), Kind::Float(_)),
    }
}

pub fn apply(context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
    let all: Vec<Value> = rows.iter().filter_map(|row| row.first().cloned()).collect();
    let values: Vec<Value> = all.iter().filter(|value| !value.is_null()).cloned().collect();
    context.spend(values.iter().map(Value::size).sum())?;
    let fold = |name| {
        let types = &[call.result; 2];
        let step = |so_far: Value, next: &Value| {
            super::apply(context, &Call { name, arguments: &[so_far, next.clone()], types, ..*call })
        };
        values.split_first().map_or(Ok(Value::Null), |(first, rest)| rest.iter().try_fold(first.clone(), step))
    };
    let takes_arrays = call.types.iter().any(|&ty| matches!(context.kind(ty), Kind::Array(_)));
    let computed = match (call.name, context.kind(call.result)) {
        ("count", _) => Ok(Value::count(if call.types.is_empty() { rows.len() } else { values.len() })),
        ("array_agg", _) if rows.is_empty() => Ok(Value::Null),
        ("array_agg", _) if !takes_arrays => Ok(Array::of(all).into()),
        ("array_agg", _) if all.iter().all(|row| !row.parts().is_empty()) => {
            collections::stack(&all).or(Err(Fault::Unknown))
        }
        ("bit_and", _) => return fold("&"),
        ("bit_or", _) => return fold("|"),
        ("bit_xor", _) => return fold("#"),
        ("range_intersect_agg", _) => return fold("*"),
        ("any_value", _) => Ok(values.first().cloned().unwrap_or(Value::Null)),
        ("sum" | "avg" | "min" | "max" | "bool_and" | "bool_or" | "every" | "string_agg" | "range_agg", _)
            if values.is_empty() =>
        {
            Ok(Value::Null)
        }
        ("min" | "bool_and" | "every", _) => return extreme(context, &values, false),
        ("max" | "bool_or", _) => return extreme(context, &values, true),
        ("range_agg", _) => {
            let ranges = values.iter().flat_map(|value| {
                if let Value::Range(_) = value { core::slice::from_ref(value) } else { value.parts() }
            });
            return crate::value::range::union(context, &ranges.cloned().collect::<Vec<_>>());
        }
        ("string_agg", Kind::Text) => {
            let pieces = rows.iter().filter(|row| !row[0].is_null()).flat_map(|row| row.iter().rev()).skip(1);
            let pieces: Vec<&str> = pieces.filter_map(Value::as_str).collect();
            context.reserve(pieces.iter().map(|piece| piece.len() as u64).sum())?;
            Ok(pieces.concat().into())
        }
        ("sum", Kind::Float(_) | Kind::Money | Kind::Integer(_)) => return fold("+"),
        ("sum", Kind::Interval) => fold("+").or(Err(Fault::Unknown)),
        (_, Kind::Json | Kind::Jsonb) => return super::json::build::aggregate(context, call, rows),
        (name, Kind::Numeric) if call.types.len() == 1 => of_exact(name, &values),
        (name, Kind::Float(_)) if call.types.len() == 1 => of_floats(name, &values),
        _ => Err(Fault::Unknown),
    };
    computed.map_err(|fault| context.fail(fault, call.result, ""))
}

/// For a variance or a standard deviation: how many degrees of freedom it loses, and whether it is the root.
fn spread(name: &str) -> Result<(usize, bool), Fault> {
    match name {
        "var_pop" | "stddev_pop" => Ok((0, name == "stddev_pop")),
        "variance" | "var_samp" | "stddev" | "stddev_samp" => Ok((1, name.starts_with('s'))),
        _ => Err(Fault::Unknown),
    }
}

fn of_exact(name: &str, values: &[Value]) -> Computed {
    let numbers: Vec<Numeric> = values.iter().filter_map(Value::as_numeric).collect();
    let (mut sum, mut squares, mut special) = (Decimal::from(0), Decimal::from(0), 0.0);
    for number in &numbers {
        match number {
            Numeric::Finite(number) if name == "sum" || name == "avg" => sum = sum.plus(number),
            Numeric::Finite(number) => (sum, squares) = (sum.plus(number), squares.plus(&number.times(number))),
            Numeric::Special(other) => special += other,
        }
    }
    let count = |less: usize| Decimal::from((values.len() - less) as i128);
    let (lost, is_root) = match name {
        _ if numbers.len() != values.len() => return Err(Fault::Unknown),
        "sum" | "avg" if special != 0.0 => return Ok(Numeric::Special(special).into()),
        "sum" => return Ok(sum.into()),
        "avg" => return Ok(numeric::divide(&sum, &count(0))?.into()),
        _ => spread(name)?,
    };
    let excess = count(0).times(&squares).minus(&sum.times(&sum));
    Ok(match () {
        () if values.len() <= lost => Value::Null,
        () if special != 0.0 => Numeric::Special(f64::NAN).into(),
        () if excess.is_zero() => Decimal::from(0).into(),
        () => {
            let variance = numeric::divide(&excess, &count(0).times(&count(lost)))?;
            if is_root { numeric::root_at_same_scale(&variance) } else { variance }.into()
        }
    })
}

/// The sum of squares is Youngs and Cramer's running one, as in the server, since another would round differently.
fn of_floats(name: &str, values: &[Value]) -> Computed {
    let (mut count, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for value in values {
        let Value::Float(next, _) = *value else { return Err(Fault::Unknown) };
        (count, sum) = (count + 1.0, floating("+", sum, next, float::DOUBLE)?);
        let deviation = next * count - sum;
        squares += if count > 1.0 || !next.is_finite() { deviation * deviation / (count * (count - 1.0)) } else { 0.0 };
        if squares.is_infinite() {
            return Err(Fault::FloatOverflow);
        }
    }
    let (lost, is_root) = if name == "avg" { (0, false) } else { spread(name)? };
    let mean = if name == "avg" { sum } else { squares } / (count - lost as f64);
    Ok(if values.len() <= lost {
        Value::Null
    } else {
        Value::Float(if is_root { libm::sqrt(mean) } else { mean }, float::DOUBLE)
    })
}

/// Which of two equal values stays differs from type to type, so they must print alike.
fn extreme(context: &Context, values: &[Value], greatest: bool) -> Outcome {
    let mut best = values.first().ok_or(Stop::NotEvaluated)?;
    for value in values {
        let order = context.compare(value, best)?;
        if order.is_eq() && context.output(value) != context.output(best) {
            return Err(Stop::NotEvaluated);
        } else if order.is_gt() == greatest {
            best = value;
        }
    }
    Ok(best.clone())
}
