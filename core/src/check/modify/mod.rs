//! INSERT, UPDATE, DELETE and MERGE.

mod arbiter;
mod insert;
mod merge;
mod reach;
mod store;

use super::scope::{Access, Item};
use super::{Checker, Clause, Rows};
use crate::catalog::TypeId;
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, Event};
use crate::tree::Plan;
use reach::Write;

/// The table that a statement changes. Its item is the first of the statement's level.
#[derive(Clone, Copy)]
pub struct Destination<'a> {
    relation: TypeId,
    name: &'a ast::Name,
}

impl Checker<'_> {
    pub(super) fn update(&mut self, update: &ast::Update) -> Result<Rows> {
        let table = self.destination(&update.table)?;
        self.sources_beside_destination(&update.from)?;
        self.filter(update.filter.as_ref())?;
        let rows = self.returning(&update.returning)?;
        self.assignments(table, &update.assignments)?;
        Ok(rows)
    }

    pub(super) fn delete(&mut self, delete: &ast::Delete) -> Result<Rows> {
        let table = self.destination(&delete.table)?;
        self.sources_beside_destination(&delete.using)?;
        self.filter(delete.filter.as_ref())?;
        let rows = self.returning(&delete.returning)?;
        self.check_write(table, Write::new(Event::Delete, &[]))?;
        Ok(rows)
    }

    fn destination<'a>(&mut self, table: &'a ast::TargetTable) -> Result<Destination<'a>> {
        let relation = self.relation(&table.name)?;
        let mut item = self.table_item(&table.name)?;
        if let Some(alias) = &table.alias {
            (item.name, item.aliased) = (alias.text.clone(), true);
        }
        self.level().items.push(item);
        Ok(Destination { relation, name: &table.name })
    }

    fn sources_beside_destination(&mut self, sources: &[ast::FromItem]) -> Result<()> {
        self.with_access(0..1, Access::Forbidden, |checker| checker.from(sources))
    }

    /// Another view of the destination's row, such as `excluded`, whose columns must be qualified.
    fn row_alias(&mut self, name: &str, columns_visible: bool) {
        self.items_made += 1;
        let (id, items) = (self.items_made, &mut self.level().items);
        let mut item =
            Item { id, name: name.into(), aliased: true, columns_visible, access: Access::Open, ..items[0].clone() };
        item.columns.iter_mut().for_each(|column| column.origin.0 = id);
        items.push(item);
    }

    fn returning(&mut self, returning: &ast::Returning) -> Result<Rows> {
        let mut columns = Vec::new();
        if !returning.items.is_empty() {
            let visible = self.level().items.len();
            let rows = [(&returning.old_alias, "old"), (&returning.new_alias, "new")];
            for &(alias, default) in if self.system.policy().returns_old_and_new { &rows[..] } else { &[] } {
                let name = alias.as_ref().map_or(default, |alias| &alias.text);
                // A rule has rows of these names, which RETURNING does not hide.
                if self.levels[0].items.iter().chain(&self.levels[self.depth()].items).all(|item| item.name != name) {
                    self.row_alias(name, false);
                } else if let Some(alias) = alias {
                    return Err(problem!(errors::DUPLICATE_TABLE, alias.span, name));
                }
            }
            columns = self.in_clause(Clause::plain("RETURNING"), |checker| checker.select_list(&returning.items))?;
            for column in &mut columns {
                self.settle(column)?;
            }
            self.level().items.truncate(visible);
        }
        Ok(Rows { columns, plan: self.plan(Plan::Opaque) })
    }
}
