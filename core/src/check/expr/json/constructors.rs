//! JSON_OBJECT, JSON_ARRAY and their aggregates.

use super::{JSON, JSONB, Wanted, because, form_node};
use crate::catalog::{Type, TypeId};
use crate::check::{Checker, Clause, not_modelled};
use crate::phrases::{errors, forms};
use crate::prelude::*;
use crate::problem::{Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Building, FormKind, Node, NodeId, SubqueryKind};

impl Checker<'_> {
    pub(super) fn json_constructor(
        &mut self,
        keyword: &'static str,
        constructor: &ast::JsonConstructor,
        span: Span,
    ) -> Result<NodeId> {
        let (start, mut members) = (self.next_node(), Vec::new());
        for (key, value) in &constructor.members {
            // Unlike a value, a key is given no type: an untyped one stays so.
            if let Some(key) = key {
                members.push(self.expr(key)?);
            }
            members.push(self.json_input(value, Wanted::Member, keyword)?);
        }
        self.json_constructor_of(keyword, constructor, members, start, span)
    }

    /// The rest of a constructor whose members have all been checked since `start`.
    #[inline(never)]
    fn json_constructor_of(
        &mut self,
        keyword: &'static str,
        constructor: &ast::JsonConstructor,
        members: Vec<NodeId>,
        start: NodeId,
        span: Span,
    ) -> Result<NodeId> {
        let &ast::JsonConstructor { is_object, absent_on_null, unique_keys, .. } = constructor;
        let building = Building { is_object, absent_on_null, unique_keys };
        let kind = if constructor.aggregation.is_some() { FormKind::Aggregate } else { FormKind::Build };
        let (node, to) = self.building(keyword, kind(building), members, constructor.returning.as_ref(), span)?;
        let built = match &constructor.aggregation {
            Some(aggregation) => self.json_aggregate(node, aggregation, start)?,
            None => self.add(node)?,
        };
        self.returned_as(built, to)
    }

    /// The node that builds the JSON, not yet added, and the type to return that as.
    fn building(
        &mut self,
        keyword: &'static str,
        kind: FormKind,
        members: Vec<NodeId>,
        returning: Option<&ast::JsonReturning>,
        span: Span,
    ) -> Result<(Node, Type)> {
        let to = returning.map(|returning| self.returning_type(returning)).transpose()?;
        // FORMAT JSON asks for `json`, even on the way to `jsonb`.
        let asks_for_json = returning.is_some_and(|returning| returning.format.is_some());
        let binary_member = members.iter().find(|&&member| self.ty(member).id == TypeId::JSONB);
        let (built, why) = match (to, binary_member) {
            (Some(to), _) if to.id == TypeId::JSON || to.id == TypeId::JSONB && !asks_for_json => {
                (to, because(&forms::BUILDS_RETURNED, facts![keyword, to]))
            }
            (Some(to), _) => (JSON, because(&forms::BUILDS_FOR_CAST, facts![keyword, Fact::FullType(to)])),
            (None, Some(&member)) => {
                (JSONB, because(&forms::BUILDS_JSONB, facts![keyword, Fact::Source(self.span(member))]))
            }
            (None, None) => (JSON, because(&forms::BUILDS_JSON, facts![keyword])),
        };
        Ok((form_node(keyword, kind, built, members, span, why), to.unwrap_or(built)))
    }

    fn json_aggregate(&mut self, mut node: Node, aggregation: &ast::JsonAggregation, start: NodeId) -> Result<NodeId> {
        let ast::JsonAggregation { order_by, filter, over } = aggregation;
        let mut condition = None;
        if let Some(filter) = filter {
            condition = Some(self.in_clause(Clause::plain("FILTER"), |checker| checker.condition(filter, "FILTER"))?);
        }
        if let Some(window) = over {
            if !order_by.is_empty() {
                return Err(problem!(errors::WINDOW_FEATURE, node.span, "aggregate ORDER BY", "window functions"));
            }
            // The server forgets to refuse this, as it does for any other window function.
            if let Some(call) = self.set_call_since(start) {
                return Err(not_modelled("a set-returning function in this window function", self.span(call)));
            }
            self.check_window_arguments(start, node.span)?;
            node.children.extend(condition);
            node.children.extend(self.over(window)?);
            return self.add_window_call(node);
        }
        self.level().has_modified_aggregate |= !order_by.is_empty() || filter.is_some();
        for key in order_by {
            let sorted = self.expr(&key.expr)?;
            node.children.push(self.sortable(sorted, key)?);
        }
        node.children.extend(condition);
        self.add_aggregate(node, start, start)
    }

    pub(super) fn json_array_of_query(
        &mut self,
        query: &ast::Query,
        format: Option<&ast::JsonFormat>,
        returning: Option<&ast::JsonReturning>,
        span: Span,
    ) -> Result<NodeId> {
        const KEYWORD: &str = "JSON_ARRAY";
        let (rows, width) = self.subquery_node(SubqueryKind::Rows, query, span).map_err(|problem| {
            // The server does not see this as a subquery when it checks the form of a recursive query.
            let is_recursion = problem.is(&errors::RECURSIVE_REFERENCE);
            if is_recursion { not_modelled("a recursive reference in JSON_ARRAY", problem.span) } else { problem }
        })?;
        if width != 1 {
            return Err(problem!(errors::SUBQUERY_WIDTH, span));
        }
        let rows = self.add(Node { span: query.span, ..rows })?;
        let rows = self.json_input_from(rows, format, Wanted::Member, KEYWORD)?;
        let (node, to) = self.building(KEYWORD, FormKind::ArrayOfRows, vec![rows], returning, span)?;
        let built = self.add(node)?;
        self.returned_as(built, to)
    }
}
