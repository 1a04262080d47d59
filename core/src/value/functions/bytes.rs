//! The functions of byte strings and bit strings.

use super::Call;
use crate::datum::literal::binary::{hex, parse_bytes};
use crate::datum::number::integer::Bounds;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Context, Kind, Outcome, Stop};

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// How many groups of three bytes make a line.
const BASE64_LINE_GROUPS: usize = 19;

pub fn apply(context: &Context, call: &Call) -> Outcome {
    use Value::{Bits, Bytes, Integer, Text};
    let is_utf8 = |name: &str| name.eq_ignore_ascii_case("utf8") || name.eq_ignore_ascii_case("utf-8");
    let found = match (call.name, call.arguments) {
        ("encode", [Bytes(bytes), Text(format)]) => encode(bytes, &format.to_ascii_lowercase()).map(Value::from),
        ("decode", [Text(text), Text(format)]) if format.eq_ignore_ascii_case("hex") => {
            return context.input(&format!("\\x{text}"), call.result);
        }
        ("decode", [Text(text), Text(format)]) => {
            decode(text, &format.to_ascii_lowercase()).as_deref().map(Value::bytes)
        }
        ("convert_to", [Text(text), Text(encoding)]) if is_utf8(encoding) => Some(Value::bytes(text.as_bytes())),
        ("convert_from", [Bytes(bytes), Text(encoding)]) if is_utf8(encoding) && !bytes.contains(&0) => {
            core::str::from_utf8(bytes).ok().map(Value::text)
        }
        ("to_hex" | "to_oct" | "to_bin" | "int2send" | "int4send" | "int8send", &[Integer(number)]) => {
            let Kind::Integer(Bounds { bits, .. }) = context.kind(call.types[0]) else {
                return Err(Stop::NotEvaluated);
            };
            let word = Bounds::unsigned(bits).wrap(number) as u64;
            Some(match call.name {
                "to_hex" => format!("{word:x}").into(),
                "to_oct" => format!("{word:o}").into(),
                "to_bin" => format!("{word:b}").into(),
                _ => Value::bytes(&word.to_be_bytes()[8 - usize::from(bits / 8)..]),
            })
        }
        // A NaN has many patterns of bits.
        ("float4send", &[Value::Float(number, _)]) if !number.is_nan() => {
            Some(Value::bytes(&(number as f32).to_be_bytes()))
        }
        ("float8send", &[Value::Float(number, _)]) if !number.is_nan() => Some(Value::bytes(&number.to_be_bytes())),
        ("substr" | "substring", [Bytes(_) | Bits(_), _, Integer(..0)])
        | ("overlay", [Bytes(_) | Bits(_), _, Integer(..1), ..]) => {
            return Err(context.fail(Fault::NegativeSubstring, call.result, ""));
        }
        ("get_bit" | "get_byte" | "set_bit" | "set_byte", [subject, Integer(at), new @ ..]) => {
            return indexed(context, call.name.ends_with("bit"), subject, *at, new);
        }
        (name, [subject, rest @ ..]) => of_string(context, name, subject, rest),
        _ => None,
    };
    found.ok_or(Stop::NotEvaluated)
}

/// Reads one bit or byte, or replaces it if there is a `new` one. The bits of a byte count from the lowest.
fn indexed(context: &Context, is_bit: bool, subject: &Value, at: i128, new: &[Value]) -> Outcome {
    let (mut all, is_bits) = (units(subject).ok_or(Stop::NotEvaluated)?.to_vec(), matches!(subject, Value::Bits(_)));
    let (per_unit, mask) = (if is_bit && !is_bits { 8 } else { 1 }, if is_bit { 1 } else { 255 });
    let count = all.len() as i128 * per_unit;
    if !(0..count).contains(&at) {
        let fault = if is_bits { Fault::BitIndex } else { Fault::ByteIndex };
        return Err(context.fail_with(fault, facts![at as i64, count as i64 - 1]));
    }
    let (unit, shift) = (&mut all[(at / per_unit) as usize], at % per_unit);
    match *new {
        [Value::Integer(..0 | 2..)] if is_bit => return Err(context.fail_with(Fault::NewBit, Vec::new())),
        [Value::Integer(new)] => *unit = *unit & !(mask << shift) | (new as u8) << shift,
        _ => return Ok(Value::Integer((*unit >> shift & mask).into())),
    }
    like(subject, &all).ok_or(Stop::NotEvaluated)
}

/// A string of the same kind as `model`.
fn like(model: &Value, units: &[u8]) -> Option<Value> {
    Some(if let Value::Bits(_) = model {
        Value::Bits(core::str::from_utf8(units).ok()?.into())
    } else {
        Value::bytes(units)
    })
}

