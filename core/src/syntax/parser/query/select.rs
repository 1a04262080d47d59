//! `simple_select`: SELECT from its list to its windows, VALUES and TABLE.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Feature, Place};
use crate::syntax::parser::cursor::{CLOSE, OPEN, STAR};
use crate::syntax::parser::{Parsed, Parser};

/// `SELECT * FROM name`, where the text at `span` implies it.
pub fn select_all(name: Name, span: Span) -> Box<Select> {
    let table = FromItem { span: name.span, kind: FromKind::Table { name, sample: None }, alias: None };
    let star = SelectItem { expr: Expr { span, kind: ExprKind::Star(Vec::new()) }, alias: None };
    Box::new(Select { items: vec![star], from: vec![table], ..Select::default() })
}

impl Parser<'_> {
    pub(super) fn simple_select(&mut self) -> Parsed<Box<Select>> {
        self.advance();
        let mut select = Box::<Select>::default();
        if self.eat_one_of(&[K::ALL, K::DISTINCT]) == Some(K::DISTINCT) {
            select.distinct =
                Some(self.after(K::ON, |parser| parser.parenthesised(Self::expr_list))?.unwrap_or_default());
        }
        let may_be_empty = select.distinct.is_none() && self.has(Feature::EmptySelect);
        if !may_be_empty || self.starts_expr_at(0) || self.at(STAR) {
            select.items = self.target_list()?;
        }
        if matches!(self.token(), Token::Word(_)) {
            self.select_clauses(&mut select)?;
        }
        Ok(select)
    }

    fn select_clauses(&mut self, select: &mut Select) -> Parsed<()> {
        select.into = self.after(K::INTO, Self::opt_temp_table_name)?;
        select.from = self.from_clause()?;
        select.filter = self.where_clause()?;
        select.group_by = self.after([K::GROUP, K::BY], Self::group_clause)?.unwrap_or_default();
        select.having = self.after(K::HAVING, Self::a_expr)?;
        if self.eat(K::WINDOW) {
            select.windows = self.list(Self::window_definition)?;
        }
        Ok(())
    }

    pub fn target_list(&mut self) -> Parsed<Vec<SelectItem>> {
        self.list(Self::target_el)
    }

    fn target_el(&mut self) -> Parsed<SelectItem> {
        if self.at(STAR) {
            let expr = Expr { span: self.advance(), kind: ExprKind::Star(Vec::new()) };
            return self.decline(Place::AfterStar).map(|()| SelectItem { expr, alias: None });
        }
        let expr = self.target_expr()?;
        if matches!(expr.kind, ExprKind::Star(_)) {
            self.decline(Place::AfterStar)?;
        }
        self.decline(Place::Clause)?;
        let is_bare = self.has(Feature::BareAliases) && self.at_bare_col_label();
        let alias = if is_bare || self.eat(K::AS) { Some(self.col_label()?) } else { None };
        Ok(SelectItem { expr, alias })
    }

    /// Whether the token `ahead` places on can follow a whole `target_el`.
    pub fn ends_target_el_at(&self, ahead: usize) -> bool {
        matches!(self.token_at(ahead), Token::Comma | Token::RParen | Token::SemiColon | Token::EOF)
            || self.starts_clause_at(ahead)
    }

    /// Whether the word `ahead` places on starts a clause that can follow a select list.
    pub fn starts_clause_at(&self, ahead: usize) -> bool {
        const CLAUSES: [K; 19] = [
            K::CREATE,
            K::EXCEPT,
            K::FETCH,
            K::FOR,
            K::FROM,
            K::GRANT,
            K::GROUP,
            K::HAVING,
            K::INTERSECT,
            K::INTO,
            K::LIMIT,
            K::OFFSET,
            K::ON,
            K::ORDER,
            K::RETURNING,
            K::UNION,
            K::WHERE,
            K::WINDOW,
            K::WITH,
        ];
        CLAUSES.contains(&self.keyword_at(ahead))
    }

    /// What follows INTO. TEMP and the like are the table's name, unless one follows them.
    fn opt_temp_table_name(&mut self) -> Parsed<Box<NewRelation>> {
        let has_more = self.keyword_at(1) == K::TABLE || self.reservation_at(1).is_some_and(|word| word.names_column());
        let temporary = has_more && self.opt_temp();
        self.eat(K::TABLE);
        Ok(Box::new(NewRelation { name: self.qualified_name()?, temporary, ..NewRelation::default() }))
    }

    pub fn where_clause(&mut self) -> Parsed<Option<Expr>> {
        self.after(K::WHERE, Self::a_expr)
    }

    /// What follows GROUP BY.
    fn group_clause(&mut self) -> Parsed<Vec<GroupItem>> {
        self.decline(Place::Grouping)?;
        if self.has(Feature::GroupingSets) {
            // DISTINCT only removes repeated grouping sets.
            self.eat_one_of(&[K::ALL, K::DISTINCT]);
        }
        self.list(Self::group_by_item)
    }

    fn group_by_item(&mut self) -> Parsed<GroupItem> {
        if self.has(Feature::GroupingSets) {
            if self.at(OPEN) && self.token_at(1) == CLOSE {
                return self.parenthesised(|_| Ok(GroupItem::Empty));
            }
            if self.eat([K::GROUPING, K::SETS]) {
                return self.parenthesised_list(Self::group_by_item).map(GroupItem::Sets);
            }
            if self.token_at(1) == OPEN
                && let Some(keyword) = self.eat_one_of(&[K::ROLLUP, K::CUBE])
            {
                let keys = self.parenthesised(Self::expr_list)?;
                return Ok(if keyword == K::ROLLUP { GroupItem::Rollup(keys) } else { GroupItem::Cube(keys) });
            }
        }
        self.a_expr().map(GroupItem::Expr)
    }

    /// `TABLE t`
    pub(super) fn table_select(&mut self) -> Parsed<Box<Select>> {
        let keyword = self.advance();
        Ok(select_all(self.relation_expr()?, keyword))
    }

    pub(super) fn values_clause(&mut self) -> Parsed<Vec<ValuesRow>> {
        self.advance();
        let is_bare = !self.at(OPEN) && self.has(Feature::CalciteExpressions);
        self.list(if is_bare { Self::bare_values_row } else { Self::values_row })
    }

    pub(super) fn values_row(&mut self) -> Parsed<ValuesRow> {
        let start = self.span();
        let values = self.parenthesised(Self::expr_list)?;
        Ok(ValuesRow { span: self.since(start), values })
    }

    /// Calcite's `VALUES 1, 2` and `VALUES ROW(1, 2)`.
    fn bare_values_row(&mut self) -> Parsed<ValuesRow> {
        let value = self.a_expr()?;
        let span = value.span;
        Ok(ValuesRow { span, values: if let ExprKind::Row { fields, .. } = value.kind { fields } else { vec![value] } })
    }
}
