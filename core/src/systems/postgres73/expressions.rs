//! The forms that 7.3 has, lacks or rewrites, and the notes that set it apart from today's PostgreSQL.

use super::{later_syntax, resolution};
use crate::catalog::{CastContext, Category, Modifier, Type, TypeId};
use crate::check::{Checker, operator_name};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, FromKind, QueryBody, SqlValue};
use crate::systems::postgres73::phrases as says;
use crate::tree::{CallForm, Cast, Construct, Literal, Node, NodeId, NodeKind, Note, Reason};

const BOOLEAN: Type = Type::of(TypeId::BOOL);

pub fn check(checker: &mut Checker, expr: &ast::Expr) -> Result<Option<NodeId>> {
    let span = expr.span;
    match &expr.kind {
        ExprKind::NullIf(left, right) => null_if(checker, left, right, span).map(Some),
        ExprKind::Is { operand, test: ast::IsTest::Of(types), negated } => {
            is_of(checker, operand, types, *negated, span).map(Some)
        }
        // These are casts of 'now' to a type with a precision.
        &ExprKind::SqlValue(
            value @ (SqlValue::CurrentTime
            | SqlValue::CurrentTimestamp
            | SqlValue::LocalTime
            | SqlValue::LocalTimestamp),
            None,
        ) => checker.standard_expr(&ast::Expr { span, kind: ExprKind::SqlValue(value, Some(6)) }).map(Some),
        // A parameter's type is never inferred, so only those that PREPARE declares exist.
        &ExprKind::Parameter(number)
            if checker.takes_parameters && number as usize > checker.analysis.parameters.len() =>
        {
            Err(problem!(errors::NO_PARAMETER, span, number as usize))
        }

        ExprKind::IsDistinct { negated: true, .. } => Err(later_syntax("IS NOT DISTINCT FROM", span)),
        _ => Ok(None),
    }
}

/// `CASE left WHEN right THEN NULL ELSE left END`, so the result has the type that `left` has before the comparison.
fn null_if(checker: &mut Checker, left: &ast::Expr, right: &ast::Expr, span: Span) -> Result<NodeId> {
    let (operand, other) = (checker.expr(left)?, checker.expr(right)?);
    let tested = checker.reference(operand)?;
    let equal = checker.compare(&operator_name("=", span), tested, other, left.span.to(right.span))?;
    let equal = checker.demand(equal, TypeId::BOOL, "CASE/WHEN")?;
    let kept = checker.reference(operand)?;
    let mut node = checker
        .unify(Construct::Case, vec![kept], span)?
        .into_node(span, NodeKind::Case { has_operand: true, has_else: true });
    node.ty.modifier = Modifier::None;
    let keyword = Span::new(span.start, left.span.start);
    let null = checker.node(keyword, node.ty, NodeKind::Literal(Literal::Null), Vec::new())?;
    node.children = [vec![operand, equal, null], node.children].concat();
    node.notes.push(Note { rule: &says::AS_CASE, facts: facts!["NULLIF"] });
    checker.add(node)
}

/// The answer is settled here, and kept as the last child.
fn is_of(
    checker: &mut Checker,
    operand: &ast::Expr,
    types: &[ast::TypeName],
    negated: bool,
    span: Span,
) -> Result<NodeId> {
    let operand = checker.expr(operand)?;
    let (ty, mut is_listed) = (checker.ty(operand), false);
    for name in types {
        is_listed |= checker.resolve_type(name)?.id == ty.id;
    }
    let list = types.iter().map(|name| name.span).reduce(Span::to).unwrap_or(span);
    let answer = checker.typed_literal((is_listed != negated).to_string(), BOOLEAN, list)?;
    let node = checker.node(span, BOOLEAN, NodeKind::Special("IS OF"), vec![operand, answer])?;
    checker.note(node, &says::IS_OF, facts![ty]);
    Ok(node)
}

