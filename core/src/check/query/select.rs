//! SELECT, clause by clause in the server's order, which decides what a parameter is typed by and which error comes first.

use super::{Rows, sort_column};
use crate::check::expr::column_name;
use crate::check::scope::Level;
use crate::check::{Checker, Clause};
use crate::phrases::{errors, syntax};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::resolve::comparable::Need;
use crate::syntax::ast;
use crate::tree::{NodeId, NodeKind, OutputColumn, Plan};

const MAX_TARGETS: usize = 1664;

impl Level {
    /// What, if anything, keeps the rows of this SELECT from being rows of its tables.
    pub(in crate::check) fn regrouping(&self, select: &ast::Select) -> Option<&'static str> {
        let obstacles = [
            (select.distinct.is_some(), "DISTINCT clause"),
            (!select.group_by.is_empty(), "GROUP BY clause"),
            (select.having.is_some(), "HAVING clause"),
            (self.has_aggregates, "aggregate functions"),
            (!self.window_calls.is_empty(), "window functions"),
            (self.last_set_call.is_some(), "set-returning functions in the target list"),
        ];
        obstacles.into_iter().find_map(|(stands, obstacle)| stands.then_some(obstacle))
    }
}

impl Checker<'_> {
    pub(super) fn select(&mut self, query: &ast::Query, select: &ast::Select, to_text: bool) -> Result<Rows> {
        if let Some(into) = &select.into {
            return Err(problem!(syntax::MISPLACED_INTO, into.name.span));
        }
        let references = self.self_references.len();
        self.from(&select.from)?;
        self.anticipate_grouping(select);
        let mut grouped_uses = self.named_windows(&select.windows)?;
        let columns = self.select_list(&select.items)?;
        let filter = self.filter(select.filter.as_ref())?;
        if let Some(having) = &select.having {
            let clause = Clause { aggregates: true, ..Clause::plain("HAVING") };
            grouped_uses.push(self.in_clause(clause, |checker| {
                checker.after_keyword("HAVING", |checker| checker.condition(having, "HAVING"))
            })?);
        }
        let rows = self.finish_select(query, select, columns, filter, grouped_uses, to_text)?;
        if self.level().has_aggregates
            && let Some(reference) =
                self.self_references.get(references).filter(|reference| reference.user == self.depth())
        {
            return Err(problem!(errors::RECURSIVE_AGGREGATE, reference.span));
        }
        Ok(rows)
    }

    /// `grouped_uses` are the expressions besides the outputs that are computed after grouping.
    #[inline(never)]
    fn finish_select(
        &mut self,
        query: &ast::Query,
        select: &ast::Select,
        mut columns: Vec<OutputColumn>,
        filter: Option<NodeId>,
        mut grouped_uses: Vec<NodeId>,
        to_text: bool,
    ) -> Result<Rows> {
        let mut sort_keys = Vec::with_capacity(query.order_by.len());
        for key in &query.order_by {
            sort_keys.push(self.sort_key(key, &mut columns)?);
        }
        let groups = self.group_by(select, &mut columns)?;
        if let Some(on) = &select.distinct {
            grouped_uses.extend(self.distinct(on, &sort_keys, &mut columns)?);
        }
        let limited = self.limits(query)?;
        if to_text {
            for column in &mut columns {
                self.settle(column)?;
            }
        }
        let grouped = self.level().has_aggregates || !select.group_by.is_empty() || select.having.is_some();
        self.check_locking(query, select)?;
        let targets: Vec<NodeId> = columns.iter().map(|column| column.node).collect();
        if grouped {
            let sorted = sort_keys.iter().filter(|key| key.1.is_none()).map(|key| key.0);
            self.check_grouping(&groups, targets.iter().copied().chain(sorted).chain(grouped_uses).collect())?;
        }
        self.system.outputs(self, &select.items, &mut columns)?;
        let plan = if limited { Plan::Opaque } else { self.select_plan(select, filter, targets) };
        let has_several_rows = matches!(plan, Plan::Select { source: Some(_), .. });
        let keys = query.order_by.iter().zip(sort_keys).filter(|_| has_several_rows);
        let keys = keys.map(|(key, (_, position))| sort_column(key, position)).collect();
        let plan = self.plan(plan);
        Ok(Rows { columns, plan: self.sorted_plan(plan, keys) })
    }

    /// A SELECT can be computed if it reads at most one subquery, function or WITH query, and has no GROUP BY or DISTINCT.
    fn select_plan(&mut self, select: &ast::Select, filter: Option<NodeId>, targets: Vec<NodeId>) -> Plan {
        let level = &self.levels[self.depth()];
        let (source, item) = match (&select.from[..], &level.items[..]) {
            ([], _) => (None, 0),
            ([_], [item]) => (item.columns.first().and_then(|column| column.source), item.id),
            _ => return Plan::Opaque,
        };
        let deduplicates = select.distinct.is_some() && source.is_some() && !level.has_aggregates;
        let groups = !select.group_by.is_empty() || select.having.is_some();
        let is_bare = select.from.is_empty() && filter.is_none() && select.distinct.is_none() && !level.has_aggregates;
        let multiplies = !level.window_calls.is_empty() || (level.last_set_call.is_some() && !is_bare);
        if deduplicates
            || groups
            || multiplies
            || level.has_modified_aggregate
            || (source.is_none() && !select.from.is_empty())
        {
            return Plan::Opaque;
        }
        if let Some(call) = level.last_set_call {
            let source = Some(self.plan(Plan::Call { call, fields: None, ordinality: false }));
            return Plan::Select { source, item, filter, targets };
        }
        if !level.has_aggregates {
            return Plan::Select { source, item, filter, targets };
        }
        Plan::Aggregate { input: self.plan(Plan::Select { source, item, filter, targets: Vec::new() }), targets }
    }

    pub(in crate::check) fn select_list(&mut self, items: &[ast::SelectItem]) -> Result<Vec<OutputColumn>> {
        let mut columns = Vec::with_capacity(items.len());
        for item in items {
            if let Some(expanded) = self.expand_star(&item.expr)? {
                columns.extend(expanded.into_iter().map(|(name, node)| OutputColumn { name, ty: self.ty(node), node }));
            } else {
                let node = self.expr(&item.expr)?;
                let name =
                    item.alias.as_ref().map_or_else(|| self.output_name(&item.expr, node), |alias| alias.text.clone());
                if item.alias.is_some() && self.system.policy().lateral_aliases {
                    self.level().aliases.push((name.clone(), node));
                }
                columns.push(OutputColumn { name, ty: self.ty(node), node });
            }
            if columns.len() > MAX_TARGETS {
                return Err(problem!(errors::TOO_MANY_TARGETS, item.expr.span, MAX_TARGETS));
            }
        }
        Ok(columns)
    }

    /// A subquery is named after its column, which for `SELECT *` only the tree knows.
    fn output_name(&self, expr: &ast::Expr, node: NodeId) -> String {
        if let ast::ExprKind::Subquery(ast::SubqueryKind::Scalar, query) = &expr.kind
            && let ast::QueryBody::Select(select) = &query.body
            && let [ast::SelectItem { expr: ast::Expr { kind: ast::ExprKind::Star(_), .. }, .. }] = select.items[..]
            && let Some(NodeKind::Column(column)) =
                self.analysis[node].children.first().map(|&first| &self.analysis[first].kind)
        {
            return column.name.clone();
        }
        let is_boolean = matches!(expr.kind, ast::ExprKind::Literal(ast::Literal::Boolean(_)));
        if is_boolean && self.system.policy().names_booleans { "bool" } else { column_name(expr) }.into()
    }

    /// Makes an output column that is still untyped text.
    pub(in crate::check) fn settle(&mut self, column: &mut OutputColumn) -> Result<()> {
        if column.ty.is_unknown() {
            column.node = self.fall_back_to_text(column.node)?;
            column.ty = self.ty(column.node);
        }
        Ok(())
    }

    /// Returns the expressions of DISTINCT ON that are not output columns.
    fn distinct(
        &mut self,
        on: &[ast::Expr],
        sort_keys: &[(NodeId, Option<usize>)],
        columns: &mut [OutputColumn],
    ) -> Result<Vec<NodeId>> {
        if on.is_empty() {
            if let Some(&(key, _)) = sort_keys.iter().find(|key| key.1.is_none()) {
                return Err(problem!(errors::DISTINCT_ORDER, self.span(key)));
            }
            for column in columns {
                self.settle(column)?;
                self.require_comparable(column.node, Need::Equality)?;
            }
            return Ok(Vec::new());
        }
        let mut keys = Vec::with_capacity(on.len());
        for expr in on {
            let key = self.key(expr, "DISTINCT ON", columns)?.0;
            self.require_comparable(key, Need::Equality)?;
            keys.push(key);
        }
        // Once ORDER BY turns to something else, every DISTINCT ON expression must have had its turn.
        let leading = sort_keys.iter().take_while(|sorted| keys.iter().any(|&key| self.is_same(key, sorted.0))).count();
        let has_led = |key| sort_keys[..leading].iter().any(|sorted| self.is_same(key, sorted.0));
        match keys.iter().position(|&key| leading < sort_keys.len() && !has_led(key)) {
            Some(position) => Err(problem!(errors::DISTINCT_ON_ORDER, on[position].span)),
            None => Ok(keys),
        }
    }

    fn check_locking(&mut self, query: &ast::Query, select: &ast::Select) -> Result<()> {
        for locking in &query.locking {
            let level = self.level();
            if let Some(obstacle) = level.regrouping(select) {
                return Err(problem!(errors::LOCKING, locking.span, locking.strength, obstacle));
            }
            if let Some(table) =
                locking.tables.iter().find(|table| level.items.iter().all(|item| item.name != table.name))
            {
                return Err(problem!(errors::LOCKING_TABLE, table.span, &table.name, locking.strength));
            }
        }
        Ok(())
    }
}
