//! The forms of expression that Materialize types in its own way, or lacks.

use super::casts::{custom_rule, settle};
use super::constructors::{from_subquery, under_cast};
use super::structure::{Shape, TEXT, inner, record_of, require_modest, shape, stripped};
use super::type_names::{Style, not_yet, spell};
use crate::catalog::{RoutineKind, Type, TypeId};
use crate::check::{CallSite, Checker, not_modelled, operator_name};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, CastSyntax, Collection, ExprKind, SqlValue, SubqueryKind};
use crate::systems::materialize::phrases as words;
use crate::tree::{CallForm, Comparison, Literal, Node, NodeId, NodeKind, Note};
use crate::value::{self, Stop};

pub const NULLIF: &str = "NULLIF";

pub fn check(checker: &mut Checker, expr: &ast::Expr) -> Result<Option<NodeId>> {
    let span = expr.span;
    let is_null = |operand: &ast::Expr| matches!(operand.kind, ExprKind::Literal(ast::Literal::Null));
    match &expr.kind {
        ExprKind::List(_) | ExprKind::Array(_) | ExprKind::Map(_) => under_cast(checker, expr, None),
        ExprKind::Subquery(kind @ (SubqueryKind::List | SubqueryKind::Array | SubqueryKind::Map), query) => {
            from_subquery(checker, *kind, query, span)
        }
        ExprKind::Cast(cast) => written_cast(checker, cast, span),
        ExprKind::NullIf(left, right) => null_if(checker, left, right, span),
        // Even against a bare NULL it needs the type's `<>`.
        ExprKind::IsDistinct { left, right, negated } if is_null(left) || is_null(right) => {
            let comparison = Some(if *negated { Comparison::NotDistinct } else { Comparison::Distinct });
            let operands = vec![checker.expr(left)?, checker.expr(right)?];
            checker.call(CallSite {
                comparison,
                ..CallSite::new(&operator_name("=", span), CallForm::Infix, operands, span)
            })
        }
        ExprKind::Quantified(quantified) => match &quantified.right {
            Collection::Array(collection) => each_element(checker, quantified, collection, span),
            Collection::Subquery(_) => return Ok(None),
        },
        ExprKind::SqlValue(value, precision) => return sql_value(checker, expr, *value, *precision),
        ExprKind::Literal(ast::Literal::Hex(_)) => Err(not_yet("hex string literals", span)),
        ExprKind::Literal(ast::Literal::Bits(_)) => Err(problem!(errors::NO_TYPE, span, "b")),
        ExprKind::Collate(..) => Err(not_modelled("COLLATE", span)),
        _ => return Ok(None),
    }
    .map(Some)
}

fn written_cast(checker: &mut Checker, cast: &ast::Cast, span: Span) -> Result<NodeId> {
    if let (CastSyntax::TypedLiteral, ast::TypeKind::Named(named), ExprKind::Literal(ast::Literal::String(text))) =
        (cast.syntax, &cast.target.kind, &cast.operand.kind)
        && named.spelling.as_deref() == Some("interval")
    {
        return interval_literal(checker, named, text, cast.operand.span, span);
    }
    let to = checker.resolve_type(&cast.target)?;
    let operand = under_cast(checker, &cast.operand, Some(to))?;
    checker.cast_as_written(operand, to, span)
}

/// Unlike any other typed string, it is read while the statement is planned.
#[inline(never)]
fn interval_literal(checker: &mut Checker, named: &ast::NamedType, text: &str, at: Span, span: Span) -> Result<NodeId> {
    let to = Type::of(TypeId::INTERVAL).with(checker.modifier(TypeId::INTERVAL, named, span)?);
    let operand = checker.untyped_literal(Literal::Untyped(text.into()), at)?;
    let input = checker.read_literal(text, operand, to)?;
    let node = checker.cast_as_written(operand, Type::of(TypeId::INTERVAL), span)?;
    if let NodeKind::Cast(cast) = &mut checker.analysis[node].kind {
        cast.input = input;
    }
    Ok(node)
}

fn null_if(checker: &mut Checker, left: &ast::Expr, right: &ast::Expr, span: Span) -> Result<NodeId> {
    let value = checker.expr(left)?;
    let (tested, other) = (checker.reference(value)?, checker.expr(right)?);

    let condition = checker.compare(&operator_name("=", span), tested, other, left.span.to(right.span))?;
    // A parameter has taken its type in the comparison.
    let value = match checker.analysis[value].kind {
        NodeKind::Parameter(_) => checker.expr(left)?,
        _ => checker.fall_back_to_text(value)?,
    };
    let ty = checker.ty(value);
    let ty = stripped(checker.catalog, ty).nullable_if(true);
    let node = checker.node(span, ty, NodeKind::Special(NULLIF), vec![value, condition])?;
    checker.note(node, &words::NULLIF, facts![ty]);
    Ok(node)
}

