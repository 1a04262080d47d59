//! `to_char` and `to_number`, which walk a template and the digits in step. The locale is C.

use super::{Call, Computed};
use crate::datum::cursor::{Cursor, is_digit};
use crate::datum::number::numeric::Numeric;
use crate::datum::number::{Rounding, float};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Outcome, Stop};

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Digit,
    Point,
    Comma,
    /// MI
    Minus,
    /// SG
    Sign,
    Currency,
    /// TH, or th if false.
    Ordinal(bool),
    Text(char),
}

#[derive(Clone, Copy, PartialEq, Default)]
enum Signing {
    #[default]
    Plain,
    /// S, before the number.
    Before,
    After,
    /// PR
    Brackets,
    /// MI or SG
    Placed,
}

#[derive(Default)]
struct Template {
    places: Vec<Place>,
    whole: usize,
    fraction: usize,
    has_point: bool,
    signing: Signing,
    /// FM
    is_trimmed: bool,
    /// The first `0` before the point, and the last after it, counted in digits from 0 and from 1.
    first_zero: Option<usize>,
    last_zero: usize,
}

impl Template {
    /// `None` for a template that is faulty, or has PL, V, RN, EEEE, B or C.
    fn read(mut rest: Cursor) -> Option<Template> {
        const WORDS: &str = "9 0 . , D G L FM MI SG SP S PR TH PL V RN EEEE B C";
        let mut template = Template::default();
        while !rest.is_done() {
            let is_upper = rest.sees(char::is_uppercase);
            let is_next = |word: &&str| rest.0.starts_with(word) || rest.0.starts_with(&word.to_ascii_lowercase());
            let word = WORDS.split(' ').find(is_next).unwrap_or("");
            rest.take(word.len());
            let signing = match word {
                "S" if template.whole > 0 || template.has_point => Signing::After,
                "S" => Signing::Before,
                "PR" => Signing::Brackets,
                "MI" | "SG" => Signing::Placed,
                _ => template.signing,
            };
            let is_second_sign = matches!(word, "S" | "PR" | "MI" | "SG") && template.signing != Signing::Plain;
            template.signing = Some(signing).filter(|_| !is_second_sign)?;
            let place = match word {
                "9" | "0" if !matches!(signing, Signing::After | Signing::Brackets) => template.add_digit(word == "0"),
                "." | "D" if !core::mem::replace(&mut template.has_point, true) => Place::Point,
                "," | "G" => Place::Comma,
                "MI" => Place::Minus,
                "SG" => Place::Sign,
                "L" => Place::Currency,
                "TH" => Place::Ordinal(is_upper),
                "S" | "PR" | "FM" => {
                    template.is_trimmed |= word == "FM";
                    continue;
                }
                "" if rest.eat('"') => {
                    while !rest.is_done() && !rest.eat('"') {
                        let is_escape = rest.eat('\\');
                        template.places.extend(rest.bump().or(is_escape.then_some('\\')).map(Place::Text));
                    }
                    continue;
                }
                "" if rest.eat_word("\\\"") => Place::Text('"'),
                "" => Place::Text(rest.bump()?),
                _ => return None,
            };
            template.places.push(place);
        }
        (template.whole + template.fraction > 0 && template.places.len() < 500).then_some(template)
    }

    fn add_digit(&mut self, is_zero: bool) -> Place {
        if is_zero && !self.has_point {
            self.first_zero.get_or_insert(self.whole);
        }
        *if self.has_point { &mut self.fraction } else { &mut self.whole } += 1;
        if is_zero {
            self.last_zero = self.whole + self.fraction;
        }
        Place::Digit
    }
}

pub fn apply(context: &Context, call: &Call) -> Outcome {
    let ("to_char" | "to_number", [value, Value::Text(template)]) = (call.name, call.arguments) else {
        return Err(Stop::NotEvaluated);
    };
    context.spend(template.len() as u64 * 200)?;
    let template = Template::read(Cursor(template)).ok_or(Stop::NotEvaluated)?;
    match value {
        Value::Text(text) => context.input(&read(&template, Cursor(text)).ok_or(Stop::NotEvaluated)?, call.result),
        _ => write(&template, value).or(Err(Stop::NotEvaluated)),
    }
}

