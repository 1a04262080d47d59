//! Choosing among overloads: one function per step of the manual's 10.2 and 10.3.

use super::{Resolver, polymorphism};
use crate::catalog::{Category, Type, TypeId};
use crate::phrases::{Rule, rules};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::tree::{CallForm, Note, Removal, Resolution};

/// A resolution under way. Rules narrow it through `remove`, which is what records their reasons.
pub struct Narrowing<'a> {
    pub resolver: Resolver<'a>,
    pub resolution: Resolution,
}

/// One rule. It runs only while the choice is open.
pub type Step = fn(&mut Narrowing);

/// Given the argument types and an overload's parameters, the argument that rules the overload out, if any.
pub type Objection<'a> = &'a dyn Fn(&[Type], &[TypeId]) -> Option<usize>;

/// PostgreSQL's steps, once no overload matches exactly and the unreachable ones are gone.
pub const BEST_MATCH: &[Step] = &[most_exact, most_preferred, unknown_categories, unknowns_as_known_type];

impl<'a> Narrowing<'a> {
    pub fn new(resolver: Resolver<'a>, name: &str, form: CallForm, arguments: Vec<Type>) -> Narrowing<'a> {
        let resolution = Resolution {
            name: name.into(),
            form,
            arguments,
            candidates: Vec::new(),
            steps: Vec::new(),
            chosen: None,
            bindings: Vec::new(),
            compatible: None,
        };
        Narrowing { resolver, resolution }
    }

    /// The parameters of each overload that is still in the running.
    pub fn survivors(&self) -> impl Iterator<Item = &[TypeId]> {
        let running = self.resolution.candidates.iter().filter(|candidate| candidate.removed.is_none());
        running.map(|candidate| candidate.parameters(self.resolver.catalog))
    }

    pub fn record(&mut self, rule: &'static Rule, facts: Vec<Fact>) {
        self.resolution.steps.push(Note { rule, facts });
    }

    /// Removes each survivor that `objection` names an argument against. A position past the last argument blames none.
    pub fn remove(&mut self, rule: &'static Rule, facts: Vec<Fact>, objection: Objection) {
        let Resolution { arguments, candidates, .. } = &mut self.resolution;
        for candidate in candidates.iter_mut().filter(|candidate| candidate.removed.is_none()) {
            if let Some(argument) = objection(arguments, candidate.parameters(self.resolver.catalog)) {
                let argument = u8::try_from(argument).ok().filter(|_| argument < arguments.len());
                candidate.removed = Some(Removal { rule, argument });
            }
        }
        self.record(rule, facts);
    }

    /// Keeps the overloads at which the most arguments score. A loser is blamed on an argument where a leader scores.
    pub fn keep_best(&mut self, rule: &'static Rule, scores: &dyn Fn(Type, TypeId) -> bool) {
        let arguments = &self.resolution.arguments;
        let total = |arguments: &[Type], parameters: &[TypeId]| {
            arguments.iter().zip(parameters).filter(|&(&argument, &parameter)| scores(argument, parameter)).count()
        };
        let Some(leader) = self.survivors().max_by_key(|parameters| total(arguments, parameters)) else { return };
        let (best, leader) = (total(arguments, leader), leader.to_vec());
        self.remove(rule, Vec::new(), &|arguments, parameters| {
            let behind = |&at: &usize| scores(arguments[at], leader[at]) && !scores(arguments[at], parameters[at]);
            (0..arguments.len()).find(behind).filter(|_| total(arguments, parameters) < best)
        });
    }

    /// Keeps only the overload with exactly these parameters, if there is one.
    pub fn keep_exactly(&mut self, rule: &'static Rule, facts: Vec<Fact>, wanted: &[TypeId]) -> bool {
        let found = self.survivors().any(|parameters| parameters == wanted);
        if found {
            self.remove(rule, facts, &|_, parameters| {
                parameters.iter().zip(wanted).position(|(has, wants)| has != wants)
            });
        }
        found
    }

    /// Runs the steps in order until at most one overload is left.
    pub fn run(&mut self, steps: &[Step]) {
        for step in steps {
            if self.survivors().nth(1).is_none() {
                break;
            }
            step(self);
        }
    }

    /// Chooses the last survivor, unless it has a twin that only stood aside for it.
    pub fn finish(mut self) -> Resolution {
        let catalog = self.resolver.catalog;
        let candidates = &mut self.resolution.candidates;
        let mut tied = false;
        for twin in 0..candidates.len() {
            if candidates[twin].fell_to(&rules::INDISTINGUISHABLE) {
                let parameters = candidates[twin].parameters(catalog);
                let mut alike = candidates.iter().filter(|other| other.parameters(catalog) == parameters);
                let first = alike.find(|other| other.removed.is_none_or(|removal| removal.argument.is_some()));
                candidates[twin].removed = first.and_then(|other| other.removed);
                tied |= candidates[twin].removed.is_none();
            }
        }
        let mut running = (0..candidates.len()).filter(|&index| candidates[index].removed.is_none());
        self.resolution.chosen = running.next().filter(|_| running.next().is_none());
        if tied {
            self.record(&rules::INDISTINGUISHABLE, Vec::new());
        }
        self.resolution
    }
}

/// Step 2: an overload for exactly the argument types. Returns whether there is one.
pub fn exact_match(narrowing: &mut Narrowing) -> bool {
    let wanted: Vec<TypeId> = narrowing.resolution.arguments.iter().map(|argument| argument.id).collect();
    let found = match wanted[..] {
        [known, TypeId::UNKNOWN] | [TypeId::UNKNOWN, known] if narrowing.resolution.form == CallForm::Infix => {
            return unknown_as_other_operand(narrowing, known);
        }
        _ => narrowing.keep_exactly(&rules::EXACT_MATCH, Vec::new(), &wanted),
    };
    if !found {
        narrowing.record(&rules::EXACT_MATCH, Vec::new());
    }
    found
}

/// Steps 2a and 2b: an untyped operand is tried as the other's type, and then both as its base type.
fn unknown_as_other_operand(narrowing: &mut Narrowing, known: TypeId) -> bool {
    if known == TypeId::UNKNOWN {
        return false;
    }
    if narrowing.keep_exactly(&rules::UNKNOWN_AS_OTHER, facts![known], &[known, known]) {
        return true;
    }
    narrowing.record(&rules::UNKNOWN_AS_OTHER, facts![known]);
    let base = narrowing.resolver.system.beside_others(narrowing.resolver.catalog, known);
    base != known && narrowing.keep_exactly(&rules::DOMAIN_AS_BASE, facts![known, base], &[base, base])
}

/// Step 3a: discards the overloads that the arguments cannot reach by implicit casts.
pub fn reachable(narrowing: &mut Narrowing) {
    let resolver = narrowing.resolver;
    narrowing
        .remove(&rules::REACHABLE, Vec::new(), &|arguments, parameters| unreachable(resolver, arguments, parameters));
    if narrowing.survivors().flatten().any(|parameter| parameter.is_polymorphic()) {
        narrowing.remove(&rules::POLYMORPHIC_FIT, Vec::new(), &|arguments, parameters| {
            polymorphism::misfit(resolver, arguments, parameters)
        });
    }
}

fn unreachable(resolver: Resolver, arguments: &[Type], parameters: &[TypeId]) -> Option<usize> {
    arguments.iter().zip(parameters).position(|(&argument, &parameter)| {
        if parameter.is_polymorphic() {
            return !polymorphism::is_right_kind(resolver.catalog, argument.id, parameter);
        }
        parameter != TypeId::ANY && !resolver.casts_implicitly(argument, Type::of(parameter))
    })
}

/// Steps 3b and 3c: keeps the overloads with the most exact matches, reading domains as their base types.
pub fn most_exact(narrowing: &mut Narrowing) {
    let catalog = narrowing.resolver.catalog;
    narrowing.keep_best(&rules::MOST_EXACT, &|argument, parameter| {
        !argument.is_unknown() && catalog.base(argument.id) == parameter
    });
}

/// Step 3d: keeps the overloads that take a preferred type at the most arguments that need converting.
pub fn most_preferred(narrowing: &mut Narrowing) {
    let catalog = narrowing.resolver.catalog;
    narrowing.keep_best(&rules::MOST_PREFERRED, &|argument, parameter| {
        let (base, taken) = (catalog.base(argument.id), catalog.get(parameter));
        !argument.is_unknown() && (base == parameter || (taken.preferred && taken.category == catalog.category(base)))
    });
}

/// Step 3e: settles a category for each untyped argument, and prefers that category's preferred type.
pub fn unknown_categories(narrowing: &mut Narrowing) {
    let catalog = narrowing.resolver.catalog;
    let mut settled: Vec<(usize, Category, bool)> = Vec::new();
    for at in 0..narrowing.resolution.arguments.len() {
        if !narrowing.resolution.arguments[at].is_unknown() {
            continue;
        }
        let Some(category) = offered_category(narrowing, at) else {
            return narrowing.record(&rules::UNKNOWN_UNSETTLED, facts![at + 1]);
        };
        let mut offered = narrowing.survivors().map(|parameters| catalog.get(parameters[at]));
        settled.push((at, category, offered.any(|ty| ty.category == category && ty.preferred)));
    }
    let wrong_category = |_: &[Type], parameters: &[TypeId]| {
        settled.iter().find(|&&(at, category, _)| catalog.category(parameters[at]) != category).map(|slot| slot.0)
    };
    let not_preferred = |_: &[Type], parameters: &[TypeId]| {
        settled.iter().find(|&&(at, _, offered)| offered && !catalog.get(parameters[at]).preferred).map(|slot| slot.0)
    };
    let passes = |parameters| wrong_category(&[], parameters).or(not_preferred(&[], parameters)).is_none();
    // If the step would remove every overload, it removes none.
    if settled.is_empty() || !narrowing.survivors().any(passes) {
        return;
    }
    narrowing.remove(&rules::UNKNOWN_CATEGORY, Vec::new(), &wrong_category);
    if narrowing.survivors().nth(1).is_some() {
        narrowing.remove(&rules::UNKNOWN_PREFERRED, Vec::new(), &not_preferred);
    }
}

/// String if any survivor offers it at this argument; otherwise the category that all offer, if they agree.
pub fn offered_category(narrowing: &Narrowing, at: usize) -> Option<Category> {
    let offered = || narrowing.survivors().map(|parameters| narrowing.resolver.catalog.category(parameters[at]));
    let first = offered().next()?;
    offered().find(|&category| category == Category::STRING).or(offered().all(|other| other == first).then_some(first))
}

/// Step 3f: if all typed arguments have one type, takes the only overload that would accept it for the untyped ones too.
pub fn unknowns_as_known_type(narrowing: &mut Narrowing) {
    let resolver = narrowing.resolver;
    let arguments = &narrowing.resolution.arguments;
    let mut typed = arguments.iter().filter(|ty| !ty.is_unknown()).map(|ty| resolver.catalog.base(ty.id));
    let Some(known) = typed.next().filter(|&first| typed.all(|other| other == first)) else { return };
    if !arguments.iter().any(|ty| ty.is_unknown()) {
        return;
    }
    let assumed = vec![Type::of(known); arguments.len()];
    let objection = |_: &[Type], parameters: &[TypeId]| {
        unreachable(resolver, &assumed, parameters).or_else(|| polymorphism::misfit(resolver, &assumed, parameters))
    };
    if narrowing.survivors().filter(|parameters| objection(&[], parameters).is_none()).count() == 1 {
        narrowing.remove(&rules::UNKNOWN_AS_KNOWN, facts![known], &objection);
    } else {
        narrowing.record(&rules::UNKNOWN_AS_KNOWN, facts![known]);
    }
}
