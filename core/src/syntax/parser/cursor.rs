//! What every production asks of sqlparser's cursor: look ahead, take a terminal or a list, and fail at the right token.

use core::mem::discriminant;

use sqlparser::keywords::Keyword;
use sqlparser::parser::{Parser as Cursor, ParserError};
use sqlparser::tokenizer::Token;

use super::{Parsed, Parser, Stop};
use crate::phrases::Message;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::error::{SyntaxError, SyntaxErrorKind};
use crate::syntax::grammar::{Addition, Feature, Place};
use crate::syntax::tokens::span_of;

pub(super) const OPEN: &Token = &Token::LParen;
pub(super) const CLOSE: &Token = &Token::RParen;
pub(super) const OPEN_SQUARE: &Token = &Token::LBracket;
pub(super) const CLOSE_SQUARE: &Token = &Token::RBracket;
pub(super) const COMMA: &Token = &Token::Comma;
pub(super) const DOT: &Token = &Token::Period;
pub(super) const STAR: &Token = &Token::Mul;
pub(super) const EQUALS: &Token = &Token::Eq;

/// A keyword, a punctuation mark, or a phrase of several.
pub(super) trait Terminal: Copy {
    /// `Ok` with its length in tokens if it comes next, or else `Err` with how many of its tokens do.
    fn fit(self, parser: &Parser) -> Result<usize, usize>;
}

impl Terminal for Keyword {
    fn fit(self, parser: &Parser) -> Result<usize, usize> {
        if parser.cursor.peek_keyword(self) { Ok(1) } else { Err(0) }
    }
}

impl Terminal for &Token {
    fn fit(self, parser: &Parser) -> Result<usize, usize> {
        // Punctuation holds no text, so its kind is all there is to compare.
        if discriminant(parser.token()) == discriminant(self) { Ok(1) } else { Err(0) }
    }
}

impl Terminal for &[Keyword] {
    fn fit(self, parser: &Parser) -> Result<usize, usize> {
        (0..self.len()).find(|&ahead| parser.keyword_at(ahead) != self[ahead]).map_or(Ok(self.len()), Err)
    }
}

impl<const N: usize> Terminal for [Keyword; N] {
    fn fit(self, parser: &Parser) -> Result<usize, usize> {
        self.as_slice().fit(parser)
    }
}

/// Tokens as they are written, with spaces between: for tables of phrases, and words that sqlparser has no keyword for.
impl Terminal for &str {
    fn fit(self, parser: &Parser) -> Result<usize, usize> {
        let mut ahead = 0;
        for word in self.as_bytes().split(|&byte| byte == b' ') {
            if !parser.source_at(ahead).as_bytes().eq_ignore_ascii_case(word) || parser.is_later_keyword_at(ahead) {
                return Err(ahead);
            }
            ahead += 1;
        }
        Ok(ahead)
    }
}

/// Looking ahead, which commits to nothing.
impl<'s> Parser<'s> {
    pub fn has(&self, feature: Feature) -> bool {
        self.grammar.has(feature)
    }

    pub fn lacks(&self, addition: Addition) -> bool {
        self.grammar.lacks(addition)
    }

    fn is_later_keyword_at(&self, ahead: usize) -> bool {
        matches!(self.token_at(ahead), Token::Word(word) if self.grammar.lacks_keyword(&word.value))
    }

    pub fn token(&self) -> &Token {
        &self.cursor.get_next_token().token
    }

    pub fn token_at(&self, ahead: usize) -> &Token {
        &self.cursor.token_at(self.cursor.index() + ahead).token
    }

    pub fn keyword(&self) -> Keyword {
        self.keyword_at(0)
    }

    pub fn keyword_at(&self, ahead: usize) -> Keyword {
        if let Token::Word(word) = self.token_at(ahead) { word.keyword } else { Keyword::NoKeyword }
    }

    /// The next word in lower case. Empty if it is quoted, no word, or a keyword only in a later version.
    pub fn word(&self) -> &str {
        self.word_at(0)
    }

    pub fn word_at(&self, ahead: usize) -> &str {
        match self.token_at(ahead) {
            Token::Word(word) if word.quote_style.is_none() && !self.grammar.lacks_keyword(&word.value) => &word.value,
            _ => "",
        }
    }

    pub fn source_at(&self, ahead: usize) -> &'s str {
        span_of(&self.cursor.token_at(self.cursor.index() + ahead).span).text(self.script)
    }

    pub fn at(&self, terminal: impl Terminal) -> bool {
        terminal.fit(self).is_ok()
    }

    /// A statement ends with the input or, inside a function's body, at a semicolon.
    pub fn at_end(&self) -> bool {
        matches!(self.token(), Token::EOF | Token::SemiColon)
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.span_of_token(self.cursor.index())
    }

    fn span_of_token(&self, index: usize) -> Span {
        let token = self.cursor.token_at(index);
        if matches!(token.token, Token::EOF) {
            Span::new(self.statement.end, self.statement.end)
        } else {
            span_of(&token.span)
        }
    }

    /// From `start` to the end of the token just taken.
    pub fn since(&self, start: Span) -> Span {
        Span::new(start.start, span_of(&self.cursor.get_current_token().span).end.max(start.start))
    }
}

