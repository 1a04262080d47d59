//! Ranges and multiranges.

use alloc::rc::Rc;
use core::cmp::Ordering;

use super::{Context, Kind, Outcome, Stop};
use crate::catalog::Type;
use crate::datum::range::{Bound, Range};
use crate::datum::sorting::sorted;
use crate::datum::temporal::{checked_date, is_finite};
use crate::datum::{Fault, Value};
use crate::prelude::*;

/// A place on the line of values: at a value, or just to one side of it.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    value: &'a Value,
    /// With a NULL value, which infinity this is.
    side: Ordering,
}

impl<'a> Edge<'a> {
    /// `inward` is the direction in which the rest of the range lies.
    fn of(bound: &'a Bound, inward: Ordering) -> Edge<'a> {
        let side = match bound {
            Bound { value: Value::Null, .. } => inward.reverse(),
            Bound { inclusive: true, .. } => Ordering::Equal,
            Bound { inclusive: false, .. } => inward,
        };
        Edge { value: &bound.value, side }
    }

    pub fn both([lower, upper]: &'a [Bound; 2]) -> [Edge<'a>; 2] {
        [Edge::of(lower, Ordering::Greater), Edge::of(upper, Ordering::Less)]
    }

    pub fn compare(self, context: &Context, other: Edge) -> Result<Ordering, Stop> {
        Ok(match (self.value, other.value) {
            (Value::Null, Value::Null) => self.side.cmp(&other.side),
            (Value::Null, _) => self.side,
            (_, Value::Null) => other.side.reverse(),
            (left, right) => context.compare(left, right)?.then(self.side.cmp(&other.side)),
        })
    }
}

impl Range {
    pub fn edges(&self) -> Option<[Edge<'_>; 2]> {
        self.0.as_ref().map(Edge::both)
    }

    pub fn compare(&self, context: &Context, other: &Range) -> Result<Ordering, Stop> {
        match (self.edges(), other.edges()) {
            (Some(left), Some(right)) => {
                Ok(left[0].compare(context, right[0])?.then(left[1].compare(context, right[1])?))
            }
            (left, right) => Ok(left.is_some().cmp(&right.is_some())),
        }
    }

    pub fn text(&self, bound: &dyn Fn(&Value) -> String) -> String {
        let Some([lower, upper]) = &self.0 else { return "empty".into() };
        let (opening, closing) = (if lower.inclusive { "[" } else { "(" }, if upper.inclusive { "]" } else { ")" });
        format!("{opening}{},{}{closing}", bound(&lower.value), bound(&upper.value))
    }
}

/// A range of type `ty` in its canonical form, which for the built-in discrete types is `[lower,upper)`.
pub fn new(context: &Context, ty: Type, mut lower: Bound, mut upper: Bound) -> Outcome {
    if context.catalog.particulars(ty.id).has_own_order {
        return Err(Stop::NotEvaluated);
    } else if holds_nothing(context, ty, &lower, &upper)? {
        return Ok(Range::EMPTY.into());
    }
    for (bound, canonical) in [(&mut lower, true), (&mut upper, false)] {
        if bound.value.is_null() {
            bound.inclusive = false;
        } else if bound.inclusive != canonical
            && let Some(next) = successor(context, ty, &bound.value)?
        {
            *bound = Bound { value: next, inclusive: canonical };
        }
    }
    Ok(Range((!holds_nothing(context, ty, &lower, &upper)?).then_some([lower, upper])).into())
}

fn holds_nothing(context: &Context, ty: Type, lower: &Bound, upper: &Bound) -> Result<bool, Stop> {
    if lower.value.is_null() || upper.value.is_null() {
        return Ok(false);
    }
    match context.compare(&lower.value, &upper.value)? {
        Ordering::Greater => Err(context.fail(Fault::RangeOrder, ty, "")),
        order => Ok(order.is_eq() && !(lower.inclusive && upper.inclusive)),
    }
}

fn successor(context: &Context, ty: Type, value: &Value) -> Result<Option<Value>, Stop> {
    let (Kind::Range(subtype), false) = (context.kind(ty), context.builtin_name(ty).is_empty()) else {
        return Ok(None);
    };
    let next = match (value, context.kind(Type::of(subtype))) {
        (Value::Integer(integer), Kind::Integer(bounds)) => bounds.check(integer + 1).map(Value::Integer),
        (Value::Date(date), _) if is_finite(*date) => checked_date(date + 1).map(Value::Date),
        _ => return Ok(None),
    };
    next.map(Some).map_err(|fault| context.fail(fault, Type::of(subtype), ""))
}

/// The multirange that covers these ranges.
pub fn union(context: &Context, ranges: &[Value]) -> Outcome {
    let ranges = ranges.iter().map(|range| if let Value::Range(range) = range { Some(&**range) } else { None });
    let ranges: Vec<&Range> = ranges.collect::<Option<_>>().ok_or(Stop::NotEvaluated)?;
    let order = sorted(ranges.len(), &|a, b| ranges[a].compare(context, ranges[b]).ok()).ok_or(Stop::NotEvaluated)?;
    let mut merged: Vec<[Bound; 2]> = Vec::new();
    for [lower, upper] in order.into_iter().filter_map(|position| ranges[position].0.clone()) {
        match merged.last_mut() {
            Some([start, end]) if meets(context, end, &lower)? => {
                if Edge::of(start, Ordering::Greater).compare(context, Edge::of(&lower, Ordering::Greater))?.is_eq() {
                    *start = lower;
                }
                if Edge::of(end, Ordering::Less).compare(context, Edge::of(&upper, Ordering::Less))?.is_le() {
                    *end = upper;
                }
            }
            _ => merged.push([lower, upper]),
        }
    }
    let merged = merged.into_iter().map(|bounds| Range(Some(bounds)).into()).collect();
    Ok(Value::Multirange(Rc::new(merged)))
}

/// Whether no gap lies between a range that ends at `end` and one that starts at `start`.
fn meets(context: &Context, end: &Bound, start: &Bound) -> Result<bool, Stop> {
    if end.value.is_null() || start.value.is_null() {
        return Ok(true);
    }
    let order = context.compare(&end.value, &start.value)?;
    Ok(order.is_gt() || (order.is_eq() && (end.inclusive || start.inclusive)))
}
