//! INSERT, UPDATE, DELETE and MERGE.
//!
//! sqlparser's own take only plain names as targets and conflict keys, and have no hook there, so these are put together
//! from its methods for tables, select lists, VALUES and expressions.

use super::query::plain_query;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;

impl Reader<'_, '_> {
    pub fn modification(&mut self) -> Parsed<Option<QueryBody>> {
        if !matches!(self.text(), "insert" | "update" | "delete" | "merge") {
            return Ok(None);
        }
        self.bound_pending_joins()?;
        Ok(Some(match self.text() {
            "insert" => QueryBody::Insert(self.insert()?),
            "update" => QueryBody::Update(self.update()?),
            "delete" => QueryBody::Delete(self.delete()?),
            _ => QueryBody::Merge(self.merge()?),
        }))
    }

    #[inline(never)]
    fn insert(&mut self) -> Parsed<Box<Insert>> {
        self.expect("insert into")?;
        let name = self.relation_name()?;
        let aliased = self.has(Feature::ModernQueries) && self.eat("as");
        let table = TargetTable { name, alias: if aliased { Some(self.identifier()?) } else { None } };
        let columns = self.insert_columns()?;
        let overriding = self.overriding()?;
        let start = self.span();
        let source = if columns.is_empty() && self.eat("default values") {
            None
        } else if self.at("values") && !self.has(Feature::ValuesQuery) {
            let rows = self.values()?;
            Some(plain_query(self.since(start), QueryBody::Values(rows)))
        } else {
            Some(self.select_query()?)
        };
        let on_conflict =
            if self.at("on") && self.has(Feature::ModernQueries) { Some(self.on_conflict()?) } else { None };
        Ok(Box::new(Insert { table, columns, overriding, source, on_conflict, returning: self.returning()? }))
    }

    fn insert_columns(&mut self) -> Parsed<Vec<Target>> {
        if self.at("(") && !self.at_subquery() { self.parenthesised(Self::target) } else { Ok(Vec::new()) }
    }

    fn overriding(&mut self) -> Parsed<Option<Overriding>> {
        if !self.eat("overriding") {
            return Ok(None);
        }
        let system = self.expect_any(&["system value", "user value"])? == "system value";
        Ok(Some(if system { Overriding::System } else { Overriding::User }))
    }

    fn target(&mut self) -> Parsed<Target> {
        let column = self.identifier()?;
        let steps = self.steps()?;
        Ok(Target { span: self.since(column.span), column, steps })
    }

    fn assignments(&mut self) -> Parsed<Vec<Assignment>> {
        self.expect("set")?;
        self.list(|reader| {
            if reader.at("(") && reader.has(Feature::ModernQueries) {
                let targets = reader.parenthesised(Self::target)?;
                reader.expect("=")?;
                return Ok(Assignment::Multiple(targets, reader.expr()?));
            }
            let target = reader.target()?;
            reader.expect("=")?;
            Ok(Assignment::Single(target, reader.expr()?))
        })
    }

    fn on_conflict(&mut self) -> Parsed<OnConflict> {
        let start = self.span();
        self.expect("on conflict")?;
        let keys = if self.at("(") { self.parenthesised(Self::index_key)? } else { Vec::new() };
        let key_filter = if keys.is_empty() { None } else { self.clause("where")? };
        let constraint = if keys.is_empty() && self.eat("on constraint") { Some(self.identifier()?) } else { None };
        self.expect("do")?;
        let action = match self.expect_any(&["nothing", "select", "update"])? {
            "nothing" => ConflictAction::Nothing,
            "update" => ConflictAction::Update(self.assignments()?),
            _ => {
                self.eat_any(&["for update", "for no key update", "for share", "for key share"]);
                ConflictAction::Select
            }
        };
        let filter = if matches!(action, ConflictAction::Nothing) { None } else { self.clause("where")? };
        Ok(OnConflict { span: self.since(start), keys, key_filter, constraint, action, filter })
    }

    /// A column, call or parenthesised expression. Its collation, operator class and direction are passed over.
    pub fn index_key(&mut self) -> Parsed<Expr> {
        let key = self.expr_above(u8::MAX)?;
        while self.reservation_at(0).is_some() || self.at(".") || self.at("(") {
            self.skip()?;
        }
        Ok(key)
    }

