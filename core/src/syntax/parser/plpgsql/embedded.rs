//! The SQL inside PL/pgSQL: each piece is cut out, and read on its own.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::{Token, TokenWithSpan, Word};

use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::plpgsql::{Source, Sql, StatementKind, Value};
use crate::syntax::ast::{self, ExprKind, Query, QueryBody};
use crate::syntax::parser::{Parsed, Parser, Stop};
use crate::syntax::tokens::locate;

const UNREAD: &str = "a statement that could not be read";

impl Parser<'_> {
    /// How many tokens come before the first of `ends`, or the semicolon, that is outside all brackets.
    pub(super) fn length_until(&self, ends: &[&str]) -> Parsed<usize> {
        let (mut length, mut depth) = (0, 0_usize);
        loop {
            let is_end = depth == 0 && ends.iter().any(|end| self.source_at(length).eq_ignore_ascii_case(end));
            match self.token_at(length) {
                Token::SemiColon if depth == 0 => return Ok(length),
                _ if is_end => return Ok(length),
                Token::SemiColon | Token::EOF => return Err(self.unexpected()),
                Token::LParen | Token::LBracket => depth += 1,
                Token::RParen | Token::RBracket => depth = depth.checked_sub(1).ok_or_else(|| self.unexpected())?,
                _ => {}
            }
            length += 1;
        }
    }

    fn move_token(&mut self, to: &mut Vec<TokenWithSpan>) {
        to.push(self.cursor.next_token());
    }

    /// Takes the tokens up to one of `ends`. They follow a SELECT, if there is a place for one.
    fn piece_until(&mut self, ends: &[&str], select: Option<Span>) -> Parsed<(Vec<TokenWithSpan>, Span)> {
        let (start, length) = (select.unwrap_or(self.span()), self.length_until(ends)?);
        let keyword = || Token::Word(Word { value: "select".into(), quote_style: None, keyword: K::SELECT });
        let mut tokens = Vec::from_iter(select.map(|span| TokenWithSpan { token: keyword(), span: locate(span) }));
        (0..length).for_each(|_| self.move_token(&mut tokens));
        Ok((tokens, self.since(start)))
    }

    pub(super) fn expr_until(&mut self, ends: &[&str]) -> Parsed<Value> {
        let start = self.span().start;
        let (tokens, span) = self.piece_until(ends, Some(Span::new(start, start)))?;
        self.require(tokens.len() > 1)?;
        let mut parser = self.within(tokens, span);
        let query = parser.select_no_parens().and_then(|query| parser.expect_end_of_input().map(|()| query));
        Ok(query.ok().and_then(value_of).unwrap_or(Value::Unread(span)))
    }

    pub(super) fn sql_until(&mut self, ends: &[&str]) -> Parsed<Sql> {
        let (tokens, span) = self.piece_until(ends, None)?;
        Ok(self.embedded_stmt(tokens, span))
    }

    /// What follows the PERFORM at `keyword`.
    pub(super) fn performed(&mut self, keyword: Span) -> Parsed<Sql> {
        let (tokens, span) = self.piece_until(&[], Some(keyword))?;
        Ok(self.embedded_stmt(tokens, span))
    }

    /// INTO and its targets may stand anywhere in the statement, and are no part of it.
    pub(super) fn stmt_execsql(&mut self) -> Parsed<StatementKind> {
        self.require(matches!(self.token(), Token::Word(_)))?;
        let (start, imports) = (self.span(), self.word() == "import");
        let starts =
            ["create function", "create procedure", "create or replace function", "create or replace procedure"];
        let defines_routine = starts.into_iter().any(|phrase| self.at(phrase));
        let (mut tokens, mut into, mut previous) = (Vec::new(), None, K::NoKeyword);
        // Semicolons also stand in the brackets of a rule, and between a routine's BEGIN ATOMIC and END.
        let (mut brackets, mut blocks) = (0_usize, 0_usize);
        while !self.at_end() || brackets + blocks > 0 {
            match (self.token(), self.keyword()) {
                (Token::EOF, _) => return Err(self.unexpected()),
                (Token::LParen, _) => brackets += 1,
                (Token::RParen, _) => brackets = brackets.saturating_sub(1),
                (_, K::BEGIN | K::CASE) if defines_routine && brackets == 0 => blocks += 1,
                (_, K::END) if brackets == 0 => blocks = blocks.saturating_sub(1),
                (_, K::INTO) if !imports && !matches!(previous, K::INSERT | K::MERGE) => {
                    self.require(into.is_none())?;
                    into = self.after(K::INTO, Self::targets_of_into)?;
                    continue;
                }
                _ => {}
            }
            previous = self.keyword();
            self.move_token(&mut tokens);
        }
        Ok(StatementKind::Run { source: Source::Static(self.embedded_stmt(tokens, self.since(start))), into })
    }

    fn embedded_stmt(&self, tokens: Vec<TokenWithSpan>, span: Span) -> Sql {
        let mut parser = self.within(tokens, span);
        let kind = match parser.stmt().map_err(|stop| *stop) {
            Ok(Some(kind)) if parser.expect_end_of_input().is_ok() => kind,
            Err(Stop::Unmodelled(what)) => parser.unmodelled(what, span),
            _ => parser.unmodelled(UNREAD, span),
        };
        Box::new(ast::Statement { span, kind })
    }
}

/// `None` for what may follow SELECT, but is no expression of PL/pgSQL.
fn value_of(mut query: Box<Query>) -> Option<Value> {
    let has_options =
        !query.order_by.is_empty() || query.limit.is_some() || query.offset.is_some() || !query.locking.is_empty();
    let QueryBody::Select(select) = &mut query.body else { return None };
    if select.into.is_some() {
        return None;
    }
    let has_clauses = select.distinct.is_some()
        || !select.from.is_empty()
        || select.filter.is_some()
        || !select.group_by.is_empty()
        || select.having.is_some()
        || !select.windows.is_empty();
    match &select.items[..] {
        [item] if !has_options && !has_clauses && !matches!(item.expr.kind, ExprKind::Star(_)) => {
            select.items.pop().map(|item| Value::Plain(Box::new(item.expr)))
        }
        _ => Some(Value::Query(query)),
    }
}
