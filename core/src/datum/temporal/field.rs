//! The fields that `extract` and `date_trunc` name.

use super::interval::Unit;
use super::words::{self, Keyword};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Unit(Unit),
    DayOfWeek,
    IsoDayOfWeek,
    DayOfYear,
    IsoYear,
    Julian,
    Offset,
    OffsetHours,
    OffsetMinutes,
    Epoch,
    /// A word such as `today`, which the server keeps beside `epoch` although no type has such a field.
    Reserved,
}

impl Field {
    /// The names that `date_trunc` knows. `word` is in lower case.
    pub fn unit(word: &str) -> Option<Field> {
        Some(match word.get(..10).unwrap_or(word) {
            "timezone" => Field::Offset,
            "timezone_h" => Field::OffsetHours,
            "timezone_m" => Field::OffsetMinutes,
            _ => Field::Unit(words::unit(word)?),
        })
    }

    /// The names that `extract` knows.
    pub fn named(word: &str) -> Option<Field> {
        Field::unit(word).or_else(|| {
            Some(match word {
                "dow" => Field::DayOfWeek,
                "isodow" => Field::IsoDayOfWeek,
                "doy" => Field::DayOfYear,
                "isoyear" => Field::IsoYear,
                "j" | "jd" | "julian" => Field::Julian,
                "mm" => Field::Unit(Unit::Minute),
                _ => match words::keyword(word)? {
                    Keyword::Epoch => Field::Epoch,
                    Keyword::Now | Keyword::NearbyDay | Keyword::Midnight | Keyword::Infinite(_) => Field::Reserved,
                    _ => return None,
                },
            })
        })
    }

    pub fn is_offset(self) -> bool {
        matches!(self, Field::Offset | Field::OffsetHours | Field::OffsetMinutes)
    }
}
