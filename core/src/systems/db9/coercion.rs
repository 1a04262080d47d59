//! db9's two strategies, "text wins" and "non-text wins", and its two orders of promotion.

use crate::catalog::{CastContext, CastMethod, Category, Type, TypeId};
use crate::check::{CallSite, Checker, Outcome};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Result, facts};
use crate::resolve::overloads::Narrowing;
use crate::resolve::{Resolver, common};
use crate::systems::db9::phrases as says;
use crate::tree::{CallForm, Construct, Literal, NodeId, NodeKind, Reason};
use crate::value::functions::comparison;

const TEXT: Type = Type::of(TypeId::TEXT);
const NUMBERS: &[TypeId] = &[TypeId::INT4, TypeId::INT8, TypeId::FLOAT8, TypeId::NUMERIC];
const MOMENTS: &[TypeId] = &[TypeId::DATE, TypeId::TIMESTAMP, TypeId::TIMESTAMPTZ];

/// The later of two different types in one order of promotion, and the rule that says so.
fn promotion(left: TypeId, right: TypeId) -> Option<(&'static Rule, TypeId)> {
    let order = [NUMBERS, MOMENTS].into_iter().find(|order| order.contains(&left) && order.contains(&right))?;
    let rule = match (left, right) {
        _ if left == right => return None,
        (TypeId::FLOAT8, TypeId::NUMERIC) | (TypeId::NUMERIC, TypeId::FLOAT8) => &says::NUMERIC_OVER_FLOAT,
        _ if order == NUMBERS => &says::PROMOTES_NUMBER,
        _ => &says::PROMOTES_TIME,
    };
    Some((rule, *order.iter().rfind(|&&id| id == left || id == right)?))
}

pub fn promotes(from: TypeId, to: TypeId) -> bool {
    promotion(from, to).is_some_and(|(_, winner)| winner == to)
}

pub fn lets_text_win(construct: Construct) -> bool {
    use Construct::*;
    matches!(construct, Union | Intersect | Except | Case | Coalesce | Values)
}

/// Weighs two inputs of a construct that has text among its inputs.
pub fn text(_: Resolver, _: Type, _: Type) -> (&'static Rule, Option<Type>) {
    (&says::TEXT_WINS, Some(TEXT))
}

/// Weighs two inputs of any other construct.
pub fn promote(resolver: Resolver, candidate: Type, input: Type) -> (&'static Rule, Option<Type>) {
    match promotion(candidate.id, input.id) {
        Some((rule, winner)) => (rule, Some(Type::of(winner))),
        None => common::by_category(resolver, candidate, input),
    }
}

/// Where text wins, a quoted string is text before the inputs are weighed. NULL and parameters stay untyped.
pub fn strings_as_text(checker: &mut Checker, construct: Construct, mut inputs: Vec<NodeId>) -> Result<Vec<NodeId>> {
    for input in inputs.iter_mut().filter(|_| lets_text_win(construct)) {
        if let NodeKind::Literal(Literal::Untyped(_)) = checker.analysis[*input].kind {
            *input = checker.adopt(*input, TEXT, CastContext::Implicit, Reason::Common(construct))?;
            checker.note(*input, &says::STRING_IS_TEXT, Vec::new());
        }
    }
    Ok(inputs)
}

/// The two strategies convert to and from text where no cast is written, though the casts are not implicit elsewhere.
pub fn convert(
    checker: &mut Checker,
    node: NodeId,
    to: Type,
    context: CastContext,
    reason: Reason,
) -> Result<Option<NodeId>> {
    if let Some(converted) = checker.standard_convert(node, to, context, reason.clone())? {
        return Ok(Some(converted));
    }
    let from = checker.ty(node);
    let element = checker.catalog.element(from.id).filter(|_| to.id != TypeId::TEXT);
    let (rule, subject) = match reason {
        Reason::Common(construct) if to.id == TypeId::TEXT && lets_text_win(construct) => (&says::BECOMES_TEXT, from),
        // Resolution gives a text argument such a target only through "non-text wins".
        Reason::Argument(_) if element.unwrap_or(from.id) == TypeId::TEXT => (&says::NON_TEXT_WINS, to),
        _ => return Ok(None),
    };
    let method = if element.is_some() { CastMethod::Elements } else { CastMethod::Text };
    let cast = checker.insert_cast(node, to, method, context, reason)?;
    checker.note(cast, rule, facts![subject]);
    Ok(Some(cast))
}

/// An operator takes the type that the page gives its operands. Any other call is resolved as in PostgreSQL.
pub fn call(checker: &mut Checker, site: &mut CallSite) -> Result<Outcome> {
    let (CallForm::Infix, &[left, right]) = (site.form, &checker.argument_types(site)[..]) else {
        return checker.standard_call(site);
    };
    let beats = |typed: Type, other: Type| {
        matches!(other.id, TypeId::TEXT | TypeId::UNKNOWN)
            && !typed.is_unknown()
            && checker.catalog.category(typed.id) != Category::STRING
            && comparison(&site.name.name).is_some()
    };
    let typed = [(left, right), (right, left)].into_iter().position(|(typed, other)| beats(typed, other));
    let decision = typed.map(|side| (&says::NON_TEXT_WINS, [left, right][side].id)).or(promotion(left.id, right.id));
    if let Some((rule, winner)) = decision {
        let mut narrowing = checker.gather(site)?;
        // The sentences of promotion are shared with the common-type walk, which puts the winner third.
        if narrowing.keep_exactly(rule, facts![winner, winner, winner], &[winner, winner]) {
            let resolution = narrowing.finish();
            return checker.bind_call(site, resolution).map(|resolved| Outcome::Call(Box::new(resolved)));
        }
        // Arrays, enums and domains have no operator of their own, so the text takes their type first.
        if let Some(side) = typed.map(|side| 1 - side).filter(|_| site.element.is_none()) {
            let (text, reason) = (site.arguments[side], Reason::Argument(side));
            site.arguments[side] =
                checker.convert(text, Type::of(winner), CastContext::Implicit, reason)?.unwrap_or(text);
        }
    }
    checker.standard_call(site)
}

/// PostgreSQL would rather turn `numeric` into `double precision`; db9's order has it the other way round.
pub fn no_demotion(narrowing: &mut Narrowing) {
    let demotes = |argument: Type, parameter| promotes(parameter, argument.id);
    let arguments = &narrowing.resolution.arguments;
    if narrowing.survivors().any(|parameters| arguments.iter().zip(parameters).any(|(&from, &to)| demotes(from, to))) {
        narrowing.keep_best(&says::NO_DEMOTION, &|argument, parameter| !demotes(argument, parameter));
    }
}
