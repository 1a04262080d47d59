//! The extensions that a script has installed.
//!
//! A known extension's types, routines and casts are added like the script's own, so they resolve and are explained
//! like any other. They are added in one go, so a run of ids says which are its members.

use alloc::rc::Rc;
use core::ops::Range;

use rpds::{RedBlackTreeMap, RedBlackTreeSet};

use super::extension_data::{Extension, ExtensionType, Sampler, in_release};
use super::{
    Builtins, CastDef, Catalog, DomainCheck, Object, Routine, RoutineId, SchemaId, Tie, TypeDef, TypeId, TypeKind,
};
use crate::prelude::*;

#[derive(Clone, Default)]
pub(super) struct Extensions {
    installed: RedBlackTreeMap<&'static str, Rc<Installed>>,
    /// The names of those whose contents are not known.
    unknown: RedBlackTreeSet<String>,
}

#[derive(Clone)]
pub struct Installed {
    pub extension: &'static Extension,
    pub schema: SchemaId,
    /// In the order of their ids.
    types: Vec<&'static ExtensionType>,
    first_type: u32,
    pub routines: Range<u32>,
    pub casts: Vec<CastDef>,
}

/// Something that an extension is about to add.
pub enum Member {
    Type(TypeDef),
    Routine(Routine),
    Cast(CastDef),
}

impl Installed {
    pub fn types(&self) -> impl Iterator<Item = TypeId> + use<> {
        (self.first_type..self.first_type + self.types.len() as u32).map(TypeId)
    }

    pub fn members(&self) -> impl Iterator<Item = Object> {
        let routines = self.routines.clone().map(|id| Object::Routine(RoutineId(id)));
        let casts = self.casts.iter().map(|cast| Object::Cast(cast.source, cast.target));
        self.types().map(Object::Type).chain(routines).chain(casts)
    }

    fn ty(&self, id: TypeId) -> Option<&'static ExtensionType> {
        self.types.get(id.0.checked_sub(self.first_type)? as usize).copied()
    }
}

