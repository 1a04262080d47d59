//! Turns the checker's records into sentences, warnings and fixes. All wording lives here.

mod calls;
mod casts;
mod checked;
mod diagnosis;
mod effects;
pub(crate) mod explicit;
pub(crate) mod fixes;
mod ranking;
mod reasons;
mod summary;
mod topics;
mod tree;
mod type_names;
mod warnings;
mod wording;

pub(crate) use checked::Checked;
#[cfg(feature = "playground")]
pub(crate) use effects::Decimal;
pub(crate) use summary::summarize;
pub(crate) use tree::Depth;
pub(crate) use wording::Wording;
#[cfg(feature = "playground")]
pub(crate) use {ranking::FAMILIAR, type_names::split_modifier, wording::abridged};
