//! The changes to the columns and constraints of a table, view or composite type.

use super::constraints::{Placed, can_be_identity};
use super::dependencies::stored_use;
use super::inheritance::{losers_of, require_own_column};
use crate::catalog::{CastContext, Field, Filled, Object, Type, TypeId, position_of};
use crate::check::{Checker, Clause};
use crate::phrases::{definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Change, ConstraintKind};
use crate::tree::{Note, Reason};

/// The relation or composite type that one statement changes.
struct Altered<'a> {
    id: TypeId,
    name: &'a ast::Name,
    only: bool,
    /// The columns before any of the statement's changes, which is what USING reads.
    original: &'a [Field],
}

const PASSES: u8 = 4;

/// The server makes a statement's changes in passes, whatever their written order.
fn pass_of(change: &Change) -> u8 {
    match change {
        Change::DropColumn { .. } | Change::DropConstraint(_) | Change::DropDefault(_) => 0,
        Change::ColumnType { .. } => 1,
        Change::AddColumn { .. } => 2,
        _ => 3,
    }
}

impl Checker<'_> {
    /// Changes a table, view or composite type, and the tables that take their columns from it.
    pub(super) fn alter_fields(&mut self, id: TypeId, name: &ast::Name, only: bool, changes: &[Change]) -> Result<()> {
        let original = self.fields_of(id);
        let altered = Altered { id, name, only, original: &original };
        let mut in_order = (0..PASSES).flat_map(|pass| changes.iter().filter(move |change| pass_of(change) == pass));
        in_order.try_for_each(|change| self.change_fields(&altered, change))
    }

    fn change_fields(&mut self, altered: &Altered, change: &Change) -> Result<()> {
        let &Altered { id, name: table, .. } = altered;
        require_own_column(self.catalog, id, change)?;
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
            Change::AddColumn { column, .. } => self.add_column(id, table, column),
            Change::DropColumn { name, if_exists: true, .. } if existing(name).is_err() => Ok(()),
            Change::DropColumn { name, cascade, .. } => {
                existing(name)?;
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
            Change::AddConstraint(constraint) => self.add_constraints(id, table, &[Placed::on_table(constraint)]),
            Change::DropDefault(name) => {
                existing(name)?;
                for member in self.catalog.with_descendants(id) {
                    self.catalog.forget_declared(&Object::Column(member, name.text.clone()));
                }
                self.edit_column(id, name, &|field| field.filled = Filled::Null)
            }
            Change::DropConstraint(dropped) if self.names_primary_key(id, &dropped.text) => {
                self.edit_family(id, dropped.span, &|fields| {
                    fields.iter_mut().for_each(|field| field.primary_key = false)
                })
            }
            Change::RenameConstraint(old, new) if self.names_primary_key(id, &old.text) => {
                self.catalog.edit_particulars(id, |table| table.key_name = Some(new.text.clone()));
                Ok(())
            }
            Change::Parent { table: parent, attach } => self.relate(id, self.relation(parent)?, *attach, parent.span),
            Change::Partition { table: child, attach } => self.relate(self.relation(child)?, id, *attach, child.span),
            _ => Ok(()),
        }
    }

    fn names_primary_key(&self, table: TypeId, name: &str) -> bool {
        match &self.catalog.particulars(table).key_name {
            Some(key) => key == name,
            // The usual name, from before the table was perhaps renamed.
            None => name.ends_with("_pkey"),
        }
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

    fn add_column(&mut self, id: TypeId, table: &ast::Name, column: &ast::Column) -> Result<()> {
        let field = self.declared_field(column)?;
        for member in self.catalog.with_descendants(id) {
            self.require_finite(member, field.ty.id, column.name.span)?;
        }
        for member in self.catalog.with_descendants(id) {
            if position_of(self.catalog.columns(member), &field.name).is_some() {
                self.catalog.edit_particulars(member, |table| table.redeclared.extend([column.name.text.clone()]));
            }
        }
        self.edit_family(id, column.name.span, &|fields| {
            fields.extend(position_of(fields, &field.name).is_none().then(|| field.clone()))
        })?;
        self.add_constraints(id, table, &Placed::on_column(column).collect::<Vec<_>>())?;
        self.add_owned_sequence(id, column)
    }

    fn add_constraints(&mut self, id: TypeId, table: &ast::Name, constraints: &[Placed]) -> Result<()> {
        let mut referenced = Vec::new();
        for &placed in constraints {
            // A key is the table's own. Its children share everything else.
            let is_key = matches!(placed.constraint.kind, ConstraintKind::PrimaryKey);
            for member in if is_key { vec![id] } else { self.catalog.with_descendants(id) } {
                let mut fields = self.fields_of(member);
                placed.mark(&table.name, &mut fields)?;
                self.catalog.set_columns(member, fields);
            }
            let mut fields = self.fields_of(id);
            referenced.extend(self.check_constraint(table, &mut fields, placed)?);
            if let (ConstraintKind::Default(_), [column]) = (&placed.constraint.kind, placed.columns) {
                let filled =
                    position_of(&fields, &column.text).map_or(Filled::Null, |position| fields[position].filled);
                self.edit_column(id, column, &|field| field.filled = filled)?;
            }
        }
        self.record_constraints(id, constraints, &referenced);
        Ok(())
    }

    fn new_column_type(
        &mut self,
        altered: &Altered,
        column: &Field,
        written: &ast::TypeName,
        using: Option<&ast::Expr>,
    ) -> Result<Type> {
        let (&Altered { id, name: table, original, .. }, name, span) = (altered, &*column.name, written.span);
        let to = self.declared_type(written)?;
        self.require_storable(name, to, span)?;
        for member in self.catalog.with_descendants(id) {
            self.require_finite(member, to.id, span)?;
        }
        if self.catalog.get(id).relation.is_some() {
            self.unless_unmodelled(&mut |checker| {
                checker.check_conversion(table, original, column, to, using, span)?;
                checker.check_filling(column, to, span)
            })?;
        }
        for user in self.catalog.users_of(&Object::Column(id, name.into())) {
            match user {
                Object::Type(_) => return Err(problem!(phrases::COLUMN_IN_USE, span, "a view or rule")),
                Object::Column(..) if !self.system.policy().generated_columns_restrict => {
                    return Err(problem!(phrases::GENERATED_IN_USE, span));
                }
                Object::Column(..) => return Err(problem!(phrases::COLUMN_IN_USE, span, "a generated column")),
                _ => {}
            }
        }
        if let Some((user, field)) = stored_use(self.catalog, id) {
            let what =
                if self.catalog.get(id).relation.is_some() { &phrases::ROW_TYPE_STORED } else { &phrases::TYPE_STORED };
            return Err(problem!(*what, span, &table.name, &*self.catalog.get(user).name, field));
        }
        Ok(to)
    }

    /// USING converts the rows, but not the default.
    fn check_filling(&mut self, column: &Field, to: Type, span: Span) -> Result<()> {
        match column.filled {
            Filled::Default(from) if from != to.id => {
                self.require_modelled(from, span).and(self.require_modelled(to.id, span))?;
                if self.system.find_cast(self.catalog, Type::of(from), to, CastContext::Assignment).is_some() {
                    return Ok(());
                }
                self.analysis.notes.push(Note { rule: &phrases::DEFAULT_STAYS, facts: facts![from] });
                Err(problem!(phrases::DEFAULT_CAST, span, &*column.name, to))
            }
            Filled::IdentityAlways | Filled::IdentityByDefault if !can_be_identity(to) => {
                Err(problem!(phrases::IDENTITY_TYPE, span))
            }
            _ => Ok(()),
        }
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
