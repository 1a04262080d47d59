//! Runs a DO block, or a routine that a statement calls, for what it defines.
//!
//! The walk that types a body does the running. This module tells it what is known of each value, and applies the
//! definitions that it meets. Where a branch cannot be decided, each way is taken from a clone of the catalog and the
//! outcomes are joined, so only the names in which they differ come into doubt.

mod calls;
mod commands;
mod expressions;
mod joins;
mod known;
mod loops;
mod oids;
mod paths;
mod queries;
mod steps;
mod system_facts;
mod system_tables;

pub use calls::follow_calls;
pub(super) use known::Known;
pub(super) use paths::Path;

use super::returns::Returns;
use super::{Reach, Walk};
use crate::catalog::{Catalog, Namespace, Routine, RoutineId};
use crate::check::{Checker, not_modelled};
use crate::phrases::blocks as phrases;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result};
use crate::span::Span;
use crate::syntax::ast::code::{Code, Doubt};
use crate::syntax::ast::plpgsql::Do;
use crate::syntax::{Grammar, sketch};
use crate::tree::{Analysis, Created, NodeId};

/// Beyond this much of the checker's work, nothing more is computed, and what is left is in doubt.
const MOST_WORK: usize = 400_000;
/// Statements, expressions and calls inside one another.
const MOST_NESTING: u32 = 48;
/// A longer loop is not gone through round by round.
const MOST_ROUNDS: usize = 500;

/// What a walk keeps while it runs a body.
pub(super) struct Running {
    grammar: &'static Grammar,
    frame: Frame,
    /// The jumps that may have been made: the scope that each leaves or repeats, or none for RETURN, and its state.
    parked: Vec<(Option<(usize, bool)>, Path)>,
    /// For each enclosing block that has handlers: how many statements were doubtful when it began.
    guarded: Vec<usize>,
    /// What the last EXECUTE returned.
    executed: Option<queries::Rows>,
    /// What the RETURNs so far give.
    result: Option<Known>,
    /// It is a DO block after BEGIN, and so may not end the transaction.
    is_atomic: bool,
    /// It has ended a transaction, so a failure does not undo all of it.
    has_committed: bool,
    /// Which of its definitions that has undone is not followed.
    has_rolled_back: bool,
    /// Some statement that is sure to run has no verdict.
    declined: Option<Problem>,
    /// How many of the enclosing loops take their rows in an order that is not known.
    unordered_loops: u32,
}

/// What is known while one statement's expressions are computed.
struct Frame {
    /// The routine of each call that was typed.
    calls: Vec<(Span, RoutineId)>,
    /// Whether those are all the calls.
    is_typed: bool,
    /// The calls that may define things, and have not been run.
    pending: Vec<(Span, RoutineId)>,
    /// Whether a call at this place is sure to be made.
    runs_calls: bool,
    cursors: Vec<joins::Cursor>,
    /// The value of the aggregate in the item at hand.
    aggregate: Known,
    /// The error that computing it raises.
    failure: Option<Problem>,
    /// How many statements so far may have failed for a reason that whycast has seen.
    doubtful: usize,
    /// The tree of the last definition that was refused.
    refused: Option<Box<Analysis>>,
}

impl Frame {
    fn new() -> Frame {
        Frame {
            calls: Vec::new(),
            is_typed: true,
            pending: Vec::new(),
            runs_calls: true,
            cursors: Vec::new(),
            aggregate: Known::Unknown,
            failure: None,
            doubtful: 0,
            refused: None,
        }
    }

    /// Takes in the nodes from `start` on.
    fn see(&mut self, checker: &Checker, start: NodeId) {
        for node in checker.nodes_since(start).iter().filter(|node| !node.failed) {
            if let Some(id) = node.resolution().and_then(|call| call.routine()) {
                self.calls.push((node.span, id));
                self.pending.extend(calls::may_define(checker.catalog, id).then_some((node.span, id)));
            }
        }
    }
}

