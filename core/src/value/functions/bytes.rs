//! The functions of byte strings and bit strings.

use super::{Call, Computed};
use crate::datum::literal::binary::{hex, parse_bytes, parse_hex};
use crate::datum::number::integer::Bounds;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Kind};

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// From here on, base64 is broken into lines.
const BASE64_LINE_BYTES: usize = 57;

pub fn apply(context: &Context, call: &Call) -> Computed {
    use Value::{Bytes, Integer, Text};
    match (call.name, call.arguments, call.types) {
        ("encode", [Bytes(bytes), Text(format)], _) => encode(bytes, format).map(Value::from).ok_or(Fault::Unknown),
        ("decode", [Text(text), Text(format)], _) => Ok(Value::bytes(&decode(text, format).ok_or(Fault::Unknown)?)),
        ("to_hex", [Integer(number)], [ty]) => {
            let Kind::Integer(bounds) = context.kind(*ty) else { return Err(Fault::Unknown) };
            let digits = hex(&Bounds::unsigned(bounds.bits).wrap(*number).to_be_bytes());
            Ok(Value::text(if *number == 0 { "0" } else { digits.trim_start_matches('0') }))
        }
        ("substr" | "substring", [Bytes(_) | Value::Bits(_), _, Integer(..0)], _) => Err(Fault::NegativeSubstring),
        (name, [subject, rest @ ..], _) => of_string(context, name, subject, rest).ok_or(Fault::Unknown),
        _ => Err(Fault::Unknown),
    }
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
    let at = |position: i128| Some(usize::from(*all.get(usize::try_from(position).ok()?)?));
    let clamp = |position: i128| (position - 1).clamp(0, all.len() as i128) as usize;
    let count = match (name, rest) {
        ("length", []) => Some(all.len()),
        ("octet_length", []) => Some(if is_bits { all.len().div_ceil(8) } else { all.len() }),
        ("bit_length", []) => Some(if is_bits { all.len() } else { all.len() * 8 }),
        ("get_byte", [Integer(position)]) => at(*position),
        ("get_bit", [Integer(position)]) if is_bits => Some(at(*position)? & 1),
        ("get_bit", [Integer(position @ 0..)]) => Some(at(position / 8)? >> (position % 8) & 1),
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
        ("btrim", [_]) => {
            let is_kept = |unit: &u8| !other.contains(unit);
            all.iter()
                .position(is_kept)
                .and_then(|first| all.get(first..=all.iter().rposition(is_kept)?))
                .unwrap_or(&[])
        }
        _ => return count.map(Value::count),
    };
    Some(if is_bits { Value::Bits(core::str::from_utf8(kept).ok()?.into()) } else { Value::bytes(kept) })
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
        "base64" if bytes.len() < BASE64_LINE_BYTES => {
            for group in bytes.chunks(3) {
                let bits = group.iter().fold(0, |bits, &byte| bits << 8 | usize::from(byte)) << (24 - 8 * group.len());
                text.extend(
                    (0..4).map(
                        |digit| if digit > group.len() { '=' } else { BASE64[bits >> (18 - 6 * digit) & 63].into() },
                    ),
                );
            }
        }
        _ => return None,
    }
    Some(text)
}

fn decode(text: &str, format: &str) -> Option<Vec<u8>> {
    match format {
        "hex" => parse_hex(text).ok(),
        "escape" if !text.starts_with("\\x") => parse_bytes(text).ok(),
        "base64" => {
            let (mut bytes, mut bits) = (Vec::new(), 0);
            for (position, digit) in text.trim_end_matches('=').bytes().enumerate() {
                bits = (bits & 63) << 6 | BASE64.iter().position(|&known| known == digit)?;
                if position % 4 > 0 {
                    bytes.push((bits >> (6 - position % 4 * 2)) as u8);
                }
            }
            // Only the usual spelling is taken to be valid.
            (encode(&bytes, format)? == text).then_some(bytes)
        }
        _ => None,
    }
}
