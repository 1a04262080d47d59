//! Types, casts, routines and relations: a system's static built-ins under the script's own definitions.
//!
//! An id stays valid for the life of the catalog: dropping an object only takes its name and its links.

mod attachments;
mod collations;
mod dependencies;
mod doubts;
mod extension_data;
mod extensions;
mod graph;
mod inheritance;
mod names;
mod operator_classes;
mod outcomes;
mod packed;
mod particulars;
mod routines;
mod schemas;
mod session;
mod stored;
mod structure;
mod terms;
mod transaction;
mod types;
mod write;

use alloc::rc::Rc;

use rpds::{RedBlackTreeMap, Vector};

pub use crate::handles::{CastContext, CollationId, GEOMETRY_SHAPES, IntervalUnit, Modifier, Type, TypeId};
pub use attachments::{Attachment, AttachmentId, AttachmentKind, ForeignKey, Index, IndexKey, IndexRole, Register};
pub use dependencies::Object;
pub use extension_data::*;
pub use extensions::Member;
pub use names::Namespace;
pub use operator_classes::{AccessMethod, OperatorClass};
pub use packed::{Block, Table};
pub use particulars::{DomainCheck, Partitioning, Passage};
pub use routines::*;
pub use schemas::SchemaId;
pub use session::{Prepared, Settings};
pub use stored::{Implementation, Implemented, Stored};
pub use terms::{Operation, Step, Term};
pub use types::*;

use crate::prelude::*;
use crate::syntax::ast::code::Doubt;
use dependencies::Tie;

/// One system's built-ins, compiled from its `data/` folder.
pub struct Builtins {
    /// The major version of PostgreSQL, from 14 on, whose catalog this is. 0 in the other systems.
    pub release: u8,
    pub types: &'static Table<TypeDef>,
    /// Sorted by name. Leaves out the known types that the system lacks.
    pub types_by_name: &'static [TypeId],
    /// Sorted by source, then target.
    pub casts: &'static [CastDef],
    /// Sorted by name. Holds those of all the system's releases: see `has_routine`.
    pub routines: &'static Table<Routine>,
    /// For each routine, the set of releases that lack it. Empty if the system has one release.
    pub lacking_releases: &'static [u8],
    /// The index access methods, each with the set of releases that have it. Empty if they are not known.
    pub methods: &'static [(u8, AccessMethod)],
    /// Holds those of all the system's releases.
    pub classes: &'static Table<OperatorClass>,
    /// What CREATE EXTENSION can add, sorted by name.
    pub extensions: &'static [Extension],
}

impl Builtins {
    pub fn has_routine(&self, index: u32) -> bool {
        self.lacking_releases.get(index as usize).is_none_or(|set| set & packed::release_bit(self.release) == 0)
    }
}

/// Whatever grows with the script is in a persistent collection. So a clone, for a checkpoint or for the trial of a
/// fix, takes constant time, and a change to it copies only the path to what is changed.
#[derive(Clone)]
pub struct Catalog {
    pub builtins: &'static Builtins,
    types: Vector<TypeDef>,
    routines: Vector<Routine>,
    /// By source and target, each with its turn among the `casts_made`.
    casts: RedBlackTreeMap<(TypeId, TypeId), (u32, CastDef)>,
    casts_made: u32,
    /// Indexed by `SchemaId`.
    schemas: Vector<String>,
    names: names::Names,
    /// By the hash of their structure.
    anonymous: RedBlackTreeMap<u64, Vec<TypeId>>,
    collations: collations::Collations,
    graph: graph::Graph,
    particulars: RedBlackTreeMap<TypeId, particulars::Particulars>,
    attachments: attachments::Attachments,
    implementations: RedBlackTreeMap<Implemented, Implementation>,
    pub settings: Settings,
    /// `None` outside a transaction.
    transaction: Option<transaction::Transaction>,
    pub prepared: session::PreparedByName,
    extensions: extensions::Extensions,
    own_classes: operator_classes::OwnClasses,
    doubts: Rc<Vec<Doubt>>,
    /// Some routine has been created whose code may define things, so a query may change the catalog.
    pub has_defining_code: bool,
}

impl Catalog {
    pub fn new(builtins: &'static Builtins) -> Catalog {
        let mut catalog = Catalog {
            builtins,
            types: Vector::new(),
            routines: Vector::new(),
            casts: RedBlackTreeMap::new(),
            casts_made: 0,
            schemas: Vector::new(),
            names: names::Names::default(),
            anonymous: RedBlackTreeMap::new(),
            collations: collations::Collations::default(),
            graph: graph::Graph::default(),
            particulars: RedBlackTreeMap::new(),
            attachments: attachments::Attachments::default(),
            implementations: RedBlackTreeMap::new(),
            settings: Settings::default(),
            transaction: None,
            prepared: RedBlackTreeMap::new(),
            extensions: extensions::Extensions::default(),
            own_classes: operator_classes::OwnClasses::default(),
            doubts: Rc::default(),
            has_defining_code: false,
        };
        schemas::INITIAL_SCHEMAS.into_iter().for_each(|name| catalog.add_schema(name));
        catalog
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
            Err(_) => self.own_cast(source, target),
        }
    }

    /// The cast that the script declared between exactly these types.
    pub fn own_cast(&self, source: TypeId, target: TypeId) -> Option<CastDef> {
        self.casts.get(&(source, target)).map(|&(_, cast)| cast)
    }

    /// The built-in casts from a type, then the script's own, oldest first.
    pub fn casts_from(&self, source: TypeId) -> impl Iterator<Item = CastDef> {
        let own = self.casts.range((source, TypeId(0))..=(source, TypeId(u32::MAX)));
        let targets = by_key(own.map(|(_, (turn, cast))| (u64::from(*turn), cast.target.0)).collect());
        let builtin = self.builtins.casts.iter().copied().filter(move |cast| cast.source == source);
        builtin.chain(targets.filter_map(move |target| Some(self.casts.get(&(source, TypeId(target)))?.1)))
    }

    /// The function that a call runs: itself, or the one that an operator of the script was made from.
    pub fn function_behind(&self, id: RoutineId) -> RoutineId {
        match self.implementation(Implemented::Routine(id)) {
            Some(&Implementation::Calls(function)) => function,
            _ => id,
        }
    }

    /// How one of the script's functions, operators or casts is evaluated, if it can be.
    pub fn implementation(&self, implemented: Implemented) -> Option<&Implementation> {
        self.implementations.get(&implemented)
    }
}
