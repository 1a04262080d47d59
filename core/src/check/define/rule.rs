//! CREATE RULE. What a rule does to later statements is followed only so far that a view takes the writes it replaces.

use super::columns::same_type;
use crate::catalog::{Attachment, AttachmentKind, Modifier, Object, Register, RelationKind, TypeId};
use crate::check::{Checker, Clause, Rows, not_modelled};
use crate::phrases::{definitions, utilities as phrases};
use crate::prelude::*;
use crate::problem::{Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Event};
use crate::tree::NodeKind;

impl Checker<'_> {
    pub(super) fn create_rule(&mut self, rule: &ast::CreateRule, span: Span) -> Result<()> {
        let instead_of = rule.event.filter(|_| rule.is_instead && rule.condition.is_none());
        let attachment = Attachment { name: rule.name.text.clone(), kind: AttachmentKind::Rule { instead_of } };
        let Some(actions) = &rule.actions else {
            if let Ok(table) = self.relation(&rule.table) {
                self.catalog.attach(table, attachment, &[]);
            }
            self.pass_over(span);
            return Ok(());
        };
        let (table, name) = (self.own_relation(&rule.table)?, &rule.table);
        match self.catalog.get(table).relation {
            Some(RelationKind::Table | RelationKind::View) => {}
            Some(RelationKind::MaterializedView) => return Err(problem!(phrases::RULE_ON_MATERIALIZED, name.span)),
            _ => return Err(problem!(definitions::WRONG_KIND, name.span, &name.name, "a table or view")),
        }
        let Some(event) = rule.event else {
            return Err(not_modelled("a rule ON SELECT", span));
        };
        let start = self.next_node();
        if let Some(condition) = &rule.condition {
            self.unless_unmodelled(&mut |checker| checker.rule_condition(table, event, condition))?;
        }
        for action in actions {
            let Some(action) = action else {
                rule.condition
                    .as_ref()
                    .map_or(Ok(()), |condition| Err(problem!(phrases::RULE_NOTIFIES, condition.span)))?;
                continue;
            };
            self.unless_unmodelled(&mut |checker| checker.rule_action(table, event, rule, action))?;
        }
        (self.analysis.rows, self.analysis.stores) = (None, None);
        match self.catalog.find_attachment(table, Register::Rule, &rule.name.text).filter(|_| rule.or_replace) {
            Some(old) => self.catalog.remove(&Object::Attachment(old)),
            None => self.require_unused(table, &[Register::Rule], &rule.name)?,
        }
        let id = self.catalog.attach(table, attachment, &[]);
        self.used_since(start).into_iter().for_each(|used| self.catalog.add_use(Object::Attachment(id), used));
        Ok(())
    }

    /// It sees the rows that its event has, and needs no qualifier where that is one.
    fn rule_condition(&mut self, table: TypeId, event: Event, condition: &ast::Expr) -> Result<()> {
        let mut rows = Vec::new();
        for (row, lacking) in ROWS {
            let mut item = self.own_item(table, Some(row), condition.span)?;
            (item.name_visible, item.columns_visible) = (event != lacking, event != lacking);
            rows.push(item);
        }
        self.level().items = rows;
        let checked = self.filter(Some(condition));
        self.level().items.clear();
        checked.map(drop)
    }

    fn rule_action(&mut self, table: TypeId, event: Event, rule: &ast::CreateRule, action: &ast::Query) -> Result<()> {
        let (start, mut rows, mut absent) = (self.next_node(), Vec::new(), None);
        for (row, lacking) in ROWS {
            let mut item = self.own_item(table, Some(row), action.span)?;
            item.columns_visible = false;
            absent = absent.or((event == lacking).then_some((item.id, row)));
            rows.push(item);
        }
        self.level().items = rows;
        let checked = self.in_clause(Clause::SELECT, |checker| checker.query(action));
        self.level().items.clear();
        let returned = checked?;
        if let Some((item, row)) = absent
            && let Some(node) = self
                .nodes_since(start)
                .iter()
                .find(|node| matches!(&node.kind, NodeKind::Column(it) if it.item == item))
        {
            let event = if event == Event::Insert { "INSERT" } else { "DELETE" };
            return Err(problem!(phrases::RULE_LACKS_ROW, node.span, event, row.to_ascii_uppercase()));
        }
        match () {
            () if action.only_reads() || returned.columns.is_empty() => Ok(()),
            () if rule.condition.is_some() => Err(problem!(phrases::RULE_RETURNS, action.span, "conditional")),
            () if !rule.is_instead => Err(problem!(phrases::RULE_RETURNS, action.span, "non-INSTEAD")),
            () => self.require_row_of(table, &returned, action.span),
        }
    }

    /// RETURNING stands in for the relation's own row, and is not converted.
    fn require_row_of(&self, table: TypeId, returned: &Rows, span: Span) -> Result<()> {
        let fields = self.catalog.columns(table);
        for (position, (field, column)) in fields.iter().zip(&returned.columns).enumerate() {
            let is_unsized = field.ty.modifier == Modifier::None || column.ty.modifier == Modifier::None;
            if !same_type(field.ty, column.ty) && (field.ty.id != column.ty.id || !is_unsized) {
                let (what, span) = (if field.ty.id == column.ty.id { "size" } else { "type" }, self.span(column.node));
                let types = facts![Fact::Source(span), Fact::FullType(column.ty), Fact::FullType(field.ty)];
                let refusal = problem!(phrases::RETURNING_DIFFERS, span, position + 1, what, &*field.name);
                return Err(refusal.hinting(&phrases::RETURNED_AS_IS, types));
            }
        }
        match returned.columns.len().cmp(&fields.len()) {
            core::cmp::Ordering::Less => Err(problem!(phrases::RETURNING_WIDTH, span, "few")),
            core::cmp::Ordering::Greater => Err(problem!(phrases::RETURNING_WIDTH, span, "many")),
            core::cmp::Ordering::Equal => Ok(()),
        }
    }
}

/// Each with the event that does not have it.
const ROWS: [(&str, Event); 2] = [("old", Event::Insert), ("new", Event::Delete)];
