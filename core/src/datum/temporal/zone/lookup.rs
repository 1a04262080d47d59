//! What the name of a zone means to a session.

use alloc::rc::Rc;

use super::database::{self, Listed};
use super::{Zone, posix};
use crate::datum::Fault;
use crate::datum::cursor::is_digit;
use crate::datum::temporal::SECOND;
use crate::prelude::*;

/// The server cuts a longer name short in some places, and refuses it in others.
const LONGEST_NAME: usize = 255;
/// The release from which the session zone's own abbreviations come before the configured ones.
const OWN_ABBREVIATIONS_FROM: u8 = 18;

/// What ties a wall time to an instant.
#[derive(Clone)]
pub enum Basis {
    Offset(i64),
    /// An abbreviation, in upper case, whose meaning has changed with its zone.
    Abbreviation(Rc<Zone>, String),
    Zone(Rc<Zone>),
}

impl Basis {
    pub fn offset_of_wall(&self, wall: i64) -> Result<i64, Fault> {
        match self {
            Basis::Offset(offset) => Ok(*offset),
            Basis::Zone(zone) => zone.offset_of_wall(wall),
            Basis::Abbreviation(zone, word) => {
                let offset = zone.offset_of_wall(wall)?;
                Ok(zone.offset_called(word, wall - offset).unwrap_or(offset))
            }
        }
    }

    /// The offset at a `timestamptz`.
    pub fn offset_at(&self, moment: i64) -> Result<i64, Fault> {
        match self {
            Basis::Offset(offset) => Ok(*offset),
            Basis::Zone(zone) => zone.offset_at(moment),
            Basis::Abbreviation(zone, word) => {
                let wall = zone.wall(moment)?.div_euclid(SECOND);
                zone.offset_called(word, moment / SECOND).map_or_else(|| zone.offset_of_wall(wall), Ok)
            }
        }
    }

    /// The offset, if it does not depend on the date.
    pub fn constant_offset(&self) -> Option<i64> {
        match self {
            Basis::Offset(offset) => Some(*offset),
            Basis::Zone(zone) | Basis::Abbreviation(zone, _) => zone.constant_offset(),
        }
    }
}

pub struct Zones {
    pub session: Rc<Zone>,
    /// PostgreSQL's major version, or 0 for another system, whose zones are not known.
    pub release: u8,
}

impl Zones {
    /// `session` is a [`Zone::name`].
    pub fn new(session: &str, release: u8) -> Zones {
        let named = if session == "UTC" { None } else { Zones::find(session, release).ok().flatten() };
        let utc = || Zone::fixed("UTC".into(), 0, "UTC".into());
        Zones { session: Rc::new(named.unwrap_or_else(utc)), release }
    }

    /// A zone of the database or a POSIX specification; `None` if the name is neither.
    pub fn find(name: &str, release: u8) -> Result<Option<Zone>, Fault> {
        if name.len() > LONGEST_NAME || !name.is_ascii() {
            return Err(Fault::Unknown);
        }
        let listed = database::zone(name.strip_prefix(':').unwrap_or(name), release);
        let is_missing = listed.as_ref().is_some_and(|zone| zone.is_missing);
        if is_missing || release == 0 && (listed.is_some() || name.contains('/') || name.contains(is_digit)) {
            Err(Fault::Unknown)
        } else if listed.is_some() || name.starts_with(':') {
            Ok(listed)
        } else {
            posix::parse(&name.to_ascii_uppercase())
        }
    }

    pub fn named(&self, name: &str) -> Result<Option<Basis>, Fault> {
        Ok(Zones::find(name, self.release)?.map(|zone| Basis::Zone(Rc::new(zone))))
    }

    /// An abbreviation's meaning, and whether it is a summer time. That is not known of the session zone's own.
    pub fn abbreviation(&self, word: &str) -> Option<(Basis, Option<bool>)> {
        let word = word.to_ascii_uppercase();
        let mut own = self.session.all_kinds().filter(|kind| kind.abbreviation == word).map(|kind| kind.offset);
        if let Some(offset) = own.next().filter(|_| self.release >= OWN_ABBREVIATIONS_FROM) {
            return Some(if own.all(|other| other == offset) {
                (Basis::Offset(offset), self.session.constant_offset().map(|_| false))
            } else {
                (Basis::Abbreviation(self.session.clone(), word.clone()), None)
            });
        }
        Some(match database::abbreviation(&word)? {
            Listed::Offset { seconds, is_daylight } => (Basis::Offset(seconds), Some(is_daylight)),
            Listed::Follows(name) => (Basis::Abbreviation(Rc::new(database::zone(name, self.release)?), word), None),
        })
    }

    /// A zone that is given to a function, where an abbreviation comes before a zone of the same name.
    pub fn argument(&self, name: &str) -> Result<Basis, Fault> {
        match self.abbreviation(name) {
            Some((basis, _)) => Ok(basis),
            None => self.named(name)?.ok_or(Fault::UnknownZone),
        }
    }
}
