//! Materialize's constants. The shared routines serve only where the two systems are known to agree.

mod collections;
mod functions;
mod numbers;
mod temporal;

use alloc::rc::Rc;
use core::cmp::Ordering;

use super::builtins::MZ_TIMESTAMP;
use super::expressions::NULLIF;
use super::type_names::{Style, spell};
use crate::catalog::{CastContext, Modifier, Type, TypeId};
use crate::datum::literal::array::Array;
use crate::datum::literal::json::Json;
use crate::datum::number::integer::Bounds;
use crate::datum::sorting::sorted_order;
use crate::datum::{Fault, Value};
use crate::phrases::Message;
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::systems::materialize::phrases as words;
use crate::tree::Subscript;
use crate::value::{Call, Context, Conversion, Kind, Outcome, Semantics, Stop, cast, compare, failure, input, output};

pub struct Values;

impl Semantics for Values {
    fn kind(&self, name: &str) -> Kind {
        match name {
            "uint2" => Kind::Integer(Bounds::unsigned(16)),
            "uint4" => Kind::Integer(Bounds::unsigned(32)),
            "uint8" | "mz_timestamp" => Kind::Integer(Bounds::unsigned(64)),
            _ => Kind::named(name),
        }
    }

    fn message(&self, fault: Fault) -> &'static Message {
        words::fault(fault)
    }

    fn input(&self, context: &Context, text: &str, ty: Type) -> Outcome {
        match context.kind(ty) {
            Kind::Integer(_) if ty.id == MZ_TIMESTAMP && text.trim().parse::<u64>().is_err() => {
                let from = Type::of(TypeId::TIMESTAMPTZ);
                self.cast(
                    context,
                    &context.input(text, from)?,
                    Conversion { from, to: ty, context: CastContext::Explicit },
                )
            }
            Kind::Integer(bounds) => numbers::read_integer(text, ty, bounds),
            Kind::Identifier(bits) => numbers::read_integer(
                text,
                ty,
                if text.contains('-') { Bounds::signed(bits) } else { Bounds::unsigned(bits) },
            )
            .and_then(|number| {
                context
                    .cast(&number, Conversion { from: Type::of(TypeId::INT4), to: ty, context: CastContext::Explicit })
            }),
            // Neither hexadecimal digits nor underscores are read.
            Kind::Numeric | Kind::Float(_) if text.contains(['x', 'X', 'o', 'O', 'b', 'B', '_', '(']) => {
                Err(context.fail(Fault::Syntax, ty, text))
            }
            Kind::Numeric => numbers::read_numeric(context, text, ty),
            Kind::Date | Kind::Time | Kind::Timestamp | Kind::TimestampTz => temporal::read_moment(context, text, ty),
            Kind::Interval => temporal::read_interval(context, text, ty),
            Kind::List(_) | Kind::Map(..) => collections::read(context, text, ty, CastContext::Explicit),
            Kind::Array(_) if ty.id == TypeId::INT2VECTOR => collections::read_vector(context, text),
            Kind::Array(_) if text.starts_with('[') => {
                Err(bad_text("array", "Specifying array lower bounds is not supported", text))
            }
            Kind::Other => Err(Stop::NotEvaluated),
            _ => input::read(context, text, ty),
        }
    }

    fn output(&self, context: &Context, value: &Value) -> String {
        match value {
            Value::Numeric(_) => value.as_decimal().map_or("NaN".into(), |number| number.trimmed().text()),
            Value::Float(number, width) => numbers::float_text(*number, *width),
            Value::Interval(interval) => temporal::interval_text(*interval),
            Value::Jsonb(json) => canonical(json).text(""),
            Value::List(_) | Value::Map(_) | Value::Record(_) => collections::text(context, value),
            Value::Array(array) if array.dimensions.first().is_some_and(|dimension| dimension.lower == 0) => {
                array.elements.iter().filter_map(|element| context.output(element)).collect::<Vec<_>>().join(" ")
            }
            _ => output::print(context, value),
        }
    }

    fn cast(&self, context: &Context, value: &Value, conversion: Conversion) -> Outcome {
        let Conversion { from, to, .. } = conversion;
        let (source, target) = (context.kind(from), context.kind(to));
        match (value, source, target) {
            (Value::Text(text) | Value::Padded(text), _, Kind::List(_) | Kind::Map(..)) => {
                collections::read(context, text, to, conversion.context)
            }
            (Value::Padded(text), _, _) if target != Kind::Padded => context.input(text.trim_end_matches(' '), to),
            (Value::Text(text), Kind::Byte, _) => context.input(text, to),
            (_, _, Kind::Byte) => {
                cast::through_text(context, &context.cast(value, conversion.between(from, Type::of(TypeId::TEXT)))?, to)
            }
            (Value::Array(array), _, Kind::List(_)) if array.dimensions.len() > 1 => {
                Err(failure(&words::ARRAY_TO_LIST, facts![array.dimensions.len()]))
            }
            (Value::Array(array), _, Kind::List(_)) => Ok(Value::List(Rc::new(array.elements.clone()))),
            (Value::Array(array), _, Kind::Array(_)) if from.id == TypeId::INT2VECTOR && to.id != from.id => {
                Ok(Array::of(array.elements.clone()).into())
            }
            (Value::Jsonb(json), ..)
                if matches!(**json, Json::Null) && !target.is_string() && target != Kind::Jsonb =>
            {
                Err(Stop::NotEvaluated)
            }
            (Value::Date(_) | Value::Timestamp(_) | Value::TimestampTz(_), _, Kind::Integer(_)) => {
                temporal::to_milliseconds(value)
            }
            (Value::Integer(count), _, Kind::Timestamp | Kind::TimestampTz) => {
                temporal::from_milliseconds(*count, target)
            }
            (Value::Float(number, width), _, Kind::Numeric) => numbers::from_float(context, *number, *width, from),
            _ => cast::convert(context, value, conversion).map_err(|stop| match (&stop, target) {
                (Stop::Failed(_), Kind::Integer(_) | Kind::Identifier(_) | Kind::Float(_)) if source.is_number() => {
                    failure(&words::OUT_OF_RANGE, facts![to, context.output(value).unwrap_or_default()])
                }
                _ => stop,
            }),
        }
    }

    fn fit(&self, context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
        match ty.modifier {
            Modifier::Interval { .. } => Ok(value),
            _ => cast::fit(context, value, ty, explicit),
        }
    }

    fn compare(&self, context: &Context, left: &Value, right: &Value) -> Option<Ordering> {
        let order = compare::order(context, left, right)?;
        // Where Materialize may order two values by their representation instead, there is no answer.
        let agrees = match (left, right) {
            (Value::Interval(a), Value::Interval(b)) => {
                (a.months, a.days, a.micros).cmp(&(b.months, b.days, b.micros)) == order
            }
            (Value::Jsonb(_), _) => order.is_eq(),
            _ => true,
        };
        agrees.then_some(order)
    }

    fn call(&self, context: &Context, call: &Call) -> Outcome {
        functions::apply(context, call)
    }

    fn aggregate(&self, context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
        functions::aggregate(context, call, rows)
    }

    fn subscript(&self, _context: &Context, container: &Value, subscripts: &[Subscript], bounds: &[Value]) -> Outcome {
        collections::subscript(container, subscripts, bounds)
    }

    fn special(&self, _context: &Context, call: &Call) -> Outcome {
        match (call.name, call.arguments) {
            (NULLIF, [_, Value::Bool(true)]) => Ok(Value::Null),
            (NULLIF, [value, _]) => Ok(value.clone()),
            _ => Err(Stop::NotEvaluated),
        }
    }

    fn tests_fields_for_null(&self) -> bool {
        false
    }

    fn type_name(&self, context: &Context, ty: Type) -> Option<String> {
        Some(spell(context.catalog, ty, Style::Plain))
    }

    fn typeof_computes_argument(&self) -> bool {
        false
    }

    fn folds_constants(&self) -> bool {
        false
    }
}

/// With its keys in byte order, and its numbers without trailing zeros.
fn canonical(json: &Json) -> Json {
    match json {
        Json::Number(number) => Json::Number(number.trimmed()),
        Json::Array(items) => Json::Array(items.iter().map(canonical).collect()),
        Json::Object(members) => {
            let order = sorted_order(members.len(), &|a, b| members[a].0.cmp(&members[b].0));
            Json::Object(order.into_iter().map(|at| (members[at].0.clone(), canonical(&members[at].1))).collect())
        }
        _ => json.clone(),
    }
}

fn bad_text(ty: impl Into<Fact>, detail: &str, text: &str) -> Stop {
    failure(&words::BAD_TEXT, vec![ty.into(), detail.into(), text.into()])
}
