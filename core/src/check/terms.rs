//! Turns a checked expression into what the server stores, and writes that out for an explanation.

use super::Checker;
use crate::catalog::{Catalog, Operation, RoutineKind, Step, Term, TypeId};
use crate::prelude::*;
use crate::problem::Fact;
use crate::tree::{Candidate, Comparison, Literal, Node, NodeId, NodeKind, Resolution};

/// An operand of BETWEEN is stored once for each use, so nested ones double.
const MAX_STEPS: usize = 20_000;
/// A longer part is written as `…`.
const MAX_PIECES: usize = 40;

impl Checker<'_> {
    pub(super) fn term(&self, root: NodeId) -> Term {
        self.term_with(root, &[])
    }

    /// The node of argument `n` stands for `parts[n]`.
    pub(super) fn term_with(&self, root: NodeId, parts: &[&[Step]]) -> Term {
        // Built from the root down and from the right, which is post-order reversed.
        let (mut steps, mut pending) = (Vec::new(), vec![(root, false)]);
        while let Some((id, shows_inserted_cast)) = pending.pop() {
            let id = self.stored_node(id, shows_inserted_cast);
            let node = &self.analysis[id];
            if let NodeKind::Argument(number) = node.kind
                && let Some(part) = parts.get(number as usize)
            {
                steps.extend(part.iter().rev().cloned());
                continue;
            }
            let operation = self.operation(id);
            let operands = if matches!(operation, Operation::Constant(_) | Operation::Column(_)) {
                &[][..]
            } else {
                &node.children
            };
            let shows = !matches!(operation, Operation::Cast | Operation::And | Operation::Or | Operation::Not);
            pending.extend(operands.iter().map(|&operand| (operand, shows)));
            steps.push(Step { operation, ty: node.ty.nullable_if(true), operands: operands.len() });
            if steps.len() > MAX_STEPS {
                return Term::default();
            }
        }
        steps.reverse();
        Term(steps)
    }

    /// Passes over what leaves no trace: BETWEEN and IN themselves, a cast that changes nothing, and an inserted cast
    /// in a place where the server does not print one.
    fn stored_node(&self, mut id: NodeId, shows_inserted_cast: bool) -> NodeId {
        loop {
            id = self.without_idle_casts(id);
            let node = &self.analysis[id];
            id = match (&node.kind, &node.children[..]) {
                (NodeKind::Expansion(_), &[.., value]) => value,
                (NodeKind::Cast(cast), &[operand])
                    if !shows_inserted_cast && !cast.reason.is_written() && !self.is_untyped(operand) =>
                {
                    operand
                }
                _ => return id,
            };
        }
    }

    fn operation(&self, id: NodeId) -> Operation {
        let node = &self.analysis[id];
        match &node.kind {
            NodeKind::Column(column) if column.position.is_some() => Operation::Column(column.name.clone()),
            NodeKind::Literal(literal) => self.constant(id, literal),
            &NodeKind::Field { position } => {
                let row = &self.analysis[node.children[0]];
                let field = self.catalog.fields(row.ty).and_then(|fields| fields.get(position));
                // The fields of a domain's VALUE are to its checks what columns are to a table's.
                let operation =
                    if matches!(row.kind, NodeKind::Argument(_)) { Operation::Column } else { Operation::Field };
                field.map_or(Operation::Other, |field| operation(field.name.to_string()))
            }
            NodeKind::Cast(_) => match &self.analysis[self.analysis.referent(node.children[0])] {
                Node { kind: NodeKind::Literal(literal), ty, .. } if ty.is_unknown() => self.constant(id, literal),
                _ => Operation::Cast,
            },
            NodeKind::Call(resolution) => self.call_operation(resolution, None),
            NodeKind::Compare(comparison, resolution) => self.call_operation(resolution, Some(*comparison)),
            NodeKind::And => Operation::And,
            NodeKind::Or => Operation::Or,
            NodeKind::Not => Operation::Not,
            &NodeKind::Is { test, negated } => Operation::Is { test, negated },
            NodeKind::Coalesce => Operation::Coalesce,
            NodeKind::Greatest => Operation::Greatest,
            NodeKind::Least => Operation::Least,
            NodeKind::Array { nested: false } if !node.children.is_empty() => Operation::Array,
            NodeKind::Case { has_operand: false, has_else: true } => Operation::Case,
            _ => Operation::Other,
        }
    }

    fn constant(&self, id: NodeId, literal: &Literal) -> Operation {
        Operation::Constant(match literal {
            Literal::Null => None,
            Literal::Untyped(text) | Literal::Typed(text) => self.printed_constant(id).or_else(|| Some(text.clone())),
        })
    }

    /// Named arguments and VARIADIC are not kept, so a call that needs them is not either.
    fn call_operation(&self, resolution: &Resolution, comparison: Option<Comparison>) -> Operation {
        let is_plain = |winner: &&Candidate| match &winner.shape {
            Some(shape) if shape.spread => true,
            shape => {
                let is_in_order =
                    shape.iter().flat_map(|shape| shape.positions.iter().enumerate()).all(|(at, &to)| at == to);
                is_in_order && !self.catalog.routine(winner.routine).variadic
            }
        };
        resolution
            .winner()
            .filter(is_plain)
            .map_or(Operation::Other, |winner| Operation::Call(winner.routine, comparison))
    }
}

