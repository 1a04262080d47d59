//! Why a statement could not be read. Where PostgreSQL has a message for it, the first line is PostgreSQL's.

use super::Message;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, facts};
use crate::syntax::limits::Limit;
use crate::syntax::{Refusal, SyntaxError, SyntaxErrorKind, Unclosed};

messages! {
    SYNTAX_ERROR_NEAR = "42601" "syntax error at or near \"{0}\"";
    SYNTAX_ERROR_AT_END = "42601" "syntax error at end of input";
    UNCLOSED = "42601" "unterminated {0} at or near \"{1}\"";
    EMPTY_IDENTIFIER = "42601" "zero-length delimited identifier at or near \"{0}\"";
    NUMBER_JUNK = "42601" "trailing junk after numeric literal at or near \"{0}\"";
    UNICODE_ESCAPE = "42601" "invalid Unicode escape";
    BACKSLASH_UNICODE_ESCAPE = "22025" "invalid Unicode escape";
    UNICODE_VALUE = "42601" "invalid Unicode escape value";
    SURROGATE_PAIR = "42601" "invalid Unicode surrogate pair";
    ENCODING = "22021" "invalid byte sequence for encoding \"UTF8\"";
    DOTTED_NAME = "42601" "improper qualified name (too many dotted names): {0}";
    FLOAT_PRECISION_LOW = "22023" "precision for type float must be at least 1 bit";
    FLOAT_PRECISION_HIGH = "22023" "precision for type float must be less than 54 bits";
    TYPE_MODIFIER = "42601" "type modifiers must be simple constants or identifiers";
    REPEATED_CLAUSE = "42601" "multiple {0} clauses not allowed";
    LIMIT_WITH_COMMA = "42601" "LIMIT #,# syntax is not supported";
    TIES_WITHOUT_ORDER = "42601" "WITH TIES cannot be specified without ORDER BY clause";
    WITHIN_GROUP_WITH = "42601" "cannot use {0} with WITHIN GROUP";
    FRAME_START = "42P20" "frame start cannot be UNBOUNDED FOLLOWING";
    FRAME_END = "42P20" "frame end cannot be UNBOUNDED PRECEDING";
    FRAME_PRECEDING = "42P20" "frame starting from {0} row cannot have preceding rows";
    FRAME_ENDS_AT_CURRENT_ROW = "42P20" "frame starting from following row cannot end with current row";
    OVERLAPS_ARGUMENTS = "42601" "wrong number of parameters on {0} side of OVERLAPS expression";
    TYPE_OPTION = "42601" "Expected {0}, found identifier \"{1}\"";
    LIMIT_PASSED = "54001" "the statement passes whycast's limit of {0} {1}";
}

/// The most of a token that a message quotes, in characters.
const QUOTED_LENGTH: usize = 60;

pub fn problem(error: &SyntaxError, script: &str) -> Problem {
    let token = excerpt(error.span.text(script));
    let (message, facts) = match error.kind {
        SyntaxErrorKind::Unexpected if token.is_empty() => (&SYNTAX_ERROR_AT_END, facts![]),
        SyntaxErrorKind::Unexpected => (&SYNTAX_ERROR_NEAR, facts![token]),
        SyntaxErrorKind::Unclosed(unclosed) => {
            let rest = script.get(error.span.start as usize..).unwrap_or("");
            (&UNCLOSED, facts![unclosed_name(unclosed), excerpt(rest)])
        }
        SyntaxErrorKind::Refused(refusal) => refusal_message(refusal, token),
        SyntaxErrorKind::Limit(limit) => (&LIMIT_PASSED, facts![limit.maximum(), limit_name(limit)]),
    };
    let cause = match error.kind {
        SyntaxErrorKind::Limit(_) => Cause::Limit,
        // A form that the grammar reads and then refuses has the system's verdict, and was not unreadable.
        SyntaxErrorKind::Refused(_) if message.code != "42601" => Cause::Other,
        _ => Cause::Syntax,
    };
    Problem::new(message, error.span, facts).because(cause)
}

fn excerpt(text: &str) -> String {
    text.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(QUOTED_LENGTH).collect()
}

fn unclosed_name(unclosed: Unclosed) -> &'static str {
    match unclosed {
        Unclosed::String => "quoted string",
        Unclosed::Identifier => "quoted identifier",
        Unclosed::DollarQuote => "dollar-quoted string",
        Unclosed::Comment => "/* comment",
    }
}

fn limit_name(limit: Limit) -> &'static str {
    match limit {
        Limit::Brackets => "brackets inside one another",
        Limit::Nesting => "levels of nesting",
        Limit::Chain => "operators or set operations in a chain",
        Limit::Joins => "joins waiting for their ON",
    }
}

fn refusal_message(refusal: Refusal, token: String) -> (&'static Message, Vec<Fact>) {
    match refusal {
        Refusal::EmptyIdentifier => (&EMPTY_IDENTIFIER, facts![token]),
        Refusal::NumberJunk => (&NUMBER_JUNK, facts![token]),
        Refusal::UnicodeEscape => (&UNICODE_ESCAPE, facts![]),
        Refusal::BackslashUnicodeEscape => (&BACKSLASH_UNICODE_ESCAPE, facts![]),
        Refusal::UnicodeValue => (&UNICODE_VALUE, facts![]),
        Refusal::SurrogatePair => (&SURROGATE_PAIR, facts![]),
        Refusal::Encoding => (&ENCODING, facts![]),
        Refusal::DottedName => (&DOTTED_NAME, facts![token]),
        Refusal::FloatPrecisionLow => (&FLOAT_PRECISION_LOW, facts![]),
        Refusal::FloatPrecisionHigh => (&FLOAT_PRECISION_HIGH, facts![]),
        Refusal::TypeModifier => (&TYPE_MODIFIER, facts![]),
        Refusal::Repeated(clause) => (&REPEATED_CLAUSE, facts![clause]),
        Refusal::LimitWithComma => (&LIMIT_WITH_COMMA, facts![]),
        Refusal::TiesWithoutOrder => (&TIES_WITHOUT_ORDER, facts![]),
        Refusal::WithinGroupOrder => (&WITHIN_GROUP_WITH, facts!["multiple ORDER BY clauses"]),
        Refusal::WithinGroupWith(keyword) => (&WITHIN_GROUP_WITH, facts![keyword]),
        Refusal::FrameStart => (&FRAME_START, facts![]),
        Refusal::FrameEnd => (&FRAME_END, facts![]),
        Refusal::FrameFromCurrentRow => (&FRAME_PRECEDING, facts!["current"]),
        Refusal::FrameFromFollowing => (&FRAME_PRECEDING, facts!["following"]),
        Refusal::FrameEndsAtCurrentRow => (&FRAME_ENDS_AT_CURRENT_ROW, facts![]),
        Refusal::OverlapsArguments(side) => (&OVERLAPS_ARGUMENTS, facts![side]),
        Refusal::TypeOption(expected) => (&TYPE_OPTION, facts![expected, token]),
    }
}
