//! Defaults, checks and keys: their effect on columns, and the types that they demand.

use crate::catalog::{CastContext, Catalog, Field, Filled, Type, TypeId, position_of};
use crate::check::{Checker, Clause};
use crate::phrases::{definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, Sort, problem};
use crate::resolve::comparable::{Need, operator_class};
use crate::span::Span;
use crate::syntax::ast::{self, ConstraintKind};
use crate::tree::{NodeId, Reason};

pub(super) const DEFAULT: Clause = Clause::standalone("DEFAULT expressions", "DEFAULT expression");
pub(super) const CHECK: Clause = Clause::standalone("check constraints", "check constraint");
const GENERATED: Clause = Clause::standalone("column generation expressions", "column generation expression");

/// Types that one btree operator family compares with one another.
const FAMILIES: [&[TypeId]; 4] = [
    &[TypeId::INT2, TypeId::INT4, TypeId::INT8],
    &[TypeId::FLOAT4, TypeId::FLOAT8],
    &[TypeId::DATE, TypeId::TIMESTAMP, TypeId::TIMESTAMPTZ],
    &[TypeId::TEXT, TypeId::NAME],
];

pub(super) fn can_be_identity(ty: Type) -> bool {
    FAMILIES[0].contains(&ty.id)
}

/// A constraint, with the columns that it is about.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub constraint: &'a ast::Constraint,
    pub columns: &'a [ast::Ident],
}

