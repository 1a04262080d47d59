//! From written types to the catalog's, and back.

use super::structure::{array_of, list_of, map_of, require_modest};
use crate::catalog::{Catalog, Modifier, SchemaId, Type, TypeId, TypeKind};
use crate::check::{Checker, not_modelled, qualified};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::systems::materialize::phrases as words;
use crate::systems::postgres;
use crate::tree::Note;

pub const NUMERIC_DIGITS: i32 = 39;
const MAX_LENGTH: i32 = 10_485_760;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As `pg_typeof` prints it.
    Plain,
    /// With its modifiers, so that a cast to it means the same.
    Written,
    /// As errors print it: `char(3)` and `varchar`.
    Message,
}

pub fn spell(catalog: &Catalog, ty: Type, style: Style) -> String {
    let part = |ty| spell(catalog, ty, style);
    let is_anonymous = catalog.get(ty.id).is_anonymous();
    match *catalog.kind(ty.id) {
        TypeKind::Array { element } if ty.id != TypeId::INT2VECTOR => part(element.with(ty.modifier)) + "[]",
        TypeKind::List { element } if is_anonymous => part(element) + " list",
        TypeKind::Map { value, .. } if is_anonymous => format!("map[text=>{}]", part(value)),
        TypeKind::Composite { ref fields } if is_anonymous => {
            let fields = fields
                .iter()
                .map(|field| format!("{}: {}{}", field.name, part(field.ty), if field.ty.nullable { "?" } else { "" }));
            format!("record({})", fields.collect::<Vec<_>>().join(","))
        }
        _ if style == Style::Message && matches!(ty.id, TypeId::BPCHAR | TypeId::VARCHAR) => {
            String::from(if ty.id == TypeId::BPCHAR { "char" } else { "varchar" })
                + &postgres::spell_modifier(ty.modifier)
        }
        _ => postgres::spell(catalog, ty, style == Style::Written && ty.id != TypeId::INTERVAL),
    }
}

pub fn respell_for_message(catalog: &Catalog, facts: &mut [Fact]) {
    for fact in facts {
        match fact {
            Fact::List(parts) | Fact::Phrase(parts) => respell_for_message(catalog, parts),
            Fact::Type(ty) => *fact = spell(catalog, *ty, Style::Message).into(),
            _ => {}
        }
    }
}

pub fn resolve(checker: &mut Checker, name: &ast::TypeName) -> Result<Type> {
    let span = name.span;
    let ty = match &name.kind {
        ast::TypeKind::Named(named) => {
            let id = lookup(checker, named)?;
            Type::of(id).with(modifier(checker, id, named, span)?)
        }
        ast::TypeKind::Array(written) => {
            let element = resolve(checker, written)?;
            match checker.catalog.is_builtin(element.id) {
                true if checker.catalog.array_of(element.id).is_none() => element,
                true => array_of(checker.catalog, element),
                false if checker.catalog.get(element.id).is_anonymous() => {
                    return Err(problem!(errors::NO_TYPE, span, spell(checker.catalog, element, Style::Plain) + "[]"));
                }
                false => return Err(not_modelled("an array of a custom type", span)),
            }
        }
        ast::TypeKind::List(written) => {
            let element = resolve(checker, written)?;
            refuse_char(element, "char list", span)?;
            list_of(checker.catalog, element)
        }
        ast::TypeKind::Map(key, value) => {
            require_text_key(checker, key)?;
            let value = resolve(checker, value)?;
            map_of(checker.catalog, value)
        }
        _ => return Err(not_modelled("this form of type", span)),
    };
    require_modest(checker.catalog, ty, span).map(|()| ty)
}

pub fn require_text_key(checker: &mut Checker, key: &ast::TypeName) -> Result<()> {
    let ty = resolve(checker, key)?;
    if ty.id == TypeId::TEXT { Ok(()) } else { Err(problem!(words::MAP_KEY, key.span, ty)) }
}

