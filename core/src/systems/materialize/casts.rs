//! Which casts exist, and how untyped literals and record literals take a type.

use super::structure::{Shape, TEXT, base_equal, inner, is_custom, is_named, same_structure, shape};
use crate::catalog::CastContext::{self, Assignment, Explicit, Implicit};
use crate::catalog::{CastMethod, Catalog, Category, Type, TypeId};
use crate::check::Checker;
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::systems::materialize::phrases as words;
use crate::tree::{Literal, NodeId, NodeKind, Reason};

use super::builtins::{ACLITEM, MZ_ACLITEM, REGCLASS, REGPROC, REGTYPE};

/// A cast between a string type and any other goes by way of `text`.
pub fn find(catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
    let is_string = |ty: Type| catalog.category(ty.id) == Category::STRING;
    match (is_string(from), is_string(to)) {
        (true, false) => lookup(catalog, TEXT, to, context),
        (false, true) => lookup(catalog, TEXT, to, context).and(lookup(catalog, from, TEXT, context)),
        _ => lookup(catalog, from, to, context),
    }
}

fn lookup(catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
    if base_equal(catalog, from, to) {
        return Some(CastMethod::Modifier);
    }
    if let Some(cast) = catalog.cast(from.id, to.id) {
        return (cast.context <= context).then_some(cast.method);
    }
    let elements = |context| {
        inner(catalog, from).zip(inner(catalog, to)).is_some_and(|(from, to)| part_casts(catalog, from, to, context))
    };
    let (needed, method) = match (shape(catalog, from), shape(catalog, to)) {
        (Shape::Scalar, Shape::Record) => return None,
        (Shape::Scalar, _) if from.id == TypeId::TEXT && part_casts(catalog, TEXT, inner(catalog, to)?, Explicit) => {
            (Explicit, CastMethod::Text)
        }
        (source, _) if source != Shape::Scalar && to.id == TypeId::TEXT => (Assignment, CastMethod::Text),
        (Shape::List, Shape::List) if elements(context) => {
            (between_collections(catalog, from, to), CastMethod::Elements)
        }
        (Shape::Map, Shape::Map) if same_structure(catalog, from, to) => {
            (between_collections(catalog, from, to), CastMethod::Elements)
        }
        _ if to.id == TypeId::INT2VECTOR => return None,
        (Shape::Array, Shape::Array) if from.id == TypeId::INT2VECTOR => (
            catalog.element(to.id).filter(|&element| element == TypeId::INT2).and(Some(Implicit))?,
            CastMethod::Elements,
        ),
        (Shape::Array, Shape::Array) if elements(Explicit) => (Explicit, CastMethod::Elements),
        (Shape::Array, Shape::List)
            if from.id != TypeId::INT2VECTOR && base_equal(catalog, inner(catalog, from)?, inner(catalog, to)?) =>
        {
            (Explicit, CastMethod::Elements)
        }
        (Shape::Record, Shape::Record) => {
            let (sources, targets) = (catalog.fields(from)?, catalog.fields(to)?);
            let mut pairs = sources.iter().zip(targets);
            let fits = sources.len() == targets.len() && pairs.all(|(a, b)| part_casts(catalog, a.ty, b.ty, context));
            (fits.then_some(if is_named(catalog, from) { Assignment } else { Implicit })?, CastMethod::Fields)
        }
        _ => return None,
    };
    (needed <= context).then_some(method)
}

/// The context that the outer layer of a cast between two lists, or two maps, needs.
fn between_collections(catalog: &Catalog, from: Type, to: Type) -> CastContext {
    let has_name = is_named(catalog, from) || is_named(catalog, to);
    if has_name && is_custom(catalog, from) && is_custom(catalog, to) {
        Explicit
    } else if is_named(catalog, from) && !same_structure(catalog, from, to) {
        Assignment
    } else {
        Implicit
    }
}

/// A cast that consults the catalog cannot be applied to an element or a field.
fn part_casts(catalog: &Catalog, from: Type, to: Type, context: CastContext) -> bool {
    let needs_catalog = |ty: Type| matches!(ty.id, REGCLASS | REGPROC | REGTYPE | ACLITEM | MZ_ACLITEM);
    find(catalog, from, to, context)
        .is_some_and(|method| method != CastMethod::Text || !(needs_catalog(from) || needs_catalog(to)))
}

/// The row of the page's table of casts that a cast between two types of one structure falls under.
pub fn custom_rule(catalog: &Catalog, from: Type, to: Type) -> Option<&'static Rule> {
    match (is_custom(catalog, from), is_custom(catalog, to)) {
        _ if base_equal(catalog, from, to) || !same_structure(catalog, from, to) => None,
        (true, true) => Some(&words::BETWEEN_CUSTOM),
        (true, false) => Some(&words::FROM_CUSTOM),
        (false, true) => Some(&words::TO_CUSTOM),
        (false, false) => None,
    }
}

