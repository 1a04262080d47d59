//! What differs between the systems' syntax, as data.

use Associativity::{Left, NonAssociative, Right};
use Class as C;
use Feature as F;

#[derive(Debug)]
pub struct Grammar {
    features: u64,
    /// Indexed by [`Class`]. Level 0 means that the system has no such operator.
    levels: [(u8, Associativity); CLASSES],
    /// Words that PostgreSQL reserves or gives a special form, and this system does not.
    pub(super) ordinary_words: &'static [&'static str],
    /// Keywords that start a form which this system lacks, though the rest of that feature is there.
    pub(super) lacks: &'static [&'static str],
    /// Keywords that start a form which only this system has, and which is not modelled.
    pub(super) unmodelled: &'static [&'static str],
    /// Spellings that the parser itself turns into a built-in type's name.
    pub(super) type_aliases: &'static [(&'static str, &'static str)],
    /// Functions that take a bare unit of time, each with its position.
    pub(super) unit_arguments: &'static [(&'static str, usize)],
    /// The greatest `p` for which `float(p)` is `real`, and the greatest allowed.
    pub(super) float_precision: (i32, i32),
    pub(super) extract_function: &'static str,
    pub(super) similar_function: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Feature {
    /// Any run of operator characters is one operator, and may be a prefix.
    FreeOperators,
    /// `$$…$$`, `E'…'`
    ModernStrings,
    /// A backslash escapes in every string.
    BackslashEscapes,
    /// `0x1F`, `1_000`
    ModernNumbers,
    /// Names are cut to 63 bytes.
    ShortNames,
    /// Keyword types are normalised to catalog names, and cannot name functions.
    CatalogTypeNames,
    /// `SELECT 1 x`
    BareAliases,
    /// `SELECT FROM t`
    EmptySelect,
    /// VALUES as a query, and with several rows in INSERT.
    ValuesQuery,
    /// WITH, windows, FILTER, RETURNING, LATERAL, MERGE and so on.
    ModernQueries,
    /// ROLLUP, CUBE and GROUPING SETS.
    GroupingSets,
    NamedArguments,
    /// `ARRAY[…]`, `op ANY (array)` and `ROW(…)`.
    Constructors,
    /// `IS OF (type)`
    IsOf,
    /// XML and SQL/JSON syntax, which is read only to be declined.
    XmlAndJson,
    /// A subscript or field may follow any primary, with no parentheses.
    FreeSubscripts,
    /// `-1::t` is `(-1)::t`.
    SignedNumbers,
    /// `POSITION(a IN b)` is `position(a, b)`, not `position(b, a)`.
    PositionInOrder,
    /// `LIST[…]`, `T list`, `MAP[k => v]`, `map[K => V]` and their CREATE TYPE forms.
    ListsAndMaps,
    /// `T ARRAY ARRAY`, `MAP<K, V>`, `ROW(a T)`, UNSIGNED, NULL suffixes, plural interval fields and type aliases.
    CalciteTypes,
    /// `MAP[k, v]`, `ARRAY(a, b)`, SAFE_CAST, lambdas, `(a - b) DAY`, `INTERVAL 3 DAY`, RLIKE and `FLOOR(t TO DAY)`.
    CalciteExpressions,
    /// LOCAL VIEW, LATENESS and `CREATE FUNCTION … AS expression`.
    FelderaDefinitions,
    /// CREATE TYPE … AS ENUM or RANGE.
    EnumsAndRanges,
    /// CREATE DOMAIN, CAST, OPERATOR and AGGREGATE.
    Extensibility,
    Functions,
    /// `serial` columns, and foreign keys whose types must fit.
    SerialsAndForeignKeys,
}

