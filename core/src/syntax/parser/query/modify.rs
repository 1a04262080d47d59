//! INSERT, UPDATE, DELETE and MERGE.

use sqlparser::keywords::Keyword as K;

use super::plain_query;
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::{EQUALS, OPEN, refuse_with};
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn insert_stmt(&mut self) -> Parsed<Box<Insert>> {
        self.expect([K::INSERT, K::INTO])?;
        let name = self.qualified_name()?;
        let alias = if self.eat_if(Feature::ModernQueries, K::AS) { Some(self.col_id()?) } else { None };
        let columns = if self.at_select_with_parens() { Vec::new() } else { self.insert_column_list()? };
        let overriding = self.override_kind()?;
        let start = self.span();
        let source = if columns.is_empty() && overriding.is_none() && self.eat([K::DEFAULT, K::VALUES]) {
            None
        } else if !self.has(Feature::ValuesQuery) && self.eat(K::VALUES) {
            let row = self.values_row()?;
            Some(*plain_query(self.since(start), QueryBody::Values(vec![row])))
        } else {
            Some(*self.select_no_parens()?)
        };
        let on_conflict =
            if self.at(K::ON) && self.has(Feature::Upserts) { Some(self.opt_on_conflict()?) } else { None };
        let (table, returning) = (TargetTable { name, alias }, self.returning_clause()?);
        Ok(Box::new(Insert { table, columns, overriding, source, on_conflict, returning }))
    }

    /// In parentheses, or none.
    fn insert_column_list(&mut self) -> Parsed<Vec<Target>> {
        if self.at(OPEN) { self.parenthesised_list(Self::set_target) } else { Ok(Vec::new()) }
    }

    /// With the words round it.
    fn override_kind(&mut self) -> Parsed<Option<Overriding>> {
        self.after(K::OVERRIDING, |parser| {
            let is_system = parser.expect_one_of(&[K::SYSTEM, K::USER])? == K::SYSTEM;
            parser.expect(K::VALUE)?;
            Ok(if is_system { Overriding::System } else { Overriding::User })
        })
    }

    /// Also gram.y's `insert_column_item`.
    fn set_target(&mut self) -> Parsed<Target> {
        let column = self.col_id()?;
        let steps = self.checked_indirection()?;
        Ok(Target { span: self.since(column.span), column, steps })
    }

    /// With the SET before it.
    fn set_clause_list(&mut self) -> Parsed<Vec<Assignment>> {
        self.expect(K::SET)?;
        self.list(|parser| {
            if parser.at(OPEN) && parser.has(Feature::ModernQueries) {
                let targets = parser.parenthesised_list(Self::set_target)?;
                parser.expect(EQUALS)?;
                return Ok(Assignment::Multiple(targets, parser.a_expr()?));
            }
            let target = parser.set_target()?;
            parser.expect(EQUALS)?;
            Ok(Assignment::Single(target, parser.a_expr()?))
        })
    }

    fn opt_on_conflict(&mut self) -> Parsed<OnConflict> {
        let start = self.span();
        self.expect([K::ON, K::CONFLICT])?;
        let (mut keys, mut key_filter, mut constraint) = (Vec::new(), None, None);
        if self.at(OPEN) {
            (keys, key_filter) = (self.parenthesised_list(Self::index_elem)?, self.where_clause()?);
        } else {
            constraint = self.after([K::ON, K::CONSTRAINT], Self::col_id)?;
        }
        self.expect(K::DO)?;
        self.forbid_without(Addition::ConflictSelect, K::SELECT)?;
        let action = match self.expect_one_of(&[K::NOTHING, K::SELECT, K::UPDATE])? {
            K::NOTHING => ConflictAction::Nothing,
            K::UPDATE => ConflictAction::Update(self.set_clause_list()?),
            _ if self.at(K::FOR) => self.for_locking_strength().map(|_| ConflictAction::Select)?,
            _ => ConflictAction::Select,
        };
        let filter = if matches!(action, ConflictAction::Nothing) { None } else { self.where_clause()? };
        Ok(OnConflict { span: self.since(start), keys, key_filter, constraint, action, filter })
    }

    fn returning_clause(&mut self) -> Parsed<Returning> {
        let mut returning = Returning::default();
        if !self.eat(K::RETURNING) {
            return Ok(returning);
        }
        self.forbid_without(Addition::ReturningAliases, K::WITH)?;
        let options = self.after(K::WITH, |parser| parser.parenthesised_list(Self::returning_option))?;
        returning.items = self.target_list()?;
        for (keyword, span, name) in options.unwrap_or_default() {
            let alias = if keyword == "OLD" { &mut returning.old_alias } else { &mut returning.new_alias };
            if alias.replace(name).is_some() {
                return refuse_with(span, &phrases::REPEATED_RETURNING_ALIAS, keyword);
            }
        }
        Ok(returning)
    }

    fn returning_option(&mut self) -> Parsed<(&'static str, Span, Ident)> {
        let (span, keyword) = (self.span(), self.expect_phrase(&["OLD", "NEW"])?);
        self.expect(K::AS)?;
        Ok((keyword, span, self.col_id()?))
    }

    fn relation_expr_opt_alias(&mut self) -> Parsed<TargetTable> {
        let name = self.relation_expr()?;
        let is_aliased = self.has(Feature::ModernQueries) && (self.eat(K::AS) || self.at_col_id() && !self.at(K::SET));
        Ok(TargetTable { name, alias: if is_aliased { Some(self.col_id()?) } else { None } })
    }

    fn where_or_current_clause(&mut self) -> Parsed<Option<Expr>> {
        if self.after([K::WHERE, K::CURRENT, K::OF], Self::col_id)?.is_some() { Ok(None) } else { self.where_clause() }
    }

    #[inline(never)]
    pub(super) fn update_stmt(&mut self) -> Parsed<Box<Update>> {
        self.advance();
        Ok(Box::new(Update {
            table: self.relation_expr_opt_alias()?,
            assignments: self.set_clause_list()?,
            from: self.from_clause()?,
            filter: self.where_or_current_clause()?,
            returning: self.returning_clause()?,
        }))
    }

    #[inline(never)]
    pub(super) fn delete_stmt(&mut self) -> Parsed<Box<Delete>> {
        self.expect([K::DELETE, K::FROM])?;
        Ok(Box::new(Delete {
            table: self.relation_expr_opt_alias()?,
            using: if self.eat_if(Feature::ModernQueries, K::USING) { self.list(Self::table_ref)? } else { Vec::new() },
            filter: self.where_or_current_clause()?,
            returning: self.returning_clause()?,
        }))
    }

    #[inline(never)]
    pub(super) fn merge_stmt(&mut self) -> Parsed<Box<Merge>> {
        self.expect([K::MERGE, K::INTO])?;
        let table = self.relation_expr_opt_alias()?;
        self.expect(K::USING)?;
        let source = self.table_ref()?;
        self.expect(K::ON)?;
        let on = self.a_expr()?;
        let mut clauses = vec![self.merge_when_clause()?];
        while self.at(K::WHEN) {
            clauses.push(self.merge_when_clause()?);
        }
        self.forbid_without(Addition::MergeReturning, K::RETURNING)?;
        Ok(Box::new(Merge { table, source, on, clauses, returning: self.returning_clause()? }))
    }

    fn merge_when_clause(&mut self) -> Parsed<MergeClause> {
        let start = self.span();
        self.expect(K::WHEN)?;
        let is_matched = self.expect_phrase(&["matched", "not matched"])? == "matched";
        let has_side = !is_matched && self.eat_added(Addition::MergeSides, K::BY);
        let when = match has_side {
            _ if is_matched => MergeWhen::Matched,
            true if self.expect_phrase(&["source", "target"])? == "source" => MergeWhen::NotMatchedBySource,
            _ => MergeWhen::NotMatchedByTarget,
        };
        let condition = self.after(K::AND, Self::a_expr)?;
        self.expect(K::THEN)?;
        let actions: &[K] = match when {
            MergeWhen::NotMatchedByTarget => &[K::DO, K::INSERT],
            _ => &[K::DO, K::DELETE, K::UPDATE],
        };
        let action = match self.expect_one_of(actions)? {
            K::INSERT => self.merge_insert()?,
            K::UPDATE => MergeAction::Update(self.set_clause_list()?),
            K::DELETE => MergeAction::Delete,
            _ => self.expect(K::NOTHING).map(|()| MergeAction::Nothing)?,
        };
        Ok(MergeClause { span: self.since(start), when, condition, action })
    }

    fn merge_insert(&mut self) -> Parsed<MergeAction> {
        if self.eat([K::DEFAULT, K::VALUES]) {
            return Ok(MergeAction::Insert { columns: Vec::new(), overriding: None, values: None });
        }
        let (columns, overriding) = (self.insert_column_list()?, self.override_kind()?);
        self.expect(K::VALUES)?;
        Ok(MergeAction::Insert { columns, overriding, values: Some(self.values_row()?) })
    }
}
