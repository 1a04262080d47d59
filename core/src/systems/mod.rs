//! What differs between the systems. A system is its catalog, a `Policy`, and the hooks that it overrides.
//!
//! Every default is PostgreSQL's rule, and calls a public `standard_…` method that an override can fall back on.
//! The checker walks statements and scopes for all systems, and never asks which one is active.

pub mod db9;
pub mod feldera;
pub mod materialize;
pub mod postgres;
pub mod postgres73;

use crate::catalog::{Builtins, CastContext, CastMethod, Catalog, Field, Type, TypeId};
use crate::check::{CallSite, Checker, Outcome, Unified};
use crate::dialect::Dialect;
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Problem, Result};
use crate::resolve::comparable::Need;
use crate::resolve::overloads::Narrowing;
use crate::resolve::{Resolver, casts, common, overloads};
use crate::span::Span;
use crate::syntax::{Grammar, ast};
use crate::tree::{CommonType, Construct, Node, NodeId, OutputColumn, Reason};
use crate::value::{Semantics, Standard};

/// The differences that need no code.
pub struct Policy {
    /// A literal's text is read when it takes a type, so bad text is an analysis error, not a failure on the value.
    pub reads_literals_early: bool,
    /// An output column that is still untyped becomes text.
    pub outputs_become_text: bool,
    /// Untyped outputs stay untyped until UNION or INSERT … SELECT gives them a type.
    pub defers_untyped_outputs: bool,
    /// The constant items of an IN list are brought to one type and compared as an array.
    pub in_list_as_array: bool,
    /// A domain counts as its base type when inputs are unified, and beside an untyped operand.
    pub domains_count_as_base: bool,
    /// CASE considers its ELSE before its THENs.
    pub else_first: bool,
    /// Two row constructors are compared field by field.
    pub compares_rows_by_field: bool,
    /// `type(x)` may be a cast, `f(row)` a field and `row.f` a call.
    pub functional_notation: bool,
    /// Tables have `ctid`, `xmin` and the like.
    pub system_columns: bool,
    /// A select item, or HAVING, may use the alias of an item before it.
    pub lateral_aliases: bool,
    /// `column.field` needs no parentheses.
    pub bare_field_access: bool,
    /// Grouping by a table's primary key lets its other columns be used.
    pub groups_by_primary_key: bool,
    /// A write to a simple view goes to the table under it. Otherwise, what it does is not modelled.
    pub writes_through_views: bool,
    /// The type of the column that WITH ORDINALITY adds.
    pub ordinality: TypeId,
    /// The system's errors have a SQLSTATE.
    pub error_codes: bool,
    /// Types are defined before any other statement, wherever the script declares them.
    pub declares_types_first: bool,
    /// What a SQL function's body returns is converted to the declared type by assignment; otherwise it must have it.
    pub converts_function_results: bool,
    /// Types carry nullability, and reports show it.
    pub nullability: bool,
    /// Reported column types show their modifiers.
    pub shows_modifiers: bool,
}

impl Policy {
    pub const POSTGRES: Policy = Policy {
        reads_literals_early: true,
        outputs_become_text: true,
        defers_untyped_outputs: true,
        in_list_as_array: true,
        domains_count_as_base: true,
        else_first: true,
        compares_rows_by_field: true,
        functional_notation: true,
        system_columns: true,
        lateral_aliases: false,
        bare_field_access: false,
        groups_by_primary_key: true,
        writes_through_views: true,
        ordinality: TypeId::INT8,
        error_codes: true,
        declares_types_first: false,
        converts_function_results: true,
        nullability: false,
        shows_modifiers: true,
    };
}

/// Where a system stands on a rule that it applied.
pub struct Citation {
    pub link: &'static str,
    /// The system does not document the rule; whycast borrows it from PostgreSQL.
    pub assumed: bool,
    /// A further sentence, such as where today's release differs. May be empty.
    pub remark: &'static str,
}

pub trait System: Sync {
    fn builtins(&self) -> &'static Builtins;

    fn grammar(&self) -> &'static Grammar;

