//! Subqueries that stand in an expression.

use super::{BOOLEAN, CallSite};
use crate::catalog::{Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{CallForm, Comparison, Node, NodeId, NodeKind, SubqueryKind};

impl Checker<'_> {
    /// Checks the query and makes its node, which is not added yet and has the type of the first column. Also returns
    /// the number of columns, which are the node's first children.
    pub fn subquery_node(&mut self, kind: SubqueryKind, query: &ast::Query, span: Span) -> Result<(Node, usize)> {
        if let Some(clause) = self.level().clause.no_subqueries {
            return Err(problem!(errors::MISPLACED_SUBQUERY, span, clause));
        }
        let (start, references) = (self.next_node(), self.self_references.len());
        let rows = self.query(query)?;
        self.forbid_self_references(references, "within a subquery")?;
        let mut children: Vec<NodeId> = rows.columns.iter().map(|column| column.node).collect();
        for &column in &children {
            self.has_parent[column.0 as usize] = true;
        }
        self.spend((self.next_node().0 - start.0) as usize / 64, span)?;
        children.extend(self.roots_since(start));
        let ty = rows.columns.first().map_or(Type::UNKNOWN, |column| column.ty);
        Ok((Node::new(span, ty, NodeKind::Subquery(kind, rows.plan), children), rows.columns.len()))
    }

    pub(super) fn subquery(&mut self, kind: ast::SubqueryKind, query: &ast::Query, span: Span) -> Result<NodeId> {
        let kind = match kind {
            ast::SubqueryKind::Scalar => SubqueryKind::Scalar,
            ast::SubqueryKind::Exists => SubqueryKind::Exists,
            ast::SubqueryKind::Array => SubqueryKind::Array,
            ast::SubqueryKind::List | ast::SubqueryKind::Map => {
                return Err(not_modelled("this form of subquery", span));
            }
        };
        let (mut node, width) = self.subquery_node(kind, query, span)?;
        node.ty = match kind {
            SubqueryKind::Exists => BOOLEAN,
            _ if width != 1 => return Err(problem!(errors::SUBQUERY_WIDTH, span)),
            SubqueryKind::Array
                if self.catalog.element(node.ty.id).is_some() && self.catalog.array_of(node.ty.id).is_none() =>
            {
                node.ty
            }
            SubqueryKind::Array => self.array_type(node.ty, span)?,
            _ => node.ty.nullable_if(true),
        };
        self.add(node)
    }

    pub(super) fn quantified_subquery(
        &mut self,
        quantified: &ast::Quantified,
        quantifier: Comparison,
        query: &ast::Query,
        span: Span,
    ) -> Result<NodeId> {
        // The server analyses the subquery before the operand to its left.
        let (rows, width) = self.subquery_node(SubqueryKind::Rows, query, query.span)?;
        let rows = self.add(rows)?;
        let left = self.expr(&quantified.left)?;
        self.compare_with_rows(left, &quantified.operator, Some(quantifier), rows, width, span)
    }

    /// `(a, b) < (SELECT …)`
    pub(super) fn compare_with_subquery(
        &mut self,
        left: NodeId,
        operator: &ast::Name,
        query: &ast::Query,
        at: Span,
        span: Span,
    ) -> Result<NodeId> {
        let (rows, width) = self.subquery_node(SubqueryKind::Rows, query, at)?;
        let rows = self.add(rows)?;
        self.compare_with_rows(left, operator, None, rows, width, span)
    }

    fn compare_with_rows(
        &mut self,
        left: NodeId,
        operator: &ast::Name,
        quantifier: Option<Comparison>,
        rows: NodeId,
        width: usize,
        span: Span,
    ) -> Result<NodeId> {
        match self.row_width(left).unwrap_or(1).cmp(&width) {
            core::cmp::Ordering::Less => return Err(problem!(errors::SUBQUERY_TOO_WIDE, span)),
            core::cmp::Ordering::Greater => return Err(problem!(errors::SUBQUERY_TOO_NARROW, span)),
            core::cmp::Ordering::Equal => {}
        }
        if self.row_width(left).is_none() {
            let node = self.call(CallSite {
                comparison: quantifier,
                ..CallSite::new(operator, CallForm::Infix, vec![left, rows], span)
            })?;
            if self.ty(node).id != TypeId::BOOL {
                return Err(problem!(errors::ROW_NEEDS_BOOLEAN, span, self.ty(node)));
            }
            return Ok(node);
        }
        let mut columns = Vec::with_capacity(width);
        for position in 0..width {
            let column = self.analysis[rows].children[position];
            columns.push(self.node(
                self.span(column),
                self.ty(column),
                NodeKind::Opaque("subquery column"),
                Vec::new(),
            )?);
        }
        let fields = self.take_fields(left)?;
        let comparison = self.compare_fields(operator, fields, columns, span)?;
        self.node(span, self.ty(comparison), NodeKind::Opaque("comparison with a subquery"), vec![comparison, rows])
    }
}
