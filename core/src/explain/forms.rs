//! What is said of SQL/JSON and of CALL, besides the notes on their nodes.

use super::Checked;
use super::effects::shown;
use crate::answer::Step;
use crate::phrases::{errors, forms};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::tree::{FormKind, NodeId, NodeKind, Note, Resolution};

impl Checked<'_> {
    /// Why a path function has the value of its ON ERROR clause.
    pub(super) fn caught_step(&self, id: NodeId) -> Option<Step> {
        let is_path = matches!(&self[id].kind, NodeKind::Form(form) if matches!(form.kind, FormKind::Path(_)));
        let problem = self.findings.evaluation.caught(self[id].span).filter(|_| is_path)?;
        let value = self.value(id)?.map_or("NULL".into(), |value| shown(&value));
        Some(self.note(&Note { rule: &forms::CAUGHT, facts: facts![self.message(problem), value] }))
    }

    /// Why a form has its type, if that is for want of RETURNING.
    pub(super) fn default_type_of_form(&self, id: NodeId) -> Option<String> {
        let defaults = [&forms::BUILDS_JSON, &forms::BUILDS_JSONB, &forms::VALUE_IS_TEXT, &forms::QUERY_IS_JSONB];
        let note = self[id].notes.iter().find(|note| defaults.contains(&note.rule))?;
        Some(self.sentence(note.rule.sentence, &note.facts))
    }

    /// Why a call fails, where that has to do with procedures.
    pub(super) fn procedure_hint(&self, resolution: &Resolution) -> Option<String> {
        if self.is(&errors::IS_PROCEDURE) {
            return Some(
                "A procedure gives no value to an expression. It is run by CALL, as a statement of its own.".into(),
            );
        }
        if self.is(&forms::NOT_A_PROCEDURE) {
            return Some("CALL runs only procedures. A function is called from an expression, as in SELECT.".into());
        }
        let candidates = resolution.candidates.iter().filter(|_| self.is(&forms::NO_PROCEDURE));
        candidates.map(|candidate| candidate.routine).find_map(|id| {
            let routine = self.catalog.routine(id);
            let called = routine.with_outputs_as_parameters().parameters;
            let arguments = Fact::List(called.iter().map(|&ty| ty.into()).collect());
            (called.len() > routine.parameters.len())
                .then(|| self.sentence(forms::ARGUMENTS_NEEDED.sentence, &facts![self.signature(id), arguments]))
        })
    }
}
