//! The data type hook: type names, in each system's spelling.

use sqlparser::tokenizer::Token;

use super::reader::builtin;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::Refusal;
use crate::syntax::grammar::Feature;
use crate::syntax::limits::Depth;
use crate::syntax::words::Reservation;

/// Makes a container of a type.
type Wrapper = fn(Box<TypeName>) -> TypeKind;

/// What may follow a keyword type in parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Takes {
    Nothing,
    Anything,
    Length,
    /// Without one, the length is 1.
    FixedLength,
    /// A precision, and after it perhaps WITH TIME ZONE.
    Zone,
    FloatPrecision,
}

/// The types that gram.y spells with keywords, longest spelling first, and their catalog names.
const KEYWORD_TYPES: [(&str, &str, Takes); 26] = [
    ("int", "int4", Takes::Nothing),
    ("integer", "int4", Takes::Nothing),
    ("smallint", "int2", Takes::Nothing),
    ("bigint", "int8", Takes::Nothing),
    ("real", "float4", Takes::Nothing),
    ("double precision", "float8", Takes::Nothing),
    ("boolean", "bool", Takes::Nothing),
    ("float", "float8", Takes::FloatPrecision),
    ("numeric", "numeric", Takes::Anything),
    ("decimal", "numeric", Takes::Anything),
    ("dec", "numeric", Takes::Anything),
    ("varchar", "varchar", Takes::Length),
    ("character varying", "varchar", Takes::Length),
    ("char varying", "varchar", Takes::Length),
    ("national character varying", "varchar", Takes::Length),
    ("national char varying", "varchar", Takes::Length),
    ("nchar varying", "varchar", Takes::Length),
    ("character", "bpchar", Takes::FixedLength),
    ("char", "bpchar", Takes::FixedLength),
    ("national character", "bpchar", Takes::FixedLength),
    ("national char", "bpchar", Takes::FixedLength),
    ("nchar", "bpchar", Takes::FixedLength),
    ("bit varying", "varbit", Takes::Length),
    ("bit", "bit", Takes::FixedLength),
    ("timestamp", "timestamp", Takes::Zone),
    ("time", "time", Takes::Zone),
];

const INTERVAL_FIELDS: [(&str, IntervalUnit); 6] = [
    ("year", IntervalUnit::Year),
    ("month", IntervalUnit::Month),
    ("day", IntervalUnit::Day),
    ("hour", IntervalUnit::Hour),
    ("minute", IntervalUnit::Minute),
    ("second", IntervalUnit::Second),
];

pub(super) fn builtin_type(name: &str, span: Span) -> TypeName {
    named(NamedType { name: builtin(name, span), spelling: Some(name.into()), ..NamedType::default() }, span)
}

/// A type in a grammar that leaves its names as they are written.
pub(super) fn spelled_type(spelling: String, span: Span) -> TypeName {
    let name = Name { span, schema: None, name: spelling.clone() };
    named(NamedType { name, spelling: Some(spelling), ..NamedType::default() }, span)
}

fn named(named: NamedType, span: Span) -> TypeName {
    TypeName { span, kind: TypeKind::Named(named), nullable: None }
}

impl Reader<'_, '_> {
    pub fn type_name(&mut self) -> Parsed<TypeName> {
        let start = self.span();
        self.hooks.enter(start)?;
        let outer = self.hooks.depth.take();
        let mut ty = self.simple_type()?;
        while let Some(wrap) = self.type_suffix()? {
            self.hooks.reach(self.hooks.depth.get().nested(), start)?;
            ty = TypeName { span: self.since(start), kind: wrap(Box::new(ty)), nullable: None };
        }
        let inner = self.hooks.depth.replace(outer);
        self.hooks
            .reach(if matches!(ty.kind, TypeKind::Named(_)) { Depth::default() } else { inner.nested() }, start)?;
        self.hooks.leave();
        Ok(ty)
    }

    /// With `NULL` or `NOT NULL` after it, where the grammar allows that.
    pub fn type_with_nullability(&mut self) -> Parsed<TypeName> {
        let mut ty = self.type_name()?;
        if self.has(Feature::CalciteTypes) {
            ty.nullable = self.eat_any(&["null", "not null"]).map(|suffix| suffix == "null");
            ty.span = self.since(ty.span);
        }
        Ok(ty)
    }

