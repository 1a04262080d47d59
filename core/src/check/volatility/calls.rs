//! How the planner simplifies a call: it fills in defaults, computes what it can, and else tries to inline it.

use super::folded::{Constant, Culprit, Folded, Standing};
use super::folding::Folder;
use super::inlining::{Inlining, MAX_COPIED_COST};
use super::sources;
use crate::catalog::{Implementation, Implemented, Object, RoutineId, Type, TypeId, Volatility};
use crate::datum::Value;
use crate::phrases::volatility as phrases;
use crate::prelude::*;
use crate::resolve::polymorphism::variable;
use crate::tree::{Comparison, Expression, NodeId, Resolution};

impl Folder<'_> {
    pub fn call(&self, id: NodeId, resolution: &Resolution, written: &[Folded]) -> Folded {
        let (catalog, node) = (self.context.catalog, &self.analysis[id]);
        let Some(winner) = resolution.winner() else { return Folded::unknown() };
        let function = catalog.function_behind(winner.routine);
        let routine = catalog.routine(function);
        let mut arguments = written.to_vec();
        let mut types: Vec<Type> = node.children.iter().map(|&child| self.analysis[child].ty).collect();
        match &winner.shape {
            Some(shape) if shape.spread && routine.parameters.last() != Some(&TypeId::ANY) => {
                let rest = arguments.split_off(routine.parameters.len() - 1);
                let array = Folded::of(&rest);
                arguments.push(match rest.iter().any(Folded::varies) {
                    true => array,
                    false if rest.iter().any(Folded::is_unsure) => array.or_constant(),
                    false => array.becoming(Constant::Is(Value::Opaque)),
                });
                types.truncate(arguments.len());
                types.last_mut().into_iter().for_each(|last| last.id = catalog.array_of(last.id).unwrap_or(last.id));
            }
            Some(shape) if !shape.spread => {
                let given = core::mem::take(&mut types);
                arguments.clear();
                for (parameter, &declared) in routine.parameters.iter().enumerate() {
                    let at = shape.positions.iter().position(|&position| position == parameter);
                    let bound = resolution.bindings.iter().find(|binding| binding.variable == variable(declared));
                    arguments.push(at.map_or_else(|| self.default(id, function, parameter), |at| written[at].clone()));
                    types
                        .push(at.map(|at| given[at]).or(bound.map(|binding| binding.ty)).unwrap_or(Type::of(declared)));
                }
            }
            _ => {}
        }
        let compute = || {
            let computed = self.computed(id, written);
            let whole = Folded { constant: computed.constant.clone(), ..Folded::of(&arguments).and(&computed) };
            if arguments.iter().any(Folded::is_unsure) { whole.or_constant() } else { whole }
        };
        self.invocation(id, function, &arguments, &types, node.ty, &compute)
    }

    /// `compute` gives the result if the function is immutable and every argument may be a constant.
    pub fn invocation(
        &self,
        id: NodeId,
        function: RoutineId,
        arguments: &[Folded],
        types: &[Type],
        result: Type,
        compute: &dyn Fn() -> Folded,
    ) -> Folded {
        let routine = self.context.catalog.routine(function);
        let can_fold = !routine.returns_set && routine.result != TypeId::RECORD;
        let mut whole = Folded::of(arguments);
        whole.as_written = whole.as_written.max(routine.volatility);
        if can_fold && routine.strict && arguments.iter().any(Folded::is_null) {
            return whole.becoming(Constant::Is(Value::Null));
        }
        let is_immutable = routine.volatility == Volatility::Immutable;
        if can_fold && is_immutable && !arguments.iter().any(Folded::varies) {
            return compute();
        }
        let kept = |obstacle| self.kept(id, function, types, whole.clone(), obstacle);
        let inlining = if can_fold {
            self.inline(id, function, arguments, types, result, compute)
        } else {
            Inlining::Refused(None)
        };
        let mut folded = match inlining {
            Inlining::Done(body) => body,
            Inlining::Fails(failure) => Folded { failure: Some(failure), ..kept(None) },
            Inlining::Refused(obstacle) => kept(obstacle),
            Inlining::Perhaps(body) if matches!(body.standing, Standing::Mutable(_)) => kept(None),
            Inlining::Perhaps(_) | Inlining::Unknown => kept(None).or_constant(),
        };
        (folded.as_written, folded.failure) = (whole.as_written, whole.failure.or(folded.failure));
        if routine.strict && arguments.iter().any(Folded::is_unsure) { folded.or_null() } else { folded }
    }

    /// The call stays, around its arguments.
    fn kept(
        &self,
        id: NodeId,
        function: RoutineId,
        types: &[Type],
        arguments: Folded,
        obstacle: Option<&'static str>,
    ) -> Folded {
        let (catalog, routine) = (self.context.catalog, self.context.catalog.routine(function));
        let is_dear = !catalog.is_builtin_routine(function)
            || matches!(&*catalog.get(routine.result).name, "tsvector" | "tsquery");
        let cost = arguments.cost.saturating_add(if is_dear { MAX_COPIED_COST + 1 } else { 1 });
        let whole = Folded { cost, ..arguments };
        if routine.volatility == Volatility::Immutable {
            return whole;
        }
        let because = sources::of_routine(catalog, function, types);
        whole.under(Culprit { obstacle, ..self.culprit(id, sources::signature(routine), routine.volatility, because) })
    }

    /// These apply an operator, but are not inlined, and are not NULL just because an operand is.
    pub fn comparison(
        &self,
        id: NodeId,
        comparison: Comparison,
        resolution: &Resolution,
        operands: &[Folded],
    ) -> Folded {
        let (Some(operator), [left, right]) = (resolution.routine(), operands) else { return Folded::unknown() };
        let function = self.context.catalog.function_behind(operator);
        let is_immutable = self.context.catalog.routine(function).volatility == Volatility::Immutable;
        let (has_null, may_be_constant) = (left.is_null() || right.is_null(), !left.varies() && !right.varies());
        let is_unsure = left.is_unsure() || right.is_unsure();
        let whole = self.kept(id, function, &resolution.arguments, Folded::of(operands), None);
        let folded = match comparison {
            Comparison::NullIf if has_null => Folded { failure: whole.failure.clone(), ..left.clone() },
            Comparison::NullIf if is_unsure && !is_immutable || left.is_unsure() => whole.clone().or_constant(),
            _ if may_be_constant && is_immutable => self.computed(id, operands),
            Comparison::Distinct | Comparison::NotDistinct if may_be_constant && (has_null || is_unsure) => {
                self.computed(id, operands)
            }
            Comparison::Distinct | Comparison::NotDistinct
                if has_null && operands.iter().any(|it| it.is_never_null) && self.system.policy().folds_null_tests =>
            {
                whole.clone().becoming(Constant::Is(Value::Bool(comparison == Comparison::Distinct)))
            }
            _ => return whole,
        };
        Folded { as_written: whole.as_written, ..folded }
    }

    fn default(&self, id: NodeId, function: RoutineId, parameter: usize) -> Folded {
        let (catalog, routine) = (self.context.catalog, self.context.catalog.routine(function));
        if catalog.is_builtin_routine(function) || catalog.extension_of(&Object::Routine(function)).is_some() {
            // A constant, and among the built-in ones, never a NULL for a strict function.
            let constant =
                if catalog.is_builtin_routine(function) { Constant::Is(Value::Opaque) } else { Constant::Perhaps };
            return Folded::VARYING.becoming(constant);
        }
        let position = parameter + routine.details.defaults.len() - routine.parameters.len();
        let stored = match catalog.implementation(Implemented::Default(function, position)) {
            Some(Implementation::Body(stored)) if self.may_go_deeper() => stored.open::<Expression>(),
            _ => None,
        };
        let Some(default) = stored else { return Folded::unknown() };
        self.inside(id, function, &phrases::DEFAULTED, self.context, &default.analysis, &[], &|inner| {
            inner.fold(default.root)
        })
    }
}
