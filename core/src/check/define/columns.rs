//! What any list of columns must satisfy, in a table, a view or a composite type.

use alloc::collections::BTreeSet;

use crate::catalog::{
    Catalog, Category, Field, Filled, Object, RelationKind, SchemaId, Type, TypeDef, TypeId, TypeKind,
};
use crate::check::Checker;
use crate::check::scope::is_system_column;
use crate::phrases::{definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::span::Span;
use crate::syntax::ast;

const MAX_COLUMNS: usize = 1_600;

/// Values are read, printed and compared by recursion over their types.
const MAX_TYPE_DEPTH: usize = 128;

impl Checker<'_> {
    /// The field that a column declares, before its constraints.
    pub fn declared_field(&mut self, column: &ast::Column) -> Result<Field> {
        let Some(name) = &column.ty else {
            return Err(problem!(errors::NO_COLUMN, column.name.span, &column.name.text));
        };
        let ty = self.declared_type(name)?.nullable_if(name.nullable.unwrap_or(!column.serial));
        self.require_storable(&column.name.text, ty, name.span)?;
        let filled = if column.serial { Filled::Default(TypeId::INT8) } else { Filled::Null };
        let collation = self.declared_collation(ty, column.collation())?;
        Ok(Field { filled, collation, ..Field::new(column.name.text.clone(), ty) })
    }

    pub(super) fn require_storable(&self, column: &str, ty: Type, span: Span) -> Result<()> {
        let innermost = self.catalog.element(ty.id).unwrap_or(ty.id);
        if is_pseudo(self.catalog, innermost) {
            return Err(problem!(phrases::PSEUDO_COLUMN, span, column, ty));
        }
        self.require_shallow(ty.id, 0, span)
    }

    /// Fails if the type, inside `above` others, would be nested too deeply.
    pub(super) fn require_shallow(&self, id: TypeId, above: usize, span: Span) -> Result<()> {
        if above + layers(self.catalog, id).take(MAX_TYPE_DEPTH).count() >= MAX_TYPE_DEPTH {
            return Err(problem!(phrases::TYPE_TOO_DEEP, span, MAX_TYPE_DEPTH).because(Cause::Limit));
        }
        Ok(())
    }

    /// Fails if a field of this type would put the composite inside itself, or inside too many others.
    pub(super) fn require_finite(&self, composite: TypeId, field: TypeId, span: Span) -> Result<()> {
        let mut holds_rows = false;
        for layer in layers(self.catalog, field) {
            if layer.contains(&composite) {
                return Err(problem!(phrases::CONTAINS_ITSELF, span, composite));
            }
            holds_rows |= layer.iter().any(|&id| self.catalog.is_composite(id));
        }
        let (mut above, mut layer) = (0, set_of([composite]));
        while holds_rows && !layer.is_empty() && above < MAX_TYPE_DEPTH {
            let holders = layer.iter().flat_map(|&id| self.catalog.holders_of(id)).filter_map(|holder| match *holder {
                Object::Column(owner, _) => Some(owner),
                _ => holder.ty(),
            });
            (above, layer) = (above + 1, set_of(holders));
        }
        self.require_shallow(field, above, span)
    }

    /// The definition of a composite type or relation with these fields, once they are found fit.
    pub(super) fn row_definition(
        &self,
        schema: SchemaId,
        name: &ast::Name,
        relation: Option<RelationKind>,
        fields: Vec<Field>,
    ) -> Result<TypeDef> {
        self.require_distinct(&fields, relation, name.span)?;
        let kind = TypeKind::Composite { fields: fields.into() };
        Ok(TypeDef { relation, ..TypeDef::new(schema, name.name.clone(), Category::COMPOSITE, kind) })
    }

    pub(super) fn require_distinct(&self, fields: &[Field], relation: Option<RelationKind>, span: Span) -> Result<()> {
        require_few(fields, span)?;
        let is_stored = relation.is_some_and(|kind| kind != RelationKind::View) && self.system.policy().system_columns;
        let mut seen = BTreeSet::new();
        for field in fields {
            if !seen.insert(&*field.name) {
                return Err(problem!(errors::REPEATED_TARGET, span, &*field.name));
            }
            if is_stored && is_system_column(&field.name) {
                return Err(problem!(phrases::SYSTEM_COLUMN_NAME, span, &*field.name));
            }
        }
        Ok(())
    }

    pub(super) fn fields_of(&self, id: TypeId) -> Vec<Field> {
        self.catalog.columns(id).to_vec()
    }
}

pub(super) fn require_few(fields: &[Field], span: Span) -> Result<()> {
    if fields.len() > MAX_COLUMNS { Err(problem!(phrases::TOO_MANY_COLUMNS, span, MAX_COLUMNS)) } else { Ok(()) }
}

pub(super) fn is_pseudo(catalog: &Catalog, id: TypeId) -> bool {
    matches!(catalog.kind(id), TypeKind::Pseudo)
}

/// Whether two columns have one type, whatever their nullability.
pub(super) fn same_type(left: Type, right: Type) -> bool {
    (left.id, left.modifier) == (right.id, right.modifier)
}

/// The script's own types in this one, outermost first. Each layer names a type once, since composites can double.
fn layers(catalog: &Catalog, id: TypeId) -> impl Iterator<Item = BTreeSet<TypeId>> {
    let below = move |layer: &BTreeSet<TypeId>| {
        let parts = layer.iter().flat_map(|&id| catalog.components(id));
        let next = set_of(parts.filter(|&part| !catalog.is_builtin(part)));
        (!next.is_empty()).then_some(next)
    };
    core::iter::successors((!catalog.is_builtin(id)).then(|| set_of([id])), below)
}
