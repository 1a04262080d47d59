//! The only code that adds, changes or drops types, routines and casts. It keeps the names and the links in step.

use super::dependencies::{DECLARED, Derived};
use super::names::Place;
use super::{
    CastDef, Catalog, Field, Implementation, Implemented, Object, Partitioning, Routine, RoutineId, Tie, TypeDef,
    TypeId, TypeKind,
};
use crate::prelude::*;

impl Catalog {
    pub fn add_type(&mut self, definition: TypeDef) -> TypeId {
        let id = TypeId((self.builtins.types.len() + self.types.len()) as u32);
        let is_named = !definition.is_anonymous();
        self.types.push_back_mut(definition);
        if is_named {
            self.name_type(id, &Derived::new());
        }
        id
    }

    /// Changes one of the script's own types, its name included. Does nothing to a built-in one.
    pub fn edit_type(&mut self, id: TypeId, edit: &mut dyn FnMut(&mut TypeDef)) {
        let Some(index) = (id.0 as usize).checked_sub(self.builtins.types.len()) else { return };
        let (links, schema) = (self.take_type_name(id), self.get(id).schema);
        edit(&mut self.types[index]);
        if self.get(id).schema != schema {
            self.follow_table_move(id, schema);
        }
        if let Some(links) = links {
            self.name_type(id, &links);
        }
    }

    pub fn set_columns(&mut self, id: TypeId, mut fields: Vec<Field>) {
        self.edit_type(id, &mut |ty| ty.kind = TypeKind::Composite { fields: core::mem::take(&mut fields).into() });
    }

    /// Makes a type unreachable by name. What it was declared to need stays, since it may live on under another.
    pub fn unname_type(&mut self, id: TypeId) {
        if let Some(links) = self.take_type_name(id) {
            self.relink(&links, &Derived::new());
        }
    }

    fn name_type(&mut self, id: TypeId, earlier_links: &Derived) {
        let definition = self.get(id);
        let (name, place) = (definition.name.clone(), Place::of_type(id, definition));
        self.names.give(&name, place);
        self.relink(earlier_links, &self.derive_for_type(id));
    }

    /// Returns the links that the type has in the index, if it had its name.
    fn take_type_name(&mut self, id: TypeId) -> Option<Derived> {
        let definition = self.get(id);
        let (name, place) = (definition.name.clone(), Place::of_type(id, definition));
        self.names.take(&name, &place).then(|| self.derive_for_type(id))
    }

    /// Makes all that refers to a column follow it to its new name.
    pub fn follow_column_rename(&mut self, table: TypeId, old: &str, new: &str) {
        let (from, to) = (Object::Column(table, old.into()), Object::Column(table, new.into()));
        self.rename_in_attachments(table, old, new);
        DECLARED.into_iter().for_each(|tie| self.graph.rename(tie, &from, &to));
        if let Some(particulars) = self.particulars.get_mut(&table) {
            if particulars.redeclared.remove(old) {
                particulars.redeclared.insert(new.into());
            }
            if let Some(Partitioning { key, terms, .. }) = &mut particulars.partitioning {
                key.iter_mut().filter(|key| key.name == old).for_each(|key| key.name = new.to_string().into());
                terms
                    .iter_mut()
                    .flat_map(|term| term.columns_mut())
                    .filter(|name| *name == old)
                    .for_each(|name| *name = new.into());
            }
        }
        let views: Vec<TypeId> = self.users_of(&Object::Type(table)).filter_map(Object::ty).chain([table]).collect();
        for view in views {
            let passage = self.particulars.get_mut(&view).and_then(|particulars| particulars.passage.as_mut());
            let Some(passage) = passage.filter(|passage| passage.base == Ok(table)) else { continue };
            passage.columns.iter_mut().flatten().filter(|name| *name == old).for_each(|name| *name = new.into());
        }
    }

    pub fn add_routine(&mut self, routine: Routine) -> RoutineId {
        let id = RoutineId((self.builtins.routines.len() + self.routines.len()) as u32);
        self.routines.push_back_mut(routine);
        self.name_routine(id);
        id
    }

