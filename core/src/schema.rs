//! Definitions that are loaded once, for any number of scripts.
//!
//! The catalog keeps expressions and bodies with their spans. So that a span means one piece of text wherever it is met,
//! the schema's texts and the script are laid end to end, and a report's spans are moved back as the last step.

use crate::options::Options;
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::report::{Report, SchemaProblem, Statement};
use crate::script;
use crate::span::Span;

/// A system after the texts of [`Options::schema`].
pub struct Schema {
    pub(crate) engine: Engine,
    /// The texts, each followed by a line break.
    pub(crate) text: String,
    problems: Vec<SchemaProblem>,
}

impl Schema {
    /// Also gives `each` the report on each text, whose spans are positions in that text.
    pub fn load(texts: &[String], options: &Options, each: &mut dyn FnMut(Report)) -> Schema {
        let (mut text, mut ranges) = (String::new(), Vec::new());
        for part in texts {
            ranges.push(Span::new(text.len() as u32, (text.len() + part.len()) as u32));
            text.extend([part, "\n"]);
        }
        let mut engine = Engine::new(options.dialect);
        engine.seams = ranges.iter().map(|range| range.end).collect();
        let mut spans = engine.split(&text, Span::new(0, text.len() as u32));
        engine.foresee_among(&text, &spans);

        let mut problems = Vec::new();
        for (index, range) in ranges.into_iter().enumerate() {
            let own = spans.drain(..spans.partition_point(|span| span.start < range.end)).collect();
            let mut statements = script::run(&mut engine, &text[..range.end as usize], own, options);
            statements.iter_mut().for_each(|statement| statement.rebase(range.start));
            problems.extend(problems_in(index, &texts[index], &statements));
            each(Report::new(options.dialect, statements));
        }
        // Every dump turns this off, for the sake of its own functions.
        engine.catalog.settings.trusts_bodies = false;
        Schema { engine, text, problems }
    }

    /// Analyses a script after the schema, and forgets what it defines. Of `options`, the dialect and the schema are
    /// not read.
    pub fn analyze(&mut self, sql: &str, options: &Options) -> Report {
        let start = self.text.len();
        // Most callers have no schema, and are spared a copy of their script.
        let text = if start == 0 {
            sql
        } else {
            self.text.push_str(sql);
            &self.text
        };
        let mut engine = self.engine.clone();
        let spans = engine.split(text, Span::new(start as u32, text.len() as u32));
        engine.foresee_among(text, &spans);
        let mut report = Report::new(engine.dialect, script::run(&mut engine, text, spans, options));
        self.text.truncate(start);
        report.statements.iter_mut().for_each(|statement| statement.rebase(start as u32));
        report.schema_problems.clone_from(&self.problems);
        report
    }
}

fn problems_in(index: usize, text: &str, statements: &[Statement]) -> Vec<SchemaProblem> {
    let mut characters = text.char_indices().peekable();
    let (mut line, mut column) = (1, 1);
    let mut problems = Vec::new();
    for statement in statements {
        let (span, code, message) = match (&statement.error, &statement.unsupported) {
            (Some(error), _) => (error.span, error.code.clone(), error.message.clone()),
            (_, Some(why)) => (why.span, None, why.message.clone()),
            _ => continue,
        };
        while let Some((at, character)) = characters.next_if(|&(at, _)| at < span.start as usize) {
            match character {
                '\u{feff}' if at == 0 => {}
                '\r' if text[at..].starts_with("\r\n") => {}
                '\r' | '\n' => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        problems.push(SchemaProblem { index, line, column, status: statement.status, code, message });
    }
    problems
}
