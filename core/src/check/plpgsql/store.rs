//! Giving values to variables: `:=`, INTO and the targets of loops (manual, 41.5.1).
//!
//! Unlike a column, a variable takes a value of any type. Where no assignment cast exists, the value is printed and
//! that text is read, which succeeds or fails value by value.

use super::Walk;
use super::faults::Typed;
use super::variables::dotted;
use crate::catalog::{CastContext, CastMethod, Category, Field, Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::datum;
use crate::phrases::plpgsql as phrases;
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::plpgsql::{Path, Value};
use crate::syntax::ast::{Ident, Step, StepKind};
use crate::tree::{Fault, Literal, NodeId, NodeKind, OutputColumn, Reason};

/// A variable, or a field of one, that may be assigned to.
#[derive(Clone, Copy)]
pub(super) struct Target<'p> {
    pub index: usize,
    pub path: &'p Path,
    /// The last parts of the path.
    pub fields: &'p [Ident],
}

impl Checker<'_> {
    pub(super) fn assigned(&mut self, node: NodeId, to: Type, reason: Reason) -> Result<NodeId> {
        let (from, context) = (self.ty(node), CastContext::Assignment);
        if from.id != TypeId::RECORD
            && let Some(converted) = self.convert(node, to, context, reason.clone())?
        {
            return Ok(converted);
        }
        let cast = self.insert_cast(node, to, CastMethod::Text, context, reason)?;
        self.note(cast, &phrases::THROUGH_TEXT, facts![from, to]);
        Ok(cast)
    }

    /// Whether no value of the one type prints as a valid value of the other.
    fn never_reads_as(&self, from: TypeId, to: TypeId) -> bool {
        let (from, to) = (self.catalog.base(from), self.catalog.base(to));
        let is_integer = |id| matches!(id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8);
        let is_fraction = |id| matches!(id, TypeId::NUMERIC | TypeId::FLOAT4 | TypeId::FLOAT8);
        let is_array = |id| self.catalog.element(id).is_some() && !matches!(id, TypeId::INT2VECTOR | TypeId::OIDVECTOR);
        let is_row = from == TypeId::RECORD || self.catalog.is_composite(from);
        let is_time = matches!(self.catalog.category(from), Category::DATETIME | Category::TIMESPAN);
        match to {
            _ if is_integer(to) => matches!(from, TypeId::UUID | TypeId::BOOL) || is_time || is_row || is_array(from),
            // A date may be `infinity`.
            _ if is_fraction(to) => matches!(from, TypeId::UUID | TypeId::BOOL) || is_row || is_array(from),
            TypeId::BOOL => from == TypeId::UUID || is_time || is_row || is_array(from),
            // A uuid may be 32 digits, and may stand in braces.
            TypeId::UUID => from == TypeId::BOOL || is_integer(from) || is_time || is_row,
            _ if is_array(to) => {
                matches!(from, TypeId::UUID | TypeId::BOOL)
                    || is_integer(from)
                    || is_fraction(from)
                    || is_time
                    || is_row
            }
            _ => false,
        }
    }

    pub(super) fn is_null(&self, mut node: NodeId) -> bool {
        while let (NodeKind::Cast(_), &[operand]) = (&self.analysis[node].kind, &self.analysis[node].children[..]) {
            node = operand;
        }
        matches!(self.analysis[node].kind, NodeKind::Literal(Literal::Null))
    }
}

