//! Expressions. `a_expr` and `b_expr` are read by precedence climbing over the system's own table.

mod calcite;
mod calls;
mod constructors;
mod json;
mod json_paths;
mod operators;
mod primary;
mod special;
mod windows;
mod xml;

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::names::{builtin, is_op};
use super::{Parsed, Parser};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Associativity, Class, Feature};
use crate::syntax::words::Reservation;

/// Where an expression stands, as far as that decides which words go on with it.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Anywhere,
    /// gram.y's `b_expr`, which leaves AND, IN, NOT and the like to what surrounds it.
    Restricted,
    /// In a select list, where an operator's keyword may be the column's label.
    Target,
    /// First in SUBSTRING, where SIMILAR needs no TO.
    Substring,
}

impl Context {
    /// The context of an operator's operands.
    fn inner(self) -> Context {
        if self == Context::Restricted { self } else { Context::Anywhere }
    }
}

/// The call of a built-in function that the keywords at `span` stand for.
fn implied_call(function: &str, span: Span, values: Vec<Expr>) -> ExprKind {
    let arguments = values.into_iter().map(|value| Argument { name: None, value }).collect();
    ExprKind::Call(Box::new(Call { name: builtin(function, span), arguments, sql_syntax: true, ..Call::default() }))
}

pub(super) fn literal(span: Span, literal: Literal) -> Expr {
    Expr { span, kind: ExprKind::Literal(literal) }
}

/// The literal that a number's text, with any minus, stands for.
pub(super) fn number(text: String) -> Literal {
    let is_integer = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    if is_integer { Literal::Integer(text) } else { Literal::Decimal(text) }
}

impl Parser<'_> {
    pub fn a_expr(&mut self) -> Parsed<Expr> {
        self.expr_above(0, Context::Anywhere)
    }

    pub fn b_expr(&mut self) -> Parsed<Expr> {
        self.expr_above(0, Context::Restricted)
    }

    /// The `a_expr` of `target_el`.
    pub fn target_expr(&mut self) -> Parsed<Expr> {
        self.expr_above(0, Context::Target)
    }

    pub fn expr_list(&mut self) -> Parsed<Vec<Expr>> {
        self.list(Self::a_expr)
    }

    /// `'(' a_expr ')'`
    pub fn parenthesised_expr(&mut self) -> Parsed<Expr> {
        self.parenthesised(Self::a_expr)
    }

    /// An `a_expr`, or else a `c_expr` if one of the keywords follows that. Says whether one did, and takes it.
    pub fn a_expr_or_c_expr_before(&mut self, keywords: &[K]) -> Parsed<(Expr, bool)> {
        self.nested(|parser| {
            let start = parser.span();
            let is_signed_number = parser.at_numeric_only() && matches!(parser.token_at(1), Token::Number(..));
            let is_simple = is_signed_number || !parser.at_prefix_operator() && !parser.at(K::DEFAULT);
            let left = parser.operand(Context::Anywhere)?;
            if is_simple && parser.eat_one_of(keywords).is_some() {
                return Ok((left, true));
            }
            Ok((parser.operations(left, start, 0, Context::Anywhere)?, false))
        })
    }

    pub fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { span: self.since(start), kind }
    }

    /// Whether an `a_expr` can start with the token `ahead` places on.
    pub fn starts_expr_at(&self, ahead: usize) -> bool {
        match self.token_at(ahead) {
            Token::Word(word) => match self.reservation_at(ahead) {
                Some(Reservation::Reserved) | None => special::starts_expr(word.keyword),
                Some(_) => true,
            },
            Token::Number(..) | Token::Placeholder(_) | Token::LParen | Token::Plus | Token::Minus => true,
            Token::SingleQuotedString(_) | Token::SingleQuotedByteStringLiteral(_) | Token::HexStringLiteral(_) => true,
            Token::Mod | Token::Caret => self.has_postfix_operators(),
            token => is_op(token),
        }
    }

    fn has_postfix_operators(&self) -> bool {
        self.grammar.precedence(Class::Postfix) > 0
    }

    /// An expression whose operators all bind tighter than `precedence`.
    fn expr_above(&mut self, precedence: u8, context: Context) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.span();
            let left = parser.operand(context.inner())?;
            parser.operations(left, start, precedence, context)
        })
    }

    /// Applies each operator that follows `left`, which began at `start`.
    fn operations(&mut self, mut left: Expr, start: Span, precedence: u8, context: Context) -> Parsed<Expr> {
        while let Some(class) = self.operator_class(context)
            && self.grammar.precedence(class) > precedence
        {
            if matches!(left.kind, ExprKind::Operator(_)) && self.continues_chain(class) {
                self.extend_chain()?;
            } else {
                self.push_down()?;
            }
            let kind = self.operation(left, start, class, context.inner())?;
            left = self.node(start, kind);
        }
        Ok(left)
    }

    /// The operand to the right of an operator of this class.
    fn right_operand(&mut self, class: Class, context: Context) -> Parsed<Expr> {
        let precedence = self.grammar.precedence(class);
        let associativity = self.grammar.associativity(class);
        let operand = self.expr_above(precedence - u8::from(associativity == Associativity::Right), context)?;
        if associativity == Associativity::NonAssociative {
            self.require(self.operator_class(context).is_none_or(|next| self.grammar.precedence(next) != precedence))?;
        }
        Ok(operand)
    }

    /// What an expression starts with: a `c_expr`, or one of the forms of `a_expr` that have no left operand.
    fn operand(&mut self, context: Context) -> Parsed<Expr> {
        let start = self.span();
        let restricted = context == Context::Restricted;
        match self.keyword() {
            K::NOT if !restricted => return self.negation(),
            K::DEFAULT if !restricted => return Ok(Expr { span: self.advance(), kind: ExprKind::Default }),
            K::UNIQUE if !restricted => return self.unique_predicate(),
            _ if self.at_prefix_operator() => return self.prefix_operation(context),
            _ => {}
        }
        let primary = self.c_expr()?;
        match primary.kind {
            _ if self.has(Feature::CalciteExpressions) => self.after_calcite_primary(primary, start),
            ExprKind::Row { fields, .. }
                if primary.span.start == start.start && !restricted && self.at(K::OVERLAPS) =>
            {
                self.compare_periods("overlaps", fields, start)
            }
            _ => Ok(primary),
        }
    }
}
