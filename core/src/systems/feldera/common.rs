//! One type for several inputs: the least restrictive type, and the wider type.

use super::comparisons::are_comparable;
use super::spelling::{Style, spell};
use super::types::*;
use crate::catalog::{CastContext, Catalog, Type};
use crate::check::{Checker, Unified, not_modelled};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{CommonStep, CommonType, Construct, NodeId, Note, Reason};

/// The rule that applies to two types, and the type that it gives, whose own nullability means nothing.
pub type Combined = (&'static Rule, Option<Type>);
pub type Combine = fn(&mut Catalog, Type, Type) -> Combined;

pub fn least_restrictive(catalog: &mut Catalog, left: Type, right: Type) -> Combined {
    let (first, second) = (catalog.class(left), catalog.class(right));
    let both = |classes: Classes| (first | second) & !classes == 0;
    let (rule, ty): (&'static Rule, Type) = match (first, second) {
        (_, NULL) => (&rules::COMMON_NULL, left),
        (NULL, _) => (&rules::COMMON_FIRST, right),
        _ if is_same_type(left, right) => (&rules::COMMON_SAME, left),
        _ if both(INTEGER) => (&rules::COMMON_INTEGERS, if digits(right) > digits(left) { right } else { left }),
        _ if both(EXACT) => {
            let (whole, scale) = widest_digits(left, right);
            (&rules::COMMON_DECIMAL, decimal(whole + scale, scale))
        }
        _ if both(INTEGER | FLOAT) && first != second => {
            (&rules::COMMON_FLOAT, if first == FLOAT { left } else { right })
        }
        _ if both(NUMBER) => (&rules::COMMON_DOUBLE, DOUBLE),
        (CHARACTER, CHARACTER) | (BINARY, BINARY) => {
            (&rules::COMMON_STRINGS, varying(left, length(left).zip(length(right)).map(|(a, b)| a.max(b))))
        }
        (LONG_INTERVAL, LONG_INTERVAL) | (SHORT_INTERVAL, SHORT_INTERVAL) => {
            let (left, right) = (interval_fields(left), interval_fields(right));
            (&rules::COMMON_INTERVALS, interval(left.0.min(right.0), left.1.max(right.1)))
        }
        (VARIANT, _) | (_, VARIANT) => (&rules::COMMON_VARIANT, right),
        _ if both(COMPOUND) => return part_by_part(catalog, left, right, least_restrictive),
        _ => return (&rules::COMMON_NONE, None),
    };
    (rule, Some(ty))
}

/// The most digits before the point, and as many after it as still fit.
fn widest_digits(left: Type, right: Type) -> (i32, i32) {
    let ((p1, s1), (p2, s2)) = (digits(left), digits(right));
    let whole = (p1 - s1).max(p2 - s2);
    (whole, s1.max(s2).min(MAX_PRECISION - whole))
}

pub fn part_by_part(catalog: &mut Catalog, left: Type, right: Type, combine: Combine) -> Combined {
    let (mut parts, others) = (catalog.parts(left), catalog.parts(right));
    if catalog.class(left) != catalog.class(right) || parts.len() != others.len() {
        return (&rules::COMMON_NONE, None);
    }
    for (part, other) in parts.iter_mut().zip(others) {
        let Some(ty) = combine(catalog, *part, other).1 else { return (&rules::COMMON_NONE, None) };
        *part = ty.nullable_if(part.nullable || other.nullable);
    }
    (&rules::COMMON_PARTS, Some(catalog.with_parts(left, &parts)))
}

fn wider(catalog: &mut Catalog, left: Type, right: Type) -> Combined {
    match (catalog.class(left), catalog.class(right)) {
        (DATE, TIMESTAMP) => (&rules::WIDER_TIMESTAMP, Some(right)),
        (TIMESTAMP, DATE) => (&rules::WIDER_TIMESTAMP, Some(left)),
        (CHARACTER, other) | (other, CHARACTER) if other & ATOMIC & !CHARACTER != 0 => {
            (&rules::WIDER_STRING, Some(VARCHAR))
        }
        (ARRAY, ARRAY) if left.id != right.id => part_by_part(catalog, left, right, wider),
        _ => least_restrictive(catalog, left, right),
    }
}

fn walk(catalog: &mut Catalog, construct: Construct, inputs: &[(Span, Type)], combine: Combine) -> CommonType {
    let mut common = CommonType { construct, steps: Vec::new(), result: None, notes: Vec::new() };
    let mut before = NULL_TYPE;
    for &(input, ty) in inputs {
        let (rule, after) = combine(catalog, before, ty);
        common.steps.push(CommonStep { input, ty, rule, before, after: after.unwrap_or(before) });
        let Some(after) = after else { return common };
        if rule == &rules::COMMON_DECIMAL && !is_same_type(before, after) {
            let (whole, scale) = widest_digits(before, ty);
            let facts =
                facts![counted_as(before), counted_as(ty), i64::from(whole), i64::from(scale), Fact::FullType(after)];
            common.notes.push(Note { rule: &rules::COMMON_DIGITS, facts });
        }
        before = after;
    }
    common.result = Some(before.nullable_if(inputs.iter().any(|input| input.1.nullable)));
    common
}

/// An exact number's precision and scale, in code.
pub fn counted_as(ty: Type) -> String {
    let (precision, scale) = digits(ty);
    format!("`({precision}, {scale})`")
}

/// Each construct has its own way: set operations try the wider type first, CASE and its kin try it second, and the
/// rest never.
pub fn common_type(catalog: &mut Catalog, construct: Construct, mut inputs: Vec<(Span, Type)>) -> Result<CommonType> {
    let is_set_operation = matches!(construct, Construct::Union | Construct::Intersect | Construct::Except);
    let mut common = walk(catalog, construct, &inputs, if is_set_operation { wider } else { least_restrictive });
    if common.result.is_none() && matches!(construct, Construct::Case | Construct::Coalesce | Construct::In) {
        if let Some(string) = inputs.iter().position(|input| catalog.is(input.1, CHARACTER)) {
            inputs[..=string].rotate_right(1);
        }
        common = walk(catalog, construct, &inputs, wider);
        if common.result.is_some() {
            common.notes.push(Note { rule: &rules::WIDER_INSTEAD, facts: facts![construct.keyword()] });
        }
    }
    match common.steps.last().filter(|_| common.result.is_none()) {
        Some(step) if catalog.class(step.ty) | catalog.class(step.before) == TIMESTAMP => {
            Err(not_modelled("the common type of timestamps with and without a zone", step.input))
        }
        _ => Ok(common),
    }
}

/// COALESCE, GREATEST and the like first need each input to be comparable with the next.
pub fn check_neighbours(catalog: &Catalog, common: &mut CommonType, inputs: &[(Span, Type)]) -> bool {
    let Some(at) = inputs.windows(2).position(|pair| !are_comparable(catalog, pair[0].1, pair[1].1)) else {
        return true;
    };
    let ((first, before), (input, ty)) = (inputs[at], inputs[at + 1]);
    common.result = None;
    common.notes.clear();
    common.steps = vec![
        CommonStep { input: first, ty: before, rule: &rules::COMMON_FIRST, before: NULL_TYPE, after: before },
        CommonStep { input, ty, rule: &rules::COMMON_NEIGHBOURS, before, after: before },
    ];
    false
}

pub fn unify(checker: &mut Checker, construct: Construct, mut inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
    let typed: Vec<(Span, Type)> = inputs.iter().map(|&input| (checker.span(input), checker.ty(input))).collect();
    let mut common = common_type(checker.catalog, construct, typed.clone())?;
    let is_function = matches!(construct, Construct::Coalesce | Construct::Greatest | Construct::Least);
    let comparable = !is_function || check_neighbours(checker.catalog, &mut common, &typed);
    let Some(ty) = common.result else {
        let problem = match construct {
            _ if !comparable => problem!(messages::SAME_TYPE, span),
            Construct::Case | Construct::Coalesce => problem!(messages::CASE_TYPES, span),
            Construct::Greatest | Construct::Least => no_result_type(checker, construct.keyword(), &inputs, span),
            Construct::Union | Construct::Intersect | Construct::Except => {
                problem!(messages::SET_TYPES, span, column_number(checker, construct, span), construct.keyword())
            }
            Construct::Values | Construct::In => problem!(messages::INCOMPATIBLE_VALUES, span, construct.keyword()),
            Construct::JoinUsing => problem!(messages::USING_TYPES, span),
            _ => problem!(messages::SAME_TYPE, span),
        };
        return Err(checker.failed_unify(Unified { ty: NULL_TYPE, inputs, common }, span, problem));
    };
    for input in &mut inputs {
        *input = checker.convert(*input, ty, CastContext::Implicit, Reason::Common(construct))?.unwrap_or(*input);
    }
    Ok(Unified { ty, inputs, common })
}

pub fn no_result_type(checker: &Checker, name: &str, inputs: &[NodeId], span: Span) -> Problem {
    let types = inputs.iter().map(|&input| spell(checker.catalog, checker.ty(input), Style::Message).into());
    problem!(messages::NO_RESULT_TYPE, span, name, Fact::List(types.collect()))
}

/// The columns before this one have each left a node with the span of the set operation.
fn column_number(checker: &Checker, construct: Construct, span: Span) -> usize {
    let merges = |common: &CommonType| common.construct == construct;
    1 + checker
        .analysis
        .nodes
        .iter()
        .filter(|node| node.span == span && node.common.as_deref().is_some_and(merges))
        .count()
}
