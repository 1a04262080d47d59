//! What code that could not be followed to the end may have done to the catalog.
//!
//! A type or a relation whose name is known is marked as not modelled. A column that may have come, gone or changed is
//! kept with a type that is not modelled, so whatever reads it has no verdict, `*` included, and its table's other
//! columns keep theirs. The rest is a list, which only a rejection consults.

use alloc::rc::Rc;

use super::{
    Catalog, Category, Field, Implemented, Namespace, Object, RelationKind, RoutineId, Type, TypeId, TypeKind,
    position_of,
};
use crate::prelude::*;
use crate::syntax::ast::code::{Affected, Doubt, Effect, GAP, fits};

/// Beyond this many, one doubt of anything stands for the rest.
const MOST_DOUBTS: usize = 200;

impl Catalog {
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// Whether it is the type of a column that is in doubt.
    pub fn is_uncertain(&self, id: TypeId) -> bool {
        let definition = self.get(id);
        definition.is_anonymous() && matches!(definition.kind, TypeKind::Unmodelled)
    }

    /// What an extension's function does to the column that its parameters `table_name` and `column_name` name.
    pub fn effect_on_column(&self, id: RoutineId) -> Option<Effect> {
        let effect = match &*self.routine(id).name {
            "addgeometrycolumn" => Effect::Adds,
            "dropgeometrycolumn" => Effect::Drops,
            _ => return None,
        };
        self.extension_of(&Object::Routine(id)).and(Some(effect))
    }

    pub fn add_doubt(&mut self, doubt: &Doubt) {
        let (name, is_named) = (&*doubt.name, !doubt.name.contains(GAP));
        match doubt.affected {
            Affected::Type => {
                // Creating what is there fails or does nothing, and so does dropping what is not.
                let is_idle = match self.own_types_named(name).is_empty() {
                    true => doubt.effect == Effect::Drops,
                    false => doubt.effect == Effect::Adds,
                };
                if is_named && !is_idle {
                    self.set_unmodelled(Namespace::Types, name, true);
                }
                // A table comes and goes with its sequences and its keys.
                self.list_doubt(&Doubt::new(doubt.effect, Affected::Type, &format!("{name}_{GAP}_seq")));
                self.lose_track_of_attachments();
            }
            Affected::Function => {
                let own = self.own_routines_named(name);
                own.iter().for_each(|&id| self.set_implementation(Implemented::Routine(id), None));
                // One that is replaced keeps its types.
                if doubt.effect != Effect::Changes && !own.is_empty() {
                    self.set_unmodelled(Namespace::Routines, name, true);
                }
            }
            Affected::Extension if doubt.effect != Effect::Drops && self.installed(name).is_none() => {
                self.set_unknown_extension(name, true)
            }
            Affected::Column => {
                let mut tables: Vec<TypeId> = match doubt.table.contains(GAP) {
                    true => {
                        self.defined_types().filter(|&id| self.get(id).relation == Some(RelationKind::Table)).collect()
                    }
                    false => self.own_types_named(&doubt.table),
                };
                tables.retain(|&id| fits(&doubt.table, &self.get(id).name));
                for table in set_of(tables.into_iter().flat_map(|table| self.with_descendants(table))) {
                    self.doubt_columns(table, doubt.effect, name);
                }
                if doubt.effect == Effect::Loosens {
                    return;
                }
                self.lose_track_of_attachments();
            }
            Affected::Attachment | Affected::Anything => self.lose_track_of_attachments(),
            _ => {}
        }
        self.list_doubt(doubt);
    }

    pub(super) fn list_doubt(&mut self, doubt: &Doubt) {
        let doubt = if self.doubts.len() < MOST_DOUBTS { doubt.clone() } else { Doubt::anything() };
        if !self.doubts.contains(&doubt) {
            Rc::make_mut(&mut self.doubts).push(doubt);
        }
    }

    pub(super) fn doubt_columns(&mut self, table: TypeId, effect: Effect, name: &str) {
        let TypeKind::Composite { fields } = self.kind(table) else { return };
        let mut fields = fields.to_vec();
        let uncertain = Type::of(self.anonymous(Category::USER, TypeKind::Unmodelled)).nullable_if(true);
        // If it is not known which column went, each keeps its type, and only their number is in doubt.
        let is_unnamed = name.contains(GAP);
        if effect == Effect::Adds || effect == Effect::Drops && is_unnamed {
            fields.extend(position_of(&fields, name).is_none().then(|| Field::new(name.into(), uncertain)));
        } else {
            for field in fields.iter_mut().filter(|field| fits(name, &field.name)) {
                field.ty = if effect == Effect::Loosens { field.ty.nullable_if(true) } else { uncertain };
            }
        }
        if fields != self.columns(table) {
            self.set_columns(table, fields);
        }
    }
}
