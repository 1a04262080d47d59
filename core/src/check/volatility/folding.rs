//! The planner's simplification of each kind of node, in one pass over the tree's post-order.

use alloc::collections::BTreeMap;

use super::branches::{case, coalesce, connective, null_test_of_fields};
use super::folded::{Constant, Culprit, Folded};
use super::{Purpose, sources};
use crate::catalog::{CastMethod, Category, RoutineId, TypeId, TypeKind, Volatility};
use crate::check::Rules;
use crate::check::collation::need_of;
use crate::datum::Value;
use crate::phrases::{Rule, volatility as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, facts, problem};
use crate::tree::{Analysis, Comparison, IsTest, NodeId, NodeKind};
use crate::value::{self, Context, Stop};

/// Parts of the names of the further functions that need a collation, for some arguments or in some releases.
const MAY_NEED_COLLATION: [&str; 8] = ["~~", "like", "regexp", "replace", "split", "string_to", "substring", "hash"];

#[derive(Clone, Copy)]
pub struct Folder<'a> {
    pub system: &'static dyn Rules,
    pub context: &'a Context<'a>,
    pub analysis: &'a Analysis,
    pub purpose: Purpose,
    /// False where the operand is no expression, but each element of an array.
    pub may_inline: bool,
    /// In a body that is inlined: what its parameters stand for.
    pub arguments: &'a [Folded],
    /// The functions that are being inlined, outermost first.
    pub inlining: &'a [RoutineId],
    /// In a body or a default: the call in the statement that brought it in, and how.
    pub origin: Option<(NodeId, &'static Rule)>,
}

