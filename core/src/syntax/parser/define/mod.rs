//! Definitions. This file tells the kinds of CREATE apart, and reads the short ones.

mod alter;
mod alter_table;
mod constraints;
mod drop;
mod extension;
mod index;
mod options;
mod partitions;
mod policy;
mod routine;
mod rule;
mod schema;
mod sql_body;
mod table;
mod trigger;
mod types;
mod view;

use sqlparser::keywords::Keyword as K;

use super::cursor::DOT;
use super::statement::definition;
use super::{Parsed, Parser};
use crate::phrases::syntax as phrases;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::refuse;

/// Kinds of object that are passed over, as CREATE, ALTER and DROP all name them. Some are read if a feature says so.
#[rustfmt::skip]
const PASSED_OVER_OBJECTS: [&str; 23] = [
    "access method", "collation", "conversion", "database", "event trigger", "foreign data wrapper", "group", "index",
    "language", "operator class", "operator family", "policy", "procedural language", "publication", "role", "rule",
    "server", "statistics", "subscription", "tablespace", "text search", "trigger", "user",
];

impl Parser<'_> {
    pub(super) fn create(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let or_replace = self.eat([K::OR, K::REPLACE]);
        let extensible = self.has(Feature::Extensibility);
        match self.keyword() {
            K::FUNCTION | K::PROCEDURE if self.has(Feature::Functions) => {
                return self.create_function_stmt(or_replace).map(definition);
            }
            K::AGGREGATE if extensible => return self.define_aggregate(or_replace).map(definition),
            K::TABLE | K::VIEW => return self.create_relation(or_replace),
            K::TRIGGER | K::RULE if !extensible => return Err(self.unexpected()),
            K::TRIGGER | K::CONSTRAINT if extensible => return self.create_trig_stmt(or_replace).map(definition),
            K::RULE => return self.rule_stmt(or_replace).map(definition),
            _ => {}
        }
        let replaceable = ["language", "procedural language", "transform", "trusted"];
        if self.eat_phrase(&replaceable).is_some() {
            return self.pass_over();
        }
        if !or_replace && let Some(created) = self.create_without_prefix()? {
            return Ok(created);
        }
        if self.eat_if(Feature::FelderaDefinitions, [K::LOCAL, K::VIEW]) {
            return self.view_stmt(ViewKind::Local, false, or_replace).map(definition);
        }
        self.create_relation(or_replace)
    }

    /// The kinds that can be neither replaced nor temporary. `None` if another comes next.
    fn create_without_prefix(&mut self) -> Parsed<Option<StatementKind>> {
        let extensible = self.has(Feature::Extensibility);
        // CLASS and FAMILY may also name the schema of an operator.
        let is_qualified = self.token_at(2) == DOT;
        if extensible && self.eat("access method") {
            return self.create_am_stmt().map(Some);
        }
        let rule = match self.keyword() {
            K::OPERATOR if extensible && !is_qualified && self.keyword_at(1) == K::CLASS => {
                return self.create_op_class_stmt().map(Some);
            }
            K::OPERATOR if extensible && (is_qualified || self.keyword_at(1) != K::FAMILY) => Self::define_operator,
            K::INDEX | K::UNIQUE if self.has(Feature::Attachments) => {
                return self.index_stmt().map(|created| Some(definition(created)));
            }
            K::POLICY if self.has(Feature::Attachments) => Self::create_policy_stmt,
            K::TYPE => Self::define_type,
            K::DOMAIN if extensible => Self::create_domain_stmt,
            K::CAST if extensible => Self::create_cast_stmt,
            K::EXTENSION if self.has(Feature::Extensions) => Self::create_extension_stmt,
            K::SCHEMA => Self::create_schema_stmt,
            K::COLLATION if self.has(Feature::Utilities) => Self::define_collation,
            K::STATISTICS if self.has(Feature::Utilities) => Self::create_stats_stmt,
            _ if self.eat_if(Feature::Utilities, "publication") => return self.publication_stmt().map(Some),
            K::FOREIGN if self.keyword_at(1) == K::TABLE => Self::create_foreign_table_stmt,
            _ => {
                let is_passed_over = self
                    .eat_phrase(&PASSED_OVER_OBJECTS)
                    .or_else(|| self.eat_phrase(&["unique index", "default conversion"]));
                return is_passed_over.map(|_| self.pass_over()).transpose();
            }
        };
        self.advance();
        rule(self).map(|created| Some(definition(created)))
    }

    /// Tables, views and sequences, which all may start with `OptTemp`.
    fn create_relation(&mut self, or_replace: bool) -> Parsed<StatementKind> {
        if self.lacks(Addition::UnloggedSequences) && self.at([K::UNLOGGED, K::SEQUENCE]) {
            return refuse(self.span(), &phrases::UNLOGGED_SEQUENCE);
        }
        let temporary = self.opt_temp();
        let may_materialize = self.has(Feature::UniformViews) || !or_replace && !temporary;
        let created = match self.keyword() {
            K::TABLE if !or_replace => return self.create_stmt(temporary),
            K::SEQUENCE if !or_replace && self.has(Feature::Sequences) => self.create_seq_stmt(temporary)?,
            K::RECURSIVE => self.recursive_view_stmt(temporary, or_replace)?,
            K::MATERIALIZED if may_materialize && self.has(Feature::MaterializedViews) => {
                self.expect([K::MATERIALIZED, K::VIEW])?;
                self.view_stmt(ViewKind::Materialized, temporary, or_replace)?
            }
            _ => self.expect(K::VIEW).and_then(|()| self.view_stmt(ViewKind::View, temporary, or_replace))?,
        };
        Ok(definition(created))
    }

    /// The two kinds of CREATE that EXPLAIN takes.
    pub(super) fn create_as_or_mat_view_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let temporary = self.opt_temp();
        if !temporary && self.eat([K::MATERIALIZED, K::VIEW]) {
            return self.view_stmt(ViewKind::Materialized, false, false).map(definition);
        }
        self.expect(K::TABLE)?;
        let relation = self.new_relation(temporary)?;
        self.create_as_stmt(relation)
    }

    /// Returns whether it says temporary.
    pub fn opt_temp(&mut self) -> bool {
        match self.keyword() {
            K::LOCAL | K::GLOBAL => {
                self.eat_phrase(&["local temporary", "local temp", "global temporary", "global temp"]).is_some()
            }
            _ => matches!(self.eat_one_of(&[K::TEMPORARY, K::TEMP, K::UNLOGGED]), Some(K::TEMPORARY | K::TEMP)),
        }
    }

    fn if_not_exists(&mut self) -> bool {
        self.eat_if(Feature::ExistenceTests, [K::IF, K::NOT, K::EXISTS])
    }

    fn if_exists(&mut self) -> bool {
        self.eat_if(Feature::ExistenceTests, [K::IF, K::EXISTS])
    }

    fn new_relation(&mut self, temporary: bool) -> Parsed<NewRelation> {
        let if_not_exists = self.if_not_exists();
        Ok(NewRelation { name: self.qualified_name()?, temporary, if_not_exists, is_dropped_at_commit: false })
    }

    fn create_seq_stmt(&mut self, temporary: bool) -> Parsed<Definition> {
        self.advance();
        let relation = self.new_relation(temporary)?;
        self.opt_seq_opt_list().map(|options| Definition::Sequence(relation, options))
    }

    fn define_collation(&mut self) -> Parsed<Definition> {
        let (if_not_exists, name) = (self.if_not_exists(), self.any_name()?);
        let start = self.span();
        if self.after(K::FROM, Self::any_name)?.is_none() {
            self.definition()?;
        }
        Ok(Definition::Collation { name, if_not_exists, behaviour: self.since(start) })
    }
}

fn event(keyword: K) -> Option<Event> {
    match keyword {
        K::INSERT => Some(Event::Insert),
        K::UPDATE => Some(Event::Update),
        K::DELETE => Some(Event::Delete),
        _ => None,
    }
}
