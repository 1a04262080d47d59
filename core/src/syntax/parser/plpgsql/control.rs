//! The statements of PL/pgSQL that hold others: blocks, IF, CASE and the loops.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::SEMICOLON;
use crate::prelude::*;
use crate::syntax::ast::Ident;
use crate::syntax::ast::plpgsql::*;
use crate::syntax::parser::cursor::{COMMA, OPEN};
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn proc_sect(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.at_assignment() || !matches!(self.word(), "end" | "else" | "elsif" | "elseif" | "when" | "exception")
        {
            let label = self.opt_block_label()?;
            let start = self.span();
            let kind = self.nested(|parser| parser.proc_stmt(label))?;
            statements.push(Statement { span: self.since(start), kind });
            self.expect(SEMICOLON)?;
        }
        Ok(statements)
    }

    fn proc_stmt(&mut self, label: Option<Ident>) -> Parsed<StatementKind> {
        match self.word() {
            "declare" | "begin" => self.pl_block(label).map(StatementKind::Block),
            "loop" | "while" | "for" | "foreach" => self.stmt_loop(label),
            _ if label.is_some() => Err(self.unexpected()),
            "if" => self.stmt_if(),
            "case" => self.stmt_case(),
            _ => self.simple_stmt(),
        }
    }

    fn stmt_if(&mut self) -> Parsed<StatementKind> {
        let mut branches = Vec::new();
        while branches.is_empty() || matches!(self.word(), "elsif" | "elseif") {
            self.advance();
            branches.push(self.branch(&["then"])?);
        }
        let otherwise = self.after(K::ELSE, Self::proc_sect)?;
        self.expect([K::END, K::IF]).map(|()| StatementKind::If { branches, otherwise })
    }

    fn stmt_case(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let operand = if self.at(K::WHEN) { None } else { Some(self.expr_until(&["when"])?) };
        let mut branches = Vec::new();
        while branches.is_empty() || self.at(K::WHEN) {
            self.expect(K::WHEN)?;
            branches.push(self.branch(if operand.is_some() { &["then", ","] } else { &["then"] })?);
        }
        let otherwise = self.after(K::ELSE, Self::proc_sect)?;
        self.expect([K::END, K::CASE]).map(|()| StatementKind::Case { operand, branches, otherwise })
    }

    fn branch(&mut self, ends: &[&str]) -> Parsed<Branch> {
        let tests = self.exprs_until(ends)?;
        self.expect(K::THEN)?;
        Ok(Branch { tests, statements: self.proc_sect()? })
    }

    fn stmt_loop(&mut self, label: Option<Ident>) -> Parsed<StatementKind> {
        let kind = self.loop_control()?;
        self.expect("loop")?;
        let statements = self.proc_sect()?;
        self.expect("end loop")?;
        self.opt_end_label(label.as_ref())?;
        Ok(StatementKind::Loop(Box::new(Loop { label, kind, statements })))
    }

    /// What stands before LOOP.
    fn loop_control(&mut self) -> Parsed<LoopKind> {
        match self.eat_phrase(&["while", "for", "foreach"]) {
            None => Ok(LoopKind::Plain),
            Some("while") => self.expr_until(&["loop"]).map(LoopKind::While),
            Some("for") => self.for_control(),
            Some(_) => {
                let targets = self.list(Self::pl_path)?;
                let slice = self.after("slice", Self::iconst)?.unwrap_or(0);
                self.expect([K::IN, K::ARRAY])?;
                Ok(LoopKind::Elements { targets, slice, array: self.expr_until(&["loop"])? })
            }
        }
    }

    fn for_control(&mut self) -> Parsed<LoopKind> {
        let targets = self.list(Self::pl_path)?;
        self.expect(K::IN)?;
        let is_range = self.source_at(self.length_until(&["..", "loop"])?) == "..";
        let is_query = self.starts_select_at(0) || self.at(OPEN) || matches!(self.word(), "execute" | "explain");
        let is_cursor = !is_query && (self.token_after_name() == OPEN || self.is_word_after_name("loop"));
        if !is_range && !is_cursor {
            return Ok(LoopKind::Rows { targets, source: self.source_until(&["loop"])? });
        }
        let variable = match &targets[..] {
            [Path { parts, .. }] if parts.len() == 1 => parts[0].clone(),
            _ => return Err(self.unexpected()),
        };
        if !is_range {
            return Ok(LoopKind::Cursor { variable, cursor: self.pl_path()?, arguments: self.cursor_args()? });
        }
        let is_reversed = self.source_at(1) != ".." && self.eat("reverse");
        let from = self.expr_until(&[".."])?;
        self.advance();
        let to = self.expr_until(&["by", "loop"])?;
        let step = self.after(K::BY, |parser| parser.expr_until(&["loop"]))?;
        Ok(LoopKind::Range { variable, from, to, step, is_reversed })
    }

    fn is_word_after_name(&self, word: &str) -> bool {
        matches!(self.token_after_name(), Token::Word(next) if next.value == word)
    }

    /// One or more expressions. `ends` holds the comma, if one may part them.
    pub(super) fn exprs_until(&mut self, ends: &[&str]) -> Parsed<Vec<Value>> {
        let mut values = vec![self.expr_until(ends)?];
        while self.eat(COMMA) {
            values.push(self.expr_until(ends)?);
        }
        Ok(values)
    }
}
