//! What surrounds a SELECT: WITH, set operations, ORDER BY, LIMIT and locking.

use sqlparser::{ast as sql, tokenizer};

use super::hooks::Cut;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::Refusal;
use crate::syntax::grammar::Feature;
use crate::syntax::tokens::{index_of, span_of, stub};

const LOCKS: [(&str, &str); 4] = [
    ("for update", "FOR UPDATE"),
    ("for no key update", "FOR NO KEY UPDATE"),
    ("for share", "FOR SHARE"),
    ("for key share", "FOR KEY SHARE"),
];

pub(super) fn plain_query(span: Span, body: QueryBody) -> Query {
    let (order_by, locking) = (Vec::new(), Vec::new());
    Query { span, with: None, body, order_by, limit: None, offset: None, with_ties: false, locking }
}

impl Reader<'_, '_> {
    /// A query, or a statement that modifies data.
    pub fn query(&mut self) -> Parsed<Query> {
        let start = self.span();
        let with = self.with()?;
        let mut query = match self.modification()? {
            Some(body) => plain_query(start, body),
            None => self.sorted_query()?,
        };
        if with.is_some() {
            self.only_once(query.with.is_some(), "WITH", start)?;
            query.with = with;
        }
        query.span = self.since(start);
        Ok(query)
    }

    pub fn select_query(&mut self) -> Parsed<Query> {
        let query = self.query()?;
        self.reject_modification(query)
    }

    pub fn reject_modification(&self, query: Query) -> Parsed<Query> {
        match query.body {
            QueryBody::Select(_) | QueryBody::Values(_) | QueryBody::SetOperation(_) => Ok(query),
            _ => Err(self.unexpected_at(span_of(self.parser.token_at(self.index_at(query.span.start)).span))),
        }
    }

    /// How many parentheses surround the subquery that comes next.
    pub fn subquery_depth(&self) -> Option<usize> {
        let depth = (0..).take_while(|&ahead| self.text_at(ahead) == "(").count() as isize;
        stub(self.token_at(depth))?;
        // A lone one that is left open counts, so that an error inside it is found before the missing parenthesis.
        (depth == 1 || (0..depth).all(|closed| self.text_at(depth + 2 + closed) == ")")).then_some(depth as usize)
    }

    pub fn at_subquery(&self) -> bool {
        self.subquery_depth().is_some_and(|depth| depth > 0)
    }

    #[inline(never)]
    pub fn subquery(&mut self) -> Parsed<Box<Query>> {
        let query = self.any_subquery()?;
        self.reject_modification(query).map(Box::new)
    }

    fn any_subquery(&mut self) -> Parsed<Query> {
        let Some(depth) = self.subquery_depth() else {
            self.eat("(");
            return Err(self.unexpected());
        };
        self.advance(depth);
        let Cut::Query(query) = self.take_cut(self.token_at(0).span)? else { return Err(self.unexpected()) };
        self.advance(2);
        (0..depth).try_for_each(|_| self.expect(")"))?;
        Ok(query)
    }

    /// What the stub at `location` stands for.
    pub fn take_cut(&self, location: tokenizer::Span) -> Parsed<Cut> {
        let cut = self.hooks.cuts.borrow_mut().get_mut(index_of(location)).and_then(Option::take);
        let (cut, depth) = cut.ok_or_else(|| self.unexpected())?.map_err(|error| self.hooks.raise(error))?;
        self.hooks.reach(depth, span_of(location))?;
        Ok(cut)
    }

    fn with(&mut self) -> Parsed<Option<With>> {
        if !self.has(Feature::ModernQueries) || !self.eat("with") {
            return Ok(None);
        }
        let recursive = !matches!(self.text_at(1), "as" | "(") && self.eat("recursive");
        Ok(Some(With { recursive, tables: self.list(Self::common_table)? }))
    }

    fn common_table(&mut self) -> Parsed<CommonTable> {
        let name = self.identifier()?;
        let columns = self.optional_columns()?;
        self.expect("as")?;
        self.eat_any(&["materialized", "not materialized"]);
        let query = self.any_subquery()?;
        let search = if self.eat("search") { Some(self.search()?) } else { None };
        let cycle = if self.eat("cycle") { Some(Box::new(self.cycle()?)) } else { None };
        Ok(CommonTable { name, columns, query, search, cycle })
    }

    fn search(&mut self) -> Parsed<Search> {
        let breadth_first = self.expect_any(&["breadth", "depth"])? == "breadth";
        self.expect("first by")?;
        let by = self.list(Self::identifier)?;
        self.expect("set")?;
        Ok(Search { breadth_first, by, set: self.identifier()? })
    }

    fn cycle(&mut self) -> Parsed<Cycle> {
        let columns = self.list(Self::identifier)?;
        self.expect("set")?;
        let set = self.identifier()?;
        let mut marks = None;
        if let Some(mark) = self.clause("to")? {
            self.expect("default")?;
            marks = Some((mark, self.expr()?));
        }
        self.expect("using")?;
        Ok(Cycle { columns, set, marks, using: self.identifier()? })
    }

