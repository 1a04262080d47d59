//! Finding objects by name, through schemas and the search path.

use super::{Catalog, RelationKind, RoutineId, TypeId};
use crate::prelude::*;

pub(super) const INITIAL_SCHEMAS: [&str; 4] = ["pg_catalog", "information_schema", "public", "pg_temp"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SchemaId(pub u16);

impl SchemaId {
    pub const BUILTIN: SchemaId = SchemaId(0);
    pub const INFORMATION: SchemaId = SchemaId(1);
    pub const PUBLIC: SchemaId = SchemaId(2);
    pub const TEMPORARY: SchemaId = SchemaId(3);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    /// Types and relations.
    Types,
    /// Functions and operators.
    Routines,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Named {
    Type(TypeId),
    Routine(RoutineId),
    Unmodelled(Namespace),
}

impl Catalog {
    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        self.schemas.iter().position(|schema| schema == name).map(|index| SchemaId(index as u16))
    }

    pub fn schema_name(&self, schema: SchemaId) -> &str {
        &self.schemas[usize::from(schema.0)]
    }

    /// Where an unqualified CREATE puts its object.
    pub fn creation_schema(&self) -> Option<SchemaId> {
        self.search_path.iter().find_map(|name| self.schema(name))
    }

    /// How early `schema` is searched, or `None` if it is not. A `qualifier` is the only schema searched.
    pub fn search_rank(&self, schema: SchemaId, qualifier: Option<SchemaId>) -> Option<usize> {
        if let Some(qualifier) = qualifier {
            return (schema == qualifier).then_some(0);
        }
        match self.search_path.iter().position(|name| name == self.schema_name(schema)) {
            Some(position) => Some(position + 2),
            None if schema == SchemaId::TEMPORARY => Some(0),
            None => (schema == SchemaId::BUILTIN).then_some(1),
        }
    }

    pub fn find_type(&self, qualifier: Option<SchemaId>, name: &str) -> Option<TypeId> {
        self.first_on_path(qualifier, name, |relation| relation != Some(RelationKind::Sequence))
    }

    /// The row type of the table, view or sequence.
    pub fn find_relation(&self, qualifier: Option<SchemaId>, name: &str) -> Option<TypeId> {
        self.first_on_path(qualifier, name, |relation| relation.is_some())
    }

    /// Every overload of the name, in whatever schema; `search_rank` tells which are visible.
    pub fn routines_named(&self, name: &str) -> impl Iterator<Item = RoutineId> {
        let builtin = self.builtins.routines;
        let start = builtin.partition_point(|routine| *routine.name < *name);
        let end = builtin.partition_point(|routine| *routine.name <= *name);
        (start as u32..end as u32).map(RoutineId).chain(self.named(name).iter().filter_map(Named::routine))
    }

    /// The script's own types and relations that have not been dropped, by name.
    pub fn defined_types(&self) -> impl Iterator<Item = TypeId> {
        self.names.values().flatten().filter_map(Named::ty)
    }

    /// The script's own routines that have not been dropped, by name.
    pub fn defined_routines(&self) -> impl Iterator<Item = RoutineId> {
        self.names.values().flatten().filter_map(Named::routine)
    }

    /// Records that a statement which is not modelled defined or changed something of this name, in any schema.
    pub fn set_unmodelled(&mut self, namespace: Namespace, name: &str, unmodelled: bool) {
        self.unlink(name, Named::Unmodelled(namespace));
        if unmodelled {
            self.link(name, Named::Unmodelled(namespace));
        }
    }

    pub fn is_unmodelled(&self, namespace: Namespace, name: &str) -> bool {
        self.named(name).contains(&Named::Unmodelled(namespace))
    }

    pub(super) fn named(&self, name: &str) -> &[Named] {
        self.names.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn link(&mut self, name: &str, object: Named) {
        self.names.entry(name.into()).or_default().push(object);
    }

    pub(super) fn unlink(&mut self, name: &str, object: Named) -> bool {
        let Some(objects) = self.names.get_mut(name) else { return false };
        objects.iter().position(|&other| other == object).map(|index| objects.remove(index)).is_some()
    }

    fn first_on_path(
        &self,
        qualifier: Option<SchemaId>,
        name: &str,
        wanted: fn(Option<RelationKind>) -> bool,
    ) -> Option<TypeId> {
        let sorted = self.builtins.types_by_name;
        let start = sorted.partition_point(|&id| *self.get(id).name < *name);
        let builtin = sorted[start..].iter().copied().take_while(|&id| self.get(id).name == name);
        builtin
            .chain(self.named(name).iter().filter_map(Named::ty))
            .filter(|&id| wanted(self.get(id).relation))
            .filter_map(|id| Some((self.search_rank(self.get(id).schema, qualifier)?, id)))
            .min()
            .map(|(_, id)| id)
    }
}

impl Named {
    fn ty(&self) -> Option<TypeId> {
        if let Named::Type(id) = self { Some(*id) } else { None }
    }

    fn routine(&self) -> Option<RoutineId> {
        if let Named::Routine(id) = self { Some(*id) } else { None }
    }
}
