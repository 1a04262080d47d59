//! The systems that a script can be analysed as. This is the one place that lists them.

use core::fmt;
use core::str::FromStr;

use crate::prelude::*;
use crate::systems::{self, System};

/// Makes the enum, its lists and its way to each folder from one line for each system and each older version.
macro_rules! dialects {
    (
        $(#[$about:meta])*
        pub enum Dialect { $($(#[$attribute:meta])* $variant:ident => $folder:ident,)* }
        older versions of Postgres { $($(#[$older_attribute:meta])* $older:ident => $release:ident,)* }
    ) => {
        $(#[$about])*
        pub enum Dialect {
            $($(#[$attribute])* $variant,)*
            $($(#[$older_attribute])* $older,)*
        }

        impl Dialect {
            /// Every system, in the order in which they are shown.
            pub const ALL: &'static [Dialect] = &[$(Dialect::$variant),*];

            /// The versions of PostgreSQL from 14 on, oldest first. In [`Dialect::ALL`] the newest stands for them all.
            pub const POSTGRES_VERSIONS: &'static [Dialect] = &[$(Dialect::$older,)* Dialect::Postgres];

            pub(crate) fn system(self) -> &'static System {
                match self {
                    $(Dialect::$variant => &systems::$folder::SYSTEM,)*
                    $(Dialect::$older => &systems::postgres::versions::$release,)*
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
        /// Today's PostgreSQL, which is 19.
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
    older versions of Postgres {
        /// PostgreSQL 14.
        Postgres14 => V14,
        /// PostgreSQL 15.
        Postgres15 => V15,
        /// PostgreSQL 16.
        Postgres16 => V16,
        /// PostgreSQL 17.
        Postgres17 => V17,
        /// PostgreSQL 18.
        Postgres18 => V18,
    }
}

impl Dialect {
    /// Its name in reports, links and on the command line: `postgres-7.3`.
    pub fn name(self) -> &'static str {
        self.system().about.name
    }

    /// The name that tells it from its other [versions](Dialect::versions): `postgres-19` for `postgres`.
    pub fn versioned_name(self) -> &'static str {
        if self == Dialect::Postgres { systems::postgres::versions::NEWEST_NAME } else { self.name() }
    }

    /// The versions of its system that can be chosen, oldest first. Empty if there is no choice.
    pub fn versions(self) -> &'static [Dialect] {
        if Dialect::POSTGRES_VERSIONS.contains(&self) { Dialect::POSTGRES_VERSIONS } else { &[] }
    }

    /// The member of [`Dialect::ALL`] that it is, or is an older version of.
    pub fn newest(self) -> Dialect {
        self.versions().last().copied().unwrap_or(self)
    }

    /// [`Dialect::ALL`], with this version in the place of its system.
    pub fn among_systems(self) -> impl Iterator<Item = Dialect> {
        Dialect::ALL.iter().map(move |&system| if system == self.newest() { self } else { system })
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
        let is_named = |dialect: &&Dialect| {
            dialect.name().eq_ignore_ascii_case(name) || dialect.versioned_name().eq_ignore_ascii_case(name)
        };
        let known = Dialect::ALL.iter().chain(Dialect::POSTGRES_VERSIONS).find(is_named);
        known.copied().ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

/// A name that belongs to no [`Dialect`]. Its message lists those that do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDialect(String);

impl fmt::Display for UnknownDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
        let versions: Vec<&str> = Dialect::POSTGRES_VERSIONS.iter().map(|dialect| dialect.versioned_name()).collect();
        write!(f, "unknown dialect \"{}\": choose from {}, {}", self.0, names.join(", "), versions.join(", "))
    }
}

impl core::error::Error for UnknownDialect {}
