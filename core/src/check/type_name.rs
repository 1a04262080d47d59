//! From written names to the types and relations of the catalog, with PostgreSQL's type modifiers.

use super::extension_modifiers::{dimensions, geography, geometry};
use super::{Checker, not_modelled};
use crate::catalog::{IntervalUnit, Modifier, ModifierForm, Namespace, SchemaId, Type, TypeId, TypeKind};
use crate::phrases::{errors, syntax};
use crate::prelude::*;
use crate::problem::{Problem, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast;

const MAX_CHARACTERS: i32 = 10_485_760;
const MAX_SECOND_DIGITS: i32 = 6;

impl Checker<'_> {
    pub fn resolve_type(&mut self, name: &ast::TypeName) -> Result<Type> {
        let ty = self.system.resolve_type(self, name)?;
        if ty.modifier == Modifier::Length(1) && !states_modifier(name) {
            self.analysis.implied_lengths.push(name.span);
        }
        Ok(ty)
    }

    pub fn standard_type(&mut self, name: &ast::TypeName) -> Result<Type> {
        match &name.kind {
            ast::TypeKind::Named(named) => {
                let id = self.named_type(&named.name)?;
                Ok(Type::of(id).with(self.modifier(id, named, name.span)?))
            }
            ast::TypeKind::Array(element) => {
                let mut innermost = element;
                while let ast::TypeKind::Array(inner) = &innermost.kind {
                    innermost = inner;
                }
                let spelled = || full_name(innermost) + "[]";
                let element = self.resolve_type(innermost).map_err(|mut problem| {
                    if problem.is(&errors::NO_TYPE) {
                        (problem.span, problem.facts) = (name.span, facts![spelled()]);
                    }
                    problem
                })?;
                match self.catalog.array_of(element.id) {
                    Some(id) => Ok(Type { id, ..element }),
                    None => self.require_modelled(element.id, name.span).and(Err(problem!(
                        errors::NO_TYPE,
                        name.span,
                        spelled()
                    ))),
                }
            }
            ast::TypeKind::ColumnType { table, column } => {
                let fields = self.catalog.columns(self.relation(table)?);
                let field = fields.iter().find(|field| field.name == *column);
                field
                    .map(|field| field.ty)
                    .ok_or_else(|| problem!(errors::NO_COLUMN_OF, name.span, column, &table.name))
            }
            ast::TypeKind::List(_) | ast::TypeKind::Map(..) | ast::TypeKind::Row(_) => {
                Err(not_modelled("this form of type", name.span))
            }
        }
    }

    pub fn named_type(&self, name: &ast::Name) -> Result<TypeId> {
        self.require_modelled_name(Namespace::Types, name)?;
        let found = self.catalog.find_type(self.qualifier(name)?, &name.name);
        found.ok_or_else(|| {
            self.missing(
                name,
                problem!(errors::NO_TYPE, name.span, qualified(name)).for_want_of(Sort::Type, &name.name),
            )
        })
    }

    /// The row type of a table, view or sequence.
    pub fn relation(&self, name: &ast::Name) -> Result<TypeId> {
        self.require_modelled_name(Namespace::Types, name)?;
        let missing = || {
            self.missing(
                name,
                problem!(errors::NO_RELATION, name.span, qualified(name)).for_want_of(Sort::Type, &name.name),
            )
        };
        let qualifier = self.qualifier(name).map_err(|_| missing())?;
        match self.catalog.find_relation(qualifier, &name.name) {
            Some(id) => self.require_modelled(id, name.span).map(|()| id),
            None => match self.catalog.find_type(qualifier, &name.name).map(|id| self.catalog.kind(id)) {
                Some(TypeKind::Composite { .. }) => Err(problem!(errors::NOT_A_TABLE, name.span, &name.name)),
                _ if self.system.policy().checks_attachments
                    && self.catalog.find_index(qualifier, &name.name).is_some() =>
                {
                    Err(problem!(crate::phrases::attachments::OPENS_INDEX, name.span, &name.name))
                }
                _ => Err(missing()),
            },
        }
    }

    /// The schema that a name is qualified with.
    pub fn qualifier(&self, name: &ast::Name) -> Result<Option<SchemaId>> {
        let Some(schema) = &name.schema else { return Ok(None) };
        self.catalog.schema(schema).map(Some).ok_or_else(|| {
            self.missing(name, problem!(errors::NO_SCHEMA, name.span, schema).for_want_of(Sort::Schema, schema))
        })
    }

    pub fn require_modelled_name(&self, namespace: Namespace, name: &ast::Name) -> Result<()> {
        if self.catalog.is_unmodelled(namespace, &name.name) {
            let sort = if namespace == Namespace::Types { Sort::Type } else { Sort::Routine };
            return Err(Problem::unsupported(&errors::UNMODELLED_NAME, name.span, facts![&name.name])
                .for_want_of(sort, &name.name));
        }
        Ok(())
    }

    /// The error for a name that is not found, unless an extension might have defined it.
    pub fn missing(&self, name: &ast::Name, error: Problem) -> Problem {
        self.unless_extension(&qualified(name), name.span, error)
    }

    /// Validates the numbers after a type's name.
    pub fn modifier(&self, id: TypeId, named: &ast::NamedType, span: Span) -> Result<Modifier> {
        let numbers = &named.modifiers[..];
        if (numbers.is_empty() && named.interval.is_none() && named.word_modifiers.is_empty())
            || self.catalog.rests_on_unmodelled(id)
        {
            return Ok(Modifier::None);
        }
        let element = self.catalog.element(id).unwrap_or(id);
        let modifier = match element {
            TypeId::VARCHAR => length(numbers, "varchar", MAX_CHARACTERS, span),
            TypeId::BPCHAR => length(numbers, "char", MAX_CHARACTERS, span),
            TypeId::BIT => length(numbers, "bit", MAX_CHARACTERS * 8, span),
            TypeId::VARBIT => length(numbers, "varbit", MAX_CHARACTERS * 8, span),
            TypeId::NUMERIC => decimal(numbers, self.system.policy().free_numeric_scale, span),
            TypeId::TIME => second_digits(numbers, "TIME", "", span).map(Modifier::Precision),
            TypeId::TIMETZ => second_digits(numbers, "TIME", " WITH TIME ZONE", span).map(Modifier::Precision),
            TypeId::TIMESTAMP => second_digits(numbers, "TIMESTAMP", "", span).map(Modifier::Precision),
            TypeId::TIMESTAMPTZ => {
                second_digits(numbers, "TIMESTAMP", " WITH TIME ZONE", span).map(Modifier::Precision)
            }
            TypeId::INTERVAL => Ok(Modifier::Interval {
                fields: interval_units(named),
                precision: numbers.first().map(|_| second_digits(numbers, "INTERVAL", "", span)).transpose()?,
            }),
            _ => match self.catalog.extension_type(element).map_or(ModifierForm::None, |ty| ty.modifiers) {
                ModifierForm::None => return Err(problem!(errors::NO_MODIFIER, span, qualified(&named.name))),
                _ if named.computed_modifier => return Err(problem!(syntax::COMPUTED_MODIFIER, span)),
                ModifierForm::Dimensions(most) => dimensions(numbers, &self.catalog.get(element).name, most, span),
                ModifierForm::Geometry => return geometry(named, span),
                ModifierForm::Geography => return geography(named, span),
                ModifierForm::Other => return Err(not_modelled("this type's modifier", span)),
            },
        };
        match named.word_modifiers.first() {
            Some(_) if named.computed_modifier => Err(problem!(syntax::COMPUTED_MODIFIER, span)),
            Some((_, word)) => Err(problem!(errors::WORD_MODIFIER, span, word)),
            None => modifier,
        }
    }
}

