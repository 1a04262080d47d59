//! Reading a path. What lies outside the core, or is read differently by some release, is [`Fault::Unknown`]:
//! `like_regex`, most methods, comments, rare escapes and every number that JSON would not accept.

use super::{COMPARISON, Chain, Head, LAST_LEVEL, LEVELS, Path, SIGN, Step};
use crate::datum::cursor::{Cursor, is_digit};
use crate::datum::literal::json::{self, Json};
use crate::datum::{Fault, MAX_SIZE};
use crate::prelude::*;

/// This bounds the depth of the tree, and so the stack.
const MAX_OPERANDS: usize = 120;
const METHODS: [&str; 7] = ["type", "size", "abs", "floor", "ceiling", "double", "keyvalue"];
const PUNCTUATION: &str = "?%$.[]{}()|&!=<>@#,*:-+/";
const PAIRS: [&str; 8] = ["&&", "||", "**", "<=", ">=", "==", "<>", "!="];

/// With the text that the server's message quotes.
type Failure<'a> = (Fault, &'a str);
type Parsed<'a, T> = Result<T, Failure<'a>>;
const UNKNOWN: Failure = (Fault::Unknown, "");

pub fn parse(text: &str) -> Parsed<'_, Path> {
    let mut parser = Parser { cursor: Cursor(text), ..Parser::START };
    parser.advance()?;
    if matches!(parser.token, Token::End) {
        return Err((Fault::Syntax, text));
    }
    let is_strict = !parser.eat("lax")? && parser.eat("strict")?;
    let body = parser.binary(0, true)?;
    if !matches!(parser.token, Token::End) {
        return Err(parser.unexpected());
    }
    parser.misplaced.map_or(Ok(Path { is_strict, body }), |fault| Err((fault, "")))
}

