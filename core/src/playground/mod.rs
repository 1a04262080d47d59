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

/// The data that a build with `data-on-demand` leaves out.
#[cfg(feature = "data-on-demand")]
pub mod supplement {
    pub use crate::supplement::{is_loaded, supply, take_need};
}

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
