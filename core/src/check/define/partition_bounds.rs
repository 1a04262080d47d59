//! FOR VALUES: its form against the strategy, and its values against the key's types and the other partitions.

use super::bounds_taken::{Bound, BoundsTaken, Clash, Datum};
use crate::catalog::{CastContext, Field, Namespace, Partitioning, Stored, TypeId};
use crate::check::terms::written_out;
use crate::check::{Checker, Clause};
use crate::phrases::{definitions, errors, partitions as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{BoundKind, Expr, ExprKind, PartitionBound, Strategy};
use crate::tree::{NodeId, Reason};
use crate::value;

const BOUND: Clause = Clause::standalone("partition bound", "partition bound");
/// By `Strategy`.
const FORMS: [&str; 3] = ["IN (…)", "FROM (…) TO (…)", "WITH (MODULUS …, REMAINDER …)"];

/// MINVALUE or MAXVALUE.
fn infinity(value: &Expr) -> Option<Datum> {
    match &value.kind {
        ExprKind::Column(path) if path.len() == 1 && path[0].text == "minvalue" => Some(Datum::Least),
        ExprKind::Column(path) if path.len() == 1 && path[0].text == "maxvalue" => Some(Datum::Greatest),
        _ => None,
    }
}

impl Checker<'_> {
    /// Types the bound for a partition of `parent`. `None` if it cannot be compared with others.
    pub(super) fn bound_values(&mut self, parent: TypeId, bound: &PartitionBound) -> Result<Option<Bound>> {
        let Some(partitioning) = self.catalog.particulars(parent).partitioning.clone() else { return Ok(None) };
        let (span, strategy) = (bound.span, partitioning.strategy);
        match (&bound.kind, strategy) {
            (BoundKind::Default, Strategy::Hash) => Err(problem!(phrases::HASH_DEFAULT, span)),
            (BoundKind::Default, _) => Ok(Some(Bound::Default)),
            (BoundKind::Hash { modulus: 0, .. }, Strategy::Hash) => Err(problem!(phrases::ZERO_MODULUS, span)),
            (&BoundKind::Hash { modulus, remainder }, Strategy::Hash) if remainder < modulus => {
                Ok(Some(Bound::Hash { modulus, remainder }))
            }
            (BoundKind::Hash { .. }, Strategy::Hash) => Err(problem!(phrases::LARGE_REMAINDER, span)),
            (BoundKind::List(_), Strategy::List) | (BoundKind::Range { .. }, Strategy::Range)
                if partitioning.key.is_empty() =>
            {
                Ok(None)
            }
            (BoundKind::List(values), Strategy::List) => Ok(self.datums(&partitioning, "IN", values)?.map(Bound::List)),
            (BoundKind::Range { from, to }, Strategy::Range) => {
                for (keyword, values) in [("FROM", from), ("TO", to)] {
                    if values.len() != partitioning.key.len() {
                        return Err(problem!(phrases::BOUND_WIDTH, span, keyword));
                    }
                }
                let from = self.range_datums(&partitioning, "FROM", from)?;
                Ok(from.zip(self.range_datums(&partitioning, "TO", to)?).map(|(from, to)| Bound::Range { from, to }))
            }
            _ => {
                let form = facts![self.table_name(parent), strategy.word(), FORMS[strategy as usize]];
                Err(problem!(phrases::WRONG_BOUND, span, strategy.word()).hinting(&phrases::BOUND_FORM, form))
            }
        }
    }

    fn range_datums(
        &mut self,
        partitioning: &Partitioning,
        keyword: &'static str,
        values: &[Expr],
    ) -> Result<Option<Vec<Datum>>> {
        let datums = self.datums(partitioning, keyword, values)?;
        for (earlier, value) in values.iter().zip(&values[1..]) {
            if let Some(infinite) = infinity(earlier).filter(|infinite| infinity(value).as_ref() != Some(infinite)) {
                let word = if infinite == Datum::Least { "MINVALUE" } else { "MAXVALUE" };
                return Err(problem!(phrases::AFTER_INFINITY, value.span, word));
            }
        }
        Ok(datums)
    }

    /// The values are computed together, but an error is the first one's, whether it is of typing or of computing.
    fn datums(
        &mut self,
        partitioning: &Partitioning,
        keyword: &'static str,
        values: &[Expr],
    ) -> Result<Option<Vec<Datum>>> {
        let is_range = partitioning.strategy == Strategy::Range;
        let key_at = |position: usize| if is_range { position } else { 0 };
        let mut nodes = Vec::new();
        let typing = values.iter().enumerate().try_for_each(|(position, value)| {
            let typed = &mut |checker: &mut Self| checker.bound_node(partitioning, key_at(position), keyword, value);
            let is_infinite = is_range && infinity(value).is_some();
            nodes.push(if is_infinite { None } else { self.unless_unmodelled(typed)? });
            Ok(())
        });
        let evaluation = value::evaluate(self.system.values(), self.catalog, &self.analysis);
        let mut datums = Vec::new();
        for (position, (value, node)) in values.iter().zip(nodes).enumerate() {
            if let Some(failure) = node.and_then(|node| evaluation.failure(node)).filter(|it| !it.is_declined()) {
                return Err(failure.clone());
            }
            let key = &partitioning.key[key_at(position)];
            datums.push(match node.map(|node| (node, evaluation.value(node))) {
                Some((node, Some(null))) if is_range && null.is_null() => {
                    return Err(problem!(phrases::NULL_BOUND, value.span).because(Cause::At(node)));
                }
                Some((_, computed)) => computed.and_then(|it| Datum::of(self.catalog, it, key, is_range)),
                None => infinity(value).filter(|_| is_range),
            });
        }
        typing.map(|()| datums.into_iter().collect::<Option<_>>().filter(|_| partitioning.has_usual_order))
    }

    fn bound_node(
        &mut self,
        partitioning: &Partitioning,
        position: usize,
        keyword: &'static str,
        value: &Expr,
    ) -> Result<NodeId> {
        let (&Field { ref name, ty: to, .. }, context) = (&partitioning.key[position], CastContext::Assignment);
        self.after_keyword(keyword, |checker| {
            let node = checker.expr_in(BOUND, value).map_err(|problem| {
                let is_column = problem.is(&errors::NO_COLUMN) || problem.is(&errors::MISSING_FROM);
                if is_column { problem!(phrases::COLUMN_IN_BOUND, problem.span) } else { problem }
            })?;
            let Some(converted) = checker.convert(node, to, context, Reason::Clause("the partition key"))? else {
                let label = if name.is_empty() {
                    written_out(checker.catalog, &partitioning.terms[position].0)
                } else {
                    Fact::from(&**name)
                };
                return Err(problem!(definitions::BOUND_TYPE, value.span, to, label).because(Cause::Cast {
                    node,
                    to,
                    context,
                }));
            };
            checker.note(converted, &phrases::BOUND_VALUE, vec![Fact::FullType(to)]);
            Ok(converted)
        })
    }

    /// Records the bound as `child`'s, unless it is empty or another partition has a part of it.
    pub(super) fn take_bound(&mut self, parent: TypeId, child: TypeId, bound: Option<Bound>, span: Span) -> Result<()> {
        let stored = self.catalog.particulars(parent).partitioning.as_ref().and_then(|it| it.bounds.as_ref());
        let mut taken: BoundsTaken = stored.and_then(Stored::open).cloned().unwrap_or_default();
        let is_partition = |other| self.catalog.parents_of(other).any(|its| its == parent);
        let name = self.table_name(child).to_owned();
        let outcome = taken.take(child, bound, &is_partition);
        let stored = Some(Stored::new(taken));
        self.catalog.edit_particulars(parent, |table| {
            table.partitioning.iter_mut().for_each(|it| it.bounds.clone_from(&stored))
        });
        let (refusal, other) = match outcome {
            Ok(()) => return Ok(()),
            Err(Clash::Unknown) => {
                self.not_checked(problem!(phrases::UNCOMPARED, span));
                return Ok(());
            }
            Err(Clash::Empty) => {
                return Err(problem!(phrases::EMPTY_RANGE, span, name).hinting(&phrases::HALF_OPEN, Vec::new()));
            }
            Err(Clash::Modulus(other)) => (problem!(phrases::MODULUS_FACTOR, span), other),
            Err(Clash::Default(other)) => {
                (problem!(phrases::SECOND_DEFAULT, span, name, self.table_name(other)), other)
            }
            Err(Clash::Overlap(other)) => (problem!(phrases::OVERLAP, span, name, self.table_name(other)), other),
        };
        if self.catalog.is_unmodelled(Namespace::Types, self.table_name(other)) {
            self.not_checked(problem!(definitions::PERHAPS_CHANGED, span));
            return Ok(());
        }
        self.refuse_unless_changed(refusal)
    }
}
