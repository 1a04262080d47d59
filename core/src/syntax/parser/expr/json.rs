//! The SQL/JSON forms. They are read, so that a slip in one is found, but not typed.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::calls::plain_call;
use super::special::Form;
use crate::span::Span;
use crate::syntax::ast::{Expr, ExprKind, SubqueryKind};
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{CLOSE, COMMA, OPEN};
use crate::syntax::parser::{Parsed, Parser};

impl<'s> Parser<'s> {
    /// The function that the next word, which a parenthesis follows, starts.
    pub(super) fn json_function(&self) -> Option<Form<'s>> {
        let form: Form = match self.word() {
            "json" => |parser, _| {
                parser.untyped("JSON", |parser| {
                    parser.json_value_expr().and_then(|()| parser.json_key_uniqueness_constraint_opt())
                })
            },
            "json_scalar" => |parser, _| parser.untyped("JSON_SCALAR", |parser| parser.a_expr().map(drop)),
            "json_serialize" => |parser, _| {
                parser.untyped("JSON_SERIALIZE", |parser| {
                    parser.json_value_expr().and_then(|()| parser.json_returning_clause_opt())
                })
            },
            "json_object" => |parser, keyword| parser.parenthesised(|parser| parser.json_object(keyword)),
            "json_array" => |parser, _| parser.untyped("JSON_ARRAY", Self::json_array),
            "json_exists" => |parser, _| parser.untyped("JSON_EXISTS", Self::json_exists),
            "json_value" => |parser, _| parser.untyped("JSON_VALUE", Self::json_value),
            "json_query" => |parser, _| parser.untyped("JSON_QUERY", Self::json_query),
            _ => return None,
        };
        Some(form)
    }

    pub(super) fn json_aggregate_func(&self) -> Option<Form<'s>> {
        if self.token_at(1) != OPEN || !self.has(Feature::XmlAndJson) {
            return None;
        }
        let form: Form = match self.word() {
            "json_objectagg" => |parser, _| parser.untyped("JSON_OBJECTAGG", Self::json_objectagg),
            "json_arrayagg" => |parser, _| parser.untyped("JSON_ARRAYAGG", Self::json_arrayagg),
            _ => return None,
        };
        Some(form)
    }

    /// Reads the parentheses of a form that is not typed.
    pub(super) fn untyped(&mut self, name: &'static str, inside: fn(&mut Self) -> Parsed<()>) -> Parsed<ExprKind> {
        self.parenthesised(inside).map(|()| ExprKind::Unsupported(name))
    }

    /// What follows `IS [NOT] JSON`.
    pub(super) fn json_predicate(&mut self) -> Parsed<ExprKind> {
        self.eat_one_of(&[K::VALUE, K::ARRAY, K::OBJECT, K::SCALAR]);
        self.json_key_uniqueness_constraint_opt().map(|()| ExprKind::Unsupported("IS JSON"))
    }

    /// The `func_expr` that a `json_aggregate_func` starts.
    pub(super) fn json_aggregate(&mut self, form: Form<'s>) -> Parsed<ExprKind> {
        let aggregate = self.read_form(form)?;
        self.filter_clause()?;
        self.over_clause().map(|_| aggregate)
    }

    /// Also the function of the same name that came before the standard's.
    fn json_object(&mut self, keyword: Span) -> Parsed<ExprKind> {
        if self.at_named_argument() {
            return Ok(plain_call("json_object", keyword, self.list(Self::func_arg_expr)?));
        }
        if !self.at(CLOSE) && !self.at(K::RETURNING) {
            let (first, has_value) = self.json_name()?;
            if !has_value {
                return self.plain_call_from("json_object", keyword, first);
            }
            self.json_value_expr()?;
            self.list_from((), Self::json_name_and_value)?;
            self.json_constructor_null_clause_opt();
            self.json_key_uniqueness_constraint_opt()?;
        }
        self.json_returning_clause_opt().map(|()| ExprKind::Unsupported("JSON_OBJECT"))
    }

    /// An expression, and whether VALUE or a colon makes it a key.
    fn json_name(&mut self) -> Parsed<(Expr, bool)> {
        let (name, has_keyword) = self.a_expr_or_c_expr_before(&[K::VALUE])?;
        Ok((name, has_keyword || self.eat(&Token::Colon)))
    }

    fn json_name_and_value(&mut self) -> Parsed<()> {
        let (_, has_value) = self.json_name()?;
        self.require(has_value)?;
        self.json_value_expr()
    }

    fn json_array(&mut self) -> Parsed<()> {
        if self.starts_select_at(0) {
            self.select_no_parens()?;
            self.json_format_clause_opt()?;
        } else if !self.at(CLOSE) && !self.at(K::RETURNING) {
            let first = self.a_expr()?;
            if let ExprKind::Subquery(SubqueryKind::Scalar, query) = first.kind
                && self.at_rest_of_select()
            {
                self.select_from_first_arm(query, first.span)?;
                self.json_format_clause_opt()?;
            } else {
                self.json_format_clause_opt()?;
                self.list_from((), Self::json_value_expr)?;
                self.json_constructor_null_clause_opt();
            }
        }
        self.json_returning_clause_opt()
    }

    fn json_objectagg(&mut self) -> Parsed<()> {
        self.json_name_and_value()?;
        self.json_constructor_null_clause_opt();
        self.json_key_uniqueness_constraint_opt()?;
        self.json_returning_clause_opt()
    }

    fn json_arrayagg(&mut self) -> Parsed<()> {
        self.json_value_expr()?;
        self.opt_sort_clause()?;
        self.json_constructor_null_clause_opt();
        self.json_returning_clause_opt()
    }

    fn json_exists(&mut self) -> Parsed<()> {
        self.json_document_and_path()?;
        self.json_passing_clause_opt()?;
        self.json_on_error_clause_opt()
    }

    fn json_value(&mut self) -> Parsed<()> {
        self.json_document_and_path()?;
        self.json_passing_clause_opt()?;
        self.json_returning_clause_opt()?;
        self.json_behavior_clause_opt()
    }

    fn json_query(&mut self) -> Parsed<()> {
        self.json_document_and_path()?;
        self.json_passing_clause_opt()?;
        self.json_returning_clause_opt()?;
        self.json_wrapper_and_quotes()?;
        self.json_behavior_clause_opt()
    }

    /// What stands in the parentheses of JSON_TABLE.
    pub fn json_table(&mut self) -> Parsed<()> {
        self.json_document_and_path()?;
        self.after(K::AS, Self::col_id)?;
        self.json_passing_clause_opt()?;
        self.json_table_column_definition_list()?;
        self.json_on_error_clause_opt()
    }

    fn json_table_column_definition_list(&mut self) -> Parsed<()> {
        self.expect(K::COLUMNS)?;
        self.parenthesised_list(Self::json_table_column_definition).map(drop)
    }

    fn json_table_column_definition(&mut self) -> Parsed<()> {
        if self.eat([K::NESTED, K::PATH]) || self.is_sconst_at(1) && self.eat(K::NESTED) {
            self.sconst()?;
            self.after(K::AS, Self::col_id)?;
            return self.json_table_column_definition_list();
        }
        self.col_id()?;
        if self.eat([K::FOR, K::ORDINALITY]) {
            return Ok(());
        }
        self.typename()?;
        if self.eat(K::EXISTS) {
            self.after(K::PATH, Self::sconst)?;
            return self.json_on_error_clause_opt();
        }
        self.json_format_clause_opt()?;
        self.after(K::PATH, Self::sconst)?;
        self.json_wrapper_and_quotes()?;
        self.json_behavior_clause_opt()
    }

    fn json_document_and_path(&mut self) -> Parsed<()> {
        self.json_value_expr()?;
        self.expect(COMMA)?;
        self.a_expr().map(drop)
    }

    fn json_value_expr(&mut self) -> Parsed<()> {
        self.a_expr()?;
        self.json_format_clause_opt()
    }

    fn json_format_clause_opt(&mut self) -> Parsed<()> {
        if self.at([K::FORMAT, K::JSON]) && self.eat([K::FORMAT, K::JSON]) {
            self.after(K::ENCODING, Self::col_id)?;
        }
        Ok(())
    }

    fn json_returning_clause_opt(&mut self) -> Parsed<()> {
        if self.after(K::RETURNING, Self::typename)?.is_some() { self.json_format_clause_opt() } else { Ok(()) }
    }

    fn json_passing_clause_opt(&mut self) -> Parsed<()> {
        let json_argument = |parser: &mut Self| {
            parser.json_value_expr()?;
            parser.expect(K::AS)?;
            parser.col_label()
        };
        if self.eat(K::PASSING) { self.list(json_argument).map(drop) } else { Ok(()) }
    }

    fn json_constructor_null_clause_opt(&mut self) {
        self.eat_phrase(&["null on null", "absent on null"]);
    }

    fn json_key_uniqueness_constraint_opt(&mut self) -> Parsed<()> {
        if self.reservation_at(0).is_some() && self.eat_one_of(&[K::WITH, K::WITHOUT]).is_some() {
            self.expect(K::UNIQUE)?;
            self.eat(K::KEYS);
        }
        Ok(())
    }

    /// `json_wrapper_behavior` and `json_quotes_clause_opt`.
    fn json_wrapper_and_quotes(&mut self) -> Parsed<()> {
        if self.eat_phrase(&["with conditional", "with unconditional", "with", "without"]).is_some() {
            self.eat(K::ARRAY);
            self.expect(K::WRAPPER)?;
        }
        if self.eat_phrase(&["keep quotes", "omit quotes"]).is_some() {
            self.eat([K::ON, K::SCALAR, K::STRING]);
        }
        Ok(())
    }

    fn json_behavior_clause_opt(&mut self) -> Parsed<()> {
        if !self.json_behavior()? {
            return Ok(());
        }
        if self.expect_phrase(&["on empty", "on error"])? == "on empty" {
            self.json_on_error_clause_opt()
        } else {
            Ok(())
        }
    }

    fn json_on_error_clause_opt(&mut self) -> Parsed<()> {
        if self.json_behavior()? { self.expect([K::ON, K::ERROR]) } else { Ok(()) }
    }

    /// Returns whether there was one.
    fn json_behavior(&mut self) -> Parsed<bool> {
        let types = ["error", "null", "true", "false", "unknown", "empty array", "empty object", "empty"];
        Ok(self.after(K::DEFAULT, Self::a_expr)?.is_some() || self.eat_phrase(&types).is_some())
    }
}
