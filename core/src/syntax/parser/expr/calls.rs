//! `func_expr`: a call by name, and the clauses that follow an aggregate's.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{CLOSE, COMMA, STAR, refuse_with};
use crate::syntax::parser::names::qualified;
use crate::syntax::parser::types::named;
use crate::syntax::parser::{Parsed, Parser};

/// A call of a function whose name is a keyword, written as any other is.
pub(super) fn plain_call(function: &str, keyword: Span, arguments: Vec<Argument>) -> ExprKind {
    let name = Name { span: keyword, schema: None, name: function.into() };
    ExprKind::Call(Box::new(Call { name, arguments, ..Call::default() }))
}

pub(super) fn unnamed(value: Expr) -> Argument {
    Argument { name: None, value }
}

impl Parser<'_> {
    /// Reads from the parenthesis after a name. A string after the closing one makes it all a typed literal.
    pub(super) fn func_expr(&mut self, name: Vec<Ident>) -> Parsed<ExprKind> {
        let is_plain_list = !matches!(self.keyword_at(1), K::ALL | K::DISTINCT);
        let mut call = self.func_application(Name::default())?;
        if self.is_sconst_at(0) && is_plain_list && !call.arguments.is_empty() && !call.variadic {
            return self.typed_literal_with_modifiers(name, *call);
        }
        call.name = qualified(name)?;
        self.mark_unit_argument(&mut call);
        if self.has(Feature::ModernQueries) {
            self.within_group_clause(&mut call)?;
            call.filter = self.filter_clause()?;
            call.ignore_nulls = self.null_treatment()?;
            call.over = self.over_clause()?;
        }
        Ok(ExprKind::Call(call))
    }

    /// A call in FROM or in an index's key, where it can be no aggregate or window function.
    pub fn func_expr_windowless(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.span();
            let special = match parser.json_aggregate_func() {
                Some(form) => parser.read_form(form).map(Some),
                None => parser.func_expr_common_subexpr(),
            };
            let kind = match special? {
                Some(kind) => kind,
                None => {
                    let name = parser.func_name()?;
                    ExprKind::Call(parser.func_application(name)?)
                }
            };
            Ok(parser.node(start, kind))
        })
    }

    /// The parentheses of a call, and what is in them.
    pub fn func_application(&mut self, name: Name) -> Parsed<Box<Call>> {
        let mut call = Box::new(Call { name, ..Call::default() });
        self.parenthesised(|parser| {
            call.star = parser.eat(STAR);
            if call.star || parser.at(CLOSE) {
                return Ok(());
            }
            let quantifier = parser.eat_one_of(&[K::ALL, K::DISTINCT]);
            call.distinct = quantifier == Some(K::DISTINCT);
            loop {
                call.variadic = quantifier.is_none() && parser.eat(K::VARIADIC);
                call.arguments.push(parser.func_arg_expr()?);
                if call.variadic || !parser.eat(COMMA) {
                    break;
                }
            }
            if parser.has(Feature::ModernQueries) {
                call.order_by = parser.opt_sort_clause()?;
            }
            Ok(())
        })?;
        Ok(call)
    }

    pub(super) fn at_named_argument(&self) -> bool {
        matches!(self.token_at(1), Token::RArrow | Token::Assignment)
            && self.has(Feature::NamedArguments)
            && self.at_type_function_name()
    }

    pub(super) fn func_arg_expr(&mut self) -> Parsed<Argument> {
        let mut name = None;
        if self.at_named_argument() {
            name = Some(self.type_function_name()?);
            self.advance();
        }
        Ok(Argument { name, value: self.a_expr()? })
    }

    /// `geometry(point, 4326) '…'`, whose modifiers have been read as arguments.
    fn typed_literal_with_modifiers(&mut self, name: Vec<Ident>, modifiers: Call) -> Parsed<ExprKind> {
        let mut ty = self.type_named(name)?;
        for Argument { name, value } in modifiers.arguments {
            if let Some(name) = name {
                return refuse_with(name.span, &phrases::MODIFIER_WITH, "parameter name");
            }
            self.add_modifier(&mut ty, value);
        }
        if let Some(key) = modifiers.order_by.first() {
            return refuse_with(key.expr.span, &phrases::MODIFIER_WITH, "ORDER BY");
        }
        let span = self.since(ty.name.span);
        self.typed_literal(named(ty, span))
    }

    fn within_group_clause(&mut self, call: &mut Call) -> Parsed<()> {
        let start = self.span();
        if !self.eat_if(Feature::WithinGroup, [K::WITHIN, K::GROUP]) {
            return Ok(());
        }
        let order_by = self.parenthesised(Self::sort_clause)?;
        let conflicts = [
            (!call.order_by.is_empty(), "multiple ORDER BY clauses"),
            (call.distinct, "DISTINCT"),
            (call.variadic, "VARIADIC"),
        ];
        if let Some((_, conflict)) = conflicts.into_iter().find(|&(arises, _)| arises) {
            return refuse_with(self.since(start), &phrases::WITHIN_GROUP_WITH, conflict);
        }
        (call.order_by, call.within_group) = (order_by, true);
        Ok(())
    }

    pub(super) fn filter_clause(&mut self) -> Parsed<Option<Expr>> {
        self.after(K::FILTER, |parser| {
            parser.parenthesised(|parser| parser.expect(K::WHERE).and_then(|()| parser.a_expr()))
        })
    }

    fn null_treatment(&mut self) -> Parsed<Option<bool>> {
        let Some(keyword) = self.eat_one_of(&[K::IGNORE, K::RESPECT]) else { return Ok(None) };
        self.expect(K::NULLS)?;
        Ok(Some(keyword == K::IGNORE))
    }
}
