//! The changes to the columns and constraints of a table, view or composite type.

use super::constraints::Placed;
use super::inheritance::{losers_of, require_own_column};
use crate::catalog::{Field, Filled, Object, RelationKind, TypeId, position_of};
use crate::check::Checker;
use crate::phrases::{attachments, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Change, ConstraintKind};

/// The relation or composite type that one statement changes.
pub(super) struct Altered<'a> {
    pub id: TypeId,
    pub name: &'a ast::Name,
    only: bool,
}

const TYPE_PASS: u8 = 1;
const PASSES: u8 = 5;

/// The server makes a statement's changes in passes, whatever their written order.
fn pass_of(change: &Change) -> u8 {
    match change {
        Change::DropColumn { .. } | Change::DropConstraint { .. } | Change::DropFilling { .. } => 0,
        Change::ColumnType { .. } => TYPE_PASS,
        Change::AddColumn { .. } => 2,
        Change::AddConstraint(added) => match added.kind {
            ConstraintKind::Null => 0,
            ConstraintKind::Check(_) | ConstraintKind::References { .. } | ConstraintKind::Identity { .. } => 4,
            _ => 3,
        },
        _ => 4,
    }
}

impl Checker<'_> {
    /// Changes a table, view or composite type, and the tables that take their columns from it.
    pub(super) fn alter_fields(&mut self, id: TypeId, name: &ast::Name, only: bool, changes: &[Change]) -> Result<()> {
        let altered = Altered { id, name, only };
        let mut new_types = Vec::new();
        for change in changes {
            if let Change::ColumnType { name, ty, collation, using } = change {
                self.require_allowed(&altered, change)?;
                new_types.push(self.prepare_column_type(&altered, name, ty, collation.as_ref(), using.as_ref())?);
            }
        }
        let mut held = Vec::new();
        for pass in 0..PASSES {
            if pass == TYPE_PASS {
                new_types.iter().try_for_each(|change| self.change_column_type(&altered, change))?;
                held = self.retype_dependants(id, &new_types)?;
                continue;
            }
            for change in changes.iter().filter(|change| pass_of(change) == pass) {
                self.require_allowed(&altered, change)?;
                self.change_fields(&altered, change)?;
            }
        }
        held.into_iter().for_each(|dependant| self.explain(&attachments::RETYPED, vec![dependant]));
        Ok(())
    }

    fn require_allowed(&mut self, altered: &Altered, change: &Change) -> Result<()> {
        require_own_column(self.catalog, altered.id, change)?;
        self.require_family_follows(altered.id, altered.only, change)?;
        self.require_fitting_change(altered.id, altered.only, change)
    }

    pub(super) fn existing_column(&self, altered: &Altered, name: &ast::Ident) -> Result<Field> {
        let missing = || {
            problem!(errors::NO_COLUMN_OF, name.span, &name.text, &altered.name.name)
                .for_want_of(Sort::Column, &name.text)
        };
        self.column_of(altered.id, &name.text).cloned().ok_or_else(missing)
    }

    fn change_fields(&mut self, altered: &Altered, change: &Change) -> Result<()> {
        let &Altered { id, name: table, .. } = altered;
        let existing = |column: &ast::Ident| self.existing_column(altered, column);
        let taken = |column: &ast::Ident| Err(problem!(phrases::COLUMN_EXISTS, column.span, &column.text, &table.name));
        match change {
            Change::AddColumn { column, if_not_exists } if existing(&column.name).is_ok() => {
                if *if_not_exists {
                    Ok(())
                } else {
                    taken(&column.name)
                }
            }
            Change::AddColumn { column, .. } => self.add_column(altered, column),
            Change::DropColumn { name, if_exists: true, .. } if existing(name).is_err() => Ok(()),
            Change::DropColumn { name, cascade, .. } => {
                existing(name)?;
                for child in self.catalog.with_descendants(id).into_iter().filter(|_| altered.only) {
                    if self.catalog.parents_of(child).any(|parent| parent == id) {
                        self.catalog.edit_particulars(child, |table| table.redeclared.extend([name.text.clone()]));
                    }
                }
                let losers = if altered.only { [id].into() } else { losers_of(self.catalog, id, &name.text) };
                let columns = losers.into_iter().map(|member| Object::Column(member, name.text.clone()));
                self.drop_with_dependents(columns.collect(), *cascade, name.span)
            }
            Change::RenameColumn(old, _) if existing(old).is_err() => {
                Err(problem!(errors::NO_COLUMN, old.span, &old.text))
            }
            Change::RenameColumn(_, new) if existing(new).is_ok() => taken(new),
            Change::RenameColumn(old, new) => {
                self.edit_column(id, old, &|field| field.name = new.text.clone().into())?;
                for member in self.catalog.with_descendants(id) {
                    self.catalog.follow_column_rename(member, &old.text, &new.text);
                }
                Ok(())
            }
            Change::AddConstraint(constraint) => {
                self.prepare_constraint(altered, constraint)?;
                self.add_constraints(altered, &[Placed::on_table(constraint)])
            }
            Change::SetExpression(name, value) => existing(name).and_then(|_| self.generate(id, name, value)),
            Change::DropFilling { name, filling, if_exists } => {
                self.drop_filling(&self.family_of(altered), &existing(name)?, name, *filling, *if_exists)
            }
            Change::DropConstraint { name, if_exists, cascade } => self.drop_constraint(id, name, *if_exists, *cascade),
            Change::PassedOver(span) => {
                self.not_checked(problem!(errors::ACTION_PASSED_OVER, *span));
                Ok(())
            }
            Change::TouchConstraint(name) => self.constraint_to_change(id, name, false).map(drop),
            Change::RenameConstraint(old, new) => self.rename_constraint(id, old, new),
            Change::OfType(of) => self.set_table_type(id, table, of.as_ref()),
            Change::Parent { table: parent, attach } => self.change_parent(id, parent, *attach),
            Change::Partition { table: child, bound } => self.change_partition(id, table.span, child, bound.as_ref()),
            _ => Ok(()),
        }
    }

    /// The table, and unless ONLY spares them, those below it.
    fn family_of(&self, altered: &Altered) -> Vec<TypeId> {
        if altered.only { vec![altered.id] } else { self.catalog.with_descendants(altered.id) }
    }

    fn edit_family(&mut self, table: TypeId, span: Span, edit: &dyn Fn(&mut Vec<Field>)) -> Result<()> {
        for member in self.catalog.with_descendants(table) {
            let mut fields = self.fields_of(member);
            edit(&mut fields);
            self.require_distinct(&fields, self.catalog.get(member).relation, span)?;
            self.catalog.set_columns(member, fields);
        }
        Ok(())
    }

    pub(super) fn edit_column(&mut self, table: TypeId, column: &ast::Ident, edit: &dyn Fn(&mut Field)) -> Result<()> {
        self.edit_family(table, column.span, &|fields| {
            fields.iter_mut().filter(|field| field.name == column.text).for_each(edit)
        })
    }

    fn add_column(&mut self, altered: &Altered, column: &ast::Column) -> Result<()> {
        let (id, field) = (altered.id, self.declared_field(column)?);
        for member in self.catalog.with_descendants(id) {
            self.require_finite(member, field.ty.id, column.name.span)?;
        }
        for member in self.catalog.with_descendants(id) {
            if let Some(position) = position_of(self.catalog.columns(member), &field.name) {
                self.require_like_parent(member, &self.catalog.columns(member)[position], &field, column.name.span)?;
                self.catalog.edit_particulars(member, |table| table.redeclared.extend([column.name.text.clone()]));
            }
        }
        self.edit_family(id, column.name.span, &|fields| {
            fields.extend(position_of(fields, &field.name).is_none().then(|| field.clone()))
        })?;
        self.add_constraints(altered, &Placed::on_column(column).collect::<Vec<_>>())?;
        self.add_owned_sequence(id, column)
    }

    /// What a default or an identity asks of a column that exists already.
    fn prepare_constraint(&mut self, altered: &Altered, constraint: &ast::Constraint) -> Result<()> {
        let Some(name) = constraint.columns.first() else { return Ok(()) };
        match &constraint.kind {
            ConstraintKind::Default(_) => {
                self.require_plain_column(altered.id, &self.existing_column(altered, name)?, constraint.span)
            }
            ConstraintKind::Identity { sequence, .. } if !self.existing_column(altered, name)?.filled.is_identity() => {
                self.add_column_sequence(altered.id, name, sequence.as_ref()).map(drop)
            }
            _ => Ok(()),
        }
    }

    fn add_constraints(&mut self, altered: &Altered, constraints: &[Placed]) -> Result<()> {
        let (&Altered { id, name: table, only, .. }, mut defaults) = (altered, Vec::new());
        for &placed in constraints {
            let kind = &placed.constraint.kind;
            let is_storeless = self.catalog.get(id).relation.is_some_and(|kind| kind != RelationKind::Table);
            if is_storeless && !matches!(kind, ConstraintKind::Default(_)) && self.system.policy().checks_attachments {
                return Err(problem!(attachments::ACTION_ON_RELATION, table.span, "ADD CONSTRAINT", &table.name));
            }
            // A primary key marks its columns once its index is made.
            for member in
                self.catalog.with_descendants(id).into_iter().filter(|_| !matches!(kind, ConstraintKind::PrimaryKey))
            {
                let mut fields = self.fields_of(member);
                placed.mark(&table.name, &mut fields)?;
                self.catalog.set_columns(member, fields);
            }
            let mut fields = self.fields_of(id);
            defaults.extend(self.check_constraint(table, &mut fields, placed)?);
            match (kind, placed.columns) {
                (ConstraintKind::Default(_), [column]) => {
                    let filled =
                        position_of(&fields, &column.text).map_or(Filled::Null, |position| fields[position].filled);
                    for member in self.family_of(altered) {
                        let mut fields = self.fields_of(member);
                        fields
                            .iter_mut()
                            .filter(|field| field.name == column.text)
                            .for_each(|field| field.filled = filled);
                        self.catalog.set_columns(member, fields);
                    }
                }
                (ConstraintKind::Null, [column]) => self.drop_not_null(id, &column.text, column.span)?,
                _ => {}
            }
        }
        self.add_fillings(id, constraints, defaults)?;
        self.add_keys(id, constraints, only)?;
        self.name_not_nulls(id, constraints)?;
        self.add_checks(id, constraints, false)?;
        self.add_foreign_keys(id, constraints)
    }
}
