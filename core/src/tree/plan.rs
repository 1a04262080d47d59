//! Just enough of a query's shape to compute its rows when it reads no table.

use super::NodeId;
use crate::prelude::*;
pub use crate::syntax::ast::SetOperator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlanId(pub u32);

pub enum Plan {
    /// Reads a table, or groups, limits or sorts several rows in a way that `Sort` cannot.
    Opaque,
    /// One row of `targets` for each row of `source` that passes `filter`; without a source, at most one row.
    /// `ColumnRef::source` says which columns read the source.
    Select {
        source: Option<PlanId>,
        /// The `ColumnRef::item` of the source's columns.
        item: u32,
        filter: Option<NodeId>,
        targets: Vec<NodeId>,
    },
    /// Exactly one row of `targets`, whose aggregates go over the rows of `input`, a `Select` with no targets.
    /// None of them has DISTINCT, ORDER BY or FILTER.
    Aggregate {
        input: PlanId,
        targets: Vec<NodeId>,
    },
    /// The rows of a function in FROM, or of the set-returning call in the targets of the `Select` that reads them.
    Call {
        call: NodeId,
        /// How many columns a result is spread over, if it is a row.
        fields: Option<usize>,
        ordinality: bool,
    },
    Values {
        rows: Vec<Vec<NodeId>>,
    },
    /// The rows of `input` under casts: each of `to` is the node in `from` at that position, with zero or more casts around it.
    Convert {
        input: PlanId,
        from: Vec<NodeId>,
        to: Vec<NodeId>,
    },
    /// Both sides already have the result's types.
    SetOperation {
        operator: SetOperator,
        all: bool,
        left: PlanId,
        right: PlanId,
    },
    Sort {
        input: PlanId,
        keys: Vec<SortColumn>,
    },
}

pub struct SortColumn {
    pub position: usize,
    pub descending: bool,
    /// `None` leaves it to the system.
    pub nulls_first: Option<bool>,
}
