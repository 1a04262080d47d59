//! How the planner simplifies a call: it fills in defaults, computes what it can, and inlines a function in SQL.

use super::folded::{Constant, Culprit, Folded, Standing};
use super::folding::{Folder, inputs, subtree};
use super::sources;
use crate::catalog::{
    Catalog, Implementation, Implemented, Object, Routine, RoutineId, RoutineKind, Type, TypeId, Volatility,
};
use crate::datum::Value;
use crate::phrases::{Rule, volatility as phrases};
use crate::prelude::*;
use crate::resolve::polymorphism::variable;
use crate::tree::{Analysis, Body, Candidate, Comparison, Expression, Function, NodeId, NodeKind, Resolution};
use crate::value::Context;

/// How deeply bodies and defaults are followed.
const MAX_DEPTH: usize = 12;
/// The work of checking a body, beyond that for each of its nodes.
const INLINING_WORK: u64 = 20_000;
/// Stands among the functions being inlined where none may be.
pub const NO_INLINING: [RoutineId; 1] = [RoutineId(u32::MAX)];
/// An argument that costs more is not copied into a body that uses it twice.
const MAX_COPIED_COST: u32 = 10;

/// What comes of trying to inline a function.
enum Inlining {
    Done(Folded),
    /// It depends on the planner's estimate of an argument.
    Perhaps(Folded),
    /// Completes "this one …".
    Refused(Option<&'static str>),
    Unknown,
}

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
            Inlining::Refused(obstacle) => kept(obstacle),
            Inlining::Perhaps(body) if matches!(body.standing, Standing::Mutable(_)) => kept(None),
            Inlining::Perhaps(_) | Inlining::Unknown => kept(None).or_constant(),
        };
        (folded.as_written, folded.failure) = (whole.as_written, whole.failure.or(folded.failure));
        if routine.strict && arguments.iter().any(Folded::is_unsure) { folded.or_constant() } else { folded }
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
            _ => return whole,
        };
        Folded { as_written: whole.as_written, ..folded }
    }

    fn default(&self, id: NodeId, function: RoutineId, parameter: usize) -> Folded {
        let (catalog, routine) = (self.context.catalog, self.context.catalog.routine(function));
        if is_shipped(catalog, function) {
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

    fn may_go_deeper(&self) -> bool {
        self.inlining.len() < MAX_DEPTH && self.context.spend(INLINING_WORK).is_ok()
    }

    /// Folds a part of a function's definition, for the call at `id`.
    #[allow(clippy::too_many_arguments, reason = "they are the fields of the inner folder")]
    fn inside(
        &self,
        id: NodeId,
        function: RoutineId,
        how: &'static Rule,
        context: &Context,
        analysis: &Analysis,
        arguments: &[Folded],
        work: &dyn Fn(&Folder) -> Folded,
    ) -> Folded {
        if self.context.spend(analysis.nodes.len() as u64 * 200).is_err() {
            return Folded::unknown();
        }
        let inlining = &[self.inlining, &[function]].concat();
        let origin = self.origin.or(Some((id, how)));
        let mut folded = work(&Folder { system: self.system, context, analysis, arguments, inlining, origin });
        folded.failure.iter_mut().for_each(|failure| failure.span = self.analysis[id].span);
        folded
    }

    fn inline(
        &self,
        id: NodeId,
        function: RoutineId,
        arguments: &[Folded],
        types: &[Type],
        result: Type,
        compute: &dyn Fn() -> Folded,
    ) -> Inlining {
        let (catalog, routine) = (self.context.catalog, self.context.catalog.routine(function));
        let stated = routine.details.stated;
        if !routine.details.is_expression
            || self.inlining.contains(&function)
            || self.inlining.contains(&NO_INLINING[0])
        {
            return Inlining::Refused(None);
        } else if catalog.is_builtin_routine(function) {
            return self.inline_builtin(id, routine, arguments, types, compute);
        } else if stated.is_definer == Some(true) {
            return Inlining::Refused(Some("is SECURITY DEFINER"));
        } else if stated.has_settings == Some(true) {
            return Inlining::Refused(Some("has a SET clause"));
        }
        let body = match catalog.implementation(Implemented::Routine(function)) {
            Some(Implementation::Body(stored)) if self.may_go_deeper() => stored.open::<Function>(),
            _ => None,
        };
        match body.map(|function| &function.body) {
            None => Inlining::Unknown,
            Some(Body::Bound(body)) => self.inline_body(id, function, self.context, body, arguments, result),
            Some(Body::Late(check)) => {
                // Checking may add the types of anonymous rows, which must not outlive the call.
                let mut catalog = catalog.clone();
                let body = check(&mut catalog, types, result);
                self.context.sharing_work(&catalog, &|context| {
                    self.inline_body(id, function, context, &body, arguments, result)
                })
            }
        }
    }

    /// Those that take any type just cast it to text. What the others run is no more immutable than they are.
    fn inline_builtin(
        &self,
        id: NodeId,
        routine: &Routine,
        arguments: &[Folded],
        types: &[Type],
        compute: &dyn Fn() -> Folded,
    ) -> Inlining {
        let Some(at) = routine.parameters.iter().position(|parameter| parameter.is_polymorphic()) else {
            let may_vanish =
                !routine.strict && arguments.iter().any(|argument| argument.is_null() || argument.is_unsure());
            return if may_vanish { Inlining::Unknown } else { Inlining::Refused(None) };
        };
        let mut arguments = arguments.to_vec();
        if let Some(text) = self.conversion(id, types[at].id, TypeId::TEXT, &arguments[at]) {
            arguments[at] = text;
        }
        let whole = Folded::of(&arguments);
        Inlining::Done(match arguments.iter().any(Folded::varies) {
            true => Folded { cost: whole.cost.saturating_add(3), ..whole },
            false if arguments.iter().any(Folded::is_unsure) => whole.or_constant(),
            false => compute(),
        })
    }

    fn inline_body(
        &self,
        id: NodeId,
        function: RoutineId,
        context: &Context,
        body: &Analysis,
        arguments: &[Folded],
        result: Type,
    ) -> Inlining {
        let (catalog, routine) = (context.catalog, context.catalog.routine(function));
        let Some([column]) = body.columns.as_deref() else { return Inlining::Unknown };
        let is_plain = |callee: &Routine| {
            !callee.returns_set && (callee.kind == RoutineKind::Function || callee.kind.is_operator())
        };
        let mut callees =
            body.nodes.iter().filter_map(|node| node.resolution()?.routine()).map(|id| catalog.routine(id));
        if !callees.all(is_plain) || body.nodes.iter().any(|node| matches!(node.kind, NodeKind::Subquery(..))) {
            return Inlining::Refused(Some("has a subquery, an aggregate or a set"));
        }
        if catalog.fields(result).is_some() && column.ty.id != result.id {
            return Inlining::Unknown;
        }
        let folded = self.inside(id, function, &phrases::INLINED, context, body, arguments, &|inner| {
            let value = inner.fold(column.node);
            match column.ty.id == result.id {
                true => value,
                // The value is not converted here, so it is no longer known.
                false => inner.conversion(column.node, column.ty.id, result.id, &value).unwrap_or_else(|| match value
                    .constant
                {
                    Constant::Is(Value::Null) | Constant::No | Constant::Perhaps => value,
                    Constant::Is(_) => value.becoming(Constant::Is(Value::Opaque)),
                }),
            }
        });
        let uses = uses(body, column.node, arguments.len());
        if folded.as_written > routine.volatility {
            return Inlining::Refused(Some("calls something volatile"));
        } else if routine.strict
            && (uses.contains(&0) || subtree(body, column.node).any(|id| !is_strict(catalog, body, id)))
        {
            return Inlining::Refused(Some("is STRICT, and its body is not"));
        }
        let mut copied = arguments.iter().zip(uses).filter(|&(_, count)| count > 1);
        match copied.any(|(argument, _)| argument.may_be_volatile || argument.cost > MAX_COPIED_COST) {
            true => Inlining::Perhaps(folded),
            false => Inlining::Done(folded),
        }
    }
}

fn is_shipped(catalog: &Catalog, function: RoutineId) -> bool {
    catalog.is_builtin_routine(function) || catalog.extension_of(&Object::Routine(function)).is_some()
}

/// How often the body uses each parameter, where an operand that several comparisons share counts for each.
fn uses(body: &Analysis, root: NodeId, parameters: usize) -> Vec<u32> {
    let (mut uses, mut pending) = (vec![0; parameters], vec![root]);
    let mut visits = vec![0_u8; body.nodes.len()];
    while let Some(id) = pending.pop() {
        // Once and more than once are all that matter.
        if visits[id.0 as usize] < 2 {
            visits[id.0 as usize] += 1;
            pending.extend(inputs(body, id));
            if let NodeKind::Argument(position) = body[id].kind {
                uses.get_mut(position as usize).into_iter().for_each(|count| *count += 1);
            }
        }
    }
    uses
}

/// Whether the planner takes the node to be NULL whenever an input is.
fn is_strict(catalog: &Catalog, body: &Analysis, id: NodeId) -> bool {
    match &body[id].kind {
        NodeKind::Call(resolution) | NodeKind::Compare(Comparison::Any | Comparison::All, resolution) => {
            let builds_array = |winner: &Candidate| winner.shape.as_ref().is_some_and(|shape| shape.spread);
            resolution.winner().is_some_and(|winner| catalog.routine(winner.routine).strict && !builds_array(winner))
        }
        kind => matches!(
            kind,
            NodeKind::Literal(_)
                | NodeKind::Argument(_)
                | NodeKind::Reference(_)
                | NodeKind::Expansion(_)
                | NodeKind::Cast(_)
                | NodeKind::Collate(_)
                | NodeKind::Not
                | NodeKind::Field { .. }
                | NodeKind::Subscript(_)
                | NodeKind::Opaque(_)
        ),
    }
}
