//! PostgreSQL 19, whose rules are the defaults of every hook.

mod extension_values;
pub mod grammar;
mod settings;
mod spelling;
pub mod versions;

pub use spelling::{quote_name, spell, spell_modifier};

use core::cmp::Ordering;

use super::{About, System};
use crate::catalog::{Catalog, Type};
use crate::check::{ExpressionRules, Policy, Rules, StatementRules};
use crate::datum::Value;
use crate::explain::Voice;
use crate::prelude::*;
use crate::problem::Problem;
use crate::resolve::TypeRules;
use crate::tree::Subscript;
use crate::value::{Call, Context, Conversion, Outcome, Semantics, Standard};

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
    rules: &POSTGRES,
    voice: &POSTGRES,
};

struct Postgres {
    policy: &'static Policy,
}

static POSTGRES: Postgres = Postgres { policy: &Policy::POSTGRES };

impl Rules for Postgres {
    fn policy(&self) -> &'static Policy {
        self.policy
    }

    fn decline(&self, catalog: &Catalog, rejection: &Problem) -> Option<Problem> {
        versions::phrases::decline(catalog.builtins.release, rejection)
    }

    fn values(&self) -> &'static dyn Semantics {
        &POSTGRES
    }
}

impl Semantics for Postgres {
    fn input(&self, context: &Context, text: &str, ty: Type) -> Outcome {
        match extension_values::kept(context, ty) {
            Some(kept) => extension_values::input(context, text, kept),
            None => versions::input::as_of_release(context, text, ty, Standard.input(context, text, ty)),
        }
    }

    fn cast(&self, context: &Context, value: &Value, conversion: Conversion) -> Outcome {
        extension_values::convert(context, value, conversion).unwrap_or_else(|| {
            versions::calls::cast_as_of_release(context, value, conversion, Standard.cast(context, value, conversion))
        })
    }

    fn fit(&self, context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
        match extension_values::datum(&value) {
            Some(datum) => extension_values::fit(datum, ty.modifier).and(Ok(value)),
            None => Standard.fit(context, value, ty, explicit),
        }
    }

    fn compare(&self, context: &Context, left: &Value, right: &Value) -> Option<Ordering> {
        match extension_values::datum(left).zip(extension_values::datum(right)) {
            Some((left, right)) => extension_values::order(context, left, right),
            None => Standard.compare(context, left, right),
        }
    }

    fn subscript(&self, context: &Context, container: &Value, subscripts: &[Subscript], bounds: &[Value]) -> Outcome {
        match extension_values::datum(container) {
            Some(datum) => extension_values::subscript(datum, bounds),
            None => Standard.subscript(context, container, subscripts, bounds),
        }
    }

    fn call_extension(&self, context: &Context, extension: &str, call: &Call) -> Outcome {
        extension_values::call(context, extension, call)
    }

    fn call(&self, context: &Context, call: &Call) -> Outcome {
        versions::calls::as_of_release(context, call, Standard.call(context, call))
    }

    fn type_name(&self, context: &Context, ty: Type) -> Option<String> {
        Some(spell(context.catalog, ty, false))
    }

    fn quote_name(&self, _context: &Context, name: &str) -> Option<String> {
        Some(quote_name(name))
    }
}

impl TypeRules for Postgres {}

impl ExpressionRules for Postgres {}

impl StatementRules for Postgres {
    fn setting_name(&self, catalog: &Catalog, name: &str) -> Option<&'static str> {
        settings::spelling(name, catalog.builtins.release)
    }
}

impl Voice for Postgres {
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        spell(catalog, ty, with_modifier)
    }

    fn has_error_codes(&self) -> bool {
        true
    }

    fn link(&self, catalog: &Catalog, cited: &'static str) -> String {
        versions::phrases::link(catalog.builtins.release, cited)
    }
}
