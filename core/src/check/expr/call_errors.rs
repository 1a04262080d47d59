//! The errors of a call that finds no overload, several, or one of the wrong kind.

use super::CallSite;
use crate::catalog::Type;
use crate::check::{Checker, qualified};
use crate::phrases::{errors, forms};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, facts, problem};
use crate::tree::{CallForm, Node, NodeKind, Resolution};

impl Checker<'_> {
    /// CALL runs only procedures, and nothing else runs them.
    pub(super) fn wrong_kind(&self, site: &CallSite, arguments: &[Type]) -> Problem {
        let message = if site.is_call_statement { &forms::NOT_A_PROCEDURE } else { &errors::IS_PROCEDURE };
        problem!(*message, site.span, self.call_as_typed(site, arguments))
    }

    /// The error for a resolution that left no overload, or several.
    pub fn unresolved(&mut self, site: &CallSite, resolution: Resolution) -> Problem {
        let tied = resolution.candidates.iter().any(|candidate| candidate.removed.is_none());
        let message = match (site.form == CallForm::Function, tied) {
            (_, false) if site.is_call_statement => &forms::NO_PROCEDURE,
            (_, true) if site.is_call_statement => &forms::AMBIGUOUS_PROCEDURE,
            (true, false) => &errors::NO_FUNCTION,
            (true, true) => &errors::AMBIGUOUS_FUNCTION,
            (false, false) => &errors::NO_OPERATOR,
            (false, true) => &errors::AMBIGUOUS_OPERATOR,
        };
        let mut facts = facts![self.call_as_typed(site, &resolution.arguments), qualified(site.name)];
        facts.extend(resolution.arguments.iter().map(|&ty| Fact::Type(ty)));
        let mut problem = Problem::new(message, site.span, facts);
        if resolution.candidates.is_empty() {
            problem = self.missing(site.name, problem);
        }
        self.failed_call(site, resolution, problem)
    }

    /// Keeps the resolution in the tree, and points the problem at it unless it has a nearer cause.
    pub fn failed_call(&mut self, site: &CallSite, resolution: Resolution, problem: Problem) -> Problem {
        let node = self.add_failed(Node::new(
            site.span,
            Type::UNKNOWN,
            NodeKind::Call(Box::new(resolution)),
            site.arguments.clone(),
        ));
        if problem.cause == Cause::Other { problem.because(Cause::Call(node)) } else { problem }
    }

    /// `f(integer, name => text)` or `integer + text`.
    fn call_as_typed(&self, site: &CallSite, types: &[Type]) -> Fact {
        let name = qualified(site.name);
        Fact::Phrase(match (site.form, types) {
            (CallForm::Infix, &[left, right]) => facts![left, format!(" {name} "), right],
            (CallForm::Prefix, &[operand]) => facts![name + " ", operand],
            (CallForm::Postfix, &[operand]) => facts![operand, format!(" {name}")],
            _ => {
                let positional = types.len().saturating_sub(site.names.len());
                let argument = |(at, &ty): (usize, &Type)| match at.checked_sub(positional) {
                    Some(named) => Fact::Phrase(facts![site.names[named], " => ", ty]),
                    None => Fact::Type(ty),
                };
                facts![name + "(", Fact::List(types.iter().enumerate().map(argument).collect()), ")"]
            }
        })
    }
}
