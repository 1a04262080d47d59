//! COPY: its query, or its table, columns and condition. The data is never read.

use super::{Checker, Clause, not_modelled};
use crate::catalog::{RelationKind, TypeId, position_of};
use crate::phrases::{errors, utilities as phrases};
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Copied};
use crate::tree::NodeId;

const CONDITION: Clause = Clause::standalone("COPY FROM WHERE conditions", "COPY FROM WHERE condition");

impl Checker<'_> {
    pub(super) fn copy(&mut self, copied: &Copied, options: Option<Span>) -> Result<()> {
        match copied {
            Copied::Query(query) => self.copy_query(query)?,
            Copied::Table { name, columns, is_loaded, filter } => {
                let item = self.table_item(name)?;
                self.level().items.push(item);
                if let Some(filter) = filter {
                    self.after_keyword("WHERE", |checker| {
                        checker.in_clause(CONDITION, |checker| checker.condition(filter, "WHERE"))
                    })?;
                }
                let table = self.relation(name)?;
                self.require_copyable(table, name, *is_loaded)?;
                self.copy_columns(table, name, columns)?;
            }
        }
        if let Some(options) = options {
            self.not_checked(not_modelled("an option of COPY", options));
        }
        self.check_collations(NodeId(0))
    }

    fn copy_query(&mut self, query: &ast::Query) -> Result<()> {
        if let Some(into) = query.first_into() {
            return Err(problem!(phrases::COPY_INTO, into.name.span));
        }
        let rows = self.query(query)?;
        (self.analysis.rows, self.analysis.stores) = (None, None);
        if query.only_reads() || !rows.columns.is_empty() {
            Ok(())
        } else {
            Err(problem!(phrases::COPY_RETURNING, query.span))
        }
    }

    fn require_copyable(&self, table: TypeId, name: &ast::Name, is_loaded: bool) -> Result<()> {
        let what = match self.catalog.get(table).relation {
            Some(RelationKind::View) if is_loaded && self.catalog.is_intercepted(table, ast::Event::Insert) => {
                return Ok(());
            }
            Some(RelationKind::View) => "view",
            Some(RelationKind::Sequence) => "sequence",
            Some(RelationKind::MaterializedView) if is_loaded || !self.system.policy().copies_materialized_views => {
                "materialized view"
            }
            _ => return Ok(()),
        };
        Err(problem!(phrases::COPY_KIND, name.span, if is_loaded { "to" } else { "from" }, what, &name.name))
    }

    fn copy_columns(&mut self, table: TypeId, name: &ast::Name, columns: &[ast::Ident]) -> Result<()> {
        let fields = self.catalog.columns(table);
        let mut is_listed = alloc::vec![false; fields.len()];
        for ast::Ident { span, text, .. } in columns {
            let missing = || problem!(errors::NO_COLUMN_OF, *span, text, &name.name).for_want_of(Sort::Column, text);
            let position = position_of(fields, text).ok_or_else(missing)?;
            if fields[position].filled.is_generated() {
                return Err(problem!(phrases::COPY_GENERATED, *span, text));
            }
            if core::mem::replace(&mut is_listed[position], true) {
                return Err(problem!(errors::REPEATED_TARGET, *span, text));
            }
        }
        Ok(())
    }
}
