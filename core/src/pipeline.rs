//! Takes a script through every stage: split, parse, check, evaluate, report.

use crate::catalog::{Catalog, Modifier, Namespace};
use crate::explain::{self, Checked, Depth, Wording, explicit, fixes};
use crate::phrases::Message;
use crate::prelude::*;
use crate::problem::Cause;
use crate::syntax::ast::StatementKind;
use crate::syntax::{self, SyntaxError};
use crate::systems::{self, System};
use crate::tree::{Analysis, Input, Node, NodeId, NodeKind, Reason};
use crate::value::{self, Evaluation};
use crate::{Dialect, Options, Phase, Report, Span, Statement, check};

/// A table can have a hundred rows, so a long script lists them all for its first calls only.
const MOST_FULL_TABLES: usize = 2_000;

pub(crate) fn analyze(sql: &str, options: &Options) -> Report {
    let mut engine = Engine::new(options.dialect);
    let mut full_tables = MOST_FULL_TABLES;
    let mut statements = Vec::new();
    let spans = engine.split(sql);
    engine.foresee(&engine.types_declared_first(sql, &spans));
    for span in spans {
        let tree = options.explain.then_some(Depth::Everywhere { full_tables });
        let (statement, _) =
            engine.report(sql, span, Detail { fixes: options.fixes, explicit_sql: options.explain, tree });
        full_tables =
            full_tables.saturating_sub(statement.tree.iter().filter(|node| node.resolution.is_some()).count());
        statements.push(statement);
    }
    Report::new(options.dialect, statements)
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

/// A system, and the definitions that a script has made so far.
#[derive(Clone)]
pub(crate) struct Engine {
    pub dialect: Dialect,
    system: &'static dyn System,
    pub catalog: Catalog,
    /// Other systems that have been asked about this script, each with how many of its bytes it has taken in.
    others: Vec<(Engine, u32)>,
}

/// What the stages found in one statement, before any of it is worded.
pub(crate) struct Findings {
    /// Its `problem` is that of whichever stage failed, in the system's words.
    pub analysis: Analysis,
    pub evaluation: Evaluation,
    /// The last stage that ran.
    pub phase: Phase,
    /// The node whose evaluation failed.
    pub failed_at: Option<NodeId>,
    pub syntax_error: Option<Box<SyntaxError>>,
    pub is_definition: bool,
    /// The problem's message before the system reworded it.
    shared_message: Option<&'static Message>,
}

type Parsed = Result<syntax::ast::Statement, Box<SyntaxError>>;

impl Engine {
    pub fn new(dialect: Dialect) -> Engine {
        let system = systems::of(dialect);
        Engine { dialect, system, catalog: Catalog::new(system.builtins()), others: Vec::new() }
    }

    /// Another system, with what the script defines before a statement; `None` if it would not see that statement.
    /// Each call goes on from where the last one stopped.
    pub fn other(&mut self, dialect: Dialect, sql: &str, statement: Span) -> Option<&mut Engine> {
        let at = self.others.iter().position(|other| other.0.dialect == dialect).unwrap_or(self.others.len());
        if at == self.others.len() {
            self.others.push((Engine::new(dialect), 0));
        }
        let (engine, taken) = &mut self.others[at];
        let text = Span::new(*taken, statement.end).text(sql);
        let spans = engine.split(text);
        let (_, before) = spans.split_last().filter(|(last, _)| last.start + *taken == statement.start)?;
        for &span in before {
            engine.replay(text, span);
        }
        *taken = statement.start;
        Some(engine)
    }

    /// Applies what a statement defines and reports nothing. Returns whether it is inert.
    pub fn replay(&mut self, sql: &str, span: Span) -> bool {
        let parsed = self.parse(sql, span);
        let inert = is_inert(&parsed);
        if !inert {
            self.examine(sql, parsed);
        }
        inert
    }

    pub fn wording<'a>(&'a self, sql: &'a str) -> Wording<'a> {
        Wording { system: self.system, catalog: &self.catalog, sql }
    }

    pub fn split(&self, sql: &str) -> Vec<Span> {
        syntax::split(sql, self.system.grammar())
    }

    /// The types that a script declares, if the system compiles those before its other statements.
    pub fn types_declared_first(&self, sql: &str, statements: &[Span]) -> Vec<String> {
        let declared = |span: &Span| {
            let mut words = span.text(sql).split_whitespace();
            let is_type = words.next()?.eq_ignore_ascii_case("create") && words.next()?.eq_ignore_ascii_case("type");
            let name = words.next().filter(|_| is_type)?;
            Some(
                name.strip_prefix('"')
                    .map_or_else(|| name.to_lowercase(), |quoted| quoted.trim_end_matches('"').into()),
            )
        };
        let statements = if self.system.policy().declares_types_first { statements } else { &[] };
        statements.iter().filter_map(declared).collect()
    }

    /// Statements are checked in order, so a use of such a type before its declaration has no verdict.
    pub fn foresee(&mut self, types: &[String]) {
        types.iter().for_each(|name| self.catalog.set_unmodelled(Namespace::Types, name, true));
    }

    /// Reports on one statement and applies it. Also says whether it is of a kind that leaves the catalog as it is.
    pub fn report(&mut self, sql: &str, span: Span, detail: Detail) -> (Statement, bool) {
        let parsed = self.parse(sql, span);
        let inert = is_inert(&parsed);
        let findings = self.examine(sql, parsed);
        let checked = Checked::new(self.wording(sql), span, &findings);
        let mut statement = explain::summarize(&checked);
        if let Some(depth) = detail.tree {
            statement.tree = checked.tree(depth);
            statement.steps = findings.analysis.notes.iter().map(|note| checked.note(note)).collect();
        }
        let proposals = if detail.fixes { fixes::propose(&checked) } else { fixes::Proposals::default() };
        let unwritten =
            if detail.explicit_sql { explicit::unwritten_casts(&checked) } else { explicit::Unwritten::default() };
        statement.fixes = fixes::verify(self, sql, span, proposals);
        statement.explicit_sql = explicit::write(self, sql, span, &unwritten, &statement.columns);
        (statement, inert)
    }

    /// Examines a text that is one statement, without keeping what it defines. Also gives its columns' types.
    pub fn rehearse(&mut self, text: &str) -> (Findings, Vec<String>) {
        let parsed = self.parse(text, Span::new(0, text.len() as u32));
        let examine = |engine: &mut Engine, parsed| {
            let findings = engine.examine(text, parsed);
            let columns = findings.analysis.columns.iter().flatten();
            let types = columns.map(|column| engine.wording(text).column_type(column.ty)).collect();
            (findings, types)
        };
        if matches!(parsed, Ok(syntax::ast::Statement { kind: StatementKind::Prepare { .. }, .. })) {
            // The statement that this one is a variant of may have taken the name.
            let prepared = core::mem::take(&mut self.catalog.prepared);
            let rehearsed = examine(self, parsed);
            self.catalog.prepared = prepared;
            return rehearsed;
        }
        if is_inert(&parsed) { examine(self, parsed) } else { examine(&mut self.clone(), parsed) }
    }

    #[cfg(feature = "playground")]
    pub fn is_inert(&self, sql: &str, span: Span) -> bool {
        is_inert(&self.parse(sql, span))
    }

    fn parse(&self, sql: &str, span: Span) -> Parsed {
        syntax::parse(sql, span, self.system.grammar())
    }

    fn examine(&mut self, sql: &str, parsed: Parsed) -> Findings {
        let mut findings = Findings {
            analysis: Analysis::default(),
            evaluation: Evaluation::default(),
            phase: Phase::Analysis,
            failed_at: None,
            syntax_error: None,
            is_definition: matches!(parsed, Ok(syntax::ast::Statement { kind: StatementKind::Definition(_), .. })),
            shared_message: None,
        };
        match parsed {
            Ok(statement) => {
                for name in self.types_declared_first(sql, &[statement.span]) {
                    self.catalog.set_unmodelled(Namespace::Types, &name, false);
                }
                findings.analysis = check::statement(self.system, &mut self.catalog, &statement);
                findings.evaluation = value::evaluate(self.system, &self.catalog, &findings.analysis);
                findings.adopt_evaluation_failure();
            }
            Err(error) => {
                check::define::mark_unmodelled(&mut self.catalog, &error.defines);
                let problem = syntax::problem(&error, sql);
                if problem.cause != Cause::Other {
                    findings.phase = Phase::Syntax;
                }
                findings.analysis.problem = Some(problem);
                findings.syntax_error = Some(error);
            }
        }
        if let Some(problem) = &mut findings.analysis.problem {
            findings.shared_message = Some(problem.message);
            self.system.reword(&self.catalog, problem);
        }
        findings
    }
}

fn is_inert(parsed: &Parsed) -> bool {
    let mut kind = match parsed {
        Ok(statement) => &statement.kind,
        Err(error) => return error.defines.is_empty(),
    };
    while let StatementKind::Explain { statement, .. } = kind {
        kind = &statement.kind;
    }
    !matches!(kind, StatementKind::Definition(_) | StatementKind::Prepare { .. } | StatementKind::Deallocate(_))
}

impl Findings {
    /// Whether the problem is this one, however the system words it.
    pub fn is(&self, message: &'static Message) -> bool {
        self.shared_message.is_some_and(|shared| core::ptr::eq(shared, message))
    }

    /// How many literals were not validated.
    pub fn unchecked(&self) -> usize {
        let nodes = self.analysis.nodes.iter();
        nodes
            .filter(|node| matches!(&node.kind, NodeKind::Cast(cast) if matches!(cast.input, Input::Unchecked)))
            .count()
    }

    /// How many written casts have a length that their text does not state, as `char` means `char(1)`.
    pub fn implied_lengths(&self, sql: &str) -> usize {
        let implies = |node: &&Node| {
            matches!((&node.kind, node.ty.modifier), (NodeKind::Cast(cast), Modifier::Length(1)) if cast.reason == Reason::Written)
                && !node.span.text(sql).trim_end_matches(')').ends_with('1')
        };
        self.analysis.nodes.iter().filter(implies).count()
    }

    fn adopt_evaluation_failure(&mut self) {
        let Some(problem) = self.evaluation.problem.take() else { return };
        // A failure passes up to every node above, so the first that has it is where it arose.
        let arose = |&id: &NodeId| self.evaluation.failure(id).is_some_and(|failure| failure.span == problem.span);
        self.failed_at = (0..self.analysis.nodes.len() as u32).map(NodeId).find(arose);
        self.phase = Phase::Evaluation;
        self.analysis.problem = Some(problem);
    }
}
