//! PostgreSQL's input routines.

use alloc::rc::Rc;

use super::{Context, Kind, Outcome, Stop, range};
use crate::catalog::{IntervalUnit, Modifier, Type, TypeId, TypeKind};
use crate::datum::cursor::{Cursor, is_digit, trim};
use crate::datum::literal::array::{self, Array};
use crate::datum::literal::{binary, delimited, geometry, json, network, search};
use crate::datum::number::{float, integer, numeric};
use crate::datum::range::{Bound, Range};
use crate::datum::temporal::interval::Unit;
use crate::datum::temporal::{self, interval_input};
use crate::datum::{Fault, Value, jsonpath};
use crate::prelude::*;

const MAX_NAME_BYTES: usize = 63;

/// `ty` must not be a domain.
pub fn read(context: &Context, text: &str, ty: Type) -> Outcome {
    let bad_digit = |(fault, digit): binary::BadDigit| context.fail(fault, ty, &String::from_iter(digit));
    match context.kind(ty) {
        Kind::Bytes => Ok(Value::bytes(&binary::parse_bytes(text).map_err(bad_digit)?)),
        Kind::Bit | Kind::VaryingBit => Ok(Value::Bits(binary::parse_bits(text).map_err(bad_digit)?.as_str().into())),
        Kind::JsonPath => match jsonpath::parse(text) {
            Ok(path) => Ok(Value::JsonPath(Rc::new(path))),
            Err((fault, near)) => Err(context.fail(fault, ty, near)),
        },
        Kind::Array(element) => read_array(context, text, ty, element),
        Kind::Record => read_record(context, text, ty),
        Kind::Range(subtype) => read_range(context, text, ty, subtype),
        Kind::Multirange(range) => read_multirange(context, text, ty, range),
        kind => read_scalar(context, text, ty, kind).map_err(|fault| match fault {
            Fault::FloatInputRange => context.fail(fault, ty, float::leading_number(text)),
            Fault::UnknownZone => {
                let zone =
                    temporal::input::unknown_zone(text, matches!(kind, Kind::Time | Kind::TimeTz), context.zones());
                context.fail(fault, ty, &zone.unwrap_or_default())
            }
            // These two routines call their types by a shorter name than the catalog does.
            Fault::DateSyntax if matches!(kind, Kind::Time | Kind::Timestamp) => {
                context.fail_with(fault, crate::problem::facts![context.builtin_name(ty), text])
            }
            _ => context.fail(fault, ty, text),
        }),
    }
}

fn read_scalar(context: &Context, text: &str, ty: Type, kind: Kind) -> Result<Value, Fault> {
    let value = match kind {
        Kind::Bool => Some(Value::Bool(parse_bool(text).ok_or(Fault::Syntax)?)),
        Kind::Integer(bounds) => Some(Value::Integer(integer::parse(text, bounds)?)),
        Kind::Identifier(bits) => Some(Value::Integer(integer::parse_identifier(text, bits)?)),
        Kind::Float(width) => Some(Value::Float(float::parse(text, width)?, width)),
        Kind::Numeric => numeric::parse(text)?.map(Value::from),
        Kind::Money => Some(Value::Money(integer::parse_money(text)?)),
        Kind::Text => Some(Value::text(text)),
        Kind::Padded => Some(Value::Padded(text.into())),
        Kind::Name => (0..=text.len().min(MAX_NAME_BYTES)).rev().find_map(|end| text.get(..end)).map(Value::text),
        Kind::Byte => (text.is_ascii() && !text.starts_with('\\')).then(|| Value::text(Cursor(text).take(1))),
        Kind::Uuid => Some(Value::Uuid(binary::parse_uuid(text).ok_or(Fault::Syntax)?.as_slice().into())),
        Kind::Date => temporal::input::date(text, context.zones())?.map(Value::Date),
        Kind::Time => temporal::input::time(text, false, context.zones())?.map(|(time, _)| Value::Time(time)),
        Kind::TimeTz => {
            temporal::input::time(text, true, context.zones())?.map(|(time, offset)| Value::TimeTz(time, offset))
        }
        Kind::Timestamp => temporal::input::timestamp(text, false, context.zones())?.map(Value::Timestamp),
        Kind::TimestampTz => temporal::input::timestamp(text, true, context.zones())?.map(Value::TimestampTz),
        Kind::Interval => {
            let (first, last, precision) = interval_fields(ty.modifier);
            Some(Value::Interval(interval_input::parse(text, first, last)?.fit(last, precision)?))
        }
        Kind::Json => Some(json::validate(text).map(|()| Value::Json(text.into()))?),
        Kind::Jsonb => Some(json::parse(text)?.into()),
        Kind::Point => Some(geometry::parse_point(text).map(|(x, y)| Value::Point(x, y))?),
        Kind::Enum => Some(read_label(context, text, ty).ok_or(Fault::EnumLabel)?),
        _ => validate(context, text, ty).and(Ok(None))?,
    };
    Ok(value.unwrap_or(Value::Opaque))
}

/// The first and last fields of an interval type, and its precision.
pub fn interval_fields(modifier: Modifier) -> (Unit, Unit, Option<u32>) {
    let unit = |field: IntervalUnit| {
        [Unit::Year, Unit::Month, Unit::Day, Unit::Hour, Unit::Minute, Unit::Second][field as usize]
    };
    let (fields, precision) = match modifier {
        Modifier::Interval { fields, precision } => (fields, precision),
        Modifier::Precision(precision) => (None, Some(precision)),
        _ => (None, None),
    };
    let (first, last) = fields.unwrap_or((IntervalUnit::Year, IntervalUnit::Second));
    (unit(first), unit(last), precision.map(u32::from))
}

