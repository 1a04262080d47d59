//! What `--schema` loads: the files that a migration tool would run to bring a new database up to date.

mod order;
mod sections;
mod sqitch;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

pub use sections::without_down_sections;

use crate::arguments::Input;
use crate::document::Document;

const EXTENSIONS: [&str; 3] = ["sql", "pgsql", "psql"];

/// Words between dots in the name of a file that undoes another: golang-migrate and sqlx, yoyo, Postgrator.
const UNDOING_PARTS: [&str; 3] = ["down", "rollback", "undo"];

/// Folders that are no part of the schema, each when it stands beside the other.
const UNDOING_FOLDERS: [(&str, &str); 4] =
    [("revert", "deploy"), ("verify", "deploy"), ("down", "up"), ("rollback", "up")];

/// A file that is named is read, whatever its name.
pub fn read(paths: &[PathBuf]) -> Result<Vec<Document>, String> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let found = order::as_flyway_runs(walk(path, &mut HashSet::new())?);
        if found.is_empty() {
            return Err(format!("cannot read a schema from {}: it has no .sql file to apply", path.display()));
        }
        files.extend(found);
    }
    files.into_iter().map(|file| Document::read(&Input::File(file))).collect()
}

/// `visited` keeps a link from leading round in a circle.
fn walk(folder: &Path, visited: &mut HashSet<PathBuf>) -> Result<Vec<PathBuf>, String> {
    let unreadable = |error| format!("cannot read {}: {error}", folder.display());
    if !visited.insert(folder.canonicalize().map_err(unreadable)?) {
        return Ok(Vec::new());
    }
    if let Some(planned) = sqitch::planned(folder) {
        return planned;
    }
    let entries = fs::read_dir(folder).map_err(unreadable)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths: Vec<PathBuf> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
    paths.sort_by_cached_key(|path| (order::natural(&name_of(path)), path.clone()));
    let names: HashSet<String> = paths.iter().map(|path| name_of(path).to_lowercase()).collect();

    let mut files = Vec::new();
    for path in paths {
        let name = name_of(&path);
        let lower = name.to_lowercase();
        if name.starts_with('.') {
            continue;
        } else if path.is_dir() {
            if !UNDOING_FOLDERS.iter().any(|&(undoing, doing)| lower == undoing && names.contains(doing)) {
                files.extend(walk(&path, visited)?);
            }
        } else if let Some((stem, extension)) = lower.rsplit_once('.')
            && EXTENSIONS.contains(&extension)
            && !order::is_flyway_undo(&name)
            && !undoes(stem, &|stem| names.contains(&format!("{stem}.{extension}")))
        {
            files.push(path);
        }
    }
    Ok(files)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `add_drop_down.sql` may be a migration like any other, so a name with that ending needs its `_up` beside it.
fn undoes(stem: &str, exists: &dyn Fn(&str) -> bool) -> bool {
    let is_paired = |start: &str| start.ends_with(['_', '-']) && exists(&format!("{start}up"));
    // Postgrator's `001.do.rollback.sql` is a migration that is named so.
    let mut parts = stem.split('.').take_while(|&part| part != "do");
    !stem.ends_with(".up") && parts.any(|part| UNDOING_PARTS.contains(&part))
        || stem.strip_suffix("down").is_some_and(is_paired)
}
