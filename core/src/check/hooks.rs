//! What the checker asks of a system.
//!
//! Every default is PostgreSQL's rule, and most call a public `standard_…` method that an override can fall back on.

use super::{CallSite, Checker, Outcome, Policy, Unified, define};
use crate::catalog::{CastContext, Catalog, Field, Routine, Type, TypeId};
use crate::prelude::*;
use crate::problem::{Problem, Result};
use crate::resolve::TypeRules;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Construct, Input, Node, NodeId, OutputColumn, Reason};
use crate::value::Semantics;

/// All that decides a system's verdicts.
pub trait Rules: TypeRules + ExpressionRules + StatementRules {
    fn policy(&self) -> &'static Policy {
        &Policy::POSTGRES
    }

    fn values(&self) -> &'static dyn Semantics;

    /// Sees each rejection. Where the system is not known to reject what the shared rule does, gives what is not
    /// modelled in its place.
    fn decline(&self, _catalog: &Catalog, _rejection: &Problem) -> Option<Problem> {
        None
    }
}

pub trait ExpressionRules {
    /// The type that a written name stands for.
    fn resolve_type(&self, checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
        checker.standard_type(name)
    }

    /// The type of a row. Those of a row constructor's fields have empty names.
    fn row_type(&self, catalog: &mut Catalog, fields: Vec<Field>) -> Type {
        record(catalog, fields)
    }

    /// Checks a form that the system has, lacks or types in its own way. `None` leaves it to the shared rules.
    fn expression(&self, _checker: &mut Checker, _expr: &ast::Expr) -> Result<Option<NodeId>> {
        Ok(None)
    }

    /// Sees each node before it joins the tree, to derive more of its type, add notes, or refuse it.
    fn refine(&self, _checker: &mut Checker, _node: &mut Node) -> Result<()> {
        Ok(())
    }

    /// Reads the text of an untyped literal as it takes a type, so that bad text is an error of analysis.
    fn read_literal(&self, checker: &Checker, text: &str, node: NodeId, to: Type) -> Result<Input> {
        checker.read_literal(text, node, to)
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

    /// Whether an operator can compare two rows field by field.
    fn compares_rows(&self, operator: &Routine) -> bool {
        operator.btree
    }
}

pub trait StatementRules {
    /// Sees each statement before it is checked, to refuse the kinds that the system lacks.
    fn admit_statement(&self, _statement: &ast::Statement) -> Result<()> {
        Ok(())
    }

    /// Sees each query before it is checked, to refuse the clauses that the system lacks.
    fn admit_query(&self, _checker: &mut Checker, _query: &ast::Query) -> Result<()> {
        Ok(())
    }

    /// The columns of a function in FROM, where the system has its own rule. An empty name takes the alias.
    fn table_columns(&self, _checker: &mut Checker, _call: NodeId) -> Result<Option<Vec<Field>>> {
        Ok(None)
    }

    /// Sees the columns of each SELECT or VALUES, to rename or refuse them.
    fn outputs(&self, _checker: &mut Checker, _items: &[ast::SelectItem], _columns: &mut [OutputColumn]) -> Result<()> {
        Ok(())
    }

    /// Whether a SQL function's body may give `from` where `to` is declared, if an assignment cast leads there.
    fn may_return(&self, _catalog: &Catalog, _from: TypeId, _to: TypeId) -> bool {
        true
    }

    /// How the system spells a built-in setting, in whatever case it is given. `None` if it has no such setting.
    fn setting_name(&self, _catalog: &Catalog, _name: &str) -> Option<&'static str> {
        None
    }

    /// Applies a definition to the catalog.
    fn define(&self, checker: &mut Checker, definition: &ast::Definition, span: Span) -> Result<()> {
        define::apply(checker, definition, span)
    }
}

/// What the system's rules put in place of a rejection, if they do not stand by it.
pub fn declined(system: &dyn Rules, catalog: &Catalog, problem: &Problem) -> Option<Problem> {
    if problem.is_declined() { None } else { system.decline(catalog, problem) }
}

/// A `record` whose unnamed fields are `f1`, `f2` and so on.
fn record(catalog: &mut Catalog, mut fields: Vec<Field>) -> Type {
    for (position, field) in fields.iter_mut().enumerate().filter(|(_, field)| field.name.is_empty()) {
        field.name = format!("f{}", position + 1).into();
    }
    catalog.record(fields)
}
