//! Reads a file together with how the system's older releases differ from it, which `versions/` holds.

use std::path::Path;

use crate::table::{self, Row};

/// The release that a folder with a `versions/` describes.
const NEWEST: u8 = 19;

/// A row, and the releases that have it.
pub struct Versioned {
    pub row: Row,
    pub releases: Vec<u8>,
}

/// Oldest first. A system that has no versions has the one release 0.
pub fn releases(folder: &Path) -> Vec<u8> {
    let differences = table::read(&folder.join("versions/functions.tsv"));
    match differences.iter().flat_map(differing).min() {
        Some(oldest) => (oldest..=NEWEST).collect(),
        None => vec![0],
    }
}

/// The file's own rows, then those that only older releases have.
pub fn read(folder: &Path, file: &str) -> Vec<Versioned> {
    let all = releases(folder);
    let own = table::read(&folder.join(file)).into_iter();
    let mut rows: Vec<Versioned> = own.map(|row| Versioned { row, releases: all.clone() }).collect();
    for difference in table::read(&folder.join("versions").join(file)) {
        let (releases, row) = (differing(&difference), difference.without_first_column());
        if difference.has(0, "has") {
            rows.push(Versioned { row, releases });
        } else {
            let lacked = rows.iter_mut().find(|known| known.row == row);
            let lacked = lacked.unwrap_or_else(|| panic!("versions/{file} is stale: run tools/dump-catalog.ts"));
            lacked.releases.retain(|release| !releases.contains(release));
        }
    }
    rows
}

/// The row of this name that a release has.
pub fn find<'a>(rows: &'a [Versioned], name: &str, release: u8) -> Option<&'a Row> {
    rows.iter().find(|it| it.row.column(0) == name && it.releases.contains(&release)).map(|it| &it.row)
}

/// The name of a release's own copy of a static: `CASTS_14`, and `CASTS` for the newest.
pub fn named(name: &str, release: u8) -> String {
    if [0, NEWEST].contains(&release) { name.into() } else { format!("{name}_{release}") }
}

fn differing(difference: &Row) -> Vec<u8> {
    difference.column(0).split(' ').skip(1).map(|release| release.parse().expect("a release is a number")).collect()
}
