//! An expression as the server stores it in an index or a check: resolved, with a type on every literal.

use super::{RoutineId, Type};
use crate::handles::{Comparison, IsTest};
use crate::prelude::*;

/// The steps are in post-order. There are none if the expression is not modelled.
#[derive(Clone, Default, PartialEq)]
pub struct Term(pub Vec<Step>);

#[derive(Clone, PartialEq)]
pub struct Step {
    pub operation: Operation,
    pub ty: Type,
    pub operands: usize,
}

#[derive(Clone, PartialEq)]
pub enum Operation {
    Column(String),
    /// As the server prints it. `None` is NULL.
    Constant(Option<String>),
    Cast,
    Field(String),
    /// An operator or function, and any construct that applies it.
    Call(RoutineId, Option<Comparison>),
    And,
    Or,
    Not,
    Is {
        test: IsTest,
        negated: bool,
    },
    Coalesce,
    Greatest,
    Least,
    Array,
    /// The conditions and results by turns, then the ELSE.
    Case,
    /// A form whose particulars are not kept.
    Other,
}

impl Term {
    pub fn of_column(name: &str, ty: Type) -> Term {
        Term(vec![Step { operation: Operation::Column(name.into()), ty, operands: 0 }])
    }

    /// The column that it is.
    pub fn column(&self) -> Option<&str> {
        if let [Step { operation: Operation::Column(name), .. }] = &self.0[..] { Some(name) } else { None }
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter_map(|step| if let Operation::Column(name) = &step.operation { Some(&**name) } else { None })
    }

    /// What AND joins at its top, however that is nested.
    pub fn conjuncts(&self) -> Vec<Term> {
        let (mut conjuncts, mut end, mut wanted) = (Vec::new(), self.0.len(), 1);
        while wanted > 0 && end > 0 {
            let last = &self.0[end - 1];
            if last.operation == Operation::And {
                (end, wanted) = (end - 1, wanted - 1 + last.operands);
            } else {
                let start = self.start_of(end - 1);
                conjuncts.push(Term(self.0[start..end].to_vec()));
                (end, wanted) = (start, wanted - 1);
            }
        }
        conjuncts
    }

    /// The first step of the part whose last step is at `last`.
    pub fn start_of(&self, last: usize) -> usize {
        let (mut start, mut wanted) = (last, self.0[last].operands);
        while wanted > 0 {
            start -= 1;
            wanted = wanted - 1 + self.0[start].operands;
        }
        start
    }

    pub(super) fn columns_mut(&mut self) -> impl Iterator<Item = &mut String> {
        self.0
            .iter_mut()
            .filter_map(|step| if let Operation::Column(name) = &mut step.operation { Some(name) } else { None })
    }
}
