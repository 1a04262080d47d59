//! The rule that made one system's answer what it is, where it parts from another.

use super::Side;
use super::parting::Part;
use super::sameness::same_value;
use crate::answer::Step;
use crate::catalog::Category;
use crate::prelude::*;

/// `part` is the expression in this system and `other` the same one in the other, where each got as far.
pub(super) fn deciding_step(side: &Side, part: Option<Part>, other: Option<Part>) -> Option<Step> {
    let Some(part) = part.filter(|part| !part.worded.failed) else { return refusal(side) };
    // If the other system never got as far as this expression, no rule that typed it is at issue.
    let other = other?;
    if part.has_type_of(other) {
        why_the_value(part, other)
    } else if other.node().failed {
        why_accepted(part, other).or_else(|| why_the_type(part, other))
    } else {
        why_the_type(part, other)
    }
}

fn refusal(side: &Side) -> Option<Step> {
    let error = side.statement.error.as_ref()?;
    let diagnosis = side.statement.tree.iter().rfind(|node| node.failed).and_then(|node| node.steps.first());
    let text = || error.hint.as_ref().unwrap_or(&error.message).clone();
    Some(match diagnosis {
        // The hint of an older version starts with the version from which this works.
        Some(step) if side.dialect != side.dialect.newest() => Step { text: text(), ..step.clone() },
        Some(step) => step.clone(),
        None => Step { rule: "refusal".into(), text: text(), ..Step::default() },
    })
}

/// A call that the other system rejects gets through here by a cast, unless it has no overload there at all.
fn why_accepted(call: Part, other: Part) -> Option<Step> {
    if other.node().resolution().is_some_and(|its| its.candidates.is_empty()) {
        return steps(call).next().cloned();
    }
    call.node().resolution()?;
    let checked = &call.side.checked;
    let converts = |&child| {
        checked.inserted_cast(child).is_some_and(|(cast, operand)| !checked.source_type(cast, operand).is_unknown())
    };
    let cast = call.worded.children[call.node().children.iter().position(converts)?];
    // The first step says what is converted, and the second what allows that.
    call.side.statement.tree[cast].steps.get(1).cloned()
}

fn why_the_type(part: Part, other: Part) -> Option<Step> {
    let fallback = || match part.node().resolution() {
        Some(_) => steps(part).rfind(|step| ranks(part, step)).or(steps(part).next()),
        None => steps(part).next_back(),
    };
    own_steps(part, other).next_back().or_else(fallback).cloned()
}

fn why_the_value(part: Part, other: Part) -> Option<Step> {
    let first = steps(part).next()?;
    let evaluation = |text| Step { rule: "evaluation".into(), text, ..first.clone() };
    if let Some(text) = written_as_text(part, other) {
        return Some(evaluation(text));
    }
    let is_noted = |step: &&Step| part.node().notes.iter().any(|note| note.rule.name == step.rule);
    let own = match part.node().resolution() {
        Some(_) => own_steps(part, other).next_back().filter(|step| !ranks(part, step)),
        None => own_steps(part, other).rfind(is_noted),
    };
    // The last step of a cast itself says what it did to a constant.
    let has_effect = part.worded.conversion.as_ref().is_some_and(|conversion| conversion.effect.is_some());
    let effect = steps(part).rfind(|step| has_effect && !is_noted(step));
    Some(own.or(effect).cloned().unwrap_or_else(|| {
        evaluation(format!(
            "{} The types agree, so the difference is in how each system computes or writes the result.",
            first.text
        ))
    }))
}

/// For a cast to a string, of a value that the two systems agree on and that neither cuts or pads.
fn written_as_text(part: Part, other: Part) -> Option<String> {
    let operand = |part: Part<'_>| {
        let (_, operand) = part.side.checked.cast_at(part.id)?;
        let is_whole = part.worded.conversion.as_ref()?.effect.is_none() && part.value().is_some();
        part.side.checked.findings.evaluation.value(operand).filter(|_| is_whole).map(|value| (operand, value.clone()))
    };
    let (checked, (operand, value), (_, its)) = (&part.side.checked, operand(part)?, operand(other)?);
    let writes = checked.category(part.node().ty) == Category::STRING && value.as_str().is_none();
    let (ty, title, text) = (checked.ty(checked[operand].ty), part.side.dialect.title(), part.shown_value()?);
    (writes && same_value(&value, &its))
        .then(|| format!("The {ty} value is the same in both systems, and {title} writes it as the text {text}."))
}

/// Nullability is no part of the comparison, so its rules never explain a difference.
fn steps<'a>(part: Part<'a>) -> impl DoubleEndedIterator<Item = &'a Step> {
    let notes = &part.node().notes;
    let is_about_nullability =
        |step: &Step| notes.iter().any(|note| note.rule.is_about_nullability && note.rule.name == step.rule);
    part.worded.steps.iter().filter(move |step| !is_about_nullability(step))
}

/// Those by rules that the other system did not apply.
fn own_steps<'a>(part: Part<'a>, other: Part) -> impl DoubleEndedIterator<Item = &'a Step> {
    steps(part).filter(move |step| other.worded.steps.iter().all(|its| its.rule != step.rule))
}

/// Whether the step's rule removed some overload of the call.
fn ranks(call: Part, step: &Step) -> bool {
    let mut removals = call
        .node()
        .resolution()
        .into_iter()
        .flat_map(|resolution| &resolution.candidates)
        .filter_map(|candidate| candidate.removed);
    removals.any(|removal| removal.rule.name == step.rule)
}
