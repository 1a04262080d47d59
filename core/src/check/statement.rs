//! Whole statements: queries, PREPARE and its relatives, and the hand-over to definitions.

use alloc::rc::Rc;

use super::{Checker, Clause, declined, define, not_modelled};
use crate::catalog::{CastContext, Field, Prepared, Type, TypeId};
use crate::phrases::{errors, utilities};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, StatementKind};
use crate::tree::{NodeId, NodeKind, OutputColumn, Parameter, Reason};

impl Checker<'_> {
    pub(super) fn statement(&mut self, statement: &ast::Statement) -> Result<()> {
        self.system.admit_statement(statement)?;
        let span = statement.span;
        match &statement.kind {
            StatementKind::Query(query) | StatementKind::Expression(query) => self.top_query(query),
            StatementKind::Prepare { name, parameter_types, query } => self.prepare(name, parameter_types, query),
            StatementKind::Execute { name, arguments } => self.execute(name, arguments, span),
            StatementKind::Deallocate(name) => self.deallocate(name.as_ref()),
            StatementKind::Explain { format, runs, statement } => {
                self.explained(statement, *runs)?;
                let id = match format.as_deref() {
                    Some("json") => TypeId::JSON,
                    Some("xml") => TypeId::XML,
                    _ => TypeId::TEXT,
                };
                self.return_opaque(&[Field::new("QUERY PLAN".into(), Type::of(id))], "EXPLAIN", span)
            }
            StatementKind::Cursor(query) => {
                self.top_query(query)?;
                self.return_opaque(&[], "DECLARE", span)
            }
            StatementKind::Call(call, span) => self.call_statement(call, *span),
            StatementKind::Show(name) => self.show(&name.text, name.span),
            StatementKind::Copy { copied, options } => self.copy(copied, *options),
            StatementKind::Definition(definition) => self.definition(definition, span),
            StatementKind::Maintenance { relations, is_lock } => {
                if *is_lock && !self.catalog.in_transaction() && !self.analysis.is_procedural {
                    return Err(Problem::unsupported(&utilities::LOCK_ALONE, span, Vec::new()));
                }
                // It stands whatever the relations hold, so one that is not modelled is no obstacle.
                let mut problems =
                    relations.iter().filter_map(|name| self.qualifier(name).and(self.relation(name)).err());
                if let Some(missing) =
                    problems.find(|problem| self.declined(problem).is_none() && !problem.is_declined())
                {
                    return Err(missing);
                }
                self.not_checked(problem!(utilities::ONLY_NAMES, span));
                Ok(())
            }
            StatementKind::Ignored => {
                self.pass_over(span);
                Ok(())
            }
            StatementKind::Unsupported(what) => Err(not_modelled(what, span)),
        }
    }

    /// Without ANALYZE, a CREATE TABLE AS creates nothing.
    fn explained(&mut self, statement: &ast::Statement, runs: bool) -> Result<()> {
        let before = (!runs && matches!(statement.kind, StatementKind::Definition(_))).then(|| self.catalog.clone());
        let outcome = self.statement(statement);
        if let Some(before) = before {
            self.catalog.revert_to(before);
            self.analysis.created.clear();
        }
        outcome
    }

    fn definition(&mut self, definition: &ast::Definition, span: Span) -> Result<()> {
        self.system.define(self, definition, span).map_err(|problem| {
            let Some(declined) = self.declined(&problem) else { return problem };
            // The system may well accept it, so nothing later may be told that its name does not exist.
            define::leave_in_doubt(self.catalog, definition);
            declined
        })
    }

    fn declined(&self, problem: &Problem) -> Option<Problem> {
        self.doubted(problem).or_else(|| declined(self.system, self.catalog, problem))
    }

    fn top_query(&mut self, query: &ast::Query) -> Result<()> {
        self.takes_parameters = true;
        let rows = self.query(query)?;
        self.check_collations(NodeId(0))?;
        self.check_parameters(query.span)?;
        if self.analysis.stores.is_none() {
            self.analysis.rows = Some(rows.plan);
        }
        self.analysis.columns = Some(rows.columns);
        Ok(())
    }

    fn prepare(&mut self, name: &ast::Ident, declared: &[ast::TypeName], query: &ast::Query) -> Result<()> {
        let outcome = self.declare_parameters(declared).and_then(|()| self.top_query(query));
        let outcome = outcome.map_err(|problem| self.declined(&problem).unwrap_or(problem));
        let signature = match &outcome {
            Ok(()) => {
                let columns =
                    self.analysis.columns.iter().flatten().map(|column| Field::new(column.name.clone(), column.ty));
                Some((self.analysis.parameters.iter().map(|parameter| parameter.ty).collect(), columns.collect()))
            }
            Err(problem) if problem.cause == Cause::Unsupported => None,
            Err(_) => return outcome,
        };
        if self.prepared(name).is_ok() {
            return outcome.and(Err(problem!(errors::DUPLICATE_PREPARED, name.span, &name.text)));
        }
        self.catalog.add_prepared(&name.text, Prepared { signature });
        outcome
    }

    fn declare_parameters(&mut self, declared: &[ast::TypeName]) -> Result<()> {
        for name in declared {
            let ty = Type::of(self.resolve_type(name)?.id).nullable_if(true);
            self.analysis.parameters.push(Parameter { ty, decided_by: None });
        }
        Ok(())
    }

    fn prepared(&self, name: &ast::Ident) -> Result<Rc<Prepared>> {
        let prepared = self.catalog.prepared.get(&name.text).cloned();
        prepared
            .ok_or_else(|| problem!(errors::NO_PREPARED, name.span, &name.text).for_want_of(Sort::Prepared, &name.text))
    }

    fn execute(&mut self, name: &ast::Ident, arguments: &[ast::Expr], span: Span) -> Result<()> {
        let prepared = self.prepared(name)?;
        let Some((parameters, columns)) = &prepared.signature else {
            return Err(Problem::unsupported(&errors::UNMODELLED_NAME, name.span, facts![&name.text])
                .for_want_of(Sort::Prepared, &name.text));
        };
        // The server does not look at the arguments of a statement that has no parameters.
        if !parameters.is_empty() && parameters.len() != arguments.len() {
            return Err(problem!(errors::PARAMETER_COUNT, span, &name.text));
        }
        for (position, (argument, &to)) in arguments.iter().zip(parameters).enumerate() {
            let node = self.expr_in(Clause::standalone("EXECUTE parameters", "EXECUTE parameter"), argument)?;
            let context = CastContext::Assignment;
            self.convert(node, to, context, Reason::Clause("EXECUTE"))?.ok_or_else(|| {
                problem!(errors::PARAMETER_TYPE, argument.span, position + 1, self.ty(node), to).because(Cause::Cast {
                    node,
                    to,
                    context,
                })
            })?;
        }
        self.return_opaque(columns, "EXECUTE", span)
    }

    fn deallocate(&mut self, name: Option<&ast::Ident>) -> Result<()> {
        match name {
            Some(name) => {
                self.prepared(name)?;
                self.catalog.prepared.remove_mut(&name.text);
            }
            None => self.catalog.prepared = Default::default(),
        }
        Ok(())
    }

    /// Gives the statement columns that none of its expressions computes.
    pub(super) fn return_opaque(&mut self, fields: &[Field], what: &'static str, span: Span) -> Result<()> {
        let mut columns = Vec::new();
        for field in fields {
            let node = self.node(span, field.ty, NodeKind::Opaque(what), Vec::new())?;
            columns.push(OutputColumn { name: field.name.to_string(), ty: field.ty, node });
        }
        self.analysis.columns = Some(columns);
        self.analysis.rows = None;
        self.analysis.stores = None;
        Ok(())
    }
}
