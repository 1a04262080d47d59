//! Takes one statement through the stages: parse, check, evaluate, summarise.

mod foresight;
mod summary;
mod type_names;

use alloc::collections::BTreeSet;
use alloc::rc::Rc;

#[cfg(feature = "playground")]
pub(crate) use foresight::Foreseen;
pub(crate) use summary::summarize;
pub use type_names::Naming;

use crate::answer::Phase;
use crate::catalog::Catalog;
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
    /// The foreseen names that may be no types, and that no statement has defined yet.
    suspected: Rc<BTreeSet<String>>,
    /// Other systems that have been asked about this script, each with how many of its bytes it has taken in.
    others: Vec<(Engine, u32)>,
    /// Where each text ends, if the script is several that were laid end to end. No statement crosses one.
    pub seams: Rc<[u32]>,
}

pub(crate) type Parsed = Result<syntax::ast::Statement, Box<SyntaxError>>;

impl Engine {
    pub fn new(dialect: Dialect) -> Engine {
        let system = dialect.system();
        let catalog = Catalog::new(system.builtins);
        Engine { dialect, system, catalog, suspected: Rc::default(), others: Vec::new(), seams: Rc::default() }
    }

    /// Another system, with what the script defines before a statement; `None` if it would not see that statement.
    /// Each call goes on from where the last one stopped.
    pub fn other(&mut self, dialect: Dialect, sql: &str, statement: Span) -> Option<&mut Engine> {
        let at = self.others.iter().position(|other| other.0.dialect == dialect).unwrap_or(self.others.len());
        if at == self.others.len() {
            self.others.push((Engine { seams: self.seams.clone(), ..Engine::new(dialect) }, 0));
        }
        let (engine, taken) = &mut self.others[at];
        let spans = engine.split(sql, Span::new(*taken, statement.end));
        let (_, before) = spans.split_last().filter(|(last, _)| last.start == statement.start)?;
        for &span in before {
            let parsed = engine.parse(sql, span);
            if !engine.is_inert(&parsed) {
                engine.examine(sql, parsed);
            }
        }
        *taken = statement.start;
        Some(engine)
    }

    /// Another version of the same system, with the same definitions. Versions share their ids, so nothing is replayed.
    pub fn as_version(&self, dialect: Dialect) -> Engine {
        let mut engine = Engine { catalog: self.catalog.clone(), ..Engine::new(dialect) };
        engine.catalog.change_release(engine.system.builtins);
        engine
    }

    pub fn wording<'a>(&'a self, sql: &'a str) -> Wording<'a> {
        Wording { system: self.system.rules, voice: self.system.voice, catalog: &self.catalog, sql }
    }

    pub fn split(&self, sql: &str, range: Span) -> Vec<Span> {
        let later = &self.seams[self.seams.partition_point(|&seam| seam <= range.start)..];
        let (mut spans, mut start) = (Vec::new(), range.start);
        for &end in later.iter().take_while(|&&seam| seam < range.end).chain([&range.end]) {
            spans.extend(syntax::split_within(sql, Span::new(start, end), self.system.grammar));
            start = end;
        }
        spans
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
        if self.is_inert(&parsed) { examine(self, parsed) } else { examine(&mut self.clone(), parsed) }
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
        self.arrive_at(&parsed);
        match parsed {
            Ok(statement) => {
                findings.analysis = check::statement(self.system.rules, &mut self.catalog, &statement);
                findings.evaluation = value::evaluate(self.system.rules.values(), &self.catalog, &findings.analysis);
                findings.adopt_evaluation_failure();
                self.follow_calls(&statement, &mut findings);
                if findings.analysis.problem.is_none() {
                    check::define::follow_set_config(self.system.rules.policy(), &mut self.catalog, &statement.kind);
                    check::define::follow_label_writes(&mut self.catalog, &statement.kind);
                }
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
        if let Some(problem) = &mut findings.analysis.problem
            && let Some(declined) = check::declined(self.system.rules, &self.catalog, problem)
        {
            *problem = declined;
        }
        findings
    }

    /// It comes after evaluation, which must see the catalog as the calls find it.
    fn follow_calls(&mut self, statement: &syntax::ast::Statement, findings: &mut Findings) {
        let analysis = &mut findings.analysis;
        if !self.catalog.has_defining_code || analysis.problem.as_ref().is_some_and(|problem| !problem.is_declined()) {
            return;
        }
        let System { rules, grammar, .. } = *self.system;
        if let Err(problem) = check::plpgsql::follow_calls(rules, &mut self.catalog, grammar, statement, analysis) {
            analysis.problem.get_or_insert(problem);
            (findings.phase, findings.evaluation.rows) = (Phase::Evaluation, None);
        }
    }

    /// Whether the statement leaves the catalog as it is.
    fn is_inert(&self, parsed: &Parsed) -> bool {
        is_inert(parsed) && !self.catalog.has_defining_code
    }
}

/// Whether the statement is of a kind that leaves the catalog as it is, unless it calls a routine that defines things.
pub(crate) fn is_inert(parsed: &Parsed) -> bool {
    let mut kind = match parsed {
        Ok(statement) => &statement.kind,
        Err(error) => return error.defines.is_empty(),
    };
    if check::define::set_config_calls(kind).next().is_some() || check::define::writes_labels(kind) {
        return false;
    }
    while let StatementKind::Explain { statement, .. } = kind {
        kind = &statement.kind;
    }
    !matches!(kind, StatementKind::Definition(_) | StatementKind::Prepare { .. } | StatementKind::Deallocate(_))
}
