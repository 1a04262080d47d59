//! Tables that take their columns from another: children, partitions and typed tables.

use alloc::collections::BTreeSet;

use super::columns::same_type;
use crate::catalog::{
    Attachment, AttachmentId, AttachmentKind, Catalog, Field, Operation, Register, TypeId, position_of,
};
use crate::check::Checker;
use crate::phrases::{attachments, collations, definitions as phrases, errors, utilities};
use crate::prelude::*;
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Change};

fn has_column(catalog: &Catalog, table: TypeId, column: &str) -> bool {
    position_of(catalog.columns(table), column).is_some()
}

/// The table, and those below it that have the column from nowhere else.
pub(super) fn losers_of(catalog: &Catalog, table: TypeId, column: &str) -> BTreeSet<TypeId> {
    let (family, mut losers) = (catalog.with_descendants(table), set_of([table]));
    let declares = |member| catalog.particulars(member).redeclared.contains(column);
    let loses = |member: TypeId, losers: &BTreeSet<TypeId>| {
        let mut sources = catalog.parents_of(member).filter(|&parent| has_column(catalog, parent, column));
        !losers.contains(&member) && !declares(member) && sources.all(|parent| losers.contains(&parent))
    };
    // A child may be listed before the second of its parents.
    loop {
        let count = losers.len();
        for &member in &family {
            if loses(member, &losers) {
                losers.insert(member);
            }
        }
        if losers.len() == count {
            return losers;
        }
    }
}

/// Fails if the change is to a column that a parent, a type or a partition key fixes.
pub(super) fn require_own_column(catalog: &Catalog, table: TypeId, change: &Change) -> Result<()> {
    let (column, verb, of_typed_table) = match change {
        Change::AddColumn { column, .. } => (&column.name, "add", "add column to"),
        Change::DropColumn { name, .. } => (name, "drop", "drop column from"),
        Change::RenameColumn(name, _) => (name, "rename", "rename column of"),
        Change::ColumnType { name, .. } => (name, "alter", "alter column type of"),
        _ => return Ok(()),
    };
    let (name, span) = (&column.text, column.span);
    let adds = matches!(change, Change::AddColumn { .. });
    for parent in catalog.parents_of(table) {
        if catalog.get(parent).relation.is_none() {
            return Err(problem!(phrases::TYPED_TABLE, span, of_typed_table));
        }
        if adds && catalog.partition_key(parent).is_some() {
            return Err(problem!(phrases::PARTITION_COLUMN, span));
        }
        if !adds && has_column(catalog, parent, name) {
            return Err(problem!(phrases::INHERITED_COLUMN, span, verb, name));
        }
    }
    if !matches!(change, Change::DropColumn { .. } | Change::ColumnType { .. }) {
        return Ok(());
    }
    let is_keyed = |&member: &TypeId| {
        let mut steps =
            catalog.particulars(member).partitioning.iter().flat_map(|it| &it.terms).flat_map(|term| &term.0);
        steps.any(|step| matches!(&step.operation, Operation::Column(read) if read == name))
    };
    match catalog.with_descendants(table).into_iter().find(is_keyed) {
        Some(keyed) => Err(problem!(phrases::KEY_COLUMN, span, verb, name, &*catalog.get(keyed).name)),
        None => Ok(()),
    }
}

fn require_same_fields(columns: &[Field], fields: &[Field], table: &ast::Name) -> Result<()> {
    for (column, field) in columns.iter().zip(fields) {
        if column.name != field.name {
            return Err(problem!(utilities::TYPED_NAME, table.span, &*column.name, &*field.name));
        }
        if !same_type(column.ty, field.ty) || column.collation != field.collation {
            return Err(problem!(utilities::TYPED_TYPE, table.span, &table.name, &*field.name));
        }
    }
    match (fields.get(columns.len()), columns.get(fields.len())) {
        (Some(missing), _) => Err(problem!(utilities::TYPED_MISSING, table.span, &*missing.name)),
        (_, Some(extra)) => Err(problem!(utilities::TYPED_EXTRA, table.span, &*extra.name)),
        _ => Ok(()),
    }
}

