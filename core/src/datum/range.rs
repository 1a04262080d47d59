//! A range as data. What orders its bounds is in `value::range`.

use super::Value;

#[derive(Clone)]
pub struct Bound {
    /// NULL where the range has no end.
    pub value: Value,
    pub inclusive: bool,
}

/// The lower and upper bounds, unless it is empty.
#[derive(Clone)]
pub struct Range(pub Option<[Bound; 2]>);

impl Range {
    pub const EMPTY: Range = Range(None);

    pub fn bounds(&self) -> impl Iterator<Item = &Value> {
        self.0.iter().flatten().map(|bound| &bound.value)
    }
}
