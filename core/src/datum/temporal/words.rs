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

/// What is known of a time zone's offset.
#[derive(Clone, Copy)]
pub enum Abbreviation {
    /// Seconds east of UTC.
    Standard(i64),
    Daylight(i64),
    /// It has changed over the years.
    Varying,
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

/// The server's default abbreviations. Each follows its offset, in minutes east of UTC.
const STANDARD_TIMES: &str = "\
    -600 hst taht -570 mart -540 akst gamt -480 pst -420 mst -360 cst galt -300 act cot est pet -240 amt ast bot \
    -210 nft nst -180 bra brt gft pmst uyt wgt -120 fnt -60 azot egt 0 gmt uct ut utc wet z zulu 60 cet met mez wat \
    120 eet ist sast 180 eat fet 210 irt 240 mut ret sct 270 aft 300 mvt pkt tft tjt uzt 345 npt 360 almt bdt btt \
    xjt 390 mmt 420 cxt ict wast 480 awst bnt bort cct hkt myt pht 525 acwst 540 jayt jst kst pwt 570 acst cast 600 \
    aest chut ddut ligt mpt pgt trut yapt 630 lhst 660 pont vut 720 fjt gilt mht nzst nzt tvt wakt wft 765 chast 780 \
    tot";
const DAYLIGHT_TIMES: &str = "\
    -480 akdt -420 pdt -360 mdt -300 cdt -240 edt -180 adt clst pyst -150 ndt -120 brst pmdt uyst wgst -60 fnst 0 \
    azost egst 60 bst wetdst 120 bdst cest cetdst mest mesz metdst 180 eest eetdst idt 240 msd 300 must 360 kgst \
    pkst uzst yekst 420 almst 480 wadt 540 awsst ulast wdt 600 kdt 630 acdt acsst cadt sadt 660 aedt aesst 780 fjst \
    nzdt 825 chadt";
const VARYING_TIMES: &str = "\
    amst anast anat arst art azst azt ckt clt davt easst east fkst fkt gest get gyt iot irkst irkt kgt kost krast \
    krat lhdt lint lkt magst magt mawt msk novst novt nut omsst omst petst pett pyt sgt tkt tmt ulat vet vlast vlat \
    volt yakst yakt yekt";
/// The zones whose names have neither a region nor a digit.
const PLAIN_ZONE_NAMES: &str = "cuba egypt eire factory gb gb-eire greenwich hongkong iceland iran israel jamaica \
    japan kwajalein libya navajo nz nz-chat poland portugal prc roc rok singapore turkey universal w-su";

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

pub fn abbreviation(word: &str) -> Option<Abbreviation> {
    let standard = offset_of(STANDARD_TIMES, word).map(Abbreviation::Standard);
    let daylight = offset_of(DAYLIGHT_TIMES, word).map(Abbreviation::Daylight);
    standard.or(daylight).or(lists(VARYING_TIMES, word).then_some(Abbreviation::Varying))
}

/// Whether only a time zone database could say what this name means.
pub fn may_name_zone(word: &str) -> bool {
    word.bytes().any(|byte| byte == b'/' || byte.is_ascii_digit()) || lists(PLAIN_ZONE_NAMES, word)
}

fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

fn group_of(groups: &str, word: &str) -> Option<usize> {
    groups.split(',').position(|group| lists(group, word))
}

fn offset_of(table: &str, word: &str) -> Option<i64> {
    let mut minutes = 0;
    for entry in table.split(' ') {
        match entry.parse::<i64>() {
            Ok(offset) => minutes = offset,
            Err(_) if entry == word => return Some(minutes * 60),
            Err(_) => {}
        }
    }
    None
}
