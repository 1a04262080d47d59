//! The script's own functions, operators and casts, and the checks of its domains.

use alloc::rc::Rc;

use super::{Cell, Evaluator, Stage};
use crate::catalog::{CastContext, Implementation, Implemented, RoutineId, Stored, Type, TypeId};
use crate::datum::Value;
use crate::prelude::*;
use crate::tree::{Analysis, Body, Expression, Function, NodeId, NodeKind};
use crate::value::functions::arrays::set;
use crate::value::functions::{invoke, ranges};
use crate::value::{Call, Context, Conversion, Kind, Outcome, Stop, cast};

/// The work of checking a body, beyond that for each of its nodes.
const CHECK_WORK: u64 = 10_000;

/// Computes a domain's CHECK, a default, or a body that is one expression.
pub fn run_expression(context: &Context, stored: &Stored, arguments: &[Value]) -> Outcome {
    let expression: &Expression = stored.open().ok_or(Stop::NotEvaluated)?;
    within(context, &|| {
        context.spend(expression.analysis.nodes.len() as u64 * 100)?;
        Evaluator::run(context, &expression.analysis, arguments, Stage::Planning).cell(expression.root).outcome.clone()
    })
}

/// An error's place in a definition means nothing in the statement that uses it.
fn within(context: &Context, work: &dyn Fn() -> Outcome) -> Outcome {
    let mut outcome = context.nested(work);
    if let Err(Stop::Failed(problem)) = &mut outcome {
        problem.span = Default::default();
    }
    outcome
}

/// What is not built in is never known by its name: without an implementation it is not evaluated.
pub fn run_implementation(context: &Context, implemented: Implemented, call: &Call) -> Outcome {
    context.spend(1)?;
    match (context.catalog.implementation(implemented).ok_or(Stop::NotEvaluated)?, implemented) {
        (Implementation::Body(body), Implemented::Routine(id)) => match body.open() {
            Some(function) => {
                within(context, &|| run_function(context, function, call, context.catalog.routine(id).returns_set))
            }
            None => run_expression(context, body, call.arguments),
        },
        (Implementation::Body(body), _) => run_expression(context, body, call.arguments),
        (Implementation::Constructs, _) => ranges::construct(context, call),
        (&Implementation::Calls(id), _) => {
            let routine = context.catalog.routine(id);
            if routine.parameters.len() != call.arguments.len() || routine.variadic {
                return Err(Stop::NotEvaluated);
            }
            let concrete =
                |declared: TypeId, given: Type| if declared.is_polymorphic() { given } else { Type::of(declared) };
            let types: Vec<Type> =
                routine.parameters.iter().zip(call.types).map(|(&id, &ty)| concrete(id, ty)).collect();
            let result = concrete(routine.result, call.result);
            let form = crate::tree::CallForm::Function;
            context.nested(&|| invoke(context, id, &Call { name: &routine.name, form, types: &types, result, ..*call }))
        }
    }
}

/// The value of the parameter's default, as type `to`.
pub(super) fn default_of(context: &Context, id: RoutineId, parameter: usize, to: Type) -> Outcome {
    let (routine, stop) = (context.catalog.routine(id), || Stop::NotEvaluated);
    let position =
        (parameter + routine.details.defaults.len()).checked_sub(routine.parameters.len()).ok_or_else(stop)?;
    let Some(Implementation::Body(default)) = context.catalog.implementation(Implemented::Default(id, position)) else {
        return Err(stop());
    };
    let value = run_expression(context, default, &[])?;
    let from = Type::of(routine.details.defaults[position]);
    context.cast(&value, Conversion { from, to, context: CastContext::Implicit })
}

fn run_function(context: &Context, function: &Function, call: &Call, returns_set: bool) -> Outcome {
    match &function.body {
        Body::Bound(body) => run_body(context, body, call, returns_set),
        Body::Late(check) => {
            context.spend(CHECK_WORK)?;
            // Checking may add the types of anonymous rows, which must not outlive the call.
            let mut catalog = context.catalog.clone();
            let body = check(&mut catalog, call.types, call.result);
            context.with_catalog(&catalog, &|context| run_body(context, &body, call, returns_set))
        }
    }
}

