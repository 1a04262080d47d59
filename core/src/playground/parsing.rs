//! The parser on its own, for the benchmark.

use crate::dialect::Dialect;
use crate::syntax;

/// Splits a script and parses each statement, checking nothing. Returns how many could be read.
pub fn count_readable(sql: &str, dialect: Dialect) -> usize {
    let grammar = dialect.system().grammar;
    let parsed = syntax::split(sql, grammar).into_iter().map(|span| syntax::parse(sql, span, grammar));
    parsed.map(core::hint::black_box).filter(Result::is_ok).count()
}
