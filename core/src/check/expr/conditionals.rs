//! CASE, COALESCE, GREATEST, LEAST and NULLIF.

use super::CallSite;
use super::comparisons::operator_name;
use crate::catalog::TypeId;
use crate::check::Checker;
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Choice};
use crate::tree::{CallForm, Comparison, Construct, Literal, NodeId, NodeKind, Note};

impl Checker<'_> {
    pub fn case(&mut self, case: &ast::Case, span: Span) -> Result<NodeId> {
        let start = self.next_node();
        let operand = case
            .operand
            .as_ref()
            .map(|operand| self.expr(operand).and_then(|node| self.fall_back_to_text(node)))
            .transpose()?;
        let (mut conditions, mut results) = (Vec::new(), Vec::new());
        for (condition, result) in &case.arms {
            conditions.push(match operand {
                Some(operand) => self.when_equal(operand, condition)?,
                None => self.condition(condition, "CASE/WHEN")?,
            });
            results.push(self.expr(result)?);
        }
        // A missing ELSE is NULL, which makes the result nullable and drops its modifier.
        results.push(match &case.otherwise {
            Some(otherwise) => self.expr(otherwise)?,
            None => self.implied_else(span)?,
        });
        let node = self.case_of(operand, conditions, results, case.otherwise.is_some(), span)?;
        self.forbid_sets(start, "CASE")?;
        Ok(node)
    }

    fn implied_else(&mut self, span: Span) -> Result<NodeId> {
        let null = ast::Expr {
            span: Span::new(span.end.saturating_sub(3), span.end),
            kind: ast::ExprKind::Literal(ast::Literal::Null),
        };
        let node = self.expr(&null)?;
        debug_assert!(matches!(self.analysis[node].kind, NodeKind::Literal(Literal::Null)));
        Ok(node)
    }

    pub(in crate::check) fn when_equal(&mut self, operand: NodeId, value: &ast::Expr) -> Result<NodeId> {
        let (left, right) = (self.reference(operand)?, self.expr(value)?);
        let span = self.span(operand).to(value.span);
        let comparison =
            self.call(CallSite::new(&operator_name("=", value.span), CallForm::Infix, vec![left, right], span))?;
        self.demand(comparison, TypeId::BOOL, "CASE/WHEN")
    }

    /// `results` ends with the ELSE, written or not.
    #[inline(never)]
    pub(in crate::check) fn case_of(
        &mut self,
        operand: Option<NodeId>,
        conditions: Vec<NodeId>,
        mut results: Vec<NodeId>,
        has_else: bool,
        span: Span,
    ) -> Result<NodeId> {
        let else_first = usize::from(self.system.policy().else_first);
        let implied = results[results.len() - 1];
        results.rotate_right(else_first);
        let outcome = self.unify(Construct::Case, results, span);
        let walk_node = |cause| if let Cause::CommonType(node) = cause { Some(node) } else { None };
        let unified = outcome.inspect_err(|problem| {
            if let Some(node) = walk_node(problem.cause).filter(|_| else_first == 1) {
                self.note(node, &rules::ELSE_FIRST, Vec::new());
            }
        })?;
        let mut node = unified.into_node(span, NodeKind::Case { has_operand: operand.is_some(), has_else });
        node.children.rotate_left(else_first);
        let otherwise = node.children.pop();
        let arms = conditions
            .into_iter()
            .zip(core::mem::take(&mut node.children))
            .flat_map(|(condition, result)| [condition, result]);
        node.children = operand.into_iter().chain(arms).chain(otherwise.filter(|_| has_else)).collect();
        if !has_else {
            let implied_span = self.span(implied);
            node.common.iter_mut().for_each(|common| common.steps.retain(|step| step.input != implied_span));
            for unwritten in otherwise.into_iter().chain([implied]) {
                self.supersede(unwritten);
            }
        } else if else_first == 1 {
            node.notes.push(Note { rule: &rules::ELSE_FIRST, facts: Vec::new() });
        }
        self.add(node)
    }

    pub(super) fn choice(&mut self, choice: Choice, arguments: &[ast::Expr], span: Span) -> Result<NodeId> {
        let (construct, kind) = match choice {
            Choice::Coalesce => (Construct::Coalesce, NodeKind::Coalesce),
            Choice::Greatest => (Construct::Greatest, NodeKind::Greatest),
            Choice::Least => (Construct::Least, NodeKind::Least),
        };
        let start = self.next_node();
        let arguments = self.exprs(arguments)?;
        let node = self.unify(construct, arguments, span)?.into_node(span, kind);
        let node = self.add(node)?;
        if choice == Choice::Coalesce {
            self.forbid_sets(start, "COALESCE")?;
        }
        Ok(node)
    }

    fn forbid_sets(&mut self, start: NodeId, construct: &str) -> Result<()> {
        self.set_call_since(start)
            .map_or(Ok(()), |call| Err(problem!(errors::MISPLACED_SET, self.span(call), construct)))
    }

    pub(super) fn null_if(&mut self, left: &ast::Expr, right: &ast::Expr, span: Span) -> Result<NodeId> {
        let arguments = vec![self.expr(left)?, self.expr(right)?];
        self.null_if_of(arguments, span)
    }

    pub(in crate::check) fn null_if_of(&mut self, arguments: Vec<NodeId>, span: Span) -> Result<NodeId> {
        let node = self.equality_for(Comparison::NullIf, arguments, span)?;
        if let (NodeKind::Compare(..), Some(&first)) = (&self.analysis[node].kind, self.analysis[node].children.first())
            && self.ty(node).id == TypeId::BOOL
        {
            let ty = self.ty(first).nullable_if(true);
            self.analysis[node].ty = ty;
            self.note(node, &rules::NULLIF_TYPE, facts![ty]);
        }
        Ok(node)
    }
}
