//! What each statement of a running body does to its variables and to the catalog.

use super::super::{Reach, Walk};
use super::known::Cells;
use super::queries::Rows;
use super::{Known, Run};
use crate::phrases::blocks as phrases;
use crate::prelude::*;
use crate::problem::{Fact, Problem, facts, problem};
use crate::span::Span;
use crate::syntax::ast::plpgsql::{Path, Source, Sql, StatementKind, Value};
use crate::syntax::ast::{self, Definition, ExprKind, Ident};
use crate::tree::{NodeId, Note};

/// A long block says how it went at its first branches only.
const MOST_NOTES: usize = 40;

impl Walk<'_, '_> {
    /// `None` unless a run may be here.
    fn with_run<T>(&mut self, act: &mut dyn FnMut(&mut Run) -> T) -> Option<T> {
        let running = self.running.as_deref_mut().filter(|_| self.reach != Reach::Never)?;
        let unchecked = self.checker.analysis.not_checked.len();
        let answer = act(&mut Run { checker: self.checker, grammar: running.grammar, frame: &mut running.frame });
        self.may_have_failed |= self.checker.analysis.not_checked.len() > unchecked;
        Some(answer)
    }

    pub(super) fn note(&mut self, note: Note) {
        let notes = &mut self.checker.analysis.notes;
        notes.extend((notes.len() < MOST_NOTES).then_some(note));
    }

    /// Takes in a piece of SQL, whose nodes are those from `start`.
    pub(in crate::check::plpgsql) fn see_piece(&mut self, start: NodeId, is_typed: bool) {
        self.with_run(&mut |run| {
            run.frame.see(run.checker, start);
            run.frame.is_typed &= is_typed;
        });
    }

    /// Ends a statement: runs the calls that it may have made, and raises what computing it has raised.
    pub(super) fn settle_calls(&mut self) {
        if let Some(Err(problem)) = self.with_run(&mut |run| run.settle()) {
            self.raise_from_run(problem);
        }
    }

    fn raise_from_run(&mut self, problem: Problem) {
        // Such an error may depend on which row came first.
        let is_unordered = self.running.as_ref().is_some_and(|running| running.unordered_loops > 0);
        if is_unordered && matches!(problem.message.code, "2BP01" | "42P01") {
            self.checker.catalog.add_doubt(&ast::code::Doubt::anything());
            return self
                .leave_unchecked(problem.span, Problem::unsupported(&phrases::UNORDERED, problem.span, Vec::new()));
        }
        self.decline_if_sure(&problem);
        self.fail(problem.span, problem);
        if self.raised.is_none() {
            self.count_as_doubtful();
        }
    }

    /// A statement that is sure to run, and would have no verdict on its own for want of a name, takes the block's away.
    pub(in crate::check::plpgsql) fn weigh_unchecked(&mut self, reason: &Problem) {
        let of_doubt =
            [&phrases::PERHAPS_DEFINED, &phrases::PERHAPS_DROPPED, &phrases::UNCERTAIN_COLUMN, &phrases::UNORDERED];
        if reason.missing.is_some() || of_doubt.iter().any(|message| reason.is(message)) {
            self.decline_if_sure(reason);
        }
    }

    fn decline_if_sure(&mut self, reason: &Problem) {
        let is_sure = self.reach == Reach::Certain && self.handlers.is_empty() && reason.is_declined();
        if let Some(running) = self.running.as_mut().filter(|_| is_sure) {
            running.declined.get_or_insert_with(|| reason.clone());
        }
    }

    pub(super) fn known(&mut self, value: &Value) -> Known {
        self.with_run(&mut |run| run.value_of(value)).unwrap_or(Known::Unknown)
    }

    /// The value of a condition that is no constant, if it is known all the same.
    pub(in crate::check::plpgsql) fn decide(&mut self, condition: &Value, role: &str) -> Option<bool> {
        let holds = self.with_run(&mut |run| run.value_of(condition))?.holds();
        self.settle_calls();
        // WHILE asks again after each round.
        let holds = holds.filter(|&holds| role != "WHILE" || !holds);
        let source = Fact::Source(condition.span());
        self.note(match holds {
            Some(holds) => {
                Note { rule: &phrases::DECIDED, facts: facts![source, if holds { "holds" } else { "does not hold" }] }
            }
            None => Note { rule: &phrases::UNDECIDED, facts: vec![source] },
        });
        holds
    }

