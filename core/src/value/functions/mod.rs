//! PostgreSQL's operators and functions, found by name and by the values that they are given.
//! Each family answers [`Fault::Unknown`] to whatever is not its own.

pub mod aggregates;
pub mod arithmetic;
pub mod arrays;
pub mod bytes;
pub mod collections;
mod format;
pub mod json;
pub mod math;
pub mod number_format;
pub mod pattern;
pub mod ranges;
mod records;
pub mod regexp;
pub mod temporal;
pub mod text;

use core::cmp::Ordering;

use super::evaluate::run_implementation;
use super::{Context, Kind, Outcome, Stop};
use crate::catalog::{Implementation, Implemented, Object, RoutineId, Type};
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

/// Only a built-in routine is known by its name: the script and extensions have overloads of their own.
pub(super) fn invoke(context: &Context, id: RoutineId, call: &Call) -> Outcome {
    context.spend(0)?;
    let routine = context.catalog.routine(id);
    let is_builtin = context.catalog.is_builtin_routine(id);
    // A variadic array that holds NULL is not NULL itself. These two families can tell, although it has been spread.
    let sees_nulls = match context.kind(call.result) {
        Kind::Multirange(_) => is_builtin || constructs(context, id),
        _ => is_builtin && routine.name == "jsonb_delete",
    };
    let fixed = if routine.variadic && sees_nulls { routine.parameters.len() - 1 } else { usize::MAX };
    if routine.strict && call.arguments.iter().take(fixed).any(Value::is_null) {
        Ok(Value::Null)
    } else if is_builtin {
        context.semantics.call(context, call)
    } else if let Some(extension) = context.catalog.extension_of(&Object::Routine(id)) {
        context.semantics.call_extension(context, extension, call)
    } else {
        run_implementation(context, Implemented::Routine(id), call)
    }
}

/// Whether it is one of the constructors that the script's range types bring with them.
pub(super) fn constructs(context: &Context, id: RoutineId) -> bool {
    matches!(context.catalog.implementation(Implemented::Routine(id)), Some(Implementation::Constructs))
}

/// The operator that a function such as `int4pl` or `range_union` implements; any other name as it is.
pub fn operator_behind(name: &str) -> &str {
    const TYPES: &str = "int float numeric text bpchar bytea bool bit date range multirange";
    const ENDINGS: &str = "pl + add + mi - sub - mul * div / mod % cat || eq = ne <> lt < le <= gt > ge >= union + minus - \
        intersect * adjacent -|- before << after >> overleft &< overright &> overlaps && contains @> contained_by <@";
    // Those of ranges name their operands on either side, as in `range_overlaps_multirange`.
    let bare = ["_multirange", "_range", "_elem"].iter().find_map(|operand| name.strip_suffix(operand)).unwrap_or(name);
    let is_typed = |start: &str| {
        let start = start.trim_end_matches(['2', '4', '8', '_']);
        start == "elem" || TYPES.split(' ').any(|known| known == start)
    };
    let mut words = ENDINGS.split(' ');
    while let (Some(ending), Some(operator)) = (words.next(), words.next()) {
        if bare.strip_suffix(ending).is_some_and(is_typed) {
            return operator;
        }
    }
    name
}

/// PostgreSQL's meaning of a built-in operator or function.
pub fn apply(context: &Context, call: &Call) -> Outcome {
    const FAMILIES: [fn(&Context, &Call) -> Computed; 7] =
        [general, arithmetic::apply, math::apply, ranges::apply, collections::apply, pattern::apply, text::apply];
    // These word their own errors.
    const WORDED: [fn(&Context, &Call) -> Outcome; 6] =
        [records::apply, arrays::apply, bytes::apply, format::apply, regexp::apply, number_format::apply];
    let is_binary_function = call.form == CallForm::Function && call.arguments.len() == 2;
    let call = &Call { name: if is_binary_function { operator_behind(call.name) } else { call.name }, ..*call };
    match (context.kind(call.result), call.arguments, call.types) {
        // A function named after its result type is the cast to it.
        (_, [value], [from]) if call.name == context.builtin_name(call.result) && !value.is_null() => {
            let explicit = crate::catalog::CastContext::Explicit;
            return context.cast(value, super::Conversion { from: *from, to: call.result, context: explicit });
        }
        (Kind::Range(_) | Kind::Multirange(_), ..) if call.name == context.catalog.get(call.result.id).name => {
            return ranges::construct(context, call);
        }
        // The server refuses to compare arrays of these, even where no two elements meet.
        (Kind::Bool, _, &[array, _]) if matches!(context.kind(array), Kind::Array(element) if matches!(context.kind(element), Kind::Json | Kind::Point)) =>
        {
            return Err(Stop::NotEvaluated);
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
    let Some(answer) = answers.find(|answer| !matches!(answer, Err(Fault::Unknown))) else {
        let mut answers = WORDED.iter().map(|family| family(context, call));
        return answers.find(|answer| !matches!(answer, Err(Stop::NotEvaluated))).unwrap_or(Err(Stop::NotEvaluated));
    };
    answer.map_err(|fault| {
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
        (name, [left, right], [left_type, _]) => {
            // Text is ordered by its bytes anyway, which is what `~<~` and its family ask for.
            let holds = comparison(name.strip_prefix('~').and_then(|name| name.strip_suffix('~')).unwrap_or(name))
                .ok_or(Fault::Unknown)?;
            // Rows may fail in ways of their own.
            let is_other = context.kind(*left_type) == Kind::Other && !left_type.id.is_polymorphic();
            if is_other || matches!(left, Value::Record(_)) && nulls == 0 {
                return Err(Fault::Unknown);
            }
            Ok(if nulls > 0 { Value::Null } else { Value::Bool(holds(context.compare(left, right)?)) })
        }
        _ => Err(Fault::Unknown),
    }
}
