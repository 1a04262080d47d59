//! Whether two systems mean the same type or value, however each of them prints it.

use crate::catalog::{Field, Modifier, Type, TypeId, TypeKind};
use crate::datum::Value;
use crate::datum::number::float;
use crate::datum::range::Bound;
use crate::datum::temporal::interval::Interval;
use crate::explain::{Checked, Wording};
use crate::prelude::*;

/// The same column types and, if both systems computed them, the same rows.
pub fn same_result(left: &Checked, right: &Checked) -> bool {
    let [first, second] = [left, right].map(|side| side.analysis.columns.as_deref().unwrap_or_default());
    // Not every system reports the columns of a view that it creates.
    if left.findings.is_definition && (first.is_empty() || second.is_empty()) {
        return true;
    }
    let rows = left.findings.evaluation.rows.as_ref().zip(right.findings.evaluation.rows.as_ref());
    pairwise(first, second, |a, b| same_type(left, a.ty, right, b.ty)) && rows.is_none_or(|(a, b)| same_rows(a, b))
}

/// Nullability is no part of this, since only one system has it.
pub fn same_type(left: &Wording, a: Type, right: &Wording, b: Type) -> bool {
    let same = |a: Type, b: Type| same_type(left, a, right, b);
    let (first, second) = (left.catalog.get(a.id), right.catalog.get(b.id));
    match (&first.kind, &second.kind) {
        (&TypeKind::Array { element: x }, &TypeKind::Array { element: y }) => same(element(a, x), element(b, y)),
        _ if is_unnamed_row(left, a) && is_unnamed_row(right, b) => {
            // PostgreSQL leaves a literal in a row untyped, and does not know the fields of every record.
            let same_field = |x: &Field, y: &Field| x.ty.is_unknown() || y.ty.is_unknown() || same(x.ty, y.ty);
            left.catalog.fields(a).zip(right.catalog.fields(b)).is_none_or(|(x, y)| pairwise(x, y, same_field))
        }
        (&TypeKind::List { element: x }, &TypeKind::List { element: y }) if first.name == second.name => same(x, y),
        (&TypeKind::Map { key, value }, &TypeKind::Map { key: x, value: y }) if first.name == second.name => {
            same(key, x) && same(value, y)
        }
        _ => is_one_named_type(left, a.id, right, b.id) && same_modifier(left, a, right, b),
    }
}

/// An array's modifier is that of its elements.
fn element(array: Type, element: Type) -> Type {
    if array.modifier == Modifier::None { element } else { element.with(array.modifier) }
}

fn is_unnamed_row(side: &Wording, ty: Type) -> bool {
    ty.id == TypeId::RECORD || side.catalog.is_composite(ty.id) && side.catalog.get(ty.id).is_anonymous()
}

fn is_one_named_type(left: &Wording, a: TypeId, right: &Wording, b: TypeId) -> bool {
    // In a system that has no `text`, `varchar` does its work.
    let stands_for_text =
        |side: &Wording, id| id == TypeId::VARCHAR && !side.catalog.builtins.types_by_name.contains(&TypeId::TEXT);
    if a.is_shared() || b.is_shared() {
        return a == b
            || a == TypeId::TEXT && stands_for_text(right, b)
            || b == TypeId::TEXT && stands_for_text(left, a);
    }
    // Other ids are each catalog's own, and there a type is known by its schema and its catalog name.
    let (first, second) = (left.catalog.get(a), right.catalog.get(b));
    !first.is_anonymous()
        && first.name == second.name
        && left.catalog.schema_name(first.schema) == right.catalog.schema_name(second.schema)
}

/// A length or precision counts only where both systems report one. An interval's fields never do, since a system
/// may require them of every interval.
fn same_modifier(left: &Wording, a: Type, right: &Wording, b: Type) -> bool {
    let counts = |side: &Wording, ty: Type| {
        matches!(ty.modifier, Modifier::Length(_) | Modifier::Precision(_) | Modifier::Decimal { .. })
            && side.voice.shows_modifier(ty)
    };
    a.modifier == b.modifier || !counts(left, a) || !counts(right, b)
}

/// In any order, since without ORDER BY a system may choose it.
fn same_rows(left: &[Vec<Value>], right: &[Vec<Value>]) -> bool {
    let mut unmatched: Vec<&Vec<Value>> = right.iter().rev().collect();
    let mut take_match = |row: &Vec<Value>| {
        let position = unmatched.iter().rposition(|other| pairwise(row, other, same_value));
        position.map(|position| unmatched.remove(position)).is_some()
    };
    left.len() == right.len() && left.iter().all(&mut take_match)
}

/// Numbers are the same if they are equal, and strings only if every character is. What was not kept never differs.
pub fn same_value(left: &Value, right: &Value) -> bool {
    use Value::*;
    match (left, right) {
        (Opaque, _) | (_, Opaque) | (Null, Null) => true,
        (Bool(a), Bool(b)) => a == b,
        (Integer(_) | Numeric(_), Integer(_) | Numeric(_)) => {
            left.as_numeric().zip(right.as_numeric()).is_some_and(|(a, b)| a.compare(&b).is_eq())
        }
        (Float(a, _), Float(b, _)) => float::compare(*a, *b).is_eq(),
        (Text(a) | Padded(a), Text(b) | Padded(b))
        | (Bits(a), Bits(b))
        | (Json(a), Json(b))
        | (Enum(_, a), Enum(_, b)) => a == b,
        (Bytes(a), Bytes(b)) | (Uuid(a), Uuid(b)) => a == b,
        (Money(a), Money(b))
        | (Date(a), Date(b))
        | (Time(a), Time(b))
        | (Timestamp(a), Timestamp(b))
        | (TimestampTz(a), TimestampTz(b)) => a == b,
        (TimeTz(a, a_east), TimeTz(b, b_east)) => (a, a_east) == (b, b_east),
        (Interval(a), Interval(b)) => same_interval(*a, *b),
        (Jsonb(a), Jsonb(b)) => a.compare(b).is_eq(),
        (Point(a, b), Point(x, y)) => float::compare(*a, *x).is_eq() && float::compare(*b, *y).is_eq(),
        (Range(a), Range(b)) => {
            let same_bound = |a: &Bound, b: &Bound| a.inclusive == b.inclusive && same_value(&a.value, &b.value);
            pairwise(a.0.as_slice().as_flattened(), b.0.as_slice().as_flattened(), same_bound)
        }
        (Array(a), Array(b)) => a.dimensions == b.dimensions && pairwise(&a.elements, &b.elements, same_value),
        (Multirange(a), Multirange(b)) | (Record(a), Record(b)) | (List(a), List(b)) | (Map(a), Map(b)) => {
            pairwise(a, b, same_value)
        }
        (Variant(a), Variant(b)) => same_value(&a.1, &b.1),
        _ => false,
    }
}

/// Not every system keeps days apart from hours, but all keep months apart from both.
fn same_interval(left: Interval, right: Interval) -> bool {
    left.months == right.months && left.span() == right.span()
}

fn pairwise<T>(left: &[T], right: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| same(left, right))
}
