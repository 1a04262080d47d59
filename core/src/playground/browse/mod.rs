//! A catalog as the explorer and completion see it.

mod extensions;

use alloc::rc::Rc;

pub use extensions::{ClassInfo, ExtensionContents, ExtensionInfo};

use super::examples;
use crate::answer::{CastContext, Column, Signature};
use crate::catalog::{self, CastMethod, Catalog, Object, RoutineId, SchemaId, Type, TypeId, TypeKind};
use crate::explain::Wording;
use crate::explain::ranking::FAMILIAR;
use crate::pipeline::{Engine, Naming};
use crate::prelude::*;

/// Common types beyond the familiar ones, by catalog name.
const ALSO_COMMON: [&str; 12] = [
    "timetz",
    "money",
    "bit",
    "varbit",
    "inet",
    "cidr",
    "xml",
    "int4range",
    "numrange",
    "daterange",
    "tstzrange",
    "tsvector",
];

/// The letters of the categories in the order shown, with their names.
const CATEGORIES: [(u8, &str); 17] = [
    (b'N', "numeric"),
    (b'S', "string"),
    (b'B', "boolean"),
    (b'D', "date/time"),
    (b'T', "timespan"),
    (b'U', "other"),
    (b'V', "bit string"),
    (b'I', "network"),
    (b'G', "geometric"),
    (b'R', "range"),
    (b'E', "enum"),
    (b'C', "composite"),
    (b'A', "array"),
    (b'L', "list"),
    (b'Z', "internal"),
    (b'P', "pseudo-type"),
    (b'X', "unknown"),
];

/// A snapshot of one system's catalog with the script's own definitions. It is cheap to make and to clone.
#[derive(Clone)]
pub struct Browser {
    state: Rc<Engine>,
}

/// A type.
#[derive(Clone, Debug, PartialEq)]
pub struct TypeInfo {
    /// As the system prints it. The other methods take this name.
    pub name: String,
    /// Its other spellings.
    pub aliases: Vec<String>,
    /// Its category in words: `numeric`, `string`.
    pub category: String,
    /// Whether its category prefers it.
    pub preferred: bool,
    /// Whether the script defines it.
    pub user_defined: bool,
    /// The extension that the script installed it with.
    pub extension: Option<&'static str>,
    /// Whether it is one that people commonly use, as opposed to an internal or pseudo-type.
    pub common: bool,
    /// What it is made of, if anything: `domain over integer`, `enum of sad, ok`.
    pub definition: Option<String>,
}

/// A cast that exists.
#[derive(Clone, Debug, PartialEq)]
pub struct CastInfo {
    /// The source type.
    pub from: String,
    /// The target type.
    pub to: String,
    /// The freest context that allows it.
    pub context: CastContext,
    /// How it is done, in words.
    pub method: &'static str,
}

/// An overload of an operator or function.
#[derive(Clone, Debug, PartialEq)]
pub struct RoutineInfo {
    /// Its name or symbol.
    pub name: String,
    /// How it is called.
    pub kind: RoutineKind,
    /// The declared types of its arguments.
    pub arguments: Vec<String>,
    /// As in reports: `+(integer, integer)`.
    pub signature: String,
    /// Its declared result type.
    pub returns: String,
    /// Whether the script defines it.
    pub user_defined: bool,
    /// `immutable`, `stable` or `volatile`, where that is known.
    pub volatility: Option<&'static str>,
}

impl RoutineInfo {
    /// The parts of its `signature`.
    pub fn parts(&self) -> Signature<'_> {
        Signature { name: &self.name, arguments: self.arguments.iter().map(String::as_str).collect() }
    }
}

/// How a routine is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    /// By a symbol.
    Operator,
    /// By name, on values.
    Function,
    /// By name, on a group of rows.
    Aggregate,
    /// By name, with OVER.
    Window,
}

/// A name that can be typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    /// The text to insert.
    pub label: String,
    /// What it names.
    pub kind: CompletionKind,
    /// Its type, signature or category.
    pub detail: String,
}

/// What a [`Completion`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    /// A type.
    Type,
    /// A function.
    Function,
    /// A table or view.
    Table,
    /// A column of a table or view.
    Column,
}

impl Browser {
    pub(super) fn new(state: Rc<Engine>) -> Browser {
        Browser { state }
    }

    /// Every type but arrays, the row types of tables and `information_schema`'s domains: the script's own first, then by category.
    pub fn types(&self) -> Vec<TypeInfo> {
        let catalog = self.catalog();
        let listed = self.type_ids().filter(|&id| {
            catalog.get(id).relation.is_none()
                && catalog.element(id).is_none()
                && self.wording().voice.is_listed(catalog, id)
                && catalog.get(id).schema != SchemaId::INFORMATION
        });
        let rank = |id: TypeId| {
            let category = CATEGORIES.iter().position(|category| category.0 == catalog.category(id).0).unwrap_or(5);
            if catalog.is_builtin(id) { 1 + category as u64 } else { 0 }
        };
        by_key(listed.map(|id| (rank(id), id.0)).collect()).map(|id| self.type_info(TypeId(id))).collect()
    }

