//! Reads a pattern into the tree that the server would divide a match by.

use alloc::rc::Rc;

use crate::datum::Fault;
use crate::datum::cursor::{Cursor, is_digit, is_space};
use crate::prelude::*;

/// Keeps every recursion over the tree shallow.
const MAX_PARTS: usize = 60;
/// Well short of what the server finds too complex.
const MAX_WEIGHT: usize = 1000;
const MAX_COUNT: usize = 255;
pub const UNBOUNDED: usize = usize::MAX;

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub ignores_case: bool,
    /// `.` and `[^x]` do not match a line break.
    pub stops_at_lines: bool,
    /// `^` and `$` match at a line break.
    pub anchors_at_lines: bool,
    pub is_expanded: bool,
    pub is_literal: bool,
}

impl Flags {
    /// `Fault::RegexOption` for a letter that is no option.
    pub fn set(&mut self, letter: char) -> Result<(), Fault> {
        match letter {
            'i' | 'c' => self.ignores_case = letter == 'i',
            'x' | 't' => self.is_expanded = letter == 'x',
            'q' => self.is_literal = true,
            'n' | 'm' | 'p' | 'w' | 's' => {
                (self.stops_at_lines, self.anchors_at_lines) = ("nmp".contains(letter), "nmw".contains(letter))
            }
            'b' | 'e' => return Err(Fault::Unknown),
            _ => return Err(Fault::RegexOption),
        }
        Ok(())
    }
}

#[derive(Clone)]
pub enum Part {
    /// One character that is in, or if negated not in, these ranges.
    Set(Vec<(char, char)>, bool),
    /// `^`, `$`, or the letter of an escape such as `\m`.
    Anchor(char),
    Look {
        behind: bool,
        negated: bool,
        inner: Rc<Node>,
    },
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(Rc<Node>, usize, usize),
    Group(usize, Rc<Node>),
}

#[derive(Clone)]
pub struct Node {
    pub part: Part,
    /// Whether it takes as much as it can, or as little; `None` if it has no preference.
    pub is_greedy: Option<bool>,
    pub captures: bool,
    /// Has parts of both preferences.
    is_mixed: bool,
    /// About how many states the server makes of it.
    weight: usize,
}

impl Node {
    /// The first preference among its own and its children's is the one that it has.
    fn over(part: Part, is_greedy: Option<bool>) -> Node {
        let mut node = Node { is_greedy, captures: matches!(part, Part::Group(..)), is_mixed: false, weight: 1, part };
        let children = match &node.part {
            Part::Sequence(children) | Part::Choice(children) => &children[..],
            Part::Repeat(child, ..) | Part::Group(_, child) => core::slice::from_ref(&**child),
            _ => &[],
        };
        for child in children {
            node.is_mixed |= child.is_mixed || node.is_greedy.zip(child.is_greedy).is_some_and(|(a, b)| a != b);
            node.is_greedy = node.is_greedy.or(child.is_greedy);
            node.captures |= child.captures;
            let copies = if let Part::Repeat(_, least, most) = node.part {
                if most == UNBOUNDED { least + 1 } else { most }
            } else {
                1
            };
            node.weight = node.weight.saturating_add(child.weight.saturating_mul(copies));
        }
        node
    }

    fn of(part: Part) -> Node {
        Node::over(part, None)
    }
}

pub struct Parser<'a> {
    pub rest: Cursor<'a>,
    pub flags: Flags,
    pub groups: usize,
    parts: usize,
    looks: usize,
    /// Names a class of characters, which beyond ASCII is up to the locale.
    pub has_class: bool,
    /// Has an alternative, a repeated group or a reluctant quantifier.
    pub has_choices: bool,
}

