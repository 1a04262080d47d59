//! Text to syntax tree. Nothing outside this module sees a sqlparser type.
//!
//! `scan` finds where tokens begin and end, and `split` where statements do. `tokens` makes sqlparser's tokens of one
//! statement, and `parser` builds the tree of `ast` from them in one pass.

mod additions;
pub mod ast;
mod causes;
mod error;
pub mod grammar;
mod keywords;
pub mod limits;
mod literal;
mod parser;
mod pasted;
mod scan;
pub mod sketch;
mod split;
mod tokens;
mod words;

pub use error::{Cause, SyntaxError, problem};
pub use grammar::Grammar;
#[cfg(feature = "playground")]
pub use split::Splitter;
pub use split::split_within;
pub use words::needs_quotes;

use crate::prelude::*;
use crate::span::Span;
use ast::{Definition, RoutineBody, Statement, StatementKind};

/// The statements of a script, without their semicolons, surrounding comments and pasted clutter.
pub fn split(script: &str, grammar: &Grammar) -> Vec<Span> {
    split_within(script, Span::new(0, script.len() as u32), grammar)
}

/// Reads one statement that [`split`] found.
pub fn parse(script: &str, statement: Span, grammar: &'static Grammar) -> Result<Statement, Box<SyntaxError>> {
    let mut kind = parser::statement(script, statement, grammar).map_err(|mut error| {
        causes::diagnose(&mut error, script, statement, grammar);
        error
    })?;
    if let StatementKind::Definition(definition) = &mut kind
        && let Definition::Routine(routine) = &mut **definition
        && let Some(RoutineBody::Quoted(place)) = routine.body
        && routine.language.as_deref() == Some("sql")
        && routine.statements.is_none()
    {
        let text = routine.unescaped.as_deref().unwrap_or(script);
        let body = place.unwrap_or(Span::new(0, text.len() as u32));
        routine.statements = quoted_queries(text, body, grammar).map(alloc::rc::Rc::new);
    }
    Ok(Statement { span: statement, kind })
}

/// The statements in a quoted body that the parser has left, if each is a query or a data change.
fn quoted_queries(script: &str, body: Span, grammar: &'static Grammar) -> Option<Vec<Statement>> {
    let query = |statement| match parser::statement(script, statement, grammar) {
        Ok(kind @ StatementKind::Query(_)) => Some(Statement { span: statement, kind }),
        _ => None,
    };
    split::split_within(script, body, grammar).into_iter().map(query).collect()
}
