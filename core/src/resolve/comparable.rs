//! Which types can be sorted, and which can be told equal.

use super::casts::is_binary_coercible;
use super::polymorphism::is_right_kind;
use crate::catalog::{Catalog, TypeId, TypeKind};
use crate::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// For DISTINCT, GROUP BY and set operations.
    Equality,
    /// For ORDER BY.
    Ordering,
}

/// Whether the type has a default operator class for the need. An array or row has one if all its parts do.
pub fn supports(catalog: &Catalog, id: TypeId, need: Need) -> bool {
    // Each type is visited once, since composites can double at every level.
    let mut parts = vec![catalog.base(id)];
    let mut next = 0;
    while let Some(&part) = parts.get(next) {
        next += 1;
        let inner: Vec<TypeId> = match catalog.kind(part) {
            TypeKind::Array { element } | TypeKind::List { element } => vec![element.id],
            TypeKind::Composite { fields } => fields.iter().map(|field| field.ty.id).collect(),
            TypeKind::Base | TypeKind::Pseudo if operator_class(catalog, part, need).is_none() => return false,
            _ => continue,
        };
        for id in inner.into_iter().map(|id| catalog.base(id)) {
            if !parts.contains(&id) {
                parts.push(id);
            }
        }
    }
    true
}

/// The type whose default operator class serves a type: itself, its polymorphic family, or one it is binary-coercible to.
pub fn operator_class(catalog: &Catalog, id: TypeId, need: Need) -> Option<TypeId> {
    let has_class = |id: TypeId| catalog.get(id).btree || (need == Need::Equality && catalog.get(id).hash);
    let base = catalog.base(id);
    if has_class(base) {
        return Some(base);
    }
    let generic = [TypeId::ANYARRAY, TypeId::ANYENUM, TypeId::ANYRANGE, TypeId::ANYMULTIRANGE];
    if let Some(family) =
        generic.into_iter().find(|&family| base != TypeId::UNKNOWN && is_right_kind(catalog, base, family))
    {
        return Some(family);
    }
    if catalog.is_composite(base) {
        return Some(TypeId::RECORD);
    }
    let casts = catalog.casts_from(base);
    let targets =
        casts.map(|cast| cast.target).filter(|&target| has_class(target) && is_binary_coercible(catalog, base, target));
    targets.max_by_key(|&target| catalog.get(target).preferred)
}
