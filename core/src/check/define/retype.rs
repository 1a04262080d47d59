//! After ALTER COLUMN TYPE, the indexes, checks and foreign keys on the column are typed again.
//!
//! The server prints each as it stored it, with the type of every literal and every inserted cast written out, and
//! reads that back. Here the stored steps are resolved again, from the columns that changed up.

use super::column_type::NewType;
use super::columns::same_type;
use crate::catalog::{
    Attachment, AttachmentId, AttachmentKind, CastContext, Index, Operation, Routine, RoutineKind, Step, Term, Type,
    TypeId, position_of,
};
use crate::check::terms::written_out;
use crate::check::{CallSite, Checker, not_modelled};
use crate::phrases::{Message, attachments as phrases, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{CallForm, Collated, ColumnRef, Comparison, Construct, IsTest, Literal, NodeId, NodeKind, Reason};

/// The server resolves every index's expressions, then builds the indexes, and last adds the constraints.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Resolving,
    Building,
    Constraining,
}

struct Failure {
    stage: Stage,
    problem: Problem,
    /// The part of the stored expression that fails.
    at: Option<Fact>,
}

type Retyped<T> = core::result::Result<T, Failure>;

impl Checker<'_> {
    /// Returns those that still hold, as an explanation names them.
    pub(super) fn retype_dependants(&mut self, table: TypeId, changed: &[NewType]) -> Result<Vec<Fact>> {
        let (mut seen, mut held, mut first) = (set_of([]), Vec::new(), None::<(AttachmentId, Span, Failure)>);
        let family = if changed.is_empty() { Vec::new() } else { self.catalog.with_descendants(table) };
        for (member, column) in family.into_iter().flat_map(|member| changed.iter().map(move |column| (member, column)))
        {
            self.retype_domain_checks(member, column)?;
            for id in self.catalog.attachments_on(member, &column.column.text).into_iter().filter(|&id| seen.insert(id))
            {
                let Some(mut attachment) = self.catalog.attachment(id).cloned() else { continue };
                // Its nodes have no place in this statement, so they are made in a checker of their own.
                let mut scratch = Checker::new(self.system, self.catalog);
                let outcome = scratch.retype(id.table, &mut attachment, column.span);
                let outcome =
                    outcome.map_err(|it| Failure { problem: scratch.doubted(&it.problem).unwrap_or(it.problem), ..it });
                match outcome {
                    Ok(false) => {}
                    Ok(true) => {
                        self.catalog.edit_attachment(id, &mut |stored| *stored = attachment.clone());
                        self.catalog.link_expressions(id);
                        held.extend((self.catalog.parent_index(id).is_none()).then(|| self.mention(id)));
                    }
                    Err(failure) if failure.problem.is_declined() => {
                        self.not_checked(problem!(phrases::NOT_RETYPED, column.span, self.mention(id)));
                        self.catalog.edit_attachment(id, &mut Attachment::forget_expressions);
                    }
                    Err(failure) if first.as_ref().is_none_or(|(.., earlier)| failure.stage < earlier.stage) => {
                        first = Some((id, column.span, failure))
                    }
                    Err(_) => {}
                }
            }
        }
        let Some((id, span, Failure { problem, at, .. })) = first else { return Ok(held) };
        // The hints of the check that failed would quote text that this statement does not have.
        let refusal = Problem::new(problem.message, span, problem.facts.clone());
        Err(match (at, self.catalog.attachment(id)) {
            (Some(part), _) => refusal.hinting(&phrases::RETYPE_FAILS, facts![self.mention(id), part]),
            (_, Some(Attachment { kind: AttachmentKind::ForeignKey(_), .. })) => {
                problem.hinting(&phrases::REBUILD_FAILS, facts![self.mention(id)])
            }
            _ => refusal.hinting(&phrases::REBUILD_FAILS, facts![self.mention(id)]),
        })
    }

    fn retype_domain_checks(&mut self, composite: TypeId, field: &NewType) -> Result<()> {
        for domain in self.catalog.domains_checking(composite, &field.column.text) {
            let mut checks = self.catalog.particulars(domain).domain_checks.clone();
            for check in checks.iter_mut().filter(|check| check.term.columns().any(|name| name == field.column.text)) {
                let mention =
                    Fact::Phrase(facts!["the check ", Fact::Code(Box::new((&check.name).into())), " of ", domain]);
                match Checker::new(self.system, self.catalog).retype_term(composite, &mut check.term, Some("CHECK")) {
                    Err(Failure { problem, at: Some(part), .. }) if !problem.is_declined() => {
                        let refusal = Problem::new(problem.message, field.span, problem.facts.clone());
                        return Err(refusal.hinting(&phrases::RETYPE_FAILS, facts![mention, part]));
                    }
                    Err(_) => self.not_checked(problem!(phrases::NOT_RETYPED, field.span, mention)),
                    Ok(_) => {}
                }
                check.condition = None;
            }
            self.catalog.edit_particulars(domain, |domain| domain.domain_checks = checks);
        }
        Ok(())
    }

    /// Returns whether it is of a kind that is typed again.
    fn retype(&mut self, table: TypeId, attachment: &mut Attachment, span: Span) -> Retyped<bool> {
        match &mut attachment.kind {
            AttachmentKind::Index(index) => self.retype_index(table, index)?,
            AttachmentKind::Check { condition, .. } => {
                self.retype_term(table, condition, Some("CHECK"))
                    .map_err(|it| Failure { stage: Stage::Constraining, ..it })?;
            }
            AttachmentKind::Statistics(keys) => {
                let count = keys.len();
                for key in keys {
                    let Some(node) = self.retype_term(table, key, None)?.filter(|_| count > 1) else { continue };
                    self.require_sortable_statistic(node).map_err(|problem| Failure {
                        stage: Stage::Constraining,
                        problem,
                        at: None,
                    })?;
                }
            }
            AttachmentKind::ForeignKey(key) => {
                let compared = self.require_comparable_key(table, &attachment.name, key, span);
                compared.map_err(|problem| Failure { stage: Stage::Constraining, problem, at: None })?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn retype_index(&mut self, table: TypeId, index: &mut Index) -> Retyped<()> {
        let predicate =
            index.predicate.as_mut().map(|term| self.retype_term(table, term, Some("WHERE"))).transpose()?;
        let mut nodes = Vec::new();
        for key in &mut index.keys {
            nodes.push(self.retype_term(table, &mut key.term, None)?);
        }
        if let Some((node, term)) = predicate.flatten().zip(index.predicate.as_ref()) {
            self.require_still_immutable(node, term, &phrases::MUTABLE_PREDICATE)?;
        }
        let unbuilt = |problem| Failure { stage: Stage::Building, problem, at: None };
        let method = self
            .access_method(Some(&ast::Ident { text: index.method.clone(), ..ast::Ident::default() }))
            .map_err(unbuilt)?;
        for (key, node) in index.keys.iter_mut().zip(nodes).filter_map(|(key, node)| Some((key, node?))) {
            self.require_still_immutable(node, &key.term, &phrases::MUTABLE_KEY)?;
            key.set_class(&self.key_class(node, &method, key.class.as_ref(), key.operator.as_ref()).map_err(unbuilt)?);
        }
        Ok(())
    }

    fn require_still_immutable(&mut self, node: NodeId, term: &Term, message: &'static Message) -> Retyped<()> {
        let outcome = self.require_immutable(node, message);
        outcome.map_err(|problem| Failure {
            stage: Stage::Building,
            problem,
            at: Some(written_out(self.catalog, &term.0)),
        })
    }

    /// Brings the term up to date. Returns its node, unless it reads no column that changed.
    fn retype_term(&mut self, table: TypeId, term: &mut Term, clause: Option<&'static str>) -> Retyped<Option<NodeId>> {
        let failure = |checker: &Checker, problem, last: usize| {
            let at = term.0.get(last).map(|_| written_out(checker.catalog, &term.0[term.start_of(last)..=last]));
            Failure { stage: Stage::Resolving, problem, at }
        };
        if term.0.is_empty() {
            return Err(failure(self, not_modelled("", Span::default()), 0));
        }
        // For each operand so far: its steps, and its new node if it has one.
        let mut stack: Vec<(&[Step], Option<NodeId>)> = Vec::new();
        let mut unchanged: Vec<&[Step]> = Vec::new();
        for (position, step) in term.0.iter().enumerate() {
            let operands = stack.split_off(stack.len() - step.operands);
            let steps = &term.0[position - operands.iter().map(|(steps, _)| steps.len()).sum::<usize>()..=position];
            let node = match &step.operation {
                Operation::Column(name) => self.changed_column(table, name, step.ty),
                _ if operands.iter().all(|(_, node)| node.is_none()) => Ok(None),
                _ => self.resolve_again(step, &operands, &mut unchanged).map(Some),
            };
            stack.push((steps, node.map_err(|problem| failure(self, problem, position))?));
        }
        let Some((_, Some(mut root))) = stack.pop() else { return Ok(None) };
        if let Some(clause) = clause {
            root =
                self.demand(root, TypeId::BOOL, clause).map_err(|problem| failure(self, problem, term.0.len() - 1))?;
        }
        *term = self.term_with(root, &unchanged);
        Ok(Some(root))
    }

    fn changed_column(&mut self, table: TypeId, name: &str, old: Type) -> Result<Option<NodeId>> {
        let fields = self.catalog.columns(table);
        let position = position_of(fields, name);
        let Some(ty) = position.map(|at| fields[at].ty).filter(|&ty| !same_type(ty, old)) else { return Ok(None) };
        let column = ColumnRef {
            name: name.into(),
            relation: Some(table),
            source: None,
            item: 0,
            position,
            level: 0,
            collation: Collated::ByType,
        };
        self.node(Span::default(), ty, NodeKind::Column(column), Vec::new()).map(Some)
    }

    /// An operand that did not change becomes an argument that stands for its steps, which go into `unchanged`.
    fn resolve_again<'t>(
        &mut self,
        step: &Step,
        operands: &[(&'t [Step], Option<NodeId>)],
        unchanged: &mut Vec<&'t [Step]>,
    ) -> Result<NodeId> {
        let span = Span::default();
        let (mut nodes, mut keeps_types) = (Vec::new(), true);
        for &(steps, node) in operands {
            let last = &steps[steps.len() - 1];
            let kind = match &last.operation {
                Operation::Constant(text) if last.ty.is_unknown() => {
                    NodeKind::Literal(text.clone().map_or(Literal::Null, Literal::Untyped))
                }
                _ => NodeKind::Argument(unchanged.len() as u32),
            };
            unchanged.push(steps);
            let node = node.map_or_else(|| self.node(span, last.ty, kind, Vec::new()), Ok)?;
            keeps_types &= self.ty(node).id == last.ty.id;
            nodes.push(node);
        }
        let (construct, kind) = match step.operation {
            Operation::Cast => {
                let converted = self.convert(nodes[0], step.ty, CastContext::Explicit, Reason::Written)?;
                let cause = Cause::Cast { node: nodes[0], to: step.ty, context: CastContext::Explicit };
                return converted
                    .ok_or_else(|| problem!(errors::NO_CAST, span, self.ty(nodes[0]), step.ty).because(cause));
            }
            Operation::Call(id, comparison) => {
                return self.call_again(&self.catalog.routine(id).clone(), comparison, nodes);
            }
            Operation::And => return self.boolean_again("AND", NodeKind::And, nodes, step.ty),
            Operation::Or => return self.boolean_again("OR", NodeKind::Or, nodes, step.ty),
            Operation::Not => return self.boolean_again("NOT", NodeKind::Not, nodes, step.ty),
            Operation::Is { test: IsTest::Null, negated } => {
                return self.node(span, step.ty, NodeKind::Is { test: IsTest::Null, negated }, nodes);
            }
            Operation::Is { test, negated } => {
                return self.boolean_again(test.keywords(negated), NodeKind::Is { test, negated }, nodes, step.ty);
            }
            Operation::Coalesce => (Construct::Coalesce, NodeKind::Coalesce),
            Operation::Greatest => (Construct::Greatest, NodeKind::Greatest),
            Operation::Least => (Construct::Least, NodeKind::Least),
            Operation::Array => return self.array_again(nodes),
            Operation::Case => return self.case_again(nodes),
            _ if keeps_types => return self.node(span, step.ty, NodeKind::Row, nodes),
            _ => return Err(not_modelled("", span)),
        };
        let node = self.unify(construct, nodes, span)?.into_node(span, kind);
        self.add(node)
    }

    fn boolean_again(
        &mut self,
        keyword: &'static str,
        kind: NodeKind,
        mut nodes: Vec<NodeId>,
        ty: Type,
    ) -> Result<NodeId> {
        for node in &mut nodes {
            *node = self.demand(*node, TypeId::BOOL, keyword)?;
        }
        self.node(Span::default(), ty, kind, nodes)
    }

    fn call_again(&mut self, routine: &Routine, comparison: Option<Comparison>, nodes: Vec<NodeId>) -> Result<NodeId> {
        let span = Span::default();
        let is_on_path = self.catalog.search_rank(routine.schema, None).is_some();
        let schema = (!is_on_path).then(|| self.catalog.schema_name(routine.schema).into());
        let name = ast::Name { span, schema, name: routine.name.to_string() };
        let form = match routine.kind {
            RoutineKind::Operator => CallForm::Infix,
            RoutineKind::Prefix => CallForm::Prefix,
            _ => CallForm::Function,
        };
        match comparison {
            None => self.call(CallSite::new(&name, form, nodes, span)),
            Some(quantifier @ (Comparison::Any | Comparison::All)) => {
                self.compare_with_array(nodes[0], &name, quantifier, nodes[1], span)
            }
            Some(Comparison::NullIf) => self.null_if_of(nodes, span),
            Some(comparison) => self.equality_for(comparison, nodes, span),
        }
    }

    fn array_again(&mut self, elements: Vec<NodeId>) -> Result<NodeId> {
        let span = Span::default();
        let mut node = self.unify(Construct::Array, elements, span)?.into_node(span, NodeKind::Array { nested: false });
        node.ty = Type::of(self.catalog.array_of(node.ty.id).ok_or_else(|| not_modelled("", span))?);
        self.add(node)
    }

    fn case_again(&mut self, nodes: Vec<NodeId>) -> Result<NodeId> {
        let (mut conditions, mut results) = (Vec::new(), Vec::new());
        for arm in nodes.chunks(2) {
            if let [condition, _] = *arm {
                conditions.push(self.demand(condition, TypeId::BOOL, "CASE/WHEN")?);
            }
            results.extend(arm.last());
        }
        self.case_of(None, conditions, results, true, Span::default())
    }
}
