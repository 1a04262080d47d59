//! CREATE TYPE, DOMAIN and CAST.

use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{EQUALS, OPEN, refuse_with};
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    /// The alternatives of `DefineStmt` that follow TYPE.
    pub(super) fn define_type(&mut self) -> Parsed<Definition> {
        let name = self.any_name()?;
        if self.has(Feature::Extensibility) && !self.at(K::AS) {
            let options = if self.at(OPEN) { self.definition()? } else { Vec::new() };
            return Ok(Definition::Type(name, TypeBody::Base(options)));
        }
        self.expect(K::AS)?;
        let body = if self.at(OPEN) {
            TypeBody::Composite(self.parenthesised(|parser| parser.optional_list(Self::field))?)
        } else if self.eat_if(Feature::EnumsAndRanges, K::ENUM) {
            TypeBody::Enum(self.parenthesised(|parser| parser.optional_list(Self::sconst))?)
        } else if self.eat_if(Feature::EnumsAndRanges, K::RANGE) {
            TypeBody::Range(self.definition()?)
        } else if self.eat_if(Feature::ListsAndMaps, K::LIST) {
            TypeBody::List(self.parenthesised_list(|parser| parser.type_option(&["element"], "ELEMENT"))?)
        } else if self.eat_if(Feature::ListsAndMaps, K::MAP) {
            TypeBody::Map(
                self.parenthesised_list(|parser| parser.type_option(&["key", "value"], "one of KEY or VALUE"))?,
            )
        } else {
            self.require(self.has(Feature::CalciteTypes))?;
            TypeBody::Alias(self.typename_with_nullability()?)
        };
        Ok(Definition::Type(name, body))
    }

    /// The `TableFuncElement` of a composite type.
    pub(super) fn field(&mut self) -> Parsed<Column> {
        // Materialize reserves no word in this place.
        let name = if self.has(Feature::ListsAndMaps) { self.col_label()? } else { self.col_id()? };
        let ty = self.column_type(&name)?;
        let collate = |name: Name| Constraint {
            options: ConstraintOptions::default(),
            span: name.span,
            name: None,
            columns: Vec::new(),
            kind: ConstraintKind::Collate(name),
        };
        let constraints = self.opt_collate_clause()?.map(collate).into_iter().collect();
        Ok(Column { name, ty: Some(ty), serial: false, constraints })
    }

    /// `ELEMENT TYPE = t`, or the older `element_type = t`.
    fn type_option(&mut self, parts: &[&'static str], expected: &'static str) -> Parsed<DefinitionOption> {
        let start = self.span();
        let older = self.word().strip_suffix("_type");
        let Some(part) = parts.iter().find(|&&part| older.unwrap_or(self.word()) == part) else {
            return refuse_with(start, &phrases::TYPE_OPTION, expected);
        };
        let is_older = older.is_some();
        self.advance();
        if !is_older {
            self.expect(K::TYPE)?;
        }
        let name = Ident { span: self.since(start), text: format!("{part} type"), quoted: false };
        self.eat(EQUALS);
        Ok(DefinitionOption { name, value: Some(self.typename()?) })
    }

    pub(super) fn create_domain_stmt(&mut self) -> Parsed<Definition> {
        let name = self.any_name()?;
        self.eat(K::AS);
        Ok(Definition::Domain { name, base: self.typename()?, constraints: self.col_qual_list()? })
    }

    /// `(source AS target)`
    pub(super) fn cast_types(&mut self) -> Parsed<(TypeName, TypeName)> {
        self.parenthesised(|parser| {
            let source = parser.typename()?;
            parser.expect(K::AS)?;
            Ok((source, parser.typename()?))
        })
    }

    pub(super) fn create_cast_stmt(&mut self) -> Parsed<Definition> {
        let (source, target) = self.cast_types()?;
        let method = self.expect_phrase(&["with function", "without function", "with inout"])?;
        let function = if method == "with function" { Some(self.function_with_argtypes()?) } else { None };
        let context = self.eat_phrase(&["as assignment", "as implicit"]);
        let (assignment, implicit) = (context == Some("as assignment"), context == Some("as implicit"));
        Ok(Definition::Cast(CreateCast {
            source,
            target,
            function,
            inout: method == "with inout",
            assignment,
            implicit,
        }))
    }
}
