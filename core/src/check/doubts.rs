//! The rejections that an unknown extension could overturn, by adding an overload, a cast or an operator class.

use super::Checker;
use crate::catalog::{Object, TypeId};
use crate::phrases::{Message, attachments, definitions, errors, extensions as phrases, operator_classes};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Sort, facts};

static UNRESOLVED: [&Message; 4] =
    [&errors::NO_FUNCTION, &errors::NO_OPERATOR, &errors::AMBIGUOUS_FUNCTION, &errors::AMBIGUOUS_OPERATOR];

impl Checker<'_> {
    /// What is not modelled in place of the rejection, if an unknown extension could make the server accept.
    pub(super) fn doubted(&self, problem: &Problem) -> Option<Problem> {
        if problem.missing.as_ref().is_some_and(|missing| missing.sort == Sort::Attachment)
            && (self.catalog.has_unknown_attachments() || !self.system.policy().checks_attachments)
        {
            return Some(Problem::unsupported(&attachments::PERHAPS_DEFINED, problem.span, Vec::new()));
        }
        let unknown = self.catalog.unknown_extension().filter(|_| !problem.is_declined())?;
        let type_at = |node: crate::tree::NodeId| self.analysis.nodes.get(node.0 as usize).map(|node| node.ty.id);
        let wanted = match problem.cause {
            _ if UNRESOLVED.iter().any(|message| problem.is(message)) => "an overload",
            _ if problem.is(&errors::COULD_NOT_CONVERT) || problem.is(&errors::NO_CONVERSION) => "a cast",
            Cause::Cast { node, to, .. } if type_at(node).is_none_or(|from| self.may_gain_cast(from, to.id)) => {
                "a cast"
            }
            Cause::NotComparable(_) => "an operator class",
            _ if problem.is(&definitions::NO_OPERATOR_CLASS) => "an operator class",
            _ if problem.is(&operator_classes::NO_CLASS) => "an operator class",
            _ if problem.is(&operator_classes::NO_METHOD) => "an access method",
            _ if problem.is(&definitions::FOREIGN_KEY_TYPE) => "an operator",
            _ => return None,
        };
        Some(Problem::unsupported(&phrases::PERHAPS_ADDED, problem.span, facts![wanted, unknown]))
    }

    /// No extension knows the script's own types, and a cast that is declared cannot be declared again.
    fn may_gain_cast(&self, from: TypeId, to: TypeId) -> bool {
        let catalog = &*self.catalog;
        let innermost = |id: TypeId| catalog.base(catalog.element(catalog.base(id)).unwrap_or(id));
        let is_public = |id: TypeId| catalog.is_builtin(id) || catalog.extension_of(&Object::Type(id)).is_some();
        is_public(innermost(from))
            && is_public(innermost(to))
            && catalog.cast(catalog.base(from), catalog.base(to)).is_none()
    }
}
