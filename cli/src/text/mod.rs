//! Reports as a person reads them in a terminal.

mod comparison;
mod source;
mod statement;
mod tree;

use std::io::{self, IsTerminal, Write};

use unicode_width::UnicodeWidthStr;
use whycast_core::{Dialect, Expectation, Report, Statement};

pub use source::{Source, harmless, is_unsafe};

/// Sentences are wrapped at this column.
const WIDTH: usize = 110;

#[derive(Clone, Copy)]
enum Tone {
    Plain,
    Faint,
    Answer,
    Error,
    Warning,
    Cast,
}

pub struct Printer<'a> {
    out: &'a mut dyn Write,
    source: &'a Source<'a>,
    names_source: bool,
    coloured: bool,
    statements_shown: usize,
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source<'a>, names_source: bool) -> Printer<'a> {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_none_or(|terminal| terminal == "dumb");
        Printer { out, source, names_source, coloured: io::stdout().is_terminal() && !refused, statements_shown: 0 }
    }

    pub fn json(&mut self, report: &Report) -> io::Result<()> {
        crate::json::write(self.out, report)
    }

    pub fn statements(&mut self, statements: &mut dyn Iterator<Item = &Statement>) -> io::Result<()> {
        for statement in statements {
            self.begin(statement)?;
            self.statement(statement)?;
        }
        Ok(())
    }

    pub fn summary(&mut self, expectations: &[(Dialect, Expectation)]) -> io::Result<()> {
        let name = self.source.name;
        if expectations.is_empty() {
            let silent = self.statements_shown == 0;
            return if silent { self.line(&[(Tone::Faint, &format!("{name}: nothing to report"))]) } else { Ok(()) };
        }
        if self.statements_shown > 0 {
            self.line(&[])?;
        }
        let held = expectations.iter().filter(|(_, expectation)| expectation.mismatch.is_none()).count();
        let tone = if held == expectations.len() { Tone::Answer } else { Tone::Error };
        self.line(&[(tone, &format!("{name}: {held} of {} expectations hold", expectations.len()))])
    }

    fn begin(&mut self, statement: &Statement) -> io::Result<()> {
        if self.statements_shown > 0 {
            self.line(&[])?;
        }
        self.statements_shown += 1;
        if self.names_source {
            self.line(&[(Tone::Faint, &self.source.location(statement.span))])?;
        }
        Ok(())
    }

    /// Every line of text output passes through here, which is what keeps control characters from the terminal.
    fn line(&mut self, parts: &[(Tone, &str)]) -> io::Result<()> {
        for (tone, text) in parts {
            let code = match tone {
                Tone::Plain => "",
                Tone::Faint => "2",
                Tone::Answer => "1;32",
                Tone::Error => "1;31",
                Tone::Warning => "1;33",
                Tone::Cast => "36",
            };
            if self.coloured && !code.is_empty() {
                write!(self.out, "\x1b[{code}m{}\x1b[0m", harmless(text))?;
            } else {
                self.out.write_all(harmless(text).as_bytes())?;
            }
        }
        writeln!(self.out)
    }

    /// Prose, wrapped so that its later lines stand under its first.
    fn paragraph(&mut self, tone: Tone, lead: &str, text: &str) -> io::Result<()> {
        let hanging = " ".repeat(lead.width());
        let room = WIDTH.saturating_sub(hanging.len()).max(WIDTH / 2);
        let mut lead = lead;
        let mut line = String::new();
        // A name in backticks is kept whole.
        let mut quoted = false;
        for word in text.split(|character| {
            quoted ^= character == '`';
            character == ' ' && !quoted
        }) {
            if !line.is_empty() && line.width() + word.width() > room {
                self.line(&[(tone, lead), (Tone::Plain, line.trim_end())])?;
                lead = &hanging;
                line.clear();
            }
            line.extend([word, " "]);
        }
        self.line(&[(tone, lead), (Tone::Plain, line.trim_end())])
    }
}

/// At most `most` characters of the text, on one line.
fn abridged(text: &str, most: usize) -> String {
    let mut words = text.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let shown: String = words.by_ref().take(most).collect();
    if words.next().is_some() { shown + "…" } else { shown }
}
