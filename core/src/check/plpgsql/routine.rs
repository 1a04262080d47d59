//! A function or procedure: its body is walked when it is defined, and again for each call that is evaluated.

use alloc::rc::Rc;

use super::Walk;
use super::returns::Returns;
use super::variables::Variable;
use crate::catalog::{Catalog, Field, RoutineId, Type, TypeId};
use crate::check::{Checker, Rules};
use crate::phrases::{definitions, plpgsql as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, problem};
use crate::syntax::ast::plpgsql::Program;
use crate::syntax::ast::{self, Ident};
use crate::tree::{Analysis, Body};

#[rustfmt::skip]
const TRIGGER_VARIABLES: [(&str, TypeId); 11] = [
    ("new", TypeId::RECORD), ("old", TypeId::RECORD), ("tg_name", TypeId::NAME), ("tg_when", TypeId::TEXT),
    ("tg_level", TypeId::TEXT), ("tg_op", TypeId::TEXT), ("tg_relid", TypeId::OID), ("tg_relname", TypeId::NAME),
    ("tg_table_name", TypeId::NAME), ("tg_table_schema", TypeId::NAME), ("tg_nargs", TypeId::INT4),
];

/// All that walking a routine's body takes.
pub(super) struct Compiled {
    pub program: Rc<Program>,
    name: Ident,
    /// Inputs and outputs, in the order in which `$n` counts them.
    parameters: Vec<(Option<Ident>, TypeId)>,
    pub returns: Returns,
    is_event_trigger: bool,
    /// Its own setting of `plpgsql.variable_conflict` is not followed.
    sets_conflict: bool,
}

/// What a walk found, besides nodes and faults.
struct Walked {
    declared: Vec<Option<Type>>,
    /// The error that every call raises.
    raised: Option<Problem>,
}

impl Checker<'_> {
    /// Checks the body, and returns what tells whether a call of it must fail.
    pub(in crate::check) fn check_plpgsql(
        &mut self,
        id: RoutineId,
        written: &ast::CreateRoutine,
    ) -> Result<Option<Body>> {
        let Some(program) = written.program.clone() else {
            self.not_checked(problem!(phrases::UNREAD, written.literal));
            return Ok(None);
        };
        let compiled = self.compiled(id, written, program);
        let (start, unchecked) = (self.next_node(), self.analysis.not_checked.len());
        let declared = match compiled.walk(self, false) {
            Ok(walked) => walked.declared,
            Err(problem) if problem.is_declined() => {
                self.forget_since(start);
                self.analysis.plans.clear();
                self.analysis.faults.clear();
                self.analysis.not_checked.truncate(unchecked);
                self.not_checked(Problem::unsupported(problem.message, written.literal, problem.facts.clone()));
                return Ok(None);
            }
            // With `check_function_bodies` off, it is the first call that compiles the body.
            Err(problem) if self.catalog.settings.trusts_bodies => {
                self.analysis.faults.push(problem.into());
                return Ok(None);
            }
            Err(problem) => return Err(problem),
        };
        let (system, search_path) = (self.system, written.search_path());
        let check = move |catalog: &mut Catalog, _: &[Type], _| {
            if let Some(path) = &search_path {
                catalog.settings.search_path = path.clone();
            }
            compiled.call(system, catalog, &declared)
        };
        Ok(written.settings.iter().all(|(name, _)| name == "search_path").then(|| Body::Late(Box::new(check))))
    }

    pub(super) fn compiled(&self, id: RoutineId, written: &ast::CreateRoutine, program: Rc<Program>) -> Compiled {
        let routine = self.catalog.routine(id);
        let (mut inputs, mut outputs) = (routine.parameters.iter(), routine.details.outputs.iter());
        let parameter = |parameter: &ast::Parameter| {
            let input = if parameter.mode.is_input() { inputs.next().copied() } else { None };
            let output = if parameter.mode.is_output() { outputs.next().map(|field| field.ty.id) } else { None };
            (parameter.name.clone(), input.or(output).unwrap_or(TypeId::ANYELEMENT))
        };
        let is_named = |name| self.catalog.is_builtin(routine.result) && self.catalog.get(routine.result).name == name;
        let is_event_trigger = is_named("event_trigger");
        let returns = Returns {
            id: if is_event_trigger { TypeId::VOID } else { routine.result },
            is_set: routine.returns_set,
            is_procedure: written.procedure,
            is_trigger: is_named("trigger"),
            is_read_only: written.behaviour.volatility.is_some_and(|stated| stated != ast::Volatility::Volatile),
            outputs: routine.details.outputs.iter().cloned().collect::<Vec<Field>>(),
        };
        Compiled {
            program,
            name: Ident { span: written.name.span, text: written.name.name.clone(), quoted: false },
            parameters: written.parameters.iter().map(parameter).collect(),
            returns,
            is_event_trigger,
            sets_conflict: written.settings.iter().any(|(name, _)| name == "plpgsql.variable_conflict"),
        }
    }
}

