//! The typed tree: what the checker found, and every decision that led there.
//!
//! Nodes live in an arena in post-order, so a node's children always have smaller ids, and one forward loop visits
//! children first. A node has at most one parent. Those with none are the roots: the statement's clauses, and, after
//! an error, whatever had been typed by then.

mod decisions;
mod forms;
mod plan;

use core::ops::{Index, IndexMut};

pub use crate::handles::{Comparison, IsTest, NodeId};
pub use decisions::*;
pub use forms::*;
pub use plan::*;

use crate::catalog::{CastContext, CastMethod, Catalog, CollationId, RoutineId, Type, TypeId};
use crate::datum::Value;
use crate::prelude::*;
use crate::problem::{Cause, Problem};
use crate::span::Span;

/// All that checking one statement found.
#[derive(Default)]
pub struct Analysis {
    pub nodes: Vec<Node>,
    /// In post-order too.
    pub plans: Vec<Plan>,
    /// `None` for a statement that is no query or data change, and after an error.
    pub columns: Option<Vec<OutputColumn>>,
    /// How to compute the rows that a query returns, or that an INSERT stores.
    pub rows: Option<PlanId>,
    /// For an INSERT: the table's row type, and the position of the field that each column of `rows` fills.
    pub stores: Option<(TypeId, Vec<usize>)>,
    /// `$1` is first.
    pub parameters: Vec<Parameter>,
    pub created: Vec<Created>,
    /// The written types that have a length which their text does not state, as `char` means `char(1)`.
    pub implied_lengths: Vec<Span>,
    /// About the statement as a whole.
    pub notes: Vec<Note>,
    /// The parts that have no verdict although the statement stands, each with the reason.
    pub not_checked: Vec<Problem>,
    /// The nodes are those of a body, so a value that fails in one does not make the statement fail.
    pub is_procedural: bool,
    pub faults: Vec<Fault>,
    /// What some of the roots are for, in the order of their ids.
    pub roles: Vec<(NodeId, String)>,
    /// What the planner would refuse, although the statement can be prepared.
    pub planning_failure: Option<Problem>,
    pub problem: Option<Problem>,
}

/// An error in a PL/pgSQL body, which the server raises only when it gets there.
pub struct Fault {
    pub problem: Problem,
    /// It is not raised for NULL.
    pub needs_value: bool,
    /// A handler for any error stands around it.
    pub is_caught: bool,
}

impl Fault {
    pub fn on_a_value(problem: Problem, node: NodeId) -> Fault {
        Fault { needs_value: true, ..problem.because(Cause::At(node)).into() }
    }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Fault {
        Fault { problem, needs_value: false, is_caught: false }
    }
}

/// An expression that outlives its statement: a domain's CHECK, a default or a function's body.
pub struct Expression {
    pub analysis: Analysis,
    pub root: NodeId,
}

/// A function in SQL.
pub struct Function {
    pub body: Body,
}

/// Either gives an analysis with columns; or without, and with the server's error if that is known.
pub enum Body {
    /// `RETURN` and `BEGIN ATOMIC` are resolved once, when they are defined.
    Bound(Box<Analysis>),
    /// A quoted body is resolved at each call, for the types of its arguments and its result.
    Late(Box<CheckBody>),
}

pub type CheckBody = dyn Fn(&mut Catalog, &[Type], Type) -> Analysis;

#[derive(Clone, Debug)]
pub struct OutputColumn {
    pub name: String,
    pub ty: Type,
    pub node: NodeId,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// `unknown` while nothing has decided it.
    pub ty: Type,
    /// The cast node at which it took its type. `None` if PREPARE declared the type, or it has none.
    pub decided_by: Option<NodeId>,
}

/// Something that a definition brought into being.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Created {
    /// A type, table, view or sequence.
    Type(TypeId),
    Routine(RoutineId),
    Cast {
        source: TypeId,
        target: TypeId,
    },
    Extension(&'static str),
}

pub struct Node {
    /// Covers the children's. A cast that was not written has the span of its operand.
    pub span: Span,
    /// Meaningless if `failed`.
    pub ty: Type,
    pub kind: NodeKind,
    pub children: Vec<NodeId>,
    /// How a construct with several inputs chose one type.
    pub common: Option<Box<CommonType>>,
    /// Further rules that shaped this node.
    pub notes: Vec<Note>,
    /// The keyword of the clause that it is the whole of, or was left in by an error.
    pub clause: Option<&'static str>,
    /// The statement's problem arose here.
    pub failed: bool,
    pub keyed: Keyed,
}

/// Whether rows are sorted, grouped or told apart by a node's value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keyed {
    No,
    ByClause,
    /// It is a column of any set operation but UNION ALL.
    BySetOperation,
}

