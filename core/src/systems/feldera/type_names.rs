//! From a written type to the type that it stands for.

use super::types::*;
use super::{builtins, refusal, remark};
use crate::catalog::{Catalog, Field, Modifier, Namespace, SchemaId, Type, TypeId, TypeKind};
use crate::check::{Checker, interval_units, not_modelled, qualified};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::systems::feldera::phrases::{messages, rules};

/// Types can double in size with each definition or subquery, and every rule walks them.
const MAX_PARTS: usize = 5_000;
const MAX_NESTING: usize = 40;

/// The result is nullable only if it is written with NULL.
pub fn resolve(checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
    let ty = match &name.kind {
        ast::TypeKind::Named(named) => named_type(checker, named, name.span)?,
        ast::TypeKind::Array(element) => {
            let element = resolve(checker, element)?;
            checker.catalog.array(element.nullable_if(true))
        }
        ast::TypeKind::Map(key, value) => {
            let (key, value) = (resolve(checker, key)?, resolve(checker, value)?);
            map_type(checker, key.nullable_if(false), value.nullable_if(true), name.span)?
        }
        ast::TypeKind::Row(written) => {
            let mut fields = Vec::new();
            for (name, ty) in written {
                let ty = resolve(checker, ty)?;
                add_field(&mut fields, &name.text, ty, name.span)?;
            }
            checker.catalog.row(fields)
        }
        _ => return Err(not_modelled("this form of type", name.span)),
    };
    check_size(checker.catalog, ty, name.span)?;
    Ok(ty.nullable_if(name.nullable == Some(true) || ty.id == builtins::NULL))
}

pub fn add_field(fields: &mut Vec<Field>, name: &str, ty: Type, span: Span) -> Result<()> {
    if fields.len() >= MAX_PARTS {
        return Err(too_large(span));
    }
    if fields.iter().any(|field| field.name == name) {
        return Err(problem!(messages::DUPLICATE_NAME, span, name));
    }
    fields.push(Field::new(name.into(), ty));
    Ok(())
}

pub fn map_type(checker: &mut Checker, key: Type, value: Type, span: Span) -> Result<Type> {
    match checker.catalog.class(key) {
        NULL => Err(problem!(messages::MAP_KEY, span, "NULL")),
        MAP => Err(problem!(messages::MAP_KEY, span, "MAP")),
        _ => Ok(checker.catalog.map(key, value)),
    }
}

pub fn check_size(catalog: &Catalog, ty: Type, span: Span) -> Result<()> {
    fn fits(catalog: &Catalog, ty: Type, depth: usize, count: &mut usize) -> bool {
        *count += 1;
        depth <= MAX_NESTING
            && *count <= MAX_PARTS
            && catalog.parts(ty).into_iter().all(|part| fits(catalog, part, depth + 1, count))
    }
    if fits(catalog, ty, 0, &mut 0) { Ok(()) } else { Err(too_large(span)) }
}

fn too_large(span: Span) -> crate::problem::Problem {
    problem!(messages::TYPE_TOO_LARGE, span, MAX_PARTS, MAX_NESTING).because(Cause::Limit)
}

/// The built-in type with this spelling or alias, in any letter case.
pub fn builtin_named(catalog: &Catalog, name: &str) -> Option<TypeId> {
    catalog.builtins.types_by_name.iter().copied().find(|&id| {
        let definition = catalog.get(id);
        let mut spellings = definition.aliases.split(',').chain([definition.spelling]);
        definition.kind == TypeKind::Base
            && spellings.any(|spelling| !name.is_empty() && spelling.eq_ignore_ascii_case(name))
    })
}

/// The script's own alias or structure. A table is no type.
pub fn defined_named(catalog: &Catalog, name: &str) -> Option<TypeId> {
    catalog.find_type(Some(SchemaId::PUBLIC), name).filter(|&id| catalog.get(id).relation.is_none())
}

fn named_type(checker: &mut Checker, named: &ast::NamedType, span: Span) -> Result<Type> {
    let spelling = named.spelling.as_deref().unwrap_or_default();
    if spelling == "float" {
        let problem = problem!(messages::FLOAT, span).because(Cause::Replace("DOUBLE"));
        return Err(refusal(checker, problem, &rules::NO_FLOAT));
    }
    if let Some(id) = builtin_named(checker.catalog, spelling) {
        match spelling {
            _ if id == TypeId::TIMESTAMPTZ => remark(checker, &rules::ZONED_TIMESTAMP, Vec::new()),
            _ if named.modifiers.is_empty() => {}
            "number" => remark(checker, &rules::NUMBER, Vec::new()),
            "string" | "text" | "bytea" | "datetime" => {
                return Err(problem!(messages::BAD_MODIFIER, span, spelling.to_ascii_uppercase()));
            }
            _ => {}
        }
        return with_modifier(checker, id, named, span);
    }
    if spelling.ends_with(" zone") {
        return Err(problem!(messages::TYPE_NOT_SUPPORTED, span, spelling.to_ascii_uppercase()));
    }
    checker.require_modelled_name(Namespace::Types, &named.name)?;
    let id = defined_named(checker.catalog, &qualified(&named.name));
    let id = id.ok_or_else(|| {
        problem!(errors::NO_TYPE, span, qualified(&named.name)).for_want_of(Sort::Type, &named.name.name)
    })?;
    if !named.modifiers.is_empty() {
        return Err(problem!(messages::BAD_MODIFIER, span, &named.name.name));
    }
    Ok(if let TypeKind::Alias { target } = checker.catalog.kind(id) { *target } else { Type::of(id) })
}

fn with_modifier(checker: &mut Checker, id: TypeId, named: &ast::NamedType, span: Span) -> Result<Type> {
    let ty = Type::of(id);
    let bad_modifier = || problem!(messages::BAD_MODIFIER, span, id);
    Ok(match (checker.catalog.class(ty), &named.modifiers[..]) {
        _ if !named.word_modifiers.is_empty() || named.modifiers.iter().any(|&number| number < 0) => {
            return Err(bad_modifier());
        }
        (SHORT_INTERVAL, _) => {
            let (first, last) = interval_units(named).ok_or_else(|| problem!(messages::INTERVAL_QUALIFIER, span))?;
            interval(first, last)
        }
        (DECIMAL, []) => {
            remark(checker, &rules::BARE_DECIMAL, Vec::new());
            decimal(MAX_PRECISION, 0)
        }
        (DECIMAL, &[precision]) => declared_decimal(precision, 0, span)?,
        (DECIMAL, &[precision, scale]) => declared_decimal(precision, scale, span)?,
        (UNSIGNED, []) => {
            remark(checker, &rules::UNSIGNED, facts![id]);
            ty
        }
        (_, []) if is_fixed_width(ty) => ty.with(Modifier::Length(1)),
        (_, []) => ty,
        (CHARACTER | BINARY, &[length]) => ty.with(Modifier::Length(length.unsigned_abs().min(MAX_LENGTH))),
        (TIME | TIMESTAMP, [_]) => {
            remark(checker, &rules::FIXED_PRECISION, facts![id]);
            ty
        }
        _ => return Err(bad_modifier()),
    })
}

fn declared_decimal(precision: i32, scale: i32, span: Span) -> Result<Type> {
    match precision {
        0 => Err(problem!(messages::ZERO_PRECISION, span)),
        _ if precision > MAX_PRECISION => Err(problem!(messages::PRECISION_TOO_LARGE, span)),
        _ if scale > precision => Err(problem!(messages::SCALE_TOO_LARGE, span)),
        _ => Ok(decimal(precision, scale)),
    }
}
