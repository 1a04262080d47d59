//! Types, casts, routines and relations: a system's static built-ins under the script's own definitions.
//!
//! An id stays valid for the life of the catalog: dropping an object only unlinks its name.

mod names;
mod packed;
mod routines;
mod shared;
mod structure;
mod types;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;

pub use names::{Namespace, SchemaId};
pub use packed::{Block, Table};
pub use routines::*;
pub use types::*;

use crate::check::define::Ledger;
use crate::prelude::*;
use crate::tree::Expression;
use names::Named;
use shared::Shared;

/// One system's built-ins, compiled from `data/`.
pub struct Builtins {
    pub types: &'static Table<TypeDef>,
    /// Sorted by name. Leaves out the known types that the system lacks.
    pub types_by_name: &'static [TypeId],
    /// Sorted by source, then target.
    pub casts: &'static [CastDef],
    /// Sorted by name.
    pub routines: &'static Table<Routine>,
}

/// Cloning shares the definitions, so a checkpoint costs little.
#[derive(Clone)]
pub struct Catalog {
    pub builtins: &'static Builtins,
    types: Vec<Rc<TypeDef>>,
    routines: Vec<Rc<Routine>>,
    /// The script's own casts.
    pub casts: Vec<CastDef>,
    names: Shared<BTreeMap<String, Vec<Named>>>,
    /// By the hash of their structure. Queries add to these, so they are kept apart from the names.
    anonymous: BTreeMap<String, Vec<Named>>,
    /// Indexed by `SchemaId`. A dropped schema has an empty name.
    pub schemas: Vec<String>,
    /// The schemas as SET wrote them; they need not exist.
    pub search_path: Vec<String>,
    /// Pairs a table's row type with each type that it inherits from, is a partition of, or is declared OF.
    pub parents: Vec<(TypeId, TypeId)>,
    /// The prepared statements, by name.
    pub prepared: Vec<Rc<Prepared>>,
    pub domain_checks: Vec<DomainCheck>,
    /// The bodies of the functions that can be evaluated, and the functions that casts and operators call.
    pub implementations: Vec<(Implemented, Implementation)>,
    /// An extension may have defined anything, so a name that is not found is unsupported, not missing.
    pub open_world: bool,
    /// What depends on what, for DROP and ALTER.
    pub ledger: Shared<Ledger>,
}

pub struct Prepared {
    pub name: String,
    /// The parameters and the columns; `None` if the statement is not modelled.
    pub signature: Option<(Vec<Type>, Vec<Field>)>,
}

#[derive(Clone)]
pub struct DomainCheck {
    pub domain: TypeId,
    pub name: String,
    /// VALUE is `NodeKind::Argument(0)`. `None` if the condition is not modelled.
    pub condition: Option<Rc<Expression>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Implemented {
    Routine(RoutineId),
    Cast { source: TypeId, target: TypeId },
}

#[derive(Clone)]
pub enum Implementation {
    /// Parameters are `NodeKind::Argument`s.
    Body(Rc<Expression>),
    Calls(RoutineId),
}

impl Catalog {
    pub fn new(builtins: &'static Builtins) -> Catalog {
        Catalog {
            builtins,
            types: Vec::new(),
            routines: Vec::new(),
            casts: Vec::new(),
            names: Shared::default(),
            anonymous: BTreeMap::new(),
            schemas: names::INITIAL_SCHEMAS.map(String::from).into(),
            search_path: vec!["public".into()],
            parents: Vec::new(),
            prepared: Vec::new(),
            domain_checks: Vec::new(),
            implementations: Vec::new(),
            open_world: false,
            ledger: Shared::default(),
        }
    }

    pub fn get(&self, id: TypeId) -> &TypeDef {
        let index = id.0 as usize;
        self.builtins.types.get(index).unwrap_or_else(|| &self.types[index - self.builtins.types.len()])
    }

    pub fn routine(&self, id: RoutineId) -> &Routine {
        let index = id.0 as usize;
        self.builtins.routines.get(index).unwrap_or_else(|| &self.routines[index - self.builtins.routines.len()])
    }

    pub fn is_builtin(&self, id: TypeId) -> bool {
        (id.0 as usize) < self.builtins.types.len()
    }

    pub fn is_builtin_routine(&self, id: RoutineId) -> bool {
        (id.0 as usize) < self.builtins.routines.len()
    }

    /// The declared cast between exactly these types, whatever its context.
    pub fn cast(&self, source: TypeId, target: TypeId) -> Option<CastDef> {
        let builtin = self.builtins.casts;
        let key = |source: TypeId, target: TypeId| u64::from(source.0) << 32 | u64::from(target.0);
        match builtin.binary_search_by_key(&key(source, target), |cast| key(cast.source, cast.target)) {
            Ok(index) => Some(builtin[index]),
            Err(_) => self.casts.iter().find(|cast| (cast.source, cast.target) == (source, target)).copied(),
        }
    }

    pub fn add_type(&mut self, definition: TypeDef) -> TypeId {
        let id = TypeId((self.builtins.types.len() + self.types.len()) as u32);
        if !definition.is_anonymous() {
            self.link(&definition.name, Named::Type(id));
        }
        self.types.push(Rc::new(definition));
        id
    }

    /// Changes one of the script's own types, its name included. Does nothing to a built-in one.
    pub fn edit_type(&mut self, id: TypeId, edit: &mut dyn FnMut(&mut TypeDef)) {
        let Some(index) = (id.0 as usize).checked_sub(self.builtins.types.len()) else { return };
        let was_linked = self.remove_type(id);
        edit(Rc::make_mut(&mut self.types[index]));
        if was_linked {
            self.link(&self.types[index].clone().name, Named::Type(id));
        }
    }

    /// Returns whether the type still had its name.
    pub fn remove_type(&mut self, id: TypeId) -> bool {
        self.unlink(&self.get(id).name.clone(), Named::Type(id))
    }

    pub fn add_routine(&mut self, routine: Routine) -> RoutineId {
        let id = RoutineId((self.builtins.routines.len() + self.routines.len()) as u32);
        self.link(&routine.name, Named::Routine(id));
        self.routines.push(Rc::new(routine));
        id
    }

    /// Replaces one of the script's own routines, keeping its id. Does nothing to a built-in one.
    pub fn replace_routine(&mut self, id: RoutineId, routine: Routine) {
        let Some(index) = (id.0 as usize).checked_sub(self.builtins.routines.len()) else { return };
        self.remove_routine(id);
        self.link(&routine.name, Named::Routine(id));
        self.routines[index] = Rc::new(routine);
    }

    pub fn remove_routine(&mut self, id: RoutineId) {
        self.unlink(&self.routine(id).name.clone(), Named::Routine(id));
    }
}
