//! OPEN, FETCH and MOVE.

use alloc::rc::Rc;

use super::variables::{Cursor, dotted};
use super::{Reach, Walk};
use crate::catalog::{Type, TypeId};
use crate::phrases::plpgsql as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::plpgsql::{CursorArgument, Path, Source, Value};
use crate::tree::{NodeKind, OutputColumn};

impl Walk<'_, '_> {
    /// What the cursor variable is bound to, if anything.
    pub(super) fn cursor(&mut self, path: &Path) -> Result<Option<Rc<Cursor>>> {
        let found = self.checker.find_variable(&path.parts)?;
        let (index, _) = found.ok_or_else(|| problem!(phrases::NOT_A_VARIABLE, path.span, dotted(&path.parts)))?;
        let variable = self.checker.variable(index);
        match variable.ty {
            Some(ty) if self.checker.is_row(ty) => Err(problem!(phrases::CURSOR_IN_ROW, path.span)),
            Some(ty) if Some(ty.id) != self.refcursor() => {
                Err(problem!(phrases::NOT_A_CURSOR, path.span, &variable.name))
            }
            _ => {
                // Whether it is open, and whether its query has a fault, is not followed.
                self.may_have_failed = true;
                Ok(variable.cursor.clone())
            }
        }
    }

    pub(super) fn open(&mut self, path: &Path, arguments: &[CursorArgument], source: Option<&Source>) -> Result<()> {
        let Some(source) = source else { return self.open_bound(path, arguments).map(drop) };
        if let Some(query) = self.written(source) {
            self.attempt(query.span, "cursor", |walk| walk.rows_of(query));
        }
        self.cursor(path).map(drop)
    }

    /// Returns the type of its rows.
    pub(super) fn open_bound(&mut self, path: &Path, arguments: &[CursorArgument]) -> Result<Option<Type>> {
        let (name, span) = (dotted(&path.parts), path.span);
        let cursor = self.cursor(path)?.ok_or_else(|| problem!(phrases::UNBOUND_CURSOR, span))?;
        match (cursor.parameters.len(), arguments.len()) {
            (0, 1..) => return Err(problem!(phrases::CURSOR_ARGUMENTS, span, name, "no arguments")),
            (1.., 0) => return Err(problem!(phrases::CURSOR_ARGUMENTS, span, name, "arguments")),
            _ => {}
        }
        let mut is_given = vec![false; cursor.parameters.len()];
        for (position, CursorArgument { name: label, value }) in arguments.iter().enumerate() {
            self.checker.spend(arguments.len() / 64, span)?;
            if position == cursor.parameters.len() {
                return Err(problem!(phrases::CURSOR_ARGUMENT_COUNT, span, "too many", name));
            }
            let position = match label {
                None => position,
                Some(label) => (cursor.parameters.iter().position(|parameter| parameter.name == label.text))
                    .ok_or_else(|| problem!(phrases::NO_CURSOR_ARGUMENT, label.span, &name, &label.text))?,
            };
            let parameter = &cursor.parameters[position];
            if core::mem::replace(&mut is_given[position], true) {
                return Err(problem!(phrases::REPEATED_CURSOR_ARGUMENT, value.span(), name, &parameter.name));
            }
            match parameter.ty.filter(|&ty| !self.checker.is_row(ty)) {
                Some(ty) => drop(self.value_as(value, ty.id, "the cursor")),
                None => drop(self.any_value(value, "the cursor")),
            }
        }
        if is_given.contains(&false) {
            return Err(problem!(phrases::CURSOR_ARGUMENT_COUNT, span, "not enough", name));
        }
        Ok(cursor.row)
    }

    pub(super) fn fetch(&mut self, span: Span, path: &Path, count: Option<&Value>, targets: &[Path]) -> Result<()> {
        let (cursor, targets) = (self.cursor(path)?, self.targets(targets)?);
        count.and_then(|count| self.value_as(count, TypeId::INT4, "FETCH"));
        let row = cursor.and_then(|cursor| cursor.row);
        let fields = row.and_then(|row| self.checker.catalog.fields(row)).map(<[_]>::to_vec);
        match fields {
            _ if targets.is_empty() || self.reach == Reach::Never => {}
            None => self.leave_unchecked(span, problem!(phrases::ROWS_UNKNOWN, span, dotted(&path.parts))),
            Some(fields) => drop(self.attempt(span, "FETCH", |walk| {
                let mut columns = Vec::new();
                for field in fields {
                    let node =
                        walk.checker.node(path.span, field.ty, NodeKind::Opaque("fetched column"), Vec::new())?;
                    columns.push(OutputColumn { name: field.name.to_string(), ty: field.ty, node });
                }
                walk.store_row(&targets, &columns)
            })),
        }
        self.hold_in(&targets, row, false);
        Ok(())
    }
}
