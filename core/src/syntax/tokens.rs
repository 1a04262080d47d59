//! Turns one statement into sqlparser's tokens, with names folded and quotes resolved.

use sqlparser::keywords::Keyword;
use sqlparser::tokenizer::{self, Location, Token, TokenWithSpan, Word};

use super::error::{SyntaxError, SyntaxErrorKind, Unclosed};
use super::grammar::{Feature, Grammar};
use super::scan::{Kind, Lexeme, Scanner, dollar_tag};
use super::{keywords, literal};
use crate::phrases::{Message, syntax as phrases};
use crate::prelude::*;
use crate::span::Span;

pub(super) struct Tokens {
    pub tokens: Vec<TokenWithSpan>,
    /// Why they stop short of the statement's end. As in the server, it counts only if the parser gets that far.
    pub fault: Option<Box<SyntaxError>>,
}

/// sqlparser locates by line and column. Here the script is one line, and a column is a byte.
pub(super) fn locate(span: Span) -> tokenizer::Span {
    let location = |offset: u32| Location { line: 1, column: offset.into() };
    tokenizer::Span { start: location(span.start), end: location(span.end) }
}

pub(super) fn span_of(location: &tokenizer::Span) -> Span {
    Span::new(location.start.column as u32, location.end.column as u32)
}

pub(super) fn tokenize(script: &str, statement: Span, grammar: &Grammar) -> Tokens {
    let capacity = (statement.end.saturating_sub(statement.start) as usize / 2).min(1024);
    let scanner = Scanner::new(script, statement, grammar);
    let mut tokenizer = Tokenizer { scanner, grammar, tokens: Vec::with_capacity(capacity) };
    let fault = tokenizer.run().err();
    Tokens { tokens: tokenizer.tokens, fault }
}

/// The tokens of `content`, for which the string at `literal` stands, each with its place in the script. `None` if they
/// cannot be read, or the string has escapes other than doubled quotes.
pub(super) fn tokenize_quoted(
    script: &str,
    literal: Span,
    content: &str,
    grammar: &Grammar,
) -> Option<Vec<TokenWithSpan>> {
    let text = literal.text(script);
    let (opening, closing) = match dollar_tag(text) {
        Some(tag) if text.starts_with('$') => (tag.len(), tag.len()),
        _ => (text.find('\'')? + 1, 1),
    };
    let written = text.get(opening..text.len() - closing)?;
    let is_doubled = written != content;
    if is_doubled && !written.split("''").eq(content.split('\'')) {
        return None;
    }
    let Tokens { mut tokens, fault } = tokenize(content, Span::new(0, content.len() as u32), grammar);
    let (mut reached, mut shift) = (0, literal.start + opening as u32);
    let mut place = |offset: u32| {
        let passed = Span::new(reached, offset).text(content);
        shift += if is_doubled { passed.bytes().filter(|&byte| byte == b'\'').count() as u32 } else { 0 };
        reached = offset;
        offset + shift
    };
    for token in &mut tokens {
        let span = span_of(&token.span);
        token.span = locate(Span::new(place(span.start), place(span.end)));
    }
    fault.is_none().then_some(tokens)
}

struct Tokenizer<'s> {
    scanner: Scanner<'s>,
    grammar: &'s Grammar,
    tokens: Vec<TokenWithSpan>,
}

