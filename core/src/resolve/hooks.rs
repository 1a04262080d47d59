//! What resolution asks of a system.

use super::comparable::{self, Need};
use super::overloads::{self, Narrowing};
use super::{Resolver, casts, common};
use crate::catalog::{CastContext, CastMethod, Catalog, Type, TypeId};
use crate::span::Span;
use crate::tree::{CommonType, Construct};

/// Questions about types alone. Every default is PostgreSQL's rule.
pub trait TypeRules: Sync {
    /// Whether a typed value converts in this context.
    fn find_cast(&self, catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
        casts::find(catalog, from.id, to.id, context)
    }

    /// What a type counts as beside an untyped operand, or among inputs of other types. A domain is its base type.
    fn beside_others(&self, catalog: &Catalog, id: TypeId) -> TypeId {
        catalog.base(id)
    }

    /// Narrows the overloads that the arguments can reach, when none matches exactly.
    fn best_match(&self, narrowing: &mut Narrowing) {
        narrowing.run(overloads::BEST_MATCH);
    }

    /// The one type for several inputs, without converting them.
    fn common_type(&self, resolver: Resolver, construct: Construct, inputs: &[(Span, Type)]) -> CommonType {
        common::walk(resolver, construct, inputs, common::by_category)
    }

    /// Whether values of the type can be grouped, or sorted.
    fn is_comparable(&self, catalog: &Catalog, ty: Type, need: Need) -> bool {
        comparable::supports(catalog, ty.id, need)
    }
}
