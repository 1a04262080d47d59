//! Surprises that raise no error. Each function is one warning, and `docs/warnings.md` describes them.

use super::Checked;
use super::effects::shown;
use crate::answer::Warning;
use crate::catalog::{CastMethod, Category, Type, TypeId};
use crate::datum::Value;
use crate::datum::number::numeric;
use crate::phrases::{collations, rules};
use crate::prelude::*;
use crate::tree::{CallForm, Candidate, NodeId, NodeKind, Reason, Resolution};
use crate::value::{Effect, drops_remainder};

/// More than this of one name in one statement say nothing new.
const MOST_OF_A_NAME: usize = 10;

type Check = fn(&Checked, NodeId) -> Option<String>;

const ON_CALLS: &[(&str, Check)] = &[
    ("integer-division", integer_division),
    ("float-comparison", float_comparison),
    ("mixed-timestamps", mixed_arguments),
    ("char-padding", padded_pattern),
];

const ON_CASTS: &[(&str, Check)] = &[
    ("lossy-cast", lossy_cast),
    ("dropped-offset", dropped_offset),
    ("mixed-timestamps", mixed_conversion),
    ("column-cast", column_cast),
    ("text-fallback", text_fallback),
    ("char-padding", padded_constant),
];

const ON_NOTES: &[(&str, Check)] = &[("collation-clash", collation_clash)];

pub fn warnings(checked: &Checked) -> Vec<Warning> {
    let faults = checked.analysis.faults.iter().take(MOST_OF_A_NAME);
    let mut warnings: Vec<Warning> = faults.map(|fault| checked.fault_warning(fault)).collect();
    for id in checked.ids().filter(|&id| !checked[id].failed) {
        let checks = match checked[id].kind {
            NodeKind::Call(_) | NodeKind::Compare(..) => ON_CALLS,
            NodeKind::Cast(_) => ON_CASTS,
            _ => &[],
        };
        let on_notes = if checked[id].notes.is_empty() { &[] } else { ON_NOTES };
        for &(name, check) in checks.iter().chain(on_notes) {
            let Some(message) = check(checked, id) else { continue };
            let span = checked[id].span;
            let alike = || warnings.iter().filter(|warning| warning.name == name);
            if alike().count() < MOST_OF_A_NAME && alike().all(|warning| warning.span != span) {
                let position = warnings.partition_point(|warning| warning.span <= span);
                warnings.insert(position, Warning { name: name.into(), span, message });
            }
        }
    }
    warnings
}

fn collation_clash(checked: &Checked, id: NodeId) -> Option<String> {
    let note = checked[id].notes.iter().find(|note| note.rule == &collations::CLASH_AT_RUN_TIME)?;
    Some(checked.sentence(note.rule.sentence, &note.facts))
}

fn is_integer(id: TypeId) -> bool {
    matches!(id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8)
}

fn is_float(id: TypeId) -> bool {
    matches!(id, TypeId::FLOAT4 | TypeId::FLOAT8)
}

fn infix<'a>(checked: &'a Checked, id: NodeId, names: &[&str]) -> Option<&'a Resolution> {
    checked[id].resolution().filter(|call| call.form == CallForm::Infix && names.contains(&call.name.as_str()))
}

const COMPARISONS: &[&str] = &["=", "<>", "<", "<=", ">", ">="];

fn integer_division(checked: &Checked, id: NodeId) -> Option<String> {
    infix(checked, id, &["/"]).filter(|_| is_integer(checked[id].ty.id))?;
    let value = |at| checked.findings.evaluation.value(checked.child(id, at)?);
    let remainder = value(0).zip(value(1)).map(|(dividend, divisor)| drops_remainder(dividend, divisor));
    let parent = checked.parent(id);
    let widened = parent.filter(|&parent| {
        let to = checked.base(checked[parent].ty);
        checked.cast_at(parent).is_some() && (is_float(to) || to == TypeId::NUMERIC)
    });
    let product = checked.user(id).filter(|&user| infix(checked, user, &["*"]).is_some());
    let (consequence, advice) = match (remainder, widened, product) {
        (Some(false), ..) => return None,
        (_, Some(parent), _) => (format!("before the result becomes {}", checked.ty(checked[parent].ty)), "Cast"),
        // `n / 10 * 10` rounds down on purpose.
        (_, _, Some(product)) if repeats_divisor(checked, id, product) => return None,
        (_, _, Some(_)) => ("before the multiplication".into(), "Multiply first, or cast"),
        (Some(_), ..) => (format!("and the result is {}", shown(&checked.value(id)??)), "Cast"),
        _ => return None,
    };
    let (subject, ty) = (checked.quoted(id), checked.ty(checked[id].ty));
    Some(format!(
        "{subject} divides whole numbers and gives {ty}: the fraction is dropped {consequence}. {advice} an operand to {} or {}.",
        checked.ty(TypeId::NUMERIC),
        checked.ty(TypeId::FLOAT8)
    ))
}

