//! CREATE AGGREGATE, whose result is that of its final function, or else its state.

use super::columns::is_pseudo;
use super::routine::{Signature, require_determined};
use super::types::{option, option_name};
use crate::catalog::{CastContext, Object, Routine, RoutineId, RoutineKind, Type, TypeId};
use crate::check::{Checker, not_modelled, qualified};
use crate::phrases::{definitions as phrases, utilities};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::resolve::casts::is_binary_coercible;
use crate::syntax::ast::{self, ParameterMode};
use crate::tree::{Literal, NodeKind, Reason};

/// An aggregate whose functions are being found.
struct Assembly<'a> {
    written: &'a ast::CreateAggregate,
    inputs: Vec<TypeId>,
    direct: usize,
    functions: Vec<RoutineId>,
}

impl<'a> Assembly<'a> {
    fn has(&self, option: &str) -> bool {
        self.written.options.iter().any(|written| written.name.text == option)
    }

    fn name(&self, option: &str) -> Option<&'a ast::Name> {
        let options = &self.written.options;
        option_name(options, option).or_else(|| option_name(options, &format!("{option}1")))
    }

    /// A variadic list that is both direct and aggregated was written twice and is kept once.
    fn aggregated(&self) -> Vec<TypeId> {
        self.inputs[if self.direct == self.inputs.len() { self.direct.saturating_sub(1) } else { self.direct }..]
            .to_vec()
    }

    /// The options for a moving window come together, and so do those that serialise the state.
    fn require_complete(&self) -> Result<()> {
        let span = self.written.name.span;
        let is_moving = self.has("mstype");
        let bound = ["msfunc", "minvfunc", "mfinalfunc", "minitcond"];
        match bound[..if is_moving { 2 } else { 4 }].iter().find(|option| self.has(option) != is_moving) {
            Some(&option) if is_moving => Err(problem!(utilities::MOVING_NEEDS, span, option)),
            Some(&option) => Err(problem!(utilities::MOVING_WITHOUT_STATE, span, option)),
            None if self.has("serialfunc") != self.has("deserialfunc") => Err(problem!(utilities::SERIAL_PAIR, span)),
            None => Ok(()),
        }
    }
}