/// Computes expressions, and follows the commands and calls that they lead to.
struct Run<'r, 'a> {
    checker: &'r mut Checker<'a>,
    grammar: &'static Grammar,
    frame: &'r mut Frame,
}

impl Run<'_, '_> {
    fn spend(&mut self, work: usize) -> bool {
        self.checker.work += if self.checker.work < MOST_WORK { work } else { 0 };
        self.checker.work < MOST_WORK
    }

    /// `None` at the bounds of work and depth.
    fn deeper<T>(&mut self, act: &mut dyn FnMut(&mut Self) -> T) -> Option<T> {
        (self.spend(1) && self.checker.nesting < MOST_NESTING).then(|| {
            self.checker.nesting += 1;
            let answer = act(self);
            self.checker.nesting -= 1;
            answer
        })
    }

    fn routines_within(&self, span: Span) -> impl Iterator<Item = &Routine> {
        let within = self.frame.calls.iter().filter(move |call| span.start <= call.0.start && call.0.end <= span.end);
        within.map(|call| self.checker.catalog.routine(call.1))
    }
}

impl Checker<'_> {
    pub(in crate::check) fn do_block(&mut self, block: &Do, span: Span) -> Result<()> {
        let Some(program) = block.program.as_ref().filter(|_| self.nesting < MOST_NESTING) else {
            leave_in_doubt(self.catalog, &block.code);
            return Err(not_modelled("a DO block that is not in PL/pgSQL, or could not be read,", span));
        };
        let is_atomic = self.nesting == 0 && self.catalog.in_transaction();
        self.in_transaction(&mut |checker| {
            let before = checker.catalog.clone();
            let mut walk = Walk::new(checker, Returns::nothing(), true);
            walk.start(block.code.grammar, is_atomic);
            let walked = walk.program(program, "inline_code_block", &mut |_| Ok(()));
            let refused = walk.running.as_mut().and_then(|running| running.frame.refused.take());
            let outcome = walk.finish(walked, before, &block.code, span).map(drop);
            checker.tidy_report();
            // The reasons for a refused definition are in its own tree.
            let is_same = |own: &Problem| outcome.as_ref().is_err_and(|it| it.span == own.span && it.is(own.message));
            match refused.filter(|analysis| analysis.problem.as_ref().is_some_and(is_same)) {
                Some(mut analysis) => {
                    analysis.notes.splice(..0, core::mem::take(&mut checker.analysis.notes));
                    checker.analysis = *analysis;
                    checker.analysis.problem.take().map_or(Ok(()), Err)
                }
                None => outcome,
            }
        })
    }

    /// A statement outside a transaction has one of its own.
    fn in_transaction(&mut self, act: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let (is_open, is_outermost) = (self.catalog.in_transaction(), self.nesting == 0);
        self.catalog.begin();
        if is_outermost {
            self.catalog.keep_journal(true);
        }
        let outcome = act(self);
        if is_outermost {
            self.catalog.keep_journal(false);
        }
        if !is_open {
            self.end_transaction(true);
        }
        outcome
    }

    /// Keeps only what was created for sure, and says once what each round of a loop has said.
    fn tidy_report(&mut self) {
        let (catalog, analysis) = (&*self.catalog, &mut self.analysis);
        analysis.created.retain(|&created| match created {
            Created::Type(id) => {
                let name = &catalog.get(id).name;
                catalog.own_types_named(name).contains(&id) && !catalog.is_unmodelled(Namespace::Types, name)
            }
            Created::Routine(id) => catalog.own_routines_named(&catalog.routine(id).name).contains(&id),
            Created::Cast { source, target } => catalog.own_cast(source, target).is_some(),
            Created::Extension(name) => catalog.installed(name).is_some(),
        });
        let mut seen = alloc::collections::BTreeSet::new();
        let mut is_first = |sort: u64, span: Span| seen.insert((sort << 32 | u64::from(span.start), span.end));
        analysis.not_checked.retain(|part| is_first(0, part.span));
        analysis.faults.retain(|fault| is_first(1, fault.problem.span));
    }

    /// Acts with a tree of its own, on the same catalog and within the same bounds.
    fn apart<T>(&mut self, act: &mut dyn FnMut(&mut Checker) -> T) -> (T, Box<Analysis>) {
        let mut apart = Box::new(Checker::new(self.system, self.catalog));
        (apart.work, apart.nesting) = (self.work + 50, self.nesting + 4);
        let answer = act(&mut apart);
        self.work = apart.work;
        (answer, Box::new(apart.analysis))
    }
}

