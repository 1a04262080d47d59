//! What constraints say of their columns, and those that hold an expression: defaults, generated columns and checks.

use alloc::collections::BTreeSet;

use crate::catalog::{
    Attachment, AttachmentId, AttachmentKind, CastContext, Field, Filled, Object, Register, Type, TypeId, position_of,
};
use crate::check::scope::is_system_column;
use crate::check::{Checker, Clause};
use crate::phrases::{attachments, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, Sort, problem};
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::syntax::ast::{self, ConstraintKind};
use crate::tree::{NodeId, NodeKind, Reason};

pub(super) const DEFAULT: Clause = Clause::standalone("DEFAULT expressions", "DEFAULT expression");
pub(super) const CHECK: Clause = Clause::standalone("check constraints", "check constraint");

pub(super) fn can_be_identity(ty: Type) -> bool {
    matches!(ty.id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8)
}

/// A column, and what its default uses.
pub(super) type DefaultUses = (String, BTreeSet<Object>);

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
        let missing = |column: &ast::Ident| {
            match self.constraint.kind {
                ConstraintKind::Unique if is_system_column(&column.text) => {
                    return problem!(attachments::SYSTEM_COLUMN_KEY, column.span);
                }
                ConstraintKind::PrimaryKey | ConstraintKind::Unique => {
                    problem!(phrases::NO_KEY_COLUMN, column.span, &column.text)
                }
                _ => problem!(errors::NO_COLUMN_OF, column.span, &column.text, table),
            }
            .for_want_of(Sort::Column, &column.text)
        };
        // A foreign key looks for the other table before its own columns.
        let is_foreign_key = matches!(self.constraint.kind, ConstraintKind::References { .. });
        self.columns
            .iter()
            .filter(|_| !is_foreign_key)
            .map(|column| position_of(fields, &column.text).ok_or_else(|| missing(column)))
            .collect()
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
                ConstraintKind::Generated { is_virtual: true, .. } => field.filled = Filled::Virtual,
                ConstraintKind::Generated { .. } => field.filled = Filled::Generated,
                ConstraintKind::PrimaryKey => {
                    (field.primary_key, field.key_position, field.ty.nullable) = (true, key_position as u8, false);
                }
                ConstraintKind::Identity { always, .. } if can_be_identity(field.ty) => {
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
    /// Checks what needs only the table's columns, and records a default. Returns that default's column and what it uses.
    pub(super) fn check_constraint(
        &mut self,
        table: &ast::Name,
        fields: &mut [Field],
        placed: Placed,
    ) -> Result<Option<DefaultUses>> {
        let positions = placed.positions(&table.name, fields)?;
        if let (ConstraintKind::Default(value), &[position]) = (&placed.constraint.kind, &positions[..]) {
            let (column, start) = (&mut fields[position], self.next_node());
            let filled =
                self.unless_unmodelled(&mut |checker| checker.check_default(&column.name, column.ty, value))?;
            column.filled = filled.unwrap_or(Filled::Default(column.ty.id));
            return Ok(Some((column.name.to_string(), self.used_since(start))));
        }
        Ok(None)
    }

    /// Notes what the table's defaults depend on, and checks its generated columns.
    pub(super) fn add_fillings(
        &mut self,
        table: TypeId,
        constraints: &[Placed],
        defaults: Vec<DefaultUses>,
    ) -> Result<()> {
        defaults.into_iter().for_each(|(column, used)| self.set_default_uses(table, &column, used));
        constraints.iter().try_for_each(|placed| match (&placed.constraint.kind, placed.columns) {
            (ConstraintKind::Generated { value, .. }, [column]) => self.generate(table, column, value),
            _ => Ok(()),
        })
    }

    pub(super) fn add_checks(&mut self, table: TypeId, constraints: &[Placed], is_new_table: bool) -> Result<()> {
        for Placed { constraint, .. } in constraints {
            let ConstraintKind::Check(condition) = &constraint.kind else { continue };
            let start = self.next_node();
            let node = self.unless_unmodelled(&mut |checker| checker.condition_on(table, CHECK, "CHECK", condition))?;
            let mut columns = BTreeSet::new();
            for node in self.nodes_since(start) {
                let NodeKind::Column(column) = &node.kind else { continue };
                if self.system.policy().checks_attachments
                    && is_system_column(&column.name)
                    && column.name != "tableoid"
                {
                    return Err(problem!(attachments::SYSTEM_COLUMN_IN_CHECK, node.span, &column.name));
                }
                columns.insert(column.name.clone());
            }
            if node.is_none() {
                // Its generated name, and the columns that it goes with, are not known.
                self.catalog.lose_track_of_attachments();
            }
            let columns: Vec<&str> = columns.iter().map(|name| &**name).collect();
            let name =
                self.constraint_name(table, constraint, if let [only] = columns[..] { only } else { "" }, "check");
            let name = name.map_err(|clash| match &constraint.name {
                Some(name) if is_new_table => problem!(attachments::CHECK_EXISTS, name.span, &name.text),
                _ => clash,
            })?;
            let (condition, no_inherit) =
                (node.map(|node| self.term(node)).unwrap_or_default(), constraint.options.no_inherit);
            let id = self.catalog.attach(
                table,
                Attachment { name, kind: AttachmentKind::Check { condition, no_inherit } },
                &columns,
            );
            self.catalog.link_expressions(id);
        }
        Ok(())
    }

    /// Gives `table` those of the source's constraints that are wanted, unless it has one of the name.
    pub(super) fn copy_constraints(
        &mut self,
        source: TypeId,
        table: TypeId,
        is_wanted: &dyn Fn(&Self, AttachmentId, &AttachmentKind) -> bool,
    ) {
        let lacks = |name: &str| self.catalog.find_attachment(table, Register::Constraint, name).is_none();
        let constraints = self
            .catalog
            .attachments_of(source)
            .filter(|(_, it)| it.registers() == [Register::Constraint] && lacks(&it.name));
        let wanted: Vec<_> =
            constraints.filter(|(id, it)| is_wanted(self, *id, &it.kind)).map(|(id, it)| (id, it.clone())).collect();
        for (original, copy) in wanted {
            self.catalog.attach_copy(original, table, copy);
        }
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

    pub(super) fn store_default(&mut self, column: &str, to: Type, node: NodeId) -> Result<()> {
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
}
