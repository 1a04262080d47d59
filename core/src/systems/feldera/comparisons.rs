//! The type in which values are compared, and the constructs that compare several at once.

use super::calls::cannot_apply;
use super::casts::by_parts;
use super::common::{Combined, least_restrictive, part_by_part};
use super::types::*;
use super::{add_special, refusal};
use crate::catalog::{CastContext, Catalog, Type};
use crate::check::Checker;
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{Construct, NodeId, Note, Reason};

pub fn are_comparable(catalog: &Catalog, left: Type, right: Type) -> bool {
    match (catalog.family(left), catalog.family(right)) {
        (NULL, _) | (_, NULL) => true,
        (ARRAY | MAP | ROW, _) => left.id == right.id || by_parts(catalog, left, right, are_comparable),
        (CHARACTER, other) | (other, CHARACTER) => other & (CHARACTER | NUMBER | BOOLEAN | DATETIME | INTERVAL) != 0,
        (first, second) => first == second,
    }
}

/// The type to which both sides are cast, if there is one.
fn compared_as(catalog: &mut Catalog, left: Type, right: Type) -> Combined {
    let (first, second) = (catalog.class(left), catalog.class(right));
    let of = |classes: Classes| if first & classes != 0 { left } else { right };
    let (rule, ty): (&'static _, Type) = match (first, second) {
        (DECIMAL, CHARACTER) | (CHARACTER, DECIMAL) => (&rules::COMPARE_STRING, STRING_AS_NUMBER),
        (BINARY, CHARACTER) | (CHARACTER, BINARY) => (&rules::COMPARE_AS, VARCHAR),
        (BINARY, UUID) | (UUID, BINARY) => (&rules::COMPARE_AS, of(UUID)),
        (CHARACTER, other) | (other, CHARACTER) if other & ATOMIC & !CHARACTER != 0 => {
            (&rules::COMPARE_STRING, of(other))
        }
        (DATE, TIMESTAMP) | (TIMESTAMP, DATE) => (&rules::COMPARE_AS, of(TIMESTAMP)),
        (FLOAT, other) | (other, FLOAT) if other & EXACT != 0 => (&rules::COMPARE_FLOAT, of(FLOAT)),
        (VARIANT, other) | (other, VARIANT) if other & (VARIANT | NULL) == 0 => return (&rules::COMPARE_AS, None),
        (ARRAY | MAP | ROW, ARRAY | MAP | ROW) => {
            return (&rules::COMPARE_AS, part_by_part(catalog, left, right, compared_as).1);
        }
        // Of two integers with as many digits, the right one wins here.
        _ if (first | second) & !INTEGER == 0 => {
            return (&rules::COMPARE_AS, least_restrictive(catalog, right, left).1);
        }
        _ => return (&rules::COMPARE_AS, least_restrictive(catalog, left, right).1),
    };
    (rule, Some(ty))
}

/// Replaces the operands' types with those in which they are compared. Returns false if they cannot be.
pub fn align(catalog: &mut Catalog, types: &mut [Type], notes: &mut Vec<Note>) -> bool {
    let mut common = Some(NULL_TYPE);
    let mut decided_by = &rules::COMPARE_AS;
    for &ty in &*types {
        let Some(before) = common else { break };
        let (rule, after) = compared_as(catalog, before, ty);
        decided_by = if rule == &rules::COMPARE_AS { decided_by } else { rule };
        common = after;
    }
    // Strings are left as they are, since a cast to VARCHAR(n) would drop their trailing spaces.
    let are_strings = types.iter().all(|&ty| catalog.is(ty, CHARACTER | NULL));
    if let Some(common) = common.filter(|_| !are_strings) {
        if types.iter().any(|&ty| !is_same_type(ty, common) && !catalog.is(ty, NULL)) {
            notes.push(Note { rule: decided_by, facts: facts![Fact::FullType(common)] });
        }
        types.fill(common);
    }
    types.iter().all(|&ty| are_comparable(catalog, types[0], ty))
}

/// What Calcite lets through and Feldera then refuses. `equality` is the operator, if it is or implies `=` or `<>`.
pub fn check_supported(checker: &mut Checker, types: &[Type], equality: Option<&str>, span: Span) -> Result<()> {
    let catalog = &*checker.catalog;
    let differ =
        |pair: &[Type]| catalog.class(pair[0]) | catalog.class(pair[1]) == TIMESTAMP && pair[0].id != pair[1].id;
    if types.windows(2).any(differ) {
        return Err(problem!(messages::MIXED_TIMESTAMPS, span));
    }
    match equality.filter(|_| types.iter().any(|&ty| catalog.is(ty, ROW))) {
        Some(operator) => Err(row_equality(checker, operator, span)),
        None => Ok(()),
    }
}

pub fn row_equality(checker: &mut Checker, operator: &str, span: Span) -> Problem {
    refusal(checker, problem!(messages::ROW_EQUALITY, span, operator), &rules::ROW_EQUALITY)
}

pub fn between(
    checker: &mut Checker,
    operands: [&ast::Expr; 3],
    negated: bool,
    symmetric: bool,
    span: Span,
) -> Result<NodeId> {
    let name = match (negated, symmetric) {
        (false, false) => "BETWEEN",
        (false, true) => "BETWEEN SYMMETRIC",
        (true, false) => "NOT BETWEEN",
        (true, true) => "NOT BETWEEN SYMMETRIC",
    };
    let mut nodes = Vec::new();
    for operand in operands {
        nodes.push(checker.expr(operand)?);
    }
    let types: Vec<Type> = nodes.iter().map(|&node| checker.ty(node)).collect();
    compare_all(checker, name, nodes, None, span)?.ok_or_else(|| {
        let form = "<COMPARABLE_TYPE> BETWEEN <COMPARABLE_TYPE> AND <COMPARABLE_TYPE>";
        let problem = cannot_apply(checker.catalog, name, &types, true, form, span);
        refusal(checker, problem, &rules::NOT_COMPARABLE)
    })
}

/// The items first take one type among themselves, and the tested value is then compared with that.
pub fn in_list(
    checker: &mut Checker,
    operand: &ast::Expr,
    list: &[ast::Expr],
    negated: bool,
    span: Span,
) -> Result<NodeId> {
    let name = if negated { "NOT IN" } else { "IN" };
    let mut nodes = vec![checker.expr(operand)?];
    let items = checker.exprs(list)?;
    let unified = checker.unify(Construct::In, items, span)?;
    nodes.extend(unified.inputs);
    let Some(node) = compare_all(checker, name, nodes, Some("="), span)? else {
        return Err(refusal(checker, problem!(messages::INCOMPATIBLE_VALUES, span, name), &rules::NOT_COMPARABLE));
    };
    checker.analysis[node].common = Some(Box::new(unified.common));
    Ok(node)
}

/// `None` if the operands are not comparable.
fn compare_all(
    checker: &mut Checker,
    name: &'static str,
    mut nodes: Vec<NodeId>,
    equality: Option<&str>,
    span: Span,
) -> Result<Option<NodeId>> {
    let mut types: Vec<Type> = nodes.iter().map(|&node| checker.ty(node)).collect();
    let mut notes = Vec::new();
    if !align(checker.catalog, &mut types, &mut notes) {
        return Ok(None);
    }
    check_supported(checker, &types, equality, span)?;
    for (node, to) in nodes.iter_mut().zip(types) {
        *node = checker.convert(*node, to, CastContext::Implicit, Reason::Clause(name))?.unwrap_or(*node);
    }
    let node = add_special(checker, name, BOOL, nodes, span)?;
    checker.analysis[node].notes.extend(notes);
    Ok(Some(node))
}
