//! Expressions that start with a keyword.

use sqlparser::ast as sql;
use sqlparser::tokenizer::Token;

use super::calls::implied_call;
use super::{Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::error::Refusal;
use crate::syntax::grammar::{Class, Feature};

/// The name under which a nested GROUPING SETS waits, as a call, for GROUP BY to claim it.
pub(super) const GROUPING_SETS: &str = "grouping sets";

const UNMODELLED_FUNCTIONS: [&str; 20] = [
    "JSON",
    "JSON_ARRAY",
    "JSON_ARRAYAGG",
    "JSON_EXISTS",
    "JSON_OBJECT",
    "JSON_OBJECTAGG",
    "JSON_QUERY",
    "JSON_SCALAR",
    "JSON_SERIALIZE",
    "JSON_TABLE",
    "JSON_VALUE",
    "XMLCONCAT",
    "XMLELEMENT",
    "XMLEXISTS",
    "XMLFOREST",
    "XMLPARSE",
    "XMLPI",
    "XMLROOT",
    "XMLSERIALIZE",
    "XMLTABLE",
];

const SQL_VALUES: [(&str, SqlValue); 11] = [
    ("current_date", SqlValue::CurrentDate),
    ("current_time", SqlValue::CurrentTime),
    ("current_timestamp", SqlValue::CurrentTimestamp),
    ("localtime", SqlValue::LocalTime),
    ("localtimestamp", SqlValue::LocalTimestamp),
    ("current_role", SqlValue::CurrentRole),
    ("current_user", SqlValue::CurrentUser),
    ("session_user", SqlValue::SessionUser),
    ("user", SqlValue::User),
    ("current_catalog", SqlValue::CurrentCatalog),
    ("current_schema", SqlValue::CurrentSchema),
];

/// PostgreSQL has only the first.
const PERIOD_OPERATORS: [&str; 7] =
    ["overlaps", "contains", "equals", "precedes", "succeeds", "immediately precedes", "immediately succeeds"];

type Rule<'r, 'p> = fn(&mut Reader<'r, 'p>) -> Parsed<ExprKind>;

impl<'r, 'p> Reader<'r, 'p> {
    /// `None` if the word is an ordinary name here.
    pub fn keyword_primary(&mut self) -> Parsed<Option<Expr>> {
        let start = self.span();
        if self.grammar.ordinary_words.contains(&self.text()) {
            return Ok(None);
        }
        if self.at("variadic") {
            return self.variadic_argument().map(Some);
        }
        // GROUP BY DISTINCT only removes repeated grouping sets.
        if matches!(self.text(), "distinct" | "all") && (self.text_at(-2), self.text_at(-1)) == ("group", "by") {
            self.advance(1);
            return self.operand().map(Some);
        }
        let Some(rule) = self.keyword_rule() else { return Ok(None) };
        self.advance(1);
        let kind = rule(self)?;
        self.after_row(self.node(start, kind)).map(Some)
    }

    /// The rule for what follows the next word.
    #[inline(never)]
    fn keyword_rule(&self) -> Option<Rule<'r, 'p>> {
        let calcite = self.has(Feature::CalciteExpressions);
        let lists = self.has(Feature::ListsAndMaps);
        let rule: Rule = match (self.text(), self.text_at(1)) {
            ("null", _) => |_| Ok(ExprKind::Literal(Literal::Null)),
            ("true", _) => |_| Ok(ExprKind::Literal(Literal::Boolean(true))),
            ("false", _) => |_| Ok(ExprKind::Literal(Literal::Boolean(false))),
            ("default", _) => |_| Ok(ExprKind::Default),
            ("case", _) => Self::case,
            ("cast", _) => Self::cast,
            ("array", _) => Self::array,
            ("system_user", _) => |reader| Ok(implied_call("system_user", reader.previous_span(), Vec::new())),
            ("collation", "for") => Self::collation_for,
            ("grouping", "sets") if self.text_at(2) == "(" => Self::grouping_sets,
            ("list", "[" | "(") if lists => Self::list_constructor,
            ("map", "[" | "(") if lists || calcite => Self::map_constructor,
            ("unknown", _) if calcite => Self::unknown,
            ("interval", "-" | "+") if calcite => Self::signed_interval,
            ("interval", "") if calcite && matches!(self.token_at(1).token, Token::Number(..)) => Self::signed_interval,
            ("current_schema", "(") => return None,
            (word, _) if sql_value(word).is_some() => Self::sql_value,
            (word, "(") => return self.function_rule(word),
            _ => return None,
        };
        Some(rule)
    }

    fn function_rule(&self, word: &str) -> Option<Rule<'r, 'p>> {
        let calcite = self.has(Feature::CalciteExpressions);
        let rule: Rule = match word {
            // Calcite counts the arguments later, as it does for any function.
            "coalesce" if calcite && self.text_at(2) == ")" => Self::ordinary_call,
            "nullif" if calcite && self.commas_inside() != 1 => Self::ordinary_call,
            "coalesce" => |reader| Ok(ExprKind::Choice(Choice::Coalesce, reader.parenthesised(Self::expr)?)),
            "greatest" => |reader| Ok(ExprKind::Choice(Choice::Greatest, reader.parenthesised(Self::expr)?)),
            "least" => |reader| Ok(ExprKind::Choice(Choice::Least, reader.parenthesised(Self::expr)?)),
            "grouping" => |reader| Ok(ExprKind::Grouping(reader.parenthesised(Self::expr)?)),
            "exists" => |reader| Ok(ExprKind::Subquery(SubqueryKind::Exists, reader.subquery()?)),
            "nullif" => Self::null_if,
            "some" if calcite => Self::ordinary_call,
            "row" => Self::row,
            "extract" => Self::extract,
            "position" => Self::position,
            "substring" if self.has_keyword_inside(&["from", "for", "similar"]) => Self::substring,
            "overlay" if self.has_keyword_inside(&["placing"]) => Self::overlay,
            "substring" | "overlay" => Self::ordinary_call,
            "trim" => Self::trim,
            "safe_cast" if calcite => Self::cast,
            "floor" | "ceil" | "ceiling" if calcite && self.has_keyword_inside(&["to"]) => Self::round_to_unit,
            "normalize" => Self::normalize,
            _ if !self.has(Feature::XmlAndJson) => return None,
            "treat" => |reader| reader.skip().map(|()| ExprKind::Unsupported("TREAT")),
            // The function that came before the standard's.
            "json_object" if self.text_at(2) != ")" && !self.has_keyword_inside(&[":", "value", "returning"]) => {
                return None;
            }
            _ => return unmodelled_function(word).map(|_| Self::unmodelled as Rule),
        };
        Some(rule)
    }

    /// Whether one of `keywords` stands directly inside the parentheses after the next word.
    fn has_keyword_inside(&self, keywords: &[&str]) -> bool {
        self.count_inside(keywords) > 0
    }

    fn commas_inside(&self) -> usize {
        self.count_inside(&[","])
    }

    fn count_inside(&self, tokens: &[&str]) -> usize {
        let (mut depth, mut count) = (0, 0);
        for ahead in 1.. {
            match self.text_at(ahead) {
                "(" | "[" => depth += 1,
                ")" | "]" => depth -= 1,
                text if depth == 1 && tokens.contains(&text) && self.text_at(ahead - 1) != "distinct" => count += 1,
                _ => {}
            }
            if depth == 0 || matches!(self.token_at(ahead).token, Token::EOF) {
                break;
            }
        }
        count
    }

    fn keyword_as_name(&self) -> Name {
        Name { span: self.previous_span(), schema: None, name: self.text_at(-1).into() }
    }

    fn ordinary_call(&mut self) -> Parsed<ExprKind> {
        Ok(self.call(self.keyword_as_name())?.kind)
    }

    fn unmodelled(&mut self) -> Parsed<ExprKind> {
        let name = unmodelled_function(self.text_at(-1)).unwrap_or_default();
        self.skip()?;
        while name.ends_with("AGG") && self.eat_any(&["filter", "over"]).is_some() {
            self.skip()?;
        }
        Ok(ExprKind::Unsupported(name))
    }

    fn case(&mut self) -> Parsed<ExprKind> {
        let sql::Expr::Case { operand, conditions, else_result, .. } = &self.parser.parse_case_expr()? else {
            return Err(self.unexpected());
        };
        let mut arms = Vec::new();
        for arm in conditions {
            arms.push((self.hooks.take(&arm.condition)?, self.hooks.take(&arm.result)?));
        }
        let (operand, otherwise) =
            (self.take_optional(operand.as_deref())?, self.take_optional(else_result.as_deref())?);
        Ok(ExprKind::Case(Box::new(Case { operand, arms, otherwise })))
    }

    fn cast(&mut self) -> Parsed<ExprKind> {
        let syntax = if self.text_at(-1) == "cast" { CastSyntax::Function } else { CastSyntax::Safe };
        let cast = self.parser.parse_cast_expr(sql::CastKind::Cast)?;
        let (sql::Expr::Cast { expr, .. }, Some(target)) = (&cast, self.hooks.cast_target.take()) else {
            return Err(self.unexpected());
        };
        Ok(ExprKind::Cast(Box::new(Cast { operand: self.hooks.take(expr)?, target, syntax })))
    }

    fn sql_value(&mut self) -> Parsed<ExprKind> {
        let value = sql_value(self.text_at(-1)).ok_or_else(|| self.unexpected())?;
        let precision = if self.text_at(-1).contains("time") { self.optional_precision()? } else { None };
        Ok(ExprKind::SqlValue(value, precision))
    }

    fn row(&mut self) -> Parsed<ExprKind> {
        self.expect("(")?;
        Ok(ExprKind::Row { fields: self.list_until(")", Self::expr)?, explicit: true })
    }

    /// The keywords of the operator on two periods that comes next.
    pub fn period_operator(&self) -> Option<&'static str> {
        let known = if self.has(Feature::CalciteExpressions) { &PERIOD_OPERATORS[..] } else { &PERIOD_OPERATORS[..1] };
        known.iter().copied().find(|operator| self.at(operator))
    }

    pub fn compare_periods(&mut self, operator: &str, mut ends: Vec<Expr>, start: Span) -> Parsed<Expr> {
        let first = self.span();
        self.expect(operator)?;
        let (keywords, right_start) = (self.since(first), self.span());
        let takes_instant = operator == "contains";
        self.eat("row");
        let right = match takes_instant && !self.at("(") {
            true => vec![self.expr_above(self.grammar.precedence(Class::Equal))?],
            false => self.parenthesised(Self::expr)?,
        };
        if ends.len() != 2 {
            return Err(self.refuse(start, Refusal::OverlapsArguments("left")));
        }
        if right.len() != 2 && !(takes_instant && right.len() == 1) {
            return Err(self.refuse(self.since(right_start), Refusal::OverlapsArguments("right")));
        }
        ends.extend(right);
        Ok(self.node(start, implied_call(operator, keywords, ends)))
    }

    fn grouping_sets(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.hooks.unclaimed.borrow_mut().push(keyword);
        self.expect("sets")?;
        Ok(implied_call(GROUPING_SETS, keyword, self.parenthesised(Self::expr)?))
    }

    fn array(&mut self) -> Parsed<ExprKind> {
        if self.at_subquery() {
            return Ok(ExprKind::Subquery(SubqueryKind::Array, self.subquery()?));
        }
        if self.has(Feature::CalciteExpressions) && self.at("(") {
            return self.ordinary_call();
        }
        self.expect("[")?;
        // Only Materialize lets one layer mix `[…]` with other elements.
        let nested = self.at("[") && !self.has(Feature::CalciteExpressions);
        let element = match nested {
            _ if self.has(Feature::ListsAndMaps) => |reader: &mut Self| reader.element(Self::array),
            true => |reader: &mut Self| reader.inner_constructor(Self::array),
            false => Self::expr,
        };
        Ok(ExprKind::Array(self.list_until("]", element)?))
    }

    /// An expression, or a constructor of the same kind with its keyword left out.
    fn element(&mut self, constructor: Rule<'r, 'p>) -> Parsed<Expr> {
        if self.at("[") { self.inner_constructor(constructor) } else { self.expr() }
    }

    fn inner_constructor(&mut self, constructor: Rule<'r, 'p>) -> Parsed<Expr> {
        let start = self.span();
        self.require(self.at("["))?;
        let outer = self.hooks.depth.take();
        let kind = constructor(self)?;
        self.hooks.reach(self.hooks.depth.replace(outer).nested(), start)?;
        Ok(self.node(start, kind))
    }

    fn list_constructor(&mut self) -> Parsed<ExprKind> {
        if !self.eat("[") {
            return Ok(ExprKind::Subquery(SubqueryKind::List, self.subquery()?));
        }
        Ok(ExprKind::List(self.list_until("]", |reader| reader.element(Self::list_constructor))?))
    }

    fn map_constructor(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        if self.at("(") && !self.at_subquery() {
            return self.ordinary_call();
        }
        if !self.eat("[") {
            return Ok(ExprKind::Subquery(SubqueryKind::Map, self.subquery()?));
        }
        if self.has(Feature::ListsAndMaps) {
            let entry = |reader: &mut Self| {
                let key = reader.expr()?;
                reader.expect("=>")?;
                Ok((key, reader.element(Self::map_constructor)?))
            };
            return Ok(ExprKind::Map(self.list_until("]", entry)?));
        }
        let items = self.list_until("]", Self::expr)?;
        if items.len() % 2 == 1 {
            return Ok(implied_call("map", keyword, items));
        }
        let mut items = items.into_iter();
        Ok(ExprKind::Map(core::iter::from_fn(|| items.next().zip(items.next())).collect()))
    }

    fn null_if(&mut self) -> Parsed<ExprKind> {
        self.expect("(")?;
        let left = self.expr()?;
        self.expect(",")?;
        let right = self.expr()?;
        self.expect(")")?;
        Ok(ExprKind::NullIf(Box::new(left), Box::new(right)))
    }

    fn collation_for(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.expect("for")?;
        Ok(implied_call("pg_collation_for", keyword, vec![self.parenthesised_expr()?]))
    }

    /// Reads the closing parenthesis, and makes the call.
    fn close_call(&mut self, function: &str, keyword: Span, arguments: Vec<Expr>) -> Parsed<ExprKind> {
        self.expect(")")?;
        Ok(implied_call(function, keyword, arguments))
    }

    fn extract(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.expect("(")?;
        let (span, field) =
            if self.is_string_at(0) { self.string()? } else { self.identifier().map(|word| (word.span, word.text))? };
        let kind = match self.has(Feature::CalciteExpressions) {
            true => ExprKind::Keyword(field),
            false => ExprKind::Literal(Literal::String(field)),
        };
        self.expect("from")?;
        let source = self.expr()?;
        self.close_call(self.grammar.extract_function, keyword, vec![Expr { span, kind }, source])
    }

    fn position(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.expect("(")?;
        let mut arguments = vec![self.restricted_expr()?];
        self.expect("in")?;
        arguments.push(self.restricted_expr()?);
        if !self.has(Feature::PositionInOrder) {
            arguments.reverse();
        }
        if self.has(Feature::CalciteExpressions) {
            arguments.extend(self.clause("from")?);
        }
        self.close_call("position", keyword, arguments)
    }

    fn substring(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.expect("(")?;
        let mut arguments = vec![self.expr()?];
        if let Some(pattern) = self.clause("similar")? {
            self.expect("escape")?;
            arguments.extend([pattern, self.expr()?]);
        } else if let Some(start) = self.clause("from")? {
            arguments.push(start);
            arguments.extend(self.clause("for")?);
        } else {
            let length_keyword = self.span();
            self.expect("for")?;
            let length = self.expr()?;
            match self.clause("from")? {
                Some(start) => arguments.extend([start, length]),
                None => arguments.extend(self.leading_range(length_keyword, length)),
            }
        }
        self.close_call("substring", keyword, arguments)
    }

    /// `FOR n` alone means `FROM 1 FOR n`, and gram.y casts `n` so that it cannot be taken for an escape.
    fn leading_range(&self, keyword: Span, mut length: Expr) -> [Expr; 2] {
        if self.has(Feature::XmlAndJson) {
            let span = length.span;
            let target = super::types::builtin_type("int4", span);
            let cast = Cast { operand: length, target, syntax: CastSyntax::Function };
            length = Expr { span, kind: ExprKind::Cast(Box::new(cast)) };
        }
        [Expr { span: keyword, kind: ExprKind::Literal(Literal::Integer("1".into())) }, length]
    }

    fn overlay(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        let mut arguments = Vec::new();
        for before in ["(", "placing", "from"] {
            self.expect(before)?;
            arguments.push(self.expr()?);
        }
        arguments.extend(self.clause("for")?);
        self.close_call("overlay", keyword, arguments)
    }

    fn trim(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.expect("(")?;
        let function = match self.eat_any(&["both", "leading", "trailing"]) {
            Some("leading") => "ltrim",
            Some("trailing") => "rtrim",
            _ => "btrim",
        };
        let mut arguments = if self.at("from") { Vec::new() } else { self.list(Self::expr)? };
        if arguments.len() < 2 && self.eat("from") {
            let characters = core::mem::replace(&mut arguments, self.list(Self::expr)?);
            arguments.extend(characters);
        }
        self.close_call(function, keyword, arguments)
    }

    fn normalize(&mut self) -> Parsed<ExprKind> {
        let keyword = self.previous_span();
        self.expect("(")?;
        let mut arguments = vec![self.expr()?];
        if self.eat(",") {
            arguments.push(self.normal_form().ok_or_else(|| self.unexpected())?);
        }
        self.close_call("normalize", keyword, arguments)
    }

    pub fn normal_form(&mut self) -> Option<Expr> {
        let span = self.span();
        let form = self.eat_any(&["nfc", "nfd", "nfkc", "nfkd"])?;
        Some(Expr { span, kind: ExprKind::Literal(Literal::String(form.to_ascii_uppercase())) })
    }

    /// `FLOOR(t TO DAY)`
    fn round_to_unit(&mut self) -> Parsed<ExprKind> {
        let name = self.keyword_as_name();
        self.expect("(")?;
        let value = self.expr()?;
        self.expect("to")?;
        let unit = self.label()?;
        self.close_call(
            &name.name,
            name.span,
            vec![value, Expr { span: unit.span, kind: ExprKind::Keyword(unit.text) }],
        )
    }

    /// Calcite's UNKNOWN is a null BOOLEAN.
    fn unknown(&mut self) -> Parsed<ExprKind> {
        let span = self.previous_span();
        let operand = Expr { span, kind: ExprKind::Literal(Literal::Null) };
        Ok(self.typed_string(span, operand, super::types::spelled_type("boolean".into(), span)).kind)
    }

    /// `INTERVAL 3 DAY` and `INTERVAL -'3' DAY`, which read as `INTERVAL '3' DAY` and `INTERVAL '-3' DAY`.
    fn signed_interval(&mut self) -> Parsed<ExprKind> {
        let (keyword, start) = (self.previous_span(), self.span());
        let negative = self.eat_any(&["-", "+"]) == Some("-");
        let (Token::Number(text, _) | Token::EscapedStringLiteral(text)) = self.token() else {
            return Err(self.unexpected());
        };
        let text = match text.strip_prefix('-') {
            Some(positive) if negative => positive.into(),
            None if negative => format!("-{text}"),
            _ => text.clone(),
        };
        self.advance(1);
        let operand = self.node(start, ExprKind::Literal(Literal::String(text)));
        let target = self.interval_type(keyword)?;
        Ok(self.typed_string(keyword, operand, target).kind)
    }
}

pub(super) fn sql_value(word: &str) -> Option<SqlValue> {
    SQL_VALUES.iter().find(|(keyword, _)| *keyword == word).map(|&(_, value)| value)
}

fn unmodelled_function(word: &str) -> Option<&'static str> {
    UNMODELLED_FUNCTIONS.iter().copied().find(|name| name.eq_ignore_ascii_case(word))
}
