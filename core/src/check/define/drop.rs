//! DROP, and finding the object that DROP or ALTER names.

use alloc::collections::BTreeSet;

use crate::catalog::{Attachment, Namespace, Object, Register, RelationKind, SchemaId, TypeId, TypeKind};
use crate::check::{Checker, qualified};
use crate::phrases::{attachments, definitions as phrases, errors, extensions};
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ObjectKind};

const RELATIONS: [(ObjectKind, RelationKind, &str); 4] = [
    (ObjectKind::Table, RelationKind::Table, "table"),
    (ObjectKind::View, RelationKind::View, "view"),
    (ObjectKind::MaterializedView, RelationKind::MaterializedView, "materialized view"),
    (ObjectKind::Sequence, RelationKind::Sequence, "sequence"),
];

/// Whether the problem is that an object does not exist, which IF EXISTS forgives.
pub(super) fn is_absence(problem: &Problem) -> bool {
    matches!(problem.message.code, "42P01" | "42704" | "42883" | "3F000") || problem.is(&extensions::PERHAPS_EXTENSION)
}

impl Checker<'_> {
    pub(super) fn drop_objects(&mut self, objects: &[ast::Object], if_exists: bool, cascade: bool) -> Result<()> {
        let mut entries = Vec::new();
        for object in objects {
            let names_type = object.arguments.is_none()
                && !object.kind.is_callable()
                && !object.kind.is_attachment()
                && !matches!(object.kind, ObjectKind::Schema | ObjectKind::Collation);
            let was_unmodelled = names_type && self.catalog.is_unmodelled(Namespace::Types, &object.name.name);
            if was_unmodelled {
                self.catalog.set_unmodelled(Namespace::Types, &object.name.name, false);
            }
            match self.droppable(object) {
                Err(problem) if (if_exists || was_unmodelled) && is_absence(&problem) => {}
                Err(problem) if object.kind.is_attachment() && !problem.is_declined() => {
                    self.refuse_unless_in_doubt(problem)?
                }
                entry => entries.push(entry?),
            }
        }
        self.drop_with_dependents(entries, cascade, objects.first().map_or(Span::default(), |first| first.name.span))
    }

    fn droppable(&mut self, object: &ast::Object) -> Result<Object> {
        let (name, span) = (&object.name, object.name.span);
        let wanted = RELATIONS.iter().find(|(kind, _, _)| *kind == object.kind);
        let entry = self.named_object(object).map_err(|problem| match wanted {
            Some((_, _, what)) if problem.is(&errors::NO_RELATION) => {
                problem!(phrases::NO_SUCH_RELATION, span, *what, &name.name)
            }
            Some((_, _, what)) if problem.is(&attachments::OPENS_INDEX) => {
                problem!(phrases::WRONG_KIND, span, &name.name, format!("a {what}"))
            }
            _ => problem,
        })?;
        let is_builtin = match entry {
            Object::Type(id) => {
                let definition = self.catalog.get(id);
                let owner = match (wanted, &definition.kind) {
                    (Some(&(_, kind, _)), _) if definition.relation == Some(kind) => None,
                    (Some((_, _, what)), _) => {
                        return Err(problem!(phrases::WRONG_KIND, span, &name.name, format!("a {what}")));
                    }
                    (None, TypeKind::Array { element }) => Some(element.id),
                    (None, TypeKind::Multirange { range }) => Some(*range),
                    (None, _) => definition.relation.map(|_| id),
                };
                if let Some(owner) = owner {
                    return Err(problem!(phrases::DROP_PART, span, id, self.describe(&Object::Type(owner))));
                }
                self.catalog.is_builtin(id)
            }
            Object::Routine(id) => self.catalog.is_builtin_routine(id),
            Object::Cast(source, target) => self.catalog.own_cast(source, target).is_none(),
            Object::Attachment(id) => self.require_independent(id, object).map(|()| false)?,
            _ => entry == Object::Schema(SchemaId::BUILTIN),
        };
        if let Some(extension) = self.catalog.extension_of(&entry) {
            return Err(problem!(extensions::DROP_MEMBER, span, self.describe(&entry), extension));
        }
        if is_builtin { Err(problem!(phrases::DROP_BUILTIN, span, self.describe(&entry))) } else { Ok(entry) }
    }

    pub(super) fn named_object(&mut self, object: &ast::Object) -> Result<Object> {
        let name = &object.name;
        match object.kind {
            ObjectKind::Type => self.named_type(name).map(Object::Type),
            ObjectKind::Domain => {
                let id = self.named_type(name)?;
                self.require_domain(id, name).map(|()| Object::Type(id))
            }
            ObjectKind::Function
            | ObjectKind::Procedure
            | ObjectKind::Routine
            | ObjectKind::Aggregate
            | ObjectKind::Operator => self.named_routine(object).map(Object::Routine),
            ObjectKind::Schema => self.existing_schema(&name.name, name.span).map(Object::Schema),
            ObjectKind::Collation => self.own_collation(name).map(Object::Collation),
            ObjectKind::Cast => match self.argument_ids(object)?[..] {
                [source, target] if self.catalog.cast(source, target).is_some() => Ok(Object::Cast(source, target)),
                ref types => {
                    Err(Problem::new(&phrases::NO_SUCH_CAST, name.span, types.iter().map(|&id| id.into()).collect()))
                }
            },
            kind if kind.is_attachment() => self.attachment_object(object).map(Object::Attachment),
            _ => self.relation(name).map(Object::Type),
        }
    }

    fn require_domain(&self, id: TypeId, name: &ast::Name) -> Result<()> {
        if matches!(self.catalog.kind(id), TypeKind::Domain { .. }) {
            return Ok(());
        }
        self.require_modelled(id, name.span).and(Err(problem!(
            phrases::WRONG_KIND,
            name.span,
            qualified(name),
            "a domain"
        )))
    }

    pub(super) fn argument_ids(&mut self, object: &ast::Object) -> Result<Vec<TypeId>> {
        object.arguments.iter().flatten().map(|ty| Ok(self.declared_type(ty)?.id)).collect()
    }

    /// Without CASCADE, only what is named may go, and what is a part of it.
    pub(super) fn drop_with_dependents(&mut self, named: Vec<Object>, cascade: bool, span: Span) -> Result<()> {
        let (mut doomed, mut pending) = (BTreeSet::new(), named.clone());
        while let Some(object) = pending.pop() {
            if doomed.insert(object.clone()) {
                pending.extend(self.catalog.parts_of(&object));
                let is_column = |object: &&Object| matches!(object, Object::Column(..));
                if cascade {
                    pending.extend(self.catalog.dependents_of(&object).cloned());
                } else if is_column(&&object) && !self.system.policy().generated_columns_restrict {
                    pending.extend(self.catalog.dependents_of(&object).filter(is_column).cloned());
                }
            }
        }
        let goes = |object: &Object| {
            doomed.contains(object)
                || matches!(object, Object::Column(table, _) if doomed.contains(&Object::Type(*table)))
        };
        let mut dependents = doomed.iter().filter(|_| !cascade).flat_map(|object| self.catalog.dependents_of(object));
        if let Some(survivor) = dependents.find(|object| !goes(object)) {
            let refusal = match &named[..] {
                [only] => problem!(phrases::HAS_DEPENDENTS, span, self.describe(only)),
                _ => problem!(phrases::HAVE_DEPENDENTS, span),
            };
            return Err(refusal.hinting(&attachments::DEPENDENT, vec![self.mention_object(survivor)]));
        }
        drop(dependents);
        doomed.iter().for_each(|object| self.catalog.remove(object));
        Ok(())
    }

    fn kind_word(&self, id: TypeId) -> &'static str {
        RELATIONS
            .iter()
            .find(|&&(_, kind, _)| self.catalog.get(id).relation == Some(kind))
            .map_or("type", |&(.., what)| what)
    }

    /// As an explanation names it.
    pub(super) fn mention_object(&self, object: &Object) -> Fact {
        match object {
            Object::Attachment(id) => self.mention(*id),
            Object::Type(id) => Fact::Phrase(vec![format!("the {} ", self.kind_word(*id)).into(), (*id).into()]),
            Object::Column(table, name) => Fact::Phrase(vec![
                "the column ".into(),
                Fact::Code(Box::new(name.into())),
                " of ".into(),
                (*table).into(),
            ]),
            _ => Fact::Code(Box::new(self.describe(object))),
        }
    }

    /// As the server's messages name it: `table t`, `function f(integer)`.
    pub(super) fn describe(&self, entry: &Object) -> Fact {
        let parts = match *entry {
            Object::Type(id) | Object::Constraint(id) => {
                // A sequence is no type, so it would be spelled as one that is out of sight.
                let name = &*self.catalog.get(id).name;
                let is_in_sight =
                    self.catalog.find_relation(None, name) == Some(id) && self.catalog.find_type(None, name).is_none();
                vec![self.kind_word(id).into(), " ".into(), if is_in_sight { name.into() } else { id.into() }]
            }
            Object::Column(composite, ref name) if self.catalog.get(composite).relation.is_none() => {
                vec![format!("column {name} of composite type ").into(), composite.into()]
            }
            Object::Column(table, ref name) => {
                vec![format!("column {name} of ").into(), self.describe(&Object::Type(table))]
            }
            Object::Routine(id) => {
                let routine = self.catalog.routine(id);
                let what = if routine.kind.is_operator() { "operator" } else { "function" };
                let mut parts = vec![format!("{what} {}(", routine.name).into()];
                for (position, &parameter) in routine.parameters.iter().enumerate() {
                    parts.extend([if position == 0 { "" } else { "," }.into(), parameter.into()]);
                }
                parts.push(")".into());
                parts
            }
            Object::Cast(source, target) => vec!["cast from ".into(), source.into(), " to ".into(), target.into()],
            Object::Attachment(id) => {
                let registers = self.catalog.attachment(id).map_or(&[][..], Attachment::registers);
                return self.describe_attachment(id, registers.first().copied().unwrap_or(Register::Constraint));
            }
            Object::Schema(schema) => vec!["schema ".into(), self.catalog.schema_name(schema).into()],
            Object::Collation(id) => vec!["collation ".into(), self.catalog.collation_name(id).into()],
            Object::Extension(name) => vec!["extension ".into(), name.into()],
        };
        Fact::Phrase(parts)
    }
}
