//! Schemas and the search path.

use super::Catalog;
use crate::prelude::*;

pub(super) const INITIAL_SCHEMAS: [&str; 4] = ["pg_catalog", "information_schema", "public", "pg_temp"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SchemaId(pub u16);

impl SchemaId {
    pub const BUILTIN: SchemaId = SchemaId(0);
    pub const INFORMATION: SchemaId = SchemaId(1);
    pub const PUBLIC: SchemaId = SchemaId(2);
    pub const TEMPORARY: SchemaId = SchemaId(3);
}

impl Catalog {
    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        self.names.get(name)?.schema
    }

    /// Empty once the schema is dropped.
    pub fn schema_name(&self, schema: SchemaId) -> &str {
        &self.schemas[usize::from(schema.0)]
    }

    /// How many schemas there have been, dropped ones included.
    pub fn schema_count(&self) -> usize {
        self.schemas.len()
    }

    pub fn add_schema(&mut self, name: &str) {
        let schema = SchemaId(self.schemas.len() as u16);
        self.schemas.push_back_mut(name.into());
        self.names.edit(name, &mut |bearers| bearers.schema = Some(schema));
    }

    pub fn rename_schema(&mut self, schema: SchemaId, name: &str) {
        self.unname_schema(schema);
        self.schemas.set_mut(schema.0.into(), name.into());
        self.names.edit(name, &mut |bearers| bearers.schema = Some(schema));
    }

    pub(super) fn unname_schema(&mut self, schema: SchemaId) {
        self.names.edit(&self.schemas[usize::from(schema.0)], &mut |bearers| bearers.schema = None);
        self.schemas.set_mut(schema.0.into(), String::new());
    }

    /// Where an unqualified CREATE puts its object.
    pub fn creation_schema(&self) -> Option<SchemaId> {
        self.settings.search_path.iter().find_map(|name| self.schema(name))
    }

    /// How early `schema` is searched, or `None` if it is not. A `qualifier` is the only schema searched.
    pub fn search_rank(&self, schema: SchemaId, qualifier: Option<SchemaId>) -> Option<usize> {
        if let Some(qualifier) = qualifier {
            return (schema == qualifier).then_some(0);
        }
        let name = self.schema_name(schema);
        match self.settings.search_path.iter().position(|listed| listed == name) {
            Some(position) => Some(position + 2),
            None if schema == SchemaId::TEMPORARY => Some(0),
            None => (schema == SchemaId::BUILTIN).then_some(1),
        }
    }

    /// The schemas that have a `search_rank`, each once.
    pub(super) fn searched(&self, qualifier: Option<SchemaId>) -> Vec<SchemaId> {
        if let Some(qualifier) = qualifier {
            return vec![qualifier];
        }
        let listed = self.settings.search_path.iter().filter_map(|name| self.schema(name));
        let mut schemas: Vec<SchemaId> = listed.chain([SchemaId::TEMPORARY, SchemaId::BUILTIN]).collect();
        schemas.sort_unstable();
        schemas.dedup();
        schemas
    }
}
