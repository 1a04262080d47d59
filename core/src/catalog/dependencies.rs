//! What depends on what.
//!
//! A link that an object's own definition shows is derived from it whenever the object is written, so nothing can
//! forget to update one. The checker declares the rest, such as what a view reads, and they go when the object does.
//! A new kind of dependant is a variant of [`Object`]; the compiler then asks how it is dropped and described.

use alloc::collections::BTreeSet;

use super::{AttachmentId, Catalog, CollationId, RelationKind, RoutineId, SchemaId, TypeId, TypeKind};
use crate::prelude::*;

/// Something that can be dropped.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Object {
    /// A type or relation.
    Type(TypeId),
    Column(TypeId, String),
    Routine(RoutineId),
    Cast(TypeId, TypeId),
    Schema(SchemaId),
    Collation(CollationId),
    /// Some default or check of this domain.
    Constraint(TypeId),
    Attachment(AttachmentId),
    /// A known extension, by its name.
    Extension(&'static str),
}

/// How one object depends on another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tie {
    InSchema,
    /// A column of its type; a domain, range, list, map or view of the types in it.
    MadeOf,
    /// An array with its element, and a multirange with its range.
    ComesWith,
    /// A routine or cast on the types that it takes and gives.
    Signature,
    /// A child, a partition or a typed table on what gives it its columns.
    Inherits,
    Uses,
    OwnedBy,
}

/// The ties that the checker declares by [`Catalog::add_use`] and [`Catalog::add_owner`].
pub(super) const DECLARED: [Tie; 2] = [Tie::Uses, Tie::OwnedBy];

/// The links that a definition shows, each as the dependent, the tie and what it depends on.
pub(super) type Derived = BTreeSet<(Object, Tie, Object)>;

impl Catalog {
    /// Notes that `used` cannot be dropped without CASCADE while `user` stands.
    pub fn add_use(&mut self, user: Object, used: Object) {
        self.graph.link(user, Tie::Uses, used);
    }

    pub fn remove_use(&mut self, user: &Object, used: &Object) {
        self.graph.unlink(user, Tie::Uses, Some(used));
    }

    /// Notes that `part` goes with `owner`, even without CASCADE.
    pub fn add_owner(&mut self, part: Object, owner: Object) {
        self.graph.link(part, Tie::OwnedBy, owner);
    }

    /// Forgets what the object was declared to use and to be owned by.
    pub fn forget_declared(&mut self, object: &Object) {
        DECLARED.into_iter().for_each(|tie| self.graph.unlink(object, tie, None));
    }

