//! GROUP BY, and the rule that a grouped query uses other columns only inside aggregates.

use crate::catalog::RoutineKind;
use crate::check::Checker;
use crate::check::expr::GROUPING;
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Problem, Result, facts, problem};
use crate::resolve::comparable::Need;
use crate::syntax::ast::{self, ExprKind, GroupItem};
use crate::tree::{ColumnRef, NodeId, NodeKind, OutputColumn, Resolution};

const MAX_CUBE: usize = 12;

pub struct GroupKey {
    node: NodeId,
    /// Every grouping set has it.
    always: bool,
}

impl Checker<'_> {
    /// What the select list must know of GROUP BY, although that is checked after it.
    pub(super) fn anticipate_grouping(&mut self, select: &ast::Select) {
        self.level().groups_have_rows = select.group_by.iter().any(|item| always_groups(item, &|_| true));
        if !self.system.policy().nullability {
            return;
        }
        for column in self.level().items.iter_mut().flat_map(|item| &mut item.columns) {
            let names_it = |expr: &ast::Expr| matches!(&expr.kind, ExprKind::Column(path) if path.last().is_some_and(|last| last.text == column.name));
            let is_key = select.group_by.iter().flat_map(expressions).any(names_it);
            if is_key && !select.group_by.iter().any(|item| always_groups(item, &names_it)) {
                column.make_nullable(&rules::GROUPING_SET);
            }
        }
    }

    pub(super) fn group_by(&mut self, select: &ast::Select, columns: &mut [OutputColumn]) -> Result<Vec<GroupKey>> {
        let mut keys = Vec::new();
        for item in &select.group_by {
            if let GroupItem::Cube(exprs) = item
                && let Some(extra) = exprs.get(MAX_CUBE)
            {
                return Err(problem!(errors::CUBE_SIZE, extra.span));
            }
            for expr in expressions(item) {
                let (node, position) = self.key(expr, "GROUP BY", columns)?;
                if position.is_some() {
                    self.check_output_as_key(node)?;
                }
                self.require_comparable(node, Need::Equality)?;
                let same_name = |other: &ast::Expr| match (&expr.kind, &other.kind) {
                    (ExprKind::Column(a), ExprKind::Column(b)) => {
                        a.iter().map(|part| &part.text).eq(b.iter().map(|part| &part.text))
                    }
                    _ => core::ptr::eq(expr, other),
                };
                keys.push(GroupKey { node, always: always_groups(item, &same_name) });
            }
        }
        Ok(keys)
    }

    fn is_own_aggregate(&self, node: NodeId) -> bool {
        self.aggregates.binary_search(&(node, self.depth())).is_ok()
    }

    /// An output column was checked under the select list's looser rules.
    fn check_output_as_key(&self, node: NodeId) -> Result<()> {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if self.is_own_aggregate(node) {
                return Err(problem!(errors::MISPLACED_AGGREGATE, self.span(node), "aggregate functions", "GROUP BY"));
            }
            if self.levels[self.depth()].window_calls.binary_search(&node).is_ok() {
                return Err(problem!(errors::MISPLACED_WINDOW, self.span(node), "GROUP BY"));
            }
            pending.extend(&self.analysis[node].children);
        }
        Ok(())
    }

    pub(super) fn check_grouping(&mut self, keys: &[GroupKey], uses: Vec<NodeId>) -> Result<()> {
        // Each node comes with whether it is inside a subquery.
        let mut pending: Vec<(NodeId, bool)> = uses.into_iter().rev().map(|node| (node, false)).collect();
        while let Some((id, in_subquery)) = pending.pop() {
            self.spend(keys.len() / 16, self.span(id))?;
            let node = &self.analysis[id];
            let is_key = |id: NodeId| keys.iter().any(|key| self.is_same(key.node, id));
            let mut children = &node.children[..];
            match &node.kind {
                NodeKind::Opaque(GROUPING) if self.is_own_aggregate(id) => {
                    if let Some(&argument) = children.iter().find(|&&argument| !is_key(argument)) {
                        return Err(problem!(errors::GROUPING_ARGUMENT, self.span(argument)));
                    }
                    continue;
                }
                _ if self.is_own_aggregate(id) => children = &children[..self.direct_arguments(node.resolution())],
                _ if (!in_subquery || self.system.policy().groups_in_subqueries) && is_key(id) => continue,
                // The row of `(x).*` is written once, under the first field.
                NodeKind::Field { .. } => pending.extend(
                    children
                        .iter()
                        .map(|&row| (self.analysis.referent(row), in_subquery))
                        .filter(|row| row.0 != children[0]),
                ),
                NodeKind::Column(column) if column.level as usize == self.depth() && !is_key(id) => {
                    if let Some(column) = self.ungrouped_part(keys, column) {
                        return Err(self.ungrouped(column, id, in_subquery));
                    }
                    let table = column.relation.filter(|_| self.follows_from(keys, column));
                    self.grouped_by_key.extend(table);
                }
                _ => {}
            }
            let in_subquery = in_subquery || matches!(node.kind, NodeKind::Subquery(..));
            pending.extend(children.iter().rev().map(|&child| (child, in_subquery)));
        }
        Ok(())
    }

    /// The arguments before WITHIN GROUP are computed once per group, so they follow the rule too.
    fn direct_arguments(&self, resolution: Option<&Resolution>) -> usize {
        let Some((resolution, routine)) =
            resolution.and_then(|resolution| Some((resolution, self.catalog.routine(resolution.routine()?))))
        else {
            return 0;
        };
        match routine.kind {
            RoutineKind::Hypothetical => resolution.arguments.len() / 2,
            _ => usize::from(routine.details.direct_arguments).min(resolution.arguments.len()),
        }
    }

    /// The column, unless the keys settle it. One that USING merged is settled if those it is computed from are.
    fn ungrouped_part<'c>(&'c self, keys: &[GroupKey], column: &'c ColumnRef) -> Option<&'c ColumnRef> {
        if keys.iter().any(|key| self.is_column(key, column.item, column.position)) || self.follows_from(keys, column) {
            return None;
        }
        let merged = self.levels[self.depth()]
            .merged
            .iter()
            .filter(|(own, _)| (own.0, Some(own.1)) == (column.item, column.position));
        let mut parts = merged
            .filter_map(
                |&(_, part)| if let NodeKind::Column(part) = &self.analysis[part].kind { Some(part) } else { None },
            )
            .peekable();
        if parts.peek().is_none() { Some(column) } else { parts.find_map(|part| self.ungrouped_part(keys, part)) }
    }

    fn is_column(&self, key: &GroupKey, item: u32, position: Option<usize>) -> bool {
        matches!(&self.analysis[key.node].kind, NodeKind::Column(key) if (key.item, key.position) == (item, position))
    }

    /// Grouping by a table's whole primary key settles its other columns.
    fn follows_from(&self, keys: &[GroupKey], column: &ColumnRef) -> bool {
        let fields = column.relation.map(|relation| self.catalog.columns(relation)).unwrap_or_default();
        let is_grouped =
            |position| keys.iter().any(|key| key.always && self.is_column(key, column.item, Some(position)));
        let mut primary = (0..fields.len()).filter(|&position| fields[position].primary_key).peekable();
        let is_deferrable = |table| self.catalog.primary_key(table).is_some_and(|(_, key)| key.is_deferrable);
        self.system.policy().groups_by_primary_key
            && primary.peek().is_some()
            && primary.all(is_grouped)
            && !column.relation.is_some_and(is_deferrable)
    }

    fn ungrouped(&self, column: &ColumnRef, node: NodeId, in_subquery: bool) -> Problem {
        let item = self.levels[self.depth()].items.iter().find(|item| item.id == column.item);
        let table = item.map(|item| item.name.as_str()).filter(|name| !name.is_empty()).unwrap_or("unnamed_subquery");
        let name = if column.position.is_some() { column.name.as_str() } else { "*" };
        let message = if in_subquery { &errors::UNGROUPED_OUTER } else { &errors::UNGROUPED };
        Problem::new(message, self.span(node), facts![table, name])
    }
}

/// `(a, b)` in GROUP BY is two keys, not a row.
fn flatten(expr: &ast::Expr) -> Vec<&ast::Expr> {
    match &expr.kind {
        ExprKind::Row { fields, explicit: false } => fields.iter().flat_map(flatten).collect(),
        _ => vec![expr],
    }
}

fn expressions(item: &GroupItem) -> Vec<&ast::Expr> {
    match item {
        GroupItem::Expr(expr) => flatten(expr),
        GroupItem::Empty => Vec::new(),
        GroupItem::Rollup(exprs) | GroupItem::Cube(exprs) => exprs.iter().flat_map(flatten).collect(),
        GroupItem::Sets(sets) => sets.iter().flat_map(expressions).collect(),
    }
}

/// Whether every grouping set that the item stands for has a key that passes the test.
fn always_groups(item: &GroupItem, test: &dyn Fn(&ast::Expr) -> bool) -> bool {
    match item {
        GroupItem::Expr(expr) => flatten(expr).into_iter().any(test),
        GroupItem::Sets(sets) => sets.iter().all(|set| always_groups(set, test)),
        GroupItem::Empty | GroupItem::Rollup(_) | GroupItem::Cube(_) => false,
    }
}
