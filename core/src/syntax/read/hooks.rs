//! The sqlparser dialect. Each hook builds one of our nodes, keeps it in a side table and returns a marker for it.

use core::cell::{Cell, RefCell};
use core::fmt;

use sqlparser::ast as sql;
use sqlparser::dialect::Dialect;
use sqlparser::keywords::Keyword;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Token;

use super::from::Suffix;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::{Expr, ExprKind, FromItem, Ident, NewRelation, Query, TypeName};
use crate::syntax::error::{SyntaxError, SyntaxErrorKind};
use crate::syntax::grammar::{Feature, Grammar};
use crate::syntax::limits::{Depth, Limit};
use crate::syntax::tokens::{index_of, locate, span_of, text_of};
use crate::syntax::words;

/// Stands for the error in [`Hooks::error`]. It is the only error that sqlparser never backtracks over.
const ABORT: ParserError = ParserError::RecursionLimitExceeded;

/// What a stub stands for.
pub(super) enum Cut {
    Query(Query),
    Join(FromItem),
}

type ReadCut = Result<(Cut, Depth), Box<SyntaxError>>;

pub(super) struct Hooks {
    pub grammar: &'static Grammar,
    expressions: RefCell<Vec<Option<(Expr, Depth)>>>,
    /// The type that sqlparser's CAST has just asked for.
    pub cast_target: Cell<Option<TypeName>>,
    pub cuts: RefCell<Vec<Option<ReadCut>>>,
    /// What the alias hook has read, in order of where it starts.
    pub suffixes: RefCell<Vec<(u32, Option<Suffix>)>>,
    /// Tokens that are valid in one place only, such as VARIADIC, until that place claims them.
    pub unclaimed: RefCell<Vec<Span>>,
    /// The name in `VARIADIC name => value`, until the call claims it.
    pub variadic_name: Cell<Option<Ident>>,
    /// The target of SELECT INTO, until the statement claims it.
    pub select_into: Cell<Option<NewRelation>>,
    /// The first token of a function in FROM, while sqlparser is on its way to the arguments.
    pub function_in_from: Cell<Option<usize>>,
    /// In gram.y's `b_expr`, which leaves AND, IN, NOT and the like to what surrounds it.
    pub restricted: Cell<bool>,
    /// The deepest of the nodes that the one being built has taken so far.
    pub depth: Cell<Depth>,
    /// How many hooks are running inside one another.
    running: Cell<usize>,
    pub end: Cell<Span>,
    error: Cell<Option<Box<SyntaxError>>>,
}

impl Hooks {
    pub fn new(grammar: &'static Grammar) -> Hooks {
        Hooks {
            grammar,
            expressions: RefCell::default(),
            cast_target: Cell::default(),
            cuts: RefCell::default(),
            suffixes: RefCell::default(),
            unclaimed: RefCell::default(),
            variadic_name: Cell::default(),
            select_into: Cell::default(),
            function_in_from: Cell::default(),
            restricted: Cell::default(),
            depth: Cell::default(),
            running: Cell::default(),
            end: Cell::default(),
            error: Cell::default(),
        }
    }

    /// Forgets whatever a piece that failed has left behind.
    pub fn begin(&self, end: Span) {
        self.expressions.borrow_mut().clear();
        self.suffixes.borrow_mut().clear();
        self.unclaimed.borrow_mut().clear();
        self.select_into.take();
        self.function_in_from.take();
        self.restricted.take();
        self.depth.take();
        self.running.take();
        self.end.set(end);
    }

    pub fn fail(&self, span: Span, kind: SyntaxErrorKind) -> ParserError {
        self.raise(SyntaxError::new(span, kind))
    }

    /// Keeps the first error only.
    pub fn raise(&self, error: Box<SyntaxError>) -> ParserError {
        self.error.set(self.error.take().or(Some(error)));
        ABORT
    }

    /// Our own error if there is one, or else one at the token that sqlparser's message locates.
    pub fn take_error(&self, error: &ParserError, parser: &Parser) -> Box<SyntaxError> {
        let located = || {
            let ParserError::ParserError(message) = error else { return None };
            if message.ends_with("EOF") {
                return Some(self.end.get());
            }
            let (line, column) = message.rsplit_once(" at Line: ")?.1.split_once(", Column: ")?;
            Some(Span::new(line.parse::<u32>().ok()?.checked_sub(1)?, column.parse().ok()?))
        };
        let next =
            || Some(parser.peek_token_ref()).filter(|next| next.token != Token::EOF).map(|next| span_of(next.span));
        let span = || located().or_else(next).unwrap_or(self.end.get());
        self.error.take().unwrap_or_else(|| SyntaxError::new(span(), SyntaxErrorKind::Unexpected))
    }

    pub fn abort(&self, error: &ParserError, parser: &Parser) -> ParserError {
        self.raise(self.take_error(error, parser))
    }

    /// Accounts for a node that reaches this deep.
    pub fn reach(&self, depth: Depth, span: Span) -> Parsed<()> {
        self.depth.set(self.depth.get().max(depth));
        depth.passed().map_or(Ok(()), |limit| Err(self.fail(span, SyntaxErrorKind::Limit(limit))))
    }

    /// Bounds the recursion on the way down, before there is a tree to measure.
    pub fn enter(&self, span: Span) -> Parsed<()> {
        self.running.set(self.running.get() + 1);
        if self.running.get() > Limit::Nesting.maximum() {
            return Err(self.fail(span, SyntaxErrorKind::Limit(Limit::Nesting)));
        }
        Ok(())
    }

