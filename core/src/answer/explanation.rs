//! The part of a report that gives reasons.

use serde::Serialize;

use super::{CastContext, Seams};
use crate::prelude::*;
use crate::span::Span;

/// An expression in [`Statement::tree`](crate::Statement::tree).
///
/// Nodes refer to one another by index, so a tree of any depth is walked, printed and dropped without recursion.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Node {
    /// Its text. An inserted cast has the span of what it converts.
    pub span: Span,
    /// What sort of expression it is.
    pub kind: NodeKind,
    /// A short name: the operator, function, keyword, column or literal.
    pub label: String,
    /// The part that a root plays in its statement: `column total`, `WHERE`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<String>,
    /// Its type with modifiers, unless it failed to get one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r#type: Option<String>,
    /// Whether it can be NULL, in systems whose types say so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nullable: Option<bool>,
    /// Its value, if it was evaluated. The inner `None` is SQL NULL.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Option<String>>,
    /// Whether the statement's error arose here.
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    pub failed: bool,
    /// The index of the node that it is part of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<usize>,
    /// The indexes of its parts, in order.
    pub children: Vec<usize>,
    /// Why it has this type: the answer, then the reasons in the order in which they applied.
    pub steps: Vec<Step>,
    /// For a cast, how its only child is converted. The child has the value before, and this node the value after.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conversion: Option<Conversion>,
    /// For a call, how the overloads were narrowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resolution: Option<Resolution>,
}

/// What sort of expression a [`Node`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum NodeKind {
    /// A constant as written.
    Literal,
    /// `$n`.
    Parameter,
    /// A reference to a column.
    Column,
    /// A call of an operator.
    Operator,
    /// A call of a function.
    Function,
    /// A conversion, written or inserted.
    Cast,
    /// Any other syntax: CASE, ARRAY, a column of a UNION, a subquery.
    #[default]
    Construct,
}

/// One reason.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule that applied, such as `exact-match`.
    pub rule: String,
    /// A plain sentence with the actual types in it. Backticks enclose SQL and type names.
    pub text: String,
    /// The input that it is about, if it is about one: a step of a common-type walk, say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
    /// The rule in the system's documentation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// Whether the system's documentation is silent here, so that PostgreSQL's rule was assumed.
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    pub assumed: bool,
}

/// How a cast node converts its child.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Conversion {
    /// The type before; `unknown` for a literal or parameter that takes a type.
    pub from: String,
    /// The context in which it was made. Only an explicit cast appears in the text.
    pub context: CastContext,
    /// What it did to a constant, if that changed: `rounded`, `truncated`, `padded`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effect: Option<String>,
}

/// The elimination table of a call.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Resolution {
    /// The types of the arguments before any conversion.
    pub arguments: Vec<String>,
    /// How many overloads have the name.
    pub considered: usize,
    /// What no rule removed: one if the call resolved, several if it is ambiguous, none if nothing fits.
    pub remaining: Vec<Candidate>,
    /// The losers, grouped by the rule that removed them. The last rule to apply is first, so near misses lead.
    pub eliminated: Vec<Elimination>,
    /// What each type variable of the chosen overload stands for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bindings: Vec<Binding>,
}

/// The overloads that one rule removed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Elimination {
    /// A short name for the rule.
    pub title: String,
    /// What the rule asked of this call.
    pub step: Step,
    /// Those that it removed, nearest first.
    pub candidates: Vec<Candidate>,
    /// How many more it removed. After the first 2,000 calls of a script, only the nearest is listed.
    #[serde(skip_serializing_if = "is_zero")]
    pub omitted: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// An overload.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// As declared: `round(numeric, integer)`.
    pub signature: String,
    /// Its declared result type.
    pub returns: String,
    /// The index of the argument that blocked it, if one did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub argument: Option<usize>,
    /// Why it lost, where there is more to say than its rule does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip)]
    pub(crate) seams: Seams,
}

/// A type variable of a polymorphic overload, and what it stands for in one call.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Binding {
    /// The variable: `anyelement`.
    pub variable: String,
    /// The type bound to it.
    pub r#type: String,
    /// The index of the argument that decided it, if one did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub argument: Option<usize>,
}
