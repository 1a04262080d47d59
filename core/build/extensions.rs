//! Compiles `extensions/`, which has a file for each extension.
//!
//! The types of all extensions are numbered after the built-in ones. The catalog renumbers them as it installs one.

use std::fs;
use std::path::Path;

use crate::format::release_bit;
use crate::supplement::{self, Supplement};
use crate::table::{self, Row};
use crate::types::Types;
use crate::{cast, classes, routines};

const TYPE_ATTRIBUTES: usize = 3;

/// Small, and in so many schemas that they are kept out of the supplement.
const EVERYDAY: [&str; 8] = ["citext", "hstore", "pg_trgm", "pgcrypto", "plpgsql", "unaccent", "uuid-ossp", "vector"];

struct File {
    name: String,
    rows: Vec<Row>,
}

impl File {
    /// The rows of one kind, less their first two columns, each with its set of releases.
    fn records(&self, kind: &'static str) -> impl Iterator<Item = (u8, Row)> {
        let rows = self.rows.iter().filter(move |row| row.column(1) == kind);
        rows.map(|row| (releases(row.column(0)), row.without_first_column().without_first_column()))
    }
}

pub fn emit(folder: &Path, builtins: &Types, supplement: &mut Supplement) -> String {
    let paths = fs::read_dir(folder.join("extensions")).into_iter().flatten().flatten().map(|entry| entry.path());
    let name = |path: &Path| path.file_stem().expect("a file has a name").to_string_lossy().into_owned();
    let mut files: Vec<File> = paths.map(|path| File { name: name(&path), rows: table::read(&path) }).collect();
    files.sort_by(|a, b| a.name.cmp(&b.name));
    let types = builtins.followed_by(files.iter().flat_map(|file| file.records("type")).map(|(_, row)| row));
    table::emit("EXTENSIONS", "Extension", files.iter().map(|file| extension(file, &types, supplement)))
}

fn releases(column: &str) -> u8 {
    match column {
        "all" => u8::MAX,
        _ => column.split(' ').map(|release| release_bit(release.parse().expect("a release is a number"))).sum(),
    }
}

fn extension(file: &File, types: &Types, supplement: &mut Supplement) -> String {
    let (_, about) = file.records("extension").next().expect("an extension has a row that describes it");
    let requires: Vec<&str> = about.attribute(1, "requires").into_iter().flat_map(|list| list.split(',')).collect();
    let versions = file.records("extension").map(|(releases, row)| (releases, format!("{:?}", row.column(0))));
    let routines: Vec<String> = file.records("routine").map(|(releases, row)| routine(releases, &row, types)).collect();
    let classes: Vec<_> = file.records("class").map(|(releases, row)| classes::line(releases, &row, types)).collect();
    let typed = |kind, make: fn(&Row, &Types) -> String| {
        list(file.records(kind).map(|(releases, row)| (releases, make(&row, types))))
    };
    let mut pack = |lines: Vec<String>| match EVERYDAY.contains(&file.name.as_str()) {
        true => supplement::built_in(&lines.join("\n")),
        false => supplement.add(lines.join("\n").as_bytes()),
    };
    format!(
        "Extension {{ name: {:?}, requires: &{requires:?}, schema: {:?}, is_relocatable: {}, is_preinstalled: {}, \
         versions: {}, types: {}, casts: {}, routines: {}, methods: {}, classes: {}, samplers: {} }}",
        file.name,
        about.attribute(1, "schema"),
        about.has(1, "relocatable"),
        about.has(1, "installed"),
        list(versions),
        list(file.records("type").flat_map(|(releases, row)| forms(file, releases, &row, types))),
        typed("cast", cast),
        pack(routines),
        typed("method", classes::method),
        pack(classes),
        typed("sampler", sampler),
    )
}

fn list(items: impl Iterator<Item = (u8, String)>) -> String {
    format!("&[{}]", items.map(|(releases, item)| format!("({releases}, {item}),")).collect::<String>())
}

/// A type, once for each list of columns that it has had, and then its array.
fn forms(file: &File, releases: u8, row: &Row, types: &Types) -> Vec<(u8, String)> {
    let (name, none) = (row.column(0), Row::default());
    let mut lists: Vec<(u8, Row)> = file.records("columns").filter(|(_, list)| list.column(0) == name).collect();
    if lists.is_empty() {
        lists.push((releases, Row::default()));
    }
    let columns = file.records("column").filter(|(_, column)| column.column(0) == name);
    let columns: String = columns.map(|(_, row)| column(&row)).collect();
    let mut forms: Vec<(u8, String)> =
        lists.iter().map(|(having, list)| (releases & having, ty(name, row, list, &columns, types))).collect();
    if row.has(TYPE_ATTRIBUTES, "array") {
        forms.push((releases, ty(&format!("{name}[]"), &none, &none, "", types)));
    }
    forms
}

fn ty(name: &str, row: &Row, list: &Row, columns: &str, types: &Types) -> String {
    let attribute = |key| row.attribute(TYPE_ATTRIBUTES, key);
    let modifiers = match attribute("dimensions") {
        Some(most) => format!("Dimensions({most})"),
        None => table::variant(attribute("modifier").unwrap_or("none")),
    };
    let subscripts = match attribute("handler") {
        None => "None",
        Some("hstore_subscript_handler") => "TextKey",
        Some(_) => "Other",
    };
    format!(
        "ExtensionType {{ id: TypeId({}), line: {:?}, columns: &[{columns}], modifiers: ModifierForm::{modifiers}, \
         subscripts: SubscriptForm::{subscripts}, is_checked: {} }}",
        types.id(name),
        types.line(name, row, list),
        row.has(TYPE_ATTRIBUTES, "checked"),
    )
}

fn column(row: &Row) -> String {
    format!(
        "ExtensionColumn {{ name: {:?}, length: {}, key_position: {}, is_not_null: {}, has_default: {} }},",
        row.column(1),
        row.attribute(2, "length").unwrap_or("0"),
        row.attribute(2, "key").unwrap_or("0"),
        row.has(2, "not-null"),
        row.has(2, "default"),
    )
}

/// The built-in routines' line, after the releases that lack it.
fn routine(releases: u8, row: &Row, types: &Types) -> String {
    table::characters(&[usize::from(!releases)]) + &routines::line(row, types)
}

fn sampler(row: &Row, types: &Types) -> String {
    let (name, argument, is_repeatable) = (row.column(0), types.id(row.column(1)), row.has(2, "repeatable"));
    format!("Sampler {{ name: {name:?}, argument: TypeId({argument}), is_repeatable: {is_repeatable} }}")
}
