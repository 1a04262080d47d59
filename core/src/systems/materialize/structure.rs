//! Lists, maps, arrays and records: building their types, and the ways in which two types can be alike.

use crate::catalog::{Catalog, Category, Field, Modifier, Type, TypeId, TypeKind};
use crate::prelude::*;
use crate::problem::{Cause, Result, problem};
use crate::span::Span;
use crate::systems::materialize::phrases as words;

/// Types are spelled and compared by recursion, and a record can double with each layer.
const MAX_PARTS: usize = 10_000;
const MAX_LAYERS: usize = 128;

pub const TEXT: Type = Type::of(TypeId::TEXT);

pub fn list_of(catalog: &mut Catalog, element: Type) -> Type {
    Type::of(catalog.anonymous(Category::LIST, TypeKind::List { element: element.nullable_if(false) }))
}

pub fn map_of(catalog: &mut Catalog, value: Type) -> Type {
    Type::of(catalog.anonymous(Category::PSEUDO, TypeKind::Map { key: TEXT, value: value.nullable_if(false) }))
}

pub fn array_of(catalog: &mut Catalog, element: Type) -> Type {
    match catalog.array_of(element.id) {
        Some(id) => Type::of(id).with(element.modifier),
        None => Type::of(catalog.anonymous(Category::ARRAY, TypeKind::Array { element: element.nullable_if(false) })),
    }
}

/// Unnamed fields are `f1`, `f2` and so on. An untyped one counts as text, which it becomes unless something asks otherwise.
pub fn record_of(catalog: &mut Catalog, fields: Vec<Field>) -> Type {
    let field = |(position, field): (usize, Field)| {
        let name = if field.name.is_empty() { format!("f{}", position + 1) } else { field.name.into() };
        Field::new(name, if field.ty.is_unknown() { TEXT.nullable_if(field.ty.nullable) } else { field.ty })
    };
    let fields: Vec<Field> = fields.into_iter().enumerate().map(field).collect();
    Type::of(catalog.anonymous(Category::PSEUDO, TypeKind::Composite { fields: fields.into() }))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    Array,
    List,
    Map,
    Range,
    Record,
}

pub fn shape(catalog: &Catalog, ty: Type) -> Shape {
    match catalog.kind(ty.id) {
        TypeKind::Array { .. } => Shape::Array,
        TypeKind::List { .. } => Shape::List,
        TypeKind::Map { .. } => Shape::Map,
        TypeKind::Range { .. } => Shape::Range,
        TypeKind::Composite { .. } => Shape::Record,
        _ => Shape::Scalar,
    }
}

/// The element of an array, list or range, or the value of a map.
pub fn inner(catalog: &Catalog, ty: Type) -> Option<Type> {
    match *catalog.kind(ty.id) {
        TypeKind::Array { element } => Some(element.with(ty.modifier)),
        TypeKind::List { element } | TypeKind::Map { value: element, .. } => Some(element),
        TypeKind::Range { subtype } => Some(Type::of(subtype)),
        _ => None,
    }
}

/// Whether CREATE TYPE made this very type.
pub fn is_named(catalog: &Catalog, ty: Type) -> bool {
    !catalog.is_builtin(ty.id) && !catalog.get(ty.id).is_anonymous()
}

/// Whether the type is, or contains, a named list or map. Row types came later, and have rules of their own.
pub fn is_custom(catalog: &Catalog, ty: Type) -> bool {
    inner(catalog, ty).is_some_and(|inner| is_named(catalog, ty) || is_custom(catalog, inner))
}

/// The same but for modifiers and nullability.
pub fn base_equal(catalog: &Catalog, left: Type, right: Type) -> bool {
    alike(catalog, left, right, true)
}

/// The same but for those, and the names of types and fields.
pub fn same_structure(catalog: &Catalog, left: Type, right: Type) -> bool {
    alike(catalog, left, right, false)
}

fn alike(catalog: &Catalog, left: Type, right: Type, names_count: bool) -> bool {
    if left.id == right.id || catalog.is_builtin(left.id) || catalog.is_builtin(right.id) {
        return left.id == right.id;
    }
    if names_count && (is_named(catalog, left) || is_named(catalog, right)) {
        return false;
    }
    let same_field =
        |(a, b): (&Field, &Field)| (!names_count || a.name == b.name) && alike(catalog, a.ty, b.ty, names_count);
    match (catalog.fields(left), catalog.fields(right), inner(catalog, left).zip(inner(catalog, right))) {
        (Some(a), Some(b), _) => a.len() == b.len() && a.iter().zip(b).all(same_field),
        (.., Some((a, b))) => shape(catalog, left) == shape(catalog, right) && alike(catalog, a, b, names_count),
        _ => false,
    }
}

/// Without scales and lengths, at every anonymous layer. A timestamp keeps its precision.
pub fn stripped(catalog: &mut Catalog, ty: Type) -> Type {
    if !catalog.get(ty.id).is_anonymous() {
        return if matches!(ty.modifier, Modifier::Precision(_)) { ty } else { ty.with(Modifier::None) };
    }
    let mut kind = catalog.kind(ty.id).clone();
    match &mut kind {
        TypeKind::Array { element } | TypeKind::List { element } | TypeKind::Map { value: element, .. } => {
            *element = stripped(catalog, *element);
        }
        TypeKind::Composite { fields } => {
            fields.to_mut().iter_mut().for_each(|field| field.ty = stripped(catalog, field.ty));
        }
        _ => {}
    }
    Type { id: catalog.anonymous(catalog.category(ty.id), kind), ..ty }
}

pub fn require_modest(catalog: &Catalog, ty: Type, span: Span) -> Result<()> {
    fn fits(catalog: &Catalog, ty: Type, layers: usize, parts: &mut usize) -> bool {
        *parts += 1;
        let fields = catalog.fields(ty).unwrap_or_default().iter().map(|field| field.ty);
        *parts <= MAX_PARTS
            && layers <= MAX_LAYERS
            && fields.chain(inner(catalog, ty)).all(|part| fits(catalog, part, layers + 1, parts))
    }
    if catalog.is_builtin(ty.id) || fits(catalog, ty, 0, &mut 0) {
        return Ok(());
    }
    Err(problem!(words::TYPE_TOO_LARGE, span, MAX_PARTS, MAX_LAYERS).because(Cause::Limit))
}
