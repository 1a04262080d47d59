//! One system's work on a script that is being edited.

use alloc::rc::Rc;

use super::compare::Examined;
use super::history::{Attempt, Obstacle};
use crate::dialect::Dialect;
use crate::explain::Findings;
use crate::pipeline::{self, Engine, Foreseen, Parsed};
use crate::prelude::*;
use crate::report::Statement;
use crate::script::{self, Detail};
use crate::span::Span;
use crate::syntax::Splitter;

/// Each checkpoint holds a catalog, so only the latest few are kept.
const MOST_CHECKPOINTS: usize = 4;

pub(super) struct Sheet {
    pub dialect: Dialect,
    /// The state that the statements start from, and how many bytes of the text a schema takes before them.
    origin: (Engine, u32),
    /// The length of the text that `entries` describe.
    length: usize,
    /// How many bytes at the start and at the end of that text are still the same, if it has been edited since.
    intact: Option<(usize, usize)>,
    /// That text has no psql prompts and no COPY data.
    is_plain: bool,
    /// The types that bear on statements before their declarations.
    foreseen: Vec<Foreseen>,
    /// Some routine of the script may define things, or once did, so no query is taken to be inert.
    has_defining_code: bool,
    entries: Vec<Entry>,
    /// Parallel to `entries`.
    reports: Vec<Statement>,
    /// The state before the statement of each index; the latest used is last.
    checkpoints: Vec<(usize, Rc<Engine>)>,
}

#[derive(Clone)]
struct Entry {
    span: Span,
    /// It is known to leave the catalog as it is, so it need not be replayed and cannot affect what follows.
    inert: bool,
    reported: bool,
    /// What it adds to the sheet's `foreseen`.
    foreseen: Vec<Foreseen>,
    /// As of its last run, which no edit before it has followed if a later statement has a state.
    attempt: Attempt,
}

impl Entry {
    fn examine(&mut self, engine: &mut Engine, text: &str, parsed: Parsed) -> Findings {
        self.attempt = Attempt::of(&parsed);
        let findings = engine.examine(text, parsed);
        self.attempt.conclude(engine.wording(text), &findings);
        findings
    }

    fn report(&mut self, engine: &mut Engine, text: &str, detail: Detail) -> (Statement, Findings) {
        let parsed = engine.parse(text, self.span);
        self.inert = pipeline::is_inert(&parsed);
        let findings = self.examine(engine, text, parsed);
        (script::report(engine, text, self.span, &findings, detail), findings)
    }
}

impl Sheet {
    pub fn new(engine: Engine, start: u32) -> Sheet {
        Sheet {
            dialect: engine.dialect,
            origin: (engine, start),
            length: 0,
            intact: Some((0, 0)),
            is_plain: false,
            foreseen: Vec::new(),
            has_defining_code: false,
            entries: Vec::new(),
            reports: Vec::new(),
            checkpoints: Vec::new(),
        }
    }

    pub fn edited(&mut self, head: usize, tail: usize) {
        self.intact = Some(self.intact.map_or((head, tail), |earlier| (head.min(earlier.0), tail.min(earlier.1))));
    }

    /// Splits the text again, and keeps what is known of the statements outside the edit.
    pub fn catch_up(&mut self, text: &str) {
        let Some((head, tail)) = self.intact.take() else { return };
        let blank = Engine::new(self.dialect);
        let growth = (text.len() as u32).wrapping_sub(self.length as u32);
        let shifted = |span: Span| Span::new(span.start.wrapping_add(growth), span.end.wrapping_add(growth));
        let spans = self.split(text, head, tail, &shifted);
        // An error at the end of a statement tells whether a semicolon follows, so one that ends at the edit is redone.
        let is_before = |(old, new): &(&Entry, &Span)| old.span == **new && (new.end as usize) < head;
        let is_after =
            |(old, new): &(&Entry, &Span)| shifted(old.span) == **new && new.start as usize >= text.len() - tail;
        let before = self.entries.iter().zip(&spans).take_while(is_before).count();
        let after = self.entries[before..].iter().rev().zip(spans[before..].iter().rev()).take_while(is_after).count();

        let (old_end, new_end) = (self.entries.len() - after, spans.len() - after);
        let entry = |&span: &Span| Entry {
            span,
            inert: after > 0 && pipeline::is_inert(&blank.parse(text, span)),
            reported: false,
            foreseen: blank.foreseen_in(text, span),
            attempt: Attempt::default(),
        };
        let written: Vec<Entry> = spans[before..new_end].iter().map(entry).collect();
        let harmless =
            !self.has_defining_code && self.entries[before..old_end].iter().chain(&written).all(|entry| entry.inert);
        for (entry, report) in self.entries[old_end..].iter_mut().zip(&mut self.reports[old_end..]) {
            entry.span = shifted(entry.span);
            entry.reported &= harmless;
            if entry.reported {
                report.visit_spans(&mut |span| *span = shifted(*span));
            }
        }
        self.reports.splice(before..old_end, vec![Statement::default(); written.len()]);
        self.entries.splice(before..old_end, written);
        self.checkpoints.retain(|&(index, _)| index <= before);
        self.length = text.len();
        self.foresee();
    }

