//! The boundary with `web/page/bridge.ts`. Positions that cross it are UTF-16 units.

use js_sys::{Array, Reflect};
use leptos::web_sys::{Event, HtmlElement};
use wasm_bindgen::prelude::*;
use whycast_core::playground::CompletionKind;
use whycast_core::{Dialect, Edit, Span};

use super::app::{App, Place, Source, View};
use super::tour::Lesson;
use super::{inspector, marks, prose, selection};

const MOST_COMPLETIONS: usize = 60;

#[wasm_bindgen]
extern "C" {
    /// The page's TypeScript, which owns the editor, the address and storage.
    pub type Host;

    #[wasm_bindgen(method)]
    pub fn select(this: &Host, from: u32, to: u32);

    #[wasm_bindgen(method)]
    fn apply(this: &Host, edits: &Array);

    /// The lessons that match a query, best first.
    #[wasm_bindgen(method)]
    pub fn search(this: &Host, query: &str) -> Array;

    #[wasm_bindgen(method)]
    pub fn run(this: &Host, command: &str, argument: &str);
}

/// The mounted page.
#[wasm_bindgen]
pub struct Page {
    app: &'static App,
}

/// Renders the page into `root`. It stays for as long as this instance of the module does.
#[wasm_bindgen]
pub fn mount(root: HtmlElement, host: Host) -> Page {
    let app = &*Box::leak(Box::new(App::new(host)));
    leptos::mount::mount_to(root, move || super::shell(app)).forget();
    Page { app }
}

#[wasm_bindgen]
impl Page {
    /// Shows a view.
    pub fn show(&self, place: &JsValue) {
        let view = match text(place, "view").as_str() {
            "tour" => View::Tour,
            "lesson" => View::Lesson,
            "casts" => View::Casts,
            "types" => View::Types,
            "functions" => View::Functions,
            "extensions" => View::Extensions,
            _ => View::Playground,
        };
        let source = match text(place, "source").as_str() {
            "link" => Source::Link,
            "example" => Source::Example,
            "exercise" => Source::Exercise,
            _ => Source::Draft,
        };
        self.app.show(Place {
            view,
            source,
            item: text(place, "item"),
            dialect: text(place, "dialect").parse().unwrap_or_default(),
            has_draft: field(place, "hasDraft").is_truthy(),
            compare: field(place, "compare").is_truthy(),
            hints: field(place, "hints").is_truthy(),
        });
    }

    /// Takes the editor's text. A call of `select` must follow.
    pub fn edit(&self, text: &str) {
        self.app.edit(text);
    }

    /// Drops all that is known of the text, which must then be given again.
    pub fn reset(&self) {
        self.app.session.take();
    }

    /// Takes the editor's selection.
    pub fn select(&self, from: u32, to: u32) {
        self.app.select(self.app.to_bytes(from, to));
    }

    /// Highlights and describes the expression under the pointer.
    pub fn point(&self, offset: Option<u32>) -> Option<Array> {
        let app = self.app;
        let position = offset.map(|offset| app.to_bytes(offset, offset));
        let current = app.statement.peek();
        let shown =
            current.as_ref().as_ref().filter(|statement| position.is_some_and(|at| statement.span.contains(at)));
        app.pointed.change(shown.and_then(|statement| selection::node_at(&statement.tree, position?)));

        let position = position?;
        let other =
            if shown.is_none() { app.session.borrow_mut().outline(app.dialect(), position.start) } else { None };
        let (span, description) = marks::describe(shown.or(other.as_ref())?, position)?;
        Some(self.mark("pointed", span, &description))
    }

    /// What to draw over the visible text.
    pub fn marks(&self, from: u32, to: u32) -> Array {
        let list = Array::new();
        marks::each(self.app, self.app.to_bytes(from, to), &mut |kind, span, text| {
            list.push(&self.mark(kind, span, text));
        });
        list
    }

    /// The names that start with `prefix`.
    pub fn complete(&self, prefix: &str) -> Array {
        let list = Array::new();
        for completion in self.app.browser().completions(prefix, MOST_COMPLETIONS) {
            let kind = match completion.kind {
                CompletionKind::Type => "type",
                CompletionKind::Function => "function",
                CompletionKind::Table => "table",
                CompletionKind::Column => "column",
            };
            list.push(&Array::of3(&completion.label.into(), &kind.into(), &completion.detail.into()));
        }
        list
    }

    /// The answer for the current statement, as plain text.
    pub fn summary(&self) -> String {
        let verdict = self.app.statement.peek().as_ref().as_ref().map(inspector::verdict).unwrap_or_default();
        format!("{}: {verdict}", prose::system_name(self.app.dialect()))
    }

    /// Takes the lessons, and the slugs of those whose exercises are solved.
    pub fn teach(&self, lessons: &Array, solved: &Array) {
        self.app.lessons.set(lessons.iter().map(|lesson| Lesson::new(lesson, solved)).collect());
    }

    /// Whether a system has this name.
    pub fn knows(&self, dialect: &str) -> bool {
        dialect.parse::<Dialect>().is_ok()
    }

    /// The text of a file, whatever its encoding.
    pub fn decode(&self, file: &[u8]) -> String {
        whycast_core::decode(file)
    }
}

impl Page {
    fn mark(&self, kind: &str, span: Span, text: &str) -> Array {
        let (from, to) = self.app.to_units(span);
        Array::of4(&kind.into(), &from.into(), &to.into(), &text.into())
    }
}

impl App {
    /// Edits the text, as one step that can be undone.
    pub fn apply(&self, edits: &[Edit]) {
        let list = Array::new();
        for edit in edits {
            let (from, to) = self.to_units(edit.span);
            list.push(&Array::of3(&from.into(), &to.into(), &edit.text.as_str().into()));
        }
        self.host.apply(&list);
    }
}

pub fn field(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

pub fn text(object: &JsValue, name: &str) -> String {
    field(object, name).as_string().unwrap_or_default()
}

/// The value of the input or menu that fired an event.
pub fn entered(event: &Event) -> String {
    text(&field(event, "target"), "value")
}
