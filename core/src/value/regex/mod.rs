//! PostgreSQL's regular expressions, without back references.
//!
//! Unlike Perl's, they do not try alternatives in turn: the whole match is the leftmost and then the longest, or the
//! shortest if the pattern prefers that, and only then is it divided among the groups. The libraries have Perl's rules.

mod parse;

use core::ops::Range;

pub use parse::Flags;
use parse::{Node, Parser, Part, UNBOUNDED};

use super::Context;
use crate::datum::{Fault, Value};
use crate::prelude::*;

/// The characters that the whole match took, and then each group.
pub type Captures = Vec<Option<Range<usize>>>;
/// Positions in the text, ascending.
type Positions = Vec<usize>;

/// A pattern, and the text that it is to search.
pub struct Search<'a> {
    context: &'a Context<'a>,
    root: Node,
    flags: Flags,
    pub text: Vec<char>,
    pub groups: usize,
    /// Whether Perl's rules might give the match another extent, or divide it differently.
    pub has_choices: bool,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a Context<'a>, text: &str, pattern: &str, flags: Flags) -> Result<Search<'a>, Fault> {
        context.spend(pattern.len() as u64 * 100 + text.len() as u64)?;
        let mut parser = Parser::new(pattern, flags);
        let root = parser.pattern()?;
        let Parser { flags, groups, has_choices, has_class, .. } = parser;
        if (has_class || flags.ignores_case || flags.is_expanded) && !(text.is_ascii() && pattern.is_ascii()) {
            return Err(Fault::Unknown);
        }
        Ok(Search { context, root, flags, text: text.chars().collect(), groups, has_choices })
    }

    /// For a system with another library: only if both are ASCII, the text is one line, and the pattern is valid and
    /// keeps to what POSIX, Perl and PostgreSQL all read alike. `classes` are the escapes such as `\d` that it has too.
    pub fn portable(
        context: &'a Context<'a>,
        text: &str,
        pattern: &str,
        ignores_case: bool,
        classes: &str,
    ) -> Option<Search<'a>> {
        let is_foreign = |pair: &[u8]| match *pair {
            [b'\\', escaped] => !classes.as_bytes().contains(&escaped) && !b".*+?()[]|^$\\-_%/#".contains(&escaped),
            [b'*' | b'+' | b'?' | b'(', b'?'] | [b'(' | b'|', b'|' | b')'] | [b'[', b']'] | [b'^', b']'] => true,
            [first @ (b'&' | b'-' | b'~'), second] => first == second,
            _ => false,
        };
        let has_odd_set =
            pattern.split('[').skip(1).any(|set| set.split_once(']').is_none_or(|set| set.0.contains('\\')));
        let is_odd = has_odd_set || pattern.contains(['{', '}']) || pattern.starts_with('|') || pattern.ends_with('|');
        if is_odd || pattern.as_bytes().windows(2).any(is_foreign) || text.contains(['\n', '\r']) {
            return None;
        }
        let search = Search::new(context, text, pattern, Flags { ignores_case, ..Flags::default() });
        search.ok().filter(|_| text.is_ascii() && pattern.is_ascii())
    }

    /// The first match that starts at `from` or later.
    pub fn find(&self, from: usize) -> Result<Option<Captures>, Fault> {
        for start in from..=self.text.len() {
            if let Some(&end) = preferred(&self.root, self.ends(&self.root, vec![start])?).first() {
                let mut captures = vec![None; self.groups + 1];
                captures[0] = Some(start..end);
                self.divide(&self.root, start, end, &mut captures)?;
                return Ok(Some(captures));
            }
        }
        Ok(None)
    }

    /// NULL for a group that took no part.
    pub fn part(&self, range: Option<&Range<usize>>) -> Value {
        range.map_or(Value::Null, |range| String::from_iter(&self.text[range.clone()]).into())
    }

    /// Where the node can end, having started at any of these positions.
    fn ends(&self, node: &Node, mut positions: Positions) -> Result<Positions, Fault> {
        self.context.spend(positions.len() as u64 * 4)?;
        match &node.part {
            Part::Set(ranges, negated) => {
                self.context.spend((positions.len() * ranges.len()) as u64)?;
                let has = |c: char| ranges.iter().any(|&(low, high)| (low..=high).contains(&c));
                let other_case =
                    |c: char| self.flags.ignores_case && c.is_ascii_alphabetic() && has((c as u8 ^ 32).into());
                positions.retain(|&at| self.text.get(at).is_some_and(|&c| (has(c) || other_case(c)) != *negated));
                positions.iter_mut().for_each(|at| *at += 1);
            }
            Part::Anchor(anchor) => positions.retain(|&at| self.is_at(*anchor, at)),
            Part::Look { behind, negated, inner } => {
                for at in core::mem::take(&mut positions) {
                    let ends = self.ends(inner, (if *behind { 0 } else { at }..=at).collect())?;
                    let is_found = if *behind { ends.contains(&at) } else { !ends.is_empty() };
                    positions.extend((is_found != *negated).then_some(at));
                }
            }
            Part::Sequence(children) => return self.through(children, positions),
            Part::Group(_, inner) => return self.ends(inner, positions),
            Part::Choice(branches) => {
                let starts = core::mem::take(&mut positions);
                for branch in branches {
                    self.merge(&mut positions, self.ends(branch, starts.clone())?)?;
                }
            }
            Part::Repeat(inner, least, most) => {
                for _ in 0..*least {
                    positions = self.ends(inner, positions)?;
                }
                let (mut fresh, mut rounds) = (positions.clone(), *least);
                while rounds < *most && !fresh.is_empty() {
                    fresh = self.merge(&mut positions, self.ends(inner, fresh)?)?;
                    rounds += 1;
                }
            }
        }
        Ok(positions)
    }

    fn through(&self, nodes: &[Node], mut positions: Positions) -> Result<Positions, Fault> {
        for node in nodes {
            if positions.is_empty() {
                break;
            }
            positions = self.ends(node, positions)?;
        }
        Ok(positions)
    }

    /// Returns those that were new.
    fn merge(&self, positions: &mut Positions, mut more: Positions) -> Result<Positions, Fault> {
        self.context.spend((positions.len() * more.len()) as u64 / 16)?;
        more.retain(|&at| positions.binary_search(&at).map_err(|place| positions.insert(place, at)).is_err());
        Ok(more)
    }

    fn is_at(&self, anchor: char, at: usize) -> bool {
        let (before, after) = (at.checked_sub(1).and_then(|at| self.text.get(at)), self.text.get(at));
        let is_edge = |side: Option<&char>| side.is_none_or(|&c| c == '\n' && self.flags.anchors_at_lines);
        let [ends_word, starts_word] =
            [before, after].map(|side| side.is_some_and(|&c| c.is_ascii_alphanumeric() || c == '_'));
        match anchor {
            '^' => is_edge(before),
            '$' => is_edge(after),
            'A' => before.is_none(),
            'Z' => after.is_none(),
            'm' => starts_word && !ends_word,
            'M' => ends_word && !starts_word,
            _ => (ends_word != starts_word) == (anchor == 'y'),
        }
    }

    /// Where `first` ends, by its own preference, if `rest` is to go on from there to `end`.
    fn boundary(&self, first: &Node, rest: &[Node], within: Range<usize>, least: usize) -> Result<usize, Fault> {
        for at in preferred(first, self.ends(first, vec![within.start])?) {
            if (least..=within.end).contains(&at) && self.through(rest, vec![at])?.contains(&within.end) {
                return Ok(at);
            }
        }
        Err(Fault::Unknown)
    }

    /// Gives the groups their shares of a stretch that the node is known to match.
    fn divide(&self, node: &Node, mut start: usize, end: usize, captures: &mut Captures) -> Result<(), Fault> {
        match &node.part {
            _ if !node.captures => {}
            Part::Group(number, inner) => {
                captures[*number] = Some(start..end);
                self.divide(inner, start, end, captures)?;
            }
            Part::Sequence(children) => {
                for (position, child) in children.iter().enumerate() {
                    let middle = self.boundary(child, &children[position + 1..], start..end, start)?;
                    self.divide(child, start, middle, captures)?;
                    start = middle;
                }
            }
            Part::Choice(branches) => {
                for branch in branches {
                    if self.ends(branch, vec![start])?.contains(&end) {
                        return self.divide(branch, start, end, captures);
                    }
                }
            }
            // A greedy group would rather match nothing once than not take part.
            Part::Repeat(inner, ..) if start == end => {
                let takes_part = inner.is_greedy != Some(false) && self.ends(inner, vec![start])?.contains(&end);
                return if takes_part { self.divide(inner, start, end, captures) } else { Ok(()) };
            }
            Part::Repeat(inner, _, most) => {
                let (mut rest, mut rounds) = (node.clone(), *most);
                loop {
                    rounds = rounds.saturating_sub(usize::from(rounds != UNBOUNDED));
                    rest.part = Part::Repeat(inner.clone(), 0, rounds);
                    match self.boundary(inner, core::slice::from_ref(&rest), start..end, start + 1)? {
                        middle if middle < end => start = middle,
                        _ => return self.divide(inner, start, end, captures),
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// The ends in the order in which the node would choose them.
fn preferred(node: &Node, mut ends: Positions) -> Positions {
    if node.is_greedy != Some(false) {
        ends.reverse();
    }
    ends
}
