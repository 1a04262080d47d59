//! PostgreSQL 14 to 18, as differences from 19.

use super::{SYSTEM, builtins};
use crate::systems::{About, System};

/// Another name for `postgres`.
pub const NEWEST_NAME: &str = "postgres-19";

macro_rules! versions {
    ($($system:ident: $release:literal, $builtins:ident;)*) => {$(
        pub static $system: System = System {
            about: About {
                name: concat!("postgres-", $release),
                title: concat!("PostgreSQL ", $release),
                version: concat!($release),
                verification: SYSTEM.about.verification,
            },
            builtins: &builtins::$builtins,
            ..SYSTEM
        };
    )*};
}

versions! {
    V14: 14, BUILTINS_14;
    V15: 15, BUILTINS_15;
    V16: 16, BUILTINS_16;
    V17: 17, BUILTINS_17;
    V18: 18, BUILTINS_18;
}
