//! The operators and functions of ranges and multiranges. Either is taken as a list of the stretches that it covers.

use alloc::rc::Rc;
use core::cmp::Ordering;

use super::arrays::set;
use super::{Call, Computed};
use crate::catalog::Type;
use crate::datum::range::{Bound, Range};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::range::{self, Edge};
use crate::value::{Context, Kind, Outcome, Stop};

/// The lower and upper bounds of a range that is not empty.
type Stretch = [Bound; 2];
const LOWER: usize = 0;
const UPPER: usize = 1;

pub fn apply(context: &Context, call: &Call) -> Computed {
    let is_range = |value: &Value| matches!(value, Value::Range(_) | Value::Multirange(_));
    let (name, left, right) = match (call.name, call.arguments) {
        ("<@", [inner, outer]) if is_range(outer) => ("@>", outer, inner),
        (">>", [later, earlier]) if is_range(earlier) => ("<<", earlier, later),
        (name, [left, right]) if is_range(left) => (name, left, right),
        (name, [only]) if is_range(only) => return of_one(name, only),
        _ => return Err(Fault::Unknown),
    };
    let line = Line(context);
    let (ours, theirs) = (stretches(left), stretches(right));
    // In a range of ranges, an element would be taken for a range.
    if ours.iter().flatten().any(|bound| is_range(&bound.value)) || right.is_null() {
        return Err(Fault::Unknown);
    }
    context.spend((ours.len() * theirs.len()) as u64 * 4)?;
    let is_multirange = matches!(left, Value::Multirange(_));
    let combined = match (name, &ours[..], &theirs[..]) {
        ("+", ..) if is_multirange => return Ok(range::union(context, &[left.parts(), right.parts()].concat())?),
        ("+", [a], [b]) if !(line.overlap(a, b)? || line.abut(a, b)? || line.abut(b, a)?) => {
            return Err(Fault::RangeUnion);
        }
        ("+" | "range_merge", [a], [b]) => vec![line.span(a, b)?],
        ("+" | "range_merge", ..) => [ours, theirs].concat(),
        ("*", ..) => line.intersection(&ours, &theirs)?,
        ("-" | "range_minus_multi" | "multirange_minus_multi", ..) => line.difference(ours, &theirs)?,
        _ => return line.test(name, &ours, &theirs).map(Value::Bool),
    };
    let ty = if let Kind::Multirange(id) = context.kind(call.result) { Type::of(id) } else { call.result };
    let mut pieces = Vec::new();
    for [lower, upper] in combined {
        pieces.extend(stretches(&range::new(context, ty, lower, upper)?));
    }
    Ok(match name {
        "range_minus_multi" => set(ranges(pieces)),
        "multirange_minus_multi" if pieces.is_empty() => set(Vec::new()),
        "multirange_minus_multi" => set(vec![Value::Multirange(Rc::new(ranges(pieces)))]),
        _ if is_multirange => Value::Multirange(Rc::new(ranges(pieces))),
        _ if pieces.len() > 1 => return Err(Fault::RangeDifference),
        _ => Range(pieces.pop()).into(),
    })
}

/// An element is the stretch from itself to itself.
fn stretches(value: &Value) -> Vec<Stretch> {
    match value {
        Value::Range(range) => Vec::from_iter(range.0.clone()),
        Value::Multirange(ranges) => ranges.iter().flat_map(stretches).collect(),
        element => vec![[LOWER, UPPER].map(|_| Bound { value: element.clone(), inclusive: true })],
    }
}

fn ranges(stretches: Vec<Stretch>) -> Vec<Value> {
    stretches.into_iter().map(|stretch| Range(Some(stretch)).into()).collect()
}

/// From the first lower bound to the last upper one.
fn hull(stretches: &[Stretch]) -> Option<Stretch> {
    Some([stretches.first()?[LOWER].clone(), stretches.last()?[UPPER].clone()])
}

fn of_one(name: &str, value: &Value) -> Computed {
    let hull = hull(&stretches(value));
    let bound = hull.as_ref().map(|hull| &hull[usize::from(name.starts_with("upper"))]);
    Ok(match name {
        "lower" | "upper" => bound.map_or(Value::Null, |bound| bound.value.clone()),
        "isempty" => Value::Bool(bound.is_none()),
        "lower_inc" | "upper_inc" => Value::Bool(bound.is_some_and(|bound| bound.inclusive)),
        "lower_inf" | "upper_inf" => Value::Bool(bound.is_some_and(|bound| bound.value.is_null())),
        "range_merge" => Range(hull).into(),
        "multirange" => Value::Multirange(Rc::new(ranges(stretches(value)))),
        "unnest" => set(value.parts().to_vec()),
        _ => return Err(Fault::Unknown),
    })
}

/// Compares stretches. Which of two equal bounds is kept shows in a `numeric`'s scale, so it follows the server.
struct Line<'a>(&'a Context<'a>);

