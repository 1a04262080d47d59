//! What a Feldera pipeline computes. Whatever its documentation and tests leave open is not evaluated.

mod casts;
mod functions;
mod temporal;
mod variant;

use core::cmp::Ordering;

pub use temporal::read_literal;

use super::types::*;
use crate::catalog::{CastContext, Type};
use crate::datum::literal::binary;
use crate::datum::number::integer::Bounds;
use crate::datum::{Fault, Value};
use crate::phrases::Message;
use crate::prelude::*;
use crate::systems::feldera::phrases::messages;
use crate::tree::Subscript;
use crate::value::functions::aggregates;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Semantics, Stop, compare, failure, output};

pub struct Runtime;

impl Semantics for Runtime {
    fn kind(&self, name: &str) -> Kind {
        match name.as_bytes() {
            b"tinyint" => Kind::Integer(Bounds::signed(8)),
            [b'u', b'i', b'n', b't', bytes] => Kind::Integer(Bounds::unsigned((bytes - b'0') * 8)),
            b"binary" => Kind::Bytes,
            _ => Kind::named(name),
        }
    }

    fn sorts_nulls_high(&self) -> bool {
        false
    }

    fn message(&self, fault: Fault) -> &'static Message {
        match fault {
            Fault::ColumnNull => &messages::COLUMN_NULL,
            Fault::SeveralRows => &messages::SEVERAL_ROWS,
            _ => fault.message(),
        }
    }

    /// Reads a literal. A cast from a string is `casts::parse`.
    fn input(&self, context: &Context, text: &str, ty: Type) -> Outcome {
        match context.catalog.class(ty) {
            CHARACTER => Ok(Value::Padded(text.into())),
            BINARY => binary::parse_hex(text).map(|bytes| Value::bytes(&bytes)).or(Err(Stop::NotEvaluated)),
            class if class & ANY == 0 => Ok(Value::text(text)),
            _ => casts::parse(context, text, ty),
        }
    }

    fn output(&self, context: &Context, value: &Value) -> String {
        let printed = |part: &Value| context.output(part).unwrap_or_else(|| "NULL".into());
        let listed = |width: usize| {
            let entries =
                value.parts().chunks(width).map(|entry| entry.iter().map(printed).collect::<Vec<_>>().join("="));
            entries.collect::<Vec<_>>().join(", ")
        };
        match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Numeric(_) => value.as_decimal().map(|number| number.trimmed().text()).unwrap_or_default(),
            Value::Bytes(bytes) => binary::hex(bytes),
            Value::Array(_) => format!("[{}]", listed(1)),
            Value::Record(_) => format!("{{{}}}", listed(1)),
            Value::Map(_) => format!("{{{}}}", listed(2)),
            Value::Variant(wrapped) => match &wrapped.1 {
                Value::Null => "null".into(),
                Value::Text(text) => format!("\"{text}\""),
                content => printed(content),
            },
            _ => output::print(context, value),
        }
    }

    fn cast(&self, context: &Context, value: &Value, conversion: Conversion) -> Outcome {
        casts::convert(context, value, conversion)
    }

    fn fit(&self, context: &Context, value: Value, ty: Type, _explicit: bool) -> Outcome {
        casts::fit(context, value, ty)
    }

    /// Inside a collection or row, NULL equals NULL and is the smallest.
    fn compare(&self, context: &Context, left: &Value, right: &Value) -> Option<Ordering> {
        if let (Some(a), Some(b)) = (left.as_str(), right.as_str()) {
            return (a == b || a.trim_end_matches(' ') != b.trim_end_matches(' ')).then(|| a.cmp(b));
        }
        let by_type = match (left, right) {
            (Value::Variant(a), Value::Variant(b)) => {
                variant::type_name(context, a.0).cmp(&variant::type_name(context, b.0))
            }
            (Value::Array(_) | Value::Map(_) | Value::Record(_), _) => Ordering::Equal,
            _ => return compare::order(context, left, right),
        };
        let mut order = by_type;
        for (a, b) in left.parts().iter().zip(right.parts()) {
            if order.is_eq() {
                order = if a.is_null() || b.is_null() {
                    b.is_null().cmp(&a.is_null())
                } else {
                    context.compare(a, b).ok()?
                };
            }
        }
        Some(order.then(left.parts().len().cmp(&right.parts().len())))
    }

    fn call(&self, context: &Context, call: &Call) -> Outcome {
        functions::apply(context, call)
    }

    /// AVG is left out, since how it rounds is not established.
    fn aggregate(&self, context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
        let name = &call.name.to_ascii_lowercase();
        if name == "avg" || call.types.len() > 1 {
            return Err(Stop::NotEvaluated);
        }
        aggregates::apply(context, &Call { name, ..*call }, rows)
    }

    fn subscript(&self, context: &Context, container: &Value, _: &[Subscript], bounds: &[Value]) -> Outcome {
        functions::entry(context, container, bounds.first().unwrap_or(&Value::Null))
    }

    fn special(&self, context: &Context, call: &Call) -> Outcome {
        functions::special(context, call)
    }

    fn tests_fields_for_null(&self) -> bool {
        false
    }

    fn extremes_skip_nulls(&self) -> bool {
        false
    }

    fn folds_constants(&self) -> bool {
        false
    }
}

fn cast(context: &Context, value: &Value, from: Type, to: Type) -> Outcome {
    context.cast(value, Conversion { from, to, context: CastContext::Explicit })
}

/// NULL in place of a failure.
fn or_null(outcome: Outcome) -> Outcome {
    if let Err(Stop::Failed(_)) = outcome { Ok(Value::Null) } else { outcome }
}

fn known<T>(value: Option<T>) -> Result<T, Stop> {
    value.ok_or(Stop::NotEvaluated)
}
