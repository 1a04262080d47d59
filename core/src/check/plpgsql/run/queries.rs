//! The rows of a query on the system's catalogs or on constants. Any other table may hold any rows.

use alloc::rc::Rc;

use super::Run;
use super::known::{Cells, Known};
use crate::catalog::RoutineKind;
use crate::prelude::*;
use crate::syntax::ast::code::GAP;
use crate::syntax::ast::{Call, Expr, ExprKind, Ident, Query, QueryBody, Select};

#[derive(Clone)]
pub struct Row {
    pub cells: Cells,
    /// Otherwise it stands for any number of such rows, or none.
    pub is_sure: bool,
}

#[derive(Clone)]
pub struct Rows(pub Vec<Row>);

impl Rows {
    pub fn any() -> Rows {
        Rows(vec![Row { cells: Rc::default(), is_sure: false }])
    }

    pub fn of_values(values: impl IntoIterator<Item = Known>) -> Rows {
        Rows(values.into_iter().map(|value| Row { cells: [("".into(), value)].into(), is_sure: true }).collect())
    }

    pub fn has_any(&self) -> Option<bool> {
        if self.0.is_empty() { Some(false) } else { self.0.iter().any(|row| row.is_sure).then_some(true) }
    }

    pub fn only_value(&self) -> Known {
        match &self.0[..] {
            [] => Known::Null,
            [row] => first_value(row),
            _ => Known::Unknown,
        }
    }

    pub fn first_column(&self) -> Known {
        Known::Array(self.0.iter().map(first_value).collect())
    }
}

fn first_value(row: &Row) -> Known {
    row.cells.first().filter(|_| row.is_sure).map_or(Known::Unknown, |cell| cell.1.clone())
}

pub(super) fn filled(cells: &Cells, value: &Known) -> Cells {
    cells.iter().map(|cell| (cell.0.clone(), value.clone())).collect()
}

/// The call, if the item is one of the aggregates that are computed, alone or beside a literal.
fn aggregate_in(mut item: &Expr) -> Option<&Call> {
    if let ExprKind::Operator(operator) = &item.kind {
        item = operator
            .left
            .as_ref()
            .filter(|_| matches!(operator.right, Some(Expr { kind: ExprKind::Literal(_), .. })))?;
    }
    let ExprKind::Call(call) = &item.kind else { return None };
    (matches!(&*call.name.name, "count" | "string_agg" | "array_agg") && call.over.is_none()).then_some(call)
}

pub(super) fn conjuncts(condition: &Expr) -> &[Expr] {
    if let ExprKind::And(operands) = &condition.kind { operands } else { core::slice::from_ref(condition) }
}

impl Run<'_, '_> {
    pub(super) fn rows(&mut self, query: &Query) -> Rows {
        let outer = (self.frame.cursors.len(), self.frame.runs_calls, self.frame.aggregate.clone());
        let rows = match &query.body {
            _ if query.with.is_some() || query.offset.is_some() => None,
            QueryBody::Select(select) => self.deeper(&mut |run| run.select(select, query.limit.is_some())).flatten(),
            QueryBody::Values(rows) => {
                let mut row = |values: &[Expr]| values.iter().map(|value| ("".into(), self.value(value))).collect();
                Some(rows.iter().map(|values| Row { cells: row(&values.values), is_sure: true }).collect())
            }
            _ => None,
        };
        self.frame.cursors.truncate(outer.0);
        (self.frame.runs_calls, self.frame.aggregate) = (outer.1, outer.2);
        let Some(mut rows) = rows else { return Rows::any() };
        match query.limit.as_ref().map(|limit| self.value(limit)) {
            None => {}
            Some(Known::Integer(most)) if most >= rows.len() as i64 && rows.iter().all(|row| row.is_sure) => {}
            // Which row it is, is not known.
            Some(Known::Integer(1)) if rows.iter().any(|row| row.is_sure) => {
                rows = vec![Row { cells: filled(&rows[0].cells, &Known::Unknown), is_sure: true }]
            }
            Some(_) => rows.iter_mut().for_each(|row| row.is_sure = false),
        }
        Rows(rows)
    }

