//! Column references, whole rows, and the expansion of `*`.

use crate::check::Checker;
use crate::check::scope::{Access, Place};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, StepKind};
use crate::tree::{NodeId, NodeKind};

impl Checker<'_> {
    pub(super) fn column(&mut self, path: &[ast::Ident], span: Span) -> Result<NodeId> {
        let Some((name, qualifier)) = path.split_last() else { return Err(problem!(errors::STAR_NOT_HERE, span)) };
        if self.variables.is_some()
            && let Some(variable) = self.variable_reference(path, span)?
        {
            return Ok(variable);
        }
        if qualifier.is_empty() {
            return self
                .unqualified(name, span)?
                .ok_or_else(|| problem!(errors::NO_COLUMN, span, &name.text).for_want_of(Sort::Column, &name.text));
        }
        if self.system.policy().bare_field_access && self.find_item(qualifier)?.is_none() {
            if let [table] = qualifier
                && self.find_column(table, 0)?.is_none()
            {
                return Err(self.missing_item(table));
            }
            let row = self.column(qualifier, path[0].span.to(qualifier[qualifier.len() - 1].span))?;
            return self.system.field(self, row, name, span);
        }
        if path.len() > 4 {
            let names: Vec<&str> = path.iter().map(|part| part.text.as_str()).collect();
            return Err(problem!(errors::TOO_MANY_DOTS, span, names.join(".")));
        }
        let table = &qualifier[qualifier.len() - 1];
        let Some(place) = self.find_item(qualifier)? else {
            let is_qualified = matches!(qualifier, [routine] if routine.text == self.routine_name);
            if is_qualified && let Some(argument) = self.argument(name)? {
                return Ok(argument);
            }
            let may_be_field = qualifier.len() == 1 || qualifier[0].text == self.routine_name;
            let row = self.argument(table)?.filter(|_| may_be_field).ok_or_else(|| self.missing_item(table))?;
            return self.system.field(self, row, name, span);
        };
        if let Some(position) = self.position_in(self.item(place), name)? {
            return self.column_node(place, position, span);
        }
        let missing =
            problem!(errors::NO_QUALIFIED_COLUMN, span, &table.text, &name.text).for_want_of(Sort::Column, &name.text);
        if !self.system.policy().functional_notation {
            return Err(missing);
        }
        let row = self.whole_row_node(place, table.span)?;
        self.call_on_row(row, name, span)?.ok_or(missing)
    }

    fn unqualified(&mut self, name: &ast::Ident, span: Span) -> Result<Option<NodeId>> {
        if let Some((place, position)) = self.find_column(name, 0)? {
            return self.column_node(place, position, span).map(Some);
        }
        if let Some(&(_, item)) = self.level().aliases.iter().rfind(|(alias, _)| *alias == name.text) {
            return self.node(span, self.ty(item), NodeKind::Reference(item), Vec::new()).map(Some);
        }
        match self.find_item(core::slice::from_ref(name))? {
            Some(place) => self.whole_row_node(place, span).map(Some),
            None => self.argument(name),
        }
    }

    fn argument(&mut self, name: &ast::Ident) -> Result<Option<NodeId>> {
        let Some(index) = self.arguments.iter().position(|(argument, _)| *argument == name.text) else {
            return Ok(None);
        };
        self.node(name.span, self.arguments[index].1, NodeKind::Argument(index as u32), Vec::new()).map(Some)
    }

    /// `t.*` where one value is wanted.
    pub(super) fn whole_row(&mut self, path: &[ast::Ident], span: Span) -> Result<NodeId> {
        let table = path.last().ok_or_else(|| problem!(errors::STAR_NOT_HERE, span))?;
        match self.find_item(path)? {
            Some(place) => self.whole_row_node(place, span),
            None if self.variables.is_some() => self.row_variable(path, span)?.ok_or_else(|| self.missing_item(table)),
            None => self.argument(table)?.ok_or_else(|| self.missing_item(table)),
        }
    }

    /// The columns that `*`, `t.*` or `(x).*` stands for, by name; `None` for any other expression.
    pub(in crate::check) fn expand_star(&mut self, expr: &ast::Expr) -> Result<Option<Vec<(String, NodeId)>>> {
        let span = expr.span;
        let places: Vec<Place> = match &expr.kind {
            ExprKind::Star(path) if path.is_empty() => {
                let depth = self.depth();
                let items = self.level().items.iter().enumerate();
                let places: Vec<Place> = items
                    .filter(|(_, item)| item.columns_visible && item.access == Access::Open)
                    .map(|(index, _)| (depth, index))
                    .collect();
                if places.is_empty() {
                    return Err(problem!(errors::STAR_WITHOUT_TABLES, span));
                }
                places
            }
            ExprKind::Star(path) => match self.find_item(path)? {
                Some(place) => vec![place],
                None => {
                    let row = if self.system.policy().bare_field_access {
                        self.column(path, span)?
                    } else {
                        self.whole_row(path, span)?
                    };
                    return self.expand_fields(row, span).map(Some);
                }
            },
            ExprKind::Indirection(base, steps) => match steps.split_last() {
                Some((ast::Step { kind: StepKind::Star, .. }, before)) => {
                    let row = self.indirection(base, before, span)?;
                    return self.expand_fields(row, span).map(Some);
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        let mut columns = Vec::new();
        for place in places {
            for position in 0..self.item(place).columns.len() - self.item(place).hidden_from_star {
                columns
                    .push((self.item(place).columns[position].name.clone(), self.column_node(place, position, span)?));
            }
        }
        Ok(Some(columns))
    }

    /// Checks a list in which `t.*` stands for its columns, as in ROW and VALUES.
    pub fn exprs_with_stars(&mut self, exprs: &[ast::Expr]) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::with_capacity(exprs.len());
        for expr in exprs {
            self.push_with_stars(expr, &mut nodes)?;
        }
        Ok(nodes)
    }

    pub(in crate::check) fn push_with_stars(&mut self, expr: &ast::Expr, nodes: &mut Vec<NodeId>) -> Result<()> {
        match self.expand_star(expr)? {
            Some(columns) => nodes.extend(columns.into_iter().map(|(_, node)| node)),
            None => nodes.push(self.expr(expr)?),
        }
        Ok(())
    }

    /// Whether anything checked since `start` reads a column of the current query.
    pub(in crate::check) fn reads_own_columns(&self, start: NodeId) -> bool {
        self.nodes_since(start)
            .iter()
            .any(|node| matches!(&node.kind, NodeKind::Column(column) if column.level as usize == self.depth()))
    }
}
