//! What is said of a piece of a body that fails to check: a warning, an error, "not checked", or nothing.
//!
//! A function runs later, against whatever has been defined by then. So only a failure that no further definition is
//! likely to cure is a fault.

use super::conditions::{catches, is_others};
use super::{Reach, Walk};
use crate::catalog::{CastMethod, SchemaId};
use crate::check::define::subjects;
use crate::check::{declined, not_modelled};
use crate::phrases::{Message, errors, plpgsql as phrases, rules};
use crate::prelude::*;
use crate::problem::{Cause, Problem, facts};
use crate::span::Span;
use crate::syntax::ast::{Definition, SubjectKind};
use crate::tree::{Candidate, Fault, Literal, Node, NodeId, NodeKind};

pub(super) type Typed<T> = Result<T, Fault>;

/// These share their codes with errors that a later definition may cure.
static INCURABLE: [&Message; 3] = [&phrases::NO_FIELD, &phrases::READ_ONLY, &errors::NO_RECORD_FIELD];

/// What the statements so far may have defined or altered, where that is not followed.
#[derive(Default)]
pub(super) struct Changed {
    relations: Vec<String>,
    anything: bool,
}

impl Changed {
    pub fn by_dynamic_sql(&mut self) {
        self.anything = true;
    }

    pub fn by(&mut self, definition: &Definition) {
        match definition {
            Definition::Setting { name, .. } => self.anything |= name == "search_path" || name == "all",
            Definition::Transaction(_) => {}
            Definition::Table(_) | Definition::View(_) | Definition::Sequence(_, _) | Definition::Drop { .. } => {
                for subject in subjects(definition) {
                    self.anything |= subject.kind != SubjectKind::Type;
                    self.relations.push(subject.name);
                }
            }
            // Even ALTER TABLE reaches other tables, through inheritance.
            _ => self.anything = true,
        }
    }
}

/// Where the checker stood before a piece.
#[derive(Clone, Copy)]
struct Mark {
    node: NodeId,
    plans: usize,
    levels: usize,
    relations: usize,
    items: u32,
}

