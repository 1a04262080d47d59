//! SQL that is seen only in part: a text that is put together as it runs, or code that is not followed.

use crate::prelude::*;
use crate::syntax::Grammar;

/// Stands for any text that is not known, in a command and so in the names that it holds.
pub const GAP: &str = "…";

/// The quoted body of a routine or a DO block.
#[derive(Debug)]
pub struct Code {
    pub text: String,
    /// The grammar of its system, for the commands that it makes up.
    pub grammar: &'static Grammar,
    /// Each name that stands before a parenthesis.
    pub calls: Vec<String>,
    /// It has a word such as CREATE or EXECUTE.
    pub may_define: bool,
}

/// A change that may have been made. Its names have no schemas, and may have gaps.
#[derive(Clone, PartialEq)]
pub struct Doubt {
    pub effect: Effect,
    pub affected: Affected,
    pub name: String,
    /// The table of a column. Otherwise empty.
    pub table: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Adds,
    Drops,
    /// Gives a column another type, or replaces a view or a routine.
    Changes,
    /// Lets an INSERT leave a column out.
    Loosens,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Affected {
    Anything,
    /// A type or a relation.
    Type,
    Column,
    Label,
    /// An index, a constraint, a policy or a trigger.
    Attachment,
    Function,
    /// An operator or a cast.
    Conversion,
    Schema,
    Extension,
}

impl Doubt {
    pub fn new(effect: Effect, affected: Affected, name: &str) -> Doubt {
        Doubt { effect, affected, name: name.into(), table: String::new() }
    }

    pub fn of_column(effect: Effect, table: &str, name: &str) -> Doubt {
        Doubt { table: table.into(), ..Doubt::new(effect, Affected::Column, name) }
    }

    pub fn anything() -> Doubt {
        Doubt::new(Effect::Adds, Affected::Anything, GAP)
    }
}

/// Whether filling the pattern's gaps can give the name.
pub fn fits(pattern: &str, name: &str) -> bool {
    /// A name this long may have lost its end.
    const CUT: usize = 60;
    match (pattern.split_once(GAP), pattern.rsplit_once(GAP)) {
        (Some((start, _)), Some((_, end))) => name.starts_with(start) && (name.ends_with(end) || name.len() >= CUT),
        _ => pattern == name,
    }
}
