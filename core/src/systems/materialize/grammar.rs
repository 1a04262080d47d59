//! The forms that Materialize reads, and the precedence of its operators.

use crate::syntax::grammar::Associativity::{Left, Right};
use crate::syntax::grammar::{Class as C, Feature as F, Grammar, features, levels};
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
    ordinary_words: &["grouping", "overlay", "system_user", "variadic"],
    lacks: &[
        "BETWEEN SYMMETRIC",
        "CREATE EXTENSION",
        "CREATE SEQUENCE",
        "FOR SHARE",
        "FOR UPDATE",
        "GROUPING SETS",
        "INHERITS (",
        "MERGE INTO",
        "ON CONFLICT",
        "PARTITION OF",
        "SIMILAR TO",
        "TABLESAMPLE",
        "WITH RECURSIVE",
        "WITHIN GROUP",
    ],
    unmodelled: &["AS OF", "OPTIONS (", "WITH MUTUALLY RECURSIVE"],
    type_aliases: &[("bytes", "bytea"), ("double", "float8"), ("json", "jsonb"), ("string", "text")],
    ..postgres::grammar::GRAMMAR
};
