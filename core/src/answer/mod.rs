//! The parts of a report that `explain` fills in. They name no system; `report` puts them together.

mod display;
mod explanation;
mod signature;

use serde::Serialize;

pub use display::display_value;
pub(crate) use display::{Row, display_rows, quoted};
pub use explanation::{Binding, Candidate, Conversion, Elimination, Node, NodeKind, Resolution, Step};
pub(crate) use signature::Seams;
#[cfg(feature = "playground")]
pub use signature::Signature;

use crate::prelude::*;
use crate::span::Span;

/// A column of a statement's result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Column {
    /// The name that the system gives it.
    pub name: String,
    /// Its type as the system spells it, with modifiers.
    pub r#type: String,
    /// Whether it can be NULL, in systems whose types say so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nullable: Option<bool>,
    /// Its type without modifiers, by which a person may name it too.
    #[serde(skip)]
    pub(crate) bare_type: String,
    /// Whether its type is a row that has no name, for which `row` or `record` will do.
    #[serde(skip)]
    pub(crate) is_unnamed_row: bool,
}

/// The overload chosen for an operator or function.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Call {
    /// The whole call.
    pub span: Span,
    /// The overload as declared: `+(numeric, numeric)`.
    pub signature: String,
    /// The type of this call's result.
    pub returns: String,
}

/// A conversion from one type to another.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cast {
    /// The expression converted, or the whole cast if it is written out.
    pub span: Span,
    /// The type before; `unknown` for a literal or parameter that takes a type.
    pub from: String,
    /// The type after.
    pub to: String,
    /// The context in which it was made.
    pub context: CastContext,
}

/// Where a cast is made, from the most freely allowed to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CastContext {
    /// Inside any expression, unasked.
    Implicit,
    /// When a value is stored.
    Assignment,
    /// Where it is written.
    Explicit,
}

impl CastContext {
    /// Its name in the JSON report.
    pub fn name(self) -> &'static str {
        match self {
            CastContext::Implicit => "implicit",
            CastContext::Assignment => "assignment",
            CastContext::Explicit => "explicit",
        }
    }
}

/// Why a statement is rejected.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Error {
    /// How far the statement got.
    pub phase: Phase,
    /// The SQLSTATE, where the system has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// The first line of the system's own message.
    pub message: String,
    /// What it is about.
    pub span: Span,
    /// The cause in whycast's words, where the message does not make it plain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

/// The stage at which a statement fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Phase {
    /// It could not be read.
    Syntax,
    /// Its names or types do not fit.
    Analysis,
    /// Its types fit, but computing a constant fails.
    Evaluation,
}

/// Why there is no verdict on a statement.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Unsupported {
    /// What is not modelled, or which limit was passed.
    pub message: String,
    /// What it is about.
    pub span: Span,
    /// Whether the statement is larger or deeper than whycast handles.
    pub limit: bool,
}

/// A statement, or a part of one, that whycast let stand without knowing whether the system accepts it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NotChecked {
    /// The part, or the whole statement.
    pub span: Span,
    /// Why it was not checked.
    pub message: String,
}

/// Something that the system accepts and that may not be what was meant.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name, such as `integer-division`.
    pub name: String,
    /// What it is about.
    pub span: Span,
    /// What happens, and what to write instead.
    pub message: String,
}

/// What decided the type of a parameter.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ParameterUse {
    /// The `n` of `$n`.
    pub number: u32,
    /// The deciding use, or the declaration.
    pub span: Span,
    /// A sentence on how that use decided it.
    pub reason: String,
}

/// Something that a definition brought into being.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Created {
    /// What it is, in words: `table`, `array type`, `function`.
    pub kind: String,
    /// Its name or signature.
    pub name: String,
    #[serde(skip)]
    pub(crate) seams: Seams,
}
