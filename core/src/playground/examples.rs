//! Statements that show a cast or an overload at work.

use crate::catalog::{Category, RoutineId, RoutineKind, Type, TypeId, TypeKind};
use crate::explain::Wording;
use crate::pipeline::Engine;
use crate::prelude::*;

/// Text that each type reads, by catalog name.
const SAMPLES: [(&str, &str); 30] = [
    ("bool", "true"),
    ("numeric", "2.5"),
    ("float4", "2.5"),
    ("float8", "2.5"),
    ("date", "2030-01-31"),
    ("time", "12:30:00"),
    ("timetz", "12:30:00+02"),
    ("timestamp", "2030-01-31 12:30:00"),
    ("timestamptz", "2030-01-31 12:30:00+02"),
    ("interval", "90 minutes"),
    ("uuid", "00000000-0000-4000-8000-00000000002a"),
    ("json", "42"),
    ("jsonb", "42"),
    ("bytea", "\\x2a"),
    ("bit", "101"),
    ("varbit", "101"),
    ("inet", "192.0.2.1"),
    ("cidr", "192.0.2.0/24"),
    ("point", "(1,2)"),
    ("int2", "42"),
    ("int4", "42"),
    ("int8", "42"),
    ("oid", "42"),
    ("money", "42"),
    ("vector", "[1,2,3]"),
    ("halfvec", "[1,2,3]"),
    ("sparsevec", "{1:1,3:2}/3"),
    ("hstore", "a=>1"),
    ("ltree", "top.science"),
    ("lquery", "top.*"),
];

pub(super) fn cast(wording: Wording, from: TypeId, to: TypeId) -> String {
    // A string is given text that the target can read.
    let reader = if wording.catalog.category(from) == Category::STRING { to } else { from };
    let source = constant(wording, from, sample(wording, reader));
    format!("SELECT CAST({source} AS {});", wording.full_name(Type::of(to)))
}

/// Values to try where a parameter stands for a family of types.
const MEMBERS: [&str; 10] = [
    "1",
    "'a'::varchar",
    "true",
    "DATE '2030-01-31'",
    "TIMESTAMP '2030-01-31 12:30:00'",
    "INTERVAL '1' DAY",
    "ARRAY[1]",
    "LIST[1]",
    "MAP['a', 1]",
    "MAP['a' => 1]",
];

/// A statement that has been seen to call the overload, if one is found.
pub(super) fn call(engine: &Engine, id: RoutineId) -> Option<String> {
    let (wording, mut scratch) = (engine.wording(""), engine.clone());
    let parameters = &wording.catalog.routine(id).parameters;
    // The first such parameter takes one member, and the others share another.
    let families = parameters.iter().filter(|&&parameter| wording.is_family(parameter)).count();
    let attempt = |choice: usize| {
        let mut members = [choice % MEMBERS.len()].into_iter().chain(core::iter::repeat(choice / MEMBERS.len()));
        let argument = |&parameter: &TypeId| match wording.is_family(parameter) {
            true => MEMBERS[members.next().unwrap_or(0)].into(),
            false => constant(wording, concrete(wording, parameter), sample(wording, concrete(wording, parameter))),
        };
        let sql = written_call(wording, id, &parameters.iter().map(argument).collect::<Vec<_>>());
        let (findings, columns) = scratch.rehearse(&sql);
        let mut calls = findings.analysis.nodes.iter().filter_map(|node| node.resolution()?.routine());
        (!columns.is_empty() && calls.any(|called| called == id)).then(|| sql + ";")
    };
    (0..MEMBERS.len().pow(families.min(2) as u32)).find_map(attempt)
}

fn written_call(wording: Wording, id: RoutineId, arguments: &[String]) -> String {
    let routine = wording.catalog.routine(id);
    let (name, all) = (&routine.name, arguments.join(", "));
    let call = match (routine.kind, arguments) {
        (RoutineKind::Operator, [left, right]) => format!("{left} {name} {right}"),
        (RoutineKind::Prefix, _) => format!("{name} {all}"),
        (RoutineKind::Postfix, _) => format!("{all} {name}"),
        (RoutineKind::Window, _) => format!("{name}({all}) OVER ()"),
        (RoutineKind::Aggregate, []) => format!("{name}(*)"),
        (RoutineKind::Hypothetical, _) => format!("{name}({all}) WITHIN GROUP (ORDER BY {all})"),
        (RoutineKind::OrderedSet, [direct @ .., ordered]) => {
            format!("{name}({}) WITHIN GROUP (ORDER BY {ordered})", direct.join(", "))
        }
        (_, [fixed @ .., last]) if routine.variadic && routine.parameters.last() != Some(&TypeId::ANY) => {
            format!("{name}({}{}VARIADIC {last})", fixed.join(", "), if fixed.is_empty() { "" } else { ", " })
        }
        _ => format!("{name}({all})"),
    };
    format!("SELECT {call}")
}

/// A type that a polymorphic parameter would take.
fn concrete(wording: Wording, parameter: TypeId) -> TypeId {
    let catalog = wording.catalog;
    let chosen = match parameter {
        TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => catalog.array_of(TypeId::INT4),
        TypeId::ANYRANGE | TypeId::ANYCOMPATIBLERANGE => catalog.find_type(None, "int4range"),
        TypeId::ANYMULTIRANGE | TypeId::ANYCOMPATIBLEMULTIRANGE => catalog.find_type(None, "int4multirange"),
        TypeId::ANYENUM => catalog.defined_types().find(|&id| catalog.is_enum(id)),
        _ => (parameter.is_polymorphic() || parameter == TypeId::ANY).then_some(TypeId::INT4),
    };
    chosen.unwrap_or(parameter)
}

fn sample(wording: Wording, id: TypeId) -> Option<String> {
    let definition = wording.catalog.get(wording.catalog.base(id));
    match &definition.kind {
        TypeKind::Enum { labels } => labels.first().cloned(),
        TypeKind::Array { element } => sample(wording, element.id).map(|element| format!("{{\"{element}\"}}")),
        TypeKind::Range { .. } => Some("empty".into()),
        TypeKind::Multirange { .. } => Some("{}".into()),
        _ if definition.category == Category::STRING => Some("42".into()),
        _ => SAMPLES.iter().find(|sample| sample.0 == definition.name).map(|sample| sample.1.into()),
    }
}

fn constant(wording: Wording, id: TypeId, text: Option<String>) -> String {
    let literal = text.map_or("NULL".into(), |text| format!("'{}'", text.replace('\'', "''")));
    format!("{literal}::{}", wording.full_name(Type::of(id)))
}
