//! The rows of queries that read no table.

use alloc::rc::Rc;
use core::cmp::Ordering;

use super::{Cell, Evaluator, Stage};
use crate::catalog::{Filled, RelationKind, RoutineKind, Type, TypeId};
use crate::datum::literal::array::Array;
use crate::datum::sorting::sorted;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::tree::{
    CallForm, FormKind, Node, NodeId, NodeKind, Plan, PlanId, Resolution, SetOperator, SortColumn, SubqueryKind,
};
use crate::value::compare::in_sequence;
use crate::value::functions::{aggregates, collections, json};
use crate::value::{Call, Kind, Outcome, Stop};

/// A value that fails or is unknown spoils only what reads it.
pub(super) type Row = Vec<Outcome>;

#[derive(Clone, Default)]
pub(super) struct Table {
    rows: Vec<Row>,
    /// How many of the first rows are known to differ from one another. It keeps a long chain of UNIONs quadratic.
    distinct: usize,
    /// The server may return the rows in another order.
    is_unordered: bool,
}

impl Table {
    fn of(rows: Vec<Row>) -> Table {
        Table { rows, ..Table::default() }
    }

    fn failure(&self) -> Option<Stop> {
        self.rows.iter().flatten().find(|outcome| matches!(outcome, Err(Stop::Failed(_))))?.clone().err()
    }

    fn values(&self) -> Result<Vec<Vec<Value>>, Stop> {
        self.failure().map_or_else(|| self.rows.iter().map(|row| row.iter().cloned().collect()).collect(), Err)
    }
}

