//! DECLARE.

use alloc::rc::Rc;

use super::variables::{Cursor, Variable, dotted};
use super::{Reach, Walk};
use crate::catalog::{SchemaId, Type, TypeId, TypeKind, position_of};
use crate::check::{Checker, not_modelled};
use crate::phrases::{Rule, errors, plpgsql as phrases, syntax};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, Sort, problem};
use crate::syntax::ast::plpgsql::{Declaration, DeclarationKind, DeclaredType, Path, Sql};
use crate::syntax::ast::{Ident, Name};

impl Walk<'_, '_> {
    pub(super) fn declare(&mut self, Declaration { name, kind }: &Declaration) -> Result<()> {
        self.require_new(name)?;
        let variable = match kind {
            DeclarationKind::Variable { constant, ty, not_null, default } => {
                let variable = Variable { constant: *constant, ..self.typed_variable(name, ty)? };
                if *not_null && default.is_none() {
                    return Err(problem!(phrases::NO_DEFAULT, name.span, &name.text));
                }
                self.may_have_failed |= not_null;
                // Its default cannot see it yet.
                let index = self.variables().all.len();
                self.variables().all.push(variable);
                self.show_variable(index, name);
                if let Some(default) = default {
                    self.initialise(index, default);
                }
                self.start_variable(index, default.as_ref());
                self.variables().alias(name.text.clone(), index);
                return Ok(());
            }
            DeclarationKind::Alias(path) => {
                let found = self.checker.find_variable(&path.parts)?.filter(|&(_, parts)| parts == path.parts.len());
                let (index, _) = found.ok_or_else(|| problem!(phrases::NO_VARIABLE, path.span, dotted(&path.parts)))?;
                self.variables().alias(name.text.clone(), index);
                self.show_variable(index, name);
                return Ok(());
            }
            DeclarationKind::Cursor { parameters, query } => {
                let cursor = Some(Rc::new(self.bind_cursor(name, parameters, query)?));
                Variable { cursor, ..Variable::new(&name.text, self.refcursor().map(Type::of), &phrases::DECLARED) }
            }
        };
        let index = self.variables().add(variable);
        self.show_variable(index, name);
        Ok(())
    }

    fn require_new(&mut self, name: &Ident) -> Result<()> {
        let work = self.variables().all.len() / 64;
        self.checker.spend(work, name.span)?;
        if self.variables().is_local(&name.text) {
            return Err(problem!(phrases::DECLARED_TWICE, name.span, Fact::Source(name.span)));
        }
        Ok(())
    }

    pub(super) fn refcursor(&self) -> Option<TypeId> {
        self.checker.catalog.find_type(Some(SchemaId::BUILTIN), "refcursor")
    }

    /// Gives the name in a declaration a node of its own.
    pub(super) fn show_variable(&mut self, index: usize, name: &Ident) {
        if let Some(ty) = self.checker.variable(index).ty {
            self.attempt(name.span, "DECLARE", |walk| {
                let node = walk.checker.variable_as(index, ty, name.span)?;
                walk.checker.name_root(node, format!("variable {}", name.text));
                Ok(())
            });
        }
    }

    /// The query is planned when the cursor is opened, but sees the variables that are in scope here.
    fn bind_cursor(&mut self, name: &Ident, parameters: &[(Ident, DeclaredType)], query: &Sql) -> Result<Cursor> {
        let mut cursor = Cursor { parameters: Vec::new(), row: None };
        self.variables().open(Some(&name.text), false);
        for (name, ty) in parameters {
            self.require_new(name)?;
            let parameter = self.typed_variable(name, ty)?;
            cursor.parameters.push(parameter.clone());
            let index = self.variables().add(parameter);
            self.show_variable(index, name);
        }
        // By then a record may hold any row.
        let shapes: Vec<_> = self.variables().all.iter_mut().map(|variable| variable.holds.take()).collect();
        let (reach, may_have_failed) = (self.reach, self.may_have_failed);
        self.reach = reach.min(Reach::Possible);
        cursor.row = self.attempt(query.span, "cursor", |walk| {
            let columns = walk.rows_of(query)?;
            Ok(walk.record_of(&columns))
        });
        (self.reach, self.may_have_failed) = (reach, may_have_failed);
        self.variables().all.iter_mut().zip(shapes).for_each(|(variable, shape)| variable.holds = shape);
        self.variables().scopes.pop();
        Ok(cursor)
    }

