//! Which collation each expression has: one forward pass over the nodes, by the rules of the manual's "Collation Support".

use crate::catalog::{CastMethod, CollationId, RoutineKind, TypeKind};
use crate::check::Checker;
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::tree::{Collated, FormKind, Node, NodeId, NodeKind, Resolution, SubqueryKind};

/// A collation, and the expression that brings it in.
#[derive(Clone, Copy)]
pub struct Source {
    pub collation: CollationId,
    pub node: NodeId,
}

/// From the weakest to the strongest.
#[derive(Clone, Copy)]
pub enum Derived {
    /// The type takes no collation.
    None,
    /// A column of a subquery in which these two clashed. It gives way to any collation, even the default.
    Lost(Source, Source),
    Implicit(Source),
    /// A scalar subquery in which these two clashed. Unlike such a column, it prevails over the default, and
    /// clashes with any other.
    Void(Source, Source),
    Clash(Source, Source),
    Explicit(Source),
}

impl Derived {
    pub fn source(self) -> Option<Source> {
        if let Derived::Implicit(source) | Derived::Explicit(source) = self { Some(source) } else { None }
    }

    /// As the column that the expression fills has it.
    fn as_column(self) -> Derived {
        match self {
            Derived::Explicit(source) => Derived::Implicit(source),
            Derived::Clash(first, second) | Derived::Void(first, second) => Derived::Lost(first, second),
            other => other,
        }
    }

    fn strength(self) -> u8 {
        match self {
            Derived::None => 0,
            Derived::Lost(..) => 1,
            Derived::Implicit(source) if source.collation == CollationId::DEFAULT => 2,
            Derived::Implicit(_) => 3,
            Derived::Void(..) => 4,
            Derived::Clash(..) => 5,
            Derived::Explicit(_) => 6,
        }
    }
}

/// For each node from `start` on: what its inputs come to, and what it has itself.
pub struct Derivation {
    start: NodeId,
    nodes: Vec<(Derived, Derived)>,
}

impl Derivation {
    /// Fails where two written collations meet.
    pub fn of(checker: &Checker, start: NodeId) -> Result<Derivation> {
        let nodes = checker.nodes_since(start);
        let is_simple_case = |node: &&Node| matches!(node.kind, NodeKind::Case { has_operand: true, .. });
        let tested = set_of(nodes.iter().filter(is_simple_case).map(|case| case.children[0]));
        let mut derivation = Derivation { start, nodes: Vec::with_capacity(nodes.len()) };
        for (id, node) in (start.0..).map(NodeId).zip(nodes) {
            let input = derivation.of_inputs(checker, node)?;
            let result = match (checker.catalog.type_collation(node.ty.id), &node.kind) {
                (None, _) => Derived::None,
                // The WHENs of a simple CASE compare a value that is already computed.
                (_, NodeKind::Reference(operand)) if tested.contains(operand) => input.as_column(),
                (Some(collation), _) => derivation.of_result(checker, Source { collation, node: id }, input),
            };
            derivation.nodes.push((input, result));
        }
        Ok(derivation)
    }

    pub fn input(&self, id: NodeId) -> Derived {
        self.at(id).0
    }

    pub fn result(&self, id: NodeId) -> Derived {
        self.at(id).1
    }

    fn at(&self, id: NodeId) -> (Derived, Derived) {
        let index = id.0.checked_sub(self.start.0);
        index.and_then(|index| self.nodes.get(index as usize)).copied().unwrap_or((Derived::None, Derived::None))
    }

    fn of_inputs(&self, checker: &Checker, node: &Node) -> Result<Derived> {
        let children = &node.children[..];
        let inputs = match &node.kind {
            NodeKind::Reference(target) => core::slice::from_ref(target),
            NodeKind::Row | NodeKind::Subquery(..) | NodeKind::Collate(_) => &[],
            NodeKind::Subscript(_) => &children[..1],
            NodeKind::Case { has_operand: true, .. } => &children[1..],
            NodeKind::Call(resolution) => return self.of_arguments(checker, node, resolution),
            NodeKind::Form(form) => &children[..form.operands(children.len())],
            _ => children,
        };
        self.combine(checker, inputs)
    }

    /// The keys of WITHIN GROUP sort apart from one another, each with the hypothetical value that is ranked in it.
    fn of_arguments(&self, checker: &Checker, node: &Node, resolution: &Resolution) -> Result<Derived> {
        let arguments = node.children.get(..resolution.arguments.len()).unwrap_or_default();
        let Some(routine) = resolution.routine().map(|id| checker.catalog.routine(id)) else {
            return Ok(Derived::None);
        };
        let direct = usize::from(routine.details.direct_arguments).min(arguments.len());
        match routine.kind {
            RoutineKind::Hypothetical => {
                let (values, keys) = arguments.split_at(arguments.len() / 2);
                for (&value, &key) in values.iter().zip(keys) {
                    if let Derived::Clash(first, second) = self.combine(checker, &[value, key])?
                        && checker.system.policy().derives_collations
                    {
                        return Err(checker.implicit_mismatch(first, second));
                    }
                }
                Ok(Derived::None)
            }
            RoutineKind::OrderedSet if routine.variadic || arguments.len() > direct + 1 => {
                self.combine(checker, &arguments[..direct])
            }
            _ => self.combine(checker, arguments),
        }
    }

