//! Type names as `format_type` prints them.

use crate::catalog::{Catalog, GEOMETRY_SHAPES, IntervalUnit, Modifier, Type, TypeId};
use crate::prelude::*;
use crate::syntax::needs_quotes;

pub fn spell(catalog: &Catalog, ty: Type, with_modifier: bool) -> String {
    let definition = catalog.get(ty.id);
    if let Some(element) = catalog.element(ty.id).filter(|&element| catalog.array_of(element) == Some(ty.id)) {
        return spell(catalog, Type { id: element, ..ty }, with_modifier) + "[]";
    }
    let name = if !definition.spelling.is_empty() {
        definition.spelling.into()
    } else if catalog.is_builtin(ty.id) {
        definition.name.to_string()
    } else if catalog.find_type(None, &definition.name).is_none_or(|visible| visible != ty.id)
        && !catalog.schema_name(definition.schema).is_empty()
    {
        format!("{}.{}", quote_name(catalog.schema_name(definition.schema)), quote_name(&definition.name))
    } else {
        quote_name(&definition.name)
    };
    match (ty.id, ty.modifier) {
        _ if !with_modifier => name,
        // Bare `character` and `bit` would be read back as having length 1.
        (TypeId::BPCHAR, Modifier::None) => "bpchar".into(),
        (TypeId::BIT, Modifier::None) => "\"bit\"".into(),
        (_, Modifier::Precision(_)) if name.contains(' ') => {
            name.replacen(' ', &(spell_modifier(ty.modifier) + " "), 1)
        }
        (_, modifier) => name + &spell_modifier(modifier),
    }
}

/// What follows the name: `(10,2)`, ` day to second(3)`.
pub fn spell_modifier(modifier: Modifier) -> String {
    let unit = |unit: IntervalUnit| ["year", "month", "day", "hour", "minute", "second"][unit as usize];
    match modifier {
        Modifier::None | Modifier::Shape(_) => String::new(),
        Modifier::Length(length) => format!("({length})"),
        Modifier::Precision(digits) => format!("({digits})"),
        Modifier::Decimal { precision, scale } => format!("({precision},{scale})"),
        Modifier::Geometry { shape, ordinates, srid } => {
            let (shape, ordinates) =
                (GEOMETRY_SHAPES[usize::from(shape)], ["", "M", "Z", "ZM"][usize::from(ordinates)]);
            if srid == 0 { format!("({shape}{ordinates})") } else { format!("({shape}{ordinates},{srid})") }
        }
        Modifier::Interval { fields, precision } => {
            let fields = match fields {
                None => String::new(),
                Some((first, last)) if first == last => format!(" {}", unit(first)),
                Some((first, last)) => format!(" {} to {}", unit(first), unit(last)),
            };
            fields + &spell_modifier(precision.map_or(Modifier::None, Modifier::Precision))
        }
    }
}

/// Double-quotes a name that would not be read back as itself.
pub fn quote_name(name: &str) -> String {
    let plain = name.starts_with(|c: char| c.is_ascii_lowercase() || c == '_')
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
    if plain && !needs_quotes(name, &super::grammar::GRAMMAR) {
        name.into()
    } else {
        format!("\"{}\"", name.replace('"', "\"\""))
    }
}