    fn policy(&self) -> &'static Policy {
        &Policy::POSTGRES
    }

    fn values(&self) -> &'static dyn Semantics {
        &Standard
    }

    /// With its modifier, the spelling can be written in a cast without changing its meaning.
    fn spell(&self, catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
        postgres::spell(catalog, ty, with_modifier)
    }

    /// The type of an output column, as the system reports it.
    fn spell_column(&self, catalog: &Catalog, ty: Type) -> String {
        self.spell(catalog, ty, self.policy().shows_modifiers)
    }

    /// Puts a problem into the system's own words.
    fn reword(&self, _catalog: &Catalog, _problem: &mut Problem) {}

    fn cite(&self, rule: &'static Rule) -> Citation {
        Citation { link: rule.link, assumed: false, remark: "" }
    }

    /// The type that a written name stands for.
    fn resolve_type(&self, checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
        checker.standard_type(name)
    }

    /// The type of a row. Those of a row constructor's fields have empty names.
    fn row_type(&self, catalog: &mut Catalog, fields: Vec<Field>) -> Type {
        postgres::row_type(catalog, fields)
    }

    /// Checks a form that the system has, lacks or types in its own way. `None` leaves it to the shared rules.
    fn expression(&self, _checker: &mut Checker, _expr: &ast::Expr) -> Result<Option<NodeId>> {
        Ok(None)
    }

    /// Sees each statement before it is checked, to refuse the kinds that the system lacks.
    fn admit_statement(&self, _statement: &ast::Statement) -> Result<()> {
        Ok(())
    }

    /// Sees each query before it is checked, to refuse the clauses that the system lacks.
    fn admit_query(&self, _checker: &mut Checker, _query: &ast::Query) -> Result<()> {
        Ok(())
    }

    /// Sees each node before it joins the tree, to derive more of its type, add notes, or refuse it.
    fn refine(&self, _checker: &mut Checker, _node: &mut Node) -> Result<()> {
        Ok(())
    }

    /// Whether a typed value converts in this context.
    fn find_cast(&self, catalog: &Catalog, from: Type, to: Type, context: CastContext) -> Option<CastMethod> {
        casts::find(catalog, from.id, to.id, context)
    }

    /// Converts a node, or returns it as it is. `None` means there is no such cast, which the caller words.
    fn convert(
        &self,
        checker: &mut Checker,
        node: NodeId,
        to: Type,
        context: CastContext,
        reason: Reason,
    ) -> Result<Option<NodeId>> {
        checker.standard_convert(node, to, context, reason)
    }

    /// Brings a node to the type that a clause needs, such as boolean for WHERE.
    fn demand(&self, checker: &mut Checker, node: NodeId, ty: TypeId, clause: &'static str) -> Result<NodeId> {
        checker.standard_demand(node, ty, clause)
    }

    /// Chooses an overload, and the types that the arguments must be given.
    fn resolve_call(&self, checker: &mut Checker, site: &mut CallSite) -> Result<Outcome> {
        checker.standard_call(site)
    }

    /// For `standard_call`: narrows the overloads that the arguments can reach, when none matches exactly.
    fn best_match(&self, narrowing: &mut Narrowing) {
        narrowing.run(overloads::BEST_MATCH);
    }

    /// The one type for several inputs, without converting them.
    fn common_type(&self, resolver: Resolver, construct: Construct, inputs: &[(Span, Type)]) -> CommonType {
        common::walk(resolver, construct, inputs, common::by_category)
    }

    /// Converts several inputs to one type.
    fn unify(&self, checker: &mut Checker, construct: Construct, inputs: Vec<NodeId>, span: Span) -> Result<Unified> {
        checker.standard_unify(construct, inputs, span)
    }

    /// Applies a run of subscripts or slices.
    fn subscript(&self, checker: &mut Checker, container: NodeId, steps: &[ast::Step], span: Span) -> Result<NodeId> {
        checker.standard_subscript(container, steps, span)
    }

    fn field(&self, checker: &mut Checker, row: NodeId, name: &ast::Ident, span: Span) -> Result<NodeId> {
        checker.standard_field(row, name, span)
    }

    /// Whether values of the type can be grouped, or sorted.
    fn is_comparable(&self, catalog: &Catalog, ty: Type, need: Need) -> bool {
        crate::resolve::comparable::supports(catalog, ty.id, need)
    }

    /// The columns of a function in FROM, where the system has its own rule. An empty name takes the alias.
    fn table_columns(&self, _checker: &mut Checker, _call: NodeId) -> Result<Option<Vec<Field>>> {
        Ok(None)
    }

    /// Sees the columns of each SELECT or VALUES, to rename or refuse them.
    fn outputs(&self, _checker: &mut Checker, _items: &[ast::SelectItem], _columns: &mut [OutputColumn]) -> Result<()> {
        Ok(())
    }

    /// Applies a definition to the catalog.
    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        crate::check::define::apply(checker, definition, span)
    }
}

pub fn of(dialect: Dialect) -> &'static dyn System {
    match dialect {
        Dialect::Postgres => &postgres::Postgres,
        Dialect::Postgres73 => &postgres73::Postgres73,
        Dialect::Materialize => &materialize::Materialize,
        Dialect::Feldera => &feldera::Feldera,
        Dialect::Db9 => &db9::Db9,
    }
}
