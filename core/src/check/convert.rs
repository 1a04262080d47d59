//! Inserting casts: to a given type, to the type a clause needs, and to the common type of several inputs.

use super::Checker;
use crate::catalog::{CastContext, CastMethod, Modifier, Type, TypeId};
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::resolve::casts;
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::tree::{Cast, CommonType, Construct, Input, Keyed, Literal, Node, NodeId, NodeKind, Note, Reason};
use crate::value::{self, Stop};

/// Several inputs, converted to one type.
pub struct Unified {
    pub ty: Type,
    /// In the order given.
    pub inputs: Vec<NodeId>,
    pub common: CommonType,
}

impl Unified {
    /// The node whose children are the inputs.
    pub fn into_node(self, span: Span, kind: NodeKind) -> Node {
        Node { common: Some(Box::new(self.common)), ..Node::new(span, self.ty, kind, self.inputs) }
    }
}

impl Checker<'_> {
    /// `None` if there is no such cast. A written cast always gives a new node; others only if something changes.
    pub fn convert(&mut self, node: NodeId, to: Type, context: CastContext, reason: Reason) -> Result<Option<NodeId>> {
        self.system.convert(self, node, to, context, reason)
    }

    pub fn standard_convert(
        &mut self,
        node: NodeId,
        to: Type,
        context: CastContext,
        reason: Reason,
    ) -> Result<Option<NodeId>> {
        let from = self.ty(node);
        self.require_modelled(to.id, self.span(node))?;
        let written = reason == Reason::Written;
        if from.id == to.id || to.id == TypeId::ANY || casts::is_record_view(self.catalog, from.id, to.id) {
            let resized = from.id == to.id
                && to.modifier != from.modifier
                && !matches!(to.modifier, Modifier::None | Modifier::Shape(_));
            let kept = if from.id == to.id && !matches!(from.modifier, Modifier::Shape(_)) { to } else { from };
            let method = if resized { CastMethod::Modifier } else { CastMethod::Binary };
            return if resized || written {
                self.insert_cast(node, kept, method, context, reason).map(Some)
            } else {
                Ok(Some(node))
            };
        }
        if self.is_untyped(node) && to.id != TypeId::INTERNAL {
            return self.adopt(node, to, context, reason).map(Some);
        }
        // COLLATE on an untyped literal applies to whatever the literal becomes.
        if let (NodeKind::Collate(_), &[operand]) = (&self.analysis[node].kind, &self.analysis[node].children[..])
            && from.is_unknown()
        {
            let Some(converted) = self.convert(operand, to, context, reason)? else { return Ok(None) };
            let collate = self.supersede(node);
            return self.add(Node { ty: self.ty(converted), children: vec![converted], ..collate }).map(Some);
        }
        match self.system.find_cast(self.catalog, from, to, context) {
            Some(CastMethod::Fields) if from.id == TypeId::RECORD => {
                self.convert_record(node, to, context, reason).map(Some)
            }
            Some(method) => self.insert_cast(node, to, method, context, reason).map(Some),
            // Only literals and parameters can adopt a type, yet resolution counts on any `unknown` doing so.
            None if from.is_unknown() && to.id != TypeId::INTERNAL => {
                Err(problem!(errors::NO_CONVERSION, self.span(node), from, to).because(Cause::Cast {
                    node,
                    to,
                    context,
                }))
            }
            None => Ok(None),
        }
    }

    /// Adds a cast without asking whether it exists. The result can be NULL if the operand can.
    pub fn insert_cast(
        &mut self,
        node: NodeId,
        to: Type,
        method: CastMethod,
        context: CastContext,
        reason: Reason,
    ) -> Result<NodeId> {
        let cast = Cast { context, method, reason, input: Input::NotRead };
        self.node(self.span(node), to.nullable_if(self.ty(node).nullable), NodeKind::Cast(cast), vec![node])
    }

    /// Whether the node is a literal or parameter that can still take any type.
    pub fn is_untyped(&self, node: NodeId) -> bool {
        let kind = &self.analysis[self.analysis.referent(node)].kind;
        self.ty(node).is_unknown() && matches!(kind, NodeKind::Literal(_) | NodeKind::Parameter(_))
    }

    /// Gives an untyped literal or parameter its type.
    pub fn adopt(&mut self, node: NodeId, to: Type, context: CastContext, reason: Reason) -> Result<NodeId> {
        let written = self.analysis.referent(node);
        let input = match &self.analysis[written].kind {
            NodeKind::Literal(Literal::Untyped(text)) => self.system.read_literal(self, text, node, to),
            _ => Ok(Input::NotRead),
        };
        let (input, problem) = match input {
            Ok(input) => (input, None),
            Err(problem) => (Input::NotRead, Some(problem)),
        };
        let kind = NodeKind::Cast(Cast { context, method: CastMethod::Adopt, reason, input });
        let cast = Node::new(self.span(node), to.nullable_if(self.ty(node).nullable), kind, vec![node]);
        if let Some(problem) = problem {
            self.add_failed(cast);
            return Err(problem);
        }
        let cast = self.add(cast)?;
        if let NodeKind::Parameter(number) = self.analysis[written].kind {
            self.decide_parameter(number, cast)?;
        }
        Ok(cast)
    }

    /// Runs the input routine of the base type. Lengths and constraints apply later, but an interval's fields steer the reading.
    pub fn read_literal(&self, text: &str, node: NodeId, to: Type) -> Result<Input> {
        let base = self.catalog.base_type(to);
        let read_as = if base.id == TypeId::INTERVAL { base } else { base.with(Modifier::None) };
        match value::input(self.system.values(), self.catalog, text, read_as) {
            Ok(value) => self.require_committed(&value, base.id, node).map(|()| Input::Read(value)),
            Err(Stop::NotEvaluated) => Ok(Input::Unchecked),
            Err(Stop::Failed(mut problem)) => {
                problem.span = self.span(node);
                Err(if problem.is_declined() { problem } else { problem.because(Cause::Literal { node, to }) })
            }
        }
    }

    /// An anonymous row becomes a composite field by field, which only a constructor or a whole-row reference can.
    fn convert_record(&mut self, node: NodeId, to: Type, context: CastContext, reason: Reason) -> Result<NodeId> {
        let (span, from) = (self.span(node), self.ty(node));
        let refused = |cause| problem!(errors::NO_CAST, span, from, to).because(cause);
        let whole = Cause::Cast { node, to, context };
        let targets: Vec<Type> = self.catalog.fields(to).unwrap_or_default().iter().map(|field| field.ty).collect();
        if matches!(&self.analysis[self.analysis.referent(node)].kind, NodeKind::Column(column) if column.position.is_none())
        {
            let fields = self.catalog.fields(from).unwrap_or_default();
            let converts = |from: Type, to: Type| {
                from.id == to.id || self.system.find_cast(self.catalog, from, to, context).is_some()
            };
            if fields.len() != targets.len() || !fields.iter().zip(&targets).all(|(field, &to)| converts(field.ty, to))
            {
                return Err(refused(whole));
            }
            return self.insert_cast(node, to, CastMethod::Fields, context, reason);
        }
        if self.row_width(node) != Some(targets.len()) {
            return Err(refused(whole));
        }
        let inner = if reason == Reason::Written { Reason::WrittenOutside } else { reason.clone() };
        let mut fields = self.take_fields(node)?;
        for (field, to) in fields.iter_mut().zip(targets) {
            let node = *field;
            *field = self
                .convert(node, to, context, inner.clone())?
                .ok_or_else(|| refused(Cause::Cast { node, to, context }))?;
        }
        let row = self.row_of(fields, span)?;
        self.insert_cast(row, to, CastMethod::Fields, context, reason)
    }

    /// An untyped value that nothing asked a type of becomes text.
    pub fn fall_back_to_text(&mut self, node: NodeId) -> Result<NodeId> {
        if !self.ty(node).is_unknown() {
            return Ok(node);
        }
        Ok(self.convert(node, Type::of(TypeId::TEXT), CastContext::Implicit, Reason::Fallback)?.unwrap_or(node))
    }

    pub fn demand(&mut self, node: NodeId, ty: TypeId, clause: &'static str) -> Result<NodeId> {
        self.system.demand(self, node, ty, clause)
    }

    pub fn standard_demand(&mut self, node: NodeId, ty: TypeId, clause: &'static str) -> Result<NodeId> {
        let (to, context) = (Type::of(ty), CastContext::Assignment);
        self.convert(node, to, context, Reason::Clause(clause))?.ok_or_else(|| {
            problem!(errors::CLAUSE_TYPE, self.span(node), clause, to, self.ty(node)).because(Cause::Cast {
                node,
                to,
                context,
            })
        })
    }

    pub fn require_comparable(&mut self, node: NodeId, need: Need) -> Result<()> {
        self.analysis[node].mark_as_key(Keyed::ByClause);
        if self.system.is_comparable(self.catalog, self.ty(node), need) {
            return Ok(());
        }
        let message = if need == Need::Equality { &errors::NO_EQUALITY } else { &errors::NO_ORDERING };
        Err(Problem::new(message, self.span(node), facts![self.ty(node)]).because(Cause::NotComparable(node)))
    }

    pub fn unify(&mut self, construct: Construct, inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        self.system.unify(self, construct, inputs, span)
    }

    pub fn common_type_of(&self, construct: Construct, inputs: &[NodeId]) -> CommonType {
        let inputs: Vec<(Span, Type)> = inputs.iter().map(|&input| (self.span(input), self.ty(input))).collect();
        self.system.common_type(self.resolver(), construct, &inputs)
    }

    pub fn standard_unify(&mut self, construct: Construct, mut inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        let mut common = self.common_type_of(construct, &inputs);
        let Some(to) = common.result else {
            let (at, held, clashing) = common
                .steps
                .last()
                .map_or((span, Type::UNKNOWN, Type::UNKNOWN), |step| (step.input, step.before, step.ty));
            let problem = problem!(errors::TYPES_DO_NOT_MATCH, at, construct.keyword(), held, clashing);
            return Err(self.failed_unify(Unified { ty: held, inputs, common }, span, problem));
        };
        for position in 0..inputs.len() {
            let (input, from) = (inputs[position], self.ty(inputs[position]));
            let converted = match self.convert(input, to, CastContext::Implicit, Reason::Common(construct)) {
                Ok(converted) => converted,
                Err(problem) => {
                    inputs[position] = self.with_failed_cast(input);
                    let cause = problem.cause;
                    return Err(self.failed_unify(Unified { ty: to, inputs, common }, span, problem).because(cause));
                }
            };
            let Some(converted) = converted else {
                common.notes.push(Note { rule: &rules::COMMON_UNREACHABLE, facts: facts![from, to] });
                let label = match construct {
                    Construct::Case if position == 0 && self.system.policy().else_first => "CASE/ELSE",
                    Construct::Case => "CASE/WHEN",
                    _ => construct.keyword(),
                };
                let problem = match construct {
                    // The server converts a merged column without asking first whether it can.
                    Construct::JoinUsing => problem!(errors::NO_CONVERSION, self.span(input), from, to),
                    _ => problem!(errors::COULD_NOT_CONVERT, self.span(input), label, from, to),
                };
                return Err(self.failed_unify(Unified { ty: to, inputs, common }, span, problem));
            };
            inputs[position] = converted;
        }
        let modifiers = || {
            inputs
                .iter()
                .map(|&input| self.ty(input))
                .map(|ty| if ty.id == TypeId::RECORD { Modifier::None } else { ty.modifier })
        };
        let shared = modifiers().next().filter(|&first| modifiers().all(|other| other == first));
        if shared.is_none() {
            common.notes.push(Note { rule: &rules::COMMON_MODIFIER, facts: facts![to] });
        }
        let nullable = inputs.iter().any(|&input| self.ty(input).nullable);
        Ok(Unified { ty: to.with(shared.unwrap_or(to.modifier)).nullable_if(nullable), inputs, common })
    }

    /// The cast that converting the node has just added before it failed, or else the node itself.
    pub fn with_failed_cast(&self, node: NodeId) -> NodeId {
        let last = NodeId(self.next_node().0 - 1);
        if self.analysis[last].children == [node] { last } else { node }
    }

    /// Keeps the walk that failed in the tree, and points the problem at it.
    pub fn failed_unify(&mut self, unified: Unified, span: Span, problem: Problem) -> Problem {
        let kind = match unified.common.construct {
            Construct::Coalesce => NodeKind::Coalesce,
            Construct::Greatest => NodeKind::Greatest,
            Construct::Least => NodeKind::Least,
            _ => NodeKind::Merged,
        };
        problem.because(Cause::CommonType(self.add_failed(unified.into_node(span, kind))))
    }
}
