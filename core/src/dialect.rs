//! The systems that a script can be analysed as. This is the one place that lists them.

use core::fmt;
use core::str::FromStr;

use crate::prelude::*;
use crate::systems::{self, System};

/// Makes the enum, its list and its way to each folder from one line for each system.
macro_rules! dialects {
    ($(#[$about:meta])* pub enum Dialect { $($(#[$attribute:meta])* $variant:ident => $folder:ident,)* }) => {
        $(#[$about])*
        pub enum Dialect {
            $($(#[$attribute])* $variant,)*
        }

        impl Dialect {
            /// Every system, in the order in which they are shown.
            pub const ALL: &'static [Dialect] = &[$(Dialect::$variant),*];

            pub(crate) fn system(self) -> &'static System {
                match self {
                    $(Dialect::$variant => &systems::$folder::SYSTEM,)*
                }
            }
        }
    };
}

dialects! {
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
        Postgres => postgres,
        /// PostgreSQL 7.3, of 2002.
        Postgres73 => postgres73,
        /// Materialize.
        Materialize => materialize,
        /// Feldera.
        Feldera => feldera,
        /// db9.
        Db9 => db9,
    }
}

impl Dialect {
    /// Its name in reports, links and on the command line: `postgres-7.3`.
    pub fn name(self) -> &'static str {
        self.system().about.name
    }

    /// Its name in prose: `PostgreSQL 7.3`.
    pub fn title(self) -> &'static str {
        self.system().about.title
    }

    /// The release that is modelled.
    pub fn version(self) -> &'static str {
        self.system().about.version
    }

    /// A sentence on how far the model has been checked, and against what.
    pub fn verification(self) -> &'static str {
        self.system().about.verification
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
