//! The controls above the editor.

use whycast_core::Dialect;

use super::app::{App, Source};
use super::bridge::entered;
use super::element::{Element, div, paragraph, plain, span};
use super::prose;

pub fn toolbar(app: &'static App) -> Element {
    let place = app.place.get();
    let hints = app.command("switch", "", "hints", "").attr("role", "switch").state("aria-checked", place.hints);
    let hints = hints.label("Show hidden casts").child(span("roomy", "Show hidden ")).text("casts");
    let mut bar = div("toolbar").child(system_menu(app)).child(hints);
    if place.source != Source::Draft {
        bar.push(app.command("quiet", "Reset", "reset", ""));
    }
    let bar = bar
        .child(app.command("quiet full-page", "Open", "file", "").label("Open file").child(span("roomy", " file")))
        .child(app.command("quiet embedded", "Playground ↗", "expand", ""));
    if place.source != Source::Link || !place.has_draft {
        return div("").child(bar);
    }
    let note = paragraph("visiting full-page", "Your own draft is kept apart from this. ")
        .child(app.command("inline", "Back to my draft", "draft", ""))
        .text(" · ")
        .child(app.command("inline", "Replace my draft with this", "keep", ""));
    div("").child(bar).child(note)
}

pub fn system_menu(app: &'static App) -> Element {
    let active = app.dialect();
    let mut menu = plain("SELECT").label("System").attr("title", &prose::provenance(active));
    for &dialect in Dialect::ALL {
        let option = plain("OPTION").attr("value", dialect.name()).text(&prose::system_name(dialect));
        menu.push(option.attr(".selected", if dialect == active { "true" } else { "" }));
    }
    menu.on("change", Box::new(move |event| app.host.run("dialect", &entered(&event))))
}
