//! The changes to the columns and constraints of a table, view or composite type.

use super::constraints::{Placed, can_be_identity};
use super::dependencies::{Entry, family, stored_use};
use super::inheritance::{losers_of, require_own_column};
use crate::catalog::{CastContext, Field, Filled, Type, TypeId, position_of};
use crate::check::{Checker, Clause};
use crate::phrases::{definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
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
    /// Changes a table, view or composite type, and the tables that take their columns from it. All changes hold, or none.
    pub(super) fn alter_fields(&mut self, id: TypeId, name: &ast::Name, only: bool, changes: &[Change]) -> Result<()> {
        let before: Vec<(TypeId, Vec<Field>)> =
            family(self.catalog, id).into_iter().map(|member| (member, self.fields_of(member))).collect();
        let altered = Altered { id, name, only, original: &before[0].1 };
        let mut in_order = (0..PASSES).flat_map(|pass| changes.iter().filter(move |change| pass_of(change) == pass));
        let outcome = in_order.try_for_each(|change| self.change_fields(&altered, change));
        if outcome.is_err() {
            before.into_iter().for_each(|(member, fields)| self.set_fields(member, fields));
        }
        outcome
    }

    fn change_fields(&mut self, altered: &Altered, change: &Change) -> Result<()> {
        let &Altered { id, name: table, .. } = altered;
        require_own_column(self.catalog, id, change)?;
        let fields = self.fields_of(id);
        let existing = |column: &ast::Ident| {
            let missing = || problem!(errors::NO_COLUMN_OF, column.span, &column.text, &table.name);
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
                let losers = if altered.only { vec![id] } else { losers_of(self.catalog, id, &name.text) };
                let columns = losers.into_iter().map(|member| Entry::Column(member, name.text.clone()));
                self.drop_entries(columns.collect(), *cascade, name.span)
            }
            Change::RenameColumn(old, _) if existing(old).is_err() => {
                Err(problem!(errors::NO_COLUMN, old.span, &old.text))
            }
            Change::RenameColumn(_, new) if existing(new).is_ok() => taken(new),
            Change::RenameColumn(old, new) => {
                self.rename_in_ledger(id, &old.text, &new.text);
                self.edit_column(id, old, &|field| field.name = new.text.clone().into())
            }
            Change::ColumnType { name, ty, using } => {
                let to = self.new_column_type(altered, existing(name)?, ty, using.as_ref())?;
                self.edit_column(id, name, &|field| field.ty = to.nullable_if(field.ty.nullable))
            }
            Change::AddConstraint(constraint) => self.add_constraints(id, table, &[Placed::on_table(constraint)]),
            Change::DropDefault(name) => {
                existing(name)?;
                for member in family(self.catalog, id) {
                    self.unlink(&Entry::Column(member, name.text.clone()));
                }
                self.edit_column(id, name, &|field| field.filled = Filled::Null)
            }
            Change::DropConstraint(dropped) if self.names_primary_key(id, &dropped.text) => {
                self.edit_family(id, dropped.span, &|fields| {
                    fields.iter_mut().for_each(|field| field.primary_key = false)
                })
            }
            Change::RenameConstraint(old, new) if self.names_primary_key(id, &old.text) => {
                self.catalog.ledger.key_names.push((id, new.text.clone()));
                Ok(())
            }
            Change::Parent { table: parent, attach } => self.relate(id, self.relation(parent)?, *attach, parent.span),
            Change::Partition { table: child, attach } => self.relate(self.relation(child)?, id, *attach, child.span),
            _ => Ok(()),
        }
    }

    fn rename_in_ledger(&mut self, table: TypeId, old: &str, new: &str) {
        let (family, ledger) = (family(self.catalog, table), &mut *self.catalog.ledger);
        let is_renamed = |owner: &TypeId, name: &str| name == old && family.contains(owner);
        for entry in ledger.links.iter_mut().flat_map(|link| [&mut link.dependent, &mut link.on]) {
            if let Entry::Column(owner, name) = entry
                && is_renamed(owner, name)
            {
                *name = new.into();
            }
        }
        ledger
            .redeclared
            .iter_mut()
            .filter(|(owner, name)| is_renamed(owner, name))
            .for_each(|(_, name)| *name = new.into());
        for passage in &mut ledger.passages {
            let Ok(base) = &passage.base else { continue };
            let renamed = passage.columns.iter_mut().flatten().filter(|name| is_renamed(base, name));
            renamed.for_each(|name| *name = new.into());
        }
        for (owner, key) in &mut ledger.partition_keys {
            key.iter_mut()
                .filter(|field| is_renamed(owner, &field.name))
                .for_each(|field| field.name = new.to_string().into());
        }
    }

    fn names_primary_key(&self, table: TypeId, name: &str) -> bool {
        match self.catalog.ledger.key_names.iter().rev().find(|(owner, _)| *owner == table) {
            Some((_, key)) => key == name,
            // The usual name, from before the table was perhaps renamed.
            None => name.ends_with("_pkey"),
        }
    }

    fn edit_family(&mut self, table: TypeId, span: Span, edit: &dyn Fn(&mut Vec<Field>)) -> Result<()> {
        for member in family(self.catalog, table) {
            let mut fields = self.fields_of(member);
            edit(&mut fields);
            self.require_distinct(&fields, self.catalog.get(member).relation, span)?;
            self.set_fields(member, fields);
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
        for member in family(self.catalog, id) {
            self.require_finite(member, field.ty.id, column.name.span)?;
        }
        let is_declared = |&member: &TypeId| position_of(&self.fields_of(member), &field.name).is_some();
        let declared: Vec<TypeId> = family(self.catalog, id).into_iter().filter(is_declared).collect();
        self.catalog.ledger.redeclared.extend(declared.into_iter().map(|member| (member, column.name.text.clone())));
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
            for member in if is_key { vec![id] } else { family(self.catalog, id) } {
                let mut fields = self.fields_of(member);
                placed.mark(&table.name, &mut fields)?;
                self.set_fields(member, fields);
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
        for member in family(self.catalog, id) {
            self.require_finite(member, to.id, span)?;
        }
        if self.catalog.get(id).relation.is_some() {
            self.unless_unmodelled(&mut |checker| {
                checker.check_conversion(table, original, column, to, using, span)?;
                checker.check_filling(column, to, span)
            })?;
        }
        let used = Entry::Column(id, name.into());
        for link in self.catalog.ledger.links.iter().filter(|link| link.on == used && !link.automatic) {
            match link.dependent {
                Entry::Type(_) => return Err(problem!(phrases::COLUMN_IN_USE, span, "a view or rule")),
                Entry::Column(..) => return Err(problem!(phrases::COLUMN_IN_USE, span, "a generated column")),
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
