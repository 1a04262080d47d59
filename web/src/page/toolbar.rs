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

/// The system and, where it has several, its version.
pub fn system_menu(app: &'static App) -> Element {
    let active = app.dialect();
    let systems = Dialect::ALL.iter().map(|&system| match system.versions() {
        [] => (system, prose::system_name(system)),
        _ => (system, system.title().to_owned()),
    });
    let systems = menu(app, systems.collect(), active.newest()).label("System");
    let menus = div("system-menu").child(systems.attr("title", &prose::provenance(active)));
    if active.versions().is_empty() {
        return menus;
    }
    let versions = active.versions().iter().rev().map(|&version| (version, version.version().to_owned()));
    menus.child(menu(app, versions.collect(), active).label("Version"))
}

fn menu(app: &'static App, choices: Vec<(Dialect, String)>, chosen: Dialect) -> Element {
    let mut menu = plain("SELECT");
    for (dialect, name) in choices {
        let option = plain("OPTION").attr("value", dialect.name()).text(&name);
        menu.push(option.attr(".selected", if dialect == chosen { "true" } else { "" }));
    }
    menu.on("change", Box::new(move |event| app.host.run("dialect", &entered(&event))))
}