    fn sorted_query(&mut self) -> Parsed<Query> {
        let mut query = self.set_expression(0)?;
        let start = self.span();
        if let Some(sql::OrderBy { kind: sql::OrderByKind::Expressions(keys), .. }) =
            &self.parser.parse_optional_order_by()?
        {
            self.only_once(!query.order_by.is_empty(), "ORDER BY", start)?;
            query.order_by = self.lower_sort_keys(keys)?;
        }
        let locked_first = self.locking(&mut query)?;
        let offset_first = self.offset(&mut query)?;
        self.limit(&mut query)?;
        if !offset_first {
            self.offset(&mut query)?;
        }
        if !locked_first {
            self.locking(&mut query)?;
        }
        Ok(query)
    }

    fn only_once(&self, repeated: bool, clause: &'static str, span: Span) -> Parsed<()> {
        if repeated { Err(self.refuse(span, Refusal::Repeated(clause))) } else { Ok(()) }
    }

    /// The arms are read one by one, since sqlparser's own tree does not say where each begins and ends.
    fn set_expression(&mut self, precedence: u8) -> Parsed<Query> {
        let start = self.span();
        let outer = self.hooks.depth.take();
        let mut left = self.arm()?;
        loop {
            let (operator, binds) = match self.text() {
                "union" => (SetOperator::Union, 1),
                "except" => (SetOperator::Except, 1),
                "intersect" => (SetOperator::Intersect, 2),
                _ => break,
            };
            if binds <= precedence {
                break;
            }
            let keyword = self.span();
            self.advance(1);
            let all = self.eat_any(&["all", "distinct"]) == Some("all");
            let operator_span = self.since(keyword);
            let left_depth = self.hooks.depth.take().chained();
            let right = self.set_expression(binds)?;
            self.hooks.reach(left_depth.max(self.hooks.depth.get().nested()), operator_span)?;
            let operation = SetOperation { operator, all, left, right };
            left = plain_query(self.since(start), QueryBody::SetOperation(Box::new(operation)));
        }
        self.hooks.reach(outer, start)?;
        Ok(left)
    }

    fn arm(&mut self) -> Parsed<Query> {
        let start = self.span();
        let body = match self.text() {
            "select" => QueryBody::Select(self.select()?),
            "table" if self.has(Feature::ValuesQuery) => QueryBody::Select(self.table_query()?),
            "values" if self.has(Feature::ValuesQuery) => QueryBody::Values(self.values()?),
            _ => return self.subquery().map(|query| *query),
        };
        Ok(plain_query(self.since(start), body))
    }

    #[inline(never)]
    pub fn values(&mut self) -> Parsed<Vec<ValuesRow>> {
        self.expect("values")?;
        if !self.at("(") {
            self.require(self.has(Feature::CalciteExpressions))?;
            return self.list(|reader| {
                let value = reader.expr()?;
                let span = value.span;
                Ok(ValuesRow {
                    span,
                    values: if let ExprKind::Row { fields, .. } = value.kind { fields } else { vec![value] },
                })
            });
        }
        let mut rows = Vec::new();
        for row in self.parser.parse_values(false, false)?.rows {
            let span = span_of(row.opening_token.0.span).to(span_of(row.closing_token.0.span));
            if let Some(ValuesRow { span: first, .. }) = rows.first().filter(|_| !self.has(Feature::ValuesQuery)) {
                return Err(self.unexpected_after(*first));
            }
            rows.push(ValuesRow { span, values: self.take_all(&row.content)? });
        }
        Ok(rows)
    }

    fn offset(&mut self, query: &mut Query) -> Parsed<bool> {
        let start = self.span();
        if !self.eat("offset") {
            return Ok(false);
        }
        self.only_once(query.offset.is_some(), "OFFSET", start)?;
        query.offset = Some(self.expr()?);
        self.eat_any(&["row", "rows"]);
        Ok(true)
    }

    fn limit(&mut self, query: &mut Query) -> Parsed<()> {
        let start = self.span();
        let Some(keyword) = self.eat_any(&["limit", "fetch first", "fetch next"]) else { return Ok(()) };
        self.only_once(query.limit.is_some(), "LIMIT", start)?;
        let span = self.span();
        query.limit = Some(match keyword {
            "limit" if self.eat("all") => Expr { span, kind: ExprKind::Literal(Literal::Null) },
            "limit" => self.expr()?,
            _ if matches!(self.text(), "row" | "rows") => {
                Expr { span, kind: ExprKind::Literal(Literal::Integer("1".into())) }
            }
            _ => self.expr()?,
        });
        if keyword == "limit" && self.at(",") {
            return Err(self.refuse(start, Refusal::LimitWithComma));
        }
        if keyword != "limit" {
            self.expect_any(&["row", "rows"])?;
            query.with_ties = self.expect_any(&["only", "with ties"])? != "only";
        }
        if query.with_ties && query.order_by.is_empty() {
            return Err(self.refuse(self.since(start), Refusal::TiesWithoutOrder));
        }
        Ok(())
    }

    fn locking(&mut self, query: &mut Query) -> Parsed<bool> {
        let locks = self.at("for");
        while self.at("for") && !self.eat("for read only") {
            let start = self.span();
            let Some(&(_, strength)) = LOCKS.iter().find(|(keywords, _)| self.eat(keywords)) else {
                self.advance(1);
                return Err(self.unexpected());
            };
            let tables = if self.eat("of") { self.list(Self::relation_name)? } else { Vec::new() };
            self.eat_any(&["nowait", "skip locked"]);
            query.locking.push(Locking { span: self.since(start), strength, tables });
        }
        Ok(locks)
    }
}
