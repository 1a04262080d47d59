//! CALL and SHOW: the statements that are no queries and yet return a row.

use super::{CallSite, Checker, Clause, Outcome, not_loaded, not_modelled};
use crate::catalog::{Field, Type, TypeId};
use crate::check::expr::{MAX_ARGUMENTS, argument_names};
use crate::phrases::{Rule, errors, forms, rules};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::span::Span;
use crate::supplement;
use crate::syntax::ast;
use crate::tree::{CallForm, Candidate, NodeId, Resolution};

const ARGUMENT: Clause = Clause::standalone("CALL arguments", "CALL argument");

impl Checker<'_> {
    pub(super) fn call_statement(&mut self, call: &ast::Call, span: Span) -> Result<()> {
        self.takes_parameters = true;
        let node = self.procedure_call(call, span)?;
        self.check_collations(NodeId(0))?;
        self.check_parameters(span)?;
        let outputs = self.call_outputs(node);
        self.return_explained(&outputs, "output", &forms::CALL_RESULT, span)
    }

    pub(super) fn procedure_call(&mut self, call: &ast::Call, span: Span) -> Result<NodeId> {
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for argument in &call.arguments {
            arguments.push(self.expr_in(ARGUMENT, &argument.value)?);
        }
        if arguments.len() > MAX_ARGUMENTS {
            return Err(problem!(errors::TOO_MANY_ARGUMENTS, span, MAX_ARGUMENTS));
        }
        let mut site = CallSite {
            names: argument_names(call)?,
            syntax: Some(call),
            is_call_statement: true,
            ..CallSite::new(&call.name, CallForm::Function, arguments, span)
        };
        let outcome = self.system.resolve_call(self, &mut site).map_err(|problem| self.unless_tie_is_in_doubt(problem));
        let Outcome::Call(resolved) = outcome? else {
            return Err(not_modelled("this CALL", span));
        };
        let node = self.call_node(site, *resolved)?;
        self.add(node)
    }

    /// Two procedures that differ only in which parameters are OUT are a tie, but the server may miss that if it has a
    /// third to look at between them.
    fn unless_tie_is_in_doubt(&self, problem: Problem) -> Problem {
        let Cause::Call(call) = problem.cause else { return problem };
        let is_in_doubt = |resolution: &Resolution| {
            let tied = || resolution.candidates.iter().filter(|candidate| candidate.removed.is_none());
            let has_outputs = |candidate: &Candidate| {
                self.catalog.routine(candidate.routine).details.modes.contains(&ast::ParameterMode::Out)
            };
            resolution.steps.iter().any(|step| step.rule == &rules::INDISTINGUISHABLE)
                && tied().any(has_outputs)
                && resolution.candidates.len() > 2
        };
        match self.analysis[call].resolution().is_some_and(is_in_doubt) {
            true => not_modelled("a choice between procedures that differ only in OUT", problem.span),
            false => problem,
        }
    }

    /// An output has the type of its argument once that is converted, which for `record` says more than the declaration.
    fn call_outputs(&self, call: NodeId) -> Vec<Field> {
        let node = &self.analysis[call];
        let mut outputs = self.catalog.fields(node.ty).unwrap_or_default().to_vec();
        let Some(winner) = node.resolution().and_then(|resolution| resolution.winner()) else { return outputs };
        let places = self.catalog.routine(winner.routine).output_places();
        let positions = winner.shape.as_ref().map_or(&[][..], |shape| &shape.positions);
        for (output, place) in outputs.iter_mut().zip(places) {
            if let Some(argument) = positions.iter().position(|&position| position == place) {
                output.ty = Type::of(self.ty(node.children[argument]).id);
            }
        }
        outputs
    }

    pub(super) fn show(&mut self, name: &str, span: Span) -> Result<()> {
        let names = if name.eq_ignore_ascii_case("all") {
            ["name", "setting", "description"].map(String::from).into()
        } else {
            vec![self.setting_name(name, span)?]
        };
        let fields: Vec<Field> = names.into_iter().map(|name| Field::new(name, Type::of(TypeId::TEXT))).collect();
        self.return_explained(&fields, "SHOW", &forms::SHOWN, span)
    }

    /// The server's own spelling. A name with a dot may be any library's, or be set in the server's configuration.
    fn setting_name(&self, name: &str, span: Span) -> Result<String> {
        if name.contains('.') {
            let set = self.catalog.settings.custom.get(&name.to_ascii_lowercase()).cloned();
            return set.ok_or_else(|| not_modelled("a custom setting that the script has not set", span));
        }
        if !supplement::is_loaded() {
            return Err(not_loaded(span));
        }
        let known = self.system.setting_name(self.catalog, name);
        known.map(String::from).ok_or_else(|| problem!(forms::NO_SETTING, span, name))
    }

    fn return_explained(
        &mut self,
        fields: &[Field],
        what: &'static str,
        rule: &'static Rule,
        span: Span,
    ) -> Result<()> {
        let first = self.next_node().0;
        self.return_opaque(fields, what, span)?;
        for (column, field) in (first..).map(NodeId).zip(fields) {
            self.note(column, rule, facts![field.ty]);
        }
        Ok(())
    }
}
