//! Dates, times and intervals. Feldera reads one layout of each, and never mixes months with days in an interval.

use super::{cast, known};
use crate::catalog::{IntervalUnit, Type, TypeId};
use crate::datum::cursor::Cursor;
use crate::datum::literal::binary;
use crate::datum::temporal::calendar::Civil;
use crate::datum::temporal::interval::Interval;
use crate::datum::temporal::{DAY, HOUR, MINUTE, SECOND, UNIX_EPOCH};
use crate::datum::{Fault, Value};
use crate::systems::feldera::types::interval_fields;
use crate::systems::feldera::units;
use crate::value::{Context, Outcome, Stop, compare};

/// For each unit of an interval: its size in months or microseconds, what stands before it, and how many of it the
/// unit before holds.
const FIELDS: [(i64, char, i64); 6] =
    [(12, '-', 0), (1, '-', 12), (DAY, ' ', 0), (HOUR, ' ', 24), (MINUTE, ':', 60), (SECOND, ':', 60)];

/// The text of a datetime, interval or UUID. `Fault::Unknown` means that whycast cannot tell if it is valid.
pub fn read_literal(text: &str, ty: Type) -> Result<Value, Fault> {
    let mut cursor = Cursor(text);
    let value = match ty.id {
        TypeId::UUID => return binary::parse_uuid(text).map(|bytes| Value::Uuid(bytes.into())).ok_or(Fault::Syntax),
        TypeId::DATE => date(&mut cursor).map(Value::Date),
        TypeId::TIME => clock(&mut cursor, false)?.map(Value::Time),
        TypeId::INTERVAL => interval(&mut cursor, ty),
        TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ => {
            let date = date(&mut cursor).ok_or(Fault::Syntax)?;
            let time = if cursor.eat(' ') { clock(&mut cursor, true)? } else { Some(0) };
            let moment = date * DAY + time.ok_or(Fault::Syntax)?;
            match cursor.0 {
                _ if ty.id == TypeId::TIMESTAMP => Some(Value::Timestamp(moment)),
                " UTC" | " GMT" => return Ok(Value::TimestampTz(moment)),
                _ => return Err(Fault::Unknown),
            }
        }
        _ => return Err(Fault::Unknown),
    };
    value.filter(|_| cursor.is_done()).ok_or(Fault::Syntax)
}

fn digits(cursor: &mut Cursor, most: usize) -> Option<i64> {
    Some(cursor.take_while(&|c| c.is_ascii_digit())).filter(|digits| digits.len() <= most)?.parse().ok()
}

fn date(cursor: &mut Cursor) -> Option<i64> {
    let year = digits(cursor, 4).filter(|&year| year > 0 && cursor.eat('-'))?;
    let month = digits(cursor, 2).filter(|_| cursor.eat('-'))?;
    Some(Civil { year, month, day: digits(cursor, 2)? }).filter(|civil| civil.is_valid()).map(Civil::date)
}

/// In nanoseconds.
fn fraction(cursor: &mut Cursor) -> i64 {
    let digits = if cursor.eat('.') { cursor.take_while(&|c| c.is_ascii_digit()) } else { "" };
    digits.bytes().chain([b'0'; 9]).take(9).fold(0, |nanos, digit| nanos * 10 + i64::from(digit - b'0'))
}

/// A TIME has nanoseconds, which whycast does not keep. A TIMESTAMP drops them.
fn clock(cursor: &mut Cursor, drops_nanos: bool) -> Result<Option<i64>, Fault> {
    let Some(micros) = fields(cursor, IntervalUnit::Hour, IntervalUnit::Second).filter(|&micros| micros < DAY) else {
        return Ok(None);
    };
    let nanos = fraction(cursor);
    if nanos % 1000 == 0 || drops_nanos { Ok(Some(micros + nanos / 1000)) } else { Err(Fault::Unknown) }
}

/// Exactly the fields from `first` to `last`, in months or microseconds.
fn fields(cursor: &mut Cursor, first: IntervalUnit, last: IntervalUnit) -> Option<i64> {
    let mut total = digits(cursor, 10)?.checked_mul(FIELDS[first as usize].0)?;
    for &(size, separator, limit) in &FIELDS[first as usize + 1..last as usize + 1] {
        let count = cursor.eat(separator).then(|| digits(cursor, 2))??;
        total = total.checked_add(count * size).filter(|_| count < limit)?;
    }
    Some(total)
}

fn interval(cursor: &mut Cursor, ty: Type) -> Option<Value> {
    let (first, last) = interval_fields(ty);
    let sign = if cursor.eat_sign() { -1 } else { 1 };
    let whole = fields(cursor, first, last)?;
    let total = whole.checked_add(if last == IntervalUnit::Second { fraction(cursor) / 1000 } else { 0 })?;
    of_amount(i128::from(total) * sign, first <= IntervalUnit::Month).ok()
}

/// The interval of so many months, or microseconds.
pub fn of_amount(amount: i128, is_long: bool) -> Outcome {
    let day = i128::from(DAY);
    let (months, days, micros) = if is_long { (amount, 0, 0) } else { (0, amount / day, amount % day) };
    let (months, days) = (known(months.try_into().ok())?, known(days.try_into().ok())?);
    Ok(Value::Interval(Interval { months, days, micros: micros as i64 }))
}

