//! The constraints of columns, tables and domains.

use sqlparser::ast::ConstraintReferenceMatchKind;
use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::{OPEN, refuse, refuse_with};
use crate::syntax::parser::{Parsed, Parser};

/// `ConstraintAttr`: words after a constraint that say only when and whether it is enforced.
const CONSTRAINT_ATTRIBUTES: [&str; 6] =
    ["deferrable", "not deferrable", "initially deferred", "initially immediate", "enforced", "not enforced"];

/// A constraint, and the columns that it names.
type OnColumns = (ConstraintKind, Vec<Ident>);

/// Of a column
impl Parser<'_> {
    pub(super) fn col_qual_list(&mut self) -> Parsed<Vec<Constraint>> {
        let mut constraints: Vec<Constraint> = Vec::new();
        while matches!(self.token(), Token::Word(_)) {
            let start = self.span();
            let name = self.after(K::CONSTRAINT, Self::col_id)?;
            let mut options = ConstraintOptions::default();
            let kind = match self.col_constraint_elem(&mut options)? {
                Some(kind) => kind,
                None if name.is_some() => return Err(self.unexpected()),
                None if self.eat(K::COLLATE) => ConstraintKind::Collate(self.any_name()?),
                None if self.constraint_attr(&mut options) || self.feldera_column_option()? => ConstraintKind::Other,
                None => break,
            };
            // An attribute is about the last constraint before it.
            if let Some(earlier) = constraints.iter_mut().rfind(|it| !matches!(it.kind, ConstraintKind::Other)) {
                earlier.options.is_deferrable |= options.is_deferrable;
            }
            constraints.push(Constraint { span: self.since(start), name, columns: Vec::new(), kind, options });
        }
        match constraints.iter().filter(|it| it.collation().is_some()).nth(1) {
            Some(second) => refuse_with(second.span, &phrases::REPEATED_CLAUSE, "COLLATE"),
            None => Ok(constraints),
        }
    }

    fn col_constraint_elem(&mut self, options: &mut ConstraintOptions) -> Parsed<Option<ConstraintKind>> {
        let kind = match self.keyword() {
            K::NOT if self.eat([K::NOT, K::NULL]) => ConstraintKind::NotNull,
            K::NULL if self.eat(K::NULL) => ConstraintKind::Null,
            K::CHECK if self.eat(K::CHECK) => ConstraintKind::Check(self.parenthesised_expr()?),
            K::DEFAULT if self.eat(K::DEFAULT) => ConstraintKind::Default(self.b_expr()?),
            K::UNIQUE | K::PRIMARY => {
                self.key_keywords(options).and_then(|kind| self.index_options().map(|()| kind))?
            }
            K::GENERATED => self.generated()?,
            K::REFERENCES => self.references(Self::opt_column_list)?,
            _ => return Ok(None),
        };
        let is_named_not_null = matches!(kind, ConstraintKind::NotNull) && !self.lacks(Addition::NotNullConstraints);
        if is_named_not_null || matches!(kind, ConstraintKind::Check(_)) {
            options.no_inherit = self.eat([K::NO, K::INHERIT]);
        }
        Ok(Some(kind))
    }

    fn feldera_column_option(&mut self) -> Parsed<bool> {
        if !self.has(Feature::FelderaDefinitions) {
            return Ok(false);
        }
        if self.eat_phrase(&["lateness", "watermark"]).is_some() {
            return self.b_expr().map(|_| true);
        }
        Ok(self.eat_phrase(&["interned", "foreign key"]).is_some())
    }

    /// Returns whether it says ALWAYS.
    pub(super) fn generated_when(&mut self) -> Parsed<bool> {
        Ok(self.expect_phrase(&["always", "by default"])? == "always")
    }

    fn generated(&mut self) -> Parsed<ConstraintKind> {
        self.advance();
        let (when, always) = (self.span(), self.generated_when()?);
        self.expect(K::AS)?;
        if !self.at(OPEN) {
            return self.identity(always);
        }
        let expression = self.parenthesised_expr()?;
        let kind = self.eat_one_of(&[K::STORED, K::VIRTUAL]);
        self.require(kind.is_some() || !self.lacks(Addition::VirtualColumns))?;
        if always {
            Ok(ConstraintKind::Generated { value: expression, is_virtual: kind != Some(K::STORED) })
        } else {
            refuse(when, &phrases::GENERATED_BY_DEFAULT)
        }
    }

    /// `IDENTITY OptParenthesizedSeqOptList`
    pub(super) fn identity(&mut self, always: bool) -> Parsed<ConstraintKind> {
        self.expect(K::IDENTITY)?;
        let sequence = if self.at(OPEN) { self.parenthesised(Self::seq_opt_list)?.name } else { None };
        Ok(ConstraintKind::Identity { is_new: true, always, sequence })
    }
}

