//! Lays the arguments of a call, as they were written, over the routine's parameters, and its results over rows.

use super::routines::default_of;
use super::rows::Row;
use super::{Cell, Evaluator, Stage, returns_set};
use crate::catalog::{Routine, Type, TypeId};
use crate::datum::Value;
use crate::datum::literal::array::Array;
use crate::prelude::*;
use crate::resolve::polymorphism::variable;
use crate::tree::{NodeId, Resolution};
use crate::value::{Call, Kind, Outcome, Stop, functions};

type Argument = (Value, Type);

impl Evaluator<'_> {
    /// A set-returning routine gives the list of its rows.
    pub(super) fn call(&self, resolution: &Resolution, values: &[Value], types: &[Type], result: Type) -> Outcome {
        let (context, catalog) = (self.context, self.context.catalog);
        let winner =
            resolution.winner().filter(|_| values.len() == resolution.arguments.len()).ok_or(Stop::NotEvaluated)?;
        let routine = catalog.routine(winner.routine);
        let takes_spread = catalog.is_builtin_routine(winner.routine) || functions::constructs(context, winner.routine);
        let is_spread = winner.shape.as_ref().is_some_and(|shape| shape.spread);
        let mut arguments: Vec<Argument> = values.iter().cloned().zip(types.iter().copied()).collect();
        if is_spread && !takes_spread {
            let rest = arguments.split_off(routine.parameters.len() - 1);
            let array = rest.first().and_then(|first| catalog.array_of(first.1.id)).ok_or(Stop::NotEvaluated)?;
            arguments.push((Array::of(rest.into_iter().map(|(value, _)| value).collect()).into(), Type::of(array)));
        } else if let Some(shape) = winner.shape.as_ref().filter(|_| !is_spread) {
            let written = core::mem::take(&mut arguments);
            for (parameter, &declared) in routine.parameters.iter().enumerate() {
                arguments.push(match shape.positions.iter().position(|&position| position == parameter) {
                    Some(at) => written.get(at).cloned().ok_or(Stop::NotEvaluated)?,
                    None if takes_spread => (Value::Opaque, Type::UNKNOWN),
                    None => {
                        let bound = resolution.bindings.iter().find(|binding| binding.variable == variable(declared));
                        let ty = bound.map_or(Type::of(declared), |binding| binding.ty);
                        (default_of(context, winner.routine, parameter, ty)?, ty)
                    }
                });
            }
        }
        if routine.variadic && takes_spread && !is_spread && !self.spread(routine, &mut arguments)? {
            return Ok(Value::Null);
        }
        let (arguments, types): (Vec<Value>, Vec<Type>) = arguments.into_iter().unzip();
        let call = Call { name: &routine.name, form: resolution.form, arguments: &arguments, types: &types, result };
        functions::invoke(context, winner.routine, &call)
    }

    /// The rows of a `Plan::Call`.
    pub(super) fn rows_of_call(&self, call: NodeId, fields: Option<usize>, ordinality: bool) -> Result<Vec<Row>, Stop> {
        let node = &self.analysis[call];
        let results = match node.resolution().filter(|_| returns_set(self.context, node)) {
            Some(resolution) => {
                let arguments: Vec<Value> = self.row(&node.children).into_iter().collect::<Result<_, _>>()?;
                let outcome = self.call(resolution, &arguments, &self.types(&node.children), node.ty);
                let (Value::List(_) | Value::Null) = outcome.as_ref().unwrap_or(&Value::Null) else {
                    return Err(Stop::NotEvaluated);
                };
                self.located(Cell { outcome, stage: Stage::Running }, node).outcome?.parts().to_vec()
            }
            None => vec![self.cell(call).outcome.clone()?],
        };
        let row = |(result, number): (Value, i128)| {
            let mut row = match fields {
                Some(count) if result.is_null() => vec![Value::Null; count],
                Some(_) => result.parts().to_vec(),
                None => vec![result],
            };
            row.extend(ordinality.then_some(Value::Integer(number)));
            row.into_iter().map(|value| self.context.keep(value)).collect()
        };
        Ok(results.into_iter().zip(1..).map(row).collect())
    }

    /// Replaces the array after VARIADIC with its elements. Returns false if it is NULL and so is the result.
    fn spread(&self, routine: &Routine, arguments: &mut Vec<Argument>) -> Result<bool, Stop> {
        let (array, ty) = arguments.pop().ok_or(Stop::NotEvaluated)?;
        let is_flat = !matches!(&array, Value::Array(array) if array.dimensions.len() > 1);
        match self.context.kind(ty) {
            Kind::Array(element) if is_flat || routine.parameters.last() == Some(&TypeId::ANY) => {
                arguments.extend(array.parts().iter().map(|part| (part.clone(), element)));
                Ok(!array.is_null() || routine.name == "format")
            }
            _ => Err(Stop::NotEvaluated),
        }
    }
}
