//! What is said against a statement, as lines that start with `file:line:column`.

use std::io;

use whycast_core::{Dialect, Error, Phase, Span, Statement};

use super::statement::{MOST_MARKS, Mark};
use super::{Printer, Source, Tone};

pub(super) struct Diagnostic {
    span: Span,
    tone: Tone,
    heading: String,
    message: String,
}

/// Why the statement is rejected, or has no verdict.
pub(super) fn refusal(statement: &Statement) -> Option<Diagnostic> {
    if let Some(error) = &statement.error {
        let (span, message) = (error.span, error.message.clone());
        return Some(Diagnostic { span, tone: Tone::Error, heading: heading(error), message });
    }
    let why = statement.unsupported.as_ref()?;
    let heading = if why.limit { "limit passed" } else { "not modelled" }.into();
    Some(Diagnostic { span: why.span, tone: Tone::Warning, heading, message: why.message.clone() })
}

pub(super) fn not_checked(statement: &Statement) -> impl Iterator<Item = Diagnostic> {
    statement.not_checked.iter().take(MOST_MARKS).map(|part| Diagnostic {
        span: part.span,
        tone: Tone::Warning,
        heading: "not checked".into(),
        message: part.message.clone(),
    })
}

pub(super) fn warnings(statement: &Statement) -> impl Iterator<Item = Diagnostic> {
    statement.warnings.iter().map(|warning| Diagnostic {
        span: warning.span,
        tone: Tone::Warning,
        heading: "warning".into(),
        message: format!("{} [{}]", warning.message, warning.name),
    })
}

fn heading(error: &Error) -> String {
    let code = error.code.as_ref().map_or(String::new(), |code| format!(" {code}"));
    match error.phase {
        Phase::Syntax => "could not be read".into(),
        Phase::Evaluation => format!("error{code} when run"),
        _ => format!("error{code}"),
    }
}

impl Source<'_> {
    /// What a line about the text at `span` starts with.
    pub fn lead(&self, span: Span, system: Option<Dialect>) -> String {
        let system = system.map_or(String::new(), |dialect| format!("{dialect}: "));
        format!("{}: {system}", self.location(span))
    }

    /// A statement's error and warnings, one a line.
    pub fn diagnostics(&self, statement: &Statement, system: Option<Dialect>) -> Vec<String> {
        let line = |it: Diagnostic| format!("{}{}: {}", self.lead(it.span, system), it.heading, it.message);
        refusal(statement).into_iter().chain(warnings(statement)).map(line).collect()
    }
}

impl Printer<'_> {
    /// A line with a location is never wrapped, so that editors and `grep` get all of it. Nor is a system's message.
    pub(super) fn diagnostic(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        let Diagnostic { span, tone, heading, message } = diagnostic;
        let lead = match tone {
            _ if self.style.locates => self.source.lead(*span, self.style.system),
            Tone::Error => "  ".into(),
            _ => return self.paragraph(*tone, &format!("  {heading}: "), message),
        };
        self.line(&[(Tone::Plain, &lead), (*tone, &format!("{heading}: ")), (Tone::Plain, message)])
    }

    /// Each error and warning above the line that it is about, as compilers have them.
    pub(super) fn faults(&mut self, statement: &Statement) -> io::Result<()> {
        for diagnostic in refusal(statement).into_iter().chain(warnings(statement)) {
            self.diagnostic(&diagnostic)?;
            let mark = Mark { span: diagnostic.span, tone: diagnostic.tone, label: Some(String::new()) };
            self.marked_lines(statement.span, vec![mark])?;
        }
        self.cause(statement)?;
        self.advice(statement)
    }
}
