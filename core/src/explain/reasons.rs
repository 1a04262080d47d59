//! The steps of one node: the answer first, then the rules in the order in which they applied.

use super::{Checked, topics};
use crate::answer::Step;
use crate::catalog::TypeId;
use crate::phrases::rules;
use crate::prelude::*;
use crate::problem::Fact;
use crate::tree::{CommonStep, CommonType, Construct, Literal, NodeId, NodeKind, SubqueryKind};

/// Beyond this many inputs, a walk shows only those that change the candidate or end the walk.
const WALKED_IN_FULL: usize = 8;

impl Checked<'_> {
    pub(super) fn steps(&self, id: NodeId, is_culprit: bool) -> Vec<Step> {
        let node = &self[id];
        let mut steps = Vec::new();
        if is_culprit {
            steps.extend(self.diagnosis().into_iter().map(|(rule, text)| self.step(rule, text)));
            if let Some(problem) = self.problem().filter(|_| steps.is_empty()) {
                let lead = if problem.is_declined() { "whycast stops here" } else { "This fails" };
                steps.push(self.step(&topics::EXPRESSION, format!("{lead}: {}.", self.message(problem))));
            }
        }
        if let Some(resolution) = node.resolution() {
            self.call_steps(id, resolution, &mut steps);
        } else if let Some((cast, operand)) = self.cast_at(id) {
            self.cast_steps(id, cast, operand, &mut steps);
        } else if !node.failed {
            steps.extend(self.answer(id));
        }
        steps.extend(self.zone_step(id));
        let before_walk = |note: &&crate::tree::Note| note.rule == &rules::ELSE_FIRST || note.rule == &rules::PAIRWISE;
        steps.extend(node.notes.iter().filter(before_walk).map(|note| self.note(note)));
        if let Some(common) = &node.common {
            self.walk_steps(common, &mut steps);
        }
        steps.extend(node.notes.iter().filter(|note| !before_walk(note)).map(|note| self.note(note)));
        steps.extend(self.caught_step(id));
        steps.extend(self.client_step(id));
        steps
    }

    pub(super) fn walk_steps(&self, common: &CommonType, steps: &mut Vec<Step>) {
        let mut passed_over = 0;
        for (position, step) in common.steps.iter().enumerate() {
            let ends_walk = common.result.is_none() && position + 1 == common.steps.len();
            if position >= WALKED_IN_FULL && step.before == step.after && !ends_walk {
                passed_over += 1;
                continue;
            }
            let sentence = self.sentence(step.rule.sentence, &step_facts(step));
            let text = format!("{}: {sentence}", self.quote(step.input));
            steps.push(Step { span: Some(step.input), ..self.step(step.rule, text) });
        }
        if passed_over > 0 {
            steps.push(
                self.step(&topics::COMMON_TYPE, format!("{passed_over} more inputs leave the candidate as it is.")),
            );
        }
        steps.extend(common.notes.iter().map(|note| self.note(note)));
    }

    /// The first sentence for a node that is neither a call nor a cast.
    fn answer(&self, id: NodeId) -> Option<Step> {
        let node = &self[id];
        let ty = self.full_ty(node.ty);
        if let Some(common) = &node.common {
            let keyword = if common.construct == Construct::JoinUsing { "USING" } else { common.construct.keyword() };
            let text = match common.result.filter(|result| result.id != node.ty.id) {
                Some(shared) => format!(
                    "The inputs of {keyword} must share one type. That is {}, so this is {ty}.",
                    self.full_ty(shared)
                ),
                None => format!("The inputs of {keyword} must share one type, and that is {ty}."),
            };
            return Some(self.step(&topics::COMMON_TYPE, text));
        }
        let text = match &node.kind {
            NodeKind::Literal(_) if !node.notes.is_empty() => return None,
            NodeKind::Literal(_) if node.ty.is_unknown() => {
                return Some(self.step(&rules::UNTYPED_LITERAL, rules::UNTYPED_LITERAL.sentence.into()));
            }
            NodeKind::Literal(_) => return Some(self.step(&topics::LITERAL, format!("This literal is {ty}."))),
            NodeKind::Parameter(number) => {
                return Some(self.step(&topics::PARAMETER, self.parameter_answer(id, *number)));
            }
            NodeKind::Column(column) => match (column.relation, column.name.as_str()) {
                (_, "") => format!("This is a whole row, of type {ty}."),
                (Some(table), name) => format!("`{name}` is a column of {}, where it is {ty}.", self.ty(table)),
                (None, name) => format!("`{name}` is {ty} where it is produced, in FROM."),
            },
            NodeKind::Reference(_) => {
                format!("This is {} again, which is written once and used several times.", self.quoted(id))
            }
            NodeKind::And | NodeKind::Or | NodeKind::Not => format!("{} takes and gives {ty}.", self.label(id)),
            NodeKind::Is { .. } => format!("{} is a test, so it gives {ty}.", self.label(id)),
            NodeKind::Row => format!("A row constructor is {ty}, and each field keeps its own type."),
            NodeKind::Field { .. } => format!("This field of the row is {ty}."),
            NodeKind::Subquery(SubqueryKind::Exists, _) => format!("EXISTS gives {ty}, whatever the subquery returns."),
            NodeKind::Subquery(..) => format!("The subquery is typed on its own, and its column makes this {ty}."),
            NodeKind::Collate(_) => format!("COLLATE changes how text sorts, and the type stays {ty}."),
            _ if !node.notes.is_empty() => return None,
            _ => format!("{} is {ty}.", self.label(id)),
        };
        Some(self.step(&topics::EXPRESSION, text))
    }

    fn parameter_answer(&self, id: NodeId, number: u32) -> String {
        let ty = self.ty(self[id].ty);
        let decided_by = self.parameter(number).and_then(|parameter| parameter.decided_by);
        match decided_by {
            _ if self[id].ty.is_unknown() => {
                format!("`${number}` has no type yet. The first use that asks for one decides it.")
            }
            Some(cast) if self.parent(id) == Some(cast) => format!("This use decides that `${number}` is {ty}."),
            Some(_) => format!("`${number}` is {ty}, as an earlier use decided."),
            None => format!("`${number}` is declared {ty}, by PREPARE or by the driver."),
        }
    }

    pub fn parameter(&self, number: u32) -> Option<&crate::tree::Parameter> {
        self.analysis.parameters.get((number as usize).checked_sub(1)?)
    }

    /// A bare whole number in a result surprises clients that decode one width only.
    fn client_step(&self, id: NodeId) -> Option<Step> {
        let is_integer =
            matches!(self[id].kind, NodeKind::Literal(Literal::Typed(_))) && self[id].ty.id == TypeId::INT4;
        (is_integer && self.parent(id).is_none() && self.output_column(id).is_some()).then(|| {
            let (ty, wider) = (self.ty(TypeId::INT4), self.ty(TypeId::INT8));
            self.step(
                &topics::LITERAL,
                format!("A client receives it as {ty}. One that insists on {wider} needs a cast in the query."),
            )
        })
    }

    pub(super) fn output_column(&self, id: NodeId) -> Option<&str> {
        let mut columns = self.analysis.columns.iter().flatten();
        columns.find(|column| column.node == id).map(|column| column.name.as_str())
    }
}

pub(super) fn step_facts(step: &CommonStep) -> [Fact; 3] {
    [step.ty, step.before, step.after].map(Fact::FullType)
}
