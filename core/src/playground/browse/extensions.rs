//! The extensions that a system can install, as the explorer sees them.

use alloc::rc::Rc;

use super::{Browser, CastInfo, RoutineInfo, TypeInfo};
use crate::catalog::{Extension, RoutineId, Type, in_release};
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::span::Span;

/// An extension, in brief.
#[derive(Clone, Debug, PartialEq)]
pub struct ExtensionInfo {
    /// As CREATE EXTENSION takes it.
    pub name: &'static str,
    /// The version that is modelled.
    pub version: &'static str,
    /// The extensions that must be installed first.
    pub requires: &'static [&'static str],
    /// How many types it adds, without arrays, tables and views.
    pub types: usize,
    /// How many operators it adds.
    pub operators: usize,
    /// How many functions and aggregates it adds.
    pub functions: usize,
    /// How many operator classes it adds.
    pub classes: usize,
}

/// All that an extension adds.
pub struct ExtensionContents {
    /// The statements that install it.
    pub setup: String,
    /// A new database after them.
    pub browser: Browser,
    /// Its types, without arrays.
    pub types: Vec<TypeInfo>,
    /// Its tables and views.
    pub relations: Vec<TypeInfo>,
    /// Its casts, without those that only apply a modifier.
    pub casts: Vec<CastInfo>,
    /// Its operators, then its functions.
    pub routines: Vec<RoutineInfo>,
    /// Its operator classes.
    pub classes: Vec<ClassInfo>,
}

/// An operator class.
#[derive(Clone, Debug, PartialEq)]
pub struct ClassInfo {
    /// Its name.
    pub name: String,
    /// The kind of index that it serves.
    pub method: String,
    /// The type that it indexes.
    pub r#type: String,
    /// Whether an index uses it unless told otherwise.
    pub is_default: bool,
}

impl Browser {
    /// Those that CREATE EXTENSION can install, by name.
    pub fn extensions(&self) -> Vec<ExtensionInfo> {
        let builtins = self.catalog().builtins;
        let describe = |extension: &'static Extension| {
            let version = extension.version(builtins.release).filter(|_| !extension.is_preinstalled)?;
            let types = in_release(extension.types, builtins.release).filter(|ty| ty.is_plain());
            let (operators, functions) = extension.routines(builtins.release).fold((0, 0), |counts, routine| {
                if routine.kind.is_operator() { (counts.0 + 1, counts.1) } else { (counts.0, counts.1 + 1) }
            });
            let classes = extension.classes(builtins.release).count();
            let (name, requires) = (extension.name, extension.requires);
            Some(ExtensionInfo { name, version, requires, types: types.count(), operators, functions, classes })
        };
        builtins.extensions.iter().filter_map(describe).collect()
    }

    /// What the extension adds to a new database, whatever the script has done.
    pub fn extension(&self, name: &str) -> Option<ExtensionContents> {
        let extension = self.catalog().known_extension(name)?;
        let (engine, setup) = installed(Engine::new(self.state.dialect), extension);
        let browser = Browser::new(Rc::new(engine));
        let catalog = browser.catalog();
        let installed = catalog.installed(name)?;
        let (relations, types): (Vec<_>, Vec<_>) = installed
            .types()
            .filter(|&id| catalog.element(id).is_none())
            .partition(|&id| catalog.get(id).relation.is_some());
        let [relations, types] =
            [relations, types].map(|ids| ids.into_iter().map(|id| browser.type_info(id)).collect());
        let casts = installed.casts.iter().filter_map(|cast| browser.cast_info(cast.source, cast.target)).collect();
        let routines = installed.routines.clone().map(|id| browser.routine_info(RoutineId(id))).collect();
        let classes = extension.classes(catalog.builtins.release).map(|class| ClassInfo {
            name: class.name.into(),
            method: class.method.into(),
            r#type: browser.wording().name(Type::of(catalog.renumbered(class.ty))),
            is_default: class.is_default,
        });
        let classes = classes.collect();
        Some(ExtensionContents { setup, browser, types, relations, casts, routines, classes })
    }
}

/// The engine after the statements that install the extension and bring it into view, and those statements.
fn installed(mut engine: Engine, extension: &Extension) -> (Engine, String) {
    let quote = if extension.name.contains('-') { "\"" } else { "" };
    let cascade = if extension.requires.is_empty() { "" } else { " CASCADE" };
    let create = format!("CREATE EXTENSION {quote}{}{quote}{cascade}", extension.name);
    let reveal = extension.schema.map(|schema| format!("SET search_path = public, {schema}"));
    let mut setup = String::new();
    for statement in [create].into_iter().chain(reveal) {
        let parsed = engine.parse(&statement, Span::new(0, statement.len() as u32));
        engine.examine(&statement, parsed);
        setup += &(statement + ";\n");
    }
    (engine, setup)
}
