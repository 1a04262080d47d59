//! The three ways in which Feldera prints a type.

use super::builtins;
use super::types::*;
use crate::catalog::{Catalog, IntervalUnit, Modifier, Type, TypeId, TypeKind};
use crate::prelude::*;
use crate::systems::postgres::quote_name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As it is written, less any length or precision.
    Bare,
    Written,
    /// As in `Cannot apply`.
    Message,
    /// As in the errors of a cast, with NOT NULL and the character set.
    Long,
}

pub fn unit_name(unit: IntervalUnit) -> &'static str {
    ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"][unit as usize]
}

pub fn spell(catalog: &Catalog, ty: Type, style: Style) -> String {
    let definition = catalog.get(ty.id);
    let is_calcite = matches!(style, Style::Message | Style::Long);
    let part = |part: &Type| spell(catalog, *part, style);
    let mut name = match &definition.kind {
        TypeKind::Array { element } => part(element) + " ARRAY",
        TypeKind::Map { key, value } if is_calcite => format!("({}, {}) MAP", part(key), part(value)),
        TypeKind::Map { key, value } => format!("MAP<{}, {}>", part(key), part(value)),
        TypeKind::Composite { fields } if is_calcite || definition.is_anonymous() => {
            let fields = fields.iter().map(|field| match style {
                Style::Message | Style::Long => format!("{} {}", part(&field.ty), field.name),
                Style::Written if field.ty.nullable && field.ty.id != builtins::NULL => {
                    format!("{} {} NULL", quote_name(&field.name), part(&field.ty))
                }
                _ => format!("{} {}", quote_name(&field.name), part(&field.ty)),
            });
            format!(
                "{}({})",
                if style == Style::Long { "RecordType" } else { "ROW" },
                fields.collect::<Vec<_>>().join(", ")
            )
        }
        _ if definition.spelling.is_empty() => quote_name(&definition.name).to_string(),
        // Written bare, these three would mean a length of 1 or a scale of 0.
        _ if style == Style::Written && ty.modifier == Modifier::None && is_fixed_width(ty) => part(&varying(ty, None)),
        _ if style == Style::Written && is_same_type(ty, Type::of(TypeId::NUMERIC)) => part(&STRING_AS_NUMBER),
        _ => String::from(definition.spelling) + &suffix(ty, style),
    };
    if style == Style::Long {
        name += if catalog.is(ty, CHARACTER) { " CHARACTER SET \"UTF-8\"" } else { "" };
        name += if ty.nullable { "" } else { " NOT NULL" };
    }
    name
}

fn suffix(ty: Type, style: Style) -> String {
    match (ty.id, ty.modifier, style) {
        (_, Modifier::None, Style::Bare) => String::new(),
        (TypeId::INTERVAL, ..) => match interval_fields(ty) {
            (first, last) if first == last => format!(" {}", unit_name(first)),
            (first, last) => format!(" {} TO {}", unit_name(first), unit_name(last)),
        },
        (_, _, Style::Bare) => String::new(),
        (_, Modifier::Length(length), _) => format!("({length})"),
        (_, Modifier::Decimal { precision, scale }, _) => format!("({precision}, {scale})"),
        (TypeId::TIME, _, Style::Message | Style::Long) => "(9)".into(),
        (TypeId::TIMESTAMP, _, Style::Message | Style::Long) => "(6)".into(),
        _ => String::new(),
    }
}
