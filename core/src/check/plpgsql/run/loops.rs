//! A loop over known values is gone through round by round. Any other may run any number of times.

use super::super::{Reach, Walk};
use super::queries::{Row, Rows};
use super::{Known, MOST_ROUNDS, MOST_WORK, series};
use crate::prelude::*;
use crate::problem::Result;
use crate::syntax::ast::plpgsql::{Loop, LoopKind, Statement, StatementKind};

impl<'w> Walk<'w, '_> {
    /// Walks the body of a loop whose head has been typed. Returns whether a run may get past the loop without an EXIT.
    pub(in crate::check::plpgsql) fn rounds(&mut self, repeated: &'w Loop, is_endless: bool) -> Result<bool> {
        let mut rows = self.rows_of_loop(&repeated.kind).0;
        if rows.len() > MOST_ROUNDS {
            rows = Rows::any().0;
        }
        let is_unordered = u32::from(rows.len() > 1 && matches!(repeated.kind, LoopKind::Rows { .. }));
        self.running.iter_mut().for_each(|running| running.unordered_loops += is_unordered);
        let (jumps, found) = (self.jumps(), Rows(rows.clone()).has_any());
        let mut is_first = true;
        for row in rows {
            let is_spent = self.checker.work >= MOST_WORK;
            if self.reach != Reach::Never {
                let row = if is_spent { Rows::any().0.remove(0) } else { row };
                self.round(repeated, row, is_endless, core::mem::take(&mut is_first))?;
            }
            if self.exits[jumps.1..].iter().any(|&exit| exit != (self.scope(), false)) || self.jumps().0 != jumps.0 {
                self.reach = self.reach.min(Reach::Possible);
            }
            if is_spent {
                break;
            }
        }
        let reach = self.reach;
        if is_first {
            // A body that never runs is compiled all the same.
            self.reach = Reach::Never;
            self.statements(&repeated.statements)?;
        }
        self.reach = reach;
        self.running.iter_mut().for_each(|running| running.unordered_loops -= is_unordered);
        let mut ends = self.take_parked(true);
        let is_left = !ends.is_empty();
        if is_endless && !is_left && reach != Reach::Never {
            // Only a RETURN ends it, and that may come after this round.
            self.park(None);
        }
        ends.extend(self.fork());
        self.meet(ends);
        if !matches!(repeated.kind, LoopKind::Plain | LoopKind::While(_)) {
            self.reach = if is_left { Reach::Possible } else { reach };
            self.set_found(found);
            self.reach = reach;
        }
        Ok(!is_endless && reach != Reach::Never)
    }

    fn scope(&self) -> usize {
        self.checker.variables.as_ref().map_or(0, |variables| variables.scopes.len() - 1)
    }

    fn round(&mut self, repeated: &'w Loop, row: Row, is_endless: bool, is_first: bool) -> Result<()> {
        let before = self.reach;
        let mut ends = Vec::new();
        if !row.is_sure {
            self.forget_values(&repeated.statements);
            if !is_endless {
                ends.extend(self.fork());
                self.reach = before.min(Reach::Possible);
            }
        }
        match &repeated.kind {
            LoopKind::Range { variable, .. } => {
                self.set_named(core::slice::from_ref(variable), Rows(vec![row]).only_value())
            }
            kind => self.set_row(kind.targets(), Some(&row.cells)),
        }
        let analysis = &self.checker.analysis;
        let (start, plans, faults, notes) =
            (self.checker.next_node(), analysis.plans.len(), analysis.faults.len(), analysis.notes.len());
        self.statements(&repeated.statements)?;
        // The tree shows the first round, and one that goes wrong.
        if !is_first && self.raised.is_none() {
            let faults = self.checker.analysis.faults.split_off(faults);
            let is_new = |span| self.checker.analysis.faults.iter().all(|fault| fault.problem.span != span);
            if faults.iter().any(|fault| is_new(fault.problem.span)) {
                self.checker.analysis.faults.extend(faults);
            } else {
                self.checker.forget_since(start);
                self.checker.analysis.plans.truncate(plans);
            }
            self.checker.analysis.notes.truncate(notes);
        }
        ends.extend(self.take_parked(false));
        ends.extend(self.fork());
        self.reach = if ends.is_empty() || self.raised.is_some() { Reach::Never } else { before };
        self.meet(ends);
        Ok(())
    }

    fn rows_of_loop(&mut self, kind: &LoopKind) -> Rows {
        let values = match kind {
            LoopKind::Rows { source, .. } => return self.rows_of_run(source),
            LoopKind::Range { from, to, step: None, is_reversed, .. } => match (self.known(from), self.known(to)) {
                (Known::Integer(from), Known::Integer(to)) => series(from, to, if *is_reversed { -1 } else { 1 }),
                _ => None,
            },
            LoopKind::Elements { slice: slice @ (0 | 1), array, .. } => match self.known(array) {
                Known::Array(items) if items.iter().all(|item| item.dimensions() == Some(*slice)) => {
                    Some(items.to_vec())
                }
                _ => None,
            },
            _ => None,
        };
        self.settle_calls();
        values.map_or_else(Rows::any, Rows::of_values)
    }

    /// An earlier round may have assigned to whatever the statements assign to.
    fn forget_values(&mut self, statements: &[Statement]) {
        self.set_found(None);
        let mut pending: Vec<&Statement> = statements.iter().collect();
        while let Some(Statement { kind, .. }) = pending.pop() {
            self.checker.work += 1;
            pending.extend(kind.parts().into_iter().flatten());
            self.forget_targets(kind);
            if matches!(kind, StatementKind::Block(block) if block.has_alias()) {
                self.variables().all.iter_mut().for_each(|variable| variable.value = Known::Unknown);
            }
        }
    }
}
