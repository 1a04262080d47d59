//! Window definitions, and the type of a frame's offset.

use crate::catalog::{CastContext, Type, TypeId};
use crate::check::{Checker, Clause};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::resolve::comparable::{Need, operator_class};
use crate::span::Span;
use crate::syntax::ast::{self, FrameBound, FrameUnit};
use crate::tree::{NodeId, Reason};

/// What a later window needs to know of one that it builds on.
#[derive(Clone, Default)]
pub struct WindowSummary {
    name: String,
    sorted_by: Vec<Type>,
    has_frame: bool,
    has_offset: bool,
}

const DEFINITION: Clause = Clause { aggregates: true, ..Clause::plain("window definitions") };

impl Checker<'_> {
    /// Checks the WINDOW clause, and returns its expressions.
    pub(super) fn named_windows(&mut self, windows: &[(ast::Ident, ast::Window)]) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::new();
        for (name, window) in windows {
            if self.window_named(name).is_ok() {
                return Err(problem!(errors::DUPLICATE_WINDOW, name.span, &name.text));
            }
            let summary = self.window(window, &mut nodes)?;
            self.level().windows.push(WindowSummary { name: name.text.clone(), ..summary });
        }
        Ok(nodes)
    }

    /// Checks an OVER clause, and returns its expressions.
    pub(in crate::check) fn over(&mut self, window: &ast::Window) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::new();
        self.window(window, &mut nodes)?;
        Ok(nodes)
    }

    /// Whether the frame, or that of the window built on, starts or ends some distance from the current row.
    pub fn frame_has_offset(&self, window: &ast::Window) -> bool {
        let mut bounds = window.frame.iter().flat_map(|frame| [&frame.start, &frame.end]);
        bounds.any(|bound| matches!(bound, FrameBound::Preceding(_) | FrameBound::Following(_)))
            || window.base.as_ref().is_some_and(|name| self.window_named(name).is_ok_and(|base| base.has_offset))
    }

    fn window_named(&self, name: &ast::Ident) -> Result<WindowSummary> {
        let found = self.levels[self.depth()].windows.iter().find(|window| window.name == name.text);
        found.cloned().ok_or_else(|| problem!(errors::NO_WINDOW, name.span, &name.text))
    }

    fn window(&mut self, window: &ast::Window, nodes: &mut Vec<NodeId>) -> Result<WindowSummary> {
        let base = window.base.as_ref().map(|name| self.window_named(name)).transpose()?;
        let mut sorted_by = Vec::new();
        for key in &window.order_by {
            let node = self.expr_in(Clause { sets: self.system.policy().sets_in_windows, ..DEFINITION }, &key.expr)?;
            let node = self.sortable(node, key)?;
            sorted_by.push(self.ty(node));
            nodes.push(node);
        }
        for expr in &window.partition_by {
            let node = self.expr_in(Clause { sets: self.system.policy().sets_in_windows, ..DEFINITION }, expr)?;
            let node = self.fall_back_to_text(node)?;
            self.require_comparable(node, Need::Equality)?;
            nodes.push(node);
        }
        if let Some(base) = base {
            if !window.partition_by.is_empty() {
                return Err(problem!(errors::WINDOW_OVERRIDE, window.span, "PARTITION BY", base.name));
            }
            if !sorted_by.is_empty() && !base.sorted_by.is_empty() {
                return Err(problem!(errors::WINDOW_OVERRIDE, window.span, "ORDER BY", base.name));
            }
            if base.has_frame && !window.bare {
                return Err(problem!(errors::WINDOW_HAS_FRAME, window.span, base.name));
            }
            sorted_by.extend(base.sorted_by);
        }
        if let Some(frame) = &window.frame {
            self.frame(frame, &sorted_by, window.span, nodes)?;
        }
        Ok(WindowSummary {
            name: String::new(),
            sorted_by,
            has_frame: window.frame.is_some(),
            has_offset: self.frame_has_offset(window),
        })
    }

    fn frame(&mut self, frame: &ast::Frame, sorted_by: &[Type], span: Span, nodes: &mut Vec<NodeId>) -> Result<()> {
        if frame.unit == FrameUnit::Groups && sorted_by.is_empty() {
            return Err(problem!(errors::GROUPS_NEEDS_ORDER, span));
        }
        for bound in [&frame.start, &frame.end] {
            let (FrameBound::Preceding(offset) | FrameBound::Following(offset)) = bound else { continue };
            nodes.push(match (frame.unit, sorted_by) {
                (FrameUnit::Rows, _) => self.row_count(offset, "ROWS", Clause::plain("window ROWS"))?,
                (FrameUnit::Groups, _) => self.row_count(offset, "GROUPS", Clause::plain("window GROUPS"))?,
                (FrameUnit::Range, &[key]) => self.range_offset(offset, key)?,
                (FrameUnit::Range, _) => return Err(problem!(errors::RANGE_NEEDS_ONE_KEY, span)),
            });
        }
        Ok(())
    }

    /// The offset takes a type for which the sort key has an `in_range` function: its own, or else the key's, if there is a choice.
    fn range_offset(&mut self, offset: &ast::Expr, key: Type) -> Result<NodeId> {
        let start = self.next_node();
        let node = self.expr_in(Clause::plain("window RANGE"), offset)?;
        if self.reads_own_columns(start) {
            return Err(problem!(errors::CLAUSE_VARIABLES, offset.span, "RANGE"));
        }
        let in_range = || self.catalog.routines_named("in_range").map(|id| &*self.catalog.routine(id).parameters);
        // A system without these functions has no such rule.
        if in_range().next().is_none() {
            return Ok(node);
        }
        let (from, key) = (self.ty(node), operator_class(self.catalog, key.id, Need::Ordering).unwrap_or(key.id));
        let offered: Vec<TypeId> = in_range()
            .filter(|parameters| parameters.len() == 5 && parameters[0] == key)
            .map(|parameters| parameters[2])
            .collect();
        let reached: Vec<TypeId> =
            offered.iter().copied().filter(|&to| self.resolver().casts_implicitly(from, Type::of(to))).collect();
        let preferred = if from.is_unknown() { key } else { from.id };
        let to = match reached[..] {
            _ if offered.is_empty() => return Err(problem!(errors::RANGE_COLUMN, offset.span, key)),
            [] => return Err(problem!(errors::RANGE_OFFSET, offset.span, key, from)),
            [only] => only,
            _ if reached.contains(&preferred) => preferred,
            _ => return Err(problem!(errors::RANGE_AMBIGUOUS, offset.span, key, from)),
        };
        Ok(self.convert(node, Type::of(to), CastContext::Assignment, Reason::Clause("RANGE"))?.unwrap_or(node))
    }
}
