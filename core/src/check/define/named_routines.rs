//! Finding the routine that DROP, ALTER or CREATE CAST names, with or without its parameters.

use super::routine::call_shape;
use crate::catalog::{RoutineId, RoutineKind, TypeId};
use crate::check::{Checker, qualified};
use crate::phrases::{definitions as phrases, errors, forms};
use crate::problem::{Fact, Problem, Result, problem};
use crate::syntax::ast::{self, ObjectKind};

impl Checker<'_> {
    pub(super) fn named_routine(&mut self, object: &ast::Object) -> Result<RoutineId> {
        let (name, arguments) = (&object.name, self.argument_ids(object)?);
        let mut found = self.visible_routines(name, object.arguments.as_ref().map(|_| &arguments[..]))?;
        match object.arguments {
            // With a list, a routine of the wrong kind is found, and then refused.
            Some(_) => found.truncate(1),
            None => found.retain(|&id| self.is_of_kind(id, object.kind)),
        }
        if object.may_list_outputs && object.kind != ObjectKind::Function && !arguments.is_empty() {
            let with_outputs = self.visible_routines(name, None)?.into_iter().filter(|&id| {
                let routine = self.catalog.routine(id);
                routine.parameters.len() < arguments.len()
                    && self.is_of_kind(id, object.kind)
                    && *routine.with_outputs_as_parameters().parameters == *arguments
            });
            found.extend(with_outputs);
        }
        let what = match object.kind {
            ObjectKind::Procedure => "procedure",
            ObjectKind::Routine if found.len() > 1 => "routine",
            _ => "function",
        };
        match found[..] {
            [id] if self.is_of_kind(id, object.kind) => Ok(id),
            [_] => Err(problem!(phrases::WRONG_ROUTINE_KIND, name.span, call_shape(name, &arguments), what)),
            [] => Err(self.no_such_routine(object, &arguments, what)),
            _ => Err(problem!(phrases::AMBIGUOUS_NAME, name.span, qualified(name), what)),
        }
    }

    fn is_of_kind(&self, id: RoutineId, kind: ObjectKind) -> bool {
        let is_procedure = self.catalog.routine(id).kind == RoutineKind::Procedure;
        match kind {
            ObjectKind::Function => !is_procedure,
            ObjectKind::Procedure => is_procedure,
            _ => true,
        }
    }

    fn no_such_routine(&self, object: &ast::Object, arguments: &[TypeId], what: &str) -> Problem {
        let name = &object.name;
        let missing = match object.kind {
            _ if object.arguments.is_none() => problem!(phrases::NO_FUNCTION_NAMED, name.span, qualified(name), what),
            ObjectKind::Aggregate => problem!(phrases::NO_SUCH_AGGREGATE, name.span, call_shape(name, arguments)),
            ObjectKind::Operator => problem!(errors::NO_OPERATOR, name.span, operator_shape(name, arguments)),
            ObjectKind::Procedure => problem!(forms::NO_PROCEDURE, name.span, call_shape(name, arguments)),
            _ => return self.no_function(name, arguments),
        };
        self.missing(name, missing)
    }
}

/// `integer + integer`, or `- integer`.
fn operator_shape(name: &ast::Name, operands: &[TypeId]) -> Fact {
    let (left, right) = operands.split_at(operands.len().saturating_sub(1));
    let left = left.iter().flat_map(|&id| [id.into(), " ".into()]);
    Fact::Phrase(left.chain([qualified(name).into(), " ".into()]).chain(right.iter().map(|&id| id.into())).collect())
}
