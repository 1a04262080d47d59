//! PostgreSQL 14 to 18, as differences from 19.

use super::{SYSTEM, builtins};
use crate::catalog::Builtins;
use crate::systems::{About, System};

/// Another name for `postgres`.
pub const NEWEST_NAME: &str = "postgres-19";

macro_rules! versions {
    ($($system:ident: $release:literal,)*) => {$(
        pub static $system: System = System {
            about: About {
                name: concat!("postgres-", $release),
                title: concat!("PostgreSQL ", $release),
                version: concat!($release),
                verification: SYSTEM.about.verification,
            },
            builtins: &Builtins { release: $release, ..builtins::BUILTINS },
            ..SYSTEM
        };
    )*};
}

versions! {
    V14: 14,
    V15: 15,
    V16: 16,
    V17: 17,
    V18: 18,
}
