//! The precedence and infix hooks: everything that follows an operand.

use sqlparser::parser::Parser;
use sqlparser::tokenizer::Token;

use super::calls::implied_call;
use super::{Hooks, Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Associativity, Class, Feature};
use crate::syntax::tokens::text_of;
use crate::syntax::words::{Reservation, reservation};

/// The keywords of each pattern operator, as they are written and as they are shown, and its name.
const PATTERN_OPERATORS: [(&str, &str, &str); 8] = [
    ("like", "LIKE", "~~"),
    ("not like", "NOT LIKE", "!~~"),
    ("ilike", "ILIKE", "~~*"),
    ("not ilike", "NOT ILIKE", "!~~*"),
    ("similar to", "SIMILAR TO", "~"),
    ("not similar to", "NOT SIMILAR TO", "!~"),
    ("rlike", "RLIKE", "~"),
    ("not rlike", "NOT RLIKE", "!~"),
];

/// The class of the operator that comes next, if one does.
pub(super) fn next_class(parser: &Parser, hooks: &Hooks) -> Option<Class> {
    class_at(parser, 0, hooks)
}

pub(super) fn class_at(parser: &Parser, ahead: usize, hooks: &Hooks) -> Option<Class> {
    let index = parser.index() + ahead;
    let text = |ahead: usize| text_of(&parser.token_at(index + ahead).token);
    let class = match &parser.token_at(index).token {
        Token::DoubleColon => return Some(Class::Cast),
        Token::Mul => return Some(Class::Multiply),
        Token::CustomBinaryOperator(symbol) => return Some(symbol_class(symbol, hooks)),
        Token::Word(_) => match text(0) {
            "operator" if text(1) == "(" => return Some(Class::Other),
            "is" if matches!(text(1 + usize::from(text(1) == "not")), "distinct" | "document") => {
                return Some(Class::Is);
            }
            "or" => Class::Or,
            "and" => Class::And,
            "is" => Class::Is,
            "isnull" | "notnull" if reservation(text(0), hooks.grammar) != Reservation::Free => Class::Is,
            "at" if matches!(text(1), "time" | "local") => Class::AtTimeZone,
            "collate" => Class::Collate,
            first => {
                let at = usize::from(first == "not");
                match text(at) {
                    "between" => Class::Between,
                    "in" => Class::In,
                    "like" | "ilike" => Class::Like,
                    "similar" if text(at + 1) == "to" => Class::Like,
                    "rlike" if hooks.grammar.has(Feature::CalciteExpressions) => Class::Like,
                    _ => return None,
                }
            }
        },
        _ => return None,
    };
    (!hooks.restricted.get()).then_some(class)
}

fn symbol_class(symbol: &str, hooks: &Hooks) -> Class {
    match symbol {
        "+" | "-" => Class::Add,
        "/" | "%" => Class::Multiply,
        "^" => Class::Power,
        "=" => Class::Equal,
        "<" | ">" => Class::Strict,
        "<=" | ">=" | "<>" => Class::Compare,
        "<=>" if hooks.grammar.has(Feature::CalciteExpressions) => Class::Equal,
        "||" => Class::Concatenate,
        _ => Class::Other,
    }
}

impl Reader<'_, '_> {
    /// `written` is the span of `left` with any parentheses.
    pub fn operation(&mut self, left: Expr, written: Span) -> Parsed<ExprKind> {
        match next_class(self.parser, self.hooks).ok_or_else(|| self.unexpected())? {
            Class::Or => self.chain(left, "or", Class::Or).map(ExprKind::Or),
            Class::And => self.chain(left, "and", Class::And).map(ExprKind::And),
            Class::Is => self.is_test(left, written),
            Class::Like => self.pattern_match(left),
            Class::Between => self.between(left),
            Class::In => self.membership(left, written),
            Class::AtTimeZone => self.at_time_zone(left),
            Class::Collate | Class::Cast => self.cast_or_collate(left),
            class => self.binary(left, class),
        }
    }

    /// The operand to the right of an operator of this class.
    fn right_operand(&mut self, class: Class) -> Parsed<Expr> {
        let precedence = self.grammar.precedence(class);
        let associativity = self.grammar.associativity(class);
        let operand = self.expr_above(precedence - u8::from(associativity == Associativity::Right))?;
        let next = next_class(self.parser, self.hooks).map(|next| self.grammar.precedence(next));
        self.require(associativity != Associativity::NonAssociative || next != Some(precedence))?;
        Ok(operand)
    }