/// Taking tokens.
impl Parser<'_> {
    /// Takes the next token, and gives its span.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.cursor.advance_token();
        span
    }

    pub fn restart(&mut self) {
        while self.cursor.index() > 0 {
            self.cursor.prev_token();
        }
        (self.furthest, self.depth) = Default::default();
    }

    /// Takes the terminal if it comes next. It must be valid here: if a part of it matches, an error lies after that part.
    pub fn eat(&mut self, terminal: impl Terminal) -> bool {
        let fit = terminal.fit(self);
        self.take(fit)
    }

    fn take(&mut self, fit: Result<usize, usize>) -> bool {
        match fit {
            Ok(length) => (0..length).for_each(|_| self.cursor.advance_token()),
            Err(0) => {}
            Err(matched) => self.furthest = self.furthest.max(self.cursor.index() + matched),
        }
        fit.is_ok()
    }

    /// The same, in the systems that have the feature.
    pub fn eat_if(&mut self, feature: Feature, terminal: impl Terminal) -> bool {
        self.has(feature) && self.eat(terminal)
    }

    /// The same, in the versions that have the addition.
    pub fn eat_added(&mut self, addition: Addition, terminal: impl Terminal) -> bool {
        !self.lacks(addition) && self.eat(terminal)
    }

    /// Fails at the terminal if it comes next, in the versions that lack the addition.
    pub fn forbid_without(&self, addition: Addition, terminal: impl Terminal) -> Parsed<()> {
        self.require(!(self.lacks(addition) && self.at(terminal)))
    }

    pub fn expect(&mut self, terminal: impl Terminal) -> Parsed<()> {
        let taken = self.eat(terminal);
        self.require(taken)
    }

    pub fn eat_one_of(&mut self, keywords: &[Keyword]) -> Option<Keyword> {
        self.cursor.parse_one_of_keywords(keywords)
    }

    pub fn expect_one_of(&mut self, keywords: &[Keyword]) -> Parsed<Keyword> {
        self.eat_one_of(keywords).ok_or_else(|| self.unexpected())
    }

    /// Takes the first of the phrases that comes next.
    pub fn eat_phrase(&mut self, phrases: &[&'static str]) -> Option<&'static str> {
        phrases.iter().copied().find(|&phrase| self.eat(phrase))
    }

    pub fn expect_phrase(&mut self, phrases: &[&'static str]) -> Parsed<&'static str> {
        self.eat_phrase(phrases).ok_or_else(|| self.unexpected())
    }

    /// Reads one of sqlparser's own productions of a single token.
    pub fn production<T>(&mut self, rule: fn(&mut Cursor) -> Result<T, ParserError>) -> Parsed<T> {
        self.cursor.try_parse(rule).map_err(|_| self.unexpected())
    }

    /// What follows the terminal, if that comes next.
    pub fn after<T>(&mut self, terminal: impl Terminal, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        if self.eat(terminal) { rule(self).map(Some) } else { Ok(None) }
    }

    /// One or more, with commas between.
    pub fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let first = item(self)?;
        self.list_from(first, item)
    }

    /// The rest of a list whose first item has been read.
    pub fn list_from<T>(&mut self, first: T, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        items.push(first);
        while self.cursor.consume_token(COMMA) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// None or more, before a closing bracket.
    pub fn optional_list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if matches!(self.token(), Token::RParen | Token::RBracket) { Ok(Vec::new()) } else { self.list(item) }
    }

    /// One or more, in parentheses.
    pub fn parenthesised_list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.parenthesised(|parser| parser.list(item))
    }

    /// Passes over the next token, or over everything up to the bracket that closes it.
    pub fn skip(&mut self) -> Parsed<()> {
        let mut depth = 0_usize;
        loop {
            match self.token() {
                Token::EOF => return Err(self.unexpected()),
                Token::LParen | Token::LBracket => depth += 1,
                Token::RParen | Token::RBracket => depth = depth.checked_sub(1).ok_or_else(|| self.unexpected())?,
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Passes over the rest of a statement, unread but for its brackets.
    pub fn skip_rest(&mut self) -> Parsed<()> {
        while !self.at_end() {
            self.skip()?;
        }
        Ok(())
    }
}

/// Stopping.
impl Parser<'_> {
    /// Fails at the next token unless `fits`.
    pub fn require(&self, fits: bool) -> Parsed<()> {
        if fits { Ok(()) } else { Err(self.unexpected()) }
    }

    pub fn expect_end_of_input(&self) -> Parsed<()> {
        self.require(matches!(self.token(), Token::EOF) && self.fault.is_none())
    }

    #[cold]
    pub fn unexpected(&self) -> Box<Stop> {
        let index = self.cursor.index().max(self.furthest);
        match (&self.cursor.token_at(index).token, &self.fault) {
            (Token::EOF, Some(fault)) => Box::new(Stop::Error(fault.clone())),
            _ => error(self.span_of_token(index), SyntaxErrorKind::Unexpected),
        }
    }

    /// Stops if one of the system's unmodelled forms starts here.
    pub fn decline(&self, place: Place) -> Parsed<()> {
        match self.grammar.unmodelled.iter().find(|&&(only_at, start, _)| only_at == place && self.at(start)) {
            Some((.., name)) => Err(Box::new(Stop::Unmodelled(name))),
            None => Ok(()),
        }
    }
}

#[cold]
pub(super) fn error(span: Span, kind: SyntaxErrorKind) -> Box<Stop> {
    Box::new(Stop::Error(SyntaxError::new(span, kind)))
}

/// An error that gram.y raises in an action, about text that it could read.
pub(super) fn refuse<T>(span: Span, message: &'static Message) -> Parsed<T> {
    refuse_with(span, message, "")
}

pub(super) fn refuse_name<T>(name: Span, message: &'static Message) -> Parsed<T> {
    Err(error(name, SyntaxErrorKind::RefusedName(message)))
}

pub(super) fn refuse_with<T>(span: Span, message: &'static Message, detail: &'static str) -> Parsed<T> {
    Err(error(span, SyntaxErrorKind::Refused(message, detail)))
}