/// Operators that share a precedence in every system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Or,
    And,
    Not,
    Is,
    Equal,
    /// `<`, `>`
    Strict,
    /// `<=`, `>=`, `<>`
    Compare,
    Like,
    Between,
    In,
    /// Any other operator, when nothing follows it.
    Postfix,
    Other,
    Concatenate,
    Add,
    Multiply,
    Power,
    AtTimeZone,
    Collate,
    Sign,
    Cast,
}

const CLASSES: usize = Class::Cast as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
    NonAssociative,
}

impl Grammar {
    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features & (1 << feature as u8) != 0
    }

    pub(super) fn precedence(&self, class: Class) -> u8 {
        self.levels[class as usize].0
    }

    pub(super) fn associativity(&self, class: Class) -> Associativity {
        self.levels[class as usize].1
    }
}

const fn features(mut list: &[Feature]) -> u64 {
    let mut set = 0;
    while let [feature, rest @ ..] = list {
        set |= 1 << *feature as u8;
        list = rest;
    }
    set
}

/// Numbers the levels, which are listed loosest first.
const fn levels(mut list: &[(Associativity, &[Class])]) -> [(u8, Associativity); CLASSES] {
    let mut table = [(0, Left); CLASSES];
    let mut level = 0;
    while let [(associativity, classes), rest @ ..] = list {
        level += 1;
        let mut classes = *classes;
        while let [class, rest @ ..] = classes {
            table[*class as usize] = (level, *associativity);
            classes = rest;
        }
        list = rest;
    }
    table
}

pub static POSTGRES: Grammar = Grammar {
    features: features(&[
        F::FreeOperators,
        F::ModernStrings,
        F::ModernNumbers,
        F::ShortNames,
        F::CatalogTypeNames,
        F::BareAliases,
        F::EmptySelect,
        F::ValuesQuery,
        F::ModernQueries,
        F::GroupingSets,
        F::NamedArguments,
        F::Constructors,
        F::XmlAndJson,
        F::EnumsAndRanges,
        F::Extensibility,
        F::Functions,
        F::SerialsAndForeignKeys,
    ]),
    levels: levels(&[
        (Left, &[C::Or]),
        (Left, &[C::And]),
        (Right, &[C::Not]),
        (NonAssociative, &[C::Is]),
        (NonAssociative, &[C::Equal, C::Strict, C::Compare]),
        (NonAssociative, &[C::Between, C::In, C::Like]),
        (Left, &[C::Other, C::Concatenate]),
        (Left, &[C::Add]),
        (Left, &[C::Multiply]),
        (Left, &[C::Power]),
        (Left, &[C::AtTimeZone]),
        (Left, &[C::Collate]),
        (Right, &[C::Sign]),
        (Left, &[C::Cast]),
    ]),
    ordinary_words: &[],
    lacks: &[],
    unmodelled: &[],
    type_aliases: &[],
    unit_arguments: &[],
    float_precision: (24, 53),
    extract_function: "extract",
    similar_function: "similar_to_escape",
};

/// db9 documents no grammar of its own, so PostgreSQL's is assumed.
pub static DB9: Grammar = Grammar { ..POSTGRES };

pub static POSTGRES_73: Grammar = Grammar {
    features: features(&[
        F::FreeOperators,
        F::BackslashEscapes,
        F::ShortNames,
        F::CatalogTypeNames,
        F::IsOf,
        F::Extensibility,
        F::Functions,
        F::SerialsAndForeignKeys,
    ]),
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
    lacks: &[
        "CREATE EXTENSION",
        "FETCH FIRST",
        "FETCH NEXT",
        "FOR SHARE",
        "IF NOT EXISTS",
        "MATERIALIZED VIEW",
        "PARTITION BY",
        "TABLE IF EXISTS",
    ],
    float_precision: (6, 15),
    extract_function: "date_part",
    similar_function: "similar_escape",
    ..POSTGRES
};

pub static MATERIALIZE: Grammar = Grammar {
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
    ..POSTGRES
};

pub static FELDERA: Grammar = Grammar {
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
    ..POSTGRES
};
