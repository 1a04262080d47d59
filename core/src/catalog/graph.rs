//! The links between objects, sorted from both ends so that following one never looks at the others.

use rpds::RedBlackTreeSet;

use super::{Object, Tie, TypeId};
use crate::prelude::*;

/// A link as one of its ends sees it. The order of the fields keeps an object's links of one kind together, oldest first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    tie: Tie,
    near: Object,
    turn: u64,
    far: Object,
}

impl Edge {
    fn reversed(&self) -> Edge {
        Edge { near: self.far.clone(), far: self.near.clone(), ..*self }
    }
}

/// Every link, seen from the same end.
#[derive(Clone, Default)]
pub(super) struct Side(RedBlackTreeSet<Edge>);

impl Side {
    /// What is at the other end of the object's links.
    pub fn of(&self, tie: Tie, object: &Object) -> impl Iterator<Item = &Object> + use<'_> {
        self.edges(tie, object).map(|edge| &edge.far)
    }

    /// Both ends of the links of all the table's columns, the column first.
    pub fn of_columns(&self, tie: Tie, table: TypeId) -> impl Iterator<Item = (&Object, &Object)> {
        self.starting_at(tie, Object::Column(table, String::new()))
            .take_while(move |edge| matches!(edge.near, Object::Column(owner, _) if owner == table))
            .map(|edge| (&edge.near, &edge.far))
    }

    fn edges(&self, tie: Tie, object: &Object) -> impl Iterator<Item = &Edge> + use<'_> {
        let object = object.clone();
        self.starting_at(tie, object.clone()).take_while(move |edge| edge.near == object)
    }

    fn starting_at(&self, tie: Tie, near: Object) -> impl Iterator<Item = &Edge> {
        let least = Edge { tie, near, turn: 0, far: Object::Type(TypeId(0)) };
        self.0.range(least..).take_while(move |edge| edge.tie == tie)
    }
}

#[derive(Clone, Default)]
pub(super) struct Graph {
    /// From an object to what depends on it.
    pub dependents: Side,
    /// From an object to what it depends on.
    pub needs: Side,
    turns: u64,
}

impl Graph {
    pub fn link(&mut self, dependent: Object, tie: Tie, on: Object) {
        self.turns += 1;
        self.insert(Edge { tie, near: dependent, turn: self.turns, far: on });
    }

    /// Removes the dependent's links of one kind: those to `on`, or else all.
    pub fn unlink(&mut self, dependent: &Object, tie: Tie, on: Option<&Object>) {
        let edges = self.needs.edges(tie, dependent).filter(|edge| on.is_none_or(|on| edge.far == *on));
        for edge in edges.cloned().collect::<Vec<_>>() {
            self.remove(&edge);
        }
    }

    /// Moves the links of one kind at either end of `old` to `new`. They keep their places in the order.
    pub fn rename(&mut self, tie: Tie, old: &Object, new: &Object) {
        let incoming = self.dependents.edges(tie, old).map(Edge::reversed);
        let renamed = |end: Object| if end == *old { new.clone() } else { end };
        for edge in self.needs.edges(tie, old).cloned().chain(incoming).collect::<Vec<_>>() {
            self.remove(&edge);
            self.insert(Edge { near: renamed(edge.near), far: renamed(edge.far), ..edge });
        }
    }

    fn insert(&mut self, need: Edge) {
        self.dependents.0.insert_mut(need.reversed());
        self.needs.0.insert_mut(need);
    }

    fn remove(&mut self, need: &Edge) {
        self.dependents.0.remove_mut(&need.reversed());
        self.needs.0.remove_mut(need);
    }
}