    /// What was declared to use exactly this object, oldest first.
    pub fn users_of(&self, object: &Object) -> impl Iterator<Item = &Object> + use<'_> {
        self.graph.dependents.of(Tie::Uses, object)
    }

    /// Each of the table's columns that uses something, with what it uses.
    pub fn uses_of_columns(&self, table: TypeId) -> impl Iterator<Item = (&Object, &Object)> {
        self.graph.needs.of_columns(Tie::Uses, table)
    }

    /// What the table's columns own: the sequences behind the serial and identity ones.
    pub fn owned_by_columns(&self, table: TypeId) -> impl Iterator<Item = &Object> {
        self.graph.dependents.of_columns(Tie::OwnedBy, table).map(|(_, part)| part)
    }

    /// The types and columns that are directly made of this type, if it is one of the script's own.
    pub fn holders_of(&self, id: TypeId) -> impl Iterator<Item = &Object> {
        [Tie::ComesWith, Tie::MadeOf].into_iter().flat_map(move |tie| self.graph.dependents.of(tie, &Object::Type(id)))
    }

    /// What goes with the object when it is dropped, even without CASCADE.
    pub fn parts_of(&self, object: &Object) -> impl Iterator<Item = Object> {
        let partitions = self.is_partitioned(object).then_some(Tie::Inherits);
        let parts = self.tied_to(object, [Tie::ComesWith, Tie::OwnedBy].into_iter().chain(partitions));
        let extension = if let Object::Extension(name) = object { self.installed(name) } else { None };
        let members = extension.into_iter().flat_map(|installed| installed.members());
        let attachments = object.ty().into_iter().flat_map(|table| self.attachments_of(table));
        let attachments = attachments.map(|(id, _)| Object::Attachment(id));
        parts.cloned().chain(object.ty().map(Object::Constraint)).chain(attachments).chain(members)
    }

    /// What only CASCADE drops with the object.
    pub fn dependents_of(&self, object: &Object) -> impl Iterator<Item = &Object> {
        let children = (!self.is_partitioned(object)).then_some(Tie::Inherits);
        self.tied_to(object, [Tie::InSchema, Tie::MadeOf, Tie::Signature, Tie::Uses].into_iter().chain(children))
    }

    fn is_partitioned(&self, object: &Object) -> bool {
        object.ty().is_some_and(|id| self.partition_key(id).is_some())
    }

    /// What depends on a column depends on its table too.
    fn tied_to(&self, object: &Object, ties: impl Iterator<Item = Tie>) -> impl Iterator<Item = &Object> {
        let links = &self.graph.dependents;
        ties.flat_map(move |tie| {
            let on_columns = object.ty().into_iter().flat_map(move |table| links.of_columns(tie, table));
            links.of(tie, object).chain(on_columns.map(|(_, dependent)| dependent))
        })
    }

    /// Brings the index from what a definition showed to what it shows now.
    pub(super) fn relink(&mut self, before: &Derived, after: &Derived) {
        for (dependent, tie, on) in before.difference(after) {
            self.graph.unlink(dependent, *tie, Some(on));
        }
        for (dependent, tie, on) in after.difference(before) {
            self.graph.link(dependent.clone(), *tie, on.clone());
        }
    }

    pub(super) fn derive_for_type(&self, id: TypeId) -> Derived {
        let (definition, object) = (self.get(id), Object::Type(id));
        let mut links =
            match &definition.kind {
                TypeKind::Composite { fields } if matches!(definition.relation, None | Some(RelationKind::Table)) => {
                    let own = fields.iter().filter(|field| !self.is_builtin(field.ty.id));
                    set_of(own.map(|field| {
                        (Object::Column(id, field.name.to_string()), Tie::MadeOf, Object::Type(field.ty.id))
                    }))
                }
                TypeKind::Array { .. } | TypeKind::Multirange { .. } => {
                    self.to_own_types(&object, Tie::ComesWith, self.components(id))
                }
                _ => self.to_own_types(&object, Tie::MadeOf, self.components(id)),
            };
        let fields = if let TypeKind::Composite { fields } = &definition.kind { &fields[..] } else { &[] };
        for (field, collation) in fields.iter().filter_map(|field| Some((field, field.collation?))) {
            let is_whole = !matches!(definition.relation, None | Some(RelationKind::Table));
            let holder = if is_whole { object.clone() } else { Object::Column(id, field.name.to_string()) };
            links.insert((holder, Tie::MadeOf, Object::Collation(collation)));
        }
        links.insert((object, Tie::InSchema, Object::Schema(definition.schema)));
        links
    }

    pub(super) fn derive_for_routine(&self, id: RoutineId) -> Derived {
        let (routine, object) = (self.routine(id), Object::Routine(id));
        let outputs = routine.details.outputs.iter().map(|output| output.ty.id);
        let types = routine.parameters.iter().copied().chain(outputs).chain([routine.result]);
        let mut links = self.to_own_types(&object, Tie::Signature, types.collect());
        links.insert((object, Tie::InSchema, Object::Schema(routine.schema)));
        links
    }

    pub(super) fn derive_for_cast(&self, source: TypeId, target: TypeId) -> Derived {
        self.to_own_types(&Object::Cast(source, target), Tie::Signature, vec![source, target])
    }

    /// A built-in type never changes, so nothing asks what depends on one.
    fn to_own_types(&self, dependent: &Object, tie: Tie, types: Vec<TypeId>) -> Derived {
        let own = types.into_iter().filter(|&id| !self.is_builtin(id));
        set_of(own.map(|id| (dependent.clone(), tie, Object::Type(id))))
    }
}

impl Object {
    /// The type or relation that this is.
    pub fn ty(&self) -> Option<TypeId> {
        if let Object::Type(id) = self { Some(*id) } else { None }
    }

    pub fn attachment(&self) -> Option<AttachmentId> {
        if let Object::Attachment(id) = self { Some(*id) } else { None }
    }
}
