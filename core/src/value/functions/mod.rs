//! PostgreSQL's operators and functions, found by name and by the values that they are given.
//! Each family answers [`Fault::Unknown`] to whatever is not its own.

pub mod aggregates;
pub mod arithmetic;
pub mod bytes;
pub mod collections;
pub mod json;
pub mod math;
pub mod pattern;
pub mod temporal;
pub mod text;

use core::cmp::Ordering;

use super::evaluate::run_implementation;
use super::{Context, Kind, Outcome, Stop};
use crate::catalog::{Implemented, RoutineId, Type};
use crate::datum::{Fault, Value};
use crate::tree::CallForm;

pub struct Call<'a> {
    pub name: &'a str,
    pub form: CallForm,
    /// In declared order, with variadic ones spread out. One that is left to its default is [`Value::Opaque`].
    pub arguments: &'a [Value],
    /// The type of each argument, after its conversion.
    pub types: &'a [Type],
    pub result: Type,
}

pub type Computed = Result<Value, Fault>;

/// Within a family, work that is refused or cannot be done is simply not evaluated.
impl From<Stop> for Fault {
    fn from(_: Stop) -> Fault {
        Fault::Unknown
    }
}

pub(super) fn invoke(context: &Context, routine: RoutineId, call: &Call) -> Outcome {
    context.spend(0)?;
    if context.catalog.routine(routine).strict && call.arguments.iter().any(Value::is_null) {
        Ok(Value::Null)
    } else if context.catalog.is_builtin_routine(routine) {
        context.semantics.call(context, call)
    } else {
        run_implementation(context, Implemented::Routine(routine), call.arguments)
    }
}

/// PostgreSQL's meaning of a built-in operator or function.
pub fn apply(context: &Context, call: &Call) -> Outcome {
    const FAMILIES: [fn(&Context, &Call) -> Computed; 7] =
        [general, arithmetic::apply, math::apply, collections::apply, pattern::apply, bytes::apply, text::apply];
    match (context.kind(call.result), call.arguments, call.types) {
        // A function named after its result type is the cast to it.
        (_, [value], [from]) if call.name == context.builtin_name(call.result) && !value.is_null() => {
            let explicit = crate::catalog::CastContext::Explicit;
            return context.cast(value, super::Conversion { from: *from, to: call.result, context: explicit });
        }
        (Kind::Range(_) | Kind::Multirange(_), ..) if call.name == context.catalog.get(call.result.id).name => {
            return collections::construct_range(context, call);
        }
        _ => {}
    }
    for family in [temporal::apply, json::apply] {
        match family(context, call) {
            Err(Stop::NotEvaluated) => {}
            outcome => return outcome,
        }
    }
    let mut answers = FAMILIES.iter().map(|family| family(context, call));
    answers.find(|answer| !matches!(answer, Err(Fault::Unknown))).unwrap_or(Err(Fault::Unknown)).map_err(|fault| {
        let operation = match call.name {
            "&" => "AND",
            "|" => "OR",
            _ => "XOR",
        };
        context.fail(fault, call.result, if fault == Fault::BitSizes { operation } else { "" })
    })
}

/// What a comparison operator asks of an order.
pub fn comparison(name: &str) -> Option<fn(Ordering) -> bool> {
    Some(match name {
        "=" => Ordering::is_eq,
        "<>" | "!=" => Ordering::is_ne,
        "<" => Ordering::is_lt,
        "<=" => Ordering::is_le,
        ">" => Ordering::is_gt,
        ">=" => Ordering::is_ge,
        _ => return None,
    })
}

/// What applies to values of any type.
fn general(context: &Context, call: &Call) -> Computed {
    let nulls = call.arguments.iter().filter(|argument| argument.is_null()).count();
    match (call.name, call.arguments, call.types) {
        ("pg_typeof", _, [ty]) => context.semantics.type_name(context, *ty).map(Value::from).ok_or(Fault::Unknown),
        ("num_nulls", ..) => Ok(Value::count(nulls)),
        ("num_nonnulls", ..) => Ok(Value::count(call.arguments.len() - nulls)),
        (name, [left, right], [left_type, right_type]) => {
            let holds = comparison(name).ok_or(Fault::Unknown)?;
            let is_record = matches!(left, Value::Record(_));
            if context.kind(*left_type) == Kind::Other && !left_type.id.is_polymorphic()
                || (is_record && !same_fields(context, *left_type, *right_type))
            {
                return Err(Fault::Unknown);
            }
            Ok(if nulls > 0 { Value::Null } else { Value::Bool(holds(context.compare(left, right)?)) })
        }
        _ => Err(Fault::Unknown),
    }
}

/// Records whose fields differ in type, or have none, fail only when the server comes to compare those fields.
fn same_fields(context: &Context, left: Type, right: Type) -> bool {
    let (Some(left), Some(right)) = (context.catalog.fields(left), context.catalog.fields(right)) else { return false };
    left.iter().zip(right).all(|(a, b)| a.ty.id == b.ty.id && !a.ty.is_unknown())
}
