//! How an older version reads a literal. Each rule amends today's outcome, or withholds it where the two may differ.

use super::NEWEST;
use crate::catalog::Type;
use crate::datum::cursor::{Cursor, is_digit, is_space, trim};
use crate::datum::literal::array;
use crate::datum::number::integer::Bounds;
use crate::datum::temporal::interval::Unit;
use crate::datum::{Fault, Value};
use crate::value::{Context, Kind, Outcome, Stop, input};

/// What an older version does instead. `None` if it does as today.
type Instead = Option<Result<Value, Fault>>;

const UNKNOWN: Instead = Some(Err(Fault::Unknown));

pub fn as_of_release(context: &Context, text: &str, ty: Type, today: Outcome) -> Outcome {
    let release = context.catalog.builtins.release;
    if release == NEWEST {
        return today;
    }
    let kind = context.kind(ty);
    let instead = match kind {
        Kind::Integer(bounds) if release < 16 => Some(decimal_integer(text, bounds).map(Value::Integer)),
        Kind::Numeric if release < 16 => decimal_numeric(text),
        Kind::Identifier(_) if release < 16 => decimal_identifier(text),
        Kind::Interval if release < 17 => finite_interval(text, &today)
            .or_else(|| if release < 15 { narrow_interval(text, ty, &today) } else { None }),
        _ if release < 16 && kind.is_temporal() => moment(release, text, &today),
        Kind::Array(element) if release < 17 => counted_array(context, text, element, &today),
        _ if context.builtin_name(ty) == "jsonpath" => path(release, text, &today),
        _ => None,
    };
    let Some(instead) = instead else { return today };
    instead.map_err(|fault| match kind {
        Kind::Timestamp => context.fail_with(fault, crate::problem::facts!["timestamp", text]),
        _ => context.fail(fault, ty, text),
    })
}

pub(super) fn has_failed(outcome: &Outcome, fault: Fault) -> bool {
    matches!(outcome, Err(Stop::Failed(problem)) if problem.is(fault.message()))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty())
}

fn has_word(text: &str, wanted: &[&str]) -> bool {
    words(text).any(|word| wanted.iter().any(|wanted| word.eq_ignore_ascii_case(wanted)))
}

fn unit(word: &str) -> Option<Unit> {
    Unit::named(&word.to_ascii_lowercase())
}

/// Before 16: no `0x` and no underscores.
fn decimal_integer(text: &str, bounds: Bounds) -> Result<i128, Fault> {
    let mut cursor = Cursor(trim(text));
    let sign = if cursor.eat_sign() { -1 } else { 1 };
    let digits = cursor.digits();
    let size = digits.bytes().fold(0, |size: i128, digit| (size * 10 + i128::from(digit - b'0')).min(1 << 64));
    // The digits are gathered as a negative number, before the rest is looked at.
    bounds.check(-size).or(Err(Fault::InputRange))?;
    if digits.is_empty() || !cursor.is_done() {
        return Err(Fault::Syntax);
    }
    bounds.check(sign * size).or(Err(Fault::InputRange))
}

/// Before 16: no `0x` and no underscores, but spaces may lead the exponent.
fn decimal_numeric(text: &str) -> Instead {
    let mut cursor = Cursor(trim(text));
    cursor.eat_sign();
    if cursor.radix() != 10 || text.contains('_') {
        return Some(Err(Fault::Syntax));
    }
    cursor.take_while(&|c| is_digit(c) || c == '.');
    UNKNOWN.filter(|_| cursor.eat_word("e") && cursor.sees(is_space))
}

/// Before 16: an `oid` is always decimal.
fn decimal_identifier(text: &str) -> Instead {
    let mut cursor = Cursor(trim(text));
    cursor.eat_sign();
    match cursor.eat('0') {
        true if cursor.eat_word("x") => Some(Err(Fault::Syntax)),
        has_zero => UNKNOWN.filter(|_| has_zero && cursor.sees(is_digit)),
    }
}

/// Before 16: no `+infinity`, but `epoch` or `infinity` may stand among other fields, and a field may have a label.
/// Before 15: a point needs a digit after it.
fn moment(release: u8, text: &str, today: &Outcome) -> Instead {
    if trim(text).eq_ignore_ascii_case("+infinity") && today.is_ok() {
        return Some(Err(Fault::DateSyntax));
    }
    let is_among_others = has_word(text, &["epoch", "infinity"]) && trim(text).contains([' ', ',', '+']);
    let labels = ["y", "m", "d", "h", "mm", "s", "j", "jd", "julian", "t", "dow", "doy", "isodow", "isoyear"];
    let is_labelled = today.is_err() && text.contains(is_digit) && has_word(text, &labels) && !is_iso_form(text);
    UNKNOWN.filter(|_| is_among_others || is_labelled || release < 15 && has_bare_point(text))
}

/// Its only label is the `T` between two digits.
fn is_iso_form(text: &str) -> bool {
    let parts =
        text.split_once(['T', 't']).filter(|(date, time)| date.ends_with(is_digit) && time.starts_with(is_digit));
    parts.is_some_and(|(date, time)| words(date).chain(words(time)).all(|word| word.eq_ignore_ascii_case("z")))
}

