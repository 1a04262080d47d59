//! Polymorphic parameters. Those of one overload share one type, the key, and each is built from it.

use super::builtins::{ANYCOMPATIBLELIST, ANYCOMPATIBLELISTELEMENT, ANYCOMPATIBLEMAP, ANYLIST, ANYMAP};
use super::common;
use super::structure::{self, Shape, TEXT, base_equal, inner, is_custom, is_named, same_structure, shape, stripped};
use crate::catalog::{Catalog, Type, TypeId};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::facts;
use crate::resolve::Resolver;
use crate::span::Span;
use crate::systems::materialize::phrases as words;
use crate::tree::{CommonType, Construct, Note};

#[derive(Clone, Copy)]
pub struct Argument {
    pub span: Span,
    pub ty: Type,
    /// The anonymous list of `ty`, made beforehand because narrowing cannot add to the catalog.
    pub listed: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// The key is an element, the same for every argument.
    Same,
    /// The key is an element, the best common type.
    Compatible,
    /// The key is a list, a map or a record, of the same structure for every argument.
    Equivalent,
    /// The key is a list or a map, the best common type.
    Collection,
}

pub fn family(parameter: TypeId) -> Option<Family> {
    match parameter {
        TypeId::ANYELEMENT | TypeId::ANYNONARRAY | TypeId::ANYARRAY | TypeId::ANYRANGE => Some(Family::Same),
        TypeId::ANYCOMPATIBLE | TypeId::ANYCOMPATIBLEARRAY => Some(Family::Compatible),
        ANYLIST | ANYMAP | TypeId::RECORD => Some(Family::Equivalent),
        ANYCOMPATIBLELIST | ANYCOMPATIBLELISTELEMENT | ANYCOMPATIBLEMAP => Some(Family::Collection),
        _ => None,
    }
}

/// Whether a polymorphic parameter takes this kind of type.
pub fn is_right_kind(catalog: &Catalog, argument: Type, parameter: TypeId) -> bool {
    let shape = shape(catalog, argument);
    match parameter {
        _ if argument.is_unknown() => true,
        TypeId::ANYNONARRAY => !matches!(shape, Shape::Array | Shape::List),
        TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => shape == Shape::Array,
        TypeId::ANYRANGE => shape == Shape::Range,
        TypeId::RECORD => shape == Shape::Record,
        ANYLIST | ANYCOMPATIBLELIST => shape == Shape::List,
        ANYMAP | ANYCOMPATIBLEMAP => shape == Shape::Map,
        _ => true,
    }
}

pub struct Solution {
    /// `None` if no polymorphic argument has a type.
    pub key: Option<Type>,
    /// The argument that supplied the key.
    pub source: Option<usize>,
    pub walk: Option<CommonType>,
    pub misfit: Option<Misfit>,
}

#[derive(Clone, Copy)]
pub struct Misfit {
    pub argument: usize,
    pub rule: &'static Rule,
}

fn contribution(catalog: &Catalog, argument: &Argument, parameter: TypeId) -> Type {
    match parameter {
        TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY | TypeId::ANYRANGE => {
            inner(catalog, argument.ty).unwrap_or(argument.ty)
        }
        ANYCOMPATIBLELISTELEMENT => argument.listed,
        _ => argument.ty,
    }
}

/// The positions of the typed arguments of polymorphic parameters.
fn contributors(arguments: &[Argument], parameters: &[TypeId]) -> Vec<usize> {
    (0..arguments.len()).filter(|&at| family(parameters[at]).is_some() && !arguments[at].ty.is_unknown()).collect()
}