impl Walk<'_, '_> {
    fn start(&mut self, grammar: &'static Grammar, is_atomic: bool) {
        self.running = Some(Box::new(Running {
            grammar,
            frame: Frame::new(),
            parked: Vec::new(),
            guarded: Vec::new(),
            executed: None,
            result: None,
            is_atomic,
            has_committed: false,
            has_rolled_back: false,
            declined: None,
            unordered_loops: 0,
        }));
    }

    /// Gives what the body returns. If it is rejected, the catalog is as it was `before`.
    fn finish(&mut self, walked: Result<()>, before: Catalog, code: &Code, span: Span) -> Result<Known> {
        let Some(running) = self.running.take() else { return Ok(Known::Unknown) };
        let mut ends: Vec<Path> = running.parked.into_iter().map(|(_, path)| path).collect();
        ends.extend((self.reach != Reach::Never).then(|| self.path()));
        let problem = match walked.err().or(self.raised.take()) {
            None if !ends.is_empty() => {
                self.meet(ends);
                // Without a verdict, it may have failed as a whole.
                if running.has_rolled_back || running.declined.is_some() {
                    self.checker.catalog.join(before);
                }
                if running.has_rolled_back {
                    leave_in_doubt(self.checker.catalog, code);
                }
                return running.declined.map_or(Ok(running.result.unwrap_or(Known::Unknown)), Err);
            }
            problem => problem.unwrap_or_else(|| not_modelled("which of its errors this code raises", span)),
        };
        // The guard that leads to the error may have been decided from a catalog that is not the server's.
        let has_guard = self.checker.analysis.notes.iter().any(|note| note.rule == &phrases::DECIDED);
        let catalog = &mut *self.checker.catalog;
        let is_guessed = has_guard && (!catalog.doubts().is_empty() || catalog.has_unknown_attachments());
        catalog.revert_to(before);
        if is_guessed || problem.is_declined() || running.has_committed {
            leave_in_doubt(catalog, code);
        }
        Err(if is_guessed { Problem::unsupported(&phrases::PERHAPS_RAISED, problem.span, Vec::new()) } else { problem })
    }
}

/// For code that is not followed: whatever its words say that it may do.
fn leave_in_doubt(catalog: &mut Catalog, code: &Code) {
    sketch::doubts_of_code(code).iter().for_each(|doubt| catalog.add_doubt(doubt));
    if calls::calls_defining_code(catalog, code) {
        catalog.add_doubt(&Doubt::anything());
    }
}

/// The problem, without what points into its own tree and text.
fn moved(mut problem: Problem, span: Span) -> Problem {
    if problem.span != span {
        problem
            .facts
            .iter_mut()
            .filter(|fact| matches!(fact, Fact::Source(_)))
            .for_each(|fact| *fact = Fact::Source(span));
    }
    (problem.span, problem.hints) = (span, Vec::new());
    if problem.is_declined() { problem } else { problem.because(Cause::Other) }
}

/// The integers from one to the other, unless they are too many.
fn series(from: i64, to: i64, step: i64) -> Option<Vec<Known>> {
    let all = core::iter::successors(Some(from), |number| number.checked_add(step));
    let within = all.take_while(|&number| if step > 0 { number <= to } else { number >= to });
    Some(within.take(MOST_ROUNDS + 1).map(Known::Integer).collect::<Vec<_>>()).filter(|all| all.len() <= MOST_ROUNDS)
}
