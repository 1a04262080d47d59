//! Makes one catalog of the two that a branch may leave. Only the names that differ between them come into doubt.

use super::{Catalog, Implemented, Namespace, Object, RoutineId, Type, TypeId, TypeKind, position_of};
use crate::prelude::*;
use crate::syntax::ast::code::{Affected, Doubt, Effect, GAP};

impl Catalog {
    /// From here on, catalogs that descend from this one can be joined, at the cost of what they change.
    pub fn keep_journal(&mut self, keeps: bool) {
        self.names.journal = keeps.then(Default::default);
    }

    /// `other` was put aside by a clone, and this one went on from an earlier clone by way of `revert_to`.
    pub fn join(&mut self, mut other: Catalog) {
        let [own, others] = self.names.written_since_parting(&other.names);
        // The outcome that did less is kept, and so has no need of what the other made.
        if others.len() < own.len() {
            let later = self.clone();
            self.revert_to(core::mem::replace(&mut other, later));
        }
        for name in set_of(own.into_iter().chain(others)) {
            self.join_types(&other, &name);
            self.join_routines(&other, &name);
            if self.schema(&name).is_some() != other.schema(&name).is_some() {
                self.doubt_existence(Affected::Schema, &name);
            }
            for namespace in [Namespace::Types, Namespace::Routines] {
                if other.is_unmodelled(namespace, &name) {
                    self.set_unmodelled(namespace, &name, true);
                }
            }
        }
        // A collation that either has made is taken to exist, as one of the operating system's is.
        let (own, others) = (self.collations_beyond(&other), other.collations_beyond(self));
        own.iter().chain(&others).for_each(|(name, _)| self.doubt_existence(Affected::Type, name));
        for (name, schema) in others {
            self.add_collation(schema, &name);
        }
        other.doubts.iter().for_each(|doubt| self.list_doubt(doubt));
        self.join_extensions(&other);
        self.has_defining_code |= other.has_defining_code;
        if other.has_unknown_attachments() {
            self.lose_track_of_attachments();
        }
        if (self.casts_made, self.casts.size()) != (other.casts_made, other.casts.size()) {
            self.doubt_existence(Affected::Conversion, GAP);
        }
        if self.settings.search_path != other.settings.search_path {
            self.add_doubt(&Doubt::anything());
        }
        let [own, others] =
            [&self.settings, &other.settings].map(|it| (it.time_zone.clone(), it.changed_formats.clone()));
        if own != others {
            self.change_settings(false, &|settings| settings.time_zone = None);
        }
    }

    fn doubt_existence(&mut self, affected: Affected, name: &str) {
        self.list_doubt(&Doubt::new(Effect::Adds, affected, name));
        self.list_doubt(&Doubt::new(Effect::Drops, affected, name));
    }

