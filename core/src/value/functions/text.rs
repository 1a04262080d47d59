//! The functions of character strings.

use super::{Call, Computed};
use crate::catalog::{CastContext, Type, TypeId};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Conversion, Kind};

pub fn apply(context: &Context, call: &Call) -> Computed {
    use Value::{Integer, Padded, Text};
    let joined = |parts: &[Value], separator: &str| {
        context.reserve(separator.len() as u64 * parts.len() as u64)?;
        Ok(parts.iter().filter_map(|part| context.output(part)).collect::<Vec<_>>().join(separator).into())
    };
    match (call.name, call.arguments) {
        ("||", [_, _]) if context.kind(call.result) == Kind::Text => concatenate(context, call),
        ("concat", parts) => joined(parts, ""),
        ("concat_ws", [Value::Null, ..]) => Ok(Value::Null),
        ("concat_ws", [Text(separator), parts @ ..]) => joined(parts, separator),
        ("octet_length", [Text(text) | Padded(text)]) => Ok(Value::count(text.len())),
        ("bit_length", [Text(text)]) => Ok(Value::count(text.len() * 8)),
        ("length" | "char_length" | "character_length", [Text(text)]) => Ok(Value::count(text.chars().count())),
        ("length" | "char_length" | "character_length", [Padded(text)]) => {
            Ok(Value::count(text.trim_end_matches(' ').chars().count()))
        }
        ("chr", [Integer(0)]) => Err(Fault::NulCharacter),
        ("chr", [Integer(code @ 1..=0x10FFFF)]) => {
            Ok(String::from(char::from_u32(*code as u32).ok_or(Fault::Unknown)?).into())
        }
        (name, [Text(text), rest @ ..]) if context.kind(call.result) != Kind::Other => {
            of_text(context, name, text, rest)
        }
        _ => Err(Fault::Unknown),
    }
}

/// An operand of another type is first cast to text.
fn concatenate(context: &Context, call: &Call) -> Computed {
    let mut joined = String::new();
    for (value, &from) in call.arguments.iter().zip(call.types) {
        let text =
            context.cast(value, Conversion { from, to: Type::of(TypeId::TEXT), context: CastContext::Explicit })?;
        joined.push_str(text.as_str().ok_or(Fault::Unknown)?);
    }
    Ok(joined.into())
}

/// Only the letters on which every locale of the server agrees: ASCII, Latin-1 and basic Cyrillic.
pub fn change_case(text: &str, upper: bool) -> Result<String, Fault> {
    let change = |c: char| {
        let (is_upper, distance) = match c {
            'A'..='Z' | 'À'..='Ö' | 'Ø'..='Þ' | 'А'..='Я' => (true, 32),
            'a'..='z' | 'à'..='ö' | 'ø'..='þ' | 'а'..='я' => (false, -32),
            '\0'..='\x7f' | '\u{2000}'..='\u{20ff}' | '\u{3000}'..='\u{9fff}' | '\u{1f300}'..='\u{1faff}' => {
                return Some(c);
            }
            _ => return None,
        };
        if is_upper == upper { Some(c) } else { char::from_u32((c as u32).wrapping_add_signed(distance)) }
    };
    text.chars().map(change).collect::<Option<_>>().ok_or(Fault::Unknown)
}

/// The characters from position `start` up to `end`, counting from 0.
fn between(text: &str, start: i128, end: i128) -> String {
    let clamp = |position: i128| position.clamp(0, text.len() as i128) as usize;
    text.chars().take(clamp(end)).skip(clamp(start)).collect()
}

