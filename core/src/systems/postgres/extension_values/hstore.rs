//! `hstore`: `a=>1, "b c"=>NULL`.

use super::{failure, phrases as says};
use crate::datum::Value;
use crate::datum::cursor::{Cursor, is_space};
use crate::datum::literal::array::Array;
use crate::datum::literal::json::Json;
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Outcome, Stop};

/// From this many pairs on, the server's sort does not keep equal keys in their order.
const UNSTABLE_SORT: usize = 7;

/// An object of strings and nulls, whose keys are in the same order as those of `jsonb`.
pub struct Hstore(pub Json);

struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    release: u8,
}

impl Reader<'_> {
    fn unexpected(&self) -> Stop {
        let position = self.text.len() - self.cursor.0.len();
        match (self.cursor.peek().map(String::from), self.release) {
            (None, ..16) => failure(&says::HSTORE_END_BEFORE_16, Vec::new()),
            (None, _) => failure(&says::HSTORE_END, Vec::new()),
            (Some(near), ..16) => failure(&says::HSTORE_NEAR_BEFORE_16, facts![near, position]),
            (Some(near), _) => failure(&says::HSTORE_NEAR, facts![near, position]),
        }
    }

    fn expect(&mut self, mark: char) -> Result<(), Stop> {
        if self.cursor.eat(mark) { Ok(()) } else { Err(self.unexpected()) }
    }

    /// The text, and whether it was quoted. Without quotes, a space or `ending` ends it, but not as its first character.
    fn word(&mut self, ending: char) -> Result<(String, bool), Stop> {
        if self.cursor.skip_spaces().is_done() || (ending == '=' && self.cursor.peek() == Some('=')) {
            return Err(self.unexpected());
        }
        let (mut word, is_quoted) = (String::new(), self.cursor.eat('"'));
        loop {
            let has_ended = self.cursor.peek().is_none_or(|c| is_space(c) || c == ending) && !word.is_empty();
            if if is_quoted { self.cursor.eat('"') } else { has_ended } {
                self.cursor.skip_spaces();
                return Ok((word, is_quoted));
            }
            self.cursor.eat('\\');
            word.push(self.cursor.bump().ok_or_else(|| self.unexpected())?);
        }
    }
}

impl Hstore {
    /// `None` is valid, but which of a repeated key's values it keeps is not known.
    pub fn parse(text: &str, release: u8) -> Result<Option<Hstore>, Stop> {
        // Releases disagree on whether a vertical tab is a space.
        if text.contains('\x0b') {
            return Err(Stop::NotEvaluated);
        }
        let mut reader = Reader { text, cursor: Cursor(text), release };
        let mut pairs = Vec::new();
        while !reader.cursor.skip_spaces().is_done() {
            let (key, _) = reader.word('=')?;
            reader.expect('=')?;
            reader.expect('>')?;
            let (value, is_quoted) = reader.word(',')?;
            let is_null = !is_quoted && value.eq_ignore_ascii_case("null");
            pairs.push((key, if is_null { Json::Null } else { Json::String(value) }));
            if !reader.cursor.is_done() {
                reader.expect(',')?;
            }
        }
        let count = pairs.len();
        // The first of two equal keys stays.
        pairs.reverse();
        let object = Json::object(pairs);
        Ok((count < UNSTABLE_SORT || object.children().count() == count).then_some(Hstore(object)))
    }

    fn pairs(&self) -> &[(String, Json)] {
        if let Json::Object(pairs) = &self.0 { pairs } else { &[] }
    }

    pub fn text(&self) -> String {
        let quoted = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
        let texts = self.pairs().iter().map(|(key, value)| match value {
            Json::String(value) => format!("{}=>{}", quoted(key), quoted(value)),
            _ => format!("{}=>NULL", quoted(key)),
        });
        texts.collect::<Vec<_>>().join(", ")
    }

    fn get(&self, key: &Value) -> Value {
        match key.as_str().and_then(|key| self.0.member(key)) {
            Some(Json::String(value)) => Value::text(value),
            _ => Value::Null,
        }
    }

    /// An operation whose other arguments are of built-in types.
    pub fn apply(&self, name: &str, rest: &[Value]) -> Outcome {
        let has = |key: &Value| key.as_str().is_some_and(|key| self.0.member(key).is_some());
        Ok(match (name, rest) {
            ("->" | "fetchval", [key @ Value::Text(_)]) => self.get(key),
            ("?" | "exist", [key]) => Value::Bool(has(key)),
            ("?|" | "exists_any", [keys]) => Value::Bool(keys.parts().iter().any(has)),
            ("?&" | "exists_all", [keys]) => Value::Bool(keys.parts().iter().all(|key| key.is_null() || has(key))),
            ("defined", [key]) => Value::Bool(!self.get(key).is_null()),
            ("akeys", []) => Array::of(self.pairs().iter().map(|pair| Value::text(&pair.0)).collect()).into(),
            _ => return Err(Stop::NotEvaluated),
        })
    }

    pub fn contains(&self, other: &Hstore) -> bool {
        other.pairs().iter().all(|(key, value)| self.0.member(key).is_some_and(|own| own.compare(value).is_eq()))
    }

    pub fn joined(&self, other: &Hstore) -> Hstore {
        Hstore(Json::object([self.pairs(), other.pairs()].concat()))
    }
}
