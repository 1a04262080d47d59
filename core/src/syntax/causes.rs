//! Looks over a statement that could not be read, for why, and for what it was meant to define.

use super::ast::{Subject, SubjectKind};
use super::error::{Cause, SyntaxError, SyntaxErrorKind};
use super::grammar::Grammar;
use super::scan::{Kind, Lexeme, Scanner};
use super::words::{Reservation, reservation};
use super::{literal, pasted};
use crate::prelude::*;
use crate::span::Span;

type Edits = Vec<(Span, String)>;

pub(super) fn diagnose(error: &mut SyntaxError, script: &str, statement: Span, grammar: &Grammar) {
    error.defines = subjects(script, statement, grammar);
    if matches!(error.kind, SyntaxErrorKind::Limit(_)) {
        return;
    }
    let lexemes: Vec<Lexeme> = Scanner::new(script, statement, grammar).collect();
    let mut found = [
        (Cause::CurlyQuotes, requote(&lexemes, Kind::Curly)),
        (Cause::Backticks, requote(&lexemes, Kind::Backticked)),
        (Cause::Placeholders, placeholders(&lexemes, grammar)),
    ];
    // The cause that stands first is named. The edits remove them all, since only a statement that parses is cured.
    let starts = found.iter().filter_map(|(cause, edits)| Some((edits.first()?.0.start, *cause)));
    let Some((start, cause)) = starts.min_by_key(|&(start, _)| start) else { return };
    if start > error.span.end {
        return;
    }
    error.cause = Some(cause);
    for (_, edits) in &mut found {
        for edit in edits.drain(..) {
            let position = error.edits.partition_point(|(span, _)| *span < edit.0);
            error.edits.insert(position, edit);
        }
    }
}

fn requote(lexemes: &[Lexeme], kind: Kind) -> Edits {
    let straighten = |lexeme: &Lexeme| {
        let mut inside = lexeme.text.chars();
        let quote = if inside.next().is_some_and(pasted::is_single_quote) { '\'' } else { '"' };
        let closed = inside.next_back().is_some();
        let mut text = String::from(quote);
        for c in inside {
            text.extend(core::iter::repeat_n(c, if c == quote { 2 } else { 1 }));
        }
        text.extend(closed.then_some(quote));
        // An unquoted name is folded to lower case, and MySQL's column names ignore case.
        (lexeme.span, if kind == Kind::Backticked { text.to_ascii_lowercase() } else { text })
    };
    lexemes.iter().filter(|lexeme| lexeme.kind == kind).map(straighten).collect()
}

/// Numbers the placeholders. A name that comes twice keeps its number.
fn placeholders(lexemes: &[Lexeme], grammar: &Grammar) -> Edits {
    let numbers = lexemes.iter().filter(|lexeme| lexeme.kind == Kind::Parameter);
    let mut last_number: u64 =
        numbers.filter_map(|lexeme| lexeme.text[1..].parse::<u32>().ok()).max().unwrap_or(0).into();
    let mut named = alloc::collections::BTreeMap::new();
    let mut edits = Edits::new();
    let mut after_operand = false;
    let mut index = 0;
    while let Some(lexeme) = lexemes.get(index) {
        let in_subscript = lexeme.text == ":" && index > 0 && lexemes[index - 1].text == "[";
        let Some((start, length, name)) = placeholder(&lexemes[index..], after_operand).filter(|_| !in_subscript)
        else {
            after_operand = ends_operand(lexeme, grammar);
            index += 1;
            continue;
        };
        let number = name.and_then(|name| named.get(name).copied()).unwrap_or_else(|| {
            last_number += 1;
            last_number
        });
        if let Some(name) = name {
            named.insert(name, number);
        }
        index += length;
        edits.push((Span::new(start, lexemes[index - 1].span.end), format!("${number}")));
        after_operand = true;
    }
    edits
}