enum Token<'a> {
    End,
    Mark(&'a str),
    Word(&'a str),
    Scalar(Json),
    Variable(String),
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    token: Token<'a>,
    /// What the server's scanner read last: for a word, the spaces after it, and for a string, its closing quote.
    near: &'a str,
    operands: usize,
    in_filter: bool,
    in_subscript: bool,
    /// The first `@` or `last` that is out of place. A syntax error anywhere comes before it.
    misplaced: Option<Fault>,
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\x0c')
}

fn is_in_word(c: char) -> bool {
    !is_blank(c) && !PUNCTUATION.contains(c) && c != '"' && c != '\\'
}

fn chain(head: Head) -> Chain {
    Chain { head, steps: Vec::new() }
}

fn is_predicate(chain: &Chain) -> bool {
    chain.head.is_predicate() && chain.steps.is_empty()
}

impl<'a> Parser<'a> {
    const START: Self = Parser {
        cursor: Cursor(""),
        token: Token::End,
        near: "",
        operands: 0,
        in_filter: false,
        in_subscript: false,
        misplaced: None,
    };

    /// Scans the next token, and gives the one that it replaces.
    fn advance(&mut self) -> Parsed<'a, Token<'a>> {
        let cursor = &mut self.cursor;
        cursor.take_while(&is_blank);
        let start = *cursor;
        let mut near = None;
        let token = if cursor.is_done() {
            Token::End
        } else if cursor.0.starts_with('"') || cursor.0.starts_with("$\"") {
            let is_variable = cursor.eat('$');
            let text = json::read_string(cursor).or(Err(UNKNOWN))?;
            near = Some("\"");
            if is_variable { Token::Variable(text) } else { Token::Scalar(Json::String(text)) }
        } else if cursor.sees(is_digit) {
            Token::Scalar(number(cursor).ok_or(UNKNOWN)?)
        } else if cursor.sees(is_in_word) {
            let word = cursor.take_while(&is_in_word);
            near = Some(cursor.take_while(&is_blank));
            Token::Word(word)
        } else {
            let mark = cursor.take(if PAIRS.iter().any(|pair| cursor.0.starts_with(pair)) { 2 } else { 1 });
            match mark {
                "$" if cursor.sees(is_in_word) => Token::Variable(cursor.take_while(&is_in_word).into()),
                "." if cursor.sees(is_digit) => return Err(UNKNOWN),
                "/" if cursor.eat('*') => return Err(UNKNOWN),
                "<>" => Token::Mark("!="),
                _ => Token::Mark(mark),
            }
        };
        if start.0.starts_with('\\') || cursor.0.starts_with('\\') || cursor.0.starts_with("/*") {
            return Err(UNKNOWN);
        }
        self.near = near.unwrap_or(cursor.since(start));
        Ok(core::mem::replace(&mut self.token, token))
    }

    fn sees(&self, wanted: &str) -> bool {
        matches!(self.token, Token::Mark(text) | Token::Word(text) if text.eq_ignore_ascii_case(wanted))
    }

    fn eat(&mut self, wanted: &str) -> Parsed<'a, bool> {
        if self.sees(wanted) { self.advance().and(Ok(true)) } else { Ok(false) }
    }

    fn expect(&mut self, wanted: &str) -> Parsed<'a, ()> {
        if self.eat(wanted)? { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Failure<'a> {
        match self.near {
            _ if self.sees("like_regex") => UNKNOWN,
            "" => (Fault::PathEnd, ""),
            near => (Fault::PathSyntax, near),
        }
    }

    fn predicate(&mut self, level: usize) -> Parsed<'a, Chain> {
        let found = self.binary(level, true)?;
        if is_predicate(&found) { Ok(found) } else { Err(self.unexpected()) }
    }

    fn expression(&mut self) -> Parsed<'a, Chain> {
        self.binary(COMPARISON + 1, false)
    }

    /// Reads the operators of this level and tighter ones.
    fn binary(&mut self, lowest: usize, admits_predicate: bool) -> Parsed<'a, Chain> {
        let mut left = self.operand(admits_predicate)?;
        loop {
            let fitting = if is_predicate(&left) { lowest..COMPARISON } else { lowest.max(COMPARISON)..SIGN };
            let mut operators = fitting.flat_map(|level| LEVELS[level].iter().map(move |&operator| (level, operator)));
            let Some((level, operator)) = operators.find(|found| self.sees(found.1.trim_end_matches(" with"))) else {
                return Ok(left);
            };
            self.advance()?;
            let right = if operator == "starts with" {
                self.expect("with")?;
                if !matches!(self.token, Token::Scalar(Json::String(_)) | Token::Variable(_)) {
                    return Err(self.unexpected());
                }
                chain(self.atom()?)
            } else if level < COMPARISON {
                self.predicate(level + 1)?
            } else {
                self.binary(level + 1, false)?
            };
            left = chain(Head::Binary(operator, Box::new([left, right])));
        }
    }

    fn operand(&mut self, admits_predicate: bool) -> Parsed<'a, Chain> {
        self.operands += 1;
        if self.operands > MAX_OPERANDS {
            return Err(UNKNOWN);
        }
        if let Some(sign) = ["+", "-"].into_iter().find(|sign| self.sees(sign)) {
            self.advance()?;
            let inner = self.operand(false)?;
            return Ok(chain(match (&inner.head, &inner.steps[..]) {
                (Head::Scalar(Json::Number(number)), []) if sign == "-" => Head::Scalar(Json::Number(number.negated())),
                (Head::Scalar(Json::Number(_)), []) => inner.head,
                _ => Head::Unary(sign, Box::new(inner)),
            }));
        } else if admits_predicate && self.eat("!")? {
            let inner = if self.sees("exists") { self.operand(true)? } else { self.enclosed_predicate()? };
            return Ok(chain(Head::Unary("!", Box::new(inner))));
        } else if admits_predicate && self.eat("exists")? {
            self.expect("(")?;
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(chain(Head::Unary("exists", Box::new(inner))));
        }
        let mut found = if self.eat("(")? {
            let inner = self.binary(0, true)?;
            self.expect(")")?;
            inner
        } else {
            chain(self.atom()?)
        };
        while let Some(step) = self.step()? {
            found.steps.push(step);
        }
        if is_predicate(&found) && !admits_predicate {
            return Err(self.unexpected());
        } else if is_predicate(&found) && self.eat("is")? {
            self.expect("unknown")?;
            return Ok(chain(Head::Unary("is unknown", Box::new(found))));
        }
        Ok(found)
    }

    fn enclosed_predicate(&mut self) -> Parsed<'a, Chain> {
        self.expect("(")?;
        let inner = self.predicate(0)?;
        self.expect(")").and(Ok(inner))
    }

    fn atom(&mut self) -> Parsed<'a, Head> {
        let head = match &self.token {
            Token::Scalar(json) => Head::Scalar(json.clone()),
            Token::Variable(name) => Head::Variable(name.clone()),
            Token::Word("null") => Head::Scalar(Json::Null),
            Token::Word(word @ ("true" | "false")) => Head::Scalar(Json::Bool(*word == "true")),
            Token::Mark("$") => Head::Root,
            Token::Mark("@") => Head::Current,
            _ if self.sees("last") => Head::Last,
            _ => return Err(self.unexpected()),
        };
        self.misplaced = self.misplaced.or(match head {
            Head::Current if !self.in_filter => Some(Fault::PathCurrent),
            Head::Last if !self.in_subscript => Some(Fault::PathLast),
            _ => None,
        });
        self.advance().and(Ok(head))
    }

    fn step(&mut self) -> Parsed<'a, Option<Step>> {
        let outer = (self.in_filter, self.in_subscript);
        let step = if self.eat("?")? {
            self.in_filter = true;
            Step::Filter(self.enclosed_predicate()?)
        } else if self.eat("[")? {
            self.in_subscript = true;
            let step = if self.eat("*")? { Step::Elements } else { self.subscripts()? };
            self.expect("]").and(Ok(step))?
        } else if self.eat(".")? {
            self.member()?
        } else {
            return Ok(None);
        };
        (self.in_filter, self.in_subscript) = outer;
        Ok(Some(step))
    }

    fn subscripts(&mut self) -> Parsed<'a, Step> {
        let mut subscripts = Vec::new();
        while subscripts.is_empty() || self.eat(",")? {
            subscripts.push((self.expression()?, if self.eat("to")? { Some(self.expression()?) } else { None }));
        }
        Ok(Step::Subscripts(subscripts))
    }

    fn member(&mut self) -> Parsed<'a, Step> {
        let unexpected = self.unexpected();
        Ok(match self.advance()? {
            Token::Mark("*") => Step::Members,
            Token::Mark("**") if self.eat("{")? => {
                let first = self.level()?;
                let last = if self.eat("to")? { self.level()? } else { first };
                self.expect("}").and(Ok(Step::Descendants(first, last)))?
            }
            Token::Mark("**") => Step::Descendants(0, LAST_LEVEL),
            Token::Word(word) if self.eat("(")? => {
                let name = METHODS.into_iter().find(|name| name.eq_ignore_ascii_case(word)).ok_or(UNKNOWN)?;
                self.expect(")").and(Ok(Step::Method(name)))?
            }
            Token::Word(key) => Step::Member(key.into()),
            Token::Scalar(Json::String(key)) => Step::Member(key),
            _ => return Err(unexpected),
        })
    }

    fn level(&mut self) -> Parsed<'a, u32> {
        let level = match self.token {
            _ if self.sees("last") => LAST_LEVEL,
            Token::Scalar(Json::Number(_)) => self.near.parse::<u16>().or(Err(UNKNOWN))?.into(),
            _ => return Err(self.unexpected()),
        };
        self.advance().and(Ok(level))
    }
}

fn number(cursor: &mut Cursor) -> Option<Json> {
    let start = *cursor;
    let is_part = |c| is_in_word(c) || c == '.';
    if cursor.take_while(&is_part).ends_with(['e', 'E']) {
        cursor.eat_sign();
        cursor.take_while(&is_part);
    }
    json::parse(cursor.since(start)).ok().filter(|number| number.size(0) <= MAX_SIZE / MAX_OPERANDS as u64)
}
