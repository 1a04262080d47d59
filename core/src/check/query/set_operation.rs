//! UNION, INTERSECT and EXCEPT, typed two branches at a time.

use super::{Rows, Untyped, with};
use crate::catalog::TypeId;
use crate::check::Checker;
use crate::phrases::{errors, rules, syntax};
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::syntax::ast::{self, QueryBody};
use crate::tree::{Construct, Keyed, NodeId, NodeKind, OutputColumn, Plan, PlanId, SetOperator};

impl Checker<'_> {
    /// Walks down the left branches in a loop, since there can be a thousand.
    pub(super) fn set_operation(
        &mut self,
        query: &ast::Query,
        outermost: &ast::SetOperation,
        recursive: Option<with::Slot>,
    ) -> Result<Rows> {
        if let Some(locking) = query.locking.first() {
            return Err(problem!(errors::LOCKING, locking.span, locking.strength, "UNION/INTERSECT/EXCEPT"));
        }
        let mut chain = vec![(outermost, query.span)];
        let mut leftmost = &outermost.left;
        while let (QueryBody::SetOperation(inner), true) = (&leftmost.body, has_no_clauses(leftmost)) {
            chain.push((inner, leftmost.span));
            leftmost = &inner.left;
        }
        let references = self.self_references.len();
        let mut rows = self.nested_query(leftmost, Untyped::Waits, None)?;
        while let Some((operation, span)) = chain.pop() {
            if let Some(slot) = recursive.filter(|_| chain.is_empty()) {
                self.begin_recursive_term(slot, &rows)?;
            }
            if let Some(into) = operation.right.first_into() {
                return Err(problem!(syntax::INTO_ON_LATER_ARM, into.name.span));
            }
            let before_right = self.self_references.len();
            let right = self.nested_query(&operation.right, Untyped::Waits, None)?;
            match (operation.operator, operation.all) {
                (ast::SetOperator::Intersect, true) => self.forbid_self_references(references, "within INTERSECT")?,
                (ast::SetOperator::Except, all) => {
                    self.forbid_self_references(if all { references } else { before_right }, "within EXCEPT")?
                }
                _ => {}
            }
            rows = self.combine(operation, rows, right, span)?;
        }
        self.sort_and_limit(query, rows)
    }

    #[inline(never)]
    fn combine(&mut self, operation: &ast::SetOperation, left: Rows, right: Rows, span: Span) -> Result<Rows> {
        let operator = operation.operator;
        let construct = match operator {
            SetOperator::Union => Construct::Union,
            SetOperator::Intersect => Construct::Intersect,
            SetOperator::Except => Construct::Except,
        };
        if left.columns.len() != right.columns.len() {
            let (left, right) = (left.columns.len(), right.columns.len());
            return Err(problem!(errors::SET_OPERATION_WIDTH, operation.right.span, construct.keyword(), left, right));
        }
        let (mut columns, mut left_converted, mut right_converted) = (Vec::new(), Vec::new(), Vec::new());
        let mut mixes_shapes = false;
        for (first, second) in left.columns.iter().zip(&right.columns) {
            let chained = matches!(operation.left.body, QueryBody::SetOperation(_));
            let mut unified = self.unify(construct, vec![first.node, second.node], span).inspect_err(|problem| {
                if let (Cause::CommonType(node), true) = (problem.cause, chained) {
                    self.note(node, &rules::PAIRWISE, facts![first.ty]);
                }
            })?;
            unified.ty.nullable = match operator {
                SetOperator::Union => first.ty.nullable || second.ty.nullable,
                SetOperator::Intersect => first.ty.nullable && second.ty.nullable,
                SetOperator::Except => first.ty.nullable,
            };
            // The server finds a record's fields by looking at the first branch.
            if unified.ty.id == TypeId::RECORD && first.ty.id == TypeId::RECORD {
                unified.ty.modifier = first.ty.modifier;
                mixes_shapes |= second.ty.id == TypeId::RECORD && second.ty.modifier != first.ty.modifier;
            }
            left_converted.push(unified.inputs[0]);
            right_converted.push(unified.inputs[1]);
            let node = self.add(unified.into_node(span, NodeKind::Merged))?;
            if operator != SetOperator::Union || !operation.all {
                self.require_comparable(node, Need::Equality)?;
                self.analysis[node].mark_as_key(Keyed::BySetOperation);
            }
            columns.push(OutputColumn { name: first.name.clone(), ty: self.ty(node), node });
        }
        let (left, right) = (self.converted_plan(&left, left_converted), self.converted_plan(&right, right_converted));
        // A row's value does not carry its fields, so those of the second branch would be taken for the first's.
        let plan =
            if mixes_shapes { Plan::Opaque } else { Plan::SetOperation { operator, all: operation.all, left, right } };
        Ok(Rows { columns, plan: self.plan(plan) })
    }

    pub(in crate::check) fn converted_plan(&mut self, rows: &Rows, to: Vec<NodeId>) -> PlanId {
        let from = rows.nodes();
        if from == to { rows.plan } else { self.plan(Plan::Convert { input: rows.plan, from, to }) }
    }
}

pub fn has_no_clauses(query: &ast::Query) -> bool {
    query.with.is_none()
        && query.order_by.is_empty()
        && query.limit.is_none()
        && query.offset.is_none()
        && query.locking.is_empty()
}
