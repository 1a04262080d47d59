//! The text forms of the types that are neither numbers nor times.

pub mod array;
pub mod binary;
pub mod delimited;
pub mod geometry;
pub mod json;
pub mod network;
pub mod search;