fn of_text(context: &Context, name: &str, text: &str, rest: &[Value]) -> Computed {
    use Value::{Integer, Text};
    let length = text.chars().count() as i128;
    let result = match (name, rest) {
        ("upper" | "lower", []) => change_case(text, name == "upper")?,
        ("initcap", []) if text.is_ascii() => {
            let after_word = [false].into_iter().chain(text.chars().map(|c| c.is_ascii_alphanumeric()));
            text.chars()
                .zip(after_word)
                .map(|(c, inside)| if inside { c.to_ascii_lowercase() } else { c.to_ascii_uppercase() })
                .collect()
        }
        ("casefold", []) if text.is_ascii() => text.to_ascii_lowercase(),
        ("reverse", []) => text.chars().rev().collect(),
        ("ascii", []) => return Ok(Value::count(text.chars().next().map_or(0, |c| c as usize))),
        ("substr" | "substring", [Integer(start)]) => between(text, start - 1, length),
        ("substr" | "substring", [Integer(_), Integer(..0)]) => return Err(Fault::NegativeSubstring),
        ("substr" | "substring", [Integer(start), Integer(count)]) => between(text, start - 1, start - 1 + count),
        ("left", [Integer(count)]) => between(text, 0, if *count < 0 { length + count } else { *count }),
        ("right", [Integer(count @ -2_147_483_647..)]) => {
            between(text, if *count < 0 { -count } else { length - count }, length)
        }
        ("overlay", [Text(_), Integer(..1), ..]) => return Err(Fault::NegativeSubstring),
        ("overlay", [Text(new), Integer(start @ 1..1_000_000), count @ ..]) => {
            let count = if let [Integer(count)] = count { *count } else { new.chars().count() as i128 };
            i32::try_from(start + count).or(Err(Fault::Unknown))?;
            between(text, 0, start - 1) + new + &between(text, start - 1 + count, length)
        }
        ("btrim" | "ltrim" | "rtrim", [] | [Text(_)]) => {
            trimmed(context, name, text, rest.first().and_then(Value::as_str).unwrap_or(" "))?
        }
        ("lpad" | "rpad", [Integer(width), fill @ ..]) => {
            let fill = fill.first().and_then(Value::as_str).unwrap_or(" ");
            context.reserve((*width).max(0) as u64)?;
            let padding: String = fill.chars().cycle().take(width.saturating_sub(length).max(0) as usize).collect();
            if name == "lpad" { padding + &between(text, 0, *width) } else { between(text, 0, *width) + &padding }
        }
        ("repeat", [Integer(count)]) => {
            context.reserve((text.len() as u64).saturating_mul((*count).max(0) as u64))?;
            text.repeat((*count).max(0) as usize)
        }
        ("translate", [Text(from), Text(to)]) => {
            context.spend(text.len() as u64 * (from.len() + to.len()) as u64)?;
            text.chars()
                .filter_map(|c| from.chars().position(|old| old == c).map_or(Some(c), |at| to.chars().nth(at)))
                .collect()
        }
        ("starts_with" | "^@", [Text(start)]) => return Ok(Value::Bool(text.starts_with(&**start))),
        (_, [Text(needle), rest @ ..]) => return with_needle(context, name, text, needle, rest),
        _ => return Err(Fault::Unknown),
    };
    Ok(result.into())
}

fn trimmed(context: &Context, name: &str, text: &str, unwanted: &str) -> Result<String, Fault> {
    context.spend(text.len() as u64 * unwanted.len() as u64 / 8)?;
    let is_unwanted = |c| unwanted.contains(c);
    let text = if name == "rtrim" { text } else { text.trim_start_matches(is_unwanted) };
    Ok(if name == "ltrim" { text } else { text.trim_end_matches(is_unwanted) }.into())
}

/// The functions that look for one string in another.
fn with_needle(context: &Context, name: &str, text: &str, needle: &str, rest: &[Value]) -> Computed {
    let pieces: Vec<&str> = if needle.is_empty() { vec![text] } else { text.split(needle).collect() };
    match (name, rest, &pieces[..]) {
        ("strpos" | "position", [], [_]) => Ok(Value::count(needle.is_empty().into())),
        ("strpos" | "position", [], [before, ..]) => Ok(Value::count(before.chars().count() + 1)),
        ("replace", [Value::Text(new)], _) => {
            context.reserve(pieces.len() as u64 * new.len() as u64)?;
            Ok(pieces.join(new).into())
        }
        ("split_part", [Value::Integer(0)], _) => Err(Fault::FieldZero),
        ("split_part", [Value::Integer(number)], _) => {
            let position = usize::try_from(if *number < 0 { pieces.len() as i128 + number } else { number - 1 });
            Ok(Value::text(position.ok().and_then(|position| pieces.get(position)).unwrap_or(&"")))
        }
        _ => Err(Fault::Unknown),
    }
}