/// In months or microseconds, whichever it has.
pub fn amount(interval: Interval) -> i128 {
    i128::from(interval.months) + i128::from(interval.days) * i128::from(DAY) + i128::from(interval.micros)
}

pub fn interval_of(count: i128, unit: IntervalUnit) -> Outcome {
    of_amount(count * i128::from(FIELDS[unit as usize].0), unit <= IntervalUnit::Month)
}

/// To a number, an interval gives the count of its own unit.
pub fn convert_interval(context: &Context, interval: Interval, from: Type, to: Type) -> Outcome {
    let size = |ty| i128::from(FIELDS[interval_fields(ty).1 as usize].0);
    let ends_in_seconds = interval_fields(to).1 == IntervalUnit::Second;
    match to.id {
        TypeId::INTERVAL if ends_in_seconds || amount(interval) % size(to) == 0 => Ok(Value::Interval(interval)),
        TypeId::INTERVAL => Err(Stop::NotEvaluated),
        TypeId::NUMERIC if amount(interval) % size(from) != 0 => Err(Stop::NotEvaluated),
        _ => cast(context, &Value::Integer(amount(interval) / size(from)), Type::of(TypeId::INT8), to),
    }
}

/// Any datetime in microseconds, from 2000-01-01 or from midnight.
pub fn micros(value: &Value) -> Option<i128> {
    if let Value::Time(time) = *value { Some(time.into()) } else { compare::instant(value) }
}

/// The reverse of `micros`, within the years that a literal can have.
pub fn moment(micros: i128, ty: Type) -> Outcome {
    let years = Civil { year: 1, month: 1, day: 1 }.date() * DAY..Civil { year: 10_000, month: 1, day: 1 }.date() * DAY;
    let micros = known(i64::try_from(micros).ok().filter(|micros| years.contains(micros)))?;
    Ok(match ty.id {
        TypeId::DATE => Value::Date(micros.div_euclid(DAY)),
        TypeId::TIME => Value::Time(micros.rem_euclid(DAY)),
        TypeId::TIMESTAMP => Value::Timestamp(micros),
        TypeId::TIMESTAMPTZ => Value::TimestampTz(micros),
        _ => return Err(Stop::NotEvaluated),
    })
}

/// A DATE moves by whole days, and a TIME wraps around.
pub fn shift(start: &Value, by: Interval, sign: i32, ty: Type) -> Outcome {
    if ty.id == TypeId::DATE && by.micros < 0 {
        return Err(Stop::NotEvaluated);
    }
    let rest = if ty.id == TypeId::DATE { 0 } else { by.micros };
    let start = known(micros(start))? as i64;
    let date = Civil::from_date(start.div_euclid(DAY)).plus_months(i64::from(by.months) * i64::from(sign)).date();
    let days = i128::from(date) + i128::from(by.days) * i128::from(sign);
    moment(days * i128::from(DAY) + i128::from(start.rem_euclid(DAY) + rest * i64::from(sign)), ty)
}

/// The interval's unit that a unit of time is a multiple of, and how many.
pub fn span_of(unit: usize) -> Option<(IntervalUnit, i128)> {
    Some(match unit {
        units::YEAR => (IntervalUnit::Year, 1),
        units::QUARTER => (IntervalUnit::Month, 3),
        units::MONTH => (IntervalUnit::Month, 1),
        units::WEEK => (IntervalUnit::Day, 7),
        units::DAY => (IntervalUnit::Day, 1),
        units::HOUR => (IntervalUnit::Hour, 1),
        units::MINUTE => (IntervalUnit::Minute, 1),
        units::SECOND => (IntervalUnit::Second, 1),
        _ => return None,
    })
}

pub fn extract(unit: usize, value: &Value) -> Outcome {
    let micros = known(micros(value))? as i64;
    let date = micros.div_euclid(DAY);
    let civil = Civil::from_date(date);
    Ok(Value::Integer(i128::from(match unit {
        units::YEAR => civil.year,
        units::QUARTER => (civil.month + 2) / 3,
        units::MONTH => civil.month,
        units::DAY => civil.day,
        units::HOUR => micros.rem_euclid(DAY) / HOUR,
        units::MINUTE => micros.rem_euclid(HOUR) / MINUTE,
        units::SECOND => micros.rem_euclid(MINUTE) / SECOND,
        // 2000-01-01 was a Saturday, which is 7.
        units::DAY_OF_WEEK => (date - 1).rem_euclid(7) + 1,
        units::DAY_OF_YEAR => date - Civil { month: 1, day: 1, ..civil }.date() + 1,
        units::EPOCH if !matches!(value, Value::Time(_)) => (micros - UNIX_EPOCH * DAY).div_euclid(SECOND),
        _ => return Err(Stop::NotEvaluated),
    })))
}

pub fn truncate(unit: usize, value: &Value, ty: Type) -> Outcome {
    let micros = known(micros(value).filter(|_| unit != units::WEEK))? as i64;
    let (field, count) = known(span_of(unit))?;
    let (size, civil) = (FIELDS[field as usize].0 * count as i64, Civil::from_date(micros.div_euclid(DAY)));
    let start = match field <= IntervalUnit::Month {
        true => Civil { month: (civil.month - 1) / size * size + 1, day: 1, ..civil }.date() * DAY,
        false => micros - micros.rem_euclid(size),
    };
    moment(start.into(), ty)
}
