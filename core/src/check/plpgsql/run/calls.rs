//! Calls of the script's own routines, which are run for what they define and for the values that guards need.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;

use super::super::Walk;
use super::super::routine::Compiled;
use super::super::variables::{Variable, Variables};
use super::{Frame, Known, MOST_NESTING, Run, leave_in_doubt, moved};
use crate::catalog::{Catalog, Implementation, Implemented, RoutineId, Stored, Type};
use crate::check::{Checker, Rules};
use crate::phrases::{blocks as phrases, plpgsql};
use crate::prelude::*;
use crate::problem::{Problem, Result, facts};
use crate::span::Span;
use crate::syntax::Grammar;
use crate::syntax::ast::code::{Code, Doubt, GAP};
use crate::syntax::ast::plpgsql::Conflict;
use crate::syntax::ast::{self, StatementKind};
use crate::tree::{Analysis, NodeId, Note};

/// The routines that are looked through for a definition, before one is assumed.
const MOST_CALLEES: usize = 200;

/// All that running a routine takes.
struct Callable {
    code: Rc<Code>,
    /// Its body, if that is in PL/pgSQL and could be read.
    compiled: Option<Compiled>,
    is_sql: bool,
    search_path: Option<Rc<[String]>>,
    /// For each parameter: its name, whether it is an input, and its default.
    parameters: Vec<(String, bool, Known)>,
}

fn stored(catalog: &Catalog, id: RoutineId) -> Option<&Stored> {
    if let Implementation::Body(stored) = catalog.implementation(Implemented::Code(id))? { Some(stored) } else { None }
}

fn code_of(catalog: &Catalog, id: RoutineId) -> Option<&Code> {
    Some(&stored(catalog, id)?.open::<Callable>()?.code)
}

pub(super) fn may_define(catalog: &Catalog, id: RoutineId) -> bool {
    let defines = |code: &Code| code.may_define || calls_defining_code(catalog, code);
    catalog.has_defining_code && (code_of(catalog, id).is_some_and(defines) || catalog.effect_on_column(id).is_some())
}

/// Goes by names alone, through any number of calls.
pub(super) fn calls_defining_code(catalog: &Catalog, code: &Code) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![code]);
    while let Some(code) = pending.pop().filter(|_| catalog.has_defining_code) {
        for id in code.calls.iter().flat_map(|name| catalog.own_routines_named(name)) {
            let Some(callee) = code_of(catalog, id).filter(|_| seen.insert(id)) else { continue };
            if callee.may_define || seen.len() > MOST_CALLEES {
                return true;
            }
            pending.push(callee);
        }
    }
    false
}

/// Runs the routines that a checked statement calls, if they may define things. The error is one that a call raises.
pub fn follow_calls(
    system: &'static dyn Rules,
    catalog: &mut Catalog,
    grammar: &'static Grammar,
    statement: &ast::Statement,
    analysis: &mut Analysis,
) -> Result<()> {
    let is_sure = match statement.kind {
        StatementKind::Query(_) | StatementKind::Expression(_) | StatementKind::Call(..) => {
            analysis.parameters.is_empty()
        }
        StatementKind::Prepare { .. } | StatementKind::Cursor(_) => false,
        _ => return Ok(()),
    };
    let (mut checker, mut frame) = (Checker::new(system, catalog), Frame::new());
    core::mem::swap(&mut checker.analysis, analysis);
    frame.see(&checker, NodeId(0));
    core::mem::swap(&mut checker.analysis, analysis);
    (frame.is_typed, frame.runs_calls) = (analysis.problem.is_none(), is_sure && analysis.problem.is_none());
    if frame.is_typed && frame.pending.is_empty() {
        return Ok(());
    }
    let outcome = checker.in_transaction(&mut |checker| {
        let before = checker.catalog.clone();
        let mut run = Run { checker, grammar, frame: &mut frame };
        run.rows_of(statement);
        run.settle().inspect_err(|problem| {
            if !problem.is_declined() {
                checker.catalog.revert_to(before);
            }
        })
    });
    checker.tidy_report();
    analysis.created.append(&mut checker.analysis.created);
    analysis.notes.append(&mut checker.analysis.notes);
    outcome.or_else(|problem| if problem.is_declined() { Ok(()) } else { Err(problem) })
}

