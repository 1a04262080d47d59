//! What a cast or a division silently did to a value.

use super::compare::instant;
use super::{Context, Evaluation, Semantics};
use crate::catalog::Catalog;
use crate::datum::Value;
use crate::datum::number::decimal::Decimal;
use crate::datum::number::numeric::{self, Numeric};
use crate::datum::number::{Rounding, float};
use crate::datum::temporal::input::states_zone;
use crate::tree::{Analysis, Cast, Input, NodeId, NodeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// A number or a fraction of a second lost digits.
    Rounded,
    /// A string, an interval or a number lost its end.
    Truncated,
    Padded,
    /// The text named a time zone that the type has no place for.
    DroppedOffset,
    /// A timestamp became a date, and it was not midnight.
    DroppedTime,
}

/// How the cast at `node` changed its operand, if both values are known and it did.
pub fn effect(
    semantics: &'static dyn Semantics,
    catalog: &Catalog,
    analysis: &Analysis,
    evaluation: &Evaluation,
    node: NodeId,
) -> Option<Effect> {
    let (NodeKind::Cast(Cast { input, .. }), [operand]) = (&analysis[node].kind, &analysis[node].children[..]) else {
        return None;
    };
    let (before, after) = (evaluation.value(*operand)?, evaluation.value(node)?);
    let context = Context::new(semantics, catalog);
    change(&context, before, after)
        .or_else(|| if let Input::Read(read) = input { change(&context, read, after) } else { None })
}

/// Whether dividing these two integers leaves a remainder.
pub fn drops_remainder(dividend: &Value, divisor: &Value) -> bool {
    matches!((dividend, divisor), (Value::Integer(a), Value::Integer(b)) if a.checked_rem(*b).is_some_and(|rest| rest != 0))
}

fn change(context: &Context, before: &Value, after: &Value) -> Option<Effect> {
    let unless_equal = |effect| context.compare(before, after).ok()?.is_ne().then_some(effect);
    match (before, after) {
        (Value::Null, _) | (Value::Bool(_), _) => None,
        (Value::Text(text) | Value::Padded(text), Value::Timestamp(_) | Value::Time(_)) => {
            states_zone(text, matches!(after, Value::Time(_)), context.zones()).then_some(Effect::DroppedOffset)
        }
        (Value::TimeTz(..), Value::Time(_)) => Some(Effect::DroppedOffset),
        (_, Value::Text(kept) | Value::Padded(kept) | Value::Bits(kept)) => {
            let whole = context.output(before)?;
            let significant = if let Value::Padded(_) = before { whole.trim_end_matches(' ') } else { &whole };
            if kept.len() < significant.len() && significant.starts_with(&**kept) {
                Some(Effect::Truncated)
            } else {
                (kept.len() > whole.len() && kept.starts_with(&whole)).then_some(Effect::Padded)
            }
        }
        // What a cast to or from the session's zone is meant to change is no loss.
        (&Value::TimestampTz(moment), Value::Date(_) | Value::Timestamp(_)) => {
            change(context, &Value::Timestamp(context.zones().session.wall(moment).ok()?), after)
        }
        (Value::Date(_) | Value::Timestamp(_), Value::TimestampTz(_)) => unless_equal(Effect::Rounded),
        (Value::Timestamp(_), Value::Date(_)) => unless_equal(Effect::DroppedTime),
        (Value::Interval(a), Value::Interval(b)) if (a.span() - b.span()).abs() >= 1_000_000 => Some(Effect::Truncated),
        (Value::Interval(_) | Value::Time(_) | Value::TimeTz(..), _) => unless_equal(Effect::Rounded),
        (_, Value::Timestamp(_) | Value::TimestampTz(_)) => {
            (instant(before)? != instant(after)?).then_some(Effect::Rounded)
        }
        (_, Value::Integer(_) | Value::Float(..) | Value::Numeric(_) | Value::Money(_)) => {
            let widens = matches!((before, after), (Value::Float(a, _), Value::Float(b, _)) if a == b);
            let effect = || if was_cut(before, after) == Some(true) { Effect::Truncated } else { Effect::Rounded };
            (!widens && !is_same_number(before, after)?).then(effect)
        }
        _ => before.parts().iter().zip(after.parts()).find_map(|(before, after)| change(context, before, after)),
    }
}

/// Whether digits were cut off that rounding to the nearest would have carried, however it breaks a tie.
fn was_cut(before: &Value, after: &Value) -> Option<bool> {
    let ([before, _], after) = (readings(before)?, after.as_decimal()?);
    let half = Decimal::scaled(5, after.scale() + 1);
    let is_cut = before.round(after.scale(), Rounding::TowardZero).compare(&after).is_eq();
    Some(is_cut && before.minus(&after).abs().compare(&half).is_gt())
}

/// A float counts as the number that it prints as, and also as the number that it exactly is.
fn is_same_number(before: &Value, after: &Value) -> Option<bool> {
    let (before, after) = (readings(before)?, readings(after)?);
    Some(before.iter().any(|before| after.iter().any(|after| before.compare(after).is_eq())))
}

fn readings(value: &Value) -> Option<[Decimal; 2]> {
    let number = match value {
        Value::Float(number, width) if number.is_finite() => {
            return Some([float::shortest(*number, *width), float::exact(*number)]);
        }
        Value::Money(cents) => Decimal::scaled((*cents).into(), 2),
        Value::Text(text) | Value::Padded(text) => match numeric::parse(text).ok()?? {
            Numeric::Finite(number) => number,
            Numeric::Special(_) => return None,
        },
        _ => value.as_decimal()?,
    };
    Some([number.clone(), number])
}
