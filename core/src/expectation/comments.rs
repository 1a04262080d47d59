//! Finds `-- expect` comments, and the statement that each is about.

use crate::prelude::*;
use crate::report::Statement;
use crate::span::Span;

pub(super) struct Comment<'a> {
    pub span: Span,
    /// The word between `expect` and the colon, if any.
    pub kind: &'a str,
    pub wanted: &'a str,
    pub statement: Option<usize>,
}

pub(super) fn find<'a>(sql: &'a str, statements: &[Statement]) -> Vec<Comment<'a>> {
    let mut comments = Vec::new();
    if !sql.as_bytes().windows(6).any(|window| window.eq_ignore_ascii_case(b"expect")) {
        return comments;
    }
    let mut position = 0;
    for statement in statements {
        scan(sql, Span::new(position, statement.span.start), false, &mut comments);
        scan(sql, statement.span, true, &mut comments);
        position = statement.span.end;
    }
    scan(sql, Span::new(position, sql.len() as u32), false, &mut comments);

    // A script that ends with an expectation on its own line writes them beneath their statements.
    let written_beneath = comments.last().is_some_and(|last| line_breaks(sql, position, last.span.start) > 0);
    let ends_line = |comment: &Comment| {
        let before = statements.partition_point(|statement| statement.span.start <= comment.span.start).checked_sub(1);
        before.filter(|&index| line_breaks(sql, statements[index].span.end, comment.span.start) == 0)
    };
    for comment in &mut comments {
        comment.statement = ends_line(comment);
    }
    let adjacent = |above: &Comment, below: &Comment| {
        let between = Span::new(above.span.end, below.span.start);
        above.statement.is_none()
            && between.text(sql).trim().is_empty()
            && line_breaks(sql, between.start, between.end) < 2
    };
    for run in comments.chunk_by_mut(adjacent) {
        if let (Some(Comment { statement: None, span, .. }), Some(last)) = (run.first(), run.last()) {
            let nearest = nearest(sql, span.to(last.span), statements, written_beneath);
            run.iter_mut().for_each(|comment| comment.statement = nearest);
        }
    }
    comments
}

/// The statement that the fewest lines part from a run of comments.
fn nearest(sql: &str, run: Span, statements: &[Statement], written_beneath: bool) -> Option<usize> {
    let next = statements.partition_point(|statement| statement.span.start <= run.start);
    let Some(previous) = next.checked_sub(1) else { return statements.first().map(|_| 0) };
    let Some(below) = statements.get(next) else { return Some(previous) };
    let up = line_breaks(sql, statements[previous].span.end, run.start);
    let down = line_breaks(sql, run.end, below.span.start);
    Some(if up < down || up == down && written_beneath { previous } else { next })
}

/// Counts no further than is needed to tell near from far, which keeps a long gap cheap.
fn line_breaks(sql: &str, start: u32, end: u32) -> usize {
    let text = Span::new(start, end).text(sql);
    let breaks = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    breaks.take(100).count()
}

/// Between statements a quote is only clutter, such as COPY data, and opens nothing.
fn scan<'a>(sql: &'a str, within: Span, has_quotes: bool, comments: &mut Vec<Comment<'a>>) {
    let text = within.text(sql);
    let mut position = 0;
    while let Some(found) = text.get(position..).and_then(|rest| rest.find(['-', '/', '\'', '"', '$'])) {
        let (before, rest) = text.split_at(position + found);
        let past = |opening: usize, closing: &str| rest[opening..].find(closing).map(|at| opening + at + closing.len());
        let length = match rest.as_bytes() {
            [b'-', b'-', ..] => {
                let length = rest.find(['\n', '\r']).unwrap_or(rest.len());
                let start = within.start + before.len() as u32;
                comments.extend(expectation(&rest[2..length], Span::new(start, start + length as u32)));
                Some(length)
            }
            [b'/', b'*', ..] => past(2, "*/"),
            [b'\'', ..] if has_quotes => string_length(rest, before.ends_with(['E', 'e'])),
            [b'"', ..] if has_quotes => past(1, "\""),
            [b'$', ..] if has_quotes => dollar_tag(rest).and_then(|tag| past(tag.len(), tag)).or(Some(1)),
            _ => Some(1),
        };
        position = before.len() + length.unwrap_or(rest.len());
    }
}

fn string_length(text: &str, has_escapes: bool) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'\'') => return Some(at + 1),
            (_, b'\\') if has_escapes => bytes.next()?,
            _ => continue,
        };
    }
}

fn dollar_tag(text: &str) -> Option<&str> {
    let name = text[1..].find(|character: char| !character.is_ascii_alphanumeric() && character != '_')?;
    text.get(..name + 2).filter(|tag| tag.ends_with('$'))
}

/// Reads `expect KIND: WANTED`. Prose that merely starts with the word is left alone.
fn expectation(comment: &str, span: Span) -> Option<Comment<'_>> {
    let (word, rest) = comment.trim().split_at_checked("expect".len())?;
    let (kind, wanted) = match rest.split_once(':') {
        Some((kind, wanted)) => (kind.trim(), wanted.trim()),
        None => (Some(rest.trim()).filter(|kind| matches!(*kind, "ok" | "error" | "unsupported"))?, ""),
    };
    let is_expectation =
        word.eq_ignore_ascii_case("expect") && rest.starts_with([' ', '\t', ':']) && !kind.contains(' ');
    is_expectation.then_some(Comment { span, kind, wanted, statement: None })
}
