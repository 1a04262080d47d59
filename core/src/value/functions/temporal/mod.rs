//! The operators and functions of dates, times and intervals.

mod arithmetic;
mod construct;
mod extract;
mod template;
mod truncate;
mod zoned;

pub use extract::common_field;

use super::Call;
use crate::catalog::{Type, TypeId};
use crate::datum::temporal::field::Field;
use crate::datum::temporal::interval::Unit;
use crate::datum::temporal::is_finite;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::value::{Context, Kind, Outcome, Stop};

/// A fault, and the texts that its message quotes.
struct Refusal(Fault, Vec<Fact>);

impl Refusal {
    fn about(fault: Fault, texts: &[&str]) -> Refusal {
        Refusal(fault, texts.iter().map(|&text| text.into()).collect())
    }
}

type Answer = Result<Value, Refusal>;

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal(fault, Vec::new())
    }
}

impl From<Stop> for Refusal {
    fn from(_: Stop) -> Refusal {
        Fault::Unknown.into()
    }
}

fn unknown<T>() -> Result<T, Refusal> {
    Err(Fault::Unknown.into())
}

pub fn apply(context: &Context, call: &Call) -> Outcome {
    let is_ours = call.arguments.iter().any(Value::is_temporal)
        || call.name == "overlaps"
        || context.kind(call.result).is_temporal();
    if !is_ours || (context.catalog.builtins.release == 0 && !is_common(context, call)) {
        return Err(Stop::NotEvaluated);
    }
    compute(context, call).map_err(|Refusal(fault, texts)| match (fault, &texts[..]) {
        (_, [_, ..]) if context.catalog.builtins.release == 0 => Stop::NotEvaluated,
        (Fault::UnknownUnit | Fault::UnsupportedUnit, [Fact::Text(unit)]) => refuse_unit(context, call, fault, unit),
        _ => context.fail_with(fault, [facts![call.result], texts].concat()),
    })
}

fn compute(context: &Context, call: &Call) -> Answer {
    use Value::{Date, Float, Interval, Text, Timestamp, TimestampTz};
    let session = &context.zones().session;
    Ok(match (call.name, call.arguments) {
        ("+" | "date_add" | "timestamp", [left, right]) if call.name != "timestamp" || right.is_temporal() => {
            match arithmetic::add(session, left, right) {
                Err(Fault::Unknown) => arithmetic::add(session, right, left)?,
                sum => sum?,
            }
        }
        ("-" | "date_subtract", [left, right]) => arithmetic::subtract(session, left, right)?,
        ("date_add", [left, right, Text(zone)]) => arithmetic::add(&*zoned::zone(context, zone)?, left, right)?,
        ("date_subtract", [left, right, Text(zone)]) => {
            arithmetic::subtract(&*zoned::zone(context, zone)?, left, right)?
        }
        ("-", [Interval(interval)]) => Interval(interval.negated()?),
        ("*", [Interval(interval), Float(factor, _)] | [Float(factor, _), Interval(interval)]) => {
            Interval(interval.times(*factor)?)
        }
        ("/", [Interval(interval), Float(divisor, _)]) => Interval(interval.divided(*divisor)?),
        ("justify_hours" | "justify_days" | "justify_interval", [Interval(interval)]) => {
            Interval(interval.justified(call.name != "justify_days", call.name != "justify_hours")?)
        }
        ("generate_series", [start, stop, Interval(step)]) => arithmetic::series(context, session, start, stop, *step)?,
        ("generate_series", [start, stop, Interval(step), Text(zone)]) => {
            arithmetic::series(context, &*zoned::zone(context, zone)?, start, stop, *step)?
        }
        ("age", [later, earlier]) => Interval(arithmetic::age(context, later, earlier)?),
        ("overlaps", [a, b, c, d]) => arithmetic::overlaps(context, [a, b], [c, d])?.into(),
        ("isfinite", [Date(moment) | Timestamp(moment) | TimestampTz(moment)]) => Value::Bool(is_finite(*moment)),
        ("isfinite", [Interval(interval)]) => Value::Bool(interval.is_finite()),
        ("timezone", [value]) => zoned::at_local(context, value)?,
        ("timezone", [zone, value]) => zoned::at_time_zone(context, zone, value)?,
        ("extract" | "date_part", [Text(field), value]) => {
            extract::apply(context, field, value, context.kind(call.result) != Kind::Numeric)?
        }
        ("date_trunc", [Text(unit), value]) => truncate::apply(context, unit, value, None)?,
        ("date_trunc", [Text(unit), value, Text(zone)]) => truncate::apply(context, unit, value, Some(zone))?,
        ("date_bin", [Interval(stride), value, origin]) => truncate::bin(*stride, value, origin)?,
        ("to_char", [value, Text(template)]) => template::to_char(context, value, template)?,
        ("to_date", [Text(text), Text(template)]) => template::to_date(context, text, template)?,
        ("to_timestamp", [Text(text), Text(template)]) => template::to_timestamp(context, text, template)?,
        _ => construct::apply(context, call)?,
    })
}

