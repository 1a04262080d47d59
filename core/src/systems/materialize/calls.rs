//! From a call to its overload, the types of its arguments and its result.

use super::builtins::{ANYCOMPATIBLELISTELEMENT, ANYLIST, ANYMAP};
use super::casts::{is_record_literal, no_cast, settle_record};
use super::polymorphism::{self, Argument, Family, family};
use super::structure::{self, Shape, TEXT, base_equal, inner, shape};
use super::type_names::{Style, not_yet, refuse_char, spell};
use super::{is_system_name, overloads};
use crate::catalog::{CastContext, CastMethod, Field, RoutineKind, Type, TypeId};
use crate::check::{CallSite, Checker, Resolved, not_modelled, qualified};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::syntax::ast;
use crate::systems::materialize::phrases as words;
use crate::tree::{Binding, CallForm, Comparison, Literal, NodeId, NodeKind, Note, Reason, Resolution};

/// The tag of an overload that is behind a feature flag.
const FLAGGED: u8 = 1;

/// Functions that Materialize has and the catalog leaves out, besides those with a system prefix or suffix.
const LEFT_OUT: &str = "aclexplode col_description constant_time_eq csv_extract current_catalog current_role \
    current_schemas current_setting date_bin_hopping is_rbac_enabled kafka_murmur2 make_mz_aclitem makeaclitem \
    obj_description regexp_extract repeat_row seahash timezone_offset try_parse_monotonic_iso8601_timestamp user";

pub fn resolve(checker: &mut Checker, site: &mut CallSite) -> Result<Resolved> {
    let mut notes = Vec::new();
    if let Some((name, form)) = stands_for(site) {
        let name = ast::Name { span: site.name.span, schema: None, name: name.into() };
        let rewritten = CallSite::new(&name, form, site.arguments.clone(), site.span);
        let (resolution, arguments) = choose(checker, &rewritten)?;
        if let Some(problem) = refusal(checker, &rewritten, &resolution, &arguments) {
            return Err(checker.failed_call(&rewritten, resolution, problem));
        }
        let written = if site.comparison.is_some() { "IS DISTINCT FROM" } else { &site.name.name };
        notes.push(Note { rule: &words::STANDS_FOR, facts: facts![written, name.name] });
    }
    let (mut resolution, arguments) = choose(checker, site)?;
    let refused = refusal(checker, site, &resolution, &arguments);
    match refused.map_or_else(|| bind(checker, site, &mut resolution, &arguments, &mut notes), Err) {
        Ok((targets, result)) => Ok(Resolved { resolution, targets, result, notes }),
        Err(problem) => Err(checker.failed_call(site, resolution, problem)),
    }
}

/// What Materialize rewrites a call into. That decides whether the call is valid, and is what errors name.
fn stands_for(site: &CallSite) -> Option<(&'static str, CallForm)> {
    match (&*site.name.name, site.arguments.len()) {
        _ if matches!(site.comparison, Some(Comparison::Distinct | Comparison::NotDistinct)) => {
            Some(("<>", CallForm::Infix))
        }
        ("mod", 2) => Some(("%", CallForm::Infix)),
        ("pow", 2) => Some(("power", CallForm::Function)),
        ("avg" | "variance" | "var_samp" | "var_pop" | "stddev" | "stddev_samp" | "stddev_pop", 1) => {
            Some(("sum", CallForm::Function))
        }
        _ => None,
    }
}

fn choose(checker: &mut Checker, site: &CallSite) -> Result<(Resolution, Vec<Argument>)> {
    let catalog = &*checker.catalog;
    let takes_element = catalog
        .routines_named(&site.name.name)
        .any(|id| catalog.routine(id).parameters.contains(&ANYCOMPATIBLELISTELEMENT));
    let mut arguments = Vec::with_capacity(site.arguments.len());
    for (&node, ty) in site.arguments.iter().zip(checker.argument_types(site)) {
        let listed = if takes_element { structure::list_of(checker.catalog, ty) } else { ty };
        arguments.push(Argument { span: checker.span(node), ty, listed });
    }
    let unqualified = ast::Name { schema: None, ..site.name.clone() };
    let is_builtin =
        site.name.schema.as_deref() == Some("mz_catalog") || site.syntax.is_some_and(|call| call.sql_syntax);
    let name = if is_builtin { &unqualified } else { site.name };
    let site = &CallSite {
        element: site.element,
        comparison: site.comparison,
        ..CallSite::new(name, site.form, site.arguments.clone(), site.span)
    };
    let mut narrowing = checker.gather(site)?;
    overloads::narrow(&mut narrowing, &arguments);
    let resolution = narrowing.finish();
    if resolution.chosen.is_some() {
        return Ok((resolution, arguments));
    }
    match unknown_name(checker, site, &resolution).or_else(|| like_operand(checker, site)) {
        Some(problem) => Err(checker.failed_call(site, resolution, problem)),
        None => Err(checker.unresolved(site, resolution)),
    }
}

