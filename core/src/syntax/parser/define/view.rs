//! Relations whose columns come from a query: `ViewStmt`, `CreateMatViewStmt` and `CreateAsStmt`.

use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Feature, Place};
use crate::syntax::parser::cursor::refuse;
use crate::syntax::parser::query::{plain_query, select_all};
use crate::syntax::parser::statement::definition;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    /// What follows VIEW. Also `CreateMatViewStmt`.
    pub(super) fn view_stmt(&mut self, kind: ViewKind, temporary: bool, or_replace: bool) -> Parsed<Definition> {
        let if_not_exists = (kind == ViewKind::Materialized || self.has(Feature::UniformViews)) && self.if_not_exists();
        let mut relation =
            NewRelation { name: self.qualified_name()?, temporary, if_not_exists, is_dropped_at_commit: false };
        let columns = self.opt_column_list()?;
        self.options_before_as(kind, &mut relation)?;
        Ok(Definition::View(CreateView { relation, kind, or_replace, columns, query: self.defining_query(kind)? }))
    }

    /// It stands for `WITH RECURSIVE name (columns) AS (query) SELECT * FROM name`.
    pub(super) fn recursive_view_stmt(&mut self, temporary: bool, or_replace: bool) -> Parsed<Definition> {
        self.expect([K::RECURSIVE, K::VIEW])?;
        let (kind, name) = (ViewKind::View, self.qualified_name()?);
        let columns = self.parenthesised_list(Self::col_id)?;
        let mut relation = NewRelation { name: name.clone(), temporary, ..NewRelation::default() };
        self.options_before_as(kind, &mut relation)?;
        let body = self.nested(|parser| parser.defining_query(kind))?;
        let span = body.span;
        let mut query =
            *plain_query(span, QueryBody::Select(select_all(Name { span, schema: None, ..name.clone() }, span)));
        let table = Ident { span: name.span, text: name.name.clone(), quoted: false };
        let table = CommonTable { name: table, columns: columns.clone(), query: body, search: None, cycle: None };
        query.with = Some(With { recursive: true, tables: vec![table] });
        Ok(Definition::View(CreateView { relation, kind, or_replace, columns, query }))
    }

    /// What follows the table's name.
    pub(super) fn create_as_stmt(&mut self, mut relation: NewRelation) -> Parsed<StatementKind> {
        let (kind, columns) = (ViewKind::Table, self.opt_column_list()?);
        self.decline(Place::TableSource)?;
        self.options_before_as(kind, &mut relation)?;
        if self.at(K::EXECUTE) {
            self.execute_stmt()?;
            self.opt_with_data();
            return Ok(self.unmodelled("CREATE TABLE from a prepared statement", self.statement));
        }
        let query = self.defining_query(kind)?;
        Ok(definition(Definition::View(CreateView { relation, kind, or_replace: false, columns, query })))
    }

    /// With the AS.
    fn options_before_as(&mut self, kind: ViewKind, relation: &mut NewRelation) -> Parsed<()> {
        match kind {
            _ if self.has(Feature::OwnOptions) => self.own_options()?,
            ViewKind::View | ViewKind::Local => self.opt_reloptions()?,
            ViewKind::Table => self.storage_options(relation)?,
            ViewKind::Materialized => {
                self.after(K::USING, Self::col_id)?;
                self.opt_reloptions()?;
                self.after(K::TABLESPACE, Self::col_id)?;
            }
        }
        self.expect(K::AS)
    }

    fn defining_query(&mut self, kind: ViewKind) -> Parsed<Query> {
        let query = self.select_no_parens()?;
        if kind == ViewKind::View {
            self.eat_phrase(&["with check option", "with cascaded check option", "with local check option"]);
        } else {
            self.opt_with_data();
        }
        match query.first_into() {
            Some(into) if kind == ViewKind::View => refuse(into.name.span, &phrases::INTO_IN_VIEW),
            _ => Ok(*query),
        }
    }

    fn opt_with_data(&mut self) {
        self.eat_phrase(&["with data", "with no data"]);
    }
}
