//! A report as one line of JSON.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use whycast_core::{Dialect, Report, SchemaProblem, Statement};

use crate::document::Document;
use crate::text::is_unsafe;

/// A report, with the names of the files that the core knows nothing of.
#[derive(Serialize)]
struct Line<'a> {
    version: u32,
    dialect: Dialect,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    statements: &'a [Statement],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    schema_problems: Vec<Filed<'a>>,
}

#[derive(Serialize)]
struct Filed<'a> {
    file: &'a str,
    #[serde(flatten)]
    problem: &'a SchemaProblem,
}

/// `schema` has the document of each of the schema's scripts.
pub fn write(out: &mut dyn Write, report: &Report, file: Option<&str>, schema: &[&Document]) -> io::Result<()> {
    let problems = report.schema_problems.iter();
    let schema_problems = problems.map(|problem| Filed { file: &schema[problem.index].name, problem }).collect();
    let line = Line {
        version: report.version,
        dialect: report.dialect,
        file,
        statements: &report.statements,
        schema_problems,
    };
    let mut out = BufWriter::with_capacity(1 << 16, out);
    line.serialize(&mut Serializer::with_formatter(&mut out, TerminalSafe))?;
    writeln!(out)?;
    out.flush()
}

/// Also escapes the characters that JSON allows and a terminal would obey.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        let mut written = 0;
        if fragment.bytes().max() > Some(b'~') {
            for (position, found) in fragment.match_indices(is_unsafe) {
                out.write_all(&fragment.as_bytes()[written..position])?;
                found.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
                written = position + found.len();
            }
        }
        out.write_all(&fragment.as_bytes()[written..])
    }
}
