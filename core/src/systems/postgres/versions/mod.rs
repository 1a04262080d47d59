//! PostgreSQL 14 to 18, as differences from 19. Those of the catalog are dumped, in `data/versions/`.

pub(super) mod calls;
pub(super) mod input;
mod moments;
pub(super) mod phrases;

use super::{Postgres, SYSTEM, builtins, grammar};
use crate::check::Policy;
use crate::syntax::grammar::{Addition as A, Grammar};
use crate::systems::{About, System};

pub(super) const NEWEST: u8 = 19;
/// Another name for `postgres`.
pub const NEWEST_NAME: &str = "postgres-19";

/// What each release added to the grammar.
#[rustfmt::skip]
const ADDITIONS: &[(u8, &[A])] = &[
    (15, &[A::Merge, A::NumberJunk, A::UniqueNulls, A::KeyActionColumns, A::RowFilters, A::SetAccessMethod]),
    (15, &[A::UnloggedSequences, A::SecurityInvoker]),
    (16, &[A::NumberForms, A::UnnamedSubqueries, A::JsonConstructors, A::SystemUser, A::XmlIndent, A::UnnamedStatistics, A::ColumnStorage]),
    (17, &[A::JsonQueries, A::MergeReturning, A::MergeSides, A::AtLocal, A::VerticalTab, A::SetExpression]),
    (17, &[A::DefaultSettings, A::DomainNotNull, A::DropValue]),
    (18, &[A::ReturningAliases, A::VirtualColumns, A::Enforcement, A::NotNullConstraints, A::TemporalKeys]),
    (19, &[A::NullTreatment, A::ConflictSelect, A::Repack, A::WaitFor]),
];

const fn policy(release: u8) -> Policy {
    Policy {
        free_numeric_scale: release >= 15,
        holds_function_fields: release >= 15,
        guards_view_collations: release >= 15,
        copies_materialized_views: release >= 18,
        merges_into_views: release >= 17,
        merges_in_with: release >= 17,
        excludes_in_partitions: release >= 17,
        frees_labels_of_new_enums: release >= 17,
        partitions_share_identity: release >= 17,
        returns_old_and_new: release >= 18,
        names_not_null: release >= 18,
        names_booleans: release < 15,
        generated_columns_restrict: release >= 15,
        using_compares_first: release >= 16,
        sets_in_windows: release < 19,
        copies_any_type: release >= 17,
        tells_routine_oid: release >= 16,
        groups_in_subqueries: release >= 19,
        guards_json_returning: release >= 17,
        tests_json_in_domains: release >= 19,
        indexes_without_path: release >= 17,
        folds_null_tests: release >= 19,
        xml_prints_stably: release >= 19,
        children_share_generation: release >= 16,
        rechecks_virtual_columns: release >= 19,
        attaches_by_kind: release >= 18,
        ..Policy::POSTGRES
    }
}

const fn added_after(release: u8) -> u64 {
    let (mut set, mut rows) = (0, ADDITIONS);
    while let [(added_in, additions), rest @ ..] = rows {
        let mut additions = *additions;
        while let [addition, rest @ ..] = additions {
            set |= ((*added_in > release) as u64) << *addition as u8;
            additions = rest;
        }
        rows = rest;
    }
    set
}

macro_rules! versions {
    ($($system:ident: $release:literal, $builtins:ident;)*) => {$(
        pub static $system: System = System {
            about: About {
                name: concat!("postgres-", $release),
                title: concat!("PostgreSQL ", $release),
                version: concat!($release),
                verification: SYSTEM.about.verification,
            },
            grammar: &Grammar { lacking: added_after($release), ..grammar::GRAMMAR },
            builtins: &builtins::$builtins,
            rules: &Postgres { policy: &policy($release) },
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
