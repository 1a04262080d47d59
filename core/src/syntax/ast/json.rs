//! The SQL/JSON forms.

use super::{Expr, Ident, Query, SortKey, TypeName, Window};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub enum Json {
    /// JSON_OBJECT and JSON_ARRAY of a list, and their aggregates.
    Constructor(JsonConstructor),
    /// `JSON_ARRAY(SELECT …)`
    ArrayOfQuery {
        query: Box<Query>,
        format: Option<JsonFormat>,
        returning: Option<JsonReturning>,
    },
    /// `JSON(…)`
    Parse {
        value: JsonValue,
        unique_keys: bool,
    },
    Scalar(Expr),
    Serialize {
        value: JsonValue,
        returning: Option<JsonReturning>,
    },
    Is {
        operand: Expr,
        test: JsonTest,
    },
    Path {
        source: Box<JsonSource>,
        returning: Option<JsonReturning>,
        extraction: JsonExtraction,
    },
}

impl Json {
    /// Its usual name, and the name that it gives to an output column.
    pub fn names(&self) -> (&'static str, Option<&'static str>) {
        let (keyword, column) = match self {
            Json::Constructor(constructor) => match (constructor.is_object, constructor.aggregation.is_some()) {
                (true, false) => ("JSON_OBJECT", "json_object"),
                (true, true) => ("JSON_OBJECTAGG", "json_objectagg"),
                (false, false) => ("JSON_ARRAY", "json_array"),
                (false, true) => ("JSON_ARRAYAGG", "json_arrayagg"),
            },
            Json::ArrayOfQuery { .. } => ("JSON_ARRAY", "json_array"),
            Json::Parse { .. } => ("JSON", "json"),
            Json::Scalar(_) => ("JSON_SCALAR", "json_scalar"),
            Json::Serialize { .. } => ("JSON_SERIALIZE", "json_serialize"),
            Json::Is { .. } => return ("IS JSON", None),
            Json::Path { extraction, .. } => match extraction.function {
                JsonFunction::Exists => ("JSON_EXISTS", "json_exists"),
                JsonFunction::Value => ("JSON_VALUE", "json_value"),
                JsonFunction::Query => ("JSON_QUERY", "json_query"),
            },
        };
        (keyword, Some(column))
    }
}

/// An expression that may be marked as holding JSON text.
#[derive(Debug)]
pub struct JsonValue {
    pub expr: Expr,
    pub format: Option<JsonFormat>,
}

/// `FORMAT JSON [ENCODING name]`
#[derive(Debug)]
pub struct JsonFormat {
    pub span: Span,
    pub encoding: Option<JsonEncoding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonEncoding {
    Utf8,
    /// UTF16 or UTF32, which the server names and cannot convert.
    Wide,
}

#[derive(Debug)]
pub struct JsonReturning {
    pub ty: TypeName,
    /// `SETOF`, which the grammar allows and nothing else does.
    pub is_set: bool,
    pub format: Option<JsonFormat>,
}

#[derive(Debug)]
pub struct JsonConstructor {
    pub is_object: bool,
    /// Each value, with its key in an object.
    pub members: Vec<(Option<Expr>, JsonValue)>,
    pub absent_on_null: bool,
    pub unique_keys: bool,
    pub returning: Option<JsonReturning>,
    pub aggregation: Option<Box<JsonAggregation>>,
}

#[derive(Debug, Default)]
pub struct JsonAggregation {
    pub order_by: Vec<SortKey>,
    pub filter: Option<Expr>,
    pub over: Option<Box<Window>>,
}

/// What follows IS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JsonTest {
    pub negated: bool,
    /// `None` accepts any.
    pub shape: Option<JsonShape>,
    pub unique_keys: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonShape {
    Array,
    Object,
    Scalar,
}

/// A document, a path into it, and the path's variables.
#[derive(Debug)]
pub struct JsonSource {
    pub document: JsonValue,
    pub path: Expr,
    pub passing: Vec<(JsonValue, Ident)>,
}

/// What to make of the items that a path finds.
#[derive(Debug)]
pub struct JsonExtraction {
    pub function: JsonFunction,
    pub wrapper: Option<JsonWrapper>,
    /// OMIT QUOTES (true) or KEEP QUOTES (false).
    pub omits_quotes: Option<bool>,
    pub on_empty: Option<Box<JsonBehavior>>,
    pub on_error: Option<Box<JsonBehavior>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonFunction {
    Exists,
    Value,
    Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonWrapper {
    Without,
    Conditional,
    Unconditional,
}

/// What stands before ON EMPTY or ON ERROR.
#[derive(Debug)]
pub struct JsonBehavior {
    pub span: Span,
    pub fallback: JsonFallback,
    /// The expression after DEFAULT.
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonFallback {
    Error,
    Null,
    True,
    False,
    Unknown,
    EmptyArray,
    EmptyObject,
    Default,
}

#[derive(Debug)]
pub struct JsonTable {
    pub source: Box<JsonSource>,
    pub path_name: Option<Ident>,
    pub columns: Vec<JsonColumn>,
    pub on_error: Option<Box<JsonBehavior>>,
}

#[derive(Debug)]
pub enum JsonColumn {
    Ordinality(Ident),
    Typed(Box<JsonTypedColumn>),
    Nested { path: Expr, name: Option<Ident>, columns: Vec<JsonColumn> },
}

#[derive(Debug)]
pub struct JsonTypedColumn {
    pub span: Span,
    pub name: Ident,
    pub ty: JsonReturning,
    pub path: Option<Expr>,
    /// Its function is `Value` unless EXISTS is written, though the type or a clause may call for `Query`.
    pub extraction: JsonExtraction,
}
