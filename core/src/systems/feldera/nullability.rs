//! Whether each expression can be NULL, and which input is the reason.

use super::casts::SAFE_CAST;
use super::types::*;
use crate::catalog::{RelationKind, RoutineId, Type};
use crate::check::{CallSite, Checker};
use crate::phrases::{Rule, rules as shared};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::systems::feldera::phrases::rules;
use crate::tree::{ColumnRef, Comparison, Construct, IsTest, Node, NodeId, NodeKind, Note, Reason, SubqueryKind};

/// When a result can be NULL. The numbers are the units digit of a routine's tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nulls {
    IfAny,
    IfFirst,
    Never,
    Always,
    IfAll,
    IfAnyOrEmpty,
    IfFirstTwo,
    IfAfterFirst,
    IfDefault,
}

use Nulls::*;

/// Applies the rule, and records the input that decided.
fn decide(checker: &Checker, nulls: Nulls, inputs: &[NodeId], notes: &mut Vec<Note>) -> bool {
    let counted = match nulls {
        IfFirst => inputs.get(..1),
        IfFirstTwo => inputs.get(..2),
        IfAfterFirst => inputs.get(1..),
        IfDefault => inputs.get(2..3),
        _ => Some(inputs),
    };
    let find = |nullable| counted?.iter().copied().find(|&input| checker.ty(input).nullable == nullable);
    let (nullable, rule, culprit): (bool, &'static Rule, _) = match (nulls, find(true), find(false)) {
        (Never, ..) => (false, &rules::NEVER_NULL, None),
        (Always, ..) | (IfDefault, None, None) => (true, &rules::ALWAYS_NULLABLE, None),
        (IfAll, _, None) => (true, &rules::ALL_NULLABLE, None),
        (IfAll, _, certain) => (false, &rules::ONE_NOT_NULL, certain),
        (_, None, _) if counted.is_some_and(|counted| counted.len() < inputs.len()) => {
            (false, &rules::DECIDING_NOT_NULL, None)
        }
        (_, None, _) => (false, &rules::NO_NULLABLE_INPUT, None),
        (_, nullable, _) => (true, &rules::NULLABLE_INPUT, nullable),
    };
    notes.push(Note { rule, facts: culprit.map(|input| Fact::Source(checker.span(input))).into_iter().collect() });
    nullable
}

pub fn of_call(checker: &Checker, site: &CallSite, id: RoutineId, declared: Type, notes: &mut Vec<Note>) -> bool {
    const BY_DIGIT: [Nulls; 10] =
        [IfAny, IfFirst, Never, Always, IfAll, IfAnyOrEmpty, IfFirstTwo, IfAfterFirst, IfDefault, IfAny];
    let routine = checker.catalog.routine(id);
    let nulls = match site.comparison {
        Some(Comparison::Distinct | Comparison::NotDistinct) => Never,
        _ => BY_DIGIT[usize::from(routine.tag % 10)],
    };
    if routine.returns_set || (!checker.catalog.is_builtin_routine(id) && nulls != Never) {
        return declared.nullable;
    }
    let emptiness = site.syntax.filter(|_| nulls == IfAnyOrEmpty).and_then(|call| match &call.over {
        _ if call.filter.is_some() => Some(&rules::EMPTY_FILTER),
        Some(window) => checker.frame_has_offset(window).then_some(&rules::EMPTY_FRAME),
        None => (!checker.groups_have_rows()).then_some(&rules::EMPTY_GROUP),
    });
    match emptiness {
        Some(rule) => {
            notes.push(Note { rule, facts: Vec::new() });
            true
        }
        None => decide(checker, nulls, &site.arguments, notes),
    }
}

/// An aggregate reads a key's values before any grouping set has left the key out.
pub fn look_before_grouping(checker: &mut Checker, site: &CallSite, name: &str) {
    let is_aggregate = checker.catalog.routines_named(name).any(|id| checker.catalog.routine(id).kind.is_aggregate());
    for &argument in
        site.arguments.iter().filter(|_| is_aggregate && site.syntax.is_some_and(|call| call.over.is_none()))
    {
        let node = &mut checker.analysis[argument];
        if node.notes.pop_if(|note| note.rule == &shared::GROUPING_SET).is_some() {
            node.ty.nullable = false;
        }
    }
}

