//! Which tables take their columns from which: children, partitions and typed tables.

use super::graph::Side;
use super::{Catalog, Object, Tie, TypeId};
use crate::prelude::*;

impl Catalog {
    pub fn add_parent(&mut self, child: TypeId, parent: TypeId) {
        self.graph.link(Object::Type(child), Tie::Inherits, Object::Type(parent));
    }

    pub fn remove_parent(&mut self, child: TypeId, parent: TypeId) {
        self.graph.unlink(&Object::Type(child), Tie::Inherits, Some(&Object::Type(parent)));
    }

    /// Each type that the table inherits from, is a partition of, or is declared OF.
    pub fn parents_of(&self, table: TypeId) -> impl Iterator<Item = TypeId> {
        relatives(&self.graph.needs, table)
    }

    pub fn inherits(&self, child: TypeId, ancestor: TypeId) -> bool {
        lineage(&self.graph.needs, self.base(child))[1..].contains(&ancestor)
    }

    pub fn partitions_of(&self, table: TypeId) -> Vec<TypeId> {
        relatives(&self.graph.dependents, table).take_while(|_| self.partition_key(table).is_some()).collect()
    }

    /// The table, then every table that it takes its columns from.
    pub fn with_ancestors(&self, table: TypeId) -> Vec<TypeId> {
        lineage(&self.graph.needs, table)
    }

    /// The table, then every table that takes its columns from it.
    pub fn with_descendants(&self, table: TypeId) -> Vec<TypeId> {
        lineage(&self.graph.dependents, table)
    }
}

fn relatives(side: &Side, table: TypeId) -> impl Iterator<Item = TypeId> {
    side.of(Tie::Inherits, &Object::Type(table)).filter_map(Object::ty)
}

/// The table, then its relatives on one side, nearest first.
fn lineage(side: &Side, table: TypeId) -> Vec<TypeId> {
    let (mut lineage, mut seen) = (vec![table], set_of([table]));
    let mut next = 0;
    while let Some(&member) = lineage.get(next) {
        lineage.extend(relatives(side, member).filter(|&relative| seen.insert(relative)));
        next += 1;
    }
    lineage
}
