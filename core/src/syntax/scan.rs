//! Finds where each token begins and ends, in bytes and without allocating.
//!
//! Splitting a script needs only this. sqlparser's own tokenizer counts lines and columns, stops at the first unclosed
//! quote, and cuts operators such as `===` differently from the servers.

use super::error::Unclosed;
use super::grammar::{Addition, Feature, Grammar};
use super::pasted;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    /// `"a"` or `U&"a"`
    QuotedWord,
    Number,
    /// With any prefix letter, and with the pieces that continue it on later lines.
    String,
    DollarString,
    Parameter,
    Operator,
    /// Punctuation, or a character that has no meaning.
    Symbol,
    /// A semicolon, or pasted text that ends a statement too.
    Terminator,
    Curly,
    Backticked,
    Unclosed(Unclosed),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'s> {
    pub kind: Kind,
    pub span: Span,
    pub text: &'s str,
}

impl Lexeme<'_> {
    pub fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Word && self.text.eq_ignore_ascii_case(word)
    }
}

#[derive(Clone)]
pub(super) struct Scanner<'s> {
    /// The script, up to where scanning stops.
    pub script: &'s str,
    pub position: usize,
    /// The database in the psql prompt that the statement began at, whose later prompts are passed over.
    pub prompt: Option<&'s str>,
    grammar: &'s Grammar,
}

