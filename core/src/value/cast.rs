//! Casts, in the server's three steps: convert, apply the length or precision, check the domain.

use alloc::rc::Rc;

use super::evaluate::{run_expression, run_implementation};
use super::input::interval_fields;
use super::{Call, Context, Kind, Outcome, Stop, range};
use crate::catalog::{CastContext, CastMethod, Implementation, Implemented, Modifier, Object, Type, TypeKind};
use crate::datum::literal::array::Array;
use crate::datum::literal::binary::bits_of;
use crate::datum::literal::json::{self, Json};
use crate::datum::number::decimal::Decimal;
use crate::datum::number::integer::Bounds;
use crate::datum::number::numeric::Numeric;
use crate::datum::number::{Rounding, float};
use crate::datum::sorting::sorted_order;
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::{self, DAY, is_finite, round_micros};
use crate::datum::{Fault, MAX_SIZE, Value};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::tree::CallForm;

#[derive(Clone, Copy)]
pub struct Conversion {
    pub from: Type,
    pub to: Type,
    pub context: CastContext,
}

impl Conversion {
    pub fn is_explicit(self) -> bool {
        self.context == CastContext::Explicit
    }

    /// The same cast, for a part of the value.
    pub fn between(self, from: Type, to: Type) -> Conversion {
        Conversion { from, to, ..self }
    }
}

pub(super) fn cast(context: &Context, value: &Value, conversion: Conversion) -> Outcome {
    let catalog = context.catalog;
    let (from, to) = (catalog.base_type(conversion.from), catalog.base_type(conversion.to));
    let is_scripted = || catalog.extension_of(&Object::Cast(from.id, to.id)).is_none();
    let converted = match catalog.own_cast(from.id, to.id).filter(|_| is_scripted()) {
        Some(cast) if cast.method == CastMethod::Function => {
            let arguments = core::slice::from_ref(value);
            let call = Call { name: "", form: CallForm::Function, arguments, types: &[from], result: to };
            match catalog.implementation(Implemented::Cast { source: from.id, target: to.id }) {
                Some(Implementation::Constructs) if value.is_null() => Value::Null,
                _ => run_implementation(context, Implemented::Cast { source: from.id, target: to.id }, &call)?,
            }
        }
        Some(cast) if cast.method == CastMethod::Text => through_text(context, value, to)?,
        Some(_) => return Err(Stop::NotEvaluated),
        None if value.is_null() => Value::Null,
        None => context.nested(&|| context.semantics.cast(context, value, conversion.between(from, to)))?,
    };
    settle(context, converted, conversion.to, conversion.is_explicit())
}

/// Makes a value of a type's base type into a value of the type itself.
pub fn settle(context: &Context, mut value: Value, ty: Type, explicit: bool) -> Outcome {
    let base = context.catalog.base_type(ty);
    match value {
        Value::Opaque if base.id != ty.id => return Err(Stop::NotEvaluated),
        Value::Opaque | Value::Null => {}
        _ => value = context.semantics.fit(context, value, base, explicit)?,
    }
    check_domain(context, value, ty)
}

/// NOT NULL comes first; then the checks of the innermost domain, in the order of their names.
fn check_domain(context: &Context, value: Value, ty: Type) -> Outcome {
    let (mut domains, mut inner) = (Vec::new(), ty.id);
    while let TypeKind::Domain { base, not_null } = context.catalog.kind(inner) {
        if *not_null && value.is_null() {
            return Err(context.fail(Fault::DomainNull, ty, ""));
        }
        domains.push(inner);
        inner = base.id;
    }
    for domain in domains.into_iter().rev() {
        let checks = &context.catalog.particulars(domain).domain_checks;
        context.spend(checks.len() as u64)?;
        for position in sorted_order(checks.len(), &|a, b| checks[a].name.cmp(&checks[b].name)) {
            let condition = checks[position].condition.as_ref().ok_or(Stop::NotEvaluated)?;
            if run_expression(context, condition, core::slice::from_ref(&value))?.truth() == Some(false) {
                return Err(context.fail(Fault::DomainCheck, ty, &checks[position].name));
            }
        }
    }
    Ok(value)
}

pub fn through_text(context: &Context, value: &Value, to: Type) -> Outcome {
    context.output(value).map_or(Ok(Value::Null), |text| context.input(&text, to.with(Modifier::None)))
}

/// Applies `change` to each of the values.
pub fn map_parts(parts: &[Value], change: &dyn Fn(usize, &Value) -> Outcome) -> Result<Vec<Value>, Stop> {
    parts.iter().enumerate().map(|(position, part)| change(position, part)).collect()
}

