//! The "best common type" of CASE, UNION, `LIST[…]` and their kin.

use super::builtins::{UINT2, UINT4, UINT8};
use super::casts::{convert, is_record_literal};
use super::structure::{is_custom, is_named, record_of, same_structure, stripped};
use crate::catalog::{CastContext, Field, Type, TypeId};
use crate::check::{Checker, Unified};
use crate::phrases::{Rule, errors, rules};
use crate::prelude::*;
use crate::problem::{Result, facts, problem};
use crate::resolve::{Resolver, common};
use crate::span::Span;
use crate::systems::materialize::phrases as words;
use crate::tree::{CommonStep, CommonType, Construct, NodeId, Note, Reason};

/// The smallest signed type that holds every value of an unsigned one.
pub fn near_match(id: TypeId) -> Option<TypeId> {
    match id {
        UINT2 => Some(TypeId::INT4),
        UINT4 => Some(TypeId::INT8),
        UINT8 => Some(TypeId::NUMERIC),
        _ => None,
    }
}

pub fn best(resolver: Resolver, construct: Construct, inputs: &[(Span, Type)]) -> CommonType {
    let has_signed = inputs.iter().any(|(_, ty)| matches!(ty.id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8));
    let counted = |ty: Type| near_match(ty.id).filter(|_| has_signed).map_or(ty, Type::of);
    let counted_inputs: Vec<(Span, Type)> = inputs.iter().map(|&(span, ty)| (span, counted(ty))).collect();
    let mut walk = common::walk(resolver, construct, &counted_inputs, weigh);
    if let Some(at) = inputs.iter().take(walk.steps.len()).position(|&(_, ty)| counted(ty) != ty) {
        let (input, ty) = inputs[at];
        walk.steps.insert(at, CommonStep { input, ty, rule: &words::COMMON_NEAR, before: ty, after: counted(ty) });
    }
    walk
}

/// Custom and built-in types cast implicitly both ways, so between them it is the name that decides.
fn weigh(resolver: Resolver, candidate: Type, input: Type) -> (&'static Rule, Option<Type>) {
    let catalog = resolver.catalog;
    let rank = |ty| (is_custom(catalog, ty), is_custom(catalog, ty) && is_named(catalog, ty));
    match rank(input).cmp(&rank(candidate)) {
        core::cmp::Ordering::Greater if same_structure(catalog, candidate, input) => {
            (&words::COMMON_MORE_CUSTOM, Some(input))
        }
        core::cmp::Ordering::Less if same_structure(catalog, candidate, input) => {
            (&words::COMMON_STAYS_CUSTOM, Some(candidate))
        }
        _ => common::by_category(resolver, candidate, input),
    }
}

pub fn unify(checker: &mut Checker, construct: Construct, mut inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
    let width = |&input: &NodeId| checker.row_width(input).filter(|_| is_record_literal(checker, input));
    if let Some(first) =
        inputs.first().and_then(width).filter(|&first| inputs.iter().all(|other| width(other) == Some(first)))
    {
        return unify_by_field(checker, construct, inputs, first, span);
    }
    let seen = |input: &NodeId| {
        (checker.span(*input), if width(input).is_some() { Type::UNKNOWN } else { checker.ty(*input) })
    };
    let mut common = best(checker.resolver(), construct, &inputs.iter().map(seen).collect::<Vec<_>>());
    let untyped = inputs.iter().filter(|input| seen(input).1.is_unknown());
    let steps = common.steps.iter_mut().filter(|step| step.ty.is_unknown());
    for (step, _) in steps.zip(untyped).filter(|(_, input)| width(input).is_some()) {
        step.rule = &words::COMMON_RECORD;
    }
    let is_set_operation = matches!(construct, Construct::Union | Construct::Intersect | Construct::Except);
    let label = label(construct);
    let Some(to) = common.result else {
        let (at, held, clashing) =
            common.steps.last().map_or((span, Type::UNKNOWN, Type::UNKNOWN), |step| (step.input, step.before, step.ty));
        if is_set_operation && inputs.iter().any(|&input| checker.is_untyped(checker.analysis.written(input))) {
            common.notes.push(Note { rule: &words::COMMON_ALREADY_TEXT, facts: Vec::new() });
        }
        let problem = problem!(errors::TYPES_DO_NOT_MATCH, at, label, held, clashing);
        return Err(checker.failed_unify(Unified { ty: held, inputs, common }, span, problem));
    };
    let to = stripped(checker.catalog, to);
    let first = inputs.first().map_or(to, |&first| checker.ty(first));
    for position in 0..inputs.len() {
        let (input, from) = (inputs[position], checker.ty(inputs[position]));
        let Some(converted) = convert(checker, input, to, CastContext::Implicit, Reason::Common(construct))? else {
            common.notes.push(Note { rule: &rules::COMMON_UNREACHABLE, facts: facts![from, to] });
            let problem = match is_set_operation {
                true => problem!(
                    errors::TYPES_DO_NOT_MATCH,
                    checker.span(input),
                    label,
                    first,
                    checker.ty(inputs[inputs.len() - 1])
                ),
                false => problem!(errors::COULD_NOT_CONVERT, checker.span(input), label, from, to),
            };
            return Err(checker.failed_unify(Unified { ty: to, inputs, common }, span, problem));
        };
        inputs[position] = converted;
    }
    let nullable = inputs.iter().any(|&input| checker.ty(input).nullable);
    Ok(Unified { ty: to.nullable_if(nullable), inputs, common })
}

fn unify_by_field(
    checker: &mut Checker,
    construct: Construct,
    mut inputs: Vec<NodeId>,
    width: usize,
    span: Span,
) -> Result<Unified> {
    let mut rows = Vec::with_capacity(inputs.len());
    for &input in &inputs {
        rows.push(checker.take_fields(input)?);
    }
    let (mut fields, mut steps) = (Vec::new(), Vec::new());
    for position in 0..width {
        let mut unified = unify(checker, construct, rows.iter().map(|row| row[position]).collect(), span)?;
        rows.iter_mut().zip(unified.inputs).for_each(|(row, field)| row[position] = field);
        fields.push(Field::new(String::new(), unified.ty));
        steps.append(&mut unified.common.steps);
    }
    for (input, row) in inputs.iter_mut().zip(rows) {
        *input = checker.row_of(row, checker.span(*input))?;
    }
    let ty = record_of(checker.catalog, fields);
    let notes = vec![Note { rule: &words::COMMON_BY_FIELD, facts: facts![ty] }];
    Ok(Unified { ty, inputs, common: CommonType { construct, steps, result: Some(ty), notes } })
}

/// What errors call the construct.
pub fn label(construct: Construct) -> String {
    match construct {
        Construct::Coalesce | Construct::Greatest | Construct::Least => construct.keyword().to_ascii_lowercase(),
        _ => construct.keyword().into(),
    }
}