impl Checker<'_> {
    pub(super) fn require_like_parent(&self, child: TypeId, own: &Field, inherited: &Field, span: Span) -> Result<()> {
        let message = match same_type(own.ty, inherited.ty) {
            true if own.collation == inherited.collation => return Ok(()),
            true => &collations::CHILD_DIFFERS,
            false => &phrases::CHILD_COLUMN_TYPE,
        };
        Err(problem!(*message, span, self.table_name(child), &*own.name))
    }

    /// Fails if the change would leave a table that takes its columns from this one in disagreement with a parent.
    pub(super) fn require_family_follows(&self, table: TypeId, only: bool, change: &Change) -> Result<()> {
        let (column, refusal) = match change {
            Change::AddColumn { column, .. } => (&column.name, Some(&utilities::ADD_TO_CHILDREN)),
            Change::RenameColumn(name, _) => (name, Some(&utilities::RENAME_IN_CHILDREN)),
            Change::ColumnType { name, .. } => (name, Some(&utilities::RETYPE_IN_CHILDREN)),
            Change::DropColumn { name, .. } => (name, None),
            _ => return Ok(()),
        };
        let (catalog, family) = (&*self.catalog, self.catalog.with_descendants(table));
        let is_of_existing = has_column(catalog, table, &column.text) != matches!(change, Change::AddColumn { .. });
        if family.len() == 1 || !is_of_existing || !self.system.policy().checks_attachments {
            return Ok(());
        }
        if only && catalog.get(table).relation.is_none() {
            return Err(problem!(utilities::TYPE_OF_TABLE, column.span, self.table_name(table)));
        }
        if let Some(refusal) = refusal.filter(|_| only) {
            return Err(problem!(*refusal, column.span, &column.text));
        }
        let members = set_of(family.iter().copied());
        let is_stranger = |parent| !members.contains(&parent) && has_column(catalog, parent, &column.text);
        match (change, family[1..].iter().find(|&&member| catalog.parents_of(member).any(is_stranger))) {
            (Change::ColumnType { .. }, Some(&child)) => {
                Err(problem!(utilities::OTHER_PARENT, column.span, &column.text, self.table_name(child)))
            }
            (Change::RenameColumn(..), Some(_)) => {
                Err(problem!(phrases::INHERITED_COLUMN, column.span, "rename", &column.text))
            }
            _ => Ok(()),
        }
    }

    /// The composite type that OF names.
    pub(super) fn table_type(&mut self, name: &ast::Name) -> Result<TypeId> {
        let id = self.named_type(name)?;
        self.require_modelled(id, name.span)?;
        if self.catalog.get(id).relation.is_some() {
            return Err(problem!(utilities::ROW_TYPE_OF_TABLE, name.span, id));
        }
        if self.catalog.base(id) != id || !self.catalog.is_composite(id) {
            return Err(problem!(errors::NOT_COMPOSITE, name.span, id));
        }
        Ok(id)
    }

    /// ALTER TABLE … OF, whose table must already have the type's fields in their order; or NOT OF.
    pub(super) fn set_table_type(&mut self, table: TypeId, name: &ast::Name, of: Option<&ast::Name>) -> Result<()> {
        let parent = self.catalog.parents_of(table).next();
        let old = parent.filter(|&parent| self.catalog.get(parent).relation.is_none());
        let new = of.map(|of| self.table_type(of)).transpose()?;
        match new {
            None if old.is_none() => return Err(problem!(utilities::NOT_TYPED, name.span, &name.name)),
            None => {}
            Some(_) if old != parent => return Err(problem!(utilities::TYPED_INHERITS, name.span)),
            Some(new) => require_same_fields(self.catalog.columns(table), self.catalog.columns(new), name)?,
        }
        old.into_iter().for_each(|old| self.catalog.remove_parent(table, old));
        new.into_iter().for_each(|new| self.catalog.add_parent(table, new));
        Ok(())
    }

    /// Makes one table a child or partition of another, or no longer so.
    pub(super) fn relate(&mut self, child: TypeId, parent: TypeId, attach: bool, span: Span) -> Result<()> {
        if self.catalog.parents_of(child).any(|of| self.catalog.get(of).relation.is_none()) {
            return Err(problem!(utilities::TYPED_INHERITANCE, span));
        }
        if attach {
            if self.catalog.with_descendants(child).contains(&parent) {
                return Err(problem!(phrases::CIRCULAR_INHERITANCE, span));
            }
            let (own, inherited) = (self.fields_of(child), self.fields_of(parent));
            let is_partition = self.catalog.partition_key(parent).is_some();
            if let Some(extra) = own.iter().find(|field| is_partition && position_of(&inherited, &field.name).is_none())
            {
                let (child, parent) = (&*self.catalog.get(child).name, &*self.catalog.get(parent).name);
                return Err(problem!(phrases::PARTITION_COLUMN_EXTRA, span, child, &*extra.name, parent));
            }
            for field in inherited {
                let missing = || problem!(phrases::CHILD_COLUMN_MISSING, span, &*field.name);
                let own = &own[position_of(&own, &field.name).ok_or_else(missing)?];
                self.require_like_parent(child, own, &field, span)?;
                if is_partition && own.ty.nullable && !field.ty.nullable {
                    self.refuse_unless_changed(self.child_lacks_not_null(child, &field.name, span))?;
                }
                self.require_same_generation(own, &field, span)?;
            }
            self.require_parents_checks(child, parent, span)?;
            if !is_partition {
                // What it already inherited stays inherited.
                let is_own = |field: &&Field| {
                    !self.catalog.parents_of(child).any(|other| has_column(self.catalog, other, &field.name))
                };
                let declared: Vec<_> = own.iter().filter(is_own).map(|field| field.name.to_string()).collect();
                self.catalog.edit_particulars(child, |table| table.redeclared.extend(declared));
            }
        }
        self.catalog.remove_parent(child, parent);
        if attach {
            self.catalog.add_parent(child, parent);
            self.inherit_indexes(child, parent, span)?;
        } else {
            self.keep_inherited(child, parent);
        }
        Ok(())
    }

    fn require_parents_checks(&mut self, child: TypeId, parent: TypeId, span: Span) -> Result<()> {
        let is_lacking = |(_, check): &(AttachmentId, &Attachment)| {
            matches!(check.kind, AttachmentKind::Check { no_inherit: false, .. })
                && self.visible_attachment(child, Register::Constraint, &check.name).is_none()
        };
        let Some(name) = self.catalog.attachments_of(parent).find(is_lacking).map(|(_, check)| check.name.clone())
        else {
            return Ok(());
        };
        let missing = problem!(attachments::CHILD_CONSTRAINT_MISSING, span, &name);
        self.refuse_unless_in_doubt(missing.for_want_of(Sort::Attachment, &name))
    }

    pub(super) fn inherit_indexes(&mut self, child: TypeId, parent: TypeId, span: Span) -> Result<()> {
        let indexes = self.catalog.indexes_of(parent).filter(|_| self.catalog.partition_key(parent).is_some());
        self.give_index(indexes.map(|(index, _)| (index, child)).collect(), span)
    }

    /// A table that leaves its parent keeps the indexes and constraints that it had from there, as its own.
    fn keep_inherited(&mut self, child: TypeId, parent: TypeId) {
        let indexes: Vec<_> = self.catalog.indexes_of(child).map(|(id, _)| id).collect();
        indexes.into_iter().for_each(|index| self.catalog.detach_index(index));
        for ancestor in self.catalog.with_ancestors(parent) {
            self.copy_constraints(ancestor, child, &|checker, id, _| checker.is_handed_down(id));
        }
    }
}
