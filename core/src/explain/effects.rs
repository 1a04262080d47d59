//! What a cast did to a constant, in words.

use super::Checked;
use super::wording::LONGEST_QUOTE;
use crate::answer::display_value;
use crate::prelude::*;
use crate::tree::NodeId;
use crate::value::{self, Effect};

pub(super) struct Change {
    pub effect: Effect,
    /// The values, ready for a sentence.
    pub before: String,
    pub after: String,
}

impl Change {
    pub fn word(&self) -> &'static str {
        match self.effect {
            Effect::Rounded => "rounded",
            Effect::Truncated | Effect::DroppedTime => "truncated",
            Effect::Padded => "padded",
            Effect::DroppedOffset => "stripped of its offset",
        }
    }

    pub fn clause(&self) -> String {
        format!("{} is {} to give {}", self.before, self.word(), self.after)
    }
}

impl Checked<'_> {
    /// How the cast at `id` changed a constant, if it did.
    pub(super) fn effect(&self, id: NodeId) -> Option<Effect> {
        value::effect(self.system.values(), self.catalog, self.analysis, &self.findings.evaluation, id)
    }

    pub(super) fn change(&self, id: NodeId) -> Option<Change> {
        let mut effect = self.effect(id)?;
        let (before, after) = (self.value(self.child(id, 0)?)??, self.value(id)??);
        let places = after.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
        let numbers = Decimal::parse(&before).zip(Decimal::parse(&after));
        if effect == Effect::Rounded && numbers.is_some_and(|(before, after)| before.was_cut_to(&after, places)) {
            effect = Effect::Truncated;
        }
        Some(Change { effect, before: shown(&before), after: shown(&after) })
    }
}

/// A value, ready for a sentence.
pub(super) fn shown(value: &str) -> String {
    let shown = display_value(Some(value)).replace('`', "'");
    match shown.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", &shown[..cut]),
        None => format!("`{shown}`"),
    }
}

/// A printed number, reduced so that equal numbers are equal whatever their notation.
#[derive(PartialEq)]
pub(crate) struct Decimal {
    negative: bool,
    /// Without leading or trailing zeros.
    digits: String,
    /// How many places the point lies after the start of `digits`.
    point: i64,
}

impl Decimal {
    pub fn parse(text: &str) -> Option<Decimal> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let significant = all.trim_start_matches('0');
        let point = i64::from(exponent.parse::<i32>().ok()?) + significant.len() as i64 - fraction.len() as i64;
        let digits = significant.trim_end_matches('0').to_owned();
        let nonzero = !digits.is_empty();
        Some(Decimal { negative: nonzero && text.starts_with('-'), point: if nonzero { point } else { 0 }, digits })
    }

    /// Whether a binary float holds it exactly, as far as a few digits can tell: 0.25 but not 0.1.
    pub fn is_binary_fraction(&self) -> bool {
        let places = u32::try_from(self.digits.len() as i64 - self.point).unwrap_or(0);
        places == 0 || places <= 8 && self.digits.parse::<u32>().is_ok_and(|digits| digits % 5u32.pow(places) == 0)
    }

    /// Whether `after` is this with digits cut off that rounding to the nearest would have carried.
    fn was_cut_to(&self, after: &Decimal, places: i64) -> bool {
        let kept = usize::try_from(self.point + places).ok().and_then(|kept| self.digits.split_at_checked(kept));
        kept.is_some_and(|(kept, dropped)| kept.trim_end_matches('0') == after.digits && dropped > "5")
    }
}
