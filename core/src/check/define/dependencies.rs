//! What depends on what, for DROP and for the changes that a view forbids.

use super::columns::parts;
use super::inheritance::partition_key;
use crate::catalog::{Catalog, RelationKind, RoutineId, SchemaId, TypeId, TypeKind};
use crate::check::Checker;
use crate::prelude::*;
use crate::span::Span;
use crate::tree::NodeKind;

/// Something that can be dropped.
#[derive(Clone, PartialEq)]
pub(super) enum Entry {
    /// A type or relation.
    Type(TypeId),
    Column(TypeId, String),
    Routine(RoutineId),
    Cast(TypeId, TypeId),
    Schema(SchemaId),
    /// Some default, check or foreign key of this table or domain.
    Constraint(TypeId),
}

#[derive(Clone)]
pub(super) struct Link {
    pub dependent: Entry,
    pub on: Entry,
    /// The dependent is a part of the other, and goes with it even without CASCADE.
    pub automatic: bool,
}

impl Checker<'_> {
    pub(super) fn link(&mut self, dependent: Entry, on: Entry, automatic: bool) {
        self.catalog.ledger.links.push(Link { dependent, on, automatic });
    }

    /// Forgets what `dependent` depended on.
    pub(super) fn unlink(&mut self, dependent: &Entry) {
        self.catalog.ledger.links.retain(|link| link.dependent != *dependent);
    }

    /// Makes a generated column depend on the columns that its expression, at `span`, reads.
    pub(super) fn link_generated_column(&mut self, table: TypeId, generated: &str, span: Span) {
        for member in family(self.catalog, table) {
            for node in self.analysis.nodes.iter().filter(|node| (span.start..span.end).contains(&node.span.start)) {
                if let NodeKind::Column(read) = &node.kind {
                    let (dependent, on) =
                        (Entry::Column(member, generated.into()), Entry::Column(member, read.name.clone()));
                    self.catalog.ledger.links.push(Link { dependent, on, automatic: false });
                }
            }
        }
    }

    /// A child's generated columns depend on its other columns as its parent's do.
    pub(super) fn inherit_column_links(&mut self, child: TypeId, parent: TypeId) {
        for index in 0..self.catalog.ledger.links.len() {
            if let Link { dependent: Entry::Column(owner, generated), on: Entry::Column(_, read), .. } =
                &self.catalog.ledger.links[index]
                && *owner == parent
            {
                self.link(Entry::Column(child, generated.clone()), Entry::Column(child, read.clone()), false);
            }
        }
    }

    /// Makes `dependent` depend on the script's own objects that this statement's expressions use.
    pub(super) fn link_to_what_is_used(&mut self, dependent: Entry) {
        let mut used: Vec<Entry> = Vec::new();
        let mut add = |entry: Entry| used.extend((entry != dependent && !used.contains(&entry)).then_some(entry));
        self.relations.iter().for_each(|&relation| add(Entry::Type(relation)));
        for node in &self.analysis.nodes {
            if let NodeKind::Column(column) = &node.kind {
                column.relation.into_iter().for_each(|relation| add(Entry::Column(relation, column.name.clone())));
            } else if !self.catalog.is_builtin(node.ty.id) && matches!(node.kind, NodeKind::Cast(_)) {
                // A default goes with its column, so only what it calls holds anything back.
                if !matches!(dependent, Entry::Constraint(_)) {
                    add(Entry::Type(node.ty.id));
                }
            }
            let called = node.resolution().and_then(|resolution| resolution.routine());
            called
                .filter(|&id| !self.catalog.is_builtin_routine(id))
                .into_iter()
                .for_each(|id| add(Entry::Routine(id)));
        }
        for on in used {
            self.link(dependent.clone(), on, false);
        }
    }
}

