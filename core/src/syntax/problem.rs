//! Pairs each kind of syntax error with its message.

use super::limits::Limit;
use super::{Refusal, SyntaxError, SyntaxErrorKind, Unclosed};
use crate::phrases::Message;
use crate::phrases::syntax::*;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, facts};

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
