//! Lowers sqlparser's FROM items and joins, and extends them through its table hooks.

use sqlparser::ast as sql;
use sqlparser::tokenizer::Token;

use super::hooks::Cut;
use super::special::sql_value;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::grammar::Feature;
use crate::syntax::limits::Limit;
use crate::syntax::tokens::span_of;
use crate::syntax::words::Reservation;

/// What follows the word that sqlparser has taken for a table's name, as read by the alias hook.
#[derive(Default)]
pub(super) struct Suffix {
    span: Span,
    /// The word was LATERAL or ROWS, and these are the functions after it.
    functions: Option<FromKind>,
    alias: Option<Alias>,
    definitions: Vec<(Ident, TypeName)>,
    sample: Option<Box<TableSample>>,
    /// The hook cannot fail, so its error waits here.
    failed: bool,
}

impl Reader<'_, '_> {
    pub fn table_list(&mut self) -> Parsed<Vec<FromItem>> {
        self.list(Self::table_item)
    }

    #[inline(never)]
    pub fn table_item(&mut self) -> Parsed<FromItem> {
        let table = self.parser.parse_table_and_joins()?;
        self.lower_joins(table)
    }

    pub fn join_in_parentheses(&mut self) -> Parsed<FromItem> {
        self.bound_pending_joins()?;
        let join = self.table_item()?;
        self.require(matches!(join.kind, FromKind::Join(_)) && join.alias.is_none())?;
        Ok(join)
    }

    /// `[ONLY] name [*]`
    pub fn inherited_relation(&mut self) -> Parsed<Name> {
        let parenthesised = self.eat_any(&["only (", "only"]) == Some("only (");
        let name = self.relation_name()?;
        if parenthesised {
            self.expect(")")?;
        }
        self.eat("*");
        Ok(name)
    }

    /// The table hook, called one token into a FROM item. Returns whether an item can start so.
    pub fn begin_from_item(&mut self) -> bool {
        let dots = (0..).take_while(|&part| self.text_at(2 * part) == ".").count() as isize;
        let is_call = self.text_at(2 * dots) == "(";
        if is_call && !matches!(self.text_at(2 * dots + 1), ")" | "*") {
            self.hooks.function_in_from.set(Some(self.parser.index() - 1));
        }
        let word = self.text_at(-1);
        is_call
            || word == "lateral"
            || sql_value(word).is_some()
            || self.reservation_at(-1).is_some_and(Reservation::names_column)
    }

    /// sqlparser has come to the first argument of a function in FROM. Reading the whole call in its place gives FROM
    /// every form that an expression has. The closing parenthesis is left for sqlparser.
    #[inline(never)]
    pub fn whole_function_in_from(&mut self, start: usize) -> Parsed<Expr> {
        self.rewind_to(start);
        let call = self.table_function_call()?;
        self.parser.prev_token();
        Ok(call)
    }

    fn table_function_call(&mut self) -> Parsed<Expr> {
        self.require(matches!(self.token(), Token::Word(_)))?;
        let call = self.primary()?;
        let windowed = matches!(&call.kind, ExprKind::Call(call) if call.over.is_some() || call.filter.is_some());
        self.require(self.text_at(-1) == ")" && !windowed)?;
        Ok(call)
    }

    /// The alias hook, called one word past a FROM item. Returns whether that word belongs to the item.
    pub fn read_suffix(&mut self, explicit: bool) -> bool {
        let word = self.text_at(-1);
        let after_dot = self.text_at(-3) == ".";
        let functions = match (self.text_at(-2), word) {
            ("lateral", _) => !after_dot && self.has(Feature::ModernQueries),
            ("rows", "from") => !after_dot && self.at("("),
            _ => false,
        };
        let continues = word == "as" || word == "tablesample";
        if !functions && !self.reservation_at(-1).is_some_and(Reservation::names_column) && (explicit || !continues) {
            return false;
        }
        self.parser.prev_token();
        let start = self.span();
        let mut suffix = Suffix::default();
        if functions {
            self.parser.prev_token();
        }
        if let Err(error) = self.fill_suffix(&mut suffix, functions) {
            self.hooks.abort(&error, self.parser);
            suffix.failed = true;
        }
        suffix.span = self.since(start);
        self.hooks.suffixes.borrow_mut().push((start.start, Some(suffix)));
        true
    }

