//! Comments that state what a statement should give.

mod comments;

use crate::answer::{Column, display_rows, display_value, quoted};
use crate::pipeline::{Engine, Naming};
use crate::prelude::*;
use crate::report::{Report, Statement, Status};
use crate::span::Span;

/// An `-- expect` comment, and whether it holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expectation {
    /// The comment.
    pub span: Span,
    /// The index of the statement that it is about, if there is one.
    pub statement: Option<usize>,
    /// Whether it is an `-- expect error`, so that the error is no surprise.
    pub expects_error: bool,
    /// How the statement differs from it, or `None` if it holds.
    pub mismatch: Option<String>,
}

/// Checks the `-- expect` comments of a script against its report, whose spans must be in bytes.
///
/// `docs/cli.md` lists the forms, and says which statement a comment is about.
///
/// ```
/// use whycast_core::{Options, analyze, check_expectations};
///
/// let sql = "SELECT 1 + 2.5; -- expect: integer";
/// let checked = check_expectations(sql, &analyze(sql, &Options::default()));
/// assert_eq!(checked[0].mismatch.as_deref(), Some("expected integer, found numeric"));
/// ```
pub fn check_expectations(sql: &str, report: &Report) -> Vec<Expectation> {
    let engine = Engine::new(report.dialect);
    let check = |comment: comments::Comment| Expectation {
        span: comment.span,
        statement: comment.statement,
        expects_error: normal(comment.kind) == "error",
        mismatch: match comment.statement.and_then(|index| report.statements.get(index)) {
            Some(statement) => mismatch(&engine, &normal(comment.kind), comment.wanted, statement),
            None => Some("there is no statement for this expectation".into()),
        },
    };
    comments::find(sql, &report.statements).into_iter().map(check).collect()
}

fn mismatch(engine: &Engine, kind: &str, wanted: &str, statement: &Statement) -> Option<String> {
    let accepted = statement.status == Status::Ok;
    let any = |found: Vec<String>| {
        let holds = found.iter().any(|one| same(one, wanted)) || found.is_empty() && same(wanted, "none");
        (holds && statement.status != Status::Unsupported, found.join("; "))
    };
    let (holds, found) = match kind {
        "" => column_types(engine, wanted, &statement.columns),
        "ok" => (accepted, String::new()),
        "unsupported" => (statement.status == Status::Unsupported, String::new()),
        "error" => (is_error(wanted, statement), String::new()),
        "parameters" => {
            let names = |wanted: &str, found: &String| engine.names_type(wanted, found, found) != Naming::Other;
            (lists(wanted, &statement.parameters, names), statement.parameters.join(", "))
        }
        "value" => values(wanted, statement),
        "call" => any(statement.calls.iter().map(|call| call.signature.clone()).collect()),
        "cast" => any(statement.casts.iter().map(|cast| format!("{} -> {}", cast.from, cast.to)).collect()),
        "warning" => any(statement.warnings.iter().map(|warning| warning.name.clone()).collect()),
        _ => {
            return Some(format!(
                "\"expect {kind}\" is not known: use expect, or expect error, value, warning, call, cast, parameters, ok \
                 or unsupported"
            ));
        }
    };
    if holds {
        return None;
    }
    let found = match (&statement.error, &statement.unsupported) {
        _ if !found.is_empty() => found,
        (Some(error), _) => match &error.code {
            Some(code) => format!("error {code}: {}", error.message),
            None => format!("error: {}", error.message),
        },
        (_, Some(why)) => format!("no verdict: {}", why.message),
        _ if matches!(kind, "error" | "unsupported") => "that it is accepted".into(),
        _ => "none".into(),
    };
    Some(format!("expected {}, found {found}", format!("{kind} {wanted}").trim()))
}

/// Each type may come with or without its nullability.
fn column_types(engine: &Engine, wanted: &str, columns: &[Column]) -> (bool, String) {
    let names = |wanted: &str, column: &Column| {
        let suffix = suffix(column.nullable);
        let (bare, ending) = wanted.split_at_checked(wanted.len().saturating_sub(suffix.len())).unwrap_or((wanted, ""));
        engine.names_column_type(if ending.eq_ignore_ascii_case(suffix) { bare } else { wanted }, column)
            != Naming::Other
    };
    let shown: Vec<String> = columns.iter().map(|column| [&column.r#type, suffix(column.nullable)].concat()).collect();
    (lists(wanted, columns, names), shown.join(", "))
}

/// Whether `wanted` is a list with a name for each of `found`, in order.
fn lists<T>(wanted: &str, found: &[T], names: impl Fn(&str, &T) -> bool) -> bool {
    let mut depth = 0;
    let wanted = wanted.split(|character| {
        depth += i32::from(matches!(character, '(' | '<')) - i32::from(matches!(character, ')' | '>') && depth > 0);
        character == ',' && depth == 0
    });
    let wanted: Vec<&str> = wanted.collect();
    wanted.len() == found.len() && wanted.iter().zip(found).all(|(wanted, found)| names(wanted.trim(), found))
}

fn suffix(nullable: Option<bool>) -> &'static str {
    match nullable {
        Some(true) => " NULL",
        Some(false) => " NOT NULL",
        None => "",
    }
}

/// An error is named by its code, a part of its message, both, or not at all.
fn is_error(wanted: &str, statement: &Statement) -> bool {
    statement.error.as_ref().is_some_and(|error| {
        let wanted = normal(wanted);
        let after_code = error.code.as_ref().and_then(|code| wanted.strip_prefix(&normal(code)));
        normal(&error.message).contains(after_code.unwrap_or(&wanted))
    })
}

/// Values are compared exactly, as the command line shows them or all in quotes.
fn values(wanted: &str, statement: &Statement) -> (bool, String) {
    let Some(rows) = statement.constant_rows() else {
        return (false, if statement.status == Status::Ok { "that it is not evaluated" } else { "" }.into());
    };
    let found = display_rows(rows, display_value);
    (found == wanted || display_rows(rows, |value| value.map_or("NULL".into(), quoted)) == wanted, found)
}

fn same(left: &str, right: &str) -> bool {
    normal(left) == normal(right)
}

/// Letter case and white space make no difference to a name.
fn normal(text: &str) -> String {
    text.chars()
        .filter(|character| !character.is_whitespace())
        .map(|character| character.to_ascii_lowercase())
        .collect()
}
