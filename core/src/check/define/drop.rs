//! DROP, and finding the object that DROP or ALTER names.

use super::dependencies::{Entry, dependents};
use super::routine::call_shape;
use crate::catalog::{Implemented, Namespace, RelationKind, RoutineId, SchemaId, TypeId, TypeKind};
use crate::check::{Checker, qualified};
use crate::phrases::{definitions as phrases, errors};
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
    matches!(problem.message.code, "42P01" | "42704" | "42883" | "3F000") || problem.is(&errors::PERHAPS_EXTENSION)
}

impl Checker<'_> {
    pub(super) fn drop_objects(&mut self, objects: &[ast::Object], if_exists: bool, cascade: bool) -> Result<()> {
        let mut entries = Vec::new();
        for object in objects {
            let names_type =
                object.arguments.is_none() && !matches!(object.kind, ObjectKind::Function | ObjectKind::Schema);
            let was_unmodelled = names_type && self.catalog.is_unmodelled(Namespace::Types, &object.name.name);
            if was_unmodelled {
                self.catalog.set_unmodelled(Namespace::Types, &object.name.name, false);
            }
            match self.droppable(object) {
                Err(problem) if (if_exists || was_unmodelled) && is_absence(&problem) => {}
                entry => entries.push(entry?),
            }
        }
        self.drop_entries(entries, cascade, objects.first().map_or(Span::default(), |first| first.name.span))
    }

    fn droppable(&mut self, object: &ast::Object) -> Result<Entry> {
        let (name, span) = (&object.name, object.name.span);
        let wanted = RELATIONS.iter().find(|(kind, _, _)| *kind == object.kind);
        let entry = self.named_object(object).map_err(|problem| match wanted {
            Some((_, _, what)) if problem.is(&errors::NO_RELATION) => {
                problem!(phrases::NO_SUCH_RELATION, span, *what, &name.name)
            }
            _ => problem,
        })?;
        let is_builtin = match entry {
            Entry::Type(id) => {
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
                    return Err(problem!(phrases::DROP_PART, span, id, self.describe(&Entry::Type(owner))));
                }
                self.catalog.is_builtin(id)
            }
            Entry::Routine(id) => self.catalog.is_builtin_routine(id),
            Entry::Cast(source, target) => {
                !self.catalog.casts.iter().any(|cast| (cast.source, cast.target) == (source, target))
            }
            _ => entry == Entry::Schema(SchemaId::BUILTIN),
        };
        if is_builtin { Err(problem!(phrases::DROP_BUILTIN, span, self.describe(&entry))) } else { Ok(entry) }
    }

    pub(super) fn named_object(&mut self, object: &ast::Object) -> Result<Entry> {
        let name = &object.name;
        match object.kind {
            ObjectKind::Type => self.named_type(name).map(Entry::Type),
            ObjectKind::Domain => {
                let id = self.named_type(name)?;
                self.require_domain(id, name).map(|()| Entry::Type(id))
            }
            ObjectKind::Function | ObjectKind::Aggregate | ObjectKind::Operator => {
                self.named_routine(object).map(Entry::Routine)
            }
            ObjectKind::Schema => self.existing_schema(&name.name, name.span).map(Entry::Schema),
            ObjectKind::Cast => match self.argument_ids(object)?[..] {
                [source, target] if self.catalog.cast(source, target).is_some() => Ok(Entry::Cast(source, target)),
                ref types => {
                    Err(Problem::new(&phrases::NO_SUCH_CAST, name.span, types.iter().map(|&id| id.into()).collect()))
                }
            },
            _ => self.relation(name).map(Entry::Type),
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

    fn argument_ids(&mut self, object: &ast::Object) -> Result<Vec<TypeId>> {
        object.arguments.iter().flatten().map(|ty| Ok(self.declared_type(ty)?.id)).collect()
    }

    pub(super) fn named_routine(&mut self, object: &ast::Object) -> Result<RoutineId> {
        let (name, arguments) = (&object.name, self.argument_ids(object)?);
        let mut found = self.visible_routines(name)?;
        found.retain(|&id| object.arguments.is_none() || *self.catalog.routine(id).parameters == *arguments);
        let missing = match (&found[..], object.kind) {
            ([_, _, ..], _) if object.arguments.is_none() => {
                return Err(problem!(phrases::AMBIGUOUS_NAME, name.span, qualified(name)));
            }
            ([id, ..], _) => return Ok(*id),
            ([], _) if object.arguments.is_none() => problem!(phrases::NO_FUNCTION_NAMED, name.span, qualified(name)),
            ([], ObjectKind::Aggregate) => {
                problem!(phrases::NO_SUCH_AGGREGATE, name.span, call_shape(name, &arguments))
            }
            ([], ObjectKind::Operator) => problem!(errors::NO_OPERATOR, name.span, operator_shape(name, &arguments)),
            ([], _) => return Err(self.no_function(name, &arguments)),
        };
        Err(self.missing(name, missing))
    }

    /// Without CASCADE, only what is named may go, and what is a part of it.
    pub(super) fn drop_entries(&mut self, mut doomed: Vec<Entry>, cascade: bool, span: Span) -> Result<()> {
        let named = doomed.len();
        let mut holding_back = Vec::new();
        let mut next = 0;
        while let Some(entry) = doomed.get(next) {
            next += 1;
            for (dependent, automatic) in dependents(self.catalog, entry) {
                let list = if automatic || cascade { &mut doomed } else { &mut holding_back };
                if !list.contains(&dependent) {
                    list.push(dependent);
                }
            }
            self.spend(doomed.len(), span)?;
        }
        let goes = |entry: &Entry| {
            doomed.contains(entry) || matches!(entry, Entry::Column(table, _) if doomed.contains(&Entry::Type(*table)))
        };
        if !holding_back.iter().all(goes) {
            return Err(match &doomed[..named] {
                [only] => problem!(phrases::HAS_DEPENDENTS, span, self.describe(only)),
                _ => problem!(phrases::HAVE_DEPENDENTS, span),
            });
        }
        doomed.iter().for_each(|entry| self.remove(entry));
        Ok(())
    }

    fn remove(&mut self, entry: &Entry) {
        match *entry {
            Entry::Type(id) => {
                self.catalog.remove_type(id);
                self.catalog.parents.retain(|&(child, _)| child != id);
                self.catalog.domain_checks.retain(|check| check.domain != id);
            }
            Entry::Column(table, ref name) => {
                let mut fields = self.fields_of(table);
                // The primary key goes with any of its columns.
                let breaks_key = fields.iter().any(|field| field.name == **name && field.primary_key);
                fields.retain(|field| field.name != **name);
                fields.iter_mut().for_each(|field| field.primary_key &= !breaks_key);
                self.set_fields(table, fields);
                self.catalog.ledger.redeclared.retain(|(owner, column)| (*owner, column) != (table, name));
            }
            Entry::Routine(id) => {
                self.catalog.remove_routine(id);
                self.forget_implementation(Implemented::Routine(id));
            }
            Entry::Cast(source, target) => {
                self.catalog.casts.retain(|cast| (cast.source, cast.target) != (source, target));
                self.forget_implementation(Implemented::Cast { source, target });
            }
            Entry::Schema(schema) => self.catalog.schemas[usize::from(schema.0)].clear(),
            // Which check used what is not kept, so a domain that survives has them all in doubt.
            Entry::Constraint(owner) => {
                self.catalog
                    .domain_checks
                    .iter_mut()
                    .filter(|check| check.domain == owner)
                    .for_each(|check| check.condition = None);
            }
        }
        self.unlink(entry);
    }

    /// As the server's messages name it: `table t`, `function f(integer)`.
    fn describe(&self, entry: &Entry) -> Fact {
        let parts = match *entry {
            Entry::Type(id) | Entry::Constraint(id) => {
                let relation = RELATIONS.iter().find(|&&(_, kind, _)| self.catalog.get(id).relation == Some(kind));
                vec![relation.map_or("type", |&(_, _, what)| what).into(), " ".into(), id.into()]
            }
            Entry::Column(table, ref name) => {
                vec![format!("column {name} of ").into(), self.describe(&Entry::Type(table))]
            }
            Entry::Routine(id) => {
                let routine = self.catalog.routine(id);
                let what = if routine.kind.is_operator() { "operator" } else { "function" };
                let mut parts = vec![format!("{what} {}(", routine.name).into()];
                for (position, &parameter) in routine.parameters.iter().enumerate() {
                    parts.extend([if position == 0 { "" } else { "," }.into(), parameter.into()]);
                }
                parts.push(")".into());
                parts
            }
            Entry::Cast(source, target) => vec!["cast from ".into(), source.into(), " to ".into(), target.into()],
            Entry::Schema(schema) => vec!["schema ".into(), self.catalog.schema_name(schema).into()],
        };
        Fact::Phrase(parts)
    }
}

/// `integer + integer`, or `- integer`.
fn operator_shape(name: &ast::Name, operands: &[TypeId]) -> Fact {
    let (left, right) = operands.split_at(operands.len().saturating_sub(1));
    let left = left.iter().flat_map(|&id| [id.into(), " ".into()]);
    Fact::Phrase(left.chain([qualified(name).into(), " ".into()]).chain(right.iter().map(|&id| id.into())).collect())
}
