//! PARTITION BY, and which tables may become partitions, children or parents of which.

use super::columns::is_pseudo;
use crate::catalog::{CollationId, Field, Object, Partitioning, RelationKind, SchemaId, TypeId, position_of};
use crate::check::scope::is_system_column;
use crate::check::volatility::Purpose;
use crate::check::{Checker, Clause};
use crate::phrases::{attachments, definitions, partitions as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, PartitionBound, PartitionSpec, Strategy};
use crate::tree::{NodeId, NodeKind};

const MAX_KEYS: usize = 32;
const KEY: Clause = Clause::standalone("partition key expressions", "partition key expression");

impl Checker<'_> {
    pub(super) fn partition_table(&mut self, table: TypeId, spec: &PartitionSpec) -> Result<()> {
        if spec.keys.len() > MAX_KEYS {
            return Err(problem!(phrases::TOO_MANY_KEYS, spec.span, MAX_KEYS));
        }
        if spec.strategy == Strategy::List && spec.keys.len() > 1 {
            return Err(problem!(phrases::LIST_WIDTH, spec.span));
        }
        let unknown = Partitioning {
            strategy: spec.strategy,
            key: Vec::new(),
            terms: Vec::new(),
            has_usual_order: true,
            bounds: None,
        };
        let start = self.next_node();
        let known = self.unless_unmodelled(&mut |checker| checker.partitioning(table, spec, unknown.clone()))?;
        // The table cannot outlive what its key is made of.
        let mut used = self.used_since(start);
        used.extend(
            self.nodes_since(start)
                .iter()
                .map(|node| node.ty.id)
                .filter(|&id| !self.catalog.is_builtin(id))
                .map(Object::Type),
        );
        used.retain(|used| !matches!(used, Object::Column(..)) && *used != Object::Type(table));
        used.into_iter().for_each(|used| self.catalog.add_use(Object::Type(table), used));
        self.catalog.edit_particulars(table, |table| table.partitioning = known.or(Some(unknown)));
        Ok(())
    }

    /// The expressions are typed first. Then each part of the key is judged in turn.
    fn partitioning(&mut self, table: TypeId, spec: &PartitionSpec, mut kept: Partitioning) -> Result<Partitioning> {
        let typed = |checker: &mut Self, key: &ast::IndexKey| {
            let start = checker.next_node();
            checker
                .after_keyword("partition key", |checker| checker.expr_on(table, KEY, &key.expr))
                .map(|node| (start, node))
        };
        let mut expressions = Vec::new();
        for (key, is_name) in &spec.keys {
            expressions.push((!is_name).then(|| typed(self, key)).transpose()?);
        }
        let hash = ast::Ident { text: "hash".into(), ..ast::Ident::default() };
        let method = self.access_method((spec.strategy == Strategy::Hash).then_some(&hash))?;
        for ((key, _), expression) in spec.keys.iter().zip(expressions) {
            let (start, node) = match expression {
                Some(typed) => typed,
                None => self.require_key_column(table, &key.expr).and_then(|()| typed(self, key))?,
            };
            self.require_fit_expression(table, start, node, kept.key.len() + 1)?;
            let (ty, inner) = (self.ty(node), self.without_collations(node));
            let collation = match &key.collation {
                Some(name) => self.declared_collation(ty, Some(name))?,
                None => {
                    self.require_key_collation(start, node, "partition expression")?;
                    self.stored_collations(start, &[node], &|_| problem!(phrases::UNCOMPARED, spec.span))?[0]
                }
            };
            let class = self.operator_class(node, &method, key.class.as_ref())?;
            kept.has_usual_order &= class.is_default && class.schema == SchemaId::BUILTIN && class.excludes.is_some();
            kept.has_usual_order &= collation.is_none_or(CollationId::is_builtin);
            let term = self.term(inner);
            kept.key.push(Field { collation, ..Field::new(term.column().unwrap_or("").into(), ty) });
            kept.terms.push(term);
        }
        Ok(kept)
    }

    fn without_collations(&self, mut node: NodeId) -> NodeId {
        while let (NodeKind::Collate(_), &[operand]) = (&self.analysis[node].kind, &self.analysis[node].children[..]) {
            node = operand;
        }
        node
    }

    fn require_key_column(&self, table: TypeId, key: &ast::Expr) -> Result<()> {
        let ExprKind::Column(path) = &key.kind else { return Ok(()) };
        match &path[0].text {
            name if position_of(self.catalog.columns(table), name).is_some() => Ok(()),
            name if is_system_column(name) => Err(problem!(phrases::SYSTEM_KEY, key.span, name)),
            name => Err(problem!(phrases::NO_KEY_COLUMN, key.span, name).for_want_of(Sort::Column, name)),
        }
    }

    fn require_fit_expression(&mut self, table: TypeId, start: NodeId, node: NodeId, number: usize) -> Result<()> {
        let (ty, span, fields) = (self.ty(node).id, self.span(node), self.catalog.columns(table));
        if is_pseudo(self.catalog, self.catalog.element(ty).unwrap_or(ty)) {
            return Err(problem!(phrases::PSEUDO_KEY, span, number, ty).because(Cause::At(node)));
        }
        let mut read = self.columns_read(table, start);
        read.retain(|&(_, column)| column <= node);
        if let Some(&(_, column)) = read.iter().find(|(name, _)| is_system_column(name)) {
            return Err(problem!(phrases::READS_SYSTEM_COLUMN, self.span(column)).because(Cause::At(column)));
        }
        let is_generated =
            |name: &str| fields.iter().any(|it| it.filled.is_generated() && (name.is_empty() || it.name == name));
        if let Some(&(_, column)) = read.iter().find(|(name, _)| is_generated(name)) {
            return Err(problem!(phrases::GENERATED_KEY, self.span(column)).because(Cause::At(column)));
        }
        self.require_immutable_for(Purpose::PartitionKey, node, &phrases::MUTABLE_KEY)
    }

    fn is_partition(&self, table: TypeId) -> bool {
        self.catalog.parents_of(table).any(|parent| self.catalog.partition_key(parent).is_some())
    }

    /// Partitioning and INHERITS do not mix.
    pub(super) fn require_fitting_parents(&self, table: &ast::CreateTable, parents: &[TypeId]) -> Result<()> {
        for (name, &parent) in table.parents.iter().zip(parents).filter(|_| table.bounds.is_none()) {
            match &table.partitioning {
                Some(spec) => return Err(problem!(phrases::PARTITIONED_CHILD, spec.span)),
                None if self.catalog.partition_key(parent).is_some() => {
                    return Err(problem!(phrases::INHERITS_PARTITIONED, name.span, &name.name));
                }
                None if self.is_partition(parent) => {
                    return Err(problem!(phrases::INHERITS_PARTITION, name.span, &name.name));
                }
                None => {}
            }
        }
        Ok(())
    }

    /// INHERIT or NO INHERIT.
    pub(super) fn change_parent(&mut self, child: TypeId, name: &ast::Name, attach: bool) -> Result<()> {
        let span = name.span;
        if self.is_partition(child) {
            return Err(problem!(phrases::FIXED_INHERITANCE, span, "a partition"));
        } else if attach && self.catalog.partition_key(child).is_some() {
            return Err(problem!(phrases::FIXED_INHERITANCE, span, "partitioned table"));
        }
        match self.relation(name)? {
            parent if attach && self.catalog.partition_key(parent).is_some() => {
                Err(problem!(phrases::INHERITS_PARTITIONED, span, &name.name))
            }
            parent if attach && self.is_partition(parent) => Err(problem!(phrases::INHERITS_A_PARTITION, span)),
            parent => self.relate(child, parent, attach, span),
        }
    }

    /// PARTITION OF, once the table has been made.
    pub(super) fn create_partition(
        &mut self,
        child: TypeId,
        parent: TypeId,
        name: &ast::Name,
        bound: &PartitionBound,
    ) -> Result<()> {
        self.require_same_persistence("create", child, parent, name.span)?;
        if self.catalog.partition_key(parent).is_none() {
            return Err(problem!(definitions::NOT_PARTITIONED, name.span, &name.name));
        }
        let values = self.bound_values(parent, bound)?;
        self.take_bound(parent, child, values, bound.span)
    }

    /// ATTACH PARTITION, or with no bound, DETACH PARTITION. `span` is that of the parent's name.
    pub(super) fn change_partition(
        &mut self,
        parent: TypeId,
        span: Span,
        name: &ast::Name,
        bound: Option<&PartitionBound>,
    ) -> Result<()> {
        let action = if bound.is_some() { "ATTACH PARTITION" } else { "DETACH PARTITION" };
        let is_table = |checker: &Self, id| checker.catalog.get(id).relation == Some(RelationKind::Table);
        if self.catalog.partition_key(parent).is_none() {
            return Err(match is_table(self, parent) && !self.system.policy().attaches_by_kind {
                true => problem!(phrases::NOT_PARTITIONED, span, self.table_name(parent)),
                false => problem!(attachments::ACTION_ON_RELATION, span, action, self.table_name(parent)),
            });
        }
        let values = bound.map(|bound| self.bound_values(parent, bound)).transpose()?;
        let (child, span) = (self.relation(name)?, name.span);
        let (Some(values), Some(bound)) = (values, bound) else {
            if !self.catalog.parents_of(child).any(|other| other == parent) {
                self.refuse_unless_changed(problem!(
                    phrases::NOT_A_PARTITION,
                    span,
                    &name.name,
                    self.table_name(parent)
                ))?;
            }
            return self.relate(child, parent, false, span);
        };
        if !is_table(self, child) {
            return Err(problem!(attachments::ACTION_ON_RELATION, span, action, &name.name));
        }
        let other_parent = self.catalog.parents_of(child).next().map(|other| is_table(self, other));
        let has_children =
            || self.catalog.partition_key(child).is_none() && self.catalog.with_descendants(child).len() > 1;
        match other_parent {
            Some(_) if self.is_partition(child) => {
                self.refuse_unless_changed(problem!(phrases::ALREADY_PARTITION, span, &name.name))?
            }
            Some(false) => return Err(problem!(phrases::CANNOT_ATTACH, span, "a typed table")),
            Some(true) => return Err(problem!(phrases::CANNOT_ATTACH, span, "inheritance child")),
            None if has_children() => return Err(problem!(phrases::CANNOT_ATTACH, span, "inheritance parent")),
            None => {}
        }
        self.require_same_persistence("attach", child, parent, span)?;
        // The server looks for a cycle and for further columns before it compares bounds, and at the rest afterwards.
        let related = self.relate(child, parent, true, span);
        if let Err(early) = &related
            && (early.is(&definitions::CIRCULAR_INHERITANCE) || early.is(&definitions::PARTITION_COLUMN_EXTRA))
        {
            return related;
        }
        self.take_bound(parent, child, values, bound.span).and(related)
    }

    fn require_same_persistence(&self, verb: &str, child: TypeId, parent: TypeId, span: Span) -> Result<()> {
        let word = |id| if self.catalog.get(id).schema == SchemaId::TEMPORARY { "temporary" } else { "permanent" };
        if word(child) == word(parent) {
            return Ok(());
        }
        Err(problem!(phrases::PERSISTENCE, span, verb, word(child), word(parent), self.table_name(parent)))
    }

    pub(super) fn child_lacks_not_null(&self, child: TypeId, column: &str, span: Span) -> Problem {
        let name = self.system.policy().names_not_null.then(|| format!("\"{}\" ", self.table_name(child)));
        problem!(phrases::CHILD_NOT_NULL, span, column, name.unwrap_or_default())
    }
}
