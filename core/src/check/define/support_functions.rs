//! Finding the functions that an aggregate is made of.

use super::routine::call_shape;
use crate::catalog::{CastContext, RoutineId, Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::phrases::{definitions as phrases, utilities};
use crate::prelude::*;
use crate::problem::{Problem, Result, problem};
use crate::resolve::casts::{self, is_binary_coercible};
use crate::resolve::polymorphism;
use crate::syntax::ast;

impl Checker<'_> {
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
    pub(super) fn support_function(
        &self,
        name: &ast::Name,
        state: TypeId,
        others: &[TypeId],
    ) -> Result<(RoutineId, TypeId)> {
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
        if function.returns_set {
            return Err(problem!(utilities::SUPPORT_SET, name.span, call_shape(name, &arguments)));
        }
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
