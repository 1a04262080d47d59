//! The body of a function in SQL, in quotes or after BEGIN ATOMIC.

use alloc::rc::Rc;

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::problem;
use crate::syntax::parser::query::plain_query;
use crate::syntax::parser::{Parsed, Parser, Stop};
use crate::syntax::tokens::tokenize_quoted;

impl Parser<'_> {
    /// Returns whether there was one.
    pub(super) fn opt_routine_body(&mut self, routine: &mut CreateRoutine) -> Parsed<bool> {
        if let Some(value) = self.after(K::RETURN, Self::a_expr)? {
            routine.body = Some(RoutineBody::Return(value));
            return Ok(true);
        }
        if !self.eat([K::BEGIN, K::ATOMIC]) {
            return Ok(false);
        }
        let mut statements = Vec::new();
        while !self.eat(K::END) {
            if !self.at(&Token::SemiColon) {
                self.require(!self.at(K::BEGIN))?;
                statements.push(self.nested(|parser| parser.body_stmt(true))?);
            }
            self.expect(&Token::SemiColon)?;
        }
        (routine.body, routine.statements) = (Some(RoutineBody::Atomic), Some(Rc::new(statements)));
        Ok(true)
    }

    /// Reads the statements in their places in the script, if they have any. The server reads them only when it checks
    /// the body, so a syntax error is kept for then.
    pub(super) fn quoted_sql_body(&self, routine: &mut CreateRoutine, place: Option<Span>) {
        let content = routine.unescaped.as_deref().unwrap_or(place.unwrap_or_default().text(self.script));
        let Some(tokens) = tokenize_quoted(self.script, routine.literal, content, self.grammar) else { return };
        let read = self.within(tokens, routine.literal).nested_body(|parser| {
            let mut statements = Vec::new();
            while !matches!(parser.token(), Token::EOF) {
                if !parser.eat(&Token::SemiColon) {
                    statements.push(parser.body_stmt(false)?);
                    parser.require(parser.at_end())?;
                }
            }
            Ok(statements)
        });
        match read.map_err(|stop| *stop) {
            Ok(statements) => (routine.statements, routine.unescaped) = (Some(Rc::new(statements)), None),
            Err(Stop::Error(error)) => routine.syntax_error = Some(problem(&error, self.script)),
            Err(Stop::Unmodelled(_)) => {}
        }
    }

    /// RETURN stands for a SELECT.
    fn body_stmt(&mut self, may_return: bool) -> Parsed<Statement> {
        let start = self.span();
        let kind = if may_return && self.eat(K::RETURN) {
            let items = vec![SelectItem { expr: self.a_expr()?, alias: None }];
            let select = QueryBody::Select(Box::new(Select { items, ..Select::default() }));
            StatementKind::Query(plain_query(self.since(start), select))
        } else {
            self.stmt()?.ok_or_else(|| self.unexpected())?
        };
        Ok(Statement { span: self.since(start), kind })
    }
}
