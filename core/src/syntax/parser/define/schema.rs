//! `CreateSchemaStmt`, with the definitions that it may hold.

use sqlparser::keywords::Keyword as K;

use crate::phrases::utilities as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::causes::subjects;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::refuse;
use crate::syntax::parser::{Parsed, Parser};

/// What may follow CREATE there, once OR REPLACE is passed.
#[rustfmt::skip]
const ELEMENTS: [&str; 13] = [
    "table", "view", "recursive", "sequence", "index", "unique", "trigger", "constraint", "temp", "temporary", "local",
    "global", "unlogged",
];

impl Parser<'_> {
    pub(super) fn create_schema_stmt(&mut self) -> Parsed<Definition> {
        let if_not_exists = self.if_not_exists();
        let name = match self.after(K::AUTHORIZATION, Self::role_spec)? {
            Some(owner) => owner,
            None => self.col_id().and_then(|name| self.after(K::AUTHORIZATION, Self::role_spec).map(|_| name))?,
        };
        let (start, mut elements) = (self.span(), Vec::new());
        while matches!(self.keyword(), K::CREATE | K::GRANT) {
            let (start, mut kind) = (self.span(), self.nested(Self::schema_stmt)?);
            if let StatementKind::Definition(element) = &mut kind
                && let Definition::Index(CreateIndex { table, .. }) | Definition::Trigger(CreateTrigger { table, .. }) =
                    &mut **element
            {
                table.schema.get_or_insert_with(|| name.text.clone());
            }
            elements.push(Statement { span: self.since(start), kind });
        }
        if if_not_exists && !elements.is_empty() && self.at_end() && self.has(Feature::Utilities) {
            return refuse(start, &phrases::ELEMENTS_IF_NOT_EXISTS);
        }
        Ok(Definition::Schema { name, if_not_exists, elements })
    }

    fn schema_stmt(&mut self) -> Parsed<StatementKind> {
        if !self.has(Feature::Utilities) {
            let start = self.span();
            self.skip_rest()?;
            let made = subjects(self.script, self.since(start), self.grammar);
            return Ok(StatementKind::Definition(Box::new(Definition::Unmodelled(
                "CREATE SCHEMA with elements",
                made,
            ))));
        }
        if self.at(K::GRANT) {
            // CREATE and GRANT are words of its own only before TO, and in WITH GRANT OPTION.
            while !self.eat(K::TO) {
                self.skip()?;
            }
            while self.eat("with grant option")
                || !self.at_end() && !matches!(self.keyword(), K::CREATE | K::GRANT) && self.skip().is_ok()
            {
            }
            return Ok(StatementKind::Ignored);
        }
        let kind = if self.keyword_at(1) == K::OR { 3 } else { 1 };
        if !ELEMENTS.contains(&self.word_at(kind)) {
            for _ in 0..kind {
                self.advance();
            }
            return Err(self.unexpected());
        }
        if self.eat([K::CREATE, K::TABLE]) {
            return self.new_relation(false).and_then(|relation| self.table_definition(relation));
        }
        self.create()
    }
}
