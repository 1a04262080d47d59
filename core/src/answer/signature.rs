//! Where the parts of a printed signature lie, so that a page can mark them without parsing it.

use crate::prelude::*;
use crate::span::Span;

/// The span of the name, then that of each argument's type. Empty for what is no signature.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Seams(pub Vec<Span>);

/// The parts of a signature.
#[cfg(feature = "playground")]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature<'a> {
    /// The name or symbol.
    pub name: &'a str,
    /// The type of each argument.
    pub arguments: Vec<&'a str>,
}

#[cfg(feature = "playground")]
impl Seams {
    fn split<'a>(&self, text: &'a str) -> Option<Signature<'a>> {
        let (name, arguments) = self.0.split_first()?;
        Some(Signature { name: name.text(text), arguments: arguments.iter().map(|span| span.text(text)).collect() })
    }
}

#[cfg(feature = "playground")]
impl super::Candidate {
    /// The parts of its `signature`.
    pub fn parts(&self) -> Signature<'_> {
        self.seams.split(&self.signature).unwrap_or_default()
    }
}

#[cfg(feature = "playground")]
impl super::Created {
    /// The parts of its `name`, if that is a signature.
    pub fn parts(&self) -> Option<Signature<'_>> {
        self.seams.split(&self.name)
    }
}
