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

mod advice;
mod answer;
mod catalog;
mod check;
mod datum;
mod decode;
mod dialect;
mod expectation;
mod explain;
mod handles;
mod options;
mod pipeline;
#[cfg(feature = "playground")]
pub mod playground;
mod prelude;
mod problem;
mod report;
mod resolve;
mod schema;
mod script;
mod span;
mod supplement;
mod syntax;
mod systems;
mod tree;
mod value;

pub use answer::{
    Binding, Call, Candidate, Cast, CastContext, Column, Conversion, Created, Elimination, Error, Node, NodeKind,
    NotChecked, ParameterUse, Phase, Resolution, Step, Unsupported, Warning, display_value,
};
pub use decode::decode;
pub use dialect::{Dialect, UnknownDialect};
pub use expectation::{Expectation, check_expectations};
pub use options::Options;
pub use report::{Edit, Fix, Report, SchemaProblem, Statement, Status};
pub use span::Span;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust-api.md")]
struct ManualExamples;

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
    let verdicts_only = Options::new(options.dialect).fixes(false);
    schema::Schema::load(&options.schema, &verdicts_only, &mut drop).analyze(sql, options)
}
