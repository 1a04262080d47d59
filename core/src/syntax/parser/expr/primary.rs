//! `c_expr`: constants, names, parentheses, and the subscripts and fields that follow them.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::{literal, number};
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{CLOSE_SQUARE, COMMA, DOT, OPEN, OPEN_SQUARE, STAR, refuse};
use crate::syntax::parser::types::named;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::words::Reservation;

/// What a parenthesis turned out to open, where it may open a query.
pub(super) enum InParentheses<T> {
    Query(Box<Query>),
    Other(T),
}

impl Parser<'_> {
    pub fn c_expr(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let base = match self.token() {
            Token::LParen => self.parenthesised_primary()?,
            Token::Word(_) => match self.keyword_primary()? {
                Some(kind) => self.node(start, kind),
                None => self.named_primary()?,
            },
            _ => self.constant()?,
        };
        if matches!(self.token(), Token::Period | Token::LBracket) {
            self.with_indirection(base, start)
        } else {
            Ok(base)
        }
    }

    /// A constant of one token, or a parameter.
    pub(super) fn constant(&mut self) -> Parsed<Expr> {
        let kind = match self.token() {
            Token::Number(text, _) => ExprKind::Literal(number(text.clone())),
            Token::SingleQuotedString(text) => ExprKind::Literal(Literal::String(text.clone())),
            Token::SingleQuotedByteStringLiteral(digits) => ExprKind::Literal(Literal::Bits(digits.clone())),
            Token::HexStringLiteral(digits) => ExprKind::Literal(Literal::Hex(digits.clone())),
            Token::Placeholder(digits) => ExprKind::Parameter(digits.parse().map_err(|_| self.unexpected())?),
            _ => return Err(self.unexpected()),
        };
        Ok(Expr { span: self.advance(), kind })
    }

    /// A constant, where nothing else may stand.
    pub fn aexpr_const(&mut self) -> Parsed<Expr> {
        let start = self.span();
        match self.token() {
            Token::Word(word) if matches!(word.keyword, K::TRUE | K::FALSE | K::NULL) => self.c_expr(),
            Token::Word(_) => self.const_typename_literal().map(|kind| self.node(start, kind)),
            Token::Placeholder(_) => Err(self.unexpected()),
            _ => self.constant(),
        }
    }

    /// `'(' a_expr ')'`, `implicit_row` or `select_with_parens`.
    fn parenthesised_primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let contents = self.select_or(|parser, first| {
            if parser.at(COMMA) { parser.list_from(first, Self::a_expr).map(Err) } else { Ok(Ok(first)) }
        })?;
        Ok(match contents {
            InParentheses::Query(query) => self.node(start, ExprKind::Subquery(SubqueryKind::Scalar, query)),
            InParentheses::Other(Ok(inner)) => inner,
            InParentheses::Other(Err(fields)) => self.node(start, ExprKind::Row { fields, explicit: false }),
        })
    }

    pub(super) fn select_or_expr_list(&mut self) -> Parsed<InParentheses<Vec<Expr>>> {
        self.select_or(|parser, first| parser.list_from(first, Self::a_expr))
    }

    /// Reads `select_with_parens`, or parentheses that start with an expression, which `rest` is given to go on from.
    ///
    /// `((SELECT 1) UNION …)` and `((SELECT 1) + 1)` start alike, so the first subquery is read as an expression, and
    /// what follows it decides.
    pub(super) fn select_or<T>(&mut self, rest: fn(&mut Self, Expr) -> Parsed<T>) -> Parsed<InParentheses<T>> {
        self.parenthesised(|parser| {
            if parser.starts_select_at(0) {
                return parser.select_no_parens().map(InParentheses::Query);
            }
            let first = parser.a_expr()?;
            match first.kind {
                ExprKind::Subquery(SubqueryKind::Scalar, query) if parser.at_rest_of_select() => {
                    parser.select_from_first_arm(query, first.span).map(InParentheses::Query)
                }
                _ => rest(parser, first).map(InParentheses::Other),
            }
        })
    }

    /// `columnref`, or a `func_name` that starts a call or a typed literal.
    fn named_primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let reservation = self.reservation_at(0).unwrap_or(Reservation::Reserved);
        let first = self.name_if(reservation != Reservation::Reserved)?;
        let parts = if reservation.names_column() { self.attrs_before_star(first)? } else { vec![first] };
        let names_function = parts.len() > 1 || reservation.names_function();
        let kind = match self.token() {
            Token::LParen if names_function => self.func_expr(parts)?,
            Token::SingleQuotedString(_) if names_function => {
                let ty = self.type_named(parts)?;
                self.typed_literal(named(ty, self.since(start)))?
            }
            _ if !reservation.names_column() => return Err(self.unexpected()),
            Token::Period => {
                self.advance();
                self.advance();
                self.refuse_steps_after_star()?;
                ExprKind::Star(parts)
            }
            _ => ExprKind::Column(parts),
        };
        Ok(self.node(start, kind))
    }

    /// `ConstTypename Sconst`, or an interval literal.
    pub(super) fn const_typename_literal(&mut self) -> Parsed<ExprKind> {
        if self.at(K::INTERVAL) && self.token_at(1) != OPEN {
            let keyword = self.advance();
            let (span, text) = self.sconst()?;
            let has_fields = self.interval_field().is_some();
            let target = if has_fields { self.interval_type(keyword)? } else { self.plain_interval(keyword) };
            return Ok(typed(literal(span, Literal::String(text)), target));
        }
        let mut target = self.simple_typename()?;
        // `char 'abc'` keeps its length, where `'abc'::char` is cut to one.
        if let TypeKind::Named(named) = &mut target.kind
            && core::mem::take(&mut named.default_modifiers)
        {
            named.modifiers.clear();
        }
        self.typed_literal(target)
    }

    /// Reads the string that follows a type's name.
    pub(super) fn typed_literal(&mut self, target: TypeName) -> Parsed<ExprKind> {
        let (span, text) = self.sconst()?;
        Ok(typed(literal(span, Literal::String(text)), target))
    }

    /// PostgreSQL allows subscripts and fields only after a name, a parameter or parentheses.
    fn with_indirection(&mut self, base: Expr, start: Span) -> Parsed<Expr> {
        let is_parenthesised = base.span.start > start.start;
        let takes_steps = matches!(
            base.kind,
            ExprKind::Column(_) | ExprKind::Parameter(_) | ExprKind::Subquery(SubqueryKind::Scalar, _)
        );
        self.require(is_parenthesised || takes_steps || self.has(Feature::FreeSubscripts))?;
        self.push_down()?;
        let steps = self.checked_indirection()?;
        Ok(self.node(start, ExprKind::Indirection(Box::new(base), steps)))
    }

    /// `opt_indirection`, in which only the last step may be `.*`.
    pub fn checked_indirection(&mut self) -> Parsed<Vec<Step>> {
        let steps = self.opt_indirection()?;
        if steps.iter().rev().skip(1).any(|step| matches!(step.kind, StepKind::Star)) {
            return self.refuse_star();
        }
        Ok(steps)
    }

    fn refuse_steps_after_star(&mut self) -> Parsed<()> {
        if self.has(Feature::FreeSubscripts) || self.opt_indirection()?.is_empty() {
            Ok(())
        } else {
            self.refuse_star()
        }
    }

    fn refuse_star<T>(&self) -> Parsed<T> {
        refuse(self.span(), if self.at_end() { &phrases::STAR_AT_END } else { &phrases::STAR_NEAR })
    }

    pub fn opt_indirection(&mut self) -> Parsed<Vec<Step>> {
        let mut steps = Vec::new();
        while self.at(DOT) || self.at(OPEN_SQUARE) {
            let start = self.span();
            let kind = self.indirection_el()?;
            steps.push(Step { span: self.since(start), kind });
        }
        Ok(steps)
    }

    fn indirection_el(&mut self) -> Parsed<StepKind> {
        if self.eat(DOT) {
            return if self.eat(STAR) { Ok(StepKind::Star) } else { self.col_label().map(StepKind::Field) };
        }
        self.in_square_brackets(|parser| {
            let low = if parser.at(&Token::Colon) { None } else { Some(parser.a_expr()?) };
            Ok(match (low, parser.eat(&Token::Colon)) {
                (Some(index), false) => StepKind::Subscript(index),
                (low, _) => StepKind::Slice(low, if parser.at(CLOSE_SQUARE) { None } else { Some(parser.a_expr()?) }),
            })
        })
    }
}

pub(super) fn typed(operand: Expr, target: TypeName) -> ExprKind {
    ExprKind::Cast(Box::new(Cast { operand, target, syntax: CastSyntax::TypedLiteral }))
}
