//! The SQL/JSON forms. The planner folds their operands, but never the forms themselves.

use super::{Cell, Evaluator, Stage};
use crate::prelude::*;
use crate::tree::{FormKind, Node, NodeKind};
use crate::value::functions::json::{forms, queries};

impl Evaluator<'_> {
    pub(super) fn form(&self, node: &Node, form: &FormKind) -> Cell {
        let cells = || node.children.iter().map(|&child| self.cell(child));
        if let Some(failed) = cells().find(|cell| cell.fails_planning()) {
            return failed.clone();
        }
        if cells().any(|cell| cell.outcome.is_err() && cell.stage == Stage::Planning) || self.reads_unordered_rows(node)
        {
            return Cell::UNKNOWN;
        }
        let mut operands = Vec::with_capacity(node.children.len());
        for (position, (cell, &child)) in cells().zip(&node.children).enumerate() {
            match &cell.outcome {
                Ok(value) => operands.push((value, self.analysis[child].ty)),
                // After its document, a path function computes only what it needs.
                Err(_) if position > 0 && matches!(form, FormKind::Path(_)) => return Cell::VARYING,
                Err(_) => return cell.clone(),
            }
        }
        let mut caught = None;
        let outcome = match form {
            FormKind::Path(extraction) => queries::apply(self.context, extraction, &operands, node.ty, &mut caught),
            _ => forms::apply(self.context, form, &operands, node.ty),
        };
        if let Some(problem) = caught {
            self.caught.borrow_mut().insert(node.span.start, problem);
        }
        Cell { outcome, stage: Stage::Running }
    }

    fn reads_unordered_rows(&self, node: &Node) -> bool {
        node.children.iter().any(|&child| match self.analysis[self.analysis.written(child)].kind {
            NodeKind::Subquery(_, plan) => self.is_unordered(plan),
            _ => false,
        })
    }
}
