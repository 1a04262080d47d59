//! Units of time, and which function takes which.

use super::results::Derivation;
use super::types::*;
use crate::problem::{Result, problem};
use crate::systems::feldera::phrases::{messages, rules};

/// The spans of time from longest to shortest, and then the fields that are no span.
const UNITS: [&str; 19] = [
    "millennium",
    "century",
    "decade",
    "year",
    "quarter",
    "month",
    "week",
    "day",
    "hour",
    "minute",
    "second",
    "millisecond",
    "microsecond",
    "nanosecond",
    "dow",
    "doy",
    "isodow",
    "isoyear",
    "epoch",
];

pub const YEAR: usize = 3;
pub const QUARTER: usize = 4;
pub const MONTH: usize = 5;
pub const WEEK: usize = 6;
pub const DAY: usize = 7;
pub const HOUR: usize = 8;
pub const MINUTE: usize = 9;
pub const SECOND: usize = 10;
pub const NANOSECOND: usize = 13;
pub const DAY_OF_WEEK: usize = 14;
pub const DAY_OF_YEAR: usize = 15;
const ISO_YEAR: usize = 17;
pub const EPOCH: usize = 18;

/// The unit that a word names, or that a function such as `YEAR(x)` is short for.
pub fn named(word: &str) -> Option<usize> {
    let word = word.to_ascii_lowercase();
    let word = match word.trim_start_matches("sql_tsi_").trim_end_matches('s') {
        "dayofmonth" => "day",
        "dayofweek" => "dow",
        "dayofyear" => "doy",
        word => word,
    };
    UNITS.iter().position(|&unit| unit == word)
}

/// The classes from which EXTRACT can take the unit.
fn sources(unit: usize) -> Classes {
    match unit {
        ..=MONTH | ISO_YEAR => DATE | TIMESTAMP | LONG_INTERVAL,
        DAY => DATE | TIMESTAMP | INTERVAL,
        HOUR..=NANOSECOND | EPOCH => DATETIME | INTERVAL,
        _ => DATE | TIMESTAMP,
    }
}

impl Derivation<'_, '_, '_> {
    pub fn unit(&self, function: &str) -> Option<usize> {
        named(self.written_unit().unwrap_or(function))
    }

    pub fn check_unit(&mut self, function: &str) -> Result<()> {
        let allowed = match function {
            _ if self.written_unit().is_none() && named(function).is_none() => return Ok(()),
            "DATE_TRUNC" => 0..=DAY,
            "TIME_TRUNC" => HOUR..=NANOSECOND,
            "DATEDIFF" => 0..=HOUR,
            "TIMESTAMP_TRUNC" | "TIMESTAMPADD" | "TIMESTAMPDIFF" | "FLOOR" | "CEIL" => 0..=NANOSECOND,
            _ => 0..=EPOCH,
        };
        let Some(unit) = self.unit(function).filter(|unit| allowed.contains(unit)) else {
            let word = self.written_unit().unwrap_or_default().to_ascii_uppercase();
            return Err(problem!(messages::BAD_UNIT, self.site.span, word));
        };
        let extracts = *allowed.end() == EPOCH;
        match self.types.last() {
            Some(&source) if extracts && !self.checker.catalog.is(source, sources(unit) | NULL) => {
                Err(self.misapplied(&rules::UNIT_OF_TYPE))
            }
            _ => Ok(()),
        }
    }
}
