//! The unique index by which ON CONFLICT finds a conflict. The server chooses it only when it plans the statement.

use crate::catalog::{
    Attachment, AttachmentId, Field, Index, IndexRole, Object, Operation, Register, RelationKind, Step, Term, TypeId,
};
use crate::check::Checker;
use crate::check::define::{KEY, PREDICATE};
use crate::check::terms::written_out;
use crate::phrases::attachments as phrases;
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::Comparison;

/// Ordered so that the least of several is their conjunction, and the greatest their disjunction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    No,
    /// The planner simplifies and reasons about expressions, which is not modelled.
    Perhaps,
    Yes,
}

/// How many unique indexes an explanation lists.
const MAX_LISTED: usize = 4;

impl Checker<'_> {
    /// `action` is the keyword after DO, unless that is NOTHING.
    pub(super) fn choose_arbiter(
        &mut self,
        table: TypeId,
        conflict: &ast::OnConflict,
        action: Option<&str>,
    ) -> Result<()> {
        let mut keys = Vec::new();
        for key in &conflict.keys {
            if let Some(order) = key.order {
                return Err(problem!(phrases::ORDER_IN_CONFLICT, key.expr.span, order));
            }
            let node = self.expr_in(KEY, &key.expr)?;
            keys.push(self.term(node));
        }
        let filter = conflict.key_filter.as_ref().map(|filter| self.expr_in(PREDICATE, filter)).transpose()?;
        if !self.system.policy().checks_attachments || keys.is_empty() && conflict.constraint.is_none() {
            return Ok(());
        }
        let span = conflict.constraint.as_ref().map_or(conflict.span, |name| name.span);
        let is_own_table = self.catalog.get(table).relation == Some(RelationKind::Table)
            && !self.catalog.is_builtin(table)
            && self.catalog.extension_of(&Object::Type(table)).is_none();
        let narrows = conflict.keys.iter().any(|key| key.collation.is_some() || key.class.is_some());
        let failure = match &conflict.constraint {
            _ if !is_own_table || narrows => {
                self.not_checked(problem!(phrases::ARBITER_IN_DOUBT, span));
                None
            }
            Some(name) => self.named_arbiter(table, name, action)?,
            None => self.inferred_arbiter(table, &keys, filter.map(|node| self.term(node)), span),
        };
        self.analysis.planning_failure = self.analysis.planning_failure.take().or(failure);
        Ok(())
    }

    fn named_arbiter(&mut self, table: TypeId, name: &ast::Ident, action: Option<&str>) -> Result<Option<Problem>> {
        let id = match self.named_attachment(table, Register::Constraint, &name.text, name.span) {
            Err(missing) => return self.refuse_unless_in_doubt(missing).map(|()| None),
            Ok(id) => id,
        };
        Ok(match (self.catalog.attachment(id).and_then(Attachment::index), action) {
            (None, _) => Some(problem!(phrases::ARBITER_WITHOUT_INDEX, name.span)),
            (Some(index), Some(action)) if index.role == IndexRole::Exclusion || index.is_temporal => {
                Some(problem!(phrases::ARBITER_EXCLUDES, name.span, action))
            }
            (Some(index), _) if index.is_deferrable => {
                self.not_checked(problem!(phrases::ARBITER_DEFERRED, name.span));
                None
            }
            _ => None,
        })
    }

    fn inferred_arbiter(&mut self, table: TypeId, keys: &[Term], filter: Option<Term>, span: Span) -> Option<Problem> {
        let given =
            filter.map_or_else(Vec::new, |filter| if filter.0.is_empty() { vec![filter] } else { filter.conjuncts() });
        let is_candidate = |(_, index): &(AttachmentId, &Index)| index.role.is_unique() && !index.is_temporal;
        let candidates: Vec<(AttachmentId, &Index)> = self.catalog.indexes_of(table).filter(is_candidate).collect();
        let fit = |index: &Index| {
            has_keys(index, keys).min(index.predicate.as_ref().map_or(Match::Yes, |own| follows(own, &given)))
        };
        let fields = self.catalog.columns(table);
        let may_shrink = |index: &Index| {
            let own = index.keys.iter().map(|key| &key.term).chain(&index.predicate);
            own.chain(keys).any(|term| tests_for_impossible_null(term, fields))
        };
        let at_least = |index: &Index| if may_shrink(index) { Match::Perhaps } else { Match::No };
        let best = candidates
            .iter()
            .rev()
            .map(|&(id, index)| (id, fit(index).max(at_least(index))))
            .max_by_key(|&(_, fit)| fit);
        let failure = problem!(phrases::NO_ARBITER, span).for_want_of(Sort::Attachment, "");
        match best {
            Some((_, Match::Yes))
                if candidates.iter().any(|(_, index)| index.is_deferrable && fit(index) == Match::Yes) =>
            {
                self.not_checked(problem!(phrases::ARBITER_DEFERRED, span));
            }
            Some((id, Match::Yes)) => self.explain(&phrases::ARBITER, facts![self.mention(id)]),
            Some((_, Match::Perhaps)) => self.not_checked(problem!(phrases::ARBITER_IN_DOUBT, span)),
            _ if self.doubted(&failure).is_some() => self.not_checked(problem!(phrases::ARBITER_IN_DOUBT, span)),
            _ => {
                let (rule, facts) = match candidates.iter().find(|(_, index)| has_keys(index, keys) == Match::Yes) {
                    Some(&(id, Index { predicate: Some(predicate), .. })) => {
                        (&phrases::ARBITER_PARTIAL, facts![self.mention(id), written_out(self.catalog, &predicate.0)])
                    }
                    _ => (&phrases::ARBITER_MISSING, facts![table, self.listed_keys(&candidates)]),
                };
                return Some(failure.hinting(rule, facts));
            }
        }
        None
    }

    fn listed_keys(&self, indexes: &[(AttachmentId, &Index)]) -> Fact {
        let keys = |(_, index): &(AttachmentId, &Index)| {
            let keys = Fact::List(index.keys.iter().map(|key| written_out(self.catalog, &key.term.0)).collect());
            Fact::Code(Box::new(Fact::Phrase(vec!["(".into(), keys, ")".into()])))
        };
        let listed = Fact::List(indexes.iter().take(MAX_LISTED).map(keys).collect());
        match indexes.len() {
            0 => "none at all".into(),
            1 => Fact::Phrase(vec!["one only on ".into(), listed]),
            count => {
                Fact::Phrase(vec!["them on ".into(), listed, if count > MAX_LISTED { " and more" } else { "" }.into()])
            }
        }
    }
}

