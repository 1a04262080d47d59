//! What a caller can ask for.

use crate::dialect::Dialect;
use crate::prelude::*;

/// What to analyse a script as, and how much to say about it.
///
/// ```
/// use whycast_core::{Dialect, Options, analyze};
///
/// let options = Options::new(Dialect::Postgres).explain(true);
/// let report = analyze("SELECT 1 + 2.5", &options);
/// assert!(report.statements[0].tree.iter().any(|node| node.conversion.is_some()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The system whose rules apply.
    pub dialect: Dialect,
    /// Whether to word the reasons: [`tree`](crate::Statement::tree), [`steps`](crate::Statement::steps) and
    /// [`explicit_sql`](crate::Statement::explicit_sql).
    pub explain: bool,
    /// Whether to find [`fixes`](crate::Statement::fixes). Each is tried before it is offered, which a caller who wants
    /// only verdicts can do without.
    pub fixes: bool,
    /// Scripts that run first, in order, for what they define. The report's statements and spans are the SQL's alone,
    /// and [`schema_problems`](crate::Report::schema_problems) says what went wrong in these.
    pub schema: Vec<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options::new(Dialect::default())
    }
}

impl Options {
    /// Options for a system, with fixes and without explanations.
    pub fn new(dialect: Dialect) -> Options {
        Options { dialect, explain: false, fixes: true, schema: Vec::new() }
    }

    /// Turns explanations on or off.
    #[must_use]
    pub fn explain(self, explain: bool) -> Options {
        Options { explain, ..self }
    }

    /// Turns fixes on or off.
    #[must_use]
    pub fn fixes(self, fixes: bool) -> Options {
        Options { fixes, ..self }
    }

    /// Adds a script to the schema.
    ///
    /// ```
    /// use whycast_core::{Options, analyze};
    ///
    /// let report = analyze("SELECT price FROM item", &Options::default().schema("CREATE TABLE item (price money)"));
    /// assert_eq!(report.statements[0].columns[0].r#type, "money");
    /// assert!(report.schema_problems.is_empty());
    /// ```
    #[must_use]
    pub fn schema(mut self, sql: impl Into<String>) -> Options {
        self.schema.push(sql.into());
        self
    }
}
