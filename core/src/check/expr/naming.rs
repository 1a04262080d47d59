//! The name that an output column gets when it has no alias.

use super::literals::sql_value_name;
use crate::syntax::ast::{self, Choice, ExprKind, QueryBody, StepKind, SubqueryKind};

pub fn column_name(expr: &ast::Expr) -> &str {
    strong_name(expr).or_else(|| weak_name(expr)).unwrap_or("?column?")
}

/// A name that survives a cast around it.
fn strong_name(expr: &ast::Expr) -> Option<&str> {
    Some(match &expr.kind {
        ExprKind::Column(path) | ExprKind::Star(path) => &path.last()?.text,
        ExprKind::Indirection(base, steps) => {
            let field = steps
                .iter()
                .rev()
                .find_map(|step| if let StepKind::Field(name) = &step.kind { Some(&*name.text) } else { None });
            return field.or_else(|| strong_name(base));
        }
        ExprKind::Call(call) => &call.name.name,
        ExprKind::Cast(cast) => return strong_name(&cast.operand),
        ExprKind::Collate(operand, _) => return strong_name(operand),
        ExprKind::Case(case) => return strong_name(case.otherwise.as_ref()?),
        ExprKind::NullIf(..) => "nullif",
        ExprKind::Choice(Choice::Coalesce, _) => "coalesce",
        ExprKind::Choice(Choice::Greatest, _) => "greatest",
        ExprKind::Choice(Choice::Least, _) => "least",
        ExprKind::Array(_) | ExprKind::Subquery(SubqueryKind::Array, _) => "array",
        ExprKind::List(_) | ExprKind::Subquery(SubqueryKind::List, _) => "list",
        ExprKind::Map(_) | ExprKind::Subquery(SubqueryKind::Map, _) => "map",
        ExprKind::Subquery(SubqueryKind::Exists, _) => "exists",
        ExprKind::Subquery(SubqueryKind::Scalar, query) => first_column_name(query)?,
        ExprKind::Json(json) => json.names().1?,
        ExprKind::Xml(xml) => xml.names().1?,
        ExprKind::Row { .. } => "row",
        ExprKind::Grouping(_) => "grouping",
        ExprKind::SqlValue(value, _) => sql_value_name(*value),
        _ => return None,
    })
}

fn weak_name(expr: &ast::Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Cast(cast) => type_name(&cast.target),
        ExprKind::Case(_) => Some("case"),
        ExprKind::Collate(inner, _) | ExprKind::Indirection(inner, _) => weak_name(inner),
        _ => None,
    }
}

fn type_name(name: &ast::TypeName) -> Option<&str> {
    match &name.kind {
        ast::TypeKind::Named(named) => Some(&named.name.name),
        ast::TypeKind::Array(element) => type_name(element),
        _ => None,
    }
}

fn first_column_name(mut query: &ast::Query) -> Option<&str> {
    while let QueryBody::SetOperation(operation) = &query.body {
        query = &operation.left;
    }
    match &query.body {
        QueryBody::Select(select) => {
            let item = select.items.first()?;
            Some(item.alias.as_ref().map_or_else(|| column_name(&item.expr), |alias| &alias.text))
        }
        _ => Some("column1"),
    }
}
