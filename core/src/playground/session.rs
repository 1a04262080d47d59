//! A script that is being edited.

use super::sheet::Sheet;
use super::{Browser, Comparison};
use crate::answer::Node;
use crate::dialect::Dialect;
use crate::explain::Depth;
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::report::Statement;
use crate::schema::Schema;
use crate::script::Detail;

/// A script that is being edited. It analyses on demand, and keeps the work that an edit leaves valid.
#[derive(Default)]
pub struct Session {
    text: String,
    /// One for each system that has been asked about.
    sheets: Vec<Sheet>,
}

/// Compares each statement of a script among the systems of `schemas`, which were loaded from the same texts.
///
/// Where the systems differ, or if `explain`, the statements are explained.
pub fn compare_script(schemas: &[&Schema], base: Dialect, sql: &str, explain: bool) -> Vec<Comparison> {
    let before = schemas.first().map_or("", |schema| &schema.text);
    let start = before.len() as u32;
    let dialects: Vec<Dialect> = schemas.iter().map(|schema| schema.engine.dialect).collect();
    let sheets = schemas.iter().map(|schema| Sheet::new(schema.engine.clone(), start)).collect();
    let mut session = Session { text: [before, sql].concat(), sheets };
    let positions: Vec<u32> = session.statements(base).iter().map(|statement| statement.span.start).collect();
    let compare = |position| {
        let mut comparison = session.compare_among(&dialects, base, position, explain);
        if !explain && comparison.verdicts.iter().any(|verdict| verdict.differs) {
            comparison = session.compare_among(&dialects, base, position, true);
        }
        comparison.rebase(start);
        comparison
    };
    positions.into_iter().map(compare).collect()
}

impl Session {
    /// Replaces the text. No analysis happens until something is asked.
    pub fn set_text(&mut self, text: &str) {
        if self.text == text {
            return;
        }
        let (old, new) = (self.text.as_bytes(), text.as_bytes());
        let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(old, new)| old == new).count();
        self.sheets.iter_mut().for_each(|sheet| sheet.edited(head, tail));
        text.clone_into(&mut self.text);
    }

    /// The current text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Every statement, without explanations or fixes.
    pub fn statements(&mut self, dialect: Dialect) -> &[Statement] {
        let (sheet, text) = self.sheet(dialect);
        sheet.statements(text)
    }

    /// The statement at or just before a position (else the first), with its explanations and fixes.
    pub fn explain(&mut self, dialect: Dialect, position: u32) -> Option<Statement> {
        self.statement(dialect, position, Detail::FULL)
    }

    /// As [`Session::explain`], but its nodes have no `steps` and no `resolution`.
    pub fn outline(&mut self, dialect: Dialect, position: u32) -> Option<Statement> {
        self.statement(dialect, position, Detail { tree: Some(Depth::Only(None)), ..Detail::FULL })
    }

    /// One node of the [outline](Session::outline), with its `steps` and `resolution`.
    pub fn explain_node(&mut self, dialect: Dialect, position: u32, index: usize) -> Option<Node> {
        let detail = Detail { tree: Some(Depth::Only(Some(index))), ..Detail::SUMMARY };
        self.statement(dialect, position, detail)?.tree.into_iter().nth(index)
    }

    /// What each system makes of the statement at a position, set against `base`. `parting` is left empty.
    pub fn verdicts(&mut self, base: Dialect, position: u32) -> Comparison {
        self.compare_among(&base.among_systems().collect::<Vec<_>>(), base, position, false)
    }

    /// As [`Session::verdicts`], with each statement explained and the rule at which each system parts from `base`.
    pub fn compare(&mut self, base: Dialect, position: u32) -> Comparison {
        self.compare_among(&base.among_systems().collect::<Vec<_>>(), base, position, true)
    }

    /// As [`Session::compare`] or, unless `explained`, as [`Session::verdicts`], for any dialects that include `base`.
    pub fn compare_among(&mut self, dialects: &[Dialect], base: Dialect, position: u32, explained: bool) -> Comparison {
        let detail = Detail { tree: Detail::FULL.tree.filter(|_| explained), ..Detail::SUMMARY };
        let examine = |&dialect: &Dialect| {
            let (sheet, text) = self.sheet(dialect);
            sheet.examine_at(text, position, detail)
        };
        let examined = dialects.iter().filter_map(examine).collect();
        Comparison::new(base, &self.text, examined, explained)
    }

    /// The catalog as the whole script leaves it.
    pub fn browse(&mut self, dialect: Dialect) -> Browser {
        let (sheet, text) = self.sheet(dialect);
        Browser::new(sheet.final_state(text))
    }

    fn statement(&mut self, dialect: Dialect, position: u32, detail: Detail) -> Option<Statement> {
        let (sheet, text) = self.sheet(dialect);
        sheet.statement_at(text, position, detail)
    }

    fn sheet(&mut self, dialect: Dialect) -> (&mut Sheet, &str) {
        let index = self.sheets.iter().position(|sheet| sheet.dialect == dialect).unwrap_or_else(|| {
            self.sheets.push(Sheet::new(Engine::new(dialect), 0));
            self.sheets.len() - 1
        });
        self.sheets[index].catch_up(&self.text);
        (&mut self.sheets[index], &self.text)
    }
}
