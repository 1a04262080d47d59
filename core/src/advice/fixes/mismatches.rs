//! Proposals for an expression that has the wrong type, or none.

use super::{Proposal, Proposals, cast_edits, insertion};
use crate::catalog::{CastContext, Category, Type, TypeId, TypeKind};
use crate::datum::number::numeric;
use crate::explain::Checked;
use crate::prelude::*;
use crate::report::Edit;
use crate::tree::{NodeId, NodeKind};

/// Casts the inputs that stand in the way of each type that the construct could have.
pub(super) fn for_common_type(checked: &Checked, id: NodeId, proposals: &mut Proposals) {
    let Some(common) = &checked[id].common else { return };
    let Some(last) = common.steps.last() else { return };
    let inputs: Vec<NodeId> = checked.inputs(id).into_iter().map(|input| checked.analysis.written(input)).collect();
    let mut goals = vec![common.result.unwrap_or(last.before), last.ty];
    // Any value can become text, but text that was only a fallback is what nobody meant.
    let fell_back = inputs.iter().any(|&input| checked.fell_back(input));
    if (checked.category(last.ty) == Category::STRING) != fell_back && common.result.is_none() {
        goals.reverse();
    }
    goals.extend(checked.builtin("text").filter(|_| !fell_back));
    for goal in goals.into_iter().filter(|goal| !goal.is_unknown()).map(|goal| Type::of(goal.id)) {
        let fits = |ty: Type| {
            let is_implicit = || checked.system.find_cast(checked.catalog, ty, goal, CastContext::Implicit).is_some();
            ty.is_unknown() || ty.id == goal.id || checked.category(ty) == checked.category(goal) && is_implicit()
        };
        let targets: Vec<(NodeId, Type)> =
            inputs.iter().filter(|&&input| !fits(checked[input].ty)).map(|&input| (input, goal)).collect();
        if !proposals.has(2) {
            proposals.add(checked.casting(&targets));
        }
    }
}

pub(super) fn for_cast(checked: &Checked, id: NodeId, to: Type, context: CastContext, proposals: &mut Proposals) {
    let (from, span) = (checked[id].ty, checked[id].span);
    if context != CastContext::Explicit {
        if to.id == TypeId::BOOL && checked.category(from) == Category::NUMERIC {
            let title = format!("Compare {} with zero", checked.quoted(id));
            proposals.add(Some(Proposal { title, edits: vec![insertion(span.end, " <> 0")], ..Proposal::default() }));
        }
        proposals.add(checked.casting(&[(id, to)]));
    }
    if checked.cast(from, to).is_some() {
        return;
    }
    // Text leads anywhere, but is sure to arrive only from a constant, or between types that print alike.
    let prints_alike = [from, to].iter().all(|&ty| !checked.catalog.is_builtin(checked.base(ty)))
        || matches!(checked.base(from), TypeId::JSON | TypeId::JSONB);
    let by_text = prints_alike || checked.value(id).is_some();
    for name in ["int4", "numeric", "text"].into_iter().filter(|&name| name != "text" || by_text) {
        let Some(by) = checked.builtin(name).filter(|&by| checked.cast(from, by).and(checked.cast(by, to)).is_some())
        else {
            continue;
        };
        let mut edits = cast_edits(checked.sql, span, &checked.full_name(by));
        if let Some(last) = edits.last_mut().filter(|_| context != CastContext::Explicit) {
            last.text = format!("{}::{} ", last.text.trim_end(), checked.full_name(to)).trim_end().into();
        }
        let title = format!("Cast {} to {} by way of {}", checked.quoted(id), checked.ty(to), checked.ty(by));
        let caution = checked.risk(by, to).or_else(|| checked.risk(from, by));
        return proposals.add(Some(Proposal { title, edits, caution, is_spelling: false }));
    }
}

