//! Turns the bytes of a file into text, whichever common encoding it was saved in.

use crate::prelude::*;

/// What Windows-1252 puts at 0x80 to 0x9F. Everywhere else it agrees with Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Reads the bytes of a file as UTF-8, as UTF-16 in either byte order, or failing those as Windows-1252.
///
/// A UTF-8 byte-order mark is kept, so that spans are still positions in the file. [`analyze`](crate::analyze) skips it.
///
/// ```
/// assert_eq!(whycast_core::decode(b"\xFF\xFE1\0+\0"), "1+");
/// assert_eq!(whycast_core::decode(b"'caf\xE9'"), "'café'");
/// assert_eq!(whycast_core::decode(b"caf\xC3\xA9, th\xC3\xA9 -- \x80"), "café, thé -- €");
/// ```
pub fn decode(bytes: &[u8]) -> String {
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // SQL starts with an ASCII character, which UTF-16 pairs with a zero byte.
        [1..=0x7F, 0, ..] if bytes.len().is_multiple_of(2) => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] if bytes.len().is_multiple_of(2) => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => not_utf8(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(char::REPLACEMENT_CHARACTER as u16, unit));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A stray byte in what is plainly UTF-8 must not change every other name in the file.
fn not_utf8(bytes: &[u8]) -> String {
    let (mut text, mut balance) = (String::new(), 0);
    for chunk in bytes.utf8_chunks() {
        balance += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count() as isize - chunk.invalid().len() as isize;
        text.extend([chunk.valid(), &windows_1252(chunk.invalid())]);
    }
    if balance > 0 { text } else { windows_1252(bytes) }
}

fn windows_1252(bytes: &[u8]) -> String {
    let character = |byte: u8| WINDOWS_1252.get(usize::from(byte.wrapping_sub(0x80))).copied().unwrap_or(byte.into());
    bytes.iter().copied().map(character).collect()
}
