//! The constraints of columns, tables and domains.

use super::{Expr, Ident, IndexBody, Name};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub struct Constraint {
    pub span: Span,
    pub name: Option<Ident>,
    /// The columns that a table constraint names. Empty on a column or domain.
    pub columns: Vec<Ident>,
    pub kind: ConstraintKind,
    pub options: ConstraintOptions,
}

#[derive(Debug, Default)]
pub struct ConstraintOptions {
    pub is_deferrable: bool,
    pub no_inherit: bool,
    /// The last column is marked WITHOUT OVERLAPS, or PERIOD.
    pub is_temporal: bool,
    pub nulls_not_distinct: bool,
    pub include: Vec<Ident>,
    /// USING INDEX, in the place of a key's columns.
    pub existing_index: Option<Ident>,
}

impl Constraint {
    pub fn collation(&self) -> Option<&Name> {
        if let ConstraintKind::Collate(name) = &self.kind { Some(name) } else { None }
    }
}

#[derive(Debug)]
pub enum ConstraintKind {
    Null,
    NotNull,
    Default(Expr),
    Check(Expr),
    Generated {
        value: Expr,
        is_virtual: bool,
    },
    Identity {
        /// False for SET GENERATED, which changes a column that is one already.
        is_new: bool,
        always: bool,
        /// The name that SEQUENCE NAME gives.
        sequence: Option<Name>,
    },
    PrimaryKey,
    Unique,
    Exclusion(Box<IndexBody>),
    References {
        table: Name,
        columns: Vec<Ident>,
        /// `ON UPDATE` or `ON DELETE`, if that has an action which writes to the key's columns.
        writes_on: Option<&'static str>,
    },
    Collate(Name),
    Other,
}
