//! What a caller can ask for.

use crate::dialect::Dialect;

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
}

impl Default for Options {
    fn default() -> Options {
        Options::new(Dialect::default())
    }
}

impl Options {
    /// Options for a system, with fixes and without explanations.
    pub fn new(dialect: Dialect) -> Options {
        Options { dialect, explain: false, fixes: true }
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
}