    pub fn leave(&self) {
        self.running.set(self.running.get().saturating_sub(1));
    }

    /// The node that `marker` stands for.
    pub fn take(&self, marker: &sql::Expr) -> Parsed<Expr> {
        let (expr, depth) = self.take_measured(marker)?;
        self.depth.set(self.depth.get().max(depth));
        Ok(expr)
    }

    fn take_measured(&self, marker: &sql::Expr) -> Parsed<(Expr, Depth)> {
        let sql::Expr::Value(marker) = marker else { return Err(ABORT) };
        let mut expressions = self.expressions.borrow_mut();
        let node = expressions.get_mut(index_of(marker.span)).and_then(Option::take);
        while let Some(None) = expressions.last() {
            expressions.pop();
        }
        node.ok_or(ABORT)
    }

    /// `written` is the node's span with any parentheses.
    #[inline(never)]
    fn store(&self, expr: Expr, depth: Depth, written: Span) -> Parsed<sql::Expr> {
        if let Some(limit) = depth.passed() {
            return Err(self.fail(written, SyntaxErrorKind::Limit(limit)));
        }
        let mut expressions = self.expressions.borrow_mut();
        let span = locate(written, expressions.len());
        expressions.push(Some((expr, depth)));
        Ok(sql::Expr::Value(sql::ValueWithSpan { value: sql::Value::Null, span }))
    }

    fn prefix(&self, reader: &mut Reader) -> Parsed<sql::Expr> {
        let start = reader.span();
        self.enter(start)?;
        let outer = self.depth.take();
        let expr = reader.operand()?;
        let inner = self.depth.replace(outer);
        self.leave();
        let written = reader.since(start);
        let parenthesised = expr.span.start > start.start;
        self.store(expr, if parenthesised { inner } else { inner.nested() }, written)
    }

    fn infix(&self, reader: &mut Reader, marker: &sql::Expr) -> Parsed<sql::Expr> {
        let start = written_span(marker);
        self.enter(reader.span())?;
        let (left, left_depth) = self.take_measured(marker)?;
        let continues_chain = matches!(left.kind, ExprKind::Operator(_));
        let outer = self.depth.take();
        let kind = reader.operation(left, start)?;
        let right_depth = self.depth.replace(outer).nested();
        self.leave();
        let chained = continues_chain && matches!(kind, ExprKind::Operator(_));
        let depth = right_depth.max(if chained { left_depth.chained() } else { left_depth.nested() });
        let span = reader.since(start);
        self.store(Expr { span, kind }, depth, span)
    }
}

/// The span of the expression that `marker` stands for, with any parentheses.
pub(super) fn written_span(marker: &sql::Expr) -> Span {
    if let sql::Expr::Value(marker) = marker { span_of(marker.span) } else { Span::default() }
}

impl fmt::Debug for Hooks {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Hooks")
    }
}

impl Dialect for Hooks {
    fn parse_prefix(&self, parser: &mut Parser) -> Option<Parsed<sql::Expr>> {
        Some(self.prefix(&mut Reader::new(parser, self)).map_err(|error| self.abort(&error, parser)))
    }

    fn parse_infix(&self, parser: &mut Parser, left: &sql::Expr, _precedence: u8) -> Option<Parsed<sql::Expr>> {
        Some(self.infix(&mut Reader::new(parser, self), left).map_err(|error| self.abort(&error, parser)))
    }

    fn get_next_precedence(&self, parser: &Parser) -> Option<Parsed<u8>> {
        Some(Ok(super::operators::next_class(parser, self).map_or(0, |class| self.grammar.precedence(class))))
    }

    fn parse_data_type(&self, parser: &mut Parser) -> Option<Parsed<sql::DataType>> {
        let target = Reader::new(parser, self).type_with_nullability().map_err(|error| self.abort(&error, parser));
        Some(target.map(|target| self.cast_target.set(Some(target))).map(|()| sql::DataType::Unspecified))
    }

    fn is_select_item_alias(&self, explicit: bool, _keyword: &Keyword, parser: &mut Parser) -> bool {
        let word = text_of(&parser.get_current_token().token);
        explicit || self.grammar.has(Feature::BareAliases) && !words::needs_as(word)
    }

    fn is_table_factor(&self, _keyword: &Keyword, parser: &mut Parser) -> bool {
        Reader::new(parser, self).begin_from_item()
    }

    fn is_table_factor_alias(&self, explicit: bool, _keyword: &Keyword, parser: &mut Parser) -> bool {
        Reader::new(parser, self).read_suffix(explicit)
    }

    // The tokens arrive ready made.
    fn is_identifier_start(&self, _: char) -> bool {
        false
    }

    fn is_identifier_part(&self, _: char) -> bool {
        false
    }

    fn supports_empty_projections(&self) -> bool {
        self.grammar.has(Feature::EmptySelect)
    }

    fn supports_filter_during_aggregation(&self) -> bool {
        true
    }

    fn supports_left_associative_joins_without_parens(&self) -> bool {
        false
    }

    fn supports_named_fn_args_with_assignment_operator(&self) -> bool {
        self.grammar.has(Feature::NamedArguments)
    }

    fn supports_named_fn_args_with_rarrow_operator(&self) -> bool {
        self.grammar.has(Feature::NamedArguments)
    }

    fn supports_order_by_using_operator(&self) -> bool {
        true
    }

    fn supports_table_inheritance_markers(&self) -> bool {
        true
    }
}
