//! CREATE and ALTER SEQUENCE: the type that it counts in, and the column that it goes with.

use super::constraints::can_be_identity;
use super::drop::is_absence;
use super::names::{occupant, unused_name};
use crate::catalog::{CastContext, Field, Object, RelationKind, SchemaId, Type, TypeId, position_of};
use crate::check::Checker;
use crate::phrases::{definitions, errors, utilities as phrases};
use crate::prelude::*;
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ConstraintKind, SequenceOptions};
use crate::tree::{Literal, NodeKind, Reason};

const SEQUENCE_COLUMNS: [Field; 3] = [
    Field::builtin("last_value", TypeId::INT8),
    Field::builtin("log_cnt", TypeId::INT8),
    Field::builtin("is_called", TypeId::BOOL),
];

impl Checker<'_> {
    pub(super) fn create_sequence(&mut self, relation: &ast::NewRelation, options: &SequenceOptions) -> Result<()> {
        let Some(schema) = self.relation_schema(relation)? else { return Ok(()) };
        self.check_counting(options)?;
        let owner = self.owning_column(schema, options)?;
        let sequence = self.add_sequence(schema, relation.name.name.clone(), relation.name.span)?;
        owner.into_iter().for_each(|column| self.catalog.add_owner(Object::Type(sequence), column));
        Ok(())
    }

    pub(super) fn alter_sequence(
        &mut self,
        name: &ast::Name,
        if_exists: bool,
        options: &SequenceOptions,
    ) -> Result<()> {
        let sequence = match self.relation(name) {
            Err(problem) if if_exists && is_absence(&problem) => return Ok(()),
            found => found?,
        };
        if self.catalog.get(sequence).relation != Some(RelationKind::Sequence) {
            return Err(problem!(definitions::WRONG_KIND, name.span, &name.name, "a sequence"));
        }
        self.check_counting(options)?;
        let owner = self.owning_column(self.catalog.get(sequence).schema, options)?;
        if !options.owner.is_empty() {
            self.catalog.forget_declared(&Object::Type(sequence));
        }
        owner.into_iter().for_each(|column| self.catalog.add_owner(Object::Type(sequence), column));
        Ok(())
    }

    /// Each number is a `bigint`, and the bounds must fit the type that is written with them.
    fn check_counting(&mut self, options: &SequenceOptions) -> Result<()> {
        let mut ty = Type::of(TypeId::INT8);
        if let Some(written) = &options.ty {
            ty = self.resolve_type(written)?;
            if !can_be_identity(ty) {
                return Err(problem!(phrases::SEQUENCE_TYPE, written.span));
            }
        }
        for (option, span, digits) in &options.numbers {
            let Ok(number) = digits.parse::<i64>() else {
                let node =
                    self.node(*span, Type::UNKNOWN, NodeKind::Literal(Literal::Untyped(digits.clone())), Vec::new())?;
                self.adopt(node, Type::of(TypeId::INT8), CastContext::Implicit, Reason::Clause("a sequence"))?;
                continue;
            };
            let fits = match ty.id {
                TypeId::INT2 => i16::try_from(number).is_ok(),
                TypeId::INT4 => i32::try_from(number).is_ok(),
                _ => true,
            };
            if !fits && matches!(*option, "minvalue" | "maxvalue") {
                return Err(problem!(phrases::SEQUENCE_BOUND, *span, option.to_ascii_uppercase(), number, ty));
            }
        }
        Ok(())
    }

    fn owning_column(&self, schema: SchemaId, options: &SequenceOptions) -> Result<Option<Object>> {
        let (qualifier, table, column) = match &options.owner[..] {
            [] => return Ok(None),
            [only] if only.text == "none" => return Ok(None),
            [only] => return Err(problem!(phrases::SEQUENCE_OWNER, only.span)),
            [qualifier @ .., table, column] => (qualifier.last(), table, column),
        };
        let name =
            ast::Name { span: table.span, schema: qualifier.map(|it| it.text.clone()), name: table.text.clone() };
        let owner = self.relation(&name)?;
        let definition = self.catalog.get(owner);
        if !matches!(definition.relation, Some(RelationKind::Table | RelationKind::View)) {
            return Err(problem!(phrases::SEQUENCE_OWNER_KIND, table.span, &table.text));
        }
        if definition.schema != schema {
            return Err(problem!(phrases::SEQUENCE_OWNER_SCHEMA, table.span));
        }
        match position_of(self.catalog.columns(owner), &column.text) {
            Some(_) => Ok(Some(Object::Column(owner, column.text.clone()))),
            None => Err(problem!(errors::NO_COLUMN_OF, column.span, &column.text, &table.text)
                .for_want_of(Sort::Column, &column.text)),
        }
    }

    /// The sequence behind a serial or identity column.
    pub(super) fn add_owned_sequence(&mut self, table: TypeId, column: &ast::Column) -> Result<()> {
        if column.serial {
            let sequence = self.add_column_sequence(table, &column.name, None)?;
            self.set_default_uses(table, &column.name.text, set_of([Object::Type(sequence)]));
        }
        for constraint in &column.constraints {
            if let ConstraintKind::Identity { sequence, .. } = &constraint.kind {
                self.add_column_sequence(table, &column.name, sequence.as_ref())?;
            }
        }
        Ok(())
    }

    pub(super) fn add_column_sequence(
        &mut self,
        table: TypeId,
        column: &ast::Ident,
        name: Option<&ast::Name>,
    ) -> Result<TypeId> {
        let owner = self.catalog.get(table);
        let schema = owner.schema;
        let is_taken = |name: &str| occupant(self.catalog, schema, name).is_some() || self.is_index_name(schema, name);
        let name =
            name.map_or_else(|| unused_name(&owner.name, &column.text, "seq", &is_taken), |name| name.name.clone());
        let sequence = self.add_sequence(schema, name, column.span)?;
        self.catalog.add_owner(Object::Type(sequence), Object::Column(table, column.text.clone()));
        Ok(sequence)
    }

    fn add_sequence(&mut self, schema: SchemaId, name: String, span: Span) -> Result<TypeId> {
        let name = ast::Name { span, schema: None, name };
        let definition = self.row_definition(schema, &name, Some(RelationKind::Sequence), SEQUENCE_COLUMNS.into())?;
        self.add_named_type(definition, span)
    }
}
