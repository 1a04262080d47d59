//! PARTITION BY, and the bounds of a partition.

use super::{Expr, IndexKey};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub struct PartitionSpec {
    pub span: Span,
    pub strategy: Strategy,
    /// Each with whether it is a column's name alone, in no parentheses.
    pub keys: Vec<(IndexKey, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    List,
    Range,
    Hash,
}

impl Strategy {
    pub fn word(self) -> &'static str {
        ["list", "range", "hash"][self as usize]
    }
}

#[derive(Debug)]
pub struct PartitionBound {
    pub span: Span,
    pub kind: BoundKind,
}

#[derive(Debug)]
pub enum BoundKind {
    Default,
    List(Vec<Expr>),
    /// MINVALUE and MAXVALUE read as columns.
    Range {
        from: Vec<Expr>,
        to: Vec<Expr>,
    },
    Hash {
        modulus: u32,
        remainder: u32,
    },
}
