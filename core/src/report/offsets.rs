//! Conversion between UTF-8 and UTF-16 positions.

use super::Statement;
use crate::prelude::*;
use crate::span::Span;

/// Translates positions in one text between UTF-8 bytes and UTF-16 units.
#[derive(Clone, Debug, Default)]
pub struct Offsets {
    /// The byte and unit positions just after each character outside ASCII. Between them the two advance alike.
    marks: Vec<(u32, u32)>,
}

impl Offsets {
    /// Indexes `text`.
    pub fn new(text: &str) -> Offsets {
        let mut marks = Vec::new();
        if !text.is_ascii() {
            let mut units = 0;
            for (start, character) in text.char_indices() {
                units += character.len_utf16();
                if !character.is_ascii() {
                    marks.push(((start + character.len_utf8()) as u32, units as u32));
                }
            }
        }
        Offsets { marks }
    }

    /// The UTF-16 position of a byte position.
    pub fn to_utf16(&self, position: u32) -> u32 {
        let (bytes, units) = self.mark_before(self.marks.partition_point(|mark| mark.0 <= position));
        units + (position - bytes)
    }

    /// The byte position of a UTF-16 position.
    #[cfg(feature = "playground")]
    pub fn to_byte(&self, position: u32) -> u32 {
        let (bytes, units) = self.mark_before(self.marks.partition_point(|mark| mark.1 <= position));
        bytes.saturating_add(position - units)
    }

    /// Restates every span of a statement in UTF-16 units.
    pub fn convert(&self, statement: &mut Statement) {
        if !self.marks.is_empty() {
            statement.visit_spans(&mut |span| *span = Span::new(self.to_utf16(span.start), self.to_utf16(span.end)));
        }
    }

    fn mark_before(&self, index: usize) -> (u32, u32) {
        self.marks[..index].last().copied().unwrap_or_default()
    }
}

impl Statement {
    /// Counts its spans from `start`. One that lies in the text before there becomes the statement's own.
    pub(crate) fn rebase(&mut self, start: u32) {
        if start == 0 {
            return;
        }
        let whole = self.span;
        self.fixes.retain(|fix| fix.edits.iter().all(|edit| edit.span.start >= start));
        self.visit_spans(&mut |span| {
            *span = span.counted_from(start).or(whole.counted_from(start)).unwrap_or_default()
        });
    }

    pub(crate) fn visit_spans(&mut self, visit: &mut dyn FnMut(&mut Span)) {
        visit(&mut self.span);
        self.calls.iter_mut().for_each(|call| visit(&mut call.span));
        self.casts.iter_mut().for_each(|cast| visit(&mut cast.span));
        self.unchecked.iter_mut().for_each(&mut *visit);
        self.not_checked.iter_mut().for_each(|part| visit(&mut part.span));
        self.error.iter_mut().for_each(|error| visit(&mut error.span));
        self.unsupported.iter_mut().for_each(|why| visit(&mut why.span));
        self.warnings.iter_mut().for_each(|warning| visit(&mut warning.span));
        self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| visit(&mut edit.span));
        self.parameter_uses.iter_mut().for_each(|used| visit(&mut used.span));
        self.steps.iter_mut().flat_map(|step| &mut step.span).for_each(&mut *visit);
        for node in &mut self.tree {
            visit(&mut node.span);
            node.steps.iter_mut().flat_map(|step| &mut step.span).for_each(&mut *visit);
            let groups = node.resolution.iter_mut().flat_map(|resolution| &mut resolution.eliminated);
            groups.flat_map(|group| &mut group.step.span).for_each(&mut *visit);
        }
    }
}