fn repeats_divisor(checked: &Checked, division: NodeId, product: NodeId) -> bool {
    let text = |id, at| checked.operand(id, at).map(|operand| checked.text(operand));
    [text(product, 0), text(product, 1)].contains(&text(division, 1))
}

fn float_comparison(checked: &Checked, id: NodeId) -> Option<String> {
    let call = infix(checked, id, &["=", "<>", "<=", ">="])?;
    let at = call.arguments.iter().position(|&argument| is_float(checked.base(argument)))?;
    let (float, exact) = (call.arguments[at], *call.arguments.get(1 - at.min(1))?);
    let is_real = checked.base(float) == TypeId::FLOAT4;
    if checked.base(exact) != TypeId::NUMERIC || !is_real && call.name.ends_with('=') && call.name != "=" {
        return None;
    }
    let operand = checked.operand(id, 1 - at)?;
    // A float holds 0.25 exactly, but not 0.1. Eight binary places are as many as anyone writes on purpose.
    let constant = checked.findings.evaluation.value(operand).and_then(Value::as_decimal);
    if constant.is_some_and(|constant| constant.times(&256.into()).is_integer()) {
        return None;
    }
    let (subject, ty) = (checked.quoted(operand), checked.ty(float));
    let compared_as = checked.base(checked[checked.child(id, 1 - at)?].ty);
    Some(if is_real && compared_as != TypeId::FLOAT4 {
        format!(
            "{subject} is compared as {}, which holds a different approximation than {ty} does, so numbers that print alike can \
             be unequal. Cast it to {ty}.",
            checked.ty(compared_as)
        )
    } else {
        format!(
            "{subject} is exact, but {ty} holds only an approximation, so equality may fail by a rounding error. Compare within \
             a tolerance, or use {}.",
            checked.ty(TypeId::NUMERIC)
        )
    })
}

fn lossy_cast(checked: &Checked, id: NodeId) -> Option<String> {
    let (cast, operand) = checked.cast_at(id)?;
    let (from, to) = (checked.base(checked[operand].ty), checked.base(checked[id].ty));
    let written = matches!(cast.reason, Reason::Written | Reason::WrittenOutside);
    let ty = || checked.full_ty(checked[id].ty);
    if let Some(change) = checked.change(id) {
        // A written cast to a date is how the time of day is dropped on purpose.
        let surprises = matches!(change.effect, Effect::Rounded | Effect::Truncated)
            || change.effect == Effect::DroppedTime && !written;
        return surprises.then(|| format!("As {}, {}.", ty(), change.clause()));
    }
    // A variable's or a result's declared type says what is wanted, as a written cast does.
    let is_declared = matches!(cast.reason, Reason::Variable(_) | Reason::Clause("RETURN" | "RETURN NEXT" | "FOR"));
    let loss = match (from, to) {
        _ if written || is_declared || checked.findings.evaluation.failure(id).is_some() => return None,
        (TypeId::NUMERIC | TypeId::FLOAT4 | TypeId::FLOAT8, to) if is_integer(to) => "has no fraction",
        (TypeId::INT8, to) if is_float(to) && matches!(checked[operand].kind, NodeKind::Column(_)) => {
            "cannot hold every large whole number"
        }
        (TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ, TypeId::DATE) => "has no time of day",
        _ => return None,
    };
    let is_rounding =
        |call: &Resolution| matches!(call.name.as_str(), "round" | "floor" | "ceil" | "ceiling" | "trunc" | "extract");
    if checked.value(id).is_some() || checked[operand].resolution().is_some_and(is_rounding) {
        return None;
    }
    Some(format!("{} is {} and silently becomes {}, which {loss}.", checked.quoted(operand), checked.ty(from), ty()))
}

