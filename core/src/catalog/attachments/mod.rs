//! What belongs to a table besides its columns: indexes, constraints, defaults, policies, triggers and rules.
//!
//! A partition has a copy of each index of its parent, since the copy has a name of its own. Everything else that is
//! inherited is kept on the ancestor alone.

mod kinds;

use rpds::RedBlackTreeMap;

use super::{Catalog, Filled, Object, Operation, SchemaId, Tie, TypeId};
use crate::prelude::*;
pub use kinds::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AttachmentId {
    pub table: TypeId,
    /// Counts up through the script.
    serial: u32,
}

#[derive(Clone, Default)]
pub(super) struct Attachments {
    all: RedBlackTreeMap<AttachmentId, Attachment>,
    names: RedBlackTreeMap<(Register, SchemaId, String, TypeId), AttachmentId>,
    made: u32,
    are_incomplete: bool,
}

/// Reading
impl Catalog {
    pub fn attachment(&self, id: AttachmentId) -> Option<&Attachment> {
        self.attachments.all.get(&id)
    }

    /// Oldest first.
    pub fn attachments_of(&self, table: TypeId) -> impl Iterator<Item = (AttachmentId, &Attachment)> {
        let all =
            self.attachments.all.range(AttachmentId { table, serial: 0 }..=AttachmentId { table, serial: u32::MAX });
        all.map(|(&id, attachment)| (id, attachment))
    }

    pub fn indexes_of(&self, table: TypeId) -> impl Iterator<Item = (AttachmentId, &Index)> {
        self.attachments_of(table).filter_map(|(id, attachment)| Some((id, attachment.index()?)))
    }

    pub fn primary_key(&self, table: TypeId) -> Option<(AttachmentId, &Index)> {
        self.indexes_of(table).find(|(_, index)| index.role == IndexRole::PrimaryKey)
    }

    /// What goes with the column when it is dropped, and what keeps it from being dropped, oldest first.
    pub fn attachments_on(&self, table: TypeId, column: &str) -> Vec<AttachmentId> {
        let column = Object::Column(table, column.into());
        let linked = [Tie::OwnedBy, Tie::Uses].into_iter().flat_map(|tie| self.graph.dependents.of(tie, &column));
        let by_age = set_of(linked.filter_map(Object::attachment).map(|id| (id.serial, id.table.0)));
        by_age.into_iter().map(|(serial, table)| AttachmentId { table: TypeId(table), serial }).collect()
    }

    pub fn find_attachment(&self, table: TypeId, register: Register, name: &str) -> Option<AttachmentId> {
        self.attachments.names.get(&(register, self.get(table).schema, name.into(), table)).copied()
    }

    /// One that has the name, on any table of the schema.
    pub fn find_in_schema(&self, schema: SchemaId, register: Register, name: &str) -> Option<AttachmentId> {
        let (key, &id) = self.attachments.names.range((register, schema, name.into(), TypeId(0))..).next()?;
        ((key.0, key.1, &*key.2) == (register, schema, name)).then_some(id)
    }

    /// All that have the name, in whatever schema.
    pub fn attachments_named(&self, register: Register, name: &str) -> impl Iterator<Item = AttachmentId> {
        (0..self.schema_count() as u16).flat_map(move |schema| {
            let key = |table| (register, SchemaId(schema), String::from(name), TypeId(table));
            self.attachments.names.range(key(0)..=key(u32::MAX)).map(|(_, &id)| id)
        })
    }

    pub fn find_index(&self, qualifier: Option<SchemaId>, name: &str) -> Option<AttachmentId> {
        let found = self.searched(qualifier).into_iter().filter_map(|schema| {
            Some((self.search_rank(schema, qualifier)?, self.find_in_schema(schema, Register::Index, name)?))
        });
        found.min().map(|(_, id)| id)
    }

    /// The index of a partitioned table that this one of a partition is attached to.
    pub fn parent_index(&self, index: AttachmentId) -> Option<AttachmentId> {
        self.graph.needs.of(Tie::OwnedBy, &Object::Attachment(index)).find_map(Object::attachment)
    }

    /// Whether a statement that was not followed may have made or dropped some.
    pub fn has_unknown_attachments(&self) -> bool {
        self.attachments.are_incomplete
    }
}

/// Writing
impl Catalog {
    pub fn lose_track_of_attachments(&mut self) {
        self.attachments.are_incomplete = true;
    }

    /// Adds it, as a part of each of these columns.
    pub fn attach(&mut self, table: TypeId, attachment: Attachment, columns: &[&str]) -> AttachmentId {
        self.attachments.made += 1;
        let id = AttachmentId { table, serial: self.attachments.made };
        self.put_attachment(id, attachment);
        for column in set_of(columns.iter().copied()) {
            self.add_owner(Object::Attachment(id), Object::Column(table, column.into()));
        }
        id
    }

    /// Gives another table, which has the same columns, one that is made of the same and uses the same.
    pub fn attach_copy(&mut self, original: AttachmentId, table: TypeId, copy: Attachment) -> AttachmentId {
        let id = self.attach(table, copy, &[]);
        let is_key = matches!(self.attachment(id), Some(Attachment { kind: AttachmentKind::ForeignKey(_), .. }));
        for tie in [Tie::OwnedBy, Tie::Uses] {
            for needed in self.graph.needs.of(tie, &Object::Attachment(original)).cloned().collect::<Vec<_>>() {
                let needed = match needed {
                    Object::Column(own, name) if own == original.table && !(is_key && tie == Tie::Uses) => {
                        Object::Column(table, name)
                    }
                    Object::Attachment(_) if tie == Tie::OwnedBy => continue,
                    other => other,
                };
                self.graph.link(Object::Attachment(id), tie, needed);
            }
        }
        id
    }

