//! What a text may define, from its words alone. It is for text that cannot be parsed, because parts of it are unknown.

use super::ast::code::{Affected, Code, Doubt, Effect, GAP};
use super::grammar::Grammar;
use super::literal;
use super::scan::{Kind, Scanner};
use crate::prelude::*;
use crate::span::Span;

const VERBS: &str = "create alter drop import";
/// The first words of the other statements, which define nothing themselves. DO is not among them.
const HARMLESS: &str = "select insert update delete merge with values table grant revoke comment truncate analyze \
    analyse vacuum reindex cluster refresh lock set reset show explain copy notify listen unlisten call security \
    declare fetch move close reassign checkpoint load (";
const MODIFIERS: &str =
    "or replace global local temp temporary unlogged recursive materialized foreign unique constraint";
const KINDS: [(&str, Affected); 7] = [
    ("table view type domain sequence", Affected::Type),
    ("function procedure routine aggregate", Affected::Function),
    ("index policy trigger rule", Affected::Attachment),
    ("operator cast", Affected::Conversion),
    ("schema", Affected::Schema),
    ("extension", Affected::Extension),
    ("owned", Affected::Anything),
];
const CONSTRAINTS: &str = "constraint primary unique check foreign exclude";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

struct Word {
    /// A name without its quotes or its schema, a string's content, or a symbol.
    text: String,
    is_quoted: bool,
}

fn words(text: &str, grammar: &Grammar) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut end = u32::MAX;
    for lexeme in Scanner::new(text, Span::new(0, text.len() as u32), grammar) {
        let is_name = matches!(lexeme.kind, Kind::Word | Kind::QuotedWord);
        let text = match lexeme.kind {
            Kind::String => literal::string(lexeme.text, b'\\', grammar),
            _ if is_name => literal::name(lexeme.text, b'\\', grammar),
            _ => Ok(lexeme.text.into()),
        };
        // Shortening a long name must not take its gap away.
        let mut text = text.ok().filter(|text| text.contains(GAP) == lexeme.text.contains(GAP)).unwrap_or(GAP.into());
        if is_name && words.last().is_some_and(|last| last.text == ".") {
            words.truncate(words.len().saturating_sub(2));
        } else if is_name && end == lexeme.span.start {
            // In `log_%I`, the gap is quoted and the name that fills it would not be.
            text.insert_str(0, &words.pop().map(|start| start.text).unwrap_or_default());
        }
        end = if is_name { lexeme.span.end } else { u32::MAX };
        words.push(Word { text, is_quoted: matches!(lexeme.kind, Kind::QuotedWord | Kind::String) });
    }
    words
}

pub fn code(text: &str, grammar: &'static Grammar) -> Code {
    let words = words(text, grammar);
    let calls = set_of(words.windows(2).filter(|pair| pair[1].text == "(").map(|pair| pair[0].text.clone()));
    let may_define =
        words.iter().any(|word| !word.is_quoted && (word.text == "execute" || is_among(&word.text, VERBS)));
    Code { text: text.into(), grammar, calls: calls.into_iter().collect(), may_define }
}

/// For one or more statements. A gap is taken to stay within its statement.
pub fn doubts_of_command(text: &str, grammar: &Grammar) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for statement in words(text, grammar).split(|word| word.text == ";" && !word.is_quoted) {
        let mut reader = Reader { rest: statement, doubts: &mut doubts };
        if !statement.is_empty() && !reader.eat(HARMLESS) && !reader.definition() {
            doubts.push(Doubt::anything());
        }
    }
    doubts
}

/// For code in which a definition may stand anywhere.
pub fn doubts_of_code(code: &Code) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for statement in words(&code.text, code.grammar).split(|word| word.text == ";" && !word.is_quoted) {
        let mut reader = Reader { rest: statement, doubts: &mut doubts };
        while !reader.rest.is_empty() && !reader.eat("grant revoke") && !reader.definition() {
            if reader.name() == "execute" {
                reader.doubts.push(Doubt::anything());
            }
        }
    }
    doubts
}

struct Reader<'a> {
    rest: &'a [Word],
    doubts: &'a mut Vec<Doubt>,
}

