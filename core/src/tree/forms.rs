//! The SQL/JSON and XML forms, which have a syntax and rules of their own in place of overloads.

use crate::prelude::*;
pub use crate::syntax::ast::{JsonEncoding, JsonFallback, JsonFunction, JsonShape, JsonTest, JsonWrapper};

/// Two forms with the same children are the same expression if these are equal.
#[derive(PartialEq)]
pub struct Form {
    pub keyword: &'static str,
    pub kind: FormKind,
}

#[derive(PartialEq)]
pub enum FormKind {
    /// Children: the elements, or each key and its value.
    Build(Building),
    /// Children: the members of one row, as in `Build`; then those of ORDER BY, FILTER and OVER.
    Aggregate(Building),
    /// Children: the subquery's rows.
    ArrayOfRows,
    /// `JSON(…)`. Children: the `json`, or the text if its keys must be unique.
    Parse { unique_keys: bool },
    /// JSON_SCALAR, and the same conversion where PASSING needs it. Children: the value.
    ToJson,
    /// Children: the `json` or `jsonb`.
    Serialize,
    /// Children: the operand.
    Is(JsonTest),
    /// From `bytea` to the text that it holds. Children: the operand.
    Decode(JsonEncoding),
    /// From JSON to its text as `bytea`. Children: the operand.
    Encode,
    /// Children: the document, the path, the variables, then each DEFAULT.
    Path(Extraction),
    /// Holds its names and keywords. Children: the attributes, then the arguments.
    Xml(Vec<String>),
    /// JSON_TABLE or XMLTABLE, whose type is its row. Children: its expressions and its columns.
    Table,
    /// A column of a `Table`. Children: its path and its defaults, where they are written.
    Column,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Building {
    pub is_object: bool,
    pub absent_on_null: bool,
    pub unique_keys: bool,
}

/// What to make of the items that a path finds, with the clauses that are not written at their defaults.
#[derive(PartialEq)]
pub struct Extraction {
    pub function: JsonFunction,
    /// The names that PASSING gives.
    pub variables: Vec<String>,
    /// Unlike the other clauses, WITHOUT WRAPPER makes a different expression if it is written.
    pub wrapper: Option<JsonWrapper>,
    pub omits_quotes: bool,
    pub on_empty: JsonFallback,
    pub on_error: JsonFallback,
}

impl Form {
    /// How many of the first children are its operands, as opposed to clauses that stand on their own.
    pub fn operands(&self, children: usize) -> usize {
        match self.kind {
            FormKind::Aggregate(building) => 1 + usize::from(building.is_object),
            FormKind::Table | FormKind::Column => 0,
            _ => children,
        }
    }
}
