//! Cast paths, overloads, common types and polymorphism, as PostgreSQL's manual documents them.
//!
//! Everything here is a pure function of the catalog and some types. Each rule records what it decided as it runs.

pub mod candidates;
pub mod casts;
pub mod common;
pub mod comparable;
mod hooks;
pub mod overloads;
pub mod polymorphism;

pub use hooks::TypeRules;

use crate::catalog::{CastContext, Catalog, Type};

/// The system's casts over the script's catalog.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub system: &'a dyn TypeRules,
    pub catalog: &'a Catalog,
}

impl Resolver<'_> {
    pub fn casts_implicitly(self, from: Type, to: Type) -> bool {
        from.id == to.id
            || from.is_unknown()
            || self.system.find_cast(self.catalog, from, to, CastContext::Implicit).is_some()
    }
}
