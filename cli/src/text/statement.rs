//! One statement: its source with carets, then the answer, the warnings and the fixes.

use std::io;

use whycast_core::{Fix, Span, Statement};

use super::{Printer, Tone, abridged, diagnostic};

/// A statement of more lines shows only its first and those that are marked.
const MOST_LINES: usize = 12;
/// Calls and casts beyond this many are counted and not marked.
pub(super) const MOST_MARKS: usize = 40;
const MOST_ROWS: usize = 20;

pub(super) struct Mark {
    pub span: Span,
    pub tone: Tone,
    /// `None` shows the line without carets.
    pub label: Option<String>,
}

impl Printer<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> io::Result<()> {
        let (marks, unmarked) = marks(statement);
        self.snippet(statement.span, marks)?;
        if unmarked > 0 {
            self.line(&[(Tone::Faint, &format!("  … and {unmarked} more calls and casts; --format json lists them"))])?;
        }
        self.answer(statement)?;
        diagnostic::warnings(statement).try_for_each(|warning| self.diagnostic(&warning))?;
        self.advice(statement)
    }

    pub(super) fn cause(&mut self, statement: &Statement) -> io::Result<()> {
        let mut hints = statement.error.iter().flat_map(|error| &error.hint);
        hints.try_for_each(|hint| self.paragraph(Tone::Faint, "  why: ", hint))
    }

    pub(super) fn advice(&mut self, statement: &Statement) -> io::Result<()> {
        statement.fixes.iter().try_for_each(|fix| self.fix(fix, statement.span))?;
        self.reasons(statement)
    }

    pub(super) fn snippet(&mut self, statement: Span, mut marks: Vec<Mark>) -> io::Result<()> {
        let source = self.source;
        let (first, last) = (source.line_number(statement.start), source.line_number(statement.end));
        let shown = if last - first < MOST_LINES { first..=last } else { first..=first };
        let lines = shown.map(|number| source.line_start(number).max(statement.start));
        marks.extend(lines.map(|at| Mark { span: Span::new(at, at), tone: Tone::Plain, label: None }));
        self.marked_lines(statement, marks)
    }

    pub(super) fn marked_lines(&mut self, statement: Span, mut marks: Vec<Mark>) -> io::Result<()> {
        let source = self.source;
        marks.sort_by_key(|mark| mark.span);
        let digits = source.line_number(statement.end).to_string().len();
        let gutter = format!("{:digits$} | ", "");
        let mut previous = None;
        for mark in &marks {
            let excerpt = source.excerpt(mark.span.start, statement);
            if previous.replace(excerpt) != Some(excerpt) {
                let number = format!("{:digits$} | ", excerpt.number);
                self.line(&[(Tone::Faint, &number), (Tone::Plain, &source.show(excerpt))])?;
            }
            if let Some(label) = &mark.label {
                let (indent, length) = source.carets(excerpt, mark.span);
                let carets = format!("{:indent$}{} {label}", "", "^".repeat(length));
                self.line(&[(Tone::Faint, &gutter), (mark.tone, carets.trim_end())])?;
            }
        }
        Ok(())
    }

    fn answer(&mut self, statement: &Statement) -> io::Result<()> {
        let values = statement.values.as_deref().unwrap_or_default();
        let beside_columns = values.len() == statement.columns.len();
        for (index, column) in statement.columns.iter().enumerate() {
            let value = values.get(index).filter(|_| beside_columns).map(|value| equals(value.as_deref()));
            let name = format!("  {}: ", column.name);
            let type_name = with_nullability(&column.r#type, column.nullable);
            self.line(&[(Tone::Plain, &name), (Tone::Answer, &type_name), (Tone::Plain, &value.unwrap_or_default())])?;
        }
        if !values.is_empty() && !beside_columns {
            self.line(&[(Tone::Plain, "  stores: "), (Tone::Answer, &row(values))])?;
        }
        if let Some(rows) = &statement.rows {
            rows.iter()
                .take(MOST_ROWS)
                .try_for_each(|values| self.line(&[(Tone::Plain, "    "), (Tone::Plain, &row(values))]))?;
            self.line(&[(Tone::Faint, &format!("    ({} rows)", rows.len()))])?;
        }
        for (index, parameter) in statement.parameters.iter().enumerate() {
            self.line(&[(Tone::Plain, &format!("  ${}: ", index + 1)), (Tone::Answer, parameter)])?;
        }
        for created in &statement.created {
            self.line(&[(Tone::Plain, &format!("  creates {} ", created.kind)), (Tone::Answer, &created.name)])?;
        }
        if let Some(refusal) = diagnostic::refusal(statement) {
            self.diagnostic(&refusal)?;
            self.cause(statement)?;
        } else if !statement.not_checked.is_empty() {
            diagnostic::not_checked(statement).try_for_each(|part| self.diagnostic(&part))?;
        } else if statement.columns.is_empty() && statement.created.is_empty() && values.is_empty() {
            self.line(&[(Tone::Answer, "  ok")])?;
        }
        Ok(())
    }

    fn fix(&mut self, fix: &Fix, statement: Span) -> io::Result<()> {
        let mut title = fix.title.clone();
        if let Some(dialect) = fix.dialect {
            title += &format!(" (--dialect {dialect})");
        }
        if !fix.columns.is_empty() {
            title += &format!(", which gives {}", abridged(&fix.columns.join(", "), 80));
        }
        self.paragraph(Tone::Answer, "  fix: ", &title)?;
        if let (Some(first), Some(last)) = (fix.edits.first(), fix.edits.last()) {
            self.line(&[
                (Tone::Plain, "       "),
                (Tone::Cast, &self.edited(fix, first.span.to(last.span), statement)),
            ])?;
        }
        fix.caution.iter().try_for_each(|caution| self.paragraph(Tone::Warning, "       careful: ", caution))
    }

    /// The lines that a fix touches, as it leaves them.
    fn edited(&self, fix: &Fix, touched: Span, statement: Span) -> String {
        const CONTEXT: usize = 60;
        let text = self.source.text;
        let before = Span::new(statement.start, touched.start).text(text).rsplit(['\n', '\r']).next().unwrap_or("");
        let after = Span::new(touched.end, statement.end).text(text).split(['\n', '\r']).next().unwrap_or("");
        let mut edited = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let mut position = touched.start;
        for edit in &fix.edits {
            edited.extend([Span::new(position, edit.span.start).text(text), &edit.text]);
            position = edit.span.end;
        }
        abridged(&(edited + after), 4 * CONTEXT)
    }
}

