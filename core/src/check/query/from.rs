//! The FROM clause: tables, subqueries, and what each of them can see of the others.

use crate::catalog::TypeId;
use crate::check::scope::{Access, Item};
use crate::check::{Checker, Clause, qualified};
use crate::phrases::{errors, extensions};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, FromKind};

const SUBQUERY: Clause = Clause::plain("FROM clause of their own query level");

impl Checker<'_> {
    /// Brings the items into the current query.
    pub(in crate::check) fn from(&mut self, items: &[ast::FromItem]) -> Result<()> {
        for item in items {
            let first = self.level().items.len();
            self.source(item)?;
            self.check_distinct_names(0, first, item.span)?;
        }
        Ok(())
    }

    /// Appends the item, after those inside it if it is a join.
    pub(in crate::check) fn source(&mut self, from: &ast::FromItem) -> Result<()> {
        let alias = from.alias.as_ref();
        let item = match &from.kind {
            FromKind::Join(join) => return self.join(join, alias, from.span),
            FromKind::Table { name, sample } => {
                let item = match self.common_table_item(name)? {
                    Some(item) => item,
                    None => self.table_item(name)?,
                };
                if let Some(sample) = sample {
                    self.table_sample(&item, sample, from.span)?;
                }
                item
            }
            FromKind::Subquery { query, lateral } => {
                let hidden = if *lateral { 0 } else { self.level().items.len() };
                let rows = self.with_access(0..hidden, Access::Hidden, |checker| {
                    checker.in_clause(SUBQUERY, |checker| checker.query(query))
                })?;
                self.new_item("", &rows.fields(), Some(rows.plan), from.span)?
                    .filled_by(rows.columns.iter().map(|column| column.node))
            }
            FromKind::Functions { functions, rows_from, ordinality, .. } => {
                self.function_item(functions, *rows_from, *ordinality, alias, from.span)?
            }
            FromKind::JsonTable(table) => self.json_table(table, from)?,
            FromKind::XmlTable(table) => self.xml_table(table, from)?,
        };
        let item = aliased(item, alias, "table", from.span)?;
        self.level().items.push(item);
        Ok(())
    }

    /// Restricts some of the current query's items while `check` runs.
    pub(in crate::check) fn with_access<T>(
        &mut self,
        items: core::ops::Range<usize>,
        access: Access,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.restrict(items.clone(), access);
        let outcome = check(self);
        for (item, access) in self.level().items[items].iter_mut().zip(before) {
            item.access = access;
        }
        outcome
    }

    fn restrict(&mut self, items: core::ops::Range<usize>, access: Access) -> Vec<Access> {
        let restricted = |item: &mut Item| {
            let before = item.access;
            item.access = if before == Access::Hidden { before } else { access };
            before
        };
        self.level().items[items].iter_mut().map(restricted).collect()
    }

    /// The items from `second` on must not repeat a name of those from `first` up to there.
    pub(super) fn check_distinct_names(&mut self, first: usize, second: usize, span: Span) -> Result<()> {
        self.spend((second - first) / 16, span)?;
        let (earlier, later) = self.level().items[first..].split_at(second - first);
        for item in later.iter().filter(|item| item.name_visible) {
            // Tables of one name in two schemas can still be told apart.
            let apart = |other: &Item| {
                !item.aliased && !other.aliased && item.relation.zip(other.relation).is_some_and(|(a, b)| a != b)
            };
            if earlier.iter().any(|other| other.name_visible && other.name == item.name && !apart(other)) {
                return Err(problem!(errors::DUPLICATE_TABLE, span, &item.name));
            }
        }
        Ok(())
    }

    fn table_sample(&mut self, item: &Item, sample: &ast::TableSample, span: Span) -> Result<()> {
        if item.relation.is_none_or(|id| self.catalog.is_view(id)) {
            return Err(problem!(errors::SAMPLE_NEEDS_TABLE, span));
        }
        let method = &sample.method;
        let (argument_type, is_repeatable) = match self.catalog.sampler(self.qualifier(method)?, &method.name) {
            _ if ["system", "bernoulli"].contains(&&*method.name) => (TypeId::FLOAT4, true),
            Some(sampler) => (sampler.argument, sampler.is_repeatable),
            None => {
                return Err(self.missing(method, problem!(errors::NO_SAMPLE_METHOD, method.span, qualified(method))));
            }
        };
        let [argument] = &sample.arguments[..] else {
            return Err(problem!(errors::SAMPLE_ARGUMENTS, span, qualified(method), sample.arguments.len()));
        };
        let node = self.expr_in(Clause::plain("functions in FROM"), argument)?;
        self.demand(node, argument_type, "TABLESAMPLE")?;
        if let Some(seed) = &sample.repeatable {
            if !is_repeatable {
                return Err(problem!(extensions::NOT_REPEATABLE, method.span, qualified(method)));
            }
            let node = self.expr_in(Clause::plain("functions in FROM"), seed)?;
            self.demand(node, TypeId::FLOAT8, "REPEATABLE")?;
        }
        Ok(())
    }
}

/// Applies `AS name (columns)`. `what` names the item in the error for too many columns.
pub fn aliased(mut item: Item, alias: Option<&ast::Alias>, what: &str, span: Span) -> Result<Item> {
    let Some(alias) = alias else { return Ok(item) };
    if let Some(name) = &alias.name {
        (item.name, item.aliased, item.name_visible) = (name.text.clone(), true, true);
    }
    if alias.columns.len() > item.columns.len() {
        return Err(problem!(errors::TOO_MANY_ALIASES, span, what, item.name, item.columns.len(), alias.columns.len()));
    }
    for (column, name) in item.columns.iter_mut().zip(&alias.columns) {
        column.name.clone_from(&name.text);
    }
    Ok(item)
}
