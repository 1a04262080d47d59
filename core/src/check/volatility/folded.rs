//! What is known of an expression once the planner has simplified it.

use alloc::rc::Rc;

use crate::catalog::Volatility;
use crate::datum::Value;
use crate::phrases::{Rule, volatility as phrases};
use crate::prelude::*;
use crate::problem::{Fact, Problem, facts};
use crate::span::Span;
use crate::tree::{Analysis, NodeId, NodeKind};

#[derive(Clone)]
pub struct Folded {
    pub constant: Constant,
    pub standing: Standing,
    /// The worst of all that it calls, before anything is simplified.
    pub as_written: Volatility,
    /// What is left may be volatile.
    pub may_be_volatile: bool,
    /// The planner knows that it is never NULL.
    pub is_never_null: bool,
    /// If it is perhaps a constant, that can only be NULL.
    pub folds_only_to_null: bool,
    /// The planner's estimate for what is left, at most, in operators.
    pub cost: u32,
    /// The error that folding it raises. One that is declined says that it may raise some.
    pub failure: Option<Problem>,
}

#[derive(Clone)]
pub enum Constant {
    No,
    /// It may be one, with any value.
    Perhaps,
    Is(Value),
}

#[derive(Clone)]
pub enum Standing {
    Immutable,
    /// Something that is not immutable may or may not be left.
    Undecided,
    Mutable(Rc<Culprit>),
}

/// The first call or cast that is left, and is not immutable.
#[derive(Clone)]
pub struct Culprit {
    pub node: NodeId,
    /// How it got into `node`, if it is not the node itself: by inlining, or as a default.
    pub brought_by: Option<&'static Rule>,
    /// Words that need no text of the script: "the cast from date to text".
    pub what: Fact,
    pub volatility: Volatility,
    pub because: &'static str,
    /// Why a function in SQL was not inlined.
    pub obstacle: Option<&'static str>,
}

impl Folded {
    pub const VARYING: Folded = Folded {
        constant: Constant::No,
        standing: Standing::Immutable,
        as_written: Volatility::Immutable,
        may_be_volatile: false,
        is_never_null: false,
        folds_only_to_null: false,
        cost: 0,
        failure: None,
    };

    /// Might be anything.
    pub fn unknown() -> Folded {
        Folded { constant: Constant::Perhaps, standing: Standing::Undecided, may_be_volatile: true, ..Folded::VARYING }
    }

    /// Folding it may raise an error.
    pub fn may_fail(span: Span) -> Folded {
        Folded { failure: Some(Problem::unsupported(&phrases::MAY_FAIL, span, Vec::new())), ..Folded::VARYING }
    }

    /// An expression that keeps all these parts, and is no constant.
    pub fn of(parts: &[Folded]) -> Folded {
        parts.iter().fold(Folded::VARYING, Folded::and)
    }

    pub fn and(mut self, part: &Folded) -> Folded {
        match (&self.standing, &part.standing) {
            (Standing::Mutable(_), _) | (_, Standing::Immutable) => {}
            (_, worse) => self.standing = worse.clone(),
        }
        self.as_written = self.as_written.max(part.as_written);
        self.may_be_volatile |= part.may_be_volatile;
        self.cost = self.cost.saturating_add(part.cost);
        self.failure = self.failure.or_else(|| part.failure.clone());
        self
    }

    /// With a call or a cast around it that is not immutable.
    pub fn under(self, culprit: Culprit) -> Folded {
        let (as_written, may_be_volatile) = (culprit.volatility, culprit.volatility == Volatility::Volatile);
        let own =
            Folded { standing: Standing::Mutable(Rc::new(culprit)), as_written, may_be_volatile, ..Folded::VARYING };
        Folded { constant: Constant::No, ..self.and(&own) }
    }

    /// All of it gives way to a constant.
    pub fn becoming(self, constant: Constant) -> Folded {
        Folded { constant, as_written: self.as_written, failure: self.failure, ..Folded::VARYING }
    }

    /// It may give way to a constant, or stay as it is.
    pub fn or_constant(mut self) -> Folded {
        if let Standing::Mutable(_) = self.standing {
            self.standing = Standing::Undecided;
        }
        Folded { constant: Constant::Perhaps, is_never_null: false, folds_only_to_null: false, ..self }
    }

    /// A strict call with an argument that may be a NULL constant.
    pub fn or_null(self) -> Folded {
        Folded { folds_only_to_null: self.varies(), ..self.or_constant() }
    }

    /// A strict call gives way to a NULL among its arguments.
    pub fn unless_null(self, arguments: &[Folded]) -> Folded {
        match arguments.iter().any(Folded::is_null) {
            true => self.becoming(Constant::Is(Value::Null)),
            false if arguments.iter().any(Folded::is_unsure) => self.or_constant(),
            false => self,
        }
    }

    /// The planner may drop it unseen, so an error in it is no longer certain.
    pub fn or_dropped(&self) -> Folded {
        let failure = self.failure.as_ref().and_then(|failure| Folded::may_fail(failure.span).failure);
        Folded { failure, ..self.clone().or_constant() }
    }

    pub fn value(&self) -> Option<&Value> {
        if let Constant::Is(value) = &self.constant { Some(value) } else { None }
    }

    pub fn is_null(&self) -> bool {
        self.value().is_some_and(Value::is_null)
    }

    pub fn cannot_be_null(&self) -> bool {
        self.is_never_null || self.value().is_some_and(|value| !value.is_null())
    }

    pub fn varies(&self) -> bool {
        matches!(self.constant, Constant::No)
    }

    pub fn is_unsure(&self) -> bool {
        matches!(self.constant, Constant::Perhaps)
    }
}

impl Culprit {
    pub fn new(node: NodeId, what: Fact, volatility: Volatility, because: &'static str) -> Culprit {
        Culprit { node, brought_by: None, what, volatility, because, obstacle: None }
    }

    pub fn explain(&self, refusal: Problem, analysis: &Analysis) -> Problem {
        let (source, what, word) = (Fact::Source(analysis[self.node].span), self.what.clone(), self.volatility.word());
        let node = &analysis[self.node];
        let subject = match &node.kind {
            NodeKind::Cast(cast) if !cast.reason.is_written() => {
                facts!["The server inserts a cast around ", source.clone(), ", and ", what.clone()]
            }
            _ if node.children.is_empty() => vec![source.clone()],
            _ => facts![source.clone(), " uses ", what.clone(), ", which"],
        };
        let refusal = match self.brought_by {
            Some(rule) => refusal.hinting(rule, facts![source, what, word, self.because]),
            None => refusal.hinting(&phrases::MUTABLE, facts![Fact::Phrase(subject), word, self.because]),
        };
        match self.obstacle {
            Some(obstacle) => refusal.hinting(&phrases::NOT_INLINED, facts![obstacle]),
            None => refusal,
        }
    }
}
