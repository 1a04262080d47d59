//! The records that the rules write as they run. Explanations only read them.

use crate::catalog::{Catalog, RoutineId, Type, TypeId};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::Fact;
use crate::span::Span;

/// One rule applied, with the facts for its sentence.
#[derive(Clone, Debug)]
pub struct Note {
    pub rule: &'static Rule,
    pub facts: Vec<Fact>,
}

/// How an operator or function call chose its overload, or failed to.
pub struct Resolution {
    pub name: String,
    pub form: CallForm,
    /// The argument types before any conversion. For ANY and ALL, the second is the element type.
    pub arguments: Vec<Type>,
    /// Every visible overload of the name and form.
    pub candidates: Vec<Candidate>,
    /// The rules that ran, in order, those that removed nothing included.
    pub steps: Vec<Note>,
    /// Indexes `candidates`. It may be set on a node that failed later, in binding or converting.
    pub chosen: Option<usize>,
    /// What each type variable of the chosen overload stands for.
    pub bindings: Vec<Binding>,
    /// How the `anycompatible` arguments reached their type.
    pub compatible: Option<CommonType>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallForm {
    Function,
    Infix,
    Prefix,
    Postfix,
}

pub struct Candidate {
    pub routine: RoutineId,
    /// Set where variadic, default or named arguments make the call differ from the declaration.
    pub shape: Option<Box<Shape>>,
    /// `None` while it is in the running: the winner, or one of those that tie.
    pub removed: Option<Removal>,
}

/// A declaration laid over one call.
pub struct Shape {
    /// The parameter type at each argument as written.
    pub parameters: Vec<TypeId>,
    /// The declared parameter that each argument goes to. Those left over take their defaults.
    pub positions: Vec<usize>,
    /// The last arguments are gathered into the variadic parameter.
    pub spread: bool,
}

/// The rule's `removes` sentence is filled with the argument's position from 1, its type, and the parameter's type.
#[derive(Clone, Copy)]
pub struct Removal {
    pub rule: &'static Rule,
    /// The argument, from 0, that decided it, if one did.
    pub argument: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub variable: TypeId,
    pub ty: Type,
    /// The argument, from 0, that supplied it. `None` if it follows from the other variables or a fallback.
    pub argument: Option<usize>,
}

/// How several inputs reached one type, or failed to.
pub struct CommonType {
    pub construct: Construct,
    /// In the order considered, which need not be the order written.
    pub steps: Vec<CommonStep>,
    /// `None` if the inputs do not mix.
    pub result: Option<Type>,
    /// What happened after the walk, such as the fallback to text.
    pub notes: Vec<Note>,
}

/// The rule's sentence is filled with the input's type, the candidate before it, and the candidate after it.
pub struct CommonStep {
    pub input: Span,
    pub ty: Type,
    pub rule: &'static Rule,
    pub before: Type,
    pub after: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Union,
    Intersect,
    Except,
    Case,
    Coalesce,
    Greatest,
    Least,
    Values,
    Array,
    List,
    Map,
    In,
    JoinUsing,
    Cycle,
    /// The `anycompatible` arguments of a call, or the hypothetical row of an aggregate.
    Arguments,
}

impl Construct {
    pub fn keyword(self) -> &'static str {
        match self {
            Construct::Union => "UNION",
            Construct::Intersect => "INTERSECT",
            Construct::Except => "EXCEPT",
            Construct::Case => "CASE",
            Construct::Coalesce => "COALESCE",
            Construct::Greatest => "GREATEST",
            Construct::Least => "LEAST",
            Construct::Values => "VALUES",
            Construct::Array => "ARRAY",
            Construct::List => "LIST",
            Construct::Map => "MAP",
            Construct::In => "IN",
            Construct::JoinUsing => "JOIN/USING",
            Construct::Cycle => "CYCLE",
            Construct::Arguments => "WITHIN GROUP",
        }
    }
}

impl Resolution {
    pub fn winner(&self) -> Option<&Candidate> {
        self.candidates.get(self.chosen?)
    }

    pub fn routine(&self) -> Option<RoutineId> {
        Some(self.winner()?.routine)
    }
}

impl Candidate {
    pub fn fell_to(&self, rule: &'static Rule) -> bool {
        self.removed.is_some_and(|removal| removal.rule == rule)
    }

    /// The parameter type at each argument as written; the declared ones if the call does not fit at all.
    pub fn parameters<'a>(&'a self, catalog: &'a Catalog) -> &'a [TypeId] {
        self.shape.as_ref().map_or(&catalog.routine(self.routine).parameters, |shape| &shape.parameters)
    }
}
