//! One statement under every system.

use crate::answer::{CastContext, Node, Phase, Row, Step, display_rows, display_value};
use crate::dialect::Dialect;
use crate::explain::{Decimal, abridged, split_modifier};
use crate::prelude::*;
use crate::report::Statement;
use crate::span::Span;

/// What the systems make of one statement.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    /// One for each system, in the order of [`Dialect::ALL`]. Empty if there is no statement.
    pub verdicts: Vec<Verdict>,
}

/// What one system makes of a statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// The system.
    pub dialect: Dialect,
    /// The sort of answer.
    pub outcome: Outcome,
    /// The column types, the error message or what is not modelled.
    pub summary: String,
    /// The values on one line, if they were evaluated.
    pub value: Option<String>,
    /// Whether it differs from the base system by more than spelling. What is not modelled never differs.
    pub differs: bool,
    /// Where it parts from the base system, if it differs and explanations were asked for.
    pub parting: Option<Parting>,
    /// All that is known.
    pub statement: Statement,
}

/// The sort of answer that a system gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has a result.
    Accepted,
    /// The system rejects it.
    Rejected,
    /// It could not be read in this system's syntax.
    Unreadable,
    /// whycast does not say.
    NotModelled,
}

/// The innermost expression on which two systems disagree.
#[derive(Clone, Debug, PartialEq)]
pub struct Parting {
    /// The expression.
    pub span: Span,
    /// A sentence that names the difference.
    pub summary: String,
    /// The base system's rule there.
    pub base: Option<Step>,
    /// This system's rule there.
    pub other: Option<Step>,
}

impl Comparison {
    /// Sets each system's statement against that of `base`. Partings are found where the statements have trees.
    pub(crate) fn new(base: Dialect, sql: &str, statements: Vec<(Dialect, Statement)>) -> Comparison {
        let mut verdicts: Vec<Verdict> =
            statements.into_iter().map(|(dialect, statement)| verdict(dialect, statement)).collect();
        if let Some(at) = verdicts.iter().position(|verdict| verdict.dialect == base) {
            for index in 0..verdicts.len() {
                let differs = differ(&verdicts[at], &verdicts[index]);
                verdicts[index].parting = if differs { parting(sql, &verdicts[at], &verdicts[index]) } else { None };
                verdicts[index].differs = differs;
            }
        }
        Comparison { verdicts }
    }
}

