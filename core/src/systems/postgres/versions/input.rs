//! How an older version reads a literal. Each rule amends today's outcome, or withholds it where the two may differ.

use super::{NEWEST, moments};
use crate::catalog::Type;
use crate::datum::cursor::{Cursor, is_digit, is_space, trim};
use crate::datum::literal::array;
use crate::datum::number::integer::Bounds;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Kind, Outcome, Stop};

/// What an older version does instead. `None` if it does as today.
pub(super) type Instead = Option<Result<Value, Fault>>;

pub(super) const UNKNOWN: Instead = Some(Err(Fault::Unknown));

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
        Kind::Interval => moments::interval(release, text, ty, &today),
        _ if release < 16 && kind.is_temporal() => moments::moment(release, text, &today),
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

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty())
}

pub(super) fn has_word(text: &str, wanted: &[&str]) -> bool {
    words(text).any(|word| wanted.iter().any(|wanted| word.eq_ignore_ascii_case(wanted)))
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

/// Before 16 a path has other errors and only decimal numbers. 14 also reads and prints a point beside a digit otherwise.
fn path(release: u8, text: &str, today: &Outcome) -> Instead {
    let is_newer = |(since, methods): &(u8, &[&str])| release < *since && text.contains('(') && has_word(text, methods);
    let bare: String = text.chars().filter(|&c| c != ')' && !is_space(c)).collect();
    let has_marked_number =
        matches_beside(text, |first, next| is_digit(first) && (next == '_' || next.is_alphabetic()));
    let has_odd_point = || {
        let mut points = bare.split('.').zip(bare.split('.').skip(1));
        points.any(|(left, right)| left.ends_with(is_digit) != right.starts_with(is_digit))
            || matches_beside(&bare, |first, next| is_digit(first) && matches!(next, '?' | '['))
    };
    let differs = PATH_METHODS.iter().any(is_newer)
        || release < 16 && (today.is_err() || has_marked_number)
        || release < 15 && has_odd_point();
    UNKNOWN.filter(|_| differs)
}

fn matches_beside(text: &str, test: fn(char, char) -> bool) -> bool {
    text.chars().zip(text.chars().skip(1)).any(|(first, next)| test(first, next))
}
