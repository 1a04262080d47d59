//! One recursive-descent grammar, which builds the tree of `ast` in one pass.
//!
//! A method has the name of its production in PostgreSQL's gram.y, in snake case: `a_expr`, `select_no_parens`,
//! `create_stmt`. Other systems' forms stand where they would in it, behind a [`Feature`](super::grammar::Feature).
//!
//! Three things hold throughout.
//!
//! - **An error is at the first token that no statement could go on with,** which is where the server's LALR parser
//!   stops. So productions that start alike share that start, and none is tried and then taken back. Only
//!   `toplevel` reads a text twice, when it is no statement.
//! - **Every recursion passes through the guard in `depth`.**
//! - **A keyword means something only where a production asks for it.**

mod copy;
mod cursor;
mod define;
mod depth;
mod expr;
mod intervals;
mod names;
mod plpgsql;
mod query;
mod settings;
mod statement;
mod toplevel;
mod types;

use sqlparser::dialect::Dialect;
use sqlparser::tokenizer::TokenWithSpan;

use super::ast::StatementKind;
use super::error::{SyntaxError, SyntaxErrorKind};
use super::grammar::Grammar;
use super::tokens::{Tokens, tokenize};
use crate::prelude::*;
use crate::span::Span;
use depth::Depth;

struct Parser<'s> {
    /// Holds the tokens and the place in them.
    cursor: sqlparser::parser::Parser<'static>,
    script: &'s str,
    statement: Span,
    grammar: &'static Grammar,
    /// Stands in the place of the end of the input, if a token could not be read.
    fault: Option<Box<SyntaxError>>,
    /// The furthest token that a phrase which matched only in part has reached.
    furthest: usize,
    depth: Depth,
}

/// Why the parser stopped before the end.
enum Stop {
    Error(Box<SyntaxError>),
    /// It came to a form that the system has, and whose grammar is not modelled. Holds the form's usual name.
    Unmodelled(&'static str),
}

impl Stop {
    fn is_unexpected_token(&self) -> bool {
        matches!(self, Stop::Error(error) if matches!(error.kind, SyntaxErrorKind::Unexpected))
    }
}

/// The stop is boxed so that results, and with them the frames of a deep recursion, stay small.
type Parsed<T> = Result<T, Box<Stop>>;

pub(super) fn statement(
    script: &str,
    statement: Span,
    grammar: &'static Grammar,
) -> Result<StatementKind, Box<SyntaxError>> {
    let Tokens { tokens, fault } = tokenize(script, statement, grammar);
    let cursor = sqlparser::parser::Parser::new(&ReadyTokens).with_tokens_with_locations(tokens);
    let mut parser = Parser { cursor, script, statement, grammar, fault, furthest: 0, depth: Depth::default() };
    parser.toplevel_stmt().or_else(|stop| match (*stop, parser.fault.take()) {
        (Stop::Error(error), _) | (Stop::Unmodelled(_), Some(error)) => Err(error),
        (Stop::Unmodelled(what), None) => Ok(parser.unmodelled(what, statement)),
    })
}

impl<'s> Parser<'s> {
    /// A parser for a part of the statement, which starts as deep as this one is.
    fn within(&self, tokens: Vec<TokenWithSpan>, part: Span) -> Parser<'s> {
        let cursor = sqlparser::parser::Parser::new(&ReadyTokens).with_tokens_with_locations(tokens);
        Parser { cursor, statement: part, fault: None, furthest: 0, ..*self }
    }
}

/// sqlparser's cursor needs a dialect, but asks it nothing that matters once the tokens are made.
#[derive(Debug)]
struct ReadyTokens;

impl Dialect for ReadyTokens {
    fn is_identifier_start(&self, _: char) -> bool {
        false
    }

    fn is_identifier_part(&self, _: char) -> bool {
        false
    }
}
