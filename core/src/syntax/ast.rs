//! The syntax tree, shaped like PostgreSQL's raw parse tree and shared by all systems.
//!
//! Spans are byte offsets into the whole script. Parentheses are not nodes, but a parent's span covers those of its
//! operands. Names are already case-folded. Depth is bounded (see [`super::limits`]) except along the left operand of
//! [`ExprKind::Operator`] and the left arm of [`SetOperation`], which must be walked in a loop.

mod attachments;
mod change;
pub mod code;
mod constraint;
mod definition;
mod expr;
mod json;
mod partitions;
pub mod plpgsql;
mod query;
mod routine;
mod type_name;
mod xml;

pub use attachments::*;
pub use change::*;
pub use constraint::*;
pub use definition::*;
pub use expr::*;
pub use json::*;
pub use partitions::*;
pub use query::*;
pub use routine::*;
pub use type_name::*;
pub use xml::*;

use crate::prelude::*;
use crate::span::Span;

/// One identifier.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ident {
    pub span: Span,
    pub text: String,
    pub quoted: bool,
}

/// The name of a type, function, operator or relation. A database qualifier before the schema is dropped.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Name {
    pub span: Span,
    pub schema: Option<String>,
    pub name: String,
}

#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    /// SELECT, VALUES, TABLE, and also INSERT, UPDATE, DELETE and MERGE: see [`QueryBody`].
    Query(Box<Query>),
    /// Text that is no statement but an expression, or several with commas and aliases, read as a SELECT list.
    Expression(Box<Query>),
    Prepare {
        name: Ident,
        parameter_types: Vec<TypeName>,
        query: Box<Query>,
    },
    Execute {
        name: Ident,
        arguments: Vec<Expr>,
    },
    /// `None` is DEALLOCATE ALL.
    Deallocate(Option<Ident>),
    /// EXPLAIN; `format` is the lower-case FORMAT option.
    Explain {
        format: Option<String>,
        /// ANALYZE: the statement takes effect.
        runs: bool,
        statement: Box<Statement>,
    },
    /// DECLARE … CURSOR FOR: checked, but yields no columns.
    Cursor(Box<Query>),
    /// CALL, with the span of the call itself.
    Call(Box<Call>, Span),
    /// SHOW, with the name that its special forms stand for, or `all`.
    Show(Ident),
    /// COPY, with the place of its options, which are not read.
    Copy {
        copied: Box<Copied>,
        options: Option<Span>,
    },
    /// TRUNCATE, LOCK or REFRESH MATERIALIZED VIEW, of which only the relations are read.
    Maintenance {
        relations: Vec<Name>,
        is_lock: bool,
    },
    Definition(Box<Definition>),
    /// Has no bearing on types, such as GRANT or COMMENT, and is reported as not checked.
    Ignored,
    /// Valid, and may bear on types, but is not modelled. Holds its usual name, such as `FETCH`.
    Unsupported(&'static str),
}

impl StatementKind {
    pub fn query(&self) -> Option<&Query> {
        if let StatementKind::Query(query) = self { Some(query) } else { None }
    }

    /// Whether the server plans its query as it runs, and does not just store it.
    pub fn is_planned(&self) -> bool {
        matches!(self, StatementKind::Query(_) | StatementKind::Explain { .. })
    }
}

#[derive(Debug)]
pub enum Copied {
    Query(Box<Query>),
    /// `is_loaded` is for FROM.
    Table {
        name: Name,
        columns: Vec<Ident>,
        is_loaded: bool,
        filter: Option<Expr>,
    },
}
