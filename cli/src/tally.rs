//! What a run has found so far: the closing count, and the exit status.

use std::fmt;

use whycast_core::{Expectation, Report, Statement, Status};

use crate::Exit;

#[derive(Default)]
pub struct Tally {
    pub files: usize,
    statements: usize,
    errors: usize,
    warnings: usize,
    mismatches: usize,
    limits: usize,
    not_modelled: usize,
    not_checked: usize,
    checked_in_part: usize,
}

/// What needs mending in one statement. What a comment expects does not.
#[derive(Clone, Copy)]
pub struct Faults {
    /// It is in error, or past a limit.
    pub fails: bool,
    pub warns: bool,
}

impl Tally {
    /// Counts a report, and gives the faults of each statement.
    pub fn add(&mut self, report: &Report, expectations: &[Expectation]) -> Vec<Faults> {
        let mut expected = vec![false; report.statements.len()];
        for expectation in expectations.iter().filter(|it| it.expects_error && it.mismatch.is_none()) {
            expectation.statement.inspect(|&index| expected[index] = true);
        }
        self.mismatches += expectations.iter().filter(|expectation| expectation.mismatch.is_some()).count();
        report.statements.iter().zip(expected).map(|(statement, expected)| self.count(statement, expected)).collect()
    }

    fn count(&mut self, statement: &Statement, is_expected: bool) -> Faults {
        let is_error = statement.status == Status::Error && !is_expected;
        let is_limit = statement.unsupported.as_ref().is_some_and(|why| why.limit);
        self.statements += 1;
        self.errors += usize::from(is_error);
        self.warnings += statement.warnings.len();
        self.limits += usize::from(is_limit);
        self.not_modelled += usize::from(statement.status == Status::Unsupported && !is_limit);
        if statement.is_passed_over() {
            self.not_checked += 1;
        } else if !statement.not_checked.is_empty() {
            self.checked_in_part += 1;
        }
        Faults { fails: is_error || is_limit, warns: !statement.warnings.is_empty() }
    }

    pub fn exit(&self) -> Exit {
        match (self.limits, self.errors + self.mismatches) {
            (0, 0) => Exit::Success,
            (0, _) => Exit::Rejected,
            _ => Exit::Trouble,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        write!(out, "{}", counted(self.statements, "statement"))?;
        if self.files > 0 {
            write!(out, " in {}", counted(self.files, "file"))?;
        }
        write!(out, ": {}, {}", counted(self.errors, "error"), counted(self.warnings, "warning"))?;
        if self.mismatches > 0 {
            write!(out, ", {}", counted(self.mismatches, "failed expectation"))?;
        }
        let without_verdict = [
            (self.limits, "past a limit"),
            (self.not_modelled, "not modelled"),
            (self.not_checked, "not checked"),
            (self.checked_in_part, "checked in part"),
        ];
        without_verdict
            .iter()
            .filter(|(count, _)| *count > 0)
            .try_for_each(|(count, what)| write!(out, ", {count} {what}"))
    }
}
