//! What became of each definition in one system, so that a name which is missing later can be traced to it.

use super::Outcome;
use crate::answer::{Phase, Step};
use crate::check::define;
use crate::dialect::Dialect;
use crate::explain::{Findings, Wording};
use crate::pipeline::Parsed;
use crate::prelude::*;
use crate::problem::{Cause, Defined, Sort};
use crate::span::Span;
use crate::syntax::ast::{Change, Definition, StatementKind, Subject, SubjectKind};

/// What a statement set out to do to the catalog, and whether it did.
#[derive(Clone, Default)]
pub(super) struct Attempt {
    creates: Vec<Defined>,
    /// The names that it alters or drops.
    changes: Vec<Defined>,
    failure: Option<Box<Failure>>,
}

#[derive(Clone)]
struct Failure {
    outcome: Outcome,
    message: String,
    missing: Option<Defined>,
}

/// The earlier definition for lack of which a statement fails.
pub(super) struct Obstacle {
    /// The name that the statement lacks.
    missing: String,
    /// The name that the definition is of. It differs from `missing` if that one's definition failed for lack of it.
    defined: String,
    definition: Span,
    /// Whether it was to alter or drop that name, and not to create it.
    is_change: bool,
    failure: Failure,
}

impl Attempt {
    pub fn of(parsed: &Parsed) -> Attempt {
        match parsed.as_ref().map(|statement| &statement.kind) {
            Ok(StatementKind::Definition(definition)) => Attempt::of_definition(definition),
            Ok(StatementKind::Prepare { name, .. }) => Attempt::creating(vec![defined(Sort::Prepared, &name.text)]),
            Ok(_) => Attempt::default(),
            Err(error) => Attempt::creating(error.defines.iter().map(subject).collect()),
        }
    }

    fn creating(creates: Vec<Defined>) -> Attempt {
        Attempt { creates, ..Attempt::default() }
    }

    fn of_definition(definition: &Definition) -> Attempt {
        let mut subjects: Vec<Defined> = define::subjects(definition).iter().map(subject).collect();
        match definition {
            Definition::Drop { .. } => Attempt { changes: subjects, ..Attempt::default() },
            Definition::Alter { object, changes, .. } => {
                let (altered, mut creates): (Vec<_>, Vec<_>) =
                    subjects.into_iter().partition(|it| it.name == object.name.name);
                creates.extend(changes.iter().filter_map(|change| match change {
                    Change::AddColumn { column, .. } => Some(defined(Sort::Column, &column.name.text)),
                    Change::RenameColumn(_, new) => Some(defined(Sort::Column, &new.text)),
                    _ => None,
                }));
                Attempt { creates, changes: altered, failure: None }
            }
            Definition::Schema { name, .. } => {
                subjects.push(defined(Sort::Schema, &name.text));
                Attempt::creating(subjects)
            }
            _ => Attempt::creating(subjects),
        }
    }

    /// Records how it ended. A failure on a value comes too late to undo a definition.
    pub fn conclude(&mut self, wording: Wording, findings: &Findings) {
        let is_definition = !self.creates.is_empty() || !self.changes.is_empty();
        let problem =
            findings.analysis.problem.as_ref().filter(|_| is_definition && findings.phase != Phase::Evaluation);
        self.failure = problem.map(|problem| {
            Box::new(Failure {
                outcome: Outcome::of(findings),
                message: wording.message(problem),
                missing: missing(findings),
            })
        });
    }
}

fn defined(sort: Sort, name: &str) -> Defined {
    Defined { sort, name: name.into() }
}

fn subject(subject: &Subject) -> Defined {
    let sort = match subject.kind {
        SubjectKind::Routine => Sort::Routine,
        SubjectKind::Attachment => Sort::Attachment,
        SubjectKind::Type | SubjectKind::Extension => Sort::Type,
    };
    defined(sort, &subject.name)
}

/// The name that was not found, or of which no overload fits.
fn missing(findings: &Findings) -> Option<Defined> {
    let problem = findings.analysis.problem.as_ref()?;
    let Cause::Call(call) = problem.cause else { return problem.missing.clone() };
    let resolution = findings.analysis[call].resolution()?;
    resolution
        .candidates
        .iter()
        .all(|candidate| candidate.removed.is_some())
        .then(|| defined(Sort::Routine, &resolution.name))
}

impl Obstacle {
    /// Follows missing names back through the `earlier` statements, latest first, to the failure that started it.
    pub fn find<'a>(findings: &Findings, earlier: impl Iterator<Item = (Span, &'a Attempt)>) -> Option<Obstacle> {
        let lacked = missing(findings)?;
        let (mut sought, mut outcome, mut found) = (&lacked, Outcome::of(findings), None);
        for (span, attempt) in earlier {
            let (creates, changes) = (attempt.creates.contains(sought), attempt.changes.contains(sought));
            match &attempt.failure {
                None if creates || changes => break,
                // A change that fails takes no name away, but one that is not modelled leaves it in doubt.
                Some(failure)
                    if creates || changes && outcome == Outcome::NotModelled && failure.outcome == outcome =>
                {
                    found = Some((sought, span, !creates, failure));
                    let Some(next) = &failure.missing else { break };
                    (sought, outcome) = (next, failure.outcome);
                }
                _ => {}
            }
        }
        let (defined, definition, is_change, failure) = found?;
        Some(Obstacle {
            missing: lacked.name.clone(),
            defined: defined.name.clone(),
            definition,
            is_change,
            failure: Failure::clone(failure),
        })
    }

    /// In place of the statement's own message, which would only say that the name does not exist.
    pub fn summary(&self) -> String {
        let Obstacle { missing, defined, failure, .. } = self;
        let fate = match failure.outcome {
            Outcome::NotModelled => "has no verdict",
            Outcome::Unreadable => "could not be read",
            _ => "was rejected",
        };
        let statement = if self.is_change { "an earlier change to" } else { "the definition of" };
        let need = if missing == defined { String::new() } else { format!("\"{missing}\" needs \"{defined}\", and ") };
        format!("{need}{statement} \"{defined}\" {fate}: {}", failure.message)
    }

    /// What follows "but" in the sentence on a difference.
    pub fn clause(&self, dialect: Dialect, wording: &Wording) -> String {
        let [missing, defined] = [&self.missing, &self.defined].map(|name| name.replace('`', "'"));
        let verb = if self.failure.outcome == Outcome::Unreadable { "could not read" } else { "rejected" };
        let (title, statement) = (dialect.title(), wording.quote(self.definition));
        match missing == defined {
            true => format!("{title} has no `{missing}`, because it {verb} the earlier statement {statement}"),
            false => format!(
                "{title} has no `{missing}`. That needs `{defined}`, and {title} {verb} the earlier statement {statement}"
            ),
        }
    }

    pub fn step(&self) -> Step {
        let text =
            format!("That statement fails with: {}.", self.failure.message.replace('`', "'").trim_end_matches('.'));
        Step { rule: "earlier-definition".into(), text, span: Some(self.definition), ..Step::default() }
    }
}
