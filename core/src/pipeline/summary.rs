//! Puts together the part of a statement's report that is always made.

use crate::answer::{Phase, Unsupported};
use crate::explain::{self, Checked};
use crate::prelude::*;
use crate::problem::Cause;
use crate::report::{Statement, Status};

pub(crate) fn summarize(checked: &Checked) -> Statement {
    let analysis = checked.analysis;
    let mut statement = Statement {
        span: checked.span,
        columns: checked.columns(),
        calls: checked.calls(),
        casts: checked.casts(),
        unchecked: checked.unchecked(),
        ..Statement::default()
    };
    match checked.problem() {
        Some(problem) if problem.is_declined() => {
            let limit = problem.cause == Cause::Limit;
            statement.status = Status::Unsupported;
            statement.unsupported = Some(Unsupported { message: checked.message(problem), span: problem.span, limit });
        }
        Some(problem) => {
            statement.status = Status::Error;
            statement.error = Some(checked.error(problem));
        }
        None => {
            statement.created = analysis.created.iter().map(|&created| checked.created(created)).collect();
            statement.not_checked = checked.not_checked();
        }
    }
    if checked.problem().is_none() || checked.findings.phase == Phase::Evaluation {
        statement.parameters = analysis.parameters.iter().map(|parameter| checked.name(parameter.ty)).collect();
        statement.parameter_uses = checked.parameter_uses();
        statement.warnings = explain::warnings(checked);
    }
    let print = |row: &Vec<_>| row.iter().map(|value| checked.printed(value)).collect();
    match checked.findings.evaluation.rows.as_ref().map(|rows| rows.iter().map(print).collect::<Vec<_>>()) {
        Some(mut rows) if rows.len() == 1 => statement.values = rows.pop(),
        rows => statement.rows = rows,
    }
    statement
}