impl<'a> Reader<'a> {
    /// Takes the next word if it is one of these.
    fn eat(&mut self, words: &str) -> bool {
        let is_there = self.rest.first().is_some_and(|word| !word.is_quoted && is_among(&word.text, words));
        self.rest = &self.rest[usize::from(is_there)..];
        is_there
    }

    /// Whether the next word is unknown, and could be a keyword or a whole clause.
    fn at_gap(&self) -> bool {
        self.rest.first().is_some_and(|word| !word.is_quoted && word.text.starts_with(GAP))
    }

    fn name(&mut self) -> &'a str {
        while self.eat("if not exists only concurrently") {}
        let Some((word, rest)) = self.rest.split_first() else { return GAP };
        self.rest = rest;
        &word.text
    }

    fn note(&mut self, effect: Effect, affected: Affected, name: &str) {
        self.doubts.push(Doubt::new(effect, affected, name));
    }

    /// Reads each of the parts between the commas that are outside brackets.
    fn each_part(&mut self, read: &mut dyn FnMut(&mut Reader<'a>)) {
        let mut depth = 0;
        let is_comma = |word: &Word| {
            depth += i32::from(word.text == "(") - i32::from(word.text == ")");
            depth == 0 && word.text == "," && !word.is_quoted
        };
        for part in self.rest.split(is_comma) {
            self.rest = part;
            read(self);
        }
    }

    /// Returns whether one starts here.
    fn definition(&mut self) -> bool {
        let Some(verb) = self.rest.first().map(|word| &*word.text).filter(|_| self.eat(VERBS)) else { return false };
        let replaces = self.eat("or");
        while self.eat(MODIFIERS) {}
        let is_type = self.rest.first().is_some_and(|word| word.text == "type");
        let is_open = verb == "import" || self.at_gap();
        match (verb, KINDS.iter().find(|(words, _)| self.eat(words)).map(|kind| kind.1)) {
            _ if is_open => self.doubts.push(Doubt::anything()),
            (_, None) => {}
            ("create", Some(affected)) => {
                let name = self.name();
                self.note(if replaces { Effect::Changes } else { Effect::Adds }, affected, name);
            }
            ("drop", Some(affected)) => self.each_part(&mut |part| {
                let name = part.name();
                part.note(Effect::Drops, affected, name);
            }),
            (_, Some(affected)) => {
                let name = self.name();
                self.each_part(&mut |part| part.change(affected, is_type, name));
            }
        }
        true
    }

    /// One action of ALTER.
    fn change(&mut self, affected: Affected, is_type: bool, owner: &str) {
        let is_open = self.at_gap();
        let verb = self.name();
        let is_rename = verb == "rename" && self.eat("to");
        if is_rename || verb == "set" && self.eat("schema") {
            let new = if is_rename { self.name() } else { owner };
            self.note(Effect::Drops, affected, owner);
            return self.note(Effect::Adds, affected, new);
        }
        if affected != Affected::Type {
            return;
        }
        if is_open {
            self.note(Effect::Adds, Affected::Attachment, GAP);
            self.note(Effect::Adds, Affected::Label, GAP);
            return self
                .doubts
                .extend([Effect::Adds, Effect::Drops].map(|effect| Doubt::of_column(effect, owner, GAP)));
        }
        match verb {
            "add" | "rename" if is_type && self.eat("value") => {
                self.note(Effect::Adds, Affected::Label, GAP);
                self.note(Effect::Drops, Affected::Label, GAP);
            }
            "add" | "drop" | "rename" | "alter" if !self.eat(CONSTRAINTS) => self.column_change(verb, owner),
            "add" | "drop" | "rename" | "attach" | "detach" => self.note(Effect::Adds, Affected::Attachment, GAP),
            _ => {}
        }
    }

    fn column_change(&mut self, verb: &str, table: &str) {
        self.eat("column attribute");
        let name = self.name();
        let effect = match verb {
            "add" => Effect::Adds,
            "alter" if self.at_gap() || self.eat("type") || self.eat("set") && self.eat("data") => Effect::Changes,
            "alter" => Effect::Loosens,
            _ => Effect::Drops,
        };
        self.doubts.push(Doubt::of_column(effect, table, name));
        if verb == "rename" && self.eat("to") {
            let new = self.name();
            self.doubts.push(Doubt::of_column(Effect::Adds, table, new));
        }
    }
}
