//! Fields, subscripts and slices.

use crate::catalog::{CastContext, SubscriptForm, Type, TypeId, position_of};
use crate::check::{Checker, not_modelled};
use crate::phrases::{errors, extensions, rules};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, StepKind};
use crate::tree::{NodeId, NodeKind, Reason, Subscript};

const MAX_DIMENSIONS: usize = 6;

/// A run of subscripts, checked against the type of their container.
pub struct Subscripts {
    /// The container, with any domain taken off.
    pub container: Type,
    pub result: Type,
    pub kinds: Vec<Subscript>,
    pub bounds: Vec<NodeId>,
}

/// How many of the first steps are subscripts or slices.
pub fn leading_subscripts(steps: &[ast::Step]) -> usize {
    steps.iter().take_while(|step| matches!(step.kind, StepKind::Subscript(_) | StepKind::Slice(..))).count()
}

impl Checker<'_> {
    pub(super) fn indirection(&mut self, base: &ast::Expr, mut steps: &[ast::Step], whole: Span) -> Result<NodeId> {
        let mut node = self.expr(base)?;
        while let Some(step) = steps.first() {
            let (run, rest) = steps.split_at(leading_subscripts(steps).max(1));
            let span = Span::new(whole.start, run[run.len() - 1].span.end);
            node = match &step.kind {
                StepKind::Field(name) => self.system.field(self, node, name, span)?,
                StepKind::Star => return Err(problem!(errors::STAR_NOT_HERE, span)),
                StepKind::Subscript(_) | StepKind::Slice(..) => self.system.subscript(self, node, run, span)?,
            };
            steps = rest;
        }
        Ok(node)
    }

    pub fn standard_field(&mut self, row: NodeId, name: &ast::Ident, span: Span) -> Result<NodeId> {
        if let Some(field) = self.field_named(row, &name.text, span)? {
            return Ok(field);
        }
        if self.ty(row) == Type::of(TypeId::RECORD).nullable_if(self.ty(row).nullable)
            && matches!(self.analysis[row].kind, NodeKind::Column(_))
        {
            return Err(problem!(errors::SHAPELESS_RECORD, span));
        }
        if self.system.policy().functional_notation
            && let Some(call) = self.call_on_row(row, name, span)?
        {
            return Ok(call);
        }
        let ty = self.ty(row);
        Err(if self.catalog.is_composite(ty.id) {
            problem!(errors::NO_FIELD, name.span, &name.text, ty)
        } else if ty.id == TypeId::RECORD {
            problem!(errors::NO_RECORD_FIELD, name.span, &name.text)
        } else {
            problem!(errors::FIELD_OF_SCALAR, name.span, &name.text, ty)
        })
    }

    pub fn field_named(&mut self, row: NodeId, name: &str, span: Span) -> Result<Option<NodeId>> {
        let position = self.catalog.fields(self.ty(row)).and_then(|fields| position_of(fields, name));
        position.map(|position| self.field_at(row, position, span)).transpose()
    }

    /// `position` must be that of one of the row's fields.
    pub fn field_at(&mut self, row: NodeId, position: usize, span: Span) -> Result<NodeId> {
        let ty = self.catalog.fields(self.ty(row)).unwrap_or_default()[position].ty;
        self.node(span, ty.nullable_if(ty.nullable || self.ty(row).nullable), NodeKind::Field { position }, vec![row])
    }

    pub(super) fn expand_fields(&mut self, row: NodeId, span: Span) -> Result<Vec<(String, NodeId)>> {
        let ty = self.ty(row);
        let names: Vec<String> = match self.catalog.fields(ty) {
            Some(fields) => fields.iter().map(|field| field.name.to_string()).collect(),
            None if ty.id == TypeId::RECORD => return Err(problem!(errors::SHAPELESS_RECORD, span)),
            None => return Err(problem!(errors::NOT_COMPOSITE, span, ty)),
        };
        let mut columns = Vec::with_capacity(names.len());
        for (position, name) in names.into_iter().enumerate() {
            let row = if position == 0 { row } else { self.reference(row)? };
            columns.push((name, self.field_at(row, position, span)?));
        }
        Ok(columns)
    }

    pub fn standard_subscript(&mut self, container: NodeId, steps: &[ast::Step], span: Span) -> Result<NodeId> {
        let Subscripts { container: base, result, kinds, mut bounds } =
            self.subscripts(self.ty(container), steps, span)?;
        let rule = if kinds.iter().all(|&kind| kind == Subscript::Index) { &rules::SUBSCRIPT } else { &rules::SLICE };
        bounds.insert(0, container);
        let node = self.node(span, result.nullable_if(true), NodeKind::Subscript(kinds), bounds)?;
        self.note(node, rule, facts![Fact::FullType(base), Fact::FullType(result)]);
        Ok(node)
    }

    pub(in crate::check) fn subscripts(
        &mut self,
        container: Type,
        steps: &[ast::Step],
        span: Span,
    ) -> Result<Subscripts> {
        let mut container = self.catalog.base_type(container);
        match self.catalog.extension_type(container.id).map_or(SubscriptForm::None, |ty| ty.subscripts) {
            SubscriptForm::None => {}
            SubscriptForm::TextKey => return self.text_key(container, steps, span),
            SubscriptForm::Other => return Err(not_modelled("a subscript on this type", span)),
        }
        let is_jsonb = container.id == TypeId::JSONB;
        let element = match self.catalog.element(container.id).or(self.catalog.get(container.id).raw_element) {
            Some(element) => element,
            None if is_jsonb => TypeId::JSONB,
            None => return Err(problem!(errors::NOT_SUBSCRIPTABLE, span, container)),
        };
        // A slice of a vector need not be a valid vector.
        if matches!(container.id, TypeId::INT2VECTOR | TypeId::OIDVECTOR) {
            container.id = self.catalog.array_of(element).unwrap_or(container.id);
        }
        let slices = steps.iter().any(|step| matches!(step.kind, StepKind::Slice(..)));
        if slices && is_jsonb {
            return Err(problem!(errors::JSONB_SLICE, span));
        }
        let (mut kinds, mut bounds) = (Vec::new(), Vec::new());
        for step in steps {
            let (kind, written) = match &step.kind {
                StepKind::Subscript(index) => (Subscript::Index, [Some(index), None]),
                StepKind::Slice(lower, upper) => (
                    Subscript::Slice { lower: lower.is_some(), upper: upper.is_some() },
                    [lower.as_ref(), upper.as_ref()],
                ),
                StepKind::Field(_) | StepKind::Star => continue,
            };
            kinds.push(kind);
            for bound in written.into_iter().flatten() {
                let bound = self.expr(bound)?;
                bounds.push(if is_jsonb { self.jsonb_subscript(bound)? } else { self.array_subscript(bound)? });
            }
        }
        if kinds.len() > MAX_DIMENSIONS && !is_jsonb {
            return Err(problem!(errors::TOO_MANY_DIMENSIONS, span, kinds.len()));
        }
        let result = if slices { container } else { Type { id: element, ..container } };
        Ok(Subscripts { container, result, kinds, bounds })
    }

    /// hstore's one subscript, which is brought to text as on assignment.
    fn text_key(&mut self, container: Type, steps: &[ast::Step], span: Span) -> Result<Subscripts> {
        let [ast::Step { kind: StepKind::Subscript(key), .. }] = steps else {
            return Err(problem!(extensions::ONE_SUBSCRIPT, span));
        };
        let key = self.expr(key)?;
        let bounds = vec![self.demand(key, TypeId::TEXT, "subscript")?];
        Ok(Subscripts { container, result: Type::of(TypeId::TEXT), kinds: vec![Subscript::Index], bounds })
    }

    fn array_subscript(&mut self, node: NodeId) -> Result<NodeId> {
        let (to, context) = (Type::of(TypeId::INT4), CastContext::Assignment);
        let converted = self.convert(node, to, context, Reason::Clause("subscript"))?;
        converted
            .ok_or_else(|| problem!(errors::SUBSCRIPT_TYPE, self.span(node)).because(Cause::Cast { node, to, context }))
    }

    /// A key or a position: the subscript must become exactly one of text and integer implicitly.
    fn jsonb_subscript(&mut self, node: NodeId) -> Result<NodeId> {
        let (from, context) = (self.ty(node), CastContext::Implicit);
        let [key, position] = [TypeId::TEXT, TypeId::INT4].map(Type::of);
        let [is_key, is_position] = [key, position].map(|to| self.resolver().casts_implicitly(from, to));
        let to = if is_key { key } else { position };
        let converted = match from.is_unknown() || is_key != is_position {
            true => self.convert(node, to, context, Reason::Clause("subscript"))?,
            false => None,
        };
        converted.ok_or_else(|| {
            problem!(errors::JSONB_SUBSCRIPT, self.span(node), from).because(Cause::Cast { node, to, context })
        })
    }
}
