//! Statements that change the catalog, less the clauses that have no bearing on types.

use super::{
    Change, Constraint, CreateAggregate, CreateIndex, CreateRoutine, CreateRule, CreateTrigger, Expr, Ident, Name,
    Object, ObserverChange, PartitionBound, PartitionSpec, Policy, PublishedTable, Query, Statement, TypeName, plpgsql,
};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub enum Definition {
    Table(CreateTable),
    View(CreateView),
    Sequence(NewRelation, SequenceOptions),
    AlterSequence {
        name: Name,
        if_exists: bool,
        options: SequenceOptions,
    },
    Type(Name, TypeBody),
    Domain {
        name: Name,
        base: TypeName,
        constraints: Vec<Constraint>,
    },
    Routine(CreateRoutine),
    Aggregate(CreateAggregate),
    Operator(Name, Vec<DefinitionOption>),
    /// Less its operators and functions.
    OperatorClass {
        name: Name,
        is_default: bool,
        ty: TypeName,
        method: Ident,
    },
    /// One for indexes.
    AccessMethod(Ident),
    /// ALTER or DROP of an access method, an operator class or an operator family.
    ClassChange,
    Cast(CreateCast),
    Collation {
        name: Name,
        if_not_exists: bool,
        /// The options, or the FROM clause.
        behaviour: Span,
    },
    Schema {
        name: Ident,
        if_not_exists: bool,
        elements: Vec<Statement>,
    },
    Extension(CreateExtension),
    /// SET SCHEMA, or with no schema, a change that has no bearing on types.
    AlterExtension {
        name: Ident,
        schema: Option<Ident>,
    },
    DropExtensions {
        names: Vec<Ident>,
        if_exists: bool,
        cascade: bool,
    },
    Index(CreateIndex),
    Policy(Policy),
    Trigger(CreateTrigger),
    Rule(CreateRule),
    Statistics {
        name: Option<Name>,
        keys: Vec<Expr>,
        table: Name,
    },
    /// The tables that CREATE or ALTER PUBLICATION lists.
    Publication {
        name: Ident,
        /// SET TABLE: they take the place of those that it had.
        replaces: bool,
        tables: Vec<PublishedTable>,
    },
    /// DROP or ALTER of statistics objects or of publications.
    Observers {
        are_publications: bool,
        names: Vec<Name>,
        change: ObserverChange,
    },
    /// SET or RESET. No values mean the default, and the name `all` means every setting.
    Setting {
        name: String,
        values: Vec<String>,
        /// SET LOCAL
        local: bool,
        /// The value's type, in `SET TIME ZONE INTERVAL '…'`.
        interval: Option<TypeName>,
    },
    Alter {
        object: Object,
        if_exists: bool,
        /// ALTER TABLE ONLY, or ALTER TYPE without CASCADE: the tables that take their columns from it are to stay as they are.
        only: bool,
        changes: Vec<Change>,
    },
    Drop {
        objects: Vec<Object>,
        if_exists: bool,
        cascade: bool,
    },
    Transaction(Transaction),
    Do(plpgsql::Do),
    /// Valid but not modelled, such as IMPORT FOREIGN SCHEMA. Holds its usual name and what it seems to define.
    Unmodelled(&'static str, Vec<Subject>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Insert,
    Update,
    Delete,
}

#[derive(Debug)]
pub enum Transaction {
    Begin,
    /// COMMIT or ROLLBACK, and whether AND CHAIN begins the next.
    End {
        commits: bool,
        chains: bool,
    },
    /// PREPARE TRANSACTION
    Prepare,
    Savepoint(Ident),
    Release(Ident),
    RollbackTo(Ident),
}

/// Something that a statement which could not be followed creates or alters.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    pub name: String,
    pub kind: SubjectKind,
}

impl Subject {
    pub fn attachment() -> Subject {
        Subject { name: String::new(), kind: SubjectKind::Attachment }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubjectKind {
    /// A type or relation.
    Type,
    /// A function or operator.
    Routine,
    Extension,
    /// An index, a constraint, a policy or a trigger. Its name may be generated, so it counts for nothing.
    Attachment,
}

#[derive(Debug)]
pub struct CreateExtension {
    pub name: Ident,
    pub if_not_exists: bool,
    pub schema: Option<Ident>,
    pub version: Option<String>,
    pub cascade: bool,
}

#[derive(Debug, Default)]
pub struct NewRelation {
    pub name: Name,
    pub temporary: bool,
    /// ON COMMIT DROP, of a temporary table.
    pub is_dropped_at_commit: bool,
    pub if_not_exists: bool,
}

#[derive(Debug, Default)]
pub struct SequenceOptions {
    /// AS
    pub ty: Option<TypeName>,
    /// Each option that takes a number, in lower case, with that number.
    pub numbers: Vec<(&'static str, Span, String)>,
    /// The parts of the name after OWNED BY.
    pub owner: Vec<Ident>,
    /// SEQUENCE NAME, of an identity column.
    pub name: Option<Name>,
}

#[derive(Debug, Default)]
pub struct CreateTable {
    pub relation: NewRelation,
    pub elements: Vec<TableElement>,
    /// INHERITS, or the one table of PARTITION OF.
    pub parents: Vec<Name>,
    /// `OF type`
    pub of_type: Option<Name>,
    pub partitioning: Option<PartitionSpec>,
    /// For a partition.
    pub bounds: Option<PartitionBound>,
}

#[derive(Debug)]
pub enum TableElement {
    Column(Column),
    /// `including` lists what is copied besides names and types: `defaults`, `identity`, `generated`, `indexes`,
    /// `constraints`.
    Like {
        table: Name,
        including: Vec<&'static str>,
    },
    Constraint(Constraint),
}

#[derive(Debug)]
pub struct Column {
    pub name: Ident,
    /// Absent where a parent or OF gives the type.
    pub ty: Option<TypeName>,
    /// Written `serial` or the like; `ty` is the integer type that this stands for.
    pub serial: bool,
    pub constraints: Vec<Constraint>,
}

impl Column {
    pub fn collation(&self) -> Option<&Name> {
        self.constraints.iter().find_map(Constraint::collation)
    }
}

/// A relation whose columns come from a query.
#[derive(Debug)]
pub struct CreateView {
    pub relation: NewRelation,
    pub kind: ViewKind,
    pub or_replace: bool,
    pub columns: Vec<Ident>,
    pub query: Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    View,
    Materialized,
    /// Feldera's LOCAL VIEW.
    Local,
    /// CREATE TABLE AS, or SELECT INTO.
    Table,
}

#[derive(Debug)]
pub enum TypeBody {
    Enum(Vec<(Span, String)>),
    Composite(Vec<Column>),
    Range(Vec<DefinitionOption>),
    /// The options are named `element type`, however they were written.
    List(Vec<DefinitionOption>),
    /// The options are named `key type` and `value type`, however they were written.
    Map(Vec<DefinitionOption>),
    Alias(TypeName),
    /// A base type with its own input function. Without options, the shell that stands in until then.
    Base(Vec<DefinitionOption>),
}

/// `name = value`, in the list that defines a range, aggregate or operator.
#[derive(Debug)]
pub struct DefinitionOption {
    pub name: Ident,
    /// Functions' names, strings and other words read as types too. `None` for a flag, a number or an operator.
    pub value: Option<TypeName>,
}

#[derive(Debug)]
pub struct CreateCast {
    pub source: TypeName,
    pub target: TypeName,
    pub function: Option<Object>,
    pub inout: bool,
    pub assignment: bool,
    pub implicit: bool,
}