fn length(numbers: &[i32], name: &str, maximum: i32, span: Span) -> Result<Modifier> {
    match *numbers {
        [length] if length < 1 => Err(problem!(errors::LENGTH_TOO_SMALL, span, name)),
        [length] if length > maximum => Err(problem!(errors::LENGTH_TOO_LARGE, span, name, i64::from(maximum))),
        [length] => Ok(Modifier::Length(length as u32)),
        _ => Err(problem!(errors::BAD_MODIFIER, span)),
    }
}

fn decimal(numbers: &[i32], has_free_scale: bool, span: Span) -> Result<Modifier> {
    let (precision, scale) = match *numbers {
        [precision] => (precision, 0),
        [precision, scale] => (precision, scale),
        _ => return Err(problem!(errors::BAD_NUMERIC_MODIFIER, span)),
    };
    if !(1..=1000).contains(&precision) {
        return Err(problem!(errors::NUMERIC_PRECISION, span, i64::from(precision)));
    }
    if !has_free_scale && !(0..=precision).contains(&scale) {
        return Err(problem!(errors::SCALE_BEYOND_PRECISION, span, i64::from(scale), i64::from(precision)));
    }
    if !(-1000..=1000).contains(&scale) {
        return Err(problem!(errors::NUMERIC_SCALE, span, i64::from(scale)));
    }
    Ok(Modifier::Decimal { precision: precision as u16, scale: scale as i16 })
}

/// More than six digits draws only a warning from the server.
fn second_digits(numbers: &[i32], name: &str, zone: &str, span: Span) -> Result<u8> {
    match *numbers {
        [digits] if digits < 0 => Err(problem!(errors::NEGATIVE_PRECISION, span, name, i64::from(digits), zone)),
        [digits] => Ok(digits.min(MAX_SECOND_DIGITS) as u8),
        _ => Err(problem!(errors::BAD_MODIFIER, span)),
    }
}

/// The name as the server's messages give it.
pub fn qualified(name: &ast::Name) -> String {
    name.schema.as_ref().map_or_else(|| name.name.clone(), |schema| format!("{schema}.{}", name.name))
}

/// The first and last of an interval's fields, if they are written.
pub fn interval_units(named: &ast::NamedType) -> Option<(IntervalUnit, IntervalUnit)> {
    named.interval.map(|fields| (fields.from, fields.to))
}

/// Whether a length, a precision or an interval's fields are written in the name.
pub fn states_modifier(name: &ast::TypeName) -> bool {
    match &name.kind {
        ast::TypeKind::Named(named) => {
            !named.modifiers.is_empty() && !named.default_modifiers
                || named.interval.is_some()
                || !named.word_modifiers.is_empty()
        }
        ast::TypeKind::Array(element) | ast::TypeKind::List(element) => states_modifier(element),
        ast::TypeKind::Map(key, value) => states_modifier(key) || states_modifier(value),
        ast::TypeKind::Row(fields) => fields.iter().any(|(_, ty)| states_modifier(ty)),
        ast::TypeKind::ColumnType { .. } => false,
    }
}

fn full_name(name: &ast::TypeName) -> String {
    if let ast::TypeKind::Named(named) = &name.kind { qualified(&named.name) } else { String::new() }
}
