//! The names of indexes, constraints, policies, triggers and rules: choosing, finding, changing and dropping them.

use super::names::{occupant, unused_name};
use crate::catalog::{Attachment, AttachmentId, AttachmentKind, IndexRole, Namespace, Object, Register, TypeId};
use crate::check::Checker;
use crate::phrases::{attachments as phrases, definitions, utilities};
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ObjectKind};

impl Checker<'_> {
    pub(in crate::check) fn table_name(&self, table: TypeId) -> &str {
        &self.catalog.get(table).name
    }

    /// `table_stem_label`, with a number after it if anything in these registers of the schema has that name.
    pub(super) fn generated_name(&self, table: TypeId, stem: &str, label: &str, registers: &[Register]) -> String {
        let schema = self.catalog.get(table).schema;
        let is_taken = |name: &str| {
            registers.iter().any(|&register| self.catalog.find_in_schema(schema, register, name).is_some())
                || registers.contains(&Register::Index) && self.is_relation_name(table, name)
        };
        unused_name(self.table_name(table), stem, label, &is_taken)
    }

    /// Whether a relation or composite type in the table's schema has the name. An index shares their namespace.
    fn is_relation_name(&self, table: TypeId, name: &str) -> bool {
        let other = occupant(self.catalog, self.catalog.get(table).schema, name);
        other.is_some_and(|id| self.catalog.base(id) == id && self.catalog.is_composite(id))
    }

    pub(super) fn require_unused(&self, table: TypeId, registers: &[Register], name: &ast::Ident) -> Result<()> {
        let (schema, text, span) = (self.catalog.get(table).schema, &name.text, name.span);
        for &register in registers.iter().rev().filter(|_| self.system.policy().checks_attachments) {
            let is_own = self.catalog.find_attachment(table, register, text).is_some();
            return Err(match register {
                Register::Index
                    if self.catalog.find_in_schema(schema, register, text).is_some()
                        || self.is_relation_name(table, text) =>
                {
                    problem!(definitions::RELATION_EXISTS, span, text)
                }
                Register::Policy if is_own => problem!(phrases::POLICY_EXISTS, span, text, self.table_name(table)),
                _ if is_own => {
                    problem!(phrases::EXISTS_FOR_RELATION, span, noun(register), text, self.table_name(table))
                }
                _ => continue,
            });
        }
        Ok(())
    }

    /// The table's own, or else the one that it inherits.
    pub(in crate::check) fn visible_attachment(
        &self,
        table: TypeId,
        register: Register,
        name: &str,
    ) -> Option<AttachmentId> {
        self.catalog.find_attachment(table, register, name).or_else(|| self.inherited_attachment(table, register, name))
    }

    pub(super) fn inherited_attachment(&self, table: TypeId, register: Register, name: &str) -> Option<AttachmentId> {
        let ancestors = self.catalog.with_ancestors(table).into_iter().skip(1);
        ancestors
            .filter_map(|ancestor| self.catalog.find_attachment(ancestor, register, name))
            .find(|&id| self.is_handed_down(id))
    }

    pub(super) fn is_handed_down(&self, id: AttachmentId) -> bool {
        match self.catalog.attachment(id).map(|attachment| &attachment.kind) {
            Some(AttachmentKind::Check { no_inherit, .. }) => !no_inherit,
            Some(AttachmentKind::NotNull { .. }) => true,
            Some(AttachmentKind::ForeignKey(_) | AttachmentKind::Trigger { .. }) => {
                self.catalog.partition_key(id.table).is_some()
            }
            _ => false,
        }
    }

    pub(in crate::check) fn named_attachment(
        &self,
        table: TypeId,
        register: Register,
        name: &str,
        span: Span,
    ) -> Result<AttachmentId> {
        let missing = || {
            let message = if register == Register::Rule { &utilities::NO_RULE } else { &phrases::NONE_FOR_TABLE };
            problem!(*message, span, noun(register), name, self.table_name(table))
        };
        self.visible_attachment(table, register, name).ok_or_else(|| missing().for_want_of(Sort::Attachment, name))
    }

    /// The index, policy or trigger that DROP or ALTER names.
    pub(super) fn attachment_object(&self, object: &ast::Object) -> Result<AttachmentId> {
        let name = &object.name;
        let Some(table) = &object.table else { return self.named_index(name) };
        let register = match object.kind {
            ObjectKind::Policy => Register::Policy,
            ObjectKind::Rule => Register::Rule,
            _ => Register::Trigger,
        };
        self.qualifier(table)?;
        self.named_attachment(self.relation(table)?, register, &name.name, name.span)
    }

    pub(super) fn named_index(&self, name: &ast::Name) -> Result<AttachmentId> {
        let qualifier = self.qualifier(name)?;
        self.catalog.find_index(qualifier, &name.name).ok_or_else(|| {
            let is_known = !self.catalog.is_unmodelled(Namespace::Types, &name.name);
            match self.catalog.find_relation(qualifier, &name.name).filter(|_| is_known) {
                Some(_) => problem!(definitions::WRONG_KIND, name.span, &name.name, "an index"),
                None => problem!(phrases::NO_INDEX, name.span, &name.name).for_want_of(Sort::Attachment, &name.name),
            }
        })
    }

    /// Refuses the statement, unless one that was not followed may have made what is missing.
    pub(in crate::check) fn refuse_unless_in_doubt(&mut self, problem: Problem) -> Result<()> {
        let doubt = self.doubted(&problem).ok_or(problem)?;
        self.not_checked(doubt);
        Ok(())
    }

    /// Fails if it can go only with its constraint, or with what it was inherited from.
    pub(super) fn require_independent(&self, id: AttachmentId, object: &ast::Object) -> Result<()> {
        let whole = match (self.catalog.parent_index(id), self.catalog.attachment(id).and_then(Attachment::index)) {
            (Some(parent), _) => self.describe_attachment(parent, Register::Index),
            (None, Some(index)) if index.role.is_constraint() => self.describe_attachment(id, Register::Constraint),
            _ if object.table.as_ref().is_some_and(|table| self.relation(table).ok() != Some(id.table)) => {
                self.describe(&Object::Attachment(id))
            }
            _ => return Ok(()),
        };
        let part = match &object.table {
            Some(table) => format!("trigger {} on table {}", object.name.name, table.name),
            None => format!("index {}", object.name.name),
        };
        Err(problem!(phrases::REQUIRED_BY, object.name.span, part, whole))
    }

    pub(super) fn rename_attachment(&mut self, id: AttachmentId, new: &ast::Ident) -> Result<()> {
        self.require_unused(id.table, self.catalog.attachment(id).map_or(&[], Attachment::registers), new)?;
        self.catalog.edit_attachment(id, &mut |attachment| attachment.name.clone_from(&new.text));
        Ok(())
    }

    pub(super) fn rename_constraint(&mut self, table: TypeId, old: &ast::Ident, new: &ast::Ident) -> Result<()> {
        let id = match self.named_attachment(table, Register::Constraint, &old.text, old.span) {
            Err(missing) => return self.refuse_unless_in_doubt(missing),
            Ok(id) if id.table != table => return Err(problem!(phrases::RENAME_INHERITED, old.span, &old.text)),
            Ok(id) => id,
        };
        self.with_merged(id, &old.text).into_iter().try_for_each(|id| self.rename_attachment(id, new))
    }

    /// The constraint that ALTER TABLE names, if it is known.
    pub(super) fn constraint_to_change(
        &mut self,
        table: TypeId,
        name: &ast::Ident,
        if_exists: bool,
    ) -> Result<Option<AttachmentId>> {
        let found = self.visible_attachment(table, Register::Constraint, &name.text);
        if found.is_none() && !if_exists {
            let missing = problem!(phrases::NO_CONSTRAINT_OF, name.span, &name.text, self.table_name(table));
            self.refuse_unless_in_doubt(missing.for_want_of(Sort::Attachment, &name.text))?;
        }
        Ok(found)
    }

    pub(super) fn drop_constraint(
        &mut self,
        table: TypeId,
        name: &ast::Ident,
        if_exists: bool,
        cascade: bool,
    ) -> Result<()> {
        let Some(id) = self.constraint_to_change(table, name, if_exists)? else { return Ok(()) };
        if self
            .inherited_attachment(table, Register::Constraint, &name.text)
            .or(self.catalog.parent_index(id))
            .is_some()
        {
            return Err(problem!(phrases::DROP_INHERITED, name.span, &name.text, self.table_name(table)));
        }
        if let Some(Attachment { kind: AttachmentKind::NotNull { column }, .. }) = self.catalog.attachment(id) {
            return self.drop_not_null(table, &column.clone(), name.span);
        }
        let is_partitioned = self.catalog.partition_key(table).is_some();
        let dropped = if is_partitioned { self.with_merged(id, &name.text) } else { vec![id] };
        self.drop_with_dependents(dropped.into_iter().map(Object::Attachment).collect(), cascade, name.span)
    }

    /// The constraint, and those of its name that tables below have declared too.
    fn with_merged(&self, id: AttachmentId, name: &str) -> Vec<AttachmentId> {
        let family = if self.is_handed_down(id) { self.catalog.with_descendants(id.table) } else { vec![id.table] };
        family
            .into_iter()
            .filter_map(|member| self.catalog.find_attachment(member, Register::Constraint, name))
            .collect()
    }

    /// As the server's messages name it: `index i`, `constraint c on table t`.
    pub(super) fn describe_attachment(&self, id: AttachmentId, register: Register) -> Fact {
        let name = self.catalog.attachment(id).map_or("", |attachment| &attachment.name);
        let mut parts = vec![format!("{} {name}", noun(register)).into()];
        if register != Register::Index {
            parts.extend([" on ".into(), self.describe(&Object::Type(id.table))]);
        }
        Fact::Phrase(parts)
    }

    /// As an explanation names it: "the foreign key `c` of `t`".
    pub(in crate::check) fn mention(&self, id: AttachmentId) -> Fact {
        let Some(attachment) = self.catalog.attachment(id) else { return "".into() };
        let what = match &attachment.kind {
            AttachmentKind::Index(index) => match index.role {
                IndexRole::Plain => "index",
                IndexRole::UniqueIndex => "unique index",
                IndexRole::UniqueConstraint => "unique constraint",
                IndexRole::PrimaryKey => "primary key",
                IndexRole::Exclusion => "exclusion constraint",
            },
            AttachmentKind::Check { .. } => "check",
            AttachmentKind::NotNull { .. } => "constraint",
            AttachmentKind::ForeignKey(_) => "foreign key",
            AttachmentKind::Default { .. } => "default of the column",
            AttachmentKind::Policy(_) | AttachmentKind::PolicyClause(_) => "policy",
            AttachmentKind::Trigger { .. } => "trigger",
            AttachmentKind::Rule { .. } => "rule",
            AttachmentKind::Statistics(_) => "statistics object",
            AttachmentKind::Publication => "publication",
        };
        let name = match &attachment.kind {
            AttachmentKind::Default { column } => column,
            AttachmentKind::PolicyClause(_) => {
                return self.policy_of(id).map_or("a policy".into(), |policy| self.mention(policy));
            }
            _ => &attachment.name,
        };
        Fact::Phrase(vec![
            format!("the {what} ").into(),
            Fact::Code(Box::new(name.into())),
            " of ".into(),
            id.table.into(),
        ])
    }
}

fn noun(register: Register) -> &'static str {
    match register {
        Register::Index => "index",
        Register::Constraint => "constraint",
        Register::Policy => "policy",
        Register::Trigger => "trigger",
        Register::Rule => "rule",
        Register::Statistics => "statistics object",
        Register::Publication => "publication",
    }
}
