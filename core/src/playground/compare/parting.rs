//! Where two systems that differ part ways.

use super::sameness::{same_type, same_value};
use super::{Outcome, Parting, Side, reasons, spelled, spelled_rows, summary};
use crate::answer::{self, display_value};
use crate::catalog::CastContext;
use crate::datum::Value;
use crate::datum::sorting::sorted_order;
use crate::explain::abridged;
use crate::prelude::*;
use crate::span::Span;
use crate::tree::{Node, NodeId};

/// An expression as one system has it.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub side: &'a Side<'a>,
    pub id: NodeId,
    /// What the report says of it.
    pub worded: &'a answer::Node,
}

pub(super) fn find(base: &Side, other: &Side) -> Parting {
    // Only one of two that differ can have failed.
    let failure = [base, other].into_iter().find_map(|side| Some((side, side.checked.problem()?.span)));
    if let Some((side, span)) = failure
        && let Some(obstacle) = side.obstacle
    {
        let accepting = if side.dialect == base.dialect { other } else { base };
        let (title, clause) = (accepting.dialect.title(), obstacle.clause(side.dialect, &side.checked));
        let [base, other] = [base, other].map(|of| (of.dialect == side.dialect).then(|| obstacle.step()));
        return Parting { span, summary: format!("{title} accepts this, but {clause}."), base, other };
    }
    let (first, second) = (parts(base), parts(other));
    // Where all that is written agrees, the casts that finish a column may still not.
    let in_result =
        || first_difference(&first, &second, |part| part.worded.parent.is_none()).filter(|_| failure.is_none());
    match (first_difference(&first, &second, Part::is_settled_as_written).or_else(in_result), failure) {
        (Some((left, right)), _) => at(left.node().span, (base, Some(left)), (other, Some(right))),
        (None, Some((_, span))) => at(span, (base, enclosing(&first, span)), (other, enclosing(&second, span))),
        (None, None) => {
            let [left, right] = [base, other].map(|side| format!("{} gives {}", side.dialect.title(), result(side)));
            Parting { span: base.checked.span, summary: format!("{left}, but {right}."), base: None, other: None }
        }
    }
}

fn at(span: Span, (base, left): (&Side, Option<Part>), (other, right): (&Side, Option<Part>)) -> Parting {
    // Two spellings of one type would look like the difference.
    let is_in_value = left.zip(right).is_some_and(|(a, b)| a.has_type_of(b) && a.value().and(b.value()).is_some());
    let [says_base, says_other] = [(base, left), (other, right)]
        .map(|(side, part)| says(side, part.filter(|part| part.node().span == span), !is_in_value));
    Parting {
        span,
        summary: format!("At {}, {says_base}, but {says_other}.", base.checked.quote(span)),
        base: reasons::deciding_step(base, left, right),
        other: reasons::deciding_step(other, right, left),
    }
}

/// Outer expressions come first.
fn parts<'a>(side: &'a Side) -> Vec<Part<'a>> {
    side.checked.in_preorder().zip(&side.statement.tree).map(|((id, _), worded)| Part { side, id, worded }).collect()
}

/// The first expression that `counts`, inner ones first, which the two systems type or evaluate differently.
fn first_difference<'a>(
    left: &[Part<'a>],
    right: &[Part<'a>],
    counts: fn(Part<'a>) -> bool,
) -> Option<(Part<'a>, Part<'a>)> {
    let [left, right] = [left, right].map(|parts| {
        let counted: Vec<Part> = parts.iter().copied().filter(|&part| counts(part)).collect();
        let by_span = sorted_order(counted.len(), &|a, b| counted[a].node().span.cmp(&counted[b].node().span));
        by_span.into_iter().map(|at| counted[at]).collect::<Vec<_>>()
    });
    // Several can share a span, as the columns of `*` do, and are then paired in order.
    let alike = left.chunk_by(|a, b| a.node().span == b.node().span).flat_map(|parts| {
        let span = parts[0].node().span;
        let twins = right[right.partition_point(|twin| twin.node().span < span)..].iter();
        parts.iter().copied().zip(twins.copied().take_while(move |twin| twin.node().span == span))
    });
    let parted = alike.filter(|&(left, right)| left.differs_from(right));
    parted.min_by_key(|(part, _)| (part.node().span.end, !part.node().span.start))
}

/// The rows if they were computed, and otherwise the column types.
fn result(side: &Side) -> String {
    let rows = spelled_rows(&side.checked);
    format!("`{}`", abridged(&rows.unwrap_or_else(|| summary(side.statement))).replace('`', "'"))
}

/// The expression that failed. In the system that accepts the statement, the innermost one around the other's error.
fn enclosing<'a>(parts: &[Part<'a>], span: Span) -> Option<Part<'a>> {
    let is_around = |part: &&Part| {
        part.side.outcome == Outcome::Accepted && part.is_settled_as_written() && part.node().span.contains(span)
    };
    parts.iter().find(|part| part.worded.failed).or_else(|| parts.iter().rfind(is_around)).copied()
}

fn says(side: &Side, part: Option<Part>, names_type: bool) -> String {
    let title = side.dialect.title();
    let Some(part) = part.filter(|part| !part.worded.failed) else {
        return match side.outcome {
            Outcome::Accepted => format!("{title} accepts it"),
            Outcome::Unreadable => format!("{title} cannot read it"),
            _ => format!("{title} rejects it"),
        };
    };
    let ty = side.checked.full_ty(part.node().ty);
    match part.shown_value() {
        Some(value) if names_type => format!("{title} gives {value} as {ty}"),
        Some(value) => format!("{title} gives {value}"),
        None => format!("{title} gives {ty}"),
    }
}

impl<'a> Part<'a> {
    pub fn node(self) -> &'a Node {
        &self.side.checked[self.id]
    }

    pub fn value(self) -> Option<&'a Value> {
        self.side.checked.findings.evaluation.value(self.id)
    }

    /// Its value, ready for a sentence.
    pub fn shown_value(self) -> Option<String> {
        let text = display_value(spelled(&self.side.checked, self.value()?).as_deref());
        Some(format!("`{}`", abridged(&text).replace('`', "'")))
    }

    pub fn has_type_of(self, other: Part) -> bool {
        !self.node().failed
            && !other.node().failed
            && same_type(&self.side.checked, self.node().ty, &other.side.checked, other.node().ty)
    }

    /// An untyped literal is no outcome yet, and nor is an inserted cast: what uses it shows whether it matters.
    fn is_settled_as_written(self) -> bool {
        let is_written =
            self.side.checked.cast_at(self.id).is_none_or(|(cast, _)| cast.context == CastContext::Explicit);
        is_written && (self.worded.failed || !self.node().ty.is_unknown())
    }

    fn differs_from(self, other: Part) -> bool {
        self.worded.failed != other.worded.failed
            || !self.has_type_of(other)
            || self.value().zip(other.value()).is_some_and(|(left, right)| !same_value(left, right))
    }
}
