//! Cuts a script into statements, without parsing them.

use super::grammar::Grammar;
use super::pasted;
use super::scan::{Kind, Lexeme, Scanner};
use crate::prelude::*;
use crate::span::Span;

/// The statements in `range`, without their semicolons, surrounding comments and pasted clutter.
pub fn split_within(script: &str, range: Span, grammar: &Grammar) -> Vec<Span> {
    Splitter::new(script, range, grammar).collect()
}

pub struct Splitter<'s> {
    scanner: Scanner<'s>,
    /// A psql prompt has been seen, so lines without one may be output.
    in_session: bool,
    /// False once a search for the end of COPY data has failed, so that it is not repeated.
    data_can_end: bool,
    /// No prompt or COPY data has been met. Those alone make the splitting at one place depend on text far from it.
    pub is_plain: bool,
}

impl Iterator for Splitter<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        loop {
            self.skip_to_statement();
            let first = self.scanner.next()?;
            if first.kind != Kind::Terminator {
                return Some(self.statement(first));
            }
        }
    }
}

impl<'s> Splitter<'s> {
    pub fn new(script: &'s str, range: Span, grammar: &'s Grammar) -> Splitter<'s> {
        Splitter {
            scanner: Scanner::new(script, range, grammar),
            in_session: false,
            data_can_end: true,
            is_plain: true,
        }
    }

    fn skip_to_statement(&mut self) {
        self.scanner.prompt = None;
        loop {
            if self.scanner.at_line_start() && self.skip_prompt_or_output() {
                continue;
            }
            let rest = self.scanner.rest();
            if rest.starts_with('\\') && pasted::copies_from_input(pasted::line(rest)) {
                self.skip_copy_data();
            }
            if !self.scanner.skip_blank() {
                break;
            }
        }
        self.scanner.prompt = pasted::prompt_before(self.scanner.script, self.scanner.position);
    }

    fn skip_prompt_or_output(&mut self) -> bool {
        let rest = self.scanner.rest();
        let indented = rest.trim_start_matches(|c| pasted::is_space(c) && !matches!(c, '\n' | '\r'));
        let skipped = match pasted::first_prompt(indented) {
            Some(prompt) => {
                (self.in_session, self.is_plain) = (true, false);
                rest.len() - indented.len() + prompt
            }
            None if self.in_session => {
                Some(pasted::line(rest)).filter(|line| pasted::is_output(line)).map_or(0, str::len)
            }
            None => 0,
        };
        self.scanner.position += skipped;
        skipped > 0
    }

    fn skip_copy_data(&mut self) {
        let data = self.data_can_end.then(|| pasted::copy_data(self.scanner.rest())).flatten();
        (self.data_can_end, self.is_plain) = (data.is_some(), false);
        self.scanner.position += data.unwrap_or(0);
    }

    /// Unlike psql, this ends a statement inside open parentheses, so that a half-typed one spoils no other.
    fn statement(&mut self, first: Lexeme<'s>) -> Span {
        let mut body = if first.is_word("create") { Body::Undecided } else { Body::None };
        let copies = first.is_word("copy");
        let (mut parentheses, mut reads_data) = (0_usize, false);
        let (mut last, mut end) = (first, first.span.end);
        loop {
            // Most statements have no word or parenthesis that bears on where they end.
            if body == Body::None && !copies && self.scanner.prompt.is_none() {
                end = self.scanner.skip_plain().unwrap_or(end);
            }
            let Some(next) = self.scanner.next() else { break };
            if self.is_new_prompt(&next) {
                self.scanner.position = next.span.start as usize;
                break;
            }
            match next.kind {
                Kind::Terminator if !body.is_open(parentheses) => break,
                Kind::Symbol if next.text == "(" => parentheses += 1,
                Kind::Symbol if next.text == ")" => parentheses = parentheses.saturating_sub(1),
                Kind::Word if body != Body::None => body = body.after(&last, &next, parentheses),
                Kind::Word if copies => reads_data |= parentheses == 0 && last.is_word("from") && next.is_word("stdin"),
                _ => {}
            }
            (last, end) = (next, next.span.end);
        }
        if reads_data {
            self.skip_copy_data();
        }
        Span::new(first.span.start, end)
    }

    fn is_new_prompt(&self, lexeme: &Lexeme) -> bool {
        let (script, start) = (self.scanner.script, lexeme.span.start as usize);
        self.scanner.prompt.is_some_and(|database| {
            let rest = &script[start..];
            pasted::starts_line(script, start) && rest.starts_with(database) && pasted::first_prompt(rest).is_some()
        })
    }
}

/// Follows the two bodies that hold semicolons: BEGIN ATOMIC … END, and a rule's parenthesised actions.
#[derive(Clone, Copy, PartialEq)]
enum Body {
    None,
    /// After CREATE [OR REPLACE].
    Undecided,
    Rule,
    /// How many ENDs a function or procedure still lacks.
    Routine(usize),
}

impl Body {
    fn is_open(self, parentheses: usize) -> bool {
        matches!((self, parentheses), (Body::Rule, 1..) | (Body::Routine(1..), _))
    }

    fn after(self, previous: &Lexeme, word: &Lexeme, parentheses: usize) -> Body {
        match self {
            Body::Undecided if word.is_word("or") || word.is_word("replace") => self,
            Body::Undecided if word.is_word("rule") => Body::Rule,
            Body::Undecided if word.is_word("function") || word.is_word("procedure") => Body::Routine(0),
            Body::Undecided => Body::None,
            Body::Routine(0) if parentheses == 0 && previous.is_word("begin") && word.is_word("atomic") => {
                Body::Routine(1)
            }
            Body::Routine(open @ 1..) if previous.text != "." && !previous.is_word("as") => {
                Body::Routine(open + usize::from(word.is_word("case")) - usize::from(word.is_word("end")))
            }
            _ => self,
        }
    }
}
