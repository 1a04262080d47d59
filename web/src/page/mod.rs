//! The playground page. Each region of it is a function from the [`App`] to an element, which Leptos runs again
//! when something that it read changes.

mod app;
mod bridge;
mod compare;
mod element;
mod exercise;
mod explorer;
mod inspector;
mod marks;
mod prose;
mod selection;
mod suggestions;
mod toolbar;
mod tour;
mod watched;

use leptos::prelude::*;
use send_wrapper::SendWrapper;

use app::{App, View};
use element::Element;

/// The parts of the page that never change. The editor's slot is among them, so the editor is never rebuilt.
fn shell(app: &'static App) -> impl IntoView {
    let editor = element::div("editor").id("editor-slot");
    let source = Element::new("SECTION", "card source").label("Editor").live(app, toolbar::toolbar).child(editor);
    let what = element::div("what")
        .child(source.live(app, inspector::readout))
        .live(app, inspector::answer)
        .live(app, inspector::statements)
        .child(suggestions::suggestions());
    let why = Element::new("SECTION", "card why")
        .label("Why")
        .live(app, |app| unless_comparing(app, inspector::tree))
        .live(app, |app| unless_comparing(app, inspector::reasons));
    let work = element::div("work").child(what).child(why).live(app, compare::side_by_side);
    let page = element::div("columns").live(app, tour::tour).child(work).live(app, explorer::explorer);

    let shared = SendWrapper::new(app);
    let classes = move || {
        let place = shared.place.get();
        let comparing = if place.compare && place.view.has_editor() { " comparing" } else { "" };
        format!("page {}{comparing}", place.view.class())
    };
    view! { <div class=classes>{page.into_view()} {element::region(app, compare::strip)}</div> }
}

/// The comparison takes the place of the reasons.
fn unless_comparing(app: &'static App, render: fn(&'static App) -> Element) -> Element {
    if app.place.get().compare { element::nothing() } else { render(app) }
}

impl View {
    fn class(self) -> &'static str {
        match self {
            View::Playground => "in-playground",
            View::Lesson => "in-lesson",
            View::Tour | View::Casts | View::Types | View::Functions | View::Extensions => "no-editor",
        }
    }
}
