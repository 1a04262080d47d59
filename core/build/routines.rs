//! Packs a system's operators and functions into one table, sorted by name. All its releases share it.

use std::path::Path;

use crate::format::{ROUTINE_FLAGS, ROUTINE_KINDS, release_bit};
use crate::table::{self, Row, bare_name};
use crate::types::Types;
use crate::versions;

const ATTRIBUTES: usize = 4;

pub fn emit(folder: &Path, types: &Types) -> String {
    let mut rows = versions::read(folder, "operators.tsv");
    rows.extend(versions::read(folder, "functions.tsv"));
    // Stable, because some systems try overloads in the order written.
    rows.sort_by(|a, b| bare_name(a.row.column(1)).cmp(bare_name(b.row.column(1))));
    let releases = versions::releases(folder);
    let lacking = rows.iter().filter(|_| releases.len() > 1).map(|it| {
        let lacking = releases.iter().filter(|release| !it.releases.contains(release));
        lacking.map(|&release| release_bit(release)).sum::<u8>().to_string()
    });
    table::emit_packed("ROUTINES", "Routine", "of_routines", rows.iter().map(|it| line(&it.row, types)).collect())
        + &table::emit("LACKING_RELEASES", "u8", lacking)
}

pub fn line(row: &Row, types: &Types) -> String {
    let (name, declared) = (row.column(1), row.column(2));
    let parameters: Vec<(&str, &str)> = table::pairs(declared).collect();
    let number =
        |key| row.attribute(ATTRIBUTES, key).map_or(0, |text| text.parse().expect("the attribute is a number"));
    let flags = table::flags(&ROUTINE_FLAGS, |flag| match flag {
        "variadic" => declared.contains("variadic "),
        "information" => bare_name(name) != name,
        _ => row.has(ATTRIBUTES, flag),
    });
    let kind = ROUTINE_KINDS.iter().position(|&kind| kind == row.column(0)).expect("the routine's kind is known");
    let mut numbers =
        vec![kind, flags, number("tag"), number("direct"), declared.matches('?').count(), types.id(row.column(3))];
    numbers.extend(parameters.iter().map(|(_, ty)| types.id(ty.trim_end_matches('?'))));
    let names: String =
        parameters.iter().filter(|_| declared.contains(": ")).map(|(name, _)| format!("{name} ")).collect();
    table::line(&[bare_name(name), &table::characters(&numbers), &names, &types.fields(row.column(5))])
}
