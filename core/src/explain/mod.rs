//! Turns the checker's records into sentences and warnings.

mod calls;
mod casts;
mod checked;
mod diagnosis;
mod effects;
mod faults;
mod findings;
mod forms;
pub(crate) mod ranking;
mod reasons;
mod summary;
mod topics;
mod tree;
mod voice;
mod warnings;
mod wording;
mod zones;

pub(crate) use checked::Checked;
pub(crate) use findings::Findings;
pub(crate) use tree::Depth;
pub(crate) use voice::{Citation, Voice};
pub(crate) use warnings::warnings;
#[cfg(feature = "playground")]
pub(crate) use wording::abridged;
pub(crate) use wording::{Wording, listed};
