//! Statements that change the catalog, less the clauses that have no bearing on types.

use alloc::rc::Rc;

use super::{
    CreateIndex, CreateRule, CreateTrigger, Expr, Ident, IndexBody, Name, PartitionBound, PartitionSpec, Policy,
    PublishedTable, Query, Statement, TypeName, plpgsql,
};
use crate::prelude::*;
use crate::problem::Problem;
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
        name: Option<Span>,
        keys: Vec<Expr>,
        table: Name,
    },
    /// The tables that CREATE or ALTER PUBLICATION lists.
    Publication {
        name: Span,
        tables: Vec<PublishedTable>,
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

#[derive(Debug, Default)]
pub struct CreateRoutine {
    pub name: Name,
    pub or_replace: bool,
    pub procedure: bool,
    /// The columns of RETURNS TABLE come last, in mode `Table`.
    pub parameters: Vec<Parameter>,
    pub returns: Option<TypeName>,
    pub returns_set: bool,
    pub language: Option<String>,
    pub window: bool,
    pub behaviour: Behaviour,
    pub body: Option<RoutineBody>,
    /// The statements of a body in SQL, if they could be read.
    pub statements: Option<Rc<Vec<Statement>>>,
    /// Why they could not.
    pub syntax_error: Option<Problem>,
    /// A quoted body that has escapes, without them. Its statements have no place in the script, and are only evaluated.
    pub unescaped: Option<String>,
    /// The string that holds a quoted body, with its quotes.
    pub literal: Span,
    /// That body, where the system has PL/pgSQL, and so has routines that define things.
    pub code: Option<Rc<super::code::Code>>,
    /// Its body is in PL/pgSQL, and the system's grammar has that.
    pub is_plpgsql: bool,
    /// That body, if it could be read.
    pub program: Option<Rc<plpgsql::Program>>,
    /// What its SET clauses set, by the name in lower case.
    pub settings: Vec<(String, Vec<String>)>,
}

impl CreateRoutine {
    /// The search path that it runs under, if it has one of its own.
    pub fn search_path(&self) -> Option<Rc<[String]>> {
        let (_, schemas) = self.settings.iter().rfind(|(name, _)| name == "search_path")?;
        (!schemas.is_empty()).then(|| schemas[..].into())
    }
}

/// The options of a function that bear on how its calls are planned. `None` where nothing is stated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Behaviour {
    pub volatility: Option<Volatility>,
    pub is_strict: Option<bool>,
    /// SECURITY DEFINER
    pub is_definer: Option<bool>,
    /// Whether it runs under settings of its own: true after SET, and false after a RESET, which may leave some.
    pub has_settings: Option<bool>,
}

impl Behaviour {
    pub const UNSTATED: Behaviour =
        Behaviour { volatility: None, is_strict: None, is_definer: None, has_settings: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Volatility {
    Immutable,
    Stable,
    Volatile,
}

impl Volatility {
    pub fn word(self) -> &'static str {
        ["immutable", "stable", "volatile"][self as usize]
    }
}

#[derive(Debug)]
pub struct Parameter {
    pub mode: ParameterMode,
    /// False where it is IN because nothing is written.
    pub states_mode: bool,
    pub name: Option<Ident>,
    pub ty: TypeName,
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterMode {
    In,
    Out,
    InOut,
    Variadic,
    Table,
}

impl ParameterMode {
    pub fn is_input(self) -> bool {
        !matches!(self, ParameterMode::Out | ParameterMode::Table)
    }

    pub fn is_output(self) -> bool {
        !matches!(self, ParameterMode::In | ParameterMode::Variadic)
    }
}

#[derive(Debug)]
pub enum RoutineBody {
    /// `AS 'text'`, with the text's place in the script if it stands there unescaped.
    Quoted(Option<Span>),
    /// `RETURN expression`, or Feldera's `AS expression`.
    Return(Expr),
    /// `BEGIN ATOMIC … END`
    Atomic,
}

#[derive(Debug)]
pub struct CreateAggregate {
    pub name: Name,
    pub or_replace: bool,
    pub parameters: Vec<Parameter>,
    /// How many parameters stand before ORDER BY, if there is one.
    pub direct_parameters: Option<usize>,
    pub options: Vec<DefinitionOption>,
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

/// What ALTER or DROP names.
#[derive(Debug)]
pub struct Object {
    pub kind: ObjectKind,
    /// Empty for a cast.
    pub name: Name,
    /// A routine's input types, an operator's operands less NONE, or a cast's source and target.
    pub arguments: Option<Vec<TypeName>>,
    /// No parameter of a routine has its mode written, so those of a procedure may include its outputs.
    pub may_list_outputs: bool,
    /// The table that a policy or a trigger is on.
    pub table: Option<Name>,
}

impl Object {
    pub fn named(kind: ObjectKind, name: Name) -> Object {
        Object { kind, name, arguments: None, may_list_outputs: false, table: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    Table,
    View,
    MaterializedView,
    Sequence,
    Type,
    Domain,
    Function,
    Procedure,
    /// A function or a procedure.
    Routine,
    Aggregate,
    Operator,
    Cast,
    Schema,
    Collation,
    Index,
    Policy,
    Trigger,
    Rule,
}

impl ObjectKind {
    pub fn is_attachment(self) -> bool {
        matches!(self, ObjectKind::Index | ObjectKind::Policy | ObjectKind::Trigger | ObjectKind::Rule)
    }

    /// Whether its name is followed by ON and a table.
    pub fn is_on_table(self) -> bool {
        self.is_attachment() && self != ObjectKind::Index
    }

    /// Whether it is named as a function is, with or without its parameters.
    pub fn is_callable(self) -> bool {
        matches!(self, ObjectKind::Function | ObjectKind::Procedure | ObjectKind::Routine)
    }
}

/// What fills a column, by the word that drops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filling {
    Default,
    Identity,
    Expression,
}

#[derive(Debug)]
pub enum Change {
    Rename(Ident),
    SetSchema(Ident),
    Behaviour(Behaviour),
    AddColumn {
        column: Column,
        if_not_exists: bool,
    },
    DropColumn {
        name: Ident,
        if_exists: bool,
        cascade: bool,
    },
    RenameColumn(Ident, Ident),
    ColumnType {
        name: Ident,
        ty: TypeName,
        collation: Option<Name>,
        using: Option<Expr>,
    },
    /// Also SET NOT NULL, SET DEFAULT and ADD GENERATED, with their column in `columns`. DROP NOT NULL adds `Null`.
    AddConstraint(Constraint),
    DropConstraint {
        name: Ident,
        if_exists: bool,
        cascade: bool,
    },
    /// ALTER CONSTRAINT or VALIDATE CONSTRAINT.
    TouchConstraint(Ident),
    RenameConstraint(Ident, Ident),
    DropFilling {
        name: Ident,
        filling: Filling,
        if_exists: bool,
    },
    SetExpression(Ident, Expr),
    /// INHERIT or NO INHERIT.
    Parent {
        table: Name,
        attach: bool,
    },
    /// OF, or with no type, NOT OF.
    OfType(Option<Name>),
    /// ATTACH PARTITION, or with no bound, DETACH PARTITION.
    Partition {
        table: Name,
        bound: Option<PartitionBound>,
    },
    /// ALTER INDEX … ATTACH PARTITION
    AttachIndex(Name),
    AddLabel {
        label: (Span, String),
        if_not_exists: bool,
        neighbour: Option<(Span, String)>,
        before: bool,
    },
    RenameLabel((Span, String), (Span, String)),
}