    /// Whether a type of this catalog is one of the other's, or was made there under the same name.
    fn is_alike(&self, own: TypeId, other: &Catalog, others: TypeId) -> bool {
        let place = |catalog: &'_ Catalog, id| {
            (String::from(catalog.schema_name(catalog.get(id).schema)), catalog.get(id).name.clone())
        };
        own == others || place(self, own) == place(other, others)
    }

    fn are_alike(&self, own: &[TypeId], other: &Catalog, others: &[TypeId]) -> bool {
        own.len() == others.len() && own.iter().zip(others).all(|(&a, &b)| self.is_alike(a, other, b))
    }

    fn join_types(&mut self, other: &Catalog, name: &str) {
        let (own, others) = (self.own_types_named(name), other.own_types_named(name));
        let mut agree = own.len() == others.len();
        for id in own {
            let twin = others.iter().find(|&&twin| self.is_alike(id, other, twin));
            agree &= twin.is_some_and(|&twin| self.join_type(id, other, twin));
        }
        if !agree {
            self.set_unmodelled(Namespace::Types, name, true);
            self.doubt_existence(Affected::Type, name);
            self.lose_track_of_attachments();
        }
    }

    /// Returns whether they are alike enough for the name to stay.
    fn join_type(&mut self, id: TypeId, other: &Catalog, twin: TypeId) -> bool {
        let (own, others) = (self.get(id), other.get(twin));
        match (&own.kind, &others.kind) {
            _ if own.relation != others.relation => false,
            (TypeKind::Composite { .. }, TypeKind::Composite { .. }) => self.join_columns(id, other, twin),
            (TypeKind::Enum { labels }, TypeKind::Enum { labels: others }) => {
                let mut differing: Vec<String> = labels.iter().chain(others).cloned().collect();
                differing.retain(|label| labels.contains(label) != others.contains(label));
                differing.iter().for_each(|label| self.doubt_existence(Affected::Label, label));
                true
            }
            (TypeKind::Domain { base, not_null }, TypeKind::Domain { base: others, not_null: others_not_null }) => {
                not_null == others_not_null && self.is_same_type(*base, other, *others)
            }
            (kind, others) => {
                core::mem::discriminant(kind) == core::mem::discriminant(others)
                    && self.are_alike(&self.components(id), other, &other.components(twin))
            }
        }
    }

    fn is_same_type(&self, own: Type, other: &Catalog, others: Type) -> bool {
        own.modifier == others.modifier && self.is_alike(own.id, other, others.id)
    }

    fn join_columns(&mut self, id: TypeId, other: &Catalog, twin: TypeId) -> bool {
        let (own, others) = (self.columns(id).to_vec(), other.columns(twin));
        let names = |catalog: &Catalog, id| set_of(catalog.attachments_of(id).map(|(_, it)| it.name.clone()));
        if names(self, id) != names(other, twin) {
            self.add_doubt(&Doubt::new(Effect::Adds, Affected::Attachment, GAP));
        }
        let table = self.get(id).name.clone();
        let mut differing = Vec::new();
        let mut last = None;
        for field in &own {
            let position = position_of(others, &field.name);
            match position.map(|position| &others[position]) {
                Some(_) if position < last => return false,
                Some(twin) if !self.is_same_type(field.ty, other, twin.ty) => differing.push((Effect::Changes, field)),
                Some(twin) if (field.ty.nullable, field.filled) == (twin.ty.nullable, twin.filled) => {}
                Some(_) => differing.push((Effect::Loosens, field)),
                None => differing.push((Effect::Changes, field)),
            }
            last = position.or(last);
        }
        let added = others.iter().filter(|field| position_of(&own, &field.name).is_none());
        for (effect, field) in differing.into_iter().chain(added.map(|field| (Effect::Adds, field))) {
            self.doubt_columns(id, effect, &field.name);
            self.list_doubt(&Doubt::of_column(effect, &table, &field.name));
        }
        true
    }

    fn join_routines(&mut self, other: &Catalog, name: &str) {
        // An extension that only one has is in doubt as a whole.
        let listed = |catalog: &Catalog| {
            let mut ids = catalog.own_routines_named(name);
            ids.retain(|&id| catalog.extension_of(&Object::Routine(id)).is_none());
            ids
        };
        let (own, others) = (listed(self), listed(other));
        let is_twin = |id: RoutineId, twin: RoutineId| {
            let types = |catalog: &Catalog, id| {
                let routine = catalog.routine(id);
                let outputs = routine.details.outputs.iter().map(|output| output.ty.id);
                routine.parameters.iter().copied().chain([routine.result]).chain(outputs).collect::<Vec<_>>()
            };
            let (a, b) = (self.routine(id), other.routine(twin));
            (self.schema_name(a.schema), a.kind, a.returns_set) == (other.schema_name(b.schema), b.kind, b.returns_set)
                && self.are_alike(&types(self, id), other, &types(other, twin))
        };
        if own.len() == others.len() && own.iter().all(|&id| others.iter().any(|&twin| is_twin(id, twin))) {
            // Their bodies may differ.
            return own.into_iter().for_each(|id| self.set_implementation(Implemented::Routine(id), None));
        }
        let kinds = own.iter().map(|&id| self.routine(id).kind).chain(others.iter().map(|&id| other.routine(id).kind));
        let is_operator = { kinds }.any(|kind| kind.is_operator());
        let affected = if is_operator { Affected::Conversion } else { Affected::Function };
        self.add_doubt(&Doubt::new(Effect::Adds, affected, name));
        self.doubt_existence(affected, name);
    }
}
