//! Proposals for a call that no overload takes, or that several take equally.

use super::foreign::Foreign;
use super::{Proposal, Proposals, insertion};
use crate::catalog::{Category, Type, TypeId, TypeKind};
use crate::datum::number::numeric;
use crate::explain::Checked;
use crate::explain::ranking::{BLOCKING, NO_CAST};
use crate::prelude::*;
use crate::report::Edit;
use crate::tree::{CallForm, Candidate, Literal, NodeId, NodeKind, Resolution};

/// Overloads beyond the nearest few give casts that nobody means.
const MOST_OVERLOADS: usize = 12;
/// How much farther than the nearest an overload may be and still be worth a cast.
const REACH: u32 = 110;

pub(super) fn propose(checked: &Checked, id: NodeId, proposals: &mut Proposals) {
    let Some(call) = checked[id].resolution() else { return };
    let operands: Vec<NodeId> = (0..call.arguments.len()).filter_map(|at| checked.operand(id, at)).collect();
    proposals.foreign = call.candidates.is_empty().then_some(Foreign::Likely);
    if operands.len() < call.arguments.len() {
        return;
    }
    let tied = checked.nearest(call, &|candidate| candidate.removed.is_none());
    if !tied.is_empty() {
        let parameter = |candidate: &Candidate, at: usize| candidate.parameters(checked.catalog).get(at).copied();
        let is_disputed = |at| tied.iter().any(|candidate| parameter(candidate, at) != parameter(tied[0], at));
        let disputed: Vec<usize> = (0..operands.len()).filter(|&at| is_disputed(at)).collect();
        for candidate in tied.iter().take(MOST_OVERLOADS) {
            let is_mixed = call.form == CallForm::Infix
                && disputed.len() == 2
                && parameter(candidate, 0) != parameter(candidate, 1);
            if !proposals.has(if is_mixed { 1 } else { 5 }) {
                choose(checked, call, candidate, &operands, &disputed, proposals);
            }
        }
        return;
    }
    if let (CallForm::Infix, &[left, right]) = (call.form, &operands[..]) {
        proposals.add(regroup(checked, id));
        for (operand, other) in [(left, right), (right, left)] {
            proposals.add(retype_guess(checked, operand, checked[other].ty));
            proposals.add(quote_number(checked, operand, checked[other].ty));
        }
    }
    let mut nearest = None;
    let mut tried: Vec<Vec<(NodeId, Type)>> = Vec::new();
    for candidate in checked.near_misses(call).into_iter().take(MOST_OVERLOADS) {
        if let Some((at, ..)) = checked.blocked(call, candidate).filter(|blocked| checked.is_family(blocked.2)) {
            fit_family(checked, call, &operands, at, proposals);
            continue;
        }
        let Some((distance, targets)) = casts_to_reach(checked, call, candidate, &operands) else { continue };
        if proposals.has(3) {
            break;
        }
        if distance > *nearest.get_or_insert(distance) + REACH {
            continue;
        }
        // Casting both operands changes what an operator means, unless it only asks whether they are the same.
        if call.form == CallForm::Infix
            && targets.len() > 1
            && (call.name != "=" && call.name != "<>" || proposals.has(1))
        {
            continue;
        }
        let is_obscure = |&(_, ty): &(NodeId, Type)| checked.is_obscure(ty.id);
        if proposals.has(1) && targets.iter().any(is_obscure) {
            continue;
        }
        // One cast of an operand is enough: its other widths only crowd out different ideas.
        let alike = |earlier: &Vec<(NodeId, Type)>| {
            let idea = |&(id, ty): &(NodeId, Type)| (id, checked.category(ty));
            earlier.iter().map(idea).eq(targets.iter().map(idea))
        };
        if !tried.iter().any(alike) {
            proposals.add(checked.casting(&targets));
            tried.push(targets);
        }
    }
}

/// The casts that would let the arguments reach an overload, and how far it is.
fn casts_to_reach(
    checked: &Checked,
    call: &Resolution,
    candidate: &Candidate,
    operands: &[NodeId],
) -> Option<(u32, Vec<(NodeId, Type)>)> {
    let parameters = candidate.parameters(checked.catalog);
    let blocked = checked.blocked(call, candidate).map(|(at, ..)| at);
    let (mut distance, mut targets) = (0, Vec::new());
    for (at, (&argument, &parameter)) in call.arguments.iter().zip(parameters).enumerate() {
        let gap = checked.gap(argument, parameter);
        let target = match parameter.is_polymorphic() {
            true if gap >= BLOCKING || blocked == Some(at) => stand_in(checked, call, parameters, at)?,
            false if gap >= NO_CAST => return None,
            false if gap >= BLOCKING => Type::of(parameter),
            _ => continue,
        };
        distance += gap.clamp(BLOCKING, 3 * BLOCKING);
        let is_mere_element = checked[operands[at]].ty.id != argument.id;
        targets.push((
            operands[at],
            if is_mere_element { Type::of(checked.catalog.array_of(target.id)?) } else { target },
        ));
    }
    Some((distance, targets))
}

