//! A constant. It says enough about its own type to be printed and compared without it.

use alloc::rc::Rc;

use super::jsonpath::Path;
use super::literal::array::Array;
use super::literal::json::Json;
use super::number::decimal::Decimal;
use super::number::float::Width;
use super::number::numeric::Numeric;
use super::range::Range;
use super::temporal::interval::Interval;
use crate::catalog::Type;
use crate::prelude::*;

/// Cloning shares the contents.
#[derive(Clone)]
pub enum Value {
    Null,
    /// Valid and not NULL, but not kept: it depends on the clock, is too large, or is of a type that is only validated.
    Opaque,
    Bool(bool),
    /// Of any size, signed or not.
    Integer(i128),
    Float(f64, Width),
    Numeric(Rc<Numeric>),
    /// In cents.
    Money(i64),
    /// Also an untyped literal, and a `name`.
    Text(Rc<str>),
    /// A `char(n)`, whose trailing spaces mostly do not count.
    Padded(Rc<str>),
    Bytes(Rc<[u8]>),
    /// As `0`s and `1`s.
    Bits(Rc<str>),
    Uuid(Rc<[u8]>),
    Date(i64),
    Time(i64),
    /// The local time, and its offset in seconds east of UTC.
    TimeTz(i64, i64),
    Timestamp(i64),
    TimestampTz(i64),
    Interval(Interval),
    /// As written.
    Json(Rc<str>),
    Jsonb(Rc<Json>),
    JsonPath(Rc<Path>),
    Point(f64, f64),
    /// The label's position, and the label.
    Enum(usize, Rc<str>),
    Array(Rc<Array>),
    Range(Rc<Range>),
    /// In order, with no range empty or touching the next.
    Multirange(Rc<Vec<Value>>),
    Record(Rc<Vec<Value>>),
    List(Rc<Vec<Value>>),
    /// Key, value, key, value, in the order of the keys.
    Map(Rc<Vec<Value>>),
    /// A value together with the type that it had before it was wrapped.
    Variant(Rc<(Type, Value)>),
    Foreign(Rc<dyn Foreign>),
}

/// A value of a type that only its system knows, such as an extension's.
pub trait Foreign: core::any::Any {
    fn text(&self) -> String;

    /// About how many bytes it prints.
    fn size(&self) -> u64;
}

impl Value {
    pub fn text(text: &str) -> Value {
        Value::Text(text.into())
    }

    pub fn bytes(bytes: &[u8]) -> Value {
        Value::Bytes(bytes.into())
    }

    pub fn count(count: usize) -> Value {
        Value::Integer(count as i128)
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    /// Whether it is an infinite date, timestamp or interval.
    pub fn is_infinite_time(&self) -> bool {
        match *self {
            Value::Date(moment) | Value::Timestamp(moment) | Value::TimestampTz(moment) => {
                !super::temporal::is_finite(moment)
            }
            Value::Interval(interval) => !interval.is_finite(),
            _ => false,
        }
    }

    pub fn is_temporal(&self) -> bool {
        use Value::*;
        matches!(self, Date(_) | Time(_) | TimeTz(..) | Timestamp(_) | TimestampTz(_) | Interval(_))
    }

    /// `None` for NULL.
    pub fn truth(&self) -> Option<bool> {
        if let Value::Bool(truth) = self { Some(*truth) } else { None }
    }

    /// The characters of a string, padding included.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::Text(text) | Value::Padded(text) = self { Some(text) } else { None }
    }

    /// An integer or a finite `numeric`.
    pub fn as_decimal(&self) -> Option<Decimal> {
        match self.as_numeric()? {
            Numeric::Finite(number) => Some(number),
            Numeric::Special(_) => None,
        }
    }

    /// An integer or any `numeric`.
    pub fn as_numeric(&self) -> Option<Numeric> {
        match self {
            Value::Integer(integer) => Some((*integer).into()),
            Value::Numeric(number) => Some(Numeric::clone(number)),
            _ => None,
        }
    }

    /// The values directly inside an array, multirange, record, list, map or variant.
    pub fn parts(&self) -> &[Value] {
        match self {
            Value::Array(array) => &array.elements,
            Value::Multirange(parts) | Value::Record(parts) | Value::List(parts) | Value::Map(parts) => parts,
            Value::Variant(wrapped) => core::slice::from_ref(&wrapped.1),
            _ => &[],
        }
    }

    /// About how many bytes it prints. Each level of nesting may double that by quoting, so this bounds depth too.
    pub fn size(&self) -> u64 {
        match self {
            Value::Opaque => u32::MAX.into(),
            Value::Numeric(number) => match &**number {
                Numeric::Finite(number) if number.size() > super::MAX_DIGITS => u32::MAX.into(),
                Numeric::Finite(number) => number.size() as u64,
                Numeric::Special(_) => 1,
            },
            Value::Text(text) | Value::Padded(text) | Value::Bits(text) | Value::Json(text) => text.len() as u64,
            Value::Bytes(bytes) => bytes.len() as u64,
            Value::Jsonb(json) => json.size(0),
            Value::Foreign(foreign) => foreign.size(),
            Value::JsonPath(path) => path.text().len() as u64,
            Value::Range(range) => 2 * range.bounds().map(Value::size).sum::<u64>() + 1,
            _ => 2 * self.parts().iter().map(|part| part.size().min(u32::MAX.into()) + 1).sum::<u64>() + 1,
        }
    }
}

impl From<Option<bool>> for Value {
    fn from(truth: Option<bool>) -> Value {
        truth.map_or(Value::Null, Value::Bool)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::text(&text)
    }
}

impl From<Numeric> for Value {
    fn from(number: Numeric) -> Value {
        Value::Numeric(Rc::new(number))
    }
}

impl From<Decimal> for Value {
    fn from(number: Decimal) -> Value {
        Numeric::Finite(number).into()
    }
}

impl From<Array> for Value {
    fn from(array: Array) -> Value {
        Value::Array(Rc::new(array))
    }
}

impl From<Json> for Value {
    fn from(json: Json) -> Value {
        Value::Jsonb(Rc::new(json))
    }
}

impl From<Range> for Value {
    fn from(range: Range) -> Value {
        Value::Range(Rc::new(range))
    }
}
