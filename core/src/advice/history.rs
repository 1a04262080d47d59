//! For a rejection that another version of the system does not share: from which version it works, or until which.
//!
//! The statement is tried on the other versions, so whatever differs between them is covered by the same few rules.

use crate::answer::Phase;
use crate::catalog::Catalog;
use crate::dialect::Dialect;
use crate::explain::{Checked, Findings};
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::problem::{Cause, Problem, Sort};
use crate::report::Fix;
use crate::span::Span;
use crate::tree::Resolution;

pub(crate) struct History {
    pub sentence: String,
    /// To the oldest of the newer versions that accepts the whole statement.
    pub switch: Option<Fix>,
}

/// The statement alone, on another version.
struct Trial {
    engine: Engine,
    findings: Findings,
    columns: Vec<String>,
}

pub(crate) fn find(engine: &Engine, checked: &Checked) -> Option<History> {
    let problem = checked.problem().filter(|problem| !problem.is_declined())?;
    let versions = engine.dialect.versions();
    let (older, rest) = versions.split_at(versions.iter().position(|&version| version == engine.dialect)?);
    let attempt = |&version: &Dialect| {
        let mut engine = engine.as_version(version);
        let (findings, columns) = engine.rehearse(checked.span.text(checked.sql));
        Trial { engine, findings, columns }
    };
    let gets_past = |trial: &Trial| trial.gets_past(checked, problem);
    let this = engine.dialect.version();

    // Most errors are errors in every version, which one trial shows.
    if rest[1..].last().map(attempt).is_some_and(|newest| gets_past(&newest)) {
        let mut trials = rest[1..].iter().map(attempt).skip_while(|trial| !gets_past(trial)).peekable();
        let first = trials.peek()?;
        let since = first.engine.dialect;
        let mut sentence = match first.subject(checked, problem) {
            Some(subject) => format!("{subject} arrived in {}, and this is PostgreSQL {this}.", since.version()),
            None => format!("This works from {} on, and this is PostgreSQL {this}.", since.version()),
        };
        let accepting = trials.find(|trial| trial.findings.analysis.problem.is_none());
        if let Some(later) = accepting.as_ref().map(|trial| trial.engine.dialect).filter(|&later| later != since) {
            sentence += &format!(" The whole statement works from {} on.", later.version());
        }
        return Some(History { sentence, switch: accepting.map(Trial::switch) });
    }
    if !may_be_removed(checked, problem) {
        return None;
    }
    let last = older.iter().rev().map(attempt).find(gets_past)?;
    let next = versions.iter().skip_while(|&&version| version != last.engine.dialect).nth(1)?;
    let sentence = format!("{} was removed in {}.", last.subject(checked, problem)?, next.version());
    Some(History { sentence, switch: None })
}

fn failed_call<'a>(checked: &Checked<'a>, problem: &Problem) -> Option<&'a Resolution> {
    if let Cause::Call(id) = problem.cause { checked.analysis[id].resolution() } else { None }
}

fn has_routine(catalog: &Catalog, name: &str) -> bool {
    catalog.routines_named(name).next().is_some()
}

/// Spares the common errors their trials: only routines, and columns of the server's own catalogs, are looked for.
fn may_be_removed(checked: &Checked, problem: &Problem) -> bool {
    match (failed_call(checked, problem), &problem.missing) {
        (Some(call), _) => checked.catalog.lacks_overload_of(&call.name),
        (_, Some(missing)) if missing.sort == Sort::Column => {
            checked.span.text(checked.sql).as_bytes().windows(3).any(|letters| letters.eq_ignore_ascii_case(b"pg_"))
        }
        _ => false,
    }
}

impl Trial {
    /// Where the problem lies in the statement alone.
    fn place(checked: &Checked, problem: &Problem) -> Span {
        let within = |position: u32| position.saturating_sub(checked.span.start);
        Span::new(within(problem.span.start), within(problem.span.end))
    }

    fn gets_past(&self, checked: &Checked, problem: &Problem) -> bool {
        let Some(theirs) = &self.findings.analysis.problem else {
            // A literal that was not checked, or a value that was not computed, proves nothing.
            let is_computed = checked.findings.phase != Phase::Evaluation || self.findings.evaluation.rows.is_some();
            return is_computed && self.findings.unchecked() <= checked.findings.unchecked();
        };
        let place = Trial::place(checked, problem);
        match (&checked.findings.syntax_error, &self.findings.syntax_error) {
            (Some(_), None) => true,
            (Some(_), Some(_)) => theirs.span.start > place.end,
            (None, Some(_)) => false,
            (None, None) if self.has_missing_name(checked, problem) => true,
            (None, None) => !theirs.is_declined() && (theirs.span.start >= place.end || theirs.span.end <= place.start),
        }
    }

    fn has_missing_name(&self, checked: &Checked, problem: &Problem) -> bool {
        failed_call(checked, problem).is_some_and(|call| {
            !has_routine(checked.catalog, &call.name) && has_routine(&self.engine.catalog, &call.name)
        })
    }

    /// What this version has and the rejecting one lacks, if it has a name.
    fn subject(&self, checked: &Checked, problem: &Problem) -> Option<String> {
        if let Some(call) = failed_call(checked, problem) {
            if !has_routine(checked.catalog, &call.name) {
                return Some(format!("`{}`", call.name));
            }
            let calls = self.findings.analysis.nodes.iter().filter_map(|node| node.resolution());
            let chosen = calls
                .filter(|it| it.name == call.name && it.arguments == call.arguments)
                .find_map(|it| it.routine())?;
            // An overload that both have was chosen for another reason, such as its parameters' names.
            let parameters = &self.engine.catalog.routine(chosen).parameters;
            let is_new = checked.catalog.find_routines(None, &call.name, Some(parameters)).is_empty();
            return is_new.then(|| format!("`{}`", self.engine.wording("").signature(chosen)));
        }
        match (problem.cause, &problem.missing) {
            _ if checked.findings.syntax_error.as_ref().is_some_and(|error| error.cause.is_some()) => None,
            _ if checked.findings.syntax_error.is_some() => Some("This syntax".into()),
            (Cause::Cast { node, to, .. }, _) => {
                Some(format!("The cast from {} to {}", checked.ty(checked[node].ty), checked.ty(to)))
            }
            (_, Some(missing)) => Some(format!("`{}`", missing.name)),
            _ => None,
        }
    }

    fn switch(self) -> Fix {
        let dialect = self.engine.dialect;
        let title = format!("Switch to PostgreSQL {}", dialect.version());
        Fix { title, edits: Vec::new(), columns: self.columns, caution: None, dialect: Some(dialect) }
    }
}
