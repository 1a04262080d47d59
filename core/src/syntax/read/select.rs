//! Lowers sqlparser's SELECT.

use sqlparser::ast as sql;
use sqlparser::tokenizer::Token;

use super::reader::lower_label;
use super::special::GROUPING_SETS;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::tokens::span_of;

impl Reader<'_, '_> {
    #[inline(never)]
    pub fn select(&mut self) -> Parsed<Box<Select>> {
        self.bound_pending_joins()?;
        let select = self.parser.parse_select()?;
        self.lower_select(select)
    }

    #[inline(never)]
    fn lower_select(&mut self, select: sql::Select) -> Parsed<Box<Select>> {
        let mut lowered = Box::new(Select { items: self.lower_items(select.projection)?, ..Select::default() });
        lowered.distinct = match &select.distinct {
            Some(sql::Distinct::Distinct) if !lowered.items.is_empty() => Some(Vec::new()),
            Some(sql::Distinct::On(keys)) if !keys.is_empty() && !lowered.items.is_empty() => {
                Some(self.take_all(keys)?)
            }
            Some(sql::Distinct::All) | None => None,
            Some(_) => return Err(self.unexpected_after(self.neighbour(span_of(select.select_token.0.span), 1))),
        };
        if let Some(into) = &select.into {
            self.lower_into(into)?;
        }
        for table in select.from {
            lowered.from.push(self.lower_joins(table)?);
        }
        lowered.filter = self.take_optional(select.selection.as_ref())?;
        if let sql::GroupByExpr::Expressions(keys, _) = &select.group_by {
            lowered.group_by = self.group_items(self.take_all(keys)?);
        }
        lowered.having = self.take_optional(select.having.as_ref())?;
        for sql::NamedWindowDefinition(name, window) in select.named_window {
            let name = self.lower_identifier(name)?;
            let sql::NamedWindowExpr::WindowSpec(window) = window else { return Err(self.unexpected_after(name.span)) };
            let window = self.lower_window(window, name.span)?;
            lowered.windows.push((name, window));
        }
        Ok(lowered)
    }

    /// A select list on its own, as in RETURNING.
    #[inline(never)]
    pub fn items(&mut self) -> Parsed<Vec<SelectItem>> {
        let items = self.parser.parse_projection()?;
        self.lower_items(items)
    }

    fn lower_items(&self, items: Vec<sql::SelectItem>) -> Parsed<Vec<SelectItem>> {
        let mut lowered = Vec::with_capacity(items.len());
        for item in items {
            let (expr, alias) = match item {
                sql::SelectItem::UnnamedExpr(marker) => (self.hooks.take(&marker)?, None),
                sql::SelectItem::ExprWithAlias { expr, alias } => (self.hooks.take(&expr)?, Some(lower_label(alias))),
                sql::SelectItem::Wildcard(star) => (self.lower_star(span_of(star.wildcard_token.0.span))?, None),
                _ => return Err(self.unexpected()),
            };
            lowered.push(SelectItem { expr, alias });
        }
        Ok(lowered)
    }

    /// sqlparser also takes `(*)`.
    fn lower_star(&self, span: Span) -> Parsed<Expr> {
        let next = self.parser.token_at(self.index_at(span.end));
        if next.token == Token::RParen {
            Err(self.unexpected_at(span))
        } else {
            Ok(Expr { span, kind: ExprKind::Star(Vec::new()) })
        }
    }

    pub fn lower_parts(&self, name: sql::ObjectName) -> Parsed<Vec<Ident>> {
        let mut parts = Vec::new();
        for part in name.0 {
            let sql::ObjectNamePart::Identifier(part) = part else { return Err(self.unexpected()) };
            parts.push(if parts.is_empty() { self.lower_identifier(part)? } else { lower_label(part) });
        }
        Ok(parts)
    }

    fn lower_into(&self, into: &sql::SelectInto) -> Parsed<()> {
        let mut targets = self.take_all(&into.targets)?;
        let target = targets.pop().ok_or_else(|| self.unexpected())?;
        let (ExprKind::Column(parts), true) = (target.kind, targets.is_empty()) else {
            return Err(self.unexpected_at(target.span));
        };
        let relation = NewRelation { name: self.qualified(parts)?, temporary: into.temporary, if_not_exists: false };
        self.hooks.select_into.set(Some(relation));
        Ok(())
    }

    fn group_items(&self, keys: Vec<Expr>) -> Vec<GroupItem> {
        keys.into_iter().map(|key| self.group_item(key)).collect()
    }

    /// ROLLUP, CUBE and GROUPING SETS were read as calls, which lets them nest.
    fn group_item(&self, mut key: Expr) -> GroupItem {
        match &mut key.kind {
            _ if !self.has(Feature::GroupingSets) => {}
            ExprKind::Row { fields, explicit: false } if fields.is_empty() && self.claim(key.span.end - 1) => {
                return GroupItem::Empty;
            }
            ExprKind::Call(call) => {
                let Call { name, arguments, .. } = &mut **call;
                let mut keys = || core::mem::take(arguments).into_iter().map(|argument| argument.value).collect();
                match name.as_keyword() {
                    "rollup" => return GroupItem::Rollup(keys()),
                    "cube" => return GroupItem::Cube(keys()),
                    _ if name.name == GROUPING_SETS && self.claim(name.span.start) => {
                        return GroupItem::Sets(self.group_items(keys()));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        GroupItem::Expr(key)
    }

    /// `TABLE t`
    pub fn table_query(&mut self) -> Parsed<Box<Select>> {
        let span = self.span();
        self.expect("table")?;
        let name = self.inherited_relation()?;
        let table = FromItem { span: name.span, kind: FromKind::Table { name, sample: None }, alias: None };
        let star = SelectItem { expr: Expr { span, kind: ExprKind::Star(Vec::new()) }, alias: None };
        Ok(Box::new(Select { items: vec![star], from: vec![table], ..Select::default() }))
    }
}
