//! Type names, in each system's spelling.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::cursor::{CLOSE_SQUARE, COMMA, DOT, OPEN, OPEN_SQUARE, refuse};
use super::names::{builtin, qualified};
use super::{Parsed, Parser};
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};

/// Makes an array or a list of a type.
type Collection = fn(Box<TypeName>) -> TypeKind;

/// What may follow a keyword type in parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Takes {
    Nothing,
    Anything,
    Length,
    /// Without one, the length is 1.
    FixedLength,
    /// The same, but read as any modifier is.
    FixedBits,
    /// A precision, and after it perhaps WITH TIME ZONE.
    Zone,
    FloatPrecision,
}

/// The keywords of a type, its spelling, its name in the catalog, and what may follow it.
type KeywordType = (&'static [K], &'static str, &'static str, Takes);

/// The types of `Numeric`, `Bit`, `Character` and `ConstDatetime` that start with a keyword, longest first.
fn keyword_types(first: K) -> &'static [KeywordType] {
    match first {
        K::INT => &[(&[K::INT], "int", "int4", Takes::Nothing)],
        K::INTEGER => &[(&[K::INTEGER], "integer", "int4", Takes::Nothing)],
        K::SMALLINT => &[(&[K::SMALLINT], "smallint", "int2", Takes::Nothing)],
        K::BIGINT => &[(&[K::BIGINT], "bigint", "int8", Takes::Nothing)],
        K::REAL => &[(&[K::REAL], "real", "float4", Takes::Nothing)],
        K::DOUBLE => &[(&[K::DOUBLE, K::PRECISION], "double precision", "float8", Takes::Nothing)],
        K::BOOLEAN => &[(&[K::BOOLEAN], "boolean", "bool", Takes::Nothing)],
        K::FLOAT => &[(&[K::FLOAT], "float", "float8", Takes::FloatPrecision)],
        K::NUMERIC => &[(&[K::NUMERIC], "numeric", "numeric", Takes::Anything)],
        K::DECIMAL => &[(&[K::DECIMAL], "decimal", "numeric", Takes::Anything)],
        K::DEC => &[(&[K::DEC], "dec", "numeric", Takes::Anything)],
        K::VARCHAR => &[(&[K::VARCHAR], "varchar", "varchar", Takes::Length)],
        K::CHARACTER => &[
            (&[K::CHARACTER, K::VARYING], "character varying", "varchar", Takes::Length),
            (&[K::CHARACTER], "character", "bpchar", Takes::FixedLength),
        ],
        K::CHAR => &[
            (&[K::CHAR, K::VARYING], "char varying", "varchar", Takes::Length),
            (&[K::CHAR], "char", "bpchar", Takes::FixedLength),
        ],
        K::NCHAR => &[
            (&[K::NCHAR, K::VARYING], "nchar varying", "varchar", Takes::Length),
            (&[K::NCHAR], "nchar", "bpchar", Takes::FixedLength),
        ],
        K::NATIONAL => &[
            (&[K::NATIONAL, K::CHARACTER, K::VARYING], "national character varying", "varchar", Takes::Length),
            (&[K::NATIONAL, K::CHAR, K::VARYING], "national char varying", "varchar", Takes::Length),
            (&[K::NATIONAL, K::CHARACTER], "national character", "bpchar", Takes::FixedLength),
            (&[K::NATIONAL, K::CHAR], "national char", "bpchar", Takes::FixedLength),
        ],
        K::BIT => &[
            (&[K::BIT, K::VARYING], "bit varying", "varbit", Takes::Anything),
            (&[K::BIT], "bit", "bit", Takes::FixedBits),
        ],
        K::TIMESTAMP => &[(&[K::TIMESTAMP], "timestamp", "timestamp", Takes::Zone)],
        K::TIME => &[(&[K::TIME], "time", "time", Takes::Zone)],
        _ => &[],
    }
}

pub(super) fn builtin_type(name: &str, span: Span) -> TypeName {
    named(NamedType { name: builtin(name, span), spelling: Some(name.into()), ..NamedType::default() }, span)
}

/// A type in a grammar that leaves its names as they are written.
pub(super) fn spelled_type(spelling: String, span: Span) -> TypeName {
    let name = Name { span, schema: None, name: spelling.clone() };
    named(NamedType { name, spelling: Some(spelling), ..NamedType::default() }, span)
}

