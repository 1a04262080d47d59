//! The errors that only an older version has, those that it lacks, and its own manual.

use super::NEWEST;
use crate::check::not_modelled;
use crate::phrases::{Message, definitions, forms, json, syntax};
use crate::prelude::*;
use crate::problem::Problem;

messages! {
    INFINITE_TIMESTAMPS = "22008" "cannot subtract infinite timestamps";
}

/// Today's message, the release that brought it, and what is not modelled before.
static DECLINED: &[(&Message, u8, &str)] = &[
    (&syntax::PARAMETER_NUMBER, 18, "a parameter number that overflows"),
    (&json::NULL_KEY, 16, "the error for a NULL key"),
    (&forms::RETURNING_KIND, 17, "RETURNING a set or a pseudo-type"),
    (&definitions::REPEATED_LABEL, 19, "a repeated label"),
];

pub fn decline(release: u8, problem: &Problem) -> Option<Problem> {
    let (.., what) = DECLINED.iter().find(|(today, since, _)| release < *since && problem.is(today))?;
    Some(not_modelled(what, problem.span))
}

pub fn link(release: u8, cited: &str) -> String {
    match cited.strip_prefix("https://www.postgresql.org/docs/19/") {
        Some(page) if release < NEWEST => format!("https://www.postgresql.org/docs/{release}/{page}"),
        _ => cited.into(),
    }
}
