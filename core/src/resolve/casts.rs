//! Whether, and how, one type converts to another.

use crate::catalog::{CastContext, CastMethod, Catalog, Category, TypeId, TypeKind};

/// Any conversion between two concrete types, those between row types included.
pub fn find(catalog: &Catalog, from: TypeId, to: TypeId, context: CastContext) -> Option<CastMethod> {
    if from == TypeId::INTERNAL || to == TypeId::INTERNAL {
        return None;
    }
    // Resolving one call asks about a hundred pairs, nearly all of them plain types.
    if from != to && matches!((catalog.kind(from), catalog.kind(to)), (TypeKind::Base, TypeKind::Base)) {
        return declared(catalog, from, to, context).unwrap_or_else(|| through_text(catalog, from, to, context));
    }
    pathway(catalog, from, to, context).or_else(|| between_rows(catalog, from, to))
}

/// A declared cast, or one that is derived where none is declared. Domains count as their base types.
pub fn pathway(catalog: &Catalog, from: TypeId, to: TypeId, context: CastContext) -> Option<CastMethod> {
    let (from, to) = (catalog.base(from), catalog.base(to));
    if from == to {
        return Some(CastMethod::Binary);
    }
    let derived = || between_arrays(catalog, from, to, context).or_else(|| through_text(catalog, from, to, context));
    declared(catalog, from, to, context).unwrap_or_else(derived)
}

/// A declared cast has the last word, even where its context is too narrow.
fn declared(catalog: &Catalog, from: TypeId, to: TypeId, context: CastContext) -> Option<Option<CastMethod>> {
    catalog.cast(from, to).map(|cast| (cast.context <= context).then_some(cast.method))
}

/// An array casts to another in whatever context its elements do.
fn between_arrays(catalog: &Catalog, from: TypeId, to: TypeId, context: CastContext) -> Option<CastMethod> {
    if to == TypeId::INT2VECTOR || to == TypeId::OIDVECTOR {
        return None;
    }
    pathway(catalog, catalog.element(from)?, catalog.element(to)?, context).map(|_| CastMethod::Elements)
}

/// Anything is printed into a string type on assignment; a string is read as anything when the cast is written.
fn through_text(catalog: &Catalog, from: TypeId, to: TypeId, context: CastContext) -> Option<CastMethod> {
    let prints = context >= CastContext::Assignment && catalog.category(to) == Category::STRING;
    let reads = context == CastContext::Explicit && catalog.category(from) == Category::STRING;
    (prints || reads).then_some(CastMethod::Text)
}

/// Every composite is a `record`, a `record` may turn out to fit a composite, and a child table's row is its parent's.
fn between_rows(catalog: &Catalog, from: TypeId, to: TypeId) -> Option<CastMethod> {
    if is_record_view(catalog, from, to) {
        return Some(CastMethod::Binary);
    }
    let fits = catalog.is_composite(to) && (from == TypeId::RECORD || catalog.inherits(from, to));
    fits.then_some(CastMethod::Fields)
}

/// Whether `to` is `record` or `record[]` and merely accepts `from`, which keeps its type.
pub fn is_record_view(catalog: &Catalog, from: TypeId, to: TypeId) -> bool {
    if to == TypeId::RECORD {
        return catalog.is_composite(from);
    }
    catalog.element(to) == Some(TypeId::RECORD)
        && catalog.element(from).is_some_and(|element| catalog.is_composite(element))
}

/// Whether a value can be used as the other type with nothing run and no cast written.
pub fn is_binary_coercible(catalog: &Catalog, from: TypeId, to: TypeId) -> bool {
    let base = catalog.base(from);
    from == to
        || base == to
        || catalog
            .cast(base, to)
            .is_some_and(|cast| cast.method == CastMethod::Binary && cast.context == CastContext::Implicit)
}
