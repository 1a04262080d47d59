//! The statements of PL/pgSQL that hold no others.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::prelude::*;
use crate::syntax::ast::plpgsql::*;
use crate::syntax::parser::cursor::{COMMA, OPEN};
use crate::syntax::parser::{Parsed, Parser};

#[rustfmt::skip]
const KEYWORDS: [&str; 17] = [
    "exit", "continue", "return next", "return query", "return", "raise", "assert", "execute", "get", "open", "fetch",
    "move", "close", "commit", "rollback", "null", "perform",
];

impl Parser<'_> {
    /// A variable may have the name of a keyword, so only what follows the name tells.
    pub(super) fn at_assignment(&self) -> bool {
        matches!(self.token_after_name(), Token::Assignment | Token::Eq | Token::LBracket)
    }

    /// Apart from its caller, so that its frame is not part of the recursion.
    #[inline(never)]
    pub(super) fn simple_stmt(&mut self) -> Parsed<StatementKind> {
        if self.at_assignment() {
            let (target, steps) = (self.pl_path()?, self.opt_indirection()?);
            let assigns = self.assign_operator();
            self.require(assigns)?;
            return Ok(StatementKind::Assign { target, steps, value: self.expr_until(&[])? });
        }
        let start = self.span();
        let Some(keyword) = self.eat_phrase(&KEYWORDS) else { return self.stmt_execsql() };
        Ok(match keyword {
            "exit" | "continue" => {
                let label = if self.at_end() || self.at(K::WHEN) { None } else { Some(self.any_identifier()?) };
                let when = self.after(K::WHEN, |parser| parser.expr_until(&[]))?;
                StatementKind::Exit { leaves: keyword == "exit", label, when }
            }
            "return" => StatementKind::Return(self.opt_expr()?),
            "return next" => StatementKind::ReturnNext(self.opt_expr()?),
            "return query" => StatementKind::ReturnQuery(self.source_until(&[])?),
            "raise" => StatementKind::Raise(Box::new(self.stmt_raise()?)),
            "assert" => {
                let condition = self.expr_until(&[","])?;
                StatementKind::Assert { condition, message: self.after(COMMA, |parser| parser.expr_until(&[]))? }
            }
            "perform" => StatementKind::Perform(self.performed(start)?),
            "execute" => self.stmt_dynexecute()?,
            "get" => self.stmt_getdiag()?,
            "open" => self.stmt_open()?,
            "fetch" | "move" => self.stmt_fetch(keyword == "fetch")?,
            "close" => StatementKind::Close(self.pl_path()?),
            "null" => StatementKind::Null,
            _ => {
                self.eat_phrase(&["and chain", "and no chain"]);
                if keyword == "commit" { StatementKind::Commit } else { StatementKind::Rollback }
            }
        })
    }

    fn opt_expr(&mut self) -> Parsed<Option<Value>> {
        if self.at_end() { Ok(None) } else { self.expr_until(&[]).map(Some) }
    }

    fn stmt_raise(&mut self) -> Parsed<Raise> {
        let level = self.eat_phrase(&["exception", "warning", "notice", "info", "log", "debug"]);
        let mut raise = Raise { is_error: matches!(level, None | Some("exception")), ..Raise::default() };
        if self.is_sconst_at(0) {
            raise.format = Some(self.sconst()?);
            raise.arguments = self.after(COMMA, |parser| parser.exprs_until(&[",", "using"]))?.unwrap_or_default();
        } else if !self.at(K::USING) && (level.is_some() || !self.at_end()) {
            raise.condition = Some(self.proc_condition()?);
        }
        if self.eat(K::USING) {
            raise.options = self.list(|parser| {
                let (name, assigns) = (parser.any_identifier()?, parser.assign_operator());
                parser.require(assigns)?;
                Ok((name, parser.expr_until(&[","])?))
            })?;
        }
        Ok(raise)
    }

    /// INTO and USING may come in either order.
    fn stmt_dynexecute(&mut self) -> Parsed<StatementKind> {
        let command = self.expr_until(&["into", "using"])?;
        let early = self.after(K::INTO, Self::targets_of_into)?;
        let using = self.after(K::USING, |parser| parser.exprs_until(&[",", "into"]))?.unwrap_or_default();
        let into = if early.is_some() { early } else { self.after(K::INTO, Self::targets_of_into)? };
        Ok(StatementKind::Run { source: Source::Dynamic { command, using }, into })
    }

    pub(super) fn targets_of_into(&mut self) -> Parsed<Into> {
        Ok(Into { strict: self.eat("strict"), targets: self.list(Self::pl_path)? })
    }

    /// A query, or EXECUTE with its USING.
    pub(super) fn source_until(&mut self, ends: &[&str]) -> Parsed<Source> {
        if !self.eat(K::EXECUTE) {
            return self.sql_until(ends).map(Source::Static);
        }
        let command = self.expr_until(&[ends, &["using"]].concat())?;
        let using = if self.eat(K::USING) { self.exprs_until(&[ends, &[","]].concat())? } else { Vec::new() };
        Ok(Source::Dynamic { command, using })
    }

    fn stmt_getdiag(&mut self) -> Parsed<StatementKind> {
        let stacked = self.eat_phrase(&["current", "stacked"]) == Some("stacked");
        self.expect("diagnostics")?;
        let items = self.list(|parser| {
            let (target, assigns) = (parser.pl_path()?, parser.assign_operator());
            parser.require(assigns)?;
            Ok((target, parser.any_identifier()?))
        })?;
        Ok(StatementKind::Diagnostics { stacked, items })
    }

    fn stmt_open(&mut self) -> Parsed<StatementKind> {
        let (cursor, arguments) = (self.pl_path()?, self.cursor_args()?);
        let is_unbound = self.eat_phrase(&["for", "scroll for", "no scroll for"]).is_some();
        let source = if is_unbound { Some(self.source_until(&[])?) } else { None };
        Ok(StatementKind::Open { cursor, arguments, source })
    }

    pub(super) fn cursor_args(&mut self) -> Parsed<Vec<CursorArgument>> {
        if !self.at(OPEN) {
            return Ok(Vec::new());
        }
        self.parenthesised_list(|parser| {
            let is_named = matches!(parser.token_at(1), Token::Assignment | Token::RArrow);
            let name = if is_named { Some(parser.any_identifier()?) } else { None };
            if is_named {
                parser.advance();
            }
            Ok(CursorArgument { name, value: parser.expr_until(&[",", ")"])? })
        })
    }

    fn stmt_fetch(&mut self, has_targets: bool) -> Parsed<StatementKind> {
        const DIRECTIONS: [&str; 8] = ["next", "prior", "first", "last", "absolute", "relative", "forward", "backward"];
        let mut count = None;
        if matches!(self.keyword_at(self.length_until(&["from", "in", "into"])?), K::FROM | K::IN) {
            self.eat_phrase(&DIRECTIONS);
            if !self.eat(K::ALL) && !matches!(self.keyword(), K::FROM | K::IN) {
                count = Some(self.expr_until(&["from", "in"])?);
            }
            self.advance();
        }
        let cursor = self.pl_path()?;
        let targets = self.after(K::INTO, |parser| parser.list(Self::pl_path))?.unwrap_or_default();
        self.require(has_targets != targets.is_empty())?;
        Ok(StatementKind::Fetch { cursor, count, targets })
    }
}
