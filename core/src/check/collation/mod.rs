//! Collations: the names that COLLATE takes, and the places where an expression must have exactly one.

mod derive;

use self::derive::{Derivation, Derived, Source};
use super::{Checker, not_modelled, qualified};
use crate::catalog::{Catalog, CollationId, SchemaId, Type, TypeId};
use crate::phrases::{Rule, collations as phrases, errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Collated, Keyed, Node, NodeId, NodeKind};

const COMPARISON: &str = "string comparison";

/// The built-in operators and functions that fail without a collation, by what the error says they do.
#[rustfmt::skip]
const NEEDS: [(&str, &[&str]); 7] = [
    (COMPARISON, &["=", "<>", "<", "<=", ">", ">=", "^@", "min", "max", "starts_with", "strpos", "position"]),
    ("ILIKE", &["~~*", "!~~*"]),
    ("regular expression", &["~", "~*", "!~", "!~*", "regexp_match", "regexp_matches", "regexp_like", "regexp_replace"]),
    ("lower() function", &["lower"]), ("upper() function", &["upper"]), ("initcap() function", &["initcap"]),
    ("casefold() function", &["casefold"]),
];

/// A column of a recursive WITH query, whose collation must be that of its non-recursive term.
pub struct RecursiveColumn {
    pub query: String,
    pub position: usize,
    /// The column of the UNION.
    pub node: NodeId,
}

