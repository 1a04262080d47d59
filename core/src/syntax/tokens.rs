//! Turns one statement into sqlparser's tokens.
//!
//! Each query or join in parentheses is cut out and left as the stub `(TABLE _)`, to be parsed on its own. So the parser
//! never recurses through these, whose frames are its largest, and never has to guess at a parenthesis and back up.

use sqlparser::keywords::Keyword;
use sqlparser::tokenizer::{self, Location, Token, TokenWithSpan, Word};

use super::error::{Refusal, SyntaxError, SyntaxErrorKind, Unclosed};
use super::grammar::{Feature, Grammar};
use super::limits::Limit;
use super::scan::{Kind, Lexeme, Scanner, dollar_tag};
use super::{literal, words};
use crate::prelude::*;
use crate::span::Span;

/// Tokens that are parsed together.
#[derive(Default)]
pub(super) struct Piece {
    pub tokens: Vec<TokenWithSpan>,
    /// What follows them: a closing parenthesis, or the end of the statement.
    pub end: Span,
    pub is_join: bool,
}

/// `.*` is one token, so that sqlparser leaves `t.*` to the expression hooks.
const DOT_STAR: Token = Token::Char('*');

/// sqlparser's locations are lines and columns. These carry a byte span, and an index into a side table.
///
/// The span goes wholly into the start, since that is what sqlparser prints in its errors.
pub(super) fn locate(span: Span, index: usize) -> tokenizer::Span {
    let start = Location { line: u64::from(span.start) + 1, column: span.end.into() };
    tokenizer::Span { start, end: Location { line: 0, column: index as u64 } }
}

pub(super) fn span_of(location: tokenizer::Span) -> Span {
    Span::new(location.start.line.saturating_sub(1) as u32, location.start.column as u32)
}

pub(super) fn index_of(location: tokenizer::Span) -> usize {
    location.end.column as usize
}

/// A keyword, operator or punctuation mark as text. Empty for what is quoted, and for numbers.
pub(super) fn text_of(token: &Token) -> &str {
    match token {
        Token::Word(Word { value, quote_style: None, .. }) | Token::CustomBinaryOperator(value) => value,
        Token::LParen => "(",
        Token::RParen => ")",
        Token::LBracket => "[",
        Token::RBracket => "]",
        Token::Comma => ",",
        Token::Period => ".",
        Token::Colon => ":",
        Token::DoubleColon => "::",
        Token::Assignment => ":=",
        Token::RArrow => "=>",
        Token::Mul => "*",
        Token::Char('*') => ".*",
        _ => "",
    }
}

/// The piece that this first word of a stub stands for.
pub(super) fn stub(token: &TokenWithSpan) -> Option<usize> {
    matches!(&token.token, Token::Word(word) if word.value.is_empty()).then(|| index_of(token.span))
}

/// Whether a query in parentheses goes on with this word.
pub(super) fn continues_query(word: &str) -> bool {
    matches!(word, "union" | "intersect" | "except" | "order" | "limit" | "offset" | "fetch" | "for")
}

/// The statement's subqueries and parenthesised joins, innermost first, and then the statement itself.
pub(super) fn tokenize(script: &str, statement: Span, grammar: &Grammar) -> Result<Vec<Piece>, Box<SyntaxError>> {
    let capacity = (statement.end.saturating_sub(statement.start) as usize / 2).min(1024);
    let mut tokenizer = Tokenizer {
        scanner: Scanner::new(script, statement, grammar),
        grammar,
        tokens: Vec::with_capacity(capacity),
        open: Vec::new(),
        pieces: Vec::new(),
    };
    while let Some(lexeme) = tokenizer.scanner.next() {
        tokenizer.add(lexeme)?;
    }
    let end = Span::new(statement.end, statement.end);
    while let Some(open) = tokenizer.open.pop() {
        tokenizer.cut_out(open, end);
    }
    tokenizer.pieces.push(Piece { tokens: tokenizer.tokens, end, is_join: false });
    Ok(tokenizer.pieces)
}

struct Tokenizer<'s> {
    scanner: Scanner<'s>,
    grammar: &'s Grammar,
    tokens: Vec<TokenWithSpan>,
    /// Where each bracket that is still open stands in `tokens`, and whether JOIN stands directly inside it.
    open: Vec<(usize, bool)>,
    pieces: Vec<Piece>,
}

