//! The items of FROM, and the joins between them.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::{Cause, SyntaxError, SyntaxErrorKind};
use crate::syntax::grammar::{Addition, Feature, Place};
use crate::syntax::parser::cursor::{OPEN, STAR, refuse};
use crate::syntax::parser::{Parsed, Parser, Stop};

/// Items
impl Parser<'_> {
    #[expect(clippy::wrong_self_convention, reason = "gram.y's name")]
    pub(super) fn from_clause(&mut self) -> Parsed<Vec<FromItem>> {
        if self.eat(K::FROM) { self.list(Self::table_ref) } else { Ok(Vec::new()) }
    }

    /// An item, and every join that follows it.
    pub fn table_ref(&mut self) -> Parsed<FromItem> {
        self.nested(|parser| {
            let mut left = parser.table_primary()?;
            while matches!(parser.keyword(), K::JOIN | K::CROSS | K::NATURAL | K::INNER | K::LEFT | K::RIGHT | K::FULL)
            {
                parser.push_down()?;
                left = parser.joined_table(left)?;
                parser.decline(Place::AfterTable)?;
            }
            Ok(left)
        })
    }

    /// A `table_ref` that is not a bare `joined_table`.
    fn table_primary(&mut self) -> Parsed<FromItem> {
        self.decline(Place::Table)?;
        let start = self.span();
        // A function sees the items before it with or without the keyword.
        let lateral = self.eat(K::LATERAL);
        let (opening, is_enclosed) = (self.span(), self.cursor.get_current_token().token == *OPEN);
        let mut kind = match self.token() {
            Token::LParen if lateral => FromKind::Subquery { query: self.select_with_parens()?, lateral },
            Token::LParen => self.parenthesised(Self::subquery_or_join)?,
            _ => self.named_table(lateral)?,
        };
        self.decline(Place::AfterTable)?;
        self.decline(Place::Clause)?;
        let alias = match &mut kind {
            FromKind::Functions { functions, .. } => self.func_alias_clause(functions)?,
            _ => self.opt_alias_clause()?,
        };
        // Directly inside parentheses, it may be only the start of a longer subquery.
        if let (FromKind::Subquery { query, .. }, None) = (&kind, &alias)
            && self.lacks(Addition::UnnamedSubqueries)
            && !(is_enclosed && self.at_rest_of_select())
        {
            return Err(missing_alias(query, self.since(opening)));
        }
        if let FromKind::Table { sample, .. } = &mut kind
            && self.eat_if(Feature::TableSample, K::TABLESAMPLE)
        {
            *sample = Some(self.tablesample_clause()?);
        }
        self.decline(Place::AfterTable)?;
        Ok(FromItem { span: self.since(start), kind, alias })
    }

    /// What stands in parentheses. `((SELECT 1) UNION …)` and `((SELECT 1) a JOIN …)` start alike.
    fn subquery_or_join(&mut self) -> Parsed<FromKind> {
        if self.starts_select_at(0) {
            return Ok(FromKind::Subquery { query: self.select_no_parens()?, lateral: false });
        }
        match self.table_ref()? {
            FromItem { kind: kind @ FromKind::Join(_), alias: None, .. } => Ok(kind),
            FromItem { kind: FromKind::Subquery { query, lateral: false }, alias: None, span } => {
                Ok(FromKind::Subquery { query: self.select_from_first_arm(query, span)?, lateral: false })
            }
            _ => Err(self.unexpected()),
        }
    }

    /// `relation_expr`, `func_table`, `xmltable` or `json_table`.
    fn named_table(&mut self, lateral: bool) -> Parsed<FromKind> {
        if self.token_at(1) == OPEN && self.has(Feature::XmlAndJson) {
            if self.eat(K::XMLTABLE) {
                return self.parenthesised(Self::xmltable);
            }
            if self.eat(K::JSON_TABLE) {
                return self.parenthesised(Self::json_table);
            }
        }
        let rows_from = self.cursor.parse_keywords(&[K::ROWS, K::FROM]);
        let functions = if rows_from {
            self.parenthesised_list(Self::rowsfrom_item)?
        } else if lateral || self.at_func_expr() {
            vec![FromFunction { call: self.func_expr_windowless()?, columns: Vec::new() }]
        } else {
            return Ok(FromKind::Table { name: self.relation_expr()?, sample: None });
        };
        let ordinality = self.has(Feature::ModernQueries) && self.cursor.parse_keywords(&[K::WITH, K::ORDINALITY]);
        Ok(FromKind::Functions { functions, rows_from, ordinality })
    }

    /// Tells a function from the name of a relation.
    fn at_func_expr(&self) -> bool {
        if !self.at_col_id() {
            return !self.at(K::ONLY);
        }
        self.token_after_name() == OPEN
    }

    fn rowsfrom_item(&mut self) -> Parsed<FromFunction> {
        let call = self.func_expr_windowless()?;
        let columns = self.after(K::AS, |parser| parser.parenthesised_list(Self::table_func_element))?;
        Ok(FromFunction { call, columns: columns.unwrap_or_default() })
    }

    /// `[ONLY] name [*]`
    pub fn relation_expr(&mut self) -> Parsed<Name> {
        if self.eat(K::ONLY) {
            return if self.at(OPEN) { self.parenthesised(Self::qualified_name) } else { self.qualified_name() };
        }
        let name = self.qualified_name()?;
        self.eat(STAR);
        Ok(name)
    }

    fn tablesample_clause(&mut self) -> Parsed<Box<TableSample>> {
        let (method, arguments) = (self.func_name()?, self.parenthesised(Self::expr_list)?);
        Ok(Box::new(TableSample {
            method,
            arguments,
            repeatable: self.after(K::REPEATABLE, Self::parenthesised_expr)?,
        }))
    }
}

