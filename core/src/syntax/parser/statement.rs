//! `stmt`: tells the kinds of statement apart, and reads those that run or prepare a query.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::cursor::{OPEN, STAR};
use super::{Parsed, Parser};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::causes::subjects;
use crate::syntax::grammar::{Feature, Place};
use crate::syntax::scan::dollar_tag;

/// Statements with no bearing on types, by their first words.
#[rustfmt::skip]
const PASSED_OVER: [&str; 23] = [
    "analyse", "analyze", "checkpoint", "close", "cluster", "comment on", "copy", "discard", "grant", "listen", "load",
    "lock", "move", "notify", "reassign owned", "refresh materialized view", "reindex", "repack", "revoke",
    "security label", "truncate", "unlisten", "vacuum",
];

/// Statements that return or compute something in a way that is not modelled.
const UNSUPPORTED: [&str; 4] = ["CALL", "FETCH", "SHOW", "WAIT FOR"];

pub(super) fn definition(definition: Definition) -> StatementKind {
    StatementKind::Definition(Box::new(definition))
}

impl Parser<'_> {
    /// `None` if no statement starts with the next token.
    pub fn stmt(&mut self) -> Parsed<Option<StatementKind>> {
        self.decline(Place::Statement)?;
        if self.eat_phrase(self.grammar.passed_over).is_some() {
            return self.pass_over().map(Some);
        }
        let rule = match self.keyword() {
            K::SELECT | K::WITH | K::VALUES | K::TABLE | K::INSERT | K::UPDATE | K::DELETE | K::MERGE => {
                Self::query_stmt
            }
            K::CREATE => Self::create,
            K::ALTER => Self::alter,
            K::DROP => Self::drop_stmt,
            K::SET => Self::variable_set_stmt,
            K::RESET => Self::variable_reset_stmt,
            K::DISCARD if self.keyword_at(1) == K::ALL => Self::discard_all_stmt,
            K::BEGIN | K::START | K::COMMIT | K::END | K::ROLLBACK | K::ABORT => Self::transaction_stmt,
            K::SAVEPOINT | K::RELEASE => Self::savepoint_stmt,
            K::PREPARE if self.keyword_at(1) == K::TRANSACTION && self.is_sconst_at(2) => |parser: &mut Self| {
                parser.expect([K::PREPARE, K::TRANSACTION])?;
                parser.sconst().map(|_| definition(Definition::Transaction(Transaction::Prepare)))
            },
            K::PREPARE => Self::prepare_stmt,
            K::EXECUTE => Self::execute_stmt,
            K::DEALLOCATE => Self::deallocate_stmt,
            K::EXPLAIN => Self::explain_stmt,
            K::DECLARE => Self::declare_cursor_stmt,
            K::DO => Self::do_stmt,
            K::CALL if self.has(Feature::CallAndShow) => Self::call_stmt,
            K::SHOW if self.has(Feature::CallAndShow) => Self::variable_show_stmt,
            K::TRUNCATE | K::LOCK | K::REFRESH if self.has(Feature::Utilities) => Self::maintenance_stmt,
            K::COPY if self.has(Feature::Utilities) => Self::copy_stmt,
            _ if self.at(OPEN) => Self::query_stmt,
            _ if self.eat_phrase(&PASSED_OVER).is_some() => Self::pass_over,
            _ if self.eat("import foreign schema") => return self.unmodelled_rest("IMPORT FOREIGN SCHEMA").map(Some),
            _ => match self.eat_phrase(&UNSUPPORTED) {
                Some(name) => return self.pass_over().map(|_| Some(StatementKind::Unsupported(name))),
                None => return Ok(None),
            },
        };
        rule(self).map(Some)
    }

    pub fn pass_over(&mut self) -> Parsed<StatementKind> {
        // No statement goes on with an operator, so `lock + 1` is not taken for one.
        let is_operator =
            self.at_all_op() && !self.at(STAR) || matches!(self.token(), Token::DoubleColon | Token::Period);
        self.require(!is_operator)?;
        self.skip_rest().map(|()| StatementKind::Ignored)
    }

    pub fn unmodelled_rest(&mut self, name: &'static str) -> Parsed<StatementKind> {
        self.skip_rest().map(|()| self.unmodelled(name, self.statement))
    }

    /// A statement that is not followed, with what the code at `range` seems to define.
    pub fn unmodelled(&self, name: &'static str, range: Span) -> StatementKind {
        definition(Definition::Unmodelled(name, subjects(self.script, range, self.grammar)))
    }

    fn query_stmt(&mut self) -> Parsed<StatementKind> {
        self.preparable_stmt().map(query_or_select_into)
    }

    /// `TruncateStmt`, `LockStmt` and `RefreshMatViewStmt`, up to their options.
    fn maintenance_stmt(&mut self) -> Parsed<StatementKind> {
        let is_lock = self.at(K::LOCK);
        if self.eat(K::REFRESH) {
            self.expect([K::MATERIALIZED, K::VIEW])?;
            self.eat(K::CONCURRENTLY);
        } else {
            self.advance();
            self.eat(K::TABLE);
        }
        let relations = self.list(Self::relation_expr)?;
        self.skip_rest().map(|()| StatementKind::Maintenance { relations, is_lock })
    }

    fn prepare_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let name = self.col_id()?;
        let parameter_types = if self.at(OPEN) { self.parenthesised_list(Self::typename)? } else { Vec::new() };
        self.expect(K::AS)?;
        Ok(match self.query_stmt()? {
            StatementKind::Query(query) => StatementKind::Prepare { name, parameter_types, query },
            _ => StatementKind::Unsupported("PREPARE of SELECT INTO"),
        })
    }

    pub fn execute_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let name = self.col_id()?;
        let arguments = if self.at(OPEN) { self.parenthesised(Self::expr_list)? } else { Vec::new() };
        Ok(StatementKind::Execute { name, arguments })
    }

    fn deallocate_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        if matches!(self.token_at(1), Token::Word(_)) {
            self.eat(K::PREPARE);
        }
        Ok(StatementKind::Deallocate(if self.eat(K::ALL) { None } else { Some(self.col_id()?) }))
    }

    fn explain_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let (format, runs);
        if self.at(OPEN) && !self.at_select_with_parens() {
            let mut options = self.parenthesised_list(Self::utility_option_elem)?;
            let analyze = options.iter().rfind(|(name, _)| name == "analyze" || name == "analyse");
            runs = analyze.is_some_and(|(_, value)| !matches!(value.as_deref(), Some("false" | "off" | "0")));
            options.retain(|(name, _)| name == "format");
            format = options.pop().and_then(|(_, value)| value);
        } else {
            (format, runs) = (None, self.eat_phrase(&["analyze", "analyse"]).is_some());
            self.eat(K::VERBOSE);
        }
        let start = self.span();
        let kind = match self.keyword() {
            K::DECLARE => self.declare_cursor_stmt()?,
            K::CREATE => self.create_as_or_mat_view_stmt()?,
            K::REFRESH => self.pass_over()?,
            K::EXECUTE => self.execute_stmt()?,
            _ => self.query_stmt()?,
        };
        if !matches!(kind, StatementKind::Query(_) | StatementKind::Execute { .. }) && !self.has(Feature::Utilities) {
            return Ok(StatementKind::Unsupported("EXPLAIN of a utility statement"));
        }
        Ok(StatementKind::Explain { format, runs, statement: Box::new(Statement { span: self.since(start), kind }) })
    }

    fn utility_option_elem(&mut self) -> Parsed<(String, Option<String>)> {
        let name = match self.eat_phrase(&["analyze", "analyse", "format"]) {
            Some(name) => name.into(),
            None => self.non_reserved_word()?.text,
        };
        let has_value = !matches!(self.token(), Token::Comma | Token::RParen);
        Ok((name, if has_value { Some(self.var_value()?) } else { None }))
    }

    fn declare_cursor_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        if self.eat_if(Feature::FelderaDefinitions, [K::RECURSIVE, K::VIEW]) {
            let subject = Subject { name: self.qualified_name()?.name, kind: SubjectKind::Type };
            return self
                .skip_rest()
                .map(|()| definition(Definition::Unmodelled("DECLARE RECURSIVE VIEW", vec![subject])));
        }
        self.col_id()?;
        while self.eat_phrase(&["no scroll", "scroll", "binary", "asensitive", "insensitive"]).is_some() {}
        self.expect(K::CURSOR)?;
        self.eat_phrase(&["with hold", "without hold"]);
        self.expect(K::FOR)?;
        self.select_no_parens().map(StatementKind::Cursor)
    }

    fn call_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let (start, name) = (self.span(), self.func_name()?);
        let call = self.func_application(name)?;
        Ok(StatementKind::Call(call, self.since(start)))
    }

    fn do_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let (mut language, mut literal, mut code) = (None, self.span(), (None, String::new()));
        loop {
            match self.after(K::LANGUAGE, Self::non_reserved_word_or_sconst)? {
                Some(name) => language = Some(name),
                None => (literal, code) = (self.span(), self.sconst_in_place()?),
            }
            if self.at_end() {
                break;
            }
        }
        let (place, content) = (code.0.unwrap_or(self.statement), code.1);
        if !self.has(Feature::PlPgSql) {
            return Ok(self.unmodelled("DO", place));
        }
        let is_plpgsql = language.is_none_or(|name| name == "plpgsql");
        let program = if is_plpgsql { self.pl_function(literal, &content) } else { None };
        Ok(definition(Definition::Do(plpgsql::Do {
            program,
            code: crate::syntax::sketch::code(&content, self.grammar),
        })))
    }

    /// Reads a string, and gives its content, after where that stands in the script if it stands there unescaped.
    pub fn sconst_in_place(&mut self) -> Parsed<(Option<Span>, String)> {
        let (span, content) = self.sconst()?;
        let text = span.text(self.script);
        let delimiter = if text.starts_with('$') { dollar_tag(text).map_or(0, str::len) } else { 1 } as u32;
        let inside = Span::new(span.start + delimiter, span.end - delimiter);
        Ok(((inside.text(self.script) == content).then_some(inside), content))
    }
}

/// An INTO on a statement's first SELECT makes it CREATE TABLE AS.
fn query_or_select_into(mut query: Box<Query>) -> StatementKind {
    let mut first = &mut query.body;
    let into = loop {
        match first {
            QueryBody::SetOperation(operation) => first = &mut operation.left.body,
            QueryBody::Select(select) => break select.into.take(),
            _ => break None,
        }
    };
    let Some(relation) = into else { return StatementKind::Query(query) };
    let (kind, columns) = (ViewKind::Table, Vec::new());
    definition(Definition::View(CreateView { relation: *relation, kind, or_replace: false, columns, query: *query }))
}
