//! Subscripts and slices of lists, arrays and jsonb.

use super::casts::convert;
use super::structure::{Shape, TEXT, inner, shape};
use crate::catalog::{CastContext, Type, TypeId};
use crate::check::Checker;
use crate::phrases::rules;
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, StepKind};
use crate::systems::materialize::phrases as words;
use crate::tree::{NodeId, NodeKind, Reason, Subscript};

/// Each run of indexes, and each run of slices, is one step.
pub fn apply(checker: &mut Checker, mut node: NodeId, steps: &[ast::Step], whole: Span) -> Result<NodeId> {
    let is_slice = |step: &ast::Step| matches!(step.kind, StepKind::Slice(..));
    let ty = checker.ty(node);
    let is_jsonb = ty.id == TypeId::JSONB;
    if (is_jsonb || shape(checker.catalog, ty) == Shape::Array) && steps.iter().any(is_slice) {
        return Err(problem!(words::NO_SLICES, whole, if is_jsonb { "jsonb" } else { "array" }));
    }
    for run in steps.chunk_by(|a, b| is_slice(a) == is_slice(b)) {
        let (container, span) = (checker.ty(node), Span::new(whole.start, run[run.len() - 1].span.end));
        let (rule, result) = match shape(checker.catalog, container) {
            Shape::List if is_slice(&run[0]) => (&words::LIST_SLICE, container),
            Shape::List => (&words::LIST_INDEX, without_layers(checker, container, run.len(), span)?),
            Shape::Array if !is_slice(&run[0]) => {
                (&rules::SUBSCRIPT, inner(checker.catalog, container).unwrap_or(container))
            }
            _ if is_jsonb => (&rules::SUBSCRIPT, container),
            _ => {
                return Err(problem!(
                    words::NOT_SUBSCRIPTABLE,
                    span,
                    if container.is_unknown() { TEXT } else { container }
                ));
            }
        };
        let (mut kinds, mut children) = (Vec::new(), vec![node]);
        for step in run {
            let (kind, bounds) = match &step.kind {
                StepKind::Slice(lower, upper) => (
                    Subscript::Slice { lower: lower.is_some(), upper: upper.is_some() },
                    [lower.as_ref(), upper.as_ref()],
                ),
                StepKind::Subscript(index) => (Subscript::Index, [Some(index), None]),
                StepKind::Field(_) | StepKind::Star => continue,
            };
            kinds.push(kind);
            for bound in bounds.into_iter().flatten() {
                let bound = checker.expr(bound)?;
                children.push(if is_jsonb {
                    key_or_position(checker, bound)?
                } else {
                    checker.demand(bound, TypeId::INT8, "subscripting")?
                });
            }
        }
        node = checker.node(span, result.nullable_if(true), NodeKind::Subscript(kinds), children)?;
        checker.note(node, rule, facts![container, result]);
    }
    Ok(node)
}

fn without_layers(checker: &Checker, mut ty: Type, count: usize, span: Span) -> Result<Type> {
    for removed in 0..count {
        let element = inner(checker.catalog, ty).filter(|_| shape(checker.catalog, ty) == Shape::List);
        ty = element
            .ok_or_else(|| problem!(words::TOO_DEEP, span, count, removed, if removed == 1 { "" } else { "s" }))?;
    }
    Ok(ty)
}

fn key_or_position(checker: &mut Checker, node: NodeId) -> Result<NodeId> {
    let context = CastContext::Implicit;
    let to = if checker.resolver().casts_implicitly(checker.ty(node), TEXT) { TEXT } else { Type::of(TypeId::INT8) };
    convert(checker, node, to, context, Reason::Clause("subscripting"))?
        .ok_or_else(|| problem!(words::JSONB_SUBSCRIPT, checker.span(node)).because(Cause::Cast { node, to, context }))
}