/// A family names no type to cast to, so those of the other arguments are tried, and failing them the commonest.
fn fit_family(checked: &Checked, call: &Resolution, operands: &[NodeId], at: usize, proposals: &mut Proposals) {
    let mut targets: Vec<(NodeId, Type)> = Vec::new();
    for (other, &ty) in call.arguments.iter().enumerate().filter(|&(other, ty)| other != at && !ty.is_unknown()).take(2)
    {
        if let TypeKind::List { element } | TypeKind::Array { element } = checked.catalog.kind(ty.id) {
            targets.push((operands[at], *element));
        }
        targets.extend([(operands[at], ty), (operands[other], call.arguments[at])]);
    }
    targets.extend(["int4", "varchar"].into_iter().filter_map(|name| Some((operands[at], checked.builtin(name)?))));
    targets
        .into_iter()
        .filter(|target| !target.1.is_unknown())
        .for_each(|target| proposals.add(checked.casting(&[target])));
}

/// The concrete type that the other arguments, or a domain's base, call for at a polymorphic parameter.
fn stand_in(checked: &Checked, call: &Resolution, parameters: &[TypeId], at: usize) -> Option<Type> {
    let catalog = checked.catalog;
    let own = call.arguments[at];
    let is_partner =
        |&other: &usize| other != at && parameters[other].is_polymorphic() && !call.arguments[other].is_unknown();
    let Some(other) = (0..parameters.len()).find(is_partner) else { return Some(Type::of(checked.base(own))) };
    let partner = checked.base(call.arguments[other]);
    let id = match parameters[at] {
        parameter if parameter == parameters[other] => partner,
        TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => catalog.array_of(partner)?,
        _ => catalog.element(partner).or_else(|| catalog.range_subtype(partner)).unwrap_or(partner),
    };
    Some(Type::of(id))
}

/// Casts the arguments that leave a tie open to one overload's parameters.
fn choose(
    checked: &Checked,
    call: &Resolution,
    candidate: &Candidate,
    operands: &[NodeId],
    disputed: &[usize],
    proposals: &mut Proposals,
) {
    let parameters = candidate.parameters(checked.catalog);
    let any_untyped = disputed.iter().any(|&at| call.arguments[at].is_unknown());
    let is_open = |&at: &usize| {
        if any_untyped { call.arguments[at].is_unknown() } else { call.arguments[at].id != parameters[at] }
    };
    let examples: &[&str] = if parameters.iter().any(|it| it.is_polymorphic()) { &["int4", "text"] } else { &["int4"] };
    for example in examples.iter().filter_map(|name| checked.builtin(name)) {
        let target = |at: usize| match parameters[at] {
            TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => checked.catalog.array_of(example.id).map(Type::of),
            TypeId::ANYRANGE | TypeId::ANYCOMPATIBLERANGE => checked.builtin("int4range"),
            TypeId::ANYELEMENT | TypeId::ANYNONARRAY | TypeId::ANYCOMPATIBLE | TypeId::ANYCOMPATIBLENONARRAY => {
                Some(example)
            }
            parameter => Some(Type::of(parameter)),
        };
        let targets: Option<Vec<_>> =
            disputed.iter().copied().filter(is_open).map(|at| Some((operands[at], target(at)?))).collect();
        proposals.add(targets.and_then(|targets| checked.casting(&targets)));
    }
}

fn regroup(checked: &Checked, id: NodeId) -> Option<Proposal> {
    let (_, span) = checked.misgrouped(id)?;
    let edits = vec![insertion(span.start, "("), insertion(span.end, ")")];
    Some(Proposal { title: format!("Parenthesise {}", checked.quote(span)), edits, ..Proposal::default() })
}

/// Types the untyped operand inside `operand` whose assumed type led to the failure.
fn retype_guess(checked: &Checked, operand: NodeId, wanted: Type) -> Option<Proposal> {
    let guessed = checked.guessed_operand(operand)?;
    let edits = super::cast_edits(checked.sql, checked[guessed].span, &checked.full_name(Type::of(wanted.id)));
    let title = format!("Cast {} to {}", checked.quoted(guessed), checked.ty(wanted));
    (!wanted.is_unknown()).then(|| Proposal { title, edits, ..Proposal::default() })
}

/// `code = 5` on a string column: in quotes, the literal takes the column's type.
fn quote_number(checked: &Checked, operand: NodeId, other: Type) -> Option<Proposal> {
    let is_literal = matches!(checked[operand].kind, NodeKind::Literal(Literal::Typed(_)));
    let text = checked.text(operand);
    if !is_literal || !numeric::is_plain(text) || checked.category(other) != Category::STRING {
        return None;
    }
    checked[checked.user(operand)?].resolution().filter(|call| matches!(call.name.as_str(), "=" | "<>"))?;
    let span = checked[operand].span;
    Some(Proposal {
        title: format!("Put {} in quotes, so that it is read as {}", checked.quoted(operand), checked.ty(other)),
        edits: vec![Edit { span, text: format!("'{text}'") }],
        ..Proposal::default()
    })
}