fn dropped_offset(checked: &Checked, id: NodeId) -> Option<String> {
    let zoned = match checked.base(checked[id].ty) {
        TypeId::TIMESTAMP => TypeId::TIMESTAMPTZ,
        TypeId::TIME => TypeId::TIMETZ,
        _ => return None,
    };
    let change = checked.change(id).filter(|change| change.effect == Effect::DroppedOffset)?;
    let advice = match checked.catalog.builtins.types_by_name.contains(&zoned) {
        true => format!(" To keep the instant, use {}.", checked.ty(zoned)),
        false => String::new(),
    };
    let ty = checked.ty(checked[id].ty);
    Some(format!(
        "{ty} silently discards the offset in {}, and keeps {} unadjusted.{advice}",
        change.before, change.after
    ))
}

fn mixed(checked: &Checked, plain: NodeId) -> String {
    format!(
        "{} is {} and meets {}, so the result depends on the session's time zone. Say which zone is meant, with AT TIME ZONE.",
        checked.quoted(plain),
        checked.ty(checked[plain].ty),
        checked.ty(if checked.base(checked[plain].ty) == TypeId::TIMESTAMP {
            TypeId::TIMESTAMPTZ
        } else {
            TypeId::TIMESTAMP
        })
    )
}

/// An overload that takes one of each, so that no cast shows the mixing.
fn mixed_arguments(checked: &Checked, id: NodeId) -> Option<String> {
    infix(checked, id, COMPARISONS)?;
    let position = |wanted| checked[id].children.iter().position(|&child| checked.base(checked[child].ty) == wanted);
    position(TypeId::TIMESTAMPTZ)?;
    Some(mixed(checked, checked.operand(id, position(TypeId::TIMESTAMP)?)?))
}

fn mixed_conversion(checked: &Checked, id: NodeId) -> Option<String> {
    let (cast, operand) = checked.inserted_cast(id)?;
    let pair = (checked.base(checked[operand].ty), checked.base(checked[id].ty));
    let mixes = matches!(pair, (TypeId::TIMESTAMP, TypeId::TIMESTAMPTZ) | (TypeId::TIMESTAMPTZ, TypeId::TIMESTAMP));
    (mixes && cast.reason != Reason::WrittenOutside && checked.analysis.created.is_empty())
        .then(|| mixed(checked, operand))
}

fn column_cast(checked: &Checked, id: NodeId) -> Option<String> {
    let (cast, operand) = checked.inserted_cast(id)?;
    let operand = checked.analysis.referent(operand);
    let (NodeKind::Column(column), &Reason::Argument(at @ 0..=1)) = (&checked[operand].kind, &cast.reason) else {
        return None;
    };
    let comparison = checked.parent(id).filter(|_| column.relation.is_some() && cast.method != CastMethod::Binary)?;
    let call = infix(checked, comparison, &["=", "<", "<=", ">", ">="])?;
    let other = checked.operand(comparison, 1 - at)?;
    let same_row = matches!(&checked[other].kind, NodeKind::Column(beside) if beside.item == column.item);
    let filters = |&id: &NodeId| matches!(checked[id].kind, NodeKind::And | NodeKind::Or | NodeKind::Expansion(_));
    let top = core::iter::successors(Some(comparison), |&id| checked.parent(id).filter(filters)).take(200).last()?;
    let in_condition = checked.parent(top).is_none_or(|parent| matches!(checked[parent].kind, NodeKind::Subquery(..)));
    if same_row || !in_condition || checked.output_column(top).is_some() || !checked.analysis.created.is_empty() {
        return None;
    }
    let (from, to, beside) = (checked[operand].ty, checked[id].ty, *call.arguments.get(1 - at)?);
    let preferred = if checked.catalog.get(to.id).preferred { ", the preferred type of its category" } else { "" };
    Some(format!(
        "{} is {}, so the cast lands on the column: `{}` becomes {}{preferred}, row by row, and an index on it cannot serve. Make \
         the other side {}.",
        checked.quoted(other),
        checked.ty(beside),
        column.name,
        checked.ty(to),
        checked.full_ty(Type::of(from.id))
    ))
}