fn unknown_name(checker: &Checker, site: &CallSite, resolution: &Resolution) -> Option<Problem> {
    let (name, span) = (&*site.name.name, site.span);
    if site.form != CallForm::Function {
        return checker.catalog.routines_named(name).next().is_none().then(|| not_yet(&format!("[{name}]"), span));
    }
    let is_input_routine = ["_in", "_recv"].iter().any(|suffix| name.ends_with(suffix));
    let is_left_out = is_system_name(name)
        || name.starts_with("has_")
        || is_input_routine
        || LEFT_OUT.split(' ').any(|other| other == name);
    resolution.candidates.is_empty().then(|| match is_left_out {
        true => Problem::unsupported(&words::LEFT_OUT, span, facts![name]),
        false => problem!(words::NO_SUCH_FUNCTION, span, qualified(site.name)),
    })
}

/// LIKE, unlike the operator that it stands for, simply casts both sides to text.
fn like_operand(checker: &Checker, site: &CallSite) -> Option<Problem> {
    let is_keyword =
        site.name.name.contains("~~") && (site.name.span.end - site.name.span.start) as usize > site.name.name.len();
    let node = site.arguments.iter().find(|&&node| !checker.resolver().casts_implicitly(checker.ty(node), TEXT))?;
    (is_keyword && site.comparison.is_none())
        .then(|| no_cast(checker, *node, TEXT, CastContext::Implicit, "LIKE argument"))
}

/// Overloads that take part in the choice, and are then refused for these arguments.
fn refusal(checker: &Checker, site: &CallSite, resolution: &Resolution, arguments: &[Argument]) -> Option<Problem> {
    let (catalog, span) = (&*checker.catalog, site.span);
    let routine = catalog.routine(resolution.routine()?);
    let first = arguments.first()?.ty;
    let on_type = || not_yet(&format!("{} on {}", routine.name, spell(catalog, first, Style::Message)), span);
    match (&*routine.name, routine.parameters[0], shape(catalog, first)) {
        _ if routine.tag == FLAGGED => Some(Problem::unsupported(&words::FEATURE_FLAG, span, facts![&*routine.name])),
        ("sum", TypeId::INTERVAL, _) => Some(not_yet("sum(interval)", span)),
        ("string_agg", TypeId::BYTEA, _) => Some(not_yet("string_agg on BYTEA", span)),
        ("array_agg", TypeId::ANYARRAY, _) => Some(not_yet("array_agg on arrays", span)),
        ("array_agg", _, Shape::Map) | ("array_fill", _, Shape::Array | Shape::List | Shape::Map) => Some(on_type()),
        ("array_agg" | "array_fill", ..) if first.id == TypeId::BPCHAR => Some(on_type()),
        ("list_agg", ..) => refuse_char(first, "list_agg on char", span).err(),
        ("mz_row_size", _, shape) if shape != Shape::Record => Some(problem!(words::NEEDS_RECORD, span)),
        ("jsonb_build_object", ..) if arguments.len() % 2 == 1 => Some(problem!(words::ODD_ARGUMENTS, span)),
        _ => None,
    }
}