    /// The type of this name or alias. Modifiers are ignored, and array types are found too.
    pub fn find_type(&self, name: &str) -> Option<TypeInfo> {
        self.type_id(name).map(|id| self.type_info(id))
    }

    /// Whether [`Browser::find_type`] would find one.
    pub fn has_type(&self, name: &str) -> bool {
        self.type_id(name).is_some()
    }

    /// How well `guess` names the type of a column.
    pub fn naming(&self, guess: &str, column: &Column) -> Naming {
        self.state.names_column_type(guess, column)
    }

    /// The casts from each of `from` (rows) to each of `to` (columns). A type has no cast to itself.
    pub fn casts(&self, from: &[&str], to: &[&str]) -> Vec<Vec<Option<CastInfo>>> {
        let targets: Vec<Option<TypeId>> = to.iter().map(|name| self.type_id(name)).collect();
        let row = |source: Option<TypeId>| targets.iter().map(|&target| self.cast_info(source?, target?)).collect();
        from.iter().map(|name| row(self.type_id(name))).collect()
    }

    /// A script that tries a cast, whether or not it exists. It needs the definitions of any of the script's types.
    pub fn cast_example(&self, from: &str, to: &str) -> String {
        match self.type_id(from).zip(self.type_id(to)) {
            Some((from, to)) => examples::cast(self.wording(), from, to),
            None => format!("SELECT CAST(CAST(NULL AS {from}) AS {to});"),
        }
    }

    /// At most `most` overloads whose name contains `query`, exact names first.
    pub fn search(&self, query: &str, most: usize) -> Vec<RoutineInfo> {
        let query = query.trim().to_ascii_lowercase();
        let rank = |id: RoutineId| {
            let name = self.catalog().routine(id).name.to_ascii_lowercase();
            let fit = name.find(&query).map(|at| u64::from(at > 0) + u64::from(name != query))?;
            Some((2 * fit + u64::from(self.catalog().is_builtin_routine(id)), id.0))
        };
        by_key(self.routine_ids().filter_map(rank).collect())
            .take(most)
            .map(|id| self.routine_info(RoutineId(id)))
            .collect()
    }

    /// The operators that are declared on a type.
    pub fn operators(&self, type_name: &str) -> Vec<RoutineInfo> {
        let Some(ty) = self.type_id(type_name) else { return Vec::new() };
        let takes = |routine: &catalog::Routine| routine.kind.is_operator() && routine.parameters.contains(&ty);
        self.routine_ids().filter(|&id| takes(self.catalog().routine(id))).map(|id| self.routine_info(id)).collect()
    }

    /// A statement that has been seen to call an overload. Empty if none is found.
    pub fn routine_example(&self, routine: &RoutineInfo) -> String {
        let mut overloads = self.catalog().routines_named(&routine.name);
        let id = overloads.find(|&id| self.routine_info(id) == *routine);
        id.and_then(|id| examples::call(&self.state, id)).unwrap_or_default()
    }

    /// At most `most` names that start with `prefix`, the script's own first.
    pub fn completions(&self, prefix: &str, most: usize) -> Vec<Completion> {
        let (catalog, wording) = (self.catalog(), self.wording());
        let mut found: Vec<Completion> = Vec::new();
        let mut offer = |label: &str, kind, detail: &dyn Fn() -> String| {
            let starts = label.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
            if starts && found.len() < most && !found.iter().any(|it| it.label == label && it.kind == kind) {
                found.push(Completion { label: label.into(), kind, detail: detail() });
            }
        };
        for id in catalog.defined_types().filter(|&id| catalog.get(id).relation.is_some()) {
            offer(&catalog.get(id).name, CompletionKind::Table, &|| wording.kind_of_type(id).into());
            for field in catalog.columns(id) {
                offer(&field.name, CompletionKind::Column, &|| wording.full_name(field.ty));
            }
        }
        for info in self.types().iter().filter(|info| info.category != "pseudo-type") {
            for label in [&info.name].into_iter().chain(&info.aliases) {
                offer(label, CompletionKind::Type, &|| info.category.clone());
            }
        }
        for id in self.routine_ids().filter(|&id| !catalog.routine(id).kind.is_operator()) {
            offer(&catalog.routine(id).name, CompletionKind::Function, &|| wording.signature(id));
        }
        found
    }

    fn catalog(&self) -> &Catalog {
        &self.state.catalog
    }

