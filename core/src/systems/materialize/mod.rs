//! Materialize, by its "SQL data types" page and, where that page is silent, its release of early 2026.

mod calls;
mod casts;
mod clauses;
mod common;
mod constructors;
mod definitions;
mod expressions;
mod grammar;
mod overloads;
mod phrases;
mod polymorphism;
mod structure;
mod subscripts;
mod type_names;
mod values;

use super::{About, System};
use crate::catalog::{CastContext, CastMethod, Catalog, Field, Routine, Type, TypeId};
use crate::check::{CallSite, Checker, ExpressionRules, Outcome, Policy, Rules, StatementRules, Unified};
use crate::explain::{Citation, Voice};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, Words};
use crate::resolve::comparable::Need;
use crate::resolve::{Resolver, TypeRules};
use crate::span::Span;
use crate::syntax::ast;
use crate::systems::materialize::phrases as words;
use crate::tree::{CommonType, Construct, Input, Node, NodeId, OutputColumn, Reason};
use crate::value::Semantics;
use type_names::Style;

include!(concat!(env!("OUT_DIR"), "/materialize.rs"));

pub static SYSTEM: System = System {
    about: About {
        name: "materialize",
        title: "Materialize",
        version: "early 2026",
        verification: "From its documentation, source and tests; not checked against a server.",
    },
    grammar: &grammar::GRAMMAR,
    builtins: &builtins::BUILTINS,
    rules: &Materialize,
    voice: &Materialize,
};

struct Materialize;

impl Rules for Materialize {
    fn policy(&self) -> &'static Policy {
        &Policy {
            knows_volatility: false,
            defers_untyped_outputs: false,
            in_list_as_array: false,
            else_first: false,
            functional_notation: false,
            system_columns: false,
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

    fn decline(&self, _catalog: &Catalog, problem: &Problem) -> Option<Problem> {
        let is_lookup = problem.is(&errors::NO_RELATION) || problem.is(&errors::NO_SCHEMA);
        (is_lookup && matches!(problem.facts.first(), Some(Fact::Text(name)) if is_system_name(name)))
            .then(|| Problem::unsupported(&words::LEFT_OUT, problem.span, problem.facts.clone()))
    }
}

impl TypeRules for Materialize {
    fn find_cast(&self, catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
        casts::find(catalog, from, to, context)
    }

    fn common_type(&self, resolver: Resolver, construct: Construct, inputs: &[(Span, Type)]) -> CommonType {
        common::best(resolver, construct, inputs)
    }

    fn is_comparable(&self, _catalog: &Catalog, _ty: Type, _need: Need) -> bool {
        true
    }
}

impl ExpressionRules for Materialize {
    /// It has no operator families, and goes by the name.
    fn compares_rows(&self, operator: &Routine) -> bool {
        ["=", "<>", "<", "<=", ">", ">="].contains(&&*operator.name)
    }

    fn resolve_type(&self, checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
        type_names::resolve(checker, name)
    }

    fn row_type(&self, catalog: &mut Catalog, fields: Vec<Field>) -> Type {
        structure::record_of(catalog, fields)
    }

    fn expression(&self, checker: &mut Checker, expr: &ast::Expr) -> Result<Option<NodeId>> {
        expressions::check(checker, expr)
    }

    fn refine(&self, checker: &mut Checker, node: &mut Node) -> Result<()> {
        expressions::refine(checker, node)
    }

    /// A string is cast when the statement runs, so bad text fails on the value.
    fn read_literal(&self, _checker: &Checker, _text: &str, _node: NodeId, _to: Type) -> Result<Input> {
        Ok(Input::NotRead)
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
        casts::demand(checker, node, ty, clause)
    }

    fn resolve_call(&self, checker: &mut Checker, site: &mut CallSite) -> Result<Outcome> {
        calls::resolve(checker, site).map(|resolved| Outcome::Call(Box::new(resolved)))
    }

    fn unify(&self, checker: &mut Checker, construct: Construct, inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        common::unify(checker, construct, inputs, span)
    }

    fn subscript(&self, checker: &mut Checker, container: NodeId, steps: &[ast::Step], span: Span) -> Result<NodeId> {
        subscripts::apply(checker, container, steps, span)
    }
}

impl StatementRules for Materialize {
    fn admit_query(&self, _checker: &mut Checker, query: &ast::Query) -> Result<()> {
        clauses::admit(query)
    }

    fn table_columns(&self, checker: &mut Checker, call: NodeId) -> Result<Option<Vec<Field>>> {
        calls::table_columns(checker, call).map(Some)
    }

    fn outputs(&self, checker: &mut Checker, _items: &[ast::SelectItem], columns: &mut [OutputColumn]) -> Result<()> {
        columns.iter().for_each(|column| casts::settle_record(checker, column.node));
        Ok(())
    }

    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        definitions::apply(checker, definition, span)
    }
}

impl Voice for Materialize {
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        type_names::spell(catalog, ty, if with_modifier { Style::Written } else { Style::Plain })
    }

    fn shows_modifier(&self, _ty: Type) -> bool {
        false
    }

    fn is_family(&self, _catalog: &Catalog, id: TypeId) -> bool {
        use builtins::{ANYCOMPATIBLELIST, ANYCOMPATIBLELISTELEMENT, ANYCOMPATIBLEMAP, ANYLIST, ANYMAP};
        matches!(id, ANYLIST | ANYMAP | ANYCOMPATIBLELIST | ANYCOMPATIBLELISTELEMENT | ANYCOMPATIBLEMAP)
    }

    fn reword(&self, catalog: &Catalog, problem: &Problem) -> Words {
        let mut own = problem.words(words::REWORDING);
        // A string has become text by the time that a cast is sought for it.
        if problem.is(&errors::NO_CAST) || problem.is(&errors::COULD_NOT_CONVERT) || problem.is(&errors::COLUMN_TYPE) {
            for fact in &mut own.facts {
                if matches!(fact, Fact::Type(ty) if ty.is_unknown()) {
                    *fact = TypeId::TEXT.into();
                }
            }
        }
        type_names::respell_for_message(catalog, &mut own.facts);
        own
    }

    fn cite(&self, rule: &'static Rule) -> Citation {
        Citation { link: words::link(rule), assumed: false, remark: words::remark(rule) }
    }
}

/// Whether a schema, relation or function of this name may be part of the system catalog, which whycast leaves out.
fn is_system_name(name: &str) -> bool {
    ["pg_", "_pg_", "mz_", "information_schema"].iter().any(|prefix| name.starts_with(prefix))
}
