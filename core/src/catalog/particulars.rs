//! What few of the script's types and relations have, beyond their structure.

use alloc::collections::BTreeSet;

use super::{AttachmentKind, Catalog, CollationId, Field, Stored, TypeId};
use crate::prelude::*;
use crate::syntax::ast::Event;

#[derive(Clone)]
pub struct Particulars {
    pub partition_key: Option<Vec<Field>>,
    /// The inherited columns that a table has declared too, and so keeps when its parent drops them.
    pub redeclared: BTreeSet<String>,
    pub passage: Option<Passage>,
    /// The writes that a rule may take over.
    pub intercepted: Vec<Event>,
    pub domain_checks: Vec<DomainCheck>,
    /// A range type that orders its bounds by an operator class or a collation of its choice.
    pub has_own_order: bool,
    /// A domain's, if it is not that of its base type.
    pub collation: Option<CollationId>,
}

const NONE: &Particulars = &Particulars {
    partition_key: None,
    redeclared: BTreeSet::new(),
    passage: None,
    intercepted: Vec::new(),
    domain_checks: Vec::new(),
    has_own_order: false,
    collation: None,
};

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
        self.particulars(table).partition_key.as_deref()
    }

    /// `None` for a built-in view.
    pub fn passage(&self, view: TypeId) -> Option<&Passage> {
        self.particulars(view).passage.as_ref()
    }

    pub fn is_intercepted(&self, relation: TypeId, event: Event) -> bool {
        let takes_over = |kind: &AttachmentKind| matches!(kind, AttachmentKind::Trigger { instead_of } if instead_of.contains(&event));
        self.particulars(relation).intercepted.contains(&event)
            || self.attachments_of(relation).any(|(_, attachment)| takes_over(&attachment.kind))
    }
}