    fn combine(&self, checker: &Checker, inputs: &[NodeId]) -> Result<Derived> {
        let mut combined = Derived::None;
        for &input in inputs {
            let is_column = matches!(checker.analysis[input].kind, NodeKind::Merged);
            let next = if is_column { self.result(input).as_column() } else { self.result(input) };
            if let (Derived::Explicit(first), Derived::Explicit(second)) = (combined, next)
                && first.collation != second.collation
            {
                let [a, b] = [first, second].map(|source| checker.catalog.collation_name(source.collation));
                let span = checker.span(first.node).to(checker.span(second.node));
                return Err(problem!(errors::COLLATION_MISMATCH, span, a, b));
            }
            combined = meet(combined, next);
        }
        Ok(combined)
    }

    /// `own` is the node, with the collation of its type.
    fn of_result(&self, checker: &Checker, own: Source, input: Derived) -> Derived {
        let (node, catalog) = (&checker.analysis[own.node], &*checker.catalog);
        let implicit =
            |collation: Option<_>| Derived::Implicit(Source { collation: collation.unwrap_or(own.collation), ..own });
        let column_of = |filler: NodeId| match self.result(filler).as_column() {
            Derived::Implicit(source) => implicit(Some(source.collation)),
            Derived::None => implicit(None),
            lost => lost,
        };
        let first = node.children.first().map(|&first| &checker.analysis[first]);
        match (&node.kind, first) {
            (&NodeKind::Collate(collation), _) => Derived::Explicit(Source { collation, ..own }),
            (NodeKind::Column(column), _) => match column.collation {
                Collated::Declared(collation) => implicit(Some(collation)),
                Collated::Like(filler) => column_of(filler),
                Collated::ByType => implicit(column.relation.zip(column.position).and_then(|(table, position)| {
                    catalog.field_collation(Some(table), catalog.columns(table).get(position)?)
                })),
            },
            (&NodeKind::Field { position }, Some(row)) => {
                match &checker.analysis[checker.analysis.referent(node.children[0])] {
                    Node { kind: NodeKind::Row, children, .. } if !catalog.is_composite(row.ty.id) => {
                        if has_collation_at_once(checker, children[position]) {
                            column_of(children[position])
                        } else {
                            Derived::None
                        }
                    }
                    _ => {
                        let field = catalog.fields(row.ty).and_then(|fields| fields.get(position));
                        implicit(field.and_then(|field| catalog.field_collation(Some(row.ty.id), field)))
                    }
                }
            }
            (NodeKind::Subquery(kind, _), Some(_)) => match column_of(node.children[0]) {
                Derived::Lost(first, second) if *kind != SubqueryKind::Rows => Derived::Void(first, second),
                derived => derived,
            },
            (NodeKind::Form(form), _) if matches!(form.kind, FormKind::Path(_)) => implicit(None),
            // A written COLLATE moves outside the cast. Otherwise a domain imposes its collation, if it has one.
            (NodeKind::Cast(cast), Some(operand))
                if own.collation != CollationId::DEFAULT
                    && operand.ty.id != node.ty.id
                    && !is_collate(checker, operand) =>
            {
                match catalog.kind(node.ty.id) {
                    TypeKind::Domain { .. } => implicit(None),
                    _ if cast.method == CastMethod::Elements => meet(input, implicit(None)),
                    _ => or_else(input, own),
                }
            }
            _ => or_else(input, own),
        }
    }
}

fn meet(first: Derived, second: Derived) -> Derived {
    match (first, second) {
        (Derived::Implicit(a), Derived::Implicit(b))
            if first.strength() == second.strength() && a.collation != b.collation =>
        {
            Derived::Clash(a, b)
        }
        // The server blames "(null)" here. One of the subquery's two says more.
        (Derived::Implicit(own), Derived::Void(a, b)) | (Derived::Void(a, b), Derived::Implicit(own))
            if own.collation != CollationId::DEFAULT =>
        {
            Derived::Clash(own, if a.collation == own.collation { b } else { a })
        }
        _ if second.strength() > first.strength() => second,
        _ => first,
    }
}

/// A result has its type's collation if no input has one.
fn or_else(input: Derived, own: Source) -> Derived {
    if matches!(input, Derived::None | Derived::Lost(..)) { Derived::Implicit(own) } else { input }
}

/// The server takes a field from a row constructor before it derives anything, so only these have a collation by then.
fn has_collation_at_once(checker: &Checker, id: NodeId) -> bool {
    let node = &checker.analysis[checker.without_idle_casts(id)];
    match node.kind {
        NodeKind::Cast(_) => checker.is_untyped(node.children[0]) || is_collate(checker, node),
        NodeKind::Column(_) | NodeKind::Argument(_) | NodeKind::Field { .. } => true,
        NodeKind::Collate(_) | NodeKind::Subquery(..) => true,
        _ => false,
    }
}

/// Whether it is COLLATE, under any casts.
fn is_collate<'a>(checker: &'a Checker, mut node: &'a Node) -> bool {
    while let (NodeKind::Cast(_), &[operand]) = (&node.kind, &node.children[..]) {
        node = &checker.analysis[operand];
    }
    matches!(node.kind, NodeKind::Collate(_))
}
