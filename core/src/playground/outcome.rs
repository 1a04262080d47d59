//! The sorts of answer.

use crate::answer::Phase;
use crate::explain::Findings;
use crate::phrases::errors;
use crate::problem::Cause;

/// The sort of answer that a system gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has a result.
    Accepted,
    /// The system rejects it.
    Rejected,
    /// It could not be read in this system's syntax.
    Unreadable,
    /// whycast does not say.
    NotModelled,
    /// whycast passes over this kind of statement.
    NotChecked,
}

impl Outcome {
    pub(super) fn of(findings: &Findings) -> Outcome {
        match &findings.analysis.problem {
            None if findings.analysis.not_checked.iter().any(|why| why.is(&errors::PASSED_OVER)) => Outcome::NotChecked,
            None => Outcome::Accepted,
            Some(problem) if problem.is_declined() => Outcome::NotModelled,
            Some(problem) if problem.cause == Cause::Syntax || findings.phase == Phase::Syntax => Outcome::Unreadable,
            Some(_) => Outcome::Rejected,
        }
    }
}
