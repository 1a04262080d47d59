//! CREATE TABLE.

use super::columns::{require_few, same_type};
use super::constraints::Placed;
use crate::catalog::{AttachmentKind, Field, Filled, RelationKind, TypeId, TypeKind, position_of};
use crate::check::Checker;
use crate::phrases::{attachments, collations, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, TableElement};

impl Checker<'_> {
    pub(super) fn create_table(&mut self, table: &ast::CreateTable) -> Result<()> {
        let name = &table.relation.name;
        let Some(schema) = self.relation_schema(&table.relation)? else { return Ok(()) };
        let mut parents = Vec::new();
        let mut fields = self.inherited_fields(table, &mut parents)?;
        self.require_fitting_parents(table, &parents)?;
        self.require_fitting_fillings(table, &fields)?;
        let mut constraints = Vec::new();
        let redeclared = self.add_elements(&table.elements, &mut fields, &mut constraints)?;
        for placed in &constraints {
            placed.mark(&name.name, &mut fields)?;
        }
        let mut definition = self.row_definition(schema, name, Some(RelationKind::Table), fields.clone())?;
        self.require_free(schema, &name.name, true, name.span)?;
        let mut defaults = Vec::new();
        for &placed in &constraints {
            if let Some(index) = &placed.constraint.options.existing_index {
                return Err(problem!(attachments::EXISTING_IN_CREATE, index.span));
            }
            defaults.extend(self.check_constraint(name, &mut fields, placed)?);
        }

        definition.kind = TypeKind::Composite { fields: fields.into() };
        let id = self.add_named_type(definition, name.span)?;
        if !redeclared.is_empty() {
            self.catalog.edit_particulars(id, |table| table.redeclared.extend(redeclared));
        }
        for &parent in &parents {
            self.catalog.add_parent(id, parent);
            self.inherit_column_links(id, parent);
        }
        self.add_fillings(id, &constraints, defaults)?;
        if let ([parent], Some(bound), [written]) = (&parents[..], &table.bounds, &table.parents[..]) {
            self.create_partition(id, *parent, written, bound)?;
        }
        if let Some(spec) = &table.partitioning {
            self.partition_table(id, spec)?;
        }
        for &parent in &parents {
            self.inherit_indexes(id, parent, name.span)?;
        }
        self.add_checks(id, &constraints, true)?;
        self.add_keys(id, &constraints, false)?;
        for element in &table.elements {
            if let TableElement::Like { table, including } = element {
                self.copy_attachments(table, id, including);
            }
        }
        self.name_not_nulls(id, &constraints)?;
        self.add_foreign_keys(id, &constraints)?;
        for element in &table.elements {
            match element {
                TableElement::Column(column) => self.add_owned_sequence(id, column)?,
                TableElement::Like { table, including } => {
                    for field in self.copied_fields(table, including)?.into_iter().filter(Field::is_identity) {
                        let column = ast::Ident { span: table.span, text: field.name.into_owned(), quoted: false };
                        self.add_column_sequence(id, &column, None)?;
                    }
                }
                TableElement::Constraint(_) => {}
            }
        }
        Ok(())
    }

    /// The columns that come from OF, PARTITION OF or INHERITS.
    fn inherited_fields(&mut self, table: &ast::CreateTable, parents: &mut Vec<TypeId>) -> Result<Vec<Field>> {
        if let Some(name) = &table.of_type {
            let id = self.table_type(name)?;
            parents.push(id);
            return Ok(self.fields_of(id));
        }
        let is_partition = table.bounds.is_some();
        let mut fields: Vec<Field> = Vec::new();
        for name in &table.parents {
            let parent = self.relation(name)?;
            if self.catalog.get(parent).relation != Some(RelationKind::Table) {
                return Err(problem!(phrases::PARENT_NOT_TABLE, name.span, &name.name));
            }
            parents.push(parent);
            for field in self.fields_of(parent) {
                let loses_identity = !(is_partition && self.system.policy().partitions_share_identity)
                    && matches!(field.filled, Filled::IdentityAlways | Filled::IdentityByDefault);
                let filled = if loses_identity { Filled::Null } else { field.filled };
                let field = Field { primary_key: field.primary_key && is_partition, filled, ..field };
                match position_of(&fields, &field.name).map(|position| &mut fields[position]) {
                    Some(earlier) if same_type(earlier.ty, field.ty) && earlier.collation != field.collation => {
                        return Err(problem!(collations::PARENTS_CONFLICT, name.span, &*field.name));
                    }
                    Some(earlier) if same_type(earlier.ty, field.ty) => {
                        self.require_one_generation(earlier.filled, &field, name.span)?;
                        earlier.ty.nullable &= field.ty.nullable;
                    }
                    Some(_) => return Err(problem!(phrases::PARENTS_CONFLICT, name.span, &*field.name)),
                    None => fields.push(field),
                }
            }
            require_few(&fields, name.span)?;
        }
        Ok(fields)
    }

    /// Returns the inherited columns that the table declares as well.
    fn add_elements<'t>(
        &mut self,
        elements: &'t [TableElement],
        fields: &mut Vec<Field>,
        constraints: &mut Vec<Placed<'t>>,
    ) -> Result<Vec<String>> {
        let (inherited, mut redeclared) = (fields.len(), Vec::new());
        for element in elements {
            let (new, span) = match element {
                TableElement::Constraint(constraint) => {
                    constraints.push(Placed::on_table(constraint));
                    continue;
                }
                TableElement::Like { table, including } => (self.copied_fields(table, including)?, table.span),
                TableElement::Column(column) => {
                    constraints.extend(Placed::on_column(column));
                    if column.ty.is_none() && position_of(fields, &column.name.text).is_some() {
                        continue;
                    }
                    (vec![self.declared_field(column)?], column.name.span)
                }
            };
            for field in new {
                match position_of(&fields[..inherited], &field.name).map(|position| &mut fields[position]) {
                    Some(merged) if same_type(merged.ty, field.ty) && merged.collation != field.collation => {
                        return Err(problem!(collations::PARENT_CONFLICT, span, &*field.name));
                    }
                    Some(merged) if same_type(merged.ty, field.ty) => {
                        merged.ty.nullable &= field.ty.nullable;
                        redeclared.push(field.name.into_owned());
                    }
                    Some(_) => return Err(problem!(phrases::PARENT_CONFLICT, span, &*field.name)),
                    None => fields.push(field),
                }
            }
            require_few(fields, span)?;
        }
        Ok(redeclared)
    }

    /// The columns that LIKE copies, from a relation or a composite type.
    fn copied_fields(&mut self, source: &ast::Name, including: &[&str]) -> Result<Vec<Field>> {
        let id = match self.relation(source) {
            Err(problem) if problem.is(&errors::NOT_A_TABLE) => self.named_type(source)?,
            outcome => outcome?,
        };
        let mut fields = self.fields_of(id);
        for field in &mut fields {
            let option = match field.filled {
                Filled::Generated | Filled::Virtual => "generated",
                Filled::IdentityAlways | Filled::IdentityByDefault => "identity",
                Filled::Default(_) | Filled::Null => "defaults",
            };
            if !including.contains(&option) {
                field.filled = Filled::Null;
            }
            field.primary_key &= including.contains(&"indexes");
        }
        Ok(fields)
    }

    /// What LIKE copies besides the columns.
    fn copy_attachments(&mut self, source: &ast::Name, table: TypeId, including: &[&str]) {
        let Ok(source) = self.relation(source) else { return };
        for ancestor in self.catalog.with_ancestors(source) {
            self.copy_constraints(ancestor, table, &|checker, id, kind| match kind {
                _ if ancestor != source && !checker.is_handed_down(id) => false,
                AttachmentKind::Check { .. } => including.contains(&"constraints"),
                kind => matches!(kind, AttachmentKind::NotNull { .. }),
            });
        }
        if including.contains(&"generated") {
            self.inherit_column_links(table, source);
        }
        let indexes = self.catalog.indexes_of(source).filter(|_| including.contains(&"indexes"));
        for index in indexes.map(|(id, _)| id).collect::<Vec<_>>() {
            self.copy_index(index, table);
        }
    }
}
