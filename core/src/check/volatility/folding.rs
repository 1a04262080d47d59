//! The planner's simplification of each kind of node, in one pass over the tree's post-order.

use alloc::collections::BTreeMap;

use super::folded::{Constant, Culprit, Folded};
use super::sources;
use crate::catalog::{RoutineId, TypeId, Volatility};
use crate::check::Rules;
use crate::datum::Value;
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::Fact;
use crate::tree::{Analysis, Form, FormKind, IsTest, NodeId, NodeKind};
use crate::value::{self, Context, Stop};

#[derive(Clone, Copy)]
pub struct Folder<'a> {
    pub system: &'static dyn Rules,
    pub context: &'a Context<'a>,
    pub analysis: &'a Analysis,
    /// In a body that is inlined: what its parameters stand for.
    pub arguments: &'a [Folded],
    /// The functions that are being inlined, outermost first.
    pub inlining: &'a [RoutineId],
    /// In a body or a default: the call in the statement that brought it in, and how.
    pub origin: Option<(NodeId, &'static Rule)>,
}

impl<'a> Folder<'a> {
    pub fn new(system: &'static dyn Rules, context: &'a Context<'a>, analysis: &'a Analysis) -> Folder<'a> {
        Folder { system, context, analysis, arguments: &[], inlining: &[], origin: None }
    }

    pub fn fold(&self, root: NodeId) -> Folded {
        let mut done = BTreeMap::new();
        for id in subtree(self.analysis, root) {
            let inputs: Vec<Folded> = inputs(self.analysis, id)
                .iter()
                .map(|input| done.get(&input.0).cloned().unwrap_or_else(Folded::unknown))
                .collect();
            let mut folded = self.simplify(id, &inputs);
            folded.as_written = inputs.iter().map(|input| input.as_written).fold(folded.as_written, Ord::max);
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
            (NodeKind::Coalesce, _) => coalesce(inputs),
            (NodeKind::Form(form), _) => self.form(id, form, inputs),
            (NodeKind::Opaque(name), []) => Folded::VARYING.under(self.culprit(
                id,
                name.to_uppercase().into(),
                Volatility::Stable,
                sources::of_name(name),
            )),
            // A test or a field of a row constructor looks only at the fields that it needs.
            (NodeKind::Is { test: IsTest::Null, .. } | NodeKind::Field { .. }, [row])
                if row.varies() && self.opens_row(id) =>
            {
                row.clone().or_constant()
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
        let Some(values) = inputs.iter().map(|input| input.value().cloned()).collect::<Option<Vec<Value>>>() else {
            return whole.or_constant();
        };
        let node = &self.analysis[id];
        match value::apply(self.context, self.analysis, node, &values) {
            Ok(value) => whole.becoming(Constant::Is(value)),
            Err(Stop::Failed(mut problem)) if !problem.is_declined() => {
                problem.span = node.span;
                whole.and(&Folded { failure: Some(problem), ..Folded::VARYING }).or_constant()
            }
            // These give NULL only for NULL.
            Err(_)
                if matches!(node.kind, NodeKind::Cast(_) | NodeKind::Array { .. })
                    || self.context.builtin_name(node.ty) == "tsquery" =>
            {
                whole.becoming(Constant::Is(Value::Opaque))
            }
            Err(_) => whole.or_constant(),
        }
    }

    pub fn culprit(&self, id: NodeId, what: Fact, volatility: Volatility, because: &'static str) -> Culprit {
        let (node, brought_by) = self.origin.map_or((id, None), |(call, rule)| (call, Some(rule)));
        Culprit { brought_by, ..Culprit::new(node, what, volatility, because) }
    }

    fn opens_row(&self, mut id: NodeId) -> bool {
        loop {
            let Some(&operand) = self.analysis[id].children.first() else { return false };
            id = self.analysis.referent(operand);
            match self.analysis[id].kind {
                NodeKind::Cast(_) => {}
                NodeKind::Row => return true,
                _ => return false,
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
                Folded::of(fields).or_dropped()
            }
            _ => Folded::unknown(),
        }
    }

    /// The SQL/JSON and XML forms are never folded. The server does not ask how XML prints its values.
    fn form(&self, id: NodeId, form: &Form, inputs: &[Folded]) -> Folded {
        let whole = Folded::of(inputs);
        let stable = |what, because| whole.clone().under(self.culprit(id, what, Volatility::Stable, because));
        match (&form.kind, inputs) {
            (FormKind::Build(_) | FormKind::ToJson, _) => {
                let mut types = self.analysis[id].children.iter().map(|&child| self.analysis[child].ty.id);
                match types.find(|&ty| self.is_json_mutable(ty)) {
                    Some(ty) => {
                        stable(sources::conversion(ty, TypeId::JSON), sources::of_text(self.context.catalog, ty))
                    }
                    None => whole,
                }
            }
            (FormKind::Path(_), [_, path, ..]) => match path.value() {
                _ if path.varies() => {
                    stable(form.keyword.into(), "its path is no constant, so it may compare times across zones")
                }
                Some(Value::Null) => whole,
                // A path with a method for dates or times is not kept as a value.
                Some(Value::JsonPath(_)) if !self.passes_times(id) => whole,
                _ => whole.and(&Folded::unknown()),
            },
            _ => whole,
        }
    }

    fn passes_times(&self, id: NodeId) -> bool {
        self.analysis[id].children.iter().any(|&child| self.context.kind(self.analysis[child].ty).is_temporal())
    }

    fn is_json_mutable(&self, id: TypeId) -> bool {
        sources::is_text_stable(self.context.catalog, id, false)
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

/// AND or OR, which one operand that is `decisive` replaces.
fn connective(operands: &[Folded], decisive: bool) -> Folded {
    let (mut whole, mut may_have_ended) = (Folded::VARYING, false);
    for operand in operands {
        whole = whole.and(&if may_have_ended { operand.or_dropped() } else { operand.clone() });
        if operand.value().and_then(Value::truth) == Some(decisive) {
            return whole.becoming(Constant::Is(Value::Bool(decisive)));
        }
        may_have_ended |= is_open(operand);
    }
    match operands.iter().any(Folded::varies) {
        _ if may_have_ended => whole.or_constant(),
        true => whole,
        false if operands.iter().any(Folded::is_null) => whole.becoming(Constant::Is(Value::Null)),
        false => whole.becoming(Constant::Is(Value::Bool(!decisive))),
    }
}

/// A condition that may be a constant, of unknown truth.
fn is_open(condition: &Folded) -> bool {
    condition.is_unsure() || matches!(condition.value(), Some(Value::Opaque))
}

/// A WHEN that is never true goes, and one that always is ends the CASE.
fn case(inputs: &[Folded], has_operand: bool) -> Folded {
    let (operand, branches) = inputs.split_at(usize::from(has_operand));
    // The conditions hold the operand, so it goes if they all do.
    let mut whole = Folded { failure: Folded::of(operand).failure, ..Folded::VARYING };
    let (mut has_choice, mut is_unsure) = (false, false);
    let mut last = Folded::VARYING.becoming(Constant::Is(Value::Null));
    for branch in branches.chunks(2) {
        let [condition, result] = branch else {
            last = branch[0].clone();
            break;
        };
        whole = whole.and(&if is_unsure { condition.or_dropped() } else { condition.clone() });
        is_unsure |= is_open(condition);
        match condition.value().filter(|_| !is_open(condition)) {
            Some(value) if value.truth() == Some(true) => {
                last = result.clone();
                break;
            }
            Some(_) => continue,
            None => whole = whole.and(&if is_unsure { result.or_dropped() } else { result.clone() }),
        }
        has_choice |= condition.varies() && !is_unsure;
    }
    let whole = whole.and(&if is_unsure { last.or_dropped() } else { last.clone() });
    let whole = if has_choice { whole.and(&Folded::of(operand)) } else { whole };
    match (has_choice, is_unsure) {
        (true, _) => whole,
        (false, true) => Folded { constant: Constant::Perhaps, ..whole },
        (false, false) => Folded { constant: last.constant, ..whole },
    }
}

/// A NULL goes, and any other constant ends the list.
fn coalesce(arguments: &[Folded]) -> Folded {
    let (mut whole, mut has_choice, mut is_unsure) = (Folded::VARYING, false, false);
    let mut constant = Constant::Is(Value::Null);
    for argument in arguments {
        whole = whole.and(&if is_unsure { argument.or_dropped() } else { argument.clone() });
        has_choice |= argument.varies() && !is_unsure;
        is_unsure |= argument.is_unsure();
        if argument.value().is_some() && !argument.is_null() {
            constant = argument.constant.clone();
            break;
        }
    }
    match (has_choice, is_unsure) {
        (true, _) => whole,
        (false, true) => Folded { constant: Constant::Perhaps, ..whole },
        (false, false) => Folded { constant, ..whole },
    }
}
