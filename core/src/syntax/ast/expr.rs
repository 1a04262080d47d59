//! Expressions, desugared as PostgreSQL's gram.y does.

use super::{Ident, Json, Name, Query, TypeName, Xml};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// `$n`
    Parameter(u32),
    /// `a`, `t.a`, `s.t.a`
    Column(Vec<Ident>),
    /// `*` (no names) or `t.*`
    Star(Vec<Ident>),
    Default,
    /// `!=` is `<>`; LIKE is `~~`; ESCAPE and SIMILAR TO wrap the pattern in `like_escape` or `similar_to_escape`.
    Operator(Box<Operator>),
    /// `left op ANY (…)` or `ALL (…)`. `IN (subquery)` is `= ANY`, and `NOT IN (subquery)` is `Not` around that.
    Quantified(Box<Quantified>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Not(Box<Expr>),
    Call(Box<Call>),
    Cast(Box<Cast>),
    Between {
        operand: Box<Expr>,
        low: Box<Expr>,
        high: Box<Expr>,
        negated: bool,
        symmetric: bool,
    },
    In {
        operand: Box<Expr>,
        list: Vec<Expr>,
        negated: bool,
    },
    IsDistinct {
        left: Box<Expr>,
        right: Box<Expr>,
        negated: bool,
    },
    Is {
        operand: Box<Expr>,
        test: IsTest,
        negated: bool,
    },
    NullIf(Box<Expr>, Box<Expr>),
    Choice(Choice, Vec<Expr>),
    Case(Box<Case>),
    /// `ARRAY[…]`; an inner `[…]` is an `Array` too.
    Array(Vec<Expr>),
    /// `LIST[…]`; an inner `[…]` is a `List` too.
    List(Vec<Expr>),
    /// `MAP[k => v]` or `MAP[k, v]`
    Map(Vec<(Expr, Expr)>),
    /// `ROW(a, b)` if `explicit`, else `(a, b)`.
    Row {
        fields: Vec<Expr>,
        explicit: bool,
    },
    Subquery(SubqueryKind, Box<Query>),
    /// `(x).f[1]`. In `a.b[1].c` the base is the column `a.b`.
    Indirection(Box<Expr>, Vec<Step>),
    Collate(Box<Expr>, Box<Name>),
    /// `CURRENT_DATE`, `LOCALTIME(3)`, `USER`, with any precision.
    SqlValue(SqlValue, Option<i32>),
    Grouping(Vec<Expr>),
    /// A bare word where a function takes one, in lower case: the `DAY` of Feldera's `TIMESTAMPADD(DAY, 1, t)`.
    Keyword(String),
    /// `x -> body` or `(k, v) -> body`, in Feldera.
    Lambda(Vec<Ident>, Box<Expr>),
    Json(Box<Json>),
    Xml(Box<Xml>),
    /// Valid syntax that is not modelled, by its usual name, such as `TREAT`.
    Unsupported(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    /// Decimal digits, perhaps after `-`, of any size. `0x1F` and `1_000` arrive as `31` and `1000`.
    Integer(String),
    /// With a point or an exponent, perhaps after `-`, otherwise as written but for underscores.
    Decimal(String),
    /// With quotes and escapes resolved.
    String(String),
    /// The digits of `B'…'`, not validated.
    Bits(String),
    /// The digits of `X'…'`, not validated.
    Hex(String),
}

#[derive(Debug)]
pub struct Operator {
    /// Its span is that of the symbol or keywords.
    pub name: Name,
    pub left: Option<Expr>,
    pub right: Option<Expr>,
    /// The keywords it was written with, such as `NOT LIKE` or `SIMILAR TO`.
    pub keywords: Option<&'static str>,
}

#[derive(Debug)]
pub struct Quantified {
    pub operator: Name,
    pub left: Expr,
    pub all: bool,

    pub right: Collection,
}

#[derive(Debug)]
pub enum Collection {
    Array(Expr),
    Subquery(Box<Query>),
}

#[derive(Debug, Default)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Argument>,
    /// Written with keywords (EXTRACT, SUBSTRING … FROM, AT TIME ZONE) or implied by them (`like_escape`).
    pub sql_syntax: bool,
    /// `count(*)`
    pub star: bool,
    pub distinct: bool,
    /// The last argument is marked VARIADIC.
    pub variadic: bool,
    /// Inside the parentheses or, if `within_group`, after them.
    pub order_by: Vec<SortKey>,
    pub within_group: bool,
    pub filter: Option<Expr>,
    /// IGNORE NULLS (true) or RESPECT NULLS (false).
    pub ignore_nulls: Option<bool>,
    pub over: Option<Box<Window>>,
}

#[derive(Debug)]
pub struct Argument {
    pub name: Option<Ident>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct SortKey {
    pub expr: Expr,
    pub descending: bool,
    pub using: Option<Name>,
    pub nulls_first: Option<bool>,
}

#[derive(Debug, Default)]
pub struct Window {
    pub span: Span,
    /// The window that this one builds on: `OVER (w ORDER BY x)` or `OVER w`.
    pub base: Option<Ident>,
    /// `OVER w`, with no parentheses.
    pub bare: bool,
    pub partition_by: Vec<Expr>,
    pub order_by: Vec<SortKey>,
    pub frame: Option<Frame>,
}

#[derive(Debug)]
pub struct Frame {
    pub unit: FrameUnit,
    pub start: FrameBound,
    pub end: FrameBound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameUnit {
    Rows,
    Range,
    Groups,
}

#[derive(Debug)]
pub enum FrameBound {
    UnboundedPreceding,
    Preceding(Expr),
    CurrentRow,
    Following(Expr),
    UnboundedFollowing,
}

#[derive(Debug)]
pub struct Cast {
    pub operand: Expr,
    pub target: TypeName,
    pub syntax: CastSyntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastSyntax {
    /// `CAST(x AS t)`
    Function,
    /// `x::t`
    Colons,
    /// `t 'text'`
    TypedLiteral,
    /// `SAFE_CAST(x AS t)`
    Safe,
    /// `(a - b) DAY`, in Feldera: the operand is the subtraction and the target an interval.
    IntervalQualifier,
}

#[derive(Debug)]
pub enum IsTest {
    Null,
    True,
    False,
    Unknown,
    /// `IS OF (type, …)`, in PostgreSQL 7.3.
    Of(Vec<TypeName>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Coalesce,
    Greatest,
    Least,
}

#[derive(Debug)]
pub struct Case {
    pub operand: Option<Expr>,
    /// Each WHEN with its THEN.
    pub arms: Vec<(Expr, Expr)>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubqueryKind {
    Scalar,
    Exists,
    Array,
    List,
    Map,
}

#[derive(Debug)]
pub struct Step {
    /// From the dot or bracket to the end of the step.
    pub span: Span,
    pub kind: StepKind,
}

#[derive(Debug)]
pub enum StepKind {
    Field(Ident),
    Star,
    Subscript(Expr),
    Slice(Option<Expr>, Option<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SqlValue {
    CurrentDate,
    CurrentTime,
    CurrentTimestamp,
    LocalTime,
    LocalTimestamp,
    CurrentRole,
    CurrentUser,
    SessionUser,
    User,
    CurrentCatalog,
    CurrentSchema,
}
