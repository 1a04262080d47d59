//! What a cast does to a value. Digits that do not fit are cut, and only a string is rounded.

use super::{failure, known, temporal, variant};
use crate::catalog::{Modifier, Type, TypeId};
use crate::datum::literal::binary;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::number::{Rounding, float};
use crate::datum::temporal::{DAY, UNIX_EPOCH};
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::systems::feldera::phrases::messages;
use crate::systems::feldera::types::*;
use crate::value::{Context, Conversion, Kind, Outcome, Stop, cast};

const MILLISECOND: i64 = 1000;

pub fn convert(context: &Context, value: &Value, conversion: Conversion) -> Outcome {
    let Conversion { from, to, .. } = conversion;
    let (source, target) = (context.catalog.class(from), context.catalog.class(to));
    Ok(match (value, target) {
        (Value::Variant(_), VARIANT) => value.clone(),
        (_, VARIANT) => variant::wrap(context, value, from)?,
        (Value::Variant(wrapped), _) => variant::unwrap(context, &wrapped.1, wrapped.0, to)?,
        (_, ARRAY | MAP | ROW) => cast::convert(context, value, conversion)?,
        (Value::Text(text) | Value::Padded(text), CHARACTER) => {
            Value::text(if from.id == TypeId::BPCHAR && to.id == TypeId::VARCHAR {
                text.trim_end_matches(' ')
            } else {
                text
            })
        }
        (Value::Text(text) | Value::Padded(text), _) => parse(context, text, to)?,
        (_, CHARACTER) => known(as_text(context, value))?.into(),
        (Value::Bytes(bytes), UUID) if bytes.len() != 16 => return Err(not_converted(context, value, to)),
        (Value::Bytes(bytes) | Value::Uuid(bytes), UUID) => Value::Uuid(bytes.clone()),
        (Value::Bytes(bytes) | Value::Uuid(bytes), BINARY) => Value::Bytes(bytes.clone()),
        (Value::Integer(integer), BINARY) => big_endian(context, *integer, from, to)?,
        (Value::Bool(_), BOOLEAN) => value.clone(),
        (&Value::Timestamp(moment) | &Value::TimestampTz(moment), _) if target & NUMBER != 0 => {
            number(context, &Value::Integer((moment - UNIX_EPOCH * DAY).div_euclid(MILLISECOND).into()), to)?
        }
        (Value::Interval(interval), _) => temporal::convert_interval(context, *interval, from, to)?,
        (_, TIMESTAMP) if source & NUMBER != 0 => {
            let milliseconds = known(as_exact(value).and_then(|number| number.to_integer(Rounding::TowardZero)))?;
            let micros = known(milliseconds.checked_mul(MILLISECOND.into()))?;
            temporal::moment(micros.saturating_add((UNIX_EPOCH * DAY).into()), to)?
        }
        (Value::Integer(count), LONG_INTERVAL | SHORT_INTERVAL) => {
            temporal::interval_of(*count, interval_fields(to).1)?
        }
        (_, LONG_INTERVAL | SHORT_INTERVAL) => return Err(Stop::NotEvaluated),
        _ if source & NUMBER != 0 => number(context, value, to)?,
        (&Value::Time(time), TIMESTAMP) => temporal::moment((UNIX_EPOCH * DAY + time).into(), to)?,
        _ => temporal::moment(known(temporal::micros(value))?, to)?,
    })
}

/// `None` where the text is not established: a trailing zero, the layout of a float, and intervals.
fn as_text(context: &Context, value: &Value) -> Option<String> {
    let text = context.output(value)?;
    match value {
        Value::Bool(_) => Some(text.to_ascii_uppercase()),
        Value::Numeric(number) => (number.text() == text).then_some(text),
        Value::Float(..) => (text.contains('.') && !text.contains('e')).then_some(text),
        Value::Time(_) | Value::Timestamp(_) => (!text.contains('.')).then_some(text),
        Value::Interval(_) | Value::TimestampTz(_) => None,
        _ => Some(text),
    }
}

/// A number as a decimal. A float gives its shortest digits, and nothing if it is not finite.
pub fn as_exact(value: &Value) -> Option<Decimal> {
    match *value {
        Value::Float(number, width) => number.is_finite().then(|| float::shortest(number, width)),
        _ => value.as_decimal(),
    }
}

