//! `$n`: typed by the first use that asks for a type, from left to right.

use super::Checker;
use crate::catalog::Type;
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::span::Span;
use crate::tree::{NodeId, NodeKind, Parameter};

/// As many as the wire protocol can carry.
const MAX_PARAMETERS: usize = 65_535;

impl Checker<'_> {
    pub(super) fn parameter(&mut self, number: u32, span: Span) -> Result<NodeId> {
        if self.variables.is_some() {
            return self.numbered_variable(number, span);
        }
        let missing = || problem!(errors::NO_PARAMETER, span, number as usize);
        let index = (number as usize).checked_sub(1).ok_or_else(missing)?;
        if !self.takes_parameters {
            let ty = self.arguments.get(index).ok_or_else(missing)?.1;
            return self.node(span, ty, NodeKind::Argument(number - 1), Vec::new());
        }
        if index >= MAX_PARAMETERS {
            return Err(problem!(errors::TOO_MANY_PARAMETERS, span, MAX_PARAMETERS).because(Cause::Limit));
        }
        let parameters = &mut self.analysis.parameters;
        if parameters.len() <= index {
            parameters.resize(index + 1, Parameter { ty: Type::UNKNOWN.nullable_if(true), decided_by: None });
        }
        let ty = parameters[index].ty;
        self.node(span, ty, NodeKind::Parameter(number), Vec::new())
    }

    /// Records that the cast gave an untyped use of a parameter its type.
    pub fn decide_parameter(&mut self, number: u32, cast: NodeId) -> Result<()> {
        let ty = Type::of(self.ty(cast).id).nullable_if(true);
        let parameter = &mut self.analysis.parameters[number as usize - 1];
        if parameter.ty.is_unknown() {
            *parameter = Parameter { ty, decided_by: Some(cast) };
        } else if parameter.ty.id != ty.id {
            let operand = self.analysis[cast].children[0];
            return Err(problem!(errors::INCONSISTENT_PARAMETER, self.span(operand), number as usize)
                .because(Cause::Untyped(operand)));
        }
        Ok(())
    }

    /// A use that was left untyped is an error even if a later one found the parameter a type.
    pub(super) fn check_parameters(&self, statement: Span) -> Result<()> {
        let analysis = &self.analysis;
        if analysis.parameters.is_empty() {
            return Ok(());
        }
        let mut adopted = vec![false; analysis.nodes.len()];
        for cast in analysis.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Cast(_))) {
            adopted[analysis.referent(cast.children[0]).0 as usize] = true;
        }
        let open_uses = || {
            (0..).map(NodeId).zip(&analysis.nodes).filter_map(|(id, node)| match node.kind {
                NodeKind::Parameter(number) if node.ty.is_unknown() && !adopted[id.0 as usize] => {
                    Some((id, number as usize))
                }
                _ => None,
            })
        };
        if let Some((id, number)) = open_uses().find(|&(_, number)| !analysis.parameters[number - 1].ty.is_unknown()) {
            return Err(problem!(errors::UNDETERMINED_USE, self.span(id), number).because(Cause::Untyped(id)));
        }
        let Some(index) = analysis.parameters.iter().position(|parameter| parameter.ty.is_unknown()) else {
            return Ok(());
        };
        Err(match open_uses().find(|&(_, number)| number == index + 1) {
            Some((id, number)) => {
                problem!(errors::UNDETERMINED_PARAMETER, self.span(id), number).because(Cause::Untyped(id))
            }
            None => problem!(errors::UNDETERMINED_PARAMETER, statement, index + 1),
        })
    }
}
