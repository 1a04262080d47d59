//! Which statements and clauses Feldera has, and the names of its columns.

use super::types::*;
use crate::catalog::Field;
use crate::check::{Checker, not_modelled};
use crate::prelude::*;
use crate::problem::{Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, FromKind, JoinKind, QueryBody, StatementKind};
use crate::systems::feldera::phrases::messages;
use crate::tree::{Node, NodeId, NodeKind, OutputColumn};

pub fn lacks(what: &str, span: Span) -> Problem {
    problem!(messages::NOT_SUPPORTED, span, what)
}

pub fn admit_statement(statement: &ast::Statement) -> Result<()> {
    let what = match statement.kind {
        StatementKind::Prepare { .. } => "PREPARE",
        StatementKind::Execute { .. } => "EXECUTE",
        StatementKind::Deallocate(_) => "DEALLOCATE",
        StatementKind::Explain { .. } => "EXPLAIN",
        StatementKind::Cursor(_) => "DECLARE CURSOR",
        _ => return Ok(()),
    };
    Err(lacks(what, statement.span))
}

pub fn admit(query: &ast::Query) -> Result<()> {
    let what = match &query.body {
        _ if query.with.as_ref().is_some_and(|with| with.recursive) => "WITH RECURSIVE",
        _ if !query.locking.is_empty() => query.locking[0].strength,
        QueryBody::Update(_) => "UPDATE",
        QueryBody::Delete(_) => "DELETE",
        QueryBody::Merge(_) => "MERGE",
        QueryBody::Insert(insert) if !insert.returning.items.is_empty() => "RETURNING",
        QueryBody::Insert(insert) if insert.on_conflict.is_some() => "ON CONFLICT",
        QueryBody::Select(select) if select.distinct.as_ref().is_some_and(|on| !on.is_empty()) => {
            return Err(not_modelled("DISTINCT ON", query.span));
        }
        QueryBody::Select(select) => return select.from.iter().try_for_each(admit_source),
        _ => return Ok(()),
    };
    Err(lacks(what, query.span))
}

fn admit_source(item: &ast::FromItem) -> Result<()> {
    match &item.kind {
        FromKind::Table { sample: Some(_), .. } => Err(lacks("TABLESAMPLE", item.span)),
        FromKind::Join(join)
            if join.kind != JoinKind::Inner && matches!(join.right.kind, FromKind::Functions { .. }) =>
        {
            Err(lacks("An outer join with UNNEST", item.span))
        }
        FromKind::Join(join) => admit_source(&join.left).and_then(|()| admit_source(&join.right)),
        FromKind::Functions { functions, rows_from, .. } => match functions.first().map(|function| &function.call.kind)
        {
            Some(ExprKind::Call(call)) if call.name.name == "unnest" && !rows_from => match call.arguments.len() {
                ..=1 => Ok(()),
                _ => Err(lacks("UNNEST with several collections", item.span)),
            },
            _ => Err(not_modelled("a table function other than UNNEST", item.span)),
        },
        _ => Ok(()),
    }
}

/// UNNEST gives a column for each field of a structure, or for a map's key and value.
pub fn unnested(checker: &Checker, call: NodeId) -> Vec<Field> {
    let ty = checker.ty(call);
    match checker.catalog.fields(ty) {
        Some(fields) => {
            let column = |field: &Field| {
                Field::new(field.name.to_string(), field.ty.nullable_if(field.ty.nullable || ty.nullable))
            };
            fields.iter().map(column).collect()
        }
        None => vec![Field::new(String::new(), ty)],
    }
}

/// A column has a name only from an alias, or from the column or field that it is.
pub fn given_name(checker: &Checker, items: &[ast::SelectItem], node: NodeId) -> Option<String> {
    let item = items.iter().find(|item| item.expr.span.contains(checker.span(node)))?;
    match (&item.alias, &item.expr.kind, &checker.analysis[node].kind) {
        (Some(alias), ..) => Some(alias.text.clone()),
        (_, ExprKind::Column(path), _) => path.last().map(|name| name.text.clone()),
        (_, _, NodeKind::Column(column)) => Some(column.name.clone()),
        (_, ExprKind::Star(_), NodeKind::Field { position }) => {
            let row = checker.ty(*checker.analysis[node].children.first()?);
            Some(checker.catalog.fields(row)?.get(*position)?.name.to_string())
        }
        _ => None,
    }
}

pub fn name_outputs(checker: &Checker, items: &[ast::SelectItem], columns: &mut [OutputColumn]) -> Result<()> {
    let reads_connector = |node: &&Node| node.resolution().is_some_and(|call| call.name == "CONNECTOR_METADATA");
    if let Some(call) = checker.analysis.nodes.iter().find(reads_connector) {
        return Err(lacks("CONNECTOR_METADATA outside a column's DEFAULT", call.span));
    }
    for (position, column) in columns.iter_mut().enumerate() {
        let routine = checker.analysis[column.node].resolution().and_then(|resolution| resolution.routine());
        if routine.is_some_and(|id| checker.catalog.routine(id).returns_set) {
            return Err(lacks("UNNEST outside FROM", checker.span(column.node)));
        }
        column.name = given_name(checker, items, column.node).unwrap_or_else(|| unnamed(position));
    }
    Ok(())
}