impl Compiled {
    fn walk(&self, checker: &mut Checker, runs_now: bool) -> Result<Walked> {
        let mut walk = Walk::new(checker, self.returns.clone(), runs_now);
        walk.program(&self.program, &self.name.text, &mut |walk| self.declare(walk))?;
        Ok(Walked { declared: walk.declared, raised: walk.raised.filter(|_| walk.raised_first) })
    }

    /// An analysis with no columns, whose problem is the error that the call is certain to raise.
    fn call(&self, system: &'static dyn Rules, catalog: &mut Catalog, declared: &[Option<Type>]) -> Analysis {
        let mut checker = Checker::new(system, catalog);
        if self.returns.is_trigger || self.is_event_trigger {
            checker.analysis.problem = Some(problem!(phrases::TRIGGER_CALLED, Default::default()));
            return checker.analysis;
        }
        // A session keeps the types that it has compiled a body with, so after a change the error depends on the session.
        let walked = self.walk(&mut checker, true).ok().filter(|walked| walked.declared == declared);
        let is_own = |fact: &Fact| matches!(fact, Fact::Source(_));
        checker.analysis.problem = (walked.and_then(|walked| walked.raised))
            .filter(|problem| !problem.is_declined() && !problem.facts.iter().any(is_own))
            .map(|mut problem| {
                (problem.span, problem.missing, problem.hints) = Default::default();
                problem.because(Cause::Other).hinting(&phrases::IN_BODY, Vec::new())
            });
        checker.analysis
    }

    pub(super) fn declare(&self, walk: &mut Walk) -> Result<()> {
        let is_trigger = self.returns.is_trigger || self.is_event_trigger;
        if is_trigger && !self.parameters.is_empty() {
            let kind = if self.is_event_trigger { "event trigger" } else { "trigger" };
            return Err(problem!(phrases::TRIGGER_ARGUMENTS, self.name.span, kind));
        }
        let (catalog, variables) = (&*walk.checker.catalog, walk.checker.variables.get_or_insert_default());
        if self.sets_conflict && self.program.conflict.is_none() {
            variables.conflict = None;
        }
        for (position, (name, id)) in self.parameters.iter().enumerate() {
            let (number, ty) = (format!("${}", position + 1), (!id.is_polymorphic()).then(|| Type::of(*id)));
            let index = variables.add(Variable::new(&number, ty, &phrases::PARAMETER));
            if let Some(name) = name {
                if variables.is_local(&name.text) {
                    return Err(problem!(definitions::REPEATED_PARAMETER, name.span, &name.text));
                }
                variables.all[index].name = name.text.clone();
                variables.alias(name.text.clone(), index);
            }
        }
        if self.returns.id.is_polymorphic() && self.returns.outputs.is_empty() {
            variables.add(Variable::new("$0", None, &phrases::PARAMETER));
        }
        if self.is_event_trigger {
            variables.provide("tg_event", TypeId::TEXT);
            variables.provide("tg_tag", TypeId::TEXT);
        } else if is_trigger {
            for (name, id) in
                TRIGGER_VARIABLES.into_iter().chain(catalog.array_of(TypeId::TEXT).map(|id| ("tg_argv", id)))
            {
                variables.provide(name, id);
            }
        }
        Ok(())
    }
}
