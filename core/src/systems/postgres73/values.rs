//! Where 7.3's values differ from today's.

use super::{functions, input};
use crate::catalog::{Modifier, Type, TypeId};
use crate::datum::literal::binary::bits_of;
use crate::datum::number::{Rounding, float};
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::{DAY, MINUTE};
use crate::datum::{Fault, Value};
use crate::phrases::Message;
use crate::prelude::*;
use crate::problem::facts;
use crate::systems::postgres73::phrases as says;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Semantics, Standard, Stop, failure};

pub struct Values;

impl Semantics for Values {
    fn input(&self, context: &Context, text: &str, ty: Type) -> Outcome {
        input::read(context, text, ty)
    }

    fn output(&self, context: &Context, value: &Value) -> String {
        let today = Standard.output(context, value);
        match *value {
            Value::Float(number, width) => guaranteed_digits(number, width),
            Value::Point(x, y) => {
                format!("({},{})", guaranteed_digits(x, float::DOUBLE), guaranteed_digits(y, float::DOUBLE))
            }
            Value::Bytes(ref bytes) => bytes.iter().map(|&byte| escaped(byte)).collect(),
            Value::Interval(interval) if interval.micros % MINUTE == 0 => {
                today.strip_suffix(":00").unwrap_or(&today).into()
            }
            Value::Time(_) | Value::TimeTz(..) | Value::Timestamp(_) | Value::TimestampTz(_) | Value::Interval(_) => {
                // A fraction of a second has at least two digits.
                match today.split_once('.') {
                    Some((whole, rest)) if !rest.as_bytes().get(1).is_some_and(u8::is_ascii_digit) => {
                        let (digit, zone) = rest.split_at_checked(1).unwrap_or_default();
                        format!("{whole}.{digit}0{zone}")
                    }
                    _ => today,
                }
            }
            _ => today,
        }
    }

    fn cast(&self, context: &Context, value: &Value, conversion: Conversion) -> Outcome {
        let Conversion { from, to, .. } = conversion;
        match (value, context.kind(from), context.kind(to)) {
            (Value::Padded(text), _, Kind::Text | Kind::Name) => context.input(text, to),
            (&Value::Integer(number), Kind::Integer(bounds), Kind::Bit) => {
                Ok(Value::Bits(bits_of(number, bounds.bits.into()).as_str().into()))
            }
            (Value::Interval(interval), _, Kind::Time) if interval.span() < 0 => Err(Stop::NotEvaluated),
            (_, source, Kind::Integer(_)) if source.is_number() => {
                Standard.cast(context, value, conversion).map_err(|_| narrowing_failure(context, value, conversion))
            }
            _ => Standard.cast(context, value, conversion).and_then(folded),
        }
    }

    fn fit(&self, context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
        Standard.fit(context, value.clone(), ty, explicit).map_err(|stop| {
            match (&value, ty.modifier, value.as_decimal()) {
                (_, Modifier::Decimal { precision, scale }, Some(number)) => {
                    let magnitude = number.round(scale.into(), Rounding::HalfAway).magnitude();
                    failure(&says::NUMERIC_FIELD, facts![i64::from(magnitude), i64::from(precision), i64::from(scale)])
                }
                (Value::Bits(bits), Modifier::Length(length), _) if ty.id == TypeId::BIT && !explicit => {
                    failure(&says::BIT_LENGTH, facts![bits.len(), i64::from(length)])
                }
                _ => stop,
            }
        })
    }

    fn call(&self, context: &Context, call: &Call) -> Outcome {
        functions::apply(context, call).and_then(folded)
    }

    fn aggregate(&self, context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
        // An average and a variance have the scale of a quotient, which has changed since.
        let is_unchanged = matches!(call.name, "count" | "min" | "max" | "sum");
        if is_unchanged { Standard.aggregate(context, call, rows) } else { Err(Stop::NotEvaluated) }
    }

    /// IS OF, whose answer the checker has found.
    fn special(&self, _context: &Context, call: &Call) -> Outcome {
        call.arguments.last().cloned().ok_or(Stop::NotEvaluated)
    }

    fn sorts_distinct_rows(&self) -> bool {
        true
    }

    fn message(&self, fault: Fault) -> &'static Message {
        match fault {
            Fault::Syntax => &says::BAD_REPRESENTATION,
            Fault::FloatOverflow | Fault::FloatUnderflow => &says::FLOAT_LIMIT,
            _ => fault.message(),
        }
    }
}

/// The value as 7.3 holds it: an interval's days are part of its time, and no float is subnormal or infinite.
pub fn folded(value: Value) -> Outcome {
    match value {
        Value::Interval(interval) => {
            let time = i64::try_from(Interval { months: 0, ..interval }.span()).or(Err(Stop::NotEvaluated))?;
            Ok(Value::Interval(Interval { days: (time / DAY) as i32, micros: time % DAY, ..interval }))
        }
        Value::Float(number, float::SINGLE) if (number as f32).is_subnormal() => {
            Err(failure(&says::FLOAT4_LIMIT, facts!["underflow"]))
        }
        Value::Float(number, _) if number.is_subnormal() || number.is_infinite() => Err(Stop::NotEvaluated),
        _ => Ok(value),
    }
}

/// 6 or 15 significant digits, where today's PostgreSQL prints as many as tell the value apart.
fn guaranteed_digits(number: f64, width: float::Width) -> String {
    float::text_with(number, width.digits, &|number| float::to_digits(number, width.digits))
}

fn escaped(byte: u8) -> String {
    match byte {
        b'\\' => "\\\\".into(),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{}{}{}", byte >> 6, byte >> 3 & 7, byte & 7),
    }
}

fn narrowing_failure(context: &Context, value: &Value, conversion: Conversion) -> Stop {
    let (source, target) = (context.builtin_name(conversion.from), context.builtin_name(conversion.to));
    let (message, facts) = match (source, target) {
        ("int4", _) => (&says::INT4_TO_INT2, facts![Values.output(context, value)]),
        ("float8" | "float4", "int2" | "int4") => {
            let function =
                format!("{}toi{}", if source == "float8" { 'd' } else { 'f' }, target.trim_start_matches("int"));
            (&says::FLOAT_TO_INTEGER, facts![function])
        }
        _ => (&says::NARROWING, facts![source, target]),
    };
    failure(message, facts)
}
