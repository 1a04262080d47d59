//! Short names for what every rule asks of sqlparser: look ahead, take a keyword, read a name or a list.

use sqlparser::ast as sql;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::{Hooks, Parsed};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::{Expr, Ident, Name};
use crate::syntax::error::{Refusal, SyntaxErrorKind};
use crate::syntax::grammar::{Feature, Grammar};
use crate::syntax::tokens::{span_of, stub, text_of};
use crate::syntax::words::{Reservation, reservation};

pub(super) struct Reader<'r, 'p> {
    pub parser: &'r mut Parser<'p>,
    pub hooks: &'r Hooks,
    pub grammar: &'static Grammar,
}

impl<'r, 'p> Reader<'r, 'p> {
    pub fn new(parser: &'r mut Parser<'p>, hooks: &'r Hooks) -> Reader<'r, 'p> {
        Reader { parser, hooks, grammar: hooks.grammar }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.grammar.has(feature)
    }

    /// The token `ahead` places on; -1 is the one just taken.
    pub fn token_at(&self, ahead: isize) -> &TokenWithSpan {
        self.parser.token_at(self.parser.index().wrapping_add_signed(ahead))
    }

    pub fn token(&self) -> &Token {
        &self.token_at(0).token
    }

    pub fn text_at(&self, ahead: isize) -> &str {
        text_of(&self.token_at(ahead).token)
    }

    pub fn text(&self) -> &str {
        self.text_at(0)
    }

    pub fn at_end(&self) -> bool {
        matches!(self.token(), Token::EOF)
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        if self.at_end() { self.hooks.end.get() } else { span_of(self.token_at(0).span) }
    }

    /// The span of the token just taken.
    pub fn previous_span(&self) -> Span {
        span_of(self.token_at(-1).span)
    }

    /// From `start` to the end of the token just taken.
    pub fn since(&self, start: Span) -> Span {
        Span::new(start.start, self.previous_span().end.max(start.start))
    }

    pub fn advance(&mut self, tokens: usize) {
        for _ in 0..tokens {
            self.parser.advance_token();
        }
    }

    pub fn rewind_to(&mut self, index: usize) {
        while self.parser.index() > index {
            self.parser.prev_token();
        }
    }

    /// How many of the tokens in `phrase`, which spaces separate, come next; and whether all do.
    fn matching(&self, mut phrase: &str) -> (usize, bool) {
        let mut count = 0;
        loop {
            let text = self.text_at(count as isize);
            match phrase.strip_prefix(text).filter(|_| !text.is_empty()).map(|rest| (rest, rest.strip_prefix(' '))) {
                Some(("", _)) => return (count + 1, true),
                Some((_, Some(rest))) => phrase = rest,
                _ => return (count, false),
            }
            count += 1;
        }
    }

    pub fn at(&self, phrase: &str) -> bool {
        self.matching(phrase).1
    }