impl Evaluator<'_> {
    /// The statement's rows, or the error that producing or storing them raises.
    pub(super) fn result(&mut self) -> Result<Vec<Vec<Value>>, Stop> {
        let plan = self.analysis.rows.ok_or(Stop::NotEvaluated)?;
        self.run_plans_through(plan);
        let rows = self.table(plan)?.values()?;
        if let Some((table, positions)) = &self.analysis.stores {
            rows.iter().try_for_each(|row| self.check_nulls(Type::of(*table), positions, row))?;
        }
        Ok(rows)
    }

    /// The rows of a function's body, whose order must be known. Only the first is computed, unless `all` are wanted.
    pub(super) fn ordered_rows(&mut self, all: bool) -> Result<Vec<Vec<Value>>, Stop> {
        let plan = self.analysis.rows.ok_or(Stop::NotEvaluated)?;
        self.run_plans_through(plan);
        let table = self.table(plan)?;
        let is_in_doubt = table.rows.len() > 1 && (table.is_unordered || (!all && table.failure().is_some()));
        if is_in_doubt { Err(Stop::NotEvaluated) } else { table.values() }
    }

    fn check_nulls(&self, table: Type, positions: &[usize], row: &[Value]) -> Result<(), Stop> {
        let catalog = self.context.catalog;
        if catalog.get(table.id).relation != Some(RelationKind::Table) {
            return Ok(());
        }
        for (position, field) in catalog.fields(table).unwrap_or(&[]).iter().enumerate() {
            let is_null = match positions.iter().position(|&filled| filled == position) {
                Some(column) => row.get(column).is_some_and(Value::is_null),
                // A domain may have a default of its own.
                None => field.filled == Filled::Null && catalog.base(field.ty.id) == field.ty.id,
            };
            if is_null && !field.ty.nullable {
                let mut stop = self
                    .context
                    .fail_with(Fault::ColumnNull, facts![field.ty, &*field.name, &*catalog.get(table.id).name]);
                if let (Stop::Failed(problem), Some(node)) = (&mut stop, self.analysis.nodes.last()) {
                    problem.span = self.analysis.nodes.iter().fold(node.span, |span, node| span.to(node.span));
                }
                return Err(stop);
            }
        }
        Ok(())
    }

    fn table(&self, plan: PlanId) -> Result<&Table, Stop> {
        self.tables.get(plan.0 as usize).ok_or(Stop::NotEvaluated)?.as_ref().map_err(Stop::clone)
    }

    pub(super) fn is_unordered(&self, plan: PlanId) -> bool {
        self.table(plan).is_ok_and(|table| table.is_unordered)
    }

    /// Only a CTE is read twice, and only by a SELECT, so every other reader may keep what it reads.
    fn take_table(&mut self, plan: PlanId) -> Result<Table, Stop> {
        core::mem::replace(self.tables.get_mut(plan.0 as usize).ok_or(Stop::NotEvaluated)?, Err(Stop::NotEvaluated))
    }

    pub(super) fn run_plans_through(&mut self, last: PlanId) {
        for plan in self.analysis.plans.iter().take(last.0 as usize + 1).skip(self.tables.len()) {
            let table = if self.has_set_call { Err(Stop::NotEvaluated) } else { self.run_plan(plan) };
            self.tables.push(table);
        }
    }

    fn run_plan(&mut self, plan: &Plan) -> Result<Table, Stop> {
        match plan {
            Plan::Opaque => Err(Stop::NotEvaluated),
            Plan::Values { rows } => Ok(Table::of(rows.iter().map(|row| self.row(row)).collect())),
            Plan::Call { call, fields, ordinality } => self.rows_of_call(*call, *fields, *ordinality).map(Table::of),
            Plan::Select { targets, .. } => self.select(plan, targets),
            Plan::Aggregate { input, targets } => self.aggregate(*input, targets),
            Plan::Convert { input, from, to } => {
                let table = self.take_table(*input)?;
                if from == to { Ok(table) } else { self.convert(table, from, to) }
            }
            Plan::SetOperation { operator, all, left, right } => {
                let (left, right) = (self.take_table(*left)?, self.take_table(*right)?);
                self.combine(*operator, *all, left, right)
            }
            Plan::Sort { input, keys } => {
                let table = self.take_table(*input)?;
                self.sort(table, keys)
            }
        }
    }

    pub(super) fn row(&self, nodes: &[NodeId]) -> Row {
        nodes.iter().map(|&node| self.cell(node).outcome.clone()).collect()
    }

    fn filtered(&self, filter: Option<NodeId>, targets: &[NodeId]) -> Result<Option<Row>, Stop> {
        let passes = filter.map_or(Ok(Value::Bool(true)), |filter| self.cell(filter).outcome.clone())?;
        Ok((passes.truth() == Some(true)).then(|| self.row(targets)))
    }

    /// Computes the nodes that depend on the source once for each of its rows. If it has just one, they keep their values.
    fn select(&mut self, plan: &Plan, targets: &[NodeId]) -> Result<Table, Stop> {
        let Plan::Select { source, item, filter, .. } = *plan else { return Err(Stop::NotEvaluated) };
        let Some(source) = source else {
            let row = self.filtered(filter, targets)?;
            // The planner fits a value to a domain's length but leaves its checks to the rows, and a failure may be either.
            let is_in_doubt = row.is_none() && Table::of(vec![self.row(targets)]).failure().is_some();
            return if is_in_doubt { Err(Stop::NotEvaluated) } else { Ok(Table::of(Vec::from_iter(row))) };
        };
        let call = if let Plan::Call { call, .. } = self.analysis.plans[source.0 as usize] { Some(call) } else { None };
        let is_sure_to_run = call.is_some() && filter.is_none();
        let input = self.table(source).map_err(|stop| if is_sure_to_run { stop } else { Stop::NotEvaluated })?.clone();
        let pending = self.unevaluated_under(filter.iter().chain(targets).copied().collect());
        let rows: Result<Vec<Option<Row>>, Stop> = (input.rows.iter())
            .map(|row| {
                self.context.spend((pending.len() + targets.len() + row.len()) as u64 * 100)?;
                for &id in &pending {
                    self.cells[id.0 as usize] = match row.first().filter(|_| call == Some(id)) {
                        Some(result) => Cell { outcome: result.clone(), stage: Stage::Running },
                        None => self.compute_for_row(&self.analysis[id], item, row),
                    };
                }
                self.filtered(filter, targets)
            })
            .collect();
        if input.rows.len() != 1 {
            pending.iter().for_each(|id| self.cells[id.0 as usize] = Cell::UNKNOWN);
        }
        let table = Table { is_unordered: input.is_unordered, ..Table::of(rows?.into_iter().flatten().collect()) };
        // Whether the server computes a column that nothing reads is up to its planner.
        if input.failure().is_some() && table.failure().is_none() { Err(Stop::NotEvaluated) } else { Ok(table) }
    }

    /// Computes each aggregate over the rows of `input`, then the expressions around them.
    fn aggregate(&mut self, input: PlanId, targets: &[NodeId]) -> Result<Table, Stop> {
        let (analysis, context) = (self.analysis, self.context);
        self.table(input)?;
        let input = analysis.plans.get(input.0 as usize).ok_or(Stop::NotEvaluated)?;
        for id in self.unevaluated_under(targets.to_vec()) {
            let node = &analysis[id];
            let routine = node.resolution().and_then(Resolution::routine);
            let routine =
                routine.filter(|&id| context.catalog.is_builtin_routine(id)).map(|id| context.catalog.routine(id));
            self.cells[id.0 as usize] = match routine.filter(|routine| routine.kind == RoutineKind::Aggregate) {
                Some(routine) => {
                    let types = &self.types(&node.children);
                    let call =
                        Call { name: &routine.name, form: CallForm::Function, arguments: &[], types, result: node.ty };
                    let rows = self.select(input, &node.children).and_then(|table| {
                        let is_in_doubt = table.is_unordered && aggregates::heeds_order(context, &call);
                        if is_in_doubt { Err(Stop::NotEvaluated) } else { table.values() }
                    });
                    let outcome = rows.and_then(|rows| context.semantics.aggregate(context, &call, &rows));
                    self.located(Cell { outcome, stage: Stage::Running }, node)
                }
                None => self.json_aggregate(node, input).unwrap_or_else(|| self.compute(node)),
            };
        }
        Ok(Table::of(vec![self.row(targets)]))
    }

    /// `None` unless the node is JSON_OBJECTAGG or JSON_ARRAYAGG.
    fn json_aggregate(&mut self, node: &Node, input: &Plan) -> Option<Cell> {
        let NodeKind::Form(form) = &node.kind else { return None };
        let FormKind::Aggregate(building) = form.kind else { return None };
        let table = self.select(input, &node.children);
        let rows = table.and_then(|table| if table.is_unordered { Err(Stop::NotEvaluated) } else { table.values() });
        let types = self.types(&node.children);
        let outcome = rows.and_then(|rows| json::forms::aggregate(self.context, building, &rows, &types, node.ty));
        Some(self.located(Cell { outcome, stage: Stage::Running }, node))
    }

    fn compute_for_row(&self, node: &Node, item: u32, row: &[Outcome]) -> Cell {
        match &node.kind {
            NodeKind::Column(column)
                if column.item == item && column.position.is_none() && node.ty.id == TypeId::RECORD =>
            {
                let fields: Option<Vec<Value>> = row.iter().map(|field| field.clone().ok()).collect();
                let fields =
                    fields.filter(|all| self.context.catalog.fields(node.ty).map(<[_]>::len) == Some(all.len()));
                fields.map_or(Cell::UNKNOWN, |fields| self.located(Cell::constant(Value::Record(fields.into())), node))
            }
            NodeKind::Column(column) => {
                match column.source.filter(|_| column.item == item).and_then(|found| row.get(found.1)) {
                    Some(outcome) => Cell { outcome: outcome.clone(), stage: Stage::Planning },
                    None => Cell::UNKNOWN,
                }
            }
            _ => self.compute(node),
        }
    }

    /// In post-order, without entering subqueries.
    fn unevaluated_under(&self, mut stack: Vec<NodeId>) -> Vec<NodeId> {
        let mut found = Vec::new();
        while let Some(id) = stack.pop() {
            if let Some(Cell { outcome: Err(Stop::NotEvaluated), .. }) = self.cells.get(id.0 as usize) {
                found.push(id);
                if !matches!(self.analysis[id].kind, NodeKind::Subquery(..)) {
                    stack.extend(&self.analysis[id].children);
                }
            }
        }
        found.reverse();
        found
    }

    fn convert(&self, mut table: Table, from: &[NodeId], to: &[NodeId]) -> Result<Table, Stop> {
        for (column, (&from, &to)) in from.iter().zip(to).enumerate() {
            let (mut casts, mut id) = (Vec::new(), to);
            while id != from {
                casts.push(&self.analysis[id]);
                id = *self.analysis[id].children.first().ok_or(Stop::NotEvaluated)?;
            }
            for node in casts.into_iter().rev() {
                for outcome in table.rows.iter_mut().filter_map(|row| row.get_mut(column)) {
                    let cast = outcome.clone().and_then(|value| self.cast(node, &value));
                    *outcome = self.located(Cell { outcome: cast, stage: Stage::Running }, node).outcome;
                }
            }
        }
        Ok(Table { distinct: 0, ..table })
    }

    fn combine(&self, operator: SetOperator, all: bool, mut left: Table, mut right: Table) -> Result<Table, Stop> {
        if operator == SetOperator::Union && all {
            left.rows.append(&mut right.rows);
            return Ok(Table { is_unordered: left.is_unordered || right.is_unordered, ..left });
        }
        if let Some(failure) = left.failure().or_else(|| right.failure()) {
            return Err(failure);
        }
        let mut candidates = left.rows.split_off(if operator == SetOperator::Union { left.distinct } else { 0 });
        if operator == SetOperator::Union {
            candidates.append(&mut right.rows);
        }
        for row in candidates {
            let matched = self.position(&right.rows, &row)?;
            if let (Some(position), true) = (matched, all) {
                right.rows.swap_remove(position);
            }
            if matched.is_some() == (operator == SetOperator::Intersect)
                && (all || self.position(&left.rows, &row)?.is_none())
            {
                left.rows.push(row);
            }
        }
        if !all && self.context.semantics.sorts_distinct_rows() {
            let values = left.values()?;
            let order = sorted(values.len(), &|a, b| in_sequence(self.context, &values[a], &values[b]));
            left.rows =
                order.ok_or(Stop::NotEvaluated)?.into_iter().map(|row| core::mem::take(&mut left.rows[row])).collect();
        }
        Ok(Table {
            distinct: if all { 0 } else { left.rows.len() },
            is_unordered: left.rows.len() > 1,
            rows: left.rows,
        })
    }

    fn sort(&self, mut table: Table, keys: &[SortColumn]) -> Result<Table, Stop> {
        let values = table.values()?;
        let compare = |a: usize, b: usize| {
            let mut orders = keys.iter().map(|key| self.order_by(key, &values[a], &values[b]));
            orders.find(|order| *order != Some(Ordering::Equal)).unwrap_or(Some(Ordering::Equal))
        };
        let order = sorted(values.len(), &compare).ok_or(Stop::NotEvaluated)?;
        let has_ties = order.windows(2).any(|pair| compare(pair[0], pair[1]) == Some(Ordering::Equal));
        let rows = order.into_iter().map(|row| core::mem::take(&mut table.rows[row])).collect();
        Ok(Table { is_unordered: has_ties, ..Table::of(rows) })
    }

    fn order_by(&self, key: &SortColumn, left: &[Value], right: &[Value]) -> Option<Ordering> {
        let (left, right) = (left.get(key.position)?, right.get(key.position)?);
        let reversed = if left.is_null() == right.is_null() {
            key.descending
        } else {
            key.nulls_first.or(self.context.semantics.sorts_nulls_high().then_some(key.descending))?
        };
        let order = self.context.compare(left, right).ok()?;
        Some(if reversed { order.reverse() } else { order })
    }

    fn position(&self, rows: &[Row], wanted: &Row) -> Result<Option<usize>, Stop> {
        'rows: for (position, row) in rows.iter().enumerate() {
            for pair in row.iter().zip(wanted) {
                let (Ok(left), Ok(right)) = pair else { return Err(Stop::NotEvaluated) };
                if self.context.compare(left, right)?.is_ne() {
                    continue 'rows;
                }
            }
            return Ok(Some(position));
        }
        Ok(None)
    }

    pub(super) fn subquery(&self, kind: SubqueryKind, plan: PlanId, node: &Node) -> Outcome {
        let table = self.table(plan)?;
        if kind == SubqueryKind::Exists {
            return table.failure().map_or(Ok(Value::Bool(!table.rows.is_empty())), |_| Err(Stop::NotEvaluated));
        }
        let values: Vec<Value> = table.values()?.into_iter().flatten().collect();
        let holds_arrays =
            node.children.iter().any(|&column| matches!(self.context.kind(self.analysis[column].ty), Kind::Array(_)));
        match kind {
            SubqueryKind::Map => collections::map(self.context, &values),
            _ if values.len() != table.rows.len() => Err(Stop::NotEvaluated),
            SubqueryKind::Scalar if values.len() > 1 => Err(self.context.fail(Fault::SeveralRows, node.ty, "")),
            SubqueryKind::Scalar => Ok(values.first().cloned().unwrap_or(Value::Null)),
            SubqueryKind::Array | SubqueryKind::List if table.is_unordered || holds_arrays => Err(Stop::NotEvaluated),
            SubqueryKind::Array => Ok(Array::of(values).into()),
            _ => Ok(Value::List(Rc::new(values))),
        }
    }
}