    /// What is foreseen bears on every statement, so a change to it leaves nothing valid.
    fn foresee(&mut self) {
        let foreseen = || self.entries.iter().flat_map(|entry| &entry.foreseen);
        if !foreseen().eq(&self.foreseen) {
            self.foreseen = foreseen().cloned().collect();
            self.entries.iter_mut().for_each(|entry| entry.reported = false);
            self.checkpoints.clear();
        }
    }

    /// Goes over the edited lines, and on until it meets a statement that started there before the edit too.
    ///
    /// In plain text, the scanner looks no farther from a token than the ends of its line.
    fn split(&mut self, text: &str, head: usize, tail: usize, shifted: &dyn Fn(Span) -> Span) -> Vec<Span> {
        let (bytes, is_break) = (text.as_bytes(), |byte: &u8| matches!(byte, b'\n' | b'\r'));
        let line_start = bytes[..head].iter().rposition(is_break).map_or(0, |at| at + 1);
        let line_end =
            bytes[bytes.len() - tail..].iter().position(is_break).map_or(bytes.len(), |at| bytes.len() - tail + at);
        let known = if self.is_plain { &self.entries[..] } else { &[] };
        let resumed = known.partition_point(|entry| entry.span.start as usize <= line_start).checked_sub(1);
        let start = resumed.map_or(self.origin.1, |index| known[index].span.start);
        let mut spans: Vec<Span> = known[..resumed.unwrap_or(0)].iter().map(|entry| entry.span).collect();
        let mut splitter = Splitter::new(text, Span::new(start, text.len() as u32), self.dialect.system().grammar);
        while let Some(span) = splitter.next() {
            let former_start = (span.start as usize + self.length).saturating_sub(text.len());
            let rest = &known[known.partition_point(|entry| (entry.span.start as usize) < former_start)..];
            let meets = rest.first().is_some_and(|entry| shifted(entry.span) == span);
            if meets && span.start as usize > line_end && splitter.is_plain {
                spans.extend(rest.iter().map(|entry| shifted(entry.span)));
                break;
            }
            spans.push(span);
        }
        self.is_plain = splitter.is_plain;
        spans
    }

    pub fn statements(&mut self, text: &str) -> &[Statement] {
        let stale = |entry: &Entry| !entry.reported;
        if let (Some(first), Some(last)) = (self.entries.iter().position(stale), self.entries.iter().rposition(stale)) {
            let mut engine = Engine::clone(&self.state_before(text, first));
            for (entry, report) in self.entries[first..=last].iter_mut().zip(&mut self.reports[first..]) {
                (*report, _) = entry.report(&mut engine, text, Detail::SUMMARY);
                entry.reported = true;
                self.has_defining_code |= engine.catalog.has_defining_code;
            }
            if last - first > 1 {
                // After a long run, the next edit is most often to its last statement.
                let index = self.entries[..=last]
                    .iter()
                    .rposition(|entry| !entry.inert || self.has_defining_code)
                    .map_or(0, |index| index + 1);
                self.keep(index, Rc::new(engine));
            }
        }
        &self.reports
    }

    pub fn statement_at(&mut self, text: &str, position: u32, detail: Detail) -> Option<Statement> {
        let index = self.index_at(position)?;
        let mut engine = Engine::clone(&self.state_before(text, index));
        Some(self.entries[index].report(&mut engine, text, detail).0)
    }

    /// As `statement_at`, with what a comparison needs.
    pub fn examine_at(&mut self, text: &str, position: u32, detail: Detail) -> Option<Examined> {
        let index = self.index_at(position)?;
        let mut engine = Engine::clone(&self.state_before(text, index));
        let (statement, findings) = self.entries[index].report(&mut engine, text, detail);
        let earlier = self.entries[..index].iter().rev().map(|entry| (entry.span, &entry.attempt));
        Some(Examined { engine, statement, obstacle: Obstacle::find(&findings, earlier), findings })
    }

    /// The statement at or just before a position, or else the first.
    fn index_at(&self, position: u32) -> Option<usize> {
        let index = self.entries.partition_point(|entry| entry.span.start <= position).saturating_sub(1);
        (index < self.entries.len()).then_some(index)
    }

    pub fn final_state(&mut self, text: &str) -> Rc<Engine> {
        self.state_before(text, self.entries.len())
    }

    /// Replays the definitions between the nearest checkpoint and `index`.
    fn state_before(&mut self, text: &str, index: usize) -> Rc<Engine> {
        let nearest =
            self.checkpoints.iter().filter(|checkpoint| checkpoint.0 <= index).max_by_key(|checkpoint| checkpoint.0);
        let (start, mut state) = nearest.cloned().unwrap_or_else(|| {
            let mut engine = self.origin.0.clone();
            engine.foresee(&self.foreseen);
            (0, Rc::new(engine))
        });
        for entry in &mut self.entries[start..index] {
            if entry.inert && !state.catalog.has_defining_code {
                continue;
            }
            let parsed = state.parse(text, entry.span);
            entry.inert = pipeline::is_inert(&parsed);
            if !entry.inert || state.catalog.has_defining_code {
                entry.examine(Rc::make_mut(&mut state), text, parsed);
            }
        }
        self.keep(index, state.clone());
        state
    }

    fn keep(&mut self, index: usize, state: Rc<Engine>) {
        self.checkpoints.retain(|checkpoint| checkpoint.0 != index);
        if self.checkpoints.len() == MOST_CHECKPOINTS {
            self.checkpoints.remove(0);
        }
        self.checkpoints.push((index, state));
    }
}
