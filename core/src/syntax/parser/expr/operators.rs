//! The alternatives of `a_expr` and `b_expr` that have an operator, whether it is a symbol or keywords.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use super::primary::InParentheses;
use super::xml::xml;
use super::{Context, implied_call, literal};
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Class, Feature};
use crate::syntax::parser::cursor::{OPEN, refuse_with};
use crate::syntax::parser::names::is_op;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::words::Reservation;

/// The keywords of each pattern operator, as they are written and as they are shown, and its name.
const PATTERN_OPERATORS: [(&[K], &str, &str); 8] = [
    (&[K::LIKE], "LIKE", "~~"),
    (&[K::NOT, K::LIKE], "NOT LIKE", "!~~"),
    (&[K::ILIKE], "ILIKE", "~~*"),
    (&[K::NOT, K::ILIKE], "NOT ILIKE", "!~~*"),
    (&[K::SIMILAR, K::TO], "SIMILAR TO", "~"),
    (&[K::NOT, K::SIMILAR, K::TO], "NOT SIMILAR TO", "!~"),
    (&[K::RLIKE], "RLIKE", "~"),
    (&[K::NOT, K::RLIKE], "NOT RLIKE", "!~"),
];

/// Which operator comes next.
impl Parser<'_> {
    pub(super) fn operator_class(&self, context: Context) -> Option<Class> {
        Some(match self.token() {
            Token::Word(_) => return self.keyword_class_at(0).filter(|_| self.goes_on(context)),
            Token::DoubleColon => Class::Cast,
            Token::Plus | Token::Minus => Class::Add,
            Token::Mul | Token::Div | Token::Mod => Class::Multiply,
            Token::Caret => Class::Power,
            Token::Eq => Class::Equal,
            Token::Lt | Token::Gt => Class::Strict,
            Token::LtEq | Token::GtEq | Token::Neq => Class::Compare,
            Token::Spaceship if self.has(Feature::CalciteExpressions) => Class::Equal,
            Token::StringConcat => Class::Concatenate,
            token if is_op(token) => Class::Other,
            _ => return None,
        })
    }

    /// The class of the operator that the word `ahead` places on starts.
    pub fn keyword_class_at(&self, ahead: usize) -> Option<Class> {
        Some(match self.keyword_at(ahead) {
            K::OPERATOR => Class::Other,
            K::IS | K::NOTNULL => Class::Is,
            K::NoKeyword if self.word_at(ahead) == "isnull" && !self.grammar.is_ordinary("isnull") => Class::Is,
            K::OR => Class::Or,
            K::AND => Class::And,
            K::AT => Class::AtTimeZone,
            K::COLLATE => Class::Collate,
            first => match self.keyword_at(ahead + usize::from(first == K::NOT)) {
                K::BETWEEN => Class::Between,
                K::IN => Class::In,
                K::LIKE | K::ILIKE => Class::Like,
                K::SIMILAR if self.has(Feature::SimilarTo) => Class::Like,
                K::RLIKE if self.has(Feature::CalciteExpressions) => Class::Like,
                _ => return None,
            },
        })
    }

    /// Whether the keyword that comes next, which can start an operator, does so here.
    fn goes_on(&self, context: Context) -> bool {
        match context {
            Context::Anywhere => true,
            Context::Restricted => matches!(self.keyword(), K::OPERATOR | K::IS),
            Context::Target => !self.at_keyword_as_label(),
            Context::Substring => !self.at(K::SIMILAR) || self.keyword_at(1) == K::TO,
        }
    }

    /// Whether the keyword that comes next is the last token of its `target_el`.
    fn at_keyword_as_label(&self) -> bool {
        let may_label = self.has(Feature::KeywordLabels) || self.reservation_at(0) == Some(Reservation::Free);
        may_label && self.ends_target_el_at(1) && self.at_bare_col_label()
    }

    /// Whether the operator that comes next makes an [`ExprKind::Operator`].
    pub(super) fn continues_chain(&self, class: Class) -> bool {
        use Class::*;
        let is_symbol = matches!(class, Equal | Strict | Compare | Other | Concatenate | Add | Multiply | Power);
        is_symbol && self.at_all_op() && !self.is_sub_type_at(1)
    }

    pub(super) fn at_prefix_operator(&self) -> bool {
        match self.token() {
            Token::Word(word) if word.keyword == K::OPERATOR => {
                self.token_at(1) == OPEN && self.has(Feature::FreeOperators)
            }
            Token::Word(word) => word.keyword == K::NOT,
            _ => self.at_all_op(),
        }
    }

    fn is_sub_type_at(&self, ahead: usize) -> bool {
        matches!(self.keyword_at(ahead), K::ANY | K::ALL | K::SOME)
    }
}

