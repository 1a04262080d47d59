//! PostgreSQL 7.3, as its manual's Type Conversion chapter, its catalog and its source have it.

mod definitions;
mod expressions;
mod functions;
mod grammar;
mod input;
mod phrases;
mod resolution;
mod values;

use super::{About, System, postgres};
use crate::catalog::{CastContext, CastMethod, Catalog, Modifier, Type, TypeId};
use crate::check::{Checker, ExpressionRules, Policy, Rules, StatementRules, Unified, not_modelled};
use crate::explain::{Citation, Voice};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, Words, facts, problem};
use crate::resolve::TypeRules;
use crate::resolve::casts::is_binary_coercible;
use crate::resolve::comparable::{self, Need};
use crate::resolve::overloads::Narrowing;
use crate::span::Span;
use crate::syntax::ast;
use crate::systems::postgres73::phrases as says;
use crate::tree::{Construct, Node, NodeId, Note, OutputColumn, Reason};
use crate::value::Semantics;

include!(concat!(env!("OUT_DIR"), "/postgres73.rs"));

pub static SYSTEM: System = System {
    about: About {
        name: "postgres-7.3",
        title: "PostgreSQL 7.3",
        version: "7.3",
        verification: "From its manual, catalog and source; not checked against a server.",
    },
    grammar: &grammar::GRAMMAR,
    builtins: &builtins::BUILTINS,
    rules: &Postgres73,
    voice: &Postgres73,
};

struct Postgres73;

impl Rules for Postgres73 {
    fn policy(&self) -> &'static Policy {
        &Policy {
            knows_volatility: false,
            outputs_become_text: false,
            in_list_as_array: false,
            groups_by_primary_key: false,
            checks_attachments: false,
            writes_through_views: false,
            derives_collations: false,
            holds_function_fields: false,
            checks_initial_states: false,
            follows_time_zones: false,
            checks_transactions: false,
            ..Policy::POSTGRES
        }
    }

    fn values(&self) -> &'static dyn Semantics {
        &values::Values
    }

    /// 7.3 finds some names that its catalog here leaves out, and adds a missing table to FROM by itself.
    fn decline(&self, catalog: &Catalog, problem: &Problem) -> Option<Problem> {
        let text = |at: usize| if let Some(Fact::Text(text)) = problem.facts.get(at) { &**text } else { "" };
        let is = |message| problem.is(message);
        let what = if (is(&errors::NO_RELATION) || is(&errors::NO_TYPE)) && text(0).starts_with("pg_") {
            "a system table of 7.3"
        } else if is(&errors::NO_FUNCTION) && is_io_function(catalog, text(1)) {
            "a type's input or output function"
        } else if is(&errors::NO_COLUMN) && text(0) == "oid" {
            "the system column oid"
        } else {
            return is(&errors::MISSING_FROM)
                .then(|| Problem::unsupported(&says::IMPLICIT_FROM, problem.span, facts![text(0)]));
        };
        Some(not_modelled(what, problem.span))
    }
}

impl TypeRules for Postgres73 {
    fn find_cast(&self, catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
        resolution::find_cast(catalog, from.id, to.id, context)
    }

    /// A domain is a type like any other.
    fn beside_others(&self, _catalog: &Catalog, id: TypeId) -> TypeId {
        id
    }

    fn best_match(&self, narrowing: &mut Narrowing) {
        resolution::best_match(narrowing);
    }

    /// 7.3 groups by sorting, and sorts with whichever operator is named `<`.
    fn is_comparable(&self, catalog: &Catalog, ty: Type, _need: Need) -> bool {
        let orders = |id: TypeId| catalog.routines_named("<").any(|less| *catalog.routine(less).parameters == [id, id]);
        comparable::operator_class(catalog, ty.id, Need::Ordering).is_some() || orders(ty.id)
    }
}

impl ExpressionRules for Postgres73 {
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
}

impl StatementRules for Postgres73 {
    fn admit_query(&self, _checker: &mut Checker, query: &ast::Query) -> Result<()> {
        expressions::admit(query)
    }

    fn outputs(&self, checker: &mut Checker, _items: &[ast::SelectItem], columns: &mut [OutputColumn]) -> Result<()> {
        columns.iter().try_for_each(|column| expressions::output(checker, column.node))
    }

    /// Nothing converts what a body returns, so it must be stored like the declared type.
    fn may_return(&self, catalog: &Catalog, from: TypeId, to: TypeId) -> bool {
        is_binary_coercible(catalog, from, to)
    }

    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        definitions::apply(checker, definition, span)
    }
}

impl Voice for Postgres73 {
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        postgres::spell(catalog, ty, with_modifier)
    }

    /// A `character` or `bit` with no length goes by that name, not as today's `bpchar` or `"bit"`.
    fn shows_modifier(&self, ty: Type) -> bool {
        ty.modifier != Modifier::None
    }

    fn reword(&self, _catalog: &Catalog, problem: &Problem) -> Words {
        let mut own = problem.words(says::REWORDED);
        let is = |message| problem.is(message);
        match problem.facts.first() {
            // The first fact is the call as it was written.
            call if is(&errors::NO_OPERATOR) || is(&errors::AMBIGUOUS_OPERATOR) => {
                own.message = match call {
                    Some(Fact::Phrase(parts)) if matches!(parts[..], [Fact::Type(_), _]) => &says::NO_POSTFIX_OPERATOR,
                    Some(Fact::Phrase(parts)) if parts.len() == 2 => &says::NO_PREFIX_OPERATOR,
                    _ => &says::NO_BINARY_OPERATOR,
                };
            }
            Some(Fact::Text(construct)) if construct == Construct::Coalesce.keyword() => {
                if is(&errors::TYPES_DO_NOT_MATCH) {
                    own.facts[0] = "CASE".into();
                } else if is(&errors::COULD_NOT_CONVERT) {
                    own.facts[0] = "CASE/WHEN".into();
                }
            }
            _ => {}
        }
        own
    }

    fn cite(&self, rule: &'static Rule) -> Citation {
        Citation { link: says::link(rule), assumed: false, remark: says::remark(rule) }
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
