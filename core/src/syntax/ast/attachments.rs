//! What is defined on a table, besides its columns and constraints: indexes, policies, triggers and rules.

use super::{Event, Expr, ExprKind, Ident, Name, Query};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub struct CreateIndex {
    pub name: Option<Ident>,
    pub if_not_exists: bool,
    pub unique: bool,
    pub concurrently: bool,
    pub table: Name,
    /// ON ONLY: the partitions get no index.
    pub only: bool,
    pub body: IndexBody,
}

/// What CREATE INDEX and an exclusion constraint have in common.
#[derive(Debug, Default)]
pub struct IndexBody {
    pub method: Option<Ident>,
    pub keys: Vec<IndexKey>,
    pub include: Vec<IndexKey>,
    pub predicate: Option<Expr>,
}

#[derive(Debug)]
pub struct IndexKey {
    pub expr: Expr,
    pub collation: Option<Name>,
    pub class: Option<Name>,
    /// The first kind of sort order that is written, as errors name it: `ASC/DESC` or `NULLS FIRST/LAST`.
    pub order: Option<&'static str>,
    /// WITH, in an exclusion constraint.
    pub operator: Option<Name>,
}

impl IndexKey {
    pub fn of_column(column: Ident) -> IndexKey {
        let expr = Expr { span: column.span, kind: ExprKind::Column(vec![column]) };
        IndexKey { expr, collation: None, class: None, order: None, operator: None }
    }
}

/// CREATE POLICY, or ALTER POLICY.
#[derive(Debug)]
pub struct Policy {
    pub name: Ident,
    pub table: Name,
    /// What follows FOR in CREATE. ALTER has none.
    pub command: Option<PolicyCommand>,
    pub using: Option<Expr>,
    pub check: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PolicyCommand {
    /// SELECT or DELETE, which see only existing rows.
    Reads,
    Insert,
    /// UPDATE or ALL.
    Both,
}

#[derive(Debug)]
pub struct CreateTrigger {
    pub name: Ident,
    pub or_replace: bool,
    pub timing: Timing,
    pub events: Vec<Event>,
    pub on_truncate: bool,
    /// UPDATE OF
    pub columns: Vec<Ident>,
    pub table: Name,
    /// The REFERENCING clause.
    pub transition_tables: Option<Span>,
    pub for_each_row: bool,
    pub condition: Option<Expr>,
    pub function: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    Before,
    After,
    InsteadOf,
}

#[derive(Debug)]
pub struct CreateRule {
    pub name: Ident,
    pub or_replace: bool,
    /// `None` is SELECT.
    pub event: Option<Event>,
    pub table: Name,
    pub condition: Option<Expr>,
    pub is_instead: bool,
    /// `None` in a system whose rules are not read. An action that is `None` is NOTIFY.
    pub actions: Option<Vec<Option<Query>>>,
}

#[derive(Debug)]
pub struct PublishedTable {
    pub name: Name,
    pub columns: Vec<Ident>,
    pub filter: Option<Expr>,
}

#[derive(Debug)]
pub enum ObserverChange {
    Drop,
    DropTables(Vec<Name>),
    Rename(Ident),
}
