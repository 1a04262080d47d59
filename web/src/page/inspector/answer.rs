//! What the system makes of the current statement.

use whycast_core::{Error, Fix, NotChecked, Phase, Statement, Status};

use crate::page::app::{App, Source};
use crate::page::element::{Element, button, code, div, nothing, paragraph, plain, span, table};
use crate::page::prose::{self, Writer};

const MOST_ROWS: usize = 50;
const MOST_WARNINGS: usize = 5;

pub fn answer(app: &'static App) -> Element {
    let current = app.statement.get();
    let writer = Writer::new(app);
    let mut card = Element::new("SECTION", "card answer").label("Answer");
    let Some(statement) = &*current else {
        return card
            .child(paragraph("empty", "Type an expression such as ").child(code("1 + 2.5")).text(" to see its type."));
    };
    let mut verdict = div("verdict").attr("role", "status");
    verdict.push(plain("H2").text(&heading(app, statement)));
    if let Some(error) = &statement.error {
        card = card.class("rejected");
        verdict.push(rejection(writer, error));
    }
    if let Some(why) = &statement.unsupported {
        card = card.class("not-modelled");
        verdict.push(app.tie(writer.sentence(paragraph("message", ""), &why.message), why.span));
        verdict.push(paragraph("aside", "This is a gap in whycast. The system itself may well accept the statement."));
    }
    card = card.class_if(!statement.not_checked.is_empty(), "not-modelled");
    for part in statement.not_checked.iter().take(MOST_WARNINGS) {
        verdict.push(not_checked(writer, statement, part));
    }
    if statement.not_checked.len() > MOST_WARNINGS {
        verdict.push(paragraph("aside", "Further parts that were not checked are underlined in the editor."));
    }
    card.push(verdict.child(result(writer, statement)));
    // In an exercise, a fix would give the answer away.
    for fix in statement.fixes.iter().filter(|_| app.place.get().source != Source::Exercise) {
        card.push(offer(writer, fix));
    }
    for warning in statement.warnings.iter().take(MOST_WARNINGS) {
        let note = div("warning").child(span("tag", &warning.name));
        card.push(app.tie(note.child(writer.sentence(plain("P"), &warning.message)), warning.span));
    }
    if statement.warnings.len() > MOST_WARNINGS {
        card.push(paragraph("aside", "Further warnings are underlined in the editor."));
    }
    if let Some(&literal) = statement.unchecked.first() {
        let note = paragraph("aside", "whycast did not check the text of ").child(code(&app.excerpt(literal, 40)));
        card.push(note.text(if statement.unchecked.len() > 1 { " and other literals." } else { "." }));
    }
    card.child(parameters(writer, statement)).child(created(writer, statement)).child(written_out(app, statement))
}

fn heading(app: &App, statement: &Statement) -> String {
    let system = prose::system_name(app.dialect());
    match (statement.status, statement.error.as_ref().map(|error| error.phase)) {
        (Status::Ok, _) if statement.is_passed_over() => "Not checked".to_owned(),
        (Status::Ok, _) if !statement.not_checked.is_empty() => "Checked in part".to_owned(),
        (Status::Ok, _) if statement.columns.is_empty() => system + " accepts this",
        (Status::Ok, _) => system + " answers",
        (_, Some(Phase::Syntax)) => "This could not be read".to_owned(),
        (_, Some(Phase::Evaluation)) => system + " fails on the value",
        (_, Some(_)) => system + " rejects this",
        (_, None) => "Not modelled".to_owned(),
    }
}

fn not_checked(writer: Writer, statement: &Statement, part: &NotChecked) -> Element {
    if part.span == statement.span {
        return writer.sentence(paragraph("message", ""), &part.message).text(".");
    }
    let lead = plain("P").child(code(&writer.app.excerpt(part.span, 40))).text(" was not checked: ");
    writer.app.tie(writer.sentence(lead, &part.message).text("."), part.span)
}

fn rejection(writer: Writer, error: &Error) -> Element {
    let mut message = paragraph("message", &error.message);
    if let Some(state) = &error.code {
        message = message.text(" ").child(span("tag", state).attr("title", "SQLSTATE"));
    }
    let mut block = div("").child(writer.app.tie(message, error.span));
    if let Some(hint) = &error.hint {
        block.push(writer.sentence(plain("P"), hint));
    }
    block
}

