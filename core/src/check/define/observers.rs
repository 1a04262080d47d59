//! Statistics objects and publications. Their expressions are typed, but they themselves are not kept.

use crate::catalog::{Filled, RelationKind, TypeId, position_of};
use crate::check::{Checker, Clause, not_modelled};
use crate::phrases::{errors, utilities as phrases};
use crate::problem::{Cause, Result, Sort, problem};
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Node, NodeKind, Resolution};

const STATISTICS: Clause = Clause::standalone("statistics expressions", "statistics expression");

impl Checker<'_> {
    pub(super) fn create_statistics(&mut self, name: Option<Span>, keys: &[ast::Expr], on: &ast::Name) -> Result<()> {
        let table = self.own_relation(on)?;
        if !matches!(self.catalog.get(table).relation, Some(RelationKind::Table | RelationKind::MaterializedView)) {
            return Err(problem!(phrases::STATISTICS_KIND, on.span, &on.name));
        }
        for key in keys {
            self.unless_unmodelled(&mut |checker| {
                let node = checker.after_keyword("ON", |checker| checker.expr_on(table, STATISTICS, key))?;
                let ty = checker.ty(node);
                let sorts = checker.system.is_comparable(checker.catalog, ty, Need::Ordering);
                let refusal = match &checker.analysis[node].kind {
                    NodeKind::Column(column) if keys.len() == 1 => {
                        let field = column.position.and_then(|position| checker.catalog.columns(table).get(position));
                        let is_virtual = field.is_some_and(|field| field.filled == Filled::Virtual);
                        return if is_virtual { Ok(()) } else { Err(problem!(phrases::STATISTICS_OF_ONE, key.span)) };
                    }
                    _ if sorts || keys.len() == 1 => return Ok(()),
                    NodeKind::Column(column) => problem!(phrases::STATISTICS_COLUMN, key.span, &column.name),
                    _ => problem!(phrases::STATISTICS_EXPRESSION, key.span),
                };
                Err(refusal.because(Cause::NotComparable(node)))
            })?;
        }
        name.into_iter().for_each(|name| self.not_checked(not_modelled("the name of a statistics object", name)));
        Ok(())
    }

    pub(super) fn publish(&mut self, name: Span, tables: &[ast::PublishedTable]) -> Result<()> {
        for published in tables {
            let table = self.relation(&published.name)?;
            if let Some(filter) = &published.filter {
                self.unless_unmodelled(&mut |checker| checker.row_filter(table, filter))?;
            }
            let is_missing = |column: &&ast::Ident| position_of(self.catalog.columns(table), &column.text).is_none();
            if let Some(ast::Ident { span, text, .. }) = published.columns.iter().find(is_missing) {
                return Err(
                    problem!(errors::NO_COLUMN_OF, *span, text, &published.name.name).for_want_of(Sort::Column, text)
                );
            }
        }
        self.not_checked(not_modelled("the publication itself", name));
        Ok(())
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
            Some(node) => Err(problem!(phrases::ROW_FILTER, node.span).hinting(&phrases::ONLY_BUILT_IN, alloc::vec![])),
            None => self.require_immutable(root, &phrases::ROW_FILTER),
        }
    }
}
