//! How far each word is reserved, after PostgreSQL's `pg_get_keywords()`.
//!
//! Every word is looked up here, so the patterns are bytes, which compile to a decision tree even in the smallest build.

use sqlparser::keywords::Keyword;

use super::grammar::{Feature, Grammar};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reservation {
    Free,
    /// May name a column or table, but no function or type.
    ColumnOnly,
    /// May name a function or type, but no column or table.
    FunctionOnly,
    Reserved,
}

impl Reservation {
    pub fn names_column(self) -> bool {
        matches!(self, Reservation::Free | Reservation::ColumnOnly)
    }

    pub fn names_function(self) -> bool {
        matches!(self, Reservation::Free | Reservation::FunctionOnly)
    }
}

#[rustfmt::skip]
pub(super) fn reservation(word: &str, grammar: &Grammar) -> Reservation {
    let reservation = match word.as_bytes() {
        b"all" | b"analyse" | b"analyze" | b"and" | b"any" | b"array" | b"as" | b"asc" | b"asymmetric" | b"both"
        | b"case" | b"cast" | b"check" | b"collate" | b"column" | b"constraint" | b"create" | b"current_catalog"
        | b"current_date" | b"current_role" | b"current_time" | b"current_timestamp" | b"current_user" | b"default"
        | b"deferrable" | b"desc" | b"distinct" | b"do" | b"else" | b"end" | b"except" | b"false" | b"fetch" | b"for"
        | b"foreign" | b"from" | b"grant" | b"group" | b"having" | b"in" | b"initially" | b"intersect" | b"into"
        | b"lateral" | b"leading" | b"limit" | b"localtime" | b"localtimestamp" | b"not" | b"null" | b"offset" | b"on"
        | b"only" | b"or" | b"order" | b"placing" | b"primary" | b"references" | b"returning" | b"select"
        | b"session_user" | b"some" | b"symmetric" | b"system_user" | b"table" | b"then" | b"to" | b"trailing" | b"true"
        | b"union" | b"unique" | b"user" | b"using" | b"variadic" | b"when" | b"where" | b"window" | b"with" =>
        Reservation::Reserved,

        b"authorization" | b"binary" | b"collation" | b"concurrently" | b"cross" | b"current_schema" | b"freeze"
        | b"full" | b"ilike" | b"inner" | b"is" | b"isnull" | b"join" | b"left" | b"like" | b"natural" | b"notnull"
        | b"outer" | b"overlaps" | b"right" | b"similar" | b"tablesample" | b"verbose" => Reservation::FunctionOnly,

        b"between" | b"bigint" | b"bit" | b"boolean" | b"char" | b"character" | b"coalesce" | b"dec" | b"decimal"
        | b"exists" | b"extract" | b"float" | b"greatest" | b"grouping" | b"inout" | b"int" | b"integer" | b"interval"
        | b"least" | b"national" | b"nchar" | b"none" | b"normalize" | b"nullif" | b"numeric" | b"out" | b"overlay"
        | b"position" | b"precision" | b"real" | b"row" | b"setof" | b"smallint" | b"substring" | b"time" | b"timestamp"
        | b"treat" | b"trim" | b"values" | b"varchar" if grammar.has(Feature::CatalogTypeNames) =>
        Reservation::ColumnOnly,

        _ => return Reservation::Free,
    };
    if grammar.ordinary_words.contains(&word) { Reservation::Free } else { reservation }
}

/// Whether the word must be quoted to stand as a name everywhere.
pub fn needs_quotes(word: &str, grammar: &Grammar) -> bool {
    reservation(word, grammar) != Reservation::Free
}

/// Whether the word can label an output column only after AS.
#[rustfmt::skip]
pub(super) fn needs_as(word: &str) -> bool {
    matches!(
        word,
        "array" | "as" | "char" | "character" | "create" | "day" | "except" | "fetch" | "filter" | "for" | "from"
        | "grant" | "group" | "having" | "hour" | "ignore" | "intersect" | "into" | "isnull" | "limit" | "minute"
        | "month" | "notnull" | "offset" | "on" | "order" | "over" | "overlaps" | "precision" | "respect"
        | "returning" | "second" | "to" | "union" | "varying" | "where" | "window" | "with" | "within" | "without"
        | "year"
    )
}

/// The keywords that sqlparser is told of. It sees every other word as a name, so it accepts no other system's clauses.
pub(super) fn keyword(word: &str, grammar: &Grammar) -> Keyword {
    match word.as_bytes() {
        b"all" => Keyword::ALL,
        b"and" => Keyword::AND,
        b"as" => Keyword::AS,
        b"asc" => Keyword::ASC,
        b"by" => Keyword::BY,
        b"cross" => Keyword::CROSS,
        b"desc" => Keyword::DESC,
        b"distinct" => Keyword::DISTINCT,
        b"else" => Keyword::ELSE,
        b"end" => Keyword::END,
        b"except" => Keyword::EXCEPT,
        b"fetch" => Keyword::FETCH,
        b"for" => Keyword::FOR,
        b"from" => Keyword::FROM,
        b"full" => Keyword::FULL,
        b"group" => Keyword::GROUP,
        b"having" => Keyword::HAVING,
        b"inner" => Keyword::INNER,
        b"intersect" => Keyword::INTERSECT,
        b"into" => Keyword::INTO,
        b"join" => Keyword::JOIN,
        b"left" => Keyword::LEFT,
        b"limit" => Keyword::LIMIT,
        b"natural" => Keyword::NATURAL,
        b"offset" => Keyword::OFFSET,
        b"on" => Keyword::ON,
        b"only" => Keyword::ONLY,
        b"operator" => Keyword::OPERATOR,
        b"order" => Keyword::ORDER,
        b"outer" => Keyword::OUTER,
        b"right" => Keyword::RIGHT,
        b"select" => Keyword::SELECT,
        b"table" => Keyword::TABLE,
        b"temp" => Keyword::TEMP,
        b"temporary" => Keyword::TEMPORARY,
        b"then" => Keyword::THEN,
        b"union" => Keyword::UNION,
        b"using" => Keyword::USING,
        b"when" => Keyword::WHEN,
        b"where" => Keyword::WHERE,
        _ if grammar.has(Feature::ModernQueries) => modern_keyword(word),
        _ => Keyword::NoKeyword,
    }
}

fn modern_keyword(word: &str) -> Keyword {
    match word.as_bytes() {
        b"between" => Keyword::BETWEEN,
        b"current" => Keyword::CURRENT,
        b"filter" => Keyword::FILTER,
        b"first" => Keyword::FIRST,
        b"following" => Keyword::FOLLOWING,
        b"groups" => Keyword::GROUPS,
        b"ignore" => Keyword::IGNORE,
        b"last" => Keyword::LAST,
        b"lateral" => Keyword::LATERAL,
        b"nulls" => Keyword::NULLS,
        b"ordinality" => Keyword::ORDINALITY,
        b"over" => Keyword::OVER,
        b"partition" => Keyword::PARTITION,
        b"preceding" => Keyword::PRECEDING,
        b"range" => Keyword::RANGE,
        b"respect" => Keyword::RESPECT,
        b"row" => Keyword::ROW,
        b"rows" => Keyword::ROWS,
        b"unbounded" => Keyword::UNBOUNDED,
        b"unlogged" => Keyword::UNLOGGED,
        b"window" => Keyword::WINDOW,
        b"with" => Keyword::WITH,
        b"within" => Keyword::WITHIN,
        _ => Keyword::NoKeyword,
    }
}
