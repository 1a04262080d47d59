//! Reads the zones and abbreviations that `build/zones.rs` has packed.

use super::{LocalTime, SECONDS_PER_DAY, Zone, posix};
use crate::datum::temporal::calendar::Civil;
use crate::prelude::*;
use crate::supplement::Data;

/// A line for each zone, with the names that it goes by, and a record for each line. First those that never change.
static ZONES: [(&str, Data); 2] = [
    (
        include_str!(concat!(env!("OUT_DIR"), "/fixed-zones.txt")),
        Data::BuiltIn(include_bytes!(concat!(env!("OUT_DIR"), "/fixed-zones.bin"))),
    ),
    (
        include_str!(concat!(env!("OUT_DIR"), "/changing-zones.txt")),
        include!(concat!(env!("OUT_DIR"), "/changing-zones.rs")),
    ),
];
static ABBREVIATIONS: &str = include_str!(concat!(env!("OUT_DIR"), "/abbreviations.txt"));

/// The first release whose servers carry the same database.
const UNDISPUTED_FROM: u8 = 17;

struct Reader(&'static [u8]);

impl Reader {
    fn number(&mut self) -> i64 {
        let length = self.0.iter().position(|byte| byte & 0x80 == 0).map_or(0, |last| last + 1);
        let bits = self.take(length).iter().rev().fold(0, |bits, byte| bits << 7 | i64::from(byte & 0x7F));
        (bits >> 1) ^ -(bits & 1)
    }

    fn take(&mut self, length: usize) -> &'static [u8] {
        self.0.split_off(..length).unwrap_or_default()
    }

    fn bytes(&mut self) -> &'static [u8] {
        let length = self.number();
        self.take(length as usize)
    }

    fn text(&mut self) -> &'static str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }
}

/// The zone of this name, in any letter case, as far as it is known for a release of PostgreSQL.
pub fn zone(name: &str, release: u8) -> Option<Zone> {
    let (name, index, records) = ZONES.iter().find_map(|&(lines, records)| {
        lines.lines().enumerate().find_map(|(index, names)| {
            Some((names.split(' ').find(|listed| listed.eq_ignore_ascii_case(name))?, index, records))
        })
    })?;
    let Some(mut records) = records.bytes().map(Reader) else { return Some(Zone::not_loaded(name)) };
    let mut record = Reader(core::iter::repeat_with(|| records.bytes()).nth(index)?);
    let start_of = |year| Civil { year, month: 1, day: 1 }.date() * SECONDS_PER_DAY;
    let disputed = match (record.number(), record.number()) {
        _ if release == 0 => i64::MIN..i64::MAX,
        (first, last) if last != 0 && release < UNDISPUTED_FROM => start_of(first)..start_of(last + 1),
        _ => 0..0,
    };
    let rule = posix::parse(record.text()).ok().flatten().and_then(|zone| zone.rule);
    let kinds: Vec<LocalTime> = (0..record.number())
        .map(|_| LocalTime { offset: record.number(), abbreviation: record.text().into() })
        .collect();
    let (mut changes, mut last_to, mut at) = (Vec::new(), vec![None; kinds.len()], 0);
    while !record.0.is_empty() {
        let (head, days) = (record.number(), record.number() + 364);
        let (kind, seconds) = (head as usize / 2, if head % 2 == 1 { record.number() } else { 0 });
        at = last_to[kind].unwrap_or(at) + days * SECONDS_PER_DAY + seconds;
        last_to[kind] = Some(at);
        changes.push((at, kind));
    }
    Some(Zone { name: name.into(), kinds, changes, rule, disputed, is_missing: false })
}

pub enum Listed {
    Offset {
        seconds: i64,
        is_daylight: bool,
    },
    /// It has changed over the years, with this zone.
    Follows(&'static str),
}

/// What the server's `Default` set says of an abbreviation in upper case.
pub fn abbreviation(word: &str) -> Option<Listed> {
    let meaning = ABBREVIATIONS.lines().find_map(|line| line.strip_prefix(word)?.strip_prefix(' '))?;
    let offset = meaning.trim_end_matches(" D").parse();
    Some(
        offset.map_or(Listed::Follows(meaning), |seconds| Listed::Offset {
            seconds,
            is_daylight: meaning.ends_with(" D"),
        }),
    )
}
