//! Collations: which there are, and which one a type or a column has.

use rpds::{RedBlackTreeMap, Vector};

use super::{Catalog, CollationId, Field, Object, RelationKind, SchemaId, TypeId, TypeKind};
use crate::prelude::*;

/// Those that every server has. Others come from its operating system, or from the script.
const BUILT_IN: [&str; 7] = ["default", "C", "POSIX", "ucs_basic", "unicode", "pg_c_utf8", "pg_unicode_fast"];

/// The columns of built-in views that show a table's text as it is.
#[rustfmt::skip]
const SHOWN_IN_C: [(&str, &[&str]); 7] = [
    ("pg_available_extensions", &["installed_version"]), ("pg_policies", &["qual", "with_check"]),
    ("pg_roles", &["rolconfig"]), ("pg_seclabels", &["objname", "provider", "label"]),
    ("pg_shadow", &["passwd", "useconfig"]), ("pg_user", &["useconfig"]), ("pg_user_mappings", &["umoptions"]),
];

impl CollationId {
    pub const DEFAULT: CollationId = CollationId(0);
    pub const C: CollationId = CollationId(1);

    pub fn is_builtin(self) -> bool {
        (self.0 as usize) < BUILT_IN.len()
    }
}

#[derive(Clone, Default)]
pub(super) struct Collations {
    places: Vector<(String, SchemaId)>,
    named: RedBlackTreeMap<(String, SchemaId), CollationId>,
}

impl Catalog {
    /// A collation in the built-in schema that is not built in is one that the operating system is assumed to have.
    pub fn collation_place(&self, id: CollationId) -> (&str, SchemaId) {
        let own = || self.collations.places.get(id.0 as usize - BUILT_IN.len());
        match BUILT_IN.get(id.0 as usize) {
            Some(name) => (name, SchemaId::BUILTIN),
            None => own().map_or(("", SchemaId::BUILTIN), |(name, schema)| (name, *schema)),
        }
    }

    pub fn collation_name(&self, id: CollationId) -> &str {
        self.collation_place(id).0
    }

    /// One that is only assumed to exist hides no other.
    pub fn find_collation(&self, qualifier: Option<SchemaId>, name: &str) -> Option<CollationId> {
        let within = |schema| match BUILT_IN.iter().position(|&builtin| builtin == name) {
            Some(index) if schema == SchemaId::BUILTIN => Some(CollationId(index as u32)),
            _ => self.collations.named.get(&(name.into(), schema)).copied(),
        };
        let rank = |&id: &CollationId| {
            let schema = self.collation_place(id).1;
            (schema == SchemaId::BUILTIN && !id.is_builtin(), self.search_rank(schema, qualifier))
        };
        self.searched(qualifier).into_iter().filter_map(within).min_by_key(rank)
    }

    pub fn add_collation(&mut self, schema: SchemaId, name: &str) -> CollationId {
        let id = CollationId((BUILT_IN.len() + self.collations.places.len()) as u32);
        self.collations.places.push_back_mut((String::new(), schema));
        self.move_collation(id, schema, name);
        id
    }

    pub fn move_collation(&mut self, id: CollationId, schema: SchemaId, name: &str) {
        self.unname_collation(id);
        self.collations.places.set_mut(id.0 as usize - BUILT_IN.len(), (name.into(), schema));
        self.collations.named.insert_mut((name.into(), schema), id);
        self.forget_declared(&Object::Collation(id));
        self.add_use(Object::Collation(id), Object::Schema(schema));
    }

    /// The latest of the script's collations that only this catalog has, with their schemas.
    pub(super) fn collations_beyond(&self, other: &Catalog) -> Vec<(String, SchemaId)> {
        let latest =
            self.collations.places.iter().rev().take_while(|&place| !other.collations.named.contains_key(place));
        latest
            .filter(|&place| place.1 != SchemaId::BUILTIN && self.collations.named.contains_key(place))
            .cloned()
            .collect()
    }

    pub(super) fn unname_collation(&mut self, id: CollationId) {
        let (name, schema) = self.collation_place(id);
        let place = (name.into(), schema);
        self.collations.named.remove_mut(&place);
    }

    /// `None` for a type that takes no collation.
    pub fn type_collation(&self, mut id: TypeId) -> Option<CollationId> {
        loop {
            let definition = self.get(id);
            match &definition.kind {
                TypeKind::Array { element } => id = element.id,
                TypeKind::Domain { .. } if definition.collatable && definition.schema == SchemaId::INFORMATION => {
                    return Some(CollationId::C);
                }
                TypeKind::Domain { base, .. } => match self.particulars(id).collation {
                    Some(own) => return Some(own),
                    None => id = base.id,
                },
                _ if !definition.collatable => return None,
                _ => return Some(if id == TypeId::NAME { CollationId::C } else { CollationId::DEFAULT }),
            }
        }
    }

    /// `owner` is the relation or composite type that has the field, if that may be a built-in one.
    pub fn field_collation(&self, owner: Option<TypeId>, field: &Field) -> Option<CollationId> {
        let of_type = self.type_collation(field.ty.id)?;
        let is_in_c = owner.filter(|&id| self.is_builtin(id)).map(|id| self.get(id)).is_some_and(|owner| {
            let shows = |&(view, columns): &(&str, &[&str])| owner.name == view && columns.contains(&&*field.name);
            owner.relation == Some(RelationKind::Table) || SHOWN_IN_C.iter().any(shows)
        });
        Some(if is_in_c { CollationId::C } else { field.collation.unwrap_or(of_type) })
    }
}
