//! The common core of the SQL/JSON path language, and how the server prints it.

mod parse;

pub use parse::parse;

use super::literal::json::Json;
use crate::prelude::*;

pub struct Path {
    pub is_strict: bool,
    pub body: Chain,
}

/// Something that gives items, and the steps that each of them then takes.
pub struct Chain {
    pub head: Head,
    pub steps: Vec<Step>,
}

pub enum Head {
    Root,
    Current,
    Last,
    Scalar(Json),
    Variable(String),
    /// A sign, `!`, `exists` or `is unknown`.
    Unary(&'static str, Box<Chain>),
    Binary(&'static str, Box<[Chain; 2]>),
}

pub enum Step {
    Member(String),
    Members,
    Elements,
    /// Each is an index, or the ends of a range.
    Subscripts(Vec<(Chain, Option<Chain>)>),
    /// `.**`, between two levels.
    Descendants(u32, u32),
    Filter(Chain),
    Method(&'static str),
}

/// The level of `.**` that is written `last`.
pub const LAST_LEVEL: u32 = u32::MAX;

/// The binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 5] =
    [&["||"], &["&&"], &["==", "!=", "<", "<=", ">", ">=", "starts with"], &["+", "-"], &["*", "/", "%"]];
const COMPARISON: usize = 2;
const SIGN: usize = LEVELS.len();

impl Head {
    fn level(&self) -> usize {
        match self {
            Head::Binary(operator, _) => LEVELS.iter().position(|level| level.contains(operator)).unwrap_or(0),
            Head::Unary("+" | "-", _) => SIGN,
            _ => SIGN + 1,
        }
    }

    /// Whether it gives true, false or unknown.
    pub fn is_predicate(&self) -> bool {
        self.level() <= COMPARISON || (matches!(self, Head::Unary(..)) && self.level() != SIGN)
    }
}

impl Path {
    pub fn text(&self) -> String {
        String::from(if self.is_strict { "strict " } else { "" }) + &self.body.text(true)
    }
}

fn quoted(text: &str) -> String {
    Json::String(text.into()).text("")
}

impl Chain {
    fn text(&self, is_enclosed: bool) -> String {
        let level = self.head.level();
        let operand = |chain: &Chain| chain.text(chain.head.level() <= level);
        let mut text = match &self.head {
            Head::Root => "$".into(),
            Head::Current => "@".into(),
            Head::Last => "last".into(),
            Head::Scalar(json) => json.text(""),
            Head::Variable(name) => format!("${}", quoted(name)),
            Head::Unary("!", inner) => format!("!({})", inner.text(false)),
            Head::Unary("exists", inner) => format!("exists ({})", inner.text(false)),
            Head::Unary("is unknown", inner) => format!("({}) is unknown", inner.text(false)),
            Head::Unary(sign, inner) => format!("{sign}{}", operand(inner)),
            Head::Binary(operator, sides) => format!("{} {operator} {}", operand(&sides[0]), operand(&sides[1])),
        };
        let is_number = matches!(self.head, Head::Scalar(Json::Number(_)));
        if (is_enclosed && level <= SIGN) || (is_number && !self.steps.is_empty()) {
            text = format!("({text})");
        }
        self.steps.iter().fold(text, |text, step| text + &step.text())
    }
}

impl Step {
    fn text(&self) -> String {
        let level = |level: u32| if level == LAST_LEVEL { "last".into() } else { level.to_string() };
        match self {
            Step::Member(key) => format!(".{}", quoted(key)),
            Step::Members => ".*".into(),
            Step::Elements => "[*]".into(),
            Step::Subscripts(subscripts) => {
                let texts = subscripts.iter().map(|(from, to)| match to {
                    Some(to) => format!("{} to {}", from.text(false), to.text(false)),
                    None => from.text(false),
                });
                format!("[{}]", texts.collect::<Vec<_>>().join(","))
            }
            Step::Descendants(0, LAST_LEVEL) => ".**".into(),
            Step::Descendants(first, last) if first == last => format!(".**{{{}}}", level(*first)),
            Step::Descendants(first, last) => format!(".**{{{} to {}}}", level(*first), level(*last)),
            Step::Filter(condition) => format!("?({})", condition.text(false)),
            Step::Method(name) => format!(".{name}()"),
        }
    }
}