    pub fn at_any(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.at(phrase))
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        let (count, all) = self.matching(phrase);
        if all {
            self.advance(count);
        }
        all
    }

    pub fn eat_any(&mut self, phrases: &[&'static str]) -> Option<&'static str> {
        phrases.iter().copied().find(|phrase| self.eat(phrase))
    }

    pub fn expect(&mut self, phrase: &str) -> Parsed<()> {
        let (count, all) = self.matching(phrase);
        self.advance(count);
        self.require(all)
    }

    pub fn expect_any(&mut self, phrases: &[&'static str]) -> Parsed<&'static str> {
        self.eat_any(phrases).ok_or_else(|| self.unexpected())
    }

    /// Fails at the next token unless `fits`.
    pub fn require(&self, fits: bool) -> Parsed<()> {
        if fits { Ok(()) } else { Err(self.unexpected()) }
    }

    pub fn unexpected(&self) -> ParserError {
        self.unexpected_at(self.span())
    }

    pub fn unexpected_at(&self, span: Span) -> ParserError {
        self.hooks.fail(span, SyntaxErrorKind::Unexpected)
    }

    /// Fails at the token that follows `span`.
    pub fn unexpected_after(&self, span: Span) -> ParserError {
        let index = self.index_at(span.end);
        self.unexpected_at(if index < self.parser.index() {
            span_of(self.parser.token_at(index).span)
        } else {
            self.span()
        })
    }

    /// The index of the first token that starts at or after `offset`, among those taken so far.
    pub fn index_at(&self, offset: u32) -> usize {
        let (mut low, mut high) = (0, self.parser.index());
        while low < high {
            let middle = low.midpoint(high);
            if span_of(self.parser.token_at(middle).span).start < offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    pub fn refuse(&self, span: Span, refusal: Refusal) -> ParserError {
        self.hooks.fail(span, SyntaxErrorKind::Refused(refusal))
    }

    /// Whether the token at `span` was waiting to be claimed.
    pub fn claim(&self, start: u32) -> bool {
        let mut unclaimed = self.hooks.unclaimed.borrow_mut();
        unclaimed.iter().rposition(|token| token.start == start).map(|index| unclaimed.remove(index)).is_some()
    }

    /// Checks that nothing is left over.
    pub fn finish(&mut self) -> Parsed<()> {
        let unclaimed = self.hooks.unclaimed.borrow().first().copied();
        match unclaimed.or(self.hooks.select_into.take().map(|into| into.name.span)) {
            Some(span) => Err(self.unexpected_at(span)),
            None => self.require(self.at_end()),
        }
    }

    /// Passes over the next token, or over everything up to the bracket that closes it.
    pub fn skip(&mut self) -> Parsed<()> {
        let mut depth = 0_usize;
        loop {
            self.require(!self.at_end())?;
            match self.text() {
                "(" | "[" => depth += 1,
                ")" | "]" => depth = depth.checked_sub(1).ok_or_else(|| self.unexpected())?,
                _ => {}
            }
            self.advance(1);
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Passes over clauses with no bearing on types, up to the end or to any of `stops` outside brackets.
    pub fn skip_until(&mut self, stops: &[&str]) -> Parsed<()> {
        while !self.at_end() && !self.at_any(stops) {
            self.skip()?;
        }
        Ok(())
    }

    /// How far the word `ahead` places on is reserved. `None` if it is no word.
    pub fn reservation_at(&self, ahead: isize) -> Option<Reservation> {
        let token = self.token_at(ahead);
        let is_word = matches!(token.token, Token::Word(_)) && stub(token).is_none();
        is_word.then(|| reservation(text_of(&token.token), self.grammar))
    }

    pub fn at_identifier(&self) -> bool {
        self.reservation_at(0).is_some_and(Reservation::names_column)
    }

    pub fn is_string_at(&self, ahead: isize) -> bool {
        matches!(self.token_at(ahead).token, Token::EscapedStringLiteral(_))
    }

    /// Any word, reserved or not.
    pub fn label(&mut self) -> Parsed<Ident> {
        let (Token::Word(word), None) = (self.token(), stub(self.token_at(0))) else { return Err(self.unexpected()) };
        let ident = Ident { span: self.span(), text: word.value.clone(), quoted: word.quote_style.is_some() };
        self.advance(1);
        Ok(ident)
    }

    /// A word that may name a column or table.
    pub fn identifier(&mut self) -> Parsed<Ident> {
        self.require(self.at_identifier())?;
        self.label()
    }

    /// One that sqlparser has read, and has not checked.
    pub fn lower_identifier(&self, ident: sql::Ident) -> Parsed<Ident> {
        let ident = lower_label(ident);
        if ident.quoted || !ident.text.is_empty() && reservation(&ident.text, self.grammar).names_column() {
            return Ok(ident);
        }
        Err(self.unexpected_at(ident.span))
    }

    /// `a.b.c`, where any word may come first.
    pub fn dotted(&mut self) -> Parsed<Vec<Ident>> {
        let mut parts = vec![self.label()?];
        while self.eat(".") {
            parts.push(self.label()?);
        }
        Ok(parts)
    }

    /// The name of a relation, type or function, which may start with any word but a fully reserved one.
    pub fn name(&mut self) -> Parsed<Name> {
        self.require(self.reservation_at(0) != Some(Reservation::Reserved))?;
        let parts = self.dotted()?;
        self.qualified(parts)
    }

    pub fn relation_name(&mut self) -> Parsed<Name> {
        self.require(self.at_identifier())?;
        self.name()
    }

    pub fn qualified(&self, mut parts: Vec<Ident>) -> Parsed<Name> {
        let first = parts.first().map_or(self.span(), |part| part.span);
        let last = parts.pop().unwrap_or_default();
        let span = first.to(last.span);
        if parts.len() > 2 {
            return Err(self.refuse(span, Refusal::DottedName));
        }
        Ok(Name { span, schema: parts.pop().map(|schema| schema.text), name: last.text })
    }

    pub fn string(&mut self) -> Parsed<(Span, String)> {
        let Token::EscapedStringLiteral(text) = self.token() else { return Err(self.unexpected()) };
        let string = (self.span(), text.clone());
        self.advance(1);
        Ok(string)
    }

    pub fn integer(&mut self) -> Parsed<i32> {
        let Token::Number(digits, _) = self.token() else { return Err(self.unexpected()) };
        let value = digits.parse().map_err(|_| self.unexpected())?;
        self.advance(1);
        Ok(value)
    }

    /// One or more, with commas between.
    pub fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            if !self.eat(",") {
                return Ok(items);
            }
        }
    }

    /// None or more, up to and with `close`.
    pub fn list_until<T>(&mut self, close: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = if self.at(close) { Vec::new() } else { self.list(item)? };
        self.expect(close)?;
        Ok(items)
    }

    /// One or more, in parentheses.
    pub fn parenthesised<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        self.require(!self.at(")"))?;
        self.list_until(")", item)
    }

    /// Column names in parentheses, or none.
    pub fn optional_columns(&mut self) -> Parsed<Vec<Ident>> {
        if self.at("(") { self.parenthesised(Self::identifier) } else { Ok(Vec::new()) }
    }

    pub fn expr(&mut self) -> Parsed<Expr> {
        self.expr_above(0)
    }

    /// An expression whose operators all bind tighter than `precedence`.
    #[inline(never)]
    pub fn expr_above(&mut self, precedence: u8) -> Parsed<Expr> {
        self.hooks.take(&self.parser.parse_subexpr(precedence)?)
    }

    /// gram.y's `b_expr`.
    pub fn restricted_expr(&mut self) -> Parsed<Expr> {
        let outer = self.hooks.restricted.replace(true);
        let expr = self.expr();
        self.hooks.restricted.set(outer);
        expr
    }

    pub fn parenthesised_expr(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let expr = self.expr()?;
        self.expect(")")?;
        Ok(expr)
    }

    /// The expression after `keyword`, if that comes next.
    pub fn clause(&mut self, keyword: &str) -> Parsed<Option<Expr>> {
        if self.eat(keyword) { self.expr().map(Some) } else { Ok(None) }
    }

    pub fn take_all(&self, markers: &[sql::Expr]) -> Parsed<Vec<Expr>> {
        let mut exprs = Vec::with_capacity(markers.len());
        for marker in markers {
            exprs.push(self.hooks.take(marker)?);
        }
        Ok(exprs)
    }

    pub fn take_optional(&self, marker: Option<&sql::Expr>) -> Parsed<Option<Expr>> {
        marker.map(|marker| self.hooks.take(marker)).transpose()
    }
}

pub(super) fn lower_label(ident: sql::Ident) -> Ident {
    Ident { span: span_of(ident.span), quoted: ident.quote_style.is_some(), text: ident.value }
}

/// The name of something that keywords imply.
pub(super) fn builtin(name: &str, span: Span) -> Name {
    Name { span, schema: Some("pg_catalog".into()), name: name.into() }
}
