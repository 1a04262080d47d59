//! The bounds on input that keep the parser, and every later pass, within its stack.

/// A bound that a statement can pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Parentheses and square brackets inside one another.
    Brackets,
    /// Calls, casts, CASE, joins and the like inside one another, with or without brackets.
    Nesting,
    /// Operators or set operations that each take the result of the one before.
    Chain,
}

impl Limit {
    pub const fn maximum(self) -> usize {
        match self {
            Limit::Brackets => 128,
            Limit::Nesting => 256,
            Limit::Chain => 2_000,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Limit::Brackets => "brackets inside one another",
            Limit::Nesting => "levels of nesting",
            Limit::Chain => "operators or set operations in a chain",
        }
    }
}
