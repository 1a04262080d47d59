//! `CopyStmt`, but for its options.

use sqlparser::keywords::Keyword as K;

use super::cursor::{OPEN, refuse};
use super::{Parsed, Parser};
use crate::phrases::utilities as phrases;
use crate::prelude::*;
use crate::syntax::ast::{Copied, StatementKind};

impl Parser<'_> {
    pub(super) fn copy_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let mut copied = if self.at(OPEN) {
            let query = self.parenthesised(Self::preparable_stmt)?;
            self.expect(K::TO).map(|()| Copied::Query(query))?
        } else {
            self.eat(K::BINARY);
            let (name, columns) = (self.qualified_name()?, self.opt_column_list()?);
            let is_loaded = self.expect_one_of(&[K::FROM, K::TO])? == K::FROM;
            Copied::Table { name, columns, is_loaded, filter: None }
        };
        self.eat("program");
        if self.eat_phrase(&["stdin", "stdout"]).is_none() {
            self.sconst()?;
        }
        let start = self.span();
        while !self.at_end() && !self.at(K::WHERE) {
            self.skip()?;
        }
        let options = (self.span() != start).then(|| self.since(start));
        if let Copied::Table { is_loaded, filter, .. } = &mut copied {
            let keyword = self.span();
            *filter = self.after(K::WHERE, Self::a_expr)?;
            if filter.is_some() && !*is_loaded {
                return refuse(keyword, &phrases::COPY_TO_WHERE);
            }
        }
        Ok(StatementKind::Copy { copied: Box::new(copied), options })
    }
}
