//! Queries and data-modifying statements.

use super::{Expr, Ident, JsonTable, Name, NewRelation, SortKey, Step, TypeName, Window, XmlTable};
use crate::prelude::*;
use crate::span::Span;

/// As in gram.y, clauses written outside a query's parentheses are merged into it.
#[derive(Debug)]
pub struct Query {
    pub span: Span,
    pub with: Option<With>,
    pub body: QueryBody,
    pub order_by: Vec<SortKey>,
    /// LIMIT or FETCH FIRST. `LIMIT ALL` is a NULL literal.
    pub limit: Option<Expr>,
    pub offset: Option<Expr>,
    pub with_ties: bool,
    pub locking: Vec<Locking>,
}

impl Query {
    /// Whether its body is no INSERT, UPDATE, DELETE or MERGE.
    pub fn only_reads(&self) -> bool {
        matches!(self.body, QueryBody::Select(_) | QueryBody::Values(_) | QueryBody::SetOperation(_))
    }

    /// The INTO of its leftmost SELECT.
    pub fn first_into(&self) -> Option<&NewRelation> {
        let mut body = &self.body;
        while let QueryBody::SetOperation(operation) = body {
            body = &operation.left.body;
        }
        if let QueryBody::Select(select) = body { select.into.as_deref() } else { None }
    }
}

#[derive(Debug)]
pub enum QueryBody {
    /// `TABLE t` is `SELECT * FROM t`.
    Select(Box<Select>),
    Values(Vec<ValuesRow>),
    SetOperation(Box<SetOperation>),
    Insert(Box<Insert>),
    Update(Box<Update>),
    Delete(Box<Delete>),
    Merge(Box<Merge>),
}

#[derive(Debug)]
pub struct ValuesRow {
    pub span: Span,
    pub values: Vec<Expr>,
}