fn verdict(dialect: Dialect, statement: Statement) -> Verdict {
    let (outcome, summary) = match (&statement.error, &statement.unsupported) {
        (Some(error), _) if error.phase == Phase::Syntax => (Outcome::Unreadable, error.message.clone()),
        (Some(error), _) => (Outcome::Rejected, error.message.clone()),
        (_, Some(why)) => (Outcome::NotModelled, why.message.clone()),
        _ if statement.columns.is_empty() => (Outcome::Accepted, "accepted".into()),
        _ => (Outcome::Accepted, statement.columns.iter().map(|column| &*column.r#type).collect::<Vec<_>>().join(", ")),
    };
    let value = statement.constant_rows().map(|rows| display_rows(rows, display_value));
    Verdict { dialect, outcome, summary, value, differs: false, parting: None, statement }
}

fn differ(base: &Verdict, other: &Verdict) -> bool {
    let (left, right) = (&base.statement, &other.statement);
    match (base.outcome, other.outcome) {
        (Outcome::NotModelled, _) | (_, Outcome::NotModelled) => false,
        (Outcome::Accepted, Outcome::Accepted) => {
            let mut columns = left.columns.iter().zip(&right.columns);
            let rows_differ = |(left, right): (&[Row], &[Row])| {
                // Without ORDER BY, the same rows may come in any order.
                let same_row =
                    |left: &Row, right: &Row| left.iter().zip(right).all(|(left, right)| same_value(left, right));
                let has_match = |(at, row): (usize, &Row)| {
                    same_row(row, &right[at]) || right.iter().any(|other| same_row(row, other))
                };
                left.len() != right.len() || !left.iter().enumerate().all(has_match)
            };
            left.columns.len() != right.columns.len()
                || columns.any(|(left, right)| !same_type(&left.r#type, &right.r#type))
                || left.constant_rows().zip(right.constant_rows()).is_some_and(rows_differ)
        }
        (left, right) => (left == Outcome::Accepted) != (right == Outcome::Accepted),
    }
}

/// Spellings of one type, longest first, each with the one that stands for it.
const SYNONYMS: [(&str, &str); 13] = [
    ("timestamp with time zone", "timestamptz"),
    (" without time zone", ""),
    ("character varying", "text"),
    ("double precision", "double"),
    ("varbinary", "bytea"),
    ("character", "char"),
    ("varchar", "text"),
    ("decimal", "numeric"),
    ("bpchar", "char"),
    (" array", "[]"),
    ("smallint unsigned", "uint2"),
    ("integer unsigned", "uint4"),
    ("bigint unsigned", "uint8"),
];

/// Modifiers count only where both systems print them.
fn same_type(left: &str, right: &str) -> bool {
    let parts = |name: &str| {
        let (bare, modifier) = split_modifier(name);
        let bare = SYNONYMS
            .iter()
            .fold(bare.to_ascii_lowercase(), |name, (spelling, standard)| name.replace(spelling, standard));
        (bare, modifier.replace(' ', ""))
    };
    let ((left, left_modifier), (right, right_modifier)) = (parts(left), parts(right));
    let is_row = |name: &str| name == "record" || name == "row";
    left == right && (left_modifier == right_modifier || left_modifier.is_empty() || right_modifier.is_empty())
        || is_row(&left) && is_row(&right)
        || left.starts_with("interval") && right.starts_with("interval")
}

fn same_value(left: &Option<String>, right: &Option<String>) -> bool {
    let (Some(left), Some(right)) = (left, right) else { return left == right };
    let plain = |text: &str| match text {
        "t" => "true".into(),
        "f" => "false".into(),
        _ if text.starts_with(['{', '[', '(']) => text.replace(['{', '}', '[', ']', '(', ')', ' ', '"'], ""),
        _ => String::from(text),
    };
    plain(left) == plain(right) || Decimal::parse(left).is_some_and(|left| Decimal::parse(right) == Some(left))
}

/// The first expression, inner ones first, that the two systems type or evaluate differently.
fn parting(sql: &str, base: &Verdict, other: &Verdict) -> Option<Parting> {
    let (left, right) = (&base.statement.tree, &other.statement.tree);
    if left.is_empty() && right.is_empty() {
        return None;
    }
    let mut by_start: Vec<(u32, u32)> =
        right.iter().zip(0..).filter(|(node, _)| is_written(node)).map(|(node, at)| (node.span.start, at)).collect();
    by_start.sort_unstable();
    let twin = |node: &Node| {
        let from = by_start.partition_point(|&(start, _)| start < node.span.start);
        let near = by_start[from..].iter().take_while(|&&(start, _)| start == node.span.start);
        near.map(|&(_, at)| &right[at as usize]).find(|twin| twin.span == node.span)
    };
    let pairs = left.iter().filter(is_settled).filter_map(|node| Some((node, twin(node).filter(is_settled)?)));
    let parted = pairs
        .filter(|(left, right)| nodes_differ(left, right))
        .min_by_key(|(node, _)| (node.span.end, !node.span.start));
    let (span, left, right) = match parted {
        Some((left, right)) => (left.span, Some(left), Some(right)),
        None => {
            let error = other.statement.error.as_ref().or(base.statement.error.as_ref());
            let span = error.map_or(base.statement.span, |error| error.span);
            (span, enclosing(left, span), enclosing(right, span))
        }
    };
    let says = |verdict: &Verdict, node: Option<&Node>| {
        let title = verdict.dialect.title();
        match (
            node.filter(|node| !node.failed).and_then(|node| Some((node.r#type.as_ref()?, &node.value))),
            verdict.outcome,
        ) {
            (Some((ty, Some(value))), _) => {
                format!("{title} gives `{}` as `{ty}`", abridged(&display_value(value.as_deref())))
            }
            (Some((ty, None)), _) => format!("{title} gives `{ty}`"),
            (None, Outcome::Accepted) => format!("{title} accepts it"),
            (None, Outcome::Unreadable) => format!("{title} cannot read it"),
            (None, _) => format!("{title} rejects it"),
        }
    };
    let summary = format!(
        "At `{}`, {}, but {}.",
        abridged(span.text(sql)).replace('`', "'"),
        says(base, left),
        says(other, right)
    );
    Some(Parting { span, summary, base: deciding_step(base, left, right), other: deciding_step(other, right, left) })
}

/// An untyped literal beside a typed one is no outcome yet: what uses it shows whether it matters.
fn is_settled(node: &&Node) -> bool {
    is_written(node) && (node.failed || node.r#type.as_deref() != Some("unknown"))
}

/// The node that failed, or else the innermost one around a span.
fn enclosing(tree: &[Node], span: Span) -> Option<&Node> {
    tree.iter()
        .find(|node| node.failed)
        .or_else(|| tree.iter().filter(is_settled).rfind(|node| node.span.contains(span)))
}

fn is_written(node: &Node) -> bool {
    node.conversion.as_ref().is_none_or(|conversion| conversion.context == CastContext::Explicit)
}

fn types_differ(left: &Node, right: &Node) -> bool {
    left.r#type.as_ref().zip(right.r#type.as_ref()).is_some_and(|(left, right)| !same_type(left, right))
}

fn nodes_differ(left: &Node, right: &Node) -> bool {
    left.failed != right.failed
        || types_differ(left, right)
        || left.value.as_ref().zip(right.value.as_ref()).is_some_and(|(left, right)| !same_value(left, right))
}

/// The rule that made this system's answer what it is.
fn deciding_step(verdict: &Verdict, node: Option<&Node>, other: Option<&Node>) -> Option<Step> {
    let tree = &verdict.statement.tree;
    let Some(node) = node.filter(|node| !node.failed) else {
        let error = verdict.statement.error.as_ref()?;
        let diagnosis = tree.iter().rfind(|node| node.failed).and_then(|node| node.steps.first());
        let refusal = || Step {
            rule: "refusal".into(),
            text: error.hint.as_ref().unwrap_or(&error.message).clone(),
            ..Step::default()
        };
        return Some(diagnosis.cloned().unwrap_or_else(refusal));
    };
    // The other system never got as far as this expression, so no rule that typed it is at issue.
    let other = other?;
    // Nullability is no part of the comparison, so its rules never explain a difference.
    let is_own = |step: &&Step| !step.rule.contains("null") && other.steps.iter().all(|its| its.rule != step.rule);
    let own = node.steps.iter().rfind(is_own);
    let Some(resolution) = &node.resolution else { return own.or(node.steps.last()).cloned() };
    let is_rejected = other.r#type.is_none();
    if is_rejected {
        // A call that the other system rejects gets through here by a cast, unless it has no overload at all.
        if other.resolution.as_ref().is_some_and(|its| its.considered == 0) {
            return node.steps.first().cloned();
        }
        let converts = |input: &&Node| !is_written(input) && input.conversion.iter().any(|it| it.from != "unknown");
        let cast = node.children.iter().map(|&child| &tree[child]).find(converts);
        if let Some(step) = cast.and_then(|cast| cast.steps.get(1)) {
            return Some(step.clone());
        }
    }
    let ranks = |step: &&Step| resolution.eliminated.iter().any(|group| group.step.rule == step.rule);
    if !is_rejected && !types_differ(node, other) && own.is_none_or(|step| ranks(&step)) {
        return node.steps.first().map(same_type_other_value);
    }
    own.or(node.steps.iter().rfind(ranks)).or(node.steps.first()).cloned()
}

fn same_type_other_value(call: &Step) -> Step {
    let text =
        format!("{} The types agree, so the difference is in how that computes or prints its result.", call.text);
    Step { rule: "evaluation".into(), text, ..call.clone() }
}