impl Checker<'_> {
    pub(in crate::check) fn keep_code(&mut self, id: RoutineId, written: &ast::CreateRoutine) {
        let callable = written.code.clone().map(|code| {
            self.catalog.has_defining_code |= code.may_define;
            let compiled = written.program.clone().map(|program| self.compiled(id, written, program));
            let mut run = Run { checker: self, grammar: code.grammar, frame: &mut Frame::new() };
            let mut default = |expr: &ast::Expr| match expr.kind {
                ast::ExprKind::Literal(_) => run.value(expr),
                _ => Known::Unknown,
            };
            let parameters = written.parameters.iter().map(|parameter| {
                let name = parameter.name.as_ref().map_or_else(String::new, |name| name.text.clone());
                (name, parameter.mode.is_input(), parameter.default.as_ref().map_or(Known::Unknown, &mut default))
            });
            let (is_sql, search_path) = (written.language.as_deref() == Some("sql"), written.search_path());
            Callable { parameters: parameters.collect(), code, compiled, is_sql, search_path }
        });
        self.catalog.set_implementation(Implemented::Code(id), callable.map(Stored::new).map(Implementation::Body));
    }
}

impl Run<'_, '_> {
    /// The routine that is called. Where the statement could not be typed, its name must be enough.
    pub(super) fn routine_of(&mut self, call: &ast::Call, span: Span) -> Option<RoutineId> {
        if let Some(found) = self.frame.calls.iter().rfind(|typed| typed.0 == span) {
            return Some(found.1);
        }
        let catalog = &*self.checker.catalog;
        let own = catalog.own_routines_named(&call.name.name);
        self.frame.pending.extend(own.iter().filter(|&&id| may_define(catalog, id)).map(|&id| (span, id)));
        match own[..] {
            [] => catalog.routines_named(&call.name.name).next(),
            [only] => Some(only),
            _ => None,
        }
    }

    pub(super) fn call_own(&mut self, id: RoutineId, call: &ast::Call, arguments: &[Known], span: Span) -> Known {
        let catalog = &*self.checker.catalog;
        let (defines, routine) = (may_define(catalog, id), catalog.routine(id));
        let gives_guard =
            matches!(&*catalog.get(routine.result).name, "bool" | "text" | "varchar" | "name" | "int4" | "regclass");
        if !(if defines { self.frame.runs_calls } else { gives_guard && self.frame.cursors.is_empty() }) {
            return Known::Unknown;
        }
        if routine.strict && arguments.contains(&Known::Null) {
            self.frame.pending.retain(|pending| pending.0 != span);
            return if routine.returns_set { Known::Unknown } else { Known::Null };
        }
        let names = call.arguments.iter().map(|argument| argument.name.as_ref().map_or("", |name| &name.text));
        let arguments: Vec<(&str, Known)> = names.zip(arguments.iter().cloned()).collect();
        self.frame.pending.retain(|pending| pending.0 != span);
        match self.invoke(id, Some(&arguments), span) {
            Ok(value) => value,
            Err(problem) => {
                self.frame.doubtful += usize::from(!defines);
                self.frame.failure = self.frame.failure.take().or(defines.then_some(problem));
                Known::Unknown
            }
        }
    }

    /// Ends a statement. Each call that was not sure to be made may have been, with any arguments.
    pub(super) fn settle(&mut self) -> Result<()> {
        for id in set_of(core::mem::take(&mut self.frame.pending).into_iter().map(|(span, id)| (id, span))) {
            let before = self.checker.catalog.clone();
            self.frame.doubtful += 1;
            drop(self.invoke(id.0, None, id.1));
            self.checker.catalog.join(before);
        }
        self.frame.calls.clear();
        self.frame.is_typed = true;
        self.frame.failure.take().map_or(Ok(()), Err)
    }

