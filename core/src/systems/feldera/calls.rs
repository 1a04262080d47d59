//! Choosing a form of an operator or function. There is no ranking: each parameter names a family, and the first form
//! that fits is taken.

use super::nullability::{self, Nulls};
use super::results::Derivation;
use super::spelling::{Style, spell};
use super::types::*;
use super::{builtins, comparisons, refusal};
use crate::catalog::{Catalog, Namespace, Routine, RoutineId, Type, TypeId};
use crate::check::{CallSite, Checker, Outcome, Resolved, not_modelled, qualified};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, facts, problem};
use crate::resolve::candidates::{self, Notation};
use crate::resolve::overloads::Narrowing;
use crate::span::Span;
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{CallForm, Comparison, Note, Resolution};

/// The tag of the routine that constructs a structure.
pub const CONSTRUCTOR: u8 = Nulls::Never as u8;

/// The names that the parser gives to what is written with keywords, and Feldera's.
const KEYWORD_FORMS: [(&str, &str); 11] = [
    ("~~", "LIKE"),
    ("!~~", "NOT LIKE"),
    ("~~*", "ILIKE"),
    ("!~~*", "NOT ILIKE"),
    ("~", "RLIKE"),
    ("!~", "NOT RLIKE"),
    ("like_escape", "ESCAPE"),
    ("btrim", "TRIM"),
    ("ltrim", "TRIM LEADING"),
    ("rtrim", "TRIM TRAILING"),
    ("ceiling", "CEIL"),
];

/// Feldera has these, and the spatial functions, which start with `ST_`.
const UNMODELLED: [&str; 6] = ["DATE", "TIME", "TIMESTAMP", "TUMBLE", "HOP", "SESSION"];

pub fn resolve(checker: &mut Checker, site: &mut CallSite) -> Result<Outcome> {
    let name = catalog_name(checker, site)?;
    nullability::look_before_grouping(checker, site, &name);
    let mut types = checker.argument_types(site);
    let mut narrowing = Narrowing::new(checker.resolver(), &name, site.form, types.clone());
    candidates::gather(&mut narrowing, Notation::default());
    let mut notes = Vec::new();
    if matches!(&*name, "+" | "-" | "*" | "/" | "%" | "DIV_NULL") {
        follow_the_number(&mut narrowing, &mut types);
    }
    narrow(&mut narrowing, &types);
    let resolution = narrowing.finish();
    let (Some(winner), Some(routine)) = (resolution.winner(), resolution.routine()) else {
        let mut problem = unresolved(checker.catalog, site, &resolution);
        if name == "-" && types.len() == 2 && types.iter().all(|&ty| checker.catalog.is(ty, DATETIME)) {
            problem = refusal(checker, problem, &rules::DIFFERENCE);
        }
        return Err(checker.failed_call(site, resolution, problem));
    };
    let parameters = winner.parameters(checker.catalog).to_vec();
    for (at, (ty, &parameter)) in types.iter_mut().zip(&parameters).enumerate() {
        if let Some(to) = conversion(checker.catalog, *ty, parameter).filter(|_| !fits(checker.catalog, *ty, parameter))
        {
            let facts = facts![at + 1, Fact::FullType(*ty), parameter, Fact::FullType(to)];
            notes.push(Note { rule: &rules::FAMILY_CONVERSION, facts });
            *ty = to;
        }
    }
    let mut derivation = Derivation { checker, site, resolution, routine, parameters, types, notes };
    let derived = derivation.result();
    let Derivation { resolution, types, mut notes, .. } = derivation;
    let result = match derived {
        Ok(result) => result,
        Err(problem) => return Err(checker.failed_call(site, resolution, problem)),
    };
    let result = result.nullable_if(nullability::of_call(checker, site, routine, result, &mut notes));
    Ok(Outcome::Call(Box::new(Resolved { resolution, targets: types.into_iter().map(Some).collect(), result, notes })))
}

/// Built-in names ignore case, and the catalog has them in capitals.
fn catalog_name(checker: &mut Checker, site: &CallSite) -> Result<String> {
    checker.require_modelled_name(Namespace::Routines, site.name)?;
    let by_keywords = site.syntax.is_none_or(|call| call.sql_syntax) || site.name.name == "ceiling";
    let written = if by_keywords { site.name.name.clone() } else { qualified(site.name) };
    if by_keywords && written == "similar_to_escape" {
        return Err(problem!(messages::NOT_IMPLEMENTED, site.span, "SIMILAR TO"));
    }
    if let Some(form) = KEYWORD_FORMS.iter().find(|form| by_keywords && form.0 == written) {
        return Ok(form.1.into());
    }
    let capitals = written.to_ascii_uppercase();
    let exists = |name: &str| checker.catalog.routines_named(name).next().is_some();
    if !site.names.is_empty() {
        return Err(not_modelled("a named argument", site.span));
    }
    if !exists(&written) && (UNMODELLED.contains(&&*capitals) || capitals.starts_with("ST_")) {
        return Err(not_modelled(&capitals, site.span));
    }
    Ok(if exists(&written) || !exists(&capitals) { written } else { capitals })
}

