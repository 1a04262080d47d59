//! Constants: reading them, casting them, computing with them and printing them.
//!
//! What is here is PostgreSQL's behaviour. Another system overrides parts of it through [`Semantics`].

pub mod cast;
pub mod compare;
mod context;
mod effect;
mod evaluate;
pub mod functions;
pub mod input;
mod kind;
pub mod output;
pub mod range;
pub mod regex;
mod semantics;
pub mod subscript;

pub use cast::Conversion;
pub use context::Context;
pub use effect::{Effect, drops_remainder, effect};
pub use evaluate::{Evaluation, apply, evaluate};
pub use functions::Call;
pub use kind::Kind;
pub use semantics::{Semantics, Standard};

use crate::catalog::{Catalog, Type};
use crate::datum::Value;
use crate::phrases::Message;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem};
use crate::span::Span;

/// Why there is no value.
#[derive(Clone)]
pub enum Stop {
    /// The system raises this error.
    Failed(Problem),
    NotEvaluated,
}

impl Stop {
    /// The same error, as that of a whole number that does not fit its type.
    pub fn by_overflow(self) -> Stop {
        match self {
            Stop::Failed(problem) => Stop::Failed(problem.because(Cause::Overflow)),
            Stop::NotEvaluated => self,
        }
    }
}

/// The system raises this error. The evaluator gives it its place.
pub fn failure(message: &'static Message, facts: Vec<Fact>) -> Stop {
    Stop::Failed(Problem::new(message, Span::default(), facts))
}

pub type Outcome = Result<Value, Stop>;

/// Runs the type's input routine. It applies neither a length or precision (but an interval's) nor a domain's constraints.
pub fn input(semantics: &'static dyn Semantics, catalog: &Catalog, text: &str, ty: Type) -> Outcome {
    Context::new(semantics, catalog).input(text, ty)
}

/// As the system prints it; `None` for NULL.
pub fn output(semantics: &'static dyn Semantics, catalog: &Catalog, value: &Value) -> Option<String> {
    Context::new(semantics, catalog).output(value)
}
