//! `to_number`, which walks the format and the text in step.

use crate::datum::cursor::{Cursor, is_digit};
use crate::prelude::*;

/// The number as `numeric` reads it. `None` if the format has a pattern that is not modelled, or is too short.
pub fn to_number(text: &str, format: &str) -> Option<String> {
    let format = format.to_ascii_uppercase();
    let (has_brackets, has_sign) = (format.contains("PR"), format.contains('S'));
    // These three take up no place in the text.
    let places = format
        .replace("FM", "")
        .replace("PR", "")
        .replace('S', "")
        .replace("MI", "-")
        .replace('D', ".")
        .replace('0', "9");
    let skips_commas = format.contains("FM") && places.contains([',', 'G']);
    if skips_commas || !places.chars().all(|place| "9.,G- ".contains(place)) {
        return None;
    }
    let (whole, fraction) = places.split_once('.').unwrap_or((&places, ""));
    let mut room = whole.matches('9').count();
    let (mut text, mut sign, mut number) = (Cursor(text), None, String::from("0"));
    for place in places.chars() {
        if place == '-' && text.peek() == Some('-') {
            sign = Some("-");
        } else if place == '9' || place == '.' {
            text.eat(' ');
            if sign.is_none() && text.sees(|c| "+-<".contains(c)) && (has_brackets || text.peek() != Some('<')) {
                sign = Some(if text.bump() == Some('+') { "" } else { "-" });
                // The sign of an S has the place to itself.
                if has_sign {
                    continue;
                }
            }
            match text.peek() {
                Some(digit) if is_digit(digit) && room > 0 => {
                    number.push(digit);
                    room -= 1;
                }
                Some(digit) if is_digit(digit) && !number.contains('.') => return None,
                Some('.') if places.contains('.') && !number.contains('.') => {
                    number.push('.');
                    room = fraction.matches('9').count();
                }
                _ => {}
            }
        }
        text.bump();
    }
    // Whether a sign past the last digit is seen, and what no digit at all gives, has changed between releases.
    (number != "0" && number != "0." && !text.0.contains('-')).then(|| format!("{}{number}", sign.unwrap_or("")))
}
