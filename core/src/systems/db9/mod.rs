//! db9, as its data types page describes it. Where the page is silent, PostgreSQL's rule is assumed, and marked so.

mod coercion;
mod phrases;
mod values;

use super::{About, System, postgres};
use crate::catalog::{CastContext, Catalog, Category, Modifier, Type, TypeId};
use crate::check::{CallSite, Checker, ExpressionRules, Outcome, Policy, Rules, StatementRules, Unified, define};
use crate::explain::{Citation, Voice};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::resolve::overloads::{self, Narrowing};
use crate::resolve::{Resolver, TypeRules, common};
use crate::span::Span;
use crate::syntax::ast;
use crate::syntax::grammar::{Feature, Grammar, features};
use crate::systems::db9::phrases as says;
use crate::tree::{CommonType, Construct, Literal, Node, NodeId, NodeKind, Note, Reason};
use crate::value::Semantics;
use builtins::VECTOR;

include!(concat!(env!("OUT_DIR"), "/db9.rs"));

pub static SYSTEM: System = System {
    about: About {
        name: "db9",
        title: "db9",
        version: "unversioned",
        verification: "From its data types page alone; steps that the page leaves out are marked as assumed.",
    },
    // db9 documents no grammar of its own, so PostgreSQL's is assumed. What it can call, show or index is not known.
    grammar: &Grammar {
        features: postgres::grammar::GRAMMAR.features
            & !features(&[Feature::CallAndShow, Feature::PlPgSql, Feature::Utilities, Feature::Attachments]),
        ..postgres::grammar::GRAMMAR
    },
    builtins: &builtins::BUILTINS,
    rules: &Db9,
    voice: &Db9,
};

struct Db9;

impl Rules for Db9 {
    fn policy(&self) -> &'static Policy {
        &Policy {
            knows_volatility: false,
            in_list_as_array: false,
            checks_attachments: false,
            else_first: false,
            system_columns: false,
            writes_through_views: false,
            derives_collations: false,
            holds_function_fields: false,
            checks_initial_states: false,
            xml_and_json: false,
            follows_time_zones: false,
            checks_transactions: false,
            ..Policy::POSTGRES
        }
    }

    fn values(&self) -> &'static dyn Semantics {
        &values::Values
    }

    /// The page lists no functions, so one that is missing here may well exist. So may anything on `vector`.
    fn decline(&self, catalog: &Catalog, problem: &Problem) -> Option<Problem> {
        let is_vector = |fact: &Fact| matches!(fact, Fact::Type(ty) if ty.id == VECTOR);
        let name = |at: usize| if let Some(Fact::Text(name)) = problem.facts.get(at) { &**name } else { "" };
        let subject = if problem.is(&errors::NO_FUNCTION) && catalog.routines_named(name(1)).next().is_none() {
            facts!["a function named ", name(1)]
        } else if problem.is(&errors::NO_RELATION) && is_system_table(name(0)) {
            facts!["the system table ", name(0)]
        } else if [&errors::NO_OPERATOR, &errors::NO_FUNCTION, &errors::NO_CAST].iter().any(|other| problem.is(other))
            && problem.facts.iter().any(is_vector)
        {
            facts!["this operation on ", VECTOR]
        } else {
            return None;
        };
        Some(undocumented(subject, problem.span))
    }
}

impl TypeRules for Db9 {
    fn best_match(&self, narrowing: &mut Narrowing) {
        narrowing.run(&[coercion::no_demotion]);
        narrowing.run(overloads::BEST_MATCH);
    }

    fn common_type(&self, resolver: Resolver, construct: Construct, inputs: &[(Span, Type)]) -> CommonType {
        let has_text = coercion::lets_text_win(construct) && inputs.iter().any(|(_, ty)| ty.id == TypeId::TEXT);
        let mut common =
            common::walk(resolver, construct, inputs, if has_text { coercion::text } else { coercion::promote });
        if matches!(construct, Construct::Intersect | Construct::Except) {
            common.notes.push(Note { rule: &says::LIKE_UNION, facts: facts![construct.keyword()] });
        }
        common
    }
}

impl ExpressionRules for Db9 {
    fn resolve_type(&self, checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
        let ast::TypeKind::Named(named) = &name.kind else { return checker.standard_type(name) };
        let id = checker.named_type(&named.name).map_err(|missing| refusal(named, name.span).unwrap_or(missing))?;
        match (id, &named.modifiers[..]) {
            (VECTOR, &[dimensions @ (1..)]) => Ok(Type::of(id).with(Modifier::Length(dimensions.unsigned_abs()))),
            (VECTOR, [_, ..]) => Err(problem!(says::BAD_DIMENSIONS, name.span)),
            (TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ, [(7..)]) => Err(problem!(says::PRECISION, name.span)),
            _ => checker.standard_type(name),
        }
    }

    fn refine(&self, checker: &mut Checker, node: &mut Node) -> Result<()> {
        if matches!(node.ty.id, TypeId::BIT | TypeId::TIMETZ) || checker.catalog.category(node.ty.id) == Category::RANGE
        {
            return Err(undocumented(facts![Fact::Source(node.span)], node.span));
        }
        node.notes.extend(documented(checker, node));
        Ok(())
    }