impl Line<'_> {
    fn order(&self, left: &Stretch, left_end: usize, right: &Stretch, right_end: usize) -> Result<Ordering, Stop> {
        Edge::both(left)[left_end].compare(self.0, Edge::both(right)[right_end])
    }

    fn precedes(&self, left: &Stretch, right: &Stretch) -> Result<bool, Stop> {
        Ok(self.order(left, UPPER, right, LOWER)?.is_lt())
    }

    fn overlap(&self, left: &Stretch, right: &Stretch) -> Result<bool, Stop> {
        Ok(!self.precedes(left, right)? && !self.precedes(right, left)?)
    }

    /// Whether the second starts just where the first ends.
    fn abut(&self, [_, end]: &Stretch, [start, _]: &Stretch) -> Result<bool, Stop> {
        Ok(end.inclusive != start.inclusive && self.0.compare(&end.value, &start.value)?.is_eq())
    }

    fn span(&self, a: &Stretch, b: &Stretch) -> Result<Stretch, Stop> {
        let first = if self.order(a, LOWER, b, LOWER)?.is_lt() { a } else { b };
        let last = if self.order(a, UPPER, b, UPPER)?.is_gt() { a } else { b };
        Ok([first[LOWER].clone(), last[UPPER].clone()])
    }

    fn test(&self, name: &str, left: &[Stretch], right: &[Stretch]) -> Result<bool, Fault> {
        if let "@>" | "&&" = name {
            let mut met = 0;
            for b in right {
                for a in left {
                    met += usize::from(match name {
                        "&&" => self.overlap(a, b)?,
                        _ => self.order(a, LOWER, b, LOWER)?.is_le() && self.order(a, UPPER, b, UPPER)?.is_ge(),
                    });
                }
            }
            return Ok(if name == "&&" { met > 0 } else { met == right.len() });
        }
        Ok(match (name, &hull(left), &hull(right)) {
            ("<<", Some(a), Some(b)) => self.precedes(a, b)?,
            ("&<", Some(a), Some(b)) => self.order(a, UPPER, b, UPPER)?.is_le(),
            ("&>", Some(a), Some(b)) => self.order(a, LOWER, b, LOWER)?.is_ge(),
            ("-|-", Some(a), Some(b)) => self.abut(a, b)? || self.abut(b, a)?,
            ("<<" | "&<" | "&>" | "-|-", ..) => false,
            _ => return Err(Fault::Unknown),
        })
    }

    fn intersection(&self, left: &[Stretch], right: &[Stretch]) -> Result<Vec<Stretch>, Stop> {
        let mut common = Vec::new();
        for a in left {
            for b in right {
                if self.overlap(a, b)? {
                    let last = if self.order(a, LOWER, b, LOWER)?.is_ge() { a } else { b };
                    let first = if self.order(a, UPPER, b, UPPER)?.is_le() { a } else { b };
                    common.push([last[LOWER].clone(), first[UPPER].clone()]);
                }
            }
        }
        Ok(common)
    }

    fn difference(&self, mut left: Vec<Stretch>, right: &[Stretch]) -> Result<Vec<Stretch>, Stop> {
        let beyond = |bound: &Bound| Bound { value: bound.value.clone(), inclusive: !bound.inclusive };
        for b in right {
            for a in core::mem::take(&mut left) {
                if !self.overlap(&a, b)? {
                    left.push(a);
                    continue;
                }
                if self.order(&a, LOWER, b, LOWER)?.is_lt() {
                    left.push([a[LOWER].clone(), beyond(&b[LOWER])]);
                }
                if self.order(&a, UPPER, b, UPPER)?.is_gt() {
                    left.push([beyond(&b[UPPER]), a[UPPER].clone()]);
                }
            }
        }
        Ok(left)
    }
}

/// The functions that a range or multirange type brings with it, under its own name.
pub fn construct(context: &Context, call: &Call) -> Outcome {
    let fail = |fault| Err(context.fail(fault, call.result, ""));
    let (lower, upper, flags) = match (context.kind(call.result), call.arguments) {
        (Kind::Multirange(_), ranges) if ranges.iter().any(Value::is_null) => return fail(Fault::NullRange),
        (Kind::Multirange(_), ranges) => return range::union(context, ranges),
        (_, [lower, upper]) => (lower, upper, "[)"),
        (_, [lower, upper, Value::Text(flags)]) => (lower, upper, &**flags),
        (_, [_, _, Value::Null]) => return fail(Fault::NullRangeFlags),
        _ => return Err(Stop::NotEvaluated),
    };
    let [opening @ (b'[' | b'('), closing @ (b']' | b')')] = *flags.as_bytes() else { return fail(Fault::RangeFlags) };
    let bound = |value: &Value, inclusive| Bound { value: value.clone(), inclusive };
    range::new(context, call.result, bound(lower, opening == b'['), bound(upper, closing == b']'))
}