/// `x op ANY (collection)` unnests the collection, which must therefore have a type.
fn each_element(
    checker: &mut Checker,
    quantified: &ast::Quantified,
    collection: &ast::Expr,
    span: Span,
) -> Result<NodeId> {
    let (left, right) = (checker.expr(&quantified.left)?, checker.expr(collection)?);
    let ty = checker.ty(right);
    let unnest = || format!("unnest({})", spell(checker.catalog, ty, Style::Plain));
    let element = match shape(checker.catalog, ty) {
        Shape::Array | Shape::List => inner(checker.catalog, ty),
        Shape::Map => return Err(not_modelled("ANY or ALL over a map", span)),
        _ if ty.is_unknown() => {
            return Err(problem!(errors::AMBIGUOUS_FUNCTION, collection.span, unnest()).because(Cause::Untyped(right)));
        }
        _ => return Err(problem!(errors::NO_FUNCTION, collection.span, unnest())),
    };
    let comparison = Some(if quantified.all { Comparison::All } else { Comparison::Any });
    let node = checker.call(CallSite {
        comparison,
        element,
        ..CallSite::new(&quantified.operator, CallForm::Infix, vec![left, right], span)
    })?;
    checker.demand(node, TypeId::BOOL, if quantified.all { "ALL" } else { "ANY" })
}

/// The names of the user and the schema are text, and of the keywords for the time only CURRENT_TIMESTAMP exists.
fn sql_value(
    checker: &mut Checker,
    expr: &ast::Expr,
    value: SqlValue,
    precision: Option<i32>,
) -> Result<Option<NodeId>> {
    let missing = match value {
        _ if precision.is_some() => return Err(not_modelled("a precision here", expr.span)),
        SqlValue::CurrentTimestamp => return Ok(None),
        SqlValue::CurrentDate => "current_date",
        SqlValue::CurrentTime => "current_time",
        SqlValue::LocalTime => "localtime",
        SqlValue::LocalTimestamp => "localtimestamp",
        _ => {
            let node = checker.standard_expr(expr)?;
            checker.analysis[node].ty = TEXT;
            return Ok(Some(node));
        }
    };
    Err(problem!(errors::NO_COLUMN, expr.span, missing))
}

pub fn refine(checker: &mut Checker, node: &mut Node) -> Result<()> {
    // The row of a table is a record like any other.
    if checker.catalog.get(node.ty.id).relation.is_some() {
        let fields = checker.catalog.fields(node.ty).unwrap_or_default().to_vec();
        node.ty = record_of(checker.catalog, fields).nullable_if(node.ty.nullable);
    }
    let first = node.children.first().map_or(Type::UNKNOWN, |&child| checker.ty(child));
    match &node.kind {
        NodeKind::Literal(Literal::Typed(text)) if node.ty.id == TypeId::NUMERIC => {
            if let Err(Stop::Failed(mut problem)) =
                value::input(checker.system.values(), checker.catalog, &text.to_ascii_uppercase(), node.ty)
            {
                problem.span = node.span;
                return Err(problem);
            }
        }
        NodeKind::Cast(_) => {
            node.notes.extend(
                custom_rule(checker.catalog, first, node.ty).map(|rule| Note { rule, facts: facts![first, node.ty] }),
            );
        }

        NodeKind::Field { .. } | NodeKind::Is { .. } => settle(checker, node.children[0]),
        NodeKind::Coalesce => node.ty.nullable = node.children.iter().all(|&child| checker.ty(child).nullable),
        NodeKind::Call(_) | NodeKind::And | NodeKind::Or | NodeKind::Not | NodeKind::RowComparison => {
            node.ty.nullable = can_be_null(checker, node);
        }
        _ => {}
    }
    require_modest(checker.catalog, node.ty, node.span)
}

/// Nullability shows only in the spelling of a record.
fn can_be_null(checker: &Checker, node: &Node) -> bool {
    let routine = node.resolution().and_then(|resolution| resolution.routine()).map(|id| checker.catalog.routine(id));
    match routine.map(|routine| (&*routine.name, routine.kind)) {
        Some(("count" | "row_number" | "rank" | "dense_rank" | "pg_typeof", _)) => false,
        Some(("->" | "->>" | "#>" | "#>>", _) | (_, RoutineKind::Aggregate | RoutineKind::Window)) => true,
        _ => node.children.iter().any(|&child| checker.ty(child).nullable),
    }
}
