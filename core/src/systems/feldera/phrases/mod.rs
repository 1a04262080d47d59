//! Feldera's rules and messages.

pub mod messages;
pub mod rules;

use crate::explain::Citation;
use crate::phrases::Rule;

/// Where the Data Types page and today's release differ.
static REMARKS: [(&Rule, &str); 8] = [
    (&rules::ZONED_TIMESTAMP, "An older Data Types page has no such type."),
    (
        &rules::NUMBER,
        "The Data Types page lets it take a precision; the source of today's release suggests that it no longer does.",
    ),
    (&rules::BARE_FIELD, "An older Data Types page asks for the table's name too."),
    (&rules::NULLABLE_COLUMN, "An older Data Types page has the opposite default."),
    (&rules::FIXED_PRECISION, "An older Data Types page has a precision in its grammar; today's no longer does."),
    (&rules::TRAILING_SPACES, "So says the Data Types page; the cast in today's release keeps them."),
    (&rules::UNSIGNED, "An older Data Types page has no unsigned types."),
    (&rules::ROW_EQUALITY, "This is recent, and an older Data Types page does not mention it."),
];

/// A shared rule is cited from Feldera's documentation, not PostgreSQL's.
pub fn cite(rule: &'static Rule) -> Citation {
    let link = if rule.link.contains("postgresql.org") { rules::TYPES } else { rule.link };
    let remark = REMARKS.iter().find(|(remarked, _)| *remarked == rule).map_or("", |(_, remark)| remark);
    Citation { link, assumed: false, remark }
}