impl Walk<'_, '_> {
    /// Types the piece at `span`, which the server plans as one. Its roots get the `role` unless they have another.
    pub(super) fn attempt<T>(
        &mut self,
        span: Span,
        role: &'static str,
        check: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Option<T> {
        let mark = self.mark()?;
        let checked = check(self).and_then(|typed| Ok(self.checker.check_collations(mark.node).map(|()| typed)?));
        let (typed, fault) = checked.map_or_else(|fault| (None, Some(fault)), |typed| (Some(typed), None));
        if self.settle(mark, span, role, fault) { typed } else { None }
    }

    /// `None` for code that this run skips, which may well name what does not exist.
    fn mark(&self) -> Option<Mark> {
        let checker = &*self.checker;
        // A call is walked only to find an error that it is certain to raise.
        let is_open = self.running.is_some() || !self.may_have_failed && self.returns_met == 0;
        (!self.runs_now || self.reach != Reach::Never && is_open).then(|| Mark {
            node: checker.next_node(),
            plans: checker.analysis.plans.len(),
            levels: checker.levels.len(),
            relations: checker.relations.len(),
            items: checker.items_made,
        })
    }

    /// Returns whether the piece's types stand.
    fn settle(&mut self, mark: Mark, span: Span, role: &'static str, fault: Option<Fault>) -> bool {
        self.checker.levels.truncate(mark.levels);
        // The next statement is stopped if this passes the limit.
        let conditions: usize = self.handlers.iter().flat_map(|all| all.iter()).map(|it| it.conditions.len()).sum();
        self.checker.work +=
            conditions * if fault.is_some() { 16 } else { 0 } + (conditions + self.changed.relations.len()) / 16;
        let analysis = &mut self.checker.analysis;
        (analysis.columns, analysis.rows, analysis.stores) = (None, None, None);
        self.see_piece(mark.node, fault.is_none());
        let excuse = self.unsettled_relation(mark).or_else(|| self.excuse(&fault.as_ref()?.problem, Some(mark)));
        let stands = excuse.is_none() && fault.is_none();
        match (excuse, fault) {
            (Some(excuse), _) => {
                self.forget(mark);
                self.leave_unchecked(span, excuse);
            }
            (None, Some(fault)) => {
                if !self.raise(fault) {
                    self.forget(mark);
                }
            }
            (None, None) => {}
        }
        for root in self.checker.roots_since(mark.node).collect::<Vec<_>>() {
            self.checker.analysis[root].clause.get_or_insert(role);
        }
        self.may_have_failed |= self.checker.nodes_since(mark.node).iter().any(|node| self.may_fail(node));
        self.checker.relations.truncate(mark.relations);
        if !stands && self.raised.is_none() {
            self.count_as_doubtful();
        }
        stands
    }

    fn forget(&mut self, mark: Mark) {
        self.checker.forget_since(mark.node);
        self.checker.analysis.plans.truncate(mark.plans);
    }

    pub(super) fn leave_unchecked(&mut self, span: Span, mut reason: Problem) {
        if self.reach != Reach::Never || !self.runs_now {
            reason.span = span;
            self.weigh_unchecked(&reason);
            self.checker.not_checked(reason.because(Cause::Unsupported));
            self.may_have_failed = true;
        }
    }

    /// Whether the node is of a kind that often fails on a value.
    fn may_fail(&self, node: &Node) -> bool {
        match &node.kind {
            NodeKind::Cast(cast) => cast.method == CastMethod::Text,
            _ => node.resolution().is_some_and(|call| {
                matches!(&*call.name, "/" | "%")
                    || call.routine().is_some_and(|id| !self.checker.catalog.is_builtin_routine(id))
            }),
        }
    }

    /// A table of the piece that may be another by the time it runs.
    fn unsettled_relation(&self, mark: Mark) -> Option<Problem> {
        self.checker.relations[mark.relations..].iter().find_map(|&id| {
            let relation = self.checker.catalog.get(id);
            let is_changed = self.changed.anything || self.changed.relations.iter().any(|name| *name == relation.name);
            let message = match relation.schema {
                _ if is_changed => &phrases::AFTER_CHANGE,
                SchemaId::TEMPORARY if !self.runs_now => &phrases::TEMPORARY,
                _ => return None,
            };
            Some(Problem::new(message, Span::default(), facts![&*relation.name]))
        })
    }

    /// Why the problem is no fault, if it is none.
    fn excuse(&self, problem: &Problem, mark: Option<Mark>) -> Option<Problem> {
        let checker = &*self.checker;
        if problem.is_declined() {
            return Some(problem.clone());
        }
        if let Some(declined) = checker.doubted(problem).or_else(|| declined(checker.system, checker.catalog, problem))
        {
            return Some(declined);
        }
        let is_sure = self.runs_now && self.reach == Reach::Certain;
        let has_changes = self.changed.anything || !self.changed.relations.is_empty();
        // With no table in sight, a name can only have been meant as a variable.
        let lacks_variable =
            problem.is(&errors::NO_COLUMN) && mark.is_some_and(|mark| mark.items == checker.items_made);
        let excuse = |message, facts| Some(Problem::new(message, problem.span, facts));
        match self.wanted(problem).filter(|_| !lacks_variable) {
            Some(name) if !is_sure || has_changes => excuse(&phrases::UNDEFINED, facts![name]),
            _ if self.changed.anything && matches!(problem.cause, Cause::Call(_) | Cause::Literal { .. }) => {
                excuse(&phrases::AFTER_CHANGE, facts!["what this uses"])
            }
            // A block often looks in the catalog to see whether its statements apply.
            _ if self.runs_now && !is_sure && !checker.analysis.not_checked.is_empty() => {
                Some(not_modelled("the condition under which this runs", problem.span))
            }
            _ => None,
        }
    }

    /// What a later definition could supply, to cure the problem.
    fn wanted(&self, problem: &Problem) -> Option<String> {
        if let Cause::Call(node) = problem.cause {
            let call = self.checker.analysis[node].resolution()?;
            let is_other = |candidate: &Candidate| {
                candidate.fell_to(&rules::ARGUMENT_COUNT) || candidate.fell_to(&rules::ARGUMENT_NAMES)
            };
            return call.candidates.iter().all(is_other).then(|| format!("\"{}\" with such arguments", call.name));
        }
        match (&problem.missing, problem.message.code) {
            (Some(missing), _) => Some(format!("\"{}\"", missing.name)),
            _ if INCURABLE.iter().any(|message| problem.is(message)) => None,
            // A field, a collation, a unique index, or a trigger that makes a view writable.
            (_, "42703" | "42704" | "42P10" | "55000" | "55P04" | "0A000") => Some("something that this needs".into()),
            _ => None,
        }
    }

    /// A problem of a whole statement, outside any attempt.
    pub(super) fn fail(&mut self, span: Span, problem: Problem) {
        match self.excuse(&problem, None) {
            Some(excuse) => self.leave_unchecked(span, excuse),
            None => drop(self.raise(problem.into())),
        }
    }

    /// Returns whether anything is said of the fault. Nothing is where a handler names it, and so expects it.
    pub(super) fn raise(&mut self, mut fault: Fault) -> bool {
        let code = fault.problem.message.code;
        if let Cause::At(node) = fault.problem.cause {
            let kind = &self.checker.analysis[node].kind;
            fault.needs_value &= !matches!(kind, NodeKind::Literal(Literal::Typed(_) | Literal::Untyped(_)))
                || fault.problem.hints.iter().any(|hint| hint.0 == &phrases::NEVER_READ);
        }
        let conditions = self.handlers.iter().flat_map(|all| all.iter()).flat_map(|handler| &handler.conditions);
        let catching: Vec<bool> = conditions.filter(|condition| catches(condition, code)).map(is_others).collect();
        fault.is_caught = !catching.is_empty();
        if self.runs_now && self.reach == Reach::Certain && !fault.needs_value && !self.may_be_in_handler() {
            (self.raised, self.reach) = (Some(fault.problem), Reach::Never);
            self.raised_first = !self.may_have_failed;
            return !fault.is_caught;
        }
        self.may_have_failed = true;
        let is_reported = self.reach != Reach::Never && !catching.contains(&false);
        self.checker.analysis.faults.extend(is_reported.then_some(fault));
        is_reported
    }
}
