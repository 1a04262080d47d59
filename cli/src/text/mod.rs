//! Reports as a person reads them in a terminal.

mod comparison;
mod diagnostic;
mod source;
mod statement;
mod tree;

use std::io::{self, IsTerminal, Write};

use unicode_width::UnicodeWidthStr;
use whycast_core::{Dialect, Expectation, Statement};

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

/// How statements are shown.
#[derive(Clone, Copy)]
pub struct Style {
    /// A diagnostic starts with its file, line and column.
    pub locates: bool,
    /// So does a statement.
    pub heads: bool,
    /// Only errors and warnings are shown, each before its source.
    pub faults_only: bool,
    /// The system that a diagnostic names, if there are several.
    pub system: Option<Dialect>,
    /// An empty line must part the next statement from what is above.
    pub follows_output: bool,
}

pub struct Printer<'a> {
    out: &'a mut dyn Write,
    source: &'a Source<'a>,
    style: Style,
    coloured: bool,
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source<'a>, style: Style) -> Printer<'a> {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_none_or(|terminal| terminal == "dumb");
        Printer { out, source, style, coloured: io::stdout().is_terminal() && !refused }
    }

    pub fn has_printed(&self) -> bool {
        self.style.follows_output
    }

    pub fn statements(&mut self, statements: &mut dyn Iterator<Item = &Statement>) -> io::Result<()> {
        for statement in statements {
            self.begin(statement)?;
            if self.style.faults_only { self.faults(statement) } else { self.statement(statement) }?;
        }
        Ok(())
    }

    /// `has_shown` is whether any statement of this source was.
    pub fn summary(&mut self, expectations: &[&Expectation], has_shown: bool) -> io::Result<()> {
        let name = self.source.name;
        if expectations.is_empty() {
            return if has_shown { Ok(()) } else { self.line(&[(Tone::Faint, &format!("{name}: nothing to report"))]) };
        }
        if has_shown {
            self.line(&[])?;
        }
        let held = expectations.iter().filter(|expectation| expectation.mismatch.is_none()).count();
        let tone = if held == expectations.len() { Tone::Answer } else { Tone::Error };
        self.line(&[(tone, &format!("{name}: {held} of {} expectations hold", expectations.len()))])
    }

    fn begin(&mut self, statement: &Statement) -> io::Result<()> {
        if std::mem::replace(&mut self.style.follows_output, true) {
            self.line(&[])?;
        }
        if self.style.heads {
            self.line(&[(
                Tone::Faint,
                &format!("{}:{}", self.source.name, self.source.line_number(statement.span.start)),
            )])?;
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
