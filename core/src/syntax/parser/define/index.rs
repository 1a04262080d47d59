//! CREATE INDEX, and the keys that it shares with constraints, partitions and ON CONFLICT.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::syntax::ast::*;
use crate::syntax::parser::cursor::OPEN;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn index_stmt(&mut self) -> Parsed<Definition> {
        let unique = self.eat(K::UNIQUE);
        self.expect(K::INDEX)?;
        let concurrently = self.eat(K::CONCURRENTLY);
        let if_not_exists = self.keyword_at(1) == K::NOT && self.if_not_exists();
        let name = if if_not_exists || !self.at(K::ON) { Some(self.col_id()?) } else { None };
        self.expect(K::ON)?;
        let (only, table) = (self.at(K::ONLY), self.relation_expr()?);
        let method = self.after(K::USING, Self::col_id)?;
        let keys = self.parenthesised_list(Self::index_elem)?;
        let include = self.after(K::INCLUDE, |parser| parser.parenthesised_list(Self::index_elem))?.unwrap_or_default();
        self.opt_unique_null_treatment();
        self.opt_reloptions()?;
        self.after(K::TABLESPACE, Self::col_id)?;
        let body = IndexBody { method, keys, include, predicate: self.where_clause()? };
        Ok(Definition::Index(CreateIndex { name, if_not_exists, unique, concurrently, table, only, body }))
    }

    /// A column, a call or an expression in parentheses, with its collation, operator class and order.
    pub fn index_elem(&mut self) -> Parsed<IndexKey> {
        let key = self.part_elem()?;
        if key.class.is_some() && self.at(OPEN) {
            self.reloptions()?;
        }
        let direction = self.cursor.parse_asc_desc().map(|_| "ASC/DESC");
        let nulls = self.opt_nulls_order().map(|_| "NULLS FIRST/LAST");
        Ok(IndexKey { order: direction.or(nulls), ..key })
    }

    pub(super) fn part_elem(&mut self) -> Parsed<IndexKey> {
        let expr = if self.at(OPEN) {
            self.parenthesised_expr()?
        } else if self.at_col_id() && !matches!(self.token_at(1), Token::LParen | Token::Period | Token::LBracket) {
            IndexKey::of_column(self.col_id()?).expr
        } else {
            self.func_expr_windowless()?
        };
        let collation = self.after(K::COLLATE, Self::any_name)?;
        let class = if self.at_col_id() { Some(self.any_name()?) } else { None };
        Ok(IndexKey { expr, collation, class, order: None, operator: None })
    }
}
