//! The forms that PostgreSQL 7.3 reads, and the precedence of its operators.

use crate::syntax::grammar::Associativity::{Left, NonAssociative, Right};
use crate::syntax::grammar::{Class as C, Feature as F, Grammar, features, levels};
use crate::systems::postgres;

pub static GRAMMAR: Grammar = Grammar {
    features: features(&[
        F::FreeOperators,
        F::BackslashEscapes,
        F::ShortNames,
        F::CatalogTypeNames,
        F::IsOf,
        F::Extensibility,
        F::Functions,
        F::SerialsAndForeignKeys,
        F::SimilarTo,
        F::RowLocks,
        F::Sequences,
        F::Inheritance,
        F::OwnOptions,
    ]),
    lacking: 0,
    levels: levels(&[
        (Left, &[C::Or]),
        (Left, &[C::And]),
        (Right, &[C::Not]),
        (Right, &[C::Equal]),
        (NonAssociative, &[C::Strict]),
        (NonAssociative, &[C::Like]),
        (NonAssociative, &[C::Between]),
        (NonAssociative, &[C::In]),
        (Left, &[C::Postfix]),
        (Left, &[C::Other, C::Concatenate, C::Compare]),
        (NonAssociative, &[C::Is]),
        (Left, &[C::Add]),
        (Left, &[C::Multiply]),
        (Left, &[C::Power]),
        (Left, &[C::AtTimeZone]),
        (Right, &[C::Sign]),
        (Left, &[C::Cast]),
    ]),
    unreserved_keywords: &[],
    ordinary_words: &[
        "array",
        "current_catalog",
        "current_role",
        "current_schema",
        "greatest",
        "grouping",
        "lateral",
        "least",
        "normalize",
        "returning",
        "system_user",
        "tablesample",
        "variadic",
        "window",
    ],
    float_precision: (6, 15),
    extract_function: "date_part",
    similar_function: "similar_escape",
    ..postgres::grammar::GRAMMAR
};
