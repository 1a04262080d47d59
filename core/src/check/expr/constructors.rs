//! Written casts, and the ARRAY and ROW constructors that they can reach into.

use crate::catalog::{CastContext, CastMethod, Field, Modifier, Type, TypeId};
use crate::check::Checker;
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::resolve::polymorphism;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::tree::{Cast, Construct, Input, Node, NodeId, NodeKind, Reason};

const MAX_FIELDS: usize = 1664;

impl Checker<'_> {
    pub(super) fn written_cast(&mut self, cast: &ast::Cast, span: Span) -> Result<NodeId> {
        let to = self.resolve_type(&cast.target)?;
        let base = self.catalog.base_type(to);
        let operand = match &cast.operand.kind {
            ExprKind::Array(elements) if self.catalog.element(base.id).is_some() => {
                self.array(elements, Some(base), cast.operand.span)?
            }
            _ => self.expr(&cast.operand)?,
        };
        self.cast_as_written(operand, to, span)
    }

    /// The cast that the text at `span` asks for.
    pub fn cast_as_written(&mut self, operand: NodeId, mut to: Type, span: Span) -> Result<NodeId> {
        let from = self.ty(operand);
        // A polymorphic target only checks the kind of type; an untyped literal has no kind yet.
        if to.id.is_polymorphic() && polymorphism::is_right_kind(self.catalog, from.id, to.id) {
            match to.id {
                TypeId::ANYELEMENT | TypeId::ANYNONARRAY | TypeId::ANYCOMPATIBLE | TypeId::ANYCOMPATIBLENONARRAY => {
                    to = from
                }
                _ if !from.is_unknown() => to = self.catalog.base_type(from),
                _ => {}
            }
        }
        // An untyped literal or parameter stays one, and can still take any type.
        if to.is_unknown() && self.is_untyped(operand) {
            return Ok(operand);
        }
        let start = self.next_node();
        let converted = self.convert(operand, to, CastContext::Explicit, Reason::Written);
        if self.next_node() > start {
            let last = NodeId(self.next_node().0 - 1);
            if converted.as_ref().map_or(self.analysis[last].failed, |&cast| cast == Some(last)) {
                self.analysis[last].span = span;
            }
        }
        converted?.ok_or_else(|| self.no_written_cast(operand, to, Reason::Written, span))
    }

    fn no_written_cast(&mut self, node: NodeId, to: Type, reason: Reason, span: Span) -> Problem {
        let context = CastContext::Explicit;
        let cast = Cast { context, method: CastMethod::Function, reason, input: Input::NotRead };
        self.add_failed(Node::new(span, to, NodeKind::Cast(cast), vec![node]));
        problem!(errors::NO_CAST, span, self.ty(node), to).because(Cause::Cast { node, to, context })
    }

    /// `cast_to` is the array type of a cast written directly on the constructor.
    pub fn array(&mut self, elements: &[ast::Expr], cast_to: Option<Type>, span: Span) -> Result<NodeId> {
        let mut children = Vec::with_capacity(elements.len());
        for element in elements {
            children.push(match &element.kind {
                ExprKind::Array(inner) if cast_to.is_some() => self.array(inner, cast_to, element.span)?,
                _ => self.expr(element)?,
            });
        }
        let is_array = |id| self.catalog.element(id).is_some_and(|element| self.catalog.array_of(element) == Some(id));
        let nested = children.iter().any(|&child| is_array(self.ty(child).id));
        match cast_to {
            Some(array) => self.array_under_cast(children, array, nested, span),
            None => self.array_of_common_type(children, nested, span),
        }
    }

    fn array_under_cast(&mut self, mut children: Vec<NodeId>, array: Type, nested: bool, span: Span) -> Result<NodeId> {
        let element = Type { id: self.catalog.element(array.id).unwrap_or(array.id), ..array };
        let to = if nested { array } else { element };
        for child in &mut children {
            let converted = self.convert(*child, to, CastContext::Explicit, Reason::WrittenOutside)?;
            *child =
                converted.ok_or_else(|| self.no_written_cast(*child, to, Reason::WrittenOutside, self.span(*child)))?;
        }
        let node = self.node(span, array, NodeKind::Array { nested }, children)?;
        self.note(node, &rules::ELEMENTS_CAST, facts![element]);
        Ok(node)
    }

    fn array_of_common_type(&mut self, children: Vec<NodeId>, nested: bool, span: Span) -> Result<NodeId> {
        if children.is_empty() {
            let node = self.add_failed(Node::new(span, Type::UNKNOWN, NodeKind::Array { nested }, children));
            return Err(problem!(errors::EMPTY_ARRAY, span).because(Cause::Untyped(node)));
        }
        let mut node = self.unify(Construct::Array, children, span)?.into_node(span, NodeKind::Array { nested });
        if !nested {
            node.ty = self.array_type(node.ty, span)?;
        } else if self.catalog.element(node.ty.id).is_none() {
            return Err(problem!(errors::NO_ELEMENT_TYPE, span, node.ty));
        }
        self.add(node)
    }

    pub fn array_type(&self, element: Type, span: Span) -> Result<Type> {
        let id = self.catalog.array_of(element.id).ok_or_else(|| problem!(errors::NO_ARRAY_TYPE, span, element))?;
        Ok(Type::of(id).with(if element.id == TypeId::RECORD { Modifier::None } else { element.modifier }))
    }

    pub(super) fn row(&mut self, fields: &[ast::Expr], span: Span) -> Result<NodeId> {
        let fields = self.exprs_with_stars(fields)?;
        if fields.len() > MAX_FIELDS {
            return Err(problem!(errors::TOO_MANY_FIELDS, span, MAX_FIELDS));
        }
        self.row_of(fields, span)
    }

    pub fn row_of(&mut self, fields: Vec<NodeId>, span: Span) -> Result<NodeId> {
        let declared = fields.iter().map(|&field| Field::new(String::new(), self.ty(field))).collect();
        let ty = self.system.row_type(self.catalog, declared);
        self.node(span, ty, NodeKind::Row, fields)
    }

    /// The number of fields, if the node is a row constructor.
    pub fn row_width(&self, node: NodeId) -> Option<usize> {
        let row = &self.analysis[self.analysis.referent(node)];
        matches!(row.kind, NodeKind::Row).then_some(row.children.len())
    }

    /// Takes a row constructor apart, so that its fields can be converted or compared one by one.
    pub fn take_fields(&mut self, row: NodeId) -> Result<Vec<NodeId>> {
        let written = self.analysis.referent(row);
        if written == row && !self.has_parent[row.0 as usize] {
            return Ok(self.supersede(row).children);
        }
        let (span, mut fields) = (self.span(row), self.analysis[written].children.clone());
        if !self.has_parent[row.0 as usize] {
            self.supersede(row);
        }
        for field in &mut fields {
            let inside = span.to(self.span(*field)) == span;
            *field = self.node(
                if inside { self.span(*field) } else { span },
                self.ty(*field),
                NodeKind::Reference(*field),
                Vec::new(),
            )?;
        }
        Ok(fields)
    }
}