    #[inline(never)]
    fn chain(&mut self, left: Expr, keyword: &str, class: Class) -> Parsed<Vec<Expr>> {
        let mut operands = vec![left];
        while self.eat(keyword) {
            operands.push(self.right_operand(class)?);
        }
        Ok(operands)
    }

    #[inline(never)]
    fn cast_or_collate(&mut self, operand: Expr) -> Parsed<ExprKind> {
        if self.eat("collate") {
            return Ok(ExprKind::Collate(Box::new(operand), Box::new(self.name()?)));
        }
        self.expect("::")?;
        Ok(ExprKind::Cast(Box::new(Cast { operand, target: self.type_name()?, syntax: CastSyntax::Colons })))
    }

    /// `+` or `OPERATOR(schema.+)`
    pub fn operator_name(&mut self) -> Parsed<Name> {
        let start = self.span();
        let wrapped = self.eat("operator (");
        let mut schema = None;
        while matches!(self.text_at(1), "." | ".*") {
            schema = Some(self.identifier()?.text);
            self.eat(".");
        }
        self.require(matches!(self.token(), Token::CustomBinaryOperator(_) | Token::Mul | Token::Char('*')))?;
        let name = self.text().trim_start_matches('.').into();
        self.advance(1);
        if wrapped {
            self.expect(")")?;
        }
        Ok(Name { span: self.since(start), schema, name })
    }

    #[inline(never)]
    fn binary(&mut self, left: Expr, class: Class) -> Parsed<ExprKind> {
        let name = self.operator_name()?;
        if self.at_quantifier() {
            return self.quantified(left, name);
        }
        let may_be_postfix = matches!(class, Class::Other | Class::Concatenate | Class::Power) || name.name == "%";
        let postfix = may_be_postfix && self.grammar.precedence(Class::Postfix) > 0 && !self.at_operand();
        let right = if postfix { None } else { Some(self.right_operand(class)?) };
        Ok(ExprKind::Operator(Box::new(Operator { name, left: Some(left), right, keywords: None })))
    }

    /// Whether an operand can start here, which is how a grammar with postfix operators tells them from infix ones.
    fn at_operand(&self) -> bool {
        match self.token() {
            Token::Word(_) => {
                let starts = matches!(self.text(), "case" | "cast" | "null" | "true" | "false" | "user" | "not");
                starts || self.text().starts_with("current_") || self.at_identifier() && !self.at("between")
            }
            Token::CustomBinaryOperator(symbol) => !matches!(&**symbol, "/" | "=" | "<" | ">"),
            Token::EOF | Token::RParen | Token::RBracket | Token::Comma | Token::Mul | Token::DoubleColon => false,
            _ => true,
        }
    }

    fn at_quantifier(&self) -> bool {
        matches!(self.text(), "any" | "some" | "all") && self.text_at(1) == "("
    }

    #[inline(never)]
    fn quantified(&mut self, left: Expr, operator: Name) -> Parsed<ExprKind> {
        let all = self.at("all");
        self.advance(1);
        let right = if self.at_subquery() {
            Collection::Subquery(self.subquery()?)
        } else {
            self.require(self.has(Feature::Constructors))?;
            Collection::Array(self.parenthesised_expr()?)
        };
        Ok(ExprKind::Quantified(Box::new(Quantified { operator, left, all, right })))
    }

    #[inline(never)]
    fn pattern_match(&mut self, left: Expr) -> Parsed<ExprKind> {
        let start = self.span();
        let found = PATTERN_OPERATORS.iter().find(|(written, _, _)| self.eat(written));
        let &(written, keywords, symbol) = found.ok_or_else(|| self.unexpected())?;
        let name = Name { span: self.since(start), schema: None, name: symbol.into() };
        let similar = written.ends_with("to");
        if !similar && self.at_quantifier() {
            return self.quantified(left, name);
        }
        let pattern_start = self.span();
        let mut pattern = self.right_operand(Class::Like)?;
        let escape = if self.eat("escape") { Some(self.right_operand(Class::Like)?) } else { None };
        if similar || escape.is_some() {
            let function = if similar { self.grammar.similar_function } else { "like_escape" };
            let span = self.since(pattern_start);
            let null = || Expr { span: Span::new(span.end, span.end), kind: ExprKind::Literal(Literal::Null) };
            let escape = escape.or_else(|| (function == "similar_escape").then(null));
            pattern = Expr { span, kind: implied_call(function, span, [pattern].into_iter().chain(escape).collect()) };
        }
        let operator = Operator { name, left: Some(left), right: Some(pattern), keywords: Some(keywords) };
        Ok(ExprKind::Operator(Box::new(operator)))
    }

