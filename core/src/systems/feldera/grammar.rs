//! The forms that Feldera reads, and the precedence of its operators.

use crate::syntax::grammar::Associativity::{Left, Right};
use crate::syntax::grammar::{Class as C, Feature as F, Grammar, features, levels};
use crate::systems::postgres;

pub static GRAMMAR: Grammar = Grammar {
    features: features(&[
        F::BareAliases,
        F::ValuesQuery,
        F::ModernQueries,
        F::Constructors,
        F::FreeSubscripts,
        F::PositionInOrder,
        F::GroupingSets,
        F::NamedArguments,
        F::CalciteTypes,
        F::CalciteExpressions,
        F::FelderaDefinitions,
        F::Functions,
    ]),
    levels: levels(&[
        (Left, &[C::Or]),
        (Left, &[C::And]),
        (Right, &[C::Not]),
        (Left, &[C::Is]),
        (Left, &[C::Equal, C::Strict, C::Compare]),
        (Left, &[C::Between, C::In, C::Like]),
        (Left, &[C::Add]),
        (Left, &[C::Multiply, C::Concatenate]),
        (Right, &[C::Sign]),
        (Left, &[C::Cast]),
    ]),
    ordinary_words: &["analyse", "analyze", "do", "freeze", "isnull", "normalize", "notnull", "variadic", "verbose"],
    unmodelled: &[
        "ASOF JOIN",
        "CROSS APPLY",
        "OUTER APPLY",
        "FROM TABLE (",
        "JOIN TABLE (",
        ", TABLE (",
        "MINUS SELECT",
        "MINUS (",
        "REMOVE FROM",
        "GROUP BY ALL",
        "PIVOT (",
        "QUALIFY",
        "UNPIVOT",
        "* EXCEPT (",
        "* EXCLUDE (",
        "* REPLACE (",
    ],
    unit_arguments: &[
        ("date_part", 0),
        ("date_trunc", 1),
        ("datediff", 0),
        ("time_trunc", 1),
        ("timestamp_trunc", 1),
        ("timestampadd", 0),
        ("timestampdiff", 0),
    ],
    ..postgres::grammar::GRAMMAR
};
