//! Where aggregates and window functions may stand, and which query an aggregate belongs to.

use super::CallSite;
use crate::catalog::{Type, TypeId};
use crate::check::Checker;
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Construct, Node, NodeId, NodeKind};

pub const GROUPING: &str = "GROUPING";

impl Checker<'_> {
    /// Each value of the hypothetical row takes a common type with the column it is ranked in.
    pub(super) fn unify_hypothetical_row(&mut self, site: &mut CallSite) -> Result<()> {
        let width = site.arguments.len() / 2;
        for direct in 0..width {
            let pair = vec![site.arguments[width + direct], site.arguments[direct]];
            let unified = self.unify(Construct::Arguments, pair, site.span).map_err(|mut problem| {
                // Here the server converts without first asking whether it can.
                if problem.is(&errors::COULD_NOT_CONVERT) {
                    problem.message = &errors::NO_CONVERSION;
                    problem.facts.remove(0);
                }
                problem
            })?;
            (site.arguments[width + direct], site.arguments[direct]) = (unified.inputs[0], unified.inputs[1]);
        }
        Ok(())
    }

    /// Checks an aggregate's ORDER BY and DISTINCT, and appends the sort keys that are not arguments already.
    pub(super) fn aggregate_ordering(&mut self, call: &ast::Call, children: &mut Vec<NodeId>) -> Result<()> {
        let arguments = children.len();
        for (position, key) in call.order_by.iter().enumerate() {
            if call.within_group {
                let at = arguments - call.order_by.len() + position;
                children[at] = self.sortable(children[at], key)?;
                continue;
            }
            let node = self.expr(&key.expr)?;
            if call.distinct
                && !children[..arguments].iter().any(|&argument| self.is_same(self.analysis.written(argument), node))
            {
                return Err(problem!(errors::DISTINCT_AGGREGATE_ORDER, key.expr.span));
            }
            children.push(self.sortable(node, key)?);
        }
        for argument in children[..arguments].iter_mut().filter(|_| call.distinct) {
            *argument = self.fall_back_to_text(*argument)?;
            self.require_comparable(*argument, Need::Equality)?;
            self.require_comparable(*argument, Need::Ordering)?;
        }
        Ok(())
    }

    /// An aggregate belongs to the innermost query whose columns it aggregates. Its direct arguments, which lie between
    /// `start` and `aggregated_start`, have no say.
    pub fn add_aggregate(&mut self, node: Node, start: NodeId, aggregated_start: NodeId) -> Result<NodeId> {
        let (span, depth) = (node.span, self.depth());
        let deepest_column = |nodes: &[Node]| {
            let levels = nodes.iter().filter_map(|node| {
                if let NodeKind::Column(column) = &node.kind { Some(column.level as usize) } else { None }
            });
            levels.filter(|&level| level <= depth).max()
        };
        let inner =
            self.aggregates.iter().rev().take_while(|&&(call, _)| call >= start).filter(|&&(_, level)| level <= depth);
        let deepest_aggregate = inner.filter(|&&(call, _)| call >= aggregated_start).map(|&(_, level)| level).max();
        let level = deepest_column(self.nodes_since(aggregated_start)).max(deepest_aggregate).unwrap_or(depth);
        if deepest_column(self.nodes_since(start)) > Some(level) {
            return Err(problem!(errors::LOWER_DIRECT_ARGUMENT, span));
        }
        let mut nested = self.aggregates.iter().rev().take_while(|&&(call, _)| call >= start);
        if let Some(&(call, _)) = nested.find(|&&(_, other)| (level..=depth).contains(&other)) {
            return Err(problem!(errors::NESTED_AGGREGATE, self.span(call)));
        }
        if let Some(call) = self.set_call_since(start) {
            return Err(problem!(errors::SET_IN_CALL, self.span(call), "aggregate"));
        }
        if let Some(call) = self.window_call_since(start) {
            return Err(problem!(errors::WINDOW_IN_AGGREGATE, self.span(call)));
        }
        let what = if matches!(node.kind, NodeKind::Opaque(_)) { "grouping operations" } else { "aggregate functions" };
        let node = self.add(node)?;
        let owner = &mut self.levels[level];
        if !owner.clause.aggregates {
            return Err(problem!(errors::MISPLACED_AGGREGATE, span, what, owner.clause.name));
        }
        owner.has_aggregates = true;
        owner.has_modified_aggregate |= level != depth;
        self.aggregates.push((node, level));
        Ok(node)
    }

    pub(super) fn grouping(&mut self, arguments: &[ast::Expr], span: Span) -> Result<NodeId> {
        if arguments.len() >= 32 {
            return Err(problem!(errors::GROUPING_COUNT, span));
        }
        let start = self.next_node();
        let children = self.exprs(arguments)?;
        self.add_aggregate(Node::new(span, Type::of(TypeId::INT4), NodeKind::Opaque(GROUPING), children), start, start)
    }

    pub(super) fn check_window_arguments(&mut self, start: NodeId, span: Span) -> Result<()> {
        if let Some(call) = self.set_call_since(start) {
            return Err(problem!(errors::SET_IN_CALL, self.span(call), "window"));
        }
        if let Some(call) = self.window_call_since(start) {
            return Err(problem!(errors::NESTED_WINDOW, self.span(call)));
        }
        let clause = self.level().clause;
        if !clause.windows {
            return Err(problem!(errors::MISPLACED_WINDOW, span, clause.name));
        }
        Ok(())
    }

    pub(super) fn add_window_call(&mut self, node: Node) -> Result<NodeId> {
        let node = self.add(node)?;
        self.level().window_calls.push(node);
        Ok(node)
    }

    fn window_call_since(&mut self, start: NodeId) -> Option<NodeId> {
        self.level().window_calls.last().copied().filter(|&call| call >= start)
    }
}
