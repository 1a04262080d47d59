//! PostgreSQL 19, whose rules are the defaults of every hook.

pub mod grammar;
mod spelling;
pub mod versions;

pub use spelling::{quote_name, spell, spell_modifier};

use super::{About, System};
use crate::catalog::{Catalog, Type};
use crate::check::{ExpressionRules, Rules, StatementRules};
use crate::explain::Voice;
use crate::prelude::*;
use crate::resolve::TypeRules;
use crate::value::{Context, Semantics};

include!(concat!(env!("OUT_DIR"), "/postgres.rs"));

pub static SYSTEM: System = System {
    about: About {
        name: "postgres",
        title: "PostgreSQL",
        version: "19",
        verification: "Checked against a real server.",
    },
    grammar: &grammar::GRAMMAR,
    builtins: &builtins::BUILTINS,
    rules: &Postgres,
    voice: &Postgres,
};

struct Postgres;

impl Rules for Postgres {
    fn values(&self) -> &'static dyn Semantics {
        &Postgres
    }
}

impl Semantics for Postgres {
    fn type_name(&self, context: &Context, ty: Type) -> Option<String> {
        Some(spell(context.catalog, ty, false))
    }
}

impl TypeRules for Postgres {}

impl ExpressionRules for Postgres {}

impl StatementRules for Postgres {}

impl Voice for Postgres {
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        spell(catalog, ty, with_modifier)
    }

    fn has_error_codes(&self) -> bool {
        true
    }
}