/// Whether the server counts a call on these types as depending on the session's zone, and so leaves it out of planning.
pub fn follows_session(context: &Context, name: &str, types: &[Type]) -> bool {
    let has = |kind| types.iter().any(|&ty| context.kind(ty) == kind);
    match (name, types.len()) {
        ("timezone", 1) | ("make_timestamptz" | "to_char" | "to_date", _) | ("to_timestamp", 2) => true,
        ("timezone", _) => has(Kind::TimeTz) && has(Kind::Text),
        ("timestamptz", 2) => has(Kind::Time),
        ("date_trunc", 3) => context.catalog.builtins.release < 16,
        ("date_add" | "date_subtract" | "date_bin", 3) => false,
        _ => has(Kind::TimestampTz) && types.iter().any(|&ty| context.kind(ty) != Kind::TimestampTz),
    }
}

/// Whether the other systems, where they have the call at all, are known to compute it as PostgreSQL does.
fn is_common(context: &Context, call: &Call) -> bool {
    let is_bounded = |value: &Value| !value.is_null() && !value.is_infinite_time();
    match (call.name, call.arguments) {
        ("+" | "-" | "*" | "/" | "isfinite" | "timestamp" | "timestamptz", _) => true,
        ("age" | "overlaps", arguments) => arguments.iter().all(is_bounded),
        ("timezone", [Value::Text(_), Value::Timestamp(_) | Value::TimestampTz(_)]) => true,
        ("date_trunc", [Value::Text(unit), value]) => {
            Unit::named(unit).is_some_and(|unit| unit <= Unit::Year || matches!(value, Value::Interval(_)))
        }
        ("extract" | "date_part", [Value::Text(field), value]) => common_field(&field.to_ascii_lowercase(), value)
            .is_some_and(|part| part.is_integer() || context.kind(call.result) == Kind::Numeric),
        _ => false,
    }
}

/// The field that a call names, found by one of [`Field`]'s lookups, and the name as an error would show it.
fn field_named(name: &str, find: fn(&str) -> Option<Field>) -> Result<(Option<Field>, String), Refusal> {
    // The server folds and shortens the name as it does an identifier.
    if name.len() > 63 || !name.is_ascii() {
        return unknown();
    }
    let name = name.to_ascii_lowercase();
    Ok((find(&name), name))
}

fn refuse_unit(context: &Context, call: &Call, fault: Fault, unit: &str) -> Stop {
    let ty = match (call.name, call.arguments.get(1), call.types.get(1)) {
        // This overload casts its date first.
        ("date_part", Some(Value::Date(_)), _) => Type::of(TypeId::TIMESTAMP),
        (_, _, Some(&ty)) => context.catalog.base_type(ty),
        _ => return Stop::NotEvaluated,
    };
    match context.catalog.builtins.release {
        14 => {
            let name = match ty.id {
                TypeId::TIME => "\"time\"",
                TypeId::TIMETZ => "\"time with time zone\"",
                TypeId::TIMESTAMPTZ => "timestamp with time zone",
                _ => context.builtin_name(ty),
            };
            let is_week = ty.id == TypeId::INTERVAL && Unit::named(unit) == Some(Unit::Week);
            let fault = match fault {
                _ if fault == Fault::UnknownUnit || name.starts_with('"') => Fault::UnknownUnits,
                _ if is_week && call.name == "date_trunc" => Fault::FractionalWeeks,
                _ => Fault::UnsupportedUnits,
            };
            context.fail_with(fault, facts![name, unit])
        }
        _ => context.fail(fault, ty, unit),
    }
}
