//! Applies definitions to the catalog, or refuses them as PostgreSQL does.
//!
//! A definition that is refused changes nothing. One that is not modelled leaves its name marked, so that whatever uses
//! it is unsupported too, and is never told that it does not exist.

mod aggregate;
mod alter;
mod alter_columns;
mod attachments;
mod behaviour;
mod body;
mod bounds_taken;
mod collations;
mod column_clauses;
mod column_type;
mod columns;
mod constraints;
mod dependencies;
mod drop;
mod extensions;
mod fillings;
mod foreign_key;
mod generated;
mod index;
mod inheritance;
mod keys;
mod named_routines;
mod names;
mod not_null;
mod observers;
mod operator_classes;
mod operators;
mod partition_bounds;
mod partitions;
mod policy;
mod retype;
mod routine;
mod rule;
mod schema;
mod sequence;
mod settings;
mod support_functions;
mod table;
mod time_zone;
mod transactions;
mod trigger;
mod types;
mod uncertain;
mod view;

pub(super) use index::{KEY, PREDICATE};
pub use time_zone::{follow_set_config, set_config_calls};
pub use uncertain::{follow_label_writes, leave_in_doubt, writes_labels};

use super::{Checker, not_modelled};
use crate::catalog::{Catalog, Namespace};
use crate::phrases::definitions as phrases;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result};
use crate::span::Span;
use crate::syntax::ast::{Change, Definition, Object, ObjectKind, Statement, StatementKind, Subject, SubjectKind};
use crate::tree::Note;

pub fn apply(checker: &mut Checker, definition: &Definition, span: Span) -> Result<()> {
    // These write as they go. The other kinds check everything first, and are spared the copying that a clone causes.
    let may_fail_midway = matches!(
        definition,
        Definition::Alter { .. }
            | Definition::Drop { .. }
            | Definition::Table(_)
            | Definition::Trigger(_)
            | Definition::Routine(_)
            | Definition::Schema { .. }
            | Definition::Extension(_)
            | Definition::AlterExtension { .. }
    );
    let assumed = uncertain::assumed_name(checker.catalog, definition);
    let before = may_fail_midway.then(|| checker.catalog.clone());
    let outcome = checker.define(definition, span);
    if let (Err(problem), Some(before)) = (&outcome, before) {
        // A schema stands even if what is in it is not modelled.
        if !(problem.is_declined() && matches!(definition, Definition::Schema { .. })) {
            checker.catalog.revert_to(before);
        }
    }
    match &outcome {
        Ok(()) => {
            checker.analysis.not_checked.extend(assumed);
            checker.follow_on_commit(definition);
        }
        Err(problem) if problem.is_declined() => leave_in_doubt(checker.catalog, definition),
        Err(_) => {}
    }
    if outcome.is_err() {
        checker.analysis.created.clear();
    }
    outcome
}

pub fn mark_unmodelled<'s>(catalog: &mut Catalog, subjects: impl IntoIterator<Item = &'s Subject>) {
    for Subject { name, kind } in subjects {
        match kind {
            SubjectKind::Type => {
                catalog.set_unmodelled(Namespace::Types, name, true);
                catalog.lose_track_of_attachments();
            }
            SubjectKind::Attachment => catalog.lose_track_of_attachments(),
            SubjectKind::Routine => catalog.set_unmodelled(Namespace::Routines, name, true),
            SubjectKind::Extension => extensions::suspect(catalog, name),
        }
    }
}

/// The names whose meaning the definition changes.
pub fn subjects(definition: &Definition) -> Vec<Subject> {
    let subject = |name: &String, kind| Subject { name: name.clone(), kind };
    let kind_of = |object: &Object| match object.kind {
        ObjectKind::Aggregate | ObjectKind::Operator => SubjectKind::Routine,
        kind if kind.is_callable() => SubjectKind::Routine,
        kind if kind.is_attachment() => SubjectKind::Attachment,
        _ => SubjectKind::Type,
    };
    let (name, kind) = match definition {
        Definition::Table(table) => (&table.relation.name, SubjectKind::Type),
        Definition::View(view) => (&view.relation.name, SubjectKind::Type),
        Definition::Sequence(relation, _) => (&relation.name, SubjectKind::Type),
        Definition::Type(name, _) | Definition::Domain { name, .. } => (name, SubjectKind::Type),
        Definition::Routine(routine) => (&routine.name, SubjectKind::Routine),
        Definition::Aggregate(aggregate) => (&aggregate.name, SubjectKind::Routine),
        Definition::Operator(name, _) => (name, SubjectKind::Routine),
        Definition::Index(_) | Definition::Policy(_) | Definition::Trigger(_) | Definition::Rule(_) => {
            return vec![Subject::attachment()];
        }
        Definition::Extension(created) => return vec![subject(&created.name.text, SubjectKind::Extension)],
        Definition::DropExtensions { names, .. } => {
            return names.iter().map(|name| subject(&name.text, SubjectKind::Extension)).collect();
        }
        Definition::Alter { object, changes, .. } => {
            let renamed = changes
                .iter()
                .filter_map(|change| if let Change::Rename(new) = change { Some(&new.text) } else { None });
            return renamed.chain([&object.name.name]).map(|name| subject(name, kind_of(object))).collect();
        }
        Definition::Drop { objects, .. } => {
            return objects.iter().map(|object| subject(&object.name.name, kind_of(object))).collect();
        }
        Definition::Schema { elements, .. } => {
            let of_element = |element: &Statement| match &element.kind {
                StatementKind::Definition(definition) => subjects(definition),
                _ => Vec::new(),
            };
            return elements.iter().flat_map(of_element).collect();
        }
        Definition::Unmodelled(_, subjects) => {
            return subjects.clone();
        }
        _ => return Vec::new(),
    };
    vec![subject(&name.name, kind)]
}

