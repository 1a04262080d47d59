//! Definitions in a body, and the commands of EXECUTE.

use super::super::variables::{Variable, Variables};
use super::queries::Rows;
use super::{Frame, Known, Run, calls, moved};
use crate::check::{Checker, declined};
use crate::phrases::{blocks as phrases, plpgsql};
use crate::prelude::*;
use crate::problem::{Problem, Result};
use crate::span::Span;
use crate::syntax::ast::code::{Doubt, GAP};
use crate::syntax::ast::plpgsql::Conflict;
use crate::syntax::ast::{self, Definition, StatementKind};
use crate::syntax::{self, sketch};
use crate::tree::{Analysis, NodeId, Note};

impl Checker<'_> {
    /// Checks the statement as if it stood alone.
    fn whole_statement(&mut self, statement: &ast::Statement) -> Result<()> {
        self.statement(statement).map_err(|problem| {
            self.doubted(&problem).or_else(|| declined(self.system, self.catalog, &problem)).unwrap_or(problem)
        })
    }
}

impl Run<'_, '_> {
    /// `place` is where in the script to speak of it, if it is from another text.
    pub(super) fn define(&mut self, statement: &ast::Statement, place: Option<Span>) -> Result<()> {
        let (outcome, mut analysis) = self.checker.apart(&mut |checker| checker.whole_statement(statement));
        let relocated = |problem: Problem| {
            let span = place.unwrap_or(problem.span);
            moved(problem, span)
        };
        if let Err(problem) = outcome {
            analysis.problem = Some(problem.clone());
            self.frame.refused = place.is_none().then_some(analysis);
            return Err(relocated(problem));
        }
        let Analysis { created, not_checked, faults, .. } = *analysis;
        let own = &mut self.checker.analysis;
        own.created.extend(created);
        own.not_checked.extend(not_checked.into_iter().map(relocated));
        for mut fault in faults {
            fault.problem = relocated(fault.problem);
            own.faults.push(fault);
        }
        Ok(())
    }

    /// Returns the rows of the last statement, or `None` if the text is not all known.
    pub(super) fn execute(&mut self, text: &str, using: &[Known], span: Span) -> Result<Option<Rows>> {
        if text.contains(GAP) || !self.spend(text.len() / 8) || self.checker.nesting >= super::MOST_NESTING {
            self.leave_command_in_doubt(text, span);
            return Ok(None);
        }
        let parameter = |(at, value): (usize, &Known)| Variable {
            value: value.clone(),
            ..Variable::new(&format!("${}", at + 1), None, &plpgsql::PARAMETER)
        };
        // A statement with parameters is typed only if it needs none of their types.
        let mut variables = Variables::new(Some(Conflict::UseColumn));
        variables.open(None, false);
        for value in using.iter().enumerate() {
            variables.add(parameter(value));
        }
        match self.run_text(text, variables, span) {
            Err(problem) if problem.is(&plpgsql::TYPE_UNKNOWN) => {
                self.checker.not_checked(problem);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn leave_command_in_doubt(&mut self, text: &str, span: Span) {
        let mut doubts = sketch::doubts_of_command(text, self.grammar);
        if calls::calls_defining_code(self.checker.catalog, &sketch::code(text, self.grammar)) {
            doubts.push(Doubt::anything());
        }
        doubts.iter().for_each(|doubt| self.checker.catalog.add_doubt(doubt));
        self.frame.doubtful += 1;
        self.checker.not_checked(Problem::unsupported(&plpgsql::DYNAMIC, span, Vec::new()));
        if !doubts.is_empty() {
            self.checker
                .analysis
                .notes
                .push(Note { rule: &phrases::PARTLY_KNOWN, facts: vec![shortened(text).into()] });
        }
    }

    /// Runs each statement of a text that is not the script's. An error is at `span`, and undoes nothing by itself.
    pub(super) fn run_text(&mut self, text: &str, variables: Variables, span: Span) -> Result<Rows> {
        let (mut rows, mut variables, mut declined) = (Rows::any(), Some(Box::new(variables)), None);
        for piece in syntax::split(text, self.grammar) {
            let statement = syntax::parse(text, piece, self.grammar).ok();
            rows = Rows::any();
            let outcome = match statement.as_ref().map(|statement| (statement, &statement.kind)) {
                Some((_, StatementKind::Ignored | StatementKind::Maintenance { .. } | StatementKind::Copy { .. })) => {
                    self.checker.pass_over(span);
                    continue;
                }
                Some((statement, StatementKind::Definition(definition)))
                    if !matches!(**definition, Definition::Transaction(_)) =>
                {
                    self.define(statement, Some(span))
                }
                Some((statement, StatementKind::Query(_) | StatementKind::Call(..))) => {
                    self.run_apart(statement, &mut variables).map(|found| rows = found)
                }
                _ => {
                    self.leave_command_in_doubt(piece.text(text), span);
                    continue;
                }
            };
            match outcome.map_err(|problem| moved(problem, span)) {
                Err(problem) if problem.is_declined() => declined = declined.or(Some(problem)),
                outcome => outcome?,
            }
        }
        declined.map_or(Ok(rows), Err)
    }

    fn run_apart(&mut self, statement: &ast::Statement, variables: &mut Option<Box<Variables>>) -> Result<Rows> {
        let (grammar, mut frame) = (self.grammar, Frame::new());
        let (outcome, analysis) = self.checker.apart(&mut |checker| {
            checker.variables = variables.take();
            let typed = checker.whole_statement(statement);
            frame.see(checker, NodeId(0));
            frame.is_typed = typed.is_ok();
            let mut run = Run { checker, grammar, frame: &mut frame };
            let rows = match typed {
                Err(problem) if !problem.is_declined() => Err(problem),
                typed => Ok(run.rows_of(statement)).and_then(|rows| run.settle().and(typed).map(|()| rows)),
            };
            *variables = checker.variables.take();
            rows
        });
        self.frame.doubtful += frame.doubtful;
        self.checker.analysis.created.extend(analysis.created);
        outcome
    }

    /// Computes a statement that has been typed, and makes the calls that it is sure to make.
    pub(super) fn rows_of(&mut self, statement: &ast::Statement) -> Rows {
        match &statement.kind {
            StatementKind::Query(query) | StatementKind::Expression(query) => return self.rows(query),
            StatementKind::Call(call, span) => drop(self.call(call, *span)),
            _ => {}
        }
        Rows::any()
    }
}

fn shortened(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(13).collect();
    words
        .iter()
        .enumerate()
        .map(|(at, word)| if at == 12 { GAP } else { word })
        .collect::<Vec<_>>()
        .join(" ")
        .replace('`', "'")
}
