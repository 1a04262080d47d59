//! The reasons for a call: the steps that narrowed its overloads, and the elimination table.

use super::{Checked, listed, topics};
use crate::answer::{self, Binding, Elimination, Step};
use crate::catalog::{CastContext, RoutineKind, Type, TypeId, TypeKind};
use crate::phrases::{Rule, rules};
use crate::prelude::*;
use crate::problem::facts;
use crate::span::Span;
use crate::tree::{CallForm, Candidate, NodeId, Note, Resolution};

/// Survivors are named after a step while there are no more than this.
const MOST_NAMED: usize = 3;

impl Checked<'_> {
    pub(super) fn call_steps(&self, id: NodeId, resolution: &Resolution, steps: &mut Vec<Step>) {
        let topic = if resolution.form == CallForm::Function { &topics::FUNCTION } else { &topics::OPERATOR };
        if let Some(routine) = resolution.routine().filter(|_| !self[id].failed) {
            let (ty, signature) = (self.full_ty(self[id].ty), self.signature(routine));
            let verb = if self.catalog.routine(routine).returns_set { "returns rows of" } else { "returns" };
            steps.push(self.step(topic, format!("This calls `{signature}`, which here {verb} {ty}.")));
        }
        steps.extend(
            self.keyword_spelling(id, resolution).filter(|_| !self[id].failed).map(|text| self.step(topic, text)),
        );
        if resolution.candidates.len() > 1 {
            self.narrowing_steps(resolution, topic, steps);
        } else {
            let own = resolution.steps.iter().filter(|note| note.rule.removes.is_empty());
            steps.extend(own.map(|note| self.note(note)));
        }
        if let Some(common) = resolution.compatible.as_ref().filter(|common| common.steps.len() > 1) {
            self.walk_steps(common, steps);
        }
        for binding in &resolution.bindings {
            let (variable, ty) = (self.ty(binding.variable), self.ty(binding.ty));
            let text = match binding.argument.and_then(|at| Some((at + 1, self.operand(id, at)?))) {
                Some((at, argument)) => {
                    format!("{variable} stands for {ty}, from argument {at}, {}.", self.quoted(argument))
                }
                None => format!("{variable} then stands for {ty}."),
            };
            steps.push(self.step(&topics::BINDING, text));
        }
        steps.extend(self.aggregate_step(id, resolution));
    }

    fn narrowing_steps(&self, resolution: &Resolution, topic: &'static Rule, steps: &mut Vec<Step>) {
        let mut running: Vec<&Candidate> = resolution.candidates.iter().collect();
        let arguments: Vec<String> = resolution.arguments.iter().map(|&argument| self.ty(argument)).collect();
        let given = match arguments.len() {
            0 => "there is no argument".into(),
            1 => format!("the argument is {}", listed(&arguments)),
            _ => format!("the arguments are {}", listed(&arguments)),
        };
        steps.push(self.step(topic, format!("`{}` has {} overloads, and {given}.", resolution.name, running.len())));
        for note in &resolution.steps {
            let before = running.len();
            running.retain(|candidate| !candidate.fell_to(note.rule));
            steps.push(self.step(note.rule, self.narrowing(resolution, note, before, &running)));
        }
    }

    /// What one rule asked of this call, and what it left in the running.
    fn narrowing(&self, resolution: &Resolution, note: &Note, before: usize, running: &[&Candidate]) -> String {
        let removed_none = running.len() == before;
        if note.rule == &rules::EXACT_MATCH {
            // The one overload that is left may be exact, with no rival to remove.
            let given = || resolution.arguments.iter().map(|argument| argument.id);
            let is_exact = matches!(running, [only] if only.parameters(self.catalog).iter().copied().eq(given()));
            return match removed_none && !is_exact {
                true => "None is declared for exactly what is given, so an argument must be converted or take a type."
                    .into(),
                false => format!("{} is declared for exactly that, so it wins at once.", self.named(running)),
            };
        }
        let demand =
            self.demand_of(resolution, note, running).unwrap_or_else(|| self.sentence(note.rule.sentence, &note.facts));
        let seeks_one = note.rule == &rules::UNKNOWN_AS_OTHER || note.rule == &rules::DOMAIN_AS_BASE;
        let outcome = match running.len() {
            _ if removed_none && seeks_one => "No overload takes that type on both sides.".into(),
            _ if removed_none && note.rule.removes.is_empty() => return demand,
            _ if removed_none => "That removes none.".into(),
            0 => "That leaves none.".into(),
            left if left > MOST_NAMED => format!("That leaves {left}."),
            _ if seeks_one => format!("{} fits that exactly.", self.named(running)),
            _ => format!("That leaves {}.", self.named(running)),
        };
        format!("{demand} {outcome}")
    }

    /// The commonest rules, said with this call's types and without the clauses that do not bear on it.
    fn demand_of(&self, resolution: &Resolution, note: &Note, running: &[&Candidate]) -> Option<String> {
        let mut typed: Vec<Type> = Vec::new();
        for argument in resolution.arguments.iter().filter(|argument| !argument.is_unknown()) {
            if typed.iter().all(|seen| seen.id != argument.id) {
                typed.push(*argument);
            }
        }
        let types = || listed(&typed.iter().map(|&ty| self.ty(ty)).collect::<Vec<_>>());
        let any_untyped = resolution.arguments.iter().any(|argument| argument.is_unknown());
        Some(if note.rule == &rules::ARGUMENT_COUNT {
            let count = resolution.arguments.len();
            format!("An overload stays only if it takes {count} argument{}.", if count == 1 { "" } else { "s" })
        } else if note.rule == &rules::REACHABLE && typed.is_empty() {
            "An untyped argument can become any type.".into()
        } else if note.rule == &rules::REACHABLE {
            let untyped = if any_untyped { " An untyped argument can become any type." } else { "" };
            format!("An overload stays only if it takes {} as given or by an implicit cast.{untyped}", types())
        } else if note.rule == &rules::MOST_EXACT && typed.iter().all(|&ty| self.base(ty) == ty.id) && !typed.is_empty()
        {
            "The overloads that need the fewest arguments converted stay.".into()
        } else if note.rule == &rules::MOST_PREFERRED {
            let offered = resolution.arguments.iter().zip(running.first()?.parameters(self.catalog));
            let mut preferred = offered.filter(|&(&argument, &parameter)| {
                let taken = self.catalog.get(parameter);
                taken.preferred && taken.category == self.category(argument) && self.base(argument) != parameter
            });
            let (&argument, &parameter) = preferred.next()?;
            format!(
                "Where {} must be converted, {} is favoured, as the preferred type of its category.",
                self.ty(argument),
                self.ty(parameter)
            )
        } else {
            return None;
        })
    }

    pub(super) fn named(&self, candidates: &[&Candidate]) -> String {
        let shown = candidates.iter().take(MOST_NAMED);
        let mut names: Vec<String> =
            shown.map(|candidate| format!("`{}`", self.signature(candidate.routine))).collect();
        if candidates.len() > MOST_NAMED {
            names.push(format!("{} more", candidates.len() - MOST_NAMED));
        }
        listed(&names)
    }

    /// Says that `~~*` is ILIKE, where an operator was written as keywords.
    pub(super) fn keyword_spelling(&self, id: NodeId, resolution: &Resolution) -> Option<String> {
        let (left, right) = (self.operand(id, 0)?, self.operand(id, 1)?);
        let between = Span::new(self[left].span.end, self[right].span.start).text(self.sql);
        let words = between.trim_matches(|character: char| character.is_whitespace() || "()".contains(character));
        let is_keywords = !words.is_empty() && words.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b' ');
        (is_keywords && resolution.form == CallForm::Infix && resolution.name.contains('~'))
            .then(|| format!("`{}` is the operator behind {}.", resolution.name, words.to_ascii_uppercase()))
    }

    fn aggregate_step(&self, id: NodeId, resolution: &Resolution) -> Option<Step> {
        let routine = self.catalog.routine(resolution.routine()?);
        let is_total = routine.kind == RoutineKind::Aggregate && self.catalog.is_builtin_routine(resolution.routine()?);
        let &[argument] = &resolution.arguments[..] else { return None };
        if !is_total || !matches!(&*routine.name, "sum" | "avg" | "min" | "max") || self[id].failed {
            return None;
        }
        let (name, result) = (&routine.name, self[id].ty);
        let mut text = format!("Over no rows `{name}` is NULL, unless COALESCE gives it a default.");
        if self.base(argument) != result.id && !argument.is_unknown() {
            let (argument, result) = (self.ty(argument), self.ty(result));
            text =
                format!("The `{name}` of {argument} is {result}, so code that expects {argument} needs a cast. {text}");
        }
        Some(self.step(&topics::AGGREGATE, text))
    }

    pub(super) fn table(&self, resolution: &Resolution, in_full: bool) -> answer::Resolution {
        let rows =
            |candidates: &[&Candidate]| candidates.iter().map(|candidate| self.row(resolution, candidate)).collect();
        // A rule may remove overloads without recording a step, and those come last.
        let mut rules: Vec<&'static Rule> = Vec::new();
        let removals = resolution.candidates.iter().filter_map(|candidate| Some(candidate.removed?.rule));
        for rule in resolution.steps.iter().rev().map(|note| note.rule).chain(removals) {
            if !rules.contains(&rule) && resolution.candidates.iter().any(|candidate| candidate.fell_to(rule)) {
                rules.push(rule);
            }
        }
        let group = |rule: &'static Rule| {
            let facts = resolution.steps.iter().find(|note| note.rule == rule).map_or(&[][..], |note| &note.facts);
            let step = self.step(rule, self.sentence(rule.sentence, facts));
            let removed = self.nearest(resolution, &|candidate| candidate.fell_to(rule));
            let (listed, omitted) = removed.split_at(if in_full { removed.len() } else { 1 });
            Elimination { title: rule.title.into(), step, candidates: rows(listed), omitted: omitted.len() }
        };
        let binding = |binding: &crate::tree::Binding| Binding {
            variable: self.name(Type::of(binding.variable)),
            r#type: self.name(binding.ty),
            argument: binding.argument,
        };
        answer::Resolution {
            arguments: resolution.arguments.iter().map(|&argument| self.name(argument)).collect(),
            considered: resolution.candidates.len(),
            remaining: rows(&self.nearest(resolution, &|candidate| candidate.removed.is_none())),
            eliminated: rules.into_iter().map(group).collect(),
            bindings: resolution.bindings.iter().map(binding).collect(),
        }
    }

    fn row(&self, resolution: &Resolution, candidate: &Candidate) -> answer::Candidate {
        let blocked = self.blocked(resolution, candidate);
        let reason = blocked.zip(candidate.removed).filter(|(_, removal)| !removal.rule.removes.is_empty());
        let reason = reason.map(|((at, argument, parameter), removal)| {
            let reason = self.sentence(removal.rule.removes, &facts![at + 1, argument, parameter]);
            if removal.rule == &rules::REACHABLE {
                format!("{reason} {}", self.obstacle(argument, parameter))
            } else {
                reason
            }
        });
        let (signature, seams) = self.signature_with_seams(candidate.routine);
        answer::Candidate {
            signature,
            seams,
            returns: self.name(Type::of(self.catalog.routine(candidate.routine).result)),
            argument: blocked.map(|(at, ..)| at),
            reason,
        }
    }

    /// The position that removed a candidate, with the argument's type and the parameter's.
    pub fn blocked(&self, resolution: &Resolution, candidate: &Candidate) -> Option<(usize, Type, TypeId)> {
        let at = usize::from(candidate.removed?.argument?);
        Some((at, *resolution.arguments.get(at)?, *candidate.parameters(self.catalog).get(at)?))
    }

    /// Why a type does not become another unasked: "why is this cast not automatic?"
    pub(super) fn obstacle(&self, from: Type, to: TypeId) -> String {
        let kind = match to {
            TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => "an array",
            TypeId::ANYRANGE | TypeId::ANYCOMPATIBLERANGE => "a range",
            TypeId::ANYMULTIRANGE | TypeId::ANYCOMPATIBLEMULTIRANGE => "a multirange",
            TypeId::ANYNONARRAY | TypeId::ANYCOMPATIBLENONARRAY => "anything but an array",
            TypeId::ANYENUM if self.catalog.is_enum(self.base(from)) => {
                return format!(
                    "A domain over an enum is not itself an enum: cast it back to {}.",
                    self.ty(self.base(from))
                );
            }
            TypeId::ANYENUM => "an enum",
            _ if matches!(self.catalog.kind(to), TypeKind::Pseudo) => "another kind of type",
            _ => {
                return match self.cast(from, Type::of(to)) {
                    Some((CastContext::Implicit, _)) => "The cast exists, but does not apply here.",
                    Some((CastContext::Assignment, _)) => {
                        "That cast exists, but is automatic only on assignment to a column."
                    }
                    Some((CastContext::Explicit, _)) => "That cast exists, but only where it is written.",
                    None => "There is no such cast.",
                }
                .into();
            }
        };
        format!("{} takes {kind}.", self.ty(to))
    }
}
