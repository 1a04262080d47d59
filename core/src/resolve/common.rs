//! The one type of UNION, CASE, ARRAY and their kin (manual, 10.5).

use super::Resolver;
use crate::catalog::{Type, TypeId};
use crate::phrases::{Rule, rules};
use crate::prelude::*;
use crate::problem::facts;
use crate::span::Span;
use crate::tree::{CommonStep, CommonType, Construct, Note};

/// Weighs the candidate against a typed input of another type: the rule that applied, and the candidate after it,
/// which is `None` if the two cannot mix.
pub type Weigh = fn(Resolver, Type, Type) -> (&'static Rule, Option<Type>);

/// Walks the inputs from the left. The result has no modifier, and not every input need convert to it.
pub fn walk(resolver: Resolver, construct: Construct, inputs: &[(Span, Type)], weigh: Weigh) -> CommonType {
    let mut common = CommonType { construct, steps: Vec::with_capacity(inputs.len()), result: None, notes: Vec::new() };
    // Only inputs that are all of one type keep a domain.
    let keeps_domains = inputs.windows(2).all(|pair| pair[0].1.id == pair[1].1.id);
    let mut candidate = Type::UNKNOWN;
    for &(input, ty) in inputs {
        let seen = Type::of(if keeps_domains { ty.id } else { resolver.system.beside_others(resolver.catalog, ty.id) });
        if seen.id != ty.id && common.notes.is_empty() {
            common.notes.push(Note { rule: &rules::COMMON_DOMAIN, facts: facts![ty, seen] });
        }
        let (rule, after) = if seen.is_unknown() {
            (&rules::COMMON_UNTYPED, Some(candidate))
        } else if candidate.is_unknown() {
            (&rules::COMMON_FIRST, Some(seen))
        } else if seen.id == candidate.id {
            (&rules::COMMON_SAME, Some(candidate))
        } else {
            weigh(resolver, candidate, seen)
        };
        common.steps.push(CommonStep { input, ty: seen, rule, before: candidate, after: after.unwrap_or(candidate) });
        let Some(after) = after else { return common };
        candidate = after;
    }
    if candidate.is_unknown() {
        candidate = Type::of(TypeId::TEXT);
        common.notes.push(Note { rule: &rules::COMMON_TEXT, facts: facts![candidate] });
    }
    common.result = Some(candidate);
    common
}

/// Within one category, the input replaces a candidate that is not preferred and converts to it in that direction only.
pub fn by_category(resolver: Resolver, candidate: Type, input: Type) -> (&'static Rule, Option<Type>) {
    let held = resolver.catalog.get(candidate.id);
    if held.category != resolver.catalog.category(input.id) {
        (&rules::COMMON_CLASH, None)
    } else if held.preferred {
        (&rules::COMMON_PREFERRED, Some(candidate))
    } else if resolver.casts_implicitly(candidate, input) && !resolver.casts_implicitly(input, candidate) {
        (&rules::COMMON_WIDENS, Some(input))
    } else {
        (&rules::COMMON_KEEPS, Some(candidate))
    }
}
