//! Calls on the current time that fail whatever it is, such as `now() AT TIME ZONE 'Europe/Olso'`.

use super::{Cell, Evaluator, Stage};
use crate::datum::Value;
use crate::datum::temporal::is_finite;
use crate::prelude::*;
use crate::tree::{Node, NodeKind};
use crate::value::{Outcome, Stop};

#[rustfmt::skip]
const CLOCKS: [&str; 9] = [
    "now", "transaction_timestamp", "statement_timestamp", "clock_timestamp",
    "current_date", "current_time", "current_timestamp", "localtime", "localtimestamp",
];
/// They take a zone or a unit by its name.
const NAMING: [&str; 6] = ["timezone", "date_trunc", "date_part", "extract", "date_add", "date_subtract"];
/// The errors of a bad name. Unlike an overflow, they do not depend on the moment.
const BAD_NAME: [&str; 2] = ["22023", "0A000"];
/// Any moment would do.
const SAMPLE: &str = "2024-06-01 12:00:00";
/// How far under the call the clock is looked for.
const DEPTH: u32 = 4;

impl Evaluator<'_> {
    /// For a node that has an operand without a value.
    pub(super) fn failure_at_any_time(&self, node: &Node) -> Option<Cell> {
        node.resolution().filter(|resolution| NAMING.contains(&&*resolution.name))?;
        match self.at_sample_time(node, DEPTH) {
            Err(Stop::Failed(problem)) if BAD_NAME.contains(&problem.message.code) => {
                Some(Cell { outcome: Err(Stop::Failed(problem)), stage: Stage::Running })
            }
            _ => None,
        }
    }

    fn at_sample_time(&self, node: &Node, depth: u32) -> Outcome {
        let name = match &node.kind {
            NodeKind::Opaque(name) => *name,
            NodeKind::Call(resolution) if self.is_builtin_call(node) => &resolution.name,
            NodeKind::Cast(_) => "",
            _ => return Err(Stop::NotEvaluated),
        };
        if CLOCKS.contains(&name) {
            return self.context.input(SAMPLE, node.ty).or(Err(Stop::NotEvaluated));
        }
        if depth == 0 || !(matches!(name, "" | "+" | "-") || NAMING.contains(&name)) {
            return Err(Stop::NotEvaluated);
        }
        let mut values = Vec::new();
        for &child in &node.children {
            let known = self.cell(child).outcome.clone();
            values.push(known.or_else(|_| match self.at_sample_time(&self.analysis[child], depth - 1) {
                Ok(moment @ (Value::Date(_) | Value::Time(_) | Value::TimeTz(..))) => Ok(moment),
                Ok(moment @ (Value::Timestamp(at) | Value::TimestampTz(at))) if is_finite(at) => Ok(moment),
                _ => Err(Stop::NotEvaluated),
            })?);
        }
        self.apply(node, &values)
    }
}
