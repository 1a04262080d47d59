//! The errors that an older version words differently, and its own manual.

use super::NEWEST;
use crate::check::not_modelled;
use crate::phrases::{Message, definitions, syntax};
use crate::prelude::*;
use crate::problem::{Problem, Words};

messages! {
    INFINITE_TIMESTAMPS = "22008" "cannot subtract infinite timestamps";
    REPEATED_LABEL = "23505" "duplicate key value violates unique constraint \"pg_enum_typid_label_index\"";
}

/// Today's message, the release that brought it, and the message before.
static REWORDED: &[(&Message, u8, &Message)] = &[(&definitions::REPEATED_LABEL, 19, &REPEATED_LABEL)];

/// Today's message, the release that brought it, and what is not modelled before.
static DECLINED: &[(&Message, u8, &str)] = &[(&syntax::PARAMETER_NUMBER, 18, "a parameter number that overflows")];

pub fn reword(release: u8, problem: &Problem) -> Words {
    let older = REWORDED.iter().find(|(today, since, _)| release < *since && problem.is(today));
    Words { message: older.map_or(problem.message, |(.., before)| before), facts: problem.facts.clone() }
}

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
