//! Primary keys, unique constraints and exclusion constraints: each becomes an index.

use super::constraints::Placed;
use super::index::NewIndex;
use crate::catalog::{Attachment, AttachmentId, AttachmentKind, IndexRole, Register, TypeId, TypeKind, position_of};
use crate::check::Checker;
use crate::phrases::attachments as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, ConstraintKind};

impl Placed<'_> {
    fn role(&self) -> Option<IndexRole> {
        match self.constraint.kind {
            ConstraintKind::PrimaryKey => Some(IndexRole::PrimaryKey),
            ConstraintKind::Unique => Some(IndexRole::UniqueConstraint),
            ConstraintKind::Exclusion(_) => Some(IndexRole::Exclusion),
            _ => None,
        }
    }

    fn is_same_key(&self, other: &Placed) -> bool {
        let same = |left: &[ast::Ident], right: &[ast::Ident]| {
            left.iter().map(|it| &it.text).eq(right.iter().map(|it| &it.text))
        };
        let (own, others) = (&self.constraint.options, &other.constraint.options);
        let flags =
            |options: &ast::ConstraintOptions| (options.is_deferrable, options.is_temporal, options.nulls_not_distinct);
        !self.columns.is_empty()
            && same(self.columns, other.columns)
            && same(&own.include, &others.include)
            && flags(own) == flags(others)
    }
}

impl Checker<'_> {
    /// The primary key comes first. A key that repeats an earlier one only lends it a name.
    pub(super) fn add_keys(&mut self, table: TypeId, constraints: &[Placed], only: bool) -> Result<()> {
        let is_primary = |placed: &&Placed| placed.role() == Some(IndexRole::PrimaryKey);
        let in_order =
            constraints.iter().filter(is_primary).chain(constraints.iter().filter(|placed| !is_primary(placed)));
        let mut keys: Vec<(&Placed, IndexRole, Option<&ast::Ident>)> = Vec::new();
        for (placed, role) in in_order.filter_map(|placed| Some((placed, placed.role()?))) {
            self.spend(keys.len(), placed.constraint.span)?;
            let name = placed.constraint.name.as_ref();
            match keys.iter_mut().find(|(earlier, ..)| earlier.is_same_key(placed)) {
                Some((.., earlier_name)) => *earlier_name = earlier_name.or(name),
                None => keys.push((placed, role, name)),
            }
        }
        for (placed, role, name) in keys {
            let ast::Constraint { kind, options, span, .. } = placed.constraint;
            if let Some(existing) = &options.existing_index {
                self.adopt_index(table, role, name, existing)?;
                continue;
            }
            let listed;
            let body = match kind {
                ConstraintKind::Exclusion(_)
                    if !self.system.policy().excludes_in_partitions && self.catalog.partition_key(table).is_some() =>
                {
                    return Err(problem!(phrases::EXCLUSION_PARTITIONED, *span));
                }
                ConstraintKind::Exclusion(body) => body,
                _ => {
                    listed = self.key_body(table, role, placed)?;
                    &listed
                }
            };
            self.add_index(&NewIndex { table, name, role, body, options, if_not_exists: false, only, span: *span })?;
        }
        Ok(())
    }

    fn key_body(&self, table: TypeId, role: IndexRole, placed: &Placed) -> Result<ast::IndexBody> {
        let ast::Constraint { options, span, .. } = placed.constraint;
        let mut seen = alloc::collections::BTreeSet::new();
        if let Some(again) = placed.columns.iter().find(|column| !seen.insert(&column.text)) {
            let what = if role == IndexRole::PrimaryKey { "primary key" } else { "unique" };
            return Err(problem!(phrases::KEY_COLUMN_TWICE, again.span, &again.text, what));
        }
        if let Some(period) = placed.columns.last().filter(|_| options.is_temporal) {
            self.require_period(table, period)?;
            if placed.columns.len() < 2 {
                return Err(problem!(phrases::TEMPORAL_WIDTH, *span));
            }
        }
        let keys = |columns: &[ast::Ident]| columns.iter().cloned().map(ast::IndexKey::of_column).collect();
        let method = options.is_temporal.then(|| ast::Ident { span: *span, text: "gist".into(), quoted: false });
        Ok(ast::IndexBody { method, keys: keys(placed.columns), include: keys(&options.include), predicate: None })
    }

    fn require_period(&self, table: TypeId, column: &ast::Ident) -> Result<()> {
        let fields = self.catalog.columns(table);
        let kind = position_of(fields, &column.text).map(|at| self.catalog.kind(self.catalog.base(fields[at].ty.id)));
        match kind {
            None | Some(TypeKind::Range { .. } | TypeKind::Multirange { .. } | TypeKind::Unmodelled) => Ok(()),
            _ => Err(problem!(phrases::TEMPORAL_TYPE, column.span, &column.text)),
        }
    }

    /// USING INDEX: the index becomes the constraint, and takes its name.
    fn adopt_index(
        &mut self,
        table: TypeId,
        role: IndexRole,
        name: Option<&ast::Ident>,
        existing: &ast::Ident,
    ) -> Result<()> {
        let (text, span) = (&existing.text, existing.span);
        let schema = Some(self.catalog.schema_name(self.catalog.get(table).schema).into());
        let id = match self.named_index(&ast::Name { span, schema, name: text.clone() }) {
            Err(missing) => return self.refuse_unless_in_doubt(missing),
            Ok(id) => id,
        };
        let Some(index) = self.catalog.attachment(id).and_then(Attachment::index) else { return Ok(()) };
        let faults = [
            (index.role.is_constraint(), &phrases::INDEX_HAS_CONSTRAINT),
            (id.table != table, &phrases::INDEX_OF_OTHER_TABLE),
            (!index.role.is_unique(), &phrases::INDEX_NOT_UNIQUE),
            (index.columns().is_none(), &phrases::INDEX_HAS_EXPRESSIONS),
            (index.predicate.is_some(), &phrases::INDEX_IS_PARTIAL),
        ];
        if let Some((_, message)) = faults.into_iter().find(|&(holds, _)| holds) {
            return Err(problem!(*message, span, text, self.table_name(table)));
        }
        self.require_one_primary_key(table, role, span)?;
        let name = name.unwrap_or(existing);
        if name.text != *text {
            self.rename_attachment(id, name)?;
        }
        self.require_unused(table, &[Register::Constraint], name)?;
        self.catalog.edit_attachment(id, &mut |attachment| {
            if let AttachmentKind::Index(index) = &mut attachment.kind {
                index.role = role;
            }
        });
        self.mark_primary_key(id);
        Ok(())
    }

    /// Records on the table's columns that they are the index's keys, if it is a primary key.
    pub(super) fn mark_primary_key(&mut self, id: AttachmentId) {
        let index = self.catalog.attachment(id).and_then(Attachment::index);
        let Some(keys) = index.filter(|index| index.role == IndexRole::PrimaryKey).and_then(|index| index.columns())
        else {
            return;
        };
        let mut fields = self.fields_of(id.table);
        for field in &mut fields {
            if let Some(place) = keys.iter().position(|key| *key == field.name) {
                (field.primary_key, field.key_position, field.ty.nullable) = (true, place as u8, false);
            }
        }
        self.catalog.set_columns(id.table, fields);
    }
}