impl<'a> Placed<'a> {
    pub fn on_table(constraint: &'a ast::Constraint) -> Placed<'a> {
        Placed { constraint, columns: &constraint.columns }
    }

    pub fn on_column(column: &'a ast::Column) -> impl Iterator<Item = Placed<'a>> {
        column.constraints.iter().map(|constraint| Placed { constraint, columns: core::slice::from_ref(&column.name) })
    }

    fn positions(&self, table: &str, fields: &[Field]) -> Result<Vec<usize>> {
        let missing = |column: &ast::Ident| match self.constraint.kind {
            ConstraintKind::PrimaryKey | ConstraintKind::Unique => {
                problem!(phrases::NO_KEY_COLUMN, column.span, &column.text)
            }
            ConstraintKind::References { .. } => problem!(phrases::NO_FOREIGN_KEY_COLUMN, column.span, &column.text),
            _ => {
                problem!(errors::NO_COLUMN_OF, column.span, &column.text, table).for_want_of(Sort::Column, &column.text)
            }
        };
        self.columns.iter().map(|column| position_of(fields, &column.text).ok_or_else(|| missing(column))).collect()
    }

    /// Records what the constraint says of its columns.
    pub fn mark(&self, table: &str, fields: &mut [Field]) -> Result<()> {
        let (kind, span) = (&self.constraint.kind, self.constraint.span);
        if matches!(kind, ConstraintKind::PrimaryKey) && fields.iter().any(|field| field.primary_key) {
            return Err(problem!(phrases::TWO_PRIMARY_KEYS, span, table));
        }
        for (key_position, position) in self.positions(table, fields)?.into_iter().enumerate() {
            let field = &mut fields[position];
            match kind {
                ConstraintKind::Null => field.ty.nullable = !field.primary_key,
                ConstraintKind::NotNull => field.ty.nullable = false,
                ConstraintKind::Generated(_) => field.filled = Filled::Generated,
                ConstraintKind::PrimaryKey => {
                    (field.primary_key, field.key_position, field.ty.nullable) = (true, key_position as u8, false);
                }
                ConstraintKind::Identity { always } if can_be_identity(field.ty) => {
                    field.filled = if *always { Filled::IdentityAlways } else { Filled::IdentityByDefault };
                    field.ty.nullable = false;
                }
                ConstraintKind::Identity { .. } => return Err(problem!(phrases::IDENTITY_TYPE, span)),
                _ => {}
            }
        }
        Ok(())
    }
}

impl Checker<'_> {
    /// Checks the constraint's types, and records a default. Returns the other table that it refers to, if any.
    pub(super) fn check_constraint(
        &mut self,
        table: &ast::Name,
        fields: &mut [Field],
        placed: Placed,
    ) -> Result<Option<TypeId>> {
        let positions = placed.positions(&table.name, fields)?;
        if let (ConstraintKind::Default(value), &[position]) = (&placed.constraint.kind, &positions[..]) {
            let column = &mut fields[position];
            let filled =
                self.unless_unmodelled(&mut |checker| checker.check_default(&column.name, column.ty, value))?;
            column.filled = filled.unwrap_or(Filled::Default(column.ty.id));
            return Ok(None);
        }
        let columns: Vec<&Field> = positions.into_iter().map(|position| &fields[position]).collect();
        let span = placed.constraint.span;
        let referenced = self.unless_unmodelled(&mut |checker| {
            match (&placed.constraint.kind, &columns[..]) {
                (ConstraintKind::Generated(value), [column]) => {
                    let node = checker.expr_over_stored_row(table, fields, GENERATED, value)?;
                    checker.require_immutable(node, &phrases::MUTABLE_GENERATION)?;
                    checker.store_default(&column.name, column.ty, node)?;
                }
                (ConstraintKind::Check(condition), _) => {
                    checker.after_keyword("CHECK", |checker| {
                        let node = checker.expr_over_stored_row(table, fields, CHECK, condition)?;
                        checker.demand(node, TypeId::BOOL, "CHECK")
                    })?;
                }
                (ConstraintKind::PrimaryKey | ConstraintKind::Unique, _) => {
                    columns.iter().try_for_each(|column| checker.require_btree(column.ty, span))?;
                }
                (ConstraintKind::References { table: other, columns: keys }, _) => {
                    let is_own = other.name == table.name && (other.schema.is_none() || other.schema == table.schema);
                    let id = if is_own { None } else { Some(checker.relation(other)?) };
                    let other_fields = id.map_or_else(|| fields.to_vec(), |id| checker.fields_of(id));
                    checker.check_foreign_key(&table.name, placed, &columns, &other_fields, keys)?;
                    return Ok(id);
                }
                _ => {}
            }
            Ok(None)
        })?;
        Ok(referenced.flatten())
    }

    /// Such an expression may read one system column.
    fn expr_over_stored_row(
        &mut self,
        table: &ast::Name,
        fields: &[Field],
        clause: Clause,
        expr: &ast::Expr,
    ) -> Result<NodeId> {
        let mut fields = fields.to_vec();
        fields.extend(self.system.policy().system_columns.then_some(Field::builtin("tableoid", TypeId::OID)));
        self.expr_over(&table.name, &fields, clause, expr)
    }

    pub(super) fn check_default(&mut self, column: &str, ty: Type, value: &ast::Expr) -> Result<Filled> {
        let node = self.default_expression(value)?;
        let written = self.ty(node);
        self.store_default(column, ty, node)?;
        Ok(match value.kind {
            // The server keeps no such default, unless it overrides a domain's.
            ast::ExprKind::Literal(ast::Literal::Null) if self.catalog.base(ty.id) == ty.id => Filled::Null,
            _ => Filled::Default(if written.is_unknown() { ty.id } else { written.id }),
        })
    }

    pub(super) fn default_expression(&mut self, value: &ast::Expr) -> Result<NodeId> {
        self.expr_in(DEFAULT, value).map_err(|problem| match problem.is(&errors::NO_COLUMN) {
            true => problem!(phrases::COLUMN_IN_DEFAULT, problem.span),
            false => problem,
        })
    }

    fn store_default(&mut self, column: &str, to: Type, node: NodeId) -> Result<()> {
        let context = CastContext::Assignment;
        let stored = self.convert(node, to, context, Reason::Column(column.into()))?;
        let refusal = || problem!(phrases::DEFAULT_TYPE, self.span(node), column, to, self.ty(node));
        stored.map(drop).ok_or_else(|| refusal().because(Cause::Cast { node, to, context }))
    }

    pub(super) fn require_btree(&self, ty: Type, span: Span) -> Result<()> {
        self.require_modelled(ty.id, span)?;
        // Arrays and rows have an operator class whatever they hold, and fail only once two values are compared.
        let base = self.catalog.base(ty.id);
        let is_container = self.catalog.element(base).is_some() || self.catalog.is_composite(base);
        if is_container || self.system.is_comparable(self.catalog, ty, Need::Ordering) {
            return Ok(());
        }
        Err(problem!(phrases::NO_OPERATOR_CLASS, span, ty, "btree"))
    }

    fn check_foreign_key(
        &self,
        table: &str,
        placed: Placed,
        columns: &[&Field],
        other: &[Field],
        keys: &[ast::Ident],
    ) -> Result<()> {
        let span = placed.constraint.span;
        let mut referenced: Vec<&Field> = other.iter().filter(|field| keys.is_empty() && field.primary_key).collect();
        for key in keys {
            let position = position_of(other, &key.text);
            referenced
                .push(&other[position.ok_or_else(|| problem!(phrases::NO_FOREIGN_KEY_COLUMN, key.span, &key.text))?]);
        }
        if let (ConstraintKind::References { table, .. }, true) = (&placed.constraint.kind, referenced.is_empty()) {
            return Err(problem!(phrases::NO_PRIMARY_KEY, table.span, &table.name));
        }
        if referenced.len() != columns.len() {
            return Err(problem!(phrases::FOREIGN_KEY_WIDTH, span));
        }
        for (position, key) in referenced.into_iter().enumerate() {
            let column = columns.get(if keys.is_empty() { key.key_position.into() } else { position });
            let Some(column) = column else { continue };
            self.require_modelled(column.ty.id, span).and(self.require_modelled(key.ty.id, span))?;
            if !self.can_reference(column.ty, key.ty) {
                let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
                let usual = || format!("{table}_{}_fkey", names.join("_"));
                let name = placed.constraint.name.as_ref().map_or_else(usual, |name| name.text.clone());
                return Err(problem!(phrases::FOREIGN_KEY_TYPE, span, name));
            }
        }
        Ok(())
    }

    /// The key's own operator family must compare the two, directly or after an implicit cast.
    fn can_reference(&self, column: Type, key: Type) -> bool {
        let catalog: &Catalog = self.catalog;
        let (from, key) = (catalog.base(column.id), catalog.base(key.id));
        let Some(class) = operator_class(catalog, key, Need::Ordering) else { return from == key };
        from == key
            || FAMILIES.iter().any(|family| family.contains(&from) && family.contains(&class))
            || self.system.find_cast(catalog, column, Type::of(class), CastContext::Implicit).is_some()
    }
}