fn text_fallback(checked: &Checked, id: NodeId) -> Option<String> {
    let (cast, operand) = checked.inserted_cast(id).filter(|(cast, _)| cast.method == CastMethod::Adopt)?;
    let looks_numeric = || checked.untyped_text(operand).is_some_and(numeric::is_plain);
    let is_parameter = checked.is_parameter(operand);
    if checked[id].ty.id != TypeId::TEXT || !is_parameter && !looks_numeric() {
        return None;
    }
    let lead = || format!("{} has no type and falls back to {}", checked.quoted(operand), checked.ty(TypeId::TEXT));
    match cast.reason {
        Reason::Argument(at) => {
            let call = checked[checked.parent(id)?].resolution()?;
            let winner = call.winner()?.parameters(checked.catalog);
            let takes_number = |rival: &Candidate| {
                let parameters = rival.parameters(checked.catalog);
                let differs_here_only =
                    |position: usize| call.arguments[position].is_unknown() || parameters[position] == winner[position];
                rival.fell_to(&rules::UNKNOWN_CATEGORY)
                    && parameters
                        .get(at)
                        .is_some_and(|&parameter| checked.category(Type::of(parameter)) == Category::NUMERIC)
                    && (0..parameters.len()).all(differs_here_only)
            };
            let rival = checked.signature(checked.nearest(call, &takes_number).first()?.routine);
            let chosen = checked.signature(call.routine()?);
            Some(format!("{}, so this calls `{chosen}` and not `{rival}`. If a number is meant, cast it.", lead()))
        }
        Reason::Fallback if is_parameter => {
            Some(format!("{}, as nothing asks for another. If another is meant, cast it.", lead()))
        }
        Reason::Common(construct) if is_parameter && checked.fell_back(checked.parent(id)?) => Some(format!(
            "{}, as no input of the {} has one. If another is meant, cast it.",
            lead(),
            construct.keyword()
        )),
        _ => None,
    }
}

fn padded_constant(checked: &Checked, id: NodeId) -> Option<String> {
    let (_, operand) = checked.cast_at(id)?;
    let (from, to) = (checked[operand].ty, checked[id].ty);
    if checked.base(to) == TypeId::BPCHAR {
        let change = checked.change(id).filter(|change| change.effect == Effect::Padded)?;
        return Some(format!(
            "As {}, {}. Some operations see those spaces and some do not.",
            checked.full_ty(to),
            change.clause()
        ));
    }
    let is_unpadded = checked.base(from) == TypeId::BPCHAR && checked.category(to) == Category::STRING;
    let before = checked.value(is_unpadded.then_some(operand)?)??;
    let is_trimmed = before.ends_with(' ') && checked.value(id)?? == before.trim_end_matches(' ');
    is_trimmed.then(|| {
        format!(
            "{} loses its trailing spaces when {} becomes {}.",
            shown(&before),
            checked.full_ty(from),
            checked.full_ty(to)
        )
    })
}

fn padded_pattern(checked: &Checked, id: NodeId) -> Option<String> {
    infix(checked, id, &["~~", "~~*", "!~~", "!~~*"])?;
    let subject = checked.child(id, 0).filter(|&subject| checked.base(checked[subject].ty) == TypeId::BPCHAR)?;
    let pattern = checked.untyped_text(checked.operand(id, 1)?)?;
    let crate::catalog::Modifier::Length(length) = checked[checked.analysis.written(subject)].ty.modifier else {
        return None;
    };
    let fills = !pattern.contains('%') && pattern.chars().count() >= length as usize;
    (!fills && !pattern.ends_with(['%', ' '])).then(|| {
        let (subject, ty) = (checked.quoted(subject), checked.full_ty(checked[checked.analysis.written(subject)].ty));
        format!("{subject} is {ty}, and LIKE sees its padding, so a shorter value does not match this pattern. Cast it to text first.")
    })
}
