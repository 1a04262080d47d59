//! The fix for a statement that is written in another system's syntax: to switch to that system.

use crate::answer::Phase;
use crate::dialect::Dialect;
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::report::Fix;
use crate::span::Span;
use crate::tree::{Analysis, Node, NodeKind};

/// How many bytes of definitions another system reads, at each keystroke, to judge a statement that may be in its syntax.
const LONGEST_REPLAY: u32 = 20_000;

/// How an error suggests another system's syntax.
#[derive(Clone, Copy)]
pub(super) enum Foreign {
    /// It is of a kind that such syntax causes.
    Likely,
    /// Only if that system reads a longer cast or constructor where this one read the expression at the span.
    IfLonger(Span),
}

impl Foreign {
    /// `analysis` is the other system's, of the text of `statement` alone.
    fn is_borne_out(self, statement: Span, analysis: &Analysis) -> bool {
        let Foreign::IfLonger(read) = self else { return true };
        let read = Span::new(read.start - statement.start, read.end - statement.start);
        let is_longer = |node: &Node| {
            let replaces_it = match (&node.kind, &node.children[..]) {
                // A further cast of the whole expression is longer too, but reads nothing differently.
                (NodeKind::Cast(_), &[operand]) => analysis[operand].span.end < read.end,
                (kind, _) => matches!(kind, NodeKind::Array { .. } | NodeKind::List | NodeKind::Map),
            };
            replaces_it && node.span.start == read.start && node.span.end > read.end
        };
        analysis.nodes.iter().any(is_longer)
    }
}

/// The other systems that accept the statement.
pub(super) fn switches(engine: &mut Engine, sql: &str, span: Span, foreign: Foreign) -> Vec<Fix> {
    let (current, text) = (engine.dialect, span.text(sql));
    let switch = |&dialect: &Dialect| {
        let (mut findings, mut columns) = Engine::new(dialect).rehearse(text);
        if findings.phase != Phase::Syntax && (1..=LONGEST_REPLAY).contains(&span.start) {
            (findings, columns) = engine.other(dialect, sql, span)?.rehearse(text);
        }
        let title = format!("This is {} syntax: switch to it", dialect.title());
        let fix = Fix { title, edits: Vec::new(), columns, caution: None, dialect: Some(dialect) };
        (findings.analysis.problem.is_none() && foreign.is_borne_out(span, &findings.analysis)).then_some(fix)
    };
    Dialect::ALL.iter().filter(|&&dialect| dialect != current.newest()).filter_map(switch).take(2).collect()
}
