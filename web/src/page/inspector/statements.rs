//! The statements around the current one, each with its verdict on one line.

use whycast_core::{Span, Statement, Status};

use crate::page::app::App;
use crate::page::element::{Element, button, code, div, nothing, plain, span};
use crate::page::prose;

const SHOWN: usize = 7;

pub fn statements(app: &'static App) -> Element {
    let Some(current) = app.statement.get().as_ref().as_ref().map(|statement| statement.span) else { return nothing() };
    let mut session = app.session.borrow_mut();
    let all = session.statements(app.dialect());
    if all.len() < 2 {
        return nothing();
    }
    let position = all.partition_point(|statement| statement.span.start < current.start);
    let first = position.saturating_sub(SHOWN / 2).min(all.len().saturating_sub(SHOWN));
    let nearby: Vec<_> =
        all.iter().skip(first).take(SHOWN).map(|near| (near.span, class(near), verdict(near))).collect();

    let mut heading = div("heading").child(plain("H2").text(&format!("Statement {} of {}", position + 1, all.len())));
    let errors = all.iter().filter(|statement| statement.status == Status::Error).count();
    let mut later = all.iter().cycle().skip(position + 1).take(all.len() - 1);
    if let Some(next) = later.find(|statement| statement.status == Status::Error) {
        heading.push(jump(app, "inline", next.span).text(&format!("Next error ({errors} in all)")));
    }
    drop(session);

    let mut list = plain("OL");
    for (place, class, verdict) in nearby {
        let line = jump(app, class, place).state("aria-current", place == current);
        list.push(plain("LI").child(line.child(code(&app.excerpt(place, 70))).child(span("outcome", &verdict))));
    }
    Element::new("NAV", "card statements").label("Statements").child(heading).child(list)
}

fn jump(app: &'static App, class: &str, statement: Span) -> Element {
    button(class, "", move || app.reveal(Span::new(statement.start, statement.start)))
}

fn class(statement: &Statement) -> &'static str {
    match statement.status {
        Status::Error => "rejected",
        Status::Ok if statement.not_checked.is_empty() => "",
        _ => "not-modelled",
    }
}

/// The answer on one line.
pub fn verdict(statement: &Statement) -> String {
    if let Some(error) = &statement.error {
        return ["error: ", &error.message].concat();
    }
    if let Some(why) = &statement.unsupported {
        return ["not modelled: ", &why.message].concat();
    }
    if statement.is_passed_over() {
        return "not checked".to_owned();
    }
    let mut parts = Vec::new();
    for (index, column) in statement.columns.iter().enumerate() {
        let value = statement.values.as_ref().and_then(|values| values.get(index));
        parts.push(prose::typed_value(&column.r#type, column.nullable, value));
    }
    let result = match statement.created.first() {
        Some(created) => [&created.kind, " ", &created.name].concat(),
        None => parts.join(", "),
    };
    match (statement.not_checked.is_empty(), result.is_empty()) {
        (true, true) => "accepted".to_owned(),
        (true, false) => result,
        (false, true) => "checked in part".to_owned(),
        (false, false) => ["checked in part: ", &result].concat(),
    }
}
