//! A report as one line of JSON.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use whycast_core::Report;

use crate::text::is_unsafe;

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    report.serialize(&mut Serializer::with_formatter(&mut out, TerminalSafe))?;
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