/// Settles every node but a call, which `of_call` has settled.
pub fn infer(checker: &Checker, node: &mut Node) {
    let catalog = &*checker.catalog;
    let mut inputs = node.children.clone();
    let from_variant = inputs.first().is_some_and(|&input| catalog.is(checker.ty(input), VARIANT));
    let nulls = match &node.kind {
        NodeKind::Column(column) => return node.notes.extend(declaration(checker, column)),
        NodeKind::Cast(cast) if cast.reason != Reason::Written => return,
        NodeKind::Cast(_) if from_variant && !catalog.is(node.ty, VARIANT) => {
            return always(node, &rules::VARIANT_CAST);
        }
        NodeKind::Special(SAFE_CAST) if !catalog.is(node.ty, VARIANT) => Always,
        NodeKind::Cast(_) | NodeKind::And | NodeKind::Or | NodeKind::Not | NodeKind::Greatest | NodeKind::Least => {
            IfAny
        }
        NodeKind::Subscript(_) | NodeKind::Special(super::expressions::SAFE_OFFSET) => {
            return always(node, &rules::MISSING_ENTRY);
        }
        NodeKind::Special(_) => IfAny,
        NodeKind::Case { has_else: false, .. } => return always(node, &rules::NO_ELSE),
        NodeKind::Case { has_operand, .. } => {
            let arms = node.children[usize::from(*has_operand)..].chunks(2);
            let (guarded, open): (Vec<_>, Vec<_>) = arms.partition(|arm| is_guarded(checker, arm));
            inputs = open.iter().map(|arm| arm[arm.len() - 1]).collect();
            let note = |arm: &&[NodeId]| Note {
                rule: &rules::GUARDED_BRANCH,
                facts: facts![Fact::Source(checker.span(arm[1]))],
            };
            node.notes.extend(guarded.iter().map(note));
            IfAny
        }
        NodeKind::Coalesce | NodeKind::Row => IfAll,
        NodeKind::Is { .. } | NodeKind::Array { .. } | NodeKind::Map | NodeKind::Subquery(SubqueryKind::Exists, _) => {
            Never
        }
        NodeKind::Subquery(SubqueryKind::Scalar, _) => return always(node, &rules::NO_ROW),
        NodeKind::Field { .. } if node.ty.nullable && inputs.iter().all(|&row| !checker.ty(row).nullable) => {
            return always(node, &rules::NULLABLE_FIELD);
        }
        NodeKind::Field { .. } => IfAny,
        NodeKind::Merged => match node.common.as_ref().map(|common| common.construct) {
            Some(Construct::Intersect) => IfAll,
            Some(Construct::Except) => IfFirst,
            _ => IfAny,
        },
        _ => return,
    };
    node.ty.nullable = decide(checker, nulls, &inputs, &mut node.notes);
}

fn always(node: &mut Node, rule: &'static Rule) {
    node.ty.nullable = true;
    node.notes.push(Note { rule, facts: Vec::new() });
}

/// `WHEN x IS NOT NULL THEN x`
fn is_guarded(checker: &Checker, arm: &[NodeId]) -> bool {
    let &[condition, result] = arm else { return false };
    let condition = &checker.analysis[condition];
    matches!(condition.kind, NodeKind::Is { test: IsTest::Null, negated: true })
        && checker.ty(result).nullable
        && condition.children.iter().all(|&tested| checker.is_same(tested, checker.analysis.written(result)))
}

/// What its table or view says of a column.
fn declaration(checker: &Checker, column: &ColumnRef) -> Option<Note> {
    let relation = column.relation?;
    let nullable = checker.catalog.columns(relation).get(column.position?)?.ty.nullable;
    let rule = match (checker.catalog.get(relation).relation, nullable) {
        (Some(RelationKind::Table), true) => &rules::NULLABLE_COLUMN,
        (Some(RelationKind::Table), false) => &rules::NOT_NULL_COLUMN,
        (_, true) => &rules::NULLABLE_IN_VIEW,
        (_, false) => return None,
    };
    Some(Note { rule, facts: Vec::new() })
}
