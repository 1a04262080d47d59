//! How far each word is reserved, after PostgreSQL's `pg_get_keywords()`.
//!
//! Every word is looked up here, so the patterns are bytes, which compile to a decision tree even in the smallest build.

use super::grammar::{Addition, Feature, Grammar};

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

        b"json" if grammar.lacks(Addition::JsonQueries) => Reservation::Free,
        b"json" | b"json_array" | b"json_arrayagg" | b"json_exists" | b"json_object" | b"json_objectagg" | b"json_query"
        | b"json_scalar" | b"json_serialize" | b"json_table" | b"json_value" | b"merge_action" | b"xmlattributes"
        | b"xmlconcat" | b"xmlelement" | b"xmlexists" | b"xmlforest" | b"xmlnamespaces" | b"xmlparse" | b"xmlpi"
        | b"xmlroot" | b"xmlserialize" | b"xmltable" if grammar.has(Feature::XmlAndJson) => Reservation::ColumnOnly,

        _ => return Reservation::Free,
    };
    if grammar.is_ordinary(word) { Reservation::Free } else { reservation }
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
