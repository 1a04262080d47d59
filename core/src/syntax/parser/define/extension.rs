//! CREATE, ALTER and DROP EXTENSION, each from the word after EXTENSION.

use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::syntax::ast::*;
use crate::syntax::parser::cursor::refuse;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn create_extension_stmt(&mut self) -> Parsed<Definition> {
        let (if_not_exists, name) = (self.if_not_exists(), self.col_id()?);
        let mut created = CreateExtension { name, if_not_exists, schema: None, version: None, cascade: false };
        self.eat(K::WITH);
        loop {
            let start = self.span();
            let is_repeated = match self.eat_one_of(&[K::SCHEMA, K::VERSION, K::CASCADE]) {
                Some(K::SCHEMA) => created.schema.replace(self.col_id()?).is_some(),
                Some(K::VERSION) => created.version.replace(self.non_reserved_word_or_sconst()?).is_some(),
                Some(_) => core::mem::replace(&mut created.cascade, true),
                None => return Ok(Definition::Extension(created)),
            };
            if is_repeated {
                return refuse(start, &phrases::REPEATED_OPTION);
            }
        }
    }

    pub(super) fn alter_extension_stmt(&mut self) -> Parsed<Definition> {
        let name = self.col_id()?;
        let mut schema = None;
        match self.expect_one_of(&[K::SET, K::UPDATE, K::ADD, K::DROP])? {
            K::SET => schema = Some(self.expect(K::SCHEMA).and_then(|()| self.col_id())?),
            K::UPDATE => while self.after(K::TO, Self::non_reserved_word_or_sconst)?.is_some() {},
            _ => self.skip_rest()?,
        }
        Ok(Definition::AlterExtension { name, schema })
    }

    pub(super) fn drop_extension_stmt(&mut self) -> Parsed<Definition> {
        let (if_exists, names) = (self.if_exists(), self.list(Self::col_id)?);
        Ok(Definition::DropExtensions { names, if_exists, cascade: self.opt_drop_behavior() })
    }
}
