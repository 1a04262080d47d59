//! The prefix hook: literals, names, brackets and prefix operators.

use sqlparser::tokenizer::Token;

use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Class, Feature};
use crate::syntax::tokens::span_of;
use crate::syntax::words::Reservation;

impl Reader<'_, '_> {
    pub fn operand(&mut self) -> Parsed<Expr> {
        if let Some(start) = self.hooks.function_in_from.take() {
            return self.whole_function_in_from(start);
        }
        if self.at_prefix_operator() {
            return self.prefix_operation();
        }
        let restricted = self.hooks.restricted.replace(false);
        let primary = self.primary()?;
        self.hooks.restricted.set(restricted);
        self.indirection(primary)
    }

    pub fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { span: self.since(start), kind }
    }

    fn at_prefix_operator(&self) -> bool {
        match self.token() {
            Token::CustomBinaryOperator(_) => true,
            _ => self.at("not") || self.at("operator (") && self.has(Feature::FreeOperators),
        }
    }

    #[inline(never)]
    fn prefix_operation(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if self.at("not") {
            self.require(!self.hooks.restricted.get())?;
            self.advance(1);
            let operand = self.expr_above(self.grammar.precedence(Class::Not))?;
            return Ok(self.node(start, ExprKind::Not(Box::new(operand))));
        }
        let has_postfix = self.grammar.precedence(Class::Postfix) > 0;
        let class = match self.text() {
            "+" | "-" => Class::Sign,
            "%" if has_postfix => Class::Multiply,
            "^" if has_postfix => Class::Power,
            "/" | "%" | "^" | "<" | ">" | "=" | "<=" | ">=" | "<>" => return Err(self.unexpected()),
            _ => self.require(self.has(Feature::FreeOperators)).map(|()| Class::Other)?,
        };
        let name = self.operator_name()?;
        let negates = class == Class::Sign && name.name == "-";
        let signed = negates && self.has(Feature::SignedNumbers) && matches!(self.token(), Token::Number(..));
        let mut operand = if signed { self.primary()? } else { self.expr_above(self.grammar.precedence(class))? };
        if negates && let ExprKind::Literal(Literal::Integer(digits) | Literal::Decimal(digits)) = &mut operand.kind {
            match digits.strip_prefix('-') {
                Some(positive) => *digits = positive.into(),
                None if digits.bytes().all(|digit| digit == b'0') => {}
                None => digits.insert(0, '-'),
            }
            return Ok(self.node(start, operand.kind));
        }
        let operator = Operator { name, left: None, right: Some(operand), keywords: None };
        Ok(self.node(start, ExprKind::Operator(Box::new(operator))))
    }

    pub fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.token() {
            Token::LParen => return self.bracketed(),
            Token::Word(_) => return self.word_primary(),
            Token::Number(digits, _) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                ExprKind::Literal(Literal::Integer(digits.clone()))
            }
            Token::Number(text, _) => ExprKind::Literal(Literal::Decimal(text.clone())),
            Token::EscapedStringLiteral(text) => ExprKind::Literal(Literal::String(text.clone())),
            Token::SingleQuotedByteStringLiteral(digits) => ExprKind::Literal(Literal::Bits(digits.clone())),
            Token::HexStringLiteral(digits) => ExprKind::Literal(Literal::Hex(digits.clone())),
            Token::Placeholder(number) => ExprKind::Parameter(number.parse().map_err(|_| self.unexpected())?),
            _ => return Err(self.unexpected()),
        };
        self.advance(1);
        Ok(Expr { span: start, kind })
    }

    #[inline(never)]
    fn bracketed(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if self.at_subquery() {
            let query = self.subquery()?;
            return Ok(self.node(start, ExprKind::Subquery(SubqueryKind::Scalar, query)));
        }
        self.advance(1);
        if self.at(")") {
            // The empty grouping set.
            self.hooks.unclaimed.borrow_mut().push(self.span());
        }
        let mut fields = self.list_until(")", Self::expr)?;
        if fields.len() == 1
            && let Some(inner) = fields.pop()
        {
            return if self.has(Feature::CalciteExpressions) {
                self.after_parentheses(inner, start)
            } else {
                Ok(inner)
            };
        }
        let row = self.node(start, ExprKind::Row { fields, explicit: false });
        self.after_row(row)
    }

    /// `(a - b) DAY`, and `(x) -> body`.
    #[inline(never)]
    fn after_parentheses(&mut self, inner: Expr, start: Span) -> Parsed<Expr> {
        if self.at("->") {
            return self.lambda(vec![inner], start);
        }
        let subtracts = matches!(&inner.kind, ExprKind::Operator(op) if op.name.name == "-" && op.left.is_some());
        if !subtracts || self.interval_field().is_none() {
            return Ok(inner);
        }
        let target = self.interval_type(self.span())?;
        let cast = Cast { operand: inner, target, syntax: CastSyntax::IntervalQualifier };
        Ok(self.node(start, ExprKind::Cast(Box::new(cast))))
    }

    fn lambda(&mut self, columns: Vec<Expr>, start: Span) -> Parsed<Expr> {
        let mut parameters = Vec::new();
        for column in columns {
            match column.kind {
                ExprKind::Column(name) if name.len() == 1 => parameters.extend(name),
                _ => return Err(self.unexpected()),
            }
        }
        self.expect("->")?;
        let body = self.expr()?;
        Ok(self.node(start, ExprKind::Lambda(parameters, Box::new(body))))
    }

    /// OVERLAPS takes two rows as they are written, and binds before any operator.
    #[inline(never)]
    pub fn after_row(&mut self, row: Expr) -> Parsed<Expr> {
        let start = row.span;
        match (row.kind, self.period_operator()) {
            (ExprKind::Row { fields, .. }, Some(operator)) => self.compare_periods(operator, fields, start),
            (ExprKind::Row { fields, explicit: false }, _)
                if self.at("->") && self.has(Feature::CalciteExpressions) =>
            {
                self.lambda(fields, start)
            }
            (kind, _) => Ok(Expr { span: start, kind }),
        }
    }

    fn word_primary(&mut self) -> Parsed<Expr> {
        if self.at_typed_literal() {
            return self.typed_literal();
        }
        if self.text_at(1) != "."
            && let Some(expr) = self.keyword_primary()?
        {
            return Ok(expr);
        }
        self.column_or_call()
    }

    #[inline(never)]
    fn column_or_call(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let reservation = self.reservation_at(0).unwrap_or(Reservation::Reserved);
        self.require(reservation != Reservation::Reserved)?;
        let parts = self.dotted()?;
        let is_call = self.at("(");
        let fits = if is_call && parts.len() == 1 { reservation.names_function() } else { reservation.names_column() };
        self.require(fits)?;
        if is_call {
            let name = self.qualified(parts)?;
            return self.call(name);
        }
        if self.eat(".*") {
            return Ok(self.node(start, ExprKind::Star(parts)));
        }
        let column = self.node(start, ExprKind::Column(parts));
        if self.at("->") && self.has(Feature::CalciteExpressions) {
            self.lambda(vec![column], start)
        } else {
            Ok(column)
        }
    }

    /// Whether a type's name and then a string come next.
    fn at_typed_literal(&self) -> bool {
        let mut ahead = 1;
        loop {
            ahead += match self.text_at(ahead) {
                "." => 2,
                "precision" | "varying" | "character" | "char" | "with" | "without" | "time" | "zone" => 1,
                "(" => {
                    let is_modifier = |ahead: &isize| {
                        matches!(self.token_at(*ahead).token, Token::Number(..) | Token::Comma)
                            || self.text_at(*ahead) == "-"
                    };
                    let close = (ahead + 1..).take_while(is_modifier).count() as isize + 1;
                    if close == 1 || self.text_at(ahead + close) != ")" {
                        return false;
                    }
                    close + 1
                }
                _ => return self.is_string_at(ahead) && self.reservation_at(0) != Some(Reservation::Reserved),
            };
        }
    }

    #[inline(never)]
    fn typed_literal(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let is_interval = self.at("interval") && self.is_string_at(1);
        let mut target = self.simple_type()?;
        let (span, text) = self.string()?;
        if is_interval && self.interval_field().is_some() {
            target = self.interval_type(start)?;
        }
        // `char 'abc'` keeps its length, where `'abc'::char` is cut to one.
        if let TypeKind::Named(named) = &mut target.kind
            && core::mem::take(&mut named.default_modifiers)
        {
            named.modifiers.clear();
        }
        Ok(self.typed_string(start, Expr { span, kind: ExprKind::Literal(Literal::String(text)) }, target))
    }

    pub fn typed_string(&self, start: Span, operand: Expr, target: TypeName) -> Expr {
        self.node(start, ExprKind::Cast(Box::new(Cast { operand, target, syntax: CastSyntax::TypedLiteral })))
    }

    /// Subscripts and fields. PostgreSQL allows them only after a name, a parameter or parentheses.
    #[inline(never)]
    fn indirection(&mut self, base: Expr) -> Parsed<Expr> {
        if !matches!(self.text(), "[" | "." | ".*") {
            return Ok(base);
        }
        let parenthesised = self.previous_span().end > base.span.end;
        let allowed = matches!(
            base.kind,
            ExprKind::Column(_) | ExprKind::Parameter(_) | ExprKind::Subquery(SubqueryKind::Scalar, _)
        );
        self.require(parenthesised || allowed || self.has(Feature::FreeSubscripts))?;
        let start = if parenthesised { self.opening_of_last() } else { base.span };
        let steps = self.steps()?;
        Ok(self.node(start, ExprKind::Indirection(Box::new(base), steps)))
    }

    /// The parenthesis that the one just taken closes.
    pub fn opening_of_last(&self) -> Span {
        let mut depth = 0;
        let opens = |&back: &isize| {
            depth += isize::from(self.text_at(-back) == ")") - isize::from(self.text_at(-back) == "(");
            depth == 0
        };
        let back = (1..=self.parser.index() as isize).find(opens);
        span_of(self.token_at(-back.unwrap_or(1)).span)
    }

    pub fn steps(&mut self) -> Parsed<Vec<Step>> {
        let mut steps = Vec::new();
        loop {
            let start = self.span();
            let kind = match self.eat_any(&[".", ".*", "["]) {
                Some("[") => self.subscript()?,
                Some(".*") => StepKind::Star,
                Some(_) => StepKind::Field(self.label()?),
                None => return Ok(steps),
            };
            let is_star = matches!(kind, StepKind::Star);
            steps.push(Step { span: self.since(start), kind });
            self.require(!is_star || !matches!(self.text(), "[" | "." | ".*"))?;
        }
    }

    fn subscript(&mut self) -> Parsed<StepKind> {
        let low = if self.at(":") { None } else { Some(self.expr()?) };
        let kind = match (low, self.eat(":")) {
            (Some(index), false) => StepKind::Subscript(index),
            (low, _) => StepKind::Slice(low, if self.at("]") { None } else { Some(self.expr()?) }),
        };
        self.expect("]")?;
        Ok(kind)
    }
}