/// The keys must be the index's, in any order.
fn has_keys(index: &Index, keys: &[Term]) -> Match {
    let own = || index.keys.iter().map(|key| &key.term);
    let each_own = own().map(|own| keys.iter().map(|key| same(own, key)).max().unwrap_or(Match::No));
    let each_given = keys.iter().map(|key| own().map(|own| same(own, key)).max().unwrap_or(Match::No));
    each_own.chain(each_given).min().unwrap_or(Match::No)
}

fn same(left: &Term, right: &Term) -> Match {
    match (left.column(), right.column()) {
        (Some(left), Some(right)) if left == right => Match::Yes,
        (Some(_), Some(_)) => Match::No,
        _ if left.0.is_empty() || right.0.is_empty() => Match::Perhaps,
        _ if is_settled(left) && is_settled(right) => {
            if left == right {
                Match::Yes
            } else {
                Match::No
            }
        }
        _ if left == right && !left.0.iter().any(|step| step.operation == Operation::Other) => Match::Yes,
        _ if set_of(left.columns()) == set_of(right.columns()) => Match::Perhaps,
        _ => Match::No,
    }
}

/// The planner may drop the part of an expression that provides for NULL, where a column cannot be NULL.
fn tests_for_impossible_null(term: &Term, fields: &[Field]) -> bool {
    let is_about_null = |step: &Step| {
        matches!(
            step.operation,
            Operation::Coalesce
                | Operation::Is { .. }
                | Operation::Call(_, Some(Comparison::Distinct | Comparison::NotDistinct))
        )
    };
    let is_never_null = |name: &str| fields.iter().any(|field| field.name == name && !field.ty.nullable);
    let tests = term.0.iter().enumerate().filter(|(_, step)| is_about_null(step));
    tests
        .flat_map(|(last, _)| &term.0[term.start_of(last)..last])
        .any(|step| matches!(&step.operation, Operation::Column(name) if is_never_null(name)))
}

/// Whether it is kept whole, and has no operation on constants alone for the planner to fold.
fn is_settled(term: &Term) -> bool {
    term.0.iter().enumerate().all(|(position, step)| {
        let operands = &term.0[position.saturating_sub(step.operands)..position];
        let is_folded = step.operands > 0 && operands.iter().all(|it| matches!(it.operation, Operation::Constant(_)));
        step.operation != Operation::Other && !is_folded
    })
}

/// Whether the index's predicate follows from the conditions given. One that shares no column with them cannot.
fn follows(predicate: &Term, given: &[Term]) -> Match {
    let one = |needed: &Term| {
        let bears_on = |condition: &Term| {
            condition.0.is_empty() || condition.columns().any(|it| needed.columns().any(|own| own == it))
        };
        match needed.columns().next() {
            _ if given.iter().any(|condition| same(needed, condition) == Match::Yes) => Match::Yes,
            Some(_) if !given.iter().any(bears_on) => Match::No,
            _ => Match::Perhaps,
        }
    };
    predicate.conjuncts().iter().map(one).min().unwrap_or(Match::Perhaps)
}