    /// Each argument comes with its name, if it has one.
    fn invoke(&mut self, id: RoutineId, arguments: Option<&[(&str, Known)]>, span: Span) -> Result<Known> {
        if let Some(effect) = self.checker.catalog.effect_on_column(id) {
            let names = &self.checker.catalog.routine(id).details.names;
            let given = |wanted: &str| {
                let (name, value) = arguments?.get(names.iter().position(|name| name == wanted)?)?;
                value.whole_text().filter(|_| name.is_empty() || *name == wanted)
            };
            let doubt =
                Doubt::of_column(effect, given("table_name").unwrap_or(GAP), given("column_name").unwrap_or(GAP));
            self.checker.catalog.add_doubt(&doubt);
        }
        let Some(stored) = stored(self.checker.catalog, id).cloned() else { return Ok(Known::Unknown) };
        let Some(callable) = stored.open::<Callable>() else { return Ok(Known::Unknown) };
        let (routine, code) = (self.checker.catalog.routine(id).clone(), &*callable.code);
        if may_define(self.checker.catalog, id) {
            let rule = if arguments.is_some() { &phrases::CALLED } else { &phrases::PERHAPS_CALLED };
            self.checker.analysis.notes.push(Note { rule, facts: facts![&*routine.name] });
        }
        let can_run = (callable.compiled.is_some() || callable.is_sql) && self.checker.nesting < MOST_NESTING - 8;
        if !can_run || !self.spend(code.text.len() / 8) {
            leave_in_doubt(self.checker.catalog, code);
            self.frame.doubtful += 1;
            return Ok(Known::Unknown);
        }
        let takes_outputs = routine.kind == crate::catalog::RoutineKind::Procedure;
        let (mut position, mut types, mut inputs) = (0, routine.parameters.iter(), Vec::new());
        for (name, is_input, default) in &callable.parameters {
            let given = arguments.filter(|_| !routine.variadic).map(|given| {
                let by_name = || given.iter().find(|(other, _)| other == name && !name.is_empty());
                given.get(position).filter(|(name, _)| name.is_empty()).or_else(by_name).map_or(default, |it| &it.1)
            });
            position += usize::from(*is_input || takes_outputs);
            let ty = if *is_input { types.next().map(|&id| Type::of(id)) } else { None };
            let value = given.zip(ty).map_or(Known::Unknown, |(value, ty)| self.convert(value.clone(), ty, span));
            inputs.push((name, ty, value));
        }
        if self.frame.failure.is_some() {
            return Ok(Known::Unknown);
        }

        let before = self.checker.catalog.clone();
        if let Some(path) = &callable.search_path {
            self.checker.catalog.settings.search_path = path.clone();
        }
        let (outcome, analysis) = self.checker.apart(&mut |checker| match &callable.compiled {
            Some(compiled) => {
                let mut walk = Walk::new(checker, compiled.returns.clone(), true);
                walk.start(code.grammar, false);
                let walked = walk.program(&compiled.program, &routine.name, &mut |walk| {
                    compiled.declare(walk)?;
                    walk.variables()
                        .all
                        .iter_mut()
                        .zip(&inputs)
                        .for_each(|(variable, input)| variable.value = input.2.clone());
                    Ok(())
                });
                walk.finish(walked, before.clone(), code, span)
            }
            None => {
                let mut variables = Variables::new(Some(Conflict::UseColumn));
                variables.open(Some(&routine.name), false);
                for (at, (name, ty, value)) in inputs.iter().filter(|input| input.1.is_some()).enumerate() {
                    let variable = Variable::new(name, ty.filter(|ty| !ty.id.is_polymorphic()), &plpgsql::PARAMETER);
                    let index = variables.add(Variable { value: value.clone(), ..variable });
                    variables.alias(format!("${}", at + 1), index);
                }
                let rows = Run { checker, grammar: code.grammar, frame: &mut Frame::new() }
                    .run_text(&code.text, variables, span);
                rows.map(|rows| rows.only_value()).inspect_err(|problem| {
                    if !problem.is_declined() {
                        checker.catalog.revert_to(before.clone());
                    }
                })
            }
        });
        if callable.search_path.is_some() {
            self.checker.catalog.settings.search_path = before.settings.search_path.clone();
        }
        self.frame.doubtful += analysis.not_checked.len() + analysis.faults.len();
        self.checker.analysis.created.extend(analysis.created);
        if !analysis.not_checked.is_empty() {
            self.checker.not_checked(Problem::unsupported(&phrases::CALLEE_UNCHECKED, span, facts![&*routine.name]));
        }
        let partly_known = analysis.notes.into_iter().filter(|note| note.rule == &phrases::PARTLY_KNOWN);
        self.checker.analysis.notes.extend(partly_known.take(3));
        let value = outcome.map_err(|problem| moved(problem, span).hinting(&plpgsql::IN_BODY, Vec::new()))?;
        Ok(if routine.returns_set {
            Known::Unknown
        } else {
            value.converted(Type::of(routine.result), self.checker.catalog)
        })
    }
}
