//! Finding objects by name. One name can be in thousands of schemas, so a search looks only in those on the path.

use rpds::{List, RedBlackTreeMap};

use super::{Catalog, RelationKind, Routine, RoutineId, SchemaId, TypeDef, TypeId};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    /// Types and relations.
    Types,
    /// Functions and operators.
    Routines,
}

/// What tells an object from the others of its name, in the order in which a search narrows them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    namespace: Namespace,
    schema: SchemaId,
    parameters: Vec<TypeId>,
    id: u32,
}

impl Place {
    pub fn of_type(id: TypeId, definition: &TypeDef) -> Place {
        Place { namespace: Namespace::Types, schema: definition.schema, parameters: Vec::new(), id: id.0 }
    }

    pub fn of_routine(id: RoutineId, routine: &Routine) -> Place {
        let parameters = routine.parameters.to_vec();
        Place { namespace: Namespace::Routines, schema: routine.schema, parameters, id: id.0 }
    }
}

/// Everything that has one name.
#[derive(Clone, Default)]
pub(super) struct Bearers {
    pub schema: Option<SchemaId>,
    /// Each with the turn at which it was last written, which is the order that they are listed in.
    objects: RedBlackTreeMap<Place, u64>,
    /// Indexed by `Namespace`.
    unmodelled: [bool; 2],
}

impl Bearers {
    fn all(&self, namespace: Namespace) -> Vec<u32> {
        oldest_first(self.objects.iter().filter(|(place, _)| place.namespace == namespace))
    }

    fn within(&self, namespace: Namespace, schemas: &[SchemaId], parameters: Option<&[TypeId]>) -> Vec<u32> {
        oldest_first(schemas.iter().flat_map(|&schema| {
            let least = Place { namespace, schema, parameters: parameters.unwrap_or_default().to_vec(), id: 0 };
            self.objects.range(least..).take_while(move |(place, _)| {
                (place.namespace, place.schema) == (namespace, schema)
                    && parameters.is_none_or(|parameters| place.parameters == parameters)
            })
        }))
    }
}

fn oldest_first<'a>(objects: impl Iterator<Item = (&'a Place, &'a u64)>) -> Vec<u32> {
    by_key(objects.map(|(place, &turn)| (turn, place.id)).collect()).collect()
}

#[derive(Clone, Default)]
pub(super) struct Names {
    bearers: RedBlackTreeMap<String, Bearers>,
    pub turns: u64,
    /// While a block runs: each name that is written, the latest first.
    pub journal: Option<List<String>>,
}

impl Names {
    pub fn get(&self, name: &str) -> Option<&Bearers> {
        self.bearers.get(name)
    }

    pub fn edit(&mut self, name: &str, edit: &mut dyn FnMut(&mut Bearers)) {
        self.record(name);
        if let Some(bearers) = self.bearers.get_mut(name) {
            return edit(bearers);
        }
        let mut bearers = Bearers::default();
        edit(&mut bearers);
        self.bearers.insert_mut(name.into(), bearers);
    }

    pub fn give(&mut self, name: &str, place: Place) {
        self.turns += 1;
        let turn = self.turns;
        self.edit(name, &mut |bearers| bearers.objects.insert_mut(place.clone(), turn));
    }

    /// Returns whether the object had the name.
    pub fn take(&mut self, name: &str, place: &Place) -> bool {
        self.record(name);
        self.bearers.get_mut(name).is_some_and(|bearers| bearers.objects.remove_mut(place))
    }

    pub fn record(&mut self, name: &str) {
        if let Some(journal) = &mut self.journal {
            journal.push_front_mut(name.into());
        }
    }

    /// What each of the two has in its journal since the last entry that they share.
    pub fn written_since_parting(&self, other: &Names) -> [Vec<String>; 2] {
        let mut journals = [self, other].map(|names| names.journal.clone().unwrap_or_default());
        let mut written = [Vec::new(), Vec::new()];
        while journals[0].first().map(core::ptr::from_ref) != journals[1].first().map(core::ptr::from_ref) {
            let longer = usize::from(journals[1].len() > journals[0].len());
            written[longer].extend(journals[longer].first().cloned());
            journals[longer].drop_first_mut();
        }
        written
    }
}

impl Catalog {
    pub fn find_type(&self, qualifier: Option<SchemaId>, name: &str) -> Option<TypeId> {
        self.first_on_path(qualifier, name, |relation| relation != Some(RelationKind::Sequence))
    }

    /// The row type of the table, view or sequence.
    pub fn find_relation(&self, qualifier: Option<SchemaId>, name: &str) -> Option<TypeId> {
        self.first_on_path(qualifier, name, |relation| relation.is_some())
    }

