//! JSON, with exact numbers. `json` keeps its text as written; `jsonb` keeps a [`Json`].

use core::cmp::Ordering;

use crate::datum::cursor::Cursor;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::{Fault, MAX_SIZE};
use crate::prelude::*;

/// Deeper text is left unchecked, so that recursion stays within the stack.
const MAX_DEPTH: usize = 200;

#[derive(Clone)]
pub enum Json {
    Null,
    String(String),
    Number(Decimal),
    Bool(bool),
    Array(Vec<Json>),
    /// In `jsonb`, shorter keys first, then in byte order, each once.
    Object(Vec<(String, Json)>),
    /// A part of a `json` value, as written. Never inside a `jsonb` value.
    Verbatim(String),
}

/// As `jsonb` reads it.
pub fn parse(text: &str) -> Result<Json, Fault> {
    read(text, MAX_DEPTH)
}

/// As `json` reads it, which checks neither Unicode escapes nor the size of numbers.
pub fn validate(text: &str) -> Result<(), Fault> {
    read(text, 0).map(drop)
}

/// Decodes the outermost value, and leaves those inside it [`Json::Verbatim`]. Members stay as they were written.
pub fn parse_outermost(text: &str) -> Result<Json, Fault> {
    read(text, 1)
}

/// Reads one string, with its quotes, from a longer text.
pub fn read_string(cursor: &mut Cursor) -> Result<String, Fault> {
    let mut reader = Reader { cursor: *cursor, decoded_depth: 0, digits_left: 0 };
    let text = reader.string(true);
    *cursor = reader.cursor;
    text
}

fn read(text: &str, decoded_depth: usize) -> Result<Json, Fault> {
    let mut reader = Reader { cursor: Cursor(text), decoded_depth, digits_left: MAX_SIZE as usize + text.len() };
    let json = reader.value(0)?;
    reader.skip_spaces();
    if reader.cursor.is_done() { Ok(json) } else { Err(Fault::JsonSyntax) }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    decoded_depth: usize,
    /// An exponent lets a few characters stand for thousands of digits.
    digits_left: usize,
}

impl Reader<'_> {
    fn skip_spaces(&mut self) {
        self.cursor.take_while(&|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.skip_spaces();
        self.cursor.eat(wanted)
    }

    fn expect(&mut self, wanted: char) -> Result<(), Fault> {
        if self.eat(wanted) { Ok(()) } else { Err(Fault::JsonSyntax) }
    }

    fn value(&mut self, depth: usize) -> Result<Json, Fault> {
        if depth >= MAX_DEPTH {
            return Err(Fault::Unknown);
        }
        self.skip_spaces();
        let (start, decode) = (self.cursor, depth < self.decoded_depth);
        let json = if self.eat('[') {
            let mut items = Vec::new();
            while self.has_more(']', items.is_empty())? {
                items.push(self.value(depth + 1)?);
            }
            Json::Array(items)
        } else if self.eat('{') {
            let mut members = Vec::new();
            while self.has_more('}', members.is_empty())? {
                let key = self.string(decode)?;
                self.expect(':')?;
                members.push((key, self.value(depth + 1)?));
            }
            if self.decoded_depth == MAX_DEPTH { Json::object(members) } else { Json::Object(members) }
        } else if self.cursor.peek() == Some('"') {
            Json::String(self.string(decode)?)
        } else {
            self.bare_value(decode)?
        };
        Ok(match depth.cmp(&self.decoded_depth) {
            Ordering::Less => json,
            Ordering::Equal => Json::Verbatim(self.cursor.since(start).into()),
            Ordering::Greater => Json::Null,
        })
    }

    fn has_more(&mut self, closing: char, is_first: bool) -> Result<bool, Fault> {
        if self.eat(closing) {
            return Ok(false);
        }
        if is_first { Ok(true) } else { self.expect(',').and(Ok(true)) }
    }

    fn bare_value(&mut self, decode: bool) -> Result<Json, Fault> {
        let word = self.cursor.take_while(&|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '+' | '-' | '.'));
        match word {
            "null" => Ok(Json::Null),
            "true" | "false" => Ok(Json::Bool(word == "true")),
            _ if !is_number(word) => Err(Fault::JsonSyntax),
            _ if !decode => Ok(Json::Null),
            _ => match numeric::parse(word)? {
                Some(Numeric::Finite(number)) => {
                    self.digits_left = self.digits_left.checked_sub(number.size()).ok_or(Fault::Unknown)?;
                    Ok(Json::Number(number))
                }
                _ => Err(Fault::Unknown),
            },
        }
    }

    fn string(&mut self, decode: bool) -> Result<String, Fault> {
        self.expect('"')?;
        let mut text = String::new();
        loop {
            text.push_str(self.cursor.take_while(&|c| c >= ' ' && c != '"' && c != '\\'));
            if self.cursor.eat('"') {
                return Ok(text);
            }
            let escape = if self.cursor.eat('\\') { self.cursor.bump() } else { None };
            match escape {
                Some('u') if decode => text.push(self.unicode_escape()?),
                Some('u') => drop(self.code_unit()?),
                Some('/') => text.push('/'),
                _ => text.push(ESCAPES.iter().find(|known| Some(known.0) == escape).ok_or(Fault::JsonSyntax)?.1),
            }
        }
    }

    fn code_unit(&mut self) -> Result<u32, Fault> {
        (0..4).try_fold(0, |unit, _| Some(unit << 4 | self.cursor.bump()?.to_digit(16)?)).ok_or(Fault::JsonSyntax)
    }

    fn unicode_escape(&mut self) -> Result<char, Fault> {
        let mut code = self.code_unit()?;
        if (0xD800..0xDC00).contains(&code) && self.cursor.eat('\\') && self.cursor.eat('u') {
            let low = self.code_unit()?.checked_sub(0xDC00).filter(|&low| low < 0x400).ok_or(Fault::JsonSyntax)?;
            code = 0x10000 + ((code - 0xD800) << 10) + low;
        }
        if code == 0 { Err(Fault::JsonNul) } else { char::from_u32(code).ok_or(Fault::JsonSyntax) }
    }
}