/// In arithmetic, a string or NULL beside a number takes that number's type.
fn follow_the_number(narrowing: &mut Narrowing, types: &mut [Type]) {
    let catalog = narrowing.resolver.catalog;
    let [left, right] = types else { return };
    let (number, other) = if catalog.is(*left, NUMBER) { (*left, right) } else { (*right, left) };
    match catalog.class(*other) {
        _ if !catalog.is(number, NUMBER) => {}
        NULL => *other = number,
        CHARACTER => {
            *other = if catalog.is(number, DECIMAL) { STRING_AS_NUMBER } else { number };
            narrowing.record(&rules::STRING_IN_ARITHMETIC, facts![Fact::FullType(*other)]);
        }
        _ => {}
    }
}

fn narrow(narrowing: &mut Narrowing, types: &[Type]) {
    let catalog = narrowing.resolver.catalog;
    let mut running = narrowing.resolution.candidates.iter().filter(|candidate| candidate.removed.is_none());
    let Some(id) = running.next().map(|candidate| candidate.routine) else { return };
    let tag = catalog.routine(id).tag;
    let misfit = |parameters: &[TypeId], test: &dyn Fn(Type, TypeId) -> bool| {
        types.iter().zip(parameters).position(|(&ty, &parameter)| !test(ty, parameter))
    };
    if !catalog.is_builtin_routine(id) && tag != CONSTRUCTOR {
        let same_name = |ty: Type, id| ty.id == id || catalog.is(ty, NULL | (catalog.class(Type::of(id)) & COMPOUND));
        return narrowing.remove(&rules::BY_TYPE_NAME, Vec::new(), &|_, parameters| misfit(parameters, &same_name));
    }
    let as_it_is = |ty, parameter| fits(catalog, ty, parameter);
    let converted = |ty, parameter| fits(catalog, ty, parameter) || conversion(catalog, ty, parameter).is_some();
    if tag / 10 % 10 == 1 || narrowing.survivors().any(|parameters| misfit(parameters, &as_it_is).is_none()) {
        narrowing.remove(&rules::FAMILY, Vec::new(), &|_, parameters| misfit(parameters, &as_it_is));
    } else {
        narrowing.remove(&rules::FAMILY_OR_CONVERSION, Vec::new(), &|_, parameters| misfit(parameters, &converted));
    }
    if narrowing.survivors().nth(1).is_some() {
        let first = narrowing.survivors().next().unwrap_or_default().to_vec();
        narrowing.keep_exactly(&rules::FIRST_FORM, Vec::new(), &first);
    }
}

/// Whether the argument is in the parameter's family.
fn fits(catalog: &Catalog, ty: Type, parameter: TypeId) -> bool {
    let wanted = Type::of(parameter);
    match parameter {
        builtins::UNIT | builtins::PREDICATE => ty.id == parameter,
        builtins::LAMBDA => matches!(ty.id, builtins::LAMBDA | builtins::PREDICATE),
        builtins::ONLY_INT4 => matches!(ty.id, TypeId::INT4 | builtins::NULL),
        _ if *catalog.kind(parameter) == crate::catalog::TypeKind::Pseudo => {
            catalog.is(ty, catalog.class(wanted) | NULL)
        }
        _ => catalog.is(ty, catalog.family(wanted) | NULL),
    }
}

/// What an argument that is not in the parameter's family is cast to, if anything.
fn conversion(catalog: &Catalog, ty: Type, parameter: TypeId) -> Option<Type> {
    let wanted = catalog.class(Type::of(parameter));
    Some(match (catalog.class(ty), wanted) {
        (CHARACTER, _) if parameter == builtins::ANY_INTEGER => Type::of(TypeId::INT8),
        (CHARACTER, _) if wanted & NUMBER != 0 && parameter != builtins::ANY_FLOAT => STRING_AS_NUMBER,
        (CHARACTER, DATE | TIME | TIMESTAMP) | (DATE, TIMESTAMP) | (TIMESTAMP, DATE) => Type::of(parameter),
        (CHARACTER, BINARY) => Type::of(TypeId::BYTEA),
        (BINARY, _) if parameter == builtins::ONLY_CHARACTER => return None,
        (class, CHARACTER | STRING) if class & ATOMIC != 0 => VARCHAR,
        (FLOAT, EXACT) if ty.id == TypeId::FLOAT4 => decimal(14, 7),
        (FLOAT, EXACT) => decimal(30, 15),
        _ => return None,
    })
}

