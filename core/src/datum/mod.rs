//! Constants as data: numbers, dates, arrays and the rest, with their arithmetic and their text forms.
//!
//! Nothing here knows a system or a catalog, so the typed tree can hold a constant. `value` gives them their types.

pub mod cursor;
pub mod jsonpath;
pub mod literal;
pub mod number;
pub mod range;
pub mod sorting;
pub mod temporal;
mod value;

pub use crate::phrases::values::Fault;
pub use value::{Foreign, Value};

/// A number with more digits than this is not evaluated.
pub const MAX_DIGITS: usize = 4_000;
/// Nor is a value that prints as more than about this many bytes.
pub const MAX_SIZE: u64 = 250_000;