fn number(context: &Context, value: &Value, to: Type) -> Outcome {
    Ok(match (value, context.kind(to)) {
        (&Value::Float(number, _), Kind::Float(width)) => Value::Float(width.narrow(number), width),
        (&Value::Float(number, _), Kind::Bool) => Value::Bool(number != 0.0),
        (&Value::Float(number, _), Kind::Integer(bounds)) => {
            let whole = bounds.check(number as i128).ok().filter(|_| !number.is_nan());
            Value::Integer(whole.ok_or_else(|| not_converted(context, value, to))?)
        }
        (_, kind) => {
            let exact = as_exact(value).ok_or_else(|| not_converted(context, value, to))?;
            match kind {
                Kind::Bool => Value::Bool(!exact.is_zero()),
                Kind::Float(width) => Value::Float(float::nearest(&exact, width), width),
                Kind::Integer(bounds) => {
                    let whole = exact.to_integer(Rounding::TowardZero).and_then(|whole| bounds.check(whole).ok());
                    Value::Integer(whole.ok_or_else(|| not_converted(context, value, to))?)
                }
                _ => exact.into(),
            }
        }
    })
}

fn not_converted(context: &Context, value: &Value, to: Type) -> Stop {
    failure(&messages::NOT_CONVERTED, facts![context.output(value).unwrap_or_default(), Fact::FullType(to)])
}

/// Cut, or padded with zeros, on the left.
fn big_endian(context: &Context, integer: i128, from: Type, to: Type) -> Outcome {
    let Kind::Integer(bounds) = context.kind(from) else { return Err(Stop::NotEvaluated) };
    let own = usize::from(bounds.bits / 8);
    let wanted =
        length(to).map_or(own, |length| if is_fixed_width(to) { length as usize } else { own.min(length as usize) });
    let mut bytes = vec![0; wanted.saturating_sub(own)];
    bytes.extend(&integer.to_be_bytes()[16 - own.min(wanted)..]);
    Ok(Value::bytes(&bytes))
}

/// A string as a value of another type.
pub fn parse(context: &Context, written: &str, to: Type) -> Outcome {
    let text = written.trim();
    let is_plain_number = text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte));
    let parsed = match context.kind(to) {
        Kind::Bytes => Ok(Value::bytes(written.as_bytes())),
        Kind::Bool => text.to_ascii_lowercase().parse().map(Value::Bool).or(Err(Fault::Syntax)),
        Kind::Integer(bounds) => {
            text.parse().or(Err(Fault::Syntax)).and_then(|integer| bounds.check(integer)).map(Value::Integer)
        }
        Kind::Float(_) | Kind::Numeric if text.contains(['x', 'X', '_']) => Err(Fault::Syntax),
        Kind::Float(width) => match float::parse(text, width) {
            Err(Fault::FloatInputRange) => Err(Fault::Unknown),
            parsed => parsed.map(|number| Value::Float(number, width)),
        },
        Kind::Numeric => match numeric::parse(text) {
            Ok(Some(Numeric::Finite(number))) if is_plain_number => {
                Ok(number.round(digits(to).1, Rounding::HalfEven).into())
            }
            Ok(None) => Err(Fault::Unknown),
            _ => Err(Fault::Syntax),
        },
        Kind::Uuid => binary::parse_uuid(written).map(|bytes| Value::Uuid(bytes.into())).ok_or(Fault::Syntax),
        _ => temporal::read_literal(text, to),
    };
    parsed.map_err(|fault| match fault {
        Fault::Unknown => Stop::NotEvaluated,
        _ => failure(&messages::NOT_PARSED, facts![written, Fact::FullType(to)]),
    })
}

pub fn fit(context: &Context, value: Value, ty: Type) -> Outcome {
    let is_fixed = is_fixed_width(ty);
    Ok(match (&value, ty.modifier) {
        (Value::Text(text) | Value::Padded(text), Modifier::Length(length)) => {
            let kept = cast::resized(context, text, length, is_fixed.then_some(' '))?;
            if is_fixed { Value::Padded(kept.as_str().into()) } else { Value::text(kept.trim_end_matches(' ')) }
        }
        (Value::Bytes(bytes), Modifier::Length(length)) => {
            let mut bytes = bytes.to_vec();
            bytes.resize(if is_fixed { length as usize } else { bytes.len().min(length as usize) }, 0);
            Value::bytes(&bytes)
        }
        (Value::Numeric(number), Modifier::Decimal { precision, scale }) => {
            let fitted = number.fit(precision.into(), scale.into(), Rounding::TowardZero);
            let printed = || context.output(&value).unwrap_or_default();
            fitted.map_err(|_| failure(&messages::NOT_REPRESENTED, facts![printed(), Fact::FullType(ty)]))?.into()
        }
        _ => value,
    })
}