/// The start, the number of lexemes and the name of the placeholder that `lexemes` begin with.
fn placeholder<'s>(lexemes: &[Lexeme<'s>], after_operand: bool) -> Option<(u32, usize, Option<&'s str>)> {
    let (first, rest) = lexemes.split_first()?;
    // In `a=?` and `a=%s` the mark has become the end of an operator.
    let glued =
        first.kind == Kind::Operator && matches!(first.text.as_bytes(), [.., b'=' | b'<' | b'>' | b'+' | b'|', _]);
    if !glued && (after_operand || first.text.len() > 1) {
        return None;
    }
    let start = first.span.end - 1;
    let touching = rest.first().is_some_and(|next| next.span.start == first.span.end);
    match (first.text.as_bytes().last()?, rest) {
        (b'?', _) => Some((start, 1, None)),
        (b'%', [format, ..]) if touching && matches!(format.text, "s" | "d") => Some((start, 2, None)),
        (b'%', [open, name, close, format, ..]) if (open.text, close.text, format.text) == ("(", ")", "s") => {
            Some((start, 5, Some(name.text)))
        }
        (b':', [name, ..]) if touching && matches!(name.kind, Kind::Word | Kind::Number | Kind::String) => {
            Some((start, 2, Some(name.text)))
        }
        _ => None,
    }
}

fn ends_operand(lexeme: &Lexeme, grammar: &Grammar) -> bool {
    match lexeme.kind {
        Kind::Word => {
            let word = lexeme.text.to_ascii_lowercase();
            let leads_operand = matches!(&*word, "between" | "escape" | "by" | "zone" | "interval" | "first");
            !leads_operand && reservation(&word, grammar).names_column() || matches!(&*word, "end" | "null")
        }
        Kind::Symbol => matches!(lexeme.text, ")" | "]"),
        kind => kind != Kind::Operator,
    }
}

/// What the CREATE and ALTER statements in `range` name, found without parsing them.
pub(super) fn subjects(script: &str, range: Span, grammar: &Grammar) -> Vec<Subject> {
    let mut scanner = Scanner::new(script, range, grammar);
    let mut subjects = Vec::new();
    while let Some(lexeme) = scanner.next() {
        if lexeme.is_word("create") || lexeme.is_word("alter") {
            let words: Vec<Lexeme> = scanner.clone().take(14).collect();
            subjects.extend(subject(&words, lexeme.is_word("alter"), grammar));
        }
    }
    subjects
}

fn subject(words: &[Lexeme], altered: bool, grammar: &Grammar) -> Option<Subject> {
    const BEFORE_KIND: [&str; 9] =
        ["or", "replace", "global", "local", "temp", "temporary", "unlogged", "materialized", "foreign"];
    const TYPES: [&str; 6] = ["table", "view", "type", "domain", "sequence", "source"];
    const ROUTINES: [&str; 4] = ["function", "procedure", "aggregate", "operator"];
    let among = |lexeme: &Lexeme, words: &[&str]| words.iter().any(|word| lexeme.is_word(word));

    let mut words = words.iter().skip_while(|word| among(word, &BEFORE_KIND) || word.is_word("recursive"));
    let kind = match words.next()? {
        word if among(word, &TYPES) => SubjectKind::Type,
        word if among(word, &ROUTINES) => SubjectKind::Routine,
        word if word.is_word("extension") => SubjectKind::Extension,
        word if among(word, &["index", "unique", "policy", "trigger", "constraint"]) => {
            return Some(Subject::attachment());
        }
        _ => return None,
    };
    let mut words = words.skip_while(|word| among(word, &["if", "not", "exists", "only"])).peekable();
    let mut name = words.next()?;
    while words.next_if(|next| next.text == ".").is_some() {
        name = words.next()?;
    }
    // Such changes leave every type as it was.
    if altered && kind != SubjectKind::Type {
        return None;
    }
    if altered && words.nth(1).is_some_and(|word| word.is_word("constraint")) {
        return Some(Subject::attachment());
    }
    let name = match name.kind {
        Kind::Backticked => name.text.trim_matches('`'),
        Kind::Word if reservation(name.text, grammar) == Reservation::Reserved => return None,
        Kind::Word | Kind::QuotedWord | Kind::Operator => name.text,
        _ => return None,
    };
    Some(Subject { name: literal::name(name, b'\\', grammar).ok()?, kind })
}