impl Tokenizer<'_> {
    fn add(&mut self, lexeme: Lexeme) -> Result<(), Box<SyntaxError>> {
        let Lexeme { kind, mut span, text } = lexeme;
        let refused = |refusal: Refusal| SyntaxError::new(lexeme.span, SyntaxErrorKind::Refused(refusal));
        let token = match kind {
            Kind::Word => self.word(literal::name(text, 0, self.grammar).map_err(refused)?),
            Kind::QuotedWord => {
                let value = literal::name(text, self.escape(text, &mut span), self.grammar).map_err(refused)?;
                Token::Word(Word { value, quote_style: Some('"'), keyword: Keyword::NoKeyword })
            }
            Kind::Number => Token::Number(literal::number(text).map_err(refused)?, false),
            Kind::String | Kind::DollarString => {
                let content = literal::string(text, self.escape(text, &mut span), self.grammar).map_err(refused)?;
                self.add_string(text, content, span);
                return Ok(());
            }
            Kind::Parameter => Token::Placeholder(text[1..].into()),
            Kind::Operator => match text {
                "*" if self.before(1) == "." => {
                    span = self.tokens.pop().map_or(span, |dot| span_of(dot.span).to(span));
                    DOT_STAR
                }
                "*" => Token::Mul,
                "=>" => Token::RArrow,
                "!=" => Token::CustomBinaryOperator("<>".into()),
                _ => Token::CustomBinaryOperator(text.into()),
            },
            Kind::Symbol => self.symbol(text, span)?,
            Kind::Terminator | Kind::Curly | Kind::Backticked => Token::Backslash,
            Kind::Unclosed(unclosed) => return Err(unclosed_error(lexeme, unclosed)),
        };
        if lexeme.is_word("join")
            && !matches!(self.before(1), "." | "(" | ",")
            && let Some((_, has_join)) = self.open.last_mut()
        {
            *has_join = true;
        }
        self.push(token, span, 0);
        Ok(())
    }

    fn push(&mut self, token: Token, span: Span, index: usize) {
        self.tokens.push(TokenWithSpan { token, span: locate(span, index) });
    }

    fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| text_of(&token.token))
    }

    /// The text of the token that stands `back` places before the next one.
    fn before(&self, back: usize) -> &str {
        self.text(self.tokens.len().wrapping_sub(back))
    }

    fn word(&self, value: String) -> Token {
        let before_parenthesis = || self.scanner.clone().next().is_some_and(|next| next.text == "(");
        let keyword = match words::keyword(&value, self.grammar) {
            // As plain words these reach the alias hook, which reads the forms that sqlparser lacks.
            Keyword::LATERAL if !before_parenthesis() => Keyword::NoKeyword,
            Keyword::AS if matches!(self.before(1), ")" | "ordinality") && before_parenthesis() => Keyword::NoKeyword,
            // Here it is only the opposite of DISTINCT, and a list must follow.
            Keyword::ALL if (self.before(2), self.before(1)) == ("group", "by") => Keyword::NoKeyword,
            // sqlparser would swallow it.
            Keyword::FILTER if !before_parenthesis() => Keyword::NoKeyword,
            Keyword::UNBOUNDED if before_parenthesis() => Keyword::NoKeyword,
            keyword => keyword,
        };
        Token::Word(Word { value, quote_style: None, keyword })
    }

    /// The escape character of `U&'…'`, taking in any UESCAPE clause.
    fn escape(&mut self, text: &str, span: &mut Span) -> u8 {
        let mut ahead = self.scanner.clone();
        if text.get(1..2) == Some("&")
            && ahead.next().is_some_and(|next| next.is_word("uescape"))
            && let Some(next) = ahead.next()
            && let [b'\'', escape, b'\''] = *next.text.as_bytes()
            && !(escape.is_ascii_hexdigit() || escape.is_ascii_whitespace() || matches!(escape, b'+' | b'"'))
        {
            self.scanner = ahead;
            span.end = next.span.end;
            return escape;
        }
        b'\\'
    }

    fn add_string(&mut self, text: &str, content: String, mut span: Span) {
        // A string's index is the length of its delimiter, if the content stands between two of them unchanged.
        let delimiter = if text.starts_with('$') { dollar_tag(text).map_or(0, str::len) } else { 1 };
        let verbatim = content.len() + 2 * delimiter == text.len();
        let token = match text.as_bytes() {
            [b'b' | b'B', ..] => Token::SingleQuotedByteStringLiteral(content),
            [b'x' | b'X', ..] => Token::HexStringLiteral(content),
            [b'n' | b'N', ..] if self.grammar.has(Feature::CatalogTypeNames) => {
                self.push(self.word("nchar".into()), Span::new(span.start, span.start + 1), 0);
                span.start += 1;
                Token::EscapedStringLiteral(content)
            }
            // Not SingleQuotedString, which sqlparser would also accept as a name.
            _ => Token::EscapedStringLiteral(content),
        };
        self.push(token, span, if verbatim { delimiter } else { 0 });
    }

    fn symbol(&mut self, text: &str, span: Span) -> Result<Token, Box<SyntaxError>> {
        if matches!(text, "(" | "[") {
            self.open.push((self.tokens.len(), false));
            if self.open.len() > Limit::Brackets.maximum() {
                return Err(SyntaxError::new(span, SyntaxErrorKind::Limit(Limit::Brackets)));
            }
        }
        if matches!(text, ")" | "]")
            && let Some(open) = self.open.pop()
        {
            self.drop_frame_exclusion();
            self.cut_out(open, span);
        }
        Ok(match text {
            "(" => Token::LParen,
            ")" => Token::RParen,
            "[" => Token::LBracket,
            "]" => Token::RBracket,
            "," => Token::Comma,
            "." => Token::Period,
            ":" => Token::Colon,
            "::" => Token::DoubleColon,
            ":=" => Token::Assignment,
            ".*" => DOT_STAR,
            _ => Token::Backslash,
        })
    }

    /// A window frame's EXCLUDE clause has no bearing on types, and sqlparser has no hook where it stands.
    fn drop_frame_exclusion(&mut self) {
        let length = match (self.before(2), self.before(1)) {
            ("exclude", "group" | "ties") => 2,
            ("current", "row") | ("no", "others") if self.before(3) == "exclude" => 3,
            _ => return,
        };
        if matches!(self.before(length + 1), "preceding" | "following" | "row") {
            self.tokens.truncate(self.tokens.len() - length);
        }
    }

    fn cut_out(&mut self, (open, has_join): (usize, bool), end: Span) {
        let is_query = self.holds_query(open);
        let is_join = has_join && !is_query;
        if self.text(open) != "(" || !(is_query || is_join) {
            return;
        }
        let tokens = self.tokens.split_off(open + 1);
        let first = tokens.first().map_or(end, |token| span_of(token.span));
        for keyword in [Keyword::TABLE, Keyword::NoKeyword] {
            self.push(Token::Word(Word { value: String::new(), quote_style: None, keyword }), first, self.pieces.len());
        }
        self.pieces.push(Piece { tokens, end, is_join });
    }

    fn holds_query(&self, open: usize) -> bool {
        let previous = self.text(open.wrapping_sub(1));
        match self.text(open + 1) {
            "select" | "with" | "table" => true,
            "values" => self.text(open + 2) == "(",
            "insert" | "delete" | "merge" => matches!(self.text(open + 2), "into" | "from"),
            "update" => matches!(previous, "as" | "materialized") && self.text(open + 2) != ",",
            "(" => {
                let depth = (open + 1..).take_while(|&index| self.text(index) == "(").count();
                let after = open + 2 * depth + 3;
                let sorts_argument = self.text(after) == "order" && self.names_function(open.wrapping_sub(1));
                self.tokens.get(open + depth + 1).and_then(stub).is_some()
                    && (after - depth..after).all(|index| self.text(index) == ")")
                    && continues_query(self.text(after))
                    && !sorts_argument
            }
            _ => false,
        }
    }

    fn names_function(&self, index: usize) -> bool {
        matches!(self.tokens.get(index), Some(TokenWithSpan { token: Token::Word(_), .. }))
            && words::reservation(self.text(index), self.grammar) == words::Reservation::Free
    }
}

fn unclosed_error(lexeme: Lexeme, unclosed: Unclosed) -> Box<SyntaxError> {
    let opening = match unclosed {
        Unclosed::Comment => 2,
        Unclosed::DollarQuote => dollar_tag(lexeme.text).map_or(1, str::len),
        Unclosed::String | Unclosed::Identifier => lexeme.text.find(['\'', '"']).map_or(1, |quote| quote + 1),
    };
    let span = Span::new(lexeme.span.start, lexeme.span.start + opening as u32);
    SyntaxError::new(span, SyntaxErrorKind::Unclosed(unclosed))
}
