//! What wording asks of a system. Nothing here can bear on a verdict: the checker never sees it.

use crate::catalog::{Catalog, Type, TypeId};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Problem, Words};

/// How a system spells its types, words its errors and documents its rules.
pub trait Voice: Sync {
    /// With its modifier, the spelling can be written in a cast without changing its meaning.
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String;

    /// Whether a column of this type is reported with its modifier.
    fn shows_modifier(&self, _ty: Type) -> bool {
        true
    }

    /// Whether its errors come with a SQLSTATE.
    fn has_error_codes(&self) -> bool {
        false
    }

    /// Whether this is a pseudo-type of the system's own that stands for a family of types.
    fn is_family(&self, _catalog: &Catalog, _id: TypeId) -> bool {
        false
    }

    /// Whether the system itself has a name for this type, as opposed to a device of its tables here.
    #[cfg(feature = "playground")]
    fn is_listed(&self, _catalog: &Catalog, _id: TypeId) -> bool {
        true
    }

    /// A problem in the system's own words.
    fn reword(&self, _catalog: &Catalog, problem: &Problem) -> Words {
        problem.words(&[])
    }

    fn cite(&self, rule: &'static Rule) -> Citation {
        Citation { link: rule.link, assumed: false, remark: "" }
    }

    /// The cited page in the manual of the catalog's own version.
    fn link(&self, _catalog: &Catalog, cited: &'static str) -> String {
        cited.into()
    }
}

/// Where a system stands on a rule that it applied.
pub struct Citation {
    pub link: &'static str,
    /// The system does not document the rule; whycast borrows it from PostgreSQL.
    pub assumed: bool,
    /// A further sentence, such as where today's release differs. May be empty.
    pub remark: &'static str,
}