pub(super) fn for_literal(checked: &Checked, id: NodeId, to: Type, proposals: &mut Proposals) {
    let Some(text) = checked.untyped_text(id) else { return };
    let replaced =
        |title, text| Proposal { title, edits: vec![Edit { span: checked[id].span, text }], ..Proposal::default() };
    if numeric::is_plain(text) && checked.category(to) == Category::NUMERIC {
        proposals.add(checked.builtin("numeric").and_then(|numeric| checked.casting(&[(id, numeric)])));
        let title = format!("Write {} without quotes", checked.quoted(id));
        return proposals.add((!text.contains('-')).then(|| replaced(title, text.trim().into())));
    }
    if let TypeKind::Enum { labels } = checked.catalog.kind(checked.base(to)) {
        let label = labels.iter().find(|label| label.eq_ignore_ascii_case(text.trim()));
        let label = label.map(|label| format!("'{}'", label.replace('\'', "''")));
        proposals.add(label.map(|label| replaced(format!("Write the label as `{label}`"), label)));
    }
    // The literal may be the text that it seems, and what it stands beside the one to convert.
    let Some((user, string)) = checked.user(id).zip(checked.builtin("text")) else { return };
    let others = checked.inputs(user).into_iter().map(|input| checked.analysis.written(input));
    let targets: Vec<(NodeId, Type)> =
        others.filter(|&other| !checked[other].ty.is_unknown()).map(|other| (other, string)).collect();
    proposals.add(checked.casting(&targets));
}

pub(super) fn for_untyped(checked: &Checked, id: NodeId, proposals: &mut Proposals) {
    let span = checked[id].span;
    let mut types: Vec<Type> = ["text", "int4"].into_iter().filter_map(|name| checked.builtin(name)).collect();
    let mut first_use = id;
    match checked[id].kind {
        NodeKind::Array { .. } => {
            types = types.iter().filter_map(|ty| checked.catalog.array_of(ty.id)).map(Type::of).collect();
            let earlier = checked.ids().rev().filter(|&other| !checked[other].failed).map(|other| checked[other].ty);
            if let Some(array) = earlier.take(3).find(|ty| checked.catalog.element(ty.id).is_some()) {
                let title = "Write `'{}'`, which takes its type from the context".into();
                proposals.add(Some(Proposal {
                    title,
                    edits: vec![Edit { span, text: "'{}'".into() }],
                    ..Proposal::default()
                }));
                types = vec![array];
            }
        }
        NodeKind::Parameter(number) => {
            let uses = |&other: &NodeId| matches!(checked[other].kind, NodeKind::Parameter(same) if same == number);
            first_use = checked.ids().find(uses).unwrap_or(id);
            if let Some(decided) = checked.parameter(number).filter(|parameter| !parameter.ty.is_unknown()) {
                types = vec![decided.ty];
            }
        }
        _ => {}
    }
    for ty in types {
        let edits = cast_edits(checked.sql, checked[first_use].span, &checked.full_name(Type::of(ty.id)));
        let title = format!("Cast {} to {}", checked.quoted(first_use), checked.ty(ty));
        proposals.add(Some(Proposal { title, edits, ..Proposal::default() }));
    }
}

pub(super) fn for_comparison(checked: &Checked, id: NodeId, proposals: &mut Proposals) {
    let inputs = if matches!(checked[id].kind, NodeKind::Merged) { checked.inputs(id) } else { vec![id] };
    let names = ["jsonb", "text"].into_iter().filter(|&name| name == "text" || checked[id].ty.id == TypeId::JSON);
    for ty in names.filter_map(|name| checked.builtin(name)) {
        proposals.add(checked.casting(&inputs.iter().map(|&input| (input, ty)).collect::<Vec<_>>()));
    }
}

pub(super) fn for_overflow(checked: &Checked, proposals: &mut Proposals) {
    let Some(operand) = checked.overflowing_call().and_then(|call| checked.operand(call, 0)) else { return };
    for ty in ["int8", "numeric"].into_iter().filter_map(|name| checked.builtin(name)) {
        proposals.add(checked.casting(&[(operand, ty)]));
    }
}
