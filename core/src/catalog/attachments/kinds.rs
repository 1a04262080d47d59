//! What is kept of each kind of attachment.

use crate::catalog::{OperatorClass, Term, TypeId};
use crate::prelude::*;
use crate::syntax::ast::{Event, Name, PolicyCommand};

#[derive(Clone)]
pub struct Attachment {
    /// Empty if its kind has no names.
    pub name: String,
    pub kind: AttachmentKind,
}

#[derive(Clone)]
pub enum AttachmentKind {
    /// A primary key, a unique constraint or an exclusion constraint is its index, since the two always share a name.
    Index(Box<Index>),
    Check {
        condition: Term,
        no_inherit: bool,
    },
    NotNull {
        column: String,
    },
    ForeignKey(ForeignKey),
    /// Kept only if it uses something that could be dropped.
    Default {
        column: String,
    },
    Statistics(Vec<Term>),
    /// The columns and the row filter that the publication of its name has for the table.
    Publication,
    Policy(PolicyCommand),
    /// USING or WITH CHECK. Each has its own links, since ALTER POLICY replaces one at a time.
    PolicyClause(&'static str),
    Trigger {
        instead_of: Vec<Event>,
    },
    /// `instead_of` is its event, if it is INSTEAD and has no condition.
    Rule {
        instead_of: Option<Event>,
    },
}

#[derive(Clone)]
pub struct Index {
    pub role: IndexRole,
    pub method: String,
    pub keys: Vec<IndexKey>,
    pub include: Vec<String>,
    pub predicate: Option<Term>,
    pub is_deferrable: bool,
    /// WITHOUT OVERLAPS
    pub is_temporal: bool,
    /// What a generated name calls the keys and included columns. It does not follow their renaming.
    pub stem: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IndexRole {
    Plain,
    UniqueIndex,
    UniqueConstraint,
    PrimaryKey,
    Exclusion,
}

#[derive(Clone, Default, PartialEq)]
pub struct IndexKey {
    pub term: Term,
    /// `None` for the default class of the key's type, even where that was written.
    pub class: Option<Name>,
    pub operator: Option<Name>,
    /// The extension that its class comes with.
    pub extension: Option<&'static str>,
}

#[derive(Clone)]
pub struct ForeignKey {
    pub columns: Vec<String>,
    pub target: TypeId,
    pub keys: Vec<String>,
}

/// The sets of names. An index's is unique in its schema, and the others in their table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Register {
    Index,
    Constraint,
    Policy,
    Trigger,
    Rule,
    Statistics,
    Publication,
}

impl IndexRole {
    pub fn is_constraint(self) -> bool {
        !matches!(self, IndexRole::Plain | IndexRole::UniqueIndex)
    }

    pub fn is_unique(self) -> bool {
        !matches!(self, IndexRole::Plain | IndexRole::Exclusion)
    }
}

impl IndexKey {
    pub fn set_class(&mut self, class: &OperatorClass) {
        self.class.take_if(|_| class.is_default);
        self.extension = class.extension;
    }
}

impl Index {
    /// The keys' names, if each is a column.
    pub fn columns(&self) -> Option<Vec<&str>> {
        self.keys.iter().map(|key| key.term.column()).collect()
    }

    /// Those that its keys and its predicate read, and those that it includes.
    pub fn all_columns(&self) -> impl Iterator<Item = &str> {
        let terms = self.keys.iter().map(|key| &key.term).chain(&self.predicate);
        terms.flat_map(Term::columns).chain(self.include.iter().map(|name| &**name))
    }

    /// Whether a partition's index will do for this one of its parent.
    pub fn can_serve(&self, parent: &Index) -> bool {
        (&self.method, &self.keys, &self.include, &self.predicate)
            == (&parent.method, &parent.keys, &parent.include, &parent.predicate)
            && self.role.is_unique() == parent.role.is_unique()
            && (self.role.is_constraint() || !parent.role.is_constraint())
    }
}

impl Attachment {
    /// For when a column that they read has changed in a way that could not be followed.
    pub fn forget_expressions(&mut self) {
        match &mut self.kind {
            AttachmentKind::Check { condition, .. } => condition.0.clear(),
            AttachmentKind::Statistics(keys) => keys.iter_mut().for_each(|key| key.0.clear()),
            AttachmentKind::Index(index) => {
                let keys = index.keys.iter_mut().map(|key| &mut key.term).filter(|term| term.column().is_none());
                keys.chain(&mut index.predicate).for_each(|term| term.0.clear());
            }
            _ => {}
        }
    }

    pub fn index(&self) -> Option<&Index> {
        if let AttachmentKind::Index(index) = &self.kind { Some(index) } else { None }
    }

    pub fn registers(&self) -> &'static [Register] {
        match &self.kind {
            AttachmentKind::Index(index) if index.role.is_constraint() => &[Register::Constraint, Register::Index],
            AttachmentKind::Index(_) => &[Register::Index],
            AttachmentKind::Check { .. } | AttachmentKind::NotNull { .. } | AttachmentKind::ForeignKey(_) => {
                &[Register::Constraint]
            }
            AttachmentKind::Policy(_) => &[Register::Policy],
            AttachmentKind::Trigger { .. } => &[Register::Trigger],
            AttachmentKind::Rule { .. } => &[Register::Rule],
            AttachmentKind::Statistics(_) => &[Register::Statistics],
            AttachmentKind::Publication => &[Register::Publication],
            AttachmentKind::Default { .. } | AttachmentKind::PolicyClause(_) => &[],
        }
    }

    /// Each place where it names a column of `table`, when it belongs to `owner`.
    pub(super) fn columns_mut(&mut self, owner: TypeId, table: TypeId) -> Vec<&mut String> {
        let mut names = Vec::new();
        match &mut self.kind {
            AttachmentKind::ForeignKey(key) => {
                names.extend(key.columns.iter_mut().filter(|_| owner == table));
                names.extend(key.keys.iter_mut().filter(|_| key.target == table));
            }
            _ if owner != table => {}
            AttachmentKind::Index(index) => {
                let terms = index.keys.iter_mut().map(|key| &mut key.term).chain(&mut index.predicate);
                terms.for_each(|term| names.extend(term.columns_mut()));
                names.extend(&mut index.include);
            }
            AttachmentKind::Statistics(keys) => keys.iter_mut().for_each(|key| names.extend(key.columns_mut())),
            AttachmentKind::Check { condition, .. } => names.extend(condition.columns_mut()),
            AttachmentKind::NotNull { column } | AttachmentKind::Default { column } => names.push(column),
            _ => {}
        }
        names
    }
}
