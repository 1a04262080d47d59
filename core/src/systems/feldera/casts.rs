//! Which casts exist, and the checking of those that are written.

use super::spelling::{Style, spell};
use super::types::*;
use super::{add_special, literals, refusal};
use crate::catalog::{CastContext, CastMethod, Catalog, Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, Words, facts};
use crate::span::Span;
use crate::syntax::ast::{self, CastSyntax, ExprKind};
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{NodeId, Reason};

pub const SAFE_CAST: &str = "SAFE_CAST";
pub const DIFFERENCE: &str = "difference";

/// The classes that each class can be cast to, besides VARIANT.
const TARGETS: [(Classes, Classes); 15] = [
    (BOOLEAN, BOOLEAN | CHARACTER),
    (INTEGER, BOOLEAN | NUMBER | STRING | INTERVAL | TIMESTAMP),
    (DECIMAL, BOOLEAN | NUMBER | CHARACTER | INTERVAL | TIMESTAMP),
    (FLOAT, BOOLEAN | NUMBER | CHARACTER | TIMESTAMP),
    (CHARACTER, ANY & !COMPOUND & !NULL),
    (BINARY | UUID, STRING | UUID),
    (LONG_INTERVAL, EXACT | CHARACTER | LONG_INTERVAL),
    (SHORT_INTERVAL, EXACT | CHARACTER | SHORT_INTERVAL),
    (DATE, CHARACTER | DATE | TIMESTAMP),
    (TIME, CHARACTER | TIME | TIMESTAMP),
    (TIMESTAMP, NUMBER | CHARACTER | DATETIME),
    (COMPOUND, COMPOUND),
    (GEOMETRY, GEOMETRY),
    (VARIANT, ANY & !NULL),
    (NULL, ANY),
];

pub fn exists(catalog: &Catalog, from: Type, to: Type) -> bool {
    let (source, target) = (catalog.class(from), catalog.class(to));
    let has_one_field = |ty| interval_fields(ty).0 == interval_fields(ty).1;
    match TARGETS.iter().find(|row| row.0 & source != 0) {
        Some(row) if (row.1 | VARIANT) & target == 0 => false,
        None => false,
        _ if source & COMPOUND != 0 && target & COMPOUND != 0 => {
            from.id == to.id || by_parts(catalog, from, to, exists)
        }
        // A number counts one unit, so the interval must have just one.
        _ => (source | target) & EXACT == 0 || (has_one_field(from) && has_one_field(to)),
    }
}

/// Whether the two are collections or rows of one shape, whose parts pass the test pair by pair.
pub fn by_parts(catalog: &Catalog, left: Type, right: Type, test: fn(&Catalog, Type, Type) -> bool) -> bool {
    let (first, second) = (catalog.parts(left), catalog.parts(right));
    catalog.class(left) == catalog.class(right)
        && first.len() == second.len()
        && first.into_iter().zip(second).all(|(left, right)| test(catalog, left, right))
}

/// Feldera has no cast contexts. A cast counts as implicit if some construct inserts it, and INSERT allows them all.
pub fn find(catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
    let allowed = exists(catalog, from, to) && (context > CastContext::Implicit || is_inserted(catalog, from, to));
    allowed.then(|| method(catalog, from, to))
}

fn is_inserted(catalog: &Catalog, from: Type, to: Type) -> bool {
    match (catalog.class(from), catalog.class(to)) {
        (source, target) if source & INTEGER != 0 && target & INTEGER != 0 => digits(from) <= digits(to),
        (DECIMAL | FLOAT, target) if target & INTEGER != 0 => false,
        (ARRAY | MAP | ROW, ARRAY | MAP | ROW) => by_parts(catalog, from, to, is_inserted),
        (CHARACTER, other) | (other, CHARACTER) => other & (ATOMIC | NULL) != 0,
        (NULL, _) | (DATE, TIMESTAMP) | (TIMESTAMP, DATE) | (BINARY, UUID) => true,
        _ => catalog.family(from) == catalog.family(to),
    }
}

fn method(catalog: &Catalog, from: Type, to: Type) -> CastMethod {
    match (catalog.class(from), catalog.class(to)) {
        (ROW, ROW) => CastMethod::Fields,
        (ARRAY, ARRAY) | (MAP, MAP) => CastMethod::Elements,
        _ if from.id == to.id => CastMethod::Modifier,
        _ => CastMethod::Function,
    }
}

/// Each construct has decided for itself that the conversion is due, so it need only exist.
pub fn convert(
    checker: &mut Checker,
    node: NodeId,
    to: Type,
    context: CastContext,
    reason: Reason,
) -> Result<Option<NodeId>> {
    let (catalog, from) = (&mut *checker.catalog, checker.analysis[node].ty);
    if !is_same_type(from, to) && !exists(catalog, from, to) {
        return Ok(None);
    }
    let to = with_nullable_parts(catalog, to, from);
    let needs_none = is_same_type(from, to)
        || catalog.is(from, NULL)
        || (context == CastContext::Implicit && catalog.is(from, CHARACTER) && is_same_type(to, VARCHAR));
    if needs_none && reason != Reason::Written {
        return Ok(Some(node));
    }
    let method = method(catalog, from, to);
    let loss = loss(catalog, from, to).filter(|_| context != CastContext::Implicit);
    let cast = checker.insert_cast(node, to, method, context, reason)?;
    if let Some(rule) = loss {
        checker.note(cast, rule, facts![Fact::FullType(to)]);
    }
    Ok(Some(cast))
}