impl Checker<'_> {
    fn define(&mut self, definition: &Definition, span: Span) -> Result<()> {
        match definition {
            Definition::Table(table) => self.create_table(table),
            Definition::View(view) => self.create_view(view),
            Definition::Sequence(relation, options) => self.create_sequence(relation, options),
            Definition::AlterSequence { name, if_exists, options } => self.alter_sequence(name, *if_exists, options),
            Definition::Type(name, body) => self.create_type(name, body),
            Definition::Domain { name, base, constraints } => self.create_domain(name, base, constraints),
            Definition::Routine(routine) => self.create_routine(routine),
            Definition::Aggregate(aggregate) => self.create_aggregate(aggregate),
            Definition::Operator(name, options) => self.create_operator(name, options),
            Definition::Collation { name, if_not_exists, behaviour } => self
                .create_collation(name, *if_not_exists)
                .map(|()| self.not_checked(not_modelled("what a collation does", *behaviour))),
            Definition::OperatorClass { name, is_default, ty, method } => {
                self.create_operator_class(name, *is_default, ty, method, span)
            }
            Definition::AccessMethod(name) => self.create_access_method(name, span),
            Definition::ClassChange => {
                self.catalog.doubt_classes();
                self.pass_over(span);
                Ok(())
            }
            Definition::Cast(cast) => self.create_cast(cast, span),
            Definition::Schema { name, if_not_exists, elements } => {
                self.create_schema(name, *if_not_exists)?;
                self.fill_schema(&name.text, elements)
            }
            Definition::Alter { object, if_exists, only, changes } => self.alter(object, *if_exists, *only, changes),
            Definition::Drop { objects, if_exists, cascade } => self.drop_objects(objects, *if_exists, *cascade),
            Definition::Do(block) => self.do_block(block, span),
            Definition::Unmodelled(what, _) => Err(not_modelled(what, span)),
            Definition::Extension(created) => self.create_extension(created),
            Definition::AlterExtension { name, schema } => self.alter_extension(name, schema.as_ref()),
            Definition::DropExtensions { names, if_exists, cascade } => {
                self.drop_extensions(names, *if_exists, *cascade)
            }
            Definition::Index(index) => self.create_index(index, span),
            Definition::Policy(policy) => self.define_policy(policy),
            Definition::Trigger(trigger) => self.create_trigger(trigger, span),
            Definition::Rule(rule) => self.create_rule(rule, span),
            Definition::Statistics { name, keys, table } => self.create_statistics(name.as_ref(), keys, table),
            Definition::Publication { name, replaces, tables } => self.publish(name, *replaces, tables),
            Definition::Observers { are_publications, names, change } => {
                self.change_observers(*are_publications, names, change);
                self.pass_over(span);
                Ok(())
            }
            Definition::Setting { name, values, local, interval } => {
                if name == "all" || name.eq_ignore_ascii_case("timezone") {
                    self.set_time_zone(name, values, interval.as_ref(), *local, span)?;
                }
                self.set(name, values, *local, span);
                Ok(())
            }
            Definition::Transaction(step) => self.transaction(step, span),
        }
    }

    /// Checks a part, such as a default, that the definition's types do not depend on. If it is not modelled, the
    /// definition stands, and says so.
    fn unless_unmodelled<T>(&mut self, check: &mut dyn FnMut(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let (start, plans, levels) = (self.next_node(), self.analysis.plans.len(), self.levels.len());
        let outcome = check(self).and_then(|part| self.check_collations(start).map(|()| part));
        match outcome.map_err(|problem| self.doubted(&problem).unwrap_or(problem)) {
            Err(problem) if problem.cause == Cause::Unsupported => {
                self.forget_since(start);
                self.analysis.plans.truncate(plans);
                self.levels.truncate(levels);
                self.analysis
                    .notes
                    .push(Note { rule: &phrases::PART_UNCHECKED, facts: vec![Fact::Source(problem.span)] });
                self.not_checked(problem);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}
