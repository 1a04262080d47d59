//! Computes every node of a statement, in one pass over the tree's post-order.
//!
//! The server computes constants twice over: its planner folds what it can, even in a branch that no row will take,
//! and the rest waits for the executor. So each node's outcome is kept with the [`Stage`] at which it is known.

mod branches;
mod calls;
mod clock;
mod forms;
mod nodes;
mod routines;
mod rows;

use alloc::collections::BTreeMap;
use core::cell::RefCell;

use super::{Context, Outcome, Semantics, Stop};
use crate::catalog::{Catalog, RoutineKind, Type, TypeId};
use crate::datum::Value;
use crate::prelude::*;
use crate::problem::Problem;
use crate::span::Span;
use crate::tree::{Analysis, Node, NodeId, NodeKind, Plan, Reason, Resolution};
pub(super) use routines::{run_expression, run_implementation};
use rows::Table;

/// What computing one statement found.
#[derive(Default)]
pub struct Evaluation {
    cells: Vec<Cell>,
    /// The rows of a constant query, or those that a constant INSERT stores.
    pub rows: Option<Vec<Vec<Value>>>,
    /// The error that the system raises when it runs the statement.
    pub problem: Option<Problem>,
    caught: Caught,
}

/// The errors that an ON ERROR clause has replaced with a value, by where their forms start.
type Caught = BTreeMap<u32, Problem>;

impl Evaluation {
    /// The error that ON ERROR kept the form at `span` from raising.
    pub fn caught(&self, span: Span) -> Option<&Problem> {
        self.caught.get(&span.start)
    }

    pub fn value(&self, node: NodeId) -> Option<&Value> {
        self.cells.get(node.0 as usize)?.outcome.as_ref().ok()
    }

    /// The error that computing this node raises, whether or not the statement ever computes it.
    pub fn failure(&self, node: NodeId) -> Option<&Problem> {
        self.cells.get(node.0 as usize)?.failure()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// The planner knows it, or might: what whycast cannot compute is counted here, so that it raises no error.
    Planning,
    Running,
}

#[derive(Clone)]
struct Cell {
    outcome: Outcome,
    stage: Stage,
}

impl Cell {
    const UNKNOWN: Cell = Cell { outcome: Err(Stop::NotEvaluated), stage: Stage::Planning };
    /// Differs from row to row.
    const VARYING: Cell = Cell { outcome: Err(Stop::NotEvaluated), stage: Stage::Running };

    fn constant(value: Value) -> Cell {
        Cell { outcome: Ok(value), stage: Stage::Planning }
    }

    fn failure(&self) -> Option<&Problem> {
        if let Err(Stop::Failed(problem)) = &self.outcome { Some(problem) } else { None }
    }

    fn fails_planning(&self) -> bool {
        self.stage == Stage::Planning && self.failure().is_some()
    }
}

struct Evaluator<'a> {
    context: &'a Context<'a>,
    analysis: &'a Analysis,
    arguments: &'a [Value],
    /// When the arguments become known.
    argument_stage: Stage,
    /// Indexed by node.
    cells: Vec<Cell>,
    /// Indexed by plan.
    tables: Vec<Result<Table, Stop>>,
    /// Some set-returning call multiplies rows in a way that no plan describes.
    has_set_call: bool,
    caught: RefCell<Caught>,
}

pub fn evaluate(semantics: &'static dyn Semantics, catalog: &Catalog, analysis: &Analysis) -> Evaluation {
    let context = Context::new(semantics, catalog);
    let mut evaluator = Evaluator::run(&context, analysis, &[], Stage::Planning);
    if analysis.problem.is_some() || analysis.is_procedural {
        return Evaluation { cells: evaluator.cells, rows: None, problem: None, caught: evaluator.caught.into_inner() };
    }
    let failure = (evaluator.planning_failure())
        .or_else(|| analysis.planning_failure.clone().map(Stop::Failed))
        .or_else(|| evaluator.procedure_failure());
    let (rows, problem) = match failure.map_or_else(|| evaluator.result(), Err) {
        Ok(rows) => (Some(rows), None),
        Err(Stop::Failed(problem)) => (None, Some(problem)),
        Err(Stop::NotEvaluated) => (None, None),
    };
    Evaluation { cells: evaluator.cells, rows, problem, caught: evaluator.caught.into_inner() }
}

