//! The list of lessons, and one lesson.

use js_sys::Array;
use wasm_bindgen::JsValue;

use super::app::{App, View};
use super::bridge::{entered, field, text};
use super::element::{Element, code, div, link, nothing, paragraph, plain, span};
use super::exercise::exercise;

/// A lesson of `lessons.json`, whose fields `web/lessons/lesson.ts` describes.
pub struct Lesson {
    fields: JsValue,
    pub slug: String,
    pub solved: bool,
}

impl Lesson {
    pub fn new(fields: JsValue, solved: &Array) -> Lesson {
        Lesson { slug: text(&fields, "slug"), solved: solved.includes(&field(&fields, "slug"), 0), fields }
    }

    fn text(&self, name: &str) -> String {
        text(&self.fields, name)
    }

    pub fn exercise(&self, name: &str) -> String {
        text(&field(&self.fields, "exercise"), name)
    }

    pub fn address(&self) -> String {
        ["#lesson=", &self.slug].concat()
    }
}

/// The lessons' own HTML, made at build time. Nothing that a visitor wrote comes through here.
pub fn written(html: &str) -> Element {
    Element::new("ARTICLE", "written").attr(".innerHTML", html)
}

pub fn tour(app: &'static App) -> Element {
    let (place, lessons) = (app.place.get(), app.lessons.get());
    match (place.view, lessons.iter().position(|lesson| lesson.slug == place.item)) {
        (View::Tour, _) => index(app, &lessons),
        (View::Lesson, Some(position)) => lesson(app, &lessons, position),
        _ => nothing(),
    }
}

fn index(app: &'static App, lessons: &[Lesson]) -> Element {
    let solved = lessons.iter().filter(|lesson| lesson.solved).count();
    let search = plain("INPUT")
        .attr("type", "search")
        .label("Search the lessons")
        .attr("placeholder", "Search, or paste an error message")
        .on("input", Box::new(move |event| app.typed.set(entered(&event))));
    let intro = format!(
        "Short lessons, each with a live example and an exercise. You have solved {solved} of {}.",
        lessons.len()
    );
    Element::new("SECTION", "tour-index")
        .child(plain("H2").text("A tour of SQL types"))
        .child(paragraph("lead", &intro))
        .child(search)
        .live(app, chapters)
}

fn chapters(app: &'static App) -> Element {
    let lessons = app.lessons.get();
    let query = app.typed.get();
    let numbered: Vec<_> = (1..).zip(lessons.iter()).collect();
    if !query.trim().is_empty() {
        let mut list = plain("OL");
        let found = app.host.search(&query);
        for hit in found.iter() {
            if let Some(&(number, lesson)) = numbered.iter().find(|(_, lesson)| lesson.slug == text(&hit, "slug")) {
                list.push(entry(number, lesson, &text(&hit, "error")));
            }
        }
        let missing =
            paragraph("empty", "No lesson mentions that. Paste your SQL in the playground to have it explained.");
        return div("found").child(if found.length() == 0 { missing } else { div("card chapter").child(list) });
    }
    let mut all = div("chapters");
    for chapter in numbered.chunk_by(|one, next| one.1.text("chapter") == next.1.text("chapter")) {
        let mut list = plain("OL");
        chapter.iter().for_each(|&(number, lesson)| list.push(entry(number, lesson, "")));
        all.push(div("card chapter").child(plain("H3").text(&chapter[0].1.text("chapter"))).child(list));
    }
    all
}

fn entry(number: usize, lesson: &Lesson, error: &str) -> Element {
    let badge = if lesson.solved {
        span("badge solved", "✓").attr("role", "img").label("Solved")
    } else {
        span("badge", &number.to_string())
    };
    let mut title = span("", &lesson.text("title"));
    if !error.is_empty() {
        title.push(code(error));
    }
    plain("LI").child(link("", &lesson.address(), "").child(badge).child(title))
}

fn lesson(app: &'static App, lessons: &[Lesson], position: usize) -> Element {
    let lesson = &lessons[position];
    let neighbour = |index: Option<usize>, relation: &str, name: &str| match index.and_then(|index| lessons.get(index))
    {
        Some(other) => link("button", &other.address(), name).attr("rel", relation).attr("title", &other.text("title")),
        None => nothing(),
    };
    let steps = Element::new("NAV", "lesson-steps")
        .label("Lessons")
        .child(link("", "#view=tour", &format!("Lesson {} of {}", position + 1, lessons.len())))
        .child(neighbour(position.checked_sub(1), "prev", "← Previous"))
        .child(neighbour(Some(position + 1), "next", "Next →"));
    Element::new("SECTION", "lesson")
        .label("Lesson")
        .child(steps)
        .child(plain("H2").text(&lesson.text("title")))
        .child(written(&lesson.text("html")))
        .live(app, exercise)
}
