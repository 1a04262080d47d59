//! `LIST`, `ARRAY` and `MAP`, from values or from a subquery.

use super::casts::convert;
use super::common::label;
use super::structure::{Shape, array_of, inner, list_of, map_of, shape, stripped};
use super::type_names::{Style, not_yet, refuse_char, spell};
use crate::catalog::{CastContext, Type, TypeId};
use crate::check::Checker;
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::systems::materialize::phrases as words;
use crate::tree::{Construct, Node, NodeId, NodeKind, Note, Reason, SubqueryKind};

/// Checks any expression. If it is a constructor of the same shape as `cast_to`, that type decides its elements'.
pub fn under_cast(checker: &mut Checker, expr: &ast::Expr, cast_to: Option<Type>) -> Result<NodeId> {
    let (construct, own_shape) = match expr.kind {
        ExprKind::List(_) => (Construct::List, Shape::List),
        ExprKind::Array(_) => (Construct::Array, Shape::Array),
        ExprKind::Map(_) => (Construct::Map, Shape::Map),
        _ => return checker.expr(expr),
    };
    let whole = cast_to.filter(|&ty| shape(checker.catalog, ty) == own_shape && ty.id != TypeId::INT2VECTOR);
    let element = whole.and_then(|ty| inner(checker.catalog, ty));
    let (mut keys, mut elements) = (Vec::new(), Vec::new());
    let mut push = |checker: &mut Checker, written: &ast::Expr| {
        let is_nested = core::mem::discriminant(&written.kind) == core::mem::discriminant(&expr.kind);
        let cast_to = if own_shape == Shape::Array { whole } else { element };
        under_cast(checker, written, cast_to.filter(|_| is_nested)).map(|node| elements.push(node))
    };
    match &expr.kind {
        ExprKind::List(written) | ExprKind::Array(written) => {
            written.iter().try_for_each(|element| push(checker, element))?
        }
        ExprKind::Map(entries) => {
            for (key, value) in entries {
                let key = checker.expr(key)?;
                keys.push(checker.demand(key, TypeId::TEXT, "MAP key")?);
                push(checker, value)?;
            }
        }
        _ => {}
    }
    let holds_arrays =
        construct == Construct::Array && elements.iter().any(|&node| is_array(checker, checker.ty(node)));
    build(checker, construct, keys, elements, if holds_arrays { whole } else { element }, expr.span)
}

#[inline(never)]
fn build(
    checker: &mut Checker,
    construct: Construct,
    keys: Vec<NodeId>,
    mut elements: Vec<NodeId>,
    forced: Option<Type>,
    span: Span,
) -> Result<NodeId> {
    let mut node = match forced {
        Some(to) => {
            let context = CastContext::Explicit;
            for element in &mut elements {
                let node = *element;
                *element = convert(checker, node, to, context, Reason::WrittenOutside)?.ok_or_else(|| {
                    problem!(errors::COULD_NOT_CONVERT, checker.span(node), label(construct), checker.ty(node), to)
                        .because(Cause::Cast { node, to, context })
                })?;
            }
            let notes = vec![Note { rule: &rules::ELEMENTS_CAST, facts: facts![to] }];
            Node { notes, ..Node::new(span, to, NodeKind::List, elements) }
        }
        None if elements.is_empty() => {
            let kind = kind(construct, false);
            let node = checker.add_failed(Node::new(span, Type::UNKNOWN, kind, elements));
            return Err(
                problem!(words::EMPTY, span, label(construct).to_ascii_lowercase()).because(Cause::Untyped(node))
            );
        }
        None => checker.unify(construct, elements, span)?.into_node(span, NodeKind::List),
    };
    node.kind = kind(construct, is_array(checker, node.ty));
    if construct == Construct::Map {
        node.children = keys.into_iter().zip(node.children).flat_map(<[NodeId; 2]>::from).collect();
    }
    node.ty = stripped(checker.catalog, node.ty);
    add_collection(checker, construct, node)
}

fn kind(construct: Construct, nested: bool) -> NodeKind {
    match construct {
        Construct::List => NodeKind::List,
        Construct::Map => NodeKind::Map,
        _ => NodeKind::Array { nested },
    }
}

fn is_array(checker: &Checker, ty: Type) -> bool {
    shape(checker.catalog, ty) == Shape::Array && ty.id != TypeId::INT2VECTOR
}

/// Adds a node that so far has the type of its elements.
fn add_collection(checker: &mut Checker, construct: Construct, mut node: Node) -> Result<NodeId> {
    let (element, span) = (node.ty, node.span);
    node.ty = match construct {
        Construct::List => refuse_char(element, "char list", span).map(|()| list_of(checker.catalog, element))?,
        Construct::Map => refuse_char(element, "char map", span).map(|()| map_of(checker.catalog, element))?,
        _ if is_array(checker, element) => element.nullable_if(false),
        _ if element.id == TypeId::BPCHAR || matches!(shape(checker.catalog, element), Shape::List | Shape::Map) => {
            return Err(not_yet(&(spell(checker.catalog, element, Style::Message) + "[]"), span));
        }
        _ => array_of(checker.catalog, element),
    };
    if construct != Construct::Array {
        let rule = if construct == Construct::List { &words::LIST } else { &words::MAP };
        node.notes.push(Note { rule, facts: facts![element, node.ty] });
    }
    checker.add(node)
}

pub fn from_subquery(checker: &mut Checker, kind: ast::SubqueryKind, query: &ast::Query, span: Span) -> Result<NodeId> {
    let (construct, kind, expected) = match kind {
        ast::SubqueryKind::List => (Construct::List, SubqueryKind::List, 1),
        ast::SubqueryKind::Map => (Construct::Map, SubqueryKind::Map, 2),
        _ => (Construct::Array, SubqueryKind::Array, 1),
    };
    let (mut node, width) = checker.subquery_node(kind, query, span)?;
    if width != expected {
        return Err(problem!(words::SUBQUERY_WIDTH, span, label(construct).to_ascii_lowercase(), expected, width));
    }
    if construct == Construct::Map && node.ty.id != TypeId::TEXT {
        return Err(problem!(words::MAP_SUBQUERY_KEY, span));
    }
    node.ty = checker.ty(node.children[expected - 1]);
    add_collection(checker, construct, node)
}
