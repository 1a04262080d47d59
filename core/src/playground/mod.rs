//! What an editor needs beyond [`analyze`](crate::analyze). It is exempt from the compatibility promise.
//!
//! Positions are UTF-8 bytes throughout; [`Offsets`] translates them.

mod browse;
mod compare;
mod examples;
mod history;
mod outcome;
pub mod parsing;
mod session;
mod sheet;

pub use crate::answer::Signature;
pub use crate::pipeline::Naming;
pub use crate::report::offsets::Offsets;
pub use crate::schema::Schema;
pub use browse::{
    Browser, CastInfo, ClassInfo, Completion, CompletionKind, ExtensionContents, ExtensionInfo, RoutineInfo,
    RoutineKind, TypeInfo,
};
pub use compare::{Comparison, Parting, Verdict};
pub use outcome::Outcome;
pub use session::{Session, compare_script};
