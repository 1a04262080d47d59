//! Whether two expressions are the same, as GROUP BY and DISTINCT need to know.

use crate::check::Checker;
use crate::prelude::*;
use crate::tree::{Cast, Input, Literal, Node, NodeId, NodeKind, Resolution};
use crate::value;

impl Checker<'_> {
    pub fn is_same(&self, left: NodeId, right: NodeId) -> bool {
        let mut pending = Vec::new();
        // An operand that several references share is compared once, or nested ones would take exponential time.
        let mut followed = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let is_reference = matches!(self.analysis[left].kind, NodeKind::Reference(_));
            let (left, right) = (self.without_idle_casts(left), self.without_idle_casts(right));
            let seen = is_reference && followed.contains(&(left, right));
            if is_reference && !seen {
                followed.push((left, right));
            }
            if left != right && !seen && !self.are_equal_constants(left, right) {
                let (left, right) = (&self.analysis[left], &self.analysis[right]);
                if !self.are_alike(left, right) {
                    return false;
                }
                pending.extend(left.children.iter().copied().zip(right.children.iter().copied()));
            }
            next = pending.pop();
        }
        true
    }

    /// The server keeps no trace of a cast to the type that its operand already has.
    pub(in crate::check) fn without_idle_casts(&self, node: NodeId) -> NodeId {
        let mut id = self.analysis.referent(node);
        while let (NodeKind::Cast(_), &[operand]) = (&self.analysis[id].kind, &self.analysis[id].children[..]) {
            let (outer, inner) = (self.ty(id), self.ty(operand));
            let is_parameter = matches!(self.analysis[operand].kind, NodeKind::Parameter(_)) && inner.is_unknown();
            if (outer.id, outer.modifier) != (inner.id, inner.modifier) && !is_parameter {
                break;
            }
            id = self.analysis.referent(operand);
        }
        id
    }

    /// Constants are the same if their values are, however they are written: `1`, `01` and `'1'::integer`.
    fn are_equal_constants(&self, left: NodeId, right: NodeId) -> bool {
        self.ty(left) == self.ty(right)
            && self.printed_constant(left).is_some_and(|left| Some(left) == self.printed_constant(right))
    }

    pub(in crate::check) fn printed_constant(&self, id: NodeId) -> Option<String> {
        match &self.analysis[id].kind {
            NodeKind::Literal(Literal::Typed(text)) => value::output(
                self.system.values(),
                self.catalog,
                &value::input(self.system.values(), self.catalog, text, self.ty(id)).ok()?,
            ),
            NodeKind::Cast(Cast { input: Input::Read(read), .. }) => {
                value::output(self.system.values(), self.catalog, read)
            }
            _ => None,
        }
    }

    fn are_alike(&self, left: &Node, right: &Node) -> bool {
        if let (NodeKind::Parameter(a), NodeKind::Parameter(b)) = (&left.kind, &right.kind) {
            return a == b;
        }
        let same_shape = (left.ty.id, left.ty.modifier, left.children.len())
            == (right.ty.id, right.ty.modifier, right.children.len());
        let routine = |node: &Node| node.resolution().and_then(Resolution::routine);
        same_shape
            && routine(left) == routine(right)
            && match (&left.kind, &right.kind) {
                (
                    NodeKind::Literal(Literal::Untyped(a) | Literal::Typed(a)),
                    NodeKind::Literal(Literal::Untyped(b) | Literal::Typed(b)),
                ) => a == b,
                (NodeKind::Literal(a), NodeKind::Literal(b)) => matches!((a, b), (Literal::Null, Literal::Null)),
                (NodeKind::Column(a), NodeKind::Column(b)) => {
                    // Two copies of one subquery have FROM items of their own, so their columns go by name.
                    let inner = a.level as usize > self.depth() && a.level == b.level;
                    a.position == b.position
                        && (a.item == b.item || (inner && a.name == b.name && a.relation == b.relation))
                }
                (NodeKind::Collate(a), NodeKind::Collate(b)) => a == b,
                (NodeKind::Argument(a), NodeKind::Argument(b)) => a == b,
                (NodeKind::Compare(a, _), NodeKind::Compare(b, _)) => a == b,
                (NodeKind::Is { test: a, negated: m }, NodeKind::Is { test: b, negated: n }) => (a, m) == (b, n),
                (NodeKind::Field { position: a }, NodeKind::Field { position: b }) => a == b,
                (NodeKind::Subscript(a), NodeKind::Subscript(b)) => a == b,
                (NodeKind::Subquery(a, _), NodeKind::Subquery(b, _)) => a == b,
                (NodeKind::Form(a), NodeKind::Form(b)) => a == b,
                (NodeKind::Opaque(a) | NodeKind::Special(a), NodeKind::Opaque(b) | NodeKind::Special(b)) => a == b,
                (a, b) => core::mem::discriminant(a) == core::mem::discriminant(b),
            }
    }
}
