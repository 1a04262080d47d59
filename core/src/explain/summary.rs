//! The parts of a statement's report that are always made.

use super::{Checked, Wording};
use crate::answer::{Call, Cast, Column, Created, Error, NotChecked, ParameterUse, Phase, Seams};
use crate::catalog::{CastMethod, RelationKind, RoutineKind, Type, TypeId, TypeKind};
use crate::prelude::*;
use crate::problem::{Cause, Problem};
use crate::span::Span;
use crate::tree::{self, Input, NodeId, NodeKind};

impl Checked<'_> {
    pub fn columns(&self) -> Vec<Column> {
        let column = |column: &tree::OutputColumn| Column {
            name: column.name.clone(),
            r#type: self.column_type(column.ty),
            nullable: self.nullability(column.ty),
            bare_type: self.name(column.ty),
            is_unnamed_row: self.catalog.is_composite(column.ty.id) && self.catalog.get(column.ty.id).is_anonymous(),
        };
        self.analysis.columns.iter().flatten().map(column).collect()
    }

    pub fn error(&self, problem: &Problem) -> Error {
        let notes = self.analysis.notes.iter().map(|note| self.note(note).text);
        let sentences: Vec<String> = self.diagnosis().into_iter().map(|(_, text)| text).chain(notes).collect();
        Error {
            phase: if problem.cause == Cause::Syntax { Phase::Syntax } else { self.findings.phase },
            code: Some(problem.message.code)
                .filter(|code| !code.is_empty() && self.voice.has_error_codes())
                .map(String::from),
            message: self.message(problem),
            span: problem.span,
            hint: (!sentences.is_empty()).then(|| sentences.join(" ")),
        }
    }

    pub fn calls(&self) -> Vec<Call> {
        let call = |node: &tree::Node| {
            let signature = self.signature(node.resolution().filter(|_| !node.failed)?.routine()?);
            let returns = self.voice.spell(self.catalog, node.ty, self.derives_modifiers());
            Some(Call { span: node.span, signature, returns })
        };
        self.analysis.nodes.iter().filter_map(call).collect()
    }

    pub fn casts(&self) -> Vec<Cast> {
        let cast = |id: NodeId| {
            let (cast, operand) = self.cast_at(id).filter(|_| !self[id].failed)?;
            // An inserted change of length or precision alone is no conversion between types.
            (cast.method != CastMethod::Modifier || cast.reason == tree::Reason::Written).then(|| Cast {
                span: self[id].span,
                from: self.name(self.source_type(cast, operand)),
                to: self.name(self[id].ty),
                context: cast.context.into(),
            })
        };
        self.ids().filter_map(cast).collect()
    }

    /// The literals whose text was not validated.
    pub fn unchecked(&self) -> Vec<Span> {
        let casts = self.ids().filter(|&id| !self[id].failed).filter_map(|id| self.cast_at(id));
        casts
            .filter(|(cast, _)| matches!(cast.input, Input::Unchecked))
            .map(|(_, operand)| self[operand].span)
            .collect()
    }

    pub fn not_checked(&self) -> Vec<NotChecked> {
        let part = |reason: &Problem| NotChecked { span: reason.span, message: self.message(reason) };
        let mut parts: Vec<NotChecked> = self.analysis.not_checked.iter().map(part).collect();
        // A part is met once for each table that inherits it.
        parts.dedup();
        parts
    }

    pub fn parameter_uses(&self) -> Vec<ParameterUse> {
        let mut first_uses = vec![self.span; self.analysis.parameters.len()];
        for id in self.ids().rev() {
            if let NodeKind::Parameter(number @ 1..) = self[id].kind {
                first_uses.get_mut(number as usize - 1).into_iter().for_each(|span| *span = self[id].span);
            }
        }
        let uses = self.analysis.parameters.iter().zip(first_uses).zip(1..).map(|((parameter, first_use), number)| {
            let ty = self.ty(parameter.ty);
            let (span, reason) = match parameter.decided_by.and_then(|id| Some((id, self.cast_at(id)?.0))) {
                Some((id, cast)) => (self[id].span, format!("`${number}` is {ty}, {}.", self.demand(id, cast))),
                None => (first_use, format!("`${number}` is {ty}, as declared.")),
            };
            ParameterUse { number, span, reason }
        });
        uses.collect()
    }
}

impl Wording<'_> {
    pub(crate) fn column_type(&self, ty: Type) -> String {
        self.voice.spell(self.catalog, ty, self.voice.shows_modifier(ty))
    }

    /// Whether precision, length and nullability are worked out for every expression, each construct by its own rule.
    pub(super) fn derives_modifiers(&self) -> bool {
        self.system.policy().nullability
    }

    pub(super) fn nullability(&self, ty: Type) -> Option<bool> {
        self.system.policy().nullability.then_some(ty.nullable)
    }

    pub fn created(&self, created: tree::Created) -> Created {
        let (kind, name) = match created {
            tree::Created::Type(id) => (self.kind_of_type(id), self.name(Type::of(id))),
            tree::Created::Routine(id) => {
                let kind = match self.catalog.routine(id).kind {
                    kind if kind.is_operator() => "operator",
                    kind if kind.is_aggregate() => "aggregate",
                    RoutineKind::Procedure => "procedure",
                    _ => "function",
                };
                let (name, seams) = self.signature_with_seams(id);
                return Created { kind: kind.into(), name, seams };
            }
            tree::Created::Extension(name) => ("extension", name.into()),
            tree::Created::Cast { source, target } => {
                ("cast", format!("{} AS {}", self.name(Type::of(source)), self.name(Type::of(target))))
            }
        };
        Created { kind: kind.into(), name, seams: Seams::default() }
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
