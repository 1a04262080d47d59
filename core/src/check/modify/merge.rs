//! MERGE. Each WHEN clause sees only the rows that exist in its case.

use super::{Destination, Write};
use crate::catalog::RelationKind;
use crate::check::scope::Access;
use crate::check::{Checker, Clause, Rows};
use crate::phrases::errors;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, Event, MergeAction, MergeWhen};

impl Checker<'_> {
    pub(in crate::check) fn merge(&mut self, merge: &ast::Merge) -> Result<Rows> {
        let mut exhausted = [false; 3];
        for clause in &merge.clauses {
            if core::mem::replace(&mut exhausted[clause.when as usize], clause.condition.is_none()) {
                return Err(problem!(errors::MERGE_UNREACHABLE, clause.span));
            }
        }
        self.level().is_merge = true;
        let table = self.destination(&merge.table)?;
        let kind = self.catalog.get(table.relation).relation;
        let is_refused_view = kind == Some(RelationKind::View) && !self.system.policy().merges_into_views;
        if is_refused_view || kind == Some(RelationKind::MaterializedView) {
            return Err(problem!(errors::MERGE_TARGET, table.name.span, &table.name.name));
        }
        self.with_access(0..1, Access::Hidden, |checker| checker.source(&merge.source))?;
        let items = &self.level().items;
        let count = items.len();
        if items[0].name == items[count - 1].name {
            return Err(problem!(errors::MERGE_NAME, merge.source.span, &items[0].name));
        }
        self.in_clause(Clause::plain("JOIN conditions"), |checker| {
            checker.after_keyword("ON", |checker| checker.condition(&merge.on, "JOIN/ON"))
        })?;
        // `RETURNING *` lists the source's columns before the target's.
        let rows = self.returning_after_source(&merge.returning)?;
        for clause in &merge.clauses {
            let hidden = match clause.when {
                MergeWhen::Matched => 0..0,
                MergeWhen::NotMatchedByTarget => 0..1,
                MergeWhen::NotMatchedBySource => 1..count,
            };
            self.with_access(hidden, Access::Hidden, |checker| checker.merge_clause(table, clause))?;
        }
        Ok(rows)
    }

    fn returning_after_source(&mut self, returning: &ast::Returning) -> Result<Rows> {
        let items = &mut self.level().items;
        items.push(items[0].clone());
        let outcome = self.with_access(0..1, Access::Hidden, |checker| checker.returning(returning));
        self.level().items.pop();
        outcome
    }

    fn merge_clause(&mut self, table: Destination, clause: &ast::MergeClause) -> Result<()> {
        if let Some(condition) = &clause.condition {
            self.in_clause(Clause::plain("MERGE WHEN conditions"), |checker| checker.condition(condition, "WHEN"))?;
        }
        match &clause.action {
            MergeAction::Nothing => Ok(()),
            MergeAction::Delete => self.check_write(table, Write::new(Event::Delete, &[])),
            MergeAction::Update(assignments) => self.assignments(table, assignments),
            MergeAction::Insert { columns, overriding, values } => {
                let insertion = self.insertion(table, columns, *overriding, clause.span)?;
                let Some(row) = values else { return self.check_insert(&insertion, &[]) };
                let values =
                    self.in_clause(Clause::plain("VALUES"), |checker| checker.values_or_defaults(&row.values))?;
                let stored = self.insert_row(&insertion, values, row.span)?;
                self.check_insert(&insertion, &[stored])
            }
        }
    }
}