    fn wording(&self) -> Wording<'_> {
        self.state.wording("")
    }

    fn type_ids(&self) -> impl Iterator<Item = TypeId> {
        self.catalog().defined_types().chain(self.catalog().builtins.types_by_name.iter().copied())
    }

    fn routine_ids(&self) -> impl Iterator<Item = RoutineId> {
        let builtins = self.catalog().builtins;
        let builtin = (0..builtins.routines.len() as u32).filter(|&index| builtins.has_routine(index));
        self.catalog().defined_routines().chain(builtin.map(RoutineId))
    }

    fn type_id(&self, name: &str) -> Option<TypeId> {
        self.state.type_named(name)
    }

    fn type_info(&self, id: TypeId) -> TypeInfo {
        let (wording, definition) = (self.wording(), self.catalog().get(id));
        let name = wording.name(Type::of(id));
        // A system that spells its types in capitals has no catalog names that can be written.
        let catalog_name = if name.contains(char::is_uppercase) { "" } else { &definition.name };
        let mut aliases: Vec<String> = Vec::new();
        for alias in definition.aliases.split(',').chain([catalog_name]) {
            let is_new =
                !alias.eq_ignore_ascii_case(&name) && !aliases.iter().any(|known| known.eq_ignore_ascii_case(alias));
            if is_new && self.catalog().is_builtin(id) && !alias.is_empty() && !alias.starts_with('_') {
                aliases.push(alias.into());
            }
        }
        let user_defined = !self.catalog().is_builtin(id);
        let is_small_catalog = self.catalog().builtins.types_by_name.len() < 100;
        let is_known = FAMILIAR.iter().chain(&ALSO_COMMON).any(|&known| known == definition.name);
        let is_real = !matches!(definition.kind, TypeKind::Pseudo) && id != TypeId::UNKNOWN;
        TypeInfo {
            name,
            aliases,
            category: CATEGORIES
                .iter()
                .find(|category| category.0 == definition.category.0)
                .map_or("other", |it| it.1)
                .into(),
            preferred: definition.preferred,
            user_defined,
            extension: self.catalog().extension_of(&Object::Type(id)),
            common: user_defined || is_real && (is_known || is_small_catalog),
            definition: self.definition(&definition.kind),
        }
    }

    fn definition(&self, kind: &TypeKind) -> Option<String> {
        let name = |ty| self.wording().full_name(ty);
        Some(match kind {
            TypeKind::Array { element } => format!("array of {}", name(*element)),
            TypeKind::List { element } => format!("list of {}", name(*element)),
            TypeKind::Map { key, value } => format!("map from {} to {}", name(*key), name(*value)),
            TypeKind::Enum { labels } => format!("enum of {}", labels.join(", ")),
            TypeKind::Range { subtype } => format!("range over {}", name(Type::of(*subtype))),
            TypeKind::Multirange { range } => format!("multirange of {}", name(Type::of(*range))),
            TypeKind::Domain { base, .. } => format!("domain over {}", name(*base)),
            TypeKind::Alias { target } => format!("another name for {}", name(*target)),
            TypeKind::Composite { fields } => {
                let fields: Vec<String> =
                    fields.iter().map(|field| format!("{} {}", field.name, name(field.ty))).collect();
                format!("row of {}", fields.join(", "))
            }
            TypeKind::Unmodelled => "not modelled".into(),
            TypeKind::Base | TypeKind::Pseudo => return None,
        })
    }

    fn cast_info(&self, from: TypeId, to: TypeId) -> Option<CastInfo> {
        let (wording, from, to) = (self.wording(), Type::of(from), Type::of(to));
        let (context, method) = wording.cast(from, to).filter(|_| from != to)?;
        let method = match method {
            CastMethod::Binary => "stored alike, so nothing runs",
            CastMethod::Text => "printed as text, then read",
            CastMethod::Elements => "element by element",
            CastMethod::Fields => "field by field",
            _ => "by a function",
        };
        Some(CastInfo { from: wording.name(from), to: wording.name(to), context: context.into(), method })
    }

    fn routine_info(&self, id: RoutineId) -> RoutineInfo {
        let (wording, routine) = (self.wording(), self.catalog().routine(id));
        RoutineInfo {
            name: routine.name.to_string(),
            kind: match routine.kind {
                kind if kind.is_operator() => RoutineKind::Operator,
                kind if kind.is_aggregate() => RoutineKind::Aggregate,
                catalog::RoutineKind::Window => RoutineKind::Window,
                _ => RoutineKind::Function,
            },
            arguments: routine.parameters.iter().map(|&parameter| wording.name(Type::of(parameter))).collect(),
            signature: wording.signature(id),
            returns: wording.name(Type::of(routine.result)),
            user_defined: !self.catalog().is_builtin_routine(id),
            volatility: (!self.catalog().builtins.methods.is_empty())
                .then(|| self.catalog().routine(self.catalog().function_behind(id)).volatility.word()),
        }
    }
}
