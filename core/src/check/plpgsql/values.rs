//! Expressions and embedded queries.

use super::Walk;
use super::faults::Typed;
use crate::catalog::{Field, Type, TypeId};
use crate::check::scope::Level;
use crate::check::{Checker, Clause, not_modelled};
use crate::datum;
use crate::phrases::{Message, plpgsql as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts};
use crate::syntax::ast::plpgsql::{Source, Sql, Value};
use crate::syntax::ast::{self, ExprKind, Literal, StatementKind};
use crate::tree::{NodeId, NodeKind, OutputColumn, Reason};
use crate::value;

/// The first words of dynamic SQL that defines nothing.
const QUERIES: [&str; 6] = ["select", "with", "insert", "update", "delete", "merge"];

impl Checker<'_> {
    /// An expression is the one item of a SELECT that has no clauses.
    fn plain_value(&mut self, expr: &ast::Expr) -> Result<NodeId> {
        self.levels.push(Level::default());
        let node = self.expr_in(Clause::SELECT, expr);
        self.levels.pop();
        node
    }
}

impl Walk<'_, '_> {
    /// `too_wide` is the error for a query that has not just one column.
    pub(super) fn value_or(&mut self, value: &Value, too_wide: &'static Message) -> Typed<NodeId> {
        match value {
            Value::Plain(expr) => match self.bare_record(expr)? {
                Some(index) => {
                    let row = self.checker.variable(index).holds.unwrap_or(Type::of(TypeId::RECORD));
                    Ok(self.checker.variable_as(index, row, expr.span)?)
                }
                None => Ok(self.checker.plain_value(expr)?),
            },
            Value::Query(query) => match &self.checker.query(query)?.columns[..] {
                [column] => Ok(column.node),
                columns => Err(Problem::new(too_wide, query.span, facts![columns.len()]).into()),
            },
            Value::Unread(span) => Err(Problem::unsupported(&phrases::UNREAD, *span, Vec::new()).into()),
        }
    }

    pub(super) fn value(&mut self, value: &Value) -> Typed<NodeId> {
        self.value_or(value, &phrases::QUERY_WIDTH)
    }

    /// On its own, as in `RETURN NEW`, a record is the very row that it holds, of a known shape or not.
    fn bare_record(&mut self, expr: &ast::Expr) -> Result<Option<usize>> {
        let ExprKind::Column(path) = &expr.kind else { return Ok(None) };
        let found = self.checker.find_variable(path)?.filter(|&(_, parts)| parts == path.len());
        Ok(found.map(|(index, _)| index).filter(|&index| self.checker.variable(index).is_record()))
    }

    /// Checks a value that may have any type.
    pub(super) fn any_value(&mut self, value: &Value, role: &'static str) -> Option<NodeId> {
        self.attempt(value.span(), role, |walk| {
            let start = walk.checker.next_node();
            let node = walk.value(value)?;
            walk.compute(value, start, None)?;
            Ok(walk.checker.fall_back_to_text(node)?)
        })
    }

    /// Checks a value that `role` needs to be of a type, and gives it if it is a constant.
    pub(super) fn value_as(&mut self, value: &Value, id: TypeId, role: &'static str) -> Option<datum::Value> {
        let check = |walk: &mut Self| {
            let (start, node) = (walk.checker.next_node(), walk.value(value)?);
            let node = walk.checker.assigned(node, Type::of(id), Reason::Clause(role))?;
            walk.require_readable(value, start, node)
        };
        self.attempt(value.span(), role, check).flatten()
    }

    pub(super) fn condition(&mut self, value: &Value, role: &'static str) -> Option<bool> {
        match self.value_as(value, TypeId::BOOL, role) {
            Some(constant) => Some(constant.truth() == Some(true)),
            None => self.decide(value, role),
        }
    }

    /// Computes the value, whose nodes are those from `start`, if it is made of constants and built-in routines alone.
    pub(super) fn compute(&mut self, value: &Value, start: NodeId, to: Option<Type>) -> Typed<Option<datum::Value>> {
        let Value::Plain(expr) = value else { return Ok(None) };
        let catalog = &*self.checker.catalog;
        let varies = self.checker.nodes_since(start).iter().any(|node| {
            let routine = node.resolution().and_then(|call| call.routine()).map(|id| (id, catalog.routine(id)));
            matches!(node.kind, NodeKind::Argument(_) | NodeKind::Subquery(..))
                || routine.is_some_and(|(id, routine)| !catalog.is_builtin_routine(id) || routine.returns_set)
                // The casts and checks of the script's own types may call its functions.
                || !catalog.is_builtin(node.ty.id)
        });
        if varies {
            return Ok(None);
        }
        let mut apart = Checker::new(self.checker.system, self.checker.catalog);
        let root = apart.plain_value(expr).and_then(|node| match to {
            Some(to) => apart.assigned(node, to, Reason::Fallback),
            None => Ok(node),
        });
        let Ok(root) = root else { return Ok(None) };
        let evaluation = value::evaluate(apart.system.values(), apart.catalog, &apart.analysis);
        match evaluation.failure(root).filter(|failure| !failure.is_declined()) {
            Some(failure) => Err(failure.clone().because(Cause::Other).into()),
            None => Ok(evaluation.value(root).cloned()),
        }
    }

