//! Arrays: `{1,2}`, `{{a,"b c"},{NULL,d}}`, `[0:1]={1,2}`.

use crate::datum::cursor::{Cursor, is_space};
use crate::datum::{Fault, Value};
use crate::prelude::*;

pub const MAX_DIMENSIONS: usize = 6;
const MAX_ELEMENTS: i64 = 134_217_727;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Dimension {
    pub length: usize,
    pub lower: i64,
}

impl Dimension {
    pub fn of(length: usize) -> Dimension {
        Dimension { length, lower: 1 }
    }

    pub fn upper(self) -> i64 {
        self.lower + self.length as i64 - 1
    }
}

/// The last subscript varies fastest. An empty array has no dimensions.
#[derive(Clone)]
pub struct Array {
    pub dimensions: Vec<Dimension>,
    pub elements: Vec<Value>,
}

/// Gives each element to `element` as soon as it is read, as the server does, and `None` for NULL.
/// It returns whether to go on.
pub fn parse(
    text: &str,
    delimiter: char,
    element: &mut dyn FnMut(Option<&str>) -> bool,
) -> Result<Vec<Dimension>, Fault> {
    let mut cursor = Cursor(text);
    let mut dimensions = declared_dimensions(&mut cursor)?;
    if (!dimensions.is_empty() && !cursor.eat('=')) || cursor.skip_spaces().peek() != Some('{') {
        return Err(Fault::ArraySyntax);
    }
    let mut lengths: Vec<Option<usize>> = dimensions.iter().map(|dimension| Some(dimension.length)).collect();
    let mut depth_is_settled = !lengths.is_empty();
    let mut counts: Vec<usize> = Vec::new();
    let mut after_item = false;
    loop {
        if cursor.skip_spaces().eat('}') {
            let count = counts.pop().filter(|&count| after_item || count == 0).ok_or(Fault::ArraySyntax)?;
            if lengths.get_mut(counts.len()).is_none_or(|length| *length.get_or_insert(count) != count) {
                return Err(Fault::ArraySyntax);
            }
        } else if cursor.eat(delimiter) {
            if !core::mem::take(&mut after_item) {
                return Err(Fault::ArraySyntax);
            }
            continue;
        } else if after_item {
            return Err(Fault::ArraySyntax);
        } else if cursor.eat('{') {
            counts.push(0);
            if counts.len() > MAX_DIMENSIONS {
                return Err(Fault::ArrayDepth);
            } else if counts.len() > lengths.len() && depth_is_settled {
                return Err(Fault::ArraySyntax);
            }
            lengths.resize(lengths.len().max(counts.len()), None);
            continue;
        } else {
            let item = read_element(&mut cursor, delimiter).ok_or(Fault::ArraySyntax)?;
            depth_is_settled = true;
            if !element(item.as_deref()) || counts.len() != lengths.len() {
                return Err(Fault::ArraySyntax);
            }
        }
        after_item = true;
        match counts.last_mut() {
            Some(count) => *count += 1,
            None => break,
        }
    }
    if dimensions.is_empty() {
        dimensions.extend(lengths.iter().flatten().copied().map(Dimension::of));
    }
    if cursor.skip_spaces().is_done() { Ok(dimensions) } else { Err(Fault::ArraySyntax) }
}

fn declared_dimensions(cursor: &mut Cursor) -> Result<Vec<Dimension>, Fault> {
    let bound = |cursor: &mut Cursor| {
        let before = cursor.0.len();
        let bound = cursor.small_integer().ok_or(Fault::ArrayBound)?;
        if cursor.0.len() < before { Ok(bound) } else { Err(Fault::ArraySyntax) }
    };
    let mut dimensions = Vec::new();
    while cursor.skip_spaces().eat('[') {
        if dimensions.len() == MAX_DIMENSIONS {
            return Err(Fault::ArrayDepth);
        }
        let first = bound(cursor)?;
        let (lower, upper) = if cursor.eat(':') { (first, bound(cursor)?) } else { (1, first) };
        if !cursor.eat(']') {
            return Err(Fault::ArraySyntax);
        } else if upper < lower {
            return Err(Fault::ArrayBoundsOrder);
        } else if upper == i32::MAX.into() {
            return Err(Fault::ArrayUpperBound);
        } else if upper - lower >= MAX_ELEMENTS {
            return Err(Fault::Unknown);
        }
        dimensions.push(Dimension { length: (upper - lower + 1) as usize, lower });
    }
    Ok(dimensions)
}

/// `None` is bad syntax, and `Some(None)` is NULL.
fn read_element(cursor: &mut Cursor, delimiter: char) -> Option<Option<String>> {
    let mut text = String::new();
    if cursor.eat('"') {
        while !cursor.eat('"') {
            cursor.eat('\\');
            text.push(cursor.bump()?);
        }
        let next = cursor.skip_spaces().peek()?;
        return [delimiter, '{', '}'].contains(&next).then_some(Some(text));
    }
    let (mut kept, mut has_escapes) = (0, false);
    while ![delimiter, '}'].contains(&cursor.peek()?) {
        let escaped = cursor.eat('\\');
        let next = cursor.bump().filter(|&c| escaped || !matches!(c, '{' | '"'))?;
        text.push(next);
        has_escapes |= escaped;
        if escaped || !is_space(next) {
            kept = text.len();
        }
    }
    text.truncate(kept);
    Some((has_escapes || !text.eq_ignore_ascii_case("null")).then_some(text))
}

/// Quotes an element, if it needs it.
pub fn quoted(element: Option<String>) -> String {
    let Some(text) = element else { return "NULL".into() };
    let special = |c| is_space(c) || matches!(c, '{' | '}' | ',' | '"' | '\\');
    if text.is_empty() || text.eq_ignore_ascii_case("null") || text.contains(special) {
        super::delimited::enclosed(&text, Some('\\'))
    } else {
        text
    }
}

impl Array {
    pub fn new(dimensions: Vec<Dimension>, elements: Vec<Value>) -> Array {
        Array { dimensions: if elements.is_empty() { Vec::new() } else { dimensions }, elements }
    }

    /// Of one dimension, numbered from 1.
    pub fn of(elements: Vec<Value>) -> Array {
        Array::new(vec![Dimension::of(elements.len())], elements)
    }

    /// `[1:2][0:3]`
    pub fn bounds_text(&self) -> String {
        self.dimensions.iter().map(|dimension| format!("[{}:{}]", dimension.lower, dimension.upper())).collect()
    }

    pub fn text(&self, output: &dyn Fn(&Value) -> Option<String>) -> String {
        let mut items: Vec<String> = self.elements.iter().map(|element| quoted(output(element))).collect();
        for dimension in self.dimensions.iter().rev() {
            items = items.chunks(dimension.length.max(1)).map(|row| format!("{{{}}}", row.join(","))).collect();
        }
        let body = items.pop().unwrap_or_else(|| "{}".into());
        let usual_bounds = self.dimensions.iter().all(|dimension| dimension.lower == 1);
        if usual_bounds { body } else { format!("{}={body}", self.bounds_text()) }
    }
}
