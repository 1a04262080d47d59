//! What differs between the systems' syntax, as data.

use Associativity::Left;

pub use super::additions::Addition;

#[derive(Debug)]
pub struct Grammar {
    pub features: u64,
    /// The set of [`Addition`]s that it is too old to have.
    pub lacking: u64,
    /// Indexed by [`Class`]. Level 0 means that the system has no such operator.
    pub levels: [(u8, Associativity); CLASSES],
    /// Keywords that may be any name, but that are no `IDENT`, as the field of EXTRACT must be. Sorted.
    pub unreserved_keywords: &'static [&'static str],
    /// Words that PostgreSQL reserves or gives a special form, and this system does not.
    pub ordinary_words: &'static [&'static str],
    /// The first words of statements that only this system has, and that have no bearing on types.
    pub passed_over: &'static [&'static str],
    /// Forms that only this system has and that are not modelled: where each may stand, its first tokens, its name.
    pub unmodelled: &'static [(Place, &'static str, &'static str)],
    /// Spellings that the parser itself turns into a built-in type's name.
    pub type_aliases: &'static [(&'static str, &'static str)],
    /// Functions that take a bare unit of time, each with its position.
    pub unit_arguments: &'static [(&'static str, usize)],
    /// The greatest `p` for which `float(p)` is `real`, and the greatest allowed.
    pub float_precision: (i32, i32),
    pub extract_function: &'static str,
    pub similar_function: &'static str,
}

/// Where the parser looks for a system's unmodelled forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement,
    /// Where WITH may start a query.
    With,
    /// After the `*` of a select list.
    AfterStar,
    /// Where an item of FROM starts.
    Table,
    /// After an item of FROM, with or without its alias.
    AfterTable,
    /// Where a clause may follow a select list, FROM or a whole query.
    Clause,
    /// After GROUP BY.
    Grouping,
    /// After the name and columns of a new table.
    TableSource,
}

#[derive(Clone, Copy)]
pub enum Feature {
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
    /// `SELECT 1 and`: an operator's keyword labels a column if nothing follows it.
    KeywordLabels,
    /// `SELECT FROM t`
    EmptySelect,
    /// VALUES as a query, and with several rows in INSERT.
    ValuesQuery,
    /// WITH, windows, FILTER, RETURNING, LATERAL, FETCH FIRST and so on.
    ModernQueries,
    /// WITH RECURSIVE
    Recursion,
    WithinGroup,
    SymmetricBetween,
    SimilarTo,
    TableSample,
    /// FOR UPDATE
    RowLocks,
    /// MERGE and ON CONFLICT.
    Upserts,
    /// ROLLUP, CUBE and GROUPING SETS.
    GroupingSets,
    NamedArguments,
    /// `ARRAY[…]`, `op ANY (array)` and `ROW(…)`.
    Constructors,
    /// `IS OF (type)`
    IsOf,
    /// XML and SQL/JSON syntax.
    XmlAndJson,
    /// CALL and SHOW are read. Otherwise they are passed over, as not modelled.
    CallAndShow,
    /// Bodies in PL/pgSQL are read.
    PlPgSql,
    /// Collations, rules, statistics, publications and COPY are read. Otherwise they are passed over.
    Utilities,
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
    /// CREATE DOMAIN, CAST, OPERATOR, AGGREGATE, TRIGGER and RULE.
    Extensibility,
    /// Indexes and policies are read, and so are ALTER and DROP of them and of triggers. Otherwise they are passed over.
    Attachments,
    Functions,
    /// `serial` columns, and foreign keys whose types must fit.
    SerialsAndForeignKeys,
    Sequences,
    /// `SET schema = s` sets the search path.
    SchemaSetting,
    Inheritance,
    Partitions,
    Extensions,
    MaterializedViews,
    /// IF EXISTS and IF NOT EXISTS.
    ExistenceTests,
    /// Any kind of view may have OR REPLACE or IF NOT EXISTS.
    UniformViews,
    /// The options of tables, views and functions are the system's own, and are passed over unread.
    OwnOptions,
}

/// Operators that share a precedence in every system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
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
pub enum Associativity {
    Left,
    Right,
    NonAssociative,
}

impl Grammar {
    pub fn has(&self, feature: Feature) -> bool {
        self.features & (1 << feature as u8) != 0
    }

    pub fn lacks(&self, addition: Addition) -> bool {
        self.lacking & (1 << addition as u8) != 0
    }

    /// Whether the word became a keyword only in a later version.
    #[inline]
    pub fn lacks_keyword(&self, word: &str) -> bool {
        self.lacking != 0 && Addition::of_keyword(word).is_some_and(|addition| self.lacks(addition))
    }

    pub fn is_ordinary(&self, word: &str) -> bool {
        self.ordinary_words.contains(&word) || self.lacks_keyword(word)
    }

    pub fn precedence(&self, class: Class) -> u8 {
        self.levels[class as usize].0
    }

    pub fn associativity(&self, class: Class) -> Associativity {
        self.levels[class as usize].1
    }
}

pub const fn features(mut list: &[Feature]) -> u64 {
    let mut set = 0;
    while let [feature, rest @ ..] = list {
        set |= 1 << *feature as u8;
        list = rest;
    }
    set
}

/// Numbers the levels, which are listed loosest first.
pub const fn levels(mut list: &[(Associativity, &[Class])]) -> [(u8, Associativity); CLASSES] {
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
