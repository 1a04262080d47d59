//! Where each system keeps its fixtures.

use std::fs;
use std::path::{Path, PathBuf};

use whycast_core::Dialect;

/// In order of name. A system's folder is its name without punctuation.
pub fn fixtures(dialect: Dialect) -> Vec<PathBuf> {
    let system = dialect.name().replace(['-', '.'], "");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/systems").join(system).join("fixtures");
    let mut files: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}