impl<'s> Scanner<'s> {
    pub fn new(script: &'s str, range: Span, grammar: &'s Grammar) -> Scanner<'s> {
        let script = script.get(..range.end as usize).unwrap_or("");
        let position = range.start as usize;
        Scanner { script, position, prompt: pasted::prompt_before(script, position), grammar }
    }

    #[inline]
    pub fn rest(&self) -> &'s str {
        self.script.get(self.position..).unwrap_or("")
    }

    pub fn at_line_start(&self) -> bool {
        pasted::starts_line(self.script, self.position)
    }

    /// Passes over one space, comment or piece of pasted clutter, if there is one.
    pub fn skip_blank(&mut self) -> bool {
        let rest = self.rest();
        let length = match rest.as_bytes() {
            [b' ' | b'\t' | 0x0b | 0x0c, ..] => 1,
            [b'\n' | b'\r', ..] => 1 + self.prompt.map_or(0, |name| pasted::continuation_prompt(&rest[1..], name)),
            [0x1b, b'[', ..] => pasted::colour_code(rest),
            [b'-', b'-', ..] => pasted::line(rest).len(),
            [b'/', b'*', ..] => block_comment(rest.as_bytes()).unwrap_or(0),
            [b'\\', ..] if !pasted::sends_query(rest) => pasted::line(rest).len(),
            [0x80..=0xff, ..] => rest.chars().next().filter(|&c| pasted::is_space(c)).map_or(0, char::len_utf8),
            _ => 0,
        };
        self.position += length;
        length > 0
    }

    /// Passes over whole words, digits, commas and parentheses, which cannot hide the end of a statement.
    /// Returns where the last of them ends.
    pub fn skip_plain(&mut self) -> Option<u32> {
        let rest = self.rest().as_bytes();
        let plain = count(rest, |&byte| matches!(CLASSES[usize::from(byte)], Class::Word | Class::Separator));
        // A word at the end may be the start of something else, as `e` is of `e'…'`.
        let whole = rest[..plain].iter().rposition(|&byte| CLASSES[usize::from(byte)] == Class::Separator)?;
        let last = rest[..=whole].iter().rposition(|&byte| byte != b' ')?;
        self.position += last + 1;
        Some(self.position as u32)
    }

    /// Passes over blanks, and gives the kind and length of the token after them.
    #[inline(never)]
    fn measure_next(&mut self) -> Option<(Kind, usize)> {
        while self.skip_blank() {}
        let rest = self.rest();
        let modern_strings = self.grammar.has(Feature::ModernStrings);
        let backslashes = self.grammar.has(Feature::BackslashEscapes);
        let bytes = rest.as_bytes();
        Some(match bytes {
            [] => return None,
            [b';', ..] => (Kind::Terminator, 1),
            [b'\\', b';', ..] => (Kind::Terminator, 2),
            [b'\\', ..] => (Kind::Terminator, pasted::line(rest).len()),
            [b'/', b'*', ..] => (Kind::Unclosed(Unclosed::Comment), rest.len()),
            [b'\'', ..] => string(rest, 0, backslashes),
            [b'e' | b'E', b'\'', ..] if modern_strings => string(rest, 1, true),
            [b'b' | b'B' | b'x' | b'X' | b'n' | b'N', b'\'', ..] => string(rest, 1, false),
            [b'u' | b'U', b'&', b'\'', ..] => string(rest, 2, false),
            [b'u' | b'U', b'&', b'"', ..] => quoted_word(bytes, 2),
            [b'"', ..] => quoted_word(bytes, 0),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, self.number(rest)),
            [b'$', b'0'..=b'9', ..] => {
                (Kind::Parameter, self.with_junk(rest, 1 + count(&bytes[1..], u8::is_ascii_digit)))
            }
            [b'$', ..] if modern_strings => dollar_string(rest),
            [b':', b':' | b'=', ..] | [b'.', b'.', ..] => (Kind::Symbol, 2),
            [b'`', b'`', b'`', ..] => (Kind::Terminator, pasted::fence(rest)),
            [b'~', b'~', b'~', ..] if self.at_line_start() && pasted::fence(rest) == pasted::line(rest).len() => {
                (Kind::Terminator, pasted::fence(rest))
            }
            [b'`', ..] => pasted::backticked(rest).map_or((Kind::Symbol, 1), |length| (Kind::Backticked, length)),
            [byte, ..] if is_operator_byte(byte) => (Kind::Operator, self.operator(bytes)),
            [0xe2, ..] if rest.starts_with(pasted::is_curly_quote) => (Kind::Curly, pasted::curly_quoted(rest)),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80..=0xff, ..] => (Kind::Word, word(rest)),
            _ => (Kind::Symbol, 1),
        })
    }

    fn number(&self, rest: &str) -> usize {
        let bytes = rest.as_bytes();
        let modern = self.grammar.has(Feature::ModernNumbers) && !self.grammar.lacks(Addition::NumberForms);
        let digits =
            |from: usize| from + count(&bytes[from..], |&byte| byte.is_ascii_digit() || modern && byte == b'_');
        let mut end = digits(0);
        if bytes.get(end) == Some(&b'.') && bytes.get(end + 1) != Some(&b'.') {
            end = digits(end + 1);
        }
        match bytes[end..] {
            [b'e' | b'E', b'0'..=b'9', ..] => end = digits(end + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end = digits(end + 2),
            [b'e' | b'E', b'+' | b'-', ..] if self.finds_junk() => return end + 2,
            _ => {}
        }
        self.with_junk(rest, end)
    }

    fn finds_junk(&self) -> bool {
        self.grammar.has(Feature::ModernNumbers) && !self.grammar.lacks(Addition::NumberJunk)
    }

    /// Takes in letters that follow digits, where the server calls them junk.
    fn with_junk(&self, rest: &str, end: usize) -> usize {
        let is_junk = self.finds_junk() && !rest[end..].starts_with('$');
        if is_junk { end + word(&rest[end..]) } else { end }
    }

    fn operator(&self, bytes: &[u8]) -> usize {
        if !self.grammar.has(Feature::FreeOperators) {
            let known = ["<=>", "<=", ">=", "<>", "!=", "||", "->", "=>"];
            return known.iter().find(|known| bytes.starts_with(known.as_bytes())).map_or(1, |known| known.len());
        }
        // No operator is longer than a name, which also keeps a long run of signs from being measured again and again.
        let mut end = 1;
        while end < 64 && bytes.get(end).is_some_and(is_operator_byte) && !starts_comment(&bytes[end..]) {
            end += 1;
        }
        // So that `1*-2` multiplies, only an operator with a character outside the standard may end in a sign.
        if !bytes[..end].iter().any(|byte| b"~!@#^&|?%".contains(byte)) {
            while end > 1 && matches!(bytes[end - 1], b'+' | b'-') {
                end -= 1;
            }
        }
        end
    }
}