pub fn solve(resolver: Resolver, arguments: &[Argument], parameters: &[TypeId]) -> Solution {
    let (catalog, positions) = (resolver.catalog, contributors(arguments, parameters));
    let Some(family) = positions.first().and_then(|&first| family(parameters[first])) else {
        return Solution { key: None, source: None, walk: None, misfit: None };
    };
    let given = |at: usize| contribution(catalog, &arguments[at], parameters[at]);
    let inputs: Vec<(Span, Type)> = positions.iter().map(|&at| (arguments[at].span, given(at))).collect();
    let walk = (family != Family::Same).then(|| common::best(resolver, Construct::Arguments, &inputs));
    let key = walk.as_ref().map_or(Some(inputs[0].1), |walk| walk.result);
    let fits = |&at: &usize, key: Type| match (family, parameters[at]) {
        (Family::Same, _) => base_equal(catalog, given(at), key),
        (_, TypeId::RECORD) => same_structure(catalog, given(at), key),
        (Family::Equivalent, _) => same_structure(catalog, given(at), key) && resolver.casts_implicitly(given(at), key),
        (_, ANYCOMPATIBLELISTELEMENT) => {
            inner(catalog, key).is_some_and(|element| resolver.casts_implicitly(arguments[at].ty, element))
        }
        _ => resolver.casts_implicitly(given(at), key),
    };
    let unfit = key.map_or(positions.last(), |key| positions.iter().find(|at| !fits(at, key)));
    let misfit = unfit.map(|&argument| {
        let differs_by_name =
            key.is_some_and(|key| is_custom(catalog, key) && same_structure(catalog, given(argument), key));
        let rule = match family {
            _ if differs_by_name => &words::ONE_CUSTOM_TYPE,
            Family::Same | Family::Equivalent => &words::ONE_TYPE,
            Family::Compatible | Family::Collection => &words::COMMON_TYPE,
        };
        Misfit { argument, rule }
    });
    let source = positions.iter().copied().find(|&at| key.is_some_and(|key| key.id == given(at).id));
    Solution { key, source, walk, misfit }
}

/// The key where every polymorphic argument is untyped, if the parameter has such a default.
pub fn default_key(catalog: &mut Catalog, parameter: TypeId) -> Option<Type> {
    match parameter {
        TypeId::ANYCOMPATIBLE | TypeId::ANYCOMPATIBLEARRAY => Some(TEXT),
        ANYCOMPATIBLELIST | ANYCOMPATIBLELISTELEMENT => Some(structure::list_of(catalog, TEXT)),
        ANYCOMPATIBLEMAP => Some(structure::map_of(catalog, TEXT)),
        _ => None,
    }
}

/// What a parameter or result stands for. `None` for a range of a type that has none.
pub fn target(catalog: &mut Catalog, parameter: TypeId, key: Type, key_family: Family) -> Option<Type> {
    let key = stripped(catalog, key).nullable_if(false);
    match parameter {
        TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => Some(structure::array_of(catalog, key)),
        TypeId::ANYRANGE => {
            let mut types = catalog.builtins.types_by_name.iter().copied();
            types.find(|&id| catalog.range_subtype(id) == Some(key.id)).map(Type::of)
        }
        ANYCOMPATIBLELISTELEMENT => inner(catalog, key),
        TypeId::ANYELEMENT if key_family == Family::Equivalent => inner(catalog, key),
        _ => Some(key),
    }
}

/// How the key came to be as custom as it is, from its outer layer inwards, and whether any argument had to widen.
pub fn notes(catalog: &Catalog, arguments: &[Argument], parameters: &[TypeId], key: Type) -> Vec<Note> {
    let positions = contributors(arguments, parameters);
    let mut given: Vec<Type> =
        positions.iter().map(|&at| contribution(catalog, &arguments[at], parameters[at])).collect();
    let mut notes = Vec::new();
    if parameters.iter().any(|&parameter| matches!(parameter, ANYLIST | ANYMAP)) {
        let involves_name = is_named(catalog, key) || given.iter().any(|&ty| !base_equal(catalog, ty, key));
        notes.extend(involves_name.then(|| Note { rule: &words::COERCED_TO_CUSTOM, facts: facts![key] }));
    }
    if !parameters.contains(&ANYCOMPATIBLELIST) {
        return notes;
    }
    if given.iter().any(|&ty| !same_structure(catalog, ty, key)) {
        notes.push(Note { rule: &words::LIST_WIDENS, facts: facts![key] });
    }
    let (mut layer, mut number) = (key, 1_usize);
    while is_custom(catalog, layer) {
        if let Some(found) = given.iter().position(|ty| ty.id == layer.id).filter(|_| is_named(catalog, layer)) {
            notes.push(Note { rule: &words::NAMED_LAYER, facts: facts![number, layer, positions[found] + 1] });
            break;
        }
        notes.push(Note { rule: &words::ANONYMOUS_LAYER, facts: facts![number] });
        for ty in given.iter_mut().chain([&mut layer]) {
            *ty = inner(catalog, *ty).unwrap_or(*ty);
        }
        number += 1;
    }
    notes
}
