//! The one view type that the page is made of.
//!
//! `view!` gives every shape of markup a type of its own, with its own code to build and update it. The page has
//! hundreds of shapes, so they all share this one instead. Leptos still updates each element in place.

use leptos::ev;
use leptos::html::custom;
use leptos::prelude::*;
use leptos::tachys::html::attribute::{Attribute, NextAttribute};
use leptos::tachys::html::event::on;
use leptos::tachys::renderer::Rndr;
use leptos::web_sys::{Element as DomElement, Event};
use send_wrapper::SendWrapper;
use wasm_bindgen::JsValue;

use super::app::App;

type Handler = Box<dyn FnMut(Event)>;

/// An HTML element under construction.
#[must_use]
pub struct Element {
    tag: &'static str,
    attributes: Attributes,
    listener: Option<(&'static str, Handler)>,
    children: Vec<AnyView>,
}

pub fn div(class: &str) -> Element {
    Element::new("DIV", class)
}

pub fn span(class: &str, text: &str) -> Element {
    Element::new("SPAN", class).text(text)
}

pub fn paragraph(class: &str, text: &str) -> Element {
    Element::new("P", class).text(text)
}

pub fn code(text: &str) -> Element {
    Element::new("CODE", "").text(text)
}

pub fn plain(tag: &'static str) -> Element {
    Element::new(tag, "")
}

pub fn link(class: &str, href: &str, text: &str) -> Element {
    Element::new("A", class).attr("href", href).text(text)
}

pub fn button(class: &str, text: &str, mut act: impl FnMut() + 'static) -> Element {
    Element::new("BUTTON", class).text(text).on("click", Box::new(move |_| act()))
}

/// A table with a row of headings, in a box that scrolls sideways when it is too wide.
pub fn table(class: &str, label: &str, headings: &[&str], bodies: Vec<Element>) -> Element {
    let mut row = plain("TR");
    for heading in headings {
        row.push(plain("TH").attr("scope", "col").text(heading));
    }
    let mut table = Element::new("TABLE", class).child(plain("THEAD").child(row));
    for body in bodies {
        table.push(body);
    }
    scrolling(label, table)
}

/// A box that the keyboard can scroll.
pub fn scrolling(label: &str, content: Element) -> Element {
    div("scrolls").attr("role", "group").attr("tabindex", "0").label(label).child(content)
}

/// A view that is rendered again whenever something that it read changes.
pub fn region(app: &'static App, render: fn(&'static App) -> Element) -> AnyView {
    let app = SendWrapper::new(app);
    (move || render(*app).into_view()).into_any()
}

/// What a region shows when it has nothing to say.
pub fn nothing() -> Element {
    div("").attr("hidden", "")
}

impl Element {
    /// `tag` is in capitals, because Leptos keeps an element only if its tag equals the DOM's `tagName`.
    pub fn new(tag: &'static str, class: &str) -> Element {
        Element { tag, attributes: Attributes::default(), listener: None, children: Vec::new() }.class(class)
    }

    /// Sets an attribute or, if `name` starts with a dot, a property.
    pub fn attr(mut self, name: &'static str, value: &str) -> Element {
        self.attributes.0.push((name, value.to_owned()));
        self
    }

    /// Adds a class.
    pub fn class(mut self, class: &str) -> Element {
        match self.attributes.0.iter_mut().find(|(name, _)| *name == "class") {
            _ if class.is_empty() => {}
            Some((_, classes)) => *classes = [classes, " ", class].concat(),
            None => return self.attr("class", class),
        }
        self
    }

    pub fn class_if(self, condition: bool, class: &str) -> Element {
        if condition { self.class(class) } else { self }
    }

    /// Sets an ARIA state that is either true or false.
    pub fn state(self, name: &'static str, value: bool) -> Element {
        self.attr(name, if value { "true" } else { "false" })
    }

    pub fn id(self, id: &str) -> Element {
        self.attr("id", id)
    }

    pub fn label(self, label: &str) -> Element {
        self.attr("aria-label", label)
    }

    pub fn on(mut self, event: &'static str, handler: Handler) -> Element {
        self.listener = Some((event, handler));
        self
    }

    /// Appends a text node, so whatever `text` holds stays text.
    pub fn text(mut self, text: &str) -> Element {
        if !text.is_empty() {
            self.children.push(text.to_owned().into_any());
        }
        self
    }

    pub fn child(mut self, child: Element) -> Element {
        self.push(child);
        self
    }

    pub fn push(&mut self, child: Element) {
        self.children.push(child.into_view());
    }

    /// Appends a view that is not an HTML element.
    pub fn foreign(mut self, view: AnyView) -> Element {
        self.children.push(view);
        self
    }

    /// Appends a [`region`].
    pub fn live(self, app: &'static App, render: fn(&'static App) -> Element) -> Element {
        self.foreign(region(app, render))
    }

    pub fn into_view(self) -> AnyView {
        let element = custom(self.tag).add_any_attr(self.attributes).child(self.children);
        match self.listener {
            Some((name, handler)) => element.add_any_attr(on(ev::Custom::<Event>::new(name), handler)).into_any(),
            None => element.into_any(),
        }
    }
}

/// Attributes that are known only at run time. An update touches just those that changed.
#[derive(Clone, Default)]
struct Attributes(Vec<(&'static str, String)>);

fn write(element: &DomElement, name: &str, value: Option<&str>) {
    match (name.strip_prefix('.'), value) {
        (Some(property), _) => Rndr::set_property(element, property, &JsValue::from_str(value.unwrap_or(""))),
        (None, Some(value)) => Rndr::set_attribute(element, name, value),
        (None, None) => Rndr::remove_attribute(element, name),
    }
}

impl Attribute for Attributes {
    const MIN_LENGTH: usize = 0;

    type State = (DomElement, Attributes);
    type AsyncOutput = Self;
    type Cloneable = Self;
    type CloneableOwned = Self;

    fn build(self, element: &DomElement) -> Self::State {
        let mut state = (element.clone(), Attributes::default());
        self.rebuild(&mut state);
        state
    }

    fn rebuild(self, (element, old): &mut Self::State) {
        for (name, _) in &old.0 {
            if self.0.iter().all(|(kept, _)| kept != name) {
                write(element, name, None);
            }
        }
        for attribute in self.0.iter().filter(|attribute| !old.0.contains(attribute)) {
            write(element, attribute.0, Some(&attribute.1));
        }
        *old = self;
    }

    // The page is rendered only in the browser. On a server the attributes would wait for `hydrate`.
    fn html_len(&self) -> usize {
        0
    }

    fn to_html(self, _: &mut String, _: &mut String, _: &mut String, _: &mut String) {}

    fn hydrate<const FROM_SERVER: bool>(self, element: &DomElement) -> Self::State {
        self.build(element)
    }

    fn into_cloneable(self) -> Self {
        self
    }

    fn into_cloneable_owned(self) -> Self {
        self
    }

    fn dry_resolve(&mut self) {}

    async fn resolve(self) -> Self {
        self
    }
}

impl NextAttribute for Attributes {
    type Output<Next: Attribute> = (Self, Next);

    fn add_any_attr<Next: Attribute>(self, next: Next) -> (Self, Next) {
        (self, next)
    }
}
