//! The bodies of functions in SQL: checked against the declared result, and kept if they can be evaluated.

use super::routine::Signature;
use crate::catalog::{CastContext, Implementation, Implemented, Object, RoutineId, Stored, Type, TypeId};
use crate::check::{Checker, Clause, not_modelled};
use crate::phrases::{definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, QueryBody, RoutineBody};
use crate::tree::{Analysis, Node, NodeId, NodeKind, Reason};

impl Checker<'_> {
    pub(super) fn check_body(
        &mut self,
        id: RoutineId,
        routine: &ast::CreateRoutine,
        signature: &Signature,
    ) -> Result<()> {
        let result = self.catalog.routine(id).result;
        let is_quoted = matches!(routine.body, Some(RoutineBody::Quoted(_)));
        // The server can check a polymorphic body only when it is called.
        let is_typed = !signature.inputs.iter().any(|(_, ty)| ty.id.is_polymorphic());
        if is_typed && !(is_quoted && self.catalog.settings.trusts_bodies) {
            self.arguments = signature.inputs.clone();
            let checked = self.unless_unmodelled(&mut |checker| checker.body(routine, signature, result));
            self.arguments.clear();
            (self.analysis.rows, self.analysis.stores) = (None, None);
            checked?;
        }
        if !is_quoted {
            self.link_to_what_is_used(Object::Routine(id));
        }
        self.catalog.set_implementation(Implemented::Routine(id), None);
        if let Some(value) = sole_expression(routine).filter(|_| !routine.returns_set) {
            let check = |checker: &mut Checker| {
                let node = checker.expr_in(Clause::WHERE, value)?;
                checker.return_as(node, Type::of(result), result)
            };
            let body =
                self.stored_expression(&signature.inputs, &check).filter(|body| !depends_on_types(&body.analysis));
            self.catalog.set_implementation(Implemented::Routine(id), body.map(Stored::new).map(Implementation::Body));
        }
        Ok(())
    }

    fn body(&mut self, routine: &ast::CreateRoutine, signature: &Signature, result: TypeId) -> Result<()> {
        let columns = self.body_columns(routine).map_err(|problem| {
            // `function.parameter` and `parameter.field` look like columns of a table that is missing.
            let is_own =
                |name: &String| *name == routine.name.name || signature.inputs.iter().any(|(input, _)| input == name);
            match &problem.facts[..] {
                [Fact::Text(name)] if problem.is(&errors::MISSING_FROM) && is_own(name) => {
                    not_modelled("a qualified parameter", problem.span)
                }
                _ => problem,
            }
        })?;
        match columns {
            Some(columns) if result != TypeId::VOID => {
                self.check_result(&columns, signature, result, routine.name.span)
            }
            _ => Ok(()),
        }
    }

    /// What the body's last statement returns. `None` if the body is not in SQL, or was not read.
    fn body_columns(&mut self, routine: &ast::CreateRoutine) -> Result<Option<Vec<NodeId>>> {
        if let Some(RoutineBody::Return(value)) = &routine.body {
            let node = self.expr_in(Clause::SELECT, value)?;
            return Ok(Some(vec![self.fall_back_to_text(node)?]));
        }
        let Some(statements) = &routine.statements else { return Ok(None) };
        let mut columns = Vec::new();
        for statement in statements {
            columns = self.query(statement)?.nodes();
        }
        Ok(Some(columns))
    }

    /// A row may be returned whole, or field by field.
    fn check_result(&mut self, columns: &[NodeId], signature: &Signature, result: TypeId, span: Span) -> Result<()> {
        let fields = match self.catalog.fields(Type::of(result)) {
            _ if result == TypeId::RECORD && signature.outputs.is_empty() && !columns.is_empty() => return Ok(()),
            _ if result == TypeId::RECORD => Some(&signature.outputs[..]),
            fields => fields,
        };
        let whole = |column: NodeId| {
            self.system.find_cast(self.catalog, self.ty(column), Type::of(result), CastContext::Assignment).is_some()
                || self.ty(column).id == result
        };
        let targets: Vec<Type> = match (fields, columns) {
            (Some(_), &[column]) if whole(column) => return Ok(()),
            (Some(fields), _) => fields.iter().map(|field| field.ty).collect(),
            (None, _) => vec![Type::of(result)],
        };
        if targets.len() != columns.len() {
            return Err(problem!(phrases::BODY_RESULT, span, result));
        }
        columns.iter().zip(targets).try_for_each(|(&column, to)| self.return_as(column, to, result).map(drop))
    }

    fn return_as(&mut self, node: NodeId, to: Type, result: TypeId) -> Result<NodeId> {
        let context = CastContext::Assignment;
        let refusal =
            problem!(phrases::BODY_RESULT, self.span(node), result).because(Cause::Cast { node, to, context });
        if !self.system.may_return(self.catalog, self.ty(node).id, to.id) {
            return Err(refusal);
        }
        self.convert(node, to, context, Reason::Clause("RETURNS"))?.ok_or(refusal)
    }
}

/// Whether a polymorphic body would be resolved differently for different arguments. `$1 IS NULL` would not.
fn depends_on_types(body: &Analysis) -> bool {
    let looks_at_type = |node: &&Node| !matches!(node.kind, NodeKind::Is { .. } | NodeKind::Argument(_));
    let is_open = |node: &Node| node.ty.id.is_polymorphic();
    body.nodes
        .iter()
        .filter(looks_at_type)
        .any(|node| is_open(node) || node.children.iter().any(|&child| is_open(&body[child])))
}

/// The expression of `RETURN x`, or of a body that is only `SELECT x`.
fn sole_expression(routine: &ast::CreateRoutine) -> Option<&ast::Expr> {
    if let Some(RoutineBody::Return(value)) = &routine.body {
        return Some(value);
    }
    let [query @ ast::Query { body: QueryBody::Select(select), .. }] = routine.statements.as_deref()? else {
        return None;
    };
    let has_clauses =
        query.with.is_some() || query.limit.is_some() || query.offset.is_some() || select.having.is_some();
    match &select.items[..] {
        [item] if !has_clauses && select.from.is_empty() && select.filter.is_none() => Some(&item.expr),
        _ => None,
    }
}
