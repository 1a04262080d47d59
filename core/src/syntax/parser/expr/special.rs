//! Expressions that start with a keyword: `case_expr`, and `func_expr_common_subexpr`.

use sqlparser::ast::TrimWhereField;
use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::calls::{plain_call, unnamed};
use super::{Context, implied_call, literal};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::{CLOSE, COMMA, OPEN};
use crate::syntax::parser::types::builtin_type;
use crate::syntax::parser::{Parsed, Parser};

/// Reads what follows a keyword, given that keyword's span.
pub(super) type Form<'s> = fn(&mut Parser<'s>, Span) -> Parsed<ExprKind>;

/// Whether an expression can start with this reserved keyword.
pub(super) fn starts_expr(keyword: K) -> bool {
    let starts_form = matches!(keyword, K::ARRAY | K::CASE | K::CAST | K::SYSTEM_USER | K::UNIQUE | K::NOT);
    starts_form || matches!(keyword, K::DEFAULT | K::NULL | K::TRUE | K::FALSE) || sql_value(keyword).is_some()
}

fn sql_value(keyword: K) -> Option<SqlValue> {
    Some(match keyword {
        K::CURRENT_DATE => SqlValue::CurrentDate,
        K::CURRENT_TIME => SqlValue::CurrentTime,
        K::CURRENT_TIMESTAMP => SqlValue::CurrentTimestamp,
        K::LOCALTIME => SqlValue::LocalTime,
        K::LOCALTIMESTAMP => SqlValue::LocalTimestamp,
        K::CURRENT_ROLE => SqlValue::CurrentRole,
        K::CURRENT_USER => SqlValue::CurrentUser,
        K::SESSION_USER => SqlValue::SessionUser,
        K::USER => SqlValue::User,
        K::CURRENT_CATALOG => SqlValue::CurrentCatalog,
        K::CURRENT_SCHEMA => SqlValue::CurrentSchema,
        _ => return None,
    })
}

impl<'s> Parser<'s> {
    /// The alternatives of `c_expr` that start with a keyword. `None` if the next word is an ordinary name here.
    pub(super) fn keyword_primary(&mut self) -> Parsed<Option<ExprKind>> {
        if self.at_const_typename() {
            return self.const_typename_literal().map(Some);
        }
        if let Some(form) = self.json_aggregate_func() {
            return self.json_aggregate(form).map(Some);
        }
        let form: Form = match (self.keyword(), self.token_at(1)) {
            (K::NULL, _) => |_, _| Ok(ExprKind::Literal(Literal::Null)),
            (K::TRUE, _) => |_, _| Ok(ExprKind::Literal(Literal::Boolean(true))),
            (K::FALSE, _) => |_, _| Ok(ExprKind::Literal(Literal::Boolean(false))),
            (K::CASE, _) => Self::case_expr,
            (K::EXISTS, Token::LParen) => {
                |parser, _| Ok(ExprKind::Subquery(SubqueryKind::Exists, parser.select_with_parens()?))
            }
            (K::GROUPING, Token::LParen) => |parser, _| parser.parenthesised(Self::expr_list).map(ExprKind::Grouping),
            _ => match self.constructor() {
                Some(form) => form,
                None => return self.func_expr_common_subexpr(),
            },
        };
        self.read_form(form).map(Some)
    }

    pub(super) fn read_form(&mut self, form: Form<'s>) -> Parsed<ExprKind> {
        let keyword = self.advance();
        form(self, keyword)
    }

    /// The functions that have a syntax of their own. `None` if none comes next.
    pub(super) fn func_expr_common_subexpr(&mut self) -> Parsed<Option<ExprKind>> {
        let keyword = self.keyword();
        // CURRENT_SCHEMA is also an ordinary function.
        let is_call = keyword == K::CURRENT_SCHEMA && (self.token_at(1) == OPEN || self.is_sconst_at(1));
        if let Some(value) = sql_value(keyword).filter(|_| !is_call) {
            self.advance();
            let has_precision =
                matches!(keyword, K::CURRENT_TIME | K::CURRENT_TIMESTAMP | K::LOCALTIME | K::LOCALTIMESTAMP);
            return Ok(Some(ExprKind::SqlValue(value, if has_precision { self.opt_precision()? } else { None })));
        }
        let form: Form = match keyword {
            K::CAST => |parser, _| parser.cast(CastSyntax::Function),
            K::SYSTEM_USER => |_, keyword| Ok(implied_call("system_user", keyword, Vec::new())),
            K::COLLATION if self.keyword_at(1) == K::FOR => Self::collation_for,
            _ => match self.calcite_form().or_else(|| self.parenthesised_form()) {
                Some(form) => form,
                None => return Ok(None),
            },
        };
        self.read_form(form).map(Some)
    }

