//! Drives sqlparser over one statement and builds our tree.
//!
//! sqlparser runs the precedence loop and reads SELECT, FROM, joins, VALUES, calls, windows, CASE and CAST; what it
//! returns is lowered here. Its dialect hooks supply operands, operators and types, with exact spans and each system's
//! own rules. Statements whose forms it lacks, and for which it has no hook, are put together from its public methods.

mod alter;
mod calls;
mod create;
mod from;
mod hooks;
mod modify;
mod operators;
mod primary;
mod query;
mod reader;
mod routine;
mod select;
mod special;
mod statement;
mod table;
mod types;

use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::TokenWithSpan;

use super::ast::StatementKind;
use super::error::{SyntaxError, SyntaxErrorKind};
use super::grammar::Grammar;
use super::tokens::{Piece, span_of, text_of};
use crate::prelude::*;
use crate::span::Span;
use hooks::{Cut, Hooks};
use reader::Reader;

type Parsed<T> = Result<T, ParserError>;

pub(super) enum Outcome {
    Statement(StatementKind),
    /// May define things in a way that is not modelled. Holds its usual name, and the code to look through for them.
    Unmodelled(&'static str, Option<Span>),
}

pub(super) fn statement(mut pieces: Vec<Piece>, grammar: &'static Grammar) -> Result<Outcome, Box<SyntaxError>> {
    if let Some((phrase, _)) = find_phrase(&pieces, grammar.unmodelled) {
        return Ok(Outcome::Unmodelled(phrase, None));
    }
    if let Some((_, span)) = find_phrase(&pieces, grammar.lacks) {
        return Err(SyntaxError::new(span, SyntaxErrorKind::Unexpected));
    }
    let hooks = Hooks::new(grammar);
    let statement = pieces.pop().unwrap_or_default();
    for piece in pieces {
        let rule: fn(&mut Reader) -> Parsed<Cut> = match piece.is_join {
            true => |reader| reader.join_in_parentheses().map(Cut::Join),
            false => |reader| reader.query().map(Cut::Query),
        };
        // An error here counts only once the piece is used, since ignored statements may hold anything.
        let cut = read(&hooks, piece, rule);
        hooks.cuts.borrow_mut().push(Some(cut.map(|cut| (cut, hooks.depth.take()))));
    }
    read(&hooks, statement, |reader| reader.statement())
}

fn read<T>(hooks: &Hooks, piece: Piece, rule: fn(&mut Reader) -> Parsed<T>) -> Result<T, Box<SyntaxError>> {
    hooks.begin(piece.end);
    // The hooks and the tokenizer bound the depth, and name the limit.
    let mut parser = Parser::new(hooks).with_recursion_limit(usize::MAX).with_tokens_with_locations(piece.tokens);
    let mut reader = Reader::new(&mut parser, hooks);
    let result = rule(&mut reader).and_then(|value| reader.finish().map(|()| value));
    result.map_err(|error| hooks.take_error(&error, &parser))
}

/// One of `phrases` that the statement holds anywhere, and where its last word stands.
fn find_phrase(pieces: &[Piece], phrases: &[&'static str]) -> Option<(&'static str, Span)> {
    phrases.iter().find_map(|&phrase| {
        let first = phrase.split(' ').next()?;
        let matches = |tokens: &&[TokenWithSpan]| {
            let is = |token: &TokenWithSpan, word: &str| text_of(&token.token).eq_ignore_ascii_case(word);
            is(&tokens[0], first) && tokens.iter().zip(phrase.split(' ')).all(|(token, word)| is(token, word))
        };
        let length = phrase.split(' ').count();
        let found = pieces.iter().flat_map(|piece| piece.tokens.windows(length)).find(matches)?;
        Some((phrase, span_of(found.last()?.span)))
    })
}
