//! When the planner puts the body of a function in SQL in place of a call.

use super::Purpose;
use super::folded::{Constant, Folded};
use super::folding::{Folder, inputs, subtree};
use crate::catalog::{Catalog, Implementation, Implemented, Routine, RoutineId, RoutineKind, Type, TypeId};
use crate::datum::Value;
use crate::phrases::{Rule, volatility as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem};
use crate::tree::{Analysis, Body, Candidate, CheckBody, Comparison, Function, Literal, NodeId, NodeKind};
use crate::value::Context;

/// How deeply bodies and defaults are followed.
const MAX_DEPTH: usize = 12;
/// The work of checking a body, beyond that for each of its nodes.
const INLINING_WORK: u64 = 20_000;
/// An argument that costs more is not copied into a body that uses it twice.
pub const MAX_COPIED_COST: u32 = 10;

/// What comes of trying to inline a function.
pub enum Inlining {
    Done(Folded),
    /// It depends on the planner's estimate of an argument.
    Perhaps(Folded),
    /// Completes "this one …".
    Refused(Option<&'static str>),
    Unknown,
    /// Reading the body raises this.
    Fails(Problem),
}

impl Folder<'_> {
    pub fn may_go_deeper(&self) -> bool {
        self.inlining.len() < MAX_DEPTH && self.context.spend(INLINING_WORK).is_ok()
    }

    /// Folds a part of a function's definition, for the call at `id`.
    #[allow(clippy::too_many_arguments, reason = "they are the fields of the inner folder")]
    pub fn inside(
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
        let mut folded = work(&Folder { context, analysis, arguments, inlining, origin, ..*self });
        folded.failure.iter_mut().for_each(|failure| failure.span = self.analysis[id].span);
        folded
    }

    pub fn inline(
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
        if self.inlining.contains(&function) || !self.may_inline {
            return Inlining::Refused(None);
        } else if catalog.is_builtin_routine(function) && routine.details.is_expression {
            return self.inline_builtin(id, routine, arguments, types, compute);
        }
        let obstacle = match (stated.is_definer, stated.has_settings) {
            (Some(true), _) => Some("is SECURITY DEFINER"),
            (_, Some(true)) => Some("has a SET clause"),
            _ => None,
        };
        let body = match catalog.implementation(Implemented::Routine(function)) {
            Some(Implementation::Body(stored)) if obstacle.is_none() && self.may_go_deeper() => {
                stored.open::<Function>()
            }
            _ => None,
        };
        let body = body.map(|function| &function.body);
        if let Some(Body::Late(check)) = body
            && let Some(outcome) = self.without_path(id, check, types, result)
        {
            return outcome;
        }
        match body {
            _ if !routine.details.is_expression => Inlining::Refused(None),
            _ if obstacle.is_some() => Inlining::Refused(obstacle),
            None => Inlining::Unknown,
            Some(Body::Bound(body)) => self.inline_body(id, function, self.context, body, arguments, result),
            Some(Body::Late(check)) => {
                // Checking may add the types of anonymous rows, which must not outlive the call.
                let mut catalog = catalog.clone();
                let body = check(&mut catalog, types, result);
                let inline = |context: &Context| self.inline_body(id, function, context, &body, arguments, result);
                self.context.sharing_work(&catalog, &inline)
            }
        }
    }

    /// The planner reads a quoted body before it knows whether it can inline it. `None` unless that fails, and only for
    /// want of the search path.
    fn without_path(&self, id: NodeId, check: &CheckBody, types: &[Type], result: Type) -> Option<Inlining> {
        if self.purpose != Purpose::Index || !self.system.policy().indexes_without_path {
            return None;
        }
        let mut restricted = self.context.catalog.clone();
        restricted.settings.search_path = ["pg_catalog".into()][..].into();
        let body = check(&mut restricted, types, result);
        let (span, doubt) =
            (self.analysis[id].span, || Folded::may_fail(self.analysis[id].span).failure.map(Inlining::Fails));
        if body.columns.is_some() {
            // The literal is looked up along the path too.
            let is_bare_name =
                |id| matches!(&body[id].kind, NodeKind::Literal(Literal::Untyped(name)) if !name.contains('.'));
            let mut dictionaries = body.nodes.iter().filter(|node| restricted.get(node.ty.id).name == "regdictionary");
            return dictionaries.any(|node| node.children.iter().copied().any(is_bare_name)).then(doubt).flatten();
        } else if check(&mut self.context.catalog.clone(), types, result).columns.is_none() {
            return None;
        }
        let call = self.origin.map_or(id, |(call, _)| call);
        let name = Fact::from(format!("`{}`", self.analysis[id].resolution()?.name));
        let Some(problem) = body.problem else { return doubt() };
        let failure = Problem::new(problem.message, span, problem.facts.clone());
        Some(Inlining::Fails(failure.because(Cause::At(call)).hinting(&phrases::PATH_RESTRICTED, vec![name])))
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
