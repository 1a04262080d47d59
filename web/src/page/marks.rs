//! What the editor draws over the SQL.

use whycast_core::{CastContext, Span, Statement};

use super::app::App;
use super::{prose, selection};

/// More hints than this cannot be on one screen.
const MOST_HINTS: usize = 1000;

/// Calls `mark` with the kind, span and text of everything to draw within `visible`.
pub fn each(app: &App, visible: Span, mark: &mut dyn FnMut(&str, Span, &str)) {
    let place = app.place.peek();
    let mut hints = Vec::new();
    let mut session = app.session.borrow_mut();
    let statements = session.statements(place.dialect);
    let first = statements.partition_point(|statement| statement.span.end < visible.start);
    for statement in statements[first..].iter().take_while(|statement| statement.span.start <= visible.end) {
        statement.error.iter().for_each(|error| mark("error", error.span, ""));
        statement.unsupported.iter().for_each(|why| mark("unsupported", why.span, ""));
        let parts = statement.not_checked.iter().filter(|part| part.span != statement.span);
        parts.for_each(|part| mark("unsupported", part.span, ""));
        statement.warnings.iter().for_each(|warning| mark("warning", warning.span, ""));
        for cast in &statement.casts {
            let on_show = visible.start <= cast.span.end && cast.span.start <= visible.end;
            if place.hints && on_show && cast.context != CastContext::Explicit && hints.len() < MOST_HINTS {
                hints.push((cast.span, cast.to.clone()));
            }
        }
    }
    for (index, (span, target)) in hints.iter().enumerate() {
        let first_on_span = hints[..index].iter().all(|(earlier, _)| earlier != span);
        let bracketed = first_on_span && needs_brackets(span.text(session.text()));
        if bracketed {
            mark("prefix", *span, "(");
        }
        mark("suffix", *span, &[if bracketed { ")::" } else { "::" }, target].concat());
    }
    if let (Some(statement), Some(node)) = (&*app.statement.peek(), *app.selected.peek()) {
        mark("selected", statement.tree[node].span, "");
    }
}

/// Whether `::type` written after an expression would seem to apply to only its last part.
fn needs_brackets(expression: &str) -> bool {
    let mut depth = 0usize;
    let mut quote = None;
    expression.bytes().any(|byte| {
        match (quote, byte) {
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[') => depth += 1,
            (None, b')' | b']') => depth = depth.saturating_sub(1),
            (None, b'_' | b'.' | b':' | b'$') => {}
            (None, _) => return depth == 0 && byte.is_ascii() && !byte.is_ascii_alphanumeric(),
        }
        false
    })
}

/// The expression at a position, with a line on its type and value and a line for each problem there.
pub fn describe(statement: &Statement, position: Span) -> Option<(Span, String)> {
    let mut lines = Vec::new();
    let mut subject = None;
    let mut node = selection::node_at(&statement.tree, position).map(|index| &statement.tree[index]);
    while let Some(current) = node {
        if let Some(name) = &current.r#type {
            let lead = if subject.is_some() { "cast to " } else { "" };
            lines.push([lead, &prose::typed_value(name, current.nullable, current.value.as_ref())].concat());
        }
        subject = Some(current.span);
        node = current.parent.map(|parent| &statement.tree[parent]).filter(|parent| selection::is_inserted(parent));
    }
    let mut problem = |span: Span, lead: &str, message: &str| {
        if span.contains(position) {
            subject.get_or_insert(span);
            lines.push([lead, &message.replace('`', "")].concat());
        }
    };
    statement.error.iter().for_each(|error| problem(error.span, "Error: ", &error.message));
    statement.unsupported.iter().for_each(|why| problem(why.span, "Not modelled: ", &why.message));
    statement.not_checked.iter().for_each(|part| problem(part.span, "Not checked: ", &part.message));
    statement.warnings.iter().for_each(|warning| problem(warning.span, "Warning: ", &warning.message));
    Some((subject.filter(|_| !lines.is_empty())?, lines.join("\n")))
}

#[cfg(test)]
mod tests {
    use super::needs_brackets;

    #[test]
    fn a_hint_brackets_only_what_a_written_cast_would() {
        for whole in ["1", "2.5", "t.price", "$1", "'a + b'", "f(1, ')')", "(1 + 2)", "a[1]", "1::real", "größe"] {
            assert!(!needs_brackets(whole), "{whole}");
        }
        for compound in ["1+2", "-1", "(1) * (2)", "'a' || 'b'", "CASE WHEN a THEN 1 END"] {
            assert!(needs_brackets(compound), "{compound}");
        }
    }
}
