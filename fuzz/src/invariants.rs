//! What must hold of the report on any text. The fuzzer and the property tests share it.

use whycast_core::{Dialect, Fix, Options, Phase, Span, Statement, Status, analyze};

/// Panics, naming the script, if an invariant is broken.
pub fn check(sql: &str, dialect: Dialect) {
    let report = analyze(sql, &Options::new(dialect).explain(true));
    let mut previous_end = 0;
    for (index, statement) in report.statements.iter().enumerate() {
        let checked = check_spans(statement, sql).and_then(|()| check_fixes(statement, index, sql, dialect));
        if let Err(broken) = checked {
            panic!("{broken}, as {dialect}, in:\n{sql}");
        }
        assert!(previous_end <= statement.span.start, "statements overlap, as {dialect}, in:\n{sql}");
        previous_end = statement.span.end;
    }
}

fn require_inside(inner: Span, outer: Span, what: &str, sql: &str) -> Result<(), String> {
    let is_text = sql.get(inner.start as usize..inner.end as usize).is_some();
    if is_text && outer.start <= inner.start && inner.end <= outer.end {
        return Ok(());
    }
    Err(format!("the span {inner:?} of {what} is no text inside {outer:?}"))
}

fn check_spans(statement: &Statement, sql: &str) -> Result<(), String> {
    require_inside(statement.span, Span::new(0, sql.len() as u32), "a statement", sql)?;
    let inside = |span, what| require_inside(span, statement.span, what, sql);
    statement.calls.iter().try_for_each(|call| inside(call.span, "a call"))?;
    statement.casts.iter().try_for_each(|cast| inside(cast.span, "a cast"))?;
    statement.unchecked.iter().try_for_each(|&span| inside(span, "a literal"))?;
    statement.warnings.iter().try_for_each(|warning| inside(warning.span, "a warning"))?;
    statement.error.iter().try_for_each(|error| inside(error.span, "the error"))?;
    statement.unsupported.iter().try_for_each(|why| inside(why.span, "what is unsupported"))?;
    statement.fixes.iter().flat_map(|fix| &fix.edits).try_for_each(|edit| inside(edit.span, "an edit"))?;
    statement.tree.iter().try_for_each(|node| {
        let parent = node.parent.map_or(statement.span, |parent| statement.tree[parent].span);
        require_inside(node.span, parent, &node.label, sql)
    })
}

fn check_fixes(statement: &Statement, index: usize, sql: &str, dialect: Dialect) -> Result<(), String> {
    for fix in &statement.fixes {
        let report = analyze(&fix.apply(sql), &Options::new(fix.dialect.unwrap_or(dialect)));
        // Another system may cut the script differently, so its statement is found by where it starts.
        let by_start = || report.statements.iter().find(|other| other.span.start == statement.span.start);
        let fixed = if fix.dialect.is_some() { by_start() } else { report.statements.get(index) };
        // Once a statement can be read, an error in its types is another error.
        let is_cured = |fixed: &Statement| {
            fixed.status != Status::Error
                || is_unread(statement) && !is_unread(fixed)
                || moves_off_replacement(statement, fix, fixed)
        };
        if !fixed.is_some_and(is_cured) {
            return Err(format!("the fix \"{}\" does not cure its error", fix.title));
        }
    }
    Ok(())
}

/// Whether the fix writes another type for one that is refused, and the error that is left lies elsewhere.
fn moves_off_replacement(statement: &Statement, fix: &Fix, fixed: &Statement) -> bool {
    let (Some(before), [edit], Some(after)) = (&statement.error, &fix.edits[..], &fixed.error) else { return false };
    let written = Span::new(edit.span.start, edit.span.start + edit.text.len() as u32);
    fix.title.starts_with("Write `") && edit.span == before.span && !written.contains(after.span)
}

fn is_unread(statement: &Statement) -> bool {
    statement.error.as_ref().is_some_and(|error| error.phase == Phase::Syntax)
}
