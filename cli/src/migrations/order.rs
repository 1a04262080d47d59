//! The order in which migrations run.

use std::path::PathBuf;

use super::name_of;

/// A run of digits, or another character. Numbers come first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    /// Without leading zeros, and after its length, so that any number of digits compares by value.
    Number(usize, String),
    Character(char),
}

/// A key that puts `V2` before `V10`.
pub fn natural(name: &str) -> Vec<Piece> {
    let (mut pieces, mut rest) = (Vec::new(), name);
    while let Some(first) = rest.chars().next() {
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let number = rest[..digits].trim_start_matches('0');
        pieces.push(if digits > 0 { Piece::Number(number.len(), number.into()) } else { Piece::Character(first) });
        rest = &rest[digits.max(first.len_utf8())..];
    }
    pieces
}

/// The numbers in a name such as `V1.2__add_users.sql`, if it starts with `prefix`.
fn flyway_version(name: &str, prefix: char) -> Option<Vec<Piece>> {
    let (version, _) = name.strip_prefix(prefix)?.split_once("__")?;
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    version.split(['.', '_']).all(is_number).then(|| version.split(['.', '_']).flat_map(natural).collect())
}

pub fn is_flyway_undo(name: &str) -> bool {
    flyway_version(name, 'U').is_some()
}

/// Flyway goes by version whatever the folder, starts from the latest baseline, and runs repeatable migrations last.
/// Files with other names stay where they are, before or after the first that has a version.
pub fn as_flyway_runs(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    let version = |path: &PathBuf, prefix| flyway_version(&name_of(path), prefix);
    let baseline = files.iter().filter_map(|path| version(path, 'B')).max();
    files.retain(|path| match (version(path, 'B'), version(path, 'V')) {
        (own @ Some(_), _) => own == baseline,
        (_, own @ Some(_)) => own > baseline,
        _ => true,
    });
    let mut has_begun = false;
    let mut keyed: Vec<_> = files
        .into_iter()
        .map(|path| {
            let version = version(&path, 'B').or_else(|| version(&path, 'V'));
            has_begun |= version.is_some();
            let name = name_of(&path);
            let stage = match version {
                _ if name.starts_with("R__") => 2,
                Some(_) => 1,
                None if has_begun || name.starts_with("after") && name.contains("Migrate") => 3,
                None => 0,
            };
            (stage, version, path)
        })
        .collect();
    keyed.sort_by(|one, other| (one.0, &one.1).cmp(&(other.0, &other.1)));
    keyed.into_iter().map(|(_, _, path)| path).collect()
}
