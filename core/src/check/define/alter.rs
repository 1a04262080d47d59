//! The forms of ALTER that change what queries see, but for those that change columns.

use super::drop::is_absence;
use super::index::as_missing_relation;
use super::names::array_name;
use super::types::require_short;
use crate::catalog::{Object, Routine, SchemaId, TypeId, TypeKind};
use crate::check::{Checker, not_modelled};
use crate::phrases::{attachments, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Change, ConstraintKind, ObjectKind};

fn changes_field(change: &Change) -> bool {
    matches!(
        change,
        Change::AddColumn { .. } | Change::DropColumn { .. } | Change::RenameColumn(..) | Change::ColumnType { .. }
    )
}

impl Checker<'_> {
    pub(super) fn alter(
        &mut self,
        object: &ast::Object,
        if_exists: bool,
        only: bool,
        changes: &[Change],
    ) -> Result<()> {
        let name = &object.name;
        let entry = match self.named_object(object) {
            Err(problem) if if_exists && is_absence(&problem) => return Ok(()),
            // ALTER TABLE renames an index too, and ALTER INDEX a table.
            Err(problem) if problem.is(&attachments::OPENS_INDEX) => Object::Attachment(self.named_index(name)?),
            Err(problem) if problem.is(&phrases::WRONG_KIND) && object.kind == ObjectKind::Index => {
                Object::Type(self.relation(name)?)
            }
            Err(problem) if object.kind.is_attachment() && !problem.is_declined() => {
                return self.refuse_unless_in_doubt(as_missing_relation(problem));
            }
            Err(problem) if problem.is(&errors::NO_RELATION) && self.may_rename_unknown_index(object, changes) => {
                return Err(Problem::unsupported(&attachments::PERHAPS_DEFINED, name.span, Vec::new()));
            }
            // The server looks for a relation when it changes a composite's fields.
            Err(mut problem) if problem.is(&errors::NO_TYPE) && changes.iter().any(changes_field) => {
                problem.message = &errors::NO_RELATION;
                return Err(problem);
            }
            entry => entry?,
        };
        let is_builtin = match entry {
            Object::Type(id) => self.catalog.is_builtin(id),
            Object::Routine(id) => self.catalog.is_builtin_routine(id),
            _ => entry == Object::Schema(SchemaId::BUILTIN),
        };
        if let (&Object::Routine(id), [Change::Behaviour(stated)], false) = (&entry, changes, is_builtin) {
            self.alter_behaviour(id, *stated);
            return Ok(());
        } else if is_builtin {
            return Err(not_modelled("changing a built-in object", name.span));
        }
        match (entry, changes) {
            (Object::Attachment(id), [Change::Rename(new)]) => self.rename_attachment(id, new),
            (Object::Attachment(id), [Change::AttachIndex(index)]) => self.attach_index(id, &name.name, index),
            (entry, [Change::Rename(new)]) => self.move_object(&entry, None, Some(&new.text), new.span),
            (entry, [Change::SetSchema(new)]) => {
                let schema = self.existing_schema(&new.text, new.span)?;
                self.move_object(&entry, Some(schema), None, new.span)
            }
            (Object::Type(id), [change @ (Change::AddLabel { .. } | Change::RenameLabel(..))]) => {
                self.alter_enum(id, name, change)
            }
            (Object::Type(id), [change]) if object.kind == ObjectKind::Domain => self.alter_domain(id, change),
            (Object::Type(id), _) if matches!(self.catalog.kind(id), TypeKind::Composite { .. }) => {
                self.alter_fields(id, name, only, changes)
            }
            (Object::Type(id), _) => {
                self.require_modelled(id, name.span).and(Err(problem!(errors::NO_RELATION, name.span, &name.name)))
            }
            _ => Err(not_modelled("this form of ALTER", name.span)),
        }
    }

    fn may_rename_unknown_index(&self, object: &ast::Object, changes: &[Change]) -> bool {
        matches!((object.kind, changes), (ObjectKind::Table, [Change::Rename(_)]))
            && (self.catalog.has_unknown_attachments() || !self.system.policy().checks_attachments)
    }

    /// Gives an object another schema or another name.
    pub(super) fn move_object(
        &mut self,
        entry: &Object,
        schema: Option<SchemaId>,
        name: Option<&String>,
        span: Span,
    ) -> Result<()> {
        match *entry {
            Object::Type(id) => {
                let old = self.catalog.get(id);
                let (schema, array) = (schema.unwrap_or(old.schema), old.array);
                if name.is_none() && schema == old.schema {
                    return Ok(());
                }
                let name = name.cloned().unwrap_or_else(|| old.name.to_string());
                self.require_free(schema, &name, old.relation.is_some(), span)?;
                self.vacate(schema, &name);
                let of_array = array.map(|array| (array, array_name(self.catalog, schema, &name)));
                for (id, name) in [(id, name)].into_iter().chain(of_array) {
                    self.catalog.edit_type(id, &mut |ty| (ty.schema, ty.name) = (schema, name.clone().into()));
                }
                let sequences: Vec<TypeId> = self.catalog.owned_by_columns(id).filter_map(Object::ty).collect();
                for sequence in sequences {
                    self.catalog.edit_type(sequence, &mut |ty| ty.schema = schema);
                }
            }
            Object::Routine(id) => {
                let old = self.catalog.routine(id).clone();
                let name = name.map_or_else(|| old.name.clone(), |name| name.clone().into());
                let routine = Routine { schema: schema.unwrap_or(old.schema), name, ..old };
                if self.twin_of(&routine).is_some_and(|twin| twin != id) {
                    return Err(problem!(phrases::FUNCTION_EXISTS, span, &*routine.name));
                }
                self.catalog.replace_routine(id, routine);
            }
            Object::Collation(id) => self.move_collation(id, schema, name, span)?,
            Object::Schema(schema) => match name {
                Some(name) if self.catalog.schema(name).is_some() => {
                    return Err(problem!(phrases::SCHEMA_EXISTS, span, name));
                }
                Some(name) => self.catalog.rename_schema(schema, name),
                None => return Err(not_modelled("this form of ALTER", span)),
            },
            _ => return Err(not_modelled("this form of ALTER", span)),
        }
        Ok(())
    }

    fn alter_enum(&mut self, id: TypeId, name: &ast::Name, change: &Change) -> Result<()> {
        self.require_modelled(id, name.span)?;
        let TypeKind::Enum { labels } = self.catalog.kind(id) else {
            return Err(problem!(phrases::NOT_AN_ENUM, name.span, id));
        };
        let existing = |(span, label): &(Span, String)| {
            labels.iter().position(|other| other == label).ok_or_else(|| problem!(phrases::NO_LABEL, *span, label))
        };
        let (new, replaced) = match change {
            Change::AddLabel { label, if_not_exists: true, .. } if existing(label).is_ok() => return Ok(()),
            Change::AddLabel { label, neighbour: Some(neighbour), before, .. } => {
                let position = existing(neighbour)? + usize::from(!before);
                (label, position..position)
            }
            Change::AddLabel { label, .. } => (label, labels.len()..labels.len()),
            Change::RenameLabel(old, new) => existing(old).map(|position| (new, position..position + 1))?,
            _ => return Ok(()),
        };
        require_short(new)?;
        if existing(new).is_ok() {
            return Err(problem!(phrases::LABEL_EXISTS, new.0, &new.1));
        }
        self.catalog.edit_type(id, &mut |ty| {
            if let TypeKind::Enum { labels } = &mut ty.kind {
                labels.splice(replaced.clone(), [new.1.clone()]);
            }
        });
        self.follow_new_label(id, &new.1, if let Change::RenameLabel(old, _) = change { Some(&old.1) } else { None });
        Ok(())
    }

    fn alter_domain(&mut self, id: TypeId, change: &Change) -> Result<()> {
        let &TypeKind::Domain { base, mut not_null } = self.catalog.kind(id) else { return Ok(()) };
        let name = self.catalog.get(id).name.to_string();
        match change {
            Change::AddConstraint(constraint) => {
                if let Some(check) = self.domain_constraint(&name, base, constraint)? {
                    self.add_domain_check(id, constraint, check);
                }
                not_null = matches!(constraint.kind, ConstraintKind::NotNull)
                    || not_null && !matches!(constraint.kind, ConstraintKind::Null);
            }
            Change::DropConstraint { name: dropped, .. } => {
                self.drop_domain_check(id, &dropped.text);
                not_null &= dropped.text != format!("{name}_not_null");
            }
            Change::RenameConstraint(old, new) => self.catalog.edit_particulars(id, |domain| {
                let renamed = domain.domain_checks.iter_mut().filter(|check| check.name == old.text);
                renamed.for_each(|check| check.name.clone_from(&new.text));
            }),
            _ => {}
        }
        self.catalog.edit_type(id, &mut |ty| ty.kind = TypeKind::Domain { base, not_null });
        Ok(())
    }
}