    /// The forms whose keyword is a column's name unless a parenthesis follows.
    fn parenthesised_form(&self) -> Option<Form<'s>> {
        if self.token_at(1) != OPEN {
            return None;
        }
        let form: Form = match self.keyword() {
            K::COALESCE => |parser, _| parser.choice(Choice::Coalesce),
            K::LEAST => |parser, _| parser.choice(Choice::Least),
            K::NULLIF => |parser, _| parser.parenthesised(Self::null_if),
            K::EXTRACT => Self::extract_list,
            K::POSITION => Self::position_list,
            K::SUBSTRING => |parser, keyword| parser.parenthesised(|parser| parser.substr_list(keyword)),
            K::OVERLAY => |parser, keyword| parser.parenthesised(|parser| parser.overlay_list(keyword)),
            K::TRIM => Self::trim_list,
            K::NORMALIZE => Self::normalize,
            _ if self.word() == "greatest" && !self.grammar.is_ordinary("greatest") => {
                |parser, _| parser.choice(Choice::Greatest)
            }
            _ if !self.has(Feature::XmlAndJson) => return None,
            K::JSON if self.lacks(Addition::JsonQueries) => return None,
            K::TREAT => |parser, _| parser.cast(CastSyntax::Function).map(|_| ExprKind::Unsupported("TREAT")),
            _ if self.word() == "merge_action" => {
                |parser, keyword| parser.parenthesised(|_| Ok(implied_call("merge_action", keyword, Vec::new())))
            }
            _ => return self.json_function().or_else(|| self.xml_function()),
        };
        Some(form)
    }

    fn case_expr(&mut self, _: Span) -> Parsed<ExprKind> {
        let operand = if self.at(K::WHEN) { None } else { Some(self.a_expr()?) };
        let mut arms = vec![self.when_clause()?];
        while self.at(K::WHEN) {
            arms.push(self.when_clause()?);
        }
        let otherwise = self.after(K::ELSE, Self::a_expr)?;
        self.expect(K::END)?;
        Ok(ExprKind::Case(Box::new(Case { operand, arms, otherwise })))
    }

    fn when_clause(&mut self) -> Parsed<(Expr, Expr)> {
        self.expect(K::WHEN)?;
        let condition = self.a_expr()?;
        self.expect(K::THEN)?;
        Ok((condition, self.a_expr()?))
    }

    pub(super) fn cast(&mut self, syntax: CastSyntax) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            let operand = parser.a_expr()?;
            parser.expect(K::AS)?;
            Ok(ExprKind::Cast(Box::new(Cast { operand, target: parser.typename_with_nullability()?, syntax })))
        })
    }

    fn choice(&mut self, choice: Choice) -> Parsed<ExprKind> {
        Ok(ExprKind::Choice(choice, self.parenthesised(Self::expr_list)?))
    }

    fn null_if(&mut self) -> Parsed<ExprKind> {
        let left = self.a_expr()?;
        self.expect(COMMA)?;
        Ok(ExprKind::NullIf(Box::new(left), Box::new(self.a_expr()?)))
    }

    fn collation_for(&mut self, keyword: Span) -> Parsed<ExprKind> {
        self.advance();
        Ok(implied_call("pg_collation_for", keyword, vec![self.parenthesised_expr()?]))
    }

    fn extract_list(&mut self, keyword: Span) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            let field = parser.extract_arg()?;
            parser.expect(K::FROM)?;
            Ok(implied_call(parser.grammar.extract_function, keyword, vec![field, parser.a_expr()?]))
        })
    }

    fn extract_arg(&mut self) -> Parsed<Expr> {
        let span = self.span();
        let is_name = self.is_ident_at(0) || self.interval_field().is_some();
        let field = if self.is_sconst_at(0) { self.sconst()?.1 } else { self.name_if(is_name)?.text };
        if self.has(Feature::CalciteExpressions) {
            return Ok(Expr { span, kind: ExprKind::Keyword(field) });
        }
        Ok(literal(span, Literal::String(field)))
    }

    fn position_list(&mut self, keyword: Span) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            let mut arguments = vec![parser.b_expr()?];
            parser.expect(K::IN)?;
            arguments.push(parser.b_expr()?);
            if !parser.has(Feature::PositionInOrder) {
                arguments.reverse();
            }
            if parser.has(Feature::CalciteExpressions) {
                arguments.extend(parser.after(K::FROM, Self::a_expr)?);
            }
            Ok(implied_call("position", keyword, arguments))
        })
    }

    /// Whether what comes next can only be a `func_arg_list_opt`, and no function's own syntax.
    pub(super) fn at_plain_arguments(&self) -> bool {
        self.at(CLOSE) || self.at_named_argument()
    }

    /// The rest of a `func_arg_list`, after a first argument that could have started the function's own syntax.
    pub(super) fn plain_call_from(&mut self, function: &str, keyword: Span, first: Expr) -> Parsed<ExprKind> {
        Ok(plain_call(function, keyword, self.list_from(unnamed(first), Self::func_arg_expr)?))
    }

    fn substr_list(&mut self, keyword: Span) -> Parsed<ExprKind> {
        if self.at_plain_arguments() {
            return Ok(plain_call("substring", keyword, self.optional_list(Self::func_arg_expr)?));
        }
        let string = self.expr_above(0, Context::Substring)?;
        let clause = self.span();
        let Some(first_keyword) = self.eat_one_of(&[K::SIMILAR, K::FROM, K::FOR]) else {
            return self.plain_call_from("substring", keyword, string);
        };
        let first = self.a_expr()?;
        let mut arguments = vec![string];
        match first_keyword {
            K::SIMILAR => {
                self.expect(K::ESCAPE)?;
                arguments.extend([first, self.a_expr()?]);
            }
            K::FROM => arguments.extend([first].into_iter().chain(self.after(K::FOR, Self::a_expr)?)),
            _ => match self.after(K::FROM, Self::a_expr)? {
                Some(start) => arguments.extend([start, first]),
                None => arguments.extend(self.leading_range(clause, first)),
            },
        }
        Ok(implied_call("substring", keyword, arguments))
    }

    /// `FOR n` alone means `FROM 1 FOR n`, and gram.y casts `n` so that it cannot be taken for an escape.
    fn leading_range(&self, keyword: Span, mut length: Expr) -> [Expr; 2] {
        if self.has(Feature::XmlAndJson) {
            let span = length.span;
            let cast = Cast { operand: length, target: builtin_type("int4", span), syntax: CastSyntax::Function };
            length = Expr { span, kind: ExprKind::Cast(Box::new(cast)) };
        }
        [literal(keyword, Literal::Integer("1".into())), length]
    }

    fn overlay_list(&mut self, keyword: Span) -> Parsed<ExprKind> {
        if self.at_plain_arguments() {
            return Ok(plain_call("overlay", keyword, self.optional_list(Self::func_arg_expr)?));
        }
        let string = self.a_expr()?;
        let Some(replacement) = self.after(K::PLACING, Self::a_expr)? else {
            return self.plain_call_from("overlay", keyword, string);
        };
        self.expect(K::FROM)?;
        let mut arguments = vec![string, replacement, self.a_expr()?];
        arguments.extend(self.after(K::FOR, Self::a_expr)?);
        Ok(implied_call("overlay", keyword, arguments))
    }

    fn trim_list(&mut self, keyword: Span) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            let has_side = matches!(parser.keyword(), K::BOTH | K::LEADING | K::TRAILING);
            let side =
                if has_side { parser.production(|cursor| cursor.parse_trim_where())? } else { TrimWhereField::Both };
            let function = match side {
                TrimWhereField::Both => "btrim",
                TrimWhereField::Leading => "ltrim",
                TrimWhereField::Trailing => "rtrim",
            };
            let mut arguments = if parser.at(K::FROM) { Vec::new() } else { parser.expr_list()? };
            if arguments.len() < 2 && parser.eat(K::FROM) {
                let characters = core::mem::replace(&mut arguments, parser.expr_list()?);
                arguments.extend(characters);
            }
            Ok(implied_call(function, keyword, arguments))
        })
    }

    fn normalize(&mut self, keyword: Span) -> Parsed<ExprKind> {
        self.parenthesised(|parser| {
            let mut arguments = vec![parser.a_expr()?];
            if parser.eat(COMMA) {
                arguments.push(parser.unicode_normal_form().ok_or_else(|| parser.unexpected())?);
            }
            Ok(implied_call("normalize", keyword, arguments))
        })
    }

    pub(super) fn unicode_normal_form(&mut self) -> Option<Expr> {
        let span = self.span();
        let form = self.eat_phrase(&["NFC", "NFD", "NFKC", "NFKD"])?;
        Some(literal(span, Literal::String(form.into())))
    }
}
