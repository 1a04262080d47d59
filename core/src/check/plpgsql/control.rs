//! Blocks, branches and loops, and how far a run is sure to get through them.

use super::conditions::{catches, is_others, require_known};
use super::faults::Typed;
use super::statements::lists_its_columns;
use super::store::Target;
use super::variables::Variable;
use super::{Reach, Walk};
use crate::catalog::{Type, TypeId};
use crate::check::not_modelled;
use crate::phrases::{Message, plpgsql as phrases};
use crate::prelude::*;
use crate::problem::{Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::Ident;
use crate::syntax::ast::plpgsql::{Block, Branch, Handler, Loop, LoopKind, Path, Statement, Value};
use crate::tree::{Fault, NodeId, NodeKind};

/// How many jumps had been met when a construct began.
type Jumps = (usize, usize);

impl<'w> Walk<'w, '_> {
    pub(super) fn statements(&mut self, statements: &'w [Statement]) -> Result<()> {
        statements.iter().try_for_each(|statement| {
            self.checker.spend(1, statement.span)?;
            self.statement(statement)
        })
    }

    pub(super) fn jumps(&self) -> Jumps {
        (self.returns_met, self.exits.len())
    }

    /// Goes on after a construct that was reached as `before`, if any way through it `ends`.
    fn join(&mut self, before: Reach, jumps: Jumps, ends: bool) {
        self.reach = match ends && self.raised.is_none() {
            false => Reach::Never,
            true if self.jumps() != jumps => before.min(Reach::Possible),
            true => before,
        };
    }

    /// Ends the innermost scope, and returns whether an EXIT leads to what follows it.
    fn close_scope(&mut self, (_, exits): Jumps) -> bool {
        self.variables().scopes.pop();
        let (scope, inner) = (self.variables().scopes.len(), self.exits.split_off(exits));
        self.exits.extend(inner.iter().filter(|exit| exit.0 != scope));
        inner.contains(&(scope, true))
    }

    pub(super) fn block(&mut self, block: &'w Block) -> Result<()> {
        let jumps = self.jumps();
        self.variables().open(block.label.as_ref().map(|label| &*label.text), false);
        block.declarations.iter().try_for_each(|declaration| self.declare(declaration))?;
        let before = self.reach;
        let ends = match block.handlers.is_empty() {
            true => self.statements(&block.statements).map(|()| self.reach != Reach::Never)?,
            false => self.guarded(block)?,
        };
        self.meet_exits(ends);
        let is_left = self.close_scope(jumps);
        self.join(before, jumps, ends || is_left);
        if is_left { self.forget_shapes(&block.statements) } else { Ok(()) }
    }

    /// Returns whether a run can get to the block's end.
    fn guarded(&mut self, block: &'w Block) -> Result<bool> {
        let (before, had_failed) = (self.reach, self.may_have_failed);
        // An error from before the block is none of its handlers' business.
        let (mut guarded, earlier) = (self.enter_guarded(), self.raised.take());
        self.handlers.push(&block.handlers);
        self.statements(&block.statements)?;
        self.handlers.pop();
        let (mut ends, mut raised) = (self.reach != Reach::Never, self.raised.take());
        self.leave_guarded(&mut guarded);
        self.reach = before;
        let code = raised.as_ref().map(|problem| problem.message.code);
        let catches =
            |handler: &Handler| handler.conditions.iter().any(|it| code.is_some_and(|code| catches(it, code)));
        let catcher =
            block.handlers.iter().position(catches).filter(|_| !raised.as_ref().is_some_and(Problem::is_declined));
        let caught = raised.clone();
        if catcher.is_some() {
            // An earlier statement may have raised an error that another handler takes, or none.
            (raised, self.may_have_failed) = (None, had_failed || !self.raised_first);
        }
        for name in ["sqlstate", "sqlerrm"] {
            let index = self.variables().provide(name, TypeId::TEXT);
            self.variables().all[index].constant = true;
        }
        for (position, handler) in block.handlers.iter().enumerate() {
            handler.conditions.iter().filter(|condition| !is_others(condition)).try_for_each(require_known)?;
            self.forget_shapes(&block.statements)?;
            self.reach = match code {
                None => before.min(Reach::Possible),
                Some(_) if catcher == Some(position) => before,
                Some(_) => Reach::Never,
            };
            if !self.enter_handler(&guarded, handler, caught.as_ref().filter(|_| catcher == Some(position))) {
                self.reach = Reach::Never;
            }
            self.statements(&handler.statements)?;
            self.leave_handler(&mut guarded);
            ends |= self.reach != Reach::Never;
            self.forget_shapes(&handler.statements)?;
        }
        self.end_guarded(guarded);
        self.raised = earlier.or(self.raised.take()).or(raised);
        Ok(ends)
    }

    /// IF, or CASE, which fails unless it takes some branch.
    pub(super) fn branches(
        &mut self,
        keyword: &'static str,
        operand: Option<&Value>,
        branches: &'w [Branch],
        otherwise: Option<&'w [Statement]>,
    ) -> Result<()> {
        let (before, jumps) = (self.reach, self.jumps());
        let operand = operand.map(|operand| self.any_value(operand, keyword));
        // How surely the next test is made.
        let (mut rest, mut ends, mut paths) = (self.reach, false, Vec::new());
        for Branch { tests, statements } in branches {
            self.reach = rest;
            let holds = match (operand, &tests[..]) {
                (None, [test]) => self.condition(test, if keyword == "CASE" { "WHEN" } else { keyword }),
                (operand, _) => {
                    tests.iter().for_each(|test| self.compare(operand.flatten(), test));
                    None
                }
            };
            (self.reach, rest) = match holds {
                Some(true) => (self.reach, Reach::Never),
                Some(false) => (Reach::Never, self.reach),
                None => (self.reach.min(Reach::Possible), self.reach.min(Reach::Possible)),
            };
            let skipped = if holds.is_none() { self.fork() } else { None };
            self.statements(statements)?;
            paths.extend(self.fork());
            self.resume(skipped);
            ends |= self.reach != Reach::Never;
            self.forget_shapes(statements)?;
        }
        self.reach = rest;
        self.may_have_failed |= keyword == "CASE" && otherwise.is_none() && rest != Reach::Never;
        self.statements(otherwise.unwrap_or_default())?;
        paths.extend(self.fork());
        self.meet(paths);
        self.forget_shapes(otherwise.unwrap_or_default())?;
        self.join(before, jumps, ends || self.reach != Reach::Never);
        Ok(())
    }

    fn compare(&mut self, operand: Option<NodeId>, test: &Value) {
        self.attempt(test.span(), "WHEN", |walk| match (operand, test) {
            (Some(operand), Value::Plain(test)) => Ok(walk.checker.when_equal(operand, test)?),
            _ => Err(not_modelled("this comparison", test.span()).into()),
        });
    }

    pub(super) fn repeat(&mut self, span: Span, repeated: &'w Loop) -> Result<()> {
        let (before, jumps) = (self.reach, self.jumps());
        self.variables().open(repeated.label.as_ref().map(|label| &*label.text), true);
        let is_endless = self.loop_head(span, repeated)?;
        let ends = if self.running.is_some() {
            self.rounds(repeated, is_endless)?
        } else {
            self.reach = if is_endless { self.reach } else { self.reach.min(Reach::Possible) };
            self.statements(&repeated.statements).map(|()| !is_endless)?
        };
        let is_left = self.close_scope(jumps);
        self.join(before, jumps, ends || is_left);
        self.forget_shapes(&repeated.statements)?;
        for path in repeated.kind.targets() {
            let target = self.target(path)?;
            self.hold_in(&[target], None, false);
        }
        Ok(())
    }

    /// Returns whether only a jump ends the loop. Apart from its caller, so that its frame is not part of the recursion.
    #[inline(never)]
    fn loop_head(&mut self, span: Span, Loop { kind, statements, .. }: &Loop) -> Result<bool> {
        let mut held = (Vec::new(), None, false);
        let mut is_endless = false;
        match kind {
            LoopKind::Plain => is_endless = true,
            LoopKind::While(condition) => is_endless = self.condition(condition, "WHILE") == Some(true),
            LoopKind::Range { variable, from, to, step, .. } => {
                for bound in [Some(from), Some(to), step.as_ref()].into_iter().flatten() {
                    self.value_as(bound, TypeId::INT4, "FOR");
                }
                let counter = Variable::new(&variable.text, Some(Type::of(TypeId::INT4)), &phrases::COUNTER);
                let index = self.variables().add(counter);
                self.show_variable(index, variable);
            }
            LoopKind::Rows { targets, source } => {
                let targets = self.loop_targets(targets, &phrases::ROW_LOOP_TARGET)?;
                let query = self.written(source);
                let row = query.and_then(|query| {
                    self.attempt(Span::new(span.start, query.span.end), "FOR", |walk| {
                        let columns = walk.rows_of(query)?;
                        walk.store_row(&targets, &columns)
                    })
                });
                held = (targets, row, query.is_some_and(lists_its_columns));
            }
            LoopKind::Cursor { variable, cursor, arguments } => {
                let row = self.open_bound(cursor, arguments)?;
                self.forget_shapes(statements)?;
                let record = Variable::new(&variable.text, Some(Type::of(TypeId::RECORD)), &phrases::DECLARED);
                let index = self.variables().add(Variable { holds: row, ..record });
                self.show_variable(index, variable);
                return Ok(false);
            }
            LoopKind::Elements { targets, slice, array } => {
                let targets = self.loop_targets(targets, &phrases::ARRAY_LOOP_TARGET)?;
                let span = Span::new(span.start, array.span().end);
                let row = self.attempt(span, "FOREACH", |walk| walk.elements(&targets, *slice, array));
                held = (targets, row.flatten(), false);
            }
        }
        // A statement may first be reached in a later round.
        self.forget_shapes(statements)?;
        self.hold_in(&held.0, held.1, held.2);
        Ok(is_endless)
    }

    fn loop_targets<'p>(&mut self, paths: &'p [Path], unknown: &'static Message) -> Result<Vec<Target<'p>>> {
        self.targets(paths).map_err(|problem| match paths {
            [only] if problem.is(&phrases::NOT_A_VARIABLE) => Problem::new(unknown, only.span, facts![]),
            _ => problem,
        })
    }

    /// Returns the type of the elements, if they are rows.
    fn elements(&mut self, targets: &[Target], slice: i32, array: &Value) -> Typed<Option<Type>> {
        let node = self.value(array)?;
        let node = self.checker.fall_back_to_text(node)?;
        let (ty, span) = (self.checker.ty(node), array.span());
        let Some(element) = self.checker.catalog.element(ty.id) else {
            // A NULL is refused before its type is looked at.
            return Err(Fault::on_a_value(problem!(phrases::NOT_AN_ARRAY, span, ty), node));
        };
        let [target] = targets else { return Err(not_modelled("FOREACH with several targets", span).into()) };
        let declared = self.checker.variable(target.index).ty.filter(|_| target.fields.is_empty());
        if declared.is_some_and(|declared| self.checker.catalog.element(declared.id).is_some() != (slice > 0)) {
            let message = if slice > 0 { &phrases::SLICE_TARGET } else { &phrases::ELEMENT_TARGET };
            return Err(Fault::on_a_value(Problem::new(message, target.path.span, facts![]), node));
        }
        let (ty, what) = if slice > 0 { (ty, "each slice") } else { (Type { id: element, ..ty }, "each element") };
        let part = self.checker.node(span, ty, NodeKind::Opaque(what), vec![node])?;
        self.store(target, part)
    }

    /// EXIT, or else CONTINUE.
    pub(super) fn exit(&mut self, span: Span, leaves: bool, label: Option<&Ident>, when: Option<&Value>) -> Result<()> {
        let scopes = &self.variables().scopes;
        let scope = match label {
            Some(label) => {
                let found = scopes.iter().rposition(|scope| scope.label.as_ref() == Some(&label.text));
                let scope = found.ok_or_else(|| problem!(phrases::NO_LABEL, label.span, &label.text))?;
                if !leaves && !scopes[scope].is_loop {
                    return Err(problem!(phrases::CONTINUE_BLOCK, label.span, &label.text));
                }
                scope
            }
            None => scopes.iter().rposition(|scope| scope.is_loop).ok_or_else(|| {
                Problem::new(if leaves { &phrases::STRAY_EXIT } else { &phrases::STRAY_CONTINUE }, span, facts![])
            })?,
        };
        let holds = when.map_or(Some(true), |when| self.condition(when, "WHEN"));
        if self.reach != Reach::Never && holds != Some(false) {
            self.exits.push((scope, leaves));
            self.reach = if holds.is_some() { Reach::Never } else { Reach::Possible };
        }
        Ok(())
    }
}
