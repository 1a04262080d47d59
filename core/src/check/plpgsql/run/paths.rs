//! The ways through a body that may each be taken, and their meeting again.

use super::super::{Reach, Walk};
use super::Known;
use crate::catalog::Catalog;
use crate::phrases::blocks as phrases;
use crate::prelude::*;
use crate::problem::{Fact, Problem, facts};
use crate::syntax::ast::plpgsql::{Condition, Handler};
use crate::tree::Note;

/// The state in which one way leaves things.
#[derive(Clone)]
pub struct Path {
    catalog: Box<Catalog>,
    values: Vec<Known>,
}

/// A block that has handlers, while it is walked.
pub struct Guarded {
    entry: Option<Path>,
    doubtful: usize,
    had_failed: bool,
    /// Its statements may fail on data, or on what is not checked.
    is_risky: bool,
    ends: Vec<Path>,
}

impl Walk<'_, '_> {
    pub(super) fn path(&mut self) -> Path {
        let values: Vec<Known> = self.variables().all.iter().map(|variable| variable.value.clone()).collect();
        self.checker.work += values.len() / 8;
        Path { catalog: Box::new(self.checker.catalog.clone()), values }
    }

    /// The present state, if a run may be here.
    pub(in crate::check::plpgsql) fn fork(&mut self) -> Option<Path> {
        (self.running.is_some() && self.reach != Reach::Never).then(|| self.path())
    }

    pub(in crate::check::plpgsql) fn resume(&mut self, path: Option<Path>) {
        let Some(Path { catalog, values }) = path else { return };
        self.checker.catalog.revert_to(*catalog);
        self.variables().all.iter_mut().zip(values).for_each(|(variable, value)| variable.value = value);
    }

    /// Goes on with what holds whichever way was taken.
    pub(in crate::check::plpgsql) fn meet(&mut self, mut paths: Vec<Path>) {
        self.resume(paths.pop());
        for Path { catalog, values } in paths {
            self.checker.catalog.join(*catalog);
            let variables = self.variables().all.iter_mut();
            variables.zip(values).for_each(|(variable, value)| variable.value = variable.value.either(&value));
        }
    }

    /// Keeps the state for where a jump leads.
    pub(super) fn park(&mut self, jump: Option<(usize, bool)>) {
        let path = self.path();
        self.running.iter_mut().for_each(|running| running.parked.push((jump, path.clone())));
    }

    /// The states in which the innermost scope is left, or else repeated, by a jump.
    pub(super) fn take_parked(&mut self, leaves: bool) -> Vec<Path> {
        let jump = Some((self.variables().scopes.len() - 1, leaves));
        let parked =
            self.running.iter_mut().flat_map(|running| running.parked.extract_if(.., |parked| parked.0 == jump));
        parked.map(|(_, path)| path).collect()
    }

    /// At the end of a block, which a run may get to or leave by EXIT.
    pub(in crate::check::plpgsql) fn meet_exits(&mut self, ends: bool) {
        let mut paths = self.take_parked(true);
        if !paths.is_empty() {
            paths.extend(ends.then(|| self.path()));
            self.meet(paths);
        }
    }

    fn doubtful(&self) -> usize {
        self.running.as_ref().map_or(0, |running| running.frame.doubtful)
    }

    pub(in crate::check::plpgsql) fn count_as_doubtful(&mut self) {
        self.running.iter_mut().for_each(|running| running.frame.doubtful += 1);
    }

    /// Whether an earlier error may have taken the run from here to a handler.
    pub(in crate::check::plpgsql) fn may_be_in_handler(&self) -> bool {
        self.running.as_ref().and_then(|running| running.guarded.first()).is_some_and(|&then| then < self.doubtful())
    }

    pub(in crate::check::plpgsql) fn enter_guarded(&mut self) -> Guarded {
        let (entry, had_failed) = (self.fork(), self.may_have_failed);
        self.may_have_failed &= entry.is_none();
        self.running.iter_mut().for_each(|running| running.guarded.push(running.frame.doubtful));
        Guarded { entry, doubtful: self.doubtful(), had_failed, is_risky: false, ends: Vec::new() }
    }

    /// After its own statements.
    pub(in crate::check::plpgsql) fn leave_guarded(&mut self, guarded: &mut Guarded) {
        guarded.ends.extend(self.fork());
        guarded.doubtful = self.doubtful() - guarded.doubtful;
        if let Some(running) = &mut self.running {
            running.guarded.pop();
            // An error may have cut a statement short.
            (running.frame.pending, running.frame.is_typed, running.frame.failure) = (Vec::new(), true, None);
        }
        guarded.is_risky = self.may_have_failed;
        self.may_have_failed |= guarded.had_failed;
    }

    /// Undoes the block's definitions for a handler, and returns whether that may run. `caught` is the error that it is
    /// sure to get.
    pub(in crate::check::plpgsql) fn enter_handler(
        &mut self,
        guarded: &Guarded,
        handler: &Handler,
        caught: Option<&Problem>,
    ) -> bool {
        let Some(entry) = &guarded.entry else { return true };
        // No value makes a name a duplicate.
        let is_duplicate = |it: &Condition| matches!(it, Condition::Named(name) if name.text.starts_with("duplicate_"));
        let may_run = guarded.doubtful > 0 || guarded.is_risky && !handler.conditions.iter().all(is_duplicate);
        if let Some(problem) = caught {
            let facts = facts![problem.message.code, Fact::Source(problem.span)];
            self.note(Note { rule: &phrases::CAUGHT, facts });
        } else if !may_run || self.reach == Reach::Never {
            return false;
        }
        // Variables are not rolled back, and it is not known which assignments were made.
        let now = self.variables().all.iter().map(|variable| &variable.value);
        let values = now.zip(&entry.values).map(|(now, then)| if now == then { now.clone() } else { Known::Unknown });
        let path = Path { catalog: entry.catalog.clone(), values: values.collect() };
        self.resume(Some(path));
        true
    }

    pub(in crate::check::plpgsql) fn leave_handler(&mut self, guarded: &mut Guarded) {
        guarded.ends.extend(self.fork());
    }

    pub(in crate::check::plpgsql) fn end_guarded(&mut self, guarded: Guarded) {
        self.meet(guarded.ends);
    }
}