    fn fill_suffix(&mut self, suffix: &mut Suffix, functions: bool) -> Parsed<()> {
        if functions {
            suffix.functions = Some(self.functions()?);
        }
        let explicit = self.text_at(-1) != "as" && self.eat("as");
        let anonymous = explicit && self.at("(");
        if explicit || self.at_identifier() {
            let name = if anonymous { None } else { Some(self.identifier()?) };
            let typed = self.at("(") && (anonymous || !matches!(self.text_at(2), "," | ")"));
            if typed {
                suffix.definitions = self.parenthesised(Self::column_definition)?;
            }
            suffix.alias = Some(Alias { name, columns: if typed { Vec::new() } else { self.optional_columns()? } });
        }
        if self.eat("tablesample") {
            let (method, arguments) = (self.name()?, self.parenthesised(Self::expr)?);
            let repeatable = if self.eat("repeatable") { Some(self.parenthesised_expr()?) } else { None };
            suffix.sample = Some(Box::new(TableSample { method, arguments, repeatable }));
        }
        self.require(!self.at("("))
    }

    fn column_definition(&mut self) -> Parsed<(Ident, TypeName)> {
        let column = (self.identifier()?, self.type_name()?);
        if self.eat("collate") {
            self.name()?;
        }
        Ok(column)
    }

    /// `[LATERAL] f(…)` or `[LATERAL] ROWS FROM (…)`
    fn functions(&mut self) -> Parsed<FromKind> {
        // A function sees the items before it with or without the keyword.
        self.eat("lateral");
        let rows_from = self.eat("rows from");
        let listed = |reader: &mut Self| {
            let call = reader.table_function_call()?;
            let columns = if reader.eat("as") { reader.parenthesised(Self::column_definition)? } else { Vec::new() };
            Ok(FromFunction { call, columns })
        };
        let functions = match rows_from {
            true => self.parenthesised(listed)?,
            false => vec![FromFunction { call: self.table_function_call()?, columns: Vec::new() }],
        };
        Ok(FromKind::Functions { functions, rows_from, ordinality: self.eat("with ordinality") })
    }

    /// sqlparser recurses for each join that still lacks its ON, with no hook on the way that could stop it.
    pub fn bound_pending_joins(&self) -> Parsed<()> {
        let mut pending = 0_usize;
        for ahead in 1.. {
            match self.text_at(ahead) {
                "join" if !matches!(self.text_at(ahead - 1), "cross" | "natural") => pending += 1,
                "on" | "using" => pending = pending.saturating_sub(1),
                "select" => break,
                "" if matches!(self.token_at(ahead).token, Token::EOF) => break,
                _ => {}
            }
            if pending > Limit::Joins.maximum() {
                return Err(self.hooks.fail(span_of(self.token_at(ahead).span), SyntaxErrorKind::Limit(Limit::Joins)));
            }
        }
        Ok(())
    }

    pub fn lower_joins(&mut self, table: sql::TableWithJoins) -> Parsed<FromItem> {
        use sql::JoinOperator as Written;
        let outer = self.hooks.depth.take();
        let mut left = self.lower_factor(table.relation)?;
        for join in table.joins {
            let right = self.lower_factor(join.relation)?;
            let (kind, condition) = match join.join_operator {
                Written::CrossJoin(_) => (JoinKind::Inner, None),
                Written::Join(condition) | Written::Inner(condition) => (JoinKind::Inner, Some(condition)),
                Written::Left(condition) | Written::LeftOuter(condition) => (JoinKind::Left, Some(condition)),
                Written::Right(condition) | Written::RightOuter(condition) => (JoinKind::Right, Some(condition)),
                Written::FullOuter(condition) => (JoinKind::Full, Some(condition)),
                _ => return Err(self.unexpected_after(left.span)),
            };
            let (condition, end) = match condition {
                Some(condition) => self.lower_condition(condition, right.span)?,
                None => (JoinCondition::Cross, right.span),
            };
            let span = left.span.to(end);
            self.hooks.reach(self.hooks.depth.get().nested(), span)?;
            left =
                FromItem { span, kind: FromKind::Join(Box::new(Join { kind, left, right, condition })), alias: None };
        }
        self.hooks.reach(outer, left.span)?;
        Ok(left)
    }