fn run_body(context: &Context, body: &Analysis, call: &Call, returns_set: bool) -> Outcome {
    context.spend(body.nodes.len() as u64 * 200)?;
    let Some(columns) = &body.columns else {
        return Err(body.problem.clone().map_or(Stop::NotEvaluated, Stop::Failed));
    };
    let run = |stage| {
        let mut evaluator = Evaluator::run(context, body, call.arguments, stage);
        let rows = evaluator.planning_failure().map_or_else(|| evaluator.ordered_rows(returns_set), Err);
        (rows, evaluator.cells.iter().any(Cell::fails_planning))
    };
    // Whether the planner knows the arguments depends on inlining and on the release, and decides what fails early.
    let (rows, has_failure) = run(Stage::Planning);
    let problem = |rows: &Result<_, Stop>| rows.as_ref().map(drop).map_err(|stop| matches!(stop, Stop::Failed(_)));
    if has_failure && problem(&rows) != problem(&run(Stage::Running).0) {
        return Err(Stop::NotEvaluated);
    }
    // Of a set, the server may compute only the rows and columns that are read.
    let rows: Vec<Vec<Value>> = rows.map_err(|stop| if returns_set { Stop::NotEvaluated } else { stop })?;
    let types: Vec<Type> = columns.iter().map(|column| column.ty).collect();
    let mut results = rows.iter().map(|row| returned(context, row, &types, call.result));
    if returns_set { Ok(set(results.collect::<Result<_, _>>()?)) } else { results.next().unwrap_or(Ok(Value::Null)) }
}

/// A row may be returned whole, or field by field.
fn returned(context: &Context, row: &[Value], types: &[Type], to: Type) -> Outcome {
    let assign =
        |value: &Value, from, to| context.cast(value, Conversion { from, to, context: CastContext::Assignment });
    let fields = context.catalog.fields(to);
    match (row, types) {
        ([value], &[from]) if context.kind(to) != Kind::Record => assign(value, from, to),
        ([value], &[from]) if context.kind(from) == Kind::Record => {
            let ids =
                |ty| context.catalog.fields(ty).map(|all| all.iter().map(|field| field.ty.id).collect::<Vec<_>>());
            let is_sure = fields.is_none() || ids(from) == ids(to);
            if is_sure { assign(value, from, to) } else { Err(Stop::NotEvaluated) }
        }
        _ => {
            let field =
                |at: usize| fields.map_or(Some(types[at]), |fields| Some(fields.get(at)?.ty)).ok_or(Stop::NotEvaluated);
            let values = cast::map_parts(row, &|at, value| assign(value, types[at], field(at)?))?;
            cast::settle(context, Value::Record(Rc::new(values)), to, false)
        }
    }
}

impl Evaluator<'_> {
    /// Whether the node is in a branch of a CASE that is known not to be taken. A recursion ends at such a call.
    pub(super) fn is_passed_over(&self, mut node: NodeId) -> bool {
        if self.context.spend(self.analysis.nodes.len() as u64).is_err() {
            return true;
        }
        for (parent, id) in self.analysis.nodes.iter().zip(0..).skip(node.0 as usize) {
            let Some(position) = parent.children.iter().position(|&child| child == node) else { continue };
            if let NodeKind::Case { has_operand, .. } = parent.kind {
                for at in (usize::from(has_operand)..position).step_by(2) {
                    let holds =
                        self.cell(parent.children[at]).outcome.as_ref().map(|value| value.truth() == Some(true));
                    if holds.is_ok_and(|holds| holds != (at + 1 == position)) {
                        return true;
                    }
                }
            }
            node = NodeId(id);
        }
        false
    }
}
