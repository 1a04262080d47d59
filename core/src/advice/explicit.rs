//! A statement with its inserted casts written out.

use super::fixes::{cast_edits, imply_length};
use crate::answer::Column;
use crate::catalog::{CastMethod, Modifier, Type, TypeKind};
use crate::explain::Checked;
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::report::{Edit, apply_edits};
use crate::span::Span;
use crate::tree::{Construct, FormKind, NodeId, NodeKind, Reason};

/// If the casts cannot all be written, up to this many are tried one by one.
const MOST_TRIED_SINGLY: usize = 40;

/// Each expression that has an inserted cast, with the type to write after it. Inner expressions come first.
pub(crate) fn unwritten_casts(checked: &Checked) -> Vec<(Span, String)> {
    if checked.problem().is_some() || checked.findings.is_definition {
        return Vec::new();
    }
    checked.ids().filter_map(|id| unwritten(checked, id)).collect()
}

fn unwritten(checked: &Checked, id: NodeId) -> Option<(Span, String)> {
    let (cast, mut operand) = checked.inserted_cast(id)?;
    while let Some((_, inner)) = checked.inserted_cast(operand) {
        operand = inner;
    }
    let text = checked.text(operand);
    // These have no text of their own, or share it with other uses.
    let has_own_text = !matches!(
        checked[operand].kind,
        NodeKind::Merged | NodeKind::Reference(_) | NodeKind::Subquery(crate::tree::SubqueryKind::Rows, _)
    ) && !text.is_empty()
        && !text.ends_with('*')
        && (checked.untyped_text(operand).is_none() || text.ends_with(['\'', '$']));
    // A step that a form implies shares the text of its operand, which has another type.
    let is_implied = matches!(&checked[operand].kind, NodeKind::Form(form) if matches!(form.kind, FormKind::Decode(_)));
    let to = checked[id].ty;
    let is_needless = cast.method == CastMethod::Modifier
        || matches!(cast.reason, Reason::WrittenOutside | Reason::Common(Construct::JoinUsing | Construct::Cycle))
        // FETCH FIRST takes a bare constant, and a count gains nothing from a cast.
        || matches!((&cast.reason, &checked[operand].kind), (Reason::Clause("LIMIT" | "OFFSET"), NodeKind::Literal(_) | NodeKind::Parameter(_)))
        || cast.reason == Reason::Clause(Reason::TABLE_PATH)
        // A written cast would cut a default that is too long, and a form applies no length to one of its own type.
        || matches!((&cast.reason, to.modifier), (Reason::Clause("DEFAULT" | "XMLTABLE"), Modifier::Length(_)))
        || matches!(checked.catalog.kind(to.id), TypeKind::Pseudo);
    // A written cast would cut a string to the length, where storing it checks the length.
    let to =
        if let (Modifier::Length(_), Reason::Column(_)) = (to.modifier, &cast.reason) { Type::of(to.id) } else { to };
    (has_own_text && !is_implied && !is_needless).then(|| (checked[operand].span, checked.full_name(to)))
}

/// The statement with as many of the casts as leave its columns' types as they are.
pub(crate) fn write(
    engine: &mut Engine,
    sql: &str,
    span: Span,
    casts: &[(Span, String)],
    columns: &[Column],
) -> Option<String> {
    let mut attempt = |casts: &[&(Span, String)]| {
        let edits = ordered_edits(sql, span, casts);
        let text = apply_edits(sql, span, &edits);
        let (findings, after) = engine.rehearse(&text);
        (findings.analysis.problem.is_none()
            && !imply_length(span, &edits, &findings.analysis)
            && after.iter().eq(columns.iter().map(|column| &column.r#type)))
        .then_some(text)
    };
    if casts.is_empty() {
        return None;
    }
    attempt(&casts.iter().collect::<Vec<_>>()).or_else(|| {
        let (mut kept, mut written) = (Vec::new(), None);
        for cast in casts.iter().filter(|_| casts.len() <= MOST_TRIED_SINGLY) {
            kept.push(cast);
            match attempt(&kept) {
                Some(text) => written = Some(text),
                None => drop(kept.pop()),
            }
        }
        written
    })
}

fn ordered_edits(sql: &str, span: Span, casts: &[&(Span, String)]) -> Vec<Edit> {
    // At one position, casts close from the inside out, and then open from the outside in.
    let mut order: Vec<(u64, u32)> = Vec::new();
    let mut edits: Vec<Edit> = Vec::new();
    for (operand, type_name) in casts.iter().filter(|(operand, _)| span.contains(*operand)) {
        for edit in cast_edits(sql, *operand, type_name) {
            let index = edits.len() as u32;
            order.push((edit.span.start.into(), if edit.span.start == operand.end { index } else { !index }));
            edits.push(edit);
        }
    }
    by_key(order).map(|rank| edits[rank.min(!rank) as usize].clone()).collect()
}