pub fn refuse_char(ty: Type, feature: &str, span: Span) -> Result<()> {
    if ty.id == TypeId::BPCHAR { Err(not_yet(feature, span)) } else { Ok(()) }
}

/// Materialize's own refusal, as opposed to something that whycast does not model.
pub fn not_yet(feature: &str, span: Span) -> Problem {
    problem!(words::NOT_YET, span, feature)
}

fn lookup(checker: &mut Checker, named: &ast::NamedType) -> Result<TypeId> {
    let name = &named.name;
    let found = match name.schema.as_deref() {
        Some("mz_catalog") => checker.named_type(&ast::Name { schema: None, ..name.clone() }),
        _ => checker.named_type(name),
    };
    match found {
        Ok(id) if *checker.catalog.kind(id) == TypeKind::Pseudo => {
            Err(problem!(words::PSEUDO_TYPE, name.span, format!("pg_catalog.{}", name.name)))
        }
        Ok(id) if checker.catalog.get(id).relation.is_some() => {
            Err(problem!(errors::NO_TYPE, name.span, qualified(name)))
        }
        Err(problem) if problem.is(&errors::NO_TYPE) && name.schema.is_none() && name.name == "uint" => {
            remark_once(checker, &words::UINT_ALIAS);
            Ok(super::builtins::UINT4)
        }
        found => found,
    }
}

/// Adds a note about the statement as a whole.
pub fn remark_once(checker: &mut Checker, rule: &'static Rule) {
    if checker.analysis.notes.iter().all(|note| note.rule != rule) {
        checker.analysis.notes.push(Note { rule, facts: Vec::new() });
    }
}

fn modifier(checker: &mut Checker, id: TypeId, named: &ast::NamedType, span: Span) -> Result<Modifier> {
    if named.interval.is_some() || !named.word_modifiers.is_empty() {
        return Err(not_modelled("this modifier", span));
    }
    let within = |what: &str, ty: &str, number: i32, most: i32| match (1..=most).contains(&number) {
        true => Ok(number),
        false => Err(problem!(words::MODIFIER_RANGE, span, what, ty, i64::from(most))),
    };
    let too_many = |allowed| {
        Err(problem!(words::TOO_MANY_MODIFIERS, span, &*spell(checker.catalog, Type::of(id), Style::Plain), allowed))
    };
    match (id, &named.modifiers[..]) {
        (TypeId::BPCHAR, []) => Ok(Modifier::Length(1)),
        (_, []) => Ok(Modifier::None),
        (TypeId::NUMERIC, [_, _, _, ..]) => too_many("two type modifiers"),
        (TypeId::NUMERIC, &[precision, ref scale @ ..]) => {
            within("precision", "numeric", precision, NUMERIC_DIGITS)?;
            remark_once(checker, &words::SCALE_ONLY);
            match *scale {
                [scale] if (0..=precision).contains(&scale) => {
                    Ok(Modifier::Decimal { precision: NUMERIC_DIGITS as u16, scale: scale as i16 })
                }
                [_] => Err(problem!(words::SCALE_RANGE, span, i64::from(precision))),
                _ => Ok(Modifier::None),
            }
        }
        (TypeId::BPCHAR | TypeId::VARCHAR, &[length]) => {
            let ty = spell(checker.catalog, Type::of(id), Style::Plain);
            Ok(Modifier::Length(within("length", &ty, length, MAX_LENGTH)? as u32))
        }
        (TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ, &[digits @ 0..=6]) => Ok(Modifier::Precision(digits as u8)),
        (TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ, [_]) => Err(not_modelled("this precision", span)),
        (TypeId::BPCHAR | TypeId::VARCHAR | TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ, _) => {
            too_many("one type modifier")
        }
        _ => {
            let ty = checker.catalog.get(id);
            let database = if ty.schema == SchemaId::BUILTIN { "" } else { "materialize." };
            Err(problem!(
                words::NO_MODIFIER,
                span,
                format!("{database}{}.{}", checker.catalog.schema_name(ty.schema), ty.name)
            ))
        }
    }
}
