//! BEGIN, COMMIT, ROLLBACK and savepoints.
//!
//! An error does not abort the transaction, as it does on the server: one bad statement spoils nothing else.

use crate::catalog::{Namespace, Object, SchemaId, TypeId};
use crate::check::Checker;
use crate::datum::Value;
use crate::phrases::blocks as phrases;
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast::code::Doubt;
use crate::syntax::ast::{CreateTable, CreateView, Definition, Ident, Transaction};
use crate::tree::{Created, NodeId};

impl Checker<'_> {
    pub(super) fn transaction(&mut self, step: &Transaction, span: Span) -> Result<()> {
        match self.follow_transaction(step, span) {
            Err(_) if !self.system.policy().checks_transactions => Ok(()),
            outcome => outcome,
        }
    }

    fn follow_transaction(&mut self, step: &Transaction, span: Span) -> Result<()> {
        let is_open = self.catalog.in_transaction();
        let require_open =
            |what: &str| is_open.then_some(()).ok_or_else(|| problem!(phrases::NO_TRANSACTION, span, what));
        match step {
            Transaction::Begin => self.catalog.begin(),
            &Transaction::End { commits, chains } => {
                if chains {
                    require_open(if commits { "COMMIT AND CHAIN" } else { "ROLLBACK AND CHAIN" })?;
                }
                self.end_transaction(commits);
                if chains {
                    self.catalog.begin();
                }
            }
            Transaction::Prepare => {
                // Whether it is committed in the end is not followed.
                self.end_transaction(true);
                if is_open && self.system.policy().checks_transactions {
                    self.catalog.add_doubt(&Doubt::anything());
                }
                self.pass_over(span);
            }
            Transaction::Savepoint(name) => {
                require_open("SAVEPOINT")?;
                self.catalog.add_savepoint(Some(&name.text));
            }
            Transaction::Release(name) => {
                require_open("RELEASE SAVEPOINT")?;
                self.catalog.release(&name.text).then_some(()).ok_or_else(|| no_savepoint(name))?;
            }
            Transaction::RollbackTo(name) => {
                require_open("ROLLBACK TO SAVEPOINT")?;
                self.catalog.roll_back_to(Some(&name.text)).then_some(()).ok_or_else(|| no_savepoint(name))?;
            }
        }
        Ok(())
    }

    /// Does nothing outside a transaction.
    pub(in crate::check) fn end_transaction(&mut self, commits: bool) {
        if !commits {
            self.catalog.roll_back_to(None);
        }
        for &table in &self.catalog.commit() {
            self.drop_temporary(table);
        }
    }

    /// Follows the ON COMMIT DROP of a table that has just been created.
    pub(super) fn follow_on_commit(&mut self, definition: &Definition) {
        let (Definition::Table(CreateTable { relation, .. }) | Definition::View(CreateView { relation, .. })) =
            definition
        else {
            return;
        };
        let Some(&Created::Type(table)) = self.analysis.created.first().filter(|_| relation.is_dropped_at_commit)
        else {
            return;
        };
        if self.catalog.in_transaction() {
            return self.catalog.drop_at_commit(table);
        }
        // Alone it is gone at once, so whoever wrote it counts on a tool that runs the file in a transaction.
        self.drop_temporary(table);
        self.catalog.set_unmodelled(Namespace::Types, &relation.name.name, true);
    }

    /// After ALTER TYPE has given an enum the label, or has renamed `old` to it.
    pub(super) fn follow_new_label(&mut self, id: TypeId, label: &str, old: Option<&str>) {
        let policy = self.system.policy();
        let is_held = match old {
            Some(old) => self.catalog.is_uncommitted_label(id, old),
            None => !(policy.frees_labels_of_new_enums && self.catalog.is_uncommitted_type(id)),
        };
        if is_held && policy.checks_transactions {
            self.catalog.hold_label_until_commit(id, label);
        }
    }

    /// For a literal that has been read as an enum, or as an array of one.
    pub(in crate::check) fn require_committed(&self, value: &Value, ty: TypeId, node: NodeId) -> Result<()> {
        if !self.catalog.in_transaction() {
            return Ok(());
        }
        let id = self.catalog.base(self.catalog.element(ty).unwrap_or(ty));
        for part in value.parts().iter().chain([value]) {
            if let Value::Enum(_, label) = part
                && self.catalog.is_uncommitted_label(id, label)
            {
                let problem = problem!(phrases::NEW_LABEL, self.span(node), &**label, id);
                return Err(problem.because(Cause::At(node)).hinting(&phrases::UNCOMMITTED_LABEL, Vec::new()));
            }
        }
        Ok(())
    }

    fn drop_temporary(&mut self, table: TypeId) {
        if self.catalog.find_relation(Some(SchemaId::TEMPORARY), &self.catalog.get(table).name) == Some(table) {
            // With CASCADE, nothing stands in the way.
            drop(self.drop_with_dependents(vec![Object::Type(table)], true, Span::default()));
        }
    }
}

fn no_savepoint(name: &Ident) -> Problem {
    problem!(phrases::NO_SAVEPOINT, name.span, &name.text)
}