/// PostgreSQL's conversion between two types that are not domains.
pub fn convert(context: &Context, value: &Value, conversion: Conversion) -> Outcome {
    let Conversion { from, to, .. } = conversion;
    let each = |types: &dyn Fn(usize) -> Option<(Type, Type)>| {
        map_parts(value.parts(), &|position, part| {
            let (from, to) = types(position).ok_or(Stop::NotEvaluated)?;
            context.cast(part, conversion.between(from, to))
        })
    };
    let (source, target) = (context.kind(from), context.kind(to));
    match (value, source, target) {
        _ if from.id == to.id => Ok(value.clone()),
        (_, _, Kind::Other) => Err(Stop::NotEvaluated),
        (Value::Bool(truth), _, Kind::Text | Kind::Padded) => context.input(if *truth { "true" } else { "false" }, to),
        (Value::Padded(text), _, Kind::Text | Kind::Name) => context.input(text.trim_end_matches(' '), to),
        _ if source.is_string() || target.is_string() => through_text(context, value, to),
        (Value::Array(array), Kind::Array(from), Kind::Array(to)) => {
            Ok(Array::new(array.dimensions.clone(), each(&|_| Some((from, to)))?).into())
        }
        (_, Kind::List(from), Kind::List(to)) => Ok(Value::List(Rc::new(each(&|_| Some((from, to)))?))),
        (_, Kind::Map(from_key, from), Kind::Map(to_key, to)) => Ok(Value::Map(Rc::new(each(&|position| {
            Some(if position % 2 == 0 { (from_key, to_key) } else { (from, to) })
        })?))),
        (_, Kind::Record, Kind::Record) => {
            match (context.catalog.fields(from), context.catalog.fields(Type::of(to.id))) {
                (_, None) => Ok(value.clone()),
                (Some(from), Some(to)) if from.len() == to.len() => {
                    Ok(Value::Record(Rc::new(each(&|position| Some((from.get(position)?.ty, to.get(position)?.ty)))?)))
                }
                _ => Err(Stop::NotEvaluated),
            }
        }
        (Value::Range(_), _, Kind::Multirange(_)) => range::union(context, core::slice::from_ref(value)),
        (Value::Jsonb(json), _, _) => from_jsonb(context, json, conversion),
        _ if source.is_temporal() => {
            convert_temporal(context, value, target).map_err(|fault| context.fail(fault, to, ""))
        }
        _ => convert_scalar(value, source, target, to.modifier).map_err(|fault| match fault {
            Fault::FloatInputRange => context.fail(fault, to, &context.output(value).unwrap_or_default()),
            Fault::Range if target == Kind::Money => context.fail_with(fault, facts!["bigint"]),
            _ => context.fail(fault, to, ""),
        }),
    }
}

fn from_jsonb(context: &Context, json: &Json, conversion: Conversion) -> Outcome {
    match (json, context.kind(conversion.to)) {
        (_, Kind::Json) => Ok(Value::Json(json.text(" ").as_str().into())),
        (Json::Null, _) => Ok(Value::Null),
        (Json::Bool(truth), Kind::Bool) => Ok(Value::Bool(*truth)),
        (Json::Number(number), Kind::Numeric) => Ok(number.clone().into()),
        (Json::Number(number), Kind::Integer(_) | Kind::Float(_)) => convert(
            context,
            &number.clone().into(),
            conversion.between(Type::of(crate::catalog::TypeId::NUMERIC), conversion.to),
        ),
        (Json::Number(_), _) => Err(context.fail(Fault::JsonCast, conversion.to, "numeric")),
        _ => Err(context.fail(Fault::JsonCast, conversion.to, json.type_name())),
    }
}

