//! CREATE COLLATION, and the collation that ALTER or DROP names. Only names are kept, and not what a collation does.

use crate::catalog::{CollationId, Field, SchemaId};
use crate::check::{Checker, not_modelled, qualified};
use crate::phrases::collations as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast;

impl Checker<'_> {
    pub(super) fn create_collation(&mut self, name: &ast::Name, if_not_exists: bool) -> Result<()> {
        let schema = self.target_schema(name)?;
        match self.catalog.find_collation(Some(schema), &name.name) {
            None => drop(self.catalog.add_collation(schema, &name.name)),
            Some(_) if if_not_exists || schema == SchemaId::BUILTIN => {}
            Some(_) => return Err(problem!(phrases::EXISTS, name.span, &name.name)),
        }
        Ok(())
    }

    pub(super) fn own_collation(&self, name: &ast::Name) -> Result<CollationId> {
        match self.catalog.find_collation(self.qualifier(name)?, &name.name) {
            Some(id) if self.catalog.collation_place(id).1 != SchemaId::BUILTIN => Ok(id),
            Some(_) => Err(not_modelled("changing a collation that the script has not made", name.span)),
            None => Err(self.missing(name, problem!(phrases::MISSING, name.span, qualified(name)))),
        }
    }

    pub(super) fn move_collation(
        &mut self,
        id: CollationId,
        schema: Option<SchemaId>,
        name: Option<&String>,
        span: Span,
    ) -> Result<()> {
        let (old_name, old_schema) = self.catalog.collation_place(id);
        let (schema, name) = (schema.unwrap_or(old_schema), name.map_or(old_name, String::as_str).to_owned());
        if self.catalog.find_collation(Some(schema), &name).is_some_and(|other| other != id) {
            return Err(problem!(phrases::EXISTS_IN, span, name, self.catalog.schema_name(schema)));
        }
        self.catalog.move_collation(id, schema, &name);
        Ok(())
    }

    pub(super) fn collation_name_of(&self, field: &Field) -> &str {
        self.catalog.field_collation(None, field).map_or("", |id| self.catalog.collation_name(id))
    }
}
