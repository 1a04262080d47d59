//! The active system's catalog, with the script's own definitions: its casts, types, functions and extensions.

mod casts;
mod extensions;
mod picture;
mod routines;
mod types;

use whycast_core::Status;

use super::app::{App, View};
use super::element::{Element, div, link, nothing, paragraph};
use super::{prose, toolbar};

pub fn explorer(app: &'static App) -> Element {
    let place = app.place.get();
    if !matches!(place.view, View::Casts | View::Types | View::Functions | View::Extensions) {
        return nothing();
    }
    // The script's definitions are part of the catalog.
    app.statement.get();
    let mut tabs = Element::new("NAV", "tabs").label("Explorer");
    for (view, name, title) in [
        (View::Casts, "casts", "Casts"),
        (View::Types, "types", "Types"),
        (View::Functions, "functions", "Functions"),
        (View::Extensions, "extensions", "Extensions"),
    ] {
        let address = format!("#view={name}&dialect={}", place.dialect.name());
        tabs.push(link("", &address, title).state("aria-current", view == place.view));
    }
    let content = match place.view {
        View::Casts => casts::casts(app, &place.item),
        View::Types => types::types(app, &place.item),
        View::Extensions => extensions::extensions(app, &place.item),
        _ => routines::search(app, &place.item),
    };
    div("explorer").child(div("explorer-bar").child(tabs).child(toolbar::system_menu(app))).child(content).child(
        paragraph("aside provenance", &[place.dialect.title(), ". ", &prose::provenance(place.dialect)].concat()),
    )
}

/// Opens an example in the playground, after the script's definitions if it needs them.
fn open_example(app: &App, example: &str, needs_definitions: bool) {
    let mut session = app.session.borrow_mut();
    let mut definitions = Vec::new();
    if needs_definitions {
        for statement in session.statements(app.dialect()) {
            if statement.status == Status::Ok && (statement.columns.is_empty() || !statement.created.is_empty()) {
                definitions.push(statement.span);
            }
        }
    }
    let mut script = String::new();
    for definition in definitions {
        script += definition.text(session.text());
        script += ";\n";
    }
    app.host.run("example", &(script + example));
}
