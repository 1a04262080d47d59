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
        let effect = self.effect(id)?;
        let (before, after) = (self.value(self.child(id, 0)?)??, self.value(id)??);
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
