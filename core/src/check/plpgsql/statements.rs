//! Tells the kinds of statement apart, and checks those that run SQL or report something.

use super::conditions::require_known;
use super::faults::Typed;
use super::store::Target;
use super::values::command;
use super::variables::dotted;
use super::{Reach, Walk};
use crate::catalog::{Type, TypeId};
use crate::check::not_modelled;
use crate::phrases::plpgsql as phrases;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::plpgsql::{Into, Path, Raise, Source, Sql, Statement, StatementKind};
use crate::syntax::ast::{self, ExprKind, Ident, QueryBody};
use crate::tree::{NodeId, NodeKind};

/// The items of GET DIAGNOSTICS that are text, and that only GET STACKED DIAGNOSTICS has.
const STACKED_ITEMS: &str = "returned_sqlstate column_name constraint_name pg_datatype_name message_text table_name \
    schema_name pg_exception_detail pg_exception_hint pg_exception_context";
const RAISE_OPTIONS: &str = "errcode message detail hint column constraint datatype table schema";

impl<'w> Walk<'w, '_> {
    pub(super) fn statement(&mut self, Statement { span, kind }: &'w Statement) -> Result<()> {
        self.checker.nesting += 1;
        let walked = match kind {
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { branches, otherwise } => self.branches("IF", None, branches, otherwise.as_deref()),
            StatementKind::Case { operand, branches, otherwise } => {
                self.branches("CASE", operand.as_ref(), branches, otherwise.as_deref())
            }
            StatementKind::Loop(repeated) => self.repeat(*span, repeated),
            _ => self.simple_statement(*span, kind),
        };
        self.checker.nesting -= 1;
        walked
    }

    /// Apart from its caller, so that its frame is not part of the recursion.
    #[inline(never)]
    fn simple_statement(&mut self, span: Span, kind: &StatementKind) -> Result<()> {
        let (was_reached, jumps) = (self.reach != Reach::Never, self.jumps());
        match kind {
            StatementKind::Assign { target, steps, value } => self.assign(span, target, steps, value)?,
            StatementKind::Exit { leaves, label, when } => self.exit(span, *leaves, label.as_ref(), when.as_ref())?,
            StatementKind::Return(value) => self.return_value(span, value.as_ref())?,
            StatementKind::ReturnNext(value) => self.return_next(span, value.as_ref())?,
            StatementKind::ReturnQuery(source) => self.return_query(span, source)?,
            StatementKind::Raise(raise) => self.raise_statement(span, raise)?,
            StatementKind::Assert { condition, message } => {
                let holds = self.condition(condition, "ASSERT");
                self.may_have_failed |= holds != Some(true);
                if holds == Some(false) && self.running.is_some() && self.reach == Reach::Certain {
                    (self.raised, self.reach) = (Some(not_modelled("an ASSERT that fails", span)), Reach::Never);
                }
                // The message is looked at only if the assertion fails.
                let reach = self.reach;
                self.reach = reach.min(Reach::Possible);
                message.as_ref().and_then(|message| self.any_value(message, "ASSERT"));
                self.reach = reach;
            }
            StatementKind::Perform(query) => drop(self.attempt(span, "PERFORM", |walk| walk.rows_of(query))),
            StatementKind::Run { source, into } => self.run(span, source, into.as_ref())?,
            StatementKind::Diagnostics { stacked, items } => {
                items.iter().try_for_each(|(target, item)| self.diagnostic(*stacked, target, item))?;
            }
            StatementKind::Open { cursor, arguments, source } => self.open(cursor, arguments, source.as_ref())?,
            StatementKind::Fetch { cursor, count, targets } => self.fetch(span, cursor, count.as_ref(), targets)?,
            StatementKind::Close(cursor) => drop(self.cursor(cursor)?),
            StatementKind::Commit | StatementKind::Rollback => {
                let what = "ending a transaction in PL/pgSQL";
                self.leave_unchecked(span, not_modelled(what, span));
            }
            _ => {}
        }
        self.follow(span, kind, was_reached, jumps);
        Ok(())
    }

    fn run(&mut self, span: Span, source: &Source, into: Option<&Into>) -> Result<()> {
        let targets = self.targets(into.map_or(&[], |into| &into.targets))?;
        let statement = self.written(source);
        let row = statement.and_then(|statement| match &statement.kind {
            ast::StatementKind::Definition(definition) if self.running.is_some() => {
                self.run_definition(statement, definition);
                None
            }
            ast::StatementKind::Definition(definition) => {
                self.changed.by(definition);
                let is_read = !matches!(**definition, ast::Definition::Unmodelled(..));
                let reason = if is_read { &phrases::DEFINITION } else { &phrases::UNREAD };
                self.leave_unchecked(span, Problem::new(reason, span, Vec::new()));
                None
            }
            ast::StatementKind::Ignored | ast::StatementKind::Maintenance { .. } | ast::StatementKind::Copy { .. } => {
                self.leave_unchecked(span, problem!(crate::phrases::errors::PASSED_OVER, span));
                None
            }
            _ => self.attempt(span, role(statement), |walk| walk.run_into(statement, &targets)).flatten(),
        });
        self.may_have_failed |= into.is_some_and(|into| into.strict);
        self.hold_in(&targets, row, statement.is_some_and(lists_its_columns));
        if statement.is_some_and(|statement| matches!(statement.kind, ast::StatementKind::Call(..))) {
            self.forget_all_shapes();
        }
        Ok(())
    }

    fn run_into(&mut self, statement: &Sql, targets: &[Target]) -> Typed<Option<Type>> {
        let span = statement.span;
        let start = self.checker.next_node();
        match (self.columns_of(statement)?, targets) {
            _ if matches!(statement.kind, ast::StatementKind::Call(..)) => self.require_writable(start).map(|()| None),
            (Some(_), []) => {
                Err(problem!(phrases::NO_DESTINATION, span).hinting(&phrases::NEEDS_DESTINATION, Vec::new()).into())
            }
            (Some(columns), _) => self.store_row(targets, &columns).map(Some),
            (None, []) => Ok(None),
            (None, _) => Err(problem!(phrases::NO_DATA, span).into()),
        }
    }

    /// A procedure's outputs go to its arguments, so each of those must be a variable as it stands, with no cast.
    fn require_writable(&mut self, start: NodeId) -> Typed<()> {
        let checker = &*self.checker;
        let calls = checker.nodes_since(start).iter().rev();
        let Some((call, winner)) = calls.filter_map(|node| Some((node, node.resolution()?.winner()?))).next() else {
            return Ok(());
        };
        let routine = checker.catalog.routine(winner.routine);
        let positions = winner.shape.as_ref().map_or(&[][..], |shape| &shape.positions);
        for (place, output) in routine.output_places().into_iter().zip(routine.details.outputs.iter()) {
            let Some(&argument) = positions.iter().position(|&at| at == place).and_then(|at| call.children.get(at))
            else {
                continue;
            };
            if !matches!(checker.analysis[argument].kind, NodeKind::Argument(_) | NodeKind::Field { .. }) {
                let name =
                    if output.name.is_empty() { (place + 1).to_string() } else { format!("\"{}\"", output.name) };
                let problem = problem!(phrases::OUTPUT_ARGUMENT, checker.span(argument), name);
                return Err(problem.because(Cause::At(argument)).hinting(&phrases::WRITABLE, Vec::new()).into());
            }
        }
        Ok(())
    }

    fn diagnostic(&mut self, stacked: bool, path: &Path, item: &Ident) -> Result<()> {
        let target = self.target(path)?;
        if self.is_whole_row(&target) {
            return Err(problem!(phrases::NOT_SCALAR, path.span, dotted(&path.parts)));
        }
        let (id, is_allowed) = match &*item.text {
            "row_count" => (TypeId::INT8, !stacked),
            "pg_routine_oid" if self.checker.system.policy().tells_routine_oid => (TypeId::OID, !stacked),
            "pg_context" => (TypeId::TEXT, true),
            name if STACKED_ITEMS.split(' ').any(|known| known == name) => (TypeId::TEXT, stacked),
            _ => return Err(problem!(phrases::NO_ITEM, item.span, Fact::Source(item.span))),
        };
        if !is_allowed {
            let area = if stacked { "STACKED" } else { "CURRENT" };
            return Err(problem!(phrases::MISPLACED_ITEM, item.span, item.text.to_ascii_uppercase(), area));
        }
        self.may_have_failed |= stacked;
        self.attempt(path.span.to(item.span), "GET DIAGNOSTICS", |walk| {
            let node = walk.checker.node(item.span, Type::of(id), NodeKind::Opaque("diagnostics item"), Vec::new())?;
            walk.store(&target, node)
        });
        Ok(())
    }

    fn raise_statement(&mut self, span: Span, raise: &Raise) -> Result<()> {
        raise.condition.as_ref().map_or(Ok(()), require_known)?;
        if let Some((name, _)) =
            raise.options.iter().find(|(name, _)| RAISE_OPTIONS.split(' ').all(|it| it != name.text))
        {
            return Err(problem!(phrases::NO_OPTION, name.span, Fact::Source(name.span)));
        }
        let wanted =
            raise.format.iter().flat_map(|(_, text)| text.split("%%")).flat_map(|text| text.matches('%')).count();
        if wanted != raise.arguments.len() {
            let word = if wanted < raise.arguments.len() { "many" } else { "few" };
            return Err(problem!(phrases::RAISE_COUNT, span, word));
        }
        for value in raise.arguments.iter().chain(raise.options.iter().map(|(_, value)| value)) {
            self.any_value(value, "RAISE");
        }
        if !raise.is_error || self.reach == Reach::Never {
            return Ok(());
        }
        if self.runs_now && self.reach == Reach::Certain {
            match &raise.format {
                Some((_, text)) if wanted == 0 && raise.options.is_empty() => {
                    self.raise(Problem::new(&phrases::RAISED, span, facts![text.replace("%%", "%")]).into());
                }
                _ if self.handlers.is_empty() => {
                    self.raised = Some(not_modelled("the error that this RAISE gives", span))
                }
                _ => {}
            }
        }
        (self.may_have_failed, self.reach) = (true, Reach::Never);
        Ok(())
    }
}

fn role(statement: &Sql) -> &'static str {
    match &statement.kind {
        ast::StatementKind::Query(query) => command(query),
        ast::StatementKind::Call(..) => "CALL",
        _ => "statement",
    }
}

/// Whether it is a SELECT whose columns are all written out.
pub(super) fn lists_its_columns(statement: &Sql) -> bool {
    let is_star = |item: &ast::SelectItem| matches!(item.expr.kind, ExprKind::Star(_) | ExprKind::Indirection(..));
    matches!(&statement.kind, ast::StatementKind::Query(query)
        if matches!(&query.body, QueryBody::Select(select) if !select.items.iter().any(is_star)))
}
