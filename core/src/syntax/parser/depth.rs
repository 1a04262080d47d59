//! The one guard on depth. It bounds the parser's own recursion, and the height of the tree that later passes walk.
//!
//! A tree grows in two ways. Downwards, a production calls another through [`Parser::nested`] or in brackets. Upwards,
//! a loop makes what it has read the left operand of a new node, as in `a::int::text`, and says so with
//! [`Parser::push_down`].

use sqlparser::tokenizer::Token;

use super::cursor::{CLOSE, CLOSE_SQUARE, OPEN, OPEN_SQUARE, error};
use super::{Parsed, Parser};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::limits::Limit;

#[derive(Clone, Copy, Default)]
pub(super) struct Depth {
    /// How many brackets, and how many nested productions, are open.
    brackets: u16,
    level: u16,
    /// The level of the deepest node that the current production has read, as a pass that recurses would count it.
    deepest: u16,
    /// The same, with the links of chains. A pass loops over those, but dropping the tree recurses through them.
    deepest_with_chains: u16,
}

impl Parser<'_> {
    /// Reads a child of the node that is being built.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.guarded(0, 1, rule)
    }

    /// Reads a body in quotes. It counts for many levels, since its text is scanned once for each body around it.
    pub fn nested_body<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.guarded(0, 32, rule)
    }

    /// Reads something that may be pushed down without what was read before it, and is itself no deeper.
    pub fn apart<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.guarded(0, 0, rule)
    }

    pub fn parenthesised<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.between(OPEN, CLOSE, rule)
    }

    pub fn in_square_brackets<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.between(OPEN_SQUARE, CLOSE_SQUARE, rule)
    }

    fn between<T>(&mut self, open: &Token, close: &Token, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(open)?;
        let inside = self.guarded(1, 0, rule)?;
        self.expect(close)?;
        Ok(inside)
    }

    /// What the current production has read so far becomes the child of a new node.
    pub fn push_down(&mut self) -> Parsed<()> {
        self.depth.deepest += 1;
        self.extend_chain()
    }

    /// The same, where later passes walk from the new node to that child in a loop.
    pub fn extend_chain(&mut self) -> Parsed<()> {
        self.depth.deepest_with_chains += 1;
        self.check_depth()
    }

    fn guarded<T>(&mut self, brackets: u16, levels: u16, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.descend(brackets, levels)?;
        let parsed = rule(self);
        self.ascend(outer);
        parsed
    }

    fn descend(&mut self, brackets: u16, levels: u16) -> Parsed<Depth> {
        let outer = self.depth;
        let level = outer.level + levels;
        self.depth = Depth { brackets: outer.brackets + brackets, level, deepest: level, deepest_with_chains: level };
        self.check_depth().map(|()| outer)
    }

    fn ascend(&mut self, outer: Depth) {
        let deepest = outer.deepest.max(self.depth.deepest);
        let deepest_with_chains = outer.deepest_with_chains.max(self.depth.deepest_with_chains);
        self.depth = Depth { deepest, deepest_with_chains, ..outer };
    }

    fn check_depth(&self) -> Parsed<()> {
        let passes = |limit: Limit, depth: u16| (usize::from(depth) > limit.maximum()).then_some(limit);
        let passed = passes(Limit::Brackets, self.depth.brackets)
            .or(passes(Limit::Nesting, self.depth.deepest))
            .or(passes(Limit::Chain, self.depth.deepest_with_chains));
        passed.map_or(Ok(()), |limit| Err(error(self.span(), SyntaxErrorKind::Limit(limit))))
    }
}
