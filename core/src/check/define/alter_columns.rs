//! The changes to the columns and constraints of a table, view or composite type.

use super::columns::same_type;
use super::constraints::Placed;
use super::dependencies::stored_use;
use super::fillings::filling_of;
use super::inheritance::{losers_of, require_own_column};
use super::retype::Changed;
use crate::catalog::{AttachmentKind, CastContext, Field, Filled, Object, RelationKind, Type, TypeId, position_of};
use crate::check::{Checker, Clause};
use crate::phrases::{attachments, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Change, ConstraintKind, Filling};
use crate::tree::Reason;

/// The relation or composite type that one statement changes.
struct Altered<'a> {
    id: TypeId,
    name: &'a ast::Name,
    only: bool,
    /// The columns before any of the statement's changes, which is what USING reads.
    original: &'a [Field],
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
        let original = self.fields_of(id);
        let altered = Altered { id, name, only, original: &original };
        let mut held = Vec::new();
        for pass in 0..PASSES {
            for change in changes.iter().filter(|change| pass_of(change) == pass) {
                self.change_fields(&altered, change)?;
            }
            if pass == TYPE_PASS {
                held = self.retype_dependants(&self.changed_columns(id, changes))?;
            }
        }
        held.into_iter().for_each(|dependant| self.explain(&attachments::RETYPED, vec![dependant]));
        Ok(())
    }

    fn changed_columns<'c>(&self, id: TypeId, changes: &'c [Change]) -> Vec<Changed<'c>> {
        let in_family = |change: &'c Change| match change {
            Change::ColumnType { name, ty, .. } => {
                let family = self.catalog.with_descendants(id).into_iter();
                family.map(|table| Changed { table, name: &name.text, span: ty.span }).collect()
            }
            _ => Vec::new(),
        };
        changes.iter().flat_map(in_family).collect()
    }

    fn change_fields(&mut self, altered: &Altered, change: &Change) -> Result<()> {
        let &Altered { id, name: table, .. } = altered;
        require_own_column(self.catalog, id, change)?;
        self.require_family_follows(id, altered.only, change)?;
        self.require_fitting_change(id, change)?;
        let fields = self.fields_of(id);
        let existing = |column: &ast::Ident| {
            let missing = || {
                problem!(errors::NO_COLUMN_OF, column.span, &column.text, &table.name)
                    .for_want_of(Sort::Column, &column.text)
            };
            position_of(&fields, &column.text).map(|position| &fields[position]).ok_or_else(missing)
        };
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
            Change::ColumnType { name, ty, collation, using } => {
                let to = self.new_column_type(altered, existing(name)?, ty, using.as_ref())?;
                let collation = self.declared_collation(to, collation.as_ref())?;
                self.edit_column(id, name, &|field| {
                    (field.ty, field.collation) = (to.nullable_if(field.ty.nullable), collation)
                })
            }
            Change::AddConstraint(constraint) => self.add_constraints(altered, &[Placed::on_table(constraint)]),
            Change::SetExpression(name, value) => existing(name).and_then(|_| self.generate(id, name, value)),
            Change::DropFilling { name, filling, if_exists } => {
                self.drop_filling(&self.family_of(altered), existing(name)?, name, *filling, *if_exists)
            }
            Change::DropConstraint { name, if_exists, cascade } => self.drop_constraint(id, name, *if_exists, *cascade),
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

    fn edit_column(&mut self, table: TypeId, column: &ast::Ident, edit: &dyn Fn(&mut Field)) -> Result<()> {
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

    fn add_constraints(&mut self, altered: &Altered, constraints: &[Placed]) -> Result<()> {
        let (&Altered { id, name: table, only, .. }, mut defaults) = (altered, Vec::new());
        for &placed in constraints {
            let kind = &placed.constraint.kind;
            let is_storeless = self.catalog.get(id).relation.is_some_and(|kind| kind != RelationKind::Table);
            if is_storeless && !matches!(kind, ConstraintKind::Default(_)) && self.system.policy().checks_attachments {
                return Err(problem!(attachments::ACTION_ON_RELATION, table.span, "ADD CONSTRAINT", &table.name));
            }
            let column = placed
                .columns
                .first()
                .and_then(|column| altered.original.iter().find(|field| field.name == column.text));
            let current =
                column.and_then(|old| self.catalog.columns(id).iter().find(|field| field.name == old.name)).cloned();
            match (kind, current) {
                (ConstraintKind::Default(_), Some(column)) => {
                    self.require_plain_column(id, &column, placed.constraint.span)?
                }
                (ConstraintKind::Identity { sequence, .. }, Some(column))
                    if filling_of(column.filled) != Filling::Identity =>
                {
                    self.add_column_sequence(id, &placed.columns[0], sequence.as_ref())?;
                }
                _ => {}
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

    fn new_column_type(
        &mut self,
        altered: &Altered,
        column: &Field,
        written: &ast::TypeName,
        using: Option<&ast::Expr>,
    ) -> Result<Type> {
        let (&Altered { id, name: table, original, .. }, name, span) = (altered, &*column.name, written.span);
        if let Some(using) = using.filter(|_| column.filled.is_generated() && self.system.policy().knows_volatility) {
            return Err(problem!(attachments::USING_ON_GENERATED, using.span));
        }
        let to = self.declared_type(written)?;
        self.require_storable(name, to, span)?;
        self.require_virtual_type(&Field { ty: to, ..column.clone() }, span)?;
        for member in self.catalog.with_descendants(id) {
            self.require_finite(member, to.id, span)?;
        }
        if self.catalog.get(id).relation.is_some() {
            self.unless_unmodelled(&mut |checker| {
                checker.check_conversion(table, original, column, to, using, span)?;
                checker.catalog.with_descendants(id).into_iter().try_for_each(|member| {
                    let own = checker.catalog.columns(member).iter().find(|field| field.name == name).cloned();
                    own.map_or(Ok(()), |own| checker.check_filling(&own, to, span))
                })
            })?;
        }
        if altered.original.iter().any(|old| old.name == name && !same_type(old.ty, column.ty)) {
            return Err(problem!(attachments::TYPE_TWICE, span, name));
        }
        for member in self.catalog.with_descendants(id) {
            self.require_unheld(member, name, span)?;
        }
        if let Some((user, field)) = stored_use(self.catalog, id) {
            let what =
                if self.catalog.get(id).relation.is_some() { &phrases::ROW_TYPE_STORED } else { &phrases::TYPE_STORED };
            return Err(problem!(*what, span, &table.name, &*self.catalog.get(user).name, field));
        }
        Ok(to)
    }

    /// Fails if the column is used by something that the server does not type again.
    fn require_unheld(&self, table: TypeId, column: &str, span: Span) -> Result<()> {
        for user in self.catalog.users_of(&Object::Column(table, column.into())) {
            let place = match (user, user.attachment().and_then(|id| self.catalog.attachment(id)).map(|it| &it.kind)) {
                (Object::Type(_), _) | (_, Some(AttachmentKind::Rule { .. })) => "by a view or rule",
                (Object::Column(..), _) if !self.system.policy().generated_columns_restrict => {
                    return Err(problem!(phrases::GENERATED_IN_USE, span));
                }
                (Object::Column(..), _) => "by a generated column",
                (Object::Routine(_), _) => "by a function or procedure",
                (_, Some(AttachmentKind::PolicyClause(_))) => "in a policy definition",
                (_, Some(AttachmentKind::Trigger { .. })) => "in a trigger definition",
                _ => continue,
            };
            let refusal = problem!(attachments::TYPE_IN_USE, span, place);
            return Err(refusal.hinting(&attachments::TYPE_HELD, vec![self.mention_object(user)]));
        }
        Ok(())
    }

    fn check_conversion(
        &mut self,
        table: &ast::Name,
        fields: &[Field],
        column: &Field,
        to: Type,
        using: Option<&ast::Expr>,
        span: Span,
    ) -> Result<()> {
        let (name, context) = (&*column.name, CastContext::Assignment);
        let Some(using) = using else {
            self.require_modelled(column.ty.id, span).and(self.require_modelled(to.id, span))?;
            let converts =
                column.ty.id == to.id || self.system.find_cast(self.catalog, column.ty, to, context).is_some();
            return if converts { Ok(()) } else { Err(problem!(phrases::COLUMN_CAST, span, name, to)) };
        };
        let clause = Clause::standalone("transform expressions", "transform expression");
        let node = self.expr_over(&table.name, fields, clause, using)?;
        let refusal = problem!(phrases::USING_CAST, using.span, name, to).because(Cause::Cast { node, to, context });
        self.convert(node, to, context, Reason::Column(name.into()))?.map(drop).ok_or(refusal)
    }
}
