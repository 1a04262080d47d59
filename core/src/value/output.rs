//! PostgreSQL's output routines.

use super::Context;
use crate::datum::Value;
use crate::datum::literal::{array, binary, delimited};
use crate::datum::number::{float, integer};
use crate::datum::temporal::{SECOND, output as temporal};
use crate::prelude::*;

pub fn print(context: &Context, value: &Value) -> String {
    let joined = |quote: &dyn Fn(Option<String>) -> String| {
        value.parts().iter().map(|part| quote(context.output(part))).collect::<Vec<_>>().join(",")
    };
    match value {
        Value::Null | Value::Opaque => String::new(),
        Value::Bool(truth) => if *truth { "t" } else { "f" }.into(),
        Value::Integer(integer) => crate::datum::number::decimal::Decimal::from(*integer).text(),
        Value::Float(number, width) => float::text(*number, *width),
        Value::Numeric(number) => number.text(),
        Value::Money(cents) => integer::money_text(*cents),
        Value::Text(text) | Value::Padded(text) | Value::Bits(text) | Value::Json(text) | Value::Enum(_, text) => {
            String::from(&**text)
        }
        Value::Bytes(bytes) => format!("\\x{}", binary::hex(bytes)),
        Value::Uuid(bytes) => binary::uuid_text(bytes),
        Value::Date(date) => temporal::date(*date),
        Value::Time(time) => temporal::time(*time),
        Value::TimeTz(time, offset) => temporal::time(*time) + &temporal::zone(*offset),
        Value::Timestamp(moment) => temporal::timestamp(*moment, ""),
        Value::TimestampTz(moment) => {
            let offset = context.zones().session.offset_at(*moment).unwrap_or(0);
            temporal::timestamp(moment + offset * SECOND, &temporal::zone(offset))
        }
        Value::Interval(interval) => temporal::interval(*interval),
        Value::Jsonb(json) => json.text(" "),
        Value::JsonPath(path) => path.text(),
        Value::Foreign(foreign) => foreign.text(),
        Value::Point(x, y) => format!("({},{})", float::text(*x, float::DOUBLE), float::text(*y, float::DOUBLE)),
        Value::Array(array) => array.text(&|element| context.output(element)),
        Value::Range(range) => range.text(&|bound| delimited::quoted(context.output(bound), "()[]")),
        Value::Multirange(_) => format!("{{{}}}", joined(&Option::unwrap_or_default)),
        Value::Record(_) => format!("({})", joined(&|field| delimited::quoted(field, "()"))),
        Value::List(_) | Value::Map(_) => format!("{{{}}}", joined(&array::quoted)),
        Value::Variant(_) => joined(&Option::unwrap_or_default),
    }
}
