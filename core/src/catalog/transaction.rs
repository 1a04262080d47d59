//! The open transaction. A savepoint is a clone of the catalog, so making one and going back to it take constant time.

use alloc::rc::Rc;

use rpds::{List, RedBlackTreeSet};

use super::{Catalog, Prepared, Settings, TypeId};
use crate::prelude::*;

#[derive(Clone)]
pub struct Transaction {
    /// The latest first. The last is the transaction's start, and has no name.
    savepoints: List<Rc<Savepoint>>,
    /// The statements prepared since the start, the latest first, each with the catalog's `edition` at the time.
    prepared: List<(String, Edition)>,
    pending: Pending,
}

/// What happens at COMMIT.
#[derive(Clone)]
struct Pending {
    /// They differ from the current ones after SET LOCAL.
    settings: Settings,
    /// The tables that are ON COMMIT DROP.
    dropped: List<TypeId>,
    /// The labels that can be used from then on.
    labels: RedBlackTreeSet<(TypeId, String)>,
}

struct Savepoint {
    name: Option<String>,
    /// It has no transaction, so savepoints do not hold one another.
    catalog: Catalog,
    pending: Pending,
    prepared: usize,
}

/// Differs between two states of one catalog if a type or routine was written in between.
type Edition = (u64, usize);

impl Catalog {
    pub fn in_transaction(&self) -> bool {
        self.transaction.is_some()
    }

    /// Does nothing inside a transaction.
    pub fn begin(&mut self) {
        if !self.in_transaction() {
            let pending =
                Pending { settings: self.settings.clone(), dropped: List::new(), labels: RedBlackTreeSet::new() };
            self.transaction = Some(Transaction { savepoints: List::new(), prepared: List::new(), pending });
            self.add_savepoint(None);
        }
    }

    pub fn add_savepoint(&mut self, name: Option<&str>) {
        let Some(mut open) = self.transaction.take() else { return };
        let (name, pending, prepared) = (name.map(String::from), open.pending.clone(), open.prepared.len());
        open.savepoints.push_front_mut(Rc::new(Savepoint { name, catalog: self.clone(), pending, prepared }));
        self.transaction = Some(open);
    }

    /// Forgets the latest savepoint of the name, and those after it. Returns whether there was one.
    pub fn release(&mut self, name: &str) -> bool {
        let Some(open) = &mut self.transaction else { return false };
        open.unwind_to(Some(name)).is_some() && open.savepoints.drop_first_mut()
    }

    /// Goes back to the latest savepoint of the name, or to the start, and keeps it. Returns whether there was one.
    pub fn roll_back_to(&mut self, name: Option<&str>) -> bool {
        let Some(savepoint) = self.transaction.as_mut().and_then(|open| open.unwind_to(name)) else { return false };
        let mut later = core::mem::replace(self, savepoint.catalog.clone());
        let Some(mut open) = later.transaction.take() else { return false };
        // A prepared statement survives, but what it was checked against may be gone.
        while let Some((name, edition)) = open.prepared.first().filter(|_| open.prepared.len() > savepoint.prepared) {
            if *edition != self.edition() && later.prepared.contains_key(name) {
                later.prepared.insert_mut(name.clone(), Rc::new(Prepared { signature: None }));
            }
            open.prepared.drop_first_mut();
        }
        self.prepared = later.prepared;
        open.pending = savepoint.pending.clone();
        self.transaction = Some(open);
        // A custom setting loses its value, and keeps its name.
        self.change_settings(false, &|settings| settings.custom = later.settings.custom.clone());
        true
    }

    /// Ends the transaction. Returns the tables that the caller must drop.
    pub fn commit(&mut self) -> List<TypeId> {
        let Some(Transaction { pending, .. }) = self.transaction.take() else { return List::new() };
        self.settings = pending.settings;
        pending.dropped
    }

    pub fn drop_at_commit(&mut self, table: TypeId) {
        if let Some(open) = &mut self.transaction {
            open.pending.dropped.push_front_mut(table);
        }
    }

    /// Whether the open transaction has created the type, and has no savepoint.
    pub fn is_uncommitted_type(&self, id: TypeId) -> bool {
        let start = self.transaction.as_ref().and_then(|open| open.savepoints.first()).filter(|it| it.name.is_none());
        start.is_some_and(|start| id.0 as usize >= self.builtins.types.len() + start.catalog.types.len())
    }

    pub fn hold_label_until_commit(&mut self, id: TypeId, label: &str) {
        if let Some(open) = &mut self.transaction {
            open.pending.labels.insert_mut((id, label.into()));
        }
    }

    pub fn is_uncommitted_label(&self, id: TypeId, label: &str) -> bool {
        self.transaction.as_ref().is_some_and(|open| open.pending.labels.contains(&(id, String::from(label))))
    }

    /// A local change lasts to the end of the transaction, so outside one it has no effect.
    pub fn change_settings(&mut self, is_local: bool, change: &dyn Fn(&mut Settings)) {
        match &mut self.transaction {
            None if is_local => return,
            Some(open) if !is_local => change(&mut open.pending.settings),
            _ => {}
        }
        change(&mut self.settings);
    }

    pub fn add_prepared(&mut self, name: &str, prepared: Prepared) {
        self.prepared.insert_mut(name.into(), Rc::new(prepared));
        let edition = self.edition();
        if let Some(open) = &mut self.transaction {
            open.prepared.push_front_mut((name.into(), edition));
        }
    }

    fn edition(&self) -> Edition {
        (self.names.turns, self.types.len())
    }
}

impl Transaction {
    /// Forgets the savepoints after the latest one of the name, if there is one.
    fn unwind_to(&mut self, name: Option<&str>) -> Option<Rc<Savepoint>> {
        let later = self.savepoints.iter().position(|savepoint| savepoint.name.as_deref() == name)?;
        for _ in 0..later {
            self.savepoints.drop_first_mut();
        }
        self.savepoints.first().cloned()
    }
}
