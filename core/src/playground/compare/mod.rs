//! One statement under every system.

mod parting;
mod reasons;
mod sameness;

use super::Outcome;
use super::history::Obstacle;
use crate::answer::{Row, Step, display_rows, display_value};
use crate::datum::Value;
use crate::dialect::Dialect;
use crate::explain::{Checked, Findings};
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::report::Statement;
use crate::span::Span;

/// What the systems make of one statement.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    /// One for each system, in the order of [`Dialect::among_systems`]. Empty if there is no statement.
    pub verdicts: Vec<Verdict>,
}

/// What one system makes of a statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// The system.
    pub dialect: Dialect,
    /// The sort of answer.
    pub outcome: Outcome,
    /// The column types, the error message, what is not modelled, or the earlier definition that failed.
    pub summary: String,
    /// The values on one line, if they were evaluated.
    pub value: Option<String>,
    /// As `value`, with each boolean as `true` or `false`.
    pub spelled_value: Option<String>,
    /// Whether it differs from the base system by more than spelling. What has no verdict never differs.
    pub differs: bool,
    /// Where it parts from the base system, if it differs and explanations were asked for.
    pub parting: Option<Parting>,
    /// All that is known.
    pub statement: Statement,
}

/// The innermost expression on which two systems disagree, or the name that one of them lacks.
#[derive(Clone, Debug, PartialEq)]
pub struct Parting {
    /// The expression.
    pub span: Span,
    /// A sentence that names the difference.
    pub summary: String,
    /// The base system's rule there.
    pub base: Option<Step>,
    /// This system's rule there.
    pub other: Option<Step>,
}

/// One system's work on the statement, with the types and values behind its report.
pub(super) struct Examined {
    /// As the statement leaves it.
    pub engine: Engine,
    pub findings: Findings,
    pub statement: Statement,
    pub obstacle: Option<Obstacle>,
}

/// An `Examined`, ready to be set against another.
struct Side<'a> {
    dialect: Dialect,
    outcome: Outcome,
    checked: Checked<'a>,
    statement: &'a Statement,
    obstacle: Option<&'a Obstacle>,
}

impl Comparison {
    /// Counts its spans from `start`.
    pub(super) fn rebase(&mut self, start: u32) {
        for verdict in &mut self.verdicts {
            verdict.statement.rebase(start);
            let Some(parting) = &mut verdict.parting else { continue };
            parting.span = parting.span.counted_from(start).unwrap_or(verdict.statement.span);
            for step in parting.base.iter_mut().chain(&mut parting.other) {
                step.span = step.span.and_then(|span| span.counted_from(start));
            }
        }
    }

    /// Sets each system's statement against that of `base`. Partings are found only if the statements are `explained`.
    pub(super) fn new(base: Dialect, sql: &str, examined: Vec<Examined>, explained: bool) -> Comparison {
        let sides: Vec<Side> = examined.iter().map(|examined| Side::new(sql, examined)).collect();
        let base = sides.iter().find(|side| side.dialect == base);
        let judge = |side: &Side| {
            let base = base.filter(|base| differ(base, side));
            (
                base.is_some(),
                base.filter(|_| explained).map(|base| parting::find(base, side)),
                spelled_rows(&side.checked),
            )
        };
        let judgements: Vec<_> = sides.iter().map(judge).collect();
        let verdict = |(examined, (differs, parting, spelled_value)): (Examined, _)| Verdict {
            dialect: examined.engine.dialect,
            outcome: Outcome::of(&examined.findings),
            summary: examined.obstacle.map_or_else(|| summary(&examined.statement), |obstacle| obstacle.summary()),
            value: examined.statement.constant_rows().map(|rows| display_rows(rows, display_value)),
            spelled_value,
            differs,
            parting,
            statement: examined.statement,
        };
        Comparison { verdicts: examined.into_iter().zip(judgements).map(verdict).collect() }
    }
}

impl<'a> Side<'a> {
    fn new(sql: &'a str, Examined { engine, findings, statement, obstacle }: &'a Examined) -> Side<'a> {
        let checked = Checked::new(engine.wording(sql), statement.span, findings);
        Side {
            dialect: engine.dialect,
            outcome: Outcome::of(findings),
            checked,
            statement,
            obstacle: obstacle.as_ref(),
        }
    }
}

fn summary(statement: &Statement) -> String {
    match (&statement.error, &statement.unsupported) {
        (Some(error), _) => error.message.clone(),
        (_, Some(why)) => why.message.clone(),
        _ if statement.is_passed_over() => "passed over".into(),
        _ if !statement.not_checked.is_empty() && statement.columns.is_empty() => "checked in part".into(),
        _ if statement.columns.is_empty() => "accepted".into(),
        _ => statement.columns.iter().map(|column| &*column.r#type).collect::<Vec<_>>().join(", "),
    }
}

/// As the system prints it, but for a boolean, since not every reader knows `t` for one.
fn spelled(checked: &Checked, value: &Value) -> Option<String> {
    value.truth().map(|truth| truth.to_string()).or_else(|| checked.printed(value))
}

fn spelled_rows(checked: &Checked) -> Option<String> {
    let rows = checked.findings.evaluation.rows.as_ref()?;
    let rows: Vec<Row> = rows.iter().map(|row| row.iter().map(|value| spelled(checked, value)).collect()).collect();
    Some(display_rows(&rows, display_value))
}

fn differ(base: &Side, other: &Side) -> bool {
    match (base.outcome, other.outcome) {
        (Outcome::NotModelled | Outcome::NotChecked, _) | (_, Outcome::NotModelled | Outcome::NotChecked) => false,
        (Outcome::Accepted, Outcome::Accepted) => !sameness::same_result(&base.checked, &other.checked),
        (left, right) => (left == Outcome::Accepted) != (right == Outcome::Accepted),
    }
}
