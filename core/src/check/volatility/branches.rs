//! The constructs that lose operands to a constant: AND, OR, CASE, COALESCE and a null test on a row.

use super::folded::{Constant, Folded};
use crate::datum::Value;
use crate::prelude::*;

/// AND or OR, which one operand that is `decisive` replaces.
pub fn connective(operands: &[Folded], decisive: bool) -> Folded {
    let (mut whole, mut may_have_ended) = (Folded::VARYING, false);
    for operand in operands {
        whole = whole.and(&if may_have_ended { operand.or_dropped() } else { operand.clone() });
        if operand.value().and_then(Value::truth) == Some(decisive) {
            return whole.becoming(Constant::Is(Value::Bool(decisive)));
        }
        may_have_ended |= is_open(operand) && !operand.folds_only_to_null;
    }
    match operands.iter().any(Folded::varies) {
        _ if may_have_ended => whole.or_constant(),
        true => whole,
        false if operands.iter().any(Folded::is_unsure) => whole.or_constant(),
        false if operands.iter().any(Folded::is_null) => whole.becoming(Constant::Is(Value::Null)),
        false => whole.becoming(Constant::Is(Value::Bool(!decisive))),
    }
}

/// Every field must pass the test.
pub fn null_test_of_fields(fields: &[Folded], negated: bool) -> Folded {
    let test = |field: &Folded| match field.value() {
        Some(value) => field.clone().becoming(Constant::Is(Value::Bool(value.is_null() != negated))),
        None => field.clone(),
    };
    let tests: Vec<Folded> = fields.iter().map(test).collect();
    let whole = connective(&tests, false);
    Folded { failure: Folded::of(fields).failure, ..whole }
}

/// A condition that may be a constant, of unknown truth.
fn is_open(condition: &Folded) -> bool {
    condition.is_unsure() || matches!(condition.value(), Some(Value::Opaque))
}

/// A WHEN that is never true goes, and one that always is ends the CASE.
pub fn case(inputs: &[Folded], has_operand: bool) -> Folded {
    let (operand, branches) = inputs.split_at(usize::from(has_operand));
    // The conditions hold the operand, so it goes if they all do.
    let mut whole = Folded { failure: Folded::of(operand).failure, ..Folded::VARYING };
    let (mut has_choice, mut is_unsure, mut is_never_null) = (false, false, true);
    let mut last = Folded::VARYING.becoming(Constant::Is(Value::Null));
    for branch in branches.chunks(2) {
        let [condition, result] = branch else {
            last = branch[0].clone();
            break;
        };
        whole = whole.and(&if is_unsure { condition.or_dropped() } else { condition.clone() });
        is_unsure |= is_open(condition);
        match condition.value().filter(|_| !is_open(condition)) {
            Some(value) if value.truth() == Some(true) => {
                last = result.clone();
                break;
            }
            Some(_) => continue,
            None => whole = whole.and(&if is_unsure { result.or_dropped() } else { result.clone() }),
        }
        has_choice |= condition.varies() && !is_unsure;
        is_never_null &= result.cannot_be_null();
    }
    let whole = whole.and(&if is_unsure { last.or_dropped() } else { last.clone() });
    let whole = if has_choice { whole.and(&Folded::of(operand)) } else { whole };
    let whole = Folded { is_never_null: is_never_null && last.cannot_be_null(), ..whole };
    match (has_choice, is_unsure) {
        (true, _) => whole,
        (false, true) => Folded { constant: Constant::Perhaps, ..whole },
        (false, false) => Folded { constant: last.constant, ..whole },
    }
}

/// A NULL goes, and any other constant ends the list.
pub fn coalesce(arguments: &[Folded], knows_nulls: bool) -> Folded {
    let (mut whole, mut has_choice, mut is_unsure) = (Folded::VARYING, false, false);
    let mut constant = Constant::Is(Value::Null);
    for argument in arguments {
        whole = whole.and(&if is_unsure { argument.or_dropped() } else { argument.clone() });
        has_choice |= argument.varies() && !is_unsure;
        is_unsure |= argument.is_unsure();
        if argument.cannot_be_null() && (knows_nulls || !argument.varies()) {
            (constant, whole.is_never_null) = (argument.constant.clone(), true);
            break;
        }
    }
    match (has_choice, is_unsure) {
        (true, _) => whole,
        (false, true) => Folded { constant: Constant::Perhaps, ..whole },
        (false, false) => Folded { constant, ..whole },
    }
}
