//! What a script changes besides its objects: settings and prepared statements.

use alloc::rc::Rc;

use rpds::RedBlackTreeMap;

use super::{Field, Type};
use crate::prelude::*;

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
    /// The name of the zone as the server shows it, or `None` where that is not known.
    pub time_zone: Option<Rc<str>>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            search_path: ["public".into()].into(),
            trusts_bodies: false,
            custom: RedBlackTreeMap::new(),
            changed_formats: Vec::new(),
            time_zone: Some(Settings::DEFAULT_ZONE.into()),
        }
    }
}

impl Settings {
    pub const DEFAULT_ZONE: &str = "UTC";

    /// False after a SET, such as of DateStyle, under which constants would be read or printed differently.
    pub fn has_default_formats(&self) -> bool {
        self.changed_formats.is_empty() && self.time_zone.is_some()
    }
}

pub type PreparedByName = RedBlackTreeMap<String, Rc<Prepared>>;

pub struct Prepared {
    /// The parameters and the columns; `None` if the statement is not modelled.
    pub signature: Option<(Vec<Type>, Vec<Field>)>,
}