/// What depends directly on `entry`, and whether it goes automatically.
pub(super) fn dependents(catalog: &Catalog, entry: &Entry) -> Vec<(Entry, bool)> {
    let is_about =
        |on: &Entry| on == entry || matches!((on, entry), (Entry::Column(table, _), Entry::Type(id)) if table == id);
    let links = catalog.ledger.links.iter().filter(|link| is_about(&link.on));
    let mut found: Vec<(Entry, bool)> = links.map(|link| (link.dependent.clone(), link.automatic)).collect();
    match *entry {
        Entry::Type(id) => dependents_of_type(catalog, id, &mut found),
        Entry::Schema(schema) => {
            found.extend(
                catalog
                    .defined_types()
                    .filter(|&id| catalog.get(id).schema == schema)
                    .map(|id| (Entry::Type(id), false)),
            );
            let routines = catalog.defined_routines().filter(|&id| catalog.routine(id).schema == schema);
            found.extend(routines.map(|id| (Entry::Routine(id), false)));
        }
        _ => {}
    }
    found
}

fn dependents_of_type(catalog: &Catalog, id: TypeId, found: &mut Vec<(Entry, bool)>) {
    found.push((Entry::Constraint(id), true));
    for other in catalog.defined_types() {
        let definition = catalog.get(other);
        match &definition.kind {
            TypeKind::Composite { fields } if matches!(definition.relation, None | Some(RelationKind::Table)) => {
                let columns = fields.iter().filter(|field| field.ty.id == id);
                found.extend(columns.map(|field| (Entry::Column(other, field.name.to_string()), false)));
            }
            kind if parts(catalog, other).contains(&id) => {
                found.push((Entry::Type(other), matches!(kind, TypeKind::Array { .. } | TypeKind::Multirange { .. })));
            }
            _ => {}
        }
    }
    let is_partitioned = partition_key(catalog, id).is_some();
    let children = catalog.parents.iter().filter(|(_, parent)| *parent == id);
    found.extend(children.map(|&(child, _)| (Entry::Type(child), is_partitioned)));
    for routine_id in catalog.defined_routines() {
        let routine = catalog.routine(routine_id);
        if routine.result == id
            || routine.parameters.contains(&id)
            || routine.details.outputs.iter().any(|output| output.ty.id == id)
        {
            found.push((Entry::Routine(routine_id), false));
        }
    }
    let casts = catalog.casts.iter().filter(|cast| cast.source == id || cast.target == id);
    found.extend(casts.map(|cast| (Entry::Cast(cast.source, cast.target), false)));
}

/// The sequences behind the table's serial and identity columns.
pub(super) fn owned_sequences(catalog: &Catalog, table: TypeId) -> Vec<TypeId> {
    let owned = |link: &Link| match *link {
        Link { dependent: Entry::Type(sequence), on: Entry::Column(owner, _), automatic: true } if owner == table => {
            Some(sequence)
        }
        _ => None,
    };
    catalog.ledger.links.iter().filter_map(owned).collect()
}

/// The table, then every table that takes its columns from it.
pub(super) fn family(catalog: &Catalog, table: TypeId) -> Vec<TypeId> {
    let mut family = vec![table];
    let mut next = 0;
    while let Some(&member) = family.get(next) {
        next += 1;
        for &(child, _) in catalog.parents.iter().filter(|(_, parent)| *parent == member) {
            if !family.contains(&child) {
                family.push(child);
            }
        }
    }
    family
}

/// A table's column that stores values of this type.
pub(super) fn stored_use(catalog: &Catalog, id: TypeId) -> Option<(TypeId, String)> {
    let mut tables = catalog.defined_types().filter(|&table| catalog.get(table).relation == Some(RelationKind::Table));
    tables.find_map(|table| {
        let holds = |ty: TypeId| catalog.base(ty) == id || catalog.element(catalog.base(ty)) == Some(id);
        let field = catalog.columns(table).iter().find(|field| holds(field.ty.id))?;
        Some((table, field.name.to_string()))
    })
}
