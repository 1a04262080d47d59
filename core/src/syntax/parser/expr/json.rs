//! The SQL/JSON forms that build or test JSON, and the clauses that all of SQL/JSON shares.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::calls::plain_call;
use super::special::Form;
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{CLOSE, OPEN, refuse_name};
use crate::syntax::parser::{Parsed, Parser};

pub(super) fn json(form: Json) -> ExprKind {
    ExprKind::Json(Box::new(form))
}

impl<'s> Parser<'s> {
    /// The function that the next word, which a parenthesis follows, starts.
    pub(super) fn json_function(&self) -> Option<Form<'s>> {
        let form: Form = match self.word() {
            "json" => |parser, _| parser.parenthesised(Self::json_parse),
            "json_scalar" => |parser, _| parser.parenthesised_expr().map(|value| json(Json::Scalar(value))),
            "json_serialize" => |parser, _| parser.parenthesised(Self::json_serialize),
            "json_object" => |parser, keyword| parser.parenthesised(|parser| parser.json_object(keyword)),
            "json_array" => |parser, _| parser.parenthesised(Self::json_array),
            "json_exists" => |parser, _| parser.json_path_function(JsonFunction::Exists),
            "json_value" => |parser, _| parser.json_path_function(JsonFunction::Value),
            "json_query" => |parser, _| parser.json_path_function(JsonFunction::Query),
            _ => return None,
        };
        Some(form)
    }

    pub(super) fn json_aggregate_func(&self) -> Option<Form<'s>> {
        if self.token_at(1) != OPEN || !self.has(Feature::XmlAndJson) {
            return None;
        }
        let form: Form = match self.word() {
            "json_objectagg" => |parser, _| parser.parenthesised(Self::json_objectagg),
            "json_arrayagg" => |parser, _| parser.parenthesised(Self::json_arrayagg),
            _ => return None,
        };
        Some(form)
    }

    /// What follows `IS [NOT] JSON`.
    pub(super) fn json_predicate(&mut self, operand: Expr, negated: bool) -> Parsed<ExprKind> {
        let shape = match self.eat_one_of(&[K::VALUE, K::ARRAY, K::OBJECT, K::SCALAR]) {
            Some(K::ARRAY) => Some(JsonShape::Array),
            Some(K::OBJECT) => Some(JsonShape::Object),
            Some(K::SCALAR) => Some(JsonShape::Scalar),
            _ => None,
        };
        let unique_keys = self.json_key_uniqueness_constraint_opt()?;
        Ok(json(Json::Is { operand, test: JsonTest { negated, shape, unique_keys } }))
    }

    /// The `func_expr` that a `json_aggregate_func` starts.
    pub(super) fn json_aggregate(&mut self, form: Form<'s>) -> Parsed<ExprKind> {
        let mut aggregate = self.read_form(form)?;
        if let ExprKind::Json(form) = &mut aggregate
            && let Json::Constructor(JsonConstructor { aggregation: Some(aggregation), .. }) = &mut **form
        {
            aggregation.filter = self.filter_clause()?;
            aggregation.over = self.over_clause()?;
        }
        Ok(aggregate)
    }

    fn json_parse(&mut self) -> Parsed<ExprKind> {
        let value = self.json_value_expr()?;
        Ok(json(Json::Parse { value, unique_keys: self.json_key_uniqueness_constraint_opt()? }))
    }

    fn json_serialize(&mut self) -> Parsed<ExprKind> {
        let value = self.json_value_expr()?;
        Ok(json(Json::Serialize { value, returning: self.json_returning_clause_opt()? }))
    }

    /// Also the function of the same name that came before the standard's.
    fn json_object(&mut self, keyword: Span) -> Parsed<ExprKind> {
        if self.at_named_argument() {
            return Ok(plain_call("json_object", keyword, self.list(Self::func_arg_expr)?));
        }
        let mut members = Vec::new();
        if !self.at(CLOSE) && !self.at(K::RETURNING) {
            let (key, has_value) = self.json_name()?;
            if !has_value {
                return self.plain_call_from("json_object", keyword, key);
            }
            let first = (Some(key), self.json_value_expr()?);
            members = self.list_from(first, Self::json_name_and_value)?;
        }
        self.json_constructor_clauses(true, members, None)
    }

    /// An expression, and whether VALUE or a colon makes it a key.
    fn json_name(&mut self) -> Parsed<(Expr, bool)> {
        let (name, has_keyword) = self.a_expr_or_c_expr_before(&[K::VALUE])?;
        Ok((name, has_keyword || self.eat(&Token::Colon)))
    }

    fn json_name_and_value(&mut self) -> Parsed<(Option<Expr>, JsonValue)> {
        let (key, has_value) = self.json_name()?;
        self.require(has_value)?;
        Ok((Some(key), self.json_value_expr()?))
    }

    fn json_element(&mut self) -> Parsed<(Option<Expr>, JsonValue)> {
        Ok((None, self.json_value_expr()?))
    }

    fn json_array(&mut self) -> Parsed<ExprKind> {
        if self.starts_select_at(0) {
            let query = self.select_no_parens()?;
            return self.json_array_of_query(query);
        }
        let mut members = Vec::new();
        if !self.at(CLOSE) && !self.at(K::RETURNING) {
            let expr = match self.a_expr()? {
                Expr { kind: ExprKind::Subquery(SubqueryKind::Scalar, arm), span } if self.at_rest_of_select() => {
                    let query = self.select_from_first_arm(arm, span)?;
                    return self.json_array_of_query(query);
                }
                expr => expr,
            };
            let first = (None, JsonValue { expr, format: self.json_format_clause_opt()? });
            members = self.list_from(first, Self::json_element)?;
        }
        self.json_constructor_clauses(false, members, None)
    }

    fn json_array_of_query(&mut self, query: Box<Query>) -> Parsed<ExprKind> {
        let format = self.json_format_clause_opt()?;
        Ok(json(Json::ArrayOfQuery { query, format, returning: self.json_returning_clause_opt()? }))
    }

    fn json_objectagg(&mut self) -> Parsed<ExprKind> {
        let members = vec![self.json_name_and_value()?];
        self.json_constructor_clauses(true, members, Some(Box::default()))
    }

    fn json_arrayagg(&mut self) -> Parsed<ExprKind> {
        let members = vec![self.json_element()?];
        let aggregation = JsonAggregation { order_by: self.opt_sort_clause()?, ..JsonAggregation::default() };
        self.json_constructor_clauses(false, members, Some(Box::new(aggregation)))
    }

    /// What follows the members. An object keeps its NULLs by default, and an array drops them.
    fn json_constructor_clauses(
        &mut self,
        is_object: bool,
        members: Vec<(Option<Expr>, JsonValue)>,
        aggregation: Option<Box<JsonAggregation>>,
    ) -> Parsed<ExprKind> {
        let on_null = self.eat_phrase(&["null on null", "absent on null"]);
        Ok(json(Json::Constructor(JsonConstructor {
            absent_on_null: on_null.map_or(!is_object, |phrase| phrase == "absent on null"),
            unique_keys: is_object && self.json_key_uniqueness_constraint_opt()?,
            returning: self.json_returning_clause_opt()?,
            is_object,
            members,
            aggregation,
        })))
    }

    pub(super) fn json_value_expr(&mut self) -> Parsed<JsonValue> {
        Ok(JsonValue { expr: self.a_expr()?, format: self.json_format_clause_opt()? })
    }

    pub(super) fn json_format_clause_opt(&mut self) -> Parsed<Option<JsonFormat>> {
        let start = self.span();
        if !(self.at([K::FORMAT, K::JSON]) && self.eat([K::FORMAT, K::JSON])) {
            return Ok(None);
        }
        let encoding = self.after(K::ENCODING, |parser| {
            let name = parser.col_id()?;
            match &*name.text.to_ascii_lowercase() {
                "utf8" => Ok(JsonEncoding::Utf8),
                "utf16" | "utf32" => Ok(JsonEncoding::Wide),
                _ => refuse_name(name.span, &phrases::JSON_ENCODING),
            }
        })?;
        Ok(Some(JsonFormat { span: self.since(start), encoding }))
    }

    pub(super) fn json_returning_clause_opt(&mut self) -> Parsed<Option<JsonReturning>> {
        self.after(K::RETURNING, |parser| {
            let is_set = parser.at(K::SETOF);
            Ok(JsonReturning { is_set, ty: parser.typename()?, format: parser.json_format_clause_opt()? })
        })
    }

    fn json_key_uniqueness_constraint_opt(&mut self) -> Parsed<bool> {
        let keyword = self.reservation_at(0).and_then(|_| self.eat_one_of(&[K::WITH, K::WITHOUT]));
        if keyword.is_some() {
            self.expect(K::UNIQUE)?;
            self.eat(K::KEYS);
        }
        Ok(keyword == Some(K::WITH))
    }
}
