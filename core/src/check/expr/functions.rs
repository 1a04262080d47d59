//! Function calls as written, and which of their clauses suit which kind of routine.

use super::{CallSite, Outcome};
use crate::catalog::{RoutineKind, Type, TypeId};
use crate::check::{Checker, Clause, qualified};
use crate::phrases::{errors, extensions, rules};
use crate::prelude::*;
use crate::problem::{Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{CallForm, NodeId, NodeKind};

pub const MAX_ARGUMENTS: usize = 100;

impl Checker<'_> {
    pub fn function(&mut self, call: &ast::Call, span: Span) -> Result<NodeId> {
        if call.sql_syntax && call.name.name == "merge_action" {
            return self.merge_action(span);
        }
        let start = self.next_node();
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for argument in &call.arguments {
            arguments.push(self.expr(&argument.value)?);
        }
        self.function_on(call, arguments, start, span)
    }

    /// The rest of a call whose written arguments, all checked since `start`, are `arguments`.
    #[inline(never)]
    fn function_on(
        &mut self,
        call: &ast::Call,
        mut arguments: Vec<NodeId>,
        start: NodeId,
        span: Span,
    ) -> Result<NodeId> {
        let aggregated_start = if call.within_group { self.next_node() } else { start };
        for key in call.order_by.iter().filter(|_| call.within_group) {
            arguments.push(self.expr(&key.expr)?);
        }
        let filter = call
            .filter
            .as_ref()
            .map(|filter| self.in_clause(Clause::plain("FILTER"), |checker| checker.condition(filter, "FILTER")));
        let filter = filter.transpose()?;
        if arguments.len() > MAX_ARGUMENTS {
            return Err(problem!(errors::TOO_MANY_ARGUMENTS, span, MAX_ARGUMENTS));
        }
        let mut site = CallSite {
            names: argument_names(call)?,
            syntax: Some(call),
            ..CallSite::new(&call.name, CallForm::Function, arguments, span)
        };
        let mut resolved = match self.system.resolve_call(self, &mut site)? {
            Outcome::Node(node) => return check_clauses(call, RoutineKind::Function, span).map(|()| node),
            Outcome::Call(resolved) => resolved,
        };
        let routine = resolved.resolution.routine().map(|id| self.catalog.routine(id));
        let kind = routine.map_or(RoutineKind::Function, |routine| routine.kind);
        check_clauses(call, kind, span)?;
        if matches!(kind, RoutineKind::OrderedSet | RoutineKind::Hypothetical) {
            let expected = match routine {
                Some(routine) if kind == RoutineKind::OrderedSet => usize::from(routine.details.direct_arguments),
                _ => call.order_by.len(),
            };
            if call.arguments.len() != expected {
                resolved.resolution.candidates.clear();
                resolved.resolution.chosen = None;
                return Err(self.unresolved(&site, resolved.resolution));
            }
        }
        if kind == RoutineKind::Hypothetical {
            self.unify_hypothetical_row(&mut site)?;
        }
        let mut node = self.call_node(site, *resolved)?;
        if let Some(window) = &call.over {
            self.check_window_arguments(start, span)?;
            node.children.extend(filter);
            node.children.extend(self.over(window)?);
            return self.add_window_call(node);
        }
        if kind.is_aggregate() {
            self.level().has_modified_aggregate |= call.distinct || !call.order_by.is_empty() || filter.is_some();
            self.aggregate_ordering(call, &mut node.children)?;
            node.children.extend(filter);
            return self.add_aggregate(node, start, aggregated_start);
        }
        self.add_call(node)
    }

    /// `row.f`, where the row has no such field, may be `f(row)`.
    pub(super) fn call_on_row(&mut self, row: NodeId, name: &ast::Ident, span: Span) -> Result<Option<NodeId>> {
        let name = ast::Name { span: name.span, schema: None, name: name.text.clone() };
        let argument = ast::Argument {
            name: None,
            value: ast::Expr { span: self.span(row), kind: ast::ExprKind::Star(Vec::new()) },
        };
        let (call, end) = (ast::Call { name, arguments: vec![argument], ..ast::Call::default() }, self.next_node());
        match self.function_on(&call, vec![row], row, span) {
            Ok(node) => {
                self.note(node, &rules::FIELD_AS_FUNCTION, Vec::new());
                Ok(Some(node))
            }
            Err(problem)
                if [&errors::NO_FUNCTION, &errors::AMBIGUOUS_FUNCTION, &extensions::PERHAPS_EXTENSION]
                    .iter()
                    .any(|m| problem.is(m)) =>
            {
                self.forget_since(end);
                Ok(None)
            }
            Err(problem) => Err(problem),
        }
    }

    fn merge_action(&mut self, span: Span) -> Result<NodeId> {
        if !self.levels.iter().any(|level| level.is_merge && level.clause.name == "RETURNING") {
            return Err(problem!(errors::MERGE_ACTION, span));
        }
        self.node(span, Type::of(TypeId::TEXT), NodeKind::Opaque("merge_action"), Vec::new())
    }
}

