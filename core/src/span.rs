//! Positions in the script.

/// The UTF-8 bytes `[start, end)` of the script as the person wrote it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The first position inside.
    pub start: u32,
    /// The first position after.
    pub end: u32,
}

impl Span {
    /// The span `[start, end)`.
    pub const fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The text that it covers, or nothing if it does not lie in `script`.
    pub fn text(self, script: &str) -> &str {
        script.get(self.start as usize..self.end as usize).unwrap_or("")
    }

    /// The same text, in a script that lacks the first `start` bytes.
    pub(crate) fn counted_from(self, start: u32) -> Option<Span> {
        Some(Span::new(self.start.checked_sub(start)?, self.end.checked_sub(start)?))
    }

    /// Whether `inner` lies wholly within it.
    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

impl serde::Serialize for Span {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.start, self.end].serialize(serializer)
    }
}