const ESCAPES: [(char, char); 7] =
    [('"', '"'), ('\\', '\\'), ('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t')];

pub fn is_number(word: &str) -> bool {
    let mut cursor = Cursor(word);
    cursor.eat('-');
    let has_whole = cursor.eat('0') || !cursor.digits().is_empty();
    let has_fraction = !cursor.eat('.') || !cursor.digits().is_empty();
    let has_exponent = !cursor.eat_word("e") || {
        cursor.eat_sign();
        !cursor.digits().is_empty()
    };
    has_whole && has_fraction && has_exponent && cursor.is_done()
}

fn key_order(left: &str, right: &str) -> Ordering {
    left.len().cmp(&right.len()).then(left.cmp(right))
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match ESCAPES.iter().find(|known| known.1 == c) {
            Some(known) => out.extend(['\\', known.0]),
            None if c < ' ' => out.push_str(&format!("\\u00{}", super::binary::hex(&[c as u8]))),
            None => out.push(c),
        }
    }
    out.push('"');
}

impl Json {
    /// Of two members with one key, the later stays.
    pub fn object(members: Vec<(String, Json)>) -> Json {
        let order = crate::datum::sorting::sorted_order(members.len(), &|a, b| key_order(&members[a].0, &members[b].0));
        let mut members: Vec<_> = members.into_iter().map(Some).collect();
        let mut sorted: Vec<(String, Json)> = Vec::new();
        for member in order.into_iter().filter_map(|position| members[position].take()) {
            sorted.pop_if(|last| last.0 == member.0);
            sorted.push(member);
        }
        Json::Object(sorted)
    }

    pub fn member(&self, key: &str) -> Option<&Json> {
        let Json::Object(members) = self else { return None };
        members.iter().rfind(|member| member.0 == key).map(|member| &member.1)
    }

    /// The elements, or the values of the members.
    pub fn children(&self) -> impl Iterator<Item = &Json> {
        self.entries().map(|entry| entry.1)
    }

    fn entries(&self) -> impl Iterator<Item = (Option<&str>, &Json)> {
        let (items, members): (&[_], &[_]) = match self {
            Json::Array(items) => (items, &[]),
            Json::Object(members) => (&[], members),
            _ => (&[], &[]),
        };
        items.iter().map(|item| (None, item)).chain(members.iter().map(|(key, value)| (Some(key.as_str()), value)))
    }

    /// From 0, or from the end if negative.
    pub fn item(&self, index: i128) -> Option<&Json> {
        let Json::Array(items) = self else { return None };
        items.get(usize::try_from(if index < 0 { index + items.len() as i128 } else { index }).ok()?)
    }

