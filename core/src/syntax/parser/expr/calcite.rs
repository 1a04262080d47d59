//! The expressions that Calcite has and gram.y lacks.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::calls::{plain_call, unnamed};
use super::primary::typed;
use super::special::Form;
use super::{implied_call, literal};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::types::spelled_type;
use crate::syntax::parser::{Parsed, Parser};

const PERIOD_OPERATORS: [&str; 7] =
    ["overlaps", "contains", "equals", "precedes", "succeeds", "immediately precedes", "immediately succeeds"];

impl<'s> Parser<'s> {
    /// The form that the next keyword starts, where Calcite reads it differently or alone.
    pub(super) fn calcite_form(&self) -> Option<Form<'s>> {
        if !self.has(Feature::CalciteExpressions) {
            return None;
        }
        let form: Form = match (self.keyword(), self.token_at(1)) {
            (K::UNKNOWN, next) if *next != Token::Period => Self::unknown,
            (K::INTERVAL, Token::Minus | Token::Plus | Token::Number(..)) => Self::signed_interval,
            (K::SAFE_CAST, Token::LParen) => |parser, _| parser.cast(CastSyntax::Safe),
            (K::SOME, Token::LParen) => {
                |parser, span| parser.func_expr(vec![Ident { span, text: "some".into(), quoted: false }])
            }
            (K::FLOOR, Token::LParen) => |parser, keyword| parser.rounding("floor", keyword),
            (K::CEIL, Token::LParen) => |parser, keyword| parser.rounding("ceil", keyword),
            (K::CEILING, Token::LParen) => |parser, keyword| parser.rounding("ceiling", keyword),
            // Calcite counts the arguments of these later, as it does for any function.
            (K::COALESCE, Token::LParen) if *self.token_at(2) == Token::RParen => {
                |parser, keyword| parser.parenthesised(|_| Ok(plain_call("coalesce", keyword, Vec::new())))
            }
            (K::NULLIF, Token::LParen) => Self::null_if_call,
            _ => return None,
        };
        Some(form)
    }

    /// UNKNOWN is a null BOOLEAN.
    fn unknown(&mut self, keyword: Span) -> Parsed<ExprKind> {
        Ok(typed(literal(keyword, Literal::Null), spelled_type("boolean".into(), keyword)))
    }

    /// `INTERVAL 3 DAY` and `INTERVAL -'3' DAY`, which read as `INTERVAL '3' DAY` and `INTERVAL '-3' DAY`.
    fn signed_interval(&mut self, keyword: Span) -> Parsed<ExprKind> {
        let start = self.span();
        let negative = self.opt_sign();
        let (Token::Number(text, _) | Token::SingleQuotedString(text)) = self.token() else {
            return Err(self.unexpected());
        };
        let text = match text.strip_prefix('-') {
            Some(positive) if negative => positive.into(),
            None if negative => format!("-{text}"),
            _ => text.clone(),
        };
        let operand = literal(start.to(self.advance()), Literal::String(text));
        Ok(typed(operand, self.interval_type(keyword)?))
    }

    /// `FLOOR(t TO DAY)`, or the ordinary call.
    fn rounding(&mut self, function: &str, keyword: Span) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            if parser.at_plain_arguments() {
                return Ok(plain_call(function, keyword, parser.optional_list(Self::func_arg_expr)?));
            }
            let value = parser.a_expr()?;
            let Some(unit) = parser.after(K::TO, Self::col_label)? else {
                return parser.plain_call_from(function, keyword, value);
            };
            Ok(implied_call(
                function,
                keyword,
                vec![value, Expr { span: unit.span, kind: ExprKind::Keyword(unit.text) }],
            ))
        })
    }

    fn null_if_call(&mut self, keyword: Span) -> Parsed<ExprKind> {
        let values = self.parenthesised(|parser| parser.optional_list(Self::a_expr))?;
        Ok(match <[Expr; 2]>::try_from(values) {
            Ok([left, right]) => ExprKind::NullIf(Box::new(left), Box::new(right)),
            Err(values) => plain_call("nullif", keyword, values.into_iter().map(unnamed).collect()),
        })
    }

    /// The `DAY` of `TIMESTAMPADD(DAY, 1, t)` has been read as a column.
    pub(super) fn mark_unit_argument(&self, call: &mut Call) {
        if let Some(&(_, position)) =
            self.grammar.unit_arguments.iter().find(|(function, _)| *function == call.name.name)
            && let Some(Argument { value, .. }) = call.arguments.get_mut(position)
            && let ExprKind::Column(parts) = &mut value.kind
            && let [word] = &mut parts[..]
        {
            value.kind = ExprKind::Keyword(core::mem::take(&mut word.text));
        }
    }

    /// Lambdas, periods and `(a - b) DAY` all start as a `c_expr` does, here at `start`.
    pub(super) fn after_calcite_primary(&mut self, primary: Expr, start: Span) -> Parsed<Expr> {
        let is_parenthesised = primary.span.start > start.start;
        match primary.kind {
            ExprKind::Row { fields, explicit: false } if self.at(&Token::Arrow) => self.lambda(fields, start),
            ExprKind::Column(_) if self.at(&Token::Arrow) => self.lambda(vec![primary], start),
            ExprKind::Row { fields, explicit } => {
                match PERIOD_OPERATORS.into_iter().find(|&operator| self.at(operator)) {
                    Some(operator) if !is_parenthesised => self.compare_periods(operator, fields, start),
                    _ => Ok(Expr { span: primary.span, kind: ExprKind::Row { fields, explicit } }),
                }
            }
            ExprKind::Operator(ref operator)
                if operator.name.name == "-" && operator.left.is_some() && self.interval_field().is_some() =>
            {
                self.push_down()?;
                let target = self.interval_type(self.span())?;
                let cast = Cast { operand: primary, target, syntax: CastSyntax::IntervalQualifier };
                Ok(self.node(start, ExprKind::Cast(Box::new(cast))))
            }
            _ => Ok(primary),
        }
    }

    fn lambda(&mut self, columns: Vec<Expr>, start: Span) -> Parsed<Expr> {
        let mut parameters = Vec::new();
        for column in columns {
            match column.kind {
                ExprKind::Column(name) if name.len() == 1 => parameters.extend(name),
                _ => return Err(self.unexpected()),
            }
        }
        self.advance();
        let body = self.a_expr()?;
        Ok(self.node(start, ExprKind::Lambda(parameters, Box::new(body))))
    }
}
