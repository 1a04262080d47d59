//! Generated columns: what their expressions may use, and what may be built on them.

use crate::catalog::{CastMethod, Field, Filled, Index, IndexRole, Object, SchemaId, TypeId, TypeKind, position_of};
use crate::check::scope::is_system_column;
use crate::check::volatility::Purpose;
use crate::check::{Checker, Clause};
use crate::phrases::generated as phrases;
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{NodeId, NodeKind};

const GENERATED: Clause = Clause::standalone("column generation expressions", "column generation expression");

impl Checker<'_> {
    /// Checks the expression of a column that is already marked as generated, and notes what it depends on.
    pub(super) fn generate(&mut self, table: TypeId, column: &ast::Ident, value: &ast::Expr) -> Result<()> {
        let Some(field) = self.column_of(table, &column.text).cloned() else { return Ok(()) };
        self.require_virtual_type(&field, column.span)?;
        let start = self.next_node();
        let mut used = set_of([]);
        self.unless_unmodelled(&mut |checker| {
            checker.after_keyword("GENERATED", |checker| {
                let node = checker.expr_on(table, GENERATED, value)?;
                checker.require_plain_columns(table, start)?;
                let unchecked = checker.analysis.not_checked.len();
                checker.require_immutable_for(Purpose::Generation, node, &phrases::MUTABLE)?;
                // Unless that was decided, which error comes first is not known.
                if field.filled == Filled::Virtual && checker.analysis.not_checked.len() == unchecked {
                    checker.require_built_in(node)?;
                }
                checker.store_default(&field.name, field.ty, node)
            })?;
            used = checker.used_since(start);
            Ok(())
        })?;
        for member in self.catalog.with_descendants(table) {
            let generated = Object::Column(member, column.text.clone());
            self.catalog.forget_declared(&generated);
            for used in &used {
                match used {
                    Object::Column(_, name) => {
                        self.catalog.add_use(generated.clone(), Object::Column(member, name.clone()))
                    }
                    _ if self.system.policy().generated_columns_restrict => {
                        self.catalog.add_use(generated.clone(), used.clone())
                    }
                    _ => self.catalog.add_owner(generated.clone(), used.clone()),
                }
            }
        }
        Ok(())
    }

    pub(super) fn column_of(&self, table: TypeId, name: &str) -> Option<&Field> {
        let fields = self.catalog.columns(table);
        position_of(fields, name).map(|position| &fields[position])
    }

    /// The columns that the nodes from `start` on read, where a whole row has no name, and `(row).field` is the column.
    pub(super) fn columns_read(&self, table: TypeId, start: NodeId) -> Vec<(&str, NodeId)> {
        let mut read: Vec<(&str, NodeId)> = Vec::new();
        for (node, id) in self.nodes_since(start).iter().zip((start.0..).map(NodeId)) {
            match (&node.kind, read.last_mut()) {
                (NodeKind::Column(column), _) => read.push((&column.name, id)),
                (NodeKind::Field { position }, Some(last)) if last.0.is_empty() && node.children == [last.1] => {
                    *last = (self.catalog.columns(table).get(*position).map_or("", |field| &field.name), id);
                }
                _ => {}
            }
        }
        read
    }

    fn require_plain_columns(&self, table: TypeId, start: NodeId) -> Result<()> {
        if !self.system.policy().knows_volatility {
            return Ok(());
        }
        let read = self.columns_read(table, start);
        let system = read.iter().find(|(name, _)| is_system_column(name) && *name != "tableoid");
        let is_generated = |name| self.column_of(table, name).is_some_and(|field| field.filled.is_generated());
        let (message, (name, node)) =
            match (system, read.iter().find(|(name, _)| name.is_empty() || is_generated(name))) {
                (Some(&read), _) => (&phrases::READS_SYSTEM_COLUMN, read),
                (_, Some(&read)) => {
                    (if read.0.is_empty() { &phrases::READS_ROW } else { &phrases::READS_GENERATED }, read)
                }
                _ => return Ok(()),
            };
        Err(problem!(*message, self.span(node), name).because(Cause::At(node)))
    }

    /// From the root down, as the server looks.
    fn require_built_in(&self, root: NodeId) -> Result<()> {
        let (catalog, mut pending) = (&*self.catalog, vec![root]);
        while let Some(id) = pending.pop().filter(|_| self.system.policy().knows_volatility) {
            let node = &self.analysis[id];
            let function = node.resolution().and_then(|call| call.routine()).map(|it| catalog.function_behind(it));
            let calls_own = match (&node.kind, &node.children[..]) {
                (NodeKind::Cast(cast), &[operand])
                    if cast.method == CastMethod::Function && self.is_pinned(node.ty.id) =>
                {
                    catalog.own_cast(catalog.base(self.ty(operand).id), node.ty.id).is_some()
                }
                // It runs the input or output function of the type.
                (NodeKind::Cast(cast), &[operand]) if cast.method == CastMethod::Text => {
                    [self.ty(operand).id, node.ty.id].iter().any(|&ty| catalog.extension_type(ty).is_some())
                }
                _ => function.is_some_and(|it| {
                    !catalog.is_builtin_routine(it) || catalog.routine(it).schema != SchemaId::BUILTIN
                }),
            };
            if calls_own || !self.is_pinned(node.ty.id) {
                let refusal = problem!(phrases::USES_OWN, node.span, if calls_own { "function" } else { "type" });
                return Err(refusal.because(Cause::At(id)).hinting(&phrases::ONLY_BUILT_IN, Vec::new()));
            }
            pending.extend(node.children.iter().rev());
        }
        Ok(())
    }

    /// Whether the server is compiled with the type. It makes `information_schema` as a user would.
    fn is_pinned(&self, id: TypeId) -> bool {
        self.catalog.is_builtin(id) && self.catalog.get(id).schema == SchemaId::BUILTIN
    }

    pub(super) fn require_virtual_type(&self, column: &Field, span: Span) -> Result<()> {
        let id = column.ty.id;
        if column.filled != Filled::Virtual || self.is_pinned(id) || !self.system.policy().knows_volatility {
            return Ok(());
        }
        let is_domain = matches!(self.catalog.kind(self.catalog.element(id).unwrap_or(id)), TypeKind::Domain { .. });
        let refusal =
            problem!(phrases::VIRTUAL_TYPE, span, &*column.name, if is_domain { "domain" } else { "user-defined" });
        Err(refusal.hinting(&phrases::ONLY_BUILT_IN, Vec::new()))
    }

    pub(super) fn require_stored_columns(&self, table: TypeId, index: &Index, span: Span) -> Result<()> {
        let is_virtual = |name: &&str| self.column_of(table, name).is_some_and(|field| field.filled == Filled::Virtual);
        let Some(name) = index.all_columns().find(is_virtual) else { return Ok(()) };
        let what = match index.role {
            IndexRole::PrimaryKey => "primary keys",
            role if role.is_constraint() => "unique constraints",
            _ => "indexes",
        };
        Err(problem!(phrases::ON_VIRTUAL, span, what).hinting(&phrases::NOTHING_STORED, facts![name]))
    }

    /// A foreign key must store its columns, and cannot write to a generated one.
    pub(super) fn require_referring_columns(
        &self,
        table: TypeId,
        columns: &[ast::Ident],
        writes_on: Option<&str>,
    ) -> Result<()> {
        for column in columns.iter().filter(|_| self.system.policy().knows_volatility) {
            match (self.column_of(table, &column.text).map(|field| field.filled), writes_on) {
                (Some(filled), Some(event)) if filled.is_generated() => {
                    return Err(problem!(phrases::KEY_ACTION, column.span, event));
                }
                (Some(Filled::Virtual), _) => {
                    let refusal = problem!(phrases::ON_VIRTUAL, column.span, "foreign key constraints");
                    return Err(refusal.hinting(&phrases::NOTHING_STORED, facts![&column.text]));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