#[derive(Debug)]
pub struct SetOperation {
    pub operator: SetOperator,
    pub all: bool,
    pub left: Query,
    pub right: Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperator {
    Union,
    Intersect,
    Except,
}

#[derive(Debug)]
pub struct Locking {
    pub span: Span,
    /// `FOR UPDATE`, `FOR NO KEY UPDATE`, `FOR SHARE` or `FOR KEY SHARE`.
    pub strength: &'static str,
    pub tables: Vec<Name>,
}

#[derive(Debug)]
pub struct With {
    pub recursive: bool,
    pub tables: Vec<CommonTable>,
}

#[derive(Debug)]
pub struct CommonTable {
    pub name: Ident,
    pub columns: Vec<Ident>,
    pub query: Query,
    pub search: Option<Search>,
    pub cycle: Option<Box<Cycle>>,
}

#[derive(Debug)]
pub struct Search {
    pub breadth_first: bool,
    pub by: Vec<Ident>,
    pub set: Ident,
}

#[derive(Debug)]
pub struct Cycle {
    pub columns: Vec<Ident>,
    pub set: Ident,
    /// `TO value DEFAULT value`
    pub marks: Option<(Expr, Expr)>,
    pub using: Ident,
}

#[derive(Debug, Default)]
pub struct Select {
    /// An empty list is plain DISTINCT; otherwise DISTINCT ON.
    pub distinct: Option<Vec<Expr>>,
    pub items: Vec<SelectItem>,
    /// An INTO where none is allowed. The one that is allowed makes its statement a CREATE TABLE AS.
    pub into: Option<Box<NewRelation>>,
    pub from: Vec<FromItem>,
    pub filter: Option<Expr>,
    pub group_by: Vec<GroupItem>,
    pub having: Option<Expr>,
    pub windows: Vec<(Ident, Window)>,
}

#[derive(Debug)]
pub struct SelectItem {
    pub expr: Expr,
    pub alias: Option<Ident>,
}

#[derive(Debug)]
pub enum GroupItem {
    /// `(a, b)` stays an implicit `Row`, as in gram.y.
    Expr(Expr),
    /// `()`
    Empty,
    Rollup(Vec<Expr>),
    Cube(Vec<Expr>),
    Sets(Vec<GroupItem>),
}

#[derive(Debug)]
pub struct FromItem {
    pub span: Span,
    pub kind: FromKind,
    pub alias: Option<Alias>,
}

#[derive(Debug)]
pub enum FromKind {
    Table {
        name: Name,
        sample: Option<Box<TableSample>>,
    },
    Subquery {
        query: Box<Query>,
        lateral: bool,
    },
    /// One function, or those of ROWS FROM. `unnest(a, b)` stays one call.
    Functions {
        functions: Vec<FromFunction>,
        rows_from: bool,
        ordinality: bool,
    },
    Join(Box<Join>),
    JsonTable(Box<JsonTable>),
    XmlTable(Box<XmlTable>),
}

#[derive(Debug)]
pub struct Alias {
    /// Absent only in `f() AS (a int)`.
    pub name: Option<Ident>,
    pub columns: Vec<Ident>,
}

#[derive(Debug)]
pub struct FromFunction {
    /// Usually a `Call`, but COALESCE, CAST and CURRENT_DATE may stand here too.
    pub call: Expr,
    /// The column definition list, whether written inside ROWS FROM or in the alias of a single function.
    pub columns: Vec<ListedColumn>,
}

#[derive(Debug)]
pub struct ListedColumn {
    pub name: Ident,
    pub ty: TypeName,
    pub collation: Option<Name>,
}

#[derive(Debug)]
pub struct TableSample {
    pub method: Name,
    pub arguments: Vec<Expr>,
    pub repeatable: Option<Expr>,
}

#[derive(Debug)]
pub struct Join {
    pub kind: JoinKind,
    pub left: FromItem,
    pub right: FromItem,
    pub condition: JoinCondition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
}

#[derive(Debug)]
pub enum JoinCondition {
    Cross,
    Natural,
    On(Expr),
    Using { columns: Vec<Ident>, alias: Option<Ident> },
}

/// The table that a statement modifies.
#[derive(Debug)]
pub struct TargetTable {
    pub name: Name,
    pub alias: Option<Ident>,
}

/// A column that is stored into, or a part of one: `a`, `a[1]`, `a.f`.
#[derive(Debug)]
pub struct Target {
    pub span: Span,
    pub column: Ident,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub enum Assignment {
    Single(Target, Expr),
    /// `(a, b) = source`
    Multiple(Vec<Target>, Expr),
}

#[derive(Debug, Default)]
pub struct Returning {
    /// Empty without a RETURNING clause.
    pub items: Vec<SelectItem>,
    /// `RETURNING WITH (OLD AS o, NEW AS n)`
    pub old_alias: Option<Ident>,
    pub new_alias: Option<Ident>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overriding {
    System,
    User,
}

#[derive(Debug)]
pub struct Insert {
    pub table: TargetTable,
    pub columns: Vec<Target>,
    pub overriding: Option<Overriding>,
    /// `None` is DEFAULT VALUES.
    pub source: Option<Query>,
    pub on_conflict: Option<OnConflict>,
    pub returning: Returning,
}

#[derive(Debug)]
pub struct OnConflict {
    pub span: Span,
    /// The columns or expressions of the arbiter index, and its predicate.
    pub keys: Vec<super::IndexKey>,
    pub key_filter: Option<Expr>,
    pub constraint: Option<Ident>,
    pub action: ConflictAction,
    /// The WHERE of the action.
    pub filter: Option<Expr>,
}

#[derive(Debug)]
pub enum ConflictAction {
    Nothing,
    Select,
    Update(Vec<Assignment>),
}

/// `WHERE CURRENT OF` leaves `filter` empty, here and in [`Delete`].
#[derive(Debug)]
pub struct Update {
    pub table: TargetTable,
    pub assignments: Vec<Assignment>,
    pub from: Vec<FromItem>,
    pub filter: Option<Expr>,
    pub returning: Returning,
}

#[derive(Debug)]
pub struct Delete {
    pub table: TargetTable,
    pub using: Vec<FromItem>,
    pub filter: Option<Expr>,
    pub returning: Returning,
}

#[derive(Debug)]
pub struct Merge {
    pub table: TargetTable,
    pub source: FromItem,
    pub on: Expr,
    pub clauses: Vec<MergeClause>,
    pub returning: Returning,
}

#[derive(Debug)]
pub struct MergeClause {
    pub span: Span,
    pub when: MergeWhen,
    pub condition: Option<Expr>,
    pub action: MergeAction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MergeWhen {
    Matched,
    NotMatchedBySource,
    NotMatchedByTarget,
}

#[derive(Debug)]
pub enum MergeAction {
    Nothing,
    Delete,
    Update(Vec<Assignment>),
    /// `values` is `None` for DEFAULT VALUES.
    Insert {
        columns: Vec<Target>,
        overriding: Option<Overriding>,
        values: Option<ValuesRow>,
    },
}
