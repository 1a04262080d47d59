//! Why a statement could not be read. These are facts; `explain` words them.

use super::ast::Subject;
use super::limits::Limit;
use crate::prelude::*;
use crate::span::Span;

#[derive(Clone, Debug, PartialEq)]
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SyntaxErrorKind {
    /// The token at the span, or the end of the input, does not fit.
    Unexpected,
    Unclosed(Unclosed),
    Refused(Refusal),
    Limit(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unclosed {
    String,
    Identifier,
    DollarQuote,
    Comment,
}

/// A use that the grammar recognises only to forbid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    EmptyIdentifier,
    NumberJunk,
    /// Too few digits, in `U&'…'`.
    UnicodeEscape,
    /// Too few digits, in `E'…'`.
    BackslashUnicodeEscape,
    UnicodeValue,
    SurrogatePair,
    Encoding,
    DottedName,
    FloatPrecisionLow,
    FloatPrecisionHigh,
    TypeModifier,
    /// A second ORDER BY, LIMIT, OFFSET or WITH.
    Repeated(&'static str),
    LimitWithComma,
    TiesWithoutOrder,
    /// ORDER BY, DISTINCT or VARIADIC together with WITHIN GROUP.
    WithinGroupOrder,
    WithinGroupWith(&'static str),
    FrameStart,
    FrameEnd,
    FrameFromCurrentRow,
    FrameFromFollowing,
    FrameEndsAtCurrentRow,
    /// Holds the side, `left` or `right`.
    OverlapsArguments(&'static str),
    /// Holds the option that was expected, in the system's words.
    TypeOption(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    CurlyQuotes,
    /// `?`, `%s`, `%(name)s` or `:name`, which a driver would have replaced.
    Placeholders,
    Backticks,
}
