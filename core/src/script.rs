//! A whole script, and all that is said about each of its statements.

use crate::advice::{explicit, fixes, history};
use crate::explain::{Checked, Depth, Findings};
use crate::options::Options;
use crate::pipeline::{self, Engine};
use crate::prelude::*;
use crate::report::Statement;
use crate::span::Span;

/// A table can have a hundred rows, so a long script lists them all for its first calls only.
const MOST_FULL_TABLES: usize = 2_000;

/// Takes `engine` through the statements at `spans`.
pub(crate) fn run(engine: &mut Engine, sql: &str, spans: Vec<Span>, options: &Options) -> Vec<Statement> {
    let mut full_tables = MOST_FULL_TABLES;
    let mut statements = Vec::new();
    for span in spans {
        let tree = options.explain.then_some(Depth::Everywhere { full_tables });
        let findings = engine.examine(sql, engine.parse(sql, span));
        let detail = Detail { fixes: options.fixes, explicit_sql: options.explain, tree };
        let statement = report(engine, sql, span, &findings, detail);
        full_tables =
            full_tables.saturating_sub(statement.tree.iter().filter(|node| node.resolution.is_some()).count());
        statements.push(statement);
    }
    statements
}

/// How much to say beyond the summary.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Detail {
    pub fixes: bool,
    pub explicit_sql: bool,
    pub tree: Option<Depth>,
}

#[cfg(feature = "playground")]
impl Detail {
    pub const SUMMARY: Detail = Detail { fixes: false, explicit_sql: false, tree: None };
    pub const FULL: Detail =
        Detail { fixes: true, explicit_sql: true, tree: Some(Depth::Everywhere { full_tables: MOST_FULL_TABLES }) };
}

/// Words what `engine` has just found in the statement at `span`, and adds advice.
pub(crate) fn report(engine: &mut Engine, sql: &str, span: Span, findings: &Findings, detail: Detail) -> Statement {
    let checked = Checked::new(engine.wording(sql), span, findings);
    let mut statement = pipeline::summarize(&checked);
    if let Some(depth) = detail.tree {
        statement.tree = checked.tree(depth);
        statement.steps = findings.analysis.notes.iter().map(|note| checked.note(note)).collect();
    }
    let proposals = if detail.fixes { fixes::propose(&checked) } else { fixes::Proposals::default() };
    let unwritten = if detail.explicit_sql { explicit::unwritten_casts(&checked) } else { Vec::new() };
    let history = history::find(engine, &checked);
    statement.fixes = fixes::verify(engine, sql, span, proposals);
    if let Some((error, history)) = statement.error.as_mut().zip(history) {
        error.hint = Some(error.hint.iter().fold(history.sentence, |sentence, hint| format!("{sentence} {hint}")));
        if let Some(switch) = history.switch.filter(|_| detail.fixes) {
            // Another version of the same system is nearer than any other system.
            statement.fixes.retain(|fix| fix.dialect.is_none());
            statement.fixes.push(switch);
        }
    }
    statement.explicit_sql = explicit::write(engine, sql, span, &unwritten, &statement.columns);
    statement
}
