//! Which row each `record` variable holds, as the walk goes.

use super::Walk;
use super::store::Target;
use crate::catalog::Type;
use crate::prelude::*;
use crate::problem::Result;
use crate::syntax::ast::plpgsql::{Statement, StatementKind};

impl Walk<'_, '_> {
    /// Records which row the variable holds from here on, if it is a record.
    pub(super) fn hold(&mut self, index: usize, row: Option<Type>, is_closed: bool) {
        let variable = &mut self.variables().all[index];
        if variable.is_record() {
            (variable.holds, variable.is_closed) = (row, is_closed);
        }
    }

    pub(super) fn hold_in(&mut self, targets: &[Target], row: Option<Type>, is_closed: bool) {
        if let [Target { index, fields: [], .. }] = *targets {
            self.hold(index, row, is_closed);
        }
    }

    /// Where the statements may or may not have run, the records that they assign to have no known shape.
    pub(super) fn forget_shapes(&mut self, statements: &[Statement]) -> Result<()> {
        self.checker.work += self.variables().all.len() / 64;
        if self.variables().all.iter().all(|variable| variable.holds.is_none()) {
            return Ok(());
        }
        let mut pending: Vec<&Statement> = statements.iter().collect();
        while let Some(statement) = pending.pop() {
            self.checker.spend(1, statement.span)?;
            pending.extend(statement.kind.parts().into_iter().flatten());
            if statement.kind.is_call() {
                self.forget_all_shapes();
            }
            for path in statement.kind.targets() {
                // Going by name alone, it may forget the shape of an outer record that an inner one hides.
                let found = self.checker.find_variable(&path.parts)?;
                if let Some((index, _)) = found.filter(|&(_, parts)| parts == path.parts.len()) {
                    self.hold(index, None, false);
                }
            }
            if matches!(&statement.kind, StatementKind::Block(block) if block.has_alias()) {
                self.forget_all_shapes();
            }
        }
        Ok(())
    }

    pub(super) fn forget_all_shapes(&mut self) {
        self.checker.work += self.variables().all.len() / 64;
        self.variables().all.iter_mut().for_each(|variable| variable.holds = None);
    }
}
