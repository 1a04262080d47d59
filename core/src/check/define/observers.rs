//! Statistics objects and publications. Their expressions are typed, and they are kept for the columns that they use.

use crate::catalog::{
    Attachment, AttachmentId, AttachmentKind, Filled, Object, Register, RelationKind, Term, TypeId, position_of,
};
use crate::check::{Checker, Clause, not_modelled};
use crate::phrases::{errors, utilities as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Result, Sort, problem};
use crate::resolve::comparable::Need;
use crate::syntax::ast::{self, ObserverChange};
use crate::tree::{Node, NodeId, NodeKind, Resolution};

const STATISTICS: Clause = Clause::standalone("statistics expressions", "statistics expression");

impl Checker<'_> {
    pub(super) fn create_statistics(
        &mut self,
        name: Option<&ast::Name>,
        keys: &[ast::Expr],
        on: &ast::Name,
    ) -> Result<()> {
        let table = self.own_relation(on)?;
        if !matches!(self.catalog.get(table).relation, Some(RelationKind::Table | RelationKind::MaterializedView)) {
            return Err(problem!(phrases::STATISTICS_KIND, on.span, &on.name));
        }
        let mut terms = Vec::new();
        for key in keys {
            let node = self.unless_unmodelled(&mut |checker| {
                let node = checker.after_keyword("ON", |checker| checker.expr_on(table, STATISTICS, key))?;
                match &checker.analysis[node].kind {
                    _ if keys.len() > 1 => checker.require_sortable_statistic(node)?,
                    NodeKind::Column(column) => {
                        let field = column.position.and_then(|position| checker.catalog.columns(table).get(position));
                        if field.is_none_or(|field| field.filled != Filled::Virtual) {
                            return Err(problem!(phrases::STATISTICS_OF_ONE, key.span));
                        }
                    }
                    _ => {}
                }
                Ok(node)
            })?;
            terms.push(node.map(|node| self.term(node)).unwrap_or_default());
        }
        name.into_iter().for_each(|name| self.not_checked(not_modelled("the name of a statistics object", name.span)));
        let stem: Vec<&str> = terms.iter().map(|term| term.column().unwrap_or("expr")).collect();
        let generated = || self.generated_name(table, &stem.join("_"), "stat", &[Register::Statistics]);
        let name = name.map_or_else(generated, |name| name.name.clone());
        if self.catalog.find_attachment(table, Register::Statistics, &name).is_none() {
            let columns: Vec<&str> = terms.iter().flat_map(Term::columns).collect();
            self.catalog.attach(table, Attachment { name, kind: AttachmentKind::Statistics(terms.clone()) }, &columns);
        }
        Ok(())
    }

    /// Statistics on several keys sort by each.
    pub(super) fn require_sortable_statistic(&self, key: NodeId) -> Result<()> {
        let refusal = match &self.analysis[key].kind {
            _ if self.system.is_comparable(self.catalog, self.ty(key), Need::Ordering) => return Ok(()),
            NodeKind::Column(column) => problem!(phrases::STATISTICS_COLUMN, self.span(key), &column.name),
            _ => problem!(phrases::STATISTICS_EXPRESSION, self.span(key)),
        };
        Err(refusal.because(Cause::NotComparable(key)))
    }

    pub(super) fn publish(&mut self, name: &ast::Ident, replaces: bool, tables: &[ast::PublishedTable]) -> Result<()> {
        let mut entries = Vec::new();
        for published in tables {
            let (table, start) = (self.relation(&published.name)?, self.next_node());
            if let Some(filter) = &published.filter {
                self.unless_unmodelled(&mut |checker| checker.row_filter(table, filter))?;
            }
            let is_missing = |column: &&ast::Ident| position_of(self.catalog.columns(table), &column.text).is_none();
            if let Some(ast::Ident { span, text, .. }) = published.columns.iter().find(is_missing) {
                return Err(
                    problem!(errors::NO_COLUMN_OF, *span, text, &published.name.name).for_want_of(Sort::Column, text)
                );
            }
            let mut used = self.used_since(start);
            used.extend(published.columns.iter().map(|column| Object::Column(table, column.text.clone())));
            entries.push((table, used));
        }
        let is_replaced = |id: &AttachmentId| replaces || entries.iter().any(|(table, _)| *table == id.table);
        for old in
            self.catalog.attachments_named(Register::Publication, &name.text).filter(is_replaced).collect::<Vec<_>>()
        {
            self.catalog.remove(&Object::Attachment(old));
        }
        for (table, used) in entries.into_iter().filter(|(_, used)| !used.is_empty()) {
            let id = self.catalog.attach(
                table,
                Attachment { name: name.text.clone(), kind: AttachmentKind::Publication },
                &[],
            );
            used.into_iter().for_each(|used| self.catalog.add_use(Object::Attachment(id), used));
        }
        self.not_checked(not_modelled("the publication itself", name.span));
        Ok(())
    }

    /// A name that is not known is passed over: a publication is kept only where it uses some column.
    pub(super) fn change_observers(&mut self, are_publications: bool, names: &[ast::Name], change: &ObserverChange) {
        let register = if are_publications { Register::Publication } else { Register::Statistics };
        let named = names.iter().flat_map(|name| self.catalog.attachments_named(register, &name.name));
        for id in named.collect::<Vec<_>>() {
            match change {
                ObserverChange::Rename(new) => {
                    self.catalog.edit_attachment(id, &mut |it| it.name.clone_from(&new.text))
                }
                ObserverChange::DropTables(tables)
                    if tables.iter().all(|name| self.relation(name).ok() != Some(id.table)) => {}
                ObserverChange::Drop | ObserverChange::DropTables(_) => self.catalog.remove(&Object::Attachment(id)),
            }
        }
    }

    /// It runs while the log is decoded, so it may use only what is built in and immutable.
    fn row_filter(&mut self, table: TypeId, filter: &ast::Expr) -> Result<()> {
        let start = self.next_node();
        let root = self.condition_on(table, Clause::WHERE, "PUBLICATION WHERE", filter)?;
        let is_own = |node: &&Node| {
            !self.catalog.is_builtin(node.ty.id)
                || matches!(node.kind, NodeKind::Subquery(..))
                || node
                    .resolution()
                    .and_then(Resolution::routine)
                    .is_some_and(|id| !self.catalog.is_builtin_routine(id))
        };
        match self.nodes_since(start).iter().find(is_own) {
            Some(node) => Err(problem!(phrases::ROW_FILTER, node.span).hinting(&phrases::ONLY_BUILT_IN, Vec::new())),
            None => self.require_immutable(root, &phrases::ROW_FILTER),
        }
    }
}
