//! `DEFAULT x ON EMPTY` and `ON ERROR`: what `x` may be, and how it takes the result's type.

use super::because;
use crate::catalog::{CastContext, CastMethod, Category, Modifier, RoutineKind, Type, TypeId};
use crate::check::Checker;
use crate::phrases::forms;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::syntax::ast;
use crate::tree::{Literal, Node, NodeId, NodeKind, Reason};

impl Checker<'_> {
    /// Checks a default, and makes it the next child of its `form`.
    pub(super) fn json_default(&mut self, default: &ast::Expr, form: &mut Node) -> Result<()> {
        let (start, span, to) = (self.next_node(), default.span, form.ty);
        let node = self.expr(default)?;
        if !self.is_constant_or_call(node) {
            return Err(problem!(forms::DEFAULT_KIND, span));
        }
        if self.reads_own_column(node) {
            return Err(problem!(forms::DEFAULT_MUST_NOT, span, "contain column references"));
        }
        if self.set_call_since(start).is_some() {
            return Err(problem!(forms::DEFAULT_MUST_NOT, span, "return a set"));
        }
        self.check_default_collation(node, to)?;
        let from = self.ty(node);
        let is_item = from.id == TypeId::JSONB || from.id == TypeId::BOOL && self.catalog.base(to.id) != TypeId::INT4;
        if from.id != to.id && is_item {
            form.notes.push(because(&forms::DEFAULT_AS_ITEM, facts![Fact::Source(span), Fact::FullType(to)]));
        }
        if from.id == to.id || is_item || self.is_null_constant(node) {
            form.children.push(node);
            return Ok(());
        }
        // A written cast would cut a string that is too long.
        let checks_length = matches!(self.catalog.category(to.id), Category::STRING | Category::BIT_STRING);
        let context = if checks_length { CastContext::Assignment } else { CastContext::Explicit };
        let cast = self.convert(node, to, context, Reason::Clause("DEFAULT"))?;
        let cast = cast
            .ok_or_else(|| problem!(forms::DEFAULT_TYPE, span, from, to).because(Cause::Cast { node, to, context }))?;
        self.note(cast, &forms::DEFAULT_CAST, Vec::new());
        form.children.push(cast);
        Ok(())
    }

    /// Only the top of the expression counts, under the casts that call no function.
    fn is_constant_or_call(&self, id: NodeId) -> bool {
        let node = &self.analysis[id];
        let Some(&last) = node.children.last().filter(|_| node.resolution().is_none()) else {
            return matches!(node.kind, NodeKind::Literal(_)) || self.is_plain_call(id);
        };
        match &node.kind {
            NodeKind::Cast(cast) if cast.reason == Reason::Declared("RETURNING") => false,
            // A parameter takes a domain as it is, with no step for the base type's length.
            NodeKind::Cast(_)
                if self.is_untyped(last) && matches!(self.analysis[last].kind, NodeKind::Parameter(_)) =>
            {
                node.ty.modifier != Modifier::None
            }
            NodeKind::Cast(cast) => {
                self.cast_calls_function(cast.method, self.ty(last), node.ty) || self.is_constant_or_call(last)
            }
            NodeKind::Collate(_) | NodeKind::Expansion(_) => self.is_constant_or_call(last),
            _ => false,
        }
    }

    fn is_plain_call(&self, id: NodeId) -> bool {
        let NodeKind::Call(resolution) = &self.analysis[id].kind else { return false };
        let kind = resolution.routine().map(|routine| self.catalog.routine(routine).kind);
        kind.is_some_and(|kind| kind.is_operator() || kind == RoutineKind::Function)
    }

    /// Applying a length or a precision is a call too.
    fn cast_calls_function(&self, method: CastMethod, from: Type, to: Type) -> bool {
        let (from, to) = (self.catalog.base_type(from), self.catalog.base_type(to));
        let resizes = !matches!(to.modifier, Modifier::None | Modifier::Shape(_))
            && (from.id, from.modifier) != (to.id, to.modifier);
        let of_elements = || {
            let (from, to) = (Type::of(self.catalog.element(from.id)?), Type::of(self.catalog.element(to.id)?));
            Some(self.cast_calls_function(
                self.system.find_cast(self.catalog, from, to, CastContext::Explicit)?,
                from,
                to,
            ))
        };
        resizes || method == CastMethod::Function || method == CastMethod::Elements && of_elements() == Some(true)
    }

    /// `NULL`, or `NULL::t` where that runs nothing.
    fn is_null_constant(&self, id: NodeId) -> bool {
        let node = &self.analysis[id];
        match (&node.kind, &node.children[..]) {
            (NodeKind::Cast(cast), &[operand]) => {
                (cast.method == CastMethod::Adopt || self.ty(operand) == node.ty)
                    && self.catalog.base(node.ty.id) == node.ty.id
                    && matches!(node.ty.modifier, Modifier::None | Modifier::Interval { .. })
                    && self.is_null_constant(operand)
            }
            (kind, _) => matches!(kind, NodeKind::Literal(Literal::Null)),
        }
    }

    /// Columns of an outer query do not count, nor does anything in a subquery.
    fn reads_own_column(&self, node: NodeId) -> bool {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            match &self.analysis[node].kind {
                NodeKind::Column(column) if column.level as usize == self.depth() => return true,
                NodeKind::Subquery(..) => {}
                _ => pending.extend(&self.analysis[node].children),
            }
        }
        false
    }

    fn check_default_collation(&self, node: NodeId, to: Type) -> Result<()> {
        let (from, span) = (self.ty(node), self.span(node));
        let own = match self.analysis[node].kind {
            NodeKind::Collate(written) if from.is_unknown() || self.is_collatable(from.id) => Some(written),
            _ => self.catalog.type_collation(from.id),
        };
        match own.zip(self.catalog.type_collation(to.id)) {
            Some((own, wanted)) if own != wanted => Err(problem!(forms::DEFAULT_COLLATION, span)),
            _ => Ok(()),
        }
    }
}