/// The number as `numeric` reads it. `None` if it has no digits, or more than the template.
fn read(template: &Template, mut text: Cursor) -> Option<String> {
    let (mut sign, mut number, mut room) = (None, String::new(), template.whole);
    let is_sign = |c| c == '-' || c == '+';
    // Passes over a character that cannot be part of a number.
    let skip = |text: &mut Cursor| {
        if text.sees(|c| !"0123456789.,+-".contains(c)) {
            text.bump();
        }
    };
    for &place in &template.places {
        match place {
            Place::Digit | Place::Point => {
                text.eat(' ');
                let opens = text.sees(is_sign) || (template.signing == Signing::Brackets && text.peek() == Some('<'));
                if opens && sign.is_none() && place == Place::Digit && !number.contains(is_digit) {
                    sign = text.bump();
                }
                let (next, length) = (text.bump(), number.len());
                match next {
                    Some(digit @ '0'..='9') if room > 0 => {
                        number.push(digit);
                        room -= 1;
                    }
                    Some('0'..='9') if number.contains('.') => continue,
                    Some('0'..='9') => return None,
                    Some('.') if template.has_point && !number.contains('.') => {
                        number.push('.');
                        room = template.fraction;
                    }
                    _ => {}
                }
                match (template.signing, number.len() > length) {
                    _ if sign.is_some() || !number.contains(is_digit) => {}
                    (Signing::Before | Signing::After, true) if text.sees(is_sign) => sign = text.bump(),
                    (Signing::Placed, false) => sign = next.filter(|&c| is_sign(c)),
                    _ => {}
                }
            }
            Place::Comma if !template.is_trimmed => drop(text.eat(',')),
            Place::Minus | Place::Sign if text.sees(is_sign) && (place == Place::Sign || text.peek() == Some('-')) => {
                sign = text.bump()
            }
            Place::Minus | Place::Sign | Place::Currency => skip(&mut text),
            Place::Ordinal(_) if !template.has_point => (0..2).for_each(|_| skip(&mut text)),
            Place::Text(_) => drop(text.bump()),
            Place::Comma | Place::Ordinal(_) => {}
        }
    }
    number.contains(is_digit).then(|| format!("{}{number}", if matches!(sign, Some('-' | '<')) { "-" } else { "" }))
}

fn write(template: &Template, value: &Value) -> Computed {
    let number = match (value, value.as_numeric()) {
        (_, Some(Numeric::Finite(number))) => number.round(template.fraction as i32, Rounding::HalfAway),
        // A float loses the places that its type does not guarantee.
        (&Value::Float(number, width), _) if number.is_finite() && number.is_sign_positive() == (number >= 0.0) => {
            let exact = float::exact(number);
            let rounded = exact.round(template.fraction as i32, Rounding::HalfEven);
            let digits = exact.round(0, Rounding::HalfEven).digits().len() + template.fraction;
            Some(rounded)
                .filter(|rounded| digits <= width.digits as usize && rounded.is_negative() == (number < 0.0))
                .ok_or(Fault::Unknown)?
        }
        _ => return Err(Fault::Unknown),
    };
    let Template { whole, fraction, is_trimmed, signing, first_zero, .. } = *template;
    let (is_negative, mut digits) = (number.is_negative(), number.abs().text());
    let length = digits.find('.').unwrap_or(digits.len());
    // The server's own walk is irregular where there is no digit on one side of the point.
    if whole == 0 || (template.has_point && fraction == 0) || (length > whole && is_trimmed) {
        return Err(Fault::Unknown);
    } else if length > whole {
        digits = "#".repeat(whole) + if fraction > 0 { "." } else { "" } + &"#".repeat(fraction);
    }
    // A lone zero before the point is left out, unless nothing else would be left.
    let blanks = whole.saturating_sub(length);
    let shown = if is_trimmed && fraction > 0 {
        (blanks + digits.trim_end_matches('0').len()).max(template.last_zero + 1)
    } else {
        blanks + digits.len()
    };
    let drops_zero = digits.starts_with("0.") && shown > whole + 1;
    let start = first_zero.map_or(blanks + usize::from(drops_zero), |zero| zero.min(blanks));
    let padded = "0".repeat(blanks) + &digits;
    let sign = |minus, plus| if is_negative { minus } else { plus };
    let blank = if is_trimmed { "" } else { " " };
    let (mut text, mut at) = (String::new(), 0);
    for &place in &template.places {
        match place {
            Place::Digit | Place::Point => {
                text.push_str(match signing {
                    _ if at != start => "",
                    Signing::Plain => sign("-", blank),
                    Signing::Before => sign("-", "+"),
                    Signing::Brackets => sign("<", blank),
                    _ => "",
                });
                text.push_str(if at < start {
                    blank
                } else {
                    padded.get(at..=at).filter(|_| at < shown).unwrap_or("")
                });
                at += 1;
                text.push_str(match signing {
                    _ if at != shown => "",
                    Signing::After => sign("-", "+"),
                    Signing::Brackets => sign(">", blank),
                    _ => "",
                });
            }
            Place::Comma if at > whole || (at == whole && digits.starts_with("0.")) => return Err(Fault::Unknown),
            Place::Comma => text.push_str(if at > start { "," } else { blank }),
            Place::Minus => text.push_str(sign("-", blank)),
            Place::Sign => text.push_str(sign("-", "+")),
            Place::Currency => text.push(' '),
            Place::Ordinal(_) if is_negative || template.has_point || length > whole => {}
            Place::Ordinal(is_upper) => text.push_str(&ordinal_ending(&padded, is_upper)),
            Place::Text(character) => text.push(character),
        }
    }
    Ok(text.into())
}

/// What `TH` or `th` puts after the digits.
pub fn ordinal_ending(digits: &str, is_upper: bool) -> String {
    let ending = match digits.as_bytes() {
        [.., b'1', _] => "th",
        [.., b'1'] => "st",
        [.., b'2'] => "nd",
        [.., b'3'] => "rd",
        _ => "th",
    };
    if is_upper { ending.to_ascii_uppercase() } else { ending.into() }
}
