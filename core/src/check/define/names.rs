//! Where a new object goes, whether its name is free, and the array type that comes with it.

use crate::catalog::{Catalog, Category, Namespace, Object, RelationKind, SchemaId, Type, TypeDef, TypeId, TypeKind};
use crate::check::Checker;
use crate::phrases::{blocks, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::Created;

/// A schema's id has 16 bits.
const MAX_SCHEMAS: usize = 10_000;
const MAX_NAME_BYTES: usize = 63;
/// Past this many numbers, a free one is found by bisection, so that a script of namesakes takes no quadratic time.
const MAX_TRIED_IN_TURN: u32 = 64;

impl Checker<'_> {
    pub(super) fn create_schema(&mut self, name: &ast::Ident, if_not_exists: bool) -> Result<()> {
        if name.text.starts_with("pg_") {
            return Err(problem!(phrases::RESERVED_SCHEMA, name.span, &name.text));
        }
        if self.catalog.schema(&name.text).is_some() {
            return if if_not_exists { Ok(()) } else { Err(problem!(phrases::SCHEMA_EXISTS, name.span, &name.text)) };
        }
        if self.catalog.schema_count() >= MAX_SCHEMAS {
            return Err(problem!(phrases::TOO_MANY_SCHEMAS, name.span, MAX_SCHEMAS).because(Cause::Limit));
        }
        self.catalog.add_schema(&name.text);
        Ok(())
    }

    pub(super) fn existing_schema(&self, name: &str, span: Span) -> Result<SchemaId> {
        self.catalog.schema(name).ok_or_else(|| problem!(errors::NO_SCHEMA, span, name))
    }

    /// The schema that an object of this name is created in.
    pub fn target_schema(&self, name: &ast::Name) -> Result<SchemaId> {
        match &name.schema {
            Some(schema) => self.existing_schema(schema, name.span),
            None => self.catalog.creation_schema().ok_or_else(|| problem!(phrases::NO_CREATION_SCHEMA, name.span)),
        }
    }

    /// The schema for a new table, view or sequence. `None` if IF NOT EXISTS finds that there is nothing to do.
    pub(super) fn relation_schema(&self, relation: &ast::NewRelation) -> Result<Option<SchemaId>> {
        let name = &relation.name;
        let schema = if relation.temporary { SchemaId::TEMPORARY } else { self.target_schema(name)? };
        let exists =
            self.catalog.find_relation(Some(schema), &name.name).is_some() || self.is_index_name(schema, &name.name);
        let perhaps_exists = exists || self.catalog.is_unmodelled(Namespace::Types, &name.name);
        Ok((!(relation.if_not_exists && perhaps_exists)).then_some(schema))
    }

    /// Fails if a type or relation has the name. `is_relation` decides only the wording.
    pub(super) fn require_free(&self, schema: SchemaId, name: &str, is_relation: bool, span: Span) -> Result<()> {
        match occupant(self.catalog, schema, name).map(|id| self.catalog.get(id)) {
            _ if is_relation && self.is_index_name(schema, name) && !self.catalog.has_unknown_attachments() => {
                Err(problem!(phrases::RELATION_EXISTS, span, name))
            }
            None => Ok(()),
            // An array type makes way. So does whatever was lost track of, and the stand-in for a shell type.
            Some(other) if matches!(other.kind, TypeKind::Array { .. } | TypeKind::Unmodelled) => Ok(()),
            Some(_) if self.catalog.is_unmodelled(Namespace::Types, name) => Ok(()),
            Some(other) if is_relation && matches!(other.kind, TypeKind::Composite { .. }) => {
                Err(problem!(phrases::RELATION_EXISTS, span, name))
            }
            Some(_) => Err(problem!(phrases::TYPE_EXISTS, span, name)),
        }
    }

    /// Takes the name from whatever `require_free` let pass.
    pub(super) fn vacate(&mut self, schema: SchemaId, name: &str) {
        self.catalog.set_unmodelled(Namespace::Types, name, false);
        match occupant(self.catalog, schema, name) {
            Some(array) if self.catalog.element(array).is_some() => {
                let new_name = array_name(self.catalog, schema, name);
                self.catalog.edit_type(array, &mut |array| array.name = new_name.clone().into());
            }
            // What was named after it goes too, or each successor would search further for its own parts' names.
            Some(other) => {
                let sequences = self.catalog.owned_by_columns(other).filter_map(Object::ty);
                let namesakes = sequences.filter(|&id| self.catalog.get(id).name.starts_with(&format!("{name}_")));
                let lost: Vec<TypeId> = namesakes.chain(self.catalog.array_of(other)).chain([other]).collect();
                let attachments: Vec<_> =
                    self.catalog.attachments_of(other).map(|(id, _)| Object::Attachment(id)).collect();
                attachments.iter().for_each(|attachment| self.catalog.remove(attachment));
                lost.into_iter().for_each(|id| self.catalog.unname_type(id));
            }
            None => {}
        }
    }

    /// Adds a type or relation, with its array type if the system has named ones, and reports them as created.
    pub fn add_named_type(&mut self, definition: TypeDef, span: Span) -> Result<TypeId> {
        self.require_free(definition.schema, &definition.name, definition.relation.is_some(), span)?;
        self.vacate(definition.schema, &definition.name);
        let id = self.catalog.add_type(definition);
        self.report_with_array(id);
        Ok(id)
    }

    pub(super) fn report_with_array(&mut self, id: TypeId) {
        self.analysis.created.push(Created::Type(id));
        self.analysis.created.extend(add_array(self.catalog, id).map(Created::Type));
    }

    /// Like `resolve_type`, but a name that an extension or an unmodelled definition may have made gets a stand-in.
    /// So a table with one such column can still be used for its others.
    pub fn declared_type(&mut self, name: &ast::TypeName) -> Result<Type> {
        let problem = match self.resolve_type(name) {
            Err(problem) if problem.cause == Cause::Unsupported || self.doubted(&problem).is_some() => problem,
            outcome => return outcome,
        };
        let mut innermost = name;
        while let ast::TypeKind::Array(element) = &innermost.kind {
            innermost = element;
        }
        let ast::TypeKind::Named(named) = &innermost.kind else { return Err(problem) };
        if !self.catalog.doubts().is_empty() {
            self.not_checked(Problem::unsupported(&blocks::PERHAPS_TAKEN, name.span, facts![&named.name.name]));
        }
        let schema = self.target_schema(&named.name).unwrap_or(SchemaId::PUBLIC);
        Ok(Type::of(self.stand_in(schema, &named.name.name)))
    }

    pub(super) fn stand_in(&mut self, schema: SchemaId, name: &str) -> TypeId {
        let existing = occupant(self.catalog, schema, name);
        if let Some(id) = existing.filter(|&id| self.catalog.rests_on_unmodelled(id)) {
            return id;
        }
        let id = self.catalog.add_type(TypeDef::new(schema, name.into(), Category::USER, TypeKind::Unmodelled));
        if existing.is_some() {
            self.catalog.unname_type(id);
        }
        id
    }
}

