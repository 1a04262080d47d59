//! Whether an expression is immutable, as an index, a generated column and a partition key require.
//!
//! The server asks only after its planner has folded constants and inlined functions in SQL. Both can remove what is
//! not immutable, so they are followed here. Where a constant's value or a body is not known, there is no verdict.

mod branches;
mod calls;
mod casts;
mod folded;
mod folding;
mod forms;
mod inlining;
mod sources;

use super::Checker;
use crate::catalog::Volatility;
use crate::phrases::{Message, volatility as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, problem};
use crate::tree::{NodeId, NodeKind};
use crate::value::Context;
use folded::{Constant, Standing};
use folding::Folder;

/// What the expression is for. Each is planned in a slightly different way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Index,
    /// Its constants are folded before its collations are derived.
    Generation,
    PartitionKey,
}

impl Checker<'_> {
    /// For a key or the predicate of an index.
    pub fn require_immutable(&mut self, root: NodeId, message: &'static Message) -> Result<()> {
        self.require_immutable_for(Purpose::Index, root, message)
    }

    /// Fails with `message`, or with the error that folding a constant raises.
    pub fn require_immutable_for(&mut self, purpose: Purpose, root: NodeId, message: &'static Message) -> Result<()> {
        if !self.system.policy().knows_volatility || matches!(self.analysis[root].kind, NodeKind::Column(_)) {
            return Ok(());
        }
        let context = Context::new(self.system.values(), self.catalog);
        let folded = Folder::new(self.system, &context, &self.analysis, purpose).fold(root);
        let (span, must_vary) = (self.span(root), purpose == Purpose::PartitionKey);
        match (folded.failure, folded.standing, folded.constant) {
            (Some(doubt), ..) if doubt.is_declined() => self.not_checked(doubt),
            (Some(failure), ..) => return Err(failure),
            (_, Standing::Mutable(culprit), _) => {
                let refusal = Problem::new(message, self.span(culprit.node), Vec::new());
                return Err(culprit.explain(refusal.because(Cause::At(culprit.node)), &self.analysis));
            }
            (_, Standing::Undecided, _) => self.not_checked(problem!(phrases::UNDECIDED, span)),
            (.., Constant::Is(_)) if must_vary => {
                return Err(problem!(phrases::CONSTANT_KEY, span).because(Cause::At(root)));
            }
            (.., Constant::Perhaps) if must_vary => self.not_checked(problem!(phrases::PERHAPS_CONSTANT, span)),
            _ if folded.as_written == Volatility::Immutable => self.note(root, &phrases::IMMUTABLE, Vec::new()),
            _ => self.note(root, &phrases::FOLDED_AWAY, Vec::new()),
        }
        Ok(())
    }
}
