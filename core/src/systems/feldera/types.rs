//! Feldera's types by class and family, and the collections and rows that are built from them.

use super::builtins;
use crate::catalog::{Catalog, Category, Field, IntervalUnit, Modifier, Type, TypeId, TypeKind};
use crate::prelude::*;

/// A set of classes. Each type is in one class; a family, or a parameter, covers several.
pub type Classes = u32;

pub const BOOLEAN: Classes = 1;
pub const SIGNED: Classes = 1 << 1;
pub const UNSIGNED: Classes = 1 << 2;
pub const DECIMAL: Classes = 1 << 3;
pub const FLOAT: Classes = 1 << 4;
pub const CHARACTER: Classes = 1 << 5;
pub const BINARY: Classes = 1 << 6;
pub const LONG_INTERVAL: Classes = 1 << 7;
pub const SHORT_INTERVAL: Classes = 1 << 8;
pub const DATE: Classes = 1 << 9;
pub const TIME: Classes = 1 << 10;
pub const TIMESTAMP: Classes = 1 << 11;
pub const UUID: Classes = 1 << 12;
pub const ARRAY: Classes = 1 << 13;
pub const MAP: Classes = 1 << 14;
pub const ROW: Classes = 1 << 15;
pub const VARIANT: Classes = 1 << 16;
pub const GEOMETRY: Classes = 1 << 17;
pub const NULL: Classes = 1 << 18;
/// Every class of value. Those above it are of arguments that are no values.
pub const ANY: Classes = (1 << 19) - 1;
const UNIT: Classes = 1 << 19;
const LAMBDA: Classes = 1 << 20;
const PREDICATE: Classes = 1 << 21;

pub const INTEGER: Classes = SIGNED | UNSIGNED;
pub const EXACT: Classes = INTEGER | DECIMAL;
pub const NUMBER: Classes = EXACT | FLOAT;
pub const STRING: Classes = CHARACTER | BINARY;
pub const DATETIME: Classes = DATE | TIME | TIMESTAMP;
pub const INTERVAL: Classes = LONG_INTERVAL | SHORT_INTERVAL;
pub const ATOMIC: Classes = NUMBER | STRING | BOOLEAN | DATETIME | UUID | VARIANT;
pub const COMPOUND: Classes = ARRAY | MAP | ROW;

pub const MAX_PRECISION: i32 = 38;
pub const MAX_LENGTH: u32 = 65_536;

pub const BOOL: Type = Type::of(TypeId::BOOL);
pub const DOUBLE: Type = Type::of(TypeId::FLOAT8);
pub const VARCHAR: Type = Type::of(TypeId::VARCHAR);
pub const NULL_TYPE: Type = Type::of(builtins::NULL).nullable_if(true);
pub const VARIANT_TYPE: Type = Type::of(builtins::VARIANT);
/// What a string becomes where a number is wanted and nothing says which.
pub const STRING_AS_NUMBER: Type = decimal(38, 19);

pub trait Types {
    /// The class of a type, or the classes that a parameter's pseudo-type covers.
    fn class(&self, ty: Type) -> Classes;

    fn is(&self, ty: Type, classes: Classes) -> bool {
        self.class(ty) & classes != 0
    }

    /// As `class`, but all numbers are one family.
    fn family(&self, ty: Type) -> Classes {
        if self.is(ty, NUMBER) { NUMBER } else { self.class(ty) }
    }

    /// An array's element, a map's key and value, or a row's fields.
    fn parts(&self, ty: Type) -> Vec<Type>;

    /// The collection or row like `ty`, with other parts.
    fn with_parts(&mut self, ty: Type, parts: &[Type]) -> Type;

    fn array(&mut self, element: Type) -> Type;

    fn map(&mut self, key: Type, value: Type) -> Type;

    fn row(&mut self, fields: Vec<Field>) -> Type;
}

impl Types for Catalog {
    fn class(&self, ty: Type) -> Classes {
        match ty.id {
            TypeId::BOOL => BOOLEAN,
            builtins::TINYINT | TypeId::INT2 | TypeId::INT4 | TypeId::INT8 | builtins::ANY_INTEGER => SIGNED,
            builtins::UINT1 | builtins::UINT2 | builtins::UINT4 | builtins::UINT8 => UNSIGNED,
            TypeId::NUMERIC => DECIMAL,
            TypeId::FLOAT4 | TypeId::FLOAT8 | builtins::ANY_FLOAT => FLOAT,
            TypeId::BPCHAR | TypeId::VARCHAR | builtins::ANY_CHARACTER | builtins::ONLY_CHARACTER => CHARACTER,
            builtins::BINARY | TypeId::BYTEA | builtins::ANY_BINARY => BINARY,
            TypeId::INTERVAL if interval_fields(ty).0 <= IntervalUnit::Month => LONG_INTERVAL,
            TypeId::INTERVAL => SHORT_INTERVAL,
            TypeId::DATE => DATE,
            TypeId::TIME => TIME,
            TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ => TIMESTAMP,
            TypeId::UUID => UUID,
            builtins::VARIANT => VARIANT,
            builtins::GEOMETRY => GEOMETRY,
            builtins::NULL => NULL,
            TypeId::ANY | builtins::COMPARABLE | builtins::MEMBER => ANY,
            builtins::ANY_NUMBER => NUMBER,
            builtins::ANY_EXACT => EXACT,
            builtins::ANY_WHOLE => INTEGER,
            builtins::ANY_SIGNED => NUMBER & !UNSIGNED,
            builtins::ANY_STRING | builtins::LIKE_STRING => STRING,
            builtins::ANY_DATETIME => DATETIME,
            builtins::ANY_INTERVAL | builtins::LIKE_INTERVAL => INTERVAL,
            builtins::PERIOD_END => DATETIME | INTERVAL,
            builtins::ANY_ARRAY => ARRAY,
            builtins::ANY_MAP => MAP,
            builtins::UNIT => UNIT,
            builtins::LAMBDA => LAMBDA,
            builtins::PREDICATE => PREDICATE,
            id => match self.kind(id) {
                TypeKind::Array { .. } => ARRAY,
                TypeKind::Map { .. } => MAP,
                TypeKind::Composite { .. } => ROW,
                _ => 0,
            },
        }
    }

