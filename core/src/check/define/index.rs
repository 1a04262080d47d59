//! CREATE INDEX, and the index behind a key or an exclusion constraint. The checks are in the server's order.

use super::names::numbered_name;
use crate::catalog::{
    AccessMethod, Attachment, AttachmentId, AttachmentKind, Index, IndexKey, IndexRole, OperatorClass, Register,
    RelationKind, SchemaId, Term, Type, TypeId, position_of,
};
use crate::check::expr::column_name;
use crate::check::scope::is_system_column;
use crate::check::{Checker, Clause};
use crate::phrases::{attachments as phrases, definitions, errors};
use crate::prelude::*;
use crate::problem::{Problem, Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{NodeId, NodeKind};

const MAX_KEYS: usize = 32;

pub(in crate::check) const KEY: Clause = Clause::standalone("index expressions", "index expression");
pub(in crate::check) const PREDICATE: Clause = Clause::standalone("index predicates", "index predicate");

pub(super) struct NewIndex<'a> {
    pub table: TypeId,
    pub name: Option<&'a ast::Ident>,
    pub role: IndexRole,
    pub body: &'a ast::IndexBody,
    pub options: &'a ast::ConstraintOptions,
    pub if_not_exists: bool,
    pub only: bool,
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn create_index(&mut self, written: &ast::CreateIndex, span: Span) -> Result<()> {
        if written.concurrently && self.catalog.in_transaction() {
            return Err(problem!(phrases::CONCURRENTLY_IN_TRANSACTION, span));
        }
        let (table, name) = (self.own_relation(&written.table)?, &written.table);
        if !matches!(self.catalog.get(table).relation, Some(RelationKind::Table | RelationKind::MaterializedView)) {
            return Err(problem!(phrases::NOT_INDEXABLE, name.span, &name.name));
        }
        if written.concurrently && self.catalog.partition_key(table).is_some() {
            return Err(problem!(phrases::CONCURRENTLY_PARTITIONED, name.span, &name.name));
        }
        self.add_index(&NewIndex {
            table,
            name: written.name.as_ref(),
            role: if written.unique { IndexRole::UniqueIndex } else { IndexRole::Plain },
            body: &written.body,
            options: &ast::ConstraintOptions::default(),
            if_not_exists: written.if_not_exists,
            only: written.only,
            span,
        })
    }

    /// A relation that things can be attached to.
    pub(super) fn own_relation(&self, name: &ast::Name) -> Result<TypeId> {
        self.qualifier(name)?;
        let table = self.relation(name)?;
        if self.catalog.is_builtin(table) {
            Err(problem!(phrases::SYSTEM_CATALOG, name.span, &name.name))
        } else {
            Ok(table)
        }
    }

    pub(super) fn add_index(&mut self, new: &NewIndex) -> Result<()> {
        let index =
            if self.system.policy().checks_attachments { self.checked_index(new)? } else { self.plain_key(new)? };
        self.require_one_primary_key(new.table, new.role, new.span)?;
        let mut attachment = Attachment { name: String::new(), kind: AttachmentKind::Index(Box::new(index)) };
        attachment.name = match new.name {
            None => self.index_name(new.table, &attachment),
            Some(name) => match self.require_unused(new.table, attachment.registers(), name) {
                Err(_) if new.if_not_exists => return Ok(()),
                outcome => outcome.map(|()| name.text.clone())?,
            },
        };
        let index = attachment.index().into_iter();
        let columns: Vec<String> = index.flat_map(Index::all_columns).map(String::from).collect();
        let id = self.catalog.attach(new.table, attachment, &columns.iter().map(|name| &**name).collect::<Vec<_>>());
        self.catalog.link_expressions(id);
        self.mark_primary_key(id);
        if !new.only {
            self.give_to_partitions(id, new.span)?;
        }
        Ok(())
    }

    fn checked_index(&mut self, new: &NewIndex) -> Result<Index> {
        let (table, body) = (new.table, new.body);
        let predicate = body.predicate.as_ref().map(|predicate| {
            self.unless_unmodelled(&mut |checker| checker.condition_on(table, PREDICATE, "WHERE", predicate))
        });
        let predicate = predicate.transpose()?;
        // Expressions are typed first, but a plain column is looked up only in its turn.
        let mut nodes = Vec::new();
        for key in &body.keys {
            nodes.push(if bare_column(key).is_some() { None } else { self.key_node(new, key)? });
        }
        if body.keys.len() + body.include.len() > MAX_KEYS {
            return Err(problem!(phrases::TOO_MANY_KEYS, new.span, MAX_KEYS));
        }
        let method = self.unless_unmodelled(&mut |checker| checker.capable_method(new))?;
        if let Some(Some(predicate)) = predicate {
            self.require_immutable(predicate, &phrases::MUTABLE_PREDICATE)?;
        }
        let mut keys = Vec::new();
        for (key, node) in body.keys.iter().zip(nodes) {
            let node = if bare_column(key).is_some() { self.key_node(new, key)? } else { node };
            keys.push(self.index_key(key, node, method.as_ref())?);
        }
        let include = body.include.iter().map(|key| self.included_column(new, key)).collect::<Result<_>>()?;
        let predicate = predicate.map(|node| node.map(|node| self.term(node)).unwrap_or_default());
        let index = Index { keys, include, predicate, ..new.outline() };
        self.require_partition_columns(table, &index, new.span)?;
        if index.all_columns().any(is_system_column) {
            return Err(problem!(phrases::SYSTEM_COLUMN_KEY, new.span));
        }
        self.require_stored_columns(table, &index, new.span)?;
        for (key, kept) in body.keys.iter().zip(&index.keys) {
            if let Some(last) = kept.term.0.last().filter(|_| bare_column(key).is_none()) {
                self.require_storable(key_label(key), last.ty, key.expr.span)?;
            }
        }
        Ok(index)
    }

    /// In a system whose indexes are not modelled, a key's columns need only be sortable.
    fn plain_key(&mut self, new: &NewIndex) -> Result<Index> {
        let mut keys = Vec::new();
        for column in new.body.keys.iter().filter_map(bare_column).filter(|_| new.role != IndexRole::Exclusion) {
            let fields = self.catalog.columns(new.table);
            let Some(ty) = position_of(fields, &column.text).map(|position| fields[position].ty) else { continue };
            self.unless_unmodelled(&mut |checker| checker.require_btree(ty, new.span))?;
            keys.push(IndexKey { term: Term::of_column(&column.text, ty), ..IndexKey::default() });
        }
        Ok(Index { keys, ..new.outline() })
    }

    fn capable_method(&self, new: &NewIndex) -> Result<AccessMethod> {
        let method = self.access_method(new.body.method.as_ref())?;
        let needs = [
            (new.role.is_unique() && !new.options.is_temporal, method.can_unique, "unique indexes"),
            (!new.body.include.is_empty(), method.can_include, "included columns"),
            (new.body.keys.len() > 1, method.can_multi_column, "multicolumn indexes"),
            (new.role == IndexRole::Exclusion, method.can_exclude, "exclusion constraints"),
        ];
        let span = new.body.method.as_ref().map_or(new.span, |name| name.span);
        match needs.into_iter().find(|&(is_needed, is_able, _)| is_needed && !is_able) {
            Some((.., what)) => Err(problem!(phrases::METHOD_LACKS, span, &*method.name, what)),
            None => Ok(method),
        }
    }

    /// `None` if it is not modelled.
    fn key_node(&mut self, new: &NewIndex, key: &ast::IndexKey) -> Result<Option<NodeId>> {
        let role = match new.role {
            IndexRole::PrimaryKey => "primary key",
            IndexRole::UniqueConstraint | IndexRole::UniqueIndex => "unique key",
            _ => "index key",
        };
        let start = self.next_node();
        let node = self.unless_unmodelled(&mut |checker| {
            let node = checker.after_keyword(role, |checker| checker.expr_on(new.table, KEY, &key.expr))?;
            if key.collation.is_none() && bare_column(key).is_none() {
                checker.require_key_collation(start, node, "index expression")?;
            }
            Ok(node)
        });
        match (node, bare_column(key)) {
            (Err(problem), Some(column)) if problem.is(&errors::NO_COLUMN) && new.role.is_constraint() => {
                Err(problem!(definitions::NO_KEY_COLUMN, column.span, &column.text))
            }
            (node, _) => node,
        }
    }

    fn index_key(
        &mut self,
        key: &ast::IndexKey,
        node: Option<NodeId>,
        method: Option<&AccessMethod>,
    ) -> Result<IndexKey> {
        let mut kept = IndexKey {
            class: key.class.as_ref().map(placeless),
            operator: key.operator.as_ref().map(placeless),
            ..IndexKey::default()
        };
        let Some(node) = node else {
            // A column of a type that is not modelled is still that column.
            let term = bare_column(key).map(|column| Term::of_column(&column.text, Type::UNKNOWN));
            return Ok(IndexKey { term: term.unwrap_or_default(), ..kept });
        };
        // A collation at the top is the key's own, and no part of its expression.
        let inner = match (&self.analysis[node].kind, &self.analysis[node].children[..]) {
            (NodeKind::Collate(_), &[operand]) => operand,
            _ => node,
        };
        kept.term = self.term(inner);
        self.require_immutable(node, &phrases::MUTABLE_KEY)?;
        self.unless_unmodelled(&mut |checker| checker.declared_collation(checker.ty(node), key.collation.as_ref()))?;
        let Some(method) = method else { return Ok(kept) };
        let (class, operator) = (key.class.as_ref(), key.operator.as_ref());
        if let Some(class) = self.unless_unmodelled(&mut |checker| checker.key_class(node, method, class, operator))? {
            kept.set_class(&class);
        }
        match key.order.filter(|_| !method.can_order) {
            Some(order) => {
                Err(problem!(phrases::METHOD_LACKS, key.expr.span, &*method.name, format!("{order} options")))
            }
            None => Ok(kept),
        }
    }

    /// Checks the key's operator class, and any operator against it.
    pub(super) fn key_class(
        &mut self,
        key: NodeId,
        method: &AccessMethod,
        class: Option<&ast::Name>,
        operator: Option<&ast::Name>,
    ) -> Result<OperatorClass> {
        let class = self.operator_class(key, method, class)?;
        if let Some(operator) = operator {
            self.require_exclusion_operator(key, operator, &class)?;
        }
        Ok(class)
    }

    fn included_column(&self, new: &NewIndex, key: &ast::IndexKey) -> Result<String> {
        let span = key.expr.span;
        let column = bare_column(key).ok_or_else(|| problem!(phrases::INCLUDED_EXPRESSION, span))?;
        if position_of(self.catalog.columns(new.table), &column.text).is_none() && !is_system_column(&column.text) {
            let message = if new.role.is_constraint() { &definitions::NO_KEY_COLUMN } else { &errors::NO_COLUMN };
            return Err(problem!(*message, span, &column.text).for_want_of(Sort::Column, &column.text));
        }
        let collation = key.collation.as_ref().map(|_| "a collation".to_owned());
        let class = key.class.as_ref().map(|_| "an operator class".to_owned());
        match collation.or(class).or(key.order.map(|order| format!("{order} options"))) {
            Some(option) => Err(problem!(phrases::INCLUDED_OPTION, span, option)),
            None => Ok(column.text.clone()),
        }
    }

    /// Each partition checks only its own rows, so rows that could conflict must be in the same one.
    fn require_partition_columns(&self, table: TypeId, index: &Index, span: Span) -> Result<()> {
        let what = match index.role {
            IndexRole::Plain => return Ok(()),
            IndexRole::PrimaryKey => "PRIMARY KEY",
            IndexRole::Exclusion => "EXCLUDE",
            IndexRole::UniqueIndex | IndexRole::UniqueConstraint => "UNIQUE",
        };
        for part in self.catalog.partition_key(table).unwrap_or_default() {
            if part.name.is_empty() {
                return Err(problem!(phrases::PARTITION_EXPRESSION, span, what));
            }
            if !index.keys.iter().any(|key| key.term.column() == Some(&part.name)) {
                return Err(problem!(phrases::PARTITION_COLUMN_LACKING, span, what));
            }
        }
        Ok(())
    }

    pub(super) fn require_one_primary_key(&self, table: TypeId, role: IndexRole, span: Span) -> Result<()> {
        if role == IndexRole::PrimaryKey && self.catalog.primary_key(table).is_some() {
            return Err(problem!(definitions::TWO_PRIMARY_KEYS, span, self.table_name(table)));
        }
        Ok(())
    }

    fn index_name(&self, table: TypeId, attachment: &Attachment) -> String {
        let (stem, label) = match attachment.index().map(|index| (&*index.stem, index.role)) {
            Some((_, IndexRole::PrimaryKey)) | None => ("", "pkey"),
            Some((stem, IndexRole::UniqueConstraint)) => (stem, "key"),
            Some((stem, IndexRole::Exclusion)) => (stem, "excl"),
            Some((stem, _)) => (stem, "idx"),
        };
        self.generated_name(table, stem, label, attachment.registers())
    }

    /// The same index on another table, under a name generated for that one.
    pub(super) fn copy_index(&mut self, original: AttachmentId, table: TypeId) -> Option<AttachmentId> {
        let mut copy = self.catalog.attachment(original)?.clone();
        copy.name = self.index_name(table, &copy);
        let id = self.catalog.attach_copy(original, table, copy);
        self.mark_primary_key(id);
        Some(id)
    }

    fn give_to_partitions(&mut self, index: AttachmentId, span: Span) -> Result<()> {
        let partitions = self.catalog.partitions_of(index.table);
        self.give_index(partitions.into_iter().map(|partition| (index, partition)).collect(), span)
    }

    /// Gives each partition its parent's index, and so on down. One of its own that is the same will do.
    pub(super) fn give_index(&mut self, mut pending: Vec<(AttachmentId, TypeId)>, span: Span) -> Result<()> {
        pending.reverse();
        while let Some((parent, partition)) = pending.pop() {
            let wanted = self.catalog.attachment(parent).and_then(Attachment::index);
            let serves = |&(id, own): &(AttachmentId, &Index)| {
                self.catalog.parent_index(id).is_none() && wanted.is_some_and(|wanted| own.can_serve(wanted))
            };
            let own = self.catalog.indexes_of(partition).find(serves).map(|(id, _)| id);
            if let Some(wanted) = wanted.filter(|_| own.is_none()) {
                self.require_partition_columns(partition, wanted, span)?;
                self.require_one_primary_key(partition, wanted.role, span)?;
            }
            let Some(index) = own.or_else(|| self.copy_index(parent, partition)) else { continue };
            self.catalog.attach_index(index, parent);
            if own.is_none() {
                pending.extend(self.catalog.partitions_of(partition).into_iter().rev().map(|below| (index, below)));
            }
        }
        Ok(())
    }

    /// ALTER INDEX … ATTACH PARTITION
    pub(super) fn attach_index(&mut self, parent: AttachmentId, parent_name: &str, name: &ast::Name) -> Result<()> {
        let index = match self.named_index(name) {
            Err(missing) => return self.refuse_unless_in_doubt(as_missing_relation(missing)),
            Ok(index) => index,
        };
        let is_of_partition = self.catalog.parents_of(index.table).any(|table| table == parent.table);
        if !is_of_partition || self.catalog.parent_index(index).is_some_and(|other| other != parent) {
            return Err(problem!(phrases::INDEX_NOT_OF_PARTITION, name.span, &name.name, parent_name));
        }
        let [own, wanted] = [index, parent].map(|id| self.catalog.attachment(id).and_then(Attachment::index));
        if own.zip(wanted).is_some_and(|(own, wanted)| !own.can_serve(wanted)) {
            return Err(problem!(phrases::INDEXES_DIFFER, name.span, &name.name, parent_name));
        }
        self.catalog.attach_index(index, parent);
        Ok(())
    }

    /// Whether CREATE INDEX, or a constraint, has taken the name in this schema.
    pub(super) fn is_index_name(&self, schema: SchemaId, name: &str) -> bool {
        self.system.policy().checks_attachments && self.catalog.find_in_schema(schema, Register::Index, name).is_some()
    }
}