fn unresolved(catalog: &Catalog, site: &CallSite, resolution: &Resolution) -> Problem {
    let counted = resolution
        .candidates
        .iter()
        .find(|candidate| candidate.removed.is_some_and(|removal| removal.argument.is_some()));
    match (counted, resolution.candidates.first()) {
        (Some(candidate), _) => misapplied(catalog, site, candidate.routine, &resolution.arguments),
        (None, Some(first)) => {
            let routine = catalog.routine(first.routine);
            problem!(messages::ARGUMENT_COUNT, site.span, message_name(routine), routine.parameters.len())
        }
        _ if site.form != CallForm::Function => problem!(messages::ENCOUNTERED, site.name.span, &resolution.name),
        _ => {
            let family = |&ty: &Type| match catalog.family(ty) {
                NUMBER => "<NUMERIC>".into(),
                CHARACTER => "<CHARACTER>".into(),
                _ => format!("<{}>", spell(catalog, ty, Style::Bare)).into(),
            };
            let families = Fact::List(resolution.arguments.iter().map(family).collect());
            problem!(errors::NO_FUNCTION, site.span, families, &resolution.name)
        }
    }
}

fn message_name(routine: &Routine) -> String {
    if routine.tag >= 100 { routine.name.to_ascii_lowercase() } else { routine.name.to_string() }
}

/// The error for arguments that the routine does not take.
pub fn misapplied(catalog: &Catalog, site: &CallSite, id: RoutineId, types: &[Type]) -> Problem {
    let routine = catalog.routine(id);
    let name = match site.comparison {
        Some(Comparison::Distinct) => "IS DISTINCT FROM".into(),
        Some(Comparison::NotDistinct) => "IS NOT DISTINCT FROM".into(),
        Some(_) => return problem!(messages::INCOMPATIBLE_VALUES, site.span, "IN"),
        // The `=` of USING or NATURAL is not written, so the whole call has the span of the column's name.
        None if routine.name == "=" && site.name.span == site.span => {
            return problem!(messages::USING_TYPES, site.span);
        }
        None => message_name(routine),
    };
    let is_operator = site.form != CallForm::Function;
    let declared: Vec<Type> = routine.parameters.iter().copied().map(Type::of).collect();
    cannot_apply(catalog, &name, types, is_operator, &applied(catalog, &name, &declared, is_operator), site.span)
}

pub fn cannot_apply(
    catalog: &Catalog,
    name: &str,
    types: &[Type],
    is_operator: bool,
    form: &str,
    span: Span,
) -> Problem {
    problem!(messages::CANNOT_APPLY, span, name, applied(catalog, name, types, is_operator), form)
}

/// `SIN(<DATE>)` or `<DATE> + <INTEGER>`.
pub fn applied(catalog: &Catalog, name: &str, types: &[Type], is_operator: bool) -> String {
    let bracketed = |&ty: &Type| match spell(catalog, ty, Style::Message) {
        family if family.starts_with('<') => family,
        name => format!("<{name}>"),
    };
    let types: Vec<String> = types.iter().map(bracketed).collect();
    match &types[..] {
        [operand] if name.starts_with("IS ") => format!("{operand} {name}"),
        [operand] if is_operator => format!("{name}{operand}"),
        [left, rest @ ..] if is_operator => format!("{left} {name} {}", rest.join(" AND ")),
        _ => format!("{name}({})", types.join(", ")),
    }
}

impl Derivation<'_, '_, '_> {
    /// The error for arguments that are in the right families, but that `rule` rules out.
    pub fn misapplied(&mut self, rule: &'static crate::phrases::Rule) -> Problem {
        let problem = misapplied(self.checker.catalog, self.site, self.routine, &self.resolution.arguments);
        refusal(self.checker, problem, rule)
    }

    /// Brings the two operands of a comparison to one type.
    pub fn compare(&mut self, operator: &str) -> Result<()> {
        let is_equality = matches!(operator, "=" | "<>" | "NULLIF")
            && !matches!(self.site.comparison, Some(Comparison::Distinct | Comparison::NotDistinct));
        let catalog = &mut *self.checker.catalog;
        for (side, other) in [(0, 1), (1, 0)] {
            let is_literal =
                matches!(self.checker.analysis[self.site.arguments[side]].kind, crate::tree::NodeKind::Literal(_));
            if is_equality
                && is_literal
                && catalog.is(self.types[side], NUMBER)
                && catalog.is(self.types[other], BOOLEAN)
            {
                self.types[side] = BOOL;
                self.notes.push(Note { rule: &rules::COMPARE_TRUTH, facts: Vec::new() });
            }
        }
        if !comparisons::align(catalog, &mut self.types, &mut self.notes) {
            let (left, right) = (self.types[0], self.types[1]);
            if catalog.class(left) | catalog.class(right) == ROW
                && catalog.parts(left).len() != catalog.parts(right).len()
            {
                return Err(problem!(errors::ROW_LENGTHS, self.site.span));
            }
            return Err(self.misapplied(&rules::NOT_COMPARABLE));
        }
        let equality = is_equality.then_some(if operator == "<>" { "<>" } else { "=" });
        comparisons::check_supported(self.checker, &self.types, equality, self.site.span)
    }
}
