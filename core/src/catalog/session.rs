//! What a script changes besides its objects: settings, the open transaction and prepared statements.

use alloc::rc::Rc;

use rpds::{List, RedBlackTreeMap};

use super::{Field, Type};
use crate::prelude::*;
use crate::syntax::ast::Subject;

#[derive(Clone)]
pub struct Settings {
    /// The schemas as SET wrote them; they need not exist.
    pub search_path: Rc<[String]>,
    /// `check_function_bodies` is off, as pg_dump sets it.
    pub trusts_bodies: bool,
    /// The settings with a dot that the script has set: by the name in lower case, its first spelling.
    pub custom: RedBlackTreeMap<String, String>,
    /// The settings that change how values are read or printed, and are not at their defaults.
    pub changed_formats: Vec<&'static str>,
    pub time_zone: TimeZone,
}

/// Each field is the name of a zone as the server shows it, or `None` where that is not known.
#[derive(Clone)]
pub struct TimeZone {
    pub current: Option<Rc<str>>,
    /// It differs from the current one after SET LOCAL.
    pub after_commit: Option<Rc<str>>,
    pub after_rollback: Option<Rc<str>>,
    /// Whether the open transaction has set it.
    pub was_set: bool,
}

impl TimeZone {
    pub const DEFAULT: &str = "UTC";

    /// As it is outside a transaction.
    pub fn settled(name: Option<Rc<str>>) -> TimeZone {
        TimeZone { current: name.clone(), after_commit: name.clone(), after_rollback: name, was_set: false }
    }
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            search_path: ["public".into()].into(),
            trusts_bodies: false,
            custom: RedBlackTreeMap::new(),
            changed_formats: Vec::new(),
            time_zone: TimeZone::settled(Some(TimeZone::DEFAULT.into())),
        }
    }
}

impl Settings {
    /// False after a SET, such as of DateStyle, under which constants would be read or printed differently.
    pub fn has_default_formats(&self) -> bool {
        self.changed_formats.is_empty() && self.time_zone.current.is_some()
    }
}

/// What a transaction has defined, altered or dropped.
pub type Touched = List<Subject>;

pub type PreparedByName = RedBlackTreeMap<String, Rc<Prepared>>;

pub struct Prepared {
    /// The parameters and the columns; `None` if the statement is not modelled.
    pub signature: Option<(Vec<Type>, Vec<Field>)>,
}
