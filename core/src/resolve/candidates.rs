//! The overloads that a call could mean, before any type is looked at (manual, 10.2 and 10.3, step 1).

use super::overloads::Narrowing;
use crate::catalog::{Catalog, Routine, RoutineKind, SchemaId, TypeId};
use crate::phrases::{Rule, rules};
use crate::prelude::*;
use crate::tree::{CallForm, Candidate, Removal, Shape};

/// How a call is written, apart from its argument types.
#[derive(Clone, Copy, Default)]
pub struct Notation<'a> {
    pub qualifier: Option<SchemaId>,
    /// The names of the last arguments.
    pub names: &'a [&'a str],
    /// The last argument is marked VARIADIC, so it is passed as it is.
    pub variadic: bool,
    /// Outputs take arguments too, as in CALL.
    pub passes_outputs: bool,
}

/// Lists every visible overload, and removes those that the arguments cannot be laid over.
pub fn gather(narrowing: &mut Narrowing, notation: Notation) {
    let catalog = narrowing.resolver.catalog;
    let resolution = &mut narrowing.resolution;
    let count = resolution.arguments.len();
    let routines = catalog.routines_in_reach(notation.qualifier, &resolution.name);
    resolution.candidates.reserve(routines.size_hint().0);
    let sees = |schema| catalog.search_rank(schema, notation.qualifier).is_some();
    let (sees_builtins, mut may_repeat) = (sees(SchemaId::BUILTIN), false);
    for id in routines {
        let routine = catalog.routine(id);
        let is_visible = if routine.schema == SchemaId::BUILTIN { sees_builtins } else { sees(routine.schema) };
        if form(routine.kind) != resolution.form || !is_visible {
            continue;
        }
        let laid = if notation.passes_outputs {
            lay_over(catalog, &routine.with_outputs_as_parameters(), count, notation)
        } else {
            lay_over(catalog, routine, count, notation)
        };
        let (shape, removed) = match laid {
            Ok(shape) => (shape, None),
            Err(rule) => (None, Some(Removal { rule, argument: None })),
        };
        may_repeat |= shape.is_some() || !catalog.is_builtin_routine(id);
        resolution.candidates.push(Candidate { routine: id, shape, removed });
    }
    if may_repeat {
        remove_repeats(narrowing, notation);
    }
    if narrowing.resolution.candidates.iter().all(|candidate| candidate.removed.is_none()) {
        return;
    }
    for rule in [&rules::ARGUMENT_COUNT, &rules::ARGUMENT_NAMES, &rules::HIDDEN] {
        if narrowing.resolution.candidates.iter().any(|candidate| candidate.fell_to(rule)) {
            narrowing.record(rule, Vec::new());
        }
    }
}

fn form(kind: RoutineKind) -> CallForm {
    match kind {
        RoutineKind::Operator => CallForm::Infix,
        RoutineKind::Prefix => CallForm::Prefix,
        RoutineKind::Postfix => CallForm::Postfix,
        _ => CallForm::Function,
    }
}

/// `Ok(None)` if the call has exactly the declared parameters.
fn lay_over(
    catalog: &Catalog,
    routine: &Routine,
    count: usize,
    notation: Notation,
) -> Result<Option<Box<Shape>>, &'static Rule> {
    let declared = routine.parameters.len();
    let spread = routine.variadic && !notation.variadic && count >= declared;
    let fits = spread || (count <= declared && count + routine.details.defaults.len() >= declared);
    if !fits {
        return Err(&rules::ARGUMENT_COUNT);
    }
    let positions = if !notation.names.is_empty() {
        named_positions(routine, count, notation).ok_or(&rules::ARGUMENT_NAMES)?
    } else if spread || count < declared || notation.passes_outputs {
        (0..count).map(|argument| argument.min(declared - 1)).collect()
    } else {
        return Ok(None);
    };
    let parameter = |&position: &usize| match routine.parameters[position] {
        array if spread && position == declared - 1 => variadic_element(catalog, array),
        parameter => parameter,
    };
    Ok(Some(Box::new(Shape { parameters: positions.iter().map(parameter).collect(), positions, spread })))
}

fn named_positions(routine: &Routine, count: usize, notation: Notation) -> Option<Vec<usize>> {
    if routine.variadic && !notation.variadic {
        return None;
    }
    let mut positions: Vec<usize> = (0..count - notation.names.len()).collect();
    for name in notation.names {
        let position = routine.details.names.iter().position(|declared| declared == name)?;
        if positions.contains(&position) {
            return None;
        }
        positions.push(position);
    }
    let required = routine.parameters.len() - routine.details.defaults.len();
    let variadic_in_place = !notation.variadic || positions.last() == Some(&(count - 1));
    (variadic_in_place && (0..required).all(|position| positions.contains(&position))).then_some(positions)
}

/// What each argument of a variadic parameter must be.
pub fn variadic_element(catalog: &Catalog, declared: TypeId) -> TypeId {
    match declared {
        TypeId::ANYARRAY => TypeId::ANYELEMENT,
        TypeId::ANYCOMPATIBLEARRAY => TypeId::ANYCOMPATIBLE,
        _ => catalog.element(declared).unwrap_or(declared),
    }
}

/// Of the overloads that present the same parameters, one stands for all.
fn remove_repeats(narrowing: &mut Narrowing, notation: Notation) {
    let catalog = narrowing.resolver.catalog;
    let candidates = &mut narrowing.resolution.candidates;
    let standing = |candidate: &Candidate| {
        let rank = catalog.search_rank(catalog.routine(candidate.routine).schema, notation.qualifier);
        (rank, candidate.shape.as_ref().is_some_and(|shape| shape.spread))
    };
    for later in 0..candidates.len() {
        let (before, rest) = candidates.split_at_mut(later);
        let later = &mut rest[0];
        let repeats = |earlier: &&mut Candidate| {
            earlier.removed.is_none()
                && later.removed.is_none()
                && earlier.parameters(catalog) == later.parameters(catalog)
        };
        let Some(earlier) = before.iter_mut().find(repeats) else { continue };
        let (loser, rule) = match standing(earlier).cmp(&standing(later)) {
            core::cmp::Ordering::Less => (later, &rules::HIDDEN),
            core::cmp::Ordering::Greater => (earlier, &rules::HIDDEN),
            core::cmp::Ordering::Equal => (later, &rules::INDISTINGUISHABLE),
        };
        loser.removed = Some(Removal { rule, argument: None });
    }
    // A tie between two overloads does not matter once a third hides them both.
    for twin in 0..candidates.len() {
        let hides = |other: &Candidate| {
            other.removed.is_none()
                && other.parameters(catalog) == candidates[twin].parameters(catalog)
                && standing(other) < standing(&candidates[twin])
        };
        if candidates[twin].fell_to(&rules::INDISTINGUISHABLE) && candidates.iter().any(hides) {
            candidates[twin].removed = Some(Removal { rule: &rules::HIDDEN, argument: None });
        }
    }
}