    #[inline(never)]
    fn between(&mut self, operand: Expr) -> Parsed<ExprKind> {
        let negated = self.eat("not");
        self.expect("between")?;
        let symmetric =
            self.has(Feature::ModernQueries) && self.eat_any(&["symmetric", "asymmetric"]) == Some("symmetric");
        let low = Box::new(self.restricted_expr()?);
        self.expect("and")?;
        let high = Box::new(self.right_operand(Class::Between)?);
        Ok(ExprKind::Between { operand: Box::new(operand), low, high, negated, symmetric })
    }

    #[inline(never)]
    fn membership(&mut self, left: Expr, written: Span) -> Parsed<ExprKind> {
        let start = self.span();
        let negated = self.eat("not");
        self.expect("in")?;
        if !self.at_subquery() {
            return Ok(ExprKind::In { operand: Box::new(left), list: self.parenthesised(Self::expr)?, negated });
        }
        let operator = Name { span: self.since(start), schema: None, name: "=".into() };
        let right = Collection::Subquery(self.subquery()?);
        let any = ExprKind::Quantified(Box::new(Quantified { operator, left, all: false, right }));
        Ok(self.negate_if(negated, any, written))
    }

    fn negate_if(&self, negated: bool, kind: ExprKind, start: Span) -> ExprKind {
        if negated { ExprKind::Not(Box::new(self.node(start, kind))) } else { kind }
    }

    #[inline(never)]
    fn at_time_zone(&mut self, operand: Expr) -> Parsed<ExprKind> {
        let start = self.span();
        if self.eat("at local") {
            return Ok(implied_call("timezone", self.since(start), vec![operand]));
        }
        self.expect("at time zone")?;
        let keywords = self.since(start);
        Ok(implied_call("timezone", keywords, vec![self.right_operand(Class::AtTimeZone)?, operand]))
    }

    #[inline(never)]
    fn is_test(&mut self, operand: Expr, written: Span) -> Parsed<ExprKind> {
        let start = self.span();
        if let Some(word) = self.eat_any(&["isnull", "notnull"]) {
            return Ok(ExprKind::Is { operand: Box::new(operand), test: IsTest::Null, negated: word == "notnull" });
        }
        self.expect("is")?;
        let negated = self.eat("not");
        let test = match self.eat_any(&["null", "true", "false", "unknown", "distinct"]) {
            Some("null") => IsTest::Null,
            Some("true") => IsTest::True,
            Some("false") => IsTest::False,
            Some("unknown") => IsTest::Unknown,
            Some(_) => {
                self.expect("from")?;
                let right = Box::new(self.right_operand(Class::Is)?);
                return Ok(ExprKind::IsDistinct { left: Box::new(operand), right, negated });
            }
            None if self.has(Feature::IsOf) && self.eat("of") => IsTest::Of(self.parenthesised(Self::type_name)?),
            None => {
                let test = self.content_test(operand, start)?;
                return Ok(self.negate_if(negated, test, written));
            }
        };
        Ok(ExprKind::Is { operand: Box::new(operand), test, negated })
    }

    /// What follows IS in IS JSON, IS DOCUMENT and IS NORMALIZED.
    fn content_test(&mut self, operand: Expr, start: Span) -> Parsed<ExprKind> {
        self.require(self.has(Feature::XmlAndJson))?;
        if self.eat("document") {
            return Ok(ExprKind::Unsupported("IS DOCUMENT"));
        }
        if self.eat("json") {
            self.eat_any(&["value", "array", "object", "scalar"]);
            self.eat_any(&["with unique keys", "without unique keys", "with unique", "without unique"]);
            return Ok(ExprKind::Unsupported("IS JSON"));
        }
        let form = self.normal_form();
        self.expect("normalized")?;
        Ok(implied_call("is_normalized", self.since(start), [operand].into_iter().chain(form).collect()))
    }
}
