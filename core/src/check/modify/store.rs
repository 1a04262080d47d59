//! Storing a value in a column, or in a part of one (manual, 10.4).

use super::{Destination, Write};
use crate::catalog::{CastContext, Field, Type, position_of};
use crate::check::expr::leading_subscripts;
use crate::check::scope::is_system_column;
use crate::check::{Checker, Clause};
use crate::phrases::{Message, errors};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Assignment, Event, ExprKind, StepKind};
use crate::tree::{NodeId, NodeKind, Reason, SubqueryKind};

const DEFAULT: &str = "DEFAULT";

/// A column to store into.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub position: usize,
    /// The fields and subscripts after its name.
    pub steps: &'a [ast::Step],
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn columns_of(&self, table: Destination) -> &[Field] {
        self.catalog.columns(table.relation)
    }

    pub(super) fn slot<'a>(&self, table: Destination, target: &'a ast::Target) -> Result<Slot<'a>> {
        let name = &target.column;
        match position_of(self.columns_of(table), &name.text) {
            Some(position) => Ok(Slot { position, steps: &target.steps, span: target.span }),
            None => Err(problem!(errors::NO_COLUMN_OF, name.span, &name.text, &table.name.name)
                .for_want_of(Sort::Column, &name.text)),
        }
    }

    /// Checks a list in which DEFAULT may stand for a value.
    pub(super) fn values_or_defaults(&mut self, exprs: &[ast::Expr]) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::with_capacity(exprs.len());
        for expr in exprs {
            match expr.kind {
                ExprKind::Default => nodes.push(self.default(expr.span)?),
                _ => self.push_with_stars(expr, &mut nodes)?,
            }
        }
        Ok(nodes)
    }

    fn default(&mut self, span: Span) -> Result<NodeId> {
        self.node(span, Type::UNKNOWN, NodeKind::Opaque(DEFAULT), Vec::new())
    }

    pub(super) fn is_default(&self, node: NodeId) -> bool {
        matches!(self.analysis[node].kind, NodeKind::Opaque(DEFAULT))
    }

    /// Converts the value by assignment to the type of what it is stored in.
    pub(super) fn store(&mut self, table: Destination, slot: Slot, node: NodeId) -> Result<NodeId> {
        let field = &self.columns_of(table)[slot.position];
        let (column, declared) = (field.name.to_string(), field.ty);
        if self.is_default(node) {
            if let Some(step) = slot.steps.first() {
                let part = if matches!(step.kind, StepKind::Field(_)) { "a subfield" } else { "an array element" };
                return Err(problem!(errors::PART_TO_DEFAULT, slot.span, part));
            }
            self.analysis[node].ty = declared;
            return Ok(node);
        }
        let (to, name, message) = self.part_type(declared, column.clone(), slot)?;
        let context = CastContext::Assignment;
        self.convert(node, to, context, Reason::Column(column))?.ok_or_else(|| {
            Problem::new(message, self.span(node), facts![name, to, self.ty(node)]).because(Cause::Cast {
                node,
                to,
                context,
            })
        })
    }

    /// The type that the steps lead to, in what has the type `whole`.
    pub(in crate::check) fn type_of_part(
        &mut self,
        whole: Type,
        name: String,
        steps: &[ast::Step],
        span: Span,
    ) -> Result<Type> {
        self.part_type(whole, name, Slot { position: 0, steps, span }).map(|(ty, ..)| ty)
    }

    /// Follows the steps into the column: the type reached, its name, and the error for a value of another type.
    fn part_type(&mut self, mut ty: Type, mut name: String, slot: Slot) -> Result<(Type, String, &'static Message)> {
        let (mut steps, mut message) = (slot.steps, &errors::COLUMN_TYPE);
        while let Some(step) = steps.first() {
            let (run, rest) = steps.split_at(leading_subscripts(steps).max(1));
            match &step.kind {
                StepKind::Star => return Err(problem!(errors::STAR_NOT_HERE, step.span)),
                StepKind::Field(part) => {
                    let refuse = |message| Problem::new(message, step.span, facts![&part.text, &name, ty]);
                    let fields = self.catalog.fields(ty).ok_or_else(|| refuse(&errors::FIELD_TARGET_SCALAR))?;
                    let field = fields
                        .iter()
                        .find(|field| field.name == part.text)
                        .ok_or_else(|| refuse(&errors::FIELD_TARGET_MISSING))?;
                    (ty, name, message) = (field.ty, part.text.clone(), &errors::SUBFIELD_TYPE);
                }
                StepKind::Subscript(_) | StepKind::Slice(..) => {
                    let subscripts = self.subscripts(ty, run, slot.span)?;
                    // A vector is subscripted as an array, which cannot be stored back.
                    if subscripts.container.id != self.catalog.base(ty.id) {
                        return Err(problem!(errors::NO_CAST, slot.span, subscripts.container, ty));
                    }
                    (ty, message) = (subscripts.result, &errors::ELEMENT_TYPE);
                }
            }
            steps = rest;
        }
        Ok((ty, name, message))
    }

    /// SET: every value is checked before any is converted.
    pub(super) fn assignments(&mut self, table: Destination, assignments: &[Assignment]) -> Result<()> {
        let mut pairs: Vec<(&ast::Target, NodeId)> = Vec::new();
        for assignment in assignments {
            let (targets, values) =
                self.in_clause(Clause::plain("UPDATE"), |checker| checker.assigned_values(assignment))?;
            pairs.extend(targets.iter().zip(values));
        }
        let mut stored: Vec<(Slot, NodeId)> = Vec::with_capacity(pairs.len());
        for (target, value) in pairs {
            let name = &target.column.text;
            let slot = self.slot(table, target).map_err(|missing| {
                match is_system_column(name) && self.system.policy().system_columns {
                    true => problem!(errors::SYSTEM_COLUMN_TARGET, target.span, name),
                    false => missing,
                }
            })?;
            stored.push((slot, self.store(table, slot, value)?));
        }
        self.check_write(table, Write::new(Event::Update, &stored))
    }

    fn assigned_values<'a>(&mut self, assignment: &'a Assignment) -> Result<(&'a [ast::Target], Vec<NodeId>)> {
        let (targets, source) = match assignment {
            Assignment::Single(target, value) => {
                let value =
                    if matches!(value.kind, ExprKind::Default) { self.default(value.span)? } else { self.expr(value)? };
                return Ok((core::slice::from_ref(target), vec![value]));
            }
            Assignment::Multiple(targets, source) => (targets, source),
        };
        let values = match &source.kind {
            ExprKind::Row { fields, .. } => self.values_or_defaults(fields)?,
            ExprKind::Subquery(ast::SubqueryKind::Scalar, query) => {
                let (subquery, width) = self.subquery_node(SubqueryKind::Rows, query, source.span)?;
                let columns = subquery.children[..width].to_vec();
                self.add(subquery)?;
                columns.into_iter().map(|column| self.reference(column)).collect::<Result<_>>()?
            }
            _ => return Err(problem!(errors::ASSIGNMENT_SOURCE, source.span)),
        };
        if values.len() != targets.len() {
            return Err(problem!(errors::ASSIGNMENT_WIDTH, source.span));
        }
        Ok((targets, values))
    }
}

impl Slot<'_> {
    /// Several parts of one column may be set, but not the whole column as well.
    pub fn overlaps(&self, other: &Slot) -> bool {
        self.position == other.position && (self.steps.is_empty() || other.steps.is_empty())
    }
}