    /// As `jsonb_typeof` names it.
    pub fn type_name(&self) -> &'static str {
        ["null", "string", "number", "boolean", "array", "object"][self.rank()]
    }

    fn rank(&self) -> usize {
        match self {
            Json::Null | Json::Verbatim(_) => 0,
            Json::String(_) => 1,
            Json::Number(_) => 2,
            Json::Bool(_) => 3,
            Json::Array(_) => 4,
            Json::Object(_) => 5,
        }
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self, Json::Array(_) | Json::Object(_))
    }

    /// About how many bytes it prints; more than any limit if it nests too deeply.
    pub fn size(&self, depth: usize) -> u64 {
        2 + match self {
            _ if depth >= MAX_DEPTH => u32::MAX.into(),
            Json::String(text) | Json::Verbatim(text) => text.len() as u64,
            Json::Number(number) => number.size() as u64,
            Json::Array(items) => items.iter().map(|item| item.size(depth + 1)).sum(),
            Json::Object(members) => members.iter().map(|(key, value)| key.len() as u64 + value.size(depth + 1)).sum(),
            _ => 2,
        }
    }

    /// The order of `jsonb`, but for the empty array, which at the top level precedes every scalar.
    pub fn compare(&self, other: &Json) -> Ordering {
        let first_unequal = |orders: &mut dyn Iterator<Item = Ordering>| orders.fold(Ordering::Equal, Ordering::then);
        match (self, other) {
            (Json::String(left), Json::String(right)) => left.cmp(right),
            (Json::Number(left), Json::Number(right)) => left.compare(right),
            (Json::Bool(left), Json::Bool(right)) => left.cmp(right),
            (Json::Array(left), Json::Array(right)) => {
                left.len().cmp(&right.len()).then(first_unequal(&mut left.iter().zip(right).map(|(a, b)| a.compare(b))))
            }
            (Json::Object(left), Json::Object(right)) => {
                let mut members = left.iter().zip(right).map(|(a, b)| a.0.cmp(&b.0).then(a.1.compare(&b.1)));
                left.len().cmp(&right.len()).then(first_unequal(&mut members))
            }
            _ => self.rank().cmp(&other.rank()),
        }
    }

    /// `space` follows each comma and colon.
    pub fn text(&self, space: &str) -> String {
        let marks = [",", ":"].map(|mark| String::from(mark) + space);
        self.printed(&Layout { outermost: [&marks[0], &marks[1]], inner: [&marks[0], &marks[1]], indents: false })
    }

    /// With these marks at the outermost level, and no spaces within.
    pub fn spaced(&self, comma: &str, colon: &str) -> String {
        self.printed(&Layout { outermost: [comma, colon], inner: [",", ":"], indents: false })
    }

    /// As `jsonb_pretty` prints it.
    pub fn pretty(&self) -> String {
        self.printed(&Layout { outermost: [",", ": "], inner: [",", ": "], indents: true })
    }

    fn printed(&self, layout: &Layout) -> String {
        let mut text = String::new();
        self.write(layout, 0, &mut text);
        text
    }

    fn write(&self, layout: &Layout, depth: usize, out: &mut String) {
        let (opening, closing) = match self {
            Json::Null => return out.push_str("null"),
            Json::Bool(truth) => return out.push_str(if *truth { "true" } else { "false" }),
            Json::Number(number) => return out.push_str(&number.text()),
            Json::String(text) => return write_string(text, out),
            Json::Verbatim(text) => return out.push_str(text),
            Json::Array(_) => ('[', ']'),
            Json::Object(_) => ('{', '}'),
        };
        let [comma, colon] = if depth == 0 { layout.outermost } else { layout.inner };
        let new_line = |depth: usize, out: &mut String| {
            // Text beyond this size is not kept, so it need not grow further.
            if layout.indents && out.len() as u64 <= MAX_SIZE {
                out.extend(["\n", &"    ".repeat(depth)]);
            }
        };
        out.push(opening);
        for (position, (key, value)) in self.entries().enumerate() {
            out.push_str(if position > 0 { comma } else { "" });
            new_line(depth + 1, out);
            if let Some(key) = key {
                write_string(key, out);
                out.push_str(colon);
            }
            value.write(layout, depth + 1, out);
        }
        new_line(depth, out);
        out.push(closing);
    }
}

struct Layout<'a> {
    /// The comma and the colon, with their spaces.
    outermost: [&'a str; 2],
    inner: [&'a str; 2],
    indents: bool,
}
