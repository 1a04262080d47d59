//! Whether an expression is immutable, as an index, a generated column and a partition key require.
//!
//! The server asks only after its planner has folded constants and inlined functions in SQL. Both can remove what is
//! not immutable, so they are followed here. Where a constant's value or a body is not known, there is no verdict.

mod calls;
mod casts;
mod folded;
mod folding;
mod sources;

use super::Checker;
use crate::catalog::Volatility;
use crate::phrases::{Message, volatility as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, problem};
use crate::tree::NodeId;
use crate::value::Context;
use folded::{Folded, Standing};
use folding::Folder;

impl Checker<'_> {
    /// Fails with `message`, or with the error that folding a constant raises.
    pub fn require_immutable(&mut self, root: NodeId, message: &'static Message) -> Result<()> {
        if !self.system.policy().knows_volatility {
            return Ok(());
        }
        let folded = self.folded(root)?;
        match folded.standing {
            Standing::Immutable if self.analysis[root].children.is_empty() => {}
            Standing::Immutable if folded.as_written == Volatility::Immutable => {
                self.note(root, &phrases::IMMUTABLE, Vec::new())
            }
            Standing::Immutable => self.note(root, &phrases::FOLDED_AWAY, Vec::new()),
            Standing::Undecided => self.not_checked(problem!(phrases::UNDECIDED, self.span(root))),
            Standing::Mutable(culprit) => {
                let refusal = Problem::new(message, self.span(culprit.node), Vec::new());
                return Err(culprit.explain(refusal.because(Cause::At(culprit.node)), &self.analysis));
            }
        }
        Ok(())
    }

    fn folded(&self, root: NodeId) -> Result<Folded> {
        let context = Context::new(self.system.values(), self.catalog);
        let mut folded = Folder::new(self.system, &context, &self.analysis).fold(root);
        folded.failure.take().map_or(Ok(folded), Err)
    }
}