/// What to draw carets under, and how many calls and casts were left out.
fn marks(statement: &Statement) -> (Vec<Mark>, usize) {
    let mark = |span, tone, label| Mark { span, tone, label: Some(label) };
    let casts = statement.casts.iter().map(|cast| {
        let label = match cast.from.as_str() {
            "unknown" => format!("read as {}", cast.to),
            from => format!("{from} → {} ({})", cast.to, cast.context.name()),
        };
        mark(cast.span, Tone::Cast, label)
    });
    let calls = statement.calls.iter();
    let calls = calls.map(|call| mark(call.span, Tone::Faint, format!("{} → {}", call.signature, call.returns)));
    let mut marks: Vec<Mark> = casts.chain(calls).collect();
    marks.sort_by_key(|mark| mark.span);
    let unmarked = marks.len().saturating_sub(MOST_MARKS);
    marks.truncate(MOST_MARKS);

    let unchecked = statement.unchecked.iter().take(MOST_MARKS);
    marks.extend(unchecked.map(|&span| mark(span, Tone::Faint, "text not validated".into())));
    let parts = statement.not_checked.iter().filter(|part| part.span != statement.span).take(MOST_MARKS);
    marks.extend(parts.map(|part| mark(part.span, Tone::Warning, "not checked".into())));
    marks.extend(statement.warnings.iter().map(|warning| mark(warning.span, Tone::Warning, warning.name.clone())));
    marks.extend(statement.error.iter().map(|error| mark(error.span, Tone::Error, "error".into())));
    marks.extend(statement.unsupported.iter().map(|why| mark(why.span, Tone::Warning, "no verdict".into())));
    (marks, unmarked)
}

pub(super) fn with_nullability(type_name: &str, nullable: Option<bool>) -> String {
    match nullable {
        Some(true) => format!("{type_name} NULL"),
        Some(false) => format!("{type_name} NOT NULL"),
        None => type_name.to_owned(),
    }
}

pub(super) fn equals(value: Option<&str>) -> String {
    format!(" = {}", shown(value))
}

fn row(values: &[Option<String>]) -> String {
    values.iter().map(|value| shown(value.as_deref())).collect::<Vec<_>>().join(" | ")
}

fn shown(value: Option<&str>) -> String {
    const MOST_CHARACTERS: usize = 200;
    let quoted = whycast_core::display_value(value);
    match quoted.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &quoted[..cut]),
        None => quoted,
    }
}
