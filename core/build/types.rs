//! Numbers a system's types and packs their table.

use std::collections::HashMap;
use std::path::Path;

use crate::format::{TYPE_FLAGS, TYPE_KINDS};
use crate::table::{self, Row, bare_name};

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

    pub fn id(&self, name: &str) -> usize {
        *self.ids.get(name).unwrap_or_else(|| panic!("the data names a type that it does not define: {name:?}"))
    }

    /// Packs a list of `name: type` pairs.
    pub fn fields(&self, list: &str) -> String {
        table::pairs(list).map(|(name, ty)| format!("{}{name} ", table::characters(&[self.id(ty)]))).collect()
    }

    pub fn emit(&self, folder: &Path) -> String {
        let columns = table::read(&folder.join("columns.tsv"));
        let mut by_name: Vec<(String, usize)> = (0..self.names.len())
            .filter(|&id| self.rows.contains_key(self.names[id].trim_end_matches("[]")))
            .map(|id| (catalog_name(&self.names[id]), id))
            .collect();
        by_name.sort();
        let plain: Vec<&str> = self.names.iter().map(String::as_str).collect();
        table::emit_packed(
            "TYPES",
            "TypeDef",
            "of_types",
            self.names.iter().map(|name| self.line(name, &columns)).collect(),
        ) + &table::emit("TYPES_BY_NAME", "TypeId", by_name.iter().map(|(_, id)| format!("TypeId({id})")))
            + &id_constants(&plain)
    }

    fn line(&self, name: &str, columns: &[Row]) -> String {
        let element = name.strip_suffix("[]");
        let absent = Row::default();
        let row = self.rows.get(name).unwrap_or(&absent);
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
        let fields =
            columns.iter().find(|relation| relation.column(0) == name).map(|relation| self.fields(relation.column(1)));
        table::line(&[
            &catalog_name(name),
            &table::characters(&numbers),
            spelling,
            &aliases,
            &fields.unwrap_or_default(),
        ])
    }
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
