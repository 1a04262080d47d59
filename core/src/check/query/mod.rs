//! Queries: SELECT, VALUES and set operations, with the clauses that they share.

mod document_tables;
mod from;
mod functions;
mod grouping;
mod joins;
mod ordering;
mod select;
mod set_operation;
mod windows;
mod with;

pub use set_operation::has_no_clauses;
pub use windows::WindowSummary;
pub use with::{CommonTable, SelfReference};

use self::ordering::sort_column;
use super::scope::Level;
use super::{Checker, Clause};
use crate::catalog::{Field, TypeId};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, QueryBody};
use crate::tree::{Construct, NodeId, NodeKind, OutputColumn, Plan, PlanId};

/// What a query returns.
pub struct Rows {
    pub columns: Vec<OutputColumn>,
    pub plan: PlanId,
}

impl Rows {
    pub fn fields(&self) -> Vec<Field> {
        self.columns.iter().map(|column| Field::new(column.name.clone(), column.ty)).collect()
    }

    pub fn nodes(&self) -> Vec<NodeId> {
        self.columns.iter().map(|column| column.node).collect()
    }
}

/// What becomes of an output column that is still untyped when its query ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Untyped {
    BecomesText,
    /// UNION or INSERT will give it a type.
    Waits,
}

impl Checker<'_> {
    pub fn query(&mut self, query: &ast::Query) -> Result<Rows> {
        self.nested_query(query, Untyped::BecomesText, None)
    }

    /// Also gives what the query's own clauses held.
    pub(super) fn query_and_level(&mut self, query: &ast::Query) -> Result<(Rows, Level)> {
        self.levels.push(Level::default());
        let rows = self.query_body(query, Untyped::BecomesText, None);
        let level = self.levels.pop().unwrap_or_default();
        Ok((rows?, level))
    }

    /// `recursive` is the WITH query that this one defines, if it may refer to itself.
    pub(super) fn nested_query(
        &mut self,
        query: &ast::Query,
        untyped: Untyped,
        recursive: Option<with::Slot>,
    ) -> Result<Rows> {
        self.levels.push(Level::default());
        let rows = self.query_body(query, untyped, recursive);
        self.levels.pop();
        rows
    }

    fn query_body(&mut self, query: &ast::Query, untyped: Untyped, recursive: Option<with::Slot>) -> Result<Rows> {
        self.system.admit_query(self, query)?;
        if let Some(with) = &query.with {
            if with.recursive && matches!(query.body, QueryBody::Merge(_)) {
                return Err(problem!(errors::MERGE_RECURSIVE, query.span));
            }
            self.with(with)?;
        }
        let policy = self.system.policy();
        let to_text =
            if untyped == Untyped::Waits { !policy.defers_untyped_outputs } else { policy.outputs_become_text };
        match &query.body {
            QueryBody::Select(select) => self.select(query, select, to_text),
            QueryBody::Values(rows) => self.values(query, rows),
            QueryBody::SetOperation(operation) => self.set_operation(query, operation, recursive),
            QueryBody::Insert(insert) => self.insert(insert, query.span),
            QueryBody::Update(update) => self.update(update),
            QueryBody::Delete(delete) => self.delete(delete),
            QueryBody::Merge(merge) => self.merge(merge),
        }
    }

    fn values(&mut self, query: &ast::Query, written: &[ast::ValuesRow]) -> Result<Rows> {
        let mut rows: Vec<Vec<NodeId>> = Vec::with_capacity(written.len());
        let mut span = written.first().map_or(query.span, |row| row.span);
        for row in written {
            let values = self.in_clause(Clause::plain("VALUES"), |checker| checker.exprs_with_stars(&row.values))?;
            if rows.first().is_some_and(|first| first.len() != values.len()) {
                return Err(problem!(errors::VALUES_WIDTH, row.span, rows[0].len(), values.len()));
            }
            rows.push(values);
            span = span.to(row.span);
        }
        let mut columns = Vec::new();
        for position in 0..rows.first().map_or(0, Vec::len) {
            let unified = self.unify(Construct::Values, rows.iter().map(|row| row[position]).collect(), span)?;
            for (row, &converted) in rows.iter_mut().zip(&unified.inputs) {
                row[position] = converted;
            }
            let node = self.add(unified.into_node(span, NodeKind::Merged))?;
            columns.push(OutputColumn { name: format!("column{}", position + 1), ty: self.ty(node), node });
        }
        self.system.outputs(self, &[], &mut columns)?;
        if let Some(locking) = query.locking.first() {
            return Err(problem!(errors::LOCKING_VALUES, locking.span, locking.strength));
        }
        let rows = Rows { columns, plan: self.plan(Plan::Values { rows }) };
        self.sort_and_limit(query, rows)
    }

    /// ORDER BY and LIMIT over VALUES or a set operation, whose keys can name only the output columns.
    fn sort_and_limit(&mut self, query: &ast::Query, mut rows: Rows) -> Result<Rows> {
        let mut keys = Vec::new();
        if !query.order_by.is_empty() {
            let item = self.new_item("", &rows.fields(), None, query.span)?.filled_by(rows.nodes());
            self.level().items.push(item);
            for key in &query.order_by {
                let (node, position) = self.sort_key(key, &mut rows.columns)?;
                let is_column = position.is_some()
                    || matches!(&self.analysis[node].kind, NodeKind::Column(column) if column.level as usize == self.depth());
                if !is_column && matches!(query.body, QueryBody::SetOperation(_)) {
                    return Err(problem!(errors::SET_OPERATION_ORDER, key.expr.span));
                }
                keys.push(sort_column(key, position));
            }
            self.level().items.pop();
        }
        rows.plan = if self.limits(query)? { self.plan(Plan::Opaque) } else { self.sorted_plan(rows.plan, keys) };
        Ok(rows)
    }

    /// Returns whether the query has an OFFSET or a LIMIT.
    fn limits(&mut self, query: &ast::Query) -> Result<bool> {
        for (count, keyword) in [(&query.offset, "OFFSET"), (&query.limit, "LIMIT")] {
            let Some(count) = count else { continue };
            self.after_keyword(keyword, |checker| checker.row_count(count, keyword, Clause::plain(keyword)))?;
            if query.with_ties && keyword == "LIMIT" && matches!(count.kind, ast::ExprKind::Literal(ast::Literal::Null))
            {
                return Err(problem!(errors::NULL_WITH_TIES, count.span));
            }
        }
        Ok(query.offset.is_some() || query.limit.is_some())
    }

    /// A bigint that does not depend on the query's own rows.
    fn row_count(&mut self, count: &ast::Expr, keyword: &'static str, clause: Clause) -> Result<NodeId> {
        let start = self.next_node();
        let node = self.expr_in(clause, count)?;
        let node = self.demand(node, TypeId::INT8, keyword)?;
        if self.reads_own_columns(start) {
            return Err(problem!(errors::CLAUSE_VARIABLES, count.span, keyword));
        }
        Ok(node)
    }

    pub(super) fn filter(&mut self, condition: Option<&ast::Expr>) -> Result<Option<NodeId>> {
        condition
            .map(|condition| {
                self.in_clause(Clause::WHERE, |checker| {
                    checker.after_keyword("WHERE", |checker| checker.condition(condition, "WHERE"))
                })
            })
            .transpose()
    }
}