    fn type_suffix(&mut self) -> Parsed<Option<Wrapper>> {
        if self.has(Feature::ListsAndMaps) && self.eat("list") {
            return Ok(Some(TypeKind::List));
        }
        let follows_suffix = matches!(self.text_at(-1), "]" | "array");
        if self.has(Feature::CalciteTypes) {
            return Ok(self.eat("array").then_some(TypeKind::Array));
        }
        let keyword = !follows_suffix && self.eat("array");
        if !self.eat("[") {
            return Ok(keyword.then_some(TypeKind::Array));
        }
        if keyword || !self.at("]") {
            self.integer()?;
        }
        self.expect("]")?;
        Ok(Some(TypeKind::Array))
    }

    /// A type with no array or list suffix.
    #[inline(never)]
    pub fn simple_type(&mut self) -> Parsed<TypeName> {
        let start = self.span();
        let calcite = self.has(Feature::CalciteTypes);
        let kind = if calcite && self.eat("map <") {
            self.map_type(",", ">")?
        } else if self.has(Feature::ListsAndMaps) && self.eat("map [") {
            self.map_type("=>", "]")?
        } else if calcite && self.at("row (") {
            self.advance(1);
            TypeKind::Row(self.parenthesised(|reader| Ok((reader.label()?, reader.type_with_nullability()?)))?)
        } else if self.text_at(1) != "." && self.eat("interval") {
            return self.interval_type(start);
        } else if calcite {
            TypeKind::Named(self.calcite_type()?)
        } else {
            TypeKind::Named(match self.keyword_type()? {
                Some(named) => named,
                None => self.generic_type()?,
            })
        };
        Ok(TypeName { span: self.since(start), kind, nullable: None })
    }

    fn map_type(&mut self, between: &str, close: &str) -> Parsed<TypeKind> {
        let key = self.type_with_nullability()?;
        self.expect(between)?;
        let value = self.type_with_nullability()?;
        self.expect(close)?;
        Ok(TypeKind::Map(Box::new(key), Box::new(value)))
    }

    fn keyword_type(&mut self) -> Parsed<Option<NamedType>> {
        let start = self.span();
        let first = self.text().as_bytes().first().copied();
        let mut spellings =
            KEYWORD_TYPES.iter().filter(|(spelling, _, _)| spelling.as_bytes().first().copied() == first);
        let Some(&(spelling, name, takes)) = spellings.find(|(spelling, _, _)| self.eat(spelling)) else {
            return Ok(None);
        };
        let mut ty = NamedType {
            name: builtin(name, self.since(start)),
            spelling: Some(spelling.into()),
            ..NamedType::default()
        };
        match takes {
            Takes::Nothing => {}
            Takes::Anything => self.modifiers(&mut ty)?,
            _ => ty.modifiers.extend(self.optional_precision()?),
        }
        match takes {
            Takes::FixedLength if ty.modifiers.is_empty() => {
                ty.modifiers.push(1);
                ty.default_modifiers = true;
            }
            Takes::Zone if self.time_zone(&mut ty) => ty.name.name.push_str("tz"),
            Takes::FloatPrecision => match (ty.modifiers.pop(), self.grammar.float_precision) {
                (Some(..=0), _) => return Err(self.refuse(self.since(start), Refusal::FloatPrecisionLow)),
                (Some(precision), (real, _)) if precision <= real => ty.name.name = "float4".into(),
                (Some(precision), (_, most)) if precision > most => {
                    return Err(self.refuse(self.since(start), Refusal::FloatPrecisionHigh));
                }
                _ => {}
            },
            _ => {}
        }
        Ok(Some(ty))
    }

    /// Adds any zone clause to the spelling, and returns whether it says WITH.
    fn time_zone(&mut self, ty: &mut NamedType) -> bool {
        let clauses = ["with time zone", "without time zone", "with local time zone"];
        let Some(clause) = self.eat_any(&clauses[..2 + usize::from(self.has(Feature::CalciteTypes))]) else {
            return false;
        };
        ty.spelling = ty.spelling.take().map(|spelling| format!("{spelling} {clause}"));
        clause != "without time zone"
    }

    fn generic_type(&mut self) -> Parsed<NamedType> {
        self.require(self.reservation_at(0).is_some_and(Reservation::names_function))?;
        let spelling = Some(self.text()).filter(|word| !word.is_empty() && self.text_at(1) != ".").map(String::from);
        let mut ty = NamedType { name: self.name()?, spelling, ..NamedType::default() };
        let aliases = self.grammar.type_aliases;
        if let Some((_, name)) = aliases.iter().find(|(alias, _)| Some(*alias) == ty.spelling.as_deref()) {
            ty.name = builtin(name, ty.name.span);
        }
        self.modifiers(&mut ty)?;
        Ok(ty)
    }