pub(super) fn named(named: NamedType, span: Span) -> TypeName {
    TypeName { span, kind: TypeKind::Named(named), nullable: None }
}

impl Parser<'_> {
    pub fn typename(&mut self) -> Parsed<TypeName> {
        // Where SETOF means anything, the production that wants the type has looked for it.
        self.eat_if(Feature::Extensibility, K::SETOF);
        self.apart(|parser| {
            let start = parser.span();
            let mut ty = parser.simple_typename()?;
            while let Some(wrap) = parser.opt_array_bounds(&ty)? {
                parser.push_down()?;
                ty = TypeName { span: parser.since(start), kind: wrap(Box::new(ty)), nullable: None };
            }
            Ok(ty)
        })
    }

    /// With `NULL` or `NOT NULL` after it, where the grammar allows that.
    pub fn typename_with_nullability(&mut self) -> Parsed<TypeName> {
        let mut ty = self.typename()?;
        if self.has(Feature::CalciteTypes) {
            ty.nullable = self.eat_phrase(&["null", "not null"]).map(|suffix| suffix == "null");
            ty.span = self.since(ty.span);
        }
        Ok(ty)
    }

    /// The type of a column or field, which cannot be a set.
    pub fn column_type(&mut self, column: &Ident) -> Parsed<TypeName> {
        let is_set = self.at(K::SETOF);
        let ty = self.typename_with_nullability()?;
        if is_set && self.has(Feature::Extensibility) { refuse(column.span, &phrases::SETOF_COLUMN) } else { Ok(ty) }
    }

    /// Reads one suffix that makes a collection of `element`.
    fn opt_array_bounds(&mut self, element: &TypeName) -> Parsed<Option<Collection>> {
        if self.eat_if(Feature::ListsAndMaps, K::LIST) {
            return Ok(Some(TypeKind::List));
        }
        if self.has(Feature::CalciteTypes) {
            return Ok(self.eat(K::ARRAY).then_some(TypeKind::Array));
        }
        if !matches!(element.kind, TypeKind::Array(_)) && self.eat(K::ARRAY) {
            if self.at(OPEN_SQUARE) {
                self.in_square_brackets(Self::iconst)?;
            }
            // `T ARRAY` has one dimension at most.
            return self.require(!self.at(OPEN_SQUARE)).map(|()| Some(TypeKind::Array as Collection));
        }
        if !self.at(OPEN_SQUARE) {
            return Ok(None);
        }
        self.in_square_brackets(|parser| if parser.at(CLOSE_SQUARE) { Ok(0) } else { parser.iconst() })?;
        Ok(Some(TypeKind::Array))
    }

    /// A type with no array or list suffix.
    pub fn simple_typename(&mut self) -> Parsed<TypeName> {
        let start = self.span();
        let calcite = self.has(Feature::CalciteTypes);
        let kind = match (self.keyword(), self.token_at(1)) {
            (K::MAP, Token::Lt) if calcite => self.map_type(COMMA, &Token::Gt)?,
            (K::MAP, Token::LBracket) if self.has(Feature::ListsAndMaps) => {
                self.map_type(&Token::RArrow, CLOSE_SQUARE)?
            }
            (K::ROW, Token::LParen) if calcite => self.row_type()?,
            (K::INTERVAL, _) => {
                self.advance();
                return self.interval_type(start);
            }
            (K::JSON, _) if self.has(Feature::XmlAndJson) && !self.lacks(Addition::JsonQueries) => {
                return Ok(spelled_type("json".into(), self.advance()));
            }
            _ if calcite => TypeKind::Named(self.calcite_type()?),
            _ => TypeKind::Named(match self.keyword_type()? {
                Some(named) => named,
                None => self.generic_type()?,
            }),
        };
        Ok(TypeName { span: self.since(start), kind, nullable: None })
    }

    /// Whether a type that is spelled with several keywords starts `ahead` places on.
    pub fn is_type_of_several_words_at(&self, ahead: usize) -> bool {
        match (self.keyword_at(ahead), self.keyword_at(ahead + 1)) {
            (K::DOUBLE, K::PRECISION) | (K::NATIONAL, K::CHAR | K::CHARACTER) => true,
            (K::CHAR | K::CHARACTER | K::NCHAR | K::BIT, K::VARYING) => true,
            (K::BINARY, K::VARYING) => self.has(Feature::CalciteTypes),
            (K::TIME | K::TIMESTAMP, K::WITH | K::WITHOUT) => self.at_time_zone_clause(ahead + 1),
            _ => false,
        }
    }

    /// Whether the next word starts `ConstTypename` or `ConstInterval`, and so is not the column that it could also name.
    pub fn at_const_typename(&self) -> bool {
        let keyword = self.keyword();
        let is_modified = self.token_at(1) == OPEN && self.has(Feature::CatalogTypeNames);
        if !is_modified && !self.is_sconst_at(1) {
            return self.is_type_of_several_words_at(0);
        }
        match keyword_types(keyword).iter().find(|(keywords, ..)| keywords.len() == 1) {
            Some((.., takes)) => !is_modified || *takes != Takes::Nothing,
            None => keyword == K::INTERVAL || keyword == K::JSON && !is_modified,
        }
    }

    fn map_type(&mut self, between: &Token, close: &Token) -> Parsed<TypeKind> {
        self.advance();
        self.advance();
        let key = self.nested(Self::typename_with_nullability)?;
        self.expect(between)?;
        let value = self.nested(Self::typename_with_nullability)?;
        self.expect(close)?;
        Ok(TypeKind::Map(Box::new(key), Box::new(value)))
    }

    fn row_type(&mut self) -> Parsed<TypeKind> {
        self.advance();
        let field = |parser: &mut Self| Ok((parser.col_label()?, parser.nested(Self::typename_with_nullability)?));
        self.parenthesised_list(field).map(TypeKind::Row)
    }

    fn keyword_type(&mut self) -> Parsed<Option<NamedType>> {
        let start = self.span();
        let found = keyword_types(self.keyword()).iter().find(|(keywords, ..)| self.eat(*keywords));
        let Some(&(_, spelling, name, takes)) = found else { return Ok(None) };
        let name = builtin(name, self.since(start));
        let mut ty = NamedType { name, spelling: Some(spelling.into()), ..NamedType::default() };
        match takes {
            Takes::Nothing => {}
            Takes::Anything | Takes::FixedBits => self.opt_type_modifiers(&mut ty)?,
            Takes::FloatPrecision => self.opt_float(&mut ty)?,
            Takes::Length | Takes::FixedLength | Takes::Zone => ty.modifiers.extend(self.opt_precision()?),
        }
        match takes {
            Takes::FixedLength | Takes::FixedBits if ty.modifiers.is_empty() && ty.word_modifiers.is_empty() => {
                ty.modifiers.push(1);
                ty.default_modifiers = true;
            }
            Takes::Zone if self.opt_timezone(&mut ty)? => ty.name.name.push_str("tz"),
            _ => {}
        }
        Ok(Some(ty))
    }

    fn opt_float(&mut self, ty: &mut NamedType) -> Parsed<()> {
        if !self.at(OPEN) {
            return Ok(());
        }
        let (span, precision) = self.parenthesised(|parser| Ok((parser.span(), parser.iconst()?)))?;
        let (real, most) = self.grammar.float_precision;
        match precision {
            ..=0 => return refuse(span, &phrases::FLOAT_PRECISION_LOW),
            _ if precision <= real => ty.name.name = "float4".into(),
            _ if precision > most => return refuse(span, &phrases::FLOAT_PRECISION_HIGH),
            _ => {}
        }
        Ok(())
    }

    fn at_time_zone_clause(&self, ahead: usize) -> bool {
        match (self.keyword_at(ahead), self.keyword_at(ahead + 1)) {
            (K::WITH | K::WITHOUT, K::TIME) => true,
            // WITHOUT UNIQUE KEYS made the server look a word further.
            (K::WITHOUT, _) => self.lacks(Addition::JsonConstructors),
            (K::WITH, K::LOCAL) => self.has(Feature::CalciteTypes),
            _ => false,
        }
    }

    /// Adds any zone clause to the spelling, and returns whether it says WITH.
    fn opt_timezone(&mut self, ty: &mut NamedType) -> Parsed<bool> {
        if !self.at_time_zone_clause(0) {
            return Ok(false);
        }
        let with = self.at(K::WITH);
        let clause = self.expect_phrase(&["with time zone", "without time zone", "with local time zone"])?;
        if let Some(spelling) = &mut ty.spelling {
            spelling.extend([" ", clause]);
        }
        Ok(with)
    }

    fn generic_type(&mut self) -> Parsed<NamedType> {
        let first = self.type_function_name()?;
        let parts = self.attrs(first)?;
        let mut ty = self.type_named(parts)?;
        self.opt_type_modifiers(&mut ty)?;
        Ok(ty)
    }

    /// The type that a name stands for, when it is none of gram.y's keywords.
    pub fn type_named(&self, parts: Vec<Ident>) -> Parsed<NamedType> {
        let spelling = if let [word] = &parts[..]
            && !word.quoted
        {
            Some(word.text.clone())
        } else {
            None
        };
        let mut name = qualified(parts)?;
        if let Some((_, real)) = self.grammar.type_aliases.iter().find(|(alias, _)| Some(*alias) == spelling.as_deref())
        {
            name = builtin(real, name.span);
        }
        Ok(NamedType { name, spelling, ..NamedType::default() })
    }

    fn calcite_type(&mut self) -> Parsed<NamedType> {
        let start = self.span();
        let spellings = ["double precision", "character varying", "char varying", "binary varying", "null"];
        let mut ty = match self.eat_phrase(&spellings) {
            Some(spelling) => {
                let mut ty = NamedType { spelling: Some(spelling.into()), ..NamedType::default() };
                self.opt_type_modifiers(&mut ty).map(|()| ty)?
            }
            None => self.generic_type()?,
        };
        if matches!(ty.spelling.as_deref(), Some("time" | "timestamp")) {
            self.opt_timezone(&mut ty)?;
        }
        ty.unsigned = ty.spelling.as_deref().is_some_and(|word| word.contains("int")) && self.eat(K::UNSIGNED);
        if let Some(spelling) = &mut ty.spelling {
            spelling.push_str(if ty.unsigned { " unsigned" } else { "" });
            ty.name = Name { span: self.since(start), schema: None, name: spelling.clone() };
        }
        self.after([K::CHARACTER, K::SET], Self::any_name)?;
        Ok(ty)
    }

    fn opt_type_modifiers(&mut self, ty: &mut NamedType) -> Parsed<()> {
        if self.at(OPEN) {
            self.parenthesised(|parser| {
                parser.type_modifier(ty)?;
                while parser.eat(COMMA) {
                    parser.type_modifier(ty)?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn type_modifier(&mut self, ty: &mut NamedType) -> Parsed<()> {
        // Nearly every one is a lone integer, which needs no tree.
        if matches!(self.token_at(1), Token::Comma | Token::RParen)
            && let Ok(number) = self.iconst()
        {
            ty.modifiers.push(number);
            return Ok(());
        }
        self.a_expr().map(|modifier| self.add_modifier(ty, modifier))
    }

    /// gram.y reads any expression as a modifier. The server then takes the text of a constant or a name.
    pub fn add_modifier(&self, ty: &mut NamedType, modifier: Expr) {
        let position = ty.modifiers.len() + ty.word_modifiers.len();
        let text = match modifier.kind {
            ExprKind::Literal(Literal::Integer(text) | Literal::Decimal(text) | Literal::String(text)) => text,
            ExprKind::Column(mut parts) if parts.len() == 1 => parts.swap_remove(0).text,
            _ => {
                ty.computed_modifier = true;
                return ty.word_modifiers.push((position, modifier.span.text(self.script).into()));
            }
        };
        match text.parse() {
            Ok(number) => ty.modifiers.push(number),
            Err(_) => ty.word_modifiers.push((position, text)),
        }
    }

    /// `'(' Iconst ')'`, or nothing.
    pub fn opt_precision(&mut self) -> Parsed<Option<i32>> {
        if self.at(OPEN) { self.parenthesised(Self::iconst).map(Some) } else { Ok(None) }
    }

    /// A type in a routine's signature, which may be `table.column%TYPE`.
    pub fn func_type(&mut self) -> Parsed<TypeName> {
        if self.token_at(1) != DOT || !matches!(self.token_after_name(), Token::Mod) {
            return self.typename_with_nullability();
        }
        let first = self.type_function_name()?;
        let start = first.span;
        let mut parts = self.attrs(first)?;
        let column = parts.pop().unwrap_or_default().text;
        self.expect("% type")?;
        let kind = TypeKind::ColumnType { table: qualified(parts)?, column };
        Ok(TypeName { span: self.since(start), kind, nullable: None })
    }
}