fn has_bare_point(text: &str) -> bool {
    text.split('.').skip(1).any(|after| !after.starts_with(is_digit))
}

/// Before 17: no infinity, but a unit needs no number, and `ago` may stand anywhere.
fn finite_interval(text: &str, today: &Outcome) -> Instead {
    if has_word(text, &["infinity"]) {
        return Some(Err(Fault::DateSyntax)).filter(|_| today.is_ok()).or(UNKNOWN);
    }
    let is_known = |word: &str| unit(word).is_some() || has_word(word, &["ago", "at", "on", "timezone"]);
    let is_loose = today.is_err() && words(text).next().is_some() && words(text).all(is_known) && {
        let has_lone_word = text.split(is_digit).enumerate().any(|(at, gap)| words(gap).count() > usize::from(at > 0));
        has_lone_word
            || has_word(text, &["ago"])
            || text.contains(':')
            || has_failed(today, Fault::DateSyntax) && text.contains('-')
    };
    let is_extreme = matches!(today, Ok(Value::Interval(interval)) if !interval.is_finite());
    UNKNOWN.filter(|_| is_loose && text.contains(is_digit) || is_extreme)
}

/// In 14 each number must fit 32 bits, their sums wrap round, and fractions are rounded in other ways.
fn narrow_interval(text: &str, ty: Type, today: &Outcome) -> Instead {
    let numbers =
        || text.split(|c| !is_digit(c) && c != '.').map(|number| number.split_once('.').unwrap_or((number, "")));
    let largest =
        numbers().map(|(whole, _)| whole.parse().unwrap_or(if whole.is_empty() { 0 } else { u64::MAX })).max()?;
    let has_exponent = has_word(text, &["e"]);
    if largest > 1 << 31 && today.is_ok() && !has_exponent {
        return Some(Err(Fault::IntervalField));
    }
    let overflows = has_failed(today, Fault::IntervalField) || has_failed(today, Fault::IntervalRange);
    if largest >= 1_000_000_000 || overflows && largest > 999_999 || has_exponent || has_bare_point(text) {
        return UNKNOWN;
    }
    let is_rounded = |unit: Unit| unit >= Unit::Year || unit < Unit::Second;
    let longest_fraction = numbers().map(|(_, fraction)| fraction.len()).max()?;
    let is_inexact = longest_fraction > if words(text).next().is_some() { 4 } else { 6 }
        || longest_fraction > 0
            && (is_rounded(input::interval_fields(ty.modifier).1)
                || text.starts_with('P')
                || words(text).filter_map(unit).any(is_rounded));
    (is_inexact && today.is_ok()).then_some(Ok(Value::Opaque))
}

/// Before 17: the braces are checked before any element is read, and only the outermost may be empty.
fn counted_array(context: &Context, text: &str, element: Type, today: &Outcome) -> Instead {
    let delimiter = if context.builtin_name(element) == "box" { ';' } else { ',' };
    let mut is_empty = true;
    let shape = array::parse(text, delimiter, &mut |_| {
        is_empty = false;
        true
    });
    let braces = text.matches('{').count();
    let is_plain = text.starts_with('{') && !text.contains('\\');
    match shape {
        Ok(_) if !is_empty || braces == 1 => None,
        Ok(_) => Some(Err(Fault::ArraySyntax)),
        Err(_) if !text.contains(['{', '[']) && has_failed(today, Fault::ArraySyntax) => None,
        // Some texts that are nested unevenly, or have odd bounds, were accepted.
        Err(Fault::ArraySyntax) if is_plain && depth(text) < 3 => Some(Err(Fault::ArraySyntax)),
        Err(_) => UNKNOWN,
    }
}

fn depth(text: &str) -> i32 {
    let steps = text.bytes().map(|byte| i32::from(byte == b'{') - i32::from(byte == b'}'));
    steps.fold((0, 0), |(depth, deepest), step| (depth + step, deepest.max(depth + step))).1
}

/// The methods of the path language that 14 lacks, by the release that added them.
const PATH_METHODS: [(u8, &[&str]); 2] = [
    (17, &["bigint", "boolean", "date", "decimal", "integer", "number", "string", "time", "timestamp"]),
    (19, &["lower", "upper", "initcap", "ltrim", "rtrim", "btrim", "replace", "split"]),
];

/// 16 changed the errors of a path, and its numbers.
fn path(release: u8, text: &str, today: &Outcome) -> Instead {
    let is_newer = |(since, methods): &(u8, &[&str])| release < *since && text.contains('(') && has_word(text, methods);
    let has_odd_number = || {
        text.as_bytes().windows(2).any(|pair| match *pair {
            [b'0'..=b'9', next] => next == b'_' || next.is_ascii_alphabetic(),
            _ => false,
        }) || release < 15
            && text.contains('.')
            && text
                .split('.')
                .zip(text.split('.').skip(1))
                .any(|(before, after)| before.ends_with(is_digit) != after.starts_with(is_digit))
    };
    UNKNOWN.filter(|_| PATH_METHODS.iter().any(is_newer) || release < 16 && (today.is_err() || has_odd_number()))
}
