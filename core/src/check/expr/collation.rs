//! COLLATE: which types take it, and that two written collations never meet.

use crate::catalog::TypeId;
use crate::check::Checker;
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Node, NodeId, NodeKind};

/// Those that every server has. Others come from its operating system.
const BUILT_IN: [&str; 7] = ["default", "C", "POSIX", "ucs_basic", "unicode", "pg_c_utf8", "pg_unicode_fast"];

impl Checker<'_> {
    pub(super) fn collate(&mut self, operand: &ast::Expr, collation: &ast::Name, span: Span) -> Result<NodeId> {
        let operand = self.expr(operand)?;
        let ty = self.ty(operand);
        if !ty.is_unknown() && !self.is_collatable(ty.id) {
            return Err(problem!(errors::NOT_COLLATABLE, collation.span, ty));
        }
        let node = self.node(span, ty, NodeKind::Collate, vec![operand])?;
        let rule = if BUILT_IN.contains(&&*collation.name) { &rules::COLLATION } else { &rules::COLLATION_ASSUMED };
        self.note(node, rule, facts![&collation.name]);
        Ok(node)
    }

    pub fn is_collatable(&self, id: TypeId) -> bool {
        let base = self.catalog.base(id);
        self.catalog.get(self.catalog.element(base).map_or(base, |element| self.catalog.base(element))).collatable
    }

    /// A written collation passes up through every result that can have one.
    pub(in crate::check) fn check_collations(&self) -> Result<()> {
        let nodes = &self.analysis.nodes;
        if nodes.iter().filter_map(written_collation).nth(1).is_none() {
            return Ok(());
        }
        let mut collations: Vec<Option<&str>> = Vec::with_capacity(nodes.len());
        for node in nodes {
            let inputs = match &node.kind {
                NodeKind::Reference(target) => core::slice::from_ref(target),
                NodeKind::Row | NodeKind::Subquery(..) | NodeKind::Collate => &[],
                NodeKind::Call(resolution) => node.children.get(..resolution.arguments.len()).unwrap_or_default(),
                NodeKind::Form(form) => &node.children[..form.operands(node.children.len())],
                _ => &node.children,
            };
            let mut inherited = inputs.iter().filter_map(|input| collations[input.0 as usize]);
            let first = inherited.next();
            if let Some((first, other)) = first.zip(inherited.find(|&other| Some(other) != first)) {
                return Err(problem!(errors::COLLATION_MISMATCH, node.span, first, other));
            }
            collations.push(written_collation(node).or(first.filter(|_| self.is_collatable(node.ty.id))));
        }
        Ok(())
    }
}

pub(super) fn written_collation(node: &Node) -> Option<&str> {
    match (&node.kind, node.notes.last()?.facts.first()?) {
        (NodeKind::Collate, Fact::Text(name)) => Some(name),
        _ => None,
    }
}
