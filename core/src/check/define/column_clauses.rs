//! A column has a default, an identity or a generation expression: one at most, which must suit its parent's.

use super::constraints::can_be_identity;
use crate::catalog::{Attachment, AttachmentKind, Field, Filled, RelationKind, TypeId, position_of};
use crate::check::{Checker, not_modelled};
use crate::phrases::{attachments, generated as phrases};
use crate::problem::{Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Change, ConstraintKind, Filling, TableElement};

/// How the server speaks of each `Filling`: alone, and repeated.
const FILLINGS: [(&str, &str); 3] = [
    ("default", "default values specified"),
    ("identity", "identity specifications"),
    ("generation expression", "generation clauses specified"),
];

/// The column's clauses that give it a value, in the order in which the server meets them.
fn fillings(column: &ast::Column) -> impl Iterator<Item = (Filling, Span)> {
    let written = column.constraints.iter().filter_map(|constraint| match constraint.kind {
        ConstraintKind::Default(_) => Some((Filling::Default, constraint.span)),
        ConstraintKind::Identity { .. } => Some((Filling::Identity, constraint.span)),
        ConstraintKind::Generated { .. } => Some((Filling::Expression, constraint.span)),
        _ => None,
    });
    written.chain(column.serial.then_some((Filling::Default, column.name.span)))
}

fn require_one_filling(column: &ast::Column, table: &str) -> Result<()> {
    let mut all = fillings(column);
    let (Some((first, _)), Some((second, span))) = (all.next(), all.next()) else { return Ok(()) };
    let (earlier, later) = ((first as usize).min(second as usize), (first as usize).max(second as usize));
    Err(match first == second {
        true => problem!(phrases::REPEATED, span, FILLINGS[earlier].1, &column.name.text, table),
        false => problem!(phrases::BOTH, span, FILLINGS[earlier].0, FILLINGS[later].0, &column.name.text, table),
    })
}