    fn parts(&self, ty: Type) -> Vec<Type> {
        match self.kind(ty.id) {
            TypeKind::Array { element } => vec![*element],
            TypeKind::Map { key, value } => vec![*key, *value],
            TypeKind::Composite { fields } => fields.iter().map(|field| field.ty).collect(),
            _ => Vec::new(),
        }
    }

    fn with_parts(&mut self, ty: Type, parts: &[Type]) -> Type {
        let rebuilt = match (self.kind(ty.id), parts) {
            _ if self.parts(ty) == parts => ty,
            (TypeKind::Composite { fields }, _) => {
                self.row(fields.iter().zip(parts).map(|(field, &ty)| Field::new(field.name.to_string(), ty)).collect())
            }
            (_, &[element]) => self.array(element),
            (_, &[key, value]) => self.map(key, value),
            _ => ty,
        };
        rebuilt.nullable_if(ty.nullable)
    }

    fn array(&mut self, element: Type) -> Type {
        Type::of(self.anonymous(Category::ARRAY, TypeKind::Array { element }))
    }

    fn map(&mut self, key: Type, value: Type) -> Type {
        Type::of(self.anonymous(Category::USER, TypeKind::Map { key, value }))
    }

    fn row(&mut self, mut fields: Vec<Field>) -> Type {
        for (position, field) in fields.iter_mut().enumerate().filter(|(_, field)| field.name.is_empty()) {
            field.name = unnamed(position).into();
        }
        Type::of(self.anonymous(Category::COMPOSITE, TypeKind::Composite { fields: fields.into() }))
    }
}

/// The name of a column or field that was given none.
pub fn unnamed(position: usize) -> String {
    format!("EXPR${position}")
}

/// Caps both numbers at 38.
pub const fn decimal(precision: i32, scale: i32) -> Type {
    let precision = if precision > MAX_PRECISION { MAX_PRECISION } else { precision };
    let scale = if scale > MAX_PRECISION { MAX_PRECISION } else { scale };
    Type::of(TypeId::NUMERIC).with(Modifier::Decimal { precision: precision as u16, scale: scale as i16 })
}

/// The precision and scale that a number counts as.
pub fn digits(ty: Type) -> (i32, i32) {
    match (ty.id, ty.modifier) {
        (_, Modifier::Decimal { precision, scale }) => (precision.into(), scale.into()),
        (builtins::TINYINT | builtins::UINT1, _) => (3, 0),
        (TypeId::INT2 | builtins::UINT2, _) => (5, 0),
        (TypeId::FLOAT4, _) => (7, 0),
        (TypeId::INT4 | builtins::UINT4, _) => (10, 0),
        (TypeId::FLOAT8, _) => (15, 0),
        (TypeId::INT8 | builtins::UINT8, _) => (19, 0),
        _ => (MAX_PRECISION, 0),
    }
}

/// `None` if it is unbounded.
pub fn length(ty: Type) -> Option<u32> {
    if let Modifier::Length(length) = ty.modifier { Some(length) } else { None }
}

pub fn is_fixed_width(ty: Type) -> bool {
    matches!(ty.id, TypeId::BPCHAR | builtins::BINARY)
}

/// VARBINARY if `ty` is binary, and otherwise VARCHAR.
pub fn varying(ty: Type, length: Option<u32>) -> Type {
    let id = if matches!(ty.id, builtins::BINARY | TypeId::BYTEA) { TypeId::BYTEA } else { TypeId::VARCHAR };
    Type::of(id).with(length.map_or(Modifier::None, Modifier::Length))
}

pub fn interval(first: IntervalUnit, last: IntervalUnit) -> Type {
    Type::of(TypeId::INTERVAL).with(Modifier::Interval { fields: Some((first, last)), precision: None })
}

/// The first and last unit. The catalog's own entry for intervals has none, and stands for INTERVAL DAY.
pub fn interval_fields(ty: Type) -> (IntervalUnit, IntervalUnit) {
    match ty.modifier {
        Modifier::Interval { fields: Some(fields), .. } => fields,
        _ => (IntervalUnit::Day, IntervalUnit::Day),
    }
}

/// Whether the two differ in nothing but whether they can be NULL.
pub fn is_same_type(left: Type, right: Type) -> bool {
    (left.id, left.modifier) == (right.id, right.modifier)
}