    /// Also returns the join's last span.
    fn lower_condition(&self, condition: sql::JoinConstraint, right: Span) -> Parsed<(JoinCondition, Span)> {
        let (names, alias) = match condition {
            sql::JoinConstraint::On(marker) => {
                return Ok((JoinCondition::On(self.hooks.take(&marker)?), super::hooks::written_span(&marker)));
            }
            sql::JoinConstraint::Natural => return Ok((JoinCondition::Natural, right)),
            sql::JoinConstraint::None => return Err(self.unexpected_after(right)),
            sql::JoinConstraint::Using(names) => (names, None),
            sql::JoinConstraint::UsingAlias(names, alias) => (names, Some(self.lower_identifier(alias)?)),
        };
        let mut columns = Vec::new();
        for name in names {
            let parts = self.lower_parts(name)?;
            if let [first, _, ..] = &parts[..] {
                return Err(self.unexpected_after(first.span));
            }
            columns.extend(parts);
        }
        let closing = columns.last().map_or(right, |last| self.neighbour(last.span, 1));
        let end = alias.as_ref().map_or(closing, |alias| alias.span);
        Ok((JoinCondition::Using { columns, alias }, end))
    }

    /// The token `places` after the last one of `span` or, if that is negative, before its first.
    pub fn neighbour(&self, span: Span, places: isize) -> Span {
        let index = self.index_at(if places < 0 { span.start } else { span.end }).wrapping_sub(usize::from(places > 0));
        span_of(self.parser.token_at(index.wrapping_add_signed(places)).span)
    }

    #[inline(never)]
    fn lower_factor(&mut self, factor: sql::TableFactor) -> Parsed<FromItem> {
        let (span, kind, alias) = match factor {
            sql::TableFactor::Table { name, alias, args, with_ordinality, with_hints, .. } => {
                if let Some(hint) = with_hints.first() {
                    return Err(self.unexpected_at(self.neighbour(super::hooks::written_span(hint), -1)));
                }
                let (span, kind) = self.lower_named(name, args, with_ordinality)?;
                (span, kind, alias)
            }
            sql::TableFactor::Derived { lateral, subquery, alias, .. } => {
                let (span, kind) = self.lower_stub(&subquery, lateral)?;
                (span, kind, alias)
            }
            // `a JOIN b JOIN c ON … ON …`
            sql::TableFactor::NestedJoin { table_with_joins, alias: None } => {
                return self.lower_joins(*table_with_joins);
            }
            _ => return Err(self.unexpected()),
        };
        let item = FromItem { span, kind, alias: None };
        let mut item = match alias {
            Some(alias) => self.apply_suffix(item, span_of(alias.name.span).start)?,
            None => item,
        };
        if let FromKind::Functions { functions, .. } = &item.kind
            && let [FromFunction { call: Expr { kind: ExprKind::Unsupported(what), .. }, .. }] = functions[..]
        {
            item.kind = FromKind::Unsupported(what);
        }
        if let FromKind::Table { name, .. } = &item.kind
            && self.has(Feature::ModernQueries)
            && name.as_keyword() == "lateral"
        {
            return Err(self.unexpected_after(name.span));
        }
        Ok(item)
    }

