//! Takes one statement through the stages: parse, check, evaluate, summarise.

mod summary;

pub(crate) use summary::summarize;

use crate::answer::Phase;
use crate::catalog::{Catalog, Namespace};
use crate::check;
use crate::dialect::Dialect;
use crate::explain::{Findings, Wording};
use crate::prelude::*;
use crate::problem::Cause;
use crate::span::Span;
use crate::syntax::ast::StatementKind;
use crate::syntax::{self, SyntaxError};
use crate::systems::System;
use crate::tree::Analysis;
use crate::value::{self, Evaluation};

/// A system, and the definitions that a script has made so far.
#[derive(Clone)]
pub(crate) struct Engine {
    pub dialect: Dialect,
    system: &'static System,
    pub catalog: Catalog,
    /// Other systems that have been asked about this script, each with how many of its bytes it has taken in.
    others: Vec<(Engine, u32)>,
}

pub(crate) type Parsed = Result<syntax::ast::Statement, Box<SyntaxError>>;

impl Engine {
    pub fn new(dialect: Dialect) -> Engine {
        let system = dialect.system();
        Engine { dialect, system, catalog: Catalog::new(system.builtins), others: Vec::new() }
    }

    /// Another system, with what the script defines before a statement; `None` if it would not see that statement.
    /// Each call goes on from where the last one stopped.
    pub fn other(&mut self, dialect: Dialect, sql: &str, statement: Span) -> Option<&mut Engine> {
        let at = self.others.iter().position(|other| other.0.dialect == dialect).unwrap_or(self.others.len());
        if at == self.others.len() {
            self.others.push((Engine::new(dialect), 0));
        }
        let (engine, taken) = &mut self.others[at];
        let text = Span::new(*taken, statement.end).text(sql);
        let spans = engine.split(text);
        let (_, before) = spans.split_last().filter(|(last, _)| last.start + *taken == statement.start)?;
        for &span in before {
            engine.replay(text, span);
        }
        *taken = statement.start;
        Some(engine)
    }

    /// Applies what a statement defines and reports nothing. Returns whether it is inert.
    pub fn replay(&mut self, sql: &str, span: Span) -> bool {
        let parsed = self.parse(sql, span);
        let inert = is_inert(&parsed);
        if !inert {
            self.examine(sql, parsed);
        }
        inert
    }

    pub fn wording<'a>(&'a self, sql: &'a str) -> Wording<'a> {
        Wording { system: self.system.rules, voice: self.system.voice, catalog: &self.catalog, sql }
    }

    pub fn split(&self, sql: &str) -> Vec<Span> {
        syntax::split(sql, self.system.grammar)
    }

    /// The types that a script declares, if the system compiles those before its other statements.
    pub fn types_declared_first(&self, sql: &str, statements: &[Span]) -> Vec<String> {
        let declared = |span: &Span| {
            let mut words = span.text(sql).split_whitespace();
            let is_type = words.next()?.eq_ignore_ascii_case("create") && words.next()?.eq_ignore_ascii_case("type");
            let name = words.next().filter(|_| is_type)?;
            Some(
                name.strip_prefix('"')
                    .map_or_else(|| name.to_lowercase(), |quoted| quoted.trim_end_matches('"').into()),
            )
        };
        let statements = if self.system.rules.policy().declares_types_first { statements } else { &[] };
        statements.iter().filter_map(declared).collect()
    }

    /// Statements are checked in order, so a use of such a type before its declaration has no verdict.
    pub fn foresee(&mut self, types: &[String]) {
        types.iter().for_each(|name| self.catalog.set_unmodelled(Namespace::Types, name, true));
    }

    /// Examines a text that is one statement, without keeping what it defines. Also gives its columns' types.
    pub fn rehearse(&mut self, text: &str) -> (Findings, Vec<String>) {
        let parsed = self.parse(text, Span::new(0, text.len() as u32));
        let examine = |engine: &mut Engine, parsed| {
            let findings = engine.examine(text, parsed);
            let columns = findings.analysis.columns.iter().flatten();
            let types = columns.map(|column| engine.wording(text).column_type(column.ty)).collect();
            (findings, types)
        };
        if matches!(parsed, Ok(syntax::ast::Statement { kind: StatementKind::Prepare { .. }, .. })) {
            // The statement that this one is a variant of may have taken the name.
            let prepared = core::mem::take(&mut self.catalog.prepared);
            let rehearsed = examine(self, parsed);
            self.catalog.prepared = prepared;
            return rehearsed;
        }
        if is_inert(&parsed) { examine(self, parsed) } else { examine(&mut self.clone(), parsed) }
    }

    #[cfg(feature = "playground")]
    pub fn is_inert(&self, sql: &str, span: Span) -> bool {
        is_inert(&self.parse(sql, span))
    }

    pub fn parse(&self, sql: &str, span: Span) -> Parsed {
        syntax::parse(sql, span, self.system.grammar)
    }

    /// Checks and evaluates a statement, and applies what it defines.
    pub fn examine(&mut self, sql: &str, parsed: Parsed) -> Findings {
        let mut findings = Findings {
            analysis: Analysis::default(),
            evaluation: Evaluation::default(),
            phase: Phase::Analysis,
            failed_at: None,
            syntax_error: None,
            is_definition: matches!(parsed, Ok(syntax::ast::Statement { kind: StatementKind::Definition(_), .. })),
        };
        match parsed {
            Ok(statement) => {
                for name in self.types_declared_first(sql, &[statement.span]) {
                    self.catalog.set_unmodelled(Namespace::Types, &name, false);
                }
                findings.analysis = check::statement(self.system.rules, &mut self.catalog, &statement);
                findings.evaluation = value::evaluate(self.system.rules.values(), &self.catalog, &findings.analysis);
                findings.adopt_evaluation_failure();
            }
            Err(error) => {
                check::define::mark_unmodelled(&mut self.catalog, &error.defines);
                let problem = syntax::problem(&error, sql);
                if problem.cause != Cause::Other {
                    findings.phase = Phase::Syntax;
                }
                findings.analysis.problem = Some(problem);
                findings.syntax_error = Some(error);
            }
        }
        if let Some(problem) = findings.analysis.problem.as_mut().filter(|problem| !problem.is_declined())
            && let Some(declined) = self.system.rules.decline(&self.catalog, problem)
        {
            *problem = declined;
        }
        findings
    }
}

/// Whether the statement is of a kind that leaves the catalog as it is.
pub(crate) fn is_inert(parsed: &Parsed) -> bool {
    let mut kind = match parsed {
        Ok(statement) => &statement.kind,
        Err(error) => return error.defines.is_empty(),
    };
    while let StatementKind::Explain { statement, .. } = kind {
        kind = &statement.kind;
    }
    !matches!(kind, StatementKind::Definition(_) | StatementKind::Prepare { .. } | StatementKind::Deallocate(_))
}
