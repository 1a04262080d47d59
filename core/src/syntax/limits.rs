//! The bounds on input that keep every later pass within its stack.

/// A bound that a statement can pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Parentheses and square brackets inside one another.
    Brackets,
    /// Calls, casts, CASE, joins and the like inside one another, with or without brackets.
    Nesting,
    /// Operators or set operations that each take the result of the one before.
    Chain,
    /// Joins that are written before the ON of the first of them.
    Joins,
}

impl Limit {
    pub const fn maximum(self) -> usize {
        match self {
            Limit::Brackets => 128,
            Limit::Nesting => 256,
            Limit::Chain => 2_000,
            Limit::Joins => 32,
        }
    }
}

/// How far a tree reaches below its root.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Depth {
    /// The levels that a walk recurses through.
    pub nesting: usize,
    /// All levels, with those that a walk loops over. Dropping the tree recurses through these.
    pub chain: usize,
}

impl Depth {
    pub fn max(self, other: Depth) -> Depth {
        Depth { nesting: self.nesting.max(other.nesting), chain: self.chain.max(other.chain) }
    }

    pub fn nested(self) -> Depth {
        Depth { nesting: self.nesting + 1, chain: self.chain + 1 }
    }

    pub fn chained(self) -> Depth {
        Depth { chain: self.chain + 1, ..self }
    }

    pub fn passed(self) -> Option<Limit> {
        if self.nesting > Limit::Nesting.maximum() {
            return Some(Limit::Nesting);
        }
        (self.chain > Limit::Chain.maximum()).then_some(Limit::Chain)
    }
}