#[cold]
fn missing_alias(query: &Query, span: Span) -> Box<Stop> {
    let what = if matches!(query.body, QueryBody::Values(_)) { "VALUES" } else { "subquery" };
    let mut error = SyntaxError::new(span, SyntaxErrorKind::Refused(&phrases::MISSING_ALIAS, what));
    error.cause = Some(Cause::MissingAlias);
    error.edits.push((Span::new(span.end, span.end), " AS subquery".into()));
    Box::new(Stop::Error(error))
}

/// Aliases
impl Parser<'_> {
    fn opt_alias_clause(&mut self) -> Parsed<Option<Alias>> {
        if !self.eat(K::AS) && !self.at_col_id() {
            return Ok(None);
        }
        Ok(Some(Alias { name: Some(self.col_id()?), columns: self.opt_column_list()? }))
    }

    /// An alias whose columns may have types. Those go to the function.
    fn func_alias_clause(&mut self, functions: &mut [FromFunction]) -> Parsed<Option<Alias>> {
        let explicit = self.eat(K::AS);
        if !explicit && !self.at_col_id() {
            return Ok(None);
        }
        let name = if explicit && self.at(OPEN) { None } else { Some(self.col_id()?) };
        let has_types = self.at(OPEN) && (name.is_none() || !matches!(self.token_at(2), Token::Comma | Token::RParen));
        if !has_types {
            return Ok(Some(Alias { name, columns: self.opt_column_list()? }));
        }
        let columns = self.parenthesised_list(Self::table_func_element)?;
        match functions {
            [only] if only.columns.is_empty() => only.columns = columns,
            [_] => return refuse(columns[0].name.span, &phrases::TWO_DEFINITION_LISTS),
            _ => return refuse(columns[0].name.span, &phrases::DEFINITION_LIST_FOR_SEVERAL),
        }
        Ok(Some(Alias { name, columns: Vec::new() }))
    }

    fn table_func_element(&mut self) -> Parsed<ListedColumn> {
        let name = self.col_id()?;
        let ty = self.column_type(&name)?;
        Ok(ListedColumn { name, ty, collation: self.opt_collate_clause()? })
    }
}

/// Joins
impl Parser<'_> {
    /// A join that needs ON or USING takes in the joins before that clause. The others bind to the next item alone.
    fn joined_table(&mut self, left: FromItem) -> Parsed<FromItem> {
        let (kind, right, condition) = if self.eat([K::CROSS, K::JOIN]) {
            (JoinKind::Inner, self.nested(Self::table_primary)?, JoinCondition::Cross)
        } else if self.eat(K::NATURAL) {
            (self.join_type()?, self.nested(Self::table_primary)?, JoinCondition::Natural)
        } else {
            (self.join_type()?, self.table_ref()?, self.join_qual()?)
        };
        let span = self.since(left.span);
        Ok(FromItem { span, kind: FromKind::Join(Box::new(Join { kind, left, right, condition })), alias: None })
    }

    /// With the JOIN after it.
    fn join_type(&mut self) -> Parsed<JoinKind> {
        let kind = match self.eat_one_of(&[K::INNER, K::LEFT, K::RIGHT, K::FULL]) {
            Some(K::LEFT) => JoinKind::Left,
            Some(K::RIGHT) => JoinKind::Right,
            Some(K::FULL) => JoinKind::Full,
            _ => JoinKind::Inner,
        };
        if kind != JoinKind::Inner {
            self.eat(K::OUTER);
        }
        self.expect(K::JOIN).map(|()| kind)
    }

    fn join_qual(&mut self) -> Parsed<JoinCondition> {
        if self.expect_one_of(&[K::ON, K::USING])? == K::ON {
            return self.a_expr().map(JoinCondition::On);
        }
        let columns = self.parenthesised_list(Self::col_id)?;
        self.decline(Place::Clause)?;
        Ok(JoinCondition::Using { columns, alias: self.after(K::AS, Self::col_id)? })
    }
}
