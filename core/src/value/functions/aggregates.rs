//! The common aggregates, over the rows of a constant query.

use super::Call;
use crate::datum::Value;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::numeric;
use crate::prelude::*;
use crate::value::{Context, Kind, Outcome, Stop};

pub fn apply(context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
    let values: Vec<&Value> = rows.iter().flatten().filter(|value| !value.is_null()).collect();
    let sum = || values.iter().try_fold(Decimal::from(0), |sum, value| Some(sum.plus(&value.as_decimal()?)));
    let result = match (call.name, context.kind(call.result)) {
        ("count", _) => Some(Value::count(if call.types.is_empty() { rows.len() } else { values.len() })),
        ("sum" | "avg" | "min" | "max", _) if values.is_empty() => Some(Value::Null),
        ("sum", Kind::Numeric) => sum().map(Value::from),
        ("sum", Kind::Integer(bounds)) => {
            let total = sum().and_then(|sum| sum.to_integer(crate::datum::number::Rounding::TowardZero));
            total.and_then(|total| bounds.check(total).ok()).map(Value::Integer)
        }
        ("avg", Kind::Numeric) => {
            sum().and_then(|sum| numeric::divide(&sum, &(values.len() as i128).into()).ok()).map(Value::from)
        }
        ("min" | "max", _) => Some(extreme(context, &values, call.name == "max")?),
        (_, Kind::Json | Kind::Jsonb) => return super::json::build::aggregate(context, call, rows),
        _ => None,
    };
    result.ok_or(Stop::NotEvaluated)
}

/// Which of two equal values stays differs from type to type, so they must print alike.
fn extreme(context: &Context, values: &[&Value], greatest: bool) -> Outcome {
    let mut best = *values.first().ok_or(Stop::NotEvaluated)?;
    for &value in values {
        let order = context.compare(value, best)?;
        if order.is_eq() && context.output(value) != context.output(best) {
            return Err(Stop::NotEvaluated);
        } else if order.is_gt() == greatest {
            best = value;
        }
    }
    Ok(best.clone())
}
