//! The text of lists, maps and records, and subscripts.

use alloc::rc::Rc;

use super::super::structure::{TEXT, inner, shape};
use super::bad_text;
use crate::catalog::{CastContext, Type, TypeId};
use crate::datum::Value;
use crate::datum::cursor::{Cursor, is_space};
use crate::datum::literal::array::{Array, Dimension};
use crate::datum::literal::delimited;
use crate::prelude::*;
use crate::tree::Subscript;
use crate::value::functions::collections;
use crate::value::{Context, Conversion, Kind, Outcome, Stop, cast};

/// The characters that an element must quote or escape.
fn special(is_map: bool) -> &'static str {
    if is_map { "{},\"\\=>" } else { "{},\"\\" }
}

pub fn read(context: &Context, text: &str, ty: Type, cast_context: CastContext) -> Outcome {
    let is_map = matches!(context.kind(ty), Kind::Map(..));
    let element = inner(context.catalog, ty).ok_or(Stop::NotEvaluated)?;
    let nests = shape(context.catalog, element) == shape(context.catalog, ty);
    let name = if is_map { "map" } else { "list" };
    let parts = split(text, is_map, nests).map_err(|detail| bad_text(name, &detail, text))?;
    let values = cast::map_parts(&parts, &|position, part| match is_map && position % 2 == 0 {
        true => Ok(part.clone()),
        false => context.cast(part, Conversion { from: TEXT, to: element, context: cast_context }),
    })?;
    if is_map { collections::map(context, &values) } else { Ok(Value::List(Rc::new(values))) }
}

/// The elements, or the keys and values in turn, as text or NULL. The error says what is wrong.
fn split(text: &str, is_map: bool, nests: bool) -> Result<Vec<Value>, String> {
    let (mut cursor, mut parts) = (Cursor(text), Vec::new());
    if !cursor.eat('{') {
        return Err(format!("expected '{{', found {}", cursor.peek().map_or("empty string".into(), String::from)));
    }
    while !cursor.skip_spaces().eat('}') {
        if !parts.is_empty() && !cursor.eat(',') {
            return Err(cursor
                .peek()
                .map_or("unexpected end of input".into(), |c| format!("expected ',' or '}}', got '{c}'")));
        }
        if is_map {
            parts.push(Some(part(&mut cursor, true, false)?).filter(|key| !key.is_null()).ok_or("expected key")?);
            if !cursor.skip_spaces().eat_word("=>") {
                return Err("expected =>".into());
            }
        }
        parts.push(part(&mut cursor, is_map, nests)?);
    }
    match cursor.skip_spaces().peek() {
        Some(c) if !is_map => Err(format!("malformed array literal; contains '{c}' after terminal '}}'")),
        _ => Ok(parts),
    }
}

fn part(cursor: &mut Cursor, is_map: bool, nests: bool) -> Result<Value, String> {
    match cursor.skip_spaces().peek() {
        None => return Err("unexpected end of input".into()),
        Some('{') if nests => return nested(cursor),
        Some('{') => return Err("unescaped '{' at beginning of element".into()),
        Some(_) => {}
    }
    let is_quoted = cursor.eat('"');
    let (mut text, mut kept, mut is_bare) = (String::new(), 0, !is_quoted);
    while is_quoted || !matches!((cursor.peek(), is_map), (Some(',' | '}'), _) | (Some('='), true)) {
        let is_escaped = cursor.eat('\\');
        let c = cursor.bump().ok_or(if is_quoted { "unterminated quoted string" } else { "unterminated element" })?;
        match (is_escaped, is_quoted) {
            (false, true) if c == '"' => return Ok(text.into()),
            (false, false) if special(is_map).contains(c) => {
                return Err(format!("malformed literal; must escape special character '{c}'"));
            }
            _ => text.push(c),
        }
        is_bare &= !is_escaped;
        if is_escaped || !is_space(c) {
            kept = text.len();
        }
    }
    text.truncate(kept);
    match text.is_empty() {
        true => Err("malformed literal; missing element".into()),
        false => Ok(if is_bare && text.eq_ignore_ascii_case("null") { Value::Null } else { text.into() }),
    }
}

/// An inner list or map, as it is written.
fn nested(cursor: &mut Cursor) -> Result<Value, String> {
    let (start, mut depth, mut is_quoted) = (*cursor, 0_usize, false);
    loop {
        match cursor.bump().ok_or("unterminated embedded element")? {
            '\\' => drop(cursor.bump()),
            '"' => is_quoted = !is_quoted,
            '{' if !is_quoted => depth += 1,
            '}' if !is_quoted && depth == 1 => return Ok(Value::text(cursor.since(start))),
            '}' if !is_quoted => depth -= 1,
            _ => {}
        }
    }
}

/// An `int2vector` is numbered from 0, which is also what tells its values from arrays.
pub fn read_vector(context: &Context, text: &str) -> Outcome {
    let elements = text.split_ascii_whitespace().map(|part| context.input(part, Type::of(TypeId::INT2)));
    let elements = elements.collect::<Result<Vec<_>, _>>()?;
    if elements.is_empty() {
        return Err(Stop::NotEvaluated);
    }
    Ok(Array::new(vec![Dimension { length: elements.len(), lower: 0 }], elements).into())
}

/// A list, map or record. A list, map or array inside it is never quoted.
pub fn text(context: &Context, whole: &Value) -> String {
    let (is_map, is_record) = (matches!(whole, Value::Map(_)), matches!(whole, Value::Record(_)));
    let is_special = |c| is_space(c) || special(is_map).contains(c);
    let mut text = String::from(if is_record { "(" } else { "{" });
    for (position, part) in whole.parts().iter().enumerate() {
        text += match position {
            0 => "",
            _ if is_map && position % 2 == 1 => "=>",
            _ => ",",
        };
        text += &match (part, context.output(part)) {
            (Value::List(_) | Value::Map(_) | Value::Array(_), Some(printed)) => printed,
            (_, printed) if is_record => delimited::quoted(printed, "()"),
            (_, Some(printed)) if printed.is_empty() || printed == "NULL" || printed.contains(is_special) => {
                delimited::enclosed(&printed, Some('\\'))
            }
            (_, printed) => printed.unwrap_or("NULL".into()),
        };
    }
    text + if is_record { ")" } else { "}" }
}

pub fn subscript(container: &Value, subscripts: &[Subscript], bounds: &[Value]) -> Outcome {
    if !matches!(container, Value::List(_)) || bounds.iter().any(Value::is_null) {
        return crate::value::subscript::fetch(container, subscripts, bounds);
    }
    let mut bounds =
        bounds.iter().filter_map(|bound| if let Value::Integer(bound) = bound { Some(*bound) } else { None });
    let mut value = container.clone();
    for subscript in subscripts {
        let (parts, mut bound) = (value.parts(), |is_written: bool| is_written.then(|| bounds.next()).flatten());
        value = match *subscript {
            Subscript::Index => bound(true)
                .and_then(|index| parts.get(usize::try_from(index - 1).ok()?))
                .cloned()
                .unwrap_or(Value::Null),
            Subscript::Slice { lower, upper } => {
                let within = |position: i128| position.clamp(0, parts.len() as i128) as usize;
                let kept = within(bound(lower).unwrap_or(1) - 1)..within(bound(upper).unwrap_or(i128::MAX));
                Value::List(Rc::new(parts.get(kept).unwrap_or_default().to_vec()))
            }
        };
    }
    Ok(value)
}
