//! The state of the page.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use whycast_core::playground::{Browser, Offsets, Session};
use whycast_core::{Dialect, Span, Statement};

use super::bridge::Host;
use super::element::{Element, button};
use super::selection;
use super::tour::Lesson;
use super::watched::Watched;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    #[default]
    Playground,
    /// The list of lessons.
    Tour,
    Lesson,
    Casts,
    Types,
    Functions,
    Extensions,
}

impl View {
    pub fn has_editor(self) -> bool {
        matches!(self, View::Playground | View::Lesson)
    }
}

/// Where the editor's text came from.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Source {
    #[default]
    Draft,
    /// A link, a file or an example from the explorer.
    Link,
    Example,
    Exercise,
}

/// What the address and the settings ask for.
#[derive(Default, PartialEq)]
pub struct Place {
    pub view: View,
    /// The lesson, type, category or search text that the view shows.
    pub item: String,
    pub dialect: Dialect,
    pub source: Source,
    /// Whether a draft is stored, on show or not.
    pub has_draft: bool,
    pub compare: bool,
    pub hints: bool,
}

/// Everything that the views read. Spans are in bytes; only the host counts UTF-16 units.
pub struct App {
    pub host: Host,
    pub place: Watched<Place>,
    /// The statement at the caret, with its tree but no sentences. It is set anew after every edit.
    pub statement: Watched<Option<Statement>>,
    /// The node of its tree that the caret or a click chose.
    pub selected: Watched<Option<usize>>,
    /// The node under the pointer.
    pub pointed: Watched<Option<usize>>,
    /// The names of the folded parts that the reader has opened.
    pub unfolded: Watched<Vec<String>>,
    pub lessons: Watched<Vec<Lesson>>,
    /// The text in the tour's input: a search, or a predicted type.
    pub typed: Watched<String>,
    /// The prediction that was last submitted.
    pub guess: Watched<String>,
    pub session: RefCell<Session>,
    offsets: RefCell<Offsets>,
    browser: RefCell<Option<Rc<Browser>>>,
    selection: Cell<Span>,
    stale: Cell<bool>,
}

impl App {
    pub fn new(host: Host) -> App {
        App {
            host,
            place: Watched::default(),
            statement: Watched::default(),
            selected: Watched::default(),
            pointed: Watched::default(),
            unfolded: Watched::default(),
            lessons: Watched::default(),
            typed: Watched::default(),
            guess: Watched::default(),
            session: RefCell::default(),
            offsets: RefCell::default(),
            browser: RefCell::default(),
            selection: Cell::default(),
            stale: Cell::default(),
        }
    }

    pub fn show(&self, place: Place) {
        let before = self.place.peek();
        if place.view != before.view || place.item != before.item {
            self.typed.set(String::new());
            self.guess.set(String::new());
            self.unfolded.set(Vec::new());
        }
        let switched = place.dialect != before.dialect;
        self.place.change(place);
        if switched {
            self.forget();
            self.select(self.selection.get());
        }
    }

    /// Takes a new text. Nothing is analysed until the selection in it is known.
    pub fn edit(&self, text: &str) {
        self.session.borrow_mut().set_text(text);
        self.offsets.replace(Offsets::new(text));
        self.forget();
    }

    fn forget(&self) {
        self.stale.set(true);
        self.browser.take();
    }

    pub fn select(&self, selection: Span) {
        self.selection.set(selection);
        let stale = self.stale.replace(false);
        let shown = self.statement.peek().as_ref().as_ref().map(|statement| statement.span);
        if stale || !shown.is_some_and(|span| span.contains(selection)) {
            let statement = self.session.borrow_mut().outline(self.dialect(), selection.start);
            if stale || statement.as_ref().map(|statement| statement.span) != shown {
                self.statement.set(statement);
                self.selected.set(None);
                self.pointed.set(None);
            }
        }
        if let Some(statement) = &*self.statement.peek() {
            // An inserted cast has its operand's span, so the span alone cannot say which of them was clicked.
            let clicked = self.selected.peek().filter(|&node| statement.tree[node].span == selection);
            self.selected.change(clicked.or_else(|| selection::node_at(&statement.tree, selection)));
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.place.peek().dialect
    }

    pub fn caret(&self) -> u32 {
        self.selection.get().start
    }

    /// The active system's catalog, with the script's definitions.
    pub fn browser(&self) -> Rc<Browser> {
        let browse = || Rc::new(self.session.borrow_mut().browse(self.dialect()));
        Rc::clone(self.browser.borrow_mut().get_or_insert_with(browse))
    }

    /// The text of a span on one line, cut to `most` characters.
    pub fn excerpt(&self, span: Span, most: usize) -> String {
        super::prose::shorten(span.text(self.session.borrow().text()), most)
    }

    pub fn to_units(&self, span: Span) -> (u32, u32) {
        let offsets = self.offsets.borrow();
        (offsets.to_utf16(span.start), offsets.to_utf16(span.end))
    }

    pub fn to_bytes(&self, from: u32, to: u32) -> Span {
        let offsets = self.offsets.borrow();
        Span::new(offsets.to_byte(from), offsets.to_byte(to))
    }

    /// Selects a span in the editor, which then calls [`App::select`].
    pub fn reveal(&self, span: Span) {
        let (from, to) = self.to_units(span);
        self.host.select(from, to);
    }

    /// Has the editor outline `span` while the pointer is over `element`.
    pub fn tie(&self, element: Element, span: Span) -> Element {
        let (from, to) = self.to_units(span);
        element.attr("data-span", &format!("{from}-{to}"))
    }

    /// A button that gives the host a command.
    pub fn command(&'static self, class: &str, text: &str, command: &'static str, argument: &str) -> Element {
        let argument = argument.to_owned();
        button(class, text, move || self.host.run(command, &argument))
    }

    /// A button that folds and unfolds the part called `name`, and whether that part is unfolded.
    pub fn fold(&'static self, name: &str, to_unfold: &str, to_fold: &str) -> (Element, bool) {
        let open = self.unfolded.get().iter().any(|unfolded| unfolded == name);
        let name = name.to_owned();
        let toggle = button("fold", if open { to_fold } else { to_unfold }, move || {
            let mut names = Vec::clone(&self.unfolded.peek());
            if open {
                names.retain(|unfolded| *unfolded != name);
            } else {
                names.push(name.clone());
            }
            self.unfolded.set(names);
        });
        (toggle.state("aria-expanded", open), open)
    }
}