/// Operators with no left operand.
impl Parser<'_> {
    pub(super) fn negation(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let operand = self.expr_above(self.grammar.precedence(Class::Not), Context::Anywhere)?;
        Ok(self.node(start, ExprKind::Not(Box::new(operand))))
    }

    pub(super) fn unique_predicate(&mut self) -> Parsed<Expr> {
        let keyword = self.advance();
        self.opt_unique_null_treatment();
        self.select_with_parens()?;
        refuse_with(keyword, &phrases::NOT_IMPLEMENTED, "UNIQUE predicate is")
    }

    pub(super) fn prefix_operation(&mut self, context: Context) -> Parsed<Expr> {
        let start = self.span();
        let class = match self.token() {
            Token::Plus | Token::Minus => Class::Sign,
            Token::Mod if self.has_postfix_operators() => Class::Multiply,
            Token::Caret if self.has_postfix_operators() => Class::Power,
            token if self.has(Feature::FreeOperators) && (is_op(token) || self.at(K::OPERATOR)) => Class::Other,
            _ => return Err(self.unexpected()),
        };
        let negates = matches!(self.token(), Token::Minus);
        let name = self.qual_all_op()?;
        let mut operand = if negates && self.has(Feature::SignedNumbers) && matches!(self.token(), Token::Number(..)) {
            self.constant()?
        } else {
            self.expr_above(self.grammar.precedence(class), context)?
        };
        // As gram.y's doNegate does, so that the least integer of each type is a literal of that type.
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
}