pub enum NodeKind {
    Literal(Literal),
    /// `$1` is 1.
    Parameter(u32),
    /// VALUE in a domain's CHECK, or a parameter or variable in a function's body, from 0.
    Argument(u32),
    Column(ColumnRef),
    /// A further use of an operand that is written once, as in BETWEEN, IN or a simple CASE. Has no children.
    Reference(NodeId),
    /// Children: the operand.
    Cast(Cast),
    /// An operator or function. Children: the arguments as written, converted; then any further clauses (FILTER, ORDER BY).
    Call(Box<Resolution>),
    /// A call whose meaning differs from applying the routine to the two children.
    Compare(Comparison, Box<Resolution>),
    And,
    Or,
    Not,
    /// Children: the operand.
    Is {
        test: IsTest,
        negated: bool,
    },
    /// BETWEEN or IN, which stand for comparisons joined by AND or OR. Children: the tested expression, which the
    /// comparisons use through `Reference`s; then the one node that gives the value.
    Expansion(Expansion),
    /// Children: one comparison for each pair of fields. `=` and `<>` combine them; the others decide at the first unequal pair.
    RowComparison,
    /// Children: the operand of a simple CASE; a condition and a result for each WHEN; the ELSE.
    Case {
        has_operand: bool,
        has_else: bool,
    },
    Coalesce,
    Greatest,
    Least,
    /// Children: the elements; arrays themselves if `nested`.
    Array {
        nested: bool,
    },
    List,
    /// Children: key, value, key, value.
    Map,
    Row,
    /// Children: the row.
    Field {
        position: usize,
    },
    /// Children: the container, then the bounds that are written, in order.
    Subscript(Vec<Subscript>),
    /// Children: the query's output columns, then the roots of its other clauses.
    Subquery(SubqueryKind, PlanId),
    /// A column of VALUES, of a set operation or of JOIN USING. Children: its inputs, converted.
    Merged,
    /// Children: the operand.
    Collate(CollationId),
    /// A SQL/JSON or XML form, or a step that one implies.
    Form(Box<Form>),
    /// A value from outside the statement, such as CURRENT_DATE or DEFAULT, or one that whycast does not compute.
    Opaque(&'static str),
    /// A form that only one system has. That system's `Semantics` evaluates it.
    Special(&'static str),
    /// A row whose fields went to a later node. Has no children and no parent, and is never shown.
    Superseded,
}

pub enum Literal {
    Null,
    /// A quoted string that has no type yet.
    Untyped(String),
    /// A literal with a type of its own, and the text that the type's input routine reads (`true`, `-1.5`, `b101`).
    Typed(String),
}

#[derive(Clone, Debug)]
pub struct ColumnRef {
    /// Empty for a whole row.
    pub name: String,
    /// The table or view that stores it, if it comes straight from one.
    pub relation: Option<TypeId>,
    /// The subquery in FROM and the position that it comes from, if it does.
    pub source: Option<(PlanId, usize)>,
    /// Which FROM item of the statement, and which of its columns; `None` for the whole row.
    pub item: u32,
    pub position: Option<usize>,
    /// How many queries enclose the one that has the FROM item.
    pub level: u32,
    pub collation: Collated,
}

/// Where a column gets its collation.
#[derive(Clone, Copy, Debug)]
pub enum Collated {
    ByType,
    Declared(CollationId),
    /// From the expression that fills it.
    Like(NodeId),
}

pub struct Cast {
    /// The context that was asked for. The cast itself may be allowed in a stricter one.
    pub context: CastContext,
    pub method: CastMethod,
    pub reason: Reason,
    pub input: Input,
}

/// What became of the text of an untyped literal that took a type.
pub enum Input {
    /// The operand is no such literal, or the system reads it only when the statement runs.
    NotRead,
    /// Read as the base type, before any modifier (but an interval's) or domain constraint applies.
    Read(Value),
    /// whycast has no input routine for the type.
    Unchecked,
}

/// What asked for a conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// `CAST`, `::`, `type 'text'` or `type(x)`. The node's span includes it.
    Written,
    /// An element or field under a written cast, as in `ARRAY[1, 2]::text[]`.
    WrittenOutside,
    /// A form names the type in this clause of its own, as in RETURNING.
    Declared(&'static str),
    /// To fit this argument, from 0, of the parent call.
    Argument(usize),
    Common(Construct),
    /// To be stored in the column of this name.
    Column(String),
    /// To be assigned to the PL/pgSQL variable of this name.
    Variable(String),
    /// The clause or construct demands the type: `WHERE`, `LIMIT`, `AND`, `subscript`.
    Clause(&'static str),
    /// Nothing asked for a type, so an untyped value falls back to text.
    Fallback,
}

impl Reason {
    /// The clause for a path of JSON_TABLE, which must be a bare literal.
    pub const TABLE_PATH: &'static str = "a path of JSON_TABLE";

    /// Whether the text names the type at this very place, so that the cast is no inserted one.
    pub fn is_written(&self) -> bool {
        matches!(self, Reason::Written | Reason::Declared(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expansion {
    Between,
    In,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subscript {
    Index,
    /// Which bounds are written.
    Slice {
        lower: bool,
        upper: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubqueryKind {
    Scalar,
    Exists,
    Array,
    List,
    Map,
    /// The rows that IN, ANY or ALL go through; the node has the type of the one column.
    Rows,
}

impl Node {
    pub fn new(span: Span, ty: Type, kind: NodeKind, children: Vec<NodeId>) -> Node {
        Node {
            span,
            ty,
            kind,
            children,
            common: None,
            notes: Vec::new(),
            clause: None,
            failed: false,
            keyed: Keyed::No,
        }
    }

    pub fn mark_as_key(&mut self, keyed: Keyed) {
        self.keyed = self.keyed.max(keyed);
    }

    pub fn resolution(&self) -> Option<&Resolution> {
        match &self.kind {
            NodeKind::Call(resolution) | NodeKind::Compare(_, resolution) => Some(resolution),
            _ => None,
        }
    }
}

impl Analysis {
    /// The node that a `Reference` stands for; any other node itself.
    pub fn referent(&self, mut id: NodeId) -> NodeId {
        while let NodeKind::Reference(target) = self[id].kind {
            id = target;
        }
        id
    }

    /// The expression as written, under the casts that were inserted around it.
    pub fn written(&self, id: NodeId) -> NodeId {
        let mut id = self.referent(id);
        while let (NodeKind::Cast(cast), [operand]) = (&self[id].kind, &self[id].children[..]) {
            if cast.reason.is_written() {
                break;
            }
            id = self.referent(*operand);
        }
        id
    }
}

impl Index<NodeId> for Analysis {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl IndexMut<NodeId> for Analysis {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }
}