pub fn admit(query: &ast::Query) -> Result<()> {
    let is_count = |count: &&ast::Expr| {
        matches!(count.kind, ExprKind::Literal(ast::Literal::Integer(_) | ast::Literal::Null) | ExprKind::Parameter(_))
    };
    if let Some(count) = query.limit.iter().chain(&query.offset).find(|count| !is_count(count)) {
        return Err(later_syntax("expressions in LIMIT or OFFSET", count.span));
    }
    let QueryBody::Select(select) = &query.body else { return Ok(()) };
    let mut items: Vec<&ast::FromItem> = select.from.iter().collect();
    while let Some(item) = items.pop() {
        match &item.kind {
            FromKind::Join(join) => items.extend([&join.left, &join.right]),
            FromKind::Subquery { .. } if item.alias.is_none() => {
                return Err(problem!(says::NEEDS_ALIAS, item.span).because(Cause::Syntax));
            }
            _ => {}
        }
    }
    Ok(())
}

/// A row can be compared or tested, but is no value.
fn require_value(node: &Node) -> Result<()> {
    if matches!(node.kind, NodeKind::Row) { Err(later_syntax("rows as values", node.span)) } else { Ok(()) }
}

pub fn output(checker: &mut Checker, id: NodeId) -> Result<()> {
    let node = &checker.analysis[id];
    require_value(node)?;
    if matches!(&node.kind, NodeKind::Column(column) if column.position.is_none()) {
        return Err(problem!(says::WHOLE_ROW, node.span));
    } else if node.ty.is_unknown() {
        checker.note(id, &says::STAYS_UNKNOWN, Vec::new());
    }
    Ok(())
}

pub fn refine(checker: &Checker, node: &mut Node) -> Result<()> {
    if !matches!(node.kind, NodeKind::Is { .. } | NodeKind::Expansion(_)) {
        node.children.iter().try_for_each(|&child| require_value(&checker.analysis[child]))?;
    }
    let Some(first) = node.children.first().map(|&child| &checker.analysis[child]) else { return Ok(()) };
    let note = |rule| Note { rule, facts: Vec::new() };
    match &node.kind {
        NodeKind::Cast(cast) => node.notes.extend(cast_notes(checker, cast, first.ty, node.ty)),
        NodeKind::Call(call) if call.form == CallForm::Postfix => node.notes.push(note(&says::POSTFIX)),
        NodeKind::RowComparison => match first.resolution().map_or("=", |pair| &pair.name) {
            "=" | "<>" => {}
            "<" | "<=" | ">" | ">=" => {
                node.kind = NodeKind::And;
                node.notes.push(note(&says::ROW_PAIRS));
            }
            operator => return Err(problem!(says::ROW_OPERATOR, node.span, operator)),
        },
        _ => {}
    }
    Ok(())
}

fn cast_notes(checker: &Checker, cast: &Cast, from: Type, to: Type) -> Vec<Note> {
    let catalog = &*checker.catalog;
    let source = catalog.base(from.id);
    let mut notes = Vec::new();
    let mut note = |rule, facts| notes.push(Note { rule, facts });
    match (source, to.id) {
        (TypeId::BPCHAR, TypeId::TEXT | TypeId::VARCHAR) => note(&says::KEEPS_PADDING, facts![to]),
        (TypeId::INT4 | TypeId::INT8, TypeId::BIT) => note(&says::LEFTMOST_BITS, Vec::new()),
        _ if cast.context != CastContext::Explicit && resolution::is_manual_only(source, to.id) => {
            note(&says::MANUAL_ONLY, Vec::new());
        }
        (_, TypeId::TEXT)
            if cast.context == CastContext::Implicit
                && !from.is_unknown()
                && catalog.category(source) != Category::STRING =>
        {
            note(&says::IMPLICIT_TEXT, Vec::new());
        }
        _ => {}
    }
    if matches!(cast.reason, Reason::Column(_)) && to.modifier != Modifier::None && catalog.element(to.id).is_none() {
        note(&says::SIZING, vec![(*catalog.get(to.id).name).into(), Fact::FullType(to)]);
    }
    notes
}
