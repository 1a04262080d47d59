//! Fills templates, and spells types and signatures as the system does.

use super::Voice;
use crate::answer::{CastContext, Seams, Step};
use crate::catalog::{self, CastMethod, Catalog, Category, RoutineId, Type, TypeId};
use crate::check::Rules;
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Fact, Problem};
use crate::span::Span;
use crate::tree::Note;

/// The longest quotation from the script, in characters.
pub(super) const LONGEST_QUOTE: usize = 48;

#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub system: &'static dyn Rules,
    pub voice: &'static dyn Voice,
    pub catalog: &'a Catalog,
    pub sql: &'a str,
}

impl Wording<'_> {
    pub fn name(&self, ty: Type) -> String {
        self.voice.spell(self.catalog, ty, false)
    }

    pub fn full_name(&self, ty: Type) -> String {
        self.voice.spell(self.catalog, ty, true)
    }

    /// The type's name, ready for a sentence.
    pub fn ty(&self, ty: impl Into<Fact>) -> String {
        self.sentence("{0}", &[ty.into()])
    }

    pub fn full_ty(&self, ty: Type) -> String {
        self.ty(Fact::FullType(ty))
    }

    /// A piece of the script, shortened and ready for a sentence.
    pub fn quote(&self, span: Span) -> String {
        format!("`{}`", abridged(span.text(self.sql)).replace('`', "'"))
    }

    pub fn signature(&self, id: RoutineId) -> String {
        self.write_signature(id, &mut |_| {})
    }

    pub fn signature_with_seams(&self, id: RoutineId) -> (String, Seams) {
        let mut seams = Seams::default();
        (self.write_signature(id, &mut |span| seams.0.push(span)), seams)
    }

    fn write_signature(&self, id: RoutineId, mark: &mut dyn FnMut(Span)) -> String {
        let routine = self.catalog.routine(id);
        let mut signature = String::with_capacity(48);
        let mut write = |lead: &str, part: &str| {
            signature.extend([lead, part]);
            mark(Span::new((signature.len() - part.len()) as u32, signature.len() as u32));
        };
        write("", &routine.name);
        for (position, &parameter) in routine.parameters.iter().enumerate() {
            write(if position == 0 { "(" } else { ", " }, &self.name(Type::of(parameter)));
        }
        signature + if routine.parameters.is_empty() { "()" } else { ")" }
    }

    /// The system's own words, with nothing marked up.
    pub fn message(&self, problem: &Problem) -> String {
        let words = self.voice.reword(self.catalog, problem);
        self.fill(words.message.template, &words.facts, "")
    }

    /// Our words, with types and SQL in backticks.
    pub fn sentence(&self, template: &str, facts: &[Fact]) -> String {
        self.fill(template, facts, "`")
    }

    pub fn step(&self, rule: &'static Rule, text: String) -> Step {
        let citation = self.voice.cite(rule);
        let link = Some(citation.link).filter(|link| !link.is_empty()).map(|link| self.voice.link(self.catalog, link));
        let text = if citation.remark.is_empty() { text } else { format!("{text} {}", citation.remark) };
        Step { rule: rule.name.into(), text, span: None, link, assumed: citation.assumed }
    }

    pub fn note(&self, note: &Note) -> Step {
        self.step(note.rule, self.sentence(note.rule.sentence, &note.facts))
    }

    /// The freest context in which `from` becomes `to`, and how.
    pub fn cast(&self, from: Type, to: Type) -> Option<(catalog::CastContext, CastMethod)> {
        use catalog::CastContext::{Assignment, Explicit, Implicit};
        let find = |context| Some((context, self.system.find_cast(self.catalog, from, to, context)?));
        // Most pairs have no cast at all, and a written one can do whatever the others can.
        let written = find(Explicit)?;
        find(Implicit).or_else(|| find(Assignment)).or(Some(written))
    }

    /// The category of a type, seen through domains.
    pub fn category(&self, ty: Type) -> Category {
        self.catalog.category(self.base(ty))
    }

    pub fn is_family(&self, id: TypeId) -> bool {
        self.voice.is_family(self.catalog, id)
    }

    pub fn base(&self, ty: Type) -> TypeId {
        self.catalog.base(ty.id)
    }

    fn fill(&self, template: &str, facts: &[Fact], mark: &str) -> String {
        let mut text = String::with_capacity(template.len() + 32);
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('{') {
            text.push_str(before);
            rest = match after.as_bytes() {
                [digit @ b'0'..=b'9', b'}', ..] => {
                    // A template may already have the fact inside backticks.
                    let mark = if !mark.is_empty() && text.matches(mark).count() % 2 == 1 { "" } else { mark };
                    if let Some(fact) = facts.get(usize::from(digit - b'0')) {
                        self.write(&mut text, fact, mark);
                    }
                    &after[2..]
                }
                _ => {
                    text.push('{');
                    after
                }
            };
        }
        text + rest
    }

    fn write(&self, text: &mut String, fact: &Fact, mark: &str) {
        let code = match fact {
            Fact::Text(words) => return text.push_str(words),
            Fact::Number(number) => return text.push_str(&number.to_string()),
            Fact::List(facts) | Fact::Phrase(facts) => {
                for (position, inner) in facts.iter().enumerate() {
                    text.push_str(if position > 0 && matches!(fact, Fact::List(_)) { ", " } else { "" });
                    self.write(text, inner, mark);
                }
                return;
            }
            Fact::Code(inner) => self.fill("{0}", core::slice::from_ref(inner), "").replace('`', "'"),
            Fact::Source(span) if mark.is_empty() => span.text(self.sql).into(),
            Fact::Source(span) => return text.push_str(&self.quote(*span)),
            Fact::Type(ty) => self.name(*ty),
            Fact::FullType(ty) => self.full_name(*ty),
        };
        text.extend([mark, &code, mark]);
    }
}

/// The start of a text, on one line.
pub(crate) fn abridged(text: &str) -> String {
    let mut short = String::new();
    let mut characters = text.chars().map(|character| if character.is_whitespace() { ' ' } else { character });
    for character in characters.by_ref().take(LONGEST_QUOTE) {
        if character != ' ' || !short.ends_with(' ') {
            short.push(character);
        }
    }
    short.extend(characters.next().map(|_| '…'));
    short
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

impl From<catalog::CastContext> for CastContext {
    fn from(context: catalog::CastContext) -> CastContext {
        match context {
            catalog::CastContext::Implicit => CastContext::Implicit,
            catalog::CastContext::Assignment => CastContext::Assignment,
            catalog::CastContext::Explicit => CastContext::Explicit,
        }
    }
}