impl<'a> Folder<'a> {
    pub fn new(
        system: &'static dyn Rules,
        context: &'a Context<'a>,
        analysis: &'a Analysis,
        purpose: Purpose,
    ) -> Folder<'a> {
        Folder { system, context, analysis, purpose, may_inline: true, arguments: &[], inlining: &[], origin: None }
    }

    pub fn fold(&self, root: NodeId) -> Folded {
        let mut done = BTreeMap::new();
        for id in subtree(self.analysis, root) {
            let row = self.opened_row(id);
            let folded_input = |input: &NodeId| done.get(&input.0).cloned().unwrap_or_else(Folded::unknown);
            let inputs: Vec<Folded> = inputs(self.analysis, row.unwrap_or(id)).iter().map(folded_input).collect();
            let mut folded = match (&self.analysis[id].kind, row) {
                (&NodeKind::Field { position }, Some(_)) => {
                    let field = inputs.get(position).cloned().unwrap_or_else(Folded::unknown);
                    Folded { failure: Folded::of(&inputs).failure, ..field }
                }
                (&NodeKind::Is { negated, .. }, Some(_)) => null_test_of_fields(&inputs, negated),
                _ => self.simplify(id, &inputs),
            };
            folded.as_written = inputs.iter().map(|input| input.as_written).fold(folded.as_written, Ord::max);
            folded.is_never_null |= folded.varies() && is_never_null(&self.analysis[id].kind, &inputs);
            done.insert(id.0, folded);
        }
        done.remove(&root.0).unwrap_or_else(Folded::unknown)
    }

    fn simplify(&self, id: NodeId, inputs: &[Folded]) -> Folded {
        match (&self.analysis[id].kind, inputs) {
            (NodeKind::Column(_) | NodeKind::Parameter(_), _) => Folded::VARYING,
            (NodeKind::Argument(position), _) => match self.arguments.get(*position as usize) {
                Some(argument) => Folded { as_written: Volatility::Immutable, ..argument.clone() },
                None => Folded::VARYING,
            },
            (NodeKind::Reference(_) | NodeKind::Expansion(_) | NodeKind::Collate(_), [.., last]) => last.clone(),
            (NodeKind::Cast(cast), [operand]) => self.cast(id, cast, operand),
            (NodeKind::Call(resolution), _) => self.call(id, resolution, inputs),
            (NodeKind::Compare(comparison, resolution), _) => self.comparison(id, *comparison, resolution, inputs),
            (NodeKind::And, _) => connective(inputs, false),
            (NodeKind::Or, _) => connective(inputs, true),
            (NodeKind::RowComparison, _) => self.row_comparison(id, inputs),
            (NodeKind::Case { has_operand, .. }, _) => case(inputs, *has_operand),
            (NodeKind::Coalesce, _) => coalesce(inputs, self.system.policy().folds_null_tests),
            (NodeKind::Form(form), _) => self.form(id, form, inputs),
            (NodeKind::Opaque(name), []) => Folded::VARYING.under(self.culprit(
                id,
                name.to_uppercase().into(),
                Volatility::Stable,
                sources::of_name(name),
            )),
            (&NodeKind::Is { test: IsTest::Null | IsTest::Unknown, negated }, [operand])
                if operand.is_never_null && self.system.policy().folds_null_tests =>
            {
                operand.clone().becoming(Constant::Is(Value::Bool(negated)))
            }
            _ => self.computed(id, inputs),
        }
    }

    /// A node that becomes a constant if all its inputs are.
    pub fn computed(&self, id: NodeId, inputs: &[Folded]) -> Folded {
        let whole = Folded::of(inputs);
        if inputs.iter().any(Folded::varies) {
            return Folded { cost: whole.cost.saturating_add(1), ..whole };
        }
        if let Some(failing) = self.without_collation(id, inputs) {
            return whole.and(&failing).or_constant();
        }
        let node = &self.analysis[id];
        let Some(values) = inputs.iter().map(|input| input.value().cloned()).collect::<Option<Vec<Value>>>() else {
            let is_read = matches!(&node.kind, NodeKind::Cast(cast) if cast.method == CastMethod::Text)
                && self.context.catalog.category(node.ty.id) != Category::STRING;
            return if is_read { whole.and(&Folded::may_fail(node.span)) } else { whole }.or_constant();
        };
        match value::apply(self.context, self.analysis, node, &values) {
            Ok(value) => whole.becoming(Constant::Is(value)),
            Err(Stop::Failed(mut problem)) if !problem.is_declined() => {
                problem.span = node.span;
                whole.and(&Folded { failure: Some(problem), ..Folded::VARYING }).or_constant()
            }
            Err(_) if self.gives_no_null(id) && !values.iter().any(Value::is_null) => {
                whole.becoming(Constant::Is(Value::Opaque))
            }
            Err(_) => whole.or_constant(),
        }
    }

    /// Whether a node that is not computed here is known to give NULL only for NULL.
    fn gives_no_null(&self, id: NodeId) -> bool {
        let (context, node) = (self.context, &self.analysis[id]);
        let is_time = |id: NodeId| context.kind(self.analysis[id].ty).is_temporal();
        match &node.kind {
            NodeKind::Cast(_) => context.catalog.base(self.analysis[node.children[0]].ty.id) != TypeId::JSONB,
            NodeKind::Array { .. } => true,
            NodeKind::Call(call) if call.routine().is_some_and(|id| context.catalog.is_builtin_routine(id)) => {
                context.builtin_name(node.ty) == "tsquery"
                    || is_time(id) && node.children.iter().any(|&child| is_time(child))
            }
            _ => false,
        }
    }

    /// What comes of computing the node, if it has no collation yet and needs one.
    fn without_collation(&self, id: NodeId, inputs: &[Folded]) -> Option<Folded> {
        let (catalog, node) = (self.context.catalog, &self.analysis[id]);
        if self.purpose != Purpose::Generation || self.origin.is_some() || inputs.iter().any(Folded::is_null) {
            return None;
        }
        catalog.type_collation(self.analysis[*node.children.first()?].ty.id)?;
        let is_sure = inputs.iter().all(|input| input.value().is_some())
            && !matches!(node.kind, NodeKind::Compare(Comparison::Any | Comparison::All, _));
        match need_of(catalog, node) {
            Some(need) if is_sure && catalog.element(self.analysis[node.children[0]].ty.id).is_none() => {
                let failure = problem!(phrases::NO_COLLATION, node.span, need).because(Cause::At(id));
                let failure = failure.hinting(&phrases::FOLDED_EARLY, facts![Fact::Source(node.span)]);
                Some(Folded { failure: Some(failure), ..Folded::VARYING })
            }
            Some(_) => Some(Folded::may_fail(node.span)),
            None => {
                let name = &node.resolution()?.name;
                MAY_NEED_COLLATION.iter().any(|part| name.contains(part)).then(|| Folded::may_fail(node.span))
            }
        }
    }

    pub fn culprit(&self, id: NodeId, what: Fact, volatility: Volatility, because: &'static str) -> Culprit {
        let (node, brought_by) = self.origin.map_or((id, None), |(call, rule)| (call, Some(rule)));
        Culprit { brought_by, ..Culprit::new(node, what, volatility, because) }
    }

    /// The row constructor under a field selection or a null test, which the planner takes apart.
    fn opened_row(&self, mut id: NodeId) -> Option<NodeId> {
        if !matches!(self.analysis[id].kind, NodeKind::Field { .. } | NodeKind::Is { test: IsTest::Null, .. }) {
            return None;
        }
        loop {
            id = self.analysis.referent(*self.analysis[id].children.first()?);
            match &self.analysis[id].kind {
                NodeKind::Row => return Some(id),
                NodeKind::Cast(_)
                    if matches!(self.context.catalog.kind(self.analysis[id].ty.id), TypeKind::Composite { .. }) =>
                {
                    let operand = self.analysis[self.analysis[id].children[0]].ty.id;
                    (operand == TypeId::RECORD || operand == self.analysis[id].ty.id).then_some(())?
                }
                _ => return None,
            }
        }
    }

    /// `=` and `<>` are an AND and an OR of the fields' comparisons. The others are left whole.
    fn row_comparison(&self, id: NodeId, fields: &[Folded]) -> Folded {
        let first = self.analysis[id].children.first().map(|&first| &self.analysis[first]);
        match first.and_then(|first| Some((&first.kind, first.resolution()?.name.as_str()))) {
            Some((NodeKind::Call(_), "=")) => connective(fields, false),
            Some((NodeKind::Call(_), "<>")) => connective(fields, true),
            _ if fields.iter().all(Folded::varies) => Folded::of(fields),
            _ if fields.iter().all(|field| field.as_written == Volatility::Immutable) => {
                Folded::of(fields).or_constant()
            }
            _ => Folded { failure: Folded::of(fields).failure, ..Folded::unknown() },
        }
    }
}

fn is_never_null(kind: &NodeKind, inputs: &[Folded]) -> bool {
    match kind {
        NodeKind::Greatest | NodeKind::Least => inputs.iter().any(Folded::cannot_be_null),
        NodeKind::Is { .. } | NodeKind::Array { .. } => true,
        NodeKind::Compare(comparison, _) => matches!(comparison, Comparison::Distinct | Comparison::NotDistinct),
        _ => false,
    }
}

/// The children, or what a `Reference` stands for.
pub fn inputs(analysis: &Analysis, id: NodeId) -> &[NodeId] {
    match &analysis[id].kind {
        NodeKind::Reference(target) => core::slice::from_ref(target),
        _ => &analysis[id].children,
    }
}

/// The root and all that it is computed from, each once, and inputs first.
pub fn subtree(analysis: &Analysis, root: NodeId) -> impl Iterator<Item = NodeId> + use<> {
    let (mut seen, mut pending) = (set_of([root.0]), vec![root]);
    while let Some(id) = pending.pop() {
        pending.extend(inputs(analysis, id).iter().filter(|input| seen.insert(input.0)));
    }
    seen.into_iter().map(NodeId)
}
