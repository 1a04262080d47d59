//! Time zones. An offset is in seconds east of UTC, and an instant or a wall time in seconds from 2000-01-01.

mod database;
mod lookup;
mod posix;

use core::ops::Range;

pub use lookup::{Basis, Zones};

use super::{DAY, SECOND, checked_timestamp, is_finite, output};
use crate::datum::Fault;
use crate::prelude::*;

pub const SECONDS_PER_DAY: i64 = DAY / SECOND;

/// One kind of time that a zone's clocks have shown, such as its summer time.
#[derive(Clone)]
pub struct LocalTime {
    pub offset: i64,
    pub abbreviation: String,
}

#[derive(Default)]
pub struct Zone {
    /// As the server spells it.
    pub name: String,
    /// The first holds before any change.
    kinds: Vec<LocalTime>,
    /// Each instant at which another of the `kinds` begins, in order.
    changes: Vec<(i64, usize)>,
    /// What goes on after the last change.
    rule: Option<posix::Rule>,
    /// The instants at which the server's offset is not known.
    disputed: Range<i64>,
    /// Its history has not been loaded, so nothing is known but that it has one.
    is_missing: bool,
}

impl Zone {
    fn fixed(name: String, offset: i64, abbreviation: String) -> Zone {
        Zone { name, kinds: vec![LocalTime { offset, abbreviation }], ..Zone::default() }
    }

    fn not_loaded(name: &str) -> Zone {
        Zone { disputed: i64::MIN..i64::MAX, is_missing: true, ..Zone::fixed(name.into(), 0, String::new()) }
    }

    /// The zone that the server makes of a bare offset. Its name is a POSIX specification, so the sign is reversed.
    pub fn of_offset(offset: i64) -> Option<Zone> {
        let shown = (offset.unsigned_abs() < 168 * 3600).then(|| output::zone(offset))?;
        let name = format!("<{shown}>{}{}", if offset < 0 { '+' } else { '-' }, &shown[1..]);
        Some(Zone::fixed(name, offset, shown))
    }

    /// The local time at an instant, and the next change with what it brings.
    fn period(&self, instant: i64) -> (&LocalTime, Option<(i64, &LocalTime)>) {
        let passed = self.changes.partition_point(|&(at, _)| at <= instant);
        let (since, kind) = passed.checked_sub(1).map_or((i64::MIN, 0), |last| self.changes[last]);
        let mut current = &self.kinds[kind];
        if let Some(&(at, next)) = self.changes.get(passed) {
            return (current, Some((at, &self.kinds[next])));
        }
        for (at, next) in self.rule.iter().flat_map(|rule| rule.changes_around(instant)).filter(|&(at, _)| at > since) {
            if at > instant {
                return (current, Some((at, next)));
            }
            current = next;
        }
        (current, None)
    }

    fn require_known(&self, instant: i64) -> Result<(), Fault> {
        if self.disputed.contains(&instant) { Err(Fault::Unknown) } else { Ok(()) }
    }

    pub fn local_time(&self, instant: i64) -> Result<&LocalTime, Fault> {
        self.require_known(instant).map(|()| self.period(instant).0)
    }

    /// The offset at a `timestamptz`.
    pub fn offset_at(&self, moment: i64) -> Result<i64, Fault> {
        if is_finite(moment) { Ok(self.local_time(moment.div_euclid(SECOND))?.offset) } else { Ok(0) }
    }

    /// A wall time that the clocks skipped gets the offset from before, and one that they showed twice the later one.
    pub fn offset_of_wall(&self, wall: i64) -> Result<i64, Fault> {
        self.require_known(wall)?;
        Ok(match self.period(wall - SECONDS_PER_DAY) {
            (_, Some((change, after))) if wall - after.offset >= change => after.offset,
            (before, _) => before.offset,
        })
    }

    fn all_kinds(&self) -> impl Iterator<Item = &LocalTime> {
        self.kinds.iter().chain(self.rule.iter().flat_map(|rule| &rule.kinds))
    }

    /// The offset, if the zone has never had another.
    pub fn constant_offset(&self) -> Option<i64> {
        let first = self.kinds[0].offset;
        (!self.is_missing && self.all_kinds().all(|kind| kind.offset == first)).then_some(first)
    }

    /// What the abbreviation last meant here by this instant, or failing that, what it first meant afterwards.
    fn offset_called(&self, abbreviation: &str, instant: i64) -> Option<i64> {
        let passed = self.changes.partition_point(|&(at, _)| at <= instant);
        let (earlier, later) = self.changes.split_at(passed);
        let ruling = self.rule.iter().filter(|_| later.is_empty()).flat_map(|rule| &rule.kinds);
        let listed = earlier.iter().rev().chain(&[(0, 0)]).chain(later).map(|&(_, kind)| &self.kinds[kind]);
        let mut kinds = ruling.chain(listed).chain(self.all_kinds());
        kinds.find(|kind| kind.abbreviation == abbreviation).map(|kind| kind.offset)
    }

    /// What the clocks show at a `timestamptz`. It may lie just outside the range of `timestamp`.
    pub fn wall(&self, moment: i64) -> Result<i64, Fault> {
        Ok(moment + self.offset_at(moment)? * SECOND)
    }

    /// The `timestamptz` at which the clocks show this, if it is within the range of the type.
    pub fn instant(&self, wall: i64) -> Result<i64, Fault> {
        if !is_finite(wall) {
            return Ok(wall);
        }
        shifted(wall, -self.offset_of_wall(wall.div_euclid(SECOND))?)
    }
}

/// A finite timestamp, so many seconds later.
pub fn shifted(moment: i64, seconds: i64) -> Result<i64, Fault> {
    checked_timestamp(0, moment.checked_add(seconds * SECOND).ok_or(Fault::TimestampRange)?)
}
