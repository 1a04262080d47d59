//! The clauses that end a query: ORDER BY, LIMIT, OFFSET, FETCH and FOR UPDATE.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::only_once;
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{COMMA, refuse};
use crate::syntax::parser::expr::{literal, number};
use crate::syntax::parser::{Parsed, Parser};

const LOCKS: [&str; 4] = ["FOR UPDATE", "FOR NO KEY UPDATE", "FOR SHARE", "FOR KEY SHARE"];

#[derive(Default)]
struct SelectOptions {
    order_by: Vec<SortKey>,
    limit: Option<Expr>,
    offset: Option<Expr>,
    /// Where LIMIT or FETCH, OFFSET, and WITH TIES stand.
    limit_keyword: Span,
    offset_keyword: Span,
    ties: Option<Span>,
    locking: Vec<Locking>,
    skips_locked: bool,
}

impl Parser<'_> {
    /// Reads whichever of the clauses come next, and adds them to the query.
    #[inline(never)]
    pub(super) fn select_options(&mut self, query: &mut Query) -> Parsed<()> {
        if !matches!(self.keyword(), K::ORDER | K::LIMIT | K::OFFSET | K::FETCH | K::FOR) {
            return Ok(());
        }
        let mut options = SelectOptions { order_by: self.opt_sort_clause()?, ..SelectOptions::default() };
        let locks_first = self.opt_for_locking_clause(&mut options)?;
        let offset_first = self.offset_clause(&mut options)?;
        self.limit_clause(&mut options)?;
        if !offset_first {
            self.offset_clause(&mut options)?;
        }
        if !locks_first {
            self.opt_for_locking_clause(&mut options)?;
        }
        insert_select_options(query, options)
    }

    /// Returns whether there was one.
    fn offset_clause(&mut self, options: &mut SelectOptions) -> Parsed<bool> {
        if self.at(K::OFFSET) {
            options.offset_keyword = self.advance();
            options.offset = Some(self.a_expr_or_c_expr_before(&[K::ROW, K::ROWS])?.0);
        }
        Ok(options.offset.is_some())
    }

    fn limit_clause(&mut self, options: &mut SelectOptions) -> Parsed<()> {
        options.limit_keyword = self.span();
        if self.eat(K::LIMIT) {
            options.limit = Some(if self.at(K::ALL) { literal(self.advance(), Literal::Null) } else { self.a_expr()? });
            if self.after(COMMA, Self::a_expr)?.is_some() {
                return refuse(options.limit_keyword, &phrases::LIMIT_WITH_COMMA);
            }
        } else if self.eat_if(Feature::ModernQueries, K::FETCH) {
            self.expect_one_of(&[K::FIRST, K::NEXT])?;
            options.limit = Some(self.select_fetch_first_value()?);
            self.expect_one_of(&[K::ROW, K::ROWS])?;
            let start = self.span();
            options.ties = (self.expect_phrase(&["only", "with ties"])? != "only").then(|| self.since(start));
        }
        Ok(())
    }

    /// Without one, the count is 1.
    fn select_fetch_first_value(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if matches!((self.keyword(), self.keyword_at(1)), (K::ROW | K::ROWS, K::ONLY | K::WITH)) {
            return Ok(literal(start, Literal::Integer("1".into())));
        }
        if !matches!(self.token(), Token::Plus | Token::Minus) {
            return self.nested(Self::c_expr);
        }
        self.numeric_only().map(|text| literal(self.since(start), number(text)))
    }

    /// Returns whether there was one.
    fn opt_for_locking_clause(&mut self, options: &mut SelectOptions) -> Parsed<bool> {
        let is_present = self.at(K::FOR);
        if !is_present || self.eat([K::FOR, K::READ, K::ONLY]) {
            return Ok(is_present);
        }
        while self.at(K::FOR) {
            let start = self.span();
            let strength = self.for_locking_strength()?;
            let tables = self.after(K::OF, |parser| parser.list(Self::qualified_name))?.unwrap_or_default();
            options.skips_locked |= !self.eat(K::NOWAIT) && self.eat([K::SKIP, K::LOCKED]);
            options.locking.push(Locking { span: self.since(start), strength, tables });
        }
        Ok(true)
    }

    pub(super) fn for_locking_strength(&mut self) -> Parsed<&'static str> {
        self.require(self.has(Feature::RowLocks))?;
        self.expect_phrase(if self.has(Feature::ModernQueries) { &LOCKS } else { &LOCKS[..1] })
    }
}

/// gram.y's `insertSelectOptions`.
fn insert_select_options(query: &mut Query, mut options: SelectOptions) -> Parsed<()> {
    if let Some(first) = options.order_by.first() {
        only_once(!query.order_by.is_empty(), "ORDER BY", first.expr.span)?;
        query.order_by = options.order_by;
    }
    query.locking.append(&mut options.locking);
    if options.offset.is_some() {
        only_once(query.offset.is_some(), "OFFSET", options.offset_keyword)?;
        query.offset = options.offset;
    }
    if options.limit.is_some() {
        only_once(query.limit.is_some(), "LIMIT", options.limit_keyword)?;
        query.limit = options.limit;
    }
    match options.ties {
        Some(span) if query.order_by.is_empty() => return refuse(span, &phrases::TIES_WITHOUT_ORDER),
        Some(span) if options.skips_locked => return refuse(span, &phrases::TIES_WITH_SKIP),
        ties => query.with_ties |= ties.is_some(),
    }
    Ok(())
}
