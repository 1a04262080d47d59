//! PostgreSQL 19, whose rules are the defaults of `System`.

pub mod grammar;
mod spelling;

pub use spelling::{quote_name, spell, spell_modifier};

use super::System;
use crate::catalog::{Builtins, Catalog, Field, Type};
use crate::prelude::*;
use crate::syntax::Grammar;

include!(concat!(env!("OUT_DIR"), "/postgres.rs"));

pub struct Postgres;

impl System for Postgres {
    fn builtins(&self) -> &'static Builtins {
        &builtins::BUILTINS
    }

    fn grammar(&self) -> &'static Grammar {
        &grammar::GRAMMAR
    }
}

/// A `record` whose unnamed fields are `f1`, `f2` and so on.
pub fn row_type(catalog: &mut Catalog, mut fields: Vec<Field>) -> Type {
    for (position, field) in fields.iter_mut().enumerate().filter(|(_, field)| field.name.is_empty()) {
        field.name = format!("f{}", position + 1).into();
    }
    catalog.record(fields)
}
