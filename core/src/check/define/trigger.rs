//! CREATE TRIGGER. The checks are in the server's order.

use crate::catalog::{
    Attachment, AttachmentKind, Object, Register, RelationKind, RoutineId, SchemaId, TypeId, position_of,
};
use crate::check::{Checker, Clause, qualified};
use crate::phrases::{attachments as phrases, errors};
use crate::prelude::*;
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Event, Timing};
use crate::tree::{ColumnRef, NodeId, NodeKind};

const WHEN: Clause = Clause::standalone("trigger WHEN conditions", "trigger WHEN condition");

impl Checker<'_> {
    pub(super) fn create_trigger(&mut self, trigger: &ast::CreateTrigger, span: Span) -> Result<()> {
        let instead_of = if trigger.timing == Timing::InsteadOf { trigger.events.clone() } else { Vec::new() };
        let attachment = Attachment { name: trigger.name.text.clone(), kind: AttachmentKind::Trigger { instead_of } };
        if !self.system.policy().checks_attachments {
            if let Ok(table) = self.relation(&trigger.table) {
                self.catalog.attach(table, attachment, &[]);
            }
            self.pass_over(span);
            return Ok(());
        }
        let table = self.own_relation(&trigger.table)?;
        self.require_trigger_target(table, trigger)?;
        require_coherent(trigger)?;
        let start = self.next_node();
        if let Some(condition) = &trigger.condition {
            self.unless_unmodelled(&mut |checker| checker.trigger_condition(table, trigger, condition))?;
        }
        let mut used = self.used_since(start);
        let function = self.unless_unmodelled(&mut |checker| checker.trigger_function(&trigger.function))?;
        used.extend(function.filter(|&id| !self.catalog.is_builtin_routine(id)).map(Object::Routine));
        match self.catalog.find_attachment(table, Register::Trigger, &trigger.name.text).filter(|_| trigger.or_replace)
        {
            Some(old) => self.catalog.remove(&Object::Attachment(old)),
            None => self.require_unused(table, &[Register::Trigger], &trigger.name)?,
        }
        for (position, column) in trigger.columns.iter().enumerate() {
            if position_of(self.catalog.columns(table), &column.text).is_none() {
                let missing = problem!(errors::NO_COLUMN_OF, column.span, &column.text, &trigger.table.name);
                return Err(missing.for_want_of(Sort::Column, &column.text));
            }
            if trigger.columns[..position].iter().any(|earlier| earlier.text == column.text) {
                return Err(problem!(errors::REPEATED_TARGET, column.span, &column.text));
            }
            used.insert(Object::Column(table, column.text.clone()));
        }
        let id = self.catalog.attach(table, attachment, &[]);
        used.into_iter().for_each(|used| self.catalog.add_use(Object::Attachment(id), used));
        Ok(())
    }

    fn require_trigger_target(&self, table: TypeId, trigger: &ast::CreateTrigger) -> Result<()> {
        let (name, span, is_instead) = (&trigger.table.name, trigger.table.span, trigger.timing == Timing::InsteadOf);
        let needs_table =
            trigger.on_truncate || trigger.transition_tables.is_some() || trigger.for_each_row && !is_instead;
        match self.catalog.get(table).relation {
            Some(RelationKind::Table) if is_instead => Err(problem!(phrases::TRIGGER_ON_KIND, span, name, "table")),
            Some(RelationKind::View) if needs_table => Err(problem!(phrases::TRIGGER_ON_KIND, span, name, "view")),
            Some(RelationKind::Table | RelationKind::View) => Ok(()),
            _ => Err(problem!(phrases::NO_TRIGGERS, span, name)),
        }
    }

    fn trigger_condition(&mut self, table: TypeId, trigger: &ast::CreateTrigger, condition: &ast::Expr) -> Result<()> {
        let start = self.next_node();
        let rows =
            [self.own_item(table, Some("old"), condition.span)?, self.own_item(table, Some("new"), condition.span)?];
        let old = rows[0].id;
        self.level().items.extend(rows);
        let checked = self.after_keyword("WHEN", |checker| {
            let node = checker.expr_in(WHEN, condition)?;
            checker.demand(node, TypeId::BOOL, "WHEN")
        });
        self.level().items.clear();
        checked?;
        (start.0..self.next_node().0).map(NodeId).try_for_each(|id| match &self.analysis[id].kind {
            NodeKind::Column(column) => {
                self.require_readable(table, trigger, column, column.item == old, self.span(id))
            }
            _ => Ok(()),
        })
    }

    /// A trigger sees only the rows that its event has, and before a write, not yet what the write computes.
    fn require_readable(
        &self,
        table: TypeId,
        trigger: &ast::CreateTrigger,
        column: &ColumnRef,
        is_old: bool,
        span: Span,
    ) -> Result<()> {
        let fields = self.catalog.columns(table);
        let read = column.position.map_or(Some(fields), |position| fields.get(position..=position));
        let is_pending = !is_old && trigger.timing == Timing::Before;
        let (who, what) = match read {
            _ if !trigger.for_each_row => ("statement", "column values"),
            _ if is_old && trigger.events.contains(&Event::Insert) => ("INSERT", "OLD values"),
            _ if !is_old && trigger.events.contains(&Event::Delete) => ("DELETE", "NEW values"),
            None if is_pending => return Err(problem!(phrases::WHEN_READS_SYSTEM_COLUMN, span)),
            Some(read) if is_pending && read.iter().any(|field| field.filled.is_generated()) => {
                ("BEFORE", "NEW generated columns")
            }
            _ => return Ok(()),
        };
        Err(problem!(phrases::WHEN_READS, span, who, what))
    }

    fn trigger_function(&self, name: &ast::Name) -> Result<RoutineId> {
        let function = self.function_taking(name, &[])?;
        if Some(self.catalog.routine(function).result) != self.catalog.find_type(Some(SchemaId::BUILTIN), "trigger") {
            return Err(problem!(phrases::TRIGGER_RESULT, name.span, qualified(name)));
        }
        Ok(function)
    }
}

fn require_coherent(trigger: &ast::CreateTrigger) -> Result<()> {
    let (is_instead, has_columns) = (trigger.timing == Timing::InsteadOf, !trigger.columns.is_empty());
    let has_tables = trigger.transition_tables.is_some();
    let faults = [
        (trigger.on_truncate && trigger.for_each_row, &phrases::TRUNCATE_EACH_ROW, ""),
        (is_instead && !trigger.for_each_row, &phrases::INSTEAD_OF, "must be FOR EACH ROW"),
        (is_instead && trigger.condition.is_some(), &phrases::INSTEAD_OF, "cannot have WHEN conditions"),
        (is_instead && has_columns, &phrases::INSTEAD_OF, "cannot have column lists"),
        (has_tables && trigger.timing != Timing::After, &phrases::TRANSITION_TIMING, ""),
        (has_tables && trigger.events.len() > 1, &phrases::TRANSITION_WITH, "more than one event"),
        (has_tables && has_columns, &phrases::TRANSITION_WITH, "column lists"),
    ];
    match faults.into_iter().find(|&(holds, ..)| holds) {
        Some((_, message, detail)) => Err(problem!(*message, trigger.name.span, detail)),
        None => Ok(()),
    }
}
