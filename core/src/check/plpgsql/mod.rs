//! PL/pgSQL: one walk over the body of a function, procedure or DO block.
//!
//! The server takes a body in two steps, and so there are two kinds of problem.
//!
//! - **Compiling** resolves declared types and the targets of assignments. What fails there is refused, and is this
//!   walk's `Err`.
//! - **Running** types each piece of SQL when it is first reached. What fails there is a [`Fault`](crate::tree::Fault)
//!   of that piece, and the walk goes on. `faults` decides what is said of it.

mod conditions;
mod control;
mod cursors;
mod declarations;
mod faults;
mod returns;
mod routine;
mod run;
mod shapes;
mod statements;
mod store;
mod values;
mod variables;

pub use run::follow_calls;
pub use variables::Variables;

use super::Checker;
use crate::catalog::{Catalog, Type, TypeId};
use crate::prelude::*;
use crate::problem::{Problem, Result};
use crate::syntax::ast::plpgsql;
use returns::Returns;

/// Whether a run gets to a place, if no error stops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Never,
    Possible,
    Certain,
}

struct Walk<'w, 'a> {
    checker: &'w mut Checker<'a>,
    /// The body's definitions take effect.
    running: Option<Box<run::Running>>,
    /// As it was when the body was compiled, before any of its statements ran.
    compiled_in: Catalog,
    returns: Returns,
    /// The body runs against this very catalog. Otherwise it is only being defined.
    runs_now: bool,
    reach: Reach,
    /// The error that is certain to be on its way to a handler, or out of the body.
    raised: Option<Problem>,
    /// Nothing before that error may have raised another.
    raised_first: bool,
    /// Something so far may have raised an error, depending on values.
    may_have_failed: bool,
    /// The handlers of the enclosing blocks.
    handlers: Vec<&'w [plpgsql::Handler]>,
    returns_met: usize,
    /// For each EXIT or CONTINUE in a scope that is still open: the scope that it names, and whether it is an EXIT.
    exits: Vec<(usize, bool)>,
    changed: faults::Changed,
    /// The type of each declaration, in order.
    declared: Vec<Option<Type>>,
}

impl<'w, 'a> Walk<'w, 'a> {
    fn new(checker: &'w mut Checker<'a>, returns: Returns, runs_now: bool) -> Walk<'w, 'a> {
        Walk {
            compiled_in: checker.catalog.clone(),
            checker,
            running: None,
            returns,
            runs_now,
            reach: Reach::Certain,
            raised: None,
            raised_first: false,
            may_have_failed: false,
            handlers: Vec::new(),
            returns_met: 0,
            exits: Vec::new(),
            changed: faults::Changed::default(),
            declared: Vec::new(),
        }
    }

    /// The outermost scope has the label `name`, and holds what `declare` adds.
    fn program(
        &mut self,
        program: &'w plpgsql::Program,
        name: &str,
        declare: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let is_set = self.checker.catalog.settings.custom.contains_key("plpgsql.variable_conflict");
        let conflict = program.conflict.or((!is_set).then_some(plpgsql::Conflict::Error));
        let outer = self.checker.variables.replace(Box::new(Variables::new(conflict)));
        self.variables().open(Some(name), false);
        let walked = declare(self).and_then(|()| {
            let found = self.variables().provide("found", TypeId::BOOL);
            self.variables().all[found].value = run::Known::Bool(false);
            self.block(&program.block)
        });
        self.checker.variables = outer;
        self.checker.analysis.is_procedural = true;
        walked.map(|()| self.fall_off(program.block.end))
    }

    fn variables(&mut self) -> &mut Variables {
        self.checker.variables.get_or_insert_default()
    }
}
