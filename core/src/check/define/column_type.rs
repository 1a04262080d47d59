//! ALTER COLUMN TYPE. The server prepares each such change before it makes any of the statement's.

use super::alter_columns::Altered;
use super::columns::same_type;
use super::dependencies::stored_use;
use crate::catalog::{AttachmentKind, CastContext, CollationId, Field, Index, Object, Type, TypeId};
use crate::check::{Checker, Clause};
use crate::phrases::{attachments, definitions as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::Reason;

/// A change whose conversion of the rows has been found sound.
pub(super) struct NewType<'a> {
    pub column: &'a ast::Ident,
    old: Type,
    new: Type,
    collation: Option<CollationId>,
    /// Of the type's name.
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn prepare_column_type<'a>(
        &mut self,
        altered: &Altered,
        name: &'a ast::Ident,
        written: &ast::TypeName,
        collation: Option<&ast::Name>,
        using: Option<&ast::Expr>,
    ) -> Result<NewType<'a>> {
        let (&Altered { id, name: table, .. }, span) = (altered, written.span);
        let column = self.existing_column(altered, name)?;
        if let Some(using) = using.filter(|_| column.filled.is_generated() && self.system.policy().knows_volatility) {
            return Err(problem!(attachments::USING_ON_GENERATED, using.span));
        }
        let to = self.declared_type(written)?;
        let collation = self.declared_collation(to, collation)?;
        self.require_storable(&name.text, to, span)?;
        self.require_virtual_type(&Field { ty: to, ..column.clone() }, span)?;
        for member in self.catalog.with_descendants(id) {
            self.require_finite(member, to.id, span)?;
        }
        if self.catalog.get(id).relation.is_some() {
            let fields = self.fields_of(id);
            self.unless_unmodelled(&mut |checker| checker.check_conversion(table, &fields, &column, to, using, span))?;
        }
        Ok(NewType { column: name, old: column.ty, new: to, collation, span })
    }

    pub(super) fn change_column_type(&mut self, altered: &Altered, change: &NewType) -> Result<()> {
        let (&Altered { id, name: table, .. }, &NewType { column, new, span, .. }) = (altered, change);
        if !same_type(self.existing_column(altered, column)?.ty, change.old) {
            return Err(problem!(attachments::TYPE_TWICE, span, &column.text));
        }
        for member in self.catalog.with_descendants(id) {
            if let Some(own) = self.column_of(member, &column.text).cloned() {
                self.unless_unmodelled(&mut |checker| checker.check_filling(&own, new, span))?;
            }
            self.require_unheld(member, &column.text, span)?;
        }
        let holds_rows = |(_, index): &(_, &Index)| {
            index.keys.iter().any(|key| key.term.0.last().is_some_and(|last| last.ty.id == id))
        };
        if let Some(index) =
            self.catalog.indexes_of(id).find(holds_rows).and_then(|(index, _)| self.catalog.attachment(index))
        {
            return Err(problem!(phrases::ROW_TYPE_STORED, span, &table.name, &index.name, &table.name));
        }
        if let Some((user, field)) = stored_use(self.catalog, id) {
            let what =
                if self.catalog.get(id).relation.is_some() { &phrases::ROW_TYPE_STORED } else { &phrases::TYPE_STORED };
            return Err(problem!(*what, span, &table.name, &*self.catalog.get(user).name, field));
        }
        self.edit_column(id, column, &|field| {
            (field.ty, field.collation) = (new.nullable_if(field.ty.nullable), change.collation)
        })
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
                (_, Some(AttachmentKind::Publication)) => "by a publication WHERE clause",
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
