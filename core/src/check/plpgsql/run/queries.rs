//! The rows of a query on the system's catalogs or on constants. Any other table may hold any rows.

use alloc::rc::Rc;

use super::Run;
use super::known::{Cells, Known};
use super::system_tables;
use crate::catalog::{RoutineKind, TypeId};
use crate::prelude::*;
use crate::syntax::ast::code::GAP;
use crate::syntax::ast::{
    Call, Expr, ExprKind, FromItem, FromKind, Ident, JoinCondition, JoinKind, Query, QueryBody, Select,
};

#[derive(Clone)]
pub struct Row {
    pub cells: Cells,
    /// Otherwise it stands for any number of such rows, or none.
    pub is_sure: bool,
}

#[derive(Clone)]
pub struct Rows(pub Vec<Row>);

/// An item of FROM, with the row that it is at. Until it is at one, its values are unknown.
pub struct Cursor {
    alias: String,
    cells: Cells,
}

/// An item of FROM, taken out of its joins.
struct Source<'q> {
    item: &'q FromItem,
    relation: Option<TypeId>,
    /// The condition of its LEFT JOIN.
    outer: Option<&'q Expr>,
}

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

fn filled(cells: &Cells, value: &Known) -> Cells {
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

fn conjuncts(condition: &Expr) -> &[Expr] {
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

    fn rows_of_call(&mut self, expr: &Expr, column: Option<&Ident>) -> Option<Vec<Row>> {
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

    /// Gives each item a cursor.
    fn flatten<'q>(
        &mut self,
        item: &'q FromItem,
        outer: Option<&'q Expr>,
        sources: &mut Vec<Source<'q>>,
        conditions: &mut Vec<&'q Expr>,
    ) -> Option<()> {
        let alias = item.alias.as_ref();
        let (mut name, mut relation, mut cells) = ("", None, Cells::default());
        match &item.kind {
            FromKind::Join(join) if outer.is_none() && alias.is_none() => {
                let outer = match (join.kind, &join.condition) {
                    (JoinKind::Inner, JoinCondition::Cross) => None,
                    (JoinKind::Inner, JoinCondition::On(condition)) => {
                        conditions.extend(conjuncts(condition));
                        None
                    }
                    (JoinKind::Left, JoinCondition::On(condition)) => Some(condition),
                    _ => return None,
                };
                self.deeper(&mut |run| run.flatten(&join.left, None, sources, conditions))??;
                return self.deeper(&mut |run| run.flatten(&join.right, outer, sources, conditions))?;
            }
            FromKind::Table { name: table, sample: None } if alias.is_none_or(|alias| alias.columns.is_empty()) => {
                let id = self.checker.relation(table).ok()?;
                cells =
                    self.checker.catalog.columns(id).iter().map(|field| (field.name.clone(), Known::Unknown)).collect();
                (name, relation) = (&table.name, Some(id));
            }
            FromKind::Subquery { .. } | FromKind::Functions { .. } => {}
            _ => return None,
        }
        let alias = alias.and_then(|alias| alias.name.as_ref()).map_or(name, |alias| &alias.text);
        self.frame.cursors.push(Cursor { alias: alias.into(), cells });
        sources.push(Source { item, relation, outer });
        Some(())
    }

    /// Goes through the rows of the `pending` sources, whose cursors are those from `first` on.
    fn join(
        &mut self,
        sources: &[Source],
        first: usize,
        pending: &[usize],
        conditions: &[&Expr],
        is_sure: bool,
        found: &mut Vec<(Vec<Cells>, bool)>,
    ) -> Option<()> {
        let passes = self.all_hold(conditions);
        if passes == Some(false) {
            return Some(());
        }
        let inner: Vec<usize> = pending.iter().copied().filter(|&at| sources[at].outer.is_none()).collect();
        // A source that is asked for by name need not be listed in full.
        let keyed = inner.iter().find(|&&at| !self.keys(&sources[at], first + at, conditions).is_empty());
        let Some(&at) = keyed.or(inner.first()).or(pending.first()) else {
            let cells = self.frame.cursors[first..].iter().map(|cursor| cursor.cells.clone()).collect();
            found.push((cells, is_sure && passes.is_some()));
            return Some(());
        };
        let (source, blank) = (&sources[at], self.frame.cursors[first + at].cells.clone());
        let on: Vec<&Expr> = source.outer.into_iter().flat_map(conjuncts).collect();
        let keys = self.keys(source, first + at, if on.is_empty() { conditions } else { &on });
        let mut rows = self.rows_of_source(source, &keys, &blank);
        self.spend(rows.len()).then_some(())?;
        if source.outer.is_some() {
            rows.retain_mut(|row| {
                self.frame.cursors[first + at].cells = row.cells.clone();
                let matches = self.all_hold(&on);
                row.is_sure &= matches.is_some();
                matches != Some(false)
            });
            if !rows.iter().any(|row| row.is_sure) {
                rows.push(Row { cells: filled(&blank, &Known::Null), is_sure: rows.is_empty() });
            }
        }
        let pending: Vec<usize> = pending.iter().copied().filter(|&other| other != at).collect();
        for row in rows {
            self.frame.cursors[first + at].cells = row.cells;
            self.deeper(&mut |run| run.join(sources, first, &pending, conditions, is_sure && row.is_sure, found))??;
        }
        self.frame.cursors[first + at].cells = blank;
        Some(())
    }

    fn all_hold(&mut self, conditions: &[&Expr]) -> Option<bool> {
        let truths: Vec<Known> = conditions.iter().map(|condition| self.value(condition).holds().into()).collect();
        Known::connect(&truths, true).holds()
    }

    /// What the conditions say that the source's rows are called, or belong to.
    fn keys(&mut self, source: &Source, cursor: usize, conditions: &[&Expr]) -> Vec<system_tables::Key> {
        let mut keys = Vec::new();
        for condition in conditions {
            let (ExprKind::Operator(equality), Some(relation)) = (&condition.kind, source.relation) else { continue };
            let (Some(left), Some(right), "=") = (&equality.left, &equality.right, &*equality.name.name) else {
                continue;
            };
            for (column, value) in [(left, right), (right, left)] {
                let ExprKind::Column(path) = &column.kind else { continue };
                if let Some(name) = path.last().filter(|_| self.cursor_of(path) == Some(cursor)) {
                    let value = self.value(value);
                    keys.extend(system_tables::key(self.checker.catalog, relation, &name.text, value));
                }
            }
        }
        keys
    }

    fn rows_of_source(&mut self, source: &Source, keys: &[system_tables::Key], blank: &Cells) -> Vec<Row> {
        let alias = source.item.alias.as_ref();
        let rows = match (&source.item.kind, source.relation) {
            (_, Some(relation)) => system_tables::rows(self.checker.catalog, relation, keys),
            // The cursors beside a subquery that is not LATERAL would hide the outer ones from it.
            (FromKind::Subquery { query, .. }, _) if self.frame.cursors.len() == 1 => {
                let beside = core::mem::take(&mut self.frame.cursors);
                let rows = self.rows(query).0;
                self.frame.cursors = beside;
                Some(rows)
            }
            (FromKind::Functions { functions, ordinality: false, .. }, _) if self.frame.cursors.len() == 1 => {
                let beside = core::mem::take(&mut self.frame.cursors);
                let name = alias.and_then(|alias| alias.name.as_ref());
                let rows = if let [only] = &functions[..] { self.rows_of_call(&only.call, name) } else { None };
                self.frame.cursors = beside;
                rows
            }
            _ => None,
        };
        let mut rows = rows.unwrap_or_else(|| vec![Row { cells: blank.clone(), is_sure: false }]);
        for row in &mut rows {
            let mut names = alias.into_iter().flat_map(|alias| &alias.columns).map(|name| name.text.clone().into());
            if source.relation.is_none() {
                row.cells =
                    row.cells.iter().map(|cell| (names.next().unwrap_or(cell.0.clone()), cell.1.clone())).collect();
            }
        }
        rows
    }

    /// The innermost cursor that has the column, or may have it.
    fn cursor_of(&self, path: &[Ident]) -> Option<usize> {
        self.frame.cursors.iter().rposition(|cursor| match path {
            [name] => cursor.cells.is_empty() || cursor.cells.iter().any(|cell| cell.0 == name.text),
            [.., table, _] => cursor.alias == table.text,
            [] => false,
        })
    }

    /// A column, a variable, or a field of one.
    pub(super) fn named_value(&mut self, path: &[Ident]) -> Known {
        match (self.cursor_of(path), self.variable(path), path.last()) {
            (Some(at), None, Some(name)) => Known::Record(self.frame.cursors[at].cells.clone()).field(&name.text),
            (None, Some(value), _) => value,
            _ => Known::Unknown,
        }
    }
}
