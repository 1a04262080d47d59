//! PostgreSQL 7.3, as its manual's Type Conversion chapter, its catalog and its source have it.

mod definitions;
mod expressions;
mod functions;
mod grammar;
mod input;
mod phrases;
mod regex;
mod resolution;
mod to_number;
mod values;

use super::{Citation, Policy, System};
use crate::catalog::{Builtins, CastContext, CastMethod, Catalog, Modifier, Type, TypeId};
use crate::check::{Checker, Unified, not_modelled};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::resolve::comparable::{self, Need};
use crate::resolve::overloads::Narrowing;
use crate::span::Span;
use crate::syntax::{Grammar, ast};
use crate::systems::postgres73::phrases as says;
use crate::tree::{Construct, Node, NodeId, Note, OutputColumn, Reason};
use crate::value::Semantics;

include!(concat!(env!("OUT_DIR"), "/postgres73.rs"));

pub struct Postgres73;

impl System for Postgres73 {
    fn builtins(&self) -> &'static Builtins {
        &builtins::BUILTINS
    }

    fn grammar(&self) -> &'static Grammar {
        &grammar::GRAMMAR
    }

    fn policy(&self) -> &'static Policy {
        &Policy {
            outputs_become_text: false,
            in_list_as_array: false,
            groups_by_primary_key: false,
            writes_through_views: false,
            error_codes: false,
            converts_function_results: false,
            domains_count_as_base: false,
            ..Policy::POSTGRES
        }
    }

    fn values(&self) -> &'static dyn Semantics {
        &values::Values
    }

    /// A `character` or `bit` with no length goes by that name, not as today's `bpchar` or `"bit"`.
    fn spell_column(&self, catalog: &Catalog, ty: Type) -> String {
        self.spell(catalog, ty, ty.modifier != Modifier::None)
    }

    fn reword(&self, catalog: &Catalog, problem: &mut Problem) {
        let first = if let Some(Fact::Text(text)) = problem.facts.first() { text.clone() } else { String::new() };
        let is = |message| problem.is(message);
        if is(&errors::NO_OPERATOR) || is(&errors::AMBIGUOUS_OPERATOR) {
            // The first fact is the call as it was written.
            problem.message = match problem.facts.first() {
                Some(Fact::Phrase(parts)) if matches!(parts[..], [Fact::Type(_), _]) => &says::NO_POSTFIX_OPERATOR,
                Some(Fact::Phrase(parts)) if parts.len() == 2 => &says::NO_PREFIX_OPERATOR,
                _ => &says::NO_BINARY_OPERATOR,
            };
        } else if (is(&errors::NO_RELATION) || is(&errors::NO_TYPE)) && first.starts_with("pg_") {
            *problem = not_modelled("a system table of 7.3", problem.span);
        } else if is(&errors::NO_FUNCTION)
            && matches!(problem.facts.get(1), Some(Fact::Text(name)) if is_io_function(catalog, name))
        {
            *problem = not_modelled("a type's input or output function", problem.span);
        } else if is(&errors::NO_COLUMN) && first == "oid" {
            *problem = not_modelled("the system column oid", problem.span);
        } else if is(&errors::MISSING_FROM) {
            *problem = Problem::unsupported(&says::IMPLICIT_FROM, problem.span, facts![first]);
        } else if first == "COALESCE" && (is(&errors::TYPES_DO_NOT_MATCH) || is(&errors::COULD_NOT_CONVERT)) {
            problem.facts[0] = if is(&errors::COULD_NOT_CONVERT) { "CASE/WHEN" } else { "CASE" }.into();
        }
        crate::phrases::reword(problem, says::REWORDED);
    }

    fn cite(&self, rule: &'static Rule) -> Citation {
        Citation { link: says::link(rule), assumed: false, remark: says::remark(rule) }
    }

    fn resolve_type(&self, checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
        let ty = checker.standard_type(name)?;
        let ast::TypeKind::Named(named) = &name.kind else { return Ok(ty) };
        let problem = match (ty.modifier, &named.modifiers[..]) {
            (Modifier::Decimal { .. }, &[precision, scale]) if !(0..=precision).contains(&scale) => {
                problem!(says::NUMERIC_SCALE, name.span, i64::from(scale), i64::from(precision))
            }
            (Modifier::Precision(_) | Modifier::Interval { .. }, [digits @ (7..)]) => {
                problem!(says::SECOND_DIGITS, name.span, format!("{}({digits})", named.name.name.to_ascii_uppercase()))
            }
            _ => return Ok(ty),
        };
        Err(problem.because(Cause::Syntax))
    }

    fn expression(&self, checker: &mut Checker, expr: &ast::Expr) -> Result<Option<NodeId>> {
        expressions::check(checker, expr)
    }

    fn refine(&self, checker: &mut Checker, node: &mut Node) -> Result<()> {
        expressions::refine(checker, node)
    }

    fn admit_query(&self, _checker: &mut Checker, query: &ast::Query) -> Result<()> {
        expressions::admit(query)
    }

    fn find_cast(&self, catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
        resolution::find_cast(catalog, from.id, to.id, context)
    }

    fn convert(
        &self,
        checker: &mut Checker,
        node: NodeId,
        to: Type,
        context: CastContext,
        reason: Reason,
    ) -> Result<Option<NodeId>> {
        match reason {
            // Outside UNION and CASE nothing falls back to text.
            Reason::Fallback => Ok(Some(node)),
            // A composite type has no input routine.
            _ if checker.ty(node).is_unknown() && checker.catalog.is_composite(to.id) => Ok(None),
            _ => checker.standard_convert(node, to, context, reason),
        }
    }

    fn best_match(&self, narrowing: &mut Narrowing) {
        resolution::best_match(narrowing);
    }

    fn unify(&self, checker: &mut Checker, construct: Construct, inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        let mut unified = checker.standard_unify(construct, inputs, span)?;
        let facts = facts![construct.keyword()];
        if construct == Construct::Coalesce {
            unified.common.notes.push(Note { rule: &says::AS_CASE, facts: facts.clone() });
        }
        if unified.ty.modifier != Modifier::None && !matches!(construct, Construct::Case | Construct::JoinUsing) {
            unified.ty.modifier = Modifier::None;
            unified.common.notes.push(Note { rule: &says::SET_MODIFIER, facts });
        }
        Ok(unified)
    }

    /// 7.3 groups by sorting, and sorts with whichever operator is named `<`.
    fn is_comparable(&self, catalog: &Catalog, ty: Type, _need: Need) -> bool {
        let orders = |id: TypeId| catalog.routines_named("<").any(|less| *catalog.routine(less).parameters == [id, id]);
        comparable::operator_class(catalog, ty.id, Need::Ordering).is_some() || orders(ty.id)
    }

    fn outputs(&self, checker: &mut Checker, _items: &[ast::SelectItem], columns: &mut [OutputColumn]) -> Result<()> {
        columns.iter().try_for_each(|column| expressions::output(checker, column.node))
    }

    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        definitions::apply(checker, definition, span)
    }
}

/// Such as `int4in` or `date_out`, which the catalog leaves out.
fn is_io_function(catalog: &Catalog, name: &str) -> bool {
    let stem = name.strip_suffix("in").or(name.strip_suffix("out"));
    stem.is_some_and(|stem| catalog.find_type(None, stem.trim_end_matches('_')).is_some())
}

/// The error for something that only later grammars have.
fn later_syntax(what: &str, span: Span) -> Problem {
    problem!(says::LATER_SYNTAX, span, what).because(Cause::Syntax)
}
