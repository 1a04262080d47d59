//! What is said about a script. It serialises to the JSON that `docs/report.md` describes.

pub(crate) mod offsets;

use serde::Serialize;

use crate::answer::{
    Call, Cast, Column, Created, Error, Node, NotChecked, ParameterUse, Row, Step, Unsupported, Warning,
};
use crate::dialect::Dialect;
use crate::prelude::*;
use crate::span::Span;

/// The result of [`analyze`](crate::analyze).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format. Fields may be added within a version.
    pub version: u32,
    /// The system whose rules applied.
    pub dialect: Dialect,
    /// One entry for each statement, in order.
    pub statements: Vec<Statement>,
    /// The statements of the [schema](crate::Options::schema) that were rejected or have no verdict.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub schema_problems: Vec<SchemaProblem>,
}

/// A statement of the schema whose definitions are missing. It has no span, since every span is a place in the SQL.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SchemaProblem {
    /// Which of the schema's scripts it is in, from 0.
    pub index: usize,
    /// The line there, from 1.
    pub line: u32,
    /// The character in that line, from 1.
    pub column: u32,
    /// [`Status::Error`] or [`Status::Unsupported`].
    pub status: Status,
    /// An error's SQLSTATE, where the system has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// The error's message, or what is not modelled.
    pub message: String,
}

impl Report {
    pub(crate) fn new(dialect: Dialect, statements: Vec<Statement>) -> Report {
        Report { version: 1, dialect, statements, schema_problems: Vec::new() }
    }

    /// Whether some statement was declined because it is larger or deeper than whycast handles.
    pub fn passed_limit(&self) -> bool {
        self.statements.iter().any(|statement| statement.unsupported.as_ref().is_some_and(|why| why.limit))
    }

    /// Restates every span in UTF-16 units, as JavaScript and editors count. `sql` is the script that was analysed.
    ///
    /// ```
    /// use whycast_core::{Options, Span, analyze};
    ///
    /// let sql = "SELECT 'é'";
    /// let report = analyze(sql, &Options::default());
    /// assert_eq!(report.statements[0].span, Span::new(0, 11));
    /// assert_eq!(report.into_utf16(sql).statements[0].span, Span::new(0, 10));
    /// ```
    #[must_use]
    pub fn into_utf16(mut self, sql: &str) -> Report {
        let offsets = offsets::Offsets::new(sql);
        for statement in &mut self.statements {
            offsets.convert(statement);
        }
        self
    }
}

/// What is known about one statement.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// Where it is, without its semicolon.
    pub span: Span,
    /// The verdict.
    pub status: Status,
    /// What it returns. An evaluation error keeps them.
    pub columns: Vec<Column>,
    /// The types of `$1`, `$2` and so on.
    pub parameters: Vec<String>,
    /// The overload chosen for each operator and function.
    pub calls: Vec<Call>,
    /// Each conversion, written or inserted.
    pub casts: Vec<Cast>,
    /// The one row of a constant query, or what a constant INSERT stores. An inner `None` is SQL NULL.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Vec<Option<String>>>,
    /// The rows of a constant query that has none or several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<Vec<Vec<Option<String>>>>,
    /// Literals whose text was not validated.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unchecked: Vec<Span>,
    /// What [`Status::Ok`] does not vouch for: all of a statement such as GRANT, or a part that is not modelled.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub not_checked: Vec<NotChecked>,
    /// Why the system rejects it, if the status is [`Status::Error`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// What is not modelled, if the status is [`Status::Unsupported`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsupported: Option<Unsupported>,
    /// Surprises that the system would pass in silence.
    pub warnings: Vec<Warning>,
    /// Up to three edits that cure the error, best first.
    pub fixes: Vec<Fix>,
    /// For each parameter, the use that decided its type.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parameter_uses: Vec<ParameterUse>,
    /// What a definition brought into being.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub created: Vec<Created>,
    /// With explanations: every expression. A parent comes before its children, and a root has no parent.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tree: Vec<Node>,
    /// With explanations: reasons that belong to the statement and to no one expression.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<Step>,
    /// With explanations: the statement with its inserted casts written out, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explicit_sql: Option<String>,
}

/// The verdict on a statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The system accepts it, as far as it was [checked](Statement::not_checked).
    #[default]
    Ok,
    /// The system rejects it, or it could not be read.
    Error,
    /// whycast does not model it, and does not say what the system would do.
    Unsupported,
}

/// An edit that was analysed and found to cure the error.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in the imperative.
    pub title: String,
    /// The replacements, in order and without overlap. Empty if the fix is to change system.
    pub edits: Vec<Edit>,
    /// The types of the statement's columns afterwards.
    pub columns: Vec<String>,
    /// How it can lose data or fail, if it can.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caution: Option<String>,
    /// The system to switch to, if the statement is written in that one's syntax.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dialect: Option<Dialect>,
}

impl Fix {
    /// The script with the edits made. Spans must still be in bytes.
    pub fn apply(&self, sql: &str) -> String {
        apply_edits(sql, Span::new(0, sql.len() as u32), &self.edits)
    }
}

/// The part `within` of `sql`, after `edits`.
pub(crate) fn apply_edits(sql: &str, within: Span, edits: &[Edit]) -> String {
    let mut edited = String::new();
    let mut position = within.start;
    for edit in edits {
        edited.push_str(Span::new(position, edit.span.start).text(sql));
        edited.push_str(&edit.text);
        position = edit.span.end;
    }
    edited + Span::new(position, within.end).text(sql)
}

/// One replacement. An empty span is an insertion.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Statement {
    /// Whether none of it was checked, so that its status says nothing about what the system would do.
    pub fn is_passed_over(&self) -> bool {
        self.not_checked.iter().any(|part| part.span == self.span)
    }

    /// `values` or `rows`, whichever it has.
    pub(crate) fn constant_rows(&self) -> Option<&[Row]> {
        self.rows.as_deref().or(self.values.as_ref().map(core::slice::from_ref))
    }
}
