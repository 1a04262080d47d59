//! What is said about a script. It serialises to the JSON that `docs/report.md` describes.

pub(crate) mod explanation;
pub(crate) mod offsets;

use serde::Serialize;

use crate::prelude::*;
use crate::{Dialect, Span};
use explanation::{Node, Step};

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
}

impl Report {
    pub(crate) fn new(dialect: Dialect, statements: Vec<Statement>) -> Report {
        Report { version: 1, dialect, statements }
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
    /// The system accepts it.
    #[default]
    Ok,
    /// The system rejects it, or it could not be read.
    Error,
    /// whycast does not model it, and does not say what the system would do.
    Unsupported,
}

/// A column of a statement's result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Column {
    /// The name that the system gives it.
    pub name: String,
    /// Its type as the system spells it, with modifiers.
    pub r#type: String,
    /// Whether it can be NULL, in systems whose types say so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nullable: Option<bool>,
}

/// The overload chosen for an operator or function.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Call {
    /// The whole call.
    pub span: Span,
    /// The overload as declared: `+(numeric, numeric)`.
    pub signature: String,
    /// The type of this call's result.
    pub returns: String,
}

/// A conversion from one type to another.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cast {
    /// The expression converted, or the whole cast if it is written out.
    pub span: Span,
    /// The type before; `unknown` for a literal or parameter that takes a type.
    pub from: String,
    /// The type after.
    pub to: String,
    /// The context in which it was made.
    pub context: CastContext,
}

/// Where a cast is made, from the most freely allowed to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CastContext {
    /// Inside any expression, unasked.
    Implicit,
    /// When a value is stored.
    Assignment,
    /// Where it is written.
    Explicit,
}

impl CastContext {
    /// Its name in the JSON report.
    pub fn name(self) -> &'static str {
        match self {
            CastContext::Implicit => "implicit",
            CastContext::Assignment => "assignment",
            CastContext::Explicit => "explicit",
        }
    }
}

/// Why a statement is rejected.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Error {
    /// How far the statement got.
    pub phase: Phase,
    /// The SQLSTATE, where the system has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// The first line of the system's own message.
    pub message: String,
    /// What it is about.
    pub span: Span,
    /// The cause in whycast's words, where the message does not make it plain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

/// The stage at which a statement fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Phase {
    /// It could not be read.
    Syntax,
    /// Its names or types do not fit.
    Analysis,
    /// Its types fit, but computing a constant fails.
    Evaluation,
}

/// Why there is no verdict on a statement.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Unsupported {
    /// What is not modelled, or which limit was passed.
    pub message: String,
    /// What it is about.
    pub span: Span,
    /// Whether the statement is larger or deeper than whycast handles.
    pub limit: bool,
}

/// Something that the system accepts and that may not be what was meant.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name, such as `integer-division`.
    pub name: String,
    /// What it is about.
    pub span: Span,
    /// What happens, and what to write instead.
    pub message: String,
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

/// What decided the type of a parameter.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ParameterUse {
    /// The `n` of `$n`.
    pub number: u32,
    /// The deciding use, or the declaration.
    pub span: Span,
    /// A sentence on how that use decided it.
    pub reason: String,
}

/// Something that a definition brought into being.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Created {
    /// What it is, in words: `table`, `array type`, `function`.
    pub kind: String,
    /// Its name or signature.
    pub name: String,
}

/// A value on one line: `NULL` for SQL NULL, and in quotes if it is empty, padded or could be taken for NULL.
///
/// ```
/// use whycast_core::display_value;
///
/// assert_eq!(display_value(Some("3.5")), "3.5");
/// assert_eq!(display_value(Some("ab ")), "'ab '");
/// assert_eq!(display_value(None), "NULL");
/// ```
pub fn display_value(value: Option<&str>) -> String {
    match value {
        None => "NULL".into(),
        Some(text) if matches!(text, "" | "NULL") || text.trim() != text || text.contains(['\n', '\r']) => quoted(text),
        Some(text) => text.into(),
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''").replace('\n', "\\n").replace('\r', "\\r"))
}

pub(crate) type Row = Vec<Option<String>>;

impl Statement {
    /// `values` or `rows`, whichever it has.
    pub(crate) fn constant_rows(&self) -> Option<&[Row]> {
        self.rows.as_deref().or(self.values.as_ref().map(core::slice::from_ref))
    }
}

/// Rows on one line: `1, a; 2, b`.
pub(crate) fn display_rows(rows: &[Row], show: fn(Option<&str>) -> String) -> String {
    let row = |row: &Row| row.iter().map(|value| show(value.as_deref())).collect::<Vec<_>>().join(", ");
    if rows.is_empty() { "no rows".into() } else { rows.iter().map(row).collect::<Vec<_>>().join("; ") }
}
