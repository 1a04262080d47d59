//! Windows and their frames.

use sqlparser::ast::WindowFrameUnits;
use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::parser::cursor::{OPEN, refuse_with};
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn over_clause(&mut self) -> Parsed<Option<Box<Window>>> {
        self.after(K::OVER, |parser| {
            if parser.at(OPEN) {
                return parser.window_specification().map(Box::new);
            }
            let name = parser.col_id()?;
            Ok(Box::new(Window { span: name.span, base: Some(name), bare: true, ..Window::default() }))
        })
    }

    pub fn window_definition(&mut self) -> Parsed<(Ident, Window)> {
        let name = self.col_id()?;
        self.expect(K::AS)?;
        let window = Window { span: name.span, ..self.window_specification()? };
        Ok((name, window))
    }

    fn window_specification(&mut self) -> Parsed<Window> {
        let start = self.span();
        let window = self.parenthesised(|parser| {
            let is_named = parser.at_col_id() && !parser.at(K::PARTITION) && !parser.at_frame();
            Ok(Window {
                base: if is_named { Some(parser.col_id()?) } else { None },
                partition_by: parser.after([K::PARTITION, K::BY], Self::expr_list)?.unwrap_or_default(),
                order_by: parser.opt_sort_clause()?,
                frame: parser.opt_frame_clause()?,
                ..Window::default()
            })
        })?;
        Ok(Window { span: self.since(start), ..window })
    }

    fn at_frame(&self) -> bool {
        matches!(self.keyword(), K::RANGE | K::ROWS | K::GROUPS)
    }

    fn opt_frame_clause(&mut self) -> Parsed<Option<Frame>> {
        if !self.at_frame() {
            return Ok(None);
        }
        let unit = match self.production(|cursor| cursor.parse_window_frame_units())? {
            WindowFrameUnits::Rows => FrameUnit::Rows,
            WindowFrameUnits::Range => FrameUnit::Range,
            WindowFrameUnits::Groups => FrameUnit::Groups,
        };
        let (start, end) = self.frame_extent()?;
        // `opt_window_exclusion_clause`, which has no bearing on types.
        self.eat_phrase(&["exclude current row", "exclude group", "exclude ties", "exclude no others"]);
        Ok(Some(Frame { unit, start, end }))
    }

    fn frame_extent(&mut self) -> Parsed<(FrameBound, FrameBound)> {
        use FrameBound::{CurrentRow, Following, Preceding, UnboundedFollowing, UnboundedPreceding};
        // BETWEEN may also name a column.
        let has_end = self.starts_expr_at(1) && self.keyword_at(1) != K::BETWEEN && self.eat(K::BETWEEN);
        let (start, start_span) = self.frame_bound()?;
        let (end, end_span) =
            if has_end { self.expect(K::AND).and_then(|()| self.frame_bound())? } else { (CurrentRow, start_span) };
        match (&start, &end) {
            (UnboundedFollowing, _) => refuse_with(start_span, &phrases::FRAME_START, ""),
            (_, UnboundedPreceding) => refuse_with(end_span, &phrases::FRAME_END, ""),
            (CurrentRow, Preceding(_)) => refuse_with(end_span, &phrases::FRAME_PRECEDING, "current"),
            (Following(_), _) if !has_end => refuse_with(start_span, &phrases::FRAME_ENDS_AT_CURRENT_ROW, ""),
            (Following(_), Preceding(_) | CurrentRow) => refuse_with(end_span, &phrases::FRAME_PRECEDING, "following"),
            _ => Ok((start, end)),
        }
    }

    fn frame_bound(&mut self) -> Parsed<(FrameBound, Span)> {
        let start = self.span();
        let bound = if self.eat([K::UNBOUNDED, K::PRECEDING]) {
            FrameBound::UnboundedPreceding
        } else if self.eat([K::UNBOUNDED, K::FOLLOWING]) {
            FrameBound::UnboundedFollowing
        } else if self.eat([K::CURRENT, K::ROW]) {
            FrameBound::CurrentRow
        } else {
            let offset = self.a_expr()?;
            match self.expect_one_of(&[K::PRECEDING, K::FOLLOWING])? {
                K::PRECEDING => FrameBound::Preceding(offset),
                _ => FrameBound::Following(offset),
            }
        };
        Ok((bound, self.since(start)))
    }
}