    /// Replaces one of the script's own routines, keeping its id. Does nothing to a built-in one.
    pub fn replace_routine(&mut self, id: RoutineId, routine: Routine) {
        let Some(index) = (id.0 as usize).checked_sub(self.builtins.routines.len()) else { return };
        self.unname_routine(id);
        self.routines.set_mut(index, routine);
        self.name_routine(id);
    }

    fn name_routine(&mut self, id: RoutineId) {
        let routine = self.routine(id);
        self.names.give(&routine.name.clone(), Place::of_routine(id, routine));
        self.relink(&Derived::new(), &self.derive_for_routine(id));
    }

    fn unname_routine(&mut self, id: RoutineId) {
        let routine = self.routine(id);
        self.names.take(&routine.name.clone(), &Place::of_routine(id, routine));
        self.relink(&self.derive_for_routine(id), &Derived::new());
    }

    pub fn add_cast(&mut self, cast: CastDef) {
        self.casts_made += 1;
        self.casts.insert_mut((cast.source, cast.target), (self.casts_made, cast));
        self.relink(&Derived::new(), &self.derive_for_cast(cast.source, cast.target));
    }

    pub fn set_implementation(&mut self, implemented: Implemented, implementation: Option<Implementation>) {
        match implementation {
            Some(implementation) => self.implementations.insert_mut(implemented, implementation),
            None => drop(self.implementations.remove_mut(&implemented)),
        }
    }

    /// Drops the object alone, with its links to what it depends on. The caller drops what depends on it.
    pub fn remove(&mut self, object: &Object) {
        self.forget_declared(object);
        match *object {
            Object::Type(id) => {
                self.unname_type(id);
                self.graph.unlink(object, Tie::Inherits, None);
                self.particulars.remove_mut(&id);
                let columns: Vec<Object> = self.uses_of_columns(id).map(|(column, _)| column.clone()).collect();
                columns.iter().for_each(|column| self.forget_declared(column));
            }
            Object::Column(table, ref name) => self.remove_column(table, name),
            Object::Routine(id) => {
                self.unname_routine(id);
                self.set_implementation(Implemented::Routine(id), None);
            }
            Object::Cast(source, target) => {
                self.casts.remove_mut(&(source, target));
                self.relink(&self.derive_for_cast(source, target), &Derived::new());
                self.set_implementation(Implemented::Cast { source, target }, None);
            }
            Object::Attachment(id) => self.remove_attachment(id),
            Object::Schema(schema) => self.unname_schema(schema),
            Object::Collation(id) => self.unname_collation(id),
            Object::Extension(name) => self.uninstall(name),
            // Which check used what is not kept, so a domain that survives has them all in doubt.
            Object::Constraint(owner) => {
                let checks = self.particulars.get_mut(&owner).into_iter().flat_map(|it| &mut it.domain_checks);
                checks.for_each(|check| check.condition = None);
            }
        }
    }

    /// Goes back to a clone that was made before a statement. The types, routines and schemas that it made keep their
    /// ids, since its error may speak of them, but nothing leads to them.
    pub fn revert_to(&mut self, earlier: Catalog) {
        let later = core::mem::replace(self, earlier);
        (self.types.len()..later.types.len()).for_each(|index| self.types.push_back_mut(later.types[index].clone()));
        for index in self.schemas.len()..later.schemas.len() {
            self.schemas.push_back_mut(later.schemas[index].clone());
        }
        for index in self.routines.len()..later.routines.len() {
            self.routines.push_back_mut(later.routines[index].clone());
        }
    }

    fn remove_column(&mut self, table: TypeId, name: &str) {
        let mut fields = self.columns(table).to_vec();
        fields.retain(|field| field.name != name);
        self.set_columns(table, fields);
        if let Some(particulars) = self.particulars.get_mut(&table) {
            particulars.redeclared.remove(name);
        }
    }
}
