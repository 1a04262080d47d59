//! The keys of ORDER BY, GROUP BY and DISTINCT ON, which may name or number an output column.

use crate::catalog::Object;
use crate::check::{CallSite, Checker, Clause, Outcome};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Fact, Result, facts, problem};
use crate::resolve::casts::is_binary_coercible;
use crate::resolve::comparable::Need;
use crate::syntax::ast::{self, ExprKind};
use crate::tree::{CallForm, Keyed, NodeId, OutputColumn, Plan, PlanId, SortColumn};

/// `None` if the key is no output column, or has an operator of its own.
pub(super) fn sort_column(key: &ast::SortKey, position: Option<usize>) -> Option<SortColumn> {
    let position = position.filter(|_| key.using.is_none())?;
    Some(SortColumn { position, descending: key.descending, nulls_first: key.nulls_first })
}

impl Checker<'_> {
    pub(super) fn sort_key(
        &mut self,
        key: &ast::SortKey,
        columns: &mut [OutputColumn],
    ) -> Result<(NodeId, Option<usize>)> {
        let (node, position) = self.key(&key.expr, "ORDER BY", columns)?;
        Ok((self.sortable(node, key)?, position))
    }

    pub(super) fn sorted_plan(&mut self, input: PlanId, keys: Vec<Option<SortColumn>>) -> PlanId {
        if keys.is_empty() {
            return input;
        }
        let keys: Option<Vec<SortColumn>> = keys.into_iter().collect();
        self.plan(keys.map_or(Plan::Opaque, |keys| Plan::Sort { input, keys }))
    }

    /// The node for a key, and the output column that it is the same as, if any. An untyped key becomes text.
    pub(super) fn key(
        &mut self,
        expr: &ast::Expr,
        clause: &'static str,
        columns: &mut [OutputColumn],
    ) -> Result<(NodeId, Option<usize>)> {
        if let Some(position) = self.output_named_by(expr, clause, columns)? {
            self.settle(&mut columns[position])?;
            return Ok((columns[position].node, Some(position)));
        }
        let allowed = if clause == "GROUP BY" {
            Clause::plain(clause).with_sets()
        } else {
            Clause { name: clause, ..Clause::SELECT }
        };
        let node = self.expr_in(allowed, expr)?;
        let position = columns.iter().position(|column| self.is_same(self.analysis.written(column.node), node));
        if let Some(position) = position {
            self.settle(&mut columns[position])?;
        }
        Ok((self.fall_back_to_text(node)?, position))
    }

    fn output_named_by(
        &self,
        expr: &ast::Expr,
        clause: &'static str,
        columns: &[OutputColumn],
    ) -> Result<Option<usize>> {
        match &expr.kind {
            ExprKind::Column(path) if path.len() == 1 => {
                // GROUP BY prefers a column of FROM to an output column; the others prefer the output.
                if clause == "GROUP BY" && self.find_column(&path[0], self.depth())?.is_some() {
                    return Ok(None);
                }
                let mut named = (0..columns.len()).filter(|&position| columns[position].name == path[0].text);
                let first = named.next();
                if first.is_some_and(|first| named.any(|other| !self.is_same(columns[first].node, columns[other].node)))
                {
                    return Err(problem!(errors::AMBIGUOUS_OUTPUT, expr.span, clause, &path[0].text));
                }
                Ok(first)
            }
            ExprKind::Literal(literal) => {
                let number =
                    if let ast::Literal::Integer(digits) = literal { digits.parse::<i32>().ok() } else { None };
                let number = number.ok_or_else(|| problem!(errors::NON_INTEGER_POSITION, expr.span, clause))?;
                let position = usize::try_from(number)
                    .ok()
                    .and_then(|number| number.checked_sub(1))
                    .filter(|&position| position < columns.len());
                position
                    .map(Some)
                    .ok_or_else(|| problem!(errors::POSITION_OUT_OF_RANGE, expr.span, clause, i64::from(number)))
            }
            _ => Ok(None),
        }
    }

    /// Checks that the node's type has an ordering, or that the operator after USING is one.
    pub(in crate::check) fn sortable(&mut self, node: NodeId, key: &ast::SortKey) -> Result<NodeId> {
        let node = self.fall_back_to_text(node)?;
        let Some(operator) = &key.using else { return self.require_comparable(node, Need::Ordering).map(|()| node) };
        self.analysis[node].mark_as_key(Keyed::ByClause);
        let (ty, start) = (self.ty(node), self.next_node());
        let operands = vec![self.reference(node)?, self.reference(node)?];
        let outcome =
            self.system.resolve_call(self, &mut CallSite::new(operator, CallForm::Infix, operands, key.expr.span))?;
        if let Outcome::Call(resolved) = outcome {
            if resolved
                .targets
                .iter()
                .flatten()
                .any(|to| !is_binary_coercible(self.catalog, ty.id, to.id) && self.catalog.fields(ty).is_none())
            {
                return Err(problem!(
                    errors::OPERATOR_NEEDS_CAST,
                    operator.span,
                    Fact::Phrase(facts![ty, format!(" {} ", operator.name), ty])
                ));
            }
            let is_strict_order =
                operator.name.contains(['<', '>']) && !operator.name.contains('=') && !operator.name.contains("<>");
            let is_dumped =
                |id| self.catalog.is_builtin_routine(id) || self.catalog.extension_of(&Object::Routine(id)).is_some();
            if !is_strict_order
                || resolved.resolution.routine().is_some_and(|id| is_dumped(id) && !self.catalog.routine(id).btree)
            {
                return Err(problem!(errors::BAD_ORDERING_OPERATOR, operator.span, &operator.name));
            }
        }
        self.forget_since(start);
        Ok(node)
    }
}
