//! The SQL/JSON forms that follow a path: JSON_EXISTS, JSON_VALUE, JSON_QUERY and JSON_TABLE.

use sqlparser::keywords::Keyword as K;

use super::json::json;
use super::literal;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::parser::cursor::COMMA;
use crate::syntax::parser::{Parsed, Parser};

const FALLBACKS: [(&str, JsonFallback); 9] = [
    ("default", JsonFallback::Default),
    ("error", JsonFallback::Error),
    ("null", JsonFallback::Null),
    ("true", JsonFallback::True),
    ("false", JsonFallback::False),
    ("unknown", JsonFallback::Unknown),
    ("empty array", JsonFallback::EmptyArray),
    ("empty object", JsonFallback::EmptyObject),
    ("empty", JsonFallback::EmptyArray),
];

const WRAPPERS: [(&str, JsonWrapper); 4] = [
    ("with conditional", JsonWrapper::Conditional),
    ("with unconditional", JsonWrapper::Unconditional),
    ("with", JsonWrapper::Unconditional),
    ("without", JsonWrapper::Without),
];

impl Parser<'_> {
    pub(super) fn json_path_function(&mut self, function: JsonFunction) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            let mut source = parser.json_document_and_path()?;
            source.passing = parser.json_passing_clause_opt()?;
            let returning = if function == JsonFunction::Exists { None } else { parser.json_returning_clause_opt()? };
            let extraction = parser.json_extraction(function, function == JsonFunction::Query)?;
            Ok(json(Json::Path { source, returning, extraction }))
        })
    }

    /// What stands in the parentheses of JSON_TABLE.
    pub fn json_table(&mut self) -> Parsed<FromKind> {
        let mut source = self.json_document_and_path()?;
        let path_name = self.after(K::AS, Self::col_id)?;
        source.passing = self.json_passing_clause_opt()?;
        let columns = self.json_table_column_definition_list()?;
        let on_error = self.json_on_error_clause_opt()?;
        Ok(FromKind::JsonTable(Box::new(JsonTable { source, path_name, columns, on_error })))
    }

    fn json_table_column_definition_list(&mut self) -> Parsed<Vec<JsonColumn>> {
        self.expect(K::COLUMNS)?;
        self.parenthesised_list(Self::json_table_column_definition)
    }

    fn json_table_column_definition(&mut self) -> Parsed<JsonColumn> {
        if self.eat([K::NESTED, K::PATH]) || self.is_sconst_at(1) && self.eat(K::NESTED) {
            let (path, name) = (self.json_table_path()?, self.after(K::AS, Self::col_id)?);
            return Ok(JsonColumn::Nested { path, name, columns: self.json_table_column_definition_list()? });
        }
        let name = self.col_id()?;
        if self.eat([K::FOR, K::ORDINALITY]) {
            return Ok(JsonColumn::Ordinality(name));
        }
        self.json_table_typed_column(name).map(JsonColumn::Typed)
    }

    fn json_table_typed_column(&mut self, name: Ident) -> Parsed<Box<JsonTypedColumn>> {
        let (is_set, ty) = (self.at(K::SETOF), self.typename()?);
        let exists = self.eat(K::EXISTS);
        let ty = JsonReturning { ty, is_set, format: if exists { None } else { self.json_format_clause_opt()? } };
        let path = self.after(K::PATH, Self::json_table_path)?;
        let function = if exists { JsonFunction::Exists } else { JsonFunction::Value };
        let extraction = self.json_extraction(function, !exists)?;
        Ok(Box::new(JsonTypedColumn { span: self.since(name.span), name, ty, path, extraction }))
    }

    fn json_table_path(&mut self) -> Parsed<Expr> {
        self.sconst().map(|(span, path)| literal(span, Literal::String(path)))
    }

    fn json_document_and_path(&mut self) -> Parsed<Box<JsonSource>> {
        let document = self.json_value_expr()?;
        self.expect(COMMA)?;
        Ok(Box::new(JsonSource { document, path: self.a_expr()?, passing: Vec::new() }))
    }

    fn json_passing_clause_opt(&mut self) -> Parsed<Vec<(JsonValue, Ident)>> {
        let json_argument = |parser: &mut Self| {
            let value = parser.json_value_expr()?;
            parser.expect(K::AS)?;
            Ok((value, parser.col_label()?))
        };
        if self.eat(K::PASSING) { self.list(json_argument) } else { Ok(Vec::new()) }
    }

    /// `json_wrapper_behavior` and `json_quotes_clause_opt` if it `may_wrap`, then `json_behavior_clause_opt`.
    fn json_extraction(&mut self, function: JsonFunction, may_wrap: bool) -> Parsed<JsonExtraction> {
        let mut extraction =
            JsonExtraction { function, wrapper: None, omits_quotes: None, on_empty: None, on_error: None };
        if may_wrap && let Some(&(_, wrapper)) = WRAPPERS.iter().find(|(phrase, _)| self.eat(*phrase)) {
            self.eat(K::ARRAY);
            self.expect(K::WRAPPER)?;
            extraction.wrapper = Some(wrapper);
        }
        if may_wrap && let Some(quotes) = self.eat_phrase(&["keep quotes", "omit quotes"]) {
            self.eat([K::ON, K::SCALAR, K::STRING]);
            extraction.omits_quotes = Some(quotes == "omit quotes");
        }
        if function == JsonFunction::Exists {
            extraction.on_error = self.json_on_error_clause_opt()?;
        } else if let Some(first) = self.json_behavior()? {
            if self.expect_phrase(&["on empty", "on error"])? == "on empty" {
                (extraction.on_empty, extraction.on_error) = (Some(first), self.json_on_error_clause_opt()?);
            } else {
                extraction.on_error = Some(first);
            }
        }
        Ok(extraction)
    }

    fn json_on_error_clause_opt(&mut self) -> Parsed<Option<Box<JsonBehavior>>> {
        let behavior = self.json_behavior()?;
        if behavior.is_some() {
            self.expect([K::ON, K::ERROR])?;
        }
        Ok(behavior)
    }

    fn json_behavior(&mut self) -> Parsed<Option<Box<JsonBehavior>>> {
        let start = self.span();
        let Some(&(_, fallback)) = FALLBACKS.iter().find(|(phrase, _)| self.eat(*phrase)) else { return Ok(None) };
        let default = if fallback == JsonFallback::Default { Some(self.a_expr()?) } else { None };
        Ok(Some(Box::new(JsonBehavior { span: self.since(start), fallback, default })))
    }
}
