//! The systems that a script can be analysed as.

use core::fmt;
use core::str::FromStr;

use crate::prelude::*;

/// A SQL system.
///
/// ```
/// use whycast_core::Dialect;
///
/// assert_eq!("postgres-7.3".parse(), Ok(Dialect::Postgres73));
/// assert_eq!(Dialect::Postgres.title(), "PostgreSQL");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Today's PostgreSQL.
    #[default]
    Postgres,
    /// PostgreSQL 7.3, of 2002.
    Postgres73,
    /// Materialize.
    Materialize,
    /// Feldera.
    Feldera,
    /// db9.
    Db9,
}

struct About {
    name: &'static str,
    title: &'static str,
    version: &'static str,
    verification: &'static str,
}

impl Dialect {
    /// Every system, in the order in which they are shown.
    pub const ALL: &'static [Dialect] =
        &[Dialect::Postgres, Dialect::Postgres73, Dialect::Materialize, Dialect::Feldera, Dialect::Db9];

    /// Its name in reports, links and on the command line: `postgres-7.3`.
    pub fn name(self) -> &'static str {
        self.about().name
    }

    /// Its name in prose: `PostgreSQL 7.3`.
    pub fn title(self) -> &'static str {
        self.about().title
    }

    /// The release that is modelled.
    pub fn version(self) -> &'static str {
        self.about().version
    }

    /// A sentence on how far the model has been checked, and against what.
    pub fn verification(self) -> &'static str {
        self.about().verification
    }

    fn about(self) -> &'static About {
        match self {
            Dialect::Postgres => &About {
                name: "postgres",
                title: "PostgreSQL",
                version: "19",
                verification: "Checked against a real server.",
            },
            Dialect::Postgres73 => &About {
                name: "postgres-7.3",
                title: "PostgreSQL 7.3",
                version: "7.3",
                verification: "From its manual, catalog and source; not checked against a server.",
            },
            Dialect::Materialize => &About {
                name: "materialize",
                title: "Materialize",
                version: "early 2026",
                verification: "From its documentation, source and tests; not checked against a server.",
            },
            Dialect::Feldera => &About {
                name: "feldera",
                title: "Feldera",
                version: "August 2026",
                verification: "From its documentation, source and tests; not checked against a server.",
            },
            Dialect::Db9 => &About {
                name: "db9",
                title: "db9",
                version: "unversioned",
                verification: "From its data types page alone; steps that the page leaves out are marked as assumed.",
            },
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl serde::Serialize for Dialect {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Dialect, UnknownDialect> {
        let known = Dialect::ALL.iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

/// A name that belongs to no [`Dialect`]. Its message lists those that do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDialect(String);

impl fmt::Display for UnknownDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
        write!(f, "unknown dialect \"{}\": choose from {}", self.0, names.join(", "))
    }
}

impl core::error::Error for UnknownDialect {}
