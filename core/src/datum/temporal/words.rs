//! The words that date, time and interval text may hold.

use super::interval::Unit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Month(i64),
    Weekday,
    /// AM or PM, as the hours that it adds.
    Meridiem(i64),
    Era {
        before_christ: bool,
    },
    Now,
    /// Today, tomorrow or yesterday.
    NearbyDay,
    Midnight,
    Epoch,
    /// `infinity` or `-infinity`, as the moment that stands for it.
    Infinite(i64),
    Daylight,
    Noise,
    /// Announces what the next field is.
    Label(Label),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Julian,
    Time,
    /// One that the server knows as a word but no longer accepts.
    Retired,
}

const MONTHS: &str = "jan january,feb february,mar march,apr april,may,jun june,jul july,aug august,\
    sep sept september,oct october,nov november,dec december";
const WEEKDAYS: &str =
    "sun sunday mon monday tue tues tuesday wed weds wednesday thu thur thurs thursday fri friday sat saturday";

/// In the order of [`Unit::ALL`]. The server compares only the first ten letters.
const UNITS: &str = "us usec usecs usecond useconds microsecon,ms msec msecs msecond mseconds millisecon,\
    s sec secs second seconds,m min mins minute minutes,h hr hrs hour hours,d day days,w week weeks,\
    mon mons month months,qtr quarter,y yr yrs year years,dec decs decade decades,c cent century centuries,\
    mil mils millennia millennium";

pub fn keyword(word: &str) -> Option<Keyword> {
    Some(match word {
        "am" => Keyword::Meridiem(0),
        "pm" => Keyword::Meridiem(12),
        "ad" | "bc" => Keyword::Era { before_christ: word == "bc" },
        "now" => Keyword::Now,
        "today" | "tomorrow" | "yesterday" => Keyword::NearbyDay,
        "allballs" => Keyword::Midnight,
        "epoch" => Keyword::Epoch,
        "infinity" | "+infinity" => Keyword::Infinite(super::LATEST),
        "-infinity" => Keyword::Infinite(super::EARLIEST),
        "dst" => Keyword::Daylight,
        "at" | "on" => Keyword::Noise,
        "j" | "jd" | "julian" => Keyword::Label(Label::Julian),
        "t" => Keyword::Label(Label::Time),
        _ if lists("d dow doy h isodow isoyear m mm s y", word) => Keyword::Label(Label::Retired),
        _ if lists(WEEKDAYS, word) => Keyword::Weekday,
        _ => Keyword::Month(group_of(MONTHS, word)? as i64 + 1),
    })
}

pub fn unit(word: &str) -> Option<Unit> {
    Unit::ALL.get(group_of(UNITS, word.get(..10).unwrap_or(word))?).copied()
}

fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

fn group_of(groups: &str, word: &str) -> Option<usize> {
    groups.split(',').position(|group| lists(group, word))
}
