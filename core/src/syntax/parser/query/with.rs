//! WITH, and its common table expressions.

use sqlparser::keywords::Keyword as K;

use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Feature, Place};
use crate::syntax::parser::cursor::OPEN;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn opt_with_clause(&mut self) -> Parsed<Option<With>> {
        if !self.at(K::WITH) || !self.has(Feature::ModernQueries) {
            return Ok(None);
        }
        self.decline(Place::With)?;
        self.advance();
        let is_name = self.keyword_at(1) == K::AS || self.token_at(1) == OPEN;
        let recursive = !is_name && self.eat_if(Feature::Recursion, K::RECURSIVE);
        Ok(Some(With { recursive, tables: self.list(Self::common_table_expr)? }))
    }

    fn common_table_expr(&mut self) -> Parsed<CommonTable> {
        let name = self.col_id()?;
        let columns = self.opt_column_list()?;
        self.expect(K::AS)?;
        self.eat_phrase(&["materialized", "not materialized"]);
        let query = *self.parenthesised(Self::preparable_stmt)?;
        let search = self.after(K::SEARCH, Self::opt_search_clause)?;
        let cycle = self.after(K::CYCLE, Self::opt_cycle_clause)?;
        Ok(CommonTable { name, columns, query, search, cycle })
    }

    fn opt_search_clause(&mut self) -> Parsed<Search> {
        let breadth_first = self.expect_phrase(&["breadth", "depth"])? == "breadth";
        self.expect([K::FIRST, K::BY])?;
        let by = self.list(Self::col_id)?;
        self.expect(K::SET)?;
        Ok(Search { breadth_first, by, set: self.col_id()? })
    }

    fn opt_cycle_clause(&mut self) -> Parsed<Box<Cycle>> {
        let columns = self.list(Self::col_id)?;
        self.expect(K::SET)?;
        let set = self.col_id()?;
        let marks = self.after(K::TO, |parser| {
            let mark = parser.aexpr_const()?;
            parser.expect(K::DEFAULT)?;
            Ok((mark, parser.aexpr_const()?))
        })?;
        self.expect(K::USING)?;
        Ok(Box::new(Cycle { columns, set, marks, using: self.col_id()? }))
    }
}