/// Any unambiguous start of one of the words will do.
fn parse_bool(text: &str) -> Option<bool> {
    let text = trim(text);
    let starts = |words: [&str; 4]| words.iter().any(|word| Cursor(word).eat_word(text));
    let truth = starts(["true", "yes", "on", "1"]);
    (truth != starts(["false", "no", "off", "0"])).then_some(truth)
}

fn read_label(context: &Context, text: &str, ty: Type) -> Option<Value> {
    let TypeKind::Enum { labels } = context.catalog.kind(ty.id) else { return None };
    Some(Value::Enum(labels.iter().position(|label| label == text)?, text.into()))
}

/// The types whose text is checked although their values are not kept.
fn validate(context: &Context, text: &str, ty: Type) -> Result<(), Fault> {
    let is_small_number = (1..10).contains(&text.len()) && text.chars().all(is_digit) && !text.starts_with('0');
    let is_word = text.chars().all(|c| c.is_ascii_lowercase() || is_digit(c) || c == '_');
    let is_plainly_valid = match context.builtin_name(ty) {
        name @ ("box" | "circle" | "line" | "lseg" | "path" | "polygon") => return geometry::validate(name, text),
        name @ ("inet" | "cidr") => return network::validate_address(text, name == "cidr"),
        "macaddr" => return network::validate_hardware_address(text, &[6]),
        "macaddr8" => return network::validate_hardware_address(text, &[6, 8]),
        "tsvector" => return search::validate_vector(text),
        "tsquery" => return search::validate_query(text),
        "pg_lsn" if !text.contains('/') => return Err(Fault::Syntax),
        "tid" if !text.contains(',') => return Err(Fault::Syntax),
        "pg_snapshot" if !text.contains(':') => return Err(Fault::Syntax),
        "internal" | "trigger" | "pg_node_tree" | "gtsvector" => return Err(Fault::NoInput),
        _ if ty.id.is_polymorphic() => return Err(Fault::NoInput),
        "cstring" | "refcursor" | "void" => true,
        "xml" => text.chars().all(|c| c >= ' ' && c.is_ascii() && !matches!(c, '<' | '>' | '&')),
        "regclass" if context.catalog.relation_in_text(text).is_some() => true,
        "regtype" if is_word && context.catalog.find_type(None, text).is_some() => true,
        "regconfig" if matches!(text, "english" | "simple") => true,
        name => is_small_number && (name.starts_with("reg") || matches!(name, "xid" | "xid8" | "cid")),
    };
    if is_plainly_valid { Ok(()) } else { Err(Fault::Unknown) }
}

/// Gathers the parts of a literal while its syntax is still being read, so that the leftmost fault is the one reported.
#[derive(Default)]
struct Parts {
    values: Vec<Value>,
    stop: Option<Stop>,
}

impl Parts {
    fn push(&mut self, part: Outcome) -> bool {
        part.map(|value| self.values.push(value)).map_err(|stop| self.stop = Some(stop)).is_ok()
    }

    fn finish(self, syntax: Option<Fault>, context: &Context, text: &str, ty: Type) -> Result<Vec<Value>, Stop> {
        self.stop.or_else(|| Some(context.fail(syntax?, ty, text))).map_or(Ok(self.values), Err)
    }
}

fn read_array(context: &Context, text: &str, ty: Type, element: Type) -> Outcome {
    if matches!(context.builtin_name(ty), "int2vector" | "oidvector") {
        return Err(Stop::NotEvaluated);
    }
    let element = if ty.modifier == Modifier::None { element } else { element.with(Modifier::None) };
    let delimiter = if context.builtin_name(element) == "box" { ';' } else { ',' };
    let mut parts = Parts::default();
    let dimensions = array::parse(text, delimiter, &mut |item| parts.push(context.input_part(item, element)));
    let elements = parts.finish(dimensions.as_ref().err().copied(), context, text, ty)?;
    Ok(Array::new(dimensions.unwrap_or_default(), elements).into())
}

fn read_record(context: &Context, text: &str, ty: Type) -> Outcome {
    let fields =
        context.catalog.fields(Type::of(ty.id)).ok_or_else(|| context.fail(Fault::AnonymousRecord, ty, text))?;
    let mut parts = Parts::default();
    let syntax = delimited::parse_record(text, fields.len(), &mut |item| {
        fields.get(parts.values.len()).is_some_and(|field| parts.push(context.input_part(item, field.ty)))
    });
    Ok(Value::Record(Rc::new(parts.finish(syntax.err(), context, text, ty)?)))
}

fn read_range(context: &Context, text: &str, ty: Type, subtype: TypeId) -> Outcome {
    let Some([lower, upper]) = delimited::parse_range(text).map_err(|fault| context.fail(fault, ty, text))? else {
        return Ok(Range::EMPTY.into());
    };
    let bound = |(text, inclusive): (Option<String>, bool)| {
        let value = text.map_or(Ok(Value::Null), |text| context.input_part(Some(&text), Type::of(subtype)))?;
        Ok(Bound { value, inclusive })
    };
    range::new(context, ty, bound(lower)?, bound(upper)?)
}

fn read_multirange(context: &Context, text: &str, ty: Type, range: TypeId) -> Outcome {
    let mut parts = Parts::default();
    let syntax = delimited::parse_multirange(text, &mut |item| parts.push(context.input(item, Type::of(range))));
    range::union(context, &parts.finish(syntax.err(), context, text, ty)?)
}
