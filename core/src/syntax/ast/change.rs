//! What ALTER and DROP name, and the changes that ALTER makes.

use super::{Behaviour, Column, Constraint, Expr, Ident, Name, PartitionBound, TypeName};
use crate::prelude::*;
use crate::span::Span;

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
    /// One that has no bearing on types, in a list with others that have.
    PassedOver(Span),
    AddLabel {
        label: (Span, String),
        if_not_exists: bool,
        neighbour: Option<(Span, String)>,
        before: bool,
    },
    RenameLabel((Span, String), (Span, String)),
}