impl Checker<'_> {
    pub(super) fn create_aggregate(&mut self, aggregate: &ast::CreateAggregate) -> Result<()> {
        let (name, span, options) = (&aggregate.name, aggregate.name.span, &aggregate.options[..]);
        let schema = self.target_schema(name)?;
        let required = |what: &str| problem!(phrases::AGGREGATE_OPTION, span, what);
        let state = option(options, "stype").or(option(options, "stype1")).ok_or_else(|| required("stype"))?;
        let mut assembly = Assembly { written: aggregate, inputs: Vec::new(), direct: 0, functions: Vec::new() };
        if let Some(option) = options.iter().find(|option| option.value.is_none() && option.name.text.ends_with("func"))
        {
            return Err(not_modelled("an option that names no function", option.name.span));
        }
        assembly.name("sfunc").ok_or_else(|| required("sfunc"))?;
        assembly.require_complete()?;
        let signature = self.aggregate_signature(aggregate)?;
        assembly.inputs = signature.input_types();
        let direct = aggregate.direct_parameters.unwrap_or(0).min(assembly.inputs.len());
        assembly.direct = direct;
        let (state, result) = self.implementation(&mut assembly, "", state)?;
        if assembly.has("serialfunc") && state != TypeId::INTERNAL {
            return Err(problem!(utilities::SERIAL_STATE, span));
        }
        self.unless_unmodelled(&mut |checker| {
            checker.state_function(&mut assembly, "combinefunc", "combine", state, &[state])
        })?;
        require_determined(result, &assembly.inputs, &phrases::UNDETERMINED_AGGREGATE, span)?;
        if let Some(state) = option(options, "mstype") {
            let moving = self.unless_unmodelled(&mut |checker| checker.implementation(&mut assembly, "m", state))?;
            if let Some((_, moving)) = moving.filter(|&(_, moving)| moving != result) {
                return Err(problem!(utilities::MOVING_RESULT, state.span, moving, result));
            }
        }

        let kind = match aggregate.direct_parameters {
            Some(_) if assembly.has("hypothetical") => RoutineKind::Hypothetical,
            Some(_) => RoutineKind::OrderedSet,
            None => RoutineKind::Aggregate,
        };
        let routine = Routine { kind, ..signature.routine(schema, &name.name, result, direct as u8) };
        let id = self.install(routine, aggregate.or_replace, span)?;
        for function in assembly.functions {
            self.catalog.add_use(Object::Routine(id), Object::Routine(function));
        }
        Ok(())
    }

    /// The state and the result of the plain implementation, or with the `prefix` m, of the one for a moving window.
    fn implementation(
        &mut self,
        assembly: &mut Assembly,
        prefix: &str,
        state: &ast::TypeName,
    ) -> Result<(TypeId, TypeId)> {
        let (span, state) = (assembly.written.name.span, self.resolve_type(state)?.id);
        let named = |option: &str| format!("{prefix}{option}");
        if is_pseudo(self.catalog, state) && !state.is_polymorphic() && state != TypeId::INTERNAL {
            return Err(problem!(phrases::PSEUDO_STATE, span, state));
        }
        let checks_start = self.system.policy().checks_initial_states;
        if let Some(text) =
            assembly.name(&named("initcond")).filter(|_| checks_start && !is_pseudo(self.catalog, state))
        {
            let literal = NodeKind::Literal(Literal::Untyped(text.name.clone()));
            let node = self.node(text.span, Type::UNKNOWN, literal, Vec::new())?;
            self.adopt(node, Type::of(state), CastContext::Implicit, Reason::Clause("an aggregate's state"))?;
        }
        require_determined(state, &assembly.inputs, &phrases::UNDETERMINED_STATE, span)?;
        let aggregated = assembly.aggregated();
        let is_strict = self.state_function(assembly, &named("sfunc"), "transition", state, &aggregated)?;
        // A strict function takes the first input for the first state.
        let starts = assembly.has(&named("initcond"))
            || assembly.has("initcond1")
            || assembly.inputs.first().is_some_and(|&first| is_binary_coercible(self.catalog, first, state));
        if is_strict == Some(true) && !starts && checks_start {
            return Err(problem!(utilities::NEEDS_INITIAL_STATE, span));
        }
        let inverse = self.state_function(assembly, &named("invfunc"), "inverse transition", state, &aggregated)?;
        if inverse.is_some() && inverse != is_strict {
            return Err(problem!(utilities::STRICTNESS_DIFFERS, span));
        }
        let Some(last) = assembly.name(&named("finalfunc")) else { return Ok((state, state)) };
        let extra = if assembly.has(&named("finalfunc_extra")) { assembly.inputs.len() } else { assembly.direct };
        let (id, result) = self.support_function(last, state, &assembly.inputs[..extra])?;
        assembly.functions.push(id);
        Ok((state, result))
    }

    /// Checks that the option's function, if there is one, gives the next state. Returns whether it is strict.
    fn state_function(
        &self,
        assembly: &mut Assembly,
        option: &str,
        role: &str,
        state: TypeId,
        others: &[TypeId],
    ) -> Result<Option<bool>> {
        let Some(name) = assembly.name(option) else { return Ok(None) };
        let (id, next) = self.support_function(name, state, others)?;
        if next != state {
            return Err(problem!(utilities::SUPPORT_RESULT, name.span, role, qualified(name), state));
        }
        assembly.functions.push(id);
        Ok(Some(self.catalog.routine(id).strict))
    }

    fn aggregate_signature(&mut self, aggregate: &ast::CreateAggregate) -> Result<Signature> {
        let parameters = &aggregate.parameters[..];
        let last_direct = aggregate.direct_parameters.and_then(|count| parameters.get(count.checked_sub(1)?));
        let repeats = last_direct.is_some_and(|parameter| parameter.mode == ParameterMode::Variadic);
        let mut signature = self.signature(&parameters[..parameters.len() - usize::from(repeats)])?;
        let takes_nothing =
            option_name(&aggregate.options, "basetype").is_some_and(|base| base.name.eq_ignore_ascii_case("any"));
        if let Some(base) = option(&aggregate.options, "basetype").filter(|_| !takes_nothing) {
            signature.inputs.push((String::new(), self.resolve_type(base)?));
        }
        Ok(signature)
    }
}
