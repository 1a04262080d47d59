//! Whether a write can reach the columns that store it, through any views on the way (manual, CREATE VIEW).

use super::Destination;
use super::store::Slot;
use crate::catalog::{Field, Filled, TypeId, position_of};
use crate::check::{Checker, not_modelled};
use crate::phrases::{Message, errors, rules};
use crate::prelude::*;
use crate::problem::{Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::Event;
use crate::tree::{NodeId, Note};

/// One action of a statement on its table.
#[derive(Clone, Copy)]
pub struct Write<'a> {
    pub event: Event,
    pub stored: &'a [(Slot<'a>, NodeId)],
    /// OVERRIDING lets an INSERT fill an identity column.
    pub overrides: bool,
}

impl<'a> Write<'a> {
    pub fn new(event: Event, stored: &'a [(Slot<'a>, NodeId)]) -> Write<'a> {
        Write { event, stored, overrides: false }
    }
}

impl Checker<'_> {
    pub(super) fn check_write(&mut self, table: Destination, write: Write) -> Result<()> {
        let (mut relation, span) = (table.relation, table.name.span);
        let mut stored = write.stored.to_vec();
        // CREATE OR REPLACE can make views that rest on one another.
        let mut passed = Vec::new();
        loop {
            self.check_columns(relation, Write { stored: &stored, ..write })?;
            if !self.catalog.is_view(relation) || self.catalog.is_intercepted(relation, write.event) {
                return Ok(());
            }
            if passed.contains(&relation) {
                return Err(problem!(errors::VIEW_RECURSION, span, &*self.catalog.get(relation).name));
            }
            passed.push(relation);
            self.spend(passed.len(), span)?;
            relation = self.pass_through(relation, write.event, &mut stored, span)?;
        }
    }

    /// No column is set twice, and none that computes itself is set at all.
    fn check_columns(&self, relation: TypeId, write: Write) -> Result<()> {
        let fields = self.catalog.columns(relation);
        let mut is_set: Vec<Option<Slot>> = vec![None; fields.len()];
        for &(slot, value) in write.stored {
            let Field { name, filled, .. } = &fields[slot.position];
            if is_set[slot.position].replace(slot).is_some_and(|earlier| earlier.overlaps(&slot)) {
                return Err(problem!(errors::REPEATED_ASSIGNMENT, slot.span, &**name));
            }
            let is_computed = filled.is_generated() || (*filled == Filled::IdentityAlways && !write.overrides);
            if is_computed && !self.is_default(value) {
                return Err(match write.event {
                    Event::Insert => problem!(errors::INSERT_GENERATED, self.span(value), &**name),
                    _ => problem!(errors::UPDATE_GENERATED, slot.span, &**name),
                });
            }
        }
        Ok(())
    }

    /// Returns the relation under the view, and moves each slot to its column there.
    fn pass_through(
        &mut self,
        view: TypeId,
        event: Event,
        stored: &mut [(Slot, NodeId)],
        span: Span,
    ) -> Result<TypeId> {
        let catalog = &*self.catalog;
        let passage = catalog.passage(view).filter(|_| self.system.policy().writes_through_views);
        let passage = passage.ok_or_else(|| not_modelled("Writing to this view", span))?;
        let verb = match event {
            Event::Insert => "insert into",
            Event::Update => "update",
            Event::Delete => "delete from",
        };
        let mut refuse = |message: &'static Message, span, verb: &str, column: &str, reason: &str| {
            self.analysis.notes.push(Note { rule: &rules::VIEW_WRITE, facts: facts![reason] });
            Err(Problem::new(message, span, facts![verb, &*catalog.get(view).name, column]))
        };
        let base = match passage.base {
            Ok(base) if event == Event::Delete || passage.columns.iter().any(Option::is_some) => base,
            base => return refuse(&errors::VIEW_READ_ONLY, span, verb, "", base.err().unwrap_or(rules::ALL_COMPUTED)),
        };
        let mut computed = Vec::new();
        for (slot, _) in stored {
            let shown = passage.columns.get(slot.position).and_then(Option::as_deref);
            match shown.and_then(|name| position_of(catalog.columns(base), name)) {
                Some(position) => slot.position = position,
                None => computed.push(*slot),
            }
        }
        if let Some(slot) = computed.iter().min_by_key(|slot| slot.position) {
            let verb = if self.levels[self.levels.len() - 1].is_merge { "merge into" } else { verb };
            let column = &catalog.columns(view)[slot.position].name;
            return refuse(&errors::VIEW_COLUMN_READ_ONLY, slot.span, verb, column, rules::COLUMN_COMPUTED);
        }
        Ok(base)
    }
}
