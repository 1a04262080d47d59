//! What few of the script's types and relations have, beyond their structure.

use alloc::collections::BTreeSet;

use super::{AttachmentKind, Catalog, CollationId, Field, Object, Stored, Term, TypeId};
use crate::prelude::*;
use crate::syntax::ast::{Event, Strategy};

#[derive(Clone)]
pub struct Particulars {
    pub partitioning: Option<Partitioning>,
    /// The inherited columns that a table has declared too, and so keeps when its parent drops them.
    pub redeclared: BTreeSet<String>,
    pub passage: Option<Passage>,
    pub domain_checks: Vec<DomainCheck>,
    /// A range type that orders its bounds by an operator class or a collation of its choice.
    pub has_own_order: bool,
    /// A domain's, if it is not that of its base type.
    pub collation: Option<CollationId>,
}

const NONE: &Particulars = &Particulars {
    partitioning: None,
    redeclared: BTreeSet::new(),
    passage: None,
    domain_checks: Vec::new(),
    has_own_order: false,
    collation: None,
};

#[derive(Clone)]
pub struct Partitioning {
    pub strategy: Strategy,
    /// An expression has no name. Empty if the key is not modelled.
    pub key: Vec<Field>,
    /// What each part of the key computes.
    pub terms: Vec<Term>,
    /// Whether the order of the key's values is their type's own, so that bounds can be compared.
    pub has_usual_order: bool,
    /// The bounds that its partitions have taken.
    pub bounds: Option<Stored>,
}

/// Where a write to a view goes.
#[derive(Clone)]
pub struct Passage {
    /// The one table or view that it selects from, or else what stands in the way.
    pub base: Result<TypeId, &'static str>,
    /// For each of its columns, the one of `base` that it shows as it is.
    pub columns: Vec<Option<String>>,
}

#[derive(Clone)]
pub struct DomainCheck {
    pub name: String,
    /// VALUE is its first argument. `None` if the condition is not modelled.
    pub condition: Option<Stored>,
    /// Its columns are the fields of VALUE.
    pub term: Term,
}

impl Catalog {
    pub fn particulars(&self, id: TypeId) -> &Particulars {
        self.particulars.get(&id).unwrap_or(NONE)
    }

    pub fn edit_particulars(&mut self, id: TypeId, edit: impl FnOnce(&mut Particulars)) {
        if !self.particulars.contains_key(&id) {
            self.particulars.insert_mut(id, NONE.clone());
        }
        if let Some(particulars) = self.particulars.get_mut(&id) {
            edit(particulars);
        }
    }

    pub fn partition_key(&self, table: TypeId) -> Option<&[Field]> {
        self.particulars(table).partitioning.as_ref().map(|partitioning| &partitioning.key[..])
    }

    /// `None` for a built-in view.
    pub fn passage(&self, view: TypeId) -> Option<&Passage> {
        self.particulars(view).passage.as_ref()
    }

    /// Whether a trigger or a rule takes the write over.
    pub fn is_intercepted(&self, relation: TypeId, event: Event) -> bool {
        self.attachments_of(relation).any(|(_, attachment)| match &attachment.kind {
            AttachmentKind::Trigger { instead_of } => instead_of.contains(&event),
            AttachmentKind::Rule { instead_of } => *instead_of == Some(event),
            _ => false,
        })
    }

    /// The domains over a composite type that have a check on this field of it.
    pub fn domains_checking(&self, composite: TypeId, field: &str) -> Vec<TypeId> {
        let users = self.users_of(&Object::Column(composite, field.into()));
        users.filter_map(|user| if let Object::Constraint(domain) = *user { Some(domain) } else { None }).collect()
    }
}
