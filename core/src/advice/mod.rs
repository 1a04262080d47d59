//! What to write instead. Each suggestion is run through the pipeline before it is offered, so this stands above it.

pub mod explicit;
pub mod fixes;
pub(crate) mod history;
