//! Choosing an overload: one procedure for operators, functions, aggregates and table functions.

use super::common::near_match;
use super::polymorphism::{Argument, family, is_right_kind, solve};
use crate::catalog::{Type, TypeId};
use crate::phrases::rules;
use crate::prelude::*;
use crate::problem::facts;
use crate::resolve::Resolver;
use crate::resolve::overloads::{Narrowing, Step, offered_category};
use crate::systems::materialize::phrases as words;

const BEST_MATCH: &[Step] = &[exact_match, most_exact, most_near, most_preferred];

pub fn narrow(narrowing: &mut Narrowing, arguments: &[Argument]) {
    filter(narrowing, arguments);
    narrowing.run(BEST_MATCH);
    if is_open(narrowing) && arguments.iter().any(|argument| argument.ty.is_unknown()) {
        let walked = unknown_categories(narrowing);
        if is_open(narrowing) {
            unknowns_as_known_type(narrowing, arguments, walked);
        }
    }
}

fn is_open(narrowing: &Narrowing) -> bool {
    narrowing.survivors().nth(1).is_some()
}

fn accepts(resolver: Resolver, argument: Type, parameter: TypeId) -> bool {
    match family(parameter) {
        Some(_) => is_right_kind(resolver.catalog, argument, parameter),
        None => parameter == TypeId::ANY || resolver.casts_implicitly(argument, Type::of(parameter)),
    }
}

/// Keeps the overloads that accept each argument, and whose polymorphic parameters have a solution.
fn filter(narrowing: &mut Narrowing, arguments: &[Argument]) {
    let resolver = narrowing.resolver;
    let refused = |parameters: &[TypeId], polymorphic: bool| {
        let is_refused = |(argument, &parameter): (&Argument, &TypeId)| {
            family(parameter).is_some() == polymorphic && !accepts(resolver, argument.ty, parameter)
        };
        arguments.iter().zip(parameters).position(is_refused)
    };
    if narrowing.survivors().any(|parameters| refused(parameters, true).is_some()) {
        narrowing.remove(&words::RIGHT_KIND, Vec::new(), &|_, parameters| refused(parameters, true));
    }
    narrowing.remove(&rules::REACHABLE, Vec::new(), &|_, parameters| refused(parameters, false));
    for rule in [&words::ONE_TYPE, &words::COMMON_TYPE, &words::ONE_CUSTOM_TYPE] {
        let misfit =
            |parameters: &[TypeId]| solve(resolver, arguments, parameters).misfit.filter(|misfit| misfit.rule == rule);
        if narrowing.survivors().any(|parameters| misfit(parameters).is_some()) {
            narrowing.remove(rule, Vec::new(), &|_, parameters| Some(misfit(parameters)?.argument));
            if rule == &words::ONE_CUSTOM_TYPE {
                narrowing.record(&words::CUSTOM_TYPES_APART, Vec::new());
            }
        }
    }
}

fn exact_match(narrowing: &mut Narrowing) {
    let wanted: Vec<TypeId> = narrowing.resolution.arguments.iter().map(|argument| argument.id).collect();
    if !wanted.contains(&TypeId::UNKNOWN) && !narrowing.keep_exactly(&rules::EXACT_MATCH, Vec::new(), &wanted) {
        narrowing.record(&rules::EXACT_MATCH, Vec::new());
    }
}

fn most_exact(narrowing: &mut Narrowing) {
    narrowing.keep_best(&words::MOST_EXACT, &|argument, parameter| argument.id == parameter);
}

fn most_near(narrowing: &mut Narrowing) {
    if narrowing.resolution.arguments.iter().any(|argument| near_match(argument.id).is_some()) {
        narrowing.keep_best(&words::MOST_NEAR, &|argument, parameter| near_match(argument.id) == Some(parameter));
    }
}

fn most_preferred(narrowing: &mut Narrowing) {
    let catalog = narrowing.resolver.catalog;
    narrowing.keep_best(&words::MOST_PREFERRED, &|argument, parameter| {
        let taken = catalog.get(parameter);
        taken.preferred && (argument.is_unknown() || taken.category == catalog.category(argument.id))
    });
}

/// Settles each untyped argument's category from the left, and stops at one that has none. Returns how many it passed.
fn unknown_categories(narrowing: &mut Narrowing) -> usize {
    let (resolver, catalog) = (narrowing.resolver, narrowing.resolver.catalog);
    let count = narrowing.resolution.arguments.len();
    for at in 0..count {
        if !narrowing.resolution.arguments[at].is_unknown() {
            continue;
        }
        let Some(category) = offered_category(narrowing, at) else {
            narrowing.record(&rules::UNKNOWN_UNSETTLED, facts![at + 1]);
            return at;
        };
        let mut types = catalog.builtins.types_by_name.iter().copied();
        let preferred = types.find(|&id| catalog.get(id).preferred && catalog.category(id) == category).map(Type::of);
        let offered =
            preferred.filter(|&ty| narrowing.survivors().any(|parameters| accepts(resolver, ty, parameters[at])));
        narrowing.remove(&rules::UNKNOWN_CATEGORY, Vec::new(), &|_, parameters| {
            (catalog.category(parameters[at]) != category).then_some(at)
        });
        if let Some(ty) = offered {
            narrowing.remove(&words::UNKNOWN_PREFERRED, facts![ty], &|_, parameters| {
                (!accepts(resolver, ty, parameters[at])).then_some(at)
            });
        }
    }
    count
}

/// Gives every untyped argument the one type of the typed ones that the walk passed, and filters again.
fn unknowns_as_known_type(narrowing: &mut Narrowing, arguments: &[Argument], walked: usize) {
    let resolver = narrowing.resolver;
    let mut typed = arguments[..walked].iter().filter(|argument| !argument.ty.is_unknown());
    let is_like = |a: &Argument, b: &Argument| (a.ty.id, a.ty.modifier) == (b.ty.id, b.ty.modifier);
    let Some(known) = typed.next().filter(|first| typed.all(|other| is_like(first, other))) else { return };
    let assumed: Vec<Argument> =
        arguments.iter().map(|argument| if argument.ty.is_unknown() { *known } else { *argument }).collect();
    narrowing.remove(&words::UNKNOWN_AS_KNOWN, facts![known.ty], &|_, parameters| {
        let refused = assumed
            .iter()
            .zip(parameters)
            .position(|(argument, &parameter)| !accepts(resolver, argument.ty, parameter));
        refused.or_else(|| Some(solve(resolver, &assumed, parameters).misfit?.argument))
    });
}
