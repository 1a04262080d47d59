//! Numbers a system's types and packs their table.

use std::collections::HashMap;
use std::path::Path;

use crate::format::{OLDER_FORM, TYPE_FLAGS, TYPE_KINDS};
use crate::table::{self, Row, bare_name};
use crate::versions::{self, Versioned};

const ATTRIBUTES: usize = 3;

pub struct Types {
    /// Indexed by id. An array's name ends in `[]`.
    names: Vec<String>,
    ids: HashMap<String, usize>,
    rows: HashMap<String, Row>,
}

impl Types {
    pub fn read(folder: &Path, known: &[&str]) -> Types {
        let rows = table::read(&folder.join("types.tsv"));
        let mut names: Vec<String> = known.iter().map(|&name| name.into()).collect();
        names.extend(rows.iter().map(|row| row.column(0)).filter(|name| !known.contains(name)).map(String::from));
        names.extend(
            rows.iter()
                .filter(|row| row.has(ATTRIBUTES, "array") || row.has(ATTRIBUTES, "array=U"))
                .map(|row| format!("{}[]", row.column(0))),
        );
        let ids = names.iter().cloned().zip(0..).collect();
        Types { names, ids, rows: rows.into_iter().map(|row| (row.column(0).into(), row)).collect() }
    }

    /// The same numbers, and then one for each further type and its array. Only those can be packed from it.
    pub fn followed_by(&self, further: impl Iterator<Item = Row>) -> Types {
        let mut types = Types { names: self.names.clone(), ids: self.ids.clone(), rows: HashMap::new() };
        for row in further {
            let name = row.column(0).to_owned();
            assert!(!self.ids.contains_key(&name), "{name:?} is a built-in type");
            if types.rows.insert(name.clone(), row).is_none() {
                for name in [name.clone(), format!("{name}[]")] {
                    types.ids.insert(name.clone(), types.names.len());
                    types.names.push(name);
                }
            }
        }
        types
    }

    pub fn id(&self, name: &str) -> usize {
        *self.ids.get(name).unwrap_or_else(|| panic!("the data names a type that it does not define: {name:?}"))
    }

    /// Packs a list of `name: type` pairs.
    pub fn fields(&self, list: &str) -> String {
        table::pairs(list).map(|(name, ty)| format!("{}{name} ", table::characters(&[self.id(ty)]))).collect()
    }

    pub fn emit(&self, folder: &Path) -> String {
        let (types, columns) = (versions::read(folder, "types.tsv"), versions::read(folder, "columns.tsv"));
        assert!(
            types.iter().all(|it| self.ids.contains_key(it.row.column(0))),
            "an older release has a type of its own"
        );
        let releases = versions::releases(folder);
        let (&newest, older) = releases.split_last().expect("there is a release");
        let line = |name: &str, release| {
            // A type that a release lacks keeps its id there, and only loses its name.
            let row = versions::find(&types, name, release).or(self.rows.get(name));
            let columns = versions::find(&columns, name, release).or(versions::find(&columns, name, newest));
            self.line(name, row.unwrap_or(&Row::default()), columns.unwrap_or(&Row::default()))
        };
        let entry = |name: &String| {
            let forms: Vec<(u8, String)> = older.iter().map(|&release| (release, line(name, release))).collect();
            with_older_forms(line(name, newest), &forms)
        };
        let plain: Vec<&str> = self.names.iter().map(String::as_str).collect();
        let mut code = table::emit_packed("TYPES", "TypeDef", "of_types", self.names.iter().map(entry).collect());
        code.extend(older.iter().map(|&release| table::emit_older("TYPES", "TypeDef", release, self.names.len())));
        code.extend(releases.iter().map(|&release| self.emit_by_name(&types, release)));
        code + &id_constants(&plain)
    }

    fn emit_by_name(&self, types: &[Versioned], release: u8) -> String {
        let mut by_name: Vec<(String, usize)> = (0..self.names.len())
            .filter(|&id| versions::find(types, self.names[id].trim_end_matches("[]"), release).is_some())
            .map(|id| (catalog_name(&self.names[id]), id))
            .collect();
        by_name.sort();
        let ids = by_name.iter().map(|(_, id)| format!("TypeId({id})"));
        table::emit(&versions::named("TYPES_BY_NAME", release), "TypeId", ids)
    }

    pub fn line(&self, name: &str, row: &Row, columns: &Row) -> String {
        let element = name.strip_suffix("[]");
        let related = |key| row.attribute(ATTRIBUTES, key).map(|name| self.id(name));
        let kind = match element {
            Some(_) => "element",
            None if row.column(0).is_empty() => "pseudo",
            None => TYPE_KINDS
                .into_iter()
                .rfind(|kind| row.has(ATTRIBUTES, kind) || related(kind).is_some())
                .unwrap_or("base"),
        };
        let is_user_array = element.is_some_and(|element| self.rows[element].has(ATTRIBUTES, "array=U"));
        let category = match element {
            _ if is_user_array => b'U',
            Some("record") => b'P',
            Some(_) => b'A',
            None => row.column(2).bytes().next().unwrap_or(b'P'),
        };
        let numbers = [
            category.into(),
            table::flags(&TYPE_FLAGS, |flag| match flag {
                "information" => bare_name(name) != name,
                _ => row.has(ATTRIBUTES, flag) || (flag == "preferred" && is_user_array),
            }),
            TYPE_KINDS.iter().position(|&other| other == kind).unwrap_or(0),
            element.map(|element| self.id(element)).or(related(kind)).unwrap_or(0),
            related("subscript").unwrap_or(0),
            self.ids.get(&format!("{name}[]")).copied().unwrap_or(0),
        ];
        // Most spellings repeat the name, and an array's follows from its element's.
        let spelling = if row.column(1) == catalog_name(name) { "" } else { row.column(1) };
        let aliases = row.attribute(ATTRIBUTES, "aliases").unwrap_or("").replace('_', " ");
        table::line(&[
            &catalog_name(name),
            &table::characters(&numbers),
            spelling,
            &aliases,
            &self.fields(columns.column(1)),
        ])
    }
}

fn with_older_forms(newest: String, forms: &[(u8, String)]) -> String {
    let runs = forms.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 != newest).rev();
    runs.fold(newest.clone(), |entry, run| {
        let releases: Vec<usize> = run.iter().map(|&(release, _)| release.into()).collect();
        format!("{entry}{OLDER_FORM}{} {}", table::characters(&releases), run[0].1)
    })
}

/// One constant per plainly named type, numbered by position.
pub fn id_constants(names: &[&str]) -> String {
    let plain = |name: &str| name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_');
    let named = names.iter().enumerate().filter(|(_, name)| plain(name));
    named.map(|(id, name)| format!("pub const {}: TypeId = TypeId({id});\n", name.to_uppercase())).collect()
}

fn catalog_name(name: &str) -> String {
    let bare = bare_name(name);
    bare.strip_suffix("[]").map_or(bare.into(), |element| format!("_{element}"))
}
