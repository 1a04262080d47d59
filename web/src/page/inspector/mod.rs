//! The current statement: the answer first, then its tree, then the reasons for the selected part.

mod answer;
mod overloads;
mod reasons;
mod statements;
mod tree;

pub use answer::answer;
pub use reasons::{readout, reasons};
pub use statements::{statements, verdict};
pub use tree::tree;
