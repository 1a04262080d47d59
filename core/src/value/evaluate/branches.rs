//! The nodes that may leave some of their children uncomputed.

use super::{Cell, Evaluator, Stage};
use crate::datum::Value;
use crate::tree::{NodeId, NodeKind};
use crate::value::{Outcome, Stop};

/// Follows the planner and the executor together through a list of alternatives.
struct Walk {
    /// What the executor ends with, once that is settled.
    result: Option<Outcome>,
    stage: Stage,
}

impl Walk {
    fn new() -> Walk {
        Walk { result: None, stage: Stage::Planning }
    }

    /// Computes a test. `Ok` tells whether the planner knows it to be decisive; `Err` ends the walk.
    fn test(&mut self, cell: &Cell, is_decisive: &dyn Fn(&Value) -> bool, then: &Cell) -> Result<bool, Cell> {
        let decides = cell.outcome.as_ref().map(is_decisive);
        match (cell.stage, &decides) {
            (Stage::Planning, Ok(false)) => return Ok(false),
            (Stage::Planning, Err(Stop::Failed(_))) => return Err(cell.clone()),
            (Stage::Planning, Err(Stop::NotEvaluated)) => return Err(Cell::UNKNOWN),
            _ if then.fails_planning() => return Err(then.clone()),
            _ => self.stage = self.stage.max(cell.stage).max(then.stage),
        }
        self.result = self.result.take().or_else(|| match decides {
            Ok(decides) => decides.then(|| then.outcome.clone()),
            Err(stop) => Some(Err(stop.clone())),
        });
        Ok(cell.stage == Stage::Planning)
    }

    /// Tests each pair of a condition and its result, until one is sure to be taken.
    fn through(
        mut self,
        alternatives: &mut dyn Iterator<Item = (&Cell, &Cell)>,
        is_decisive: &dyn Fn(&Value) -> bool,
        otherwise: &Cell,
    ) -> Cell {
        let mut fallback = otherwise;
        for (condition, then) in alternatives {
            match self.test(condition, is_decisive, then) {
                Ok(false) => {}
                Ok(true) => {
                    fallback = then;
                    break;
                }
                Err(cell) => return cell,
            }
        }
        if fallback.fails_planning() {
            return fallback.clone();
        }
        Cell { outcome: self.result.unwrap_or_else(|| fallback.outcome.clone()), stage: self.stage.max(fallback.stage) }
    }
}

impl Evaluator<'_> {
    /// AND is decided by a false operand, and OR by a true one.
    pub(super) fn connective(&self, operands: &[NodeId], decisive: bool) -> Cell {
        let cells = || operands.iter().map(|&operand| self.cell(operand));
        let is_decisive = |value: &Value| value.truth() == Some(decisive);
        // A constant that decides spares the executor every other operand, even the earlier ones.
        let folded =
            cells().find(|cell| cell.stage == Stage::Planning && cell.outcome.as_ref().map_or(true, is_decisive));
        if let Some(cell) = folded {
            return cell.clone();
        }
        let has_null = cells().any(|cell| matches!(cell.outcome, Ok(Value::Null)));
        let otherwise = Cell::constant((!has_null).then_some(!decisive).into());
        Walk::new().through(&mut cells().map(|cell| (cell, cell)), &is_decisive, &otherwise)
    }

    pub(super) fn case(&self, children: &[NodeId], has_operand: bool) -> Cell {
        let arms = children.get(usize::from(has_operand)..).unwrap_or(&[]).chunks_exact(2);
        let null = Cell::constant(Value::Null);
        let otherwise = arms.remainder().first().map_or(&null, |&last| self.cell(last));
        let mut arms = arms.map(|arm| (self.cell(arm[0]), self.cell(arm[1])));
        Walk::new().through(&mut arms, &|condition| condition.truth() == Some(true), otherwise)
    }

    pub(super) fn coalesce(&self, operands: &[NodeId]) -> Cell {
        let mut cells = operands.iter().map(|&operand| (self.cell(operand), self.cell(operand)));
        Walk::new().through(&mut cells, &|value| !value.is_null(), &Cell::constant(Value::Null))
    }

    /// Each child compares one pair of fields. An order is decided by the first pair that is not equal.
    pub(super) fn row_comparison(&self, pairs: &[NodeId]) -> Cell {
        let Some(first) = pairs.first().map(|&pair| &self.analysis[pair]) else { return Cell::UNKNOWN };
        match (&first.kind, first.resolution().map(|resolution| resolution.name.as_str())) {
            (NodeKind::Compare(comparison, _), _) => {
                return self.connective(pairs, *comparison == crate::tree::Comparison::Distinct);
            }
            (_, Some(name @ ("=" | "<>"))) => return self.connective(pairs, name == "<>"),
            (_, Some("<" | "<=" | ">" | ">="))
                if pairs.iter().all(|&pair| self.is_builtin_call(&self.analysis[pair])) => {}
            _ => return Cell::UNKNOWN,
        }
        let cells = || pairs.iter().map(|&pair| self.cell(pair));
        if let Some(stopped) = cells().find(|cell| cell.outcome.is_err()) {
            return if stopped.fails_planning() { stopped.clone() } else { Cell::UNKNOWN };
        }
        let mut verdict = Cell::UNKNOWN;
        for &pair in pairs {
            let [left, right] = self.analysis[pair].children[..] else { return Cell::UNKNOWN };
            let (Ok(left), Ok(right)) = (&self.cell(left).outcome, &self.cell(right).outcome) else {
                return Cell::UNKNOWN;
            };
            verdict = Cell { stage: Stage::Running, ..self.cell(pair).clone() };
            match self.context.compare(left, right) {
                Ok(order) if order.is_eq() && !left.is_null() => {}
                Ok(_) => break,
                Err(_) => return Cell::UNKNOWN,
            }
        }
        verdict
    }
}
