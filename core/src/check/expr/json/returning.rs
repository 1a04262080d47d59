//! RETURNING: which types it may name, and how a constructor's JSON gets there.

use crate::catalog::{CastContext, Category, Modifier, Type, TypeId, TypeKind};
use crate::check::{Checker, not_modelled};
use crate::phrases::{errors, forms};
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::syntax::ast;
use crate::tree::{FormKind, NodeId, Reason};

impl Checker<'_> {
    pub(super) fn returning_type(&mut self, returning: &ast::JsonReturning) -> Result<Type> {
        let ty = self.named_returning_type(returning)?;
        self.check_output_encoding(returning, ty).map(|()| ty)
    }

    /// A function that follows a path also has FORMAT JSON only on a type that can hold JSON.
    pub(super) fn path_returning_type(&mut self, returning: &ast::JsonReturning) -> Result<Type> {
        let ty = self.named_returning_type(returning)?;
        let holds_json = matches!(ty.id, TypeId::BYTEA | TypeId::JSON | TypeId::JSONB)
            || self.catalog.category(ty.id) == Category::STRING;
        if let Some(format) = returning.format.as_ref().filter(|_| !holds_json) {
            return Err(problem!(forms::OUTPUT_FORMAT, format.span));
        }
        self.check_output_encoding(returning, ty).map(|()| ty)
    }

    fn named_returning_type(&mut self, returning: &ast::JsonReturning) -> Result<Type> {
        let (ty, span) = (self.resolve_type(&returning.ty)?, returning.ty.span);
        self.require_modelled(ty.id, span)?;
        if returning.is_set {
            return Err(problem!(forms::RETURNING_KIND, span, "SETOF types"));
        }
        let is_pseudo =
            *self.catalog.kind(ty.id) == TypeKind::Pseudo || self.catalog.category(ty.id) == Category::PSEUDO;
        if is_pseudo && !self.system.policy().guards_json_returning {
            return Err(not_modelled("RETURNING a pseudo-type", span));
        }
        if is_pseudo {
            return Err(problem!(forms::RETURNING_KIND, span, "pseudo-types"));
        }
        Ok(ty)
    }

    fn check_output_encoding(&self, returning: &ast::JsonReturning, ty: Type) -> Result<()> {
        let Some(ast::JsonFormat { span, encoding: Some(encoding) }) = &returning.format else { return Ok(()) };
        if ty.id != TypeId::BYTEA {
            return Err(problem!(forms::OUTPUT_ENCODING, *span));
        }
        if *encoding != ast::JsonEncoding::Utf8 {
            return Err(problem!(forms::OTHER_ENCODING, *span));
        }
        Ok(())
    }

    /// Takes what a constructor has built to its RETURNING type.
    pub(super) fn returned_as(&mut self, node: NodeId, to: Type) -> Result<NodeId> {
        let (span, from, assigns) = (self.span(node), self.ty(node), self.system.policy().guards_json_returning);
        let context = if assigns { CastContext::Assignment } else { CastContext::Explicit };
        if to.id == TypeId::BYTEA {
            return self.unary_form("to UTF-8", FormKind::Encode, to, node, span, &forms::ENCODED);
        }
        let Some(cast) = self.convert(node, to, context, Reason::Declared("RETURNING"))? else {
            return Err(problem!(errors::NO_CAST, span, from, to).because(Cause::Cast { node, to, context }));
        };
        if assigns && matches!(self.catalog.base_type(to).modifier, Modifier::Length(_)) {
            self.note(cast, &forms::RETURNING_CAST, Vec::new());
        }
        Ok(cast)
    }
}
