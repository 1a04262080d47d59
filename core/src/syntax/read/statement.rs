//! Tells the kinds of statement apart.
//!
//! sqlparser's `parse_statement` is never called: it would link in every other system's statements.

use sqlparser::tokenizer::Token;

use super::query::plain_query;
use super::{Outcome, Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::tokens::{continues_query, index_of};

/// Statements with no bearing on types.
#[rustfmt::skip]
const IGNORED: [&str; 26] = [
    "analyse", "analyze", "checkpoint", "close", "cluster", "comment", "copy", "discard", "grant", "listen", "load",
    "lock", "move", "notify", "prepare transaction", "reassign", "refresh", "reindex", "release", "repack", "revoke",
    "savepoint", "security label", "truncate", "unlisten", "vacuum",
];

/// The forms of SET that have their own syntax and no bearing on types.
const IGNORED_SETTINGS: [&str; 8] =
    ["authorization", "characteristics", "constraints", "names", "role", "session", "transaction", "xml option"];

/// Statements that return or compute something in a way that is not modelled.
const UNSUPPORTED: [(&str, &str); 4] =
    [("call", "CALL"), ("fetch", "FETCH"), ("show", "SHOW"), ("subscribe", "SUBSCRIBE")];

pub(super) fn definition(definition: Definition) -> Outcome {
    Outcome::Statement(StatementKind::Definition(Box::new(definition)))
}

impl Reader<'_, '_> {
    pub fn statement(&mut self) -> Parsed<Outcome> {
        if self.at_query() {
            return self.query_statement().map(Outcome::Statement);
        }
        // `comment || 'x'` is an expression, and `comment on …` is not.
        if matches!(self.token_at(1).token, Token::CustomBinaryOperator(_) | Token::DoubleColon | Token::Period) {
            return self.bare_expression().map(Outcome::Statement);
        }
        if self.at_any(&IGNORED) || self.has(Feature::FelderaDefinitions) && self.at("lateness") {
            return self.ignore_rest();
        }
        if let Some(transaction) = self.transaction() {
            return self.skip_until(&[]).map(|()| definition(Definition::Transaction(transaction)));
        }
        if let Some(&(_, name)) = UNSUPPORTED.iter().find(|(keyword, _)| self.eat(keyword)) {
            self.skip_until(&[])?;
            return Ok(Outcome::Statement(StatementKind::Unsupported(name)));
        }
        let keywords = ["create", "alter", "drop", "set", "reset", "do", "import", "prepare", "execute", "deallocate"];
        let kind = match self.eat_any(&keywords) {
            Some("create") => return self.create(),
            Some("alter") => return self.alter(),
            Some("drop") => return self.drop(),
            Some("set" | "reset") => return self.setting(),
            Some("do") => return self.code_block(),
            Some("import") => return self.unmodelled_rest("IMPORT FOREIGN SCHEMA"),
            Some("prepare") => self.prepare()?,
            Some("execute") => self.execute()?,
            Some(_) => self.deallocate()?,
            None if self.eat("explain") => return self.explain(),
            None if self.eat("declare") => return self.declare(),
            None => self.bare_expression()?,
        };
        Ok(Outcome::Statement(kind))
    }

    pub fn ignore_rest(&mut self) -> Parsed<Outcome> {
        self.skip_until(&[])?;
        Ok(Outcome::Statement(StatementKind::Ignored))
    }

    pub fn unmodelled_rest(&mut self, name: &'static str) -> Parsed<Outcome> {
        self.skip_until(&[])?;
        Ok(Outcome::Unmodelled(name, None))
    }

    fn transaction(&mut self) -> Option<Transaction> {
        let keyword = self.eat_any(&["begin", "start transaction", "commit", "end", "rollback", "abort"])?;
        self.eat_any(&["work", "transaction"]);
        Some(match keyword {
            "begin" | "start transaction" => Transaction::Begin,
            "commit" | "end" => Transaction::Commit,
            _ if self.at("to") => Transaction::RollbackToSavepoint,
            _ => Transaction::Rollback,
        })
    }

    fn at_query(&self) -> bool {
        match self.text() {
            "select" | "with" | "values" | "table" | "insert" | "update" | "delete" | "merge" => true,
            // `(SELECT 1) + 2` is an expression.
            _ => {
                self.at_subquery() && {
                    let after = 2 * self.subquery_depth().unwrap_or(0) as isize + 2;
                    matches!(self.token_at(after).token, Token::EOF) || continues_query(self.text_at(after))
                }
            }
        }
    }

    fn query_statement(&mut self) -> Parsed<StatementKind> {
        let query = self.query()?;
        let Some(relation) = self.hooks.select_into.take() else { return Ok(StatementKind::Query(Box::new(query))) };
        let view = CreateView { relation, kind: ViewKind::Table, or_replace: false, columns: Vec::new(), query };
        Ok(StatementKind::Definition(Box::new(Definition::View(view))))
    }

    fn bare_expression(&mut self) -> Parsed<StatementKind> {
        let start = self.span();
        // Two names in a row are a mistyped statement, such as `SELEC a`, and no column with a label.
        let second_is_operand = matches!(self.token_at(1).token, Token::Number(..))
            || self.reservation_at(1).is_some() && super::operators::class_at(self.parser, 1, self.hooks).is_none();
        let continues =
            matches!(self.text_at(1), "as" | "precision" | "varying" | "with" | "without" | "character" | "char");
        self.require(!self.at_identifier() || !second_is_operand || continues || self.at("interval"))?;
        let select = Select { items: self.items()?, ..Select::default() };
        Ok(StatementKind::Expression(Box::new(plain_query(self.since(start), QueryBody::Select(Box::new(select))))))
    }

    fn prepare(&mut self) -> Parsed<StatementKind> {
        let name = self.identifier()?;
        let parameter_types = if self.at("(") { self.parenthesised(Self::type_name)? } else { Vec::new() };
        self.expect("as")?;
        Ok(StatementKind::Prepare { name, parameter_types, query: Box::new(self.query()?) })
    }

    fn execute(&mut self) -> Parsed<StatementKind> {
        let name = self.identifier()?;
        let arguments = if self.at("(") { self.parenthesised(Self::expr)? } else { Vec::new() };
        Ok(StatementKind::Execute { name, arguments })
    }

    fn deallocate(&mut self) -> Parsed<StatementKind> {
        self.eat("prepare");
        Ok(StatementKind::Deallocate(if self.eat("all") { None } else { Some(self.identifier()?) }))
    }

    fn explain(&mut self) -> Parsed<Outcome> {
        let mut format = None;
        if !self.at_subquery() && self.eat("(") {
            while !self.eat(")") {
                if self.eat("format") {
                    format = Some(if self.is_string_at(0) { self.string()?.1 } else { self.label()?.text });
                } else {
                    self.skip()?;
                }
            }
        }
        self.eat_any(&["analyze", "analyse"]);
        self.eat("verbose");
        let start = self.span();
        let kind = match self.text() {
            "create" | "refresh" | "declare" => {
                self.skip_until(&[])?;
                return Ok(Outcome::Statement(StatementKind::Unsupported("EXPLAIN of a utility statement")));
            }
            "execute" => self.expect("execute").and_then(|()| self.execute())?,
            _ => StatementKind::Query(Box::new(self.query()?)),
        };
        let statement = Box::new(Statement { span: self.since(start), kind });
        Ok(Outcome::Statement(StatementKind::Explain { format, statement }))
    }

    fn declare(&mut self) -> Parsed<Outcome> {
        if self.has(Feature::FelderaDefinitions) && self.eat("recursive view") {
            let relation = NewRelation { name: self.relation_name()?, ..NewRelation::default() };
            self.skip_until(&[])?;
            return Ok(definition(Definition::Unmodelled(
                "DECLARE RECURSIVE VIEW",
                vec![Subject { name: relation.name.name, routine: false }],
            )));
        }
        self.identifier()?;
        self.skip_until(&["cursor"])?;
        self.expect("cursor")?;
        self.eat_any(&["with hold", "without hold"]);
        self.expect("for")?;
        Ok(Outcome::Statement(StatementKind::Cursor(Box::new(self.select_query()?))))
    }

    /// Where the content of the string that comes next stands in the script, if it stands there unescaped.
    pub fn verbatim_content(&self) -> Option<Span> {
        let (span, delimiter) = (self.span(), index_of(self.token_at(0).span) as u32);
        (self.is_string_at(0) && delimiter > 0).then(|| Span::new(span.start + delimiter, span.end - delimiter))
    }

    fn code_block(&mut self) -> Parsed<Outcome> {
        if self.eat("language") {
            self.skip()?;
        }
        let code = self.verbatim_content();
        self.string()?;
        self.skip_until(&[])?;
        Ok(Outcome::Unmodelled("DO", code))
    }

    fn setting(&mut self) -> Parsed<Outcome> {
        let resets = self.text_at(-1) == "reset";
        self.eat_any(&["session", "local"]);
        if self.at_any(&IGNORED_SETTINGS) || self.text_at(1) == "from" {
            return self.ignore_rest();
        }
        let name = match self.eat_any(&["schema", "time zone"]) {
            Some("schema") => "search_path".into(),
            Some(_) => "timezone".into(),
            None => {
                let parts: Vec<String> = self.dotted()?.into_iter().map(|part| part.text).collect();
                if !resets {
                    self.expect_any(&["to", "="])?;
                }
                parts.join(".")
            }
        };
        let resets = resets || self.eat_any(&["default", "local"]).is_some();
        let values = if resets { Vec::new() } else { self.list(Self::setting_value)? };
        Ok(definition(Definition::Setting { name, values }))
    }

    pub fn setting_value(&mut self) -> Parsed<String> {
        self.eat_any(&["-", "+", "interval"]);
        let value = match self.token() {
            Token::Word(word) => word.value.clone(),
            Token::EscapedStringLiteral(text) | Token::Number(text, _) => text.clone(),
            _ => return Err(self.unexpected()),
        };
        self.advance(1);
        // The fields of SET TIME ZONE INTERVAL '1' HOUR.
        while self.interval_field().is_some() || self.at("to") {
            self.advance(1);
        }
        Ok(value)
    }
}