    fn returning(&mut self) -> Parsed<Returning> {
        let mut returning = Returning::default();
        if !self.has(Feature::ModernQueries) || !self.eat("returning") {
            return Ok(returning);
        }
        let mut more = self.eat("with (");
        while more {
            let old = self.expect_any(&["old as", "new as"])? == "old as";
            let alias = if old { &mut returning.old_alias } else { &mut returning.new_alias };
            self.require(alias.is_none())?;
            *alias = Some(self.identifier()?);
            more = self.expect_any(&[",", ")"])? == ",";
        }
        returning.items = self.items()?;
        Ok(returning)
    }

    fn target_table(&mut self) -> Parsed<TargetTable> {
        let name = self.inherited_relation()?;
        let aliased = self.has(Feature::ModernQueries) && (self.eat("as") || self.at_identifier() && !self.at("set"));
        Ok(TargetTable { name, alias: if aliased { Some(self.identifier()?) } else { None } })
    }

    fn row_filter(&mut self) -> Parsed<Option<Expr>> {
        if self.eat("where current of") {
            return self.identifier().map(|_| None);
        }
        self.clause("where")
    }

    #[inline(never)]
    fn update(&mut self) -> Parsed<Box<Update>> {
        self.expect("update")?;
        let (table, assignments) = (self.target_table()?, self.assignments()?);
        let from = if self.eat("from") { self.table_list()? } else { Vec::new() };
        Ok(Box::new(Update { table, assignments, from, filter: self.row_filter()?, returning: self.returning()? }))
    }

    #[inline(never)]
    fn delete(&mut self) -> Parsed<Box<Delete>> {
        self.expect("delete from")?;
        let table = self.target_table()?;
        let using = if self.has(Feature::ModernQueries) && self.eat("using") { self.table_list()? } else { Vec::new() };
        Ok(Box::new(Delete { table, using, filter: self.row_filter()?, returning: self.returning()? }))
    }

    #[inline(never)]
    fn merge(&mut self) -> Parsed<Box<Merge>> {
        self.require(self.has(Feature::ModernQueries))?;
        self.expect("merge into")?;
        let table = self.target_table()?;
        self.expect("using")?;
        let source = self.table_item()?;
        self.expect("on")?;
        let on = self.expr()?;
        let mut clauses = vec![self.merge_clause()?];
        while self.at("when") {
            clauses.push(self.merge_clause()?);
        }
        Ok(Box::new(Merge { table, source, on, clauses, returning: self.returning()? }))
    }

    fn merge_clause(&mut self) -> Parsed<MergeClause> {
        let start = self.span();
        self.expect("when")?;
        let when =
            match self.expect_any(&["matched", "not matched by source", "not matched by target", "not matched"])? {
                "matched" => MergeWhen::Matched,
                "not matched by source" => MergeWhen::NotMatchedBySource,
                _ => MergeWhen::NotMatchedByTarget,
            };
        let condition = self.clause("and")?;
        self.expect("then")?;
        let actions: &[_] = match when {
            MergeWhen::NotMatchedByTarget => &["do nothing", "insert"],
            _ => &["do nothing", "delete", "update"],
        };
        let action = match self.expect_any(actions)? {
            "insert" => self.merge_insert()?,
            "update" => MergeAction::Update(self.assignments()?),
            "delete" => MergeAction::Delete,
            _ => MergeAction::Nothing,
        };
        Ok(MergeClause { span: self.since(start), when, condition, action })
    }

    fn merge_insert(&mut self) -> Parsed<MergeAction> {
        let (columns, overriding) = (self.insert_columns()?, self.overriding()?);
        if columns.is_empty() && self.eat("default values") {
            return Ok(MergeAction::Insert { columns, overriding, values: None });
        }
        self.expect("values")?;
        let start = self.span();
        let values = self.parenthesised(Self::expr)?;
        Ok(MergeAction::Insert { columns, overriding, values: Some(ValuesRow { span: self.since(start), values }) })
    }
}
