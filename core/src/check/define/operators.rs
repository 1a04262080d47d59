//! CREATE OPERATOR and CREATE CAST.

use super::columns::is_pseudo;
use super::routine::plain_routine;
use super::types::{option, option_name};
use crate::catalog::{
    CastContext, CastDef, CastMethod, Implementation, Implemented, Object, Routine, RoutineId, RoutineKind, TypeId,
    TypeKind, Volatility,
};
use crate::check::Checker;
use crate::phrases::definitions as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::resolve::casts::is_binary_coercible;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::Created;

/// Types that are stored alike: with one length, one alignment and one way of passing.
const LAYOUTS: [&[TypeId]; 7] = [
    &[TypeId::BOOL, TypeId::CHAR],
    &[TypeId::INT2],
    &[
        TypeId::INT4,
        TypeId::FLOAT4,
        TypeId::OID,
        TypeId::DATE,
        TypeId::XID,
        TypeId::CID,
        TypeId::REGTYPE,
        TypeId::REGCLASS,
    ],
    &[TypeId::INT8, TypeId::FLOAT8, TypeId::MONEY, TypeId::TIME, TypeId::TIMESTAMP, TypeId::TIMESTAMPTZ],
    &[TypeId::UUID],
    &[TypeId::INTERVAL],
    &[
        TypeId::TEXT,
        TypeId::VARCHAR,
        TypeId::BPCHAR,
        TypeId::BYTEA,
        TypeId::NUMERIC,
        TypeId::JSON,
        TypeId::JSONB,
        TypeId::XML,
        TypeId::BIT,
        TypeId::VARBIT,
    ],
];

impl Checker<'_> {
    pub(super) fn create_operator(&mut self, name: &ast::Name, options: &[ast::DefinitionOption]) -> Result<()> {
        let schema = self.target_schema(name)?;
        if let Some(option) = options.iter().find(|option| option.value.is_none() && option.name.text.ends_with("arg"))
        {
            return Err(crate::check::not_modelled("an operand without a type", option.name.span));
        }
        let function = option_name(options, "function").or(option_name(options, "procedure"));
        let function = function.ok_or_else(|| problem!(phrases::OPERATOR_OPTION, name.span, "function"))?;
        let (left, right) = (option(options, "leftarg"), option(options, "rightarg"));
        let has_postfix = || self.catalog.builtins.routines.iter().any(|routine| routine.kind == RoutineKind::Postfix);
        let kind = match (left, right) {
            (Some(_), Some(_)) => RoutineKind::Operator,
            (None, Some(_)) => RoutineKind::Prefix,
            (Some(_), None) if has_postfix() => RoutineKind::Postfix,
            (Some(_), None) => return Err(problem!(phrases::OPERATOR_OPTION, name.span, "right argument type")),
            (None, None) => return Err(problem!(phrases::OPERATOR_OPTION, name.span, "argument types")),
        };
        let operands: Vec<TypeId> =
            left.into_iter().chain(right).map(|ty| Ok(self.declared_type(ty)?.id)).collect::<Result<_>>()?;
        let function = self.function_taking(function, &operands)?;
        let &Routine { result, strict, returns_set, .. } = self.catalog.routine(function);
        let commutative = options.iter().any(|option| option.name.text == "commutator");
        let operator =
            Routine { kind, strict, commutative, returns_set, ..plain_routine(schema, &name.name, operands, result) };
        let id = self.install(operator, false, name.span)?;
        self.catalog.set_implementation(Implemented::Routine(id), Some(Implementation::Calls(function)));
        self.catalog.add_use(Object::Routine(id), Object::Routine(function));
        Ok(())
    }

    pub(super) fn create_cast(&mut self, cast: &ast::CreateCast, span: Span) -> Result<()> {
        let (source, target) = (self.declared_type(&cast.source)?.id, self.declared_type(&cast.target)?.id);
        for (side, id, written) in [("source", source, &cast.source), ("target", target, &cast.target)] {
            if is_pseudo(self.catalog, id) {
                return Err(problem!(phrases::PSEUDO_CAST, written.span, side, id));
            }
        }
        let function = match &cast.function {
            Some(function) => self.unless_unmodelled(&mut |checker| checker.cast_function(function, source, target))?,
            None => None,
        };
        let method = match (&cast.function, cast.inout) {
            (Some(_), _) => CastMethod::Function,
            (None, true) => CastMethod::Text,
            (None, false) => self.require_same_layout(source, target, span).map(|()| CastMethod::Binary)?,
        };
        if source == target && function.is_none_or(|function| self.catalog.routine(function).parameters.len() < 2) {
            return Err(problem!(phrases::CAST_TO_ITSELF, span));
        }
        if self.catalog.cast(source, target).is_some() {
            return Err(problem!(phrases::CAST_EXISTS, span, source, target));
        }
        let context = match (cast.implicit, cast.assignment) {
            (true, _) => CastContext::Implicit,
            (_, true) => CastContext::Assignment,
            _ => CastContext::Explicit,
        };
        self.catalog.add_cast(CastDef { source, target, context, method, volatility: Volatility::Volatile });
        self.analysis.created.push(Created::Cast { source, target });
        if let Some(function) = function {
            self.catalog
                .set_implementation(Implemented::Cast { source, target }, Some(Implementation::Calls(function)));
            self.catalog.add_use(Object::Cast(source, target), Object::Routine(function));
        }
        Ok(())
    }

    fn cast_function(&mut self, written: &ast::Object, source: TypeId, target: TypeId) -> Result<RoutineId> {
        let id = self.named_routine(written)?;
        let function = self.catalog.routine(id);
        let coerces = |from, to| from == to || is_binary_coercible(self.catalog, from, to);
        let refusal = match function.parameters[..] {
            [] | [_, _, _, _, ..] => &phrases::CAST_ARGUMENT_COUNT,
            [first, ..] if !coerces(source, first) => &phrases::CAST_ARGUMENT,
            [_, second, ..] if second != TypeId::INT4 => &phrases::CAST_MODIFIER,
            [_, _, third] if third != TypeId::BOOL => &phrases::CAST_FLAG,
            _ if !coerces(function.result, target) => &phrases::CAST_RESULT,
            _ if function.kind != RoutineKind::Function => &phrases::CAST_KIND,
            _ if function.returns_set => &phrases::CAST_SET,
            _ => return Ok(id),
        };
        Err(problem!(*refusal, written.name.span))
    }

    /// WITHOUT FUNCTION is for two base types that are stored alike.
    fn require_same_layout(&self, source: TypeId, target: TypeId, span: Span) -> Result<()> {
        let layout = |id: TypeId| match self.catalog.kind(self.catalog.base(id)) {
            TypeKind::Enum { .. } => Some(2),
            TypeKind::Composite { .. } => Some(LAYOUTS.len()),
            _ => LAYOUTS.iter().position(|layout| layout.contains(&self.catalog.base(id))),
        };
        if layout(source).zip(layout(target)).is_some_and(|(source, target)| source != target) {
            return Err(problem!(phrases::CAST_LAYOUT, span));
        }
        for id in [source, target] {
            let kind = match self.catalog.kind(id) {
                TypeKind::Composite { .. } => "composite",
                TypeKind::Array { .. } => "array",
                TypeKind::Range { .. } | TypeKind::Multirange { .. } => "range",
                TypeKind::Enum { .. } => "enum",
                TypeKind::Domain { .. } => return Err(problem!(phrases::BINARY_DOMAIN, span)),
                _ => continue,
            };
            return Err(problem!(phrases::BINARY_KIND, span, kind));
        }
        Ok(())
    }
}
