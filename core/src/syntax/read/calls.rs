//! Lowers sqlparser's function calls, windows and sort keys.

use sqlparser::ast as sql;

use super::hooks::written_span;
use super::reader::{builtin, lower_label};
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::Refusal;
use crate::syntax::grammar::Feature;
use crate::syntax::scan::is_operator_byte;

/// The call of a built-in function that the keywords at `span` stand for.
pub(super) fn implied_call(function: &str, span: Span, values: Vec<Expr>) -> ExprKind {
    let arguments = values.into_iter().map(|value| Argument { name: None, value }).collect();
    ExprKind::Call(Box::new(Call { name: builtin(function, span), arguments, sql_syntax: true, ..Call::default() }))
}

impl Reader<'_, '_> {
    /// Reads from the parenthesis after `name`.
    #[inline(never)]
    pub fn call(&mut self, name: Name) -> Parsed<Expr> {
        let sql::Expr::Function(function) = &mut self.parser.parse_function(sql::ObjectName(Vec::new()))? else {
            return Err(self.unexpected());
        };
        let start = name.span;
        let call = self.lower_call(name, function)?;
        Ok(self.node(start, ExprKind::Call(call)))
    }

    #[inline(never)]
    fn lower_call(&mut self, name: Name, function: &mut sql::Function) -> Parsed<Box<Call>> {
        let mut call = Box::new(Call { name, ..Call::default() });
        let sql::FunctionArguments::List(list) = &mut function.args else { return Err(self.unexpected()) };
        call.distinct = matches!(list.duplicate_treatment, Some(sql::DuplicateTreatment::Distinct));
        call.star =
            matches!(list.args[..], [sql::FunctionArg::Unnamed(sql::FunctionArgExpr::Wildcard)]) && !call.distinct;
        if !call.star {
            self.lower_arguments(&mut call, core::mem::take(&mut list.args))?;
        }
        for clause in &list.clauses {
            let (sql::FunctionArgumentClause::OrderBy(keys), true) = (clause, self.has(Feature::ModernQueries)) else {
                return Err(self.unexpected_after(call.arguments.last().map_or(call.name.span, |last| last.value.span)));
            };
            call.order_by = self.lower_sort_keys(keys)?;
        }
        if !function.within_group.is_empty() {
            let conflicts = [
                (!call.order_by.is_empty(), Refusal::WithinGroupOrder),
                (call.distinct, Refusal::WithinGroupWith("DISTINCT")),
                (call.variadic, Refusal::WithinGroupWith("VARIADIC")),
            ];
            if let Some(&(_, refusal)) = conflicts.iter().find(|(conflict, _)| *conflict) {
                return Err(self.refuse(self.since(call.name.span), refusal));
            }
            call.order_by = self.lower_sort_keys(&function.within_group)?;
            call.within_group = true;
        }
        call.filter = self.take_optional(function.filter.as_deref())?;
        call.ignore_nulls = function.null_treatment.map(|nulls| matches!(nulls, sql::NullTreatment::IgnoreNulls));
        call.over = match function.over.take() {
            Some(sql::WindowType::WindowSpec(window)) => {
                Some(Box::new(self.lower_window(window, self.since(self.opening_of_last()))?))
            }
            Some(sql::WindowType::NamedWindow(name)) => {
                let name = self.lower_identifier(name)?;
                Some(Box::new(Window { span: name.span, base: Some(name), bare: true, ..Window::default() }))
            }
            None => None,
        };
        Ok(call)
    }

    fn lower_arguments(&mut self, call: &mut Call, arguments: Vec<sql::FunctionArg>) -> Parsed<()> {
        let unit = self.grammar.unit_arguments.iter().find(|(function, _)| *function == call.name.name);
        let count = arguments.len();
        for (position, argument) in arguments.into_iter().enumerate() {
            let (name, marker) = match argument {
                sql::FunctionArg::Named { name, arg: sql::FunctionArgExpr::Expr(marker), .. } => (Some(name), marker),
                sql::FunctionArg::Unnamed(sql::FunctionArgExpr::Expr(marker)) => (None, marker),
                _ => return Err(self.unexpected_after(call.name.span)),
            };
            let mut argument = Argument { name: name.map(lower_label), value: self.hooks.take(&marker)? };
            if position + 1 == count && self.claim(written_span(&marker).start) {
                call.variadic = true;
                argument.name = self.hooks.variadic_name.take();
            }
            if unit.is_some_and(|&(_, unit)| unit == position)
                && let ExprKind::Column(parts) = &mut argument.value.kind
                && let [word] = &mut parts[..]
            {
                argument.value.kind = ExprKind::Keyword(core::mem::take(&mut word.text));
            }
            call.arguments.push(argument);
        }
        Ok(())
    }

