//! The part of a statement's report that is always made.

use super::{Checked, Wording, warnings};
use crate::catalog::{CastMethod, RelationKind, RoutineKind, Type, TypeId, TypeKind};
use crate::prelude::*;
use crate::problem::{Cause, Problem};
use crate::tree::{self, Input, NodeKind};
use crate::{Call, Cast, Column, Created, Error, ParameterUse, Phase, Statement, Status, Unsupported};

pub(crate) fn summarize(checked: &Checked) -> Statement {
    let analysis = checked.analysis;
    let mut statement = Statement { span: checked.span, ..Statement::default() };
    match checked.problem() {
        Some(problem) if matches!(problem.cause, Cause::Unsupported | Cause::Limit) => {
            let limit = problem.cause == Cause::Limit;
            statement.status = Status::Unsupported;
            statement.unsupported = Some(Unsupported { message: checked.message(problem), span: problem.span, limit });
        }
        Some(problem) => {
            statement.status = Status::Error;
            statement.error = Some(error(checked, problem));
        }
        None => statement.created = analysis.created.iter().map(|&created| checked.created(created)).collect(),
    }
    statement.columns = columns(checked);
    if checked.problem().is_none() || checked.findings.phase == Phase::Evaluation {
        statement.parameters = analysis.parameters.iter().map(|parameter| checked.name(parameter.ty)).collect();
        statement.parameter_uses = parameter_uses(checked);
        statement.warnings = warnings::warnings(checked);
    }
    add_decisions(checked, &mut statement);
    let print = |row: &Vec<_>| row.iter().map(|value| checked.printed(value)).collect();
    match checked.findings.evaluation.rows.as_ref().map(|rows| rows.iter().map(print).collect::<Vec<_>>()) {
        Some(mut rows) if rows.len() == 1 => statement.values = rows.pop(),
        rows => statement.rows = rows,
    }
    statement
}

fn columns(checked: &Checked) -> Vec<Column> {
    let column = |column: &tree::OutputColumn| Column {
        name: column.name.clone(),
        r#type: checked.column_type(column.ty),
        nullable: checked.nullability(column.ty),
    };
    checked.analysis.columns.iter().flatten().map(column).collect()
}

fn error(checked: &Checked, problem: &Problem) -> Error {
    let notes = checked.analysis.notes.iter().map(|note| checked.note(note).text);
    let sentences: Vec<String> = checked.diagnosis().into_iter().map(|(_, text)| text).chain(notes).collect();
    Error {
        phase: if problem.cause == Cause::Syntax { Phase::Syntax } else { checked.findings.phase },
        code: Some(problem.message.code)
            .filter(|code| !code.is_empty() && checked.system.policy().error_codes)
            .map(String::from),
        message: checked.message(problem),
        span: problem.span,
        hint: (!sentences.is_empty()).then(|| sentences.join(" ")),
    }
}

fn add_decisions(checked: &Checked, statement: &mut Statement) {
    for id in checked.ids() {
        let node = &checked[id];
        if node.failed {
            continue;
        }
        if let Some(routine) = node.resolution().and_then(|resolution| resolution.routine()) {
            statement.calls.push(Call {
                span: node.span,
                signature: checked.signature(routine),
                returns: checked.system.spell(checked.catalog, node.ty, checked.derives_modifiers()),
            });
        }
        let Some((cast, operand)) = checked.cast_at(id) else { continue };
        if matches!(cast.input, Input::Unchecked) {
            statement.unchecked.push(checked[operand].span);
        }
        let from = checked.source_type(cast, operand);
        // An inserted change of length or precision alone is no conversion between types.
        if cast.method != CastMethod::Modifier || cast.reason == tree::Reason::Written {
            let (from, to) = (checked.name(from), checked.name(node.ty));
            statement.casts.push(Cast { span: node.span, from, to, context: cast.context.into() });
        }
    }
}

fn parameter_uses(checked: &Checked) -> Vec<ParameterUse> {
    let mut first_uses = vec![checked.span; checked.analysis.parameters.len()];
    for id in checked.ids().rev() {
        if let NodeKind::Parameter(number @ 1..) = checked[id].kind {
            first_uses.get_mut(number as usize - 1).into_iter().for_each(|span| *span = checked[id].span);
        }
    }
    let uses = checked.analysis.parameters.iter().zip(first_uses).zip(1..).map(|((parameter, first_use), number)| {
        let ty = checked.ty(parameter.ty);
        let (span, reason) = match parameter.decided_by.and_then(|id| Some((id, checked.cast_at(id)?.0))) {
            Some((id, cast)) => (checked[id].span, format!("`${number}` is {ty}, {}.", checked.demand(id, cast))),
            None => (first_use, format!("`${number}` is {ty}, as declared.")),
        };
        ParameterUse { number, span, reason }
    });
    uses.collect()
}

impl Wording<'_> {
    pub(crate) fn column_type(&self, ty: Type) -> String {
        self.system.spell_column(self.catalog, ty)
    }

    /// Whether precision, length and nullability are worked out for every expression, each construct by its own rule.
    pub(super) fn derives_modifiers(&self) -> bool {
        self.system.policy().nullability
    }

    pub(super) fn nullability(&self, ty: Type) -> Option<bool> {
        self.system.policy().nullability.then_some(ty.nullable)
    }

    fn created(&self, created: tree::Created) -> Created {
        let (kind, name) = match created {
            tree::Created::Type(id) => (self.kind_of_type(id), self.name(Type::of(id))),
            tree::Created::Routine(id) => {
                let kind = match self.catalog.routine(id).kind {
                    kind if kind.is_operator() => "operator",
                    kind if kind.is_aggregate() => "aggregate",
                    RoutineKind::Procedure => "procedure",
                    _ => "function",
                };
                (kind, self.signature(id))
            }
            tree::Created::Cast { source, target } => {
                ("cast", format!("{} AS {}", self.name(Type::of(source)), self.name(Type::of(target))))
            }
        };
        Created { kind: kind.into(), name }
    }

    pub(crate) fn kind_of_type(&self, id: TypeId) -> &'static str {
        match (self.catalog.get(id).relation, self.catalog.kind(id)) {
            (Some(RelationKind::Table), _) => "table",
            (Some(RelationKind::View), _) => "view",
            (Some(RelationKind::MaterializedView), _) => "materialized view",
            (Some(RelationKind::Sequence), _) => "sequence",
            (_, TypeKind::Array { .. }) => "array type",
            (_, TypeKind::Enum { .. }) => "enum",
            (_, TypeKind::Composite { .. }) => "composite type",
            (_, TypeKind::Range { .. }) => "range type",
            (_, TypeKind::Multirange { .. }) => "multirange type",
            (_, TypeKind::Domain { .. }) => "domain",
            (_, TypeKind::List { .. }) => "list type",
            (_, TypeKind::Map { .. }) => "map type",
            (_, TypeKind::Alias { .. }) => "type alias",
            _ => "type",
        }
    }
}
