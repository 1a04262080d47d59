//! Lines of the input with carets beneath them, and text made safe for a terminal.

use unicode_width::UnicodeWidthStr;
use whycast_core::Span;

/// A line longer than this, in bytes, is shown as a window around what is marked.
const LONGEST_LINE: usize = 160;
/// How much of such a line precedes the mark.
const WINDOW_LEAD: usize = 30;

pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
    line_starts: Vec<usize>,
    /// The bytes that start no character, so that a column is found without reading its line.
    continuations: Vec<usize>,
}

/// The part of one line that is shown.
#[derive(Clone, Copy, PartialEq)]
pub struct Excerpt {
    pub number: usize,
    line: (usize, usize),
    shown: (usize, usize),
}

impl<'a> Source<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Source<'a> {
        let bytes = text.as_bytes();
        let ends_line = |at: &usize| bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
        let first = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let line_starts = [first].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect();
        let continuations = (0..bytes.len()).filter(|&at| !text.is_char_boundary(at)).collect();
        Source { name, text, line_starts, continuations }
    }

    /// `file:line:column`, where the column counts characters from 1.
    pub fn location(&self, span: Span) -> String {
        let line = self.line_number(span.start);
        let characters = |end: usize| end - self.continuations.partition_point(|&at| at < end);
        let column = characters(span.start as usize).saturating_sub(characters(self.line_starts[line - 1])) + 1;
        format!("{}:{line}:{column}", self.name)
    }

    pub fn line_number(&self, position: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= position as usize).max(1)
    }

    pub fn line_start(&self, number: usize) -> u32 {
        self.line_starts[number - 1] as u32
    }

    /// What to show of the line that holds `position`, leaving out its neighbours on either side of `statement`.
    pub fn excerpt(&self, position: u32, statement: Span) -> Excerpt {
        let number = self.line_number(position);
        let start = self.line_starts[number - 1].max(statement.start as usize).min(self.text.len());
        let next = self.line_starts.get(number).copied().unwrap_or(self.text.len()).min(statement.end as usize);
        let end = start + self.slice(start, next).trim_end_matches(['\r', '\n']).len();
        let mut shown = (start, end);
        if end - start > LONGEST_LINE {
            // Windows start at fixed steps, so that marks near one another share one.
            let step = LONGEST_LINE / 2;
            let from = start + (position as usize).saturating_sub(start + WINDOW_LEAD) / step * step;
            shown = (self.boundary(from), self.boundary(end.min(from + LONGEST_LINE)));
        }
        Excerpt { number, line: (start, end), shown }
    }

    pub fn show(&self, excerpt: Excerpt) -> String {
        let tail = if excerpt.shown.1 < excerpt.line.1 { "…" } else { "" };
        self.shown_up_to(excerpt, excerpt.shown.1) + tail
    }

    /// The indent and the length of the carets under `span`.
    pub fn carets(&self, excerpt: Excerpt, span: Span) -> (usize, usize) {
        let column = |position: u32| self.shown_up_to(excerpt, excerpt.shown.1.min(position as usize)).width();
        let indent = column(span.start);
        (indent, column(span.end).saturating_sub(indent).max(1))
    }

    fn shown_up_to(&self, excerpt: Excerpt, end: usize) -> String {
        let head = if excerpt.shown.0 > excerpt.line.0 { "…" } else { "" };
        head.to_owned() + &harmless(&self.slice(excerpt.shown.0, end).replace('\t', "    "))
    }

    fn slice(&self, start: usize, end: usize) -> &str {
        self.text.get(start..end).unwrap_or("")
    }

    fn boundary(&self, position: usize) -> usize {
        (0..=position).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }
}

/// Whether a terminal would obey the character instead of showing it.
pub fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with its control characters written as escapes.
pub fn harmless(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}