    /// `VARIADIC [name =>] value`, which only the last argument of a call claims.
    pub fn variadic_argument(&mut self) -> Parsed<Expr> {
        let keyword = self.span();
        self.advance(1);
        let mut name = None;
        if matches!(self.text_at(1), "=>" | ":=") {
            name = Some(self.label()?);
            self.advance(1);
        }
        let value = self.expr()?;
        self.hooks.unclaimed.borrow_mut().push(keyword);
        self.hooks.variadic_name.set(name);
        Ok(value)
    }

    pub fn lower_sort_keys(&self, keys: &[sql::OrderByExpr]) -> Parsed<Vec<SortKey>> {
        let mut lowered = Vec::new();
        for key in keys {
            let expr = self.hooks.take(&key.expr)?;
            let using = match &key.options.sort {
                Some(sql::OrderBySort::Using(operator)) => Some(self.lower_sort_operator(operator, expr.span)?),
                _ => None,
            };
            let descending = matches!(key.options.sort, Some(sql::OrderBySort::Desc));
            lowered.push(SortKey { expr, descending, using, nulls_first: key.options.nulls_first });
        }
        Ok(lowered)
    }

    /// sqlparser takes any token after USING, and does not say where it stood.
    fn lower_sort_operator(&self, operator: &sql::ObjectName, span: Span) -> Parsed<Name> {
        let mut parts = operator.0.iter().rev().filter_map(|part| Some(part.as_ident()?.value.clone()));
        let name = parts.next().filter(|name| name.as_bytes().iter().all(is_operator_byte));
        Ok(Name { span, name: name.ok_or_else(|| self.unexpected_after(span))?, schema: parts.next() })
    }

    pub fn lower_window(&self, window: sql::WindowSpec, span: Span) -> Parsed<Window> {
        Ok(Window {
            span,
            base: window.window_name.map(|name| self.lower_identifier(name)).transpose()?,
            bare: false,
            partition_by: self.take_all(&window.partition_by)?,
            order_by: self.lower_sort_keys(&window.order_by)?,
            frame: window.window_frame.as_ref().map(|frame| self.lower_frame(frame, span)).transpose()?,
        })
    }

    fn lower_frame(&self, frame: &sql::WindowFrame, span: Span) -> Parsed<Frame> {
        use FrameBound::{CurrentRow, Following, Preceding, UnboundedFollowing, UnboundedPreceding};
        let lower_bound = |bound: Option<&sql::WindowFrameBound>| -> Parsed<FrameBound> {
            Ok(match bound {
                None | Some(sql::WindowFrameBound::CurrentRow) => CurrentRow,
                Some(sql::WindowFrameBound::Preceding(offset)) => {
                    self.take_optional(offset.as_deref())?.map_or(UnboundedPreceding, Preceding)
                }
                Some(sql::WindowFrameBound::Following(offset)) => {
                    self.take_optional(offset.as_deref())?.map_or(UnboundedFollowing, Following)
                }
            })
        };
        let unit = match frame.units {
            sql::WindowFrameUnits::Rows => FrameUnit::Rows,
            sql::WindowFrameUnits::Range => FrameUnit::Range,
            sql::WindowFrameUnits::Groups => FrameUnit::Groups,
        };
        let (start, end) = (lower_bound(Some(&frame.start_bound))?, lower_bound(frame.end_bound.as_ref())?);
        let refusal = match (&start, &end) {
            (UnboundedFollowing, _) => Refusal::FrameStart,
            (_, UnboundedPreceding) => Refusal::FrameEnd,
            (CurrentRow, Preceding(_)) => Refusal::FrameFromCurrentRow,
            (Following(_), CurrentRow) if frame.end_bound.is_none() => Refusal::FrameEndsAtCurrentRow,
            (Following(_), Preceding(_) | CurrentRow) => Refusal::FrameFromFollowing,
            _ => return Ok(Frame { unit, start, end }),
        };
        Err(self.refuse(span, refusal))
    }
}
