//! The checker's nodes as the report's flat tree.

use super::Checked;
use super::wording::abridged;
use crate::answer::{Conversion, Node, NodeKind as Kind};
use crate::prelude::*;
use crate::tree::{CallForm, Comparison, Expansion, NodeId, NodeKind, Reason, SubqueryKind};

/// Which nodes get their steps and elimination table.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    /// Only this many calls list every overload that lost; the rest list the nearest for each rule.
    Everywhere { full_tables: usize },
    #[cfg(feature = "playground")]
    Only(Option<usize>),
}

impl Checked<'_> {
    /// The nodes in the order of the report's tree, each with the index there of its parent.
    pub(crate) fn in_preorder(&self) -> impl Iterator<Item = (NodeId, Option<usize>)> {
        let is_root = |&id: &NodeId| self.parent(id).is_none() && !matches!(self[id].kind, NodeKind::Superseded);
        let roots = by_key(self.ids().filter(is_root).map(|id| (self[id].span.start.into(), id.0)).collect());
        let mut pending: Vec<(NodeId, Option<usize>)> = roots.rev().map(|id| (NodeId(id), None)).collect();
        (0..).map_while(move |index| {
            let (id, parent) = pending.pop()?;
            pending.extend(self[id].children.iter().rev().map(|&child| (child, Some(index))));
            Some((id, parent))
        })
    }

    pub(crate) fn tree(&self, depth: Depth) -> Vec<Node> {
        let mut tree: Vec<Node> = Vec::with_capacity(self.analysis.nodes.len());
        let (mut tables, culprit) = (0, self.culprit());
        let mut faults = vec![None; if self.analysis.faults.is_empty() { 0 } else { self.analysis.nodes.len() }];
        for fault in &self.analysis.faults {
            self.blamed(fault.problem.cause).into_iter().for_each(|id| faults[id.0 as usize] = Some(fault));
        }
        for (id, parent) in self.in_preorder() {
            let fault = faults.get(id.0 as usize).copied().flatten();
            let index = tree.len();
            if let Some(parent) = parent {
                tree[parent].children.push(index);
            }
            let failed = self[id].failed || culprit == Some(id) || fault.is_some();
            let mut node = Node { parent, failed, ..self.node(id) };
            let (worded, in_full) = match depth {
                Depth::Everywhere { full_tables } => (true, tables < full_tables),
                #[cfg(feature = "playground")]
                Depth::Only(only) => (only == Some(index), true),
            };
            if worded {
                node.steps = self.steps(id, culprit == Some(id));
                if let Some(said) = fault.map(|fault| self.fault_steps(fault)) {
                    node.steps.retain(|step| !said.contains(step));
                    node.steps.splice(..0, said);
                }
                node.resolution = self[id].resolution().map(|resolution| self.table(resolution, in_full));
                tables += usize::from(node.resolution.is_some());
            }
            tree.push(node);
        }
        tree
    }

    fn node(&self, id: NodeId) -> Node {
        let node = &self[id];
        let typed = !node.failed;
        Node {
            span: node.span,
            kind: match &node.kind {
                NodeKind::Literal(_) => Kind::Literal,
                NodeKind::Parameter(_) => Kind::Parameter,
                NodeKind::Column(_) => Kind::Column,
                NodeKind::Cast(_) => Kind::Cast,
                _ => match node.resolution() {
                    Some(resolution) if resolution.form == CallForm::Function => Kind::Function,
                    Some(_) => Kind::Operator,
                    None => Kind::Construct,
                },
            },
            label: self.label(id),
            role: self.role(id),
            r#type: typed.then(|| self.full_name(node.ty)),
            nullable: self.nullability(node.ty).filter(|_| typed),
            value: self.value(id),
            conversion: self.cast_at(id).map(|(cast, operand)| Conversion {
                from: self.name(self.source_type(cast, operand)),
                context: cast.context.into(),
                effect: self.change(id).map(|change| change.word().into()),
            }),
            ..Node::default()
        }
    }

    pub(super) fn label(&self, id: NodeId) -> String {
        let node = &self[id];
        let keyword = match &node.kind {
            NodeKind::Column(column) if !column.name.is_empty() => &column.name,
            NodeKind::Call(resolution) => &resolution.name,
            NodeKind::Compare(Comparison::Any, resolution) => return format!("{} ANY", resolution.name),
            NodeKind::Compare(Comparison::All, resolution) => return format!("{} ALL", resolution.name),
            NodeKind::Compare(Comparison::Distinct, _) => "IS DISTINCT FROM",
            NodeKind::Compare(Comparison::NotDistinct, _) => "IS NOT DISTINCT FROM",
            NodeKind::Compare(Comparison::NullIf, _) => "NULLIF",
            NodeKind::Cast(_) if !node.failed => return format!("::{}", self.full_name(node.ty)),
            NodeKind::Cast(_) => "CAST",
            NodeKind::And => "AND",
            NodeKind::Or => "OR",
            NodeKind::Not => "NOT",
            NodeKind::Is { test, negated } => test.keywords(*negated),
            NodeKind::Expansion(Expansion::Between) => "BETWEEN",
            NodeKind::Expansion(Expansion::In) => "IN",
            NodeKind::RowComparison => "row comparison",
            NodeKind::Case { .. } => "CASE",
            NodeKind::Coalesce => "COALESCE",
            NodeKind::Greatest => "GREATEST",
            NodeKind::Least => "LEAST",
            NodeKind::Array { .. } | NodeKind::Subquery(SubqueryKind::Array, _) => "ARRAY",
            NodeKind::List | NodeKind::Subquery(SubqueryKind::List, _) => "LIST",
            NodeKind::Map | NodeKind::Subquery(SubqueryKind::Map, _) => "MAP",
            NodeKind::Row => "ROW",
            NodeKind::Field { .. } => "field",
            NodeKind::Subscript(_) => "subscript",
            NodeKind::Subquery(SubqueryKind::Exists, _) => "EXISTS",
            NodeKind::Subquery(..) => "subquery",
            NodeKind::Merged => node.common.as_ref().map_or("column", |common| common.construct.keyword()),
            NodeKind::Collate(_) => "COLLATE",
            NodeKind::Form(form) => form.keyword,
            NodeKind::Opaque(name) | NodeKind::Special(name) => name,
            _ => return abridged(self.text(id)),
        };
        keyword.into()
    }

    fn role(&self, id: NodeId) -> Option<String> {
        if self.parent(id).is_some() {
            return None;
        }
        if let Ok(position) = self.analysis.roles.binary_search_by_key(&id, |&(root, _)| root) {
            return Some(self.analysis.roles[position].1.clone());
        }
        match (self.output_column(id), self.cast_at(id).map(|(cast, _)| &cast.reason)) {
            (Some("?column?"), _) => Some("unnamed column".into()),
            (Some(name), _) => Some(format!("column {name}")),
            (_, Some(Reason::Column(name))) => Some(format!("stored in {name}")),
            _ => self[id].clause.map(String::from),
        }
    }
}
