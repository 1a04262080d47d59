//! SET, RESET, SHOW and the statements that control a transaction.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::cursor::{COMMA, EQUALS};
use super::statement::definition;
use super::{Parsed, Parser};
use crate::prelude::*;
use crate::syntax::ast::{Definition, ExprKind, Ident, Literal, StatementKind, Transaction};
use crate::syntax::grammar::Feature;

#[rustfmt::skip]
const TRANSACTION_MODES: [&str; 8] = [
    "isolation level read uncommitted", "isolation level read committed", "isolation level repeatable read",
    "isolation level serializable", "read only", "read write", "deferrable", "not deferrable",
];

fn setting(name: &str, values: Vec<String>) -> StatementKind {
    definition(Definition::Setting { name: name.into(), values, local: false, interval: None })
}

impl Parser<'_> {
    pub fn variable_set_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        if self.at_generic_set() {
            return self.generic_set();
        }
        if self.eat("constraints") {
            return self.constraints_set_stmt();
        }
        let is_local = self.at(K::LOCAL);
        if !matches!(self.word_at(1), "authorization" | "characteristics") || is_local {
            self.eat_one_of(&[K::SESSION, K::LOCAL]);
        }
        let is_snapshot = self.keyword_at(1) == K::SNAPSHOT;
        if self.at_generic_set()
            || is_snapshot
            || self.eat_phrase(&["transaction", "session characteristics as transaction"]).is_none()
        {
            let mut statement = self.set_rest_more()?;
            if let StatementKind::Definition(definition) = &mut statement
                && let Definition::Setting { local, .. } = &mut **definition
            {
                *local = is_local;
            }
            return Ok(statement);
        }
        self.require(!self.at_end())?;
        self.transaction_mode_list_or_empty().map(|()| StatementKind::Ignored)
    }

    fn constraints_set_stmt(&mut self) -> Parsed<StatementKind> {
        if !self.eat(K::ALL) {
            self.list(Self::qualified_name)?;
        }
        self.expect_one_of(&[K::DEFERRED, K::IMMEDIATE]).map(|_| StatementKind::Ignored)
    }

    /// Whether the next word is a setting's name, even if it could start a form of its own.
    fn at_generic_set(&self) -> bool {
        matches!(self.token_at(1), Token::Eq | Token::Period) || matches!(self.keyword_at(1), K::TO | K::FROM)
    }

    /// The forms of SET that a function's definition may have too.
    pub fn set_rest_more(&mut self) -> Parsed<StatementKind> {
        let forms = [
            "time zone",
            "schema",
            "catalog",
            "names",
            "role",
            "session authorization",
            "xml option",
            "transaction snapshot",
        ];
        let Some(form) = (if self.at_generic_set() { None } else { self.eat_phrase(&forms) }) else {
            return self.generic_set();
        };
        match form {
            "time zone" => return self.zone_value(),
            "schema" => return Ok(setting("search_path", vec![self.sconst()?.1])),
            "xml option" => drop(self.expect_phrase(&["document", "content"])?),
            "names" | "session authorization" if self.eat(K::DEFAULT) => {}
            "names" if !self.is_sconst_at(0) => {}
            "role" | "session authorization" => drop(self.non_reserved_word_or_sconst()?),
            _ => drop(self.sconst()?),
        }
        Ok(StatementKind::Ignored)
    }

    fn generic_set(&mut self) -> Parsed<StatementKind> {
        let name = self.var_name()?;
        if self.eat([K::FROM, K::CURRENT]) {
            return Ok(StatementKind::Ignored);
        }
        if !self.eat(K::TO) {
            self.expect(EQUALS)?;
        }
        let values = match self.eat_one_of(&[K::DEFAULT, K::NULL]) {
            Some(K::DEFAULT) => Vec::new(),
            // An empty list.
            Some(_) => vec![String::new()],
            None => self.list(Self::var_value)?,
        };
        let is_search_path = name == "schema" && self.has(Feature::SchemaSetting);
        Ok(setting(if is_search_path { "search_path" } else { &name }, values))
    }

    fn var_name(&mut self) -> Parsed<String> {
        let mut name = self.col_id()?.text;
        while let Some(part) = self.after(&Token::Period, Self::col_id)? {
            name.extend([".", &part.text]);
        }
        Ok(name)
    }

    pub fn var_value(&mut self) -> Parsed<String> {
        match self.keyword() {
            K::TRUE | K::FALSE | K::ON => Ok(self.col_label()?.text),
            _ if self.at_numeric_only() => self.numeric_only(),
            _ => self.non_reserved_word_or_sconst(),
        }
    }

    fn zone_value(&mut self) -> Parsed<StatementKind> {
        if self.eat_one_of(&[K::DEFAULT, K::LOCAL]).is_some() {
            return Ok(setting("timezone", Vec::new()));
        }
        if self.at(K::INTERVAL)
            && let ExprKind::Cast(interval) = self.aexpr_const()?.kind
            && let ExprKind::Literal(Literal::String(offset)) = interval.operand.kind
        {
            let (name, interval) = ("timezone".into(), Some(interval.target));
            return Ok(definition(Definition::Setting { name, values: vec![offset], local: false, interval }));
        }
        self.require(self.reservation_at(0).is_none() || self.is_ident_at(0))?;
        let zone = if self.at_numeric_only() { self.numeric_only() } else { self.non_reserved_word_or_sconst() };
        Ok(setting("timezone", vec![zone?]))
    }

    /// Of all that DISCARD ALL discards, only the settings are followed.
    pub fn discard_all_stmt(&mut self) -> Parsed<StatementKind> {
        self.expect([K::DISCARD, K::ALL]).map(|()| setting("all", Vec::new()))
    }

    pub fn variable_reset_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        Ok(match self.eat_phrase(&["all", "time zone", "transaction isolation level", "session authorization"]) {
            Some("all") => setting("all", Vec::new()),
            Some("time zone") => setting("timezone", Vec::new()),
            Some(_) => StatementKind::Ignored,
            None => setting(&self.var_name()?, Vec::new()),
        })
    }

    pub fn variable_show_stmt(&mut self) -> Parsed<StatementKind> {
        const FORMS: [(&str, &str); 4] = [
            ("all", "all"),
            ("time zone", "timezone"),
            ("transaction isolation level", "transaction_isolation"),
            ("session authorization", "session_authorization"),
        ];
        self.advance();
        let start = self.span();
        let text = match FORMS.into_iter().find(|&(form, _)| self.eat(form)) {
            Some((_, name)) => name.into(),
            None => self.var_name()?,
        };
        Ok(StatementKind::Show(Ident { span: self.since(start), text, quoted: false }))
    }

    pub fn transaction_stmt(&mut self) -> Parsed<StatementKind> {
        let keyword = self.keyword();
        self.advance();
        // These end a transaction that was prepared earlier, which is no longer this session's.
        if matches!(keyword, K::COMMIT | K::ROLLBACK) && self.eat("prepared") {
            return self.sconst().map(|_| StatementKind::Ignored);
        }
        if keyword == K::START {
            self.expect(K::TRANSACTION)?;
        } else {
            self.eat_one_of(&[K::WORK, K::TRANSACTION]);
        }
        let transaction = match keyword {
            K::BEGIN | K::START => self.transaction_mode_list_or_empty().map(|()| Transaction::Begin)?,
            K::ROLLBACK if self.eat(K::TO) => Transaction::RollbackTo(self.savepoint_name()?),
            _ => {
                let chains = self.eat_phrase(&["and chain", "and no chain"]) == Some("and chain");
                Transaction::End { commits: matches!(keyword, K::COMMIT | K::END), chains }
            }
        };
        Ok(definition(Definition::Transaction(transaction)))
    }

    pub fn savepoint_stmt(&mut self) -> Parsed<StatementKind> {
        let is_release = self.at(K::RELEASE);
        self.advance();
        let step = match is_release {
            true => Transaction::Release(self.savepoint_name()?),
            false => Transaction::Savepoint(self.col_id()?),
        };
        Ok(definition(Definition::Transaction(step)))
    }

    /// After the optional word SAVEPOINT, which may be the name too.
    fn savepoint_name(&mut self) -> Parsed<Ident> {
        if matches!(self.token_at(1), Token::Word(_)) {
            self.eat(K::SAVEPOINT);
        }
        self.col_id()
    }

    /// The commas between modes are optional.
    fn transaction_mode_list_or_empty(&mut self) -> Parsed<()> {
        while !self.at_end() {
            self.expect_phrase(&TRANSACTION_MODES)?;
            if self.eat(COMMA) {
                self.require(!self.at_end())?;
            }
        }
        Ok(())
    }
}
