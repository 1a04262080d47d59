//! Reads tab-separated rows and writes static arrays.

use std::fs;
use std::path::Path;

use crate::format::{BLOCK_LINES, ZERO};

#[derive(Default, PartialEq)]
pub struct Row(Vec<String>);

impl Row {
    /// Trailing empty columns may be left out.
    pub fn column(&self, index: usize) -> &str {
        self.0.get(index).map_or("", String::as_str)
    }

    pub fn without_first_column(&self) -> Row {
        Row(self.0[1..].to_vec())
    }

    pub fn has(&self, column: usize, flag: &str) -> bool {
        self.column(column).split(' ').any(|word| word == flag)
    }

    pub fn attribute(&self, column: usize, key: &str) -> Option<&str> {
        self.column(column).split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }
}

/// A missing file has no rows.
pub fn read(path: &Path) -> Vec<Row> {
    let text = fs::read_to_string(path).unwrap_or_default();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| Row(line.split('\t').map(String::from).collect())).collect()
}

pub fn emit(name: &str, element: &str, items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    format!("static {name}: [{element}; {}] = [\n{}\n];\n", items.len(), items.join(",\n"))
}

pub fn emit_packed(name: &str, element: &str, constructor: &str, lines: Vec<String>) -> String {
    let blocks = lines.chunks(BLOCK_LINES).map(|block| format!("Block::new({:?})", block.join("\n")));
    emit(&format!("{name}_PACKED"), &format!("Block<{element}>"), blocks)
        + &format!("static {name}: Table<{element}> = Table::{constructor}(&{name}_PACKED, {});\n", lines.len())
}

/// A table that unpacks the lines of another as an older release has them.
pub fn emit_older(name: &str, element: &str, release: u8, lines: usize) -> String {
    let blocks = (0..lines.div_ceil(BLOCK_LINES)).map(|block| format!("{name}_PACKED[{block}].copy()"));
    emit(&format!("{name}_{release}_PACKED"), &format!("Block<{element}>"), blocks)
        + &format!("static {name}_{release}: Table<{element}> = {name}.as_of({release}, &{name}_{release}_PACKED);\n")
}

pub fn line(columns: &[&str]) -> String {
    columns.join("\t").trim_end_matches('\t').into()
}

pub fn characters(numbers: &[usize]) -> String {
    numbers.iter().map(|&number| char::from_u32(number as u32 + ZERO).expect("the number is small")).collect()
}

/// One bit for each of the names that holds.
pub fn flags(names: &[&str], holds: impl Fn(&str) -> bool) -> usize {
    names.iter().enumerate().filter(|(_, name)| holds(name)).map(|(bit, _)| 1 << bit).sum()
}

/// The names and types of a list of `[variadic ][name: ]type`.
pub fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let items = list.split(", ").filter(|item| !item.is_empty()).map(|item| item.trim_start_matches("variadic "));
    items.map(|item| item.split_once(": ").unwrap_or(("", item)))
}

/// The enum variant for a word of the data.
pub fn variant(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

pub fn bare_name(name: &str) -> &str {
    name.strip_prefix("information_schema.").unwrap_or(name)
}