impl Checker<'_> {
    /// The clauses of a new table's columns, against each other and against the columns that it inherits.
    pub(super) fn require_fitting_fillings(&self, table: &ast::CreateTable, inherited: &[Field]) -> Result<()> {
        let policy = self.system.policy();
        for element in table.elements.iter().filter(|_| policy.knows_volatility) {
            let TableElement::Column(column) = element else { continue };
            require_one_filling(column, &table.relation.name.name)?;
            let Some((filling, span)) = fillings(column).next() else { continue };
            let what = if filling == Filling::Identity { "identity" } else { "generated" };
            if filling != Filling::Default && table.of_type.is_some() {
                return Err(problem!(phrases::NOT_ON, span, what, "typed tables"));
            }
            let is_for_partitions =
                filling == Filling::Default || filling == Filling::Expression && policy.children_share_generation;
            if table.bounds.is_some() && !is_for_partitions {
                return Err(problem!(phrases::NOT_ON, span, what, "partitions"));
            }
            let name = &column.name.text;
            let Some(parent) = position_of(inherited, name).map(|position| inherited[position].filled) else {
                continue;
            };
            if table.bounds.is_some() && !policy.children_share_generation {
                continue;
            }
            let is_virtual =
                |it: &ast::Constraint| matches!(it.kind, ConstraintKind::Generated { is_virtual: true, .. });
            return Err(match (parent.is_generated(), filling) {
                (generated, Filling::Expression) if generated != policy.children_share_generation => {
                    problem!(phrases::CHILD_GENERATES, span, name)
                }
                (true, Filling::Expression)
                    if column.constraints.iter().any(is_virtual) != (parent == Filled::Virtual) =>
                {
                    problem!(phrases::CHILD_KIND, span, name)
                }
                (true, Filling::Default | Filling::Identity) => {
                    problem!(phrases::CHILD_FILLS, span, name, FILLINGS[filling as usize].0)
                }
                _ => continue,
            });
        }
        Ok(())
    }

    /// For a table that becomes a child or a partition.
    pub(super) fn require_same_generation(&self, own: &Field, parents: &Field, span: Span) -> Result<()> {
        let (policy, name) = (self.system.policy(), &*own.name);
        match (own.filled.is_generated(), parents.filled.is_generated()) {
            _ if !policy.knows_volatility => Ok(()),
            (false, true) => Err(problem!(phrases::ATTACHED_MUST, span, name, "be")),
            (true, false) if policy.children_share_generation => {
                Err(problem!(phrases::ATTACHED_MUST, span, name, "not be"))
            }
            (true, true) if own.filled != parents.filled => Err(problem!(phrases::ATTACHED_KIND, span, name)),
            _ => Ok(()),
        }
    }

    /// Fails if the change would add or set an identity or a generation expression that does not suit its column.
    pub(super) fn require_fitting_change(&mut self, table: TypeId, only: bool, change: &Change) -> Result<()> {
        if !self.system.policy().knows_volatility || self.catalog.get(table).relation != Some(RelationKind::Table) {
            return Ok(());
        }
        let refusal = match change {
            Change::AddColumn { column, .. } if self.column_of(table, &column.name.text).is_none() => {
                return require_one_filling(column, self.table_name(table));
            }
            Change::AddConstraint(ast::Constraint {
                kind: ConstraintKind::Identity { is_new, .. }, columns, ..
            }) => columns.first().and_then(|column| self.unfit_for_identity(table, column, *is_new)),
            Change::DropFilling { name, filling: Filling::Expression, .. } => self.keeps_expression(table, only, name),
            Change::SetExpression(column, _) => self.unfit_for_expression(table, column),
            _ => None,
        };
        refusal.map_or(Ok(()), |refusal| self.refuse_unless_changed(refusal))
    }

    fn keeps_expression(&self, table: TypeId, only: bool, column: &ast::Ident) -> Option<Problem> {
        let (filled, span) = (self.column_of(table, &column.text)?.filled, column.span);
        let mut parents = self.catalog.parents_of(table).filter(|&parent| self.catalog.get(parent).relation.is_some());
        if only && self.catalog.with_descendants(table).len() > 1 {
            Some(problem!(phrases::DROP_IN_CHILDREN, span))
        } else if parents.any(|parent| self.column_of(parent, &column.text).is_some()) {
            Some(problem!(phrases::DROP_INHERITED, span))
        } else {
            (filled == Filled::Virtual).then(|| problem!(phrases::NOT_FOR_VIRTUAL, span, "DROP", ""))
        }
    }

    /// For a column that two parents have.
    pub(super) fn require_one_generation(&mut self, first: Filled, second: &Field, span: Span) -> Result<()> {
        if !self.system.policy().knows_volatility || !first.is_generated() && !second.filled.is_generated() {
            return Ok(());
        }
        if first != second.filled {
            return Err(problem!(phrases::PARENTS_CONFLICT, span, &*second.name));
        }
        self.not_checked(not_modelled("whether two parents generate a column alike", span));
        Ok(())
    }

    fn unfit_for_identity(&self, table: TypeId, column: &ast::Ident, is_new: bool) -> Option<Problem> {
        let field = self.column_of(table, &column.text)?;
        let (message, fault) = match field.filled {
            filled if !is_new && !filled.is_identity() => (&attachments::COLUMN_IS_NOT, "an identity"),
            _ if !is_new || !can_be_identity(field.ty) => return None,
            _ if field.ty.nullable => {
                (&phrases::NOT_FOR_IDENTITY, "must be declared NOT NULL before identity can be added")
            }
            Filled::Null => return None,
            filled if filled.is_identity() => (&phrases::NOT_FOR_IDENTITY, "is already an identity column"),
            _ => (&phrases::NOT_FOR_IDENTITY, "already has a default value"),
        };
        Some(problem!(*message, column.span, &column.text, self.table_name(table), fault))
    }

    fn unfit_for_expression(&self, table: TypeId, column: &ast::Ident) -> Option<Problem> {
        let is_check = |(_, it): (_, &Attachment)| matches!(it.kind, AttachmentKind::Check { .. });
        match self.column_of(table, &column.text)?.filled {
            Filled::Virtual
                if !self.system.policy().rechecks_virtual_columns
                    && self.catalog.attachments_of(table).any(is_check) =>
            {
                Some(problem!(phrases::NOT_FOR_VIRTUAL, column.span, "SET", " in tables with check constraints"))
            }
            Filled::Virtual | Filled::Generated => None,
            _ => Some(problem!(
                attachments::COLUMN_IS_NOT,
                column.span,
                &column.text,
                self.table_name(table),
                "a generated"
            )),
        }
    }
}
