//! Comparing whole rows. The server looks at each pair of fields, and so at their types, only when it comes to them.

use core::cmp::Ordering;

use super::{Call, comparison};
use crate::catalog::Type;
use crate::datum::{Fault, Value};
use crate::problem::facts;
use crate::value::{Context, Kind, Outcome, Stop};

#[derive(Clone, Copy, PartialEq)]
enum Asks {
    Equality,
    Order,
    /// `*=` and its family, which compare the stored bytes.
    Image,
}

pub fn apply(context: &Context, call: &Call) -> Outcome {
    let ([left @ Value::Record(_), right @ Value::Record(_)], &[left_type, right_type]) = (call.arguments, call.types)
    else {
        return Err(Stop::NotEvaluated);
    };
    let (name, asks) = match call.name.strip_prefix('*') {
        Some(name) => (name, Asks::Image),
        None => (call.name, if matches!(call.name, "=" | "<>") { Asks::Equality } else { Asks::Order }),
    };
    let holds = comparison(name).ok_or(Stop::NotEvaluated)?;
    Ok(Value::Bool(holds(order(context, asks, [left, right], [left_type, right_type])?)))
}

fn order(context: &Context, asks: Asks, [left, right]: [&Value; 2], types: [Type; 2]) -> Result<Ordering, Stop> {
    let [Some(ours), Some(theirs)] = types.map(|ty| context.catalog.fields(ty)) else { return Err(Stop::NotEvaluated) };
    let pairs = ours.iter().zip(theirs).zip(left.parts().iter().zip(right.parts()));
    for (position, ((our, their), (a, b))) in pairs.enumerate() {
        if our.ty.id != their.ty.id {
            return Err(context.fail_with(Fault::DissimilarFields, facts![our.ty, their.ty, position + 1]));
        }
        let kind = context.kind(our.ty);
        let order = match (asks, a, b) {
            (Asks::Image, Value::Null, _) | (Asks::Image, _, Value::Null) => context.compare(a, b)?,
            (Asks::Image, ..) => image_order(a, b).filter(|_| !our.ty.is_unknown()).ok_or(Stop::NotEvaluated)?,
            _ if matches!(kind, Kind::Json | Kind::Point) || our.ty.is_unknown() => {
                let fault = if asks == Asks::Equality { Fault::NoEquality } else { Fault::NoOrder };
                return Err(context.fail(fault, our.ty, ""));
            }
            (_, Value::Record(_), Value::Record(_)) => order(context, asks, [a, b], [our.ty, their.ty])?,
            _ if is_plainly_ordered(context, our.ty) => context.compare(a, b)?,
            _ => return Err(Stop::NotEvaluated),
        };
        if order.is_ne() {
            return Ok(order);
        }
    }
    if ours.len() == theirs.len() { Ok(Ordering::Equal) } else { Err(context.fail(Fault::FieldCounts, types[0], "")) }
}

/// Whether the server is sure to find the type an order, and any two of its values to be comparable.
pub fn is_plainly_ordered(context: &Context, ty: Type) -> bool {
    context.spend(0).is_ok()
        && match context.kind(ty) {
            Kind::Json | Kind::Point | Kind::Other => false,
            Kind::Array(element) => is_plainly_ordered(context, element),
            Kind::Record => (context.catalog.fields(Type::of(ty.id)))
                .is_some_and(|fields| fields.iter().all(|field| is_plainly_ordered(context, field.ty))),
            _ => !ty.is_unknown(),
        }
}

fn image_order(left: &Value, right: &Value) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        // As machine words, so a negative number is above every other.
        (Value::Integer(a), Value::Integer(b)) => (*a as u64).cmp(&(*b as u64)),
        (Value::Text(a), Value::Text(b)) | (Value::Padded(a), Value::Padded(b)) => a.cmp(b),
        (Value::Bytes(a), Value::Bytes(b)) => a.cmp(b),
        (Value::Point(x, y), Value::Point(a, b)) => {
            [x, y].map(|c| c.to_le_bytes()).cmp(&[a, b].map(|c| c.to_le_bytes()))
        }
        _ => return None,
    })
}