    fn select(&mut self, select: &Select, is_limited: bool) -> Option<Vec<Row>> {
        if !select.group_by.is_empty() || select.having.is_some() {
            return None;
        }
        let calls = |run: &Self, test: &dyn Fn(RoutineKind, bool) -> bool| {
            let mut items = select.items.iter().filter(|item| !matches!(item.expr.kind, ExprKind::Subquery(..)));
            items.any(|item| run.routines_within(item.expr.span).any(|it| test(it.kind, it.returns_set)))
        };
        if calls(self, &|_, returns_set| returns_set) {
            let ([item], [], None) = (&select.items[..], &select.from[..], &select.filter) else { return None };
            return self.rows_of_call(&item.expr, item.alias.as_ref());
        }
        let aggregate = if let [item] = &select.items[..] { aggregate_in(&item.expr) } else { None };
        let has_rows = !select.from.is_empty() || select.filter.is_some();
        if has_rows && aggregate.is_none() && (!self.frame.is_typed || calls(self, &|kind, _| kind.is_aggregate())) {
            return None;
        }

        let (mut sources, mut conditions) = (Vec::new(), Vec::new());
        select.from.iter().try_for_each(|item| self.flatten(item, None, &mut sources, &mut conditions))?;
        conditions.extend(select.filter.iter().flat_map(conjuncts));
        let first = self.frame.cursors.len() - sources.len();
        // A lone function in FROM is sure to be called. One in a condition is not.
        let runs_calls = self.frame.runs_calls;
        self.frame.runs_calls &= sources.len() == 1 && conditions.is_empty();
        let mut found = Vec::new();
        self.join(&sources, first, &(0..sources.len()).collect::<Vec<_>>(), &conditions, true, &mut found)?;

        self.frame.aggregate = Known::Unknown;
        if let Some(call) = aggregate {
            self.frame.runs_calls = false;
            self.frame.aggregate = self.aggregate(call, found, first);
            return Some(vec![Row { cells: self.project(select, first), is_sure: true }]);
        }
        let mut rows: Vec<Row> = Vec::new();
        for (cells, is_sure) in found {
            self.frame.cursors[first..].iter_mut().zip(cells).for_each(|(cursor, cells)| cursor.cells = cells);
            self.frame.runs_calls = runs_calls && is_sure && !is_limited;
            rows.push(Row { cells: self.project(select, first), is_sure });
        }
        if select.distinct.is_some() {
            rows.iter_mut().skip(1).for_each(|row| row.is_sure = false);
        }
        Some(rows)
    }

    fn aggregate(&mut self, call: &Call, found: Vec<(Vec<Cells>, bool)>, first: usize) -> Known {
        let are_sure = found.iter().all(|row| row.1);
        let mut values = Vec::new();
        for (cells, _) in found {
            self.frame.cursors[first..].iter_mut().zip(cells).for_each(|(cursor, cells)| cursor.cells = cells);
            values.push(call.arguments.first().map_or(Known::Bool(true), |argument| self.value(&argument.value)));
        }
        let is_exact = are_sure && values.iter().all(|value| value.is_null() == Some(false));
        match (&*call.name.name, call.arguments.get(1)) {
            ("count", _) if is_exact => Known::Integer(values.len() as i64),
            ("count", _) => Known::Unknown,
            _ if values.is_empty() => Known::Null,
            ("array_agg", _) if are_sure && call.order_by.is_empty() => Known::Array(values.into()),
            (_, Some(separator)) => {
                let separator = self.value(&separator.value);
                let texts: Vec<String> = values.iter().map(|value| self.text_of(value)).collect();
                let joined = texts.join(&self.text_of(&separator));
                // With a gap it is not run, and what it names is in doubt.
                Known::from(&*if is_exact && call.order_by.is_empty() { joined } else { format!("{joined} {GAP}") })
            }
            _ => Known::Unknown,
        }
    }

    fn project(&mut self, select: &Select, first: usize) -> Cells {
        let mut cells = Vec::new();
        for item in &select.items {
            let name = match (&item.alias, &item.expr.kind) {
                (_, ExprKind::Star(_)) => {
                    let ([only], 1) = (&self.frame.cursors[first..], select.items.len()) else { return Rc::default() };
                    return only.cells.clone();
                }
                (Some(alias), _) => Some(alias),
                (None, ExprKind::Column(path)) => path.last(),
                (None, _) => None,
            };
            cells.push((name.map_or("".into(), |name| name.text.clone().into()), self.value(&item.expr)));
        }
        cells.into()
    }

    pub(super) fn rows_of_call(&mut self, expr: &Expr, column: Option<&Ident>) -> Option<Vec<Row>> {
        let ExprKind::Call(call) = &expr.kind else { return None };
        let id = self.routine_of(call, expr.span)?;
        if !self.checker.catalog.is_builtin_routine(id) {
            // It is run for what it defines.
            self.value(expr);
            return None;
        }
        let arguments: Vec<Known> = call.arguments.iter().map(|argument| self.value(&argument.value)).collect();
        let values: Vec<Known> = match (&*call.name.name, &arguments[..]) {
            ("unnest", [Known::Array(items)]) if !matches!(items.first(), Some(Known::Array(_))) => items.to_vec(),
            ("generate_series", &[Known::Integer(from), Known::Integer(to)]) => super::series(from, to, 1)?,
            _ => return None,
        };
        let name = column.map_or(&call.name.name, |column| &column.text);
        Some(
            values
                .into_iter()
                .map(|value| Row { cells: [(name.clone().into(), value)].into(), is_sure: true })
                .collect(),
        )
    }
}