impl NewIndex<'_> {
    /// The index, less what must be checked.
    fn outline(&self) -> Index {
        let mut labels: Vec<String> = Vec::new();
        for key in self.body.keys.iter().chain(&self.body.include).take(MAX_KEYS) {
            labels.push(numbered_name(key_label(key), &|label| labels.iter().any(|other| other == label)));
        }
        Index {
            role: self.role,
            method: self.body.method.as_ref().map_or("btree", |method| &method.text).into(),
            keys: Vec::new(),
            include: Vec::new(),
            predicate: None,
            is_deferrable: self.options.is_deferrable,
            is_temporal: self.options.is_temporal,
            stem: labels.join("_"),
        }
    }
}

/// ALTER INDEX looks for any relation, and says so.
pub(super) fn as_missing_relation(mut problem: Problem) -> Problem {
    if problem.is(&phrases::NO_INDEX) {
        problem.message = &errors::NO_RELATION;
    }
    problem
}

fn bare_column(key: &ast::IndexKey) -> Option<&ast::Ident> {
    match &key.expr.kind {
        ast::ExprKind::Column(path) if path.len() == 1 => path.first(),
        _ => None,
    }
}

fn key_label(key: &ast::IndexKey) -> &str {
    Some(column_name(&key.expr)).filter(|&name| name != "?column?").unwrap_or("expr")
}

/// A name to keep in the catalog, where its place in one statement means nothing.
fn placeless(name: &ast::Name) -> ast::Name {
    ast::Name { span: Span::default(), ..name.clone() }
}
