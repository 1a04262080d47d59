//! What differs between the systems. Each has a folder here, which ends in one `System`.
//!
//! PostgreSQL is the default, so the others may borrow from it. They never borrow from one another.

pub mod db9;
pub mod feldera;
pub mod materialize;
pub mod postgres;
pub mod postgres73;

use crate::catalog::Builtins;
use crate::check::Rules;
use crate::explain::Voice;
use crate::syntax::Grammar;

/// All that the layers ask of one system.
pub struct System {
    pub about: About,
    pub grammar: &'static Grammar,
    pub builtins: &'static Builtins,
    pub rules: &'static dyn Rules,
    pub voice: &'static dyn Voice,
}

/// What the methods of [`Dialect`](crate::Dialect) of the same names give.
pub struct About {
    pub name: &'static str,
    pub title: &'static str,
    pub version: &'static str,
    pub verification: &'static str,
}