/// The rule by which the cast may silently change a value.
fn loss(catalog: &Catalog, from: Type, to: Type) -> Option<&'static Rule> {
    let has_more_digits = catalog.is(from, FLOAT) || (catalog.is(from, DECIMAL) && digits(from).1 > digits(to).1);
    let may_be_padded = catalog.is(from, CHARACTER) && (is_fixed_width(from) || length(to).is_some());
    match to.id {
        TypeId::VARCHAR if may_be_padded => Some(&rules::TRAILING_SPACES),
        _ => (has_more_digits && catalog.is(to, EXACT)).then_some(&rules::CUTS_DIGITS),
    }
}

/// The parts of a collection that is cast can be NULL where the operand's can.
fn with_nullable_parts(catalog: &mut Catalog, to: Type, from: Type) -> Type {
    if !catalog.is(to, ARRAY | MAP) || catalog.class(to) != catalog.class(from) {
        return to;
    }
    let mut parts = catalog.parts(to);
    for (part, source) in parts.iter_mut().zip(catalog.parts(from)) {
        let unwraps = catalog.is(source, VARIANT) && !catalog.is(*part, VARIANT);
        *part = with_nullable_parts(catalog, *part, source).nullable_if(source.nullable || (unwraps && part.nullable));
    }
    catalog.with_parts(to, &parts)
}

pub fn written(checker: &mut Checker, cast: &ast::Cast, span: Span) -> Result<NodeId> {
    match (cast.syntax, &cast.operand.kind) {
        (CastSyntax::TypedLiteral, _) => return literals::typed(checker, cast, span),
        (CastSyntax::IntervalQualifier, ExprKind::Operator(subtraction)) => {
            return difference(checker, subtraction, &cast.target, span);
        }
        _ => {}
    }
    let operand = checker.expr(&cast.operand)?;
    let (from, to) = (checker.ty(operand), checker.resolve_type(&cast.target)?);
    if cast.syntax != CastSyntax::Safe || !exists(checker.catalog, from, to) {
        return checker.cast_as_written(operand, to, span);
    }
    if checker.catalog.is(to, ROW) {
        let Words { message, facts } = late_refusal(checker.catalog, SAFE_CAST, from, to);
        return Err(Problem::new(message, span, facts));
    }
    let to = with_nullable_parts(checker.catalog, to, from);
    let node = add_special(checker, SAFE_CAST, to, vec![operand], span)?;
    checker.note(node, &rules::SAFE_CAST, facts![Fact::FullType(to)]);
    Ok(node)
}

/// `(a - b) DAY`
fn difference(checker: &mut Checker, subtraction: &ast::Operator, unit: &ast::TypeName, span: Span) -> Result<NodeId> {
    let mut operands = Vec::new();
    for operand in subtraction.left.iter().chain(&subtraction.right) {
        operands.push(checker.expr(operand)?);
    }
    let ty = checker.resolve_type(unit)?;
    let types: Vec<Type> = operands.iter().map(|&operand| checker.ty(operand)).collect();
    let classes = types.iter().fold(0, |classes, &ty| classes | checker.catalog.class(ty));
    if classes == DATE | TIMESTAMP {
        return Err(not_modelled("the difference of a DATE and a TIMESTAMP", span));
    }
    if !matches!(classes & !NULL, DATE | TIME | TIMESTAMP) {
        let problem = super::calls::cannot_apply(checker.catalog, "-", &types, true, "<DATETIME> - <DATETIME>", span);
        return Err(refusal(checker, problem, &rules::DIFFERENCE));
    }
    let node = add_special(checker, DIFFERENCE, ty, operands, span)?;
    checker.note(node, &rules::DIFFERENCE, Vec::new());
    Ok(node)
}

/// The two types, if the problem is that no cast leads from the one to the other.
pub fn missing(problem: &Problem) -> Option<(Type, Type)> {
    let from = match &problem.facts[..] {
        [_, _, from] if problem.is(&errors::COLUMN_TYPE) => from,
        [from, ..] if problem.is(&errors::NO_CAST) || problem.is(&errors::ARGUMENT_NOT_CONVERTED) => from,
        _ => return None,
    };
    if let (&Fact::Type(from), Cause::Cast { to, .. }) = (from, problem.cause) { Some((from, to)) } else { None }
}

/// Words a missing cast. Calcite lets a few through, which Feldera then refuses in its own words.
pub fn refusal_words(catalog: &Catalog, from: Type, to: Type) -> Words {
    let is_late = (catalog.is(from, BINARY) && catalog.is(to, DATETIME))
        || (catalog.is(from, CHARACTER) && catalog.is(to, ARRAY | MAP));
    if is_late {
        return late_refusal(catalog, "CAST", from, to);
    }
    let [from, to] = [from, to.nullable_if(from.nullable)].map(|ty| spell(catalog, ty, Style::Long));
    Words { message: &messages::NO_CAST, facts: facts![from, to] }
}

fn late_refusal(catalog: &Catalog, keyword: &str, from: Type, to: Type) -> Words {
    let [from, to] = [from, to].map(|ty| spell(catalog, ty, Style::Written));
    Words { message: &messages::CAST_REFUSED, facts: facts![keyword, from, to] }
}
