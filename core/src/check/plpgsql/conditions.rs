//! The names by which handlers and RAISE refer to errors.

use crate::phrases::plpgsql as phrases;
use crate::problem::{Result, problem};
use crate::syntax::ast::plpgsql::Condition;

/// A SQLSTATE and its name on each line, from the manual's appendix A. A few names have two codes.
const CONDITIONS: &str = include_str!("conditions.txt");

fn codes_of(name: &str) -> impl Iterator<Item = &'static str> {
    CONDITIONS.lines().filter_map(move |line| line.split_once(' ').filter(|row| row.1 == name).map(|row| row.0))
}

pub fn is_others(condition: &Condition) -> bool {
    matches!(condition, Condition::Named(name) if name.text == "others")
}

/// A code that ends in three zeros stands for its whole class.
pub fn catches(condition: &Condition, code: &str) -> bool {
    let covers = |caught: &str| code.starts_with(caught.strip_suffix("000").unwrap_or(caught));
    match condition {
        Condition::Named(name) => is_others(condition) || codes_of(&name.text).any(covers),
        Condition::State(_, state) => covers(state),
    }
}

pub fn require_known(condition: &Condition) -> Result<()> {
    let is_code = |text: &str| text.len() == 5 && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'Z'));
    match condition {
        Condition::Named(name) if codes_of(&name.text).next().is_none() => {
            Err(problem!(phrases::NO_CONDITION, name.span, &name.text))
        }
        Condition::State(span, state) if !is_code(state) => Err(problem!(phrases::BAD_STATE, *span, state)),
        _ => Ok(()),
    }
}
