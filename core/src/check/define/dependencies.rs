//! Declaring what a definition uses, and finding the uses that forbid a change.

use alloc::collections::BTreeSet;

use crate::catalog::{Catalog, Object, RelationKind, Type, TypeId};
use crate::check::Checker;
use crate::prelude::*;
use crate::tree::{ColumnRef, FormKind, Literal, NodeId, NodeKind, Plan};

impl Checker<'_> {
    /// A child's generated columns depend on its other columns, and on functions, as its parent's do.
    pub(super) fn inherit_column_links(&mut self, child: TypeId, parent: TypeId) {
        let in_child = |object: &Object| match object {
            Object::Column(_, name) => Object::Column(child, name.clone()),
            other => other.clone(),
        };
        let uses = self.catalog.uses_of_columns(parent);
        let inherited: Vec<_> = uses.map(|(generated, read)| (in_child(generated), in_child(read))).collect();
        inherited.into_iter().for_each(|(generated, read)| self.catalog.add_use(generated, read));
    }

    /// Makes `user` depend on the script's own objects that the expressions from `start` on use.
    pub(super) fn link_to_what_is_used(&mut self, user: Object, start: NodeId) {
        let mut used = self.used_since(start);
        // A domain's checks are linked as one, so a type that only a dropped one named must not be held back.
        used.retain(|used| {
            *used != user && !matches!((&user, used), (Object::Constraint(_), Object::Type(_) | Object::Column(..)))
        });
        used.into_iter().for_each(|used| self.catalog.add_use(user.clone(), used));
    }

    fn used_field(&self, row: Type, position: usize) -> Option<Object> {
        self.catalog.field_object(row.id, &self.catalog.fields(row)?.get(position)?.name)
    }

    /// The script's own objects that the nodes from `start` on use, and the relations that the statement reads.
    pub(super) fn used_since(&self, start: NodeId) -> BTreeSet<Object> {
        let mut used = set_of(self.relations.iter().copied().map(Object::Type));
        let keys = self.grouped_by_key.iter().filter_map(|&table| self.catalog.primary_key(table));
        used.extend(keys.map(|(key, _)| Object::Attachment(key)));
        for node in self.nodes_since(start) {
            used.extend(match &node.kind {
                &NodeKind::Column(ColumnRef { source: Some((plan, position)), .. }) => {
                    match self.analysis.plans[plan.0 as usize] {
                        Plan::Call { call, .. } if self.system.policy().holds_function_fields => {
                            self.used_field(self.ty(call), position)
                        }
                        _ => None,
                    }
                }
                NodeKind::Column(column) => column.relation.map(|table| Object::Column(table, column.name.clone())),
                &NodeKind::Field { position } if self.system.policy().checks_attachments => {
                    self.used_field(self.ty(node.children[0]), position)
                }
                NodeKind::Collate(collation) => Some(Object::Collation(*collation)),
                NodeKind::Cast(_) if node.ty.id == TypeId::REGCLASS => match &self.analysis[node.children[0]].kind {
                    NodeKind::Literal(Literal::Untyped(text)) => self.catalog.relation_in_text(text).map(Object::Type),
                    _ => None,
                },
                // The server records nothing for a path function's RETURNING.
                NodeKind::Form(form) if matches!(form.kind, FormKind::Table | FormKind::Path(_)) => None,
                NodeKind::Cast(_) | NodeKind::Form(_) if !self.catalog.is_builtin(node.ty.id) => {
                    Some(Object::Type(node.ty.id))
                }
                _ => None,
            });
            let called = node.resolution().and_then(|resolution| resolution.routine());
            used.extend(called.filter(|&id| !self.catalog.is_builtin_routine(id)).map(Object::Routine));
        }
        used
    }
}

/// A table's column that stores values of this type: as they are, in an array, or under domains.
pub(super) fn stored_use(catalog: &Catalog, id: TypeId) -> Option<(TypeId, String)> {
    let holds = |ty: TypeId| catalog.base(ty) == id || catalog.element(catalog.base(ty)) == Some(id);
    let (mut wrappers, mut tables) = (vec![id], Vec::new());
    while let Some(wrapper) = wrappers.pop() {
        for holder in catalog.holders_of(wrapper) {
            match *holder {
                Object::Type(outer) if holds(outer) => wrappers.push(outer),
                Object::Column(table, _) if catalog.get(table).relation == Some(RelationKind::Table) => {
                    tables.push(table);
                }
                _ => {}
            }
        }
    }
    let table = tables.into_iter().min_by_key(|&table| catalog.listing_order(table))?;
    let field = catalog.columns(table).iter().find(|field| holds(field.ty.id))?;
    Some((table, field.name.to_string()))
}
