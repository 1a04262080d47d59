//! Queries: what surrounds a SELECT, and the set operations that join several.

mod from;
mod limit;
mod modify;
mod select;
mod with;

use sqlparser::keywords::Keyword as K;

use super::cursor::{CLOSE, OPEN, refuse_with};
use super::{Parsed, Parser};
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Feature, Place};

pub(super) use select::select_all;

pub(super) fn plain_query(span: Span, body: QueryBody) -> Box<Query> {
    let (order_by, locking) = (Vec::new(), Vec::new());
    Box::new(Query { span, with: None, body, order_by, limit: None, offset: None, with_ties: false, locking })
}

/// A clause outside a query's parentheses is merged into it, so the two must not both have it.
fn only_once(repeated: bool, clause: &'static str, span: Span) -> Parsed<()> {
    if repeated { refuse_with(span, &phrases::REPEATED_CLAUSE, clause) } else { Ok(()) }
}

impl Parser<'_> {
    /// Whether the word `ahead` places on starts a query, where an expression or a name could stand as well.
    pub fn starts_select_at(&self, ahead: usize) -> bool {
        match self.keyword_at(ahead) {
            K::SELECT | K::WITH | K::TABLE => true,
            // It may also name a column.
            K::VALUES => self.token_at(ahead + 1) == OPEN || self.has(Feature::CalciteExpressions),
            _ => false,
        }
    }

    /// Whether `select_with_parens` comes next, where a list of names could stand as well.
    pub fn at_select_with_parens(&self) -> bool {
        self.at(OPEN) && (self.token_at(1) == OPEN || self.starts_select_at(1))
    }

    /// Whether the query in parentheses that has just been read is the start, or the whole, of another.
    pub fn at_rest_of_select(&self) -> bool {
        let keyword = self.keyword();
        let is_clause = matches!(keyword, K::ORDER | K::LIMIT | K::OFFSET | K::FETCH | K::FOR);
        is_clause || set_operator(keyword).is_some() || self.at(CLOSE)
    }

    /// A query, or a statement that modifies data.
    pub fn preparable_stmt(&mut self) -> Parsed<Box<Query>> {
        self.with_clause_and(|parser| {
            let start = parser.span();
            let body = match parser.keyword() {
                K::INSERT => QueryBody::Insert(parser.insert_stmt()?),
                K::UPDATE => QueryBody::Update(parser.update_stmt()?),
                K::DELETE => QueryBody::Delete(parser.delete_stmt()?),
                K::MERGE if parser.has(Feature::Upserts) => QueryBody::Merge(parser.merge_stmt()?),
                _ => return parser.sorted_select_clause(None),
            };
            Ok(plain_query(start, body))
        })
    }

    /// Also gram.y's `SelectStmt`, since a query in parentheses is a `select_clause`.
    pub fn select_no_parens(&mut self) -> Parsed<Box<Query>> {
        self.with_clause_and(|parser| parser.sorted_select_clause(None))
    }

    pub fn select_with_parens(&mut self) -> Parsed<Box<Query>> {
        self.parenthesised(Self::select_no_parens)
    }

    /// The rest of a `select_no_parens` whose first arm has been read, in the parentheses at `written`.
    pub fn select_from_first_arm(&mut self, arm: Box<Query>, written: Span) -> Parsed<Box<Query>> {
        if self.at(CLOSE) {
            return Ok(arm);
        }
        let mut query = self.sorted_select_clause(Some((arm, written)))?;
        query.span = self.since(written);
        Ok(query)
    }

    fn with_clause_and(&mut self, body: fn(&mut Self) -> Parsed<Box<Query>>) -> Parsed<Box<Query>> {
        let start = self.span();
        let with = self.opt_with_clause()?;
        let mut query = self.apart(body)?;
        if with.is_some() {
            only_once(query.with.is_some(), "WITH", start)?;
            query.with = with;
        }
        query.span = self.since(start);
        Ok(query)
    }

    /// `select_clause`, and the clauses that sort, limit and lock its rows.
    fn sorted_select_clause(&mut self, first_arm: Option<(Box<Query>, Span)>) -> Parsed<Box<Query>> {
        let start = self.span();
        let (arm, start) = match first_arm {
            Some(arm) => arm,
            None => (self.select_arm()?, start),
        };
        let mut query = self.set_operations(arm, start, 0)?;
        self.select_options(&mut query)?;
        self.decline(Place::Clause).map(|()| query)
    }

    /// Applies each set operator that binds tighter than `precedence` to `left`, which began at `start`.
    fn set_operations(&mut self, mut left: Box<Query>, start: Span, precedence: u8) -> Parsed<Box<Query>> {
        while let Some((operator, binds)) = set_operator(self.keyword())
            && binds > precedence
        {
            self.extend_chain()?;
            self.advance();
            let all = self.eat_one_of(&[K::ALL, K::DISTINCT]) == Some(K::ALL);
            let right = self.nested(|parser| {
                let (start, arm) = (parser.span(), parser.select_arm()?);
                parser.set_operations(arm, start, binds)
            })?;
            left = self.set_operation(start, operator, all, left, right);
        }
        Ok(left)
    }

    /// Apart from its caller, whose frame would otherwise hold two whole queries while it recurses.
    #[inline(never)]
    fn set_operation(
        &self,
        start: Span,
        operator: SetOperator,
        all: bool,
        left: Box<Query>,
        right: Box<Query>,
    ) -> Box<Query> {
        let operation = SetOperation { operator, all, left: *left, right: *right };
        plain_query(self.since(start), QueryBody::SetOperation(Box::new(operation)))
    }

    /// A `select_clause` that is no set operation.
    fn select_arm(&mut self) -> Parsed<Box<Query>> {
        let start = self.span();
        let body = match self.keyword() {
            K::SELECT => QueryBody::Select(self.simple_select()?),
            K::TABLE if self.has(Feature::ValuesQuery) => QueryBody::Select(self.table_select()?),
            K::VALUES if self.has(Feature::ValuesQuery) => QueryBody::Values(self.values_clause()?),
            _ => return self.select_with_parens().and_then(|query| self.decline(Place::Clause).map(|()| query)),
        };
        self.decline(Place::Clause)?;
        Ok(plain_query(self.since(start), body))
    }

    pub fn opt_sort_clause(&mut self) -> Parsed<Vec<SortKey>> {
        if self.at(K::ORDER) { self.sort_clause() } else { Ok(Vec::new()) }
    }

    pub fn sort_clause(&mut self) -> Parsed<Vec<SortKey>> {
        self.expect([K::ORDER, K::BY])?;
        self.list(Self::sortby)
    }

    fn sortby(&mut self) -> Parsed<SortKey> {
        let expr = self.a_expr()?;
        let using = self.after(K::USING, Self::qual_all_op)?;
        let descending = using.is_none() && self.cursor.parse_asc_desc() == Some(false);
        Ok(SortKey { expr, descending, using, nulls_first: self.opt_nulls_order() })
    }

    /// Whether nulls come first, if that is said.
    pub fn opt_nulls_order(&mut self) -> Option<bool> {
        if !self.has(Feature::ModernQueries) {
            return None;
        }
        let first = self.cursor.parse_keywords(&[K::NULLS, K::FIRST]);
        (first || self.cursor.parse_keywords(&[K::NULLS, K::LAST])).then_some(first)
    }
}

/// The operator that a keyword stands for, and its precedence.
fn set_operator(keyword: K) -> Option<(SetOperator, u8)> {
    match keyword {
        K::UNION => Some((SetOperator::Union, 1)),
        K::EXCEPT => Some((SetOperator::Except, 1)),
        K::INTERSECT => Some((SetOperator::Intersect, 2)),
        _ => None,
    }
}
