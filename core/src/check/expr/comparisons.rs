//! Operators, and the constructs that stand for comparisons: rows, BETWEEN, IN, ANY, ALL and IS DISTINCT FROM.

use super::{BOOLEAN, CallSite};
use crate::catalog::{CastContext, Type, TypeId};
use crate::check::{Checker, Unified};
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Collection, ExprKind};
use crate::tree::{CallForm, Comparison, Construct, Expansion, IsTest, NodeId, NodeKind, Reason, Resolution};

pub fn operator_name(symbol: &str, span: Span) -> ast::Name {
    ast::Name { span, schema: None, name: symbol.into() }
}

impl Checker<'_> {
    /// Walks down the left operands in a loop, since a chain of operators can be a thousand long.
    pub(super) fn operator_chain(&mut self, outermost: &ast::Operator, span: Span) -> Result<NodeId> {
        let mut chain = vec![(outermost, span)];
        let mut innermost = outermost;
        while let Some(ast::Expr { kind: ExprKind::Operator(inner), span }) =
            innermost.left.as_ref().filter(|_| innermost.keywords.is_none())
        {
            if inner.left.is_none() {
                break;
            }
            chain.push((inner, *span));
            innermost = inner;
        }
        let mut left = innermost.left.as_ref().map(|left| self.expr(left)).transpose()?;
        let mut result = None;
        while let Some((operator, span)) = chain.pop() {
            let node = match (left, &operator.right) {
                (
                    Some(left),
                    Some(ast::Expr { kind: ExprKind::Subquery(ast::SubqueryKind::Scalar, query), span: at }),
                ) if self.row_width(left).is_some() && self.system.policy().compares_rows_by_field => {
                    self.compare_with_subquery(left, &operator.name, query, *at, span)?
                }
                (Some(left), Some(right)) => {
                    let right = self.expr(right)?;
                    self.compare(&operator.name, left, right, span)?
                }
                (None, Some(right)) => {
                    let right = self.expr(right)?;
                    self.call(CallSite::new(&operator.name, CallForm::Prefix, vec![right], span))?
                }
                (left, None) => {
                    self.call(CallSite::new(&operator.name, CallForm::Postfix, left.into_iter().collect(), span))?
                }
            };
            (left, result) = (Some(node), Some(node));
        }
        result.ok_or_else(|| problem!(errors::NO_OPERATOR, span, &outermost.name.name))
    }

    /// Applies a binary operator; to two row constructors, field by field.
    pub fn compare(&mut self, operator: &ast::Name, left: NodeId, right: NodeId, span: Span) -> Result<NodeId> {
        if !self.are_rows(left, right) {
            return self.call(CallSite::new(operator, CallForm::Infix, vec![left, right], span));
        }
        let (left, right) = (self.take_fields(left)?, self.take_fields(right)?);
        self.compare_fields(operator, left, right, span)
    }

    fn are_rows(&self, left: NodeId, right: NodeId) -> bool {
        self.row_width(left).is_some() && self.row_width(right).is_some() && self.system.policy().compares_rows_by_field
    }

    pub(super) fn compare_fields(
        &mut self,
        operator: &ast::Name,
        left: Vec<NodeId>,
        right: Vec<NodeId>,
        span: Span,
    ) -> Result<NodeId> {
        if left.len() != right.len() {
            return Err(problem!(errors::ROW_LENGTHS, span));
        }
        if left.is_empty() {
            return Err(problem!(errors::EMPTY_ROWS, span));
        }
        let mut pairs = Vec::with_capacity(left.len());
        for (left, right) in left.into_iter().zip(right) {
            let pair = self.call(CallSite::new(
                operator,
                CallForm::Infix,
                vec![left, right],
                self.span(left).to(self.span(right)),
            ))?;
            if self.ty(pair).id != TypeId::BOOL {
                return Err(problem!(errors::ROW_NEEDS_BOOLEAN, span, self.ty(pair)));
            }
            pairs.push(pair);
        }
        let orders = |&pair: &NodeId| {
            let routine = self.analysis[pair].resolution().and_then(Resolution::routine);
            routine.is_some_and(|id| self.system.compares_rows(self.catalog.routine(id)))
        };
        if pairs.len() > 1 && !pairs.iter().all(orders) {
            return Err(problem!(errors::ROW_OPERATOR, span, &operator.name));
        }
        let node = self.node(span, BOOLEAN, NodeKind::RowComparison, pairs)?;
        self.note(node, &rules::ROW_BY_FIELD, Vec::new());
        Ok(node)
    }

    pub fn between(
        &mut self,
        operand: &ast::Expr,
        bounds: [&ast::Expr; 2],
        negated: bool,
        symmetric: bool,
        span: Span,
    ) -> Result<NodeId> {
        let tested = self.expr(operand)?;
        let (symbols, both, either) = match negated {
            false => ([">=", "<="], ("AND", NodeKind::And), NodeKind::Or),
            true => (["<", ">"], ("OR", NodeKind::Or), NodeKind::And),
        };
        let mut written = [tested; 2];
        let mut forward = Vec::new();
        for side in 0..2 {
            written[side] = self.expr(bounds[side])?;
            let bound = if symmetric { self.reread(written[side])? } else { written[side] };
            forward.push(self.bound_comparison(symbols[side], tested, bound, both.0)?);
        }
        let mut children = vec![tested];
        let mut value = self.node(span, BOOLEAN, both.1, forward)?;
        if symmetric {
            let mut backward = Vec::new();
            for side in 0..2 {
                let bound = self.reread(written[1 - side])?;
                backward.push(self.bound_comparison(symbols[side], tested, bound, both.0)?);
            }
            let backward = self.node(span, BOOLEAN, if negated { NodeKind::Or } else { NodeKind::And }, backward)?;
            value = self.node(span, BOOLEAN, either, vec![value, backward])?;
            children.extend(written);
        }
        children.push(value);
        let node = self.node(span, self.ty(value), NodeKind::Expansion(Expansion::Between), children)?;
        self.note(node, &rules::BETWEEN, Vec::new());
        Ok(node)
    }

    fn bound_comparison(
        &mut self,
        symbol: &str,
        tested: NodeId,
        bound: NodeId,
        joined_by: &'static str,
    ) -> Result<NodeId> {
        let (left, span) = (self.reread(tested)?, self.span(tested).to(self.span(bound)));
        let comparison = self.compare(&operator_name(symbol, self.span(bound)), left, bound, span)?;
        self.demand(comparison, TypeId::BOOL, joined_by)
    }

    /// The server analyses an operand of BETWEEN anew for each use, so a parameter has the type that the last use gave it.
    fn reread(&mut self, node: NodeId) -> Result<NodeId> {
        let ty = match self.analysis[node].kind {
            NodeKind::Parameter(number) => self.analysis.parameters[number as usize - 1].ty,
            _ => self.ty(node),
        };
        self.node(self.span(node), ty, NodeKind::Reference(node), Vec::new())
    }

    pub(super) fn in_list(
        &mut self,
        operand: &ast::Expr,
        list: &[ast::Expr],
        negated: bool,
        span: Span,
    ) -> Result<NodeId> {
        let start = self.next_node();
        let tested = self.expr(operand)?;
        let in_tested = self.set_call_since(start);
        let mut items = Vec::with_capacity(list.len());
        for item in list {
            let start = self.next_node();
            items.push((self.expr(item)?, self.reads_own_columns(start), in_tested.or(self.set_call_since(start))));
        }
        self.in_items(tested, items, negated, span)
    }

    /// Each item comes with whether it reads a column, and any set-returning call that comparing it would involve.
    #[inline(never)]
    fn in_items(
        &mut self,
        tested: NodeId,
        mut items: Vec<(NodeId, bool, Option<NodeId>)>,
        negated: bool,
        span: Span,
    ) -> Result<NodeId> {
        let operator = operator_name(if negated { "<>" } else { "=" }, span);
        let constants: Vec<NodeId> = items.iter().filter(|item| !item.1).map(|item| item.0).collect();
        let mut comparisons = Vec::new();
        let as_array = self.in_array(tested, constants)?;
        if let Some(array) = as_array {
            let quantifier = if negated { Comparison::All } else { Comparison::Any };
            let left = self.reference(tested)?;
            comparisons.push(self.compare_with_array(left, &operator, quantifier, array, span)?);
            items.retain(|item| item.1);
        }
        let one_by_one = !items.is_empty();
        for (item, _, set_call) in items {
            let left = self.reference(tested)?;
            let comparison = self.compare(&operator, left, item, self.span(tested).to(self.span(item)))?;
            comparisons.push(self.demand(comparison, TypeId::BOOL, "IN")?);
            if let Some(call) = set_call {
                return Err(problem!(errors::CLAUSE_SET, self.span(call), "IN"));
            }
        }
        let value = match comparisons[..] {
            [only] => only,
            _ => self.node(span, BOOLEAN, if negated { NodeKind::And } else { NodeKind::Or }, comparisons)?,
        };
        let node = self.node(span, self.ty(value), NodeKind::Expansion(Expansion::In), vec![tested, value])?;
        if let Some(element) = as_array.and_then(|array| self.catalog.element(self.ty(array).id)) {
            self.note(node, &rules::IN_AS_ARRAY, facts![element]);
        }
        if one_by_one {
            self.note(node, &rules::IN_ONE_BY_ONE, Vec::new());
        }
        Ok(node)
    }

    /// Two or more constant items become one array, if they and the tested value have a common type that has one.
    fn in_array(&mut self, tested: NodeId, mut items: Vec<NodeId>) -> Result<Option<NodeId>> {
        if items.len() < 2 || !self.system.policy().in_list_as_array {
            return Ok(None);
        }
        items.insert(0, tested);
        let common = self.common_type_of(Construct::In, &items);
        let reached = |to: &Type| {
            to.id != TypeId::RECORD && items.iter().all(|&item| self.resolver().casts_implicitly(self.ty(item), *to))
        };
        let Some((element, array)) =
            common.result.filter(reached).and_then(|element| Some((element, self.catalog.array_of(element.id)?)))
        else {
            return Ok(None);
        };
        items.remove(0);
        let covered = items.iter().fold(self.span(items[0]), |covered, &item| covered.to(self.span(item)));
        let mut node = Unified { ty: Type::of(array), inputs: items, common }
            .into_node(covered, NodeKind::Array { nested: false });
        for position in 0..node.children.len() {
            let item = node.children[position];
            match self.convert(item, element, CastContext::Implicit, Reason::Common(Construct::In)) {
                Ok(converted) => node.children[position] = converted.unwrap_or(item),
                Err(problem) => {
                    node.children[position] = self.with_failed_cast(item);
                    self.add_failed(node);
                    return Err(problem);
                }
            }
        }
        self.add(node).map(Some)
    }

    pub(super) fn quantified(&mut self, quantified: &ast::Quantified, span: Span) -> Result<NodeId> {
        let quantifier = if quantified.all { Comparison::All } else { Comparison::Any };
        match &quantified.right {
            Collection::Array(array) => {
                let (left, array) = (self.expr(&quantified.left)?, self.expr(array)?);
                self.compare_with_array(left, &quantified.operator, quantifier, array, span)
            }
            Collection::Subquery(query) => self.quantified_subquery(quantified, quantifier, query, span),
        }
    }

    pub(in crate::check) fn compare_with_array(
        &mut self,
        left: NodeId,
        operator: &ast::Name,
        quantifier: Comparison,
        array: NodeId,
        span: Span,
    ) -> Result<NodeId> {
        let ty = self.ty(array);
        let element = match self.catalog.element(self.catalog.base(ty.id)) {
            Some(element) => Type::of(element).nullable_if(true),
            None if ty.is_unknown() => ty,
            None => return Err(problem!(errors::ANY_NEEDS_ARRAY, self.span(array))),
        };
        let site = CallSite::new(operator, CallForm::Infix, vec![left, array], span);
        let node = self.call(CallSite { comparison: Some(quantifier), element: Some(element), ..site })?;
        if self.ty(node).id != TypeId::BOOL {
            return Err(problem!(errors::ANY_NEEDS_BOOLEAN, span));
        }
        Ok(node)
    }

    pub(super) fn is_distinct(
        &mut self,
        left: &ast::Expr,
        right: &ast::Expr,
        negated: bool,
        span: Span,
    ) -> Result<NodeId> {
        // Against a bare NULL this is a null test, which needs no operator.
        let is_null = |expr: &ast::Expr| matches!(expr.kind, ExprKind::Literal(ast::Literal::Null));
        if is_null(left) || is_null(right) {
            let operand = self.expr(if is_null(right) { left } else { right })?;
            let is_row = self.catalog.fields(self.ty(operand)).is_some() || self.ty(operand).id == TypeId::RECORD;
            // Unlike IS NULL it does not look inside a row.
            let kind = if is_row {
                NodeKind::Opaque("IS DISTINCT FROM NULL")
            } else {
                NodeKind::Is { test: IsTest::Null, negated: !negated }
            };
            return self.node(span, BOOLEAN, kind, vec![operand]);
        }
        let comparison = if negated { Comparison::NotDistinct } else { Comparison::Distinct };
        let (left, right) = (self.expr(left)?, self.expr(right)?);
        if !self.are_rows(left, right) {
            return self.equality_for(comparison, vec![left, right], span);
        }
        let (left, right) = (self.take_fields(left)?, self.take_fields(right)?);
        if left.len() != right.len() {
            return Err(problem!(errors::ROW_LENGTHS, span));
        }
        let mut pairs = Vec::with_capacity(left.len());
        for (left, right) in left.into_iter().zip(right) {
            pairs.push(self.equality_for(comparison, vec![left, right], self.span(left).to(self.span(right)))?);
        }
        let node = self.node(span, BOOLEAN, if negated { NodeKind::And } else { NodeKind::Or }, pairs)?;
        self.note(node, &rules::ROW_BY_FIELD, Vec::new());
        Ok(node)
    }

    /// The `=` behind NULLIF and IS DISTINCT FROM.
    pub(in crate::check) fn equality_for(
        &mut self,
        comparison: Comparison,
        arguments: Vec<NodeId>,
        span: Span,
    ) -> Result<NodeId> {
        let equals = operator_name("=", span);
        let node = self.call(CallSite {
            comparison: Some(comparison),
            ..CallSite::new(&equals, CallForm::Infix, arguments, span)
        })?;
        let routine = self.analysis[node].resolution().and_then(Resolution::routine);
        if routine.is_some_and(|id| self.catalog.routine(id).result != TypeId::BOOL) {
            let construct = if comparison == Comparison::NullIf { "NULLIF" } else { "IS DISTINCT FROM" };
            return Err(problem!(errors::NEEDS_BOOLEAN_EQUALITY, span, construct));
        }
        Ok(node)
    }
}