/// Of a table or a domain
impl Parser<'_> {
    pub(super) fn at_table_constraint(&self) -> bool {
        match self.keyword() {
            K::CONSTRAINT | K::CHECK | K::NOT | K::UNIQUE | K::PRIMARY | K::FOREIGN => true,
            // It may also name a column.
            K::EXCLUDE => self.token_at(1) == OPEN || self.keyword_at(1) == K::USING,
            _ => false,
        }
    }

    pub(super) fn table_constraint(&mut self) -> Parsed<Constraint> {
        self.named_constraint(Self::constraint_elem)
    }

    pub(super) fn domain_constraint(&mut self) -> Parsed<Constraint> {
        self.named_constraint(|parser, _| {
            parser.forbid_without(Addition::DomainNotNull, K::NOT)?;
            let check = parser.after(K::CHECK, Self::parenthesised_expr)?.map(ConstraintKind::Check);
            let kind = check.map_or_else(|| parser.expect([K::NOT, K::NULL]).map(|()| ConstraintKind::NotNull), Ok)?;
            Ok((kind, Vec::new()))
        })
    }

    fn named_constraint(
        &mut self,
        elem: fn(&mut Self, &mut ConstraintOptions) -> Parsed<OnColumns>,
    ) -> Parsed<Constraint> {
        let start = self.span();
        let name = self.after(K::CONSTRAINT, Self::col_id)?;
        let mut options = ConstraintOptions::default();
        let (kind, columns) = elem(self, &mut options)?;
        self.constraint_attribute_spec(&mut options);
        Ok(Constraint { span: self.since(start), name, columns, kind, options })
    }

    pub(super) fn constraint_attribute_spec(&mut self, options: &mut ConstraintOptions) {
        loop {
            if self.eat([K::NO, K::INHERIT]) {
                options.no_inherit = true;
            } else if !self.constraint_attr(options) && !self.eat("not valid") {
                return;
            }
        }
    }

    /// Returns whether there was one.
    fn constraint_attr(&mut self, options: &mut ConstraintOptions) -> bool {
        let attribute = self.eat_phrase(&CONSTRAINT_ATTRIBUTES);
        options.is_deferrable |= matches!(attribute, Some("deferrable" | "initially deferred"));
        attribute.is_some()
    }

    fn constraint_elem(&mut self, options: &mut ConstraintOptions) -> Parsed<OnColumns> {
        self.forbid_without(Addition::NotNullConstraints, K::NOT)?;
        match self.keyword() {
            K::NOT => self.expect([K::NOT, K::NULL]).and_then(|()| Ok((ConstraintKind::NotNull, vec![self.col_id()?]))),
            K::UNIQUE | K::PRIMARY => self.key_constraint(options),
            K::EXCLUDE => self.exclusion_constraint().map(|kind| (kind, Vec::new())),
            K::FOREIGN => {
                self.expect([K::FOREIGN, K::KEY])?;
                self.require(self.at(OPEN))?;
                let columns;
                (columns, options.is_temporal) = self.opt_column_and_period_list()?;
                Ok((self.references(|parser| parser.opt_column_and_period_list().map(|(keys, _)| keys))?, columns))
            }
            _ => {
                self.expect(K::CHECK).and_then(|()| Ok((ConstraintKind::Check(self.parenthesised_expr()?), Vec::new())))
            }
        }
    }

    fn key_constraint(&mut self, options: &mut ConstraintOptions) -> Parsed<OnColumns> {
        let treats_nulls = self.keyword_at(1) == K::NULLS;
        let kind = self.key_keywords(options)?;
        // `ExistingIndex`
        if !treats_nulls && let Some(index) = self.after([K::USING, K::INDEX], Self::col_id)? {
            options.existing_index = Some(index);
            return Ok((kind, Vec::new()));
        }
        let columns;
        (columns, options.is_temporal) = self.parenthesised(|parser| {
            Ok((parser.list(Self::col_id)?, parser.eat_added(Addition::TemporalKeys, [K::WITHOUT, K::OVERLAPS])))
        })?;
        options.include = self.opt_c_include()?;
        self.index_options().map(|()| (kind, columns))
    }

    fn key_keywords(&mut self, options: &mut ConstraintOptions) -> Parsed<ConstraintKind> {
        if !self.eat(K::UNIQUE) {
            return self.expect([K::PRIMARY, K::KEY]).map(|()| ConstraintKind::PrimaryKey);
        }
        options.nulls_not_distinct = self.opt_unique_null_treatment();
        Ok(ConstraintKind::Unique)
    }

    /// Returns whether it says NOT DISTINCT.
    pub fn opt_unique_null_treatment(&mut self) -> bool {
        !self.lacks(Addition::UniqueNulls)
            && self.eat_phrase(&["nulls distinct", "nulls not distinct"]) == Some("nulls not distinct")
    }

    fn opt_c_include(&mut self) -> Parsed<Vec<Ident>> {
        self.after(K::INCLUDE, |parser| parser.parenthesised_list(Self::col_id)).map(Option::unwrap_or_default)
    }

    /// `opt_definition OptConsTableSpace`
    fn index_options(&mut self) -> Parsed<()> {
        self.after(K::WITH, Self::definition)?;
        self.after([K::USING, K::INDEX, K::TABLESPACE], Self::col_id).map(drop)
    }

    fn exclusion_constraint(&mut self) -> Parsed<ConstraintKind> {
        self.advance();
        let method = self.after(K::USING, Self::col_id)?;
        let keys = self.parenthesised_list(|parser| {
            let key = parser.index_elem()?;
            parser.expect(K::WITH)?;
            let is_wrapped = parser.at(K::OPERATOR) && parser.token_at(1) == OPEN;
            let operator = if is_wrapped { parser.qual_all_op()? } else { parser.any_operator()? };
            Ok(IndexKey { operator: Some(operator), ..key })
        })?;
        let include = self.opt_c_include()?.into_iter().map(IndexKey::of_column).collect();
        self.index_options()?;
        let predicate = self.after(K::WHERE, Self::parenthesised_expr)?;
        Ok(ConstraintKind::Exclusion(Box::new(IndexBody { method, keys, include, predicate })))
    }

    /// Also returns whether the last is marked PERIOD.
    fn opt_column_and_period_list(&mut self) -> Parsed<(Vec<Ident>, bool)> {
        if !self.at(OPEN) {
            return Ok((Vec::new(), false));
        }
        self.parenthesised(|parser| {
            let mut columns = vec![parser.col_id()?];
            while parser.eat(&Token::Comma) {
                let is_period = matches!(parser.token_at(1), Token::Word(_)) && parser.eat(K::PERIOD);
                columns.push(parser.col_id()?);
                if is_period {
                    return Ok((columns, true));
                }
            }
            Ok((columns, false))
        })
    }

    fn references(&mut self, columns: fn(&mut Self) -> Parsed<Vec<Ident>>) -> Parsed<ConstraintKind> {
        self.expect(K::REFERENCES)?;
        let (table, columns) = (self.qualified_name()?, columns(self)?);
        self.key_match()?;
        let writes_on = self.key_actions()?;
        let is_checked = self.has(Feature::SerialsAndForeignKeys);
        Ok(if is_checked { ConstraintKind::References { table, columns, writes_on } } else { ConstraintKind::Other })
    }

    fn key_match(&mut self) -> Parsed<()> {
        let start = self.span();
        match self.after(K::MATCH, |parser| parser.production(|cursor| cursor.parse_match_kind()))? {
            Some(ConstraintReferenceMatchKind::Partial) => {
                refuse_with(start, &phrases::NOT_IMPLEMENTED, "MATCH PARTIAL")
            }
            _ => Ok(()),
        }
    }

    /// ON UPDATE and ON DELETE, each once at most, in either order. Returns one that writes to the key's columns.
    fn key_actions(&mut self) -> Parsed<Option<&'static str>> {
        let (mut events, mut writes_on) = (vec![K::UPDATE, K::DELETE], None);
        while !events.is_empty() && self.eat(K::ON) {
            let event = self.expect_one_of(&events)?;
            events.retain(|&other| other != event);
            let action = self.expect_phrase(&["set null", "set default", "no action", "restrict", "cascade"])?;
            let sets = matches!(action, "set null" | "set default");
            if sets {
                self.forbid_without(Addition::KeyActionColumns, OPEN)?;
                self.opt_column_list()?;
            }
            match event {
                K::UPDATE if sets || action == "cascade" => writes_on = Some("ON UPDATE"),
                _ if sets => writes_on = writes_on.or(Some("ON DELETE")),
                _ => {}
            }
        }
        Ok(writes_on)
    }
}
