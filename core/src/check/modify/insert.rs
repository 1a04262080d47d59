//! INSERT, and its ON CONFLICT clause.

use super::store::Slot;
use super::{Destination, Write};
use crate::catalog::{CastContext, TypeId};
use crate::check::query::{Untyped, has_no_clauses};
use crate::check::scope::Access;
use crate::check::{Checker, Clause, Rows};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ConflictAction, Event, Overriding, QueryBody};
use crate::tree::{NodeId, Plan, PlanId};

/// The columns that an INSERT fills.
pub struct Insertion<'a> {
    table: Destination<'a>,
    slots: Vec<Slot<'a>>,
    /// The statement names them, so each needs a value.
    listed: bool,
    overriding: Option<Overriding>,
}

impl Checker<'_> {
    pub(in crate::check) fn insert(&mut self, insert: &ast::Insert, span: Span) -> Result<Rows> {
        let table = self.destination(&insert.table)?;
        let insertion = self.insertion(table, &insert.columns, insert.overriding, span)?;
        let stored = insert
            .source
            .as_ref()
            .map(|source| self.with_access(0..1, Access::Hidden, |checker| checker.inserted_rows(&insertion, source)));
        let stored = stored.transpose()?;
        if stored.is_none() {
            self.check_insert(&insertion, &[])?;
        }
        if let Some(conflict) = &insert.on_conflict {
            self.on_conflict(table, conflict, !insert.returning.items.is_empty())?;
        }
        // What a view stores is up to the table or the trigger behind it.
        let is_direct =
            !self.catalog.is_view(table.relation) && insertion.slots.iter().all(|slot| slot.steps.is_empty());
        if let Some((plan, width)) =
            stored.filter(|_| is_direct && self.depth() == 1 && insert.returning.items.is_empty())
        {
            self.analysis.rows = Some(plan);
            self.analysis.stores =
                Some((table.relation, insertion.slots[..width].iter().map(|slot| slot.position).collect()));
        }
        self.returning(&insert.returning)
    }

    pub(super) fn insertion<'a>(
        &self,
        table: Destination<'a>,
        targets: &'a [ast::Target],
        overriding: Option<Overriding>,
        span: Span,
    ) -> Result<Insertion<'a>> {
        let mut slots: Vec<Slot> = Vec::new();
        for target in targets {
            let slot = self.slot(table, target)?;
            if slots.iter().any(|earlier| earlier.overlaps(&slot)) {
                return Err(problem!(errors::REPEATED_TARGET, target.span, &target.column.text));
            }
            slots.push(slot);
        }
        if targets.is_empty() {
            slots.extend((0..self.columns_of(table).len()).map(|position| Slot { position, steps: &[], span }));
        }
        Ok(Insertion { table, slots, listed: !targets.is_empty(), overriding })
    }

    /// Returns the plan of the rows as stored, and their width. Plain VALUES are converted one by one, with no common type.
    fn inserted_rows(&mut self, insertion: &Insertion, source: &ast::Query) -> Result<(PlanId, usize)> {
        let (QueryBody::Values(written), true) = (&source.body, has_no_clauses(source)) else {
            let rows = self.nested_query(source, Untyped::Waits, None)?;
            // What a query returns is no longer a row constructor, so it cannot be converted field by field.
            for (column, slot) in rows.columns.iter().zip(&insertion.slots) {
                let to = self.columns_of(insertion.table)[slot.position].ty;
                if column.ty.id == TypeId::RECORD && slot.steps.is_empty() && self.catalog.is_composite(to.id) {
                    let cause = Cause::Cast { node: column.node, to, context: CastContext::Assignment };
                    return Err(problem!(errors::NO_CAST, self.span(column.node), column.ty, to).because(cause));
                }
            }
            let stored = self.insert_row(insertion, rows.nodes(), source.span)?;
            self.check_insert(insertion, core::slice::from_ref(&stored))?;
            return Ok((self.converted_plan(&rows, stored), rows.columns.len()));
        };
        let clause = Clause { sets: written.len() == 1, ..Clause::plain("VALUES") };
        let mut rows: Vec<Vec<NodeId>> = Vec::with_capacity(written.len());
        for row in written {
            let values = self.in_clause(clause, |checker| checker.values_or_defaults(&row.values))?;
            if rows.first().is_some_and(|first| first.len() != values.len()) {
                return Err(problem!(errors::VALUES_WIDTH, row.span, rows[0].len(), values.len()));
            }
            rows.push(self.insert_row(insertion, values, row.span)?);
        }
        self.check_insert(insertion, &rows)?;
        let width = rows.first().map_or(0, Vec::len);
        let plan = if self.level().last_set_call.is_some() { Plan::Opaque } else { Plan::Values { rows } };
        Ok((self.plan(plan), width))
    }

    pub(super) fn insert_row(
        &mut self,
        insertion: &Insertion,
        mut values: Vec<NodeId>,
        span: Span,
    ) -> Result<Vec<NodeId>> {
        if let Some(&extra) = values.get(insertion.slots.len()) {
            return Err(problem!(errors::MORE_EXPRESSIONS, self.span(extra)));
        }
        if insertion.listed && values.len() < insertion.slots.len() {
            return Err(problem!(errors::MORE_TARGETS, span));
        }
        for (value, &slot) in values.iter_mut().zip(&insertion.slots) {
            *value = self.store(insertion.table, slot, *value)?;
        }
        Ok(values)
    }

    /// A column counts as left to its default only if every row leaves it so.
    pub(super) fn check_insert<'a>(&mut self, insertion: &Insertion<'a>, rows: &[Vec<NodeId>]) -> Result<()> {
        let written = |(position, &slot): (usize, &Slot<'a>)| {
            let mut values = rows.iter().filter_map(|row| row.get(position).copied());
            let first = values.clone().next()?;
            Some((slot, values.find(|&value| !self.is_default(value)).unwrap_or(first)))
        };
        let stored: Vec<(Slot, NodeId)> = insertion.slots.iter().enumerate().map_while(written).collect();
        let overrides = insertion.overriding.is_some();
        self.check_write(insertion.table, Write { event: Event::Insert, stored: &stored, overrides })
    }

    fn on_conflict(&mut self, table: Destination, conflict: &ast::OnConflict, returns: bool) -> Result<()> {
        let action = match conflict.action {
            ConflictAction::Nothing => None,
            ConflictAction::Select => Some("SELECT"),
            ConflictAction::Update(_) => Some("UPDATE"),
        };
        if action == Some("SELECT") && !returns {
            return Err(problem!(errors::CONFLICT_SELECT, conflict.span));
        }
        if let Some(action) = action.filter(|_| conflict.keys.is_empty() && conflict.constraint.is_none()) {
            return Err(problem!(errors::CONFLICT_TARGET, conflict.span, action));
        }
        self.choose_arbiter(table.relation, conflict, action)?;
        if action.is_none() {
            return Ok(());
        }
        self.row_alias("excluded", true);
        // The proposed row is not stored, so it has no system columns.
        self.level().items[1].relation = None;
        if let ConflictAction::Update(assignments) = &conflict.action {
            self.assignments(table, assignments)?;
        }
        self.filter(conflict.filter.as_ref())?;
        self.level().items[1].access = Access::Hidden;
        Ok(())
    }
}