impl<'s> Iterator for Scanner<'s> {
    type Item = Lexeme<'s>;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme<'s>> {
        let bytes = self.script.as_bytes();
        while bytes.get(self.position) == Some(&b' ') {
            self.position += 1;
        }
        // The commonest tokens are settled at a glance.
        let (kind, length) = match bytes.get(self.position..)? {
            [b'(' | b')' | b',', ..] => (Kind::Symbol, 1),
            [b'a'..=b'z' | b'A'..=b'Z', second, ..] if !matches!(second, b'\'' | b'&') => {
                (Kind::Word, word(self.rest()))
            }
            _ => self.measure_next()?,
        };
        let start = self.position;
        self.position += length;
        Some(Lexeme {
            kind,
            span: Span::new(start as u32, self.position as u32),
            text: self.script.get(start..self.position)?,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// An ASCII letter, a digit or an underscore.
    Word,
    /// A space, a comma or a parenthesis.
    Separator,
    Other,
}

static CLASSES: [Class; 256] = {
    let mut classes = [Class::Other; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        classes[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => Class::Word,
            b' ' | b',' | b'(' | b')' => Class::Separator,
            _ => Class::Other,
        };
        byte += 1;
    }
    classes
};

fn is_operator_byte(byte: &u8) -> bool {
    matches!(
        byte,
        b'+' | b'-' | b'*' | b'/' | b'<' | b'>' | b'=' | b'~' | b'!' | b'@' | b'#' | b'%' | b'^' | b'&' | b'|' | b'?'
    )
}

fn starts_comment(bytes: &[u8]) -> bool {
    matches!(bytes, [b'-', b'-', ..] | [b'/', b'*', ..])
}

fn count(bytes: &[u8], wanted: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| wanted(byte)).count()
}

fn word(rest: &str) -> usize {
    let mut end = 0;
    loop {
        end += count(&rest.as_bytes()[end..], |&byte| CLASSES[usize::from(byte)] == Class::Word);
        match rest.as_bytes().get(end) {
            Some(b'$') => end += 1,
            Some(0x80..) if !rest.get(end..).is_some_and(|rest| rest.starts_with(pasted::is_space)) => end += 1,
            _ => return end,
        }
    }
}

fn block_comment(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut position) = (0_usize, 0);
    loop {
        match bytes.get(position..position + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                position += 1;
                continue;
            }
        }
        position += 2;
        if depth == 0 {
            return Some(position);
        }
    }
}

/// The end of the quoted text that opens at `start`. A doubled quote does not close it.
pub(super) fn closing_quote(bytes: &[u8], start: usize, backslashes: bool) -> Option<usize> {
    let quote = *bytes.get(start)?;
    let mut position = start + 1;
    loop {
        match *bytes.get(position)? {
            byte if byte == quote && bytes.get(position + 1) != Some(&quote) => return Some(position + 1),
            byte if byte == quote || backslashes && byte == b'\\' => position += 2,
            _ => position += 1,
        }
    }
}

/// Where the next piece of a string opens: only a gap with a line break joins two pieces.
pub(super) fn next_piece(text: &str, mut position: usize) -> Option<usize> {
    let mut line_break = false;
    loop {
        match text.as_bytes().get(position..)? {
            [b'\'', ..] if line_break => return Some(position),
            [b'\n' | b'\r', ..] => line_break = true,
            [b' ' | b'\t', ..] => {}
            [b'-', b'-', ..] => position += pasted::line(&text[position..]).len() - 1,
            _ => return None,
        }
        position += 1;
    }
}

fn string(rest: &str, mut start: usize, backslashes: bool) -> (Kind, usize) {
    while let Some(end) = closing_quote(rest.as_bytes(), start, backslashes) {
        let Some(next) = next_piece(rest, end) else { return (Kind::String, end) };
        start = next;
    }
    let unclosed = match rest.as_bytes() {
        [b'b' | b'B', ..] => Unclosed::Bits,
        [b'x' | b'X', ..] => Unclosed::Hex,
        _ => Unclosed::String,
    };
    (Kind::Unclosed(unclosed), rest.len())
}

fn quoted_word(bytes: &[u8], start: usize) -> (Kind, usize) {
    let unclosed = (Kind::Unclosed(Unclosed::Identifier), bytes.len());
    closing_quote(bytes, start, false).map_or(unclosed, |end| (Kind::QuotedWord, end))
}

/// The `$tag$` that `text` starts with.
pub(super) fn dollar_tag(text: &str) -> Option<&str> {
    let name = count(text.as_bytes().get(1..)?, |&byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80);
    text.get(..name + 2).filter(|tag| tag.ends_with('$'))
}

fn dollar_string(rest: &str) -> (Kind, usize) {
    let Some(tag) = dollar_tag(rest) else { return (Kind::Symbol, 1) };
    let unclosed = (Kind::Unclosed(Unclosed::DollarQuote), rest.len());
    rest[tag.len()..].find(tag).map_or(unclosed, |body| (Kind::DollarString, body + 2 * tag.len()))
}