pub fn convert(
    checker: &mut Checker,
    node: NodeId,
    to: Type,
    context: CastContext,
    reason: Reason,
) -> Result<Option<NodeId>> {
    checker.require_modelled(to.id, checker.span(node))?;
    if !converts(checker, node, to, context) {
        return Ok(None);
    }
    if checker.ty(node).is_unknown() {
        return checker.adopt(node, to, context, reason).map(Some);
    }
    let mut node = node;
    if is_record_literal(checker, node) && checker.catalog.fields(to).is_some() {
        let (span, mut fields) = (checker.span(node), checker.take_fields(node)?);
        let inner_reason = if reason == Reason::Written { Reason::WrittenOutside } else { reason.clone() };
        for (position, field) in fields.iter_mut().enumerate() {
            let to = checker.catalog.fields(to).unwrap_or_default()[position].ty;
            *field = convert(checker, *field, to, context, inner_reason.clone())?.unwrap_or(*field);
        }
        node = checker.row_of(fields, span)?;
    }
    let from = checker.ty(node);
    let is_identical = (from.id, from.modifier) == (to.id, to.modifier);
    // An implicit cast never rescales, pads or truncates.
    if reason != Reason::Written && (is_identical || (context == Implicit && base_equal(checker.catalog, from, to))) {
        return Ok(Some(node));
    }
    let method = if is_identical { Some(CastMethod::Binary) } else { find(checker.catalog, from, to, context) };
    method.map(|method| checker.insert_cast(node, to, method, context, reason)).transpose()
}

/// Asked first, because converting a record literal takes it apart.
fn converts(checker: &Checker, node: NodeId, to: Type, context: CastContext) -> bool {
    let (catalog, written) = (&*checker.catalog, &checker.analysis[checker.analysis.referent(node)]);
    match (&written.kind, catalog.fields(to)) {
        (NodeKind::Literal(Literal::Untyped(_)), _) => find(catalog, TEXT, to, Explicit).is_some(),
        _ if checker.ty(node).is_unknown() => true,
        (_, Some(fields)) if is_record_literal(checker, node) => {
            written.children.len() == fields.len()
                && written
                    .children
                    .iter()
                    .zip(fields)
                    .all(|(&child, field)| converts(checker, child, field.ty, context))
        }
        _ => find(catalog, checker.ty(node), to, context).is_some(),
    }
}

/// Whether the node is a `ROW(…)` that can still take its type from its context.
pub fn is_record_literal(checker: &Checker, node: NodeId) -> bool {
    let row = &checker.analysis[checker.analysis.referent(node)];
    matches!(row.kind, NodeKind::Row) && row.notes.iter().all(|note| note.rule != &words::RECORD_SETTLED)
}

/// Leaves a record literal with the type that it has, in which untyped fields are text.
pub fn settle_record(checker: &mut Checker, node: NodeId) {
    if matches!(checker.analysis[node].kind, NodeKind::Row) && is_record_literal(checker, node) {
        checker.note(node, &words::RECORD_SETTLED, Vec::new());
        checker.analysis[node].children.clone().into_iter().for_each(|field| settle(checker, field));
    }
}

/// For an operand that nothing will ask a type of, and that already has its parent.
pub fn settle(checker: &mut Checker, node: NodeId) {
    settle_record(checker, node);
    if let (&NodeKind::Parameter(number), true) = (&checker.analysis[node].kind, checker.ty(node).is_unknown()) {
        let parameter = &mut checker.analysis.parameters[number as usize - 1];
        if parameter.ty.is_unknown() {
            parameter.ty.id = TypeId::TEXT;
        }
        checker.analysis[node].ty = parameter.ty;
    }
}

/// A row count or a position is cast as if the cast were written. Everywhere else, the type must be there already.
pub fn demand(checker: &mut Checker, node: NodeId, id: TypeId, clause: &'static str) -> Result<NodeId> {
    let (from, to, span) = (checker.ty(node), Type::of(id), checker.span(node));
    if id == TypeId::INT8 {
        let converted = convert(checker, node, to, Explicit, Reason::Clause(clause))?;
        return converted.ok_or_else(|| no_cast(checker, node, to, Explicit, clause));
    }
    if from.is_unknown() {
        return checker.adopt(node, to, Implicit, Reason::Clause(clause));
    }
    if from.id == id {
        return Ok(node);
    }
    checker.note(node, &words::EXACT_TYPE, facts![clause]);
    let place = match clause {
        "WHERE" | "HAVING" => format!("{clause} clause"),
        "JOIN/ON" => "ON clause".into(),
        _ => format!("{clause} argument"),
    };
    Err(problem!(words::WRONG_TYPE, span, place, to, from).because(Cause::Cast { node, to, context: Implicit }))
}

pub fn no_cast(checker: &Checker, node: NodeId, to: Type, context: CastContext, place: &str) -> Problem {
    let message = if context == Implicit { &words::NO_IMPLICIT_CAST } else { &words::NO_CAST };
    Problem::new(message, checker.span(node), facts![place, checker.ty(node), to]).because(Cause::Cast {
        node,
        to,
        context,
    })
}
