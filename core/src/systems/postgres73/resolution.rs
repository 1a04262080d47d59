//! 7.3's casts, and its steps for choosing an overload.

use crate::catalog::{CastContext, CastMethod, Catalog, Type, TypeId};
use crate::prelude::*;
use crate::resolve::casts;
use crate::resolve::overloads::{self, Narrowing};
use crate::systems::postgres73::phrases as says;

/// Only declared casts count: nothing goes through text input and output, and no array casts to another.
pub fn find_cast(catalog: &Catalog, from: TypeId, to: TypeId, context: CastContext) -> Option<CastMethod> {
    let (source, target) = (catalog.base(from), catalog.base(to));
    let declared = |target| catalog.cast(source, target).filter(|cast| cast.context <= context).map(|cast| cast.method);
    if source == target || casts::is_record_view(catalog, source, target) {
        Some(CastMethod::Binary)
    } else if catalog.is_composite(target) && catalog.inherits(source, target) {
        Some(CastMethod::Fields)
    } else {
        // On assignment, whatever becomes text also becomes one of the two types that are stored like it.
        let like_text = context >= CastContext::Assignment && matches!(target, TypeId::VARCHAR | TypeId::BPCHAR);
        declared(target).or_else(|| declared(TypeId::TEXT).filter(|_| like_text))
    }
}

/// The source has a further step for operators, which takes the known operand's type on both sides. The exact match
/// has by then found any such operator, so it is left out.
pub fn best_match(narrowing: &mut Narrowing) {
    let arguments = &narrowing.resolution.arguments;
    let is_disputed = |(from, &to): (&Type, &TypeId)| is_manual_only(from.id, to);
    if narrowing.survivors().any(|parameters| arguments.iter().zip(parameters).any(is_disputed)) {
        narrowing.record(&says::MANUAL_ONLY, Vec::new());
    }
    if narrowing.resolution.arguments.iter().any(|argument| !argument.is_unknown()) {
        narrowing.run(&[most_exact, most_binary_compatible, most_preferred]);
    }
    narrowing.run(&[overloads::unknown_categories]);
}

pub fn is_manual_only(from: TypeId, to: TypeId) -> bool {
    (from, to) == (TypeId::TEXT, TypeId::FLOAT8)
}

/// A domain does not match its base type until the next step.
fn most_exact(narrowing: &mut Narrowing) {
    narrowing.keep_best(&says::MOST_EXACT, &|argument, parameter| !argument.is_unknown() && argument.id == parameter);
}

fn most_binary_compatible(narrowing: &mut Narrowing) {
    let catalog = narrowing.resolver.catalog;
    narrowing.keep_best(&says::BINARY_COMPATIBLE, &|argument, parameter| {
        !argument.is_unknown() && casts::is_binary_coercible(catalog, argument.id, catalog.base(parameter))
    });
}

fn most_preferred(narrowing: &mut Narrowing) {
    let catalog = narrowing.resolver.catalog;
    narrowing.keep_best(&says::MOST_PREFERRED, &|argument, parameter| {
        !argument.is_unknown() && (argument.id == parameter || catalog.get(parameter).preferred)
    });
}
