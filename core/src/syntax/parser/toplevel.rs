//! What a whole text is: a statement or, as no server allows, a select list on its own.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::cursor::OPEN;
use super::query::plain_query;
use super::{Parsed, Parser};
use crate::prelude::*;
use crate::syntax::ast::{QueryBody, Select, StatementKind};

impl Parser<'_> {
    /// Where the text is neither, the error is the server's unless it was plainly meant as an expression.
    pub fn toplevel_stmt(&mut self) -> Parsed<StatementKind> {
        let may_be_expression = self.at(OPEN);
        let statement_error = match self.stmt() {
            Ok(Some(kind)) => match self.expect_end_of_input() {
                Ok(()) => return Ok(kind),
                Err(stop) if may_be_expression => stop,
                Err(stop) => return Err(stop),
            },
            Ok(None) => self.unexpected(),
            Err(stop) if may_be_expression && stop.is_unexpected_token() => stop,
            Err(stop) => return Err(stop),
        };
        self.restart();
        let first_operand = (0..).take_while(|&ahead| self.token_at(ahead) == OPEN).count();
        if self.has_second_operand_after(first_operand) {
            return Err(statement_error);
        }
        let starts_query = self.starts_select_at(first_operand) || self.keyword_at(first_operand) == K::VALUES;
        self.bare_target_list().map_err(|stop| {
            let is_statement = stop.is_unexpected_token() && (starts_query || self.goes_on_with_clause());
            if is_statement { statement_error } else { stop }
        })
    }

    fn bare_target_list(&mut self) -> Parsed<StatementKind> {
        let start = self.span();
        let select = Box::new(Select { items: self.target_list()?, ..Select::default() });
        self.expect_end_of_input()?;
        Ok(StatementKind::Expression(plain_query(self.since(start), QueryBody::Select(select))))
    }

    /// Two operands in a row, as in `SELEC a`, are a mistyped statement and no column with a label.
    fn has_second_operand_after(&self, first: usize) -> bool {
        let is_operand = match self.token_at(first + 1) {
            Token::Number(..) => self.keyword_at(first) != K::INTERVAL,
            Token::Word(word) => {
                word.keyword != K::AS
                    && !self.is_type_of_several_words_at(first)
                    && self.keyword_class_at(first + 1).is_none()
            }
            _ => false,
        };
        is_operand && self.reservation_at(first).is_some_and(|word| word.names_column())
    }

    /// Whether a query's keyword follows the place where reading stopped, outside any call or subquery: `SELEC * FROM t`.
    fn goes_on_with_clause(&mut self) -> bool {
        let stopped = self.cursor.index();
        self.restart();
        while self.eat(OPEN) {}
        while !self.at_end() {
            if self.cursor.index() >= stopped && (self.starts_clause_at(0) || self.at(K::SELECT)) {
                return true;
            }
            if !self.eat(&Token::RParen) && self.skip().is_err() {
                break;
            }
        }
        false
    }
}
