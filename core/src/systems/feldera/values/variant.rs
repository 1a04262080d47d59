//! VARIANT values. The parts of a wrapped array or map are wrapped too, and a structure is wrapped as a map.

use alloc::rc::Rc;

use super::{cast, functions, known, or_null};
use crate::catalog::{Type, TypeId};
use crate::datum::Value;
use crate::datum::literal::array::Array;
use crate::datum::literal::json::Json;
use crate::datum::number::Rounding;
use crate::prelude::*;
use crate::systems::feldera::builtins;
use crate::systems::feldera::spelling::{Style, spell};
use crate::systems::feldera::types::*;
use crate::value::cast::map_parts;
use crate::value::functions::collections;
use crate::value::{Context, Outcome, Stop};

pub fn tagged(id: TypeId, content: Value) -> Value {
    Value::Variant(Rc::new((Type::of(id), content)))
}

/// JSON's null, which is not SQL's.
pub fn null() -> Value {
    tagged(builtins::VARIANT, Value::Null)
}

/// As TYPEOF gives it.
pub fn type_name(context: &Context, tag: Type) -> String {
    match tag.id {
        builtins::ANY_ARRAY => "ARRAY".into(),
        builtins::ANY_MAP => "MAP".into(),
        _ => spell(context.catalog, tag, Style::Bare),
    }
}

pub fn wrap(context: &Context, value: &Value, ty: Type) -> Outcome {
    let types = context.catalog.parts(ty);
    let parts =
        map_parts(value.parts(), &|position, part| cast(context, part, types[position % types.len()], VARIANT_TYPE))?;
    Ok(match value {
        Value::Array(_) => tagged(builtins::ANY_ARRAY, Array::of(parts).into()),
        Value::Map(_) => tagged(builtins::ANY_MAP, collections::map(context, &parts)?),
        Value::Record(_) => {
            let names = known(context.catalog.fields(ty))?.iter().map(|field| key(&field.name));
            let entries: Vec<Value> = names.zip(parts).flat_map(|(name, part)| [name, part]).collect();
            tagged(builtins::ANY_MAP, collections::map(context, &entries)?)
        }
        Value::Text(text) | Value::Padded(text) => key(text),
        Value::Bytes(_) => tagged(TypeId::BYTEA, value.clone()),
        Value::Interval(_) => return Err(Stop::NotEvaluated),
        _ => tagged(ty.id, value.clone()),
    })
}

pub fn key(text: &str) -> Value {
    tagged(TypeId::VARCHAR, Value::text(text))
}

/// Never fails: content that does not convert gives NULL.
pub fn unwrap(context: &Context, content: &Value, tag: Type, to: Type) -> Outcome {
    let catalog = context.catalog;
    let (source, target, types) = (catalog.family(tag), catalog.family(to), catalog.parts(to));
    // Whether a part that does not convert spoils the whole collection is not established.
    let parts = || {
        map_parts(content.parts(), &|position, part| {
            let converted = cast(context, part, VARIANT_TYPE, types[position % types.len()])?;
            known((!converted.is_null() || part.parts().iter().all(Value::is_null)).then_some(converted))
        })
    };
    match (source, target) {
        (ARRAY, ARRAY) => Ok(Array::of(parts()?).into()),
        (MAP, MAP) => collections::map(context, &parts()?),
        (MAP, ROW) => {
            let mut fields = Vec::new();
            for field in known(catalog.fields(to))? {
                fields.push(cast(
                    context,
                    &functions::entry(context, content, &key(&field.name))?,
                    VARIANT_TYPE,
                    field.ty,
                )?);
            }
            Ok(Value::Record(Rc::new(fields)))
        }
        _ if (source | target) & (COMPOUND | VARIANT) != 0 => Ok(Value::Null),
        (BOOLEAN, CHARACTER) => Ok(known(context.output(content))?.into()),
        _ if source == target || source == CHARACTER || target == CHARACTER => or_null(cast(context, content, tag, to)),
        _ if (source | target) & !DATETIME == 0 => Err(Stop::NotEvaluated),
        _ => Ok(Value::Null),
    }
}

pub fn from_json(context: &Context, json: &Json) -> Outcome {
    let nested = |json| context.nested(&|| from_json(context, json));
    Ok(match json {
        Json::Bool(truth) => tagged(TypeId::BOOL, Value::Bool(*truth)),
        Json::String(text) => key(text),
        Json::Number(number) => match number.to_integer(Rounding::TowardZero).filter(|_| number.scale() == 0) {
            Some(whole) if u64::try_from(whole).is_ok() => tagged(builtins::UINT8, Value::Integer(whole)),
            Some(whole) if i64::try_from(whole).is_ok() => tagged(TypeId::INT8, Value::Integer(whole)),
            _ => tagged(TypeId::NUMERIC, number.clone().into()),
        },
        Json::Array(items) => {
            tagged(builtins::ANY_ARRAY, Array::of(items.iter().map(nested).collect::<Result<_, _>>()?).into())
        }
        Json::Object(members) => {
            let mut entries = Vec::new();
            for (name, member) in members {
                entries.extend([key(name), nested(member)?]);
            }
            tagged(builtins::ANY_MAP, collections::map(context, &entries)?)
        }
        _ => null(),
    })
}

/// `None` for content whose JSON form is not established.
pub fn to_json(context: &Context, value: &Value) -> Option<Json> {
    Some(match value {
        Value::Null => Json::Null,
        Value::Variant(wrapped) => to_json(context, &wrapped.1)?,
        Value::Bool(truth) => Json::Bool(*truth),
        Value::Integer(_) | Value::Numeric(_) => Json::Number(value.as_decimal()?.trimmed()),
        Value::Text(_) | Value::Date(_) | Value::Uuid(_) => Json::String(context.output(value)?),
        Value::Array(_) => Json::Array(value.parts().iter().map(|part| to_json(context, part)).collect::<Option<_>>()?),
        Value::Map(entries) => {
            let member =
                |entry: &[Value]| Some((entry[0].parts().first()?.as_str()?.into(), to_json(context, &entry[1])?));
            Json::Object(entries.chunks_exact(2).map(member).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}
