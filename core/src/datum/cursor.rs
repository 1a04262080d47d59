//! Reading the text of a literal from left to right.

/// What C's `isspace` accepts, which is what the server's input routines skip.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

pub fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

pub fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// The part of a text that has not been read yet.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub fn is_done(&self) -> bool {
        self.0.is_empty()
    }

    pub fn peek(&self) -> Option<char> {
        self.0.chars().next()
    }

    pub fn sees(&self, test: fn(char) -> bool) -> bool {
        self.peek().is_some_and(test)
    }

    pub fn bump(&mut self) -> Option<char> {
        let mut chars = self.0.chars();
        let next = chars.next();
        self.0 = chars.as_str();
        next
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.bump().is_some()
    }

    /// Reads `word` in any letter case.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.0.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        if found {
            self.take(word.len());
        }
        found
    }

    /// Reads an optional sign, and tells whether it was a minus.
    pub fn eat_sign(&mut self) -> bool {
        !self.eat('+') && self.eat('-')
    }

    /// Reads `bytes` bytes, or nothing if that would split a character or pass the end.
    pub fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.0.split_at_checked(bytes).unwrap_or(("", self.0));
        self.0 = rest;
        taken
    }

    pub fn take_while(&mut self, test: &dyn Fn(char) -> bool) -> &'a str {
        self.take(self.0.find(|c| !test(c)).unwrap_or(self.0.len()))
    }

    pub fn digits(&mut self) -> &'a str {
        self.take_while(&is_digit)
    }

    pub fn skip_spaces(&mut self) -> &mut Self {
        self.take_while(&is_space);
        self
    }

    /// What has been read since the cursor was at `start`.
    pub fn since(&self, start: Cursor<'a>) -> &'a str {
        start.0.get(..start.0.len().saturating_sub(self.0.len())).unwrap_or("")
    }

    /// Reads a signed integer as C's `strtol` does: without digits, it reads nothing and gives 0.
    /// `None` means that it does not fit.
    pub fn integer(&mut self) -> Option<i64> {
        let start = *self;
        self.eat_sign();
        if self.digits().is_empty() {
            *self = start;
            return Some(0);
        }
        self.since(start).parse().ok()
    }

    /// [`Cursor::integer`], within 32 bits.
    pub fn small_integer(&mut self) -> Option<i64> {
        self.integer().filter(|&n| i32::try_from(n).is_ok())
    }

    /// Reads `0x`, `0o` or `0b`, and gives the radix of the digits that follow.
    pub fn radix(&mut self) -> u32 {
        [("0x", 16), ("0o", 8), ("0b", 2)].iter().find(|(prefix, _)| self.eat_word(prefix)).map_or(10, |found| found.1)
    }

    /// Reads digits, each of which may follow one underscore. In decimal, the first may not.
    pub fn grouped_digits(&mut self, radix: u32) -> alloc::vec::Vec<u8> {
        let mut digits = alloc::vec::Vec::new();
        loop {
            let mut ahead = *self;
            if radix != 10 || !digits.is_empty() {
                ahead.eat('_');
            }
            match ahead.bump().and_then(|c| c.to_digit(radix)) {
                Some(digit) => digits.push(digit as u8),
                None => return digits,
            }
            *self = ahead;
        }
    }
}