impl Walk<'_, '_> {
    pub(super) fn target<'p>(&mut self, path: &'p Path) -> Result<Target<'p>> {
        let found = self.checker.find_variable(&path.parts)?;
        let (index, parts) = found.ok_or_else(|| {
            problem!(phrases::NOT_A_VARIABLE, path.span, dotted(&path.parts[..path.parts.len().min(3)]))
        })?;
        let variable = self.checker.variable(index);
        if variable.constant {
            return Err(problem!(phrases::CONSTANT, path.span, &variable.name));
        }
        Ok(Target { index, path, fields: &path.parts[parts..] })
    }

    pub(super) fn is_whole_row(&self, target: &Target) -> bool {
        target.fields.is_empty() && self.checker.variable(target.index).ty.is_some_and(|ty| self.checker.is_row(ty))
    }

    /// One row, or any number of other targets.
    pub(super) fn targets<'p>(&mut self, paths: &'p [Path]) -> Result<Vec<Target<'p>>> {
        let mut targets: Vec<Target> = Vec::new();
        for path in paths {
            if targets.first().is_some_and(|first| self.is_whole_row(first)) {
                return Err(problem!(phrases::ROW_IN_LIST, path.span));
            }
            let target = self.target(path)?;
            if !targets.is_empty() && self.is_whole_row(&target) {
                return Err(problem!(phrases::NOT_SCALAR, path.span, dotted(&path.parts)));
            }
            targets.push(target);
        }
        Ok(targets)
    }

    /// Gives the target a node, and returns its type.
    fn target_type(&mut self, target: &Target) -> Result<Type> {
        let (checker, parts) = (&mut *self.checker, &target.path.parts);
        let span = parts[0].span.to(parts[parts.len() - target.fields.len() - 1].span);
        let variable = checker.variable(target.index);
        let mut node = match variable.ty.filter(|_| target.fields.is_empty()) {
            Some(declared) => checker.variable_as(target.index, declared, span)?,
            None => checker.variable_node(target.index, span)?,
        };
        if let Some(field) = target.fields.first() {
            node = checker.variable_field(target.index, node, field, span.to(field.span))?;
        }
        checker.name_root(node, format!("target {}", dotted(parts)));
        let step = |field: &Ident| Step { span: field.span, kind: StepKind::Field(field.clone()) };
        let inner: Vec<Step> = target.fields.iter().skip(1).map(step).collect();
        checker.type_of_part(checker.ty(node), parts[0].text.clone(), &inner, target.path.span)
    }

    pub(super) fn assign(&mut self, span: Span, path: &Path, steps: &[Step], value: &Value) -> Result<()> {
        let (target, name) = (self.target(path)?, dotted(&path.parts));
        let row = self.attempt(span, "assignment", |walk| {
            let before = walk.checker.next_node();
            let whole = match walk.target_type(&target) {
                // A fault in the value is one whatever the target is.
                Err(problem) if problem.is_declined() => {
                    walk.checker.forget_since(before);
                    let node = walk.value_or(value, &phrases::SOURCE_WIDTH)?;
                    walk.checker.name_root(node, format!("assigned to {name}"));
                    walk.leave_unchecked(path.span, problem);
                    return Ok(None);
                }
                whole => whole?,
            };
            let (start, node) = (walk.checker.next_node(), walk.value_or(value, &phrases::SOURCE_WIDTH)?);
            let to = walk.checker.type_of_part(whole, name.clone(), steps, span)?;
            walk.put(node, to, &name, Some((value, start)))
        });
        if target.fields.is_empty() && steps.is_empty() {
            self.hold(target.index, row.flatten(), false);
        }
        Ok(())
    }

    pub(super) fn initialise(&mut self, index: usize, default: &Value) {
        let variable = self.checker.variable(index);
        let (name, ty) = (variable.name.clone(), variable.ty);
        let row = self.attempt(default.span(), "default", |walk| {
            let (start, node) = (walk.checker.next_node(), walk.value(default)?);
            let Some(to) = ty else { return Ok(None) };
            walk.require_row_for(to, node)?;
            walk.put(node, to, &name, Some((default, start)))
        });
        self.hold(index, row.flatten(), false);
    }

    /// Only `:=` reads a row from text.
    fn require_row_for(&self, to: Type, node: NodeId) -> Typed<()> {
        let checker = &*self.checker;
        if checker.is_row(to) && !checker.is_row(checker.ty(node)) && !checker.is_null(node) {
            return Err(Fault::on_a_value(problem!(phrases::NOT_A_ROW, checker.span(node)), node));
        }
        Ok(())
    }

    /// Converts the value for the variable `name`, and returns its type if that has known fields. `written` is its
    /// text and its first node, if it is a whole expression.
    fn put(&mut self, node: NodeId, to: Type, name: &str, written: Option<(&Value, NodeId)>) -> Typed<Option<Type>> {
        let (from, mut root) = (self.checker.ty(node), node);
        if self.checker.is_row(from) && self.checker.is_row(to) {
            if from.id != to.id && to.id != TypeId::RECORD {
                self.require_fields_readable(node, to)?;
            }
        } else if to.id == TypeId::RECORD && !self.checker.is_null(node) {
            return Err(not_modelled("assigning what is no row to a record", self.checker.span(node)).into());
        } else {
            root = self.checker.assigned(node, to, Reason::Variable(name.into()))?;
        }
        self.checker.name_root(root, format!("assigned to {name}"));
        match written {
            Some((value, start)) => drop(self.require_readable(value, start, root)?),
            None => self.require_convertible(root)?,
        }
        let is_known = |fields: &[Field]| fields.iter().all(|field| !field.ty.is_unknown());
        Ok(self.checker.catalog.fields(from).is_some_and(is_known).then_some(from))
    }

    /// Fails if the converted value at `root` is sure to. Gives it, if it is a constant.
    pub(super) fn require_readable(
        &mut self,
        value: &Value,
        start: NodeId,
        root: NodeId,
    ) -> Typed<Option<datum::Value>> {
        let to = Some(self.checker.ty(root)).filter(|&to| !self.checker.is_row(to));
        let constant = self.compute(value, start, to).map_err(|fault| {
            let through_text =
                self.checker.analysis[root].notes.iter().find(|note| note.rule == &phrases::THROUGH_TEXT);
            let problem = fault.problem.because(Cause::At(root));
            match through_text.filter(|_| problem.span == self.checker.span(root)) {
                Some(note) => problem.hinting(note.rule, note.facts.clone()),
                None => problem,
            }
        })?;
        self.require_convertible(root).map(|()| constant)
    }

    /// Fails if the node converts through text that can never be read.
    pub(super) fn require_convertible(&self, root: NodeId) -> Typed<()> {
        let (checker, node) = (&*self.checker, &self.checker.analysis[root]);
        let is_through_text = node.notes.iter().any(|note| note.rule == &phrases::THROUGH_TEXT);
        let (true, &[operand]) = (is_through_text, &node.children[..]) else { return Ok(()) };
        self.require_pair_readable(root, checker.ty(operand), node.ty)
    }

    /// `node` is the conversion, or else the value itself.
    fn require_pair_readable(&self, node: NodeId, from: Type, to: Type) -> Typed<()> {
        let (checker, span) = (&*self.checker, self.checker.span(node));
        if !checker.never_reads_as(from.id, to.id) || checker.is_null(node) {
            return Ok(());
        }
        let base = checker.catalog.base(to.id);
        let problem = match checker.catalog.element(base) {
            Some(_) => problem!(phrases::UNREADABLE_ARRAY, span),
            None => problem!(phrases::UNREADABLE, span, base),
        };
        Err(Fault::on_a_value(problem.hinting(&phrases::NEVER_READ, facts![from, to]), node))
    }

    /// A row of another type is assigned field by field, and the two need not have as many.
    fn require_fields_readable(&mut self, row: NodeId, to: Type) -> Typed<()> {
        let (checker, span) = (&*self.checker, self.checker.span(row));
        let Some((given, wanted)) = checker.catalog.fields(checker.ty(row)).zip(checker.catalog.fields(to)) else {
            self.leave_unchecked(span, not_modelled("assigning a row of unknown shape", span));
            return Ok(());
        };
        let written = &checker.analysis[row];
        for (position, (from, to)) in given.iter().zip(wanted).map(|(from, to)| (from.ty, to.ty)).enumerate() {
            let node =
                *written.children.get(position).filter(|_| matches!(written.kind, NodeKind::Row)).unwrap_or(&row);
            if let NodeKind::Literal(Literal::Untyped(text)) = &checker.analysis[node].kind {
                checker.read_literal(text, node, to)?;
            } else if checker.system.find_cast(checker.catalog, from, to, CastContext::Assignment).is_none() {
                self.require_pair_readable(node, from, to)?;
                self.may_have_failed = true;
            }
        }
        self.checker.note(row, &phrases::FIELD_BY_FIELD, facts![to]);
        Ok(())
    }

    /// Gives one value to one target, as FOREACH and GET DIAGNOSTICS do.
    pub(super) fn store(&mut self, target: &Target, node: NodeId) -> Typed<Option<Type>> {
        let to = self.target_type(target)?;
        if self.is_whole_row(target) {
            self.require_row_for(to, node)?;
        }
        self.put(node, to, &dotted(&target.path.parts), None)
    }

    /// Gives a row to its targets. Columns beyond them are dropped, and targets beyond the columns become NULL.
    /// Returns the row's type.
    pub(super) fn store_row(&mut self, targets: &[Target], columns: &[OutputColumn]) -> Typed<Type> {
        match targets {
            [target] if self.is_whole_row(target) => {
                let (to, name) = (self.target_type(target)?, dotted(&target.path.parts));
                let fields = self.checker.catalog.fields(to).unwrap_or_default().to_vec();
                for (position, column) in columns.iter().enumerate() {
                    match fields.get(position) {
                        Some(field) => _ = self.put(column.node, field.ty, &format!("{name}.{}", field.name), None)?,
                        None if to.id != TypeId::RECORD => break,
                        None => self.checker.name_root(column.node, format!("assigned to {name}.{}", column.name)),
                    }
                }
            }
            _ => {
                for (target, column) in targets.iter().zip(columns) {
                    self.store(target, column.node)?;
                }
            }
        }
        Ok(self.record_of(columns))
    }
}