/// Converts between numbers and binary types. Only a cast to `bit` looks at the modifier.
pub fn convert_scalar(value: &Value, source: Kind, target: Kind, modifier: Modifier) -> Result<Value, Fault> {
    Ok(match (value, target) {
        (_, Kind::Integer(bounds)) => Value::Integer(to_integer(value, source, bounds)?),
        (Value::Integer(integer), Kind::Identifier(bits)) => {
            let narrows = matches!(source, Kind::Integer(Bounds { bits: 64, .. }) | Kind::Identifier(64)) && bits < 64;
            let bounds = Bounds::unsigned(bits);
            Value::Integer(if narrows {
                bounds.check(*integer).or(Err(Fault::OidRange))?
            } else {
                bounds.wrap(*integer)
            })
        }
        (_, Kind::Float(width)) => Value::Float(to_float(value, width)?, width),
        (_, Kind::Numeric) => to_numeric(value)?.into(),
        (Value::Integer(_) | Value::Numeric(_), Kind::Money) => {
            let cents = value.as_decimal().ok_or(Fault::Unknown)?.times(&100.into());
            Value::Money(to_integer(&cents.into(), Kind::Numeric, Bounds::signed(64))? as i64)
        }
        (Value::Integer(integer), Kind::Bool) => Value::Bool(*integer != 0),
        (Value::Integer(code @ 1..128), Kind::Byte) => String::from(*code as u8 as char).into(),
        (Value::Integer(..-128 | 128..), Kind::Byte) => return Err(Fault::CharRange),
        (Value::Integer(integer), Kind::Bit) => match modifier {
            Modifier::Length(length) if u64::from(length) > MAX_SIZE => return Err(Fault::Unknown),
            Modifier::Length(length) => Value::Bits(bits_of(*integer, length).as_str().into()),
            _ => Value::Bits(bits_of(*integer, 1).as_str().into()),
        },
        (Value::Bits(_), Kind::Bit | Kind::VaryingBit) => value.clone(),
        (Value::Integer(integer), Kind::Bytes) => match source {
            Kind::Integer(bounds) => Value::bytes(&integer.to_be_bytes()[16 - usize::from(bounds.bits / 8)..]),
            _ => return Err(Fault::Unknown),
        },
        (Value::Uuid(bytes), Kind::Bytes) => Value::Bytes(bytes.clone()),
        (Value::Bytes(bytes), Kind::Uuid) if bytes.len() == 16 => Value::Uuid(bytes.clone()),
        (Value::Json(text), Kind::Jsonb) => json::parse(text)?.into(),
        _ => return Err(Fault::Unknown),
    })
}

/// A `numeric` rounds half away from zero, and a float half to even.
fn to_integer(value: &Value, source: Kind, bounds: Bounds) -> Result<i128, Fault> {
    let from_digits = |digits: &[u8], bits: usize| {
        let number = digits.iter().fold(0i128, |number, &digit| number << bits | i128::from(digit) & ((1 << bits) - 1));
        if digits.len() * bits <= bounds.bits.into() { Ok(bounds.wrap(number)) } else { Err(Fault::Range) }
    };
    match value {
        Value::Integer(integer) if source == Kind::Identifier(bounds.bits) && bounds.bits == 32 => {
            Ok(bounds.wrap(*integer))
        }
        Value::Integer(integer) => bounds.check(*integer),
        Value::Bool(truth) => Ok((*truth).into()),
        Value::Float(number, _) if number.is_nan() => Err(Fault::Range),
        Value::Float(number, _) => bounds.check(libm::rint(*number) as i128),
        Value::Numeric(number) => match &**number {
            Numeric::Finite(number) => bounds.check(number.to_integer(Rounding::HalfAway).ok_or(Fault::Range)?),
            Numeric::Special(special) => {
                Err(if special.is_nan() { Fault::NanToInteger } else { Fault::InfinityToInteger })
            }
        },
        Value::Bits(bits) => from_digits(bits.as_bytes(), 1),
        Value::Bytes(bytes) => from_digits(bytes, 8),
        Value::Text(text) if source == Kind::Byte => Ok(text.bytes().next().unwrap_or(0).into()),
        _ => Err(Fault::Unknown),
    }
}

fn to_float(value: &Value, width: float::Width) -> Result<f64, Fault> {
    if let Value::Float(number, _) = *value {
        return float::checked(width.narrow(number), number.is_infinite(), number == 0.0);
    }
    match value.as_numeric().ok_or(Fault::Unknown)? {
        Numeric::Special(special) => Ok(special),
        Numeric::Finite(number) => {
            float::checked(float::nearest(&number, width), false, number.is_zero()).or(Err(Fault::FloatInputRange))
        }
    }
}

/// A float keeps only the digits that its type guarantees.
fn to_numeric(value: &Value) -> Result<Numeric, Fault> {
    match *value {
        Value::Float(number, width) if number.is_finite() => {
            Ok(Numeric::Finite(float::to_digits(number, width.digits)))
        }
        Value::Float(special, _) => Ok(Numeric::Special(special)),
        Value::Money(cents) => Ok(Numeric::Finite(Decimal::scaled(cents.into(), 2))),
        _ => value.as_numeric().ok_or(Fault::Unknown),
    }
}

