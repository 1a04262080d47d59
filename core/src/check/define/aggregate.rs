//! CREATE AGGREGATE, whose result is that of its final function, or else its state.

use super::columns::is_pseudo;
use super::routine::{Signature, call_shape, require_determined};
use super::types::{option, option_name};
use crate::catalog::{CastContext, Object, Routine, RoutineId, RoutineKind, Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::phrases::definitions as phrases;
use crate::prelude::*;
use crate::problem::{Problem, Result, problem};
use crate::resolve::casts::{self, is_binary_coercible};
use crate::resolve::polymorphism;
use crate::syntax::ast::{self, ParameterMode};

impl Checker<'_> {
    pub(super) fn create_aggregate(&mut self, aggregate: &ast::CreateAggregate) -> Result<()> {
        let (name, span, options) = (&aggregate.name, aggregate.name.span, &aggregate.options[..]);
        let schema = self.target_schema(name)?;
        let has = |flag: &str| options.iter().any(|option| option.name.text == flag);
        let required = |what: &str| problem!(phrases::AGGREGATE_OPTION, span, what);
        let state = option(options, "stype").or(option(options, "stype1")).ok_or_else(|| required("stype"))?;
        let transition =
            option_name(options, "sfunc").or(option_name(options, "sfunc1")).ok_or_else(|| required("sfunc"))?;
        let signature = self.aggregate_signature(aggregate)?;
        let inputs = signature.input_types();
        let state = self.resolve_type(state)?.id;
        if is_pseudo(self.catalog, state) && !state.is_polymorphic() && state != TypeId::INTERNAL {
            return Err(problem!(phrases::PSEUDO_STATE, span, state));
        }
        require_determined(state, &inputs, &phrases::UNDETERMINED_STATE, span)?;
        let direct = aggregate.direct_parameters.unwrap_or(0).min(inputs.len());
        // A variadic list that is both direct and aggregated was written twice and is kept once.
        let aggregated = if direct == inputs.len() { direct.saturating_sub(1) } else { direct };
        let (transition_id, next_state) = self.support_function(transition, state, &inputs[aggregated..])?;
        if next_state != state {
            return Err(problem!(phrases::TRANSITION_RESULT, transition.span, &transition.name, state));
        }
        let extra = &inputs[..if has("finalfunc_extra") { inputs.len() } else { direct }];
        let last =
            option_name(options, "finalfunc").map(|last| self.support_function(last, state, extra)).transpose()?;
        let result = last.map_or(state, |(_, result)| result);
        require_determined(result, &inputs, &phrases::UNDETERMINED_AGGREGATE, span)?;

        let kind = match aggregate.direct_parameters {
            Some(_) if has("hypothetical") => RoutineKind::Hypothetical,
            Some(_) => RoutineKind::OrderedSet,
            None => RoutineKind::Aggregate,
        };
        let routine = Routine { kind, ..signature.routine(schema, &name.name, result, direct as u8) };
        let id = self.install(routine, aggregate.or_replace, span)?;
        for function in last.map(|(id, _)| id).into_iter().chain([transition_id]) {
            self.catalog.add_use(Object::Routine(id), Object::Routine(function));
        }
        Ok(())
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

    /// The error for a function that the arguments could reach only through casts.
    fn needs_conversion(&self, name: &ast::Name, arguments: &[TypeId]) -> Option<Problem> {
        let converts = |(&from, &to): (&TypeId, &TypeId)| {
            from == to || casts::find(self.catalog, from, to, CastContext::Implicit).is_some()
        };
        let mut overloads =
            self.visible_routines(name, None).ok()?.into_iter().map(|id| &self.catalog.routine(id).parameters);
        let reached = overloads.find(|parameters| {
            parameters.len() == arguments.len() && arguments.iter().zip(&***parameters).all(converts)
        })?;
        Some(problem!(phrases::NEEDS_CONVERSION, name.span, call_shape(name, reached)))
    }

    /// The function that takes the state and then `others` with no conversion at run time, and what it then returns.
    fn support_function(&self, name: &ast::Name, state: TypeId, others: &[TypeId]) -> Result<(RoutineId, TypeId)> {
        let arguments: Vec<TypeId> = [state].into_iter().chain(others.iter().copied()).collect();
        let types: Vec<Type> = arguments.iter().map(|&id| Type::of(id)).collect();
        let accepts = |(&argument, &parameter): (&TypeId, &TypeId)| match parameter.is_polymorphic() {
            _ if argument == parameter || parameter == TypeId::ANY => true,
            true => argument.is_polymorphic() || polymorphism::is_right_kind(self.catalog, argument, parameter),
            false => is_binary_coercible(self.catalog, argument, parameter),
        };
        let fits = |&id: &RoutineId| {
            let parameters = &self.catalog.routine(id).parameters;
            parameters.len() == arguments.len()
                && arguments.iter().zip(&**parameters).all(accepts)
                && polymorphism::misfit(self.resolver(), &types, parameters).is_none()
        };
        let id = match self.function_taking(name, &arguments) {
            Ok(exact) => exact,
            Err(missing) => match self.visible_routines(name, None)?.into_iter().find(fits) {
                Some(fitting) => fitting,
                // The catalog holds only the functions that SQL can call.
                None if state == TypeId::INTERNAL => {
                    return Err(not_modelled("a function on an internal state", name.span));
                }
                None => return Err(self.needs_conversion(name, &arguments).unwrap_or(missing)),
            },
        };
        let function = self.catalog.routine(id);
        if !function.result.is_polymorphic() {
            return Ok((id, function.result));
        }
        let mut pairs = arguments.iter().zip(&*function.parameters);
        if let Some((&argument, _)) = pairs.clone().find(|&(_, &parameter)| parameter == function.result) {
            return Ok((id, argument));
        }
        if pairs.any(|(argument, parameter)| argument.is_polymorphic() && parameter.is_polymorphic()) {
            return Ok((id, function.result));
        }

        let bound = polymorphism::bind(self.resolver(), &types, &function.parameters, &[]).ok();
        let result = bound.and_then(|mut bound| bound.concrete(self.catalog, function.result, 0).ok());
        Ok((id, result.ok_or_else(|| self.no_function(name, &arguments))?))
    }
}
