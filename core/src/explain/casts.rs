//! The reasons for a cast: what asked for it, what allows it, and what it did.

use super::{Checked, topics};
use crate::answer::Step;
use crate::catalog::{CastContext, CastMethod, Type, TypeKind};
use crate::prelude::*;
use crate::tree::{Cast, Construct, Input, NodeId, Reason};

impl Checked<'_> {
    pub(super) fn cast_steps(&self, id: NodeId, cast: &Cast, operand: NodeId, steps: &mut Vec<Step>) {
        let topic = match cast.reason {
            Reason::Column(_) => &topics::STORED,
            Reason::Fallback => &topics::FALLBACK,
            _ if cast.method == CastMethod::Adopt => &topics::ADOPTION,
            _ => &topics::CAST,
        };
        let first = steps.len();
        if !self[id].failed || self.findings.failed_at == Some(id) {
            steps.push(self.step(topic, self.conversion(id, cast, operand)));
            steps.extend(
                self.permission(cast, self[operand].ty, self[id].ty).map(|text| self.step(&topics::CAST, text)),
            );
        }
        if matches!(cast.input, Input::Unchecked) {
            let text = format!("whycast does not check whether this text is a valid {}.", self.ty(self[id].ty));
            steps.push(self.step(topic, text));
        }
        steps.extend(self.change(id).map(|change| self.step(topic, change.clause() + ".")));
        // Where the system has a rule of its own for this cast, that is what documents it.
        if let Some(own) = self[id].notes.first().map(|note| self.note(note)) {
            for step in &mut steps[first..] {
                (step.link, step.assumed) = (own.link.clone(), own.assumed);
            }
        }
    }

    /// What is converted to what, and why.
    pub(super) fn conversion(&self, id: NodeId, cast: &Cast, operand: NodeId) -> String {
        let (subject, to, why) = (self.quoted(operand), self.full_ty(self[id].ty), self.demand(id, cast));
        match cast.method {
            CastMethod::Adopt if self.is_parameter(operand) => format!("{subject} takes the type {to}, {why}."),
            CastMethod::Adopt => format!("{subject} is read as {to}, {why}."),
            CastMethod::Modifier => format!("{subject} is fitted to {to}, {why}."),
            _ => format!("{subject} is converted from {} to {to}, {why}.", self.ty(self[operand].ty)),
        }
    }

    /// The clause that says what asked for the cast at `id`.
    pub(super) fn demand(&self, id: NodeId, cast: &Cast) -> String {
        match &cast.reason {
            Reason::Written => "as the cast says".into(),
            Reason::WrittenOutside => "as the cast around it says".into(),
            Reason::Declared(clause) => format!("as {clause} says"),
            Reason::Argument(at) => match self.user(id).and_then(|call| self[call].resolution()?.routine()) {
                Some(routine) => format!("to fit argument {} of `{}`", at + 1, self.signature(routine)),
                None => format!("to fit argument {}", at + 1),
            },
            Reason::Common(Construct::Arguments) => "the type that the arguments share".into(),
            Reason::Common(construct) => format!("the one type of the {}", construct.keyword()),
            Reason::Column(name) => format!("to be stored in the column `{name}`"),
            Reason::Variable(name) => format!("to be assigned to `{name}`"),
            Reason::Clause(clause) => format!("as {clause} requires"),
            Reason::Fallback => "because nothing asks for any other type".into(),
        }
    }

    /// In which contexts the cast is allowed, and how it is carried out.
    fn permission(&self, cast: &Cast, from: Type, to: Type) -> Option<String> {
        let is_domain = |ty: Type| matches!(self.catalog.kind(ty.id), TypeKind::Domain { .. });
        if cast.method == CastMethod::Adopt || from.id == to.id {
            return None;
        }
        if self.base(from) == self.base(to) {
            return Some(match is_domain(to) {
                true => format!(
                    "{} is a domain over {}, so only its constraints are checked.",
                    self.ty(to),
                    self.ty(self.base(to))
                ),
                false => format!("{} is a domain over {}, so it serves as one unchanged.", self.ty(from), self.ty(to)),
            });
        }
        let allowed = match self.cast(from, to).filter(|&(context, _)| context <= cast.context)?.0 {
            CastContext::Implicit if self.derives_modifiers() => "is inserted where a construct calls for it",
            CastContext::Implicit => "is implicit: it applies wherever it is needed",
            _ if cast.context == CastContext::Explicit && matches!(cast.reason, Reason::Clause(_)) => {
                "is not implicit, but here it is applied as if it were written"
            }
            CastContext::Assignment if matches!(cast.reason, Reason::Declared(_)) => {
                "is allowed on assignment, and so here"
            }
            CastContext::Assignment => "is automatic only on assignment; inside an expression it must be written",
            CastContext::Explicit => "is never automatic: it must be written",
        };
        let method = match cast.method {
            CastMethod::Binary => " The two types are stored alike, so nothing runs.",
            CastMethod::Text => " The value is printed as text, and that text is read as the new type.",
            CastMethod::Elements => " It casts each element.",
            CastMethod::Fields => " It casts each field.",
            _ => "",
        };
        Some(format!("The cast from {} to {} {allowed}.{method}", self.ty(from), self.ty(to)))
    }
}