    pub(in crate::check::plpgsql) fn run_definition(&mut self, statement: &Sql, definition: &Definition) {
        let outcome = match definition {
            Definition::Transaction(_) => {
                Err(crate::check::not_modelled("this statement, in PL/pgSQL,", statement.span))
            }
            _ => self.with_run(&mut |run| run.define(statement, None)).unwrap_or(Ok(())),
        };
        if let Err(problem) = outcome {
            self.raise_from_run(problem);
        }
    }

    /// Follows EXECUTE, in any of its places.
    pub(in crate::check::plpgsql) fn run_command(&mut self, command: &Value, using: &[Value]) {
        let outcome = self.with_run(&mut |run| {
            let text = run.value_of(command);
            if text == Known::Null {
                return Err(crate::check::not_modelled("EXECUTE of NULL", command.span()));
            }
            let using: Vec<Known> = using.iter().map(|value| run.value_of(value)).collect();
            run.settle().and_then(|()| run.execute(&run.text_of(&text), &using, command.span()))
        });
        match outcome {
            Some(Ok(rows)) => {
                self.may_have_failed |= rows.is_none();
                self.running.iter_mut().for_each(|running| running.executed = rows.clone());
            }
            Some(Err(problem)) => self.raise_from_run(problem),
            None => {}
        }
    }

    pub(super) fn rows_of_run(&mut self, source: &Source) -> Rows {
        let rows = match source {
            Source::Static(statement) => self.with_run(&mut |run| run.rows_of(statement)),
            Source::Dynamic { .. } => self.running.as_mut().and_then(|running| running.executed.take()),
        };
        self.settle_calls();
        rows.unwrap_or_else(Rows::any)
    }