    fn calcite_type(&mut self) -> Parsed<NamedType> {
        let start = self.span();
        let two_words = ["double precision", "character varying", "char varying", "binary varying", "null"];
        let mut ty = match self.eat_any(&two_words) {
            Some(spelling) => NamedType { spelling: Some(spelling.into()), ..NamedType::default() },
            None => self.generic_type()?,
        };
        self.modifiers(&mut ty)?;
        if matches!(ty.spelling.as_deref(), Some("time" | "timestamp")) {
            self.time_zone(&mut ty);
        }
        ty.unsigned = ty.spelling.as_deref().is_some_and(|word| word.contains("int")) && self.eat("unsigned");
        if let Some(spelling) = &mut ty.spelling {
            spelling.push_str(if ty.unsigned { " unsigned" } else { "" });
            ty.name = Name { span: self.since(start), schema: None, name: spelling.clone() };
        }
        if self.eat("character set") {
            self.name()?;
        }
        Ok(ty)
    }

    fn modifiers(&mut self, ty: &mut NamedType) -> Parsed<()> {
        if !self.eat("(") {
            return Ok(());
        }
        loop {
            let start = self.span();
            let sign = if self.eat("-") { "-" } else { "" };
            let text = match self.token() {
                Token::Number(text, _) | Token::EscapedStringLiteral(text) => format!("{sign}{text}"),
                Token::Word(word) if self.at_identifier() => word.value.clone(),
                _ => return Err(self.unexpected()),
            };
            self.advance(1);
            match text.parse() {
                Ok(number) => ty.modifiers.push(number),
                Err(_) => drop(ty.word_modifier.get_or_insert(text)),
            }
            match self.eat_any(&[",", ")"]) {
                Some(")") => return Ok(()),
                Some(_) => {}
                None if matches!(self.token(), Token::CustomBinaryOperator(_) | Token::Mul) => {
                    return Err(self.refuse(start, Refusal::TypeModifier));
                }
                None => return Err(self.unexpected()),
            }
        }
    }

    pub fn optional_precision(&mut self) -> Parsed<Option<i32>> {
        if !self.eat("(") {
            return Ok(None);
        }
        let precision = self.integer()?;
        self.expect(")")?;
        Ok(Some(precision))
    }

    /// The interval field that comes next.
    pub fn interval_field(&self) -> Option<IntervalUnit> {
        let word = self.text();
        let word = word.strip_suffix('s').filter(|_| self.has(Feature::CalciteTypes)).unwrap_or(word);
        INTERVAL_FIELDS.iter().find(|(name, _)| *name == word).map(|&(_, field)| field)
    }

    /// Reads what follows the word INTERVAL, or the string of an interval literal.
    pub fn interval_type(&mut self, start: Span) -> Parsed<TypeName> {
        let calcite = self.has(Feature::CalciteTypes);
        let mut ty = if calcite { spelled_type("interval".into(), start) } else { builtin_type("interval", start) };
        if let TypeKind::Named(named) = &mut ty.kind {
            match self.interval_field() {
                Some(from) => named.interval = Some(self.interval_fields(from, &mut named.modifiers)?),
                None => named.modifiers.extend(self.optional_precision()?),
            }
        }
        Ok(TypeName { span: self.since(start), ..ty })
    }

    fn interval_fields(&mut self, from: IntervalUnit, precision: &mut Vec<i32>) -> Parsed<IntervalFields> {
        self.advance(1);
        let mut fields = IntervalFields { from, to: from, leading_precision: None };
        if self.has(Feature::CalciteTypes) && self.eat("(") {
            fields.leading_precision = Some(self.integer()?);
            if from == IntervalUnit::Second && self.eat(",") {
                precision.push(self.integer()?);
            }
            self.expect(")")?;
        }
        if !matches!(from, IntervalUnit::Month | IntervalUnit::Second) && self.eat("to") {
            let follows =
                |to: &IntervalUnit| *to > from && (from == IntervalUnit::Year) == (*to == IntervalUnit::Month);
            fields.to = self.interval_field().filter(follows).ok_or_else(|| self.unexpected())?;
            self.advance(1);
        }
        if fields.to == IntervalUnit::Second {
            precision.extend(self.optional_precision()?);
        }
        Ok(fields)
    }
}