    pub fn edit_attachment(&mut self, id: AttachmentId, edit: &mut dyn FnMut(&mut Attachment)) {
        if let Some(mut attachment) = self.take_attachment(id, self.get(id.table).schema) {
            edit(&mut attachment);
            self.put_attachment(id, attachment);
        }
    }

    /// Makes an index or a check depend on the functions, types and operator classes that it has now.
    pub fn link_expressions(&mut self, id: AttachmentId) {
        let (keys, condition) = match self.attachment(id).map(|attachment| &attachment.kind) {
            Some(AttachmentKind::Index(index)) => (&index.keys[..], index.predicate.as_ref()),
            Some(AttachmentKind::Check { condition, .. }) => (&[][..], Some(condition)),
            _ => return,
        };
        let steps = keys.iter().map(|key| &key.term).chain(condition).flat_map(|term| &term.0);
        let fields = steps.clone().zip(steps.clone().skip(1)).filter_map(|(row, step)| match &step.operation {
            Operation::Field(name) => self.field_object(row.ty.id, name),
            _ => None,
        });
        let fields: Vec<Object> = fields.collect();
        let mut used = set_of(steps.filter_map(|step| match step.operation {
            Operation::Call(routine, _) if !self.is_builtin_routine(routine) => Some(Object::Routine(routine)),
            Operation::Cast | Operation::Constant(_) if !self.is_builtin(step.ty.id) => Some(Object::Type(step.ty.id)),
            _ => None,
        }));
        used.extend(fields);
        used.extend(keys.iter().filter_map(|key| key.extension).map(Object::Extension));
        self.forget_uses(id);
        used.into_iter().for_each(|used| self.add_use(Object::Attachment(id), used));
    }

    /// What an expression depends on when it selects a field, if that is of one of the script's composite types.
    pub fn field_object(&self, row: TypeId, name: &str) -> Option<Object> {
        let row = self.base(row);
        (!self.is_builtin(row) && !self.get(row).is_anonymous()).then(|| Object::Column(row, name.into()))
    }

    /// Forgets what it was declared to use, but not what it is a part of.
    pub fn forget_uses(&mut self, id: AttachmentId) {
        self.graph.unlink(&Object::Attachment(id), Tie::Uses, None);
    }

    /// Makes a partition's index a part of its parent's.
    pub fn attach_index(&mut self, index: AttachmentId, parent: AttachmentId) {
        self.detach_index(index);
        self.add_owner(Object::Attachment(index), Object::Attachment(parent));
    }

    /// Makes a partition's index stand alone.
    pub fn detach_index(&mut self, index: AttachmentId) {
        if let Some(parent) = self.parent_index(index) {
            self.graph.unlink(&Object::Attachment(index), Tie::OwnedBy, Some(&Object::Attachment(parent)));
        }
    }

    /// Takes the names along, once the table has moved out of `old`.
    pub(super) fn follow_table_move(&mut self, table: TypeId, old: SchemaId) {
        for id in self.attachments_of(table).map(|(id, _)| id).collect::<Vec<_>>() {
            if let Some(attachment) = self.take_attachment(id, old) {
                self.put_attachment(id, attachment);
            }
        }
    }

    pub(super) fn rename_in_attachments(&mut self, table: TypeId, old: &str, new: &str) {
        for domain in self.domains_checking(table, old) {
            self.edit_particulars(domain, |domain| {
                let names = domain.domain_checks.iter_mut().flat_map(|check| check.term.columns_mut());
                names.filter(|name| *name == old).for_each(|name| *name = new.into());
            });
        }
        for id in self.attachments_on(table, old) {
            let names = self.attachments.all.get_mut(&id).map(|attachment| attachment.columns_mut(id.table, table));
            names.into_iter().flatten().filter(|name| *name == old).for_each(|name| *name = new.into());
        }
    }

    /// Also undoes what it says of the table's columns.
    pub(super) fn remove_attachment(&mut self, id: AttachmentId) {
        let Some(removed) = self.take_attachment(id, self.get(id.table).schema) else { return };
        let mut fields = match &removed.kind {
            AttachmentKind::Index(index) if index.role != IndexRole::PrimaryKey => return,
            AttachmentKind::Index(_) | AttachmentKind::Default { .. } => self.columns(id.table).to_vec(),
            _ => return,
        };
        for field in &mut fields {
            match &removed.kind {
                AttachmentKind::Default { column } if field.name == *column => field.filled = Filled::Null,
                AttachmentKind::Default { .. } => {}
                _ => field.primary_key = false,
            }
        }
        self.set_columns(id.table, fields);
    }

    fn put_attachment(&mut self, id: AttachmentId, attachment: Attachment) {
        let schema = self.get(id.table).schema;
        self.names.record(&self.get(id.table).name.clone());
        for &register in attachment.registers() {
            self.attachments.names.insert_mut((register, schema, attachment.name.clone(), id.table), id);
        }
        self.attachments.all.insert_mut(id, attachment);
    }

    fn take_attachment(&mut self, id: AttachmentId, schema: SchemaId) -> Option<Attachment> {
        let attachment = self.attachment(id)?.clone();
        self.names.record(&self.get(id.table).name.clone());
        for &register in attachment.registers() {
            self.attachments.names.remove_mut(&(register, schema, attachment.name.clone(), id.table));
        }
        self.attachments.all.remove_mut(&id);
        Some(attachment)
    }
}