    /// The subquery or join whose stub sqlparser has read as `(TABLE _)`.
    fn lower_stub(&self, mut query: &sql::Query, lateral: bool) -> Parsed<(Span, FromKind)> {
        while let sql::SetExpr::Query(inner) = &*query.body {
            query = inner;
        }
        let sql::SetExpr::Table(table) = &*query.body else { return Err(self.unexpected()) };
        let stub = table.table_name.as_ref().filter(|name| name.value.is_empty()).ok_or_else(|| self.unexpected())?;
        let kind = match self.take_cut(stub.span)? {
            Cut::Query(query) => FromKind::Subquery { query: Box::new(self.reject_modification(query)?), lateral },
            Cut::Join(join) if !lateral => join.kind,
            Cut::Join(_) => return Err(self.unexpected_at(span_of(stub.span))),
        };
        let inside = span_of(stub.span);
        Ok((self.neighbour(inside, -1).to(self.neighbour(inside, 1)), kind))
    }

    fn lower_named(
        &self,
        name: sql::ObjectName,
        arguments: Option<sql::TableFunctionArgs>,
        ordinality: bool,
    ) -> Parsed<(Span, FromKind)> {
        let parts = name.0.into_iter().filter_map(|part| match part {
            sql::ObjectNamePart::Identifier(part) => Some(super::reader::lower_label(part)),
            sql::ObjectNamePart::Function(_) => None,
        });
        let name = self.qualified(parts.collect())?;
        let call = match arguments.as_ref().map(|arguments| &arguments.args[..]) {
            None => {
                match sql_value(name.as_keyword()).filter(|_| !self.grammar.ordinary_words.contains(&&*name.name)) {
                    Some(value) => Expr { span: name.span, kind: ExprKind::SqlValue(value, None) },
                    None if ordinality => return Err(self.unexpected_after(name.span)),
                    None => return Ok((name.span, FromKind::Table { name, sample: None })),
                }
            }
            Some(star @ ([] | [sql::FunctionArg::Unnamed(sql::FunctionArgExpr::Wildcard)])) => {
                let span = name.span.to(self.neighbour(name.span, 2 + star.len() as isize));
                Expr { span, kind: ExprKind::Call(Box::new(Call { name, star: !star.is_empty(), ..Call::default() })) }
            }
            Some(
                [
                    sql::FunctionArg::Unnamed(sql::FunctionArgExpr::Expr(marker))
                    | sql::FunctionArg::Named { arg: sql::FunctionArgExpr::Expr(marker), .. },
                ],
            ) => self.hooks.take(marker)?,
            Some(_) => return Err(self.unexpected_at(self.neighbour(name.span, 2))),
        };
        let span = if ordinality { call.span.to(self.neighbour(call.span, 2)) } else { call.span };
        Ok((span, single_function(call, ordinality)))
    }

    fn apply_suffix(&self, mut item: FromItem, start: u32) -> Parsed<FromItem> {
        let mut suffixes = self.hooks.suffixes.borrow_mut();
        let index = suffixes.partition_point(|&(other, _)| other < start);
        let suffix = suffixes.get_mut(index).and_then(|(_, suffix)| suffix.take()).filter(|suffix| !suffix.failed);
        let Suffix { span, functions, alias, definitions, sample, .. } = suffix.ok_or_else(|| self.unexpected())?;
        item = FromItem { span: item.span.to(span), kind: functions.unwrap_or(item.kind), alias };
        match &mut item.kind {
            FromKind::Table { sample: place, .. } if definitions.is_empty() => *place = sample,
            _ if sample.is_some() => return Err(self.unexpected_at(span)),
            _ if definitions.is_empty() => {}
            FromKind::Functions { functions, .. } if matches!(&functions[..], [only] if only.columns.is_empty()) => {
                functions[0].columns = definitions;
            }
            _ => return Err(self.unexpected_at(definitions.first().map_or(span, |(_, ty)| ty.span))),
        }
        Ok(item)
    }
}

fn single_function(call: Expr, ordinality: bool) -> FromKind {
    let functions = vec![FromFunction { call, columns: Vec::new() }];
    FromKind::Functions { functions, rows_from: false, ordinality }
}