impl Tokenizer<'_> {
    fn run(&mut self) -> Result<(), Box<SyntaxError>> {
        while let Some(lexeme) = self.scanner.next() {
            let Lexeme { kind, mut span, text } = lexeme;
            let refused = |message| refusal(lexeme.span, message);
            let token = match kind {
                Kind::Word => self.word(text),
                Kind::QuotedWord => {
                    let value = literal::name(text, self.escape(text, &mut span)?, self.grammar).map_err(refused)?;
                    Token::Word(Word { value, quote_style: Some('"'), keyword: Keyword::NoKeyword })
                }
                Kind::Number => Token::Number(literal::number(text, self.grammar).map_err(refused)?, false),
                Kind::String | Kind::DollarString => {
                    let content = literal::string(text, self.escape(text, &mut span)?, self.grammar);
                    self.string(text, content.map_err(refused)?, &mut span)
                }
                Kind::Parameter => Token::Placeholder(literal::parameter(text).map_err(refused)?.into()),
                Kind::Operator => operator(text),
                Kind::Symbol | Kind::Terminator | Kind::Curly | Kind::Backticked => punctuation(text),
                Kind::Unclosed(unclosed) => return Err(unclosed_error(lexeme, unclosed)),
            };
            self.tokens.push(TokenWithSpan { token, span: locate(span) });
        }
        Ok(())
    }

    fn word(&self, text: &str) -> Token {
        let mut value = text.to_ascii_lowercase();
        literal::shorten(&mut value, self.grammar);
        let keyword = if self.grammar.is_ordinary(&value) { Keyword::NoKeyword } else { keywords::keyword(text) };
        Token::Word(Word { value, quote_style: None, keyword })
    }

    /// The escape character of `U&'…'`, taking in any UESCAPE clause.
    fn escape(&mut self, text: &str, span: &mut Span) -> Result<u8, Box<SyntaxError>> {
        if !matches!(text.as_bytes(), [b'u' | b'U', b'&', ..]) {
            return Ok(b'\\');
        }
        let mut ahead = self.scanner.clone();
        let Some(keyword) = ahead.next().filter(|next| next.is_word("uescape")) else { return Ok(b'\\') };
        let end = Span::new(keyword.span.end, keyword.span.end);
        let next = ahead.next().ok_or_else(|| refusal(end, &phrases::ESCAPE_CLAUSE_AT_END))?;
        if !matches!(next.kind, Kind::String | Kind::DollarString) {
            return Err(refusal(next.span, &phrases::ESCAPE_CLAUSE));
        }
        let is_allowed =
            |escape: u8| !(escape.is_ascii_hexdigit() || escape.is_ascii_whitespace() || b"+'\"".contains(&escape));
        match literal::string(next.text, b'\\', self.grammar).as_ref().map(String::as_bytes) {
            Ok(&[escape]) if is_allowed(escape) => {
                self.scanner = ahead;
                span.end = next.span.end;
                Ok(escape)
            }
            _ => Err(refusal(next.span, &phrases::ESCAPE_CHARACTER)),
        }
    }

    fn string(&mut self, text: &str, content: String, span: &mut Span) -> Token {
        match text.as_bytes() {
            [b'b' | b'B', ..] => return Token::SingleQuotedByteStringLiteral(content),
            [b'x' | b'X', ..] => return Token::HexStringLiteral(content),
            // As in scan.l, the N is the keyword NCHAR.
            [b'n' | b'N', ..] if self.grammar.has(Feature::CatalogTypeNames) => {
                let prefix = locate(Span::new(span.start, span.start + 1));
                self.tokens.push(TokenWithSpan { token: self.word("nchar"), span: prefix });
                span.start += 1;
            }
            _ => {}
        }
        Token::SingleQuotedString(content)
    }
}

/// Only the operators that some grammar treats specially have a token of their own.
fn operator(text: &str) -> Token {
    match text.as_bytes() {
        b"+" => Token::Plus,
        b"-" => Token::Minus,
        b"*" => Token::Mul,
        b"/" => Token::Div,
        b"%" => Token::Mod,
        b"^" => Token::Caret,
        b"<" => Token::Lt,
        b">" => Token::Gt,
        b"=" => Token::Eq,
        b"<=" => Token::LtEq,
        b">=" => Token::GtEq,
        b"<>" | b"!=" => Token::Neq,
        b"=>" => Token::RArrow,
        b"->" => Token::Arrow,
        b"||" => Token::StringConcat,
        b"<=>" => Token::Spaceship,
        _ => Token::CustomBinaryOperator(text.into()),
    }
}

fn punctuation(text: &str) -> Token {
    match text.as_bytes() {
        b"(" => Token::LParen,
        b")" => Token::RParen,
        b"[" => Token::LBracket,
        b"]" => Token::RBracket,
        b"," => Token::Comma,
        b"." => Token::Period,
        b":" => Token::Colon,
        b"::" => Token::DoubleColon,
        b":=" => Token::Assignment,
        b";" => Token::SemiColon,
        _ => Token::Char(text.chars().next().unwrap_or_default()),
    }
}

fn refusal(span: Span, message: &'static Message) -> Box<SyntaxError> {
    SyntaxError::new(span, SyntaxErrorKind::Refused(message, ""))
}

fn unclosed_error(lexeme: Lexeme, unclosed: Unclosed) -> Box<SyntaxError> {
    let opening = match unclosed {
        Unclosed::Comment => 2,
        Unclosed::DollarQuote => dollar_tag(lexeme.text).map_or(1, str::len),
        _ => lexeme.text.find(['\'', '"']).map_or(1, |quote| quote + 1),
    };
    let span = Span::new(lexeme.span.start, lexeme.span.start + opening as u32);
    SyntaxError::new(span, SyntaxErrorKind::Unclosed(unclosed))
}
