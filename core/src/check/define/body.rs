//! The bodies of functions in SQL: checked against the declared result, and kept if they can be evaluated.

use super::routine::Signature;
use crate::catalog::{CastContext, Field, Implementation, Implemented, Object, RoutineId, Stored, Type, TypeId};
use crate::check::{Checker, Clause, Rows, declined, not_modelled};
use crate::phrases::{definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Definition, RoutineBody, StatementKind, ViewKind};
use crate::tree::{Analysis, Body, Function, NodeId, OutputColumn, Plan, Reason};

impl Checker<'_> {
    pub(super) fn check_body(
        &mut self,
        id: RoutineId,
        routine: &ast::CreateRoutine,
        signature: &Signature,
    ) -> Result<()> {
        let is_quoted = matches!(routine.body, Some(RoutineBody::Quoted(_)));
        let session_path = self.catalog.settings.search_path.clone();
        if let Some(path) = routine.search_path().filter(|_| is_quoted) {
            self.catalog.settings.search_path = path;
        }
        self.catalog.set_implementation(Implemented::Routine(id), None);
        self.keep_code(id, routine);
        self.analysis.is_procedural = true;
        // The text of a function in C is only the name of its code.
        let is_code = !matches!(routine.language.as_deref(), None | Some("sql" | "c" | "internal"));
        if is_quoted && is_code && !routine.is_plpgsql {
            self.not_checked(not_modelled("a body in this language", routine.literal));
        }
        let body = match routine.is_plpgsql {
            true => self.check_plpgsql(id, routine),
            false => self.check_sql_body(id, routine, signature),
        };
        self.catalog.settings.search_path = session_path;
        let function = body?.map(|body| Function { body });
        self.catalog.set_implementation(Implemented::Routine(id), function.map(Stored::new).map(Implementation::Body));
        Ok(())
    }

    fn check_sql_body(
        &mut self,
        id: RoutineId,
        routine: &ast::CreateRoutine,
        signature: &Signature,
    ) -> Result<Option<Body>> {
        let result = self.catalog.routine(id).result;
        let is_quoted = matches!(routine.body, Some(RoutineBody::Quoted(_)));
        let is_trusted = is_quoted && self.catalog.settings.trusts_bodies;
        if let Some(error) = routine.syntax_error.as_ref().filter(|error| !is_trusted && !error.is_declined()) {
            return Err(error.clone());
        }
        // The server can check a polymorphic body only when it is called.
        let is_typed = !signature.inputs.iter().any(|(_, ty)| ty.id.is_polymorphic());
        if is_typed && !is_trusted {
            (self.arguments, self.routine_name) = (signature.inputs.clone(), routine.name.name.clone());
            let checked = self.unless_unmodelled(&mut |checker| checker.body(routine, signature, result));
            self.arguments.clear();
            (self.analysis.rows, self.analysis.stores) = (None, None);
            checked?;
        }
        if !is_quoted {
            self.link_to_what_is_used(Object::Routine(id), NodeId(0));
        }
        Ok(self.kept_body(id, routine, signature))
    }

    /// Only a body that is one query, or RETURN, can be evaluated.
    fn kept_body(&mut self, id: RoutineId, routine: &ast::CreateRoutine, signature: &Signature) -> Option<Body> {
        let (system, inputs, result) = (self.system, signature.inputs.clone(), self.catalog.routine(id).result);
        if routine.behaviour.has_settings.is_some() || routine.procedure || result == TypeId::VOID {
            return None;
        }
        let name = routine.name.name.clone();
        if let Some(RoutineBody::Return(value)) = &routine.body {
            let body = analysed(Checker::new(system, self.catalog), &name, inputs, &|checker| {
                let node = checker.expr_in(Clause::WHERE, value)?;
                let columns = vec![OutputColumn { name: String::new(), ty: checker.ty(node), node }];
                Ok(Rows { columns, plan: checker.plan(Plan::Values { rows: vec![vec![node]] }) })
            });
            return Some(Body::Bound(Box::new(body)));
        }
        let statements = routine.statements.clone()?;
        only_query(&statements)?;
        let query = move |checker: &mut Checker| {
            checker.query(only_query(&statements).ok_or_else(|| not_modelled("this body", Span::default()))?)
        };
        if let Some(RoutineBody::Atomic) = routine.body {
            let body = analysed(Checker::new(system, self.catalog), &name, inputs, &query);
            return Some(Body::Bound(Box::new(body)));
        }
        Some(Body::Late(Box::new(move |catalog, types, result| {
            let concrete = |declared: Type, given: &Type| Type {
                id: if declared.id.is_polymorphic() { given.id } else { declared.id },
                ..declared
            };
            let arguments = inputs.iter().zip(types).map(|((name, ty), given)| (name.clone(), concrete(*ty, given)));
            analysed(Checker::new(system, catalog), &name, arguments.collect(), &|checker| {
                let rows = query(checker)?;
                let outputs = checker.catalog.fields(result).unwrap_or_default().to_vec();
                checker.check_result(&rows.nodes(), &outputs, result.id, Span::default()).map(|()| rows)
            })
        })))
    }

    fn body(&mut self, routine: &ast::CreateRoutine, signature: &Signature, result: TypeId) -> Result<()> {
        match self.body_columns(routine)? {
            Some(columns) if result != TypeId::VOID => {
                self.check_result(&columns, &signature.outputs, result, routine.name.span)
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
        let (Some(statements), None) = (&routine.statements, &routine.unescaped) else {
            let is_sql = routine.language.as_deref() == Some("sql");
            return if is_sql {
                Err(not_modelled("a body that is written in this way", routine.literal))
            } else {
                Ok(None)
            };
        };
        let mut columns = Vec::new();
        for statement in statements.iter() {
            if matches!(routine.body, Some(RoutineBody::Atomic)) && statement.kind.query().is_none() {
                return Err(not_modelled("a utility statement after BEGIN ATOMIC", statement.span));
            }
            columns = self.body_statement(statement)?;
        }
        Ok(Some(columns))
    }

    /// The server analyses the queries in a statement, against the catalog as it is, and runs nothing.
    fn body_statement(&mut self, statement: &ast::Statement) -> Result<Vec<NodeId>> {
        match &statement.kind {
            StatementKind::Query(query) => return Ok(self.query(query)?.nodes()),
            StatementKind::Cursor(query) => drop(self.query(query)?),
            StatementKind::Explain { statement, .. } => drop(self.body_statement(statement)?),
            StatementKind::Call(call, span) => drop(self.procedure_call(call, *span)?),
            StatementKind::Definition(definition) => match &**definition {
                Definition::View(view) if view.kind != ViewKind::View => drop(self.query(&view.query)?),
                _ => {}
            },
            _ => {}
        }
        Ok(Vec::new())
    }

    /// A row may be returned whole, or field by field.
    fn check_result(&mut self, columns: &[NodeId], outputs: &[Field], result: TypeId, span: Span) -> Result<()> {
        let fields = match self.catalog.fields(Type::of(result)) {
            _ if result == TypeId::RECORD && outputs.is_empty() && !columns.is_empty() => return Ok(()),
            _ if result == TypeId::RECORD => Some(outputs),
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

fn only_query(statements: &[ast::Statement]) -> Option<&ast::Query> {
    if let [only] = statements { only.kind.query().filter(|query| query.only_reads()) } else { None }
}

/// Checks a body on its own. Of its problems, those are kept that the types of a call's arguments can cause.
fn analysed(
    mut checker: Checker,
    name: &str,
    arguments: Vec<(String, Type)>,
    check: &dyn Fn(&mut Checker) -> Result<Rows>,
) -> Analysis {
    (checker.arguments, checker.routine_name) = (arguments, name.into());
    match check(&mut checker) {
        Ok(rows) => (checker.analysis.columns, checker.analysis.rows) = (Some(rows.columns), Some(rows.plan)),
        Err(problem) => {
            let of_types = [
                &errors::NO_OPERATOR,
                &errors::AMBIGUOUS_OPERATOR,
                &errors::NO_FUNCTION,
                &errors::AMBIGUOUS_FUNCTION,
                &phrases::BODY_RESULT,
            ];
            // The type of an anonymous row does not outlive this check.
            let has_rows = checker.analysis.nodes.iter().any(|node| node.ty.id == TypeId::RECORD);
            let is_sure = !has_rows && declined(checker.system, checker.catalog, &problem).is_none();
            let is_kept = is_sure && of_types.iter().any(|message| problem.is(message));
            checker.analysis.problem = is_kept.then(|| problem.because(Cause::Other));
        }
    }
    checker.analysis
}
