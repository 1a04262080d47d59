//! Compiles index access methods and their operator classes, the built-in ones and an extension's alike.

use std::path::Path;

use crate::format::release_bit;
use crate::table::{self, Row};
use crate::types::Types;
use crate::versions::{self, Versioned};

const ATTRIBUTES: usize = 3;

pub fn emit(folder: &Path, types: &Types) -> String {
    let having = |it: &Versioned| it.releases.iter().map(|&release| release_bit(release)).sum::<u8>();
    let (methods, classes) = (versions::read(folder, "methods.tsv"), versions::read(folder, "classes.tsv"));
    let methods = methods.iter().map(|it| format!("({}, {})", having(it), method(&it.row, types)));
    let classes = classes.iter().map(|it| line(having(it), &it.row, types));
    table::emit("METHODS", "(u8, AccessMethod)", methods)
        + &table::emit_packed("CLASSES", "OperatorClass", "of_classes", classes.collect())
}

pub fn method(row: &Row, _: &Types) -> String {
    let [exclude, include, multi_column, order, unique] =
        ["exclude", "include", "multi_col", "order", "unique"].map(|property| row.has(1, property));
    format!(
        "AccessMethod {{ name: alloc::borrow::Cow::Borrowed({:?}), can_exclude: {exclude}, can_include: {include}, \
         can_multi_column: {multi_column}, can_order: {order}, can_unique: {unique} }}",
        row.column(0)
    )
}

pub fn line(releases: u8, row: &Row, types: &Types) -> String {
    let numbers = [usize::from(!releases), types.id(row.column(2)), row.has(ATTRIBUTES, "default").into()];
    let attribute = |key| row.attribute(ATTRIBUTES, key).unwrap_or("");
    table::line(&[
        &table::characters(&numbers),
        row.column(1),
        row.column(0),
        attribute("excludes"),
        attribute("family"),
    ])
}