/// Operators that follow an operand.
impl Parser<'_> {
    /// `left` began at `start`, with any parentheses.
    pub(super) fn operation(&mut self, left: Expr, start: Span, class: Class, context: Context) -> Parsed<ExprKind> {
        match class {
            Class::Or => self.connective(left, K::OR, class).map(ExprKind::Or),
            Class::And => self.connective(left, K::AND, class).map(ExprKind::And),
            Class::Is => self.is_test(left, start, context),
            Class::Like => self.pattern_match(left),
            Class::Between => self.between_bounds(left),
            Class::In => self.in_expr(left, start),
            Class::AtTimeZone => self.at_time_zone(left),
            Class::Collate => {
                self.advance();
                Ok(ExprKind::Collate(Box::new(left), Box::new(self.any_name()?)))
            }
            Class::Cast => self.typecast(left),
            _ => self.binary(left, class, context),
        }
    }

    /// A run of ANDs, or of ORs, is one node, so its length has no limit.
    fn connective(&mut self, left: Expr, keyword: K, class: Class) -> Parsed<Vec<Expr>> {
        let mut operands = vec![left];
        loop {
            self.advance();
            operands.push(self.right_operand(class, Context::Anywhere)?);
            // One with no operand after it may be a label, which is for the caller to decide.
            if !self.at(keyword) || !self.starts_expr_at(1) {
                return Ok(operands);
            }
        }
    }

    fn typecast(&mut self, operand: Expr) -> Parsed<ExprKind> {
        self.advance();
        Ok(ExprKind::Cast(Box::new(Cast { operand, target: self.typename()?, syntax: CastSyntax::Colons })))
    }

    fn binary(&mut self, left: Expr, class: Class, context: Context) -> Parsed<ExprKind> {
        let may_be_postfix = matches!(class, Class::Other | Class::Concatenate | Class::Power) || self.at(&Token::Mod);
        let name = self.qual_all_op()?;
        if context != Context::Restricted && self.is_sub_type_at(0) {
            return self.quantified(left, name);
        }
        let is_postfix = may_be_postfix && self.has_postfix_operators() && !self.at_operand_after_operator();
        let right = if is_postfix { None } else { Some(self.right_operand(class, context)?) };
        Ok(ExprKind::Operator(Box::new(Operator { name, left: Some(left), right, keywords: None })))
    }

    /// Tells an infix operator from a postfix one, which keywords such as LIKE and BETWEEN may follow.
    fn at_operand_after_operator(&self) -> bool {
        self.starts_expr_at(0) && self.reservation_at(0) != Some(Reservation::FunctionOnly) && !self.at(K::BETWEEN)
    }

    /// `subquery_Op sub_type`, and then a subquery or an array.
    fn quantified(&mut self, left: Expr, operator: Name) -> Parsed<ExprKind> {
        let all = self.at(K::ALL);
        self.advance();
        let right = if self.has(Feature::Constructors) {
            match self.select_or(|_, array| Ok(array))? {
                InParentheses::Query(query) => Collection::Subquery(query),
                InParentheses::Other(array) => Collection::Array(array),
            }
        } else {
            Collection::Subquery(self.select_with_parens()?)
        };
        Ok(ExprKind::Quantified(Box::new(Quantified { operator, left, all, right })))
    }

    fn pattern_match(&mut self, left: Expr) -> Parsed<ExprKind> {
        let start = self.span();
        let found = PATTERN_OPERATORS.iter().find(|(written, ..)| self.eat(*written));
        let &(written, keywords, symbol) = found.ok_or_else(|| self.unexpected())?;
        let name = Name { span: self.since(start), schema: None, name: symbol.into() };
        let similar = written.contains(&K::SIMILAR);
        if !similar && self.is_sub_type_at(0) {
            return self.quantified(left, name);
        }
        let pattern_start = self.span();
        let mut pattern = self.right_operand(Class::Like, Context::Anywhere)?;
        let escape = self.after(K::ESCAPE, |parser| parser.right_operand(Class::Like, Context::Anywhere))?;
        if similar || escape.is_some() {
            self.push_down()?;
            let function = if similar { self.grammar.similar_function } else { "like_escape" };
            let span = self.since(pattern_start);
            let null = || literal(Span::new(span.end, span.end), Literal::Null);
            let escape = escape.or_else(|| (function == "similar_escape").then(null));
            pattern = Expr { span, kind: implied_call(function, span, [pattern].into_iter().chain(escape).collect()) };
        }
        let operator = Operator { name, left: Some(left), right: Some(pattern), keywords: Some(keywords) };
        Ok(ExprKind::Operator(Box::new(operator)))
    }

    fn between_bounds(&mut self, operand: Expr) -> Parsed<ExprKind> {
        let negated = self.eat(K::NOT);
        self.advance();
        let symmetric = self.eat_if(Feature::SymmetricBetween, K::SYMMETRIC);
        if !symmetric {
            self.eat_if(Feature::ModernQueries, K::ASYMMETRIC);
        }
        let low = Box::new(self.b_expr()?);
        self.expect(K::AND)?;
        let high = Box::new(self.right_operand(Class::Between, Context::Anywhere)?);
        Ok(ExprKind::Between { operand: Box::new(operand), low, high, negated, symmetric })
    }

    fn in_expr(&mut self, left: Expr, start: Span) -> Parsed<ExprKind> {
        let first = self.span();
        let negated = self.eat(K::NOT);
        let keywords = first.to(self.advance());
        match self.select_or_expr_list()? {
            InParentheses::Other(list) => Ok(ExprKind::In { operand: Box::new(left), list, negated }),
            InParentheses::Query(query) => {
                let operator = Name { span: keywords, schema: None, name: "=".into() };
                let any = Quantified { operator, left, all: false, right: Collection::Subquery(query) };
                self.negate_if(negated, ExprKind::Quantified(Box::new(any)), start)
            }
        }
    }

    fn negate_if(&mut self, negated: bool, kind: ExprKind, start: Span) -> Parsed<ExprKind> {
        if !negated {
            return Ok(kind);
        }
        self.push_down()?;
        Ok(ExprKind::Not(Box::new(self.node(start, kind))))
    }

    fn at_time_zone(&mut self, operand: Expr) -> Parsed<ExprKind> {
        let start = self.advance();
        if self.eat_added(Addition::AtLocal, K::LOCAL) {
            return Ok(implied_call("timezone", self.since(start), vec![operand]));
        }
        self.expect([K::TIME, K::ZONE])?;
        let keywords = self.since(start);
        let zone = self.right_operand(Class::AtTimeZone, Context::Anywhere)?;
        Ok(implied_call("timezone", keywords, vec![zone, operand]))
    }

    fn is_test(&mut self, operand: Expr, start: Span, context: Context) -> Parsed<ExprKind> {
        let (first, keyword) = (self.keyword(), self.advance());
        if first != K::IS {
            return Ok(ExprKind::Is { operand: Box::new(operand), test: IsTest::Null, negated: first == K::NOTNULL });
        }
        let negated = self.reservation_at(0).is_some() && self.eat(K::NOT);
        if self.eat([K::DISTINCT, K::FROM]) {
            let right = Box::new(self.right_operand(Class::Is, context)?);
            return Ok(ExprKind::IsDistinct { left: Box::new(operand), right, negated });
        }
        if self.eat_if(Feature::XmlAndJson, "document") {
            return self.negate_if(negated, xml(XmlFunction::IsDocument, vec![operand], &[]), start);
        }
        self.require(context != Context::Restricted)?;
        let test = match self.eat_one_of(&[K::NULL, K::TRUE, K::FALSE, K::UNKNOWN]) {
            Some(K::NULL) => IsTest::Null,
            Some(K::TRUE) => IsTest::True,
            Some(K::FALSE) => IsTest::False,
            Some(_) => IsTest::Unknown,
            None if self.eat_if(Feature::IsOf, K::OF) => IsTest::Of(self.parenthesised_list(Self::typename)?),
            None if self.eat_if(Feature::XmlAndJson, K::JSON) => return self.json_predicate(operand, negated),
            None => {
                self.require(self.has(Feature::XmlAndJson))?;
                let form = self.unicode_normal_form();
                self.expect(K::NORMALIZED)?;
                let test =
                    implied_call("is_normalized", self.since(keyword), [operand].into_iter().chain(form).collect());
                return self.negate_if(negated, test, start);
            }
        };
        Ok(ExprKind::Is { operand: Box::new(operand), test, negated })
    }
}
