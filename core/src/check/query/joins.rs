//! Joins. USING and NATURAL merge each pair of columns into one, of their common type.

use super::from::aliased;
use crate::catalog::TypeId;
use crate::check::expr::operator_name;
use crate::check::scope::{Access, Column, Item};
use crate::check::{CallSite, Checker, Clause};
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Result, Sort, problem};
use crate::span::Span;
use crate::syntax::ast::{self, JoinCondition, JoinKind};
use crate::tree::{CallForm, Collated, Construct, NodeKind};

impl Checker<'_> {
    pub(super) fn join(&mut self, join: &ast::Join, alias: Option<&ast::Alias>, span: Span) -> Result<()> {
        let (left_optional, right_optional) = optional_sides(join.kind);
        let (first, references) = (self.level().items.len(), self.self_references.len());
        self.source(&join.left)?;
        if left_optional {
            self.forbid_self_references(references, "within an outer join")?;
        }
        let (second, references) = (self.level().items.len(), self.self_references.len());
        let unreachable = if left_optional { first..second } else { 0..0 };
        self.with_access(unreachable, Access::Forbidden, |checker| checker.source(&join.right))?;
        if right_optional {
            self.forbid_self_references(references, "within an outer join")?;
        }
        self.check_distinct_names(first, second, join.right.span)?;
        if let JoinCondition::On(condition) = &join.condition {
            self.with_access(0..first, Access::Hidden, |checker| {
                checker.in_clause(Clause::plain("JOIN conditions"), |checker| {
                    checker.after_keyword("ON", |checker| checker.condition(condition, "JOIN/ON"))
                })
            })?;
        }
        self.finish_join(join, alias, first, second, span)
    }

    /// The left side's items start at `first` and the right side's at `second`. The last of each has that side's columns.
    #[inline(never)]
    fn finish_join(
        &mut self,
        join: &ast::Join,
        alias: Option<&ast::Alias>,
        first: usize,
        second: usize,
        span: Span,
    ) -> Result<()> {
        let items = &self.level().items;
        let (mut left, mut right) = (items[second - 1].columns.clone(), items[items.len() - 1].columns.clone());
        let mut item = self.new_item("", &[], None, span)?;
        self.spend((left.len() + right.len()) / 4, span)?;
        let (names, using_alias) = match &join.condition {
            JoinCondition::Using { columns, alias } => (columns.clone(), alias.as_ref()),
            JoinCondition::Natural => {
                let shared = left.iter().filter(|column| right.iter().any(|other| other.name == column.name));
                (shared.map(|column| ast::Ident { span, text: column.name.clone(), quoted: false }).collect(), None)
            }
            JoinCondition::Cross | JoinCondition::On(_) => (Vec::new(), None),
        };
        for name in &names {
            if item.columns.iter().any(|merged| merged.name == name.text) {
                return Err(problem!(errors::USING_REPEATED, name.span, &name.text));
            }
            let pair = [take_column(&mut left, name, "left")?, take_column(&mut right, name, "right")?];
            let merged = self.merge_columns(pair, join.kind, (item.id, item.columns.len()), name.span)?;
            item.columns.push(merged);
        }
        let merged = item.clone();
        let (left_optional, right_optional) = optional_sides(join.kind);
        let items = &mut self.level().items;
        let (left_items, right_items) = items[first..].split_at_mut(second - first);
        for (optional, side_items, columns) in [(left_optional, left_items, left), (right_optional, right_items, right)]
        {
            let start = item.columns.len();
            item.columns.extend(columns);
            for inner in side_items.iter_mut() {
                inner.columns_visible = false;
                inner.name_visible &= alias.is_none();
            }
            if optional {
                let inner_columns =
                    side_items.iter_mut().filter(|inner| inner.name_visible).flat_map(|inner| &mut inner.columns);
                inner_columns
                    .chain(&mut item.columns[start..])
                    .for_each(|column| column.make_nullable(&rules::OUTER_JOIN));
            }
        }
        if let Some(name) = using_alias.filter(|_| alias.is_none()) {
            items.push(Item {
                name: name.text.clone(),
                aliased: true,
                name_visible: true,
                columns_visible: false,
                ..merged
            });
            let last = items.len() - 1;
            self.check_distinct_names(first, last, name.span)?;
        }
        let item = aliased(item, alias, "join expression", span)?;
        self.level().items.push(item);
        Ok(())
    }

    /// `own` is the place of the merged column in the join, for when it is not simply one of the two.
    fn merge_columns(&mut self, pair: [Column; 2], kind: JoinKind, own: (u32, usize), span: Span) -> Result<Column> {
        let depth = self.depth();
        let nodes = |checker: &mut Self| -> Result<_> {
            Ok(vec![
                checker.node_for_column(pair[0].clone(), depth, span)?,
                checker.node_for_column(pair[1].clone(), depth, span)?,
            ])
        };
        let inputs = nodes(self)?;
        let unified = self.unify(Construct::JoinUsing, inputs.clone(), span);
        // Whichever is resolved first has its error reported when both fail.
        if let Err(problem) = &unified
            && !self.system.policy().using_compares_first
        {
            return Err(problem.clone());
        }
        let operands = nodes(self)?;
        let comparison = self.call(CallSite::new(&operator_name("=", span), CallForm::Infix, operands, span))?;
        self.demand(comparison, TypeId::BOOL, "JOIN/USING")?;
        let merged = self.add(unified?.into_node(span, NodeKind::Merged))?;
        let (left_optional, right_optional) = optional_sides(kind);
        let ty = self
            .ty(merged)
            .nullable_if((pair[0].ty.nullable || left_optional) && (pair[1].ty.nullable || right_optional));
        let unchanged = |column: &Column| (column.ty.id, column.ty.modifier) == (ty.id, ty.modifier);
        let [left, right] = pair;
        let takes_right =
            kind == JoinKind::Right || (kind == JoinKind::Inner && !unchanged(&left) && unchanged(&right));
        let kept = if takes_right { right } else { left };
        if kind != JoinKind::Full && unchanged(&kept) {
            return Ok(Column { ty, ..kept });
        }
        let parts = if kind == JoinKind::Full { &inputs[..] } else { &inputs[usize::from(takes_right)..][..1] };
        self.level().merged.extend(parts.iter().map(|&part| (own, part)));
        let collation = Collated::Like(if kind == JoinKind::Full { merged } else { parts[0] });
        Ok(Column { ty, collation, origin: own, relation: None, source: None, ..kept })
    }
}

/// Whether the left side, and the right, may be missing from a row.
fn optional_sides(kind: JoinKind) -> (bool, bool) {
    (matches!(kind, JoinKind::Right | JoinKind::Full), matches!(kind, JoinKind::Left | JoinKind::Full))
}

fn take_column(columns: &mut Vec<Column>, name: &ast::Ident, side: &str) -> Result<Column> {
    let position = columns.iter().position(|column| column.name == name.text);
    let column = columns.remove(position.ok_or_else(|| {
        problem!(errors::USING_MISSING, name.span, &name.text, side).for_want_of(Sort::Column, &name.text)
    })?);
    if columns.iter().any(|other| other.name == name.text) {
        return Err(problem!(errors::USING_AMBIGUOUS, name.span, &name.text, side));
    }
    Ok(column)
}
