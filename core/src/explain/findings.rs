//! What there is to explain.

use crate::answer::Phase;
use crate::phrases::Message;
use crate::prelude::*;
use crate::syntax::SyntaxError;
use crate::tree::{Analysis, Input, NodeId, NodeKind};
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