pub(super) fn occupant(catalog: &Catalog, schema: SchemaId, name: &str) -> Option<TypeId> {
    catalog.find_relation(Some(schema), name).or_else(|| catalog.find_type(Some(schema), name))
}

/// `name` if it is free, or else the first of `name1`, `name2` and so on that is.
pub(super) fn numbered_name(name: &str, is_taken: &dyn Fn(&str) -> bool) -> String {
    first_free(&|number| format!("{name}{number}"), is_taken)
}

/// `owner_stem_label` as the server makes it: the label is numbered if need be, and the longer of the others is cut to fit.
pub(super) fn unused_name(owner: &str, stem: &str, label: &str, is_taken: &dyn Fn(&str) -> bool) -> String {
    let name = |number: &str| {
        let room = MAX_NAME_BYTES - label.len() - number.len() - 1 - usize::from(!stem.is_empty());
        let stem_bytes = stem.len().min((room / 2).max(room.saturating_sub(owner.len())));
        let cut = |text: &'_ str, bytes: usize| -> String {
            text.char_indices().take_while(|(at, c)| at + c.len_utf8() <= bytes).map(|(_, c)| c).collect()
        };
        let gap = if stem.is_empty() { "" } else { "_" };
        format!("{}{gap}{}_{label}{number}", cut(owner, room - stem_bytes), cut(stem, stem_bytes))
    };
    first_free(&name, is_taken)
}

fn first_free(with_number: &dyn Fn(&str) -> String, is_taken: &dyn Fn(&str) -> bool) -> String {
    let name = |number: u32| if number == 0 { with_number("") } else { with_number(&number.to_string()) };
    if let Some(free) = (0..=MAX_TRIED_IN_TURN).map(name).find(|name| !is_taken(name)) {
        return free;
    }
    let (mut taken, mut free) = (MAX_TRIED_IN_TURN, u32::MAX);
    while free - taken > 1 {
        let middle = taken + (free - taken) / 2;
        if is_taken(&name(middle)) { taken = middle } else { free = middle }
    }
    name(free)
}

pub(super) fn array_name(catalog: &Catalog, schema: SchemaId, element: &str) -> String {
    let candidates =
        (0_u32..).map(|number| if number == 0 { format!("_{element}") } else { format!("_{element}_{number}") });
    candidates.into_iter().find(|candidate| occupant(catalog, schema, candidate).is_none()).unwrap_or_default()
}

fn add_array(catalog: &mut Catalog, id: TypeId) -> Option<TypeId> {
    let element = catalog.get(id);
    // A system has arrays of the script's types if it has them of the built-in type that is most like them.
    let likeness = if element.kind == TypeKind::Base { TypeId::INT4 } else { TypeId::RECORD };
    if catalog.array_of(likeness).is_none() || element.relation == Some(RelationKind::Sequence) {
        return None;
    }
    let kind = TypeKind::Array { element: Type::of(id).nullable_if(true) };
    let array = TypeDef::new(element.schema, array_name(catalog, element.schema, &element.name), Category::ARRAY, kind);
    let array = catalog.add_type(TypeDef { collatable: element.collatable, ..array });
    catalog.edit_type(id, &mut |element| element.array = Some(array));
    Some(array)
}