/// Converts among dates, times and intervals, by the clocks of the session's zone.
pub fn convert_temporal(context: &Context, value: &Value, target: Kind) -> Result<Value, Fault> {
    let zone = &context.zones().session;
    let wall = match *value {
        Value::Date(date) => temporal::midnight(date)?,
        Value::Timestamp(wall) => wall,
        Value::TimestampTz(moment) => zone.wall(moment)?,
        // The server takes the offset that the zone has today.
        Value::Time(time) if target == Kind::TimeTz => {
            return zone.constant_offset().map(|offset| Value::TimeTz(time, offset)).ok_or(Fault::Unknown);
        }
        Value::Time(time) if target == Kind::Interval => return Ok(Value::Interval(Interval::of_micros(time))),
        Value::TimeTz(time, _) if target == Kind::Time => return Ok(Value::Time(time)),
        Value::Interval(interval) if target == Kind::Time && !interval.is_finite() => return Err(Fault::InfiniteTime),
        Value::Interval(interval) if target == Kind::Time => interval.micros % DAY,
        _ => return Err(Fault::Unknown),
    };
    match (target, value) {
        (Kind::Date, _) if is_finite(wall) => {
            temporal::checked_date(wall.div_euclid(DAY)).map(Value::Date).or(Err(Fault::Unknown))
        }
        (Kind::Date, _) => Ok(Value::Date(wall)),
        (Kind::Timestamp, Value::TimestampTz(_)) if is_finite(wall) => {
            temporal::checked_timestamp(0, wall).map(Value::Timestamp)
        }
        (Kind::Timestamp, _) => Ok(Value::Timestamp(wall)),
        (Kind::TimestampTz, _) => match zone.instant(wall) {
            Err(Fault::TimestampRange) if matches!(value, Value::Date(_)) => Err(Fault::DateForTimestamp),
            moment => moment.map(Value::TimestampTz),
        },
        (Kind::Time | Kind::TimeTz, _) if !is_finite(wall) => Ok(Value::Null),
        (Kind::Time, _) => Ok(Value::Time(wall.rem_euclid(DAY))),
        (Kind::TimeTz, &Value::TimestampTz(moment)) => Ok(Value::TimeTz(wall.rem_euclid(DAY), zone.offset_at(moment)?)),
        _ => Err(Fault::Unknown),
    }
}

/// PostgreSQL's length and precision rules. An explicit cast cuts a string that storing would refuse.
pub fn fit(context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
    let kind = context.kind(ty);
    let round = |micros: i64, precision: u8| {
        round_micros(micros, precision.into()).filter(|_| is_finite(micros)).unwrap_or(micros)
    };
    let fail = |fault| context.fail(fault, ty, "");
    Ok(match (&value, ty.modifier, kind) {
        (_, Modifier::None | Modifier::Shape(_), _) => value,
        (Value::Array(array), _, Kind::Array(element)) => {
            let elements = map_parts(&array.elements, &|_, part| settle(context, part.clone(), element, explicit))?;
            Array::new(array.dimensions.clone(), elements).into()
        }
        (Value::Text(text) | Value::Padded(text), Modifier::Length(length), _) => {
            let kept = resized(context, text, length, (kind == Kind::Padded).then_some(' '))?;
            if !explicit && text.get(kept.len()..).is_some_and(|lost| lost.bytes().any(|byte| byte != b' ')) {
                return Err(context.fail_with(Fault::TooLong, facts![ty, Fact::FullType(ty)]));
            }
            if kind == Kind::Padded { Value::Padded(kept.as_str().into()) } else { kept.into() }
        }
        (Value::Bits(bits), Modifier::Length(length), _) => {
            let kept = resized(context, bits, length, (kind == Kind::Bit).then_some('0'))?;
            match kind {
                _ if explicit || kept.len() == bits.len() => Value::Bits(kept.as_str().into()),
                Kind::Bit => {
                    return Err(context.fail_with(Fault::BitLength, facts![ty, bits.len(), Fact::FullType(ty)]));
                }
                _ => return Err(context.fail_with(Fault::BitsTooLong, facts![ty, Fact::FullType(ty)])),
            }
        }
        (Value::Numeric(number), Modifier::Decimal { precision, scale }, _) => {
            number.fit(precision.into(), scale.into(), Rounding::HalfAway).map_err(fail)?.into()
        }
        (&Value::Time(time), Modifier::Precision(digits), _) => Value::Time(round(time, digits)),
        (&Value::TimeTz(time, offset), Modifier::Precision(digits), _) => Value::TimeTz(round(time, digits), offset),
        (&Value::Timestamp(moment), Modifier::Precision(digits), _) => Value::Timestamp(round(moment, digits)),
        (&Value::TimestampTz(moment), Modifier::Precision(digits), _) => Value::TimestampTz(round(moment, digits)),
        (Value::Interval(interval), modifier, _) => {
            let (_, last, precision) = interval_fields(modifier);
            Value::Interval(interval.fit(last, precision).map_err(fail)?)
        }
        _ => return Err(Stop::NotEvaluated),
    })
}

/// Cut to `length` characters, and filled up to them with `padding`.
pub fn resized(context: &Context, text: &str, length: u32, padding: Option<char>) -> Result<String, Stop> {
    if padding.is_some() {
        context.reserve(length.into())?;
    }
    Ok(text.chars().chain(padding.into_iter().cycle()).take(length as usize).collect())
}