/// Bytes, or bits as the characters `0` and `1`.
fn units(value: &Value) -> Option<&[u8]> {
    match value {
        Value::Bytes(bytes) => Some(bytes),
        Value::Bits(bits) => Some(bits.as_bytes()),
        _ => None,
    }
}

fn of_string(context: &Context, name: &str, subject: &Value, rest: &[Value]) -> Option<Value> {
    use Value::Integer;
    let (all, is_bits) = (units(subject)?, matches!(subject, Value::Bits(_)));
    let other = rest.first().and_then(units).unwrap_or(&[]);
    context.spend(all.len() as u64 * other.len() as u64 / 8).ok()?;
    let clamp = |position: i128| (position - 1).clamp(0, all.len() as i128) as usize;
    let count = match (name, rest) {
        ("length", []) => Some(all.len()),
        ("octet_length", []) => Some(if is_bits { all.len().div_ceil(8) } else { all.len() }),
        ("bit_length", []) => Some(if is_bits { all.len() } else { all.len() * 8 }),
        ("bit_count", []) => {
            Some(all.iter().map(|unit| if is_bits { unit & 1 } else { *unit }.count_ones() as usize).sum())
        }
        ("position", [_]) if other.is_empty() => Some(usize::from(!is_bits || !all.is_empty())),
        ("position", [_]) => Some(all.windows(other.len()).position(|part| part == other).map_or(0, |found| found + 1)),
        _ => None,
    };
    let kept = match (name, rest) {
        ("||", [_]) => &[all, other].concat(),
        ("substr" | "substring", [Integer(start)]) => all.get(clamp(*start)..)?,
        ("substr" | "substring", [Integer(start), Integer(count @ 0..)]) => {
            all.get(clamp(*start)..clamp(start + count))?
        }
        ("overlay", [_, Integer(start @ 1..1_000_000), count @ ..]) => {
            let count = if let [Integer(count)] = count { *count } else { other.len() as i128 };
            i32::try_from(start + count).ok()?;
            &[&all[..clamp(*start)], other, &all[clamp(start + count)..]].concat()
        }
        ("reverse", []) => &all.iter().rev().copied().collect::<Vec<_>>(),
        ("btrim" | "ltrim" | "rtrim", [_]) => {
            let is_cut = |unit: &&u8| other.contains(unit);
            let rest = &all[if name == "rtrim" { 0 } else { all.iter().take_while(is_cut).count() }..];
            &rest[..rest.len() - if name == "ltrim" { 0 } else { rest.iter().rev().take_while(is_cut).count() }]
        }
        _ => return count.map(Value::count),
    };
    like(subject, kept)
}

fn encode(bytes: &[u8], format: &str) -> Option<String> {
    let mut text = String::new();
    match format {
        "hex" => text = hex(bytes),
        "escape" => {
            for &byte in bytes {
                match byte {
                    0 | 128.. => text
                        .extend([b'\\', b'0' + (byte >> 6), b'0' + (byte >> 3 & 7), b'0' + (byte & 7)].map(char::from)),
                    b'\\' => text.push_str("\\\\"),
                    _ => text.push(byte.into()),
                }
            }
        }
        "base64" => {
            for (group, count) in bytes.chunks(3).zip(1..) {
                let bits = group.iter().fold(0, |bits, &byte| bits << 8 | usize::from(byte)) << (24 - 8 * group.len());
                text.extend(
                    (0..4).map(
                        |digit| if digit > group.len() { '=' } else { BASE64[bits >> (18 - 6 * digit) & 63].into() },
                    ),
                );
                text.extend((group.len() == 3 && count % BASE64_LINE_GROUPS == 0).then_some('\n'));
            }
        }
        _ => return None,
    }
    Some(text)
}

fn decode(text: &str, format: &str) -> Option<Vec<u8>> {
    match format {
        "escape" if !text.starts_with("\\x") => parse_bytes(text).ok(),
        "base64" => {
            let text = text.replace('\n', "");
            let (mut bytes, mut bits) = (Vec::new(), 0);
            for (position, digit) in text.trim_end_matches('=').bytes().enumerate() {
                bits = (bits & 63) << 6 | BASE64.iter().position(|&known| known == digit)?;
                if position % 4 > 0 {
                    bytes.push((bits >> (6 - position % 4 * 2)) as u8);
                }
            }
            // Only the usual spelling is taken to be valid.
            (encode(&bytes, format)?.replace('\n', "") == text).then_some(bytes)
        }
        _ => None,
    }
}
