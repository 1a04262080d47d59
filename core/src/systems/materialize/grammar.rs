//! The forms that Materialize reads, and the precedence of its operators.

use crate::syntax::grammar::Associativity::{Left, Right};
use crate::syntax::grammar::{Class as C, Feature as F, Grammar, Place, features, levels};
use crate::systems::postgres;

pub static GRAMMAR: Grammar = Grammar {
    features: features(&[
        F::FreeOperators,
        F::ModernStrings,
        F::CatalogTypeNames,
        F::BareAliases,
        F::EmptySelect,
        F::ValuesQuery,
        F::ModernQueries,
        F::Constructors,
        F::FreeSubscripts,
        F::SignedNumbers,
        F::PositionInOrder,
        F::ListsAndMaps,
        F::MaterializedViews,
        F::ExistenceTests,
        F::UniformViews,
        F::OwnOptions,
        F::SchemaSetting,
    ]),
    levels: levels(&[
        (Left, &[C::Or]),
        (Left, &[C::And]),
        (Right, &[C::Not]),
        (Left, &[C::Is]),
        (Left, &[C::Equal, C::Strict, C::Compare]),
        (Left, &[C::Between, C::In, C::Like]),
        (Left, &[C::Other, C::Concatenate, C::Power]),
        (Left, &[C::Add]),
        (Left, &[C::Multiply]),
        (Left, &[C::AtTimeZone, C::Collate]),
        (Right, &[C::Sign]),
        (Left, &[C::Cast]),
    ]),
    unreserved_keywords: &[],
    ordinary_words: &["grouping", "overlay", "system_user", "variadic"],
    passed_over: &[
        "create cluster",
        "create connection",
        "create secret",
        "create sink",
        "alter cluster",
        "alter connection",
        "alter secret",
        "alter sink",
        "drop cluster",
        "drop connection",
        "drop secret",
        "drop sink",
        "create default index",
    ],
    unmodelled: &[
        (Place::Statement, "create source", "CREATE SOURCE"),
        (Place::Statement, "drop source", "DROP SOURCE"),
        (Place::Statement, "subscribe", "SUBSCRIBE"),
        (Place::With, "with mutually recursive", "WITH MUTUALLY RECURSIVE"),
        (Place::Clause, "as of", "AS OF"),
        (Place::Clause, "options (", "OPTIONS"),
        (Place::TableSource, "from source", "CREATE TABLE FROM SOURCE"),
    ],
    type_aliases: &[("bytes", "bytea"), ("double", "float8"), ("json", "jsonb"), ("string", "text")],
    ..postgres::grammar::GRAMMAR
};
