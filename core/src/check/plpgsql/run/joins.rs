//! The FROM clause of a query that is computed: nested loops, which look rows up by name where a condition allows.

use super::known::{Cells, Known};
use super::queries::{Row, conjuncts, filled};
use super::{Run, system_tables};
use crate::catalog::TypeId;
use crate::prelude::*;
use crate::syntax::ast::{Expr, ExprKind, FromItem, FromKind, Ident, JoinCondition, JoinKind};

/// An item of FROM, with the row that it is at. Until it is at one, its values are unknown.
pub struct Cursor {
    alias: String,
    pub cells: Cells,
}

/// An item of FROM, taken out of its joins.
pub struct Source<'q> {
    item: &'q FromItem,
    relation: Option<TypeId>,
    /// The condition of its LEFT JOIN.
    outer: Option<&'q Expr>,
}

impl Run<'_, '_> {
    /// Gives each item a cursor.
    pub(super) fn flatten<'q>(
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
    pub(super) fn join(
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