fn result(writer: Writer, statement: &Statement) -> Element {
    let rows = statement.rows.as_deref().unwrap_or(statement.values.as_slice());
    let fact = |name, content| div("").child(plain("DT").text(name)).child(plain("DD").child(content));
    let evaluated = |index: usize| {
        let mut list = span("values", "");
        for value in rows.iter().take(MOST_ROWS).filter_map(|row| row.get(index)) {
            list.push(prose::value(&statement.columns[index].r#type, value));
        }
        match rows.len() {
            0 if statement.rows.is_some() => span("aside", "no rows"),
            0 => span("aside", "not evaluated"),
            count if count > MOST_ROWS => list.child(span("aside", &prose::counted(count - MOST_ROWS, "more row"))),
            _ => list,
        }
    };
    match statement.columns.as_slice() {
        [] => match &statement.values {
            Some(stored) => {
                let mut list = span("values", "");
                stored.iter().for_each(|value| list.push(prose::value("", value)));
                Element::new("DL", "facts").child(fact("Stores", list))
            }
            None => nothing(),
        },
        [column] => Element::new("DL", "facts")
            .child(fact("Type", prose::full_type(writer.dialect, &column.r#type, column.nullable)))
            .child(fact(if rows.len() > 1 { "Rows" } else { "Value" }, evaluated(0))),
        columns => {
            let mut body = plain("TBODY");
            for (index, column) in columns.iter().enumerate() {
                let mut row = plain("TR")
                    .child(plain("TD").child(code(&column.name)))
                    .child(plain("TD").child(prose::full_type(writer.dialect, &column.r#type, column.nullable)));
                if !rows.is_empty() {
                    row.push(plain("TD").child(evaluated(index)));
                }
                body.push(row);
            }
            let headings = ["Column", "Type", "Value"];
            table("columns-table", "Columns", &headings[..if rows.is_empty() { 2 } else { 3 }], vec![body])
        }
    }
}

fn offer(writer: Writer, fix: &Fix) -> Element {
    let app = writer.app;
    let (edits, dialect) = (fix.edits.clone(), fix.dialect);
    let apply = button("primary", "Apply", move || {
        app.apply(&edits);
        dialect.inspect(|dialect| app.host.run("dialect", dialect.name()));
    });
    let mut description = writer.sentence(plain("P"), &fix.title);
    let mut outcome = span("aside", "");
    for (index, name) in fix.columns.iter().enumerate() {
        let lead = if index == 0 { "Gives " } else { ", " };
        outcome = outcome.text(lead).child(prose::type_link(dialect.unwrap_or(writer.dialect), name));
    }
    description.push(outcome);
    if let Some(caution) = &fix.caution {
        description.push(writer.sentence(span("caution", ""), caution));
    }
    div("fix").child(description).child(apply.label(&["Apply: ", &fix.title.replace('`', "")].concat()))
}

fn parameters(writer: Writer, statement: &Statement) -> Element {
    if statement.parameters.is_empty() {
        return nothing();
    }
    let mut body = plain("TBODY");
    for (number, name) in (1..).zip(statement.parameters.iter().take(MOST_ROWS * 10)) {
        let row = plain("TR")
            .child(plain("TD").child(code(&format!("${number}"))))
            .child(plain("TD").child(prose::type_link(writer.dialect, name)));
        body.push(match statement.parameter_uses.iter().find(|used| used.number == number) {
            Some(used) => writer.app.tie(row.child(writer.sentence(plain("TD"), &used.reason)), used.span),
            None => row.child(plain("TD")),
        });
    }
    table("parameters", "Parameters", &["Parameter", "Type", "Decided by"], vec![body])
}

fn created(writer: Writer, statement: &Statement) -> Element {
    if statement.created.is_empty() {
        return nothing();
    }
    let mut body = plain("TBODY");
    for created in &statement.created {
        let name = match created.parts() {
            Some(parts) => writer.signature(parts, None),
            None if created.kind == "extension" => prose::extension_link(writer.dialect, &created.name),
            None => writer.name(&created.name),
        };
        body.push(plain("TR").child(plain("TD").child(name)).child(plain("TD").text(&created.kind)));
    }
    table("created", "Created", &["Creates", "Kind"], vec![body])
}

fn written_out(app: &'static App, statement: &Statement) -> Element {
    let Some(sql) = &statement.explicit_sql else { return nothing() };
    let (toggle, open) = app.fold("explicit", "Show with explicit casts", "Hide the explicit casts");
    let block = div("written-out").child(toggle);
    if open { block.child(plain("PRE").text(sql)) } else { block }
}
