//! How an older version reads dates, times and intervals, where that is not as today.

use super::input::{Instead, UNKNOWN, has_failed, has_word, words};
use crate::catalog::Type;
use crate::datum::cursor::{is_digit, trim};
use crate::datum::temporal::interval::Unit;
use crate::datum::{Fault, Value};
use crate::value::{Outcome, input};

/// Words that announce a field, as in `y2001m12d27`.
const LABELS: [&str; 14] = ["y", "m", "d", "h", "mm", "s", "j", "jd", "julian", "t", "dow", "doy", "isodow", "isoyear"];

/// Before 16: no `+infinity`, but `epoch` or `infinity` may stand among other fields, and a field may have a label.
/// Before 15: a point needs a digit after it.
pub fn moment(release: u8, text: &str, today: &Outcome) -> Instead {
    let text = trim(text);
    if text.eq_ignore_ascii_case("+infinity") && today.is_ok() {
        return Some(Err(Fault::DateSyntax));
    }
    let is_among_others = has_word(text, &["epoch", "infinity"]) && text.contains([' ', ',', '+']);
    let is_labelled = today.is_err() && text.contains(is_digit) && has_word(text, &LABELS) && !is_iso_form(text);
    UNKNOWN.filter(|_| is_among_others || is_labelled || release < 15 && has_bare_point(text))
}

pub fn interval(release: u8, text: &str, ty: Type, today: &Outcome) -> Instead {
    match release {
        17.. => None,
        15.. => finite_interval(text, today),
        _ => finite_interval(text, today).or_else(|| narrow_interval(text, ty, today)),
    }
}

/// Its only label is the `T` between two digits.
fn is_iso_form(text: &str) -> bool {
    text.split_once(['T', 't']).is_some_and(|(date, time)| {
        let has_no_label = words(date).chain(words(time)).all(|word| word.eq_ignore_ascii_case("z"));
        date.ends_with(is_digit) && time.starts_with(is_digit) && has_no_label
    })
}

fn has_bare_point(text: &str) -> bool {
    text.split('.').skip(1).any(|after| !after.starts_with(is_digit))
}

fn unit(word: &str) -> Option<Unit> {
    Unit::named(&word.to_ascii_lowercase())
}

/// Before 17: only units and `ago` are words, but a unit needs no number, and `ago` may stand anywhere.
fn finite_interval(text: &str, today: &Outcome) -> Instead {
    if has_word(text, &["infinity", "at", "on"]) {
        let is_syntax = today.is_ok() || has_failed(today, Fault::DateSyntax) && !text.contains(is_digit);
        return if is_syntax { Some(Err(Fault::DateSyntax)) } else { UNKNOWN };
    }
    let is_known = |word: &str| unit(word).is_some() || has_word(word, &["ago", "timezone"]);
    let mut gaps = text.split(is_digit).enumerate();
    let has_lone_word = gaps.any(|(position, gap)| words(gap).count() > usize::from(position > 0));
    let is_loose = has_lone_word || has_word(text, &["ago"]);
    let differs = match today {
        Ok(Value::Interval(interval)) => !interval.is_finite(),
        Ok(_) => false,
        Err(_) => is_loose && text.contains(is_digit) && words(text).all(is_known),
    };
    UNKNOWN.filter(|_| differs)
}

/// The digits before and after the point of each number.
fn numbers(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let numbers = text.split(|c| !is_digit(c) && c != '.');
    numbers.map(|number| number.split_once('.').unwrap_or((number, "")))
}

/// In 14 each number must fit 32 bits, their sums wrap round, and fractions are rounded in other ways.
fn narrow_interval(text: &str, ty: Type, today: &Outcome) -> Instead {
    let wholes = numbers(text).filter(|(whole, _)| !whole.is_empty());
    let largest = wholes.map(|(whole, _)| whole.parse().unwrap_or(u64::MAX)).max().unwrap_or(0);
    let has_exponent = has_word(text, &["e"]);
    if largest > 1 << 31 && today.is_ok() && !has_exponent {
        return Some(Err(Fault::IntervalField));
    }
    let overflows = has_failed(today, Fault::IntervalField) || has_failed(today, Fault::IntervalRange);
    if largest >= 1_000_000_000 || overflows && largest > 999_999 || has_exponent || has_bare_point(text) {
        return UNKNOWN;
    }
    let is_rounded = |unit: Unit| unit >= Unit::Year || unit < Unit::Second;
    let has_rounded_unit = is_rounded(input::interval_fields(ty.modifier).1)
        || text.starts_with('P')
        || words(text).filter_map(unit).any(is_rounded);
    let exact_digits = match words(text).next() {
        _ if has_rounded_unit => 0,
        Some(_) => 4,
        None => 6,
    };
    let is_inexact = numbers(text).any(|(_, fraction)| fraction.len() > exact_digits);
    (is_inexact && today.is_ok()).then_some(Ok(Value::Opaque))
}
