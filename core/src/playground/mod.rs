//! What an editor needs beyond [`analyze`](crate::analyze). It is exempt from the compatibility promise.
//!
//! Positions are UTF-8 bytes throughout; [`Offsets`] translates them.

mod browse;
mod examples;
pub mod parsing;
mod session;
mod sheet;

pub use crate::compare::{Comparison, Outcome, Parting, Verdict};
pub use crate::report::offsets::Offsets;
pub use browse::{Browser, CastInfo, Completion, CompletionKind, RoutineInfo, RoutineKind, TypeInfo};
pub use session::Session;