/// The expression in SQL, with its casts written out.
pub(super) fn written_out(catalog: &Catalog, steps: &[Step]) -> Fact {
    // Each part comes with whether it needs parentheses as an operand.
    let mut parts: Vec<(Vec<Fact>, bool)> = Vec::new();
    for step in steps {
        let operands = parts.split_off(parts.len() - step.operands);
        let (before, between, after) = punctuation(catalog, step);
        let is_enclosed = before.ends_with(['(', '[']);
        let is_loose = !is_enclosed && step.operands > 0 && step.operation != Operation::Cast;
        let mut pieces: Vec<Fact> = vec![before.into()];
        for (position, (operand, needs_parentheses)) in operands.into_iter().enumerate() {
            let (open, close) = if needs_parentheses && !is_enclosed { ("(", ")") } else { ("", "") };
            pieces.push(format!("{}{open}", if position > 0 { &between } else { "" }).into());
            pieces.extend(operand);
            pieces.extend((!close.is_empty()).then(|| close.into()));
            if pieces.len() > MAX_PIECES {
                pieces.truncate(1);
                pieces.push("…".into());
                break;
            }
        }
        let gap = if matches!(step.operation, Operation::Is { .. }) { " " } else { "" };
        pieces.push(format!("{gap}{after}").into());
        pieces.extend((after == "::").then_some(Fact::FullType(step.ty)));
        parts.push((pieces, is_loose));
    }
    Fact::Code(Box::new(Fact::Phrase(parts.pop().map_or_else(|| vec!["…".into()], |(pieces, _)| pieces))))
}

/// What stands before, between and after the operands. A type follows `::`.
fn punctuation(catalog: &Catalog, step: &Step) -> (String, String, &'static str) {
    let listed = |name: &str| (format!("{name}("), ", ".into(), ")");
    let infix = |symbol: &str, after| (String::new(), format!(" {symbol} "), after);
    let alone = |text: String, after| (text, String::new(), after);
    match &step.operation {
        Operation::Column(name) => alone(name.clone(), ""),
        Operation::Constant(None) => alone("NULL".into(), "::"),
        Operation::Constant(Some(text)) if matches!(step.ty.id, TypeId::INT4 | TypeId::NUMERIC) => {
            alone(text.clone(), "")
        }
        Operation::Constant(Some(text)) => alone(format!("'{}'", text.chars().take(40).collect::<String>()), "::"),
        Operation::Field(name) => (format!("{name}("), String::new(), ")"),
        Operation::Cast => alone(String::new(), "::"),
        &Operation::Call(id, comparison) => match (catalog.routine(id), comparison) {
            (routine, Some(Comparison::Any)) => (String::new(), format!(" {} ANY (", routine.name), ")"),
            (routine, Some(Comparison::All)) => (String::new(), format!(" {} ALL (", routine.name), ")"),
            (_, Some(Comparison::Distinct)) => infix("IS DISTINCT FROM", ""),
            (_, Some(Comparison::NotDistinct)) => infix("IS NOT DISTINCT FROM", ""),
            (_, Some(Comparison::NullIf)) => listed("NULLIF"),
            (routine, _) if routine.kind == RoutineKind::Operator => infix(&routine.name, ""),
            (routine, _) if routine.kind == RoutineKind::Prefix => alone(format!("{} ", routine.name), ""),
            (routine, _) => listed(&routine.name),
        },
        Operation::And => infix("AND", ""),
        Operation::Or => infix("OR", ""),
        Operation::Not => alone("NOT ".into(), ""),
        Operation::Is { test, negated } => alone(String::new(), test.keywords(*negated)),
        Operation::Coalesce => listed("COALESCE"),
        Operation::Greatest => listed("GREATEST"),
        Operation::Least => listed("LEAST"),
        Operation::Array => ("ARRAY[".into(), ", ".into(), "]"),
        Operation::Case => ("CASE … ".into(), " … ".into(), " END"),
        Operation::Other => listed("…"),
    }
}
