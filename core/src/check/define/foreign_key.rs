//! Foreign keys: the key that one refers to, and whether their types can be compared.

use super::constraints::Placed;
use crate::catalog::{
    Attachment, AttachmentId, AttachmentKind, CastContext, Catalog, ForeignKey, Index, IndexRole, Object, Register,
    RelationKind, SchemaId, Type, TypeId, position_of,
};
use crate::check::Checker;
use crate::check::scope::is_system_column;
use crate::phrases::{attachments as phrases, definitions};
use crate::prelude::*;
use crate::problem::{Result, Sort, facts, problem};
use crate::resolve::comparable::{Need, operator_class};
use crate::span::Span;
use crate::syntax::ast;

/// Types that one btree operator family compares with one another.
const FAMILIES: [&[TypeId]; 4] = [
    &[TypeId::INT2, TypeId::INT4, TypeId::INT8],
    &[TypeId::FLOAT4, TypeId::FLOAT8],
    &[TypeId::DATE, TypeId::TIMESTAMP, TypeId::TIMESTAMPTZ],
    &[TypeId::TEXT, TypeId::NAME],
];

impl Checker<'_> {
    pub(super) fn add_foreign_keys(&mut self, table: TypeId, constraints: &[Placed]) -> Result<()> {
        constraints.iter().try_for_each(|&placed| match &placed.constraint.kind {
            ast::ConstraintKind::References { table: other, columns, writes_on } => {
                self.require_referring_columns(table, placed.columns, *writes_on)?;
                self.add_foreign_key(table, placed, other, columns)
            }
            _ => Ok(()),
        })
    }

    fn add_foreign_key(&mut self, table: TypeId, placed: Placed, other: &ast::Name, keys: &[ast::Ident]) -> Result<()> {
        let columns: Vec<String> = placed.columns.iter().map(|column| column.text.clone()).collect();
        let name = self.constraint_name(table, placed.constraint, &columns.join("_"), "fkey")?;
        let span = placed.constraint.span;
        let mut key = ForeignKey { columns, target: table, keys: Vec::new() };
        let index = self.unless_unmodelled(&mut |checker| {
            key.target = checker.referenced_table(table, other)?;
            checker.require_key_columns(table, placed.columns)?;
            checker.referenced_key(&mut key, other, keys, placed.constraint.options.is_temporal)
        })?;
        if index.is_some() {
            if key.keys.len() != key.columns.len() {
                return Err(problem!(definitions::FOREIGN_KEY_WIDTH, span));
            }
            self.unless_unmodelled(&mut |checker| checker.require_comparable_key(table, &name, &key, span))?;
        }
        let used: Vec<Object> = key.keys.iter().map(|column| Object::Column(key.target, column.clone())).collect();
        let own: Vec<&str> = placed.columns.iter().map(|column| &*column.text).collect();
        let id = self.catalog.attach(table, Attachment { name, kind: AttachmentKind::ForeignKey(key) }, &own);
        for used in used.into_iter().chain(index.flatten().map(Object::Attachment)) {
            self.catalog.add_use(Object::Attachment(id), used);
        }
        Ok(())
    }

    fn referenced_table(&self, table: TypeId, name: &ast::Name) -> Result<TypeId> {
        let target = self.relation(name)?;
        if !self.system.policy().checks_attachments {
            return Ok(target);
        }
        if self.catalog.get(target).relation != Some(RelationKind::Table) {
            return Err(problem!(phrases::REFERENCED_NOT_TABLE, name.span, &name.name));
        }
        match [table, target].map(|id| self.catalog.get(id).schema == SchemaId::TEMPORARY) {
            [false, true] => Err(problem!(phrases::REFERENCES_ACROSS, name.span, "permanent")),
            [true, false] => Err(problem!(phrases::REFERENCES_ACROSS, name.span, "temporary")),
            _ => self.own_relation(name),
        }
    }

    fn require_key_columns(&self, table: TypeId, columns: &[ast::Ident]) -> Result<()> {
        match columns.iter().find(|column| position_of(self.catalog.columns(table), &column.text).is_none()) {
            Some(column) if is_system_column(&column.text) => {
                Err(problem!(phrases::SYSTEM_COLUMN_REFERENCE, column.span))
            }
            Some(column) => Err(problem!(definitions::NO_FOREIGN_KEY_COLUMN, column.span, &column.text)
                .for_want_of(Sort::Column, &column.text)),
            None => Ok(()),
        }
    }

    /// Fills in the columns that it refers to. Returns their index, if that is known.
    fn referenced_key(
        &mut self,
        key: &mut ForeignKey,
        name: &ast::Name,
        written: &[ast::Ident],
        has_period: bool,
    ) -> Result<Option<AttachmentId>> {
        let (target, span) = (key.target, name.span);
        let fields = self.catalog.columns(target);
        self.require_key_columns(target, written)?;
        key.keys = written.iter().map(|column| column.text.clone()).collect();
        let found = if written.is_empty() {
            let mut primary = alloc::collections::BTreeMap::new();
            primary.extend(
                fields
                    .iter()
                    .filter(|field| field.primary_key)
                    .map(|field| (field.key_position, field.name.to_string())),
            );
            key.keys = primary.into_values().collect();
            if key.keys.is_empty() {
                let missing = problem!(definitions::NO_PRIMARY_KEY, span, &name.name);
                return Err(if self.system.policy().checks_attachments {
                    missing.for_want_of(Sort::Attachment, "")
                } else {
                    missing
                });
            }
            self.catalog.primary_key(target)
        } else if set_of(&key.keys).len() < key.keys.len() {
            return Err(problem!(phrases::REPEATED_REFERENCE, span));
        } else {
            let is_on_keys = |index: &Index| {
                index
                    .columns()
                    .is_some_and(|own| own.len() == key.keys.len() && key.keys.iter().all(|it| own.contains(&&**it)))
            };
            let fits = |(_, index): &(AttachmentId, &Index)| {
                index.role.is_unique() && index.predicate.is_none() && is_on_keys(index)
            };
            self.catalog.indexes_of(target).filter(fits).min_by_key(|(_, index)| index.is_deferrable)
        };
        let Some((id, index)) = found else {
            if self.catalog.extension_of(&Object::Type(target)).is_some() || !self.system.policy().checks_attachments {
                return Ok(None);
            }
            let missing = problem!(phrases::NO_UNIQUE_KEY, span, &name.name).for_want_of(Sort::Attachment, "");
            self.refuse_unless_in_doubt(missing.hinting(&phrases::KEY_NOT_UNIQUE, Vec::new()))?;
            return Ok(None);
        };
        let is_primary = written.is_empty() && index.role == IndexRole::PrimaryKey;
        Err(match (index.is_temporal, has_period) {
            _ if index.is_deferrable => {
                problem!(
                    phrases::DEFERRABLE_KEY,
                    span,
                    if is_primary { "primary key" } else { "unique constraint" },
                    &name.name
                )
            }
            (true, false) if is_primary => problem!(phrases::PERIOD_ON_REFERENCED, span),
            (true, false) => problem!(phrases::PERIOD_NEEDED, span),
            (false, true) => problem!(phrases::PERIOD_ON_REFERENCING, span),
            _ => return Ok(Some(id)),
        })
    }

    pub(super) fn require_comparable_key(&self, table: TypeId, name: &str, key: &ForeignKey, span: Span) -> Result<()> {
        for (column, referenced) in key.columns.iter().zip(&key.keys) {
            let type_of = |table, name: &str| self.column_of(table, name).map(|field| field.ty);
            let (Some(from), Some(to)) = (type_of(table, column), type_of(key.target, referenced)) else { continue };
            self.require_modelled(from.id, span).and(self.require_modelled(to.id, span))?;
            if !self.can_reference(from, to) {
                let refusal = problem!(definitions::FOREIGN_KEY_TYPE, span, name);
                let [column, referenced] = [(table, column), (key.target, referenced)]
                    .map(|(table, name)| format!("{}.{name}", self.table_name(table)));
                return Err(refusal.hinting(&phrases::KEY_TYPES, facts![column, from, referenced, to]));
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

    /// The written name if it is free, or else a generated one.
    pub(super) fn constraint_name(
        &self,
        table: TypeId,
        constraint: &ast::Constraint,
        stem: &str,
        label: &str,
    ) -> Result<String> {
        match &constraint.name {
            Some(name) => self.require_unused(table, &[Register::Constraint], name).map(|()| name.text.clone()),
            None => Ok(self.generated_name(table, stem, label, &[Register::Constraint])),
        }
    }
}
