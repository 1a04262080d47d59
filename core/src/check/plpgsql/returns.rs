//! RETURN, RETURN NEXT and RETURN QUERY (manual, 41.6.1).
//!
//! A single value is converted as on assignment. A row never is: each of its columns must have the declared type.

use super::faults::Typed;
use super::{Reach, Walk};
use crate::catalog::{Field, Modifier, Namespace, Type, TypeId};
use crate::check::not_modelled;
use crate::phrases::{Message, plpgsql as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::plpgsql::{Source, Value};
use crate::tree::{Fault, NodeId, NodeKind, Reason};

/// What a routine is declared to give.
#[derive(Clone)]
pub(super) struct Returns {
    pub id: TypeId,
    pub is_set: bool,
    pub is_procedure: bool,
    pub is_trigger: bool,
    /// STABLE or IMMUTABLE.
    pub is_read_only: bool,
    /// Its OUT and TABLE parameters.
    pub outputs: Vec<Field>,
}

impl Returns {
    pub fn nothing() -> Returns {
        Returns {
            id: TypeId::VOID,
            is_set: false,
            is_procedure: false,
            is_trigger: false,
            is_read_only: false,
            outputs: Vec::new(),
        }
    }

    fn needs_value(&self) -> bool {
        !self.is_set && self.id != TypeId::VOID && self.outputs.is_empty()
    }
}

impl Walk<'_, '_> {
    pub(super) fn return_value(&mut self, span: Span, value: Option<&Value>) -> Result<()> {
        let returns = &self.returns;
        match value {
            None if returns.needs_value() => return Err(problem!(phrases::MISSING_EXPRESSION, span)),
            None => {}
            Some(value) if returns.needs_value() => {
                self.attempt(span, "RETURN", |walk| walk.returned(value, "RETURN"));
            }
            Some(value) if returns.is_procedure && returns.id == TypeId::VOID => {
                return Err(problem!(phrases::RETURN_IN_PROCEDURE, value.span()));
            }
            Some(value) => {
                let kind = match returns.id {
                    _ if returns.is_set => "returning set",
                    TypeId::VOID => "returning void",
                    _ => "with OUT parameters",
                };
                return Err(problem!(phrases::RETURN_PARAMETER, value.span(), "RETURN", kind));
            }
        }
        self.returns_met += usize::from(self.reach != Reach::Never);
        self.reach = Reach::Never;
        Ok(())
    }

    pub(super) fn return_next(&mut self, span: Span, value: Option<&Value>) -> Result<()> {
        match (value, self.returns.outputs.is_empty()) {
            _ if !self.returns.is_set => Err(problem!(phrases::NOT_A_SET, span, "NEXT")),
            (None, true) => Err(problem!(phrases::MISSING_EXPRESSION, span)),
            (None, false) => Ok(()),
            (Some(value), false) => {
                Err(problem!(phrases::RETURN_PARAMETER, value.span(), "RETURN NEXT", "with OUT parameters"))
            }
            (Some(value), true) => {
                self.attempt(span, "RETURN NEXT", |walk| walk.returned(value, "RETURN NEXT"));
                Ok(())
            }
        }
    }

    pub(super) fn return_query(&mut self, span: Span, source: &Source) -> Result<()> {
        if !self.returns.is_set {
            return Err(problem!(phrases::NOT_A_SET, span, "QUERY"));
        }
        let Some(query) = self.written(source) else { return Ok(()) };
        self.attempt(span, "RETURN QUERY", |walk| {
            let columns = walk.rows_of(query)?;
            let Some(wanted) = walk.result_columns(span) else { return Ok(()) };
            for (column, field) in columns.iter().zip(&wanted).filter(|(_, field)| !field.name.is_empty()) {
                walk.checker.name_root(column.node, format!("returned as {}", field.name));
            }
            let given: Vec<_> = columns.iter().map(|column| (column.ty, column.node)).collect();
            walk.require_same_columns(&given, &wanted, &phrases::QUERY_STRUCTURE, query.span)
        });
        Ok(())
    }

    /// `None` where the call decides them, and then what stands at `span` is not checked against them.
    fn result_columns(&mut self, span: Span) -> Option<Vec<Field>> {
        let (id, catalog) = (self.returns.id, &*self.checker.catalog);
        let columns = match catalog.fields(Type::of(id)) {
            Some(fields) => fields.to_vec(),
            None if id == TypeId::RECORD || self.returns.outputs.len() == 1 => self.returns.outputs.clone(),
            None => vec![Field::new(String::new(), Type::of(id))],
        };
        let is_open = |id: TypeId| id.is_polymorphic() || catalog.rests_on_unmodelled(id);
        let is_stale = catalog.is_unmodelled(Namespace::Types, &catalog.get(id).name);
        if is_stale || columns.is_empty() || columns.iter().any(|column| is_open(column.ty.id)) {
            self.leave_unchecked(span, problem!(phrases::RESULT_UNKNOWN, span));
            return None;
        }
        Some(columns)
    }

    fn returned(&mut self, value: &Value, keyword: &'static str) -> Typed<()> {
        let (start, node) = (self.checker.next_node(), self.value(value)?);
        let (from, to, span) = (self.checker.ty(node), Type::of(self.returns.id), value.span());
        let wants_row = self.returns.is_trigger || self.checker.is_row(to);
        // RETURN NEXT takes a variable as it is, without making an expression of it.
        let is_variable = self.returns.is_set && matches!(self.checker.analysis[node].kind, NodeKind::Argument(_));
        if to.id.is_polymorphic() {
            self.leave_unchecked(span, problem!(phrases::RESULT_UNKNOWN, span));
            return Ok(());
        }
        let stays_row = wants_row || is_variable && self.checker.is_row(from);
        if !stays_row {
            let root = self.checker.assigned(node, to, Reason::Clause(keyword))?;
            return self.require_readable(value, start, root).map(drop);
        }
        if self.checker.is_null(node) || from.id == to.id && to.id != TypeId::RECORD {
            return Ok(());
        }
        if !self.checker.is_row(from) && !is_variable {
            let problem =
                problem!(phrases::RETURN_SCALAR, span).hinting(&phrases::NEEDS_ROW, facts![Fact::Source(span), from]);
            return Err(Fault::on_a_value(problem, node));
        }
        // A trigger's table decides its row, and a single `record` may be any row.
        if self.returns.is_trigger || to.id == TypeId::RECORD && !self.returns.is_set {
            return Ok(());
        }
        let Some(wanted) = self.result_columns(span) else { return Ok(()) };
        let Some(fields) = self.checker.catalog.fields(from) else {
            if self.checker.is_row(from) || wanted.len() == 1 {
                let is_record = self.checker.is_row(from);
                let what = if is_record { "a row of unknown shape" } else { "one value in place of a row" };
                self.leave_unchecked(span, not_modelled(what, span));
                return Ok(());
            }
            return Err(problem!(phrases::NEXT_SCALAR, span).into());
        };
        let row = &self.checker.analysis[node];
        let part =
            |at: usize| row.children.get(at).filter(|_| matches!(row.kind, NodeKind::Row)).map_or(node, |&id| id);
        let given: Vec<_> = fields.iter().enumerate().map(|(at, field)| (field.ty, part(at))).collect();
        let needs_value = !is_variable && !matches!(row.kind, NodeKind::Row);
        let message = if is_variable { &phrases::NEXT_STRUCTURE } else { &phrases::ROW_STRUCTURE };
        self.require_same_columns(&given, &wanted, message, span).map_err(|fault| Fault { needs_value, ..fault })
    }

    /// A length or precision must be the same too, where one is declared.
    fn require_same_columns(
        &self,
        given: &[(Type, NodeId)],
        wanted: &[Field],
        message: &'static Message,
        span: Span,
    ) -> Typed<()> {
        let differs = |given: Type, wanted: Type| {
            given.id != wanted.id || wanted.modifier != Modifier::None && given.modifier != wanted.modifier
        };
        let position = given.iter().zip(wanted).position(|(given, wanted)| differs(given.0, wanted.ty));
        let problem = match position {
            Some(at) => {
                let ((from, node), to) = (given[at], Fact::FullType(wanted[at].ty));
                let span = self.checker.span(node);
                let facts = facts![at + 1, Fact::Source(span), Fact::FullType(from), to];
                Problem::new(message, span, Vec::new()).because(Cause::At(node)).hinting(&phrases::EXACT_COLUMN, facts)
            }
            None if given.len() == wanted.len() => return Ok(()),
            None => Problem::new(message, span, Vec::new())
                .hinting(&phrases::COLUMN_COUNT, facts![given.len(), wanted.len()]),
        };
        Err(problem.into())
    }

    /// Only a body with no RETURN at all is faulted: the branches of another may well cover every case.
    pub(super) fn fall_off(&mut self, end: Span) {
        if self.returns.needs_value() && self.returns_met == 0 && self.reach == Reach::Certain {
            let kind = if self.returns.is_trigger { "trigger procedure" } else { "function" };
            self.raise(problem!(phrases::NO_RETURN, end, kind).into());
        }
    }
}