impl Parser<'_> {
    pub fn new(pattern: &str, flags: Flags) -> Parser<'_> {
        Parser { rest: Cursor(pattern), flags, groups: 0, parts: 0, looks: 0, has_class: false, has_choices: false }
    }

    pub fn pattern(&mut self) -> Result<Node, Fault> {
        if !self.flags.is_literal && self.rest.0.starts_with("***") {
            return Err(Fault::Unknown);
        }
        if let Some(options) = self.rest.0.strip_prefix("(?").filter(|_| !self.flags.is_literal)
            && options.starts_with(char::is_alphabetic)
        {
            let (letters, rest) = options.split_once(')').ok_or(Fault::Unknown)?;
            letters.chars().try_for_each(|letter| self.flags.set(letter)).or(Err(Fault::Unknown))?;
            self.rest = Cursor(rest);
        }
        let node = self.whole()?;
        if node.weight > MAX_WEIGHT { Err(Fault::Unknown) } else { Ok(node) }
    }

    fn whole(&mut self) -> Result<Node, Fault> {
        let Flags { is_literal, is_expanded, stops_at_lines, anchors_at_lines, .. } = self.flags;
        match is_literal {
            true if is_expanded || stops_at_lines || anchors_at_lines => Err(Fault::Unknown),
            true => Ok(Node::of(Part::Sequence(self.rest.0.chars().map(|c| Node::of(single(c))).collect()))),
            false => self.choice().and_then(|node| self.rest.is_done().then_some(node).ok_or(Fault::RegexParentheses)),
        }
    }

    fn count_part(&mut self) -> Result<(), Fault> {
        self.parts += 1;
        if self.parts > MAX_PARTS { Err(Fault::Unknown) } else { Ok(()) }
    }

    fn skip_blanks(&mut self) {
        while self.flags.is_expanded && self.rest.skip_spaces().eat('#') {
            self.rest.take_while(&|c| c != '\n');
        }
    }

    fn choice(&mut self) -> Result<Node, Fault> {
        let mut branches = vec![self.branch()?];
        while self.rest.eat('|') {
            self.has_choices = true;
            branches.push(self.branch()?);
        }
        Ok(if branches.len() > 1 { Node::over(Part::Choice(branches), Some(true)) } else { branches.remove(0) })
    }

    /// Pieces make one unit up to the first that captures or prefers otherwise. That is the second, and the rest the third.
    fn branch(&mut self) -> Result<Node, Fault> {
        let (mut plain, mut is_greedy) = (Vec::new(), None);
        self.skip_blanks();
        while self.rest.sees(|c| c != '|' && c != ')') {
            let piece = self.piece()?;
            if piece.captures || piece.is_mixed || is_greedy.zip(piece.is_greedy).is_some_and(|(a, b)| a != b) {
                self.count_part()?;
                return Ok(Node::of(Part::Sequence(vec![Node::of(Part::Sequence(plain)), piece, self.branch()?])));
            }
            is_greedy = is_greedy.or(piece.is_greedy);
            plain.push(piece);
        }
        Ok(Node::of(Part::Sequence(plain)))
    }

    fn piece(&mut self) -> Result<Node, Fault> {
        let atom = self.atom()?;
        self.skip_blanks();
        if matches!(atom.part, Part::Anchor(_) | Part::Look { .. }) {
            return Ok(atom);
        }
        let mut prefers = true;
        let (least, most) = match self.rest.peek() {
            _ if self.rest.eat('*') => (0, UNBOUNDED),
            _ if self.rest.eat('+') => (1, UNBOUNDED),
            _ if self.rest.eat('?') => (0, 1),
            Some('{') if self.sees_count()? => {
                self.rest.bump();
                let least = self.count()?;
                prefers = self.rest.eat(',');
                let most = if self.rest.sees(is_digit) {
                    self.count()?
                } else if prefers {
                    UNBOUNDED
                } else {
                    least
                };
                match self.rest.eat('}') {
                    true if least > most => return Err(Fault::RegexCount),
                    true if most > 0 => (least, most),
                    _ => return Err(Fault::Unknown),
                }
            }
            _ => return Ok(atom),
        };
        let is_reluctant = self.rest.eat('?');
        self.skip_blanks();
        self.has_choices |= is_reluctant || !matches!(atom.part, Part::Set(..));
        let is_greedy = prefers.then_some(!is_reluctant);
        if !atom.captures || least == 0 {
            return Ok(Node::over(Part::Repeat(Rc::new(atom), least, most), is_greedy));
        }
        // Only the last round captures.
        let earlier = Part::Repeat(Rc::new(atom.clone()), least - 1, if most == UNBOUNDED { most } else { most - 1 });
        let earlier = Node { captures: false, ..Node::over(earlier, is_greedy) };
        Ok(Node::of(Part::Sequence(vec![earlier, atom])))
    }

    /// At a `{`, which is an ordinary character unless a digit follows.
    fn sees_count(&self) -> Result<bool, Fault> {
        let after = Cursor(&self.rest.0[1..]);
        if self.flags.is_expanded && after.sees(|c| is_space(c) || c == '#') {
            Err(Fault::Unknown)
        } else {
            Ok(after.sees(is_digit))
        }
    }

    fn count(&mut self) -> Result<usize, Fault> {
        self.rest.digits().parse().ok().filter(|&count| count <= MAX_COUNT).ok_or(Fault::RegexCount)
    }

    fn atom(&mut self) -> Result<Node, Fault> {
        if self.rest.peek() == Some('{') && self.sees_count()? {
            return Err(Fault::RegexQuantifier);
        }
        Ok(Node::of(match self.rest.bump().ok_or(Fault::Unknown)? {
            '*' | '+' | '?' => return Err(Fault::RegexQuantifier),
            '(' => self.parenthesised()?,
            '[' => self.bracketed()?,
            '.' => self.set(Vec::new(), true),
            anchor @ ('^' | '$') => Part::Anchor(anchor),
            '\\' if self.rest.sees(|c| "AZmMyY".contains(c)) => {
                self.has_class = true;
                Part::Anchor(self.rest.bump().unwrap_or_default())
            }
            '\\' => self.escape()?,
            other => single(other),
        }))
    }

    fn parenthesised(&mut self) -> Result<Part, Fault> {
        self.count_part()?;
        let mark = ["?:", "?=", "?!", "?<=", "?<!"].into_iter().find(|mark| self.rest.eat_word(mark));
        if mark.is_none() && self.rest.peek() == Some('?') {
            return Err(Fault::Unknown);
        }
        let (looks, captures) = (usize::from(mark.is_some_and(|mark| mark != "?:")), mark.is_none() && self.looks == 0);
        self.groups += usize::from(captures);
        self.looks += looks;
        let (number, inner) = (self.groups, self.choice()?);
        self.looks -= looks;
        Ok(match mark {
            _ if !self.rest.eat(')') => return Err(Fault::RegexParentheses),
            _ if captures => Part::Group(number, Rc::new(inner)),
            None | Some("?:") => Part::Sequence(vec![inner]),
            Some(mark) => Part::Look { behind: mark.contains('<'), negated: mark.contains('!'), inner: Rc::new(inner) },
        })
    }

    fn set(&self, mut ranges: Vec<(char, char)>, negated: bool) -> Part {
        ranges.extend((negated && self.flags.stops_at_lines).then_some(('\n', '\n')));
        Part::Set(ranges, negated)
    }

    fn class(&mut self, name: &str) -> Result<Vec<(char, char)>, Fault> {
        self.has_class = true;
        let ends = match name {
            "d" | "digit" => "09",
            "s" | "space" => "\t\r  ",
            "w" | "word" => "09AZ__az",
            "alpha" => "AZaz",
            "alnum" => "09AZaz",
            "upper" => "AZ",
            "lower" => "az",
            "xdigit" => "09AFaf",
            "blank" => "\t\t  ",
            _ => return Err(Fault::Unknown),
        };
        Ok(ends.as_bytes().chunks(2).map(|pair| (pair[0].into(), pair[1].into())).collect())
    }

    /// After the backslash. Back references and numeric escapes are not modelled.
    fn escape(&mut self) -> Result<Part, Fault> {
        let letter = self.rest.bump().ok_or(Fault::RegexEscape)?;
        match letter {
            'd' | 's' | 'w' | 'D' | 'S' | 'W' => {
                Ok(Part::Set(self.class(&String::from(letter.to_ascii_lowercase()))?, letter.is_ascii_uppercase()))
            }
            _ if letter.is_ascii() && !letter.is_ascii_alphanumeric() => Ok(single(letter)),
            _ => "abBefnrtv"
                .find(letter)
                .map(|at| single(b"\x07\x08\\\x1b\x0c\n\r\t\x0b"[at].into()))
                .ok_or(Fault::Unknown),
        }
    }

    fn bracketed(&mut self) -> Result<Part, Fault> {
        let (negated, mut ranges) = (self.rest.eat('^'), Vec::new());
        while ranges.is_empty() || !self.rest.eat(']') {
            let is_inner_dash = !ranges.is_empty() && self.sees_range();
            let mut member = self.member()?;
            if is_inner_dash {
                return Err(Fault::Unknown);
            } else if self.sees_range() {
                let only = |member: &[(char, char)]| {
                    if let [(low, high)] = *member
                        && low == high
                    {
                        Ok(low)
                    } else {
                        Err(Fault::Unknown)
                    }
                };
                self.rest.bump();
                let (low, high) = (only(&member)?, only(&self.member()?)?);
                member = vec![(low <= high).then_some((low, high)).ok_or(Fault::RegexRange)?];
            }
            ranges.append(&mut member);
        }
        Ok(self.set(ranges, negated))
    }

    fn sees_range(&self) -> bool {
        self.rest.0.starts_with('-') && !self.rest.0.starts_with("-]")
    }

    fn member(&mut self) -> Result<Vec<(char, char)>, Fault> {
        match self.rest.bump().ok_or(Fault::RegexBrackets)? {
            '[' if self.rest.eat(':') => {
                let name = self.rest.take_while(&|c| c.is_ascii_lowercase());
                if name.len() > 1 && self.rest.eat_word(":]") { self.class(name) } else { Err(Fault::Unknown) }
            }
            '[' if self.rest.sees(|c| c == '.' || c == '=') => Err(Fault::Unknown),
            '\\' => match self.escape()? {
                Part::Set(ranges, false) => Ok(ranges),
                _ => Err(Fault::Unknown),
            },
            other => Ok(vec![(other, other)]),
        }
    }
}

fn single(character: char) -> Part {
    Part::Set(vec![(character, character)], false)
}
