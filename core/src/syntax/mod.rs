//! Text to syntax tree. Nothing outside this module sees a sqlparser type.
//!
//! `scan` finds the tokens and `split` the statements. `tokens` hands one statement to sqlparser, whose dialect hooks
//! and public methods, in `read`, build the tree of `ast`.

pub mod ast;
mod causes;
mod error;
pub mod grammar;
pub mod limits;
mod literal;
mod pasted;
mod problem;
mod read;
mod scan;
mod split;
mod tokens;
mod words;

pub use error::{Cause, Refusal, SyntaxError, SyntaxErrorKind, Unclosed};
pub use grammar::Grammar;
pub use problem::problem;
#[cfg(feature = "playground")]
pub use split::Splitter;
pub use words::needs_quotes;

use crate::prelude::*;
use crate::span::Span;
use ast::{CreateRoutine, Definition, Query, RoutineBody, Statement, StatementKind};

/// The statements of a script, without their semicolons, surrounding comments and pasted clutter.
pub fn split(script: &str, grammar: &Grammar) -> Vec<Span> {
    split::split_within(script, Span::new(0, script.len() as u32), grammar)
}

/// Reads one statement that [`split`] found.
pub fn parse(script: &str, statement: Span, grammar: &'static Grammar) -> Result<Statement, Box<SyntaxError>> {
    match read(script, statement, grammar) {
        Ok(read::Outcome::Statement(mut kind)) => {
            if let StatementKind::Definition(definition) = &mut kind {
                match &mut **definition {
                    Definition::Routine(routine) => routine.statements = body_statements(script, routine, grammar),
                    Definition::Schema { elements: Some(elements), .. } => {
                        *elements = causes::subjects(script, statement, grammar)
                    }
                    _ => {}
                }
            }
            Ok(Statement { span: statement, kind })
        }
        Ok(read::Outcome::Unmodelled(what, code)) => {
            let subjects = causes::subjects(script, code.unwrap_or(statement), grammar);
            let kind = StatementKind::Definition(Box::new(Definition::Unmodelled(what, subjects)));
            Ok(Statement { span: statement, kind })
        }
        Err(mut error) => {
            causes::diagnose(&mut error, script, statement, grammar);
            Err(error)
        }
    }
}

fn read(script: &str, statement: Span, grammar: &'static Grammar) -> Result<read::Outcome, Box<SyntaxError>> {
    read::statement(tokens::tokenize(script, statement, grammar)?, grammar)
}

fn body_statements(script: &str, routine: &CreateRoutine, grammar: &'static Grammar) -> Option<Vec<Query>> {
    let body = match routine.body {
        Some(RoutineBody::Quoted(Some(body))) if routine.language.as_deref() == Some("sql") => body,
        Some(RoutineBody::Atomic(body)) => body,
        _ => return None,
    };
    let query = |statement| match read(script, statement, grammar) {
        Ok(read::Outcome::Statement(StatementKind::Query(query))) => Some(*query),
        _ => None,
    };
    split::split_within(script, body, grammar).into_iter().map(query).collect()
}