    /// After a statement that holds no others has been typed. `was_reached` and `jumps` are from before it.
    pub(in crate::check::plpgsql) fn follow(
        &mut self,
        span: Span,
        kind: &StatementKind,
        was_reached: bool,
        jumps: (usize, usize),
    ) {
        if self.running.is_none() || !was_reached || self.raised.is_some() {
            return;
        }
        // What a jump computes comes before the jump.
        let after = self.reach;
        let is_cut_off = after == Reach::Never;
        self.reach = if is_cut_off { Reach::Possible } else { after };
        match kind {
            StatementKind::Assign { target, steps, value } => {
                let value = self.known(value);
                self.set_named(&target.parts, if steps.is_empty() { value } else { Known::Unknown });
            }
            StatementKind::Perform(query) => {
                let rows = self.with_run(&mut |run| run.rows_of(query));
                self.set_found(rows.and_then(|rows| rows.has_any()));
            }
            StatementKind::Run { source, into } => self.follow_run(kind, source, into.as_ref()),
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(Known::Unknown, |value| self.known(value));
                let join = |earlier: Option<Known>| earlier.map_or(value.clone(), |earlier| earlier.either(&value));
                self.running.iter_mut().for_each(|running| running.result = Some(join(running.result.take())));
            }
            StatementKind::Raise(raise) if raise.is_error => self.count_as_doubtful(),
            StatementKind::Rollback | StatementKind::Commit => {
                self.end_transaction(matches!(kind, StatementKind::Commit), span)
            }
            StatementKind::Fetch { .. } | StatementKind::ReturnQuery(_) => {
                self.set_found(None);
                self.forget_targets(kind);
            }
            _ => self.forget_targets(kind),
        }
        self.settle_calls();
        if self.raised.is_none() && self.jumps() != jumps {
            self.park(self.exits.get(jumps.1).copied());
        }
        if is_cut_off {
            self.reach = Reach::Never;
        }
    }

    fn end_transaction(&mut self, commits: bool, span: Span) {
        let Some(running) = &mut self.running else { return };
        if running.is_atomic {
            return self.raise_from_run(problem!(phrases::ATOMIC, span));
        } else if !self.handlers.is_empty() {
            return self.raise_from_run(problem!(
                phrases::IN_SUBTRANSACTION,
                span,
                if commits { "commit" } else { "roll back" }
            ));
        }
        (running.has_committed, running.has_rolled_back) = (true, running.has_rolled_back || !commits);
        self.checker.end_transaction(true);
        self.checker.catalog.begin();
    }

    fn follow_run(&mut self, kind: &StatementKind, source: &Source, into: Option<&ast::plpgsql::Into>) {
        let is_query = matches!(source, Source::Static(sql) if matches!(sql.kind, ast::StatementKind::Query(_)));
        let rows = self.rows_of_run(source);
        if is_query {
            self.set_found(rows.has_any());
        }
        self.forget_targets(kind);
        match (into, &rows.0[..]) {
            (Some(into), [row]) if row.is_sure => self.set_row(&into.targets, Some(&row.cells)),
            (Some(into), []) if !into.strict => self.set_row(&into.targets, None),
            (Some(into), _) if into.strict => self.count_as_doubtful(),
            _ => {}
        }
    }

    pub(super) fn forget_targets(&mut self, kind: &StatementKind) {
        kind.targets().iter().for_each(|path| self.set_named(&path.parts, Known::Unknown));
        match kind {
            StatementKind::Diagnostics { items, .. } => {
                items.iter().for_each(|(path, _)| self.set_named(&path.parts, Known::Unknown))
            }
            // A procedure may assign to its arguments.
            StatementKind::Run { source: Source::Static(sql), .. } => {
                let ast::StatementKind::Call(call, _) = &sql.kind else { return };
                let catalog = &*self.checker.catalog;
                let mut procedures = catalog.routines_named(&call.name.name).map(|id| catalog.routine(id));
                let has_outputs = procedures.any(|procedure| !procedure.details.outputs.is_empty());
                for argument in call.arguments.iter().filter(|_| has_outputs) {
                    if let ExprKind::Column(path) = &argument.value.kind {
                        self.set_named(path, Known::Unknown);
                    }
                }
            }
            _ => {}
        }
    }

    /// Gives a declared variable its first value.
    pub(in crate::check::plpgsql) fn start_variable(&mut self, index: usize, default: Option<&Value>) {
        let value = default.map_or(Known::Null, |default| self.known(default));
        self.set_variable(index, value, default.map_or(Span::default(), Value::span));
        self.settle_calls();
    }

    fn set_variable(&mut self, index: usize, value: Known, span: Span) {
        let (ty, value) = (self.checker.variable(index).ty, if value.is_small() { value } else { Known::Unknown });
        if let Some(value) = self.with_run(&mut |run| Some(run.convert(value.clone(), ty?, span))) {
            self.variables().all[index].value = value.unwrap_or(Known::Unknown);
        }
    }

    pub(super) fn set_named(&mut self, path: &[Ident], value: Known) {
        if let (Ok(Some((index, parts))), Some(name)) = (self.checker.find_variable(path), path.last()) {
            self.set_variable(index, if parts == path.len() { value } else { Known::Unknown }, name.span);
        }
    }

    pub(super) fn set_found(&mut self, found: Option<bool>) {
        self.set_named(&[Ident { text: "found".into(), ..Ident::default() }], found.into());
    }

    /// With no row, each target is NULL.
    pub(super) fn set_row(&mut self, targets: &[Path], row: Option<&Cells>) {
        for (position, path) in targets.iter().enumerate() {
            let is_row = self.target(path).is_ok_and(|target| self.is_whole_row(&target));
            let value = match row {
                None => Known::Null,
                Some(cells) if is_row => Known::Record(cells.clone()),
                Some(cells) => cells.get(position).map_or(Known::Unknown, |cell| cell.1.clone()),
            };
            self.set_named(&path.parts, value);
        }
    }
}

impl Run<'_, '_> {
    fn value_of(&mut self, value: &Value) -> Known {
        match value {
            Value::Plain(expr) => self.value(expr),
            Value::Query(query) => self.rows(query).only_value(),
            Value::Unread(_) => Known::Unknown,
        }
    }

    /// The variable or field that the path names, if it names one.
    pub(super) fn variable(&mut self, path: &[Ident]) -> Option<Known> {
        let (index, parts) = self.checker.find_variable(path).ok()??;
        Some(path[parts..].iter().fold(self.checker.variable(index).value.clone(), |row, name| row.field(&name.text)))
    }
}