impl Catalog {
    /// The extension of this name that whycast has data on, whether or not this release has it.
    pub fn known_extension(&self, name: &str) -> Option<&'static Extension> {
        self.builtins.extensions.iter().find(|extension| extension.name == name)
    }

    pub fn installed(&self, name: &str) -> Option<&Installed> {
        self.extensions.installed.get(name).map(|installed| &**installed)
    }

    /// Some extension that may have defined anything, if there is one.
    pub fn unknown_extension(&self) -> Option<&str> {
        self.extensions.unknown.first().map(String::as_str)
    }

    pub fn is_unknown_extension(&self, name: &str) -> bool {
        self.extensions.unknown.contains(name)
    }

    pub fn set_unknown_extension(&mut self, name: &str, is_unknown: bool) {
        match is_unknown {
            true => self.extensions.unknown.insert_mut(name.into()),
            false => drop(self.extensions.unknown.remove_mut(name)),
        }
    }

    /// One that only one of the two has becomes unknown.
    pub(super) fn join_extensions(&mut self, other: &Catalog) {
        let own = self.extensions.installed.clone();
        for name in own.keys().chain(other.extensions.installed.keys()) {
            if own.contains_key(name) != other.extensions.installed.contains_key(name) {
                self.set_unknown_extension(name, true);
            }
        }
        other.extensions.unknown.iter().for_each(|name| self.set_unknown_extension(name, true));
    }

    /// The name of the extension that a type, routine or cast came with.
    pub fn extension_of(&self, object: &Object) -> Option<&'static str> {
        // Every call asks, and most scripts have none.
        if self.extensions.installed.is_empty() {
            return None;
        }
        let has = |installed: &&Rc<Installed>| match *object {
            Object::Type(id) => installed.ty(id).is_some(),
            Object::Routine(id) => installed.routines.contains(&id.0),
            Object::Cast(source, target) => installed.casts.iter().any(|it| (it.source, it.target) == (source, target)),
            _ => false,
        };
        self.extensions.installed.values().find(has).map(|installed| installed.extension.name)
    }

    /// What the extension that a type came with says of it, beyond its definition.
    pub fn extension_type(&self, id: TypeId) -> Option<&'static ExtensionType> {
        self.extensions.installed.values().find_map(|installed| installed.ty(id))
    }

    pub(super) fn all_installed(&self) -> impl Iterator<Item = &Installed> {
        self.extensions.installed.values().map(|installed| &**installed)
    }

    pub fn sampler(&self, qualifier: Option<SchemaId>, name: &str) -> Option<&'static Sampler> {
        let visible = self.extensions.installed.values().filter(|it| self.search_rank(it.schema, qualifier).is_some());
        visible.flat_map(|it| in_release(it.extension.samplers, self.builtins.release)).find(|it| it.name == name)
    }

    /// What the extension requires must be installed. `admit` sees each member first, and may refuse it; the caller then
    /// reverts the catalog.
    pub fn install<E>(
        &mut self,
        extension: &'static Extension,
        schema: SchemaId,
        admit: &mut dyn FnMut(&mut Catalog, Member) -> Result<(), E>,
    ) -> Result<(), E> {
        let release = self.builtins.release;
        let types: Vec<&ExtensionType> = in_release(extension.types, release).collect();
        for ty in &types {
            admit(self, Member::Type(TypeDef { schema, ..ty.unpack() }))?;
        }
        let first_type = (self.builtins.types.len() + self.types.len()) as u32;
        let first_routine = (self.builtins.routines.len() + self.routines.len()) as u32;
        let routines = first_routine..first_routine;
        let mut installed = Installed { extension, schema, types, first_type, routines, casts: Vec::new() };
        self.extensions.installed.insert_mut(extension.name, Rc::new(installed.clone()));

        for ty in &installed.types {
            self.add_member_type(ty, schema);
        }
        for routine in extension.routines(release) {
            let routine = Routine { schema, ..self.renumbered_routine(routine) };
            admit(self, Member::Routine(routine.clone()))?;
            installed.routines.end = self.add_routine(routine).0 + 1;
        }
        for cast in in_release(extension.casts, release) {
            let cast = CastDef { source: self.renumbered(cast.source), target: self.renumbered(cast.target), ..*cast };
            admit(self, Member::Cast(cast))?;
            self.add_cast(cast);
            installed.casts.push(cast);
        }
        self.extensions.installed.insert_mut(extension.name, Rc::new(installed));

        let mut routines = (first_routine..(self.builtins.routines.len() + self.routines.len()) as u32).map(RoutineId);
        self.has_defining_code |= routines.any(|id| self.effect_on_column(id).is_some());

        let object = Object::Extension(extension.name);
        self.graph.link(object.clone(), Tie::InSchema, Object::Schema(schema));
        extension.requires.iter().for_each(|required| self.add_use(object.clone(), Object::Extension(required)));
        Ok(())
    }

    /// Puts another release's built-ins under the same definitions, for a trial. The installed extensions gain the
    /// routines that they have there, unless those need a new type.
    pub fn change_release(&mut self, builtins: &'static Builtins) {
        let from = core::mem::replace(&mut self.builtins, builtins).release;
        for installed in self.extensions.installed.clone().values() {
            for routine in installed.extension.routines_gained(from, builtins.release) {
                let routine = Routine { schema: installed.schema, ..self.renumbered_routine(routine) };
                let is_new =
                    self.find_routines(Some(routine.schema), &routine.name, Some(&routine.parameters)).is_empty();
                if is_new && routine.result != TypeId::UNKNOWN && !routine.parameters.contains(&TypeId::UNKNOWN) {
                    self.add_routine(routine);
                }
            }
        }
    }

    /// Records the extension's new schema. The caller moves its members.
    pub fn relocate(&mut self, name: &'static str, schema: SchemaId) {
        if let Some(installed) = self.extensions.installed.get_mut(name) {
            Rc::make_mut(installed).schema = schema;
            self.graph.unlink(&Object::Extension(name), Tie::InSchema, None);
            self.graph.link(Object::Extension(name), Tie::InSchema, Object::Schema(schema));
        }
    }

    pub(super) fn uninstall(&mut self, name: &'static str) {
        self.extensions.installed.remove_mut(name);
        self.graph.unlink(&Object::Extension(name), Tie::InSchema, None);
    }

    /// The id that one of an installed extension's types has here, from the one that it has in the data.
    pub fn renumbered(&self, id: TypeId) -> TypeId {
        if self.is_builtin(id) {
            return id;
        }
        let within = |installed: &Rc<Installed>| {
            installed.types.iter().zip(installed.types()).find(|(ty, _)| ty.id == id).map(|(_, id)| id)
        };
        self.extensions.installed.values().find_map(within).unwrap_or(TypeId::UNKNOWN)
    }

    fn add_member_type(&mut self, ty: &ExtensionType, schema: SchemaId) {
        let mut definition = TypeDef { schema, ..ty.unpack() };
        definition.array = definition.array.map(|id| self.renumbered(id));
        definition.raw_element = definition.raw_element.map(|id| self.renumbered(id));
        match &mut definition.kind {
            TypeKind::Array { element } => {
                element.id = self.renumbered(element.id);
                definition.collatable = self.get(element.id).collatable;
            }
            TypeKind::Domain { base, .. } => base.id = self.renumbered(base.id),
            TypeKind::Range { subtype: part } | TypeKind::Multirange { range: part } => *part = self.renumbered(*part),
            TypeKind::Composite { fields } => {
                fields.to_mut().iter_mut().for_each(|field| field.ty.id = self.renumbered(field.ty.id));
            }
            _ => {}
        }
        let id = self.add_type(definition);
        if ty.is_checked {
            let check = DomainCheck { term: Default::default(), name: String::new(), condition: None };
            self.edit_particulars(id, |domain| domain.domain_checks.push(check));
        }
    }

    fn renumbered_routine(&self, mut routine: Routine) -> Routine {
        let details = &mut *routine.details;
        let outputs = details.outputs.to_mut().iter_mut().map(|output| &mut output.ty.id);
        let inputs = routine.parameters.to_mut().iter_mut().chain(details.defaults.to_mut());
        inputs.chain(outputs).chain([&mut routine.result]).for_each(|id| *id = self.renumbered(*id));
        routine
    }
}