pub fn argument_names(call: &ast::Call) -> Result<Vec<&str>> {
    let mut names: Vec<&str> = Vec::new();
    for argument in &call.arguments {
        match &argument.name {
            Some(name) if names.contains(&&*name.text) => {
                return Err(problem!(errors::REPEATED_ARGUMENT, name.span, &name.text));
            }
            Some(name) => names.push(&name.text),
            None if names.is_empty() => {}
            None => return Err(problem!(errors::POSITIONAL_AFTER_NAMED, argument.value.span)),
        }
    }
    if call.within_group && !names.is_empty() {
        return Err(problem!(errors::POSITIONAL_AFTER_NAMED, call.name.span));
    }
    Ok(names)
}

pub(super) fn check_clauses(call: &ast::Call, kind: RoutineKind, span: Span) -> Result<()> {
    let name = || qualified(&call.name);
    let sorts_inside = !call.order_by.is_empty() && !call.within_group;
    if call.ignore_nulls.is_some() && kind != RoutineKind::Window {
        let message = if kind.is_aggregate() { &errors::AGGREGATE_NULL_TREATMENT } else { &errors::NULL_TREATMENT };
        return Err(Problem::new(message, span, facts![name()]));
    }
    if matches!(kind, RoutineKind::Function | RoutineKind::Procedure) {
        let star = if call.star { name() + "(*)" } else { String::new() };
        let clauses = [
            (call.star, &*star),
            (call.distinct, "DISTINCT"),
            (call.within_group, "WITHIN GROUP"),
            (sorts_inside, "ORDER BY"),
            (call.filter.is_some(), "FILTER"),
        ];
        return match clauses.iter().find(|clause| clause.0) {
            Some(&(_, clause)) => Err(problem!(errors::NOT_AN_AGGREGATE, span, clause, name())),
            None if call.over.is_some() => Err(problem!(errors::NOT_A_WINDOW, span, name())),
            None => Ok(()),
        };
    }
    let is_ordered_set = matches!(kind, RoutineKind::OrderedSet | RoutineKind::Hypothetical);
    let (is_window, over) = (kind == RoutineKind::Window, call.over.is_some());
    Err(match () {
        () if is_ordered_set && !call.within_group => problem!(errors::NEEDS_WITHIN_GROUP, span, name()),
        () if is_ordered_set && over => problem!(errors::ORDERED_SET_OVER, span, name()),
        () if kind == RoutineKind::Aggregate && call.within_group => problem!(errors::NO_WITHIN_GROUP, span, name()),
        () if is_window && !over => problem!(errors::NEEDS_OVER, span, name()),
        () if is_window && call.within_group => problem!(errors::WINDOW_WITHIN_GROUP, span, name()),
        () if over && call.distinct => problem!(errors::WINDOW_FEATURE, span, "DISTINCT", "window functions"),
        () if kind == RoutineKind::Aggregate && call.arguments.is_empty() && !call.star => {
            problem!(errors::NEEDS_STAR, span, name())
        }
        () if over && sorts_inside => problem!(errors::WINDOW_FEATURE, span, "aggregate ORDER BY", "window functions"),
        () if is_window && call.filter.is_some() => {
            problem!(errors::WINDOW_FEATURE, span, "FILTER", "non-aggregate window functions")
        }
        () if !over && call.arguments.iter().any(|argument| argument.name.is_some()) => {
            problem!(errors::AGGREGATE_NAMES, span)
        }
        () => return Ok(()),
    })
}
