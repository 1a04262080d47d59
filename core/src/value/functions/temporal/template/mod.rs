//! The templates of `to_char`, `to_date` and `to_timestamp`, such as `FMDay, DD Mon YYYY`.

mod print;
mod read;
mod settle;

pub use print::to_char;
pub use settle::{to_date, to_timestamp};

use crate::datum::cursor::Cursor;
use crate::prelude::*;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const DAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const ROMAN_MONTHS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];

/// Each may be written in upper or in lower case, and comes before any that it starts with.
const PATTERNS: &str = "A.D. A.M. AD AM B.C. BC CC DAY DDD DD DY D FF1 FF2 FF3 FF4 FF5 FF6 FX HH24 HH12 HH IDDD ID IW \
    IYYY IYY IY I J MI MM MONTH MON MS OF P.M. PM Q RM SSSSS SSSS SS TZH TZM TZ US WW W Y,YYY YYYY YYY YY Y";
/// The release from which these may be in lower case too.
const LATE_LOWER_CASE: (u8, [&str; 3]) = (15, ["OF", "TZH", "TZM"]);

#[derive(Clone, Copy)]
struct Pattern<'a> {
    /// In upper case.
    name: &'static str,
    written: &'a str,
    /// `FM`
    is_unpadded: bool,
    /// `TM`
    is_translated: bool,
    /// `TH` or `th`, or empty.
    ordinal: &'a str,
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Pattern(Pattern<'a>),
    /// A space or an ASCII sign outside quotes.
    Separator(char),
    Character(char),
}

fn is_separator(c: char) -> bool {
    c.is_ascii_punctuation() || crate::datum::cursor::is_space(c)
}

fn pieces(template: &str, release: u8) -> Vec<Piece<'_>> {
    let (mut cursor, mut pieces) = (Cursor(template), Vec::new());
    while !cursor.is_done() {
        let prefix = affix(&mut cursor, &["FM", "fm", "TM", "tm"]);
        if let Some(name) = PATTERNS.split(' ').find(|name| starts_with_pattern(cursor.0, name, release)) {
            pieces.push(Piece::Pattern(Pattern {
                name,
                written: cursor.take(name.len()),
                is_unpadded: prefix.starts_with(['F', 'f']),
                is_translated: prefix.starts_with(['T', 't']),
                ordinal: affix(&mut cursor, &["TH", "th", "SP"]).trim_start_matches("SP"),
            }));
            continue;
        }
        match cursor.bump() {
            Some('"') => {
                while let Some(c) = cursor.bump().filter(|&c| c != '"') {
                    pieces.push(Piece::Character(if c == '\\' { cursor.bump().unwrap_or(c) } else { c }));
                }
            }
            Some('\\') if cursor.eat('"') => pieces.push(Piece::Separator('"')),
            Some(c) => pieces.push(if is_separator(c) { Piece::Separator(c) } else { Piece::Character(c) }),
            None => {}
        }
    }
    pieces
}

fn affix<'a>(cursor: &mut Cursor<'a>, choices: &[&str]) -> &'a str {
    cursor.take(if choices.iter().any(|choice| cursor.0.starts_with(choice)) { 2 } else { 0 })
}

fn starts_with_pattern(text: &str, name: &str, release: u8) -> bool {
    let Some(start) = text.get(..name.len()).filter(|start| start.eq_ignore_ascii_case(name)) else { return false };
    let may_be_lower = release >= LATE_LOWER_CASE.0 || !LATE_LOWER_CASE.1.contains(&name);
    start == name
        || matches!(start, "Day" | "Dy" | "Month" | "Mon")
        || (may_be_lower && !start.contains(|c: char| c.is_ascii_uppercase()))
}
