//! Feldera, whose queries are typed by Apache Calcite: by families instead of ranked overloads, with a precision or
//! length for every result, and with nullability in every type.

mod calls;
mod casts;
mod common;
mod comparisons;
mod definitions;
mod expressions;
mod grammar;
mod literals;
mod nullability;
mod phrases;
mod queries;
mod results;
mod spelling;
mod type_names;
mod types;
mod units;
mod values;

use super::{About, System};
use crate::catalog::{CastContext, CastMethod, Catalog, Field, Routine, Type, TypeId, TypeKind};
use crate::check::{CallSite, Checker, ExpressionRules, Outcome, Policy, Rules, StatementRules, Unified, not_modelled};
use crate::explain::{Citation, Voice};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, Words};
use crate::resolve::TypeRules;
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Construct, Node, NodeId, NodeKind, Note, OutputColumn, Reason};
use crate::value::Semantics;
use phrases::messages::SHARED;
use spelling::Style;
use types::Types;

include!(concat!(env!("OUT_DIR"), "/feldera.rs"));

pub static SYSTEM: System = System {
    about: About {
        name: "feldera",
        title: "Feldera",
        version: "August 2026",
        verification: "From its documentation, source and tests; not checked against a server.",
    },
    grammar: &grammar::GRAMMAR,
    builtins: &builtins::BUILTINS,
    rules: &Feldera,
    voice: &Feldera,
};

struct Feldera;

impl Rules for Feldera {
    fn policy(&self) -> &'static Policy {
        &Policy {
            knows_volatility: false,
            outputs_become_text: false,
            in_list_as_array: false,
            else_first: false,
            compares_rows_by_field: false,
            functional_notation: false,
            system_columns: false,
            lateral_aliases: true,
            bare_field_access: true,
            groups_by_primary_key: false,
            checks_attachments: false,
            ordinality: TypeId::INT4,
            nullability: true,
            writes_through_views: false,
            derives_collations: false,
            declares_types_first: true,
            follows_time_zones: false,
            checks_transactions: false,
            ..Policy::POSTGRES
        }
    }

    fn values(&self) -> &'static dyn Semantics {
        &values::Runtime
    }

    /// A shared error that has no counterpart here is PostgreSQL's verdict, so it says nothing of Feldera.
    fn decline(&self, _catalog: &Catalog, problem: &Problem) -> Option<Problem> {
        let is_shared = !problem.message.code.is_empty() && problem.cause != Cause::Syntax;
        let has_counterpart = casts::missing(problem).is_some() || SHARED.iter().any(|(shared, _)| problem.is(shared));
        (is_shared && !has_counterpart).then(|| not_modelled("what Feldera makes of this", problem.span))
    }
}

impl TypeRules for Feldera {
    fn find_cast(&self, catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
        casts::find(catalog, from, to, context)
    }

    fn is_comparable(&self, _catalog: &Catalog, _ty: Type, _need: Need) -> bool {
        true
    }
}

impl ExpressionRules for Feldera {
    /// `refine` refuses every comparison of rows, in Feldera's own words.
    fn compares_rows(&self, _operator: &Routine) -> bool {
        true
    }

    fn resolve_type(&self, checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
        type_names::resolve(checker, name)
    }

    fn row_type(&self, catalog: &mut Catalog, fields: Vec<Field>) -> Type {
        catalog.row(fields)
    }

    fn expression(&self, checker: &mut Checker, expr: &ast::Expr) -> Result<Option<NodeId>> {
        expressions::check(checker, expr)
    }

    fn refine(&self, checker: &mut Checker, node: &mut Node) -> Result<()> {
        type_names::check_size(checker.catalog, node.ty, node.span)?;
        expressions::admit(checker, node)?;
        nullability::infer(checker, node);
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
        casts::convert(checker, node, to, context, reason)
    }

    fn demand(&self, checker: &mut Checker, node: NodeId, ty: TypeId, clause: &'static str) -> Result<NodeId> {
        expressions::demand(checker, node, ty, clause)
    }

    fn resolve_call(&self, checker: &mut Checker, site: &mut CallSite) -> Result<Outcome> {
        calls::resolve(checker, site)
    }

    fn unify(&self, checker: &mut Checker, construct: Construct, inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        common::unify(checker, construct, inputs, span)
    }

    fn subscript(&self, checker: &mut Checker, container: NodeId, steps: &[ast::Step], span: Span) -> Result<NodeId> {
        expressions::subscripts(checker, container, steps, span)
    }

    fn field(&self, checker: &mut Checker, row: NodeId, name: &ast::Ident, span: Span) -> Result<NodeId> {
        expressions::field(checker, row, name, span)
    }
}

impl StatementRules for Feldera {
    fn admit_statement(&self, statement: &ast::Statement) -> Result<()> {
        queries::admit_statement(statement)
    }

    fn admit_query(&self, _checker: &mut Checker, query: &ast::Query) -> Result<()> {
        queries::admit(query)
    }

    fn table_columns(&self, checker: &mut Checker, call: NodeId) -> Result<Option<Vec<Field>>> {
        Ok(Some(queries::unnested(checker, call)))
    }

    fn outputs(&self, checker: &mut Checker, items: &[ast::SelectItem], columns: &mut [OutputColumn]) -> Result<()> {
        queries::name_outputs(checker, items, columns)
    }

    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        definitions::apply(checker, definition, span)
    }
}

impl Voice for Feldera {
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        spelling::spell(catalog, ty, if with_modifier { Style::Written } else { Style::Bare })
    }

    fn is_family(&self, catalog: &Catalog, id: TypeId) -> bool {
        *catalog.kind(id) == TypeKind::Pseudo && !id.is_shared() && id != builtins::ONLY_INT4
    }

    #[cfg(feature = "playground")]
    fn is_listed(&self, catalog: &Catalog, id: TypeId) -> bool {
        *catalog.kind(id) != TypeKind::Pseudo
    }

    fn reword(&self, catalog: &Catalog, problem: &Problem) -> Words {
        casts::missing(problem)
            .map_or_else(|| problem.words(&SHARED), |(from, to)| casts::refusal_words(catalog, from, to))
    }

    fn cite(&self, rule: &'static Rule) -> Citation {
        phrases::cite(rule)
    }
}

/// Records, once, a rule that bears on the statement but on none of its nodes.
fn remark(checker: &mut Checker, rule: &'static Rule, facts: Vec<Fact>) {
    if checker.analysis.notes.iter().all(|note| note.rule != rule) {
        checker.analysis.notes.push(Note { rule, facts });
    }
}

/// The problem, with the rule behind it on record in place of any remark.
fn refusal(checker: &mut Checker, problem: Problem, rule: &'static Rule) -> Problem {
    checker.analysis.notes = vec![Note { rule, facts: Vec::new() }];
    problem
}

fn add_special(
    checker: &mut Checker,
    name: &'static str,
    ty: Type,
    children: Vec<NodeId>,
    span: Span,
) -> Result<NodeId> {
    checker.node(span, ty, NodeKind::Special(name), children)
}
