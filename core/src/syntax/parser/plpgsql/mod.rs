//! PL/pgSQL. This file reads a body's blocks and declarations.
//!
//! As in the server, this grammar only finds where each piece of SQL ends, and `embedded` hands the piece to SQL's own.
//! Nothing here is ever reported as a syntax error: a body or a piece that cannot be read is kept as unread.

mod control;
mod embedded;
mod statements;

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::cursor::{CLOSE_SQUARE, DOT, EQUALS, OPEN, OPEN_SQUARE};
use super::names::qualified;
use super::{Parsed, Parser};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::Ident;
use crate::syntax::ast::plpgsql::*;
use crate::syntax::tokens::tokenize_quoted;

const SEMICOLON: &Token = &Token::SemiColon;

impl Parser<'_> {
    /// Reads the string at `literal`, which stands for `content`.
    pub(super) fn pl_function(&self, literal: Span, content: &str) -> Option<Program> {
        let tokens = tokenize_quoted(self.script, literal, content, self.grammar)?;
        self.within(tokens, literal).nested_body(Parser::pl_program).ok()
    }

    fn pl_program(&mut self) -> Parsed<Program> {
        let mut conflict = None;
        while self.eat("#") {
            if !self.eat("variable_conflict") {
                self.expect_phrase(&["option dump", "print_strict_params on", "print_strict_params off"])?;
                continue;
            }
            conflict = Some(match self.expect_phrase(&["error", "use_variable", "use_column"])? {
                "error" => Conflict::Error,
                "use_variable" => Conflict::UseVariable,
                _ => Conflict::UseColumn,
            });
        }
        let label = self.opt_block_label()?;
        let block = *self.pl_block(label)?;
        self.eat(SEMICOLON);
        self.expect_end_of_input().map(|()| Program { conflict, block })
    }

    fn pl_block(&mut self, label: Option<Ident>) -> Parsed<Box<Block>> {
        let declarations = self.decl_sect()?;
        self.expect(K::BEGIN)?;
        let statements = self.proc_sect()?;
        let mut handlers = Vec::new();
        if self.eat("exception") {
            self.require(self.at(K::WHEN))?;
            while self.eat(K::WHEN) {
                handlers.push(Handler { conditions: self.proc_conditions()?, statements: self.proc_sect()? });
            }
        }
        let end = self.span();
        self.expect(K::END)?;
        self.opt_end_label(label.as_ref())?;
        Ok(Box::new(Block { label, declarations, statements, handlers, end }))
    }

    /// Up to and including THEN.
    fn proc_conditions(&mut self) -> Parsed<Vec<Condition>> {
        let mut conditions = vec![self.proc_condition()?];
        while self.eat(K::OR) {
            conditions.push(self.proc_condition()?);
        }
        self.expect(K::THEN).map(|()| conditions)
    }

    fn proc_condition(&mut self) -> Parsed<Condition> {
        if self.eat("sqlstate") {
            return self.sconst().map(|(span, code)| Condition::State(span, code));
        }
        self.any_identifier().map(Condition::Named)
    }

    fn opt_block_label(&mut self) -> Parsed<Option<Ident>> {
        self.after("<<", |parser| parser.any_identifier().and_then(|label| parser.expect(">>").map(|()| label)))
    }

    fn opt_end_label(&mut self, label: Option<&Ident>) -> Parsed<()> {
        if self.at_end() {
            return Ok(());
        }
        let written = self.any_identifier()?;
        self.require(label.is_some_and(|label| label.text == written.text))
    }

    fn decl_sect(&mut self) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        self.require(self.at(K::DECLARE) || self.at(K::BEGIN))?;
        while !self.at(K::BEGIN) {
            if !self.eat(K::DECLARE) {
                declarations.push(Declaration { name: self.any_identifier()?, kind: self.decl_statement()? });
                self.expect(SEMICOLON)?;
            }
        }
        Ok(declarations)
    }

    fn decl_statement(&mut self) -> Parsed<DeclarationKind> {
        if self.eat("alias for") {
            return self.pl_path().map(DeclarationKind::Alias);
        }
        if self.eat_phrase(&["cursor", "scroll cursor", "no scroll cursor"]).is_some() {
            let decl_cursor_arg = |parser: &mut Self| Ok((parser.any_identifier()?, parser.decl_datatype()?));
            let parameters = if self.at(OPEN) { self.parenthesised_list(decl_cursor_arg)? } else { Vec::new() };
            self.expect_one_of(&[K::IS, K::FOR])?;
            return Ok(DeclarationKind::Cursor { parameters, query: self.sql_until(&[])? });
        }
        let (constant, ty) = (self.eat("constant"), self.decl_datatype()?);
        self.after(K::COLLATE, Self::any_name)?;
        let not_null = self.eat([K::NOT, K::NULL]);
        let has_default = self.eat(K::DEFAULT) || self.assign_operator();
        let default = if has_default { Some(self.expr_until(&[])?) } else { None };
        Ok(DeclarationKind::Variable { constant, ty, not_null, default })
    }

    fn decl_datatype(&mut self) -> Parsed<DeclaredType> {
        if !matches!(self.token_after_name(), Token::Mod) {
            return self.typename().map(|name| DeclaredType::Named(Box::new(name)));
        }
        let path = self.pl_path()?;
        let is_row = self.expect_phrase(&["% type", "% rowtype"])? == "% rowtype";
        let mut is_array = self.eat(K::ARRAY);
        while self.eat(OPEN_SQUARE) {
            is_array = true;
            if !self.eat(CLOSE_SQUARE) {
                self.iconst().and_then(|_| self.expect(CLOSE_SQUARE))?;
            }
        }
        Ok(if is_row {
            DeclaredType::RowOf(qualified(path.parts)?, is_array)
        } else {
            DeclaredType::TypeOf(path, is_array)
        })
    }

    fn assign_operator(&mut self) -> bool {
        self.eat(&Token::Assignment) || self.eat(EQUALS)
    }

    /// SQL's reserved words are not PL/pgSQL's, so any word will do.
    fn any_identifier(&mut self) -> Parsed<Ident> {
        if let Token::Placeholder(digits) = self.token() {
            let text = format!("${digits}");
            return Ok(Ident { span: self.advance(), text, quoted: false });
        }
        self.name_if(matches!(self.token(), Token::Word(_)))
    }

    fn pl_path(&mut self) -> Parsed<Path> {
        let start = self.span();
        let mut parts = vec![self.any_identifier()?];
        while self.eat(DOT) {
            parts.push(self.any_identifier()?);
        }
        Ok(Path { span: self.since(start), parts })
    }
}