    /// The relation that the text of a `regclass` names, unless that is padded, or has a dot or a quote inside quotes.
    pub fn relation_in_text(&self, text: &str) -> Option<TypeId> {
        let name = |part: &str| match part.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(quoted) => quoted.into(),
            None => part.to_ascii_lowercase(),
        };
        match text.split_once('.') {
            Some((schema, relation)) => self.find_relation(Some(self.schema(&name(schema))?), &name(relation)),
            None => self.find_relation(None, &name(text)),
        }
    }

    /// Every overload of the name, in whatever schema; `search_rank` tells which are visible.
    pub fn routines_named(&self, name: &str) -> impl Iterator<Item = RoutineId> + use<> {
        let own = self.names.get(name).map(|bearers| bearers.all(Namespace::Routines));
        self.builtin_routines(name).chain(own.unwrap_or_default()).map(RoutineId)
    }

    /// As `routines_named`, less the script's own that are in a schema which is not searched.
    pub fn routines_in_reach(
        &self,
        qualifier: Option<SchemaId>,
        name: &str,
    ) -> impl Iterator<Item = RoutineId> + use<> {
        self.builtin_routines(name).chain(self.own_on_path(Namespace::Routines, qualifier, name, None)).map(RoutineId)
    }

    /// The overloads that the name can mean, earliest on the search path first. `parameters` must match exactly.
    pub fn find_routines(
        &self,
        qualifier: Option<SchemaId>,
        name: &str,
        parameters: Option<&[TypeId]>,
    ) -> Vec<RoutineId> {
        let own = self.own_on_path(Namespace::Routines, qualifier, name, parameters);
        let fits = |&id: &u32| parameters.is_none_or(|wanted| *self.routine(RoutineId(id)).parameters == *wanted);
        let ranked = self.builtin_routines(name).chain(own).filter(fits).zip(0..).filter_map(|(id, turn)| {
            let rank = self.search_rank(self.routine(RoutineId(id)).schema, qualifier)?;
            Some(((rank as u64) << 32 | turn, id))
        });
        by_key(ranked.collect()).map(RoutineId).collect()
    }

    /// The script's own types and relations of the name, in whatever schema.
    pub fn own_types_named(&self, name: &str) -> Vec<TypeId> {
        self.names.get(name).iter().flat_map(|bearers| bearers.all(Namespace::Types)).map(TypeId).collect()
    }

    pub fn own_routines_named(&self, name: &str) -> Vec<RoutineId> {
        self.routines_named(name).filter(|&id| !self.is_builtin_routine(id)).collect()
    }

    /// The script's own types and relations that have not been dropped, by name.
    pub fn defined_types(&self) -> impl Iterator<Item = TypeId> {
        self.names.bearers.values().flat_map(|bearers| bearers.all(Namespace::Types)).map(TypeId)
    }

    /// The script's own routines that have not been dropped, by name.
    pub fn defined_routines(&self) -> impl Iterator<Item = RoutineId> {
        self.names.bearers.values().flat_map(|bearers| bearers.all(Namespace::Routines)).map(RoutineId)
    }

    /// A key that sorts types as `defined_types` lists them.
    pub fn listing_order(&self, id: TypeId) -> impl Ord {
        let definition = self.get(id);
        let bearers = self.names.get(&definition.name);
        (&definition.name, bearers.and_then(|bearers| bearers.objects.get(&Place::of_type(id, definition))))
    }

    /// Records that a statement which is not modelled defined or changed something of this name, in any schema.
    pub fn set_unmodelled(&mut self, namespace: Namespace, name: &str, unmodelled: bool) {
        if self.is_unmodelled(namespace, name) != unmodelled {
            self.names.edit(name, &mut |bearers| bearers.unmodelled[namespace as usize] = unmodelled);
        }
    }

    pub fn is_unmodelled(&self, namespace: Namespace, name: &str) -> bool {
        self.names.get(name).is_some_and(|bearers| bearers.unmodelled[namespace as usize])
    }

    /// Whether another release of the system has a built-in overload of the name that this one lacks.
    pub fn lacks_overload_of(&self, name: &str) -> bool {
        self.routines_of_any_release(name).any(|index| !self.builtins.has_routine(index))
    }

    fn builtin_routines(&self, name: &str) -> impl Iterator<Item = u32> + use<> {
        let builtins = self.builtins;
        self.routines_of_any_release(name).filter(|&index| builtins.has_routine(index))
    }

    fn routines_of_any_release(&self, name: &str) -> core::ops::Range<u32> {
        let builtin = self.builtins.routines;
        let start = builtin.partition_point(|routine| *routine.name < *name);
        start as u32..builtin.partition_point(|routine| *routine.name <= *name) as u32
    }

    fn own_on_path(
        &self,
        namespace: Namespace,
        qualifier: Option<SchemaId>,
        name: &str,
        parameters: Option<&[TypeId]>,
    ) -> Vec<u32> {
        let bearers = self.names.get(name);
        bearers.map_or_else(Vec::new, |bearers| bearers.within(namespace, &self.searched(qualifier), parameters))
    }

    fn first_on_path(
        &self,
        qualifier: Option<SchemaId>,
        name: &str,
        wanted: fn(Option<RelationKind>) -> bool,
    ) -> Option<TypeId> {
        let sorted = self.builtins.types_by_name;
        let start = sorted.partition_point(|&id| *self.get(id).name < *name);
        let builtin = sorted[start..].iter().copied().take_while(|&id| self.get(id).name == name);
        builtin
            .chain(self.own_on_path(Namespace::Types, qualifier, name, None).into_iter().map(TypeId))
            .filter(|&id| wanted(self.get(id).relation))
            .filter_map(|id| Some((self.search_rank(self.get(id).schema, qualifier)?, id)))
            .min()
            .map(|(_, id)| id)
    }
}
