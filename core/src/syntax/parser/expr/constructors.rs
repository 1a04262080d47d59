//! Arrays, rows, lists and maps.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::calls::{plain_call, unnamed};
use super::primary::InParentheses;
use super::special::Form;
use super::{Context, implied_call};
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Class, Feature};
use crate::syntax::parser::cursor::{CLOSE, OPEN, OPEN_SQUARE, refuse_with};
use crate::syntax::parser::{Parsed, Parser};

impl<'s> Parser<'s> {
    /// The constructor that the next keyword starts.
    pub(super) fn constructor(&self) -> Option<Form<'s>> {
        let lists = self.has(Feature::ListsAndMaps);
        let calcite = self.has(Feature::CalciteExpressions);
        let form: Form = match (self.keyword(), self.token_at(1)) {
            (K::ROW, Token::LParen) => |parser, _| Ok(ExprKind::Row { fields: parser.explicit_row()?, explicit: true }),
            (K::ARRAY, Token::LParen) if calcite => {
                |parser, keyword| parser.collect_or_call(SubqueryKind::Array, "array", keyword)
            }
            (K::ARRAY, Token::LParen) => {
                |parser, _| Ok(ExprKind::Subquery(SubqueryKind::Array, parser.select_with_parens()?))
            }
            (K::ARRAY, _) => |parser, _| parser.array_expr(),
            (K::LIST, Token::LParen) if lists => {
                |parser, _| Ok(ExprKind::Subquery(SubqueryKind::List, parser.select_with_parens()?))
            }
            (K::LIST, Token::LBracket) if lists => |parser, _| parser.list_expr(),
            (K::MAP, Token::LParen) if lists || calcite => {
                |parser, keyword| parser.collect_or_call(SubqueryKind::Map, "map", keyword)
            }
            (K::MAP, Token::LBracket) if lists => |parser, _| parser.map_expr(),
            (K::MAP, Token::LBracket) if calcite => Self::alternating_map,
            _ => return None,
        };
        Some(form)
    }

    /// What follows ROW.
    fn explicit_row(&mut self) -> Parsed<Vec<Expr>> {
        self.parenthesised(|parser| parser.optional_list(Self::a_expr))
    }

    fn implicit_row(&mut self) -> Parsed<Vec<Expr>> {
        self.parenthesised(|parser| {
            let fields = parser.expr_list()?;
            parser.require(fields.len() > 1).map(|()| fields)
        })
    }

    /// `row OVERLAPS row`, and Calcite's other operators on periods. `ends` are the fields of the left row.
    pub(super) fn compare_periods(&mut self, operator: &str, mut ends: Vec<Expr>, start: Span) -> Parsed<Expr> {
        let (left, first) = (self.since(start), self.span());
        self.expect(operator)?;
        let (keywords, right_start) = (self.since(first), self.span());
        let takes_instant = operator == "contains";
        let right = match takes_instant {
            _ if self.eat(K::ROW) => self.explicit_row()?,
            true if self.at(OPEN) => self.parenthesised(Self::expr_list)?,
            true => vec![self.expr_above(self.grammar.precedence(Class::Equal), Context::Anywhere)?],
            false => self.implicit_row()?,
        };
        if ends.len() != 2 {
            return refuse_with(left, &phrases::OVERLAPS_ARGUMENTS, "left");
        }
        if right.len() != 2 && !(takes_instant && right.len() == 1) {
            return refuse_with(self.since(right_start), &phrases::OVERLAPS_ARGUMENTS, "right");
        }
        ends.extend(right);
        Ok(self.node(start, implied_call(operator, keywords, ends)))
    }

    /// `ARRAY(…)` or `MAP(…)`, where it holds a query or the arguments of an ordinary call.
    fn collect_or_call(&mut self, kind: SubqueryKind, function: &str, keyword: Span) -> Parsed<ExprKind> {
        if self.token_at(1) == CLOSE {
            return self.parenthesised(|_| Ok(plain_call(function, keyword, Vec::new())));
        }
        Ok(match self.select_or_expr_list()? {
            InParentheses::Query(query) => ExprKind::Subquery(kind, query),
            InParentheses::Other(values) => plain_call(function, keyword, values.into_iter().map(unnamed).collect()),
        })
    }

    fn array_expr(&mut self) -> Parsed<ExprKind> {
        self.in_square_brackets(|parser| {
            // Only Materialize lets one layer mix `[…]` with other elements.
            let element = if parser.has(Feature::ListsAndMaps) {
                |parser: &mut Self| parser.element(Self::array_expr)
            } else if parser.at(OPEN_SQUARE) && !parser.has(Feature::CalciteExpressions) {
                |parser: &mut Self| parser.inner_layer(Self::array_expr)
            } else {
                Self::a_expr
            };
            parser.optional_list(element).map(ExprKind::Array)
        })
    }

    fn list_expr(&mut self) -> Parsed<ExprKind> {
        self.in_square_brackets(|parser| {
            parser.optional_list(|parser| parser.element(Self::list_expr)).map(ExprKind::List)
        })
    }

    /// `[k => v, …]`
    fn map_expr(&mut self) -> Parsed<ExprKind> {
        let entry = |parser: &mut Self| {
            let key = parser.a_expr()?;
            parser.expect(&Token::RArrow)?;
            Ok((key, parser.element(Self::map_expr)?))
        };
        self.in_square_brackets(|parser| parser.optional_list(entry).map(ExprKind::Map))
    }

    /// `[k, v, …]`. With a key left over it is a call, for the checker to refuse as Calcite does.
    fn alternating_map(&mut self, keyword: Span) -> Parsed<ExprKind> {
        let items = self.in_square_brackets(|parser| parser.optional_list(Self::a_expr))?;
        if items.len() % 2 == 1 {
            return Ok(implied_call("map", keyword, items));
        }
        let mut items = items.into_iter();
        Ok(ExprKind::Map(core::iter::from_fn(|| items.next().zip(items.next())).collect()))
    }

    /// An expression, or a constructor of the same kind with its keyword left out.
    fn element(&mut self, layer: fn(&mut Self) -> Parsed<ExprKind>) -> Parsed<Expr> {
        if self.at(OPEN_SQUARE) { self.inner_layer(layer) } else { self.a_expr() }
    }

    fn inner_layer(&mut self, layer: fn(&mut Self) -> Parsed<ExprKind>) -> Parsed<Expr> {
        let start = self.span();
        let kind = self.nested(layer)?;
        Ok(self.node(start, kind))
    }
}
