//! Values and rows on one line.

use crate::prelude::*;

/// A value on one line: `NULL` for SQL NULL, and in quotes if it is empty, padded or could be taken for NULL.
///
/// ```
/// use whycast_core::display_value;
///
/// assert_eq!(display_value(Some("3.5")), "3.5");
/// assert_eq!(display_value(Some("ab ")), "'ab '");
/// assert_eq!(display_value(None), "NULL");
/// ```
pub fn display_value(value: Option<&str>) -> String {
    match value {
        None => "NULL".into(),
        Some(text) if matches!(text, "" | "NULL") || text.trim() != text || text.contains(['\n', '\r']) => quoted(text),
        Some(text) => text.into(),
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''").replace('\n', "\\n").replace('\r', "\\r"))
}

pub(crate) type Row = Vec<Option<String>>;

/// Rows on one line: `1, a; 2, b`.
pub(crate) fn display_rows(rows: &[Row], show: fn(Option<&str>) -> String) -> String {
    let row = |row: &Row| row.iter().map(|value| show(value.as_deref())).collect::<Vec<_>>().join(", ");
    if rows.is_empty() { "no rows".into() } else { rows.iter().map(row).collect::<Vec<_>>().join("; ") }
}