    fn convert(
        &self,
        checker: &mut Checker,
        node: NodeId,
        to: Type,
        context: CastContext,
        reason: Reason,
    ) -> Result<Option<NodeId>> {
        coercion::convert(checker, node, to, context, reason)
    }

    fn resolve_call(&self, checker: &mut Checker, site: &mut CallSite) -> Result<Outcome> {
        coercion::call(checker, site)
    }

    fn unify(&self, checker: &mut Checker, construct: Construct, inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        let inputs = coercion::strings_as_text(checker, construct, inputs)?;
        checker.standard_unify(construct, inputs, span)
    }
}

impl StatementRules for Db9 {
    /// `smallserial` reaches `resolve_type` as `smallint`, whose replacement would lose the sequence.
    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        define::apply(checker, definition, span).map_err(|problem| match definition {
            ast::Definition::Table(table) if problem.is(&says::REFUSED_TYPE) && has_serial_at(table, problem.span) => {
                refuse("SMALLSERIAL", "SERIAL", problem.span)
            }
            _ => problem,
        })
    }
}

impl Voice for Db9 {
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        postgres::spell(catalog, ty, with_modifier)
    }

    fn cite(&self, rule: &'static Rule) -> Citation {
        match rule.name {
            // These only report what happened; the rule that decided it has a step of its own.
            "common-type" | "operator-resolution" | "common-first" | "common-same" | "stored-value" | "expression" => {
                Citation { link: says::PAGE, assumed: false, remark: "" }
            }
            _ => Citation { link: rule.link, assumed: rule.link != says::PAGE, remark: "" },
        }
    }
}

fn has_serial_at(table: &ast::CreateTable, span: Span) -> bool {
    table.elements.iter().any(|element| match element {
        ast::TableElement::Column(ast::Column { serial: true, ty: Some(ty), .. }) => ty.span == span,
        _ => false,
    })
}

fn is_system_table(name: &str) -> bool {
    name.starts_with("pg_") || name.starts_with("information_schema.")
}

fn undocumented(subject: Vec<Fact>, span: Span) -> Problem {
    Problem::unsupported(&says::UNDOCUMENTED, span, vec![Fact::Phrase(subject)])
}

/// The error for a type that the page names as not supported, with the replacement that it gives.
fn refusal(named: &ast::NamedType, whole: Span) -> Option<Problem> {
    let (refused, replacement, span) = match &*named.name.name {
        "int2" => ("SMALLINT", "INTEGER", whole),
        "float4" => ("REAL", "DOUBLE PRECISION", whole),
        "bpchar" if named.default_modifiers => ("CHAR", "VARCHAR(1)", whole),
        // Only the name is replaced, so the length stays.
        "bpchar" => ("CHAR(n)", "VARCHAR", named.name.span),
        _ => return None,
    };
    Some(refuse(refused, replacement, span))
}

fn refuse(refused: &str, replacement: &'static str, span: Span) -> Problem {
    problem!(says::REFUSED_TYPE, span, refused, replacement).because(Cause::Replace(replacement))
}

/// What the page says about this cast or call, if anything.
fn documented(checker: &Checker, node: &Node) -> Option<Note> {
    use TypeId as T;
    let operand = &checker.analysis[*node.children.first()?];
    let note = |rule, facts| Some(Note { rule, facts });
    let NodeKind::Cast(cast) = &node.kind else {
        let has_interval = node.children.iter().any(|&child| checker.ty(child).id == T::INTERVAL);
        let shifts =
            matches!(&*node.resolution()?.name, "+" | "-") && matches!(node.ty.id, T::TIMESTAMP | T::TIMESTAMPTZ);
        return note(&says::MONTHS, Vec::new()).filter(|_| shifts && has_interval);
    };
    let written = cast.context == CastContext::Explicit;
    match (operand.ty.id, node.ty.id) {
        _ if matches!(operand.kind, NodeKind::Literal(Literal::Null)) => note(&says::NULL_CASTS, Vec::new()),
        (T::FLOAT8 | T::NUMERIC, T::INT4 | T::INT8) if written => note(&says::ROUNDS, facts![node.ty]),
        (T::FLOAT8 | T::NUMERIC, T::INT4 | T::INT8) => note(&says::WHOLE_ONLY, facts![operand.ty, node.ty]),
        (T::BOOL, T::INT4 | T::INT8) | (T::INT4 | T::INT8, T::BOOL) => note(&says::BOOLEAN_CAST, Vec::new()),
        (_, T::VARCHAR) if node.ty.modifier != Modifier::None => {
            note(if written { &says::TRUNCATES } else { &says::MUST_FIT }, vec![Fact::FullType(node.ty)])
        }
        (from, to) if !written && coercion::promotes(from, to) => note(&says::PROMOTED, facts![from, to]),
        (T::UNKNOWN | T::TEXT, T::TIMESTAMP | T::TIMESTAMPTZ | T::INTERVAL) => {
            note(&says::MILLISECONDS, facts![node.ty])
        }
        _ => None,
    }
}