impl Checker<'_> {
    pub(super) fn collate(&mut self, operand: &ast::Expr, name: &ast::Name, span: Span) -> Result<NodeId> {
        let operand = self.expr(operand)?;
        let ty = self.ty(operand);
        if !ty.is_unknown() && !self.is_collatable(ty.id) {
            return Err(problem!(errors::NOT_COLLATABLE, name.span, ty));
        }
        let collation = self.named_collation(name)?;
        let node = self.node(span, ty, NodeKind::Collate(collation), vec![operand])?;
        let is_assumed = !collation.is_builtin() && self.catalog.collation_place(collation).1 == SchemaId::BUILTIN;
        self.note(node, if is_assumed { &rules::COLLATION_ASSUMED } else { &rules::COLLATION }, facts![&name.name]);
        Ok(node)
    }

    pub fn is_collatable(&self, id: TypeId) -> bool {
        self.catalog.type_collation(id).is_some()
    }

    /// A name that the script has not defined is taken for one of the operating system's, if it can be.
    pub(super) fn named_collation(&mut self, name: &ast::Name) -> Result<CollationId> {
        let schema = if self.system.policy().derives_collations { self.qualifier(name)? } else { None };
        match self.catalog.find_collation(schema, &name.name) {
            Some(collation) => Ok(collation),
            None if schema.is_none_or(|schema| schema == SchemaId::BUILTIN) => {
                Ok(self.catalog.add_collation(SchemaId::BUILTIN, &name.name))
            }
            None => Err(self.missing(name, problem!(phrases::MISSING, name.span, qualified(name)))),
        }
    }

    /// What a column or a domain of this type keeps of its COLLATE clause: nothing, if the type has that collation anyway.
    pub(super) fn declared_collation(&mut self, ty: Type, name: Option<&ast::Name>) -> Result<Option<CollationId>> {
        let Some(name) = name.filter(|_| !self.catalog.rests_on_unmodelled(ty.id)) else { return Ok(None) };
        let collation = self.named_collation(name)?;
        let of_type =
            self.catalog.type_collation(ty.id).ok_or_else(|| problem!(errors::NOT_COLLATABLE, name.span, ty))?;
        Ok((collation != of_type && self.system.policy().derives_collations).then_some(collation))
    }

    /// Finds the clashes in all that has been checked since `start`.
    pub(super) fn check_collations(&mut self, start: NodeId) -> Result<()> {
        let recursive = core::mem::take(&mut self.recursive_columns);
        // Without one of these there are only the default and the "C" of the system's own tables, which never clash.
        let is_mentioned = self.nodes_since(start).iter().any(|node| self.brings_collation(node));
        if !is_mentioned && recursive.is_empty() {
            return Ok(());
        }
        let derivation = Derivation::of(self, start)?;
        if is_mentioned && self.system.policy().derives_collations {
            (start.0..self.next_node().0).try_for_each(|id| self.check_use(&derivation, NodeId(id)))?;
        }
        recursive.iter().filter(|it| it.node >= start).try_for_each(|it| self.check_recursion(&derivation, it))
    }

    fn brings_collation(&self, node: &Node) -> bool {
        match &node.kind {
            NodeKind::Collate(_) => true,
            NodeKind::Column(column) if matches!(column.collation, Collated::Declared(_)) => true,
            NodeKind::Field { position } => {
                let fields = self.catalog.fields(self.ty(node.children[0])).unwrap_or_default();
                fields.get(*position).is_some_and(|field| field.collation.is_some()) || self.has_own_collation(node.ty)
            }
            _ => self.has_own_collation(node.ty),
        }
    }

    fn has_own_collation(&self, ty: Type) -> bool {
        !self.catalog.is_builtin(ty.id) && self.catalog.type_collation(ty.id) > Some(CollationId::DEFAULT)
    }

    /// Refuses a key that has two collations, and notes which one a call works under.
    fn check_use(&mut self, derivation: &Derivation, id: NodeId) -> Result<()> {
        let node = &self.analysis[id];
        // A key after a set operation is its output column, and no longer the expressions that fill it.
        let is_output = matches!(node.kind, NodeKind::Merged) && node.keyed != Keyed::BySetOperation;
        if let (Derived::Clash(first, second), false) = (derivation.result(id), node.keyed == Keyed::No || is_output) {
            return Err(self.implicit_mismatch(first, second));
        }
        let (derived, purpose) = match need_of(self.catalog, node) {
            Some(purpose) => (derivation.input(id), purpose),
            None if node.keyed != Keyed::No => (derivation.result(id), COMPARISON),
            None => return Ok(()),
        };
        let (rule, facts): (&Rule, _) = match derived {
            Derived::Clash(first, second) | Derived::Lost(first, second) | Derived::Void(first, second) => {
                let mut facts = self.sources(&[first, second]);
                facts.push(purpose.into());
                (&phrases::CLASH_AT_RUN_TIME, facts)
            }
            Derived::Implicit(source) if source.collation != CollationId::DEFAULT => {
                (&phrases::IMPLICIT, self.sources(&[source]))
            }
            _ => return Ok(()),
        };
        if self.analysis[id].notes.iter().all(|note| note.rule != rule) {
            self.note(id, rule, facts);
        }
        Ok(())
    }

    fn check_recursion(&self, derivation: &Derivation, column: &RecursiveColumn) -> Result<()> {
        let term = self.analysis.written(self.analysis[column.node].children[0]);
        let untyped = Source { collation: CollationId::DEFAULT, node: term };
        let first = if self.ty(term).is_unknown() { Some(untyped) } else { derivation.result(term).source() };
        let overall = derivation.result(column.node).source();
        let collation = |source: Option<Source>| source.map(|source| source.collation);
        if collation(first) == collation(overall) {
            return Ok(());
        }
        if !self.system.policy().derives_collations {
            return Err(not_modelled("a recursive column whose terms differ in collation", self.span(column.node)));
        }
        let name = |source| collation(source).map_or("(null)", |id| self.catalog.collation_name(id));
        let problem = problem!(
            phrases::RECURSIVE,
            self.span(term),
            &column.query,
            column.position + 1,
            name(first),
            name(overall)
        );
        Err(match (first, overall, derivation.result(column.node)) {
            (Some(first), Some(overall), _) => {
                self.blaming(problem, &phrases::RECURSION_DIFFERS, Source { node: term, ..first }, overall)
            }
            (.., Derived::Clash(first, second)) => self.blaming(problem, &phrases::CLASH, first, second),
            _ => problem,
        })
    }

    /// The collation that each expression gives a column, an index key or a partition key, where that is not its type's.
    /// `refusal` is the error for the one at a position, if its inputs clash.
    pub(super) fn stored_collations(
        &self,
        start: NodeId,
        nodes: &[NodeId],
        refusal: &dyn Fn(usize) -> Problem,
    ) -> Result<Vec<Option<CollationId>>> {
        if !self.system.policy().derives_collations || !nodes.iter().any(|&node| self.is_collatable(self.ty(node).id)) {
            return Ok(vec![None; nodes.len()]);
        }
        let derivation = Derivation::of(self, start)?;
        let stored = |(position, &node): (usize, &NodeId)| match derivation.result(node) {
            Derived::Clash(first, second) | Derived::Lost(first, second) | Derived::Void(first, second) => {
                Err(self.blaming(refusal(position), &phrases::CLASH, first, second))
            }
            derived => {
                let of_type = self.catalog.type_collation(self.ty(node).id);
                Ok(derived.source().map(|source| source.collation).filter(|&own| Some(own) != of_type))
            }
        };
        nodes.iter().enumerate().map(stored).collect()
    }

    /// Fails if a key, checked since `start` and with no COLLATE after it, has no one collation. `what` is `index
    /// expression` or `partition expression`.
    pub fn require_key_collation(&self, start: NodeId, key: NodeId, what: &str) -> Result<()> {
        self.stored_collations(start, &[key], &|_| problem!(phrases::UNDETERMINED, self.span(key), what)).map(drop)
    }

    fn implicit_mismatch(&self, first: Source, second: Source) -> Problem {
        let [a, b] = [first, second].map(|source| self.catalog.collation_name(source.collation));
        let problem = problem!(phrases::IMPLICIT_MISMATCH, self.span(second.node), a, b);
        self.blaming(problem, &phrases::CLASH, first, second)
    }

    fn blaming(&self, mut problem: Problem, rule: &'static Rule, first: Source, second: Source) -> Problem {
        problem.hints.push((rule, self.sources(&[first, second])));
        problem.because(Cause::Collations([first, second].map(|source| (source.node, source.collation))))
    }

    /// For each, how to speak of it and its collation's name.
    fn sources(&self, sources: &[Source]) -> Vec<Fact> {
        let facts = |source: &Source| {
            let subject = match &self.analysis[source.node].kind {
                // It may be one of those that `*` stands for.
                NodeKind::Column(column) => format!("`{}`", column.name).into(),
                _ => Fact::Source(self.span(source.node)),
            };
            [subject, self.catalog.collation_name(source.collation).into()]
        };
        sources.iter().flat_map(facts).collect()
    }
}

/// What the node needs a collation for, if it is known to need one.
pub(super) fn need_of(catalog: &Catalog, node: &Node) -> Option<&'static str> {
    if matches!(node.kind, NodeKind::Greatest | NodeKind::Least) {
        return (node.children.len() > 1).then_some(COMPARISON);
    }
    let id = node.resolution()?.routine().filter(|&id| catalog.is_builtin_routine(id))?;
    let name = &*catalog.routine(id).name;
    NEEDS.iter().find(|(_, names)| names.contains(&name)).map(|&(purpose, _)| purpose)
}
