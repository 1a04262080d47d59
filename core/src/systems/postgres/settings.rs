//! The names that SHOW knows, which `tools/dump-settings.ts` writes.

use crate::supplement::Data;

/// Each line has a name, its first and last version unless it is in all, and the name shown if that is another.
const SETTINGS: Data = include!(concat!(env!("OUT_DIR"), "/settings.rs"));

pub fn spelling(name: &str, release: u8) -> Option<&'static str> {
    SETTINGS.text().lines().find_map(|line| {
        let mut columns = line.split('\t');
        let own = columns.next().filter(|own| own.eq_ignore_ascii_case(name) && !own.starts_with('#'))?;
        let mut bound = |unstated| columns.next().and_then(|version| version.parse().ok()).unwrap_or(unstated);
        let exists = (bound(0)..=bound(u8::MAX)).contains(&release);
        exists.then(|| columns.next().unwrap_or(own))
    })
}
