//! Small pieces of text that many views share: type names, values, sentences and signatures.

use whycast_core::playground::Signature;
use whycast_core::{Dialect, Step, display_value};

use super::app::App;
use super::element::{Element, code, link, plain, span};

const LONGEST_VALUE: usize = 200;

/// The address of a view of the explorer. `parameter` names what `item` is to that view.
pub fn explorer_address(dialect: Dialect, view: &str, parameter: &str, item: &str) -> String {
    let item = String::from(js_sys::encode_uri_component(item));
    format!("#view={view}&dialect={}&{parameter}={item}", dialect.name())
}

/// A type's name, linked to its page.
pub fn type_link(dialect: Dialect, name: &str) -> Element {
    link("type", &explorer_address(dialect, "types", "type", name), name)
}

pub fn extension_link(dialect: Dialect, name: &str) -> Element {
    link("extension", &explorer_address(dialect, "extensions", "extension", name), name)
}

pub fn nullability(nullable: Option<bool>) -> &'static str {
    nullable.map_or("", |nullable| if nullable { " NULL" } else { " NOT NULL" })
}

/// A type, and whether it admits NULL where the system says so.
pub fn full_type(dialect: Dialect, name: &str, nullable: Option<bool>) -> Element {
    span("full-type", "").child(type_link(dialect, name)).child(span("nullability", nullability(nullable)))
}

/// Some systems print a boolean as `t` or `f`, which a newcomer would not read as one.
pub fn spelled_out<'a>(type_name: &str, value: &'a str) -> &'a str {
    match (type_name, value) {
        ("boolean", "t") => "true",
        ("boolean", "f") => "false",
        _ => value,
    }
}

pub fn value_text(type_name: &str, value: &Option<String>) -> String {
    cut(&mut display_value(value.as_ref().map(|text| spelled_out(type_name, text))).chars(), LONGEST_VALUE)
}

pub fn value(type_name: &str, value: &Option<String>) -> Element {
    span("value", &value_text(type_name, value)).class_if(value.is_none(), "null")
}

/// A type with its nullability and value, as plain text.
pub fn typed_value(name: &str, nullable: Option<bool>, value: Option<&Option<String>>) -> String {
    let typed = [name, nullability(nullable)].concat();
    value.map_or(typed.clone(), |value| typed + " = " + &value_text(name, value))
}

/// `text` on one line, cut to `most` characters.
pub fn shorten(text: &str, most: usize) -> String {
    cut(&mut text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1), most)
}

fn cut(characters: &mut dyn Iterator<Item = char>, most: usize) -> String {
    let mut text: String = characters.take(most).collect();
    text.extend(characters.next().map(|_| '…'));
    text
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A system's title, with its version if that is a number that the title lacks.
pub fn system_name(dialect: Dialect) -> String {
    let (title, version) = (dialect.title(), dialect.version());
    let numbered = version.starts_with(|first: char| first.is_ascii_digit()) && !title.ends_with(version);
    if numbered { [title, " ", version].concat() } else { title.to_owned() }
}

/// Which release of a system is modelled, and how far that has been checked.
pub fn provenance(dialect: Dialect) -> String {
    format!("Version: {}. {}", dialect.version(), dialect.verification())
}

/// Words things for one system, linking every type that it names.
#[derive(Clone, Copy)]
pub struct Writer {
    pub app: &'static App,
    pub dialect: Dialect,
}

impl Writer {
    pub fn new(app: &'static App) -> Writer {
        Writer { app, dialect: app.dialect() }
    }

    /// Appends a sentence in which backticks enclose SQL and type names.
    pub fn sentence(self, mut parent: Element, text: &str) -> Element {
        for (index, part) in text.split('`').enumerate() {
            parent = if index % 2 == 0 { parent.text(part) } else { parent.child(self.name(part)) };
        }
        parent
    }

    /// A link if `text` names a type, and code otherwise.
    pub fn name(self, text: &str) -> Element {
        let found = if self.dialect == self.app.dialect() {
            self.app.browser().has_type(text)
        } else {
            self.app.session.borrow_mut().browse(self.dialect).has_type(text)
        };
        if found { type_link(self.dialect, text) } else { code(text) }
    }

    pub fn step(self, parent: Element, step: &Step) -> Element {
        let mut parent = self.sentence(parent, &step.text);
        if step.assumed {
            let why = "This system’s documentation is silent here, so PostgreSQL’s rule is assumed.";
            parent = parent.text(" ").child(span("tag assumed", "assumed").attr("title", why));
        }
        if let Some(address) = &step.link {
            let docs = link("docs", address, "docs").attr("target", "_blank").attr("rel", "noreferrer");
            parent = parent.text("\u{a0}").child(docs.attr("title", &step.rule));
        }
        match step.span {
            Some(span) => self.app.tie(parent, span),
            None => parent,
        }
    }

    pub fn steps(self, steps: &[Step]) -> Element {
        const MOST: usize = 40;
        let mut list = Element::new("OL", "steps");
        for step in steps.iter().take(MOST) {
            list.push(self.step(plain("LI"), step));
        }
        if steps.len() > MOST {
            list.push(plain("LI").text(&counted(steps.len() - MOST, "more step")));
        }
        list
    }

    /// A signature, with its types linked and the argument at `blocked` marked.
    pub fn signature(self, Signature { name, arguments }: Signature, blocked: Option<usize>) -> Element {
        let mut line = span("signature", name).text("(");
        for (index, argument) in arguments.into_iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            line = line.text(separator).child(self.name(argument).class_if(blocked == Some(index), "blocked"));
        }
        line.text(")")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_is_one_line_and_ends_on_a_whole_character() {
        assert_eq!(shorten("SELECT\n  'é😀'", 20), "SELECT 'é😀'");
        assert_eq!(shorten("SELECT\n  'é😀'", 10), "SELECT 'é😀…");
    }
}
