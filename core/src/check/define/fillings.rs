//! What fills a column that is given no value: what its default depends on, and dropping or converting that.

use alloc::collections::BTreeSet;

use super::constraints::can_be_identity;
use crate::catalog::{Attachment, AttachmentId, AttachmentKind, CastContext, Field, Filled, Object, Type, TypeId};
use crate::check::Checker;
use crate::phrases::{attachments, definitions as phrases};
use crate::prelude::*;
use crate::problem::{Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Filling};

impl Checker<'_> {
    pub(super) fn set_default_uses(&mut self, table: TypeId, column: &str, used: BTreeSet<Object>) {
        let is_default = |&id: &AttachmentId| {
            matches!(self.catalog.attachment(id), Some(Attachment { kind: AttachmentKind::Default { .. }, .. }))
        };
        let existing = self.catalog.attachments_on(table, column).into_iter().find(is_default);
        if existing.is_none() && used.is_empty() {
            return;
        }
        let default = Attachment { name: String::new(), kind: AttachmentKind::Default { column: column.into() } };
        let id = existing.unwrap_or_else(|| self.catalog.attach(table, default, &[column]));
        self.catalog.forget_uses(id);
        used.into_iter().for_each(|used| self.catalog.add_use(Object::Attachment(id), used));
    }

    /// DROP DEFAULT, DROP IDENTITY or DROP EXPRESSION, on each table of the family, whose head comes first.
    pub(super) fn drop_filling(
        &mut self,
        family: &[TypeId],
        column: &Field,
        name: &ast::Ident,
        dropped: Filling,
        if_exists: bool,
    ) -> Result<()> {
        let present = filling_of(column.filled);
        if present != dropped && self.system.policy().checks_attachments {
            let table = self.table_name(family[0]);
            return match (dropped, present) {
                (Filling::Default, _) => {
                    Err(problem!(attachments::COLUMN_IS, name.span, &name.text, table, described(present)))
                }
                _ if if_exists => Ok(()),
                _ => Err(problem!(attachments::COLUMN_IS_NOT, name.span, &name.text, table, described(dropped))),
            };
        }
        for &member in family {
            let owner = Object::Column(member, name.text.clone());
            if dropped == Filling::Identity {
                let sequences: Vec<Object> = self.catalog.parts_of(&owner).filter(|part| part.ty().is_some()).collect();
                sequences.iter().for_each(|sequence| self.catalog.remove(sequence));
            }
            self.catalog.forget_declared(&owner);
            self.set_default_uses(member, &name.text, BTreeSet::new());
            let mut fields = self.fields_of(member);
            fields.iter_mut().filter(|field| field.name == name.text).for_each(|field| field.filled = Filled::Null);
            self.catalog.set_columns(member, fields);
        }
        Ok(())
    }

    /// SET DEFAULT cannot replace an identity or a generation expression.
    pub(super) fn require_plain_column(&self, table: TypeId, column: &Field, span: Span) -> Result<()> {
        match filling_of(column.filled) {
            present if present != Filling::Default && self.system.policy().checks_attachments => {
                Err(problem!(attachments::COLUMN_IS, span, &*column.name, self.table_name(table), described(present)))
            }
            _ => Ok(()),
        }
    }

    /// USING converts the rows, but not the default.
    pub(super) fn check_filling(&mut self, column: &Field, to: Type, span: Span) -> Result<()> {
        match column.filled {
            Filled::Default(from) if from != to.id => {
                self.require_modelled(from, span).and(self.require_modelled(to.id, span))?;
                if self.system.find_cast(self.catalog, Type::of(from), to, CastContext::Assignment).is_some() {
                    return Ok(());
                }
                self.explain(&phrases::DEFAULT_STAYS, facts![from]);
                Err(problem!(phrases::DEFAULT_CAST, span, &*column.name, to))
            }
            Filled::IdentityAlways | Filled::IdentityByDefault if !can_be_identity(to) => {
                Err(problem!(phrases::IDENTITY_TYPE, span))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn filling_of(filled: Filled) -> Filling {
    match filled {
        Filled::Null | Filled::Default(_) => Filling::Default,
        Filled::IdentityByDefault | Filled::IdentityAlways => Filling::Identity,
        Filled::Generated | Filled::Virtual => Filling::Expression,
    }
}

fn described(filling: Filling) -> &'static str {
    if filling == Filling::Identity { "an identity" } else { "a generated" }
}
