//! NOT NULL, which from PostgreSQL 18 on is a constraint with a name.

use alloc::collections::BTreeSet;

use super::constraints::Placed;
use crate::catalog::{Attachment, AttachmentId, AttachmentKind, Object, Register, TypeId};
use crate::check::Checker;
use crate::phrases::attachments as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::ConstraintKind;

impl Checker<'_> {
    /// Gives a constraint to each column that is NOT NULL and has none, of its own or inherited.
    pub(super) fn name_not_nulls(&mut self, table: TypeId, constraints: &[Placed]) -> Result<()> {
        if !self.system.policy().names_not_null || self.catalog.get(table).relation.is_none() {
            return Ok(());
        }
        let family = self.catalog.with_ancestors(table);
        let named: BTreeSet<&str> =
            set_of(family.into_iter().flat_map(|member| self.not_nulls(member)).map(|(_, column)| column));
        let lacking =
            self.catalog.columns(table).iter().filter(|field| !field.ty.nullable && !named.contains(&*field.name));
        for column in lacking.map(|field| field.name.to_string()).collect::<Vec<_>>() {
            let declares = |placed: &&Placed| {
                matches!(placed.constraint.kind, ConstraintKind::NotNull)
                    && placed.columns.iter().any(|own| own.text == column)
            };
            let name = match constraints.iter().filter(|placed| placed.constraint.name.is_some()).find(declares) {
                Some(placed) => self.constraint_name(table, placed.constraint, &column, "not_null")?,
                None => self.generated_name(table, &column, "not_null", &[Register::Constraint]),
            };
            self.catalog.attach(
                table,
                Attachment { name, kind: AttachmentKind::NotNull { column: column.clone() } },
                &[&column],
            );
        }
        Ok(())
    }

    pub(super) fn drop_not_null(&mut self, table: TypeId, column: &str, span: Span) -> Result<()> {
        let is_identity =
            self.catalog.columns(table).iter().any(|field| field.name == column && field.filled.is_identity());
        if is_identity && self.system.policy().checks_attachments {
            return Err(problem!(phrases::COLUMN_IS, span, column, self.table_name(table), "an identity"));
        }
        let is_key = self.catalog.columns(table).iter().any(|field| field.name == column && field.primary_key);
        if is_key && self.system.policy().checks_attachments && !self.catalog.has_unknown_attachments() {
            return Err(problem!(phrases::IN_PRIMARY_KEY, span, column));
        }
        let holds = |parent: &TypeId| {
            self.catalog.columns(*parent).iter().any(|field| field.name == column && !field.ty.nullable)
        };
        if let Some(parent) =
            self.catalog.parents_of(table).find(holds).filter(|_| self.system.policy().checks_attachments)
        {
            if self.catalog.partition_key(parent).is_some() {
                return Err(problem!(phrases::NOT_NULL_IN_PARENT, span, column));
            }
            let family = self.catalog.with_ancestors(table).into_iter();
            let named = family.flat_map(|member| self.not_nulls(member)).find(|&(_, own)| own == column);
            if let Some(inherited) = named.and_then(|(id, _)| self.catalog.attachment(id)) {
                return Err(problem!(phrases::DROP_INHERITED, span, &inherited.name, self.table_name(table)));
            }
        }
        for member in self.catalog.with_descendants(table) {
            let own: Vec<AttachmentId> =
                self.not_nulls(member).filter(|&(_, own)| own == column).map(|(id, _)| id).collect();
            own.into_iter().for_each(|id| self.catalog.remove(&Object::Attachment(id)));
            let mut fields = self.fields_of(member);
            fields
                .iter_mut()
                .filter(|field| field.name == column)
                .for_each(|field| field.ty.nullable = !field.primary_key);
            self.catalog.set_columns(member, fields);
        }
        Ok(())
    }

    fn not_nulls(&self, table: TypeId) -> impl Iterator<Item = (AttachmentId, &str)> {
        self.catalog.attachments_of(table).filter_map(|(id, attachment)| match &attachment.kind {
            AttachmentKind::NotNull { column } => Some((id, &**column)),
            _ => None,
        })
    }
}
