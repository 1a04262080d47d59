//! Expressions.

mod aggregates;
mod call_errors;
mod calls;
mod columns;
mod comparisons;
mod conditionals;
mod constructors;
mod equality;
mod functions;
mod indirection;
mod json;
mod literals;
mod naming;
mod subqueries;
mod xml;

pub use aggregates::GROUPING;
pub use calls::{CallSite, Outcome, Resolved};
pub use comparisons::operator_name;
pub use functions::{MAX_ARGUMENTS, argument_names};
pub use indirection::leading_subscripts;
pub use json::{because, form_node};
pub use naming::column_name;

use super::{Checker, not_modelled};
use crate::catalog::{Type, TypeId};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::tree::{IsTest, NodeId, NodeKind};

const BOOLEAN: Type = Type::of(TypeId::BOOL);

impl Checker<'_> {
    pub fn expr(&mut self, expr: &ast::Expr) -> Result<NodeId> {
        match self.system.expression(self, expr)? {
            Some(node) => Ok(node),
            None => self.standard_expr(expr),
        }
    }

    pub fn standard_expr(&mut self, expr: &ast::Expr) -> Result<NodeId> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, span),
            ExprKind::Parameter(number) => self.parameter(*number, span),
            ExprKind::Column(path) => self.column(path, span),
            ExprKind::Star(path) => self.whole_row(path, span),
            ExprKind::Default => Err(problem!(errors::MISPLACED_DEFAULT, span)),
            ExprKind::Operator(operator) => self.operator_chain(operator, span),
            ExprKind::Quantified(quantified) => self.quantified(quantified, span),
            ExprKind::And(operands) => self.logic(NodeKind::And, "AND", operands, span),
            ExprKind::Or(operands) => self.logic(NodeKind::Or, "OR", operands, span),
            ExprKind::Not(operand) => self.logic(NodeKind::Not, "NOT", core::slice::from_ref(operand), span),
            ExprKind::Call(call) => self.function(call, span),
            ExprKind::Cast(cast) => self.written_cast(cast, span),
            ExprKind::Between { operand, low, high, negated, symmetric } => {
                self.between(operand, [low, high], *negated, *symmetric, span)
            }
            ExprKind::In { operand, list, negated } => self.in_list(operand, list, *negated, span),
            ExprKind::IsDistinct { left, right, negated } => self.is_distinct(left, right, *negated, span),
            ExprKind::Is { operand, test, negated } => self.is_test(operand, test, *negated, span),
            ExprKind::NullIf(left, right) => self.null_if(left, right, span),
            ExprKind::Choice(choice, arguments) => self.choice(*choice, arguments, span),
            ExprKind::Case(case) => self.case(case, span),
            ExprKind::Array(elements) => self.array(elements, None, span),
            ExprKind::Row { fields, .. } => self.row(fields, span),
            ExprKind::Subquery(kind, query) => self.subquery(*kind, query, span),
            ExprKind::Indirection(base, steps) => self.indirection(base, steps, span),
            ExprKind::Collate(operand, collation) => self.collate(operand, collation, span),
            ExprKind::SqlValue(value, precision) => self.sql_value(*value, *precision, span),
            ExprKind::Grouping(arguments) => self.grouping(arguments, span),
            ExprKind::Json(json) => self.json(json, span),
            ExprKind::Xml(xml) => self.xml(xml, span),
            ExprKind::Unsupported(what) => Err(not_modelled(what, span)),
            _ => Err(not_modelled("this form of expression", span)),
        }
    }

    pub fn exprs(&mut self, exprs: &[ast::Expr]) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::with_capacity(exprs.len());
        for expr in exprs {
            nodes.push(self.expr(expr)?);
        }
        Ok(nodes)
    }

    /// Checks an expression that `clause` needs to be boolean.
    pub fn condition(&mut self, expr: &ast::Expr, clause: &'static str) -> Result<NodeId> {
        let start = self.next_node();
        let node = self.expr(expr)?;
        let node = self.demand(node, TypeId::BOOL, clause)?;
        match self.set_call_since(start) {
            Some(call) => Err(problem!(errors::CLAUSE_SET, self.span(call), clause)),
            None => Ok(node),
        }
    }

    fn set_call_since(&mut self, start: NodeId) -> Option<NodeId> {
        self.level().last_set_call.filter(|&call| call >= start)
    }

    fn logic(&mut self, kind: NodeKind, keyword: &'static str, operands: &[ast::Expr], span: Span) -> Result<NodeId> {
        let mut children = Vec::with_capacity(operands.len());
        for operand in operands {
            children.push(self.condition(operand, keyword)?);
        }
        self.node(span, BOOLEAN, kind, children)
    }

    fn is_test(&mut self, operand: &ast::Expr, test: &ast::IsTest, negated: bool, span: Span) -> Result<NodeId> {
        let (test, keywords) = match test {
            ast::IsTest::Null => (IsTest::Null, None),
            ast::IsTest::True => (IsTest::True, Some(["IS TRUE", "IS NOT TRUE"])),
            ast::IsTest::False => (IsTest::False, Some(["IS FALSE", "IS NOT FALSE"])),
            ast::IsTest::Unknown => (IsTest::Unknown, Some(["IS UNKNOWN", "IS NOT UNKNOWN"])),
            ast::IsTest::Of(_) => return Err(not_modelled("IS OF", span)),
        };
        let operand = match keywords {
            Some(keywords) => self.condition(operand, keywords[usize::from(negated)])?,
            None => self.expr(operand)?,
        };
        self.node(span, BOOLEAN, NodeKind::Is { test, negated }, vec![operand])
    }
}