/// The value of one node that needs all of its children, given theirs.
pub fn apply(context: &Context, analysis: &Analysis, node: &Node, values: &[Value]) -> Outcome {
    let evaluator = Evaluator {
        context,
        analysis,
        arguments: &[],
        argument_stage: Stage::Planning,
        cells: Vec::new(),
        tables: Vec::new(),
        has_set_call: false,
        caught: RefCell::default(),
    };
    // Rows whose fields differ in type may meet here.
    context.has_unlike_rows.set(true);
    evaluator.apply(node, values).and_then(|value| context.keep(value))
}

/// Whether it has an anonymous row, and rows that differ in the types of their fields or have an untyped one.
fn has_unlike_rows(catalog: &Catalog, analysis: &Analysis) -> bool {
    if !analysis.nodes.iter().any(|node| node.ty.id == TypeId::RECORD) {
        return false;
    }
    let types = |ty: Type| Some(catalog.fields(ty)?.iter().map(|field| field.ty.id).collect::<Vec<_>>());
    let mut rows = analysis.nodes.iter().filter_map(|node| types(node.ty));
    rows.next().is_some_and(|first| first.contains(&TypeId::UNKNOWN) || rows.any(|other| other != first))
}

fn returns_set(context: &Context, node: &Node) -> bool {
    node.resolution().and_then(Resolution::routine).is_some_and(|id| context.catalog.routine(id).returns_set)
}

impl<'a> Evaluator<'a> {
    fn run(
        context: &'a Context<'a>,
        analysis: &'a Analysis,
        arguments: &'a [Value],
        argument_stage: Stage,
    ) -> Evaluator<'a> {
        if has_unlike_rows(context.catalog, analysis) {
            context.has_unlike_rows.set(true);
        }
        let routines = analysis.nodes.iter().filter_map(|node| node.resolution()?.routine());
        let set_calls = routines.filter(|&id| context.catalog.routine(id).returns_set).count();
        let is_set_plan =
            |plan: &&Plan| matches!(plan, Plan::Call { call, .. } if returns_set(context, &analysis[*call]));
        let has_set_call = set_calls > 0 && set_calls > analysis.plans.iter().filter(is_set_plan).count();
        let cells = Vec::with_capacity(analysis.nodes.len());
        let mut evaluator = Evaluator {
            context,
            analysis,
            arguments,
            argument_stage,
            cells,
            tables: Vec::new(),
            has_set_call,
            caught: RefCell::default(),
        };
        for (node, id) in analysis.nodes.iter().zip(0..) {
            if let NodeKind::Subquery(_, plan) = node.kind {
                evaluator.run_plans_through(plan);
            }
            let is_own_call = || {
                node.resolution()
                    .and_then(Resolution::routine)
                    .is_some_and(|id| !context.catalog.is_builtin_routine(id))
            };
            let is_skipped = !arguments.is_empty() && is_own_call() && evaluator.is_passed_over(NodeId(id));
            let cell = if is_skipped { Cell::UNKNOWN } else { evaluator.compute(node) };
            evaluator.cells.push(cell);
        }
        evaluator
    }

    fn cell(&self, node: NodeId) -> &Cell {
        self.cells.get(node.0 as usize).unwrap_or(&Cell::UNKNOWN)
    }

    /// The error that the procedure of a CALL is certain to raise.
    fn procedure_failure(&self) -> Option<Stop> {
        self.analysis.rows.is_none().then_some(())?;
        let (call, resolution) = self.analysis.nodes.iter().rev().find_map(|node| Some((node, node.resolution()?)))?;
        (self.context.catalog.routine(resolution.routine()?).kind == RoutineKind::Procedure).then_some(())?;
        let arguments: Vec<Value> = self.row(&call.children).into_iter().collect::<Result<_, _>>().ok()?;
        let outcome = self.call(resolution, &arguments, &self.types(&call.children), call.ty);
        self.located(Cell { outcome, stage: Stage::Running }, call).outcome.err()
    }

    /// The planner folds what a statement returns or stores even if there are no rows.
    fn planning_failure(&self) -> Option<Stop> {
        let stored = self.analysis.nodes.iter().zip(&self.cells).filter_map(|(node, cell)| match &node.kind {
            NodeKind::Cast(cast) if matches!(cast.reason, Reason::Column(_)) => Some(cell),
            _ => None,
        });
        let returned = self.analysis.columns.iter().flatten().map(|column| self.cell(column.node));
        let failed = stored.chain(returned).find(|cell| cell.fails_planning())?;
        failed.outcome.clone().err().filter(|_| self.context.semantics.folds_constants())
    }
}
