//! Why a statement has no answer, as facts. The words are in `phrases`.

use crate::handles::{CastContext, CollationId, NodeId, Type, TypeId};
use crate::phrases::{Message, Rewording, Rule};
use crate::prelude::*;
use crate::span::Span;

pub type Result<T> = core::result::Result<T, Problem>;

/// Boxed, so that the `Result`s of deep recursion stay small.
#[derive(Clone, Debug)]
pub struct Problem(Box<Particulars>);

#[derive(Clone, Debug)]
pub struct Particulars {
    pub span: Span,
    pub message: &'static Message,
    /// Fill the message's `{0}`, `{1}` and so on.
    pub facts: Vec<Fact>,
    pub cause: Cause,
    /// The name that was looked up in vain, if that is the problem.
    pub missing: Option<Defined>,
    /// What the rule that refused has to say, beyond the system's message.
    pub hints: Vec<(&'static Rule, Vec<Fact>)>,
}

/// A name that some statement could define.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defined {
    pub sort: Sort,
    /// Without its schema or table.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// A type or a relation.
    Type,
    /// A function or an operator.
    Routine,
    Column,
    Schema,
    Prepared,
    /// An index, a constraint, a policy or a trigger. The name is empty if any that fits would do.
    Attachment,
}

/// What an explanation or a fix can start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The system rejects the statement, and the message says all that is known.
    Other,
    /// whycast does not model something in the statement. The system may well accept it.
    Unsupported,
    /// The statement passes one of whycast's own limits.
    Limit,
    /// The system's grammar rejects the statement, for a reason found only after parsing.
    Syntax,
    /// The node's `Resolution` failed.
    Call(NodeId),
    /// The node's `CommonType` failed.
    CommonType(NodeId),
    /// No cast takes the node to `to` in this context.
    Cast { node: NodeId, to: Type, context: CastContext },
    /// The node is an untyped literal whose text is not valid for `to`.
    Literal { node: NodeId, to: Type },
    /// The node (a parameter, a literal or an empty array) needs a type, and nothing gives it one, or two uses disagree.
    Untyped(NodeId),
    /// The node's type has no equality or ordering operator.
    NotComparable(NodeId),
    /// Two expressions bring these collations, where there must be one.
    Collations([(NodeId, CollationId); 2]),
    /// The node is at fault, and the problem's hints say why.
    At(NodeId),
    /// A whole number does not fit its type.
    Overflow,
    /// The text at the problem's span should be this instead.
    Replace(&'static str),
}

/// What a problem says. It holds no cause and no span, so putting it in other words cannot change a verdict.
pub struct Words {
    pub message: &'static Message,
    pub facts: Vec<Fact>,
}

/// Something to put into a sentence.
#[derive(Clone, Debug)]
pub enum Fact {
    Text(String),
    Number(i64),
    /// Spelled without its modifier.
    Type(Type),
    /// Spelled with its modifier.
    FullType(Type),
    /// The expression, quoted from the script.
    Source(Span),
    /// A name or other SQL, marked as such.
    Code(Box<Fact>),
    /// Joined by commas.
    List(Vec<Fact>),
    /// Joined by nothing.
    Phrase(Vec<Fact>),
}

impl Problem {
    pub fn new(message: &'static Message, span: Span, facts: Vec<Fact>) -> Problem {
        Problem(Box::new(Particulars { span, message, facts, cause: Cause::Other, missing: None, hints: Vec::new() }))
    }

    pub fn unsupported(message: &'static Message, span: Span, facts: Vec<Fact>) -> Problem {
        Problem::new(message, span, facts).because(Cause::Unsupported)
    }

    pub fn because(mut self, cause: Cause) -> Problem {
        self.cause = cause;
        self
    }

    pub fn hinting(mut self, rule: &'static Rule, facts: Vec<Fact>) -> Problem {
        self.hints.push((rule, facts));
        self
    }

    pub fn for_want_of(mut self, sort: Sort, name: &str) -> Problem {
        self.missing = Some(Defined { sort, name: name.into() });
        self
    }

    pub fn is(&self, message: &'static Message) -> bool {
        core::ptr::eq(self.message, message)
    }

    /// Whether whycast gives no verdict, as opposed to the system rejecting the statement.
    pub fn is_declined(&self) -> bool {
        matches!(self.cause, Cause::Unsupported | Cause::Limit)
    }

    /// Its words, with the message that `table` has in place of the shared one, if it has one.
    pub fn words(&self, table: &'static Rewording) -> Words {
        let own = table.iter().find(|(shared, _)| self.is(shared));
        Words { message: own.map_or(self.message, |(_, own)| own), facts: self.facts.clone() }
    }
}

impl core::ops::Deref for Problem {
    type Target = Particulars;

    fn deref(&self) -> &Particulars {
        &self.0
    }
}

impl core::ops::DerefMut for Problem {
    fn deref_mut(&mut self) -> &mut Particulars {
        &mut self.0
    }
}

impl From<&str> for Fact {
    fn from(text: &str) -> Fact {
        Fact::Text(text.into())
    }
}

impl From<&String> for Fact {
    fn from(text: &String) -> Fact {
        Fact::Text(text.clone())
    }
}

impl From<String> for Fact {
    fn from(text: String) -> Fact {
        Fact::Text(text)
    }
}

impl From<usize> for Fact {
    fn from(number: usize) -> Fact {
        Fact::Number(number as i64)
    }
}

impl From<i64> for Fact {
    fn from(number: i64) -> Fact {
        Fact::Number(number)
    }
}

impl From<Type> for Fact {
    fn from(ty: Type) -> Fact {
        Fact::Type(ty)
    }
}

impl From<TypeId> for Fact {
    fn from(id: TypeId) -> Fact {
        Fact::Type(Type::of(id))
    }
}

/// A `Vec<Fact>` from anything that converts into facts.
macro_rules! facts {
    ($($fact:expr),* $(,)?) => { alloc::vec![$($crate::problem::Fact::from($fact)),*] };
}

/// `problem!(MESSAGE, span, fact, …)`
macro_rules! problem {
    ($message:expr, $span:expr $(, $fact:expr)* $(,)?) => {
        $crate::problem::Problem::new(&$message, $span, $crate::problem::facts![$($fact),*])
    };
}

pub(crate) use {facts, problem};
