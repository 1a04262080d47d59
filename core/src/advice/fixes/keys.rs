//! Fixes for an expression that is not immutable, and for a key that has no operator class.

use super::edits::{insertion, is_one_term};
use super::{Proposal, Proposals};
use crate::catalog::{Category, OperatorClass, Type, TypeId};
use crate::explain::Checked;
use crate::phrases::{definitions, volatility};
use crate::prelude::*;
use crate::problem::{Fact, Problem};
use crate::report::Edit;
use crate::tree::{CallForm, Literal, NodeId, NodeKind};

pub(super) fn propose(checked: &Checked, problem: &Problem, id: NodeId, proposals: &mut Proposals) {
    if problem.hints.first().is_some_and(|(rule, _)| *rule == &volatility::MUTABLE) {
        let operands: Vec<NodeId> = checked[id].children.iter().map(|&child| checked.analysis.written(child)).collect();
        proposals.add(with_configuration(checked, id, &operands));
        proposals.add(as_concatenation(checked, id, &operands));
        operands.iter().take(4).for_each(|&operand| proposals.add(without_session_zone(checked, operand)));
    } else if let ([_, Fact::Text(method)], true) = (&problem.facts[..], problem.is(&definitions::NO_OPERATOR_CLASS)) {
        for_class(checked, id, method, proposals);
    }
}

fn without_session_zone(checked: &Checked, operand: NodeId) -> Option<Proposal> {
    let span = checked[operand].span;
    match checked.base(checked[operand].ty) {
        TypeId::DATE => checked.casting(&[(operand, Type::of(TypeId::TIMESTAMP))]),
        TypeId::TIMESTAMP | TypeId::TIMESTAMPTZ => {
            let (open, close) = if is_one_term(span.text(checked.sql)) { ("", "") } else { ("(", ")") };
            Some(Proposal {
                title: format!("Name the time zone for {}", checked.quoted(operand)),
                edits: vec![insertion(span.start, format!("({open}")), insertion(span.end, format!("{close} AT TIME ZONE 'UTC')"))],
                caution: Some("Days then begin at midnight in UTC, so name another zone if that is meant. A query uses an index only if it has the same expression.".into()),
                ..Proposal::default()
            })
        }
        _ => None,
    }
}

/// Each function of text search has an overload that takes the configuration first.
fn with_configuration(checked: &Checked, id: NodeId, arguments: &[NodeId]) -> Option<Proposal> {
    let call = checked[id].resolution().filter(|call| call.form == CallForm::Function)?;
    let configuration = checked.builtin("regconfig")?.id;
    let takes_one = |routine| checked.catalog.routine(routine).parameters.first() == Some(&configuration);
    call.candidates.iter().find(|candidate| takes_one(candidate.routine))?;
    Some(Proposal {
        title: "Name the text search configuration".into(),
        edits: vec![insertion(checked[*arguments.first()?].span.start, "'english', ")],
        caution: Some("`english` stems English words. `simple` suits any language.".into()),
        ..Proposal::default()
    })
}

/// `concat` passes over a NULL, where `||` gives NULL.
fn as_concatenation(checked: &Checked, id: NodeId, arguments: &[NodeId]) -> Option<Proposal> {
    let call = checked[id].resolution().filter(|call| call.name == "concat")?;
    call.routine().filter(|&routine| checked.catalog.is_builtin_routine(routine))?;
    let part = |&argument: &NodeId| {
        let (text, ty) = (checked.text(argument), checked[argument].ty);
        match checked[argument].kind {
            NodeKind::Literal(Literal::Untyped(_)) => Some(text.into()),
            // A cast to text drops the padding that `concat` keeps.
            _ if checked.base(ty) == TypeId::BPCHAR => None,
            _ if checked.category(ty) == Category::STRING => Some(format!("coalesce({text}, '')")),
            _ if checked.category(ty) == Category::NUMERIC => Some(format!("coalesce(CAST({text} AS text), '')")),
            _ => None,
        }
    };
    let parts: Vec<String> = arguments.iter().map(part).collect::<Option<_>>()?;
    let edit = Edit { span: checked[id].span, text: format!("({})", parts.join(" || ")) };
    Some(Proposal { title: "Join the parts with `||`".into(), edits: vec![edit], ..Proposal::default() })
}

fn for_class(checked: &Checked, key: NodeId, method: &str, proposals: &mut Proposals) {
    let (span, ty) = (checked[key].span, checked[key].ty);
    let is_text = checked.category(ty) == Category::STRING;
    let fits = |class: &OperatorClass| class.ty == checked.base(ty) || is_text && class.ty == TypeId::TEXT;
    for class in checked.catalog.shipped_classes(&|class| class.method == method && fits(class)) {
        let edits = vec![insertion(span.end, format!(" {}", class.name))];
        proposals.add(Some(Proposal {
            title: format!("Name the operator class `{}`", class.name),
            edits,
            ..Proposal::default()
        }));
    }
    if let Some(mut cast) =
        checked.casting(&[(key, Type::of(TypeId::JSONB))]).filter(|_| checked.base(ty) == TypeId::JSON)
    {
        cast.edits.insert(0, insertion(span.start, "("));
        cast.edits.push(insertion(span.end, ")"));
        cast.caution =
            Some("A query uses the index only if it has the same cast. A column of type `jsonb` needs none.".into());
        proposals.add(Some(cast));
    }
}
