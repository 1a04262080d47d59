//! `RuleStmt`, `CreateStatsStmt`, and the tables of a publication.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::event;
use crate::phrases::utilities as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::{CLOSE, COMMA, OPEN, refuse};
use crate::syntax::parser::statement::definition;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn rule_stmt(&mut self, or_replace: bool) -> Parsed<Definition> {
        self.advance();
        let name = self.col_id()?;
        self.expect([K::AS, K::ON])?;
        let event = event(self.expect_one_of(&[K::INSERT, K::UPDATE, K::DELETE, K::SELECT])?);
        self.expect(K::TO)?;
        let table = self.qualified_name()?;
        let mut rule = CreateRule { name, or_replace, event, table, condition: None, is_instead: true, actions: None };
        if !self.has(Feature::Utilities) {
            return self.skip_rest().map(|()| Definition::Rule(rule));
        }
        rule.condition = self.after(K::WHERE, Self::a_expr)?;
        self.expect(K::DO)?;
        rule.is_instead = self.eat_phrase(&["instead", "also"]) == Some("instead");
        rule.actions = Some(self.rule_action_list()?);
        Ok(Definition::Rule(rule))
    }

    fn rule_action_list(&mut self) -> Parsed<Vec<Option<Query>>> {
        if self.eat(K::NOTHING) {
            return Ok(Vec::new());
        }
        if !self.at(OPEN) {
            return Ok(vec![self.rule_action_stmt()?]);
        }
        self.parenthesised(|parser| {
            let mut actions = Vec::new();
            loop {
                if !parser.at(CLOSE) && !parser.at(&Token::SemiColon) {
                    actions.push(parser.rule_action_stmt()?);
                }
                if !parser.eat(&Token::SemiColon) {
                    return Ok(actions);
                }
            }
        })
    }

    /// `None` for NOTIFY.
    fn rule_action_stmt(&mut self) -> Parsed<Option<Query>> {
        if !self.eat("notify") {
            self.require(!self.at(K::MERGE))?;
            return self.preparable_stmt().map(|query| Some(*query));
        }
        self.col_id()?;
        self.after(COMMA, Self::sconst).map(|_| None)
    }

    /// What follows STATISTICS.
    pub(super) fn create_stats_stmt(&mut self) -> Parsed<Definition> {
        let needs_name = self.if_not_exists() || self.lacks(Addition::UnnamedStatistics);
        let name = if needs_name || self.at_col_id() { Some(self.any_name()?) } else { None };
        self.opt_column_list()?;
        self.expect(K::ON)?;
        let keys = self.list(Self::stats_param)?;
        self.expect(K::FROM)?;
        let (start, mut from) = (self.span(), self.list(Self::table_ref)?);
        self.require(self.at_end())?;
        match from.pop().map(|item| item.kind) {
            _ if !from.is_empty() => refuse(start, &phrases::STATISTICS_OF_SEVERAL),
            Some(FromKind::Table { name: table, sample: None }) => Ok(Definition::Statistics { name, keys, table }),
            _ => refuse(start, &phrases::STATISTICS_SOURCE),
        }
    }

    fn stats_param(&mut self) -> Parsed<Expr> {
        if self.at(OPEN) {
            self.parenthesised_expr()
        } else if self.at_col_id() && !matches!(self.token_at(1), Token::LParen | Token::Period) {
            self.col_id().map(|column| IndexKey::of_column(column).expr)
        } else {
            self.func_expr_windowless()
        }
    }

    /// What follows the name in ALTER STATISTICS or ALTER PUBLICATION. Only what bears on its columns is read.
    pub(super) fn alter_observer(&mut self, is_publication: bool, name: Name) -> Parsed<StatementKind> {
        let change = match self.eat_phrase(&["rename to", "drop table", "set tables in"]) {
            Some("rename to") => ObserverChange::Rename(self.col_id()?),
            Some("drop table") => ObserverChange::DropTables(self.list(|parser| {
                parser.eat(K::TABLE);
                parser.relation_expr()
            })?),
            Some(_) => ObserverChange::Drop,
            None => return self.pass_over(),
        };
        let changed = Definition::Observers { are_publications: is_publication, names: vec![name], change };
        self.skip_rest().map(|()| definition(changed))
    }

    /// What follows DROP STATISTICS or DROP PUBLICATION.
    pub(super) fn drop_observers(&mut self, are_publications: bool) -> Parsed<Definition> {
        self.if_exists();
        let names = self.list(Self::any_name)?;
        self.opt_drop_behavior();
        Ok(Definition::Observers { are_publications, names, change: ObserverChange::Drop })
    }

    /// What follows PUBLICATION, in CREATE and in ALTER. Only a list of tables is read.
    pub(super) fn publication_stmt(&mut self) -> Parsed<StatementKind> {
        let name = self.col_id()?;
        let Some(action) = self.eat_phrase(&["for table", "add table", "set table"]) else {
            return self.alter_observer(true, Name { span: name.span, schema: None, name: name.text });
        };
        let replaces = action == "set table";
        let mut tables = Vec::new();
        loop {
            let mut table = PublishedTable { name: self.relation_expr()?, columns: Vec::new(), filter: None };
            if !self.lacks(Addition::RowFilters) {
                table.columns = self.opt_column_list()?;
                table.filter = self.after(K::WHERE, Self::parenthesised_expr)?;
            }
            tables.push(table);
            if !self.eat(COMMA) {
                self.opt_reloptions()?;
                return Ok(definition(Definition::Publication { name, replaces, tables }));
            }
            if self.at("tables in") {
                return self.skip_rest().map(|()| definition(Definition::Publication { name, replaces, tables }));
            }
            self.eat(K::TABLE);
        }
    }
}