    fn typed_variable(&mut self, name: &Ident, written: &DeclaredType) -> Result<Variable> {
        core::mem::swap(self.checker.catalog, &mut self.compiled_in);
        let resolved = self.checker.variable_type(written);
        core::mem::swap(self.checker.catalog, &mut self.compiled_in);
        let is_trusted = self.running.is_none() && self.checker.catalog.settings.trusts_bodies;
        let ty = match resolved {
            Err(problem) if problem.is_declined() => {
                self.leave_unchecked(problem.span, problem);
                None
            }
            // It is compiled at its first call, and the type may exist by then.
            Err(problem) if is_trusted && !self.runs_now => {
                self.fail(problem.span, problem);
                None
            }
            resolved => resolved?,
        };
        if let Some(ty) =
            ty.filter(|ty| ty.id != TypeId::RECORD && *self.checker.catalog.kind(ty.id) == TypeKind::Pseudo)
        {
            return Err(problem!(phrases::PSEUDO_VARIABLE, name.span, &name.text, ty));
        }
        self.declared.push(ty);
        let origin: &Rule = match written {
            DeclaredType::Named(_) => &phrases::DECLARED,
            DeclaredType::TypeOf(..) => &phrases::COPIED_TYPE,
            DeclaredType::RowOf(..) => &phrases::ROW_TYPE,
        };
        Ok(Variable::new(&name.text, ty, origin))
    }
}

impl Checker<'_> {
    /// `None` for the type of a variable whose own is not known.
    fn variable_type(&mut self, written: &DeclaredType) -> Result<Option<Type>> {
        let (ty, is_array, span) = match written {
            DeclaredType::Named(name) => (Some(self.resolve_type(name)?), false, name.span),
            DeclaredType::TypeOf(path, is_array) => (self.copied_type(path)?, *is_array, path.span),
            DeclaredType::RowOf(name, is_array) => (Some(Type::of(self.row_type_of(name)?)), *is_array, name.span),
        };
        if is_array && !self.system.policy().copies_any_type {
            return Err(problem!(syntax::SYNTAX_ERROR_NEAR, span, "[").because(Cause::Syntax));
        }
        let Some(ty) = ty else { return Ok(None) };
        self.require_modelled(ty.id, span)?;
        if !is_array || self.catalog.element(ty.id).is_some() {
            return Ok(Some(ty));
        }
        let array = self.catalog.array_of(ty.id).ok_or_else(|| not_modelled("an array of this type", span))?;
        Ok(Some(Type { id: array, ..ty }))
    }

    fn copied_type(&mut self, path: &Path) -> Result<Option<Type>> {
        let is_modern = self.system.policy().copies_any_type;
        let variable = self.find_variable(&path.parts)?.filter(|&(_, parts)| parts == path.parts.len());
        let copied = match (variable.map(|(index, _)| self.variable(index).ty), &path.parts[..]) {
            (Some(ty), _) if is_modern || !ty.is_some_and(|ty| self.is_row(ty)) => return Ok(ty),
            (None, [.., table, column]) => {
                let schema = path.parts.len().checked_sub(3).map(|at| path.parts[at].text.clone());
                let name = Name { span: path.span, schema, name: table.text.clone() };
                self.row_type_of(&name).and_then(|id| {
                    let fields = self.catalog.columns(id);
                    let position = position_of(fields, &column.text).ok_or_else(|| {
                        problem!(errors::NO_COLUMN_OF, path.span, &column.text, &name.name)
                            .for_want_of(Sort::Column, &column.text)
                    })?;
                    Ok(Some(fields[position].ty))
                })
            }
            _ if is_modern => Err(problem!(phrases::NO_VARIABLE, path.span, dotted(&path.parts))),
            _ => Err(not_modelled("%TYPE of a row or of a type", path.span)),
        };
        copied.map_err(|mut problem| {
            if !is_modern && !problem.is_declined() {
                (problem.message, problem.facts) = (&syntax::SYNTAX_ERROR_NEAR, vec!["%".into()]);
            }
            problem
        })
    }

    /// A composite type counts as a relation here.
    fn row_type_of(&self, name: &Name) -> Result<TypeId> {
        let qualifier = self.qualifier(name)?;
        self.relation(name).or_else(|problem| {
            let composite = self.catalog.find_type(qualifier, &name.name).filter(|_| problem.is(&errors::NOT_A_TABLE));
            composite.ok_or(problem)
        })
    }
}