    /// The columns of a statement that is no definition. `None` if it returns no rows.
    pub(super) fn columns_of(&mut self, statement: &Sql) -> Typed<Option<Vec<OutputColumn>>> {
        if let StatementKind::Query(query) = &statement.kind {
            let columns = self.checker.query(query)?.columns;
            let writes = command(query) != "SELECT";
            if writes && self.returns.is_read_only {
                return Err(Problem::new(&phrases::READ_ONLY, statement.span, facts![command(query)]).into());
            }
            self.may_have_failed |= writes;
            return Ok(Some(columns).filter(|columns| !writes || !columns.is_empty()));
        }
        if matches!(&statement.kind, StatementKind::Definition(it) if matches!(**it, ast::Definition::Unmodelled(..))) {
            return Err(Problem::unsupported(&phrases::UNREAD, statement.span, Vec::new()).into());
        }
        if !matches!(statement.kind, StatementKind::Call(..) | StatementKind::Show(_) | StatementKind::Explain { .. }) {
            return Err(not_modelled("this kind of statement, in PL/pgSQL,", statement.span).into());
        }
        // These look over all the nodes so far.
        self.checker.spend(self.checker.analysis.nodes.len() / 64, statement.span)?;
        let checked = self.checker.statement(statement);
        self.checker.takes_parameters = false;
        checked?;
        Ok(self.checker.analysis.columns.take().filter(|columns| !columns.is_empty()))
    }

    /// The same, where rows are needed.
    pub(super) fn rows_of(&mut self, statement: &Sql) -> Typed<Vec<OutputColumn>> {
        let columns = self.columns_of(statement)?;
        Ok(columns.ok_or_else(|| not_modelled("taking rows from a statement that returns none", statement.span))?)
    }

    pub(super) fn record_of(&mut self, columns: &[OutputColumn]) -> Type {
        let fields = columns.iter().map(|column| Field::new(column.name.clone(), column.ty.nullable_if(true)));
        self.checker.catalog.record(fields.collect())
    }

    /// The statement, if it is written out. Otherwise its text and parameters are typed, and it is not.
    pub(super) fn written<'s>(&mut self, source: &'s Source) -> Option<&'s Sql> {
        let (command, using) = match source {
            Source::Static(statement) => return Some(statement),
            Source::Dynamic { command, using } => (command, using),
        };
        let unchecked = self.checker.analysis.not_checked.len();
        self.any_value(command, "EXECUTE");
        self.checker.analysis.not_checked.truncate(unchecked);
        for value in using {
            self.any_value(value, "USING");
        }
        if self.running.is_some() {
            self.run_command(command, using);
            return None;
        }
        self.leave_unchecked(command.span(), Problem::new(&phrases::DYNAMIC, command.span(), Vec::new()));
        if !is_query(command) {
            self.changed.by_dynamic_sql();
        }
        None
    }
}

pub(super) fn command(query: &ast::Query) -> &'static str {
    match query.body {
        ast::QueryBody::Insert(_) => "INSERT",
        ast::QueryBody::Update(_) => "UPDATE",
        ast::QueryBody::Delete(_) => "DELETE",
        ast::QueryBody::Merge(_) => "MERGE",
        _ => "SELECT",
    }
}

/// Whether the text starts as a query does, be it a literal, a concatenation or a call of `format`.
fn is_query(command: &Value) -> bool {
    let Value::Plain(expr) = command else { return false };
    let mut first = Some(&**expr);
    while let Some(expr) = first {
        first = match &expr.kind {
            ExprKind::Operator(operator) => operator.left.as_ref(),
            ExprKind::Call(call) if call.name.name == "format" => call.arguments.first().map(|first| &first.value),
            ExprKind::Literal(Literal::String(text)) => {
                let word = text.split_ascii_whitespace().next().unwrap_or("");
                return QUERIES.iter().any(|query| word.eq_ignore_ascii_case(query));
            }
            _ => None,
        };
    }
    false
}