/// The type that each argument is cast to, and the result.
fn bind(
    checker: &mut Checker,
    site: &mut CallSite,
    resolution: &mut Resolution,
    arguments: &[Argument],
    notes: &mut Vec<Note>,
) -> Result<(Vec<Option<Type>>, Type)> {
    let Some(winner) = resolution.winner() else { return Err(not_modelled("this call", site.span)) };
    let (routine, parameters) =
        (checker.catalog.routine(winner.routine).clone(), winner.parameters(checker.catalog).to_vec());
    let solution = polymorphism::solve(checker.resolver(), arguments, &parameters);
    let variable = parameters.iter().position(|&parameter| family(parameter).is_some());
    let key = solution.key.or_else(|| polymorphism::default_key(checker.catalog, parameters[variable?]));
    let key_family = variable.and_then(|at| family(parameters[at])).unwrap_or(Family::Same);
    let culprit = variable.map_or(Cause::Other, |at| Cause::Untyped(site.arguments[at]));
    let span = site.span;
    let concrete = |checker: &mut Checker, declared: TypeId| match family(declared) {
        None => Ok(Type::of(declared)),
        Some(_) => key
            .and_then(|key| polymorphism::target(checker.catalog, declared, key, key_family))
            .ok_or_else(|| problem!(errors::UNKNOWN_POLYMORPHIC, span).because(culprit)),
    };
    let mut targets = Vec::with_capacity(parameters.len());
    for (at, &parameter) in parameters.iter().enumerate() {
        let (node, is_untyped) = (site.arguments[at], arguments[at].ty.is_unknown());
        targets.push(match parameter {
            TypeId::ANY => open_argument(checker, site, at, notes)?,
            TypeId::RECORD if matches!(checker.analysis[node].kind, NodeKind::Literal(Literal::Untyped(_))) => {
                return Err(problem!(words::RECORD_INPUT, checker.span(node)));
            }
            TypeId::RECORD if !is_untyped => None,
            _ => Some(concrete(checker, parameter)?),
        });
        settle_record(checker, node);
        if let (Some(ty), Some(_)) = (targets[at], family(parameter))
            && resolution.bindings.iter().all(|binding| binding.variable != parameter)
        {
            let argument = solution.source.filter(|&source| parameters[source] == parameter);
            resolution.bindings.push(Binding { variable: parameter, ty, argument });
        }
    }
    notes.extend(key.map_or(Vec::new(), |key| polymorphism::notes(checker.catalog, arguments, &parameters, key)));
    resolution.compatible = solution.walk;
    if let (Some(element), [_, target]) = (site.element, &mut targets[..]) {
        site.arguments[1] = convert_elements(checker, site.arguments[1], element, target.take())?;
    }
    let given = |at: usize| {
        arguments.get(at).map_or(TEXT, |argument| if argument.ty.is_unknown() { TEXT } else { argument.ty })
    };
    let result = match routine.result {
        TypeId::ANY => targets[0].unwrap_or(arguments[0].ty),
        ANYLIST => structure::list_of(checker.catalog, given(0)),
        ANYMAP if routine.kind == RoutineKind::Aggregate => structure::map_of(checker.catalog, given(1)),
        ANYMAP => concrete(checker, ANYLIST).and_then(|pairs| map_of_pairs(checker, site, pairs))?,
        TypeId::RECORD => {
            let mut fields = routine.details.outputs.to_vec();
            for field in &mut fields {
                field.ty = concrete(checker, field.ty.id)?.nullable_if(field.name != "key");
            }
            structure::record_of(checker.catalog, fields)
        }
        declared => concrete(checker, declared)?,
    };
    Ok((targets, result))
}

/// The target of an argument whose parameter takes anything.
fn open_argument(checker: &mut Checker, site: &CallSite, at: usize, notes: &mut Vec<Note>) -> Result<Option<Type>> {
    let node = site.arguments[at];
    let is_untyped = checker.ty(node).is_unknown();
    Ok(match &*site.name.name {
        // It reports the type from before any coercion.
        "pg_typeof" => {
            if is_record_literal(checker, node) {
                checker.analysis[node].ty = Type::of(TypeId::RECORD);
            }
            matches!(checker.analysis[node].kind, NodeKind::Parameter(_)).then_some(TEXT).filter(|_| is_untyped)
        }
        "+" => {
            notes.push(Note { rule: &words::PREFIX_PLUS, facts: Vec::new() });
            is_untyped.then_some(Type::of(TypeId::FLOAT8))
        }
        _ => is_untyped.then_some(TEXT),
    })
}

/// ANY and ALL take their collection apart, so it needs no cast of its own.
fn convert_elements(checker: &mut Checker, collection: NodeId, element: Type, to: Option<Type>) -> Result<NodeId> {
    let Some(to) = to.filter(|&to| !base_equal(checker.catalog, element, to)) else { return Ok(collection) };
    let to = match shape(checker.catalog, checker.ty(collection)) {
        Shape::List => structure::list_of(checker.catalog, to),
        _ => structure::array_of(checker.catalog, to),
    };
    checker.insert_cast(collection, to, CastMethod::Elements, CastContext::Implicit, Reason::Argument(1))
}

/// The result of `map_build`, which takes a list of records that hold a key and a value.
fn map_of_pairs(checker: &mut Checker, site: &CallSite, pairs: Type) -> Result<Type> {
    match inner(checker.catalog, pairs).and_then(|pair| checker.catalog.fields(pair)) {
        Some([key, value]) if key.ty.id == TypeId::TEXT => {
            let value = value.ty;
            Ok(structure::map_of(checker.catalog, value))
        }
        _ => Err(problem!(
            errors::NO_FUNCTION,
            site.span,
            format!("map_build({})", spell(checker.catalog, pairs, Style::Message))
        )),
    }
}

/// Only a function with several outputs gives several columns: a record that another returns stays whole.
pub fn table_columns(checker: &mut Checker, call: NodeId) -> Result<Vec<Field>> {
    let (catalog, ty) = (&*checker.catalog, checker.ty(call));
    let routine = checker.analysis[call].resolution().and_then(Resolution::routine).map(|id| catalog.routine(id));
    let name = match routine {
        Some(routine) if routine.result == TypeId::RECORD => {
            return Ok(catalog.fields(ty).unwrap_or_default().to_vec());
        }
        Some(routine) if routine.name.starts_with("jsonb_array_elements") => "value",
        _ => "",
    };
    Ok(vec![Field::new(name.into(), ty)])
}
