//! What there is to explain.

use crate::answer::Phase;
use crate::catalog::Modifier;
use crate::phrases::Message;
use crate::prelude::*;
use crate::syntax::SyntaxError;
use crate::tree::{Analysis, Input, Node, NodeId, NodeKind, Reason};
use crate::value::Evaluation;

/// What the stages found in one statement, before any of it is worded.
pub(crate) struct Findings {
    /// Its `problem` is that of whichever stage failed.
    pub analysis: Analysis,
    pub evaluation: Evaluation,
    /// The last stage that ran.
    pub phase: Phase,
    /// The node whose evaluation failed.
    pub failed_at: Option<NodeId>,
    pub syntax_error: Option<Box<SyntaxError>>,
    pub is_definition: bool,
}

impl Findings {
    /// Whether the problem is this one.
    pub fn is(&self, message: &'static Message) -> bool {
        self.analysis.problem.as_ref().is_some_and(|problem| problem.is(message))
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

    /// Makes a failure on a value the statement's problem.
    pub fn adopt_evaluation_failure(&mut self) {
        let Some(problem) = self.evaluation.problem.take() else { return };
        // A failure passes up to every node above, so the first that has it is where it arose.
        let arose = |&id: &NodeId| self.evaluation.failure(id).is_some_and(|failure| failure.span == problem.span);
        self.failed_at = (0..self.analysis.nodes.len() as u32).map(NodeId).find(arose);
        self.phase = Phase::Evaluation;
        self.analysis.problem = Some(problem);
    }
}
