//! CREATE TRIGGER and CREATE CONSTRAINT TRIGGER.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::event;
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::parser::cursor::refuse;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn create_trig_stmt(&mut self, or_replace: bool) -> Parsed<Definition> {
        let is_constraint = self.eat(K::CONSTRAINT);
        self.expect(K::TRIGGER)?;
        let name = self.col_id()?;
        let timings: &[&str] = if is_constraint { &["after"] } else { &["after", "before", "instead of"] };
        let timing = match self.expect_phrase(timings)? {
            "after" => Timing::After,
            "before" => Timing::Before,
            _ => Timing::InsteadOf,
        };
        let (keywords, columns) = self.trigger_events()?;
        let (events, on_truncate) =
            (keywords.iter().copied().filter_map(event).collect(), keywords.contains(&K::TRUNCATE));
        self.expect(K::ON)?;
        let table = self.qualified_name()?;
        let (transition_tables, for_each_row) = if is_constraint {
            self.after(K::FROM, Self::qualified_name)?;
            self.constraint_attribute_spec(&mut ConstraintOptions::default());
            self.expect("for each row").map(|()| (None, true))?
        } else {
            (self.trigger_referencing()?, self.trigger_for_spec()?)
        };
        let condition = self.after(K::WHEN, Self::parenthesised_expr)?;
        self.expect_phrase(&["execute function", "execute procedure"])?;
        let function = self.func_name()?;
        self.parenthesised(|parser| parser.optional_list(Self::trigger_func_arg))?;
        Ok(Definition::Trigger(CreateTrigger {
            name,
            or_replace,
            timing,
            events,
            on_truncate,
            columns,
            table,
            transition_tables,
            for_each_row,
            condition,
            function,
        }))
    }

    /// Also gives the columns of UPDATE OF.
    fn trigger_events(&mut self) -> Parsed<(Vec<K>, Vec<Ident>)> {
        let (mut keywords, mut columns) = (Vec::new(), Vec::new());
        loop {
            let (span, keyword) = (self.span(), self.expect_one_of(&[K::INSERT, K::UPDATE, K::DELETE, K::TRUNCATE])?);
            if keywords.contains(&keyword) {
                return refuse(span, &phrases::REPEATED_EVENT);
            }
            if keyword == K::UPDATE && self.eat(K::OF) {
                columns = self.list(Self::col_id)?;
            }
            keywords.push(keyword);
            if !self.eat(K::OR) {
                return Ok((keywords, columns));
            }
        }
    }

    fn trigger_referencing(&mut self) -> Parsed<Option<Span>> {
        let start = self.span();
        if !self.eat(K::REFERENCING) {
            return Ok(None);
        }
        loop {
            self.expect_phrase(&["old", "new"])?;
            self.expect_one_of(&[K::TABLE, K::ROW])?;
            self.eat(K::AS);
            self.col_id()?;
            if !matches!(self.word(), "old" | "new") {
                return Ok(Some(self.since(start)));
            }
        }
    }

    /// Returns whether it says ROW.
    fn trigger_for_spec(&mut self) -> Parsed<bool> {
        if !self.eat(K::FOR) {
            return Ok(false);
        }
        self.eat(K::EACH);
        Ok(self.expect_phrase(&["row", "statement"])? == "row")
    }

    fn trigger_func_arg(&mut self) -> Parsed<()> {
        if matches!(self.token(), Token::Number(..)) {
            self.advance();
            return Ok(());
        }
        if self.is_sconst_at(0) { self.sconst().map(drop) } else { self.col_label().map(drop) }
    }
}
