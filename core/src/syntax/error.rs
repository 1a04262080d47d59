//! Why a statement could not be read.

use super::ast::Subject;
use super::limits::Limit;
use crate::phrases::{Message, syntax as phrases};
use crate::prelude::*;
use crate::problem::{self, Problem, facts};
use crate::span::Span;

#[derive(Clone, Debug)]
pub struct SyntaxError {
    /// The offending token, or the opening of what was left unclosed. Empty at the end of the statement.
    pub span: Span,
    pub kind: SyntaxErrorKind,
    /// A likely reason, where the text shows one.
    pub cause: Option<Cause>,
    /// Replacements that together remove the cause, in order and not overlapping.
    pub edits: Vec<(Span, String)>,
    /// What the statement would have defined or altered, so that its users are not told that it does not exist.
    pub defines: Vec<Subject>,
}

impl SyntaxError {
    pub(super) fn new(span: Span, kind: SyntaxErrorKind) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, kind, cause: None, edits: Vec::new(), defines: Vec::new() })
    }
}

#[derive(Clone, Copy, Debug)]
pub enum SyntaxErrorKind {
    /// The token at the span, or the end of the input, does not fit.
    Unexpected,
    Unclosed(Unclosed),
    /// A use that the grammar recognises only to forbid, with the message's `{1}`.
    Refused(&'static Message, &'static str),
    /// The same of an identifier, which the message gives as the name that it stands for.
    RefusedName(&'static Message),
    Limit(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unclosed {
    String,
    Bits,
    Hex,
    Identifier,
    DollarQuote,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    CurlyQuotes,
    /// `?`, `%s`, `%(name)s` or `:name`, which a driver would have replaced.
    Placeholders,
    Backticks,
    MissingAlias,
}

/// The most of a token that a message quotes, in characters.
const QUOTED_LENGTH: usize = 60;

pub fn problem(error: &SyntaxError, script: &str) -> Problem {
    let token = excerpt(error.span.text(script));
    let (message, facts) = match error.kind {
        SyntaxErrorKind::Unexpected if token.is_empty() => (&phrases::SYNTAX_ERROR_AT_END, facts![]),
        SyntaxErrorKind::Unexpected => (&phrases::SYNTAX_ERROR_NEAR, facts![token]),
        SyntaxErrorKind::Unclosed(unclosed) => {
            let rest = script.get(error.span.start as usize..).unwrap_or("");
            (&phrases::UNCLOSED, facts![excerpt(rest), unclosed.name()])
        }
        SyntaxErrorKind::Refused(message, detail) => (message, facts![token, detail]),
        SyntaxErrorKind::RefusedName(message) => {
            let quoted = token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            (message, facts![quoted.map_or_else(|| token.to_ascii_lowercase(), |name| name.replace("\"\"", "\""))])
        }
        SyntaxErrorKind::Limit(limit) => (&phrases::LIMIT_PASSED, facts![limit.maximum(), limit.name()]),
    };
    let cause = match error.kind {
        SyntaxErrorKind::Limit(_) => problem::Cause::Limit,
        // A form that the grammar reads and then refuses has the system's verdict, and was not unreadable.
        SyntaxErrorKind::Refused(..) | SyntaxErrorKind::RefusedName(_) if message.code != "42601" => {
            problem::Cause::Other
        }
        _ => problem::Cause::Syntax,
    };
    Problem::new(message, error.span, facts).because(cause)
}

fn excerpt(text: &str) -> String {
    text.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(QUOTED_LENGTH).collect()
}

impl Unclosed {
    fn name(self) -> &'static str {
        match self {
            Unclosed::String => "quoted string",
            Unclosed::Bits => "bit string literal",
            Unclosed::Hex => "hexadecimal string literal",
            Unclosed::Identifier => "quoted identifier",
            Unclosed::DollarQuote => "dollar-quoted string",
            Unclosed::Comment => "/* comment",
        }
    }
}
