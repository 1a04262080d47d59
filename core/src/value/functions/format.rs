//! `format`, and the functions that quote and unquote.

use super::Call;
use crate::catalog::{CastContext, Type, TypeId};
use crate::datum::cursor::{Cursor, is_digit};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::value::{Context, Conversion, Outcome, Stop};

pub fn apply(context: &Context, call: &Call) -> Outcome {
    match (call.name, call.arguments, call.types) {
        ("format", [Value::Null, ..], _) => Ok(Value::Null),
        ("format", [Value::Text(template), arguments @ ..], _) => format(context, Cursor(template), arguments),
        ("quote_ident", [Value::Text(name)], _) => quote_name(context, name).map(Value::from),
        ("quote_literal" | "quote_nullable", [value], &[from]) => {
            let conversion = Conversion { from, to: Type::of(TypeId::TEXT), context: CastContext::Explicit };
            Ok(quote_literal(context.output(&context.cast(value, conversion)?)).into())
        }
        ("unistr", [Value::Text(text)], _) => unescape(context, Cursor(text)),
        _ => Err(Stop::NotEvaluated),
    }
}

fn fail(context: &Context, fault: Fault, subject: &str) -> Stop {
    context.fail(fault, Type::of(TypeId::TEXT), subject)
}

fn quote_name(context: &Context, name: &str) -> Result<String, Stop> {
    context.semantics.quote_name(context, name).ok_or(Stop::NotEvaluated)
}

fn quote_literal(text: Option<String>) -> String {
    let Some(text) = text else { return "NULL".into() };
    format!("{}'{}'", if text.contains('\\') { "E" } else { "" }, text.replace('\\', "\\\\").replace('\'', "''"))
}

/// `%[position$][-][width]type`. A position of 0 stands for the next argument.
#[derive(Default)]
struct Specifier {
    position: usize,
    is_left_aligned: bool,
    width: usize,
    /// The position of the argument that gives the width.
    width_from: Option<usize>,
    conversion: char,
}

fn specifier(rest: &mut Cursor) -> Result<Specifier, Fault> {
    let number = |rest: &mut Cursor| {
        let number = rest.sees(is_digit).then(|| rest.small_integer().ok_or(Fault::NumberRange)).transpose()?;
        let is_position = number.is_some() && rest.eat('$');
        match number {
            Some(0) if is_position => Err(Fault::FormatZero),
            _ if rest.is_done() => Err(Fault::FormatEnd),
            _ => Ok(number.map(|number| (number as usize, is_position))),
        }
    };
    let mut found = Specifier::default();
    match number(rest)? {
        Some((width, false)) => found.width = width,
        position => {
            found.position = position.map_or(0, |position| position.0);
            found.is_left_aligned = !rest.take_while(&|c| c == '-').is_empty();
            if rest.eat('*') {
                let position = number(rest)?.unwrap_or((0, true));
                found.width_from = Some(position.1.then_some(position.0).ok_or(Fault::FormatWidth)?);
            } else if rest.sees(is_digit) {
                found.width = rest.small_integer().ok_or(Fault::NumberRange)? as usize;
            }
        }
    }
    Ok(Specifier { conversion: rest.bump().ok_or(Fault::FormatEnd)?, ..found })
}

fn format(context: &Context, mut rest: Cursor, arguments: &[Value]) -> Outcome {
    let (mut text, mut last) = (String::new(), 0);
    let mut argument = |position: usize| {
        last = if position == 0 { last + 1 } else { position };
        arguments
            .get(last - 1)
            .map(|value| context.output(value))
            .ok_or_else(|| fail(context, Fault::FormatArguments, ""))
    };
    while let Some(next) = rest.bump() {
        if next != '%' || rest.eat('%') {
            text.push(next);
            continue;
        }
        let mut wanted = specifier(&mut rest).map_err(|fault| fail(context, fault, ""))?;
        if !"sIL".contains(wanted.conversion) {
            return Err(fail(context, Fault::FormatType, &String::from(wanted.conversion)));
        }
        if let Some(written) = wanted.width_from.map(&mut argument).transpose()?.flatten() {
            let Value::Integer(width) = context.input(&written, Type::of(TypeId::INT4))? else {
                return Err(Stop::NotEvaluated);
            };
            (wanted.width, wanted.is_left_aligned) =
                (width.unsigned_abs() as usize, wanted.is_left_aligned || width < 0);
        }
        let piece = match (wanted.conversion, argument(wanted.position)?) {
            ('L', value) => quote_literal(value),
            ('I', name) => quote_name(context, &name.ok_or_else(|| fail(context, Fault::NullName, ""))?)?,
            (_, value) => value.unwrap_or_default(),
        };
        context.reserve(wanted.width as u64 + piece.len() as u64)?;
        let padding = " ".repeat(wanted.width.saturating_sub(piece.chars().count()));
        text.extend(if wanted.is_left_aligned { [piece, padding] } else { [padding, piece] });
    }
    Ok(text.into())
}

/// `\XXXX`, `\+XXXXXX`, `\uXXXX` and `\UXXXXXXXX`, of which two may make a surrogate pair.
fn unescape(context: &Context, mut rest: Cursor) -> Outcome {
    let (mut text, mut high) = (String::new(), None);
    let unpaired = || fail(context, Fault::SurrogatePair, "");
    while let Some(next) = rest.bump() {
        let mut code = u32::from(next);
        if next == '\\' && !rest.eat('\\') {
            let length = [('u', 4), ('+', 6), ('U', 8)].iter().find(|mark| rest.eat(mark.0)).map_or(4, |mark| mark.1);
            let digits = Some(rest.take(length)).filter(|digits| !digits.starts_with('+'));
            let read = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
            code = read.ok_or_else(|| fail(context, Fault::UnicodeEscape, ""))?;
            if !(1..=0x10FFFF).contains(&code) {
                return Err(fail(context, Fault::CodePoint, &format!("{code:04X}")));
            }
        }
        match (high.take(), code) {
            (None, 0xD800..0xDC00) => high = Some(code),
            (Some(high), 0xDC00..0xE000) => {
                text.extend(char::from_u32(0x10000 + ((high & 0x3FF) << 10) + (code & 0x3FF)))
            }
            (Some(_), _) => return Err(unpaired()),
            (None, _) => text.push(char::from_u32(code).ok_or_else(unpaired)?),
        }
    }
    if high.is_some() { Err(unpaired()) } else { Ok(text.into()) }
}
