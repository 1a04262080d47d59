//! Literals. Each has a type of its own from the start, with a length or precision that just holds it.

use super::spelling::{Style, spell};
use super::types::*;
use super::{builtins, values};
use crate::catalog::{CastContext, CastMethod, Modifier, Type, TypeId};
use crate::check::{Checker, interval_units, not_modelled};
use crate::datum::Fault;
use crate::datum::number::float;
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{Cast, Input, Literal, NodeId, NodeKind, Reason};

pub fn plain(checker: &mut Checker, literal: &ast::Literal, span: Span) -> Result<NodeId> {
    let sized = |id, length: usize| Type::of(id).with(Modifier::Length(length as u32));
    let (text, ty, rule): (&str, Type, &'static Rule) = match literal {
        ast::Literal::Null => {
            let node = checker.node(span, NULL_TYPE, NodeKind::Literal(Literal::Null), Vec::new())?;
            checker.note(node, &rules::NULL_LITERAL, Vec::new());
            return Ok(node);
        }
        ast::Literal::Boolean(truth) => return add(checker, if *truth { "true" } else { "false" }, BOOL, span),
        ast::Literal::String(text) => {
            (text, sized(TypeId::BPCHAR, text.encode_utf16().count()), &rules::STRING_LITERAL)
        }
        ast::Literal::Bits(_) => return Err(problem!(messages::ENCOUNTERED, span, Fact::Source(span))),
        ast::Literal::Hex(digits) if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
            return Err(problem!(messages::HEX_DIGITS, span));
        }
        ast::Literal::Hex(digits) if digits.len() % 2 == 1 => return Err(problem!(messages::HEX_COUNT, span)),
        ast::Literal::Hex(digits) => (digits, sized(builtins::BINARY, digits.len() / 2), &rules::BINARY_LITERAL),
        ast::Literal::Integer(text) | ast::Literal::Decimal(text) => {
            let text = text.trim_end_matches('.');
            let (ty, rule) = number_type(text).ok_or_else(|| problem!(messages::NUMBER_RANGE, span, text))?;
            (text, ty, rule)
        }
    };
    let node = add(checker, text, ty, span)?;
    let (precision, scale) = digits(ty);
    checker.note(node, rule, facts![Fact::FullType(ty), i64::from(precision), i64::from(scale)]);
    Ok(node)
}

pub fn add(checker: &mut Checker, text: &str, ty: Type, span: Span) -> Result<NodeId> {
    checker.node(span, ty, NodeKind::Literal(Literal::Typed(text.into())), Vec::new())
}

/// `None` if no type holds the number.
fn number_type(text: &str) -> Option<(Type, &'static Rule)> {
    if text.contains(['e', 'E']) {
        return float::parse(text, float::DOUBLE).ok().map(|_| (DOUBLE, &rules::EXPONENT_LITERAL));
    }
    if let Ok(number) = text.parse::<i64>() {
        let id = if i32::try_from(number).is_ok() { TypeId::INT4 } else { TypeId::INT8 };
        return Some((Type::of(id), &rules::INTEGER_LITERAL));
    }
    let unsigned = text.trim_start_matches('-');
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let rule = if fraction.is_empty() { &rules::INTEGER_LITERAL } else { &rules::DECIMAL_LITERAL };
    let fits = whole.trim_start_matches('0').len() + fraction.len() <= MAX_PRECISION as usize;
    fits.then(|| (decimal((whole.len() + fraction.len()).min(99) as i32, fraction.len() as i32), rule))
}

/// `DATE '…'` and the like, whose text is read by the compiler.
pub fn typed(checker: &mut Checker, cast: &ast::Cast, span: Span) -> Result<NodeId> {
    if let (ast::TypeKind::Named(named), ExprKind::Literal(ast::Literal::String(count))) =
        (&cast.target.kind, &cast.operand.kind)
        && named.name.name == "interval"
        && named.interval.is_none()
        && count.parse::<i64>().is_ok()
    {
        // The word after it was read as an alias.
        return Err(not_modelled("an interval in weeks, quarters or any such unit", span));
    }
    let ty = checker.resolve_type(&cast.target)?;
    let ExprKind::Literal(ast::Literal::String(text)) = &cast.operand.kind else {
        // UNKNOWN
        return checker.node(span, ty.nullable_if(true), NodeKind::Literal(Literal::Null), Vec::new());
    };
    if !checker.catalog.is(ty, DATETIME | INTERVAL | UUID) {
        return Err(not_modelled("a literal of this type, which Feldera documents but may not parse,", span));
    }
    let name = spell(checker.catalog, ty, Style::Written);
    match values::read_literal(text, ty) {
        Ok(_) => check_leading_field(text, &cast.target, span)?,
        Err(Fault::Unknown) => {
            let operand = checker.expr(&cast.operand)?;
            let (context, method) = (CastContext::Explicit, CastMethod::Function);
            let unchecked = Cast { context, method, reason: Reason::Written, input: Input::Unchecked };
            return checker.node(span, ty, NodeKind::Cast(unchecked), vec![operand]);
        }
        Err(_) if ty.id == TypeId::INTERVAL => return Err(problem!(messages::BAD_INTERVAL, span, text, name)),
        Err(_) => return Err(problem!(messages::BAD_LITERAL, span, name, text)),
    }
    add(checker, text, ty, span)
}

/// Only a written precision, as in `HOUR(2)`, limits an interval's first field.
fn check_leading_field(text: &str, ty: &ast::TypeName, span: Span) -> Result<()> {
    let ast::TypeKind::Named(named) = &ty.kind else { return Ok(()) };
    let mut numbers = text.trim_start_matches(['+', '-', '0', ' ']).split(|c: char| !c.is_ascii_digit());
    let leading = numbers.next().unwrap_or_default();
    match named.interval.and_then(|fields| fields.leading_precision).zip(interval_units(named)) {
        Some((precision, (first, _))) if leading.len() as i64 > precision.into() => {
            let unit = super::spelling::unit_name(first);
            Err(problem!(messages::INTERVAL_PRECISION, span, leading, unit, i64::from(precision)))
        }
        _ => Ok(()),
    }
}
