//! Resolves the types, overloads and casts of SQL, and explains each decision.
//!
//! Text goes in and a [`Report`] comes out. There is no I/O and no server, and the crate is `no_std` with `alloc`.
//!
//! ```
//! use whycast_core::{Options, Status, analyze};
//!
//! let report = analyze("SELECT 1 + 2.5", &Options::default());
//! let statement = &report.statements[0];
//! assert_eq!(statement.status, Status::Ok);
//! assert_eq!(statement.columns[0].r#type, "numeric");
//! assert_eq!(statement.calls[0].signature, "+(numeric, numeric)");
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

#[macro_use]
mod phrases;

mod catalog;
mod check;
#[cfg(feature = "playground")]
mod compare;
mod datum;
mod decode;
mod dialect;
mod expectation;
mod explain;
mod pipeline;
#[cfg(feature = "playground")]
pub mod playground;
mod prelude;
mod problem;
mod report;
mod resolve;
mod span;
mod syntax;
mod systems;
mod tree;
mod value;

pub use decode::decode;
pub use dialect::{Dialect, UnknownDialect};
pub use expectation::{Expectation, check_expectations};
pub use report::explanation::{Binding, Candidate, Conversion, Elimination, Node, NodeKind, Resolution, Step};
pub use report::{
    Call, Cast, CastContext, Column, Created, Edit, Error, Fix, ParameterUse, Phase, Report, Statement, Status,
    Unsupported, Warning, display_value,
};
pub use span::Span;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust-api.md")]
struct ManualExamples;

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
    /// Whether to word the reasons: [`Statement::tree`], [`Statement::steps`] and [`Statement::explicit_sql`].
    pub explain: bool,
    /// Whether to find [`Statement::fixes`]. Each is tried before it is offered, which a caller who wants only
    /// verdicts can do without.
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

/// Analyses a script. Each statement sees the definitions before it, and a bad one spoils no other.
///
/// Any text is acceptable: what is wrong with it is said in the report.
///
/// ```
/// use whycast_core::{Options, analyze};
///
/// let sql = "SELECT round(7.45::float8, 2)";
/// let report = analyze(sql, &Options::default());
/// let statement = &report.statements[0];
/// let error = statement.error.as_ref().unwrap();
/// assert_eq!(error.message, "function round(double precision, integer) does not exist");
/// assert_eq!(statement.fixes[0].apply(sql), "SELECT round(7.45::float8::numeric, 2)");
/// ```
pub fn analyze(sql: &str, options: &Options) -> Report {
    pipeline::analyze(sql, options)
}
