//! One statement after checking and evaluation, with the questions that every kind of wording asks of it.

use alloc::rc::Rc;
use core::cell::OnceCell;
use core::ops::{Deref, Index};

use super::ranking::Ranked;
use super::{Findings, Wording};
use crate::catalog::{CastMethod, Type};
use crate::datum::Value;
use crate::phrases::Message;
use crate::prelude::*;
use crate::problem::Problem;
use crate::span::Span;
use crate::tree::{Analysis, Cast, Literal, Node, NodeId, NodeKind};
use crate::value;

pub(crate) struct Checked<'a> {
    wording: Wording<'a>,
    pub span: Span,
    pub analysis: &'a Analysis,
    pub findings: &'a Findings,
    /// The statement's, unless this is a view of it [about](Self::about) a fault.
    problem: Option<&'a Problem>,
    parents: Rc<Vec<Option<NodeId>>>,
    /// Both the diagnosis and the fixes ask for these.
    pub(super) near_misses: OnceCell<Ranked>,
}

impl<'a> Checked<'a> {
    pub fn new(wording: Wording<'a>, span: Span, findings: &'a Findings) -> Checked<'a> {
        let analysis = &findings.analysis;
        let mut parents = vec![None; analysis.nodes.len()];
        for (index, node) in analysis.nodes.iter().enumerate() {
            node.children.iter().for_each(|child| parents[child.0 as usize] = Some(NodeId(index as u32)));
        }
        let (problem, parents) = (analysis.problem.as_ref(), Rc::new(parents));
        Checked { wording, span, analysis, findings, problem, parents, near_misses: OnceCell::new() }
    }

    /// The same statement, as if this were its problem.
    pub(super) fn about(&self, problem: &'a Problem) -> Checked<'a> {
        Checked { problem: Some(problem), parents: self.parents.clone(), near_misses: OnceCell::new(), ..*self }
    }

    pub(super) fn is(&self, message: &'static Message) -> bool {
        self.problem.is_some_and(|problem| problem.is(message))
    }

    pub fn problem(&self) -> Option<&'a Problem> {
        self.problem
    }

    /// Every node, children first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.analysis.nodes.len() as u32).map(NodeId)
    }

    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.parents[id.0 as usize]
    }

    pub fn child(&self, id: NodeId, position: usize) -> Option<NodeId> {
        self[id].children.get(position).copied()
    }

    /// The expression at an argument, as written.
    pub fn operand(&self, id: NodeId, position: usize) -> Option<NodeId> {
        self.child(id, position).map(|child| self.analysis.written(child))
    }

    /// What uses the node, past any casts that were inserted around it.
    pub fn user(&self, id: NodeId) -> Option<NodeId> {
        core::iter::successors(self.parent(id), |&id| self.parent(id)).find(|&id| self.inserted_cast(id).is_none())
    }

    /// A cast that succeeded, with its operand.
    pub fn cast_at(&self, id: NodeId) -> Option<(&'a Cast, NodeId)> {
        let node = &self.analysis[id];
        match (&node.kind, &node.children[..]) {
            (NodeKind::Cast(cast), &[operand]) => Some((cast, operand)),
            _ => None,
        }
    }

    pub fn inserted_cast(&self, id: NodeId) -> Option<(&'a Cast, NodeId)> {
        self.cast_at(id).filter(|(cast, _)| !cast.reason.is_written())
    }

    /// The type that a cast starts from: `unknown` where a literal or parameter takes its type.
    pub fn source_type(&self, cast: &Cast, operand: NodeId) -> Type {
        if cast.method == CastMethod::Adopt { Type::UNKNOWN } else { self[operand].ty }
    }

    pub fn text(&self, id: NodeId) -> &'a str {
        self[id].span.text(self.wording.sql)
    }

    pub fn quoted(&self, id: NodeId) -> String {
        match &self[id].kind {
            NodeKind::Column(column) if self.text(id).ends_with('*') && !column.name.is_empty() => {
                format!("`{}`", column.name)
            }
            _ => self.quote(self[id].span),
        }
    }

    /// The text of a quoted literal that has no type of its own.
    pub fn untyped_text(&self, id: NodeId) -> Option<&'a str> {
        if let NodeKind::Literal(Literal::Untyped(text)) = &self.analysis[id].kind { Some(text) } else { None }
    }

    pub fn is_parameter(&self, id: NodeId) -> bool {
        matches!(self[id].kind, NodeKind::Parameter(_))
    }

    /// The node's value as the system prints it, if it was evaluated. The inner `None` is NULL.
    pub fn value(&self, id: NodeId) -> Option<Option<String>> {
        self.findings.evaluation.value(id).map(|value| self.printed(value))
    }

    pub fn printed(&self, value: &Value) -> Option<String> {
        value::output(self.system.values(), self.catalog, value)
    }

    /// The nodes that give a construct its one type: not the conditions of a CASE.
    pub fn inputs(&self, id: NodeId) -> Vec<NodeId> {
        let children = &self[id].children;
        let NodeKind::Case { has_operand, .. } = self[id].kind else { return children.clone() };
        let arms = children.get(usize::from(has_operand)..).unwrap_or_default();
        arms.chunks(2).filter_map(|arm| arm.last().copied()).collect()
    }
}

impl<'a> Deref for Checked<'a> {
    type Target = Wording<'a>;

    fn deref(&self) -> &Wording<'a> {
        &self.wording
    }
}

impl Index<NodeId> for Checked<'_> {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.analysis[id]
    }
}
