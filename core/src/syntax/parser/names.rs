//! Names of every kind, and the constants that stand on their own in clauses.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::cursor::{DOT, OPEN, OPEN_SQUARE, STAR, refuse};
use super::{Parsed, Parser};
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::{Ident, Name};
use crate::syntax::grammar::Feature;
use crate::syntax::tokens::span_of;
use crate::syntax::words::{Reservation, needs_as, reservation};

/// The name of something that keywords imply.
pub(super) fn builtin(name: &str, span: Span) -> Name {
    Name { span, schema: Some("pg_catalog".into()), name: name.into() }
}

/// One to three parts as a name. `parts` is never empty.
pub(super) fn qualified(mut parts: Vec<Ident>) -> Parsed<Name> {
    let last = parts.pop().unwrap_or_default();
    let span = parts.first().map_or(last.span, |first| first.span.to(last.span));
    if parts.len() > 2 {
        return refuse(span, &phrases::DOTTED_NAME);
    }
    Ok(Name { span, schema: parts.pop().map(|schema| schema.text), name: last.text })
}

impl Parser<'_> {
    /// How far the word `ahead` places on is reserved. `None` if it is no word, or cannot be a name at all.
    pub fn reservation_at(&self, ahead: usize) -> Option<Reservation> {
        match self.token_at(ahead) {
            Token::Word(word) if word.quote_style.is_some() => Some(Reservation::Free),
            Token::Word(word) if !self.starts_fixed_pair(word.keyword, ahead) => {
                Some(reservation(&word.value, self.grammar))
            }
            _ => None,
        }
    }

    /// gram.y's `_LA` tokens: before one of a few words, these keywords are nothing but the start of a phrase.
    fn starts_fixed_pair(&self, keyword: K, ahead: usize) -> bool {
        let followers: &[K] = match keyword {
            K::NOT => &[K::BETWEEN, K::IN, K::LIKE, K::ILIKE, K::SIMILAR],
            K::NULLS => &[K::FIRST, K::LAST],
            K::WITH => &[K::TIME, K::ORDINALITY],
            K::WITHOUT => &[K::TIME],
            K::FORMAT if self.has(Feature::XmlAndJson) => &[K::JSON],
            _ => return false,
        };
        followers.contains(&self.keyword_at(ahead + 1))
    }

    /// Whether a name that is no keyword at all stands `ahead` places on.
    pub fn is_ident_at(&self, ahead: usize) -> bool {
        self.reservation_at(ahead) == Some(Reservation::Free)
            && self.grammar.unreserved_keywords.binary_search(&self.word_at(ahead)).is_err()
    }

    pub fn at_col_id(&self) -> bool {
        self.reservation_at(0).is_some_and(Reservation::names_column)
    }

    pub fn at_type_function_name(&self) -> bool {
        self.reservation_at(0).is_some_and(Reservation::names_function)
    }

    pub fn at_non_reserved_word(&self) -> bool {
        self.reservation_at(0).is_some_and(|reservation| reservation != Reservation::Reserved)
    }

    pub fn at_bare_col_label(&self) -> bool {
        self.reservation_at(0).is_some() && !needs_as(self.word())
    }

    /// The next token as a name, if `fits`, which it does only for a word.
    pub fn name_if(&mut self, fits: bool) -> Parsed<Ident> {
        self.require(fits)?;
        let ident = self.production(|cursor| cursor.parse_identifier())?;
        Ok(Ident { span: span_of(&ident.span), text: ident.value, quoted: ident.quote_style.is_some() })
    }

    /// Any word, reserved or not.
    pub fn col_label(&mut self) -> Parsed<Ident> {
        self.name_if(self.reservation_at(0).is_some())
    }

    /// A word that may name a column or a table. gram.y also calls it `name`.
    pub fn col_id(&mut self) -> Parsed<Ident> {
        self.name_if(self.at_col_id())
    }

    pub fn type_function_name(&mut self) -> Parsed<Ident> {
        self.name_if(self.at_type_function_name())
    }

    pub fn non_reserved_word(&mut self) -> Parsed<Ident> {
        self.name_if(self.at_non_reserved_word())
    }

    pub fn non_reserved_word_or_sconst(&mut self) -> Parsed<String> {
        Ok(if self.is_sconst_at(0) { self.sconst()?.1 } else { self.non_reserved_word()?.text })
    }

    /// The token after the name, of one part or several, that comes next.
    pub fn token_after_name(&self) -> &Token {
        let dots = (0..).take_while(|&part| self.token_at(2 * part + 1) == DOT).count();
        self.token_at(2 * dots + 1)
    }

    /// `first` and any `.name` after it.
    pub fn attrs(&mut self, first: Ident) -> Parsed<Vec<Ident>> {
        let mut parts = vec![first];
        while self.eat(DOT) {
            parts.push(self.col_label()?);
        }
        Ok(parts)
    }

    /// The same, where gram.y reads an `indirection`, which may go on with `.*`.
    pub fn attrs_before_star(&mut self, first: Ident) -> Parsed<Vec<Ident>> {
        let mut parts = vec![first];
        while self.at(DOT) && self.token_at(1) != STAR {
            self.advance();
            parts.push(self.col_label()?);
        }
        Ok(parts)
    }

    pub fn any_name(&mut self) -> Parsed<Name> {
        let first = self.col_id()?;
        qualified(self.attrs(first)?)
    }

    /// The name of a relation.
    pub fn qualified_name(&mut self) -> Parsed<Name> {
        let first = self.col_id()?;
        self.rest_of_name(first)
    }

    pub fn func_name(&mut self) -> Parsed<Name> {
        let (names_column, names_function) = (self.at_col_id(), self.at_type_function_name());
        let first = self.non_reserved_word()?;
        self.require(if self.at(DOT) { names_column } else { names_function })?;
        self.rest_of_name(first)
    }

    /// gram.y takes subscripts and `*` as parts of a name, and objects only after the last of them.
    pub fn rest_of_name(&mut self, first: Ident) -> Parsed<Name> {
        let parts = self.attrs_before_star(first)?;
        if self.at(DOT) || self.at(OPEN_SQUARE) {
            self.opt_indirection()?;
            return Err(self.unexpected());
        }
        qualified(parts)
    }

    /// Column names in parentheses, or none. Also gram.y's `opt_name_list`.
    pub fn opt_column_list(&mut self) -> Parsed<Vec<Ident>> {
        if self.at(OPEN) { self.parenthesised_list(Self::col_id) } else { Ok(Vec::new()) }
    }

    pub fn role_spec(&mut self) -> Parsed<Ident> {
        let is_current = matches!(self.keyword(), K::CURRENT_ROLE | K::CURRENT_USER | K::SESSION_USER);
        self.name_if(is_current || self.at_non_reserved_word())
    }

    pub fn at_all_op(&self) -> bool {
        use Token::*;
        let token = self.token();
        matches!(token, Plus | Minus | Mul | Div | Mod | Caret | Lt | Gt | Eq | LtEq | GtEq | Neq) || is_op(token)
    }

    fn all_op(&mut self) -> Parsed<String> {
        self.require(self.at_all_op())?;
        let symbol = if matches!(self.token(), Token::Neq) { "<>" } else { self.source_at(0) };
        self.advance();
        Ok(symbol.into())
    }

    /// `+` or `schema.+`
    pub fn any_operator(&mut self) -> Parsed<Name> {
        let start = self.span();
        let mut schema = None;
        while !self.at_all_op() {
            schema = Some(self.col_id()?.text);
            self.expect(DOT)?;
        }
        let name = self.all_op()?;
        Ok(Name { span: self.since(start), schema, name })
    }

    /// `+` or `OPERATOR(schema.+)`
    pub fn qual_all_op(&mut self) -> Parsed<Name> {
        let span = self.span();
        if !self.eat(K::OPERATOR) {
            return Ok(Name { span, schema: None, name: self.all_op()? });
        }
        let name = self.parenthesised(Self::any_operator)?;
        Ok(Name { span: self.since(span), ..name })
    }

    pub fn is_sconst_at(&self, ahead: usize) -> bool {
        matches!(self.token_at(ahead), Token::SingleQuotedString(_))
    }

    pub fn sconst(&mut self) -> Parsed<(Span, String)> {
        self.require(self.is_sconst_at(0))?;
        Ok((self.span(), self.production(|cursor| cursor.parse_literal_string())?))
    }

    /// Digits that fit in 32 bits. To scan.l, a larger number is an `FCONST`.
    pub fn iconst(&mut self) -> Parsed<i32> {
        let Token::Number(digits, _) = self.token() else { return Err(self.unexpected()) };
        let value = digits.parse().map_err(|_| self.unexpected())?;
        self.advance();
        Ok(value)
    }

    /// Returns whether it is a minus.
    pub fn opt_sign(&mut self) -> bool {
        !self.eat(&Token::Plus) && self.eat(&Token::Minus)
    }

    pub fn signed_iconst(&mut self) -> Parsed<i32> {
        let negative = self.opt_sign();
        self.iconst().map(|value| if negative { -value } else { value })
    }

    pub fn at_numeric_only(&self) -> bool {
        matches!(self.token(), Token::Number(..) | Token::Plus | Token::Minus)
    }

    /// A number with any sign.
    pub fn numeric_only(&mut self) -> Parsed<String> {
        let negative = self.opt_sign();
        let Token::Number(digits, _) = self.token() else { return Err(self.unexpected()) };
        let number = if negative { format!("-{digits}") } else { digits.clone() };
        self.advance();
        Ok(number)
    }
}

/// gram.y's `Op`: an operator that has no precedence of its own.
pub(super) fn is_op(token: &Token) -> bool {
    matches!(token, Token::CustomBinaryOperator(_) | Token::StringConcat | Token::Arrow | Token::Spaceship)
}
