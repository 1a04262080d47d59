//! PostgreSQL's clauses that parse here, but that Materialize lacks or is not known to have.

use crate::check::not_modelled;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, Assignment, ExprKind, FromKind, GroupItem, QueryBody};
use crate::systems::materialize::phrases as words;

pub fn admit(query: &ast::Query) -> Result<()> {
    let is_part = |target: &ast::Target| !target.steps.is_empty();
    let is_plain = |assignment: &Assignment| matches!(assignment, Assignment::Single(target, _) if !is_part(target));
    let doubtful = match &query.body {
        QueryBody::Select(select) => return admit_select(select, query),
        QueryBody::Insert(insert) => insert.columns.iter().any(is_part),
        QueryBody::Update(update) => !update.assignments.iter().all(is_plain),
        _ => false,
    };
    if doubtful { Err(not_modelled("storing into anything but one whole column", query.span)) } else { Ok(()) }
}

fn admit_select(select: &ast::Select, query: &ast::Query) -> Result<()> {
    for item in &select.group_by {
        // Neither word is a keyword, so each is read as a call.
        match item {
            GroupItem::Rollup(_) => return Err(problem!(words::NO_SUCH_FUNCTION, query.span, "rollup")),
            GroupItem::Cube(_) => return Err(problem!(words::NO_SUCH_FUNCTION, query.span, "cube")),
            _ => {}
        }
    }
    let unnests_several = |function: &ast::FromFunction| matches!(&function.call.kind, ExprKind::Call(call) if call.name.name == "unnest" && call.arguments.len() > 1);
    let is_doubtful = |item: &&ast::FromItem| matches!(&item.kind, FromKind::Functions { functions, .. } if functions.iter().any(unnests_several));
    select
        .from
        .iter()
        .find(is_doubtful)
        .map_or(Ok(()), |item| Err(not_modelled("unnest of several collections", item.span)))
}
