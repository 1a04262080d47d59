//! The nodes that need all of their children.

use alloc::rc::Rc;

use super::{Cell, Evaluator, Stage};
use crate::catalog::{CastMethod, Routine, RoutineKind, Type, TypeId, TypeKind};
use crate::datum::Value;
use crate::datum::literal::array::Array;
use crate::phrases::collations;
use crate::phrases::plpgsql;
use crate::prelude::*;
use crate::problem::Problem;
use crate::tree::{
    CallForm, Cast, Comparison, Input, IsTest, Literal, Node, NodeId, NodeKind, Note, Resolution, SubqueryKind,
};
use crate::value::functions::{self, collections};
use crate::value::{Call, Conversion, Kind, Outcome, Stop, cast};

impl Evaluator<'_> {
    pub(super) fn compute(&self, node: &Node) -> Cell {
        if node.failed {
            return Cell::UNKNOWN;
        }
        let cell = match &node.kind {
            NodeKind::Column(column) if column.relation.is_some() && column.source.is_none() => Cell::VARYING,
            NodeKind::Reference(target) => return self.cell(*target).clone(),
            NodeKind::Expansion(_) => {
                return node.children.last().map_or(Cell::UNKNOWN, |&last| self.cell(last).clone());
            }
            NodeKind::And | NodeKind::Or => self.connective(&node.children, matches!(node.kind, NodeKind::Or)),
            NodeKind::Case { has_operand, .. } => self.case(&node.children, *has_operand),
            NodeKind::Coalesce => self.coalesce(&node.children),
            NodeKind::Form(form) => self.form(node, &form.kind),
            NodeKind::RowComparison => self.row_comparison(&node.children),
            NodeKind::Subquery(kind, plan) => {
                Cell { outcome: self.subquery(*kind, *plan, node), stage: Stage::Running }
            }
            _ => self.eager(node),
        };
        self.located(cell, node)
    }

    /// Bounds the value, and points a new error at the node.
    pub(super) fn located(&self, mut cell: Cell, node: &Node) -> Cell {
        cell.outcome = cell.outcome.and_then(|value| self.context.keep(value));
        if let Err(Stop::Failed(problem)) = &mut cell.outcome
            && problem.span == Default::default()
        {
            problem.span = node.span;
        }
        cell
    }

    fn eager(&self, node: &Node) -> Cell {
        let children = || node.children.iter().map(|&child| self.cell(child));
        let routine = node.resolution().and_then(Resolution::routine).map(|id| self.context.catalog.routine(id));
        // Only the type of its argument matters to pg_typeof.
        let asks_type = routine.is_some_and(|routine| routine.name == "pg_typeof") && self.is_builtin_call(node);
        let heeds_failures = !asks_type || self.context.semantics.typeof_computes_argument();
        if let Some(failed) = children().find(|cell| heeds_failures && cell.fails_planning()) {
            return failed.clone();
        }
        let has_unknown = children().any(|cell| cell.outcome.is_err() && cell.stage == Stage::Planning);
        // The planner folds a strict call on a NULL without waiting for the other arguments.
        if matches!(node.kind, NodeKind::Call(_))
            && routine.is_some_and(|routine| routine.strict && is_scalar(routine) && !routine.variadic)
            && children().any(|cell| matches!(cell, Cell { outcome: Ok(Value::Null), stage: Stage::Planning }))
            && self.context.semantics.folds_constants()
        {
            return if has_unknown { Cell::UNKNOWN } else { Cell::constant(Value::Null) };
        }
        if let Some(failed) = children().find(|cell| heeds_failures && cell.failure().is_some()) {
            return if has_unknown { Cell::UNKNOWN } else { failed.clone() };
        }
        let values: Option<Vec<Value>> =
            children().map(|cell| cell.outcome.clone().ok().or(asks_type.then_some(Value::Opaque))).collect();
        match values {
            Some(values) => {
                let is_folded = children().all(|cell| cell.stage == Stage::Planning) && self.is_folded(node);
                Cell {
                    outcome: self.apply(node, &values),
                    stage: if is_folded { Stage::Planning } else { Stage::Running },
                }
            }
            None if has_unknown => self.failure_at_any_time(node).unwrap_or(Cell::UNKNOWN),
            None => Cell::VARYING,
        }
    }

    /// Whether the planner computes this node when its children are constants. It does unless a setting, a domain's
    /// constraints or the catalog could change the result.
    fn is_folded(&self, node: &Node) -> bool {
        let (context, catalog) = (self.context, self.context.catalog);
        let own = context.kind(node.ty);
        let any_operand = |test: &dyn Fn(Kind) -> bool| {
            node.children.iter().any(|&child| test(context.kind(self.analysis[child].ty)))
        };
        let follows_settings = |kind| matches!(kind, Kind::TimestampTz | Kind::TimeTz | Kind::Money);
        match &node.kind {
            NodeKind::Argument(_) => self.argument_stage == Stage::Planning,
            NodeKind::Cast(_) if matches!(catalog.kind(node.ty.id), TypeKind::Domain { .. }) => false,
            NodeKind::Cast(Cast { input: Input::Read(_), .. } | Cast { method: CastMethod::Modifier, .. }) => true,
            NodeKind::Cast(Cast { method: CastMethod::Text, .. }) => {
                own.has_fixed_text() && !any_operand(&|kind| !kind.has_fixed_text())
            }
            NodeKind::Cast(Cast { method: CastMethod::Elements, .. }) => false,
            NodeKind::Cast(_) => !follows_settings(own) && !any_operand(&follows_settings),
            NodeKind::Call(resolution) => match resolution.name.as_str() {
                _ if resolution.routine().is_some_and(|id| !catalog.is_builtin_routine(id)) => false,
                "concat" | "concat_ws" | "array_to_string" | "pg_typeof" => false,
                name if functions::json::is_stable(name) => false,
                "format" | "quote_literal" | "quote_nullable" | "to_char" | "to_number" | "convert_from"
                | "convert_to" => false,
                "enum_first" | "enum_last" | "enum_range" | "unistr" => false,
                "||" if own == Kind::Text => !any_operand(&|kind| !kind.has_fixed_text()),
                name => !functions::temporal::follows_session(context, name, &self.types(&node.children)),
            },
            _ => true,
        }
    }

    pub(super) fn is_builtin_call(&self, node: &Node) -> bool {
        node.resolution().and_then(Resolution::routine).is_some_and(|id| self.context.catalog.is_builtin_routine(id))
    }

    pub(super) fn apply(&self, node: &Node, values: &[Value]) -> Outcome {
        let context = self.context;
        node.notes.iter().try_for_each(|note| heed_collation(note, node, values))?;
        match (&node.kind, values) {
            (NodeKind::Literal(Literal::Null), _) => Ok(Value::Null),
            (NodeKind::Literal(Literal::Untyped(text)), _) => Ok(Value::text(text)),
            (NodeKind::Literal(Literal::Typed(text)), _) => context.input(text, node.ty),
            (NodeKind::Argument(position), _) => {
                self.arguments.get(*position as usize).cloned().ok_or(Stop::NotEvaluated)
            }
            (NodeKind::Cast(_), [operand]) => self.cast(node, operand),
            (NodeKind::Call(resolution), _)
                if resolution.routine().is_some_and(|id| is_scalar(context.catalog.routine(id))) =>
            {
                self.call(resolution, values, &self.types(&node.children), node.ty)
            }
            (NodeKind::Compare(comparison, resolution), [left, right]) => {
                self.comparison(*comparison, resolution, node, left, right)
            }
            (NodeKind::Not, [operand]) => Ok(operand.truth().map(|truth| !truth).into()),
            (NodeKind::Is { test, negated }, [operand]) => Ok(Value::Bool(self.test(*test, *negated, operand))),
            (NodeKind::Greatest | NodeKind::Least, _) => self.extreme(values, matches!(node.kind, NodeKind::Greatest)),
            // These print and validate unlike any other array.
            (NodeKind::Array { .. }, _) if matches!(node.ty.id, TypeId::INT2VECTOR | TypeId::OIDVECTOR) => {
                Err(Stop::NotEvaluated)
            }
            (NodeKind::Array { nested: false }, _) => Ok(Array::of(values.to_vec()).into()),
            (NodeKind::Array { nested: true }, _) => {
                collections::stack(values).map_err(|fault| context.fail(fault, node.ty, ""))
            }
            (NodeKind::List, _) => Ok(Value::List(Rc::new(values.to_vec()))),
            (NodeKind::Map, _) => collections::map(context, values),
            (NodeKind::Row, _) => Ok(Value::Record(Rc::new(values.to_vec()))),
            (NodeKind::Field { .. }, [Value::Null]) => Ok(Value::Null),
            (NodeKind::Field { position }, [row]) => row.parts().get(*position).cloned().ok_or(Stop::NotEvaluated),
            (NodeKind::Subscript(subscripts), [container, bounds @ ..]) => {
                context.semantics.subscript(context, container, subscripts, bounds)
            }
            (NodeKind::Special(name), _) => {
                let types = &self.types(&node.children);
                context.semantics.special(
                    context,
                    &Call { name, form: CallForm::Function, arguments: values, types, result: node.ty },
                )
            }
            _ => Err(Stop::NotEvaluated),
        }
    }

    pub(super) fn types(&self, nodes: &[NodeId]) -> Vec<Type> {
        nodes.iter().map(|&node| self.analysis[node].ty).collect()
    }

    pub(super) fn cast(&self, node: &Node, operand: &Value) -> Outcome {
        let (NodeKind::Cast(cast), [child]) = (&node.kind, &node.children[..]) else { return Err(Stop::NotEvaluated) };
        let conversion = Conversion { from: self.analysis[*child].ty, to: node.ty, context: cast.context };
        match &cast.input {
            Input::Read(value) => cast::settle(self.context, value.clone(), node.ty, conversion.is_explicit()),
            Input::Unchecked => Err(Stop::NotEvaluated),
            Input::NotRead if self.is_rows(*child) => {
                Ok(Value::List(Rc::new(cast::map_parts(operand.parts(), &|_, row| {
                    self.context.cast(row, conversion)
                })?)))
            }
            // PL/pgSQL prints and reads where no assignment cast exists, even if an explicit one does.
            Input::NotRead if node.notes.iter().any(|note| note.rule == &plpgsql::THROUGH_TEXT) => {
                let read = cast::through_text(self.context, operand, self.context.catalog.base_type(node.ty))?;
                cast::settle(self.context, read, node.ty, false)
            }
            Input::NotRead => self.context.cast(operand, conversion),
        }
    }

    /// Whether the node's value is the list of a subquery's rows, although its type is that of one row.
    fn is_rows(&self, mut node: NodeId) -> bool {
        while let (NodeKind::Cast(_), [operand]) = (&self.analysis[node].kind, &self.analysis[node].children[..]) {
            node = *operand;
        }
        matches!(self.analysis[node].kind, NodeKind::Subquery(SubqueryKind::Rows, _))
    }

    fn comparison(
        &self,
        comparison: Comparison,
        resolution: &Resolution,
        node: &Node,
        left: &Value,
        right: &Value,
    ) -> Outcome {
        let parameters = resolution.winner().ok_or(Stop::NotEvaluated)?.parameters(self.context.catalog);
        let mut given = self.types(&node.children);
        if let (Comparison::Any | Comparison::All, [_, array]) = (comparison, &mut given[..])
            && let (Kind::Array(element), Value::Array(_)) = (self.context.kind(*array), right)
        {
            *array = element;
        }
        let is_open = |id: TypeId| id.is_polymorphic() || id == TypeId::RECORD;
        let types: Vec<Type> =
            parameters.iter().zip(given).map(|(&id, ty)| if is_open(id) { ty } else { Type::of(id) }).collect();
        let result = Type::of(TypeId::BOOL);
        let holds = |right: &Value| Ok(self.call(resolution, &[left.clone(), right.clone()], &types, result)?.truth());
        let has_null = left.is_null() || right.is_null();
        match comparison {
            Comparison::Any | Comparison::All if right.is_null() => Ok(Value::Null),
            Comparison::Any | Comparison::All => {
                let decisive = comparison == Comparison::Any;
                let mut verdict = Some(!decisive);
                for element in right.parts() {
                    match holds(element)? {
                        Some(truth) if truth == decisive => return Ok(Value::Bool(decisive)),
                        Some(_) => {}
                        None => verdict = None,
                    }
                }
                Ok(verdict.into())
            }
            Comparison::NullIf => Ok(if !has_null && holds(right)? == Some(true) { Value::Null } else { left.clone() }),
            Comparison::Distinct | Comparison::NotDistinct => {
                let is_same = if has_null { Some(left.is_null() == right.is_null()) } else { holds(right)? };
                Ok(is_same.map(|is_same| is_same == (comparison == Comparison::NotDistinct)).into())
            }
        }
    }

    fn test(&self, test: IsTest, negated: bool, operand: &Value) -> bool {
        match (test, operand) {
            (IsTest::Null, Value::Record(fields)) if self.context.semantics.tests_fields_for_null() => {
                fields.iter().all(|field| field.is_null() != negated)
            }
            (IsTest::Null | IsTest::Unknown, _) => operand.is_null() != negated,
            _ => (operand.truth() == Some(test == IsTest::True)) != negated,
        }
    }

    /// Of equal values, the first stays.
    fn extreme(&self, values: &[Value], greatest: bool) -> Outcome {
        if !self.context.semantics.extremes_skip_nulls() && values.iter().any(Value::is_null) {
            return Ok(Value::Null);
        }
        let mut best = &Value::Null;
        for value in values.iter().filter(|value| !value.is_null()) {
            let order = self.context.compare(value, best)?;
            if best.is_null() || if greatest { order.is_gt() } else { order.is_lt() } {
                best = value;
            }
        }
        Ok(best.clone())
    }
}

/// Whether it gives one value for each row.
fn is_scalar(routine: &Routine) -> bool {
    !routine.returns_set && (routine.kind.is_operator() || routine.kind == RoutineKind::Function)
}

/// Text is ordered only as the default collation is taken to order it, and not at all without a collation.
fn heed_collation(note: &Note, node: &Node, values: &[Value]) -> Result<(), Stop> {
    if note.rule == &collations::IMPLICIT {
        return Err(Stop::NotEvaluated);
    }
    if note.rule != &collations::CLASH_AT_RUN_TIME {
        return Ok(());
    }
    let is_certain = matches!(node.kind, NodeKind::Call(_)) && values.iter().all(|value| value.as_str().is_some());
    let purpose = note.facts.last().cloned().into_iter().collect();
    Err(if is_certain {
        Stop::Failed(Problem::new(&collations::UNDETERMINED, node.span, purpose))
    } else {
        Stop::NotEvaluated
    })
}
