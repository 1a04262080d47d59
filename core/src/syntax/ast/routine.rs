//! CREATE FUNCTION, CREATE PROCEDURE and CREATE AGGREGATE.

use alloc::rc::Rc;

use super::{DefinitionOption, Expr, Ident, Name, Statement, TypeName, plpgsql};
use crate::prelude::*;
use crate::problem::Problem;
use crate::span::Span;

#[derive(Debug, Default)]
pub struct CreateRoutine {
    pub name: Name,
    pub or_replace: bool,
    pub procedure: bool,
    /// The columns of RETURNS TABLE come last, in mode `Table`.
    pub parameters: Vec<Parameter>,
    pub returns: Option<TypeName>,
    pub returns_set: bool,
    pub language: Option<String>,
    pub window: bool,
    pub behaviour: Behaviour,
    pub body: Option<RoutineBody>,
    /// The statements of a body in SQL, if they could be read.
    pub statements: Option<Rc<Vec<Statement>>>,
    /// Why they could not.
    pub syntax_error: Option<Problem>,
    /// A quoted body that has escapes, without them. Its statements have no place in the script, and are only evaluated.
    pub unescaped: Option<String>,
    /// The string that holds a quoted body, with its quotes.
    pub literal: Span,
    /// That body, where the system has PL/pgSQL, and so has routines that define things.
    pub code: Option<Rc<super::code::Code>>,
    /// Its body is in PL/pgSQL, and the system's grammar has that.
    pub is_plpgsql: bool,
    /// That body, if it could be read.
    pub program: Option<Rc<plpgsql::Program>>,
    /// What its SET clauses set, by the name in lower case.
    pub settings: Vec<(String, Vec<String>)>,
}

impl CreateRoutine {
    /// The search path that it runs under, if it has one of its own.
    pub fn search_path(&self) -> Option<Rc<[String]>> {
        let (_, schemas) = self.settings.iter().rfind(|(name, _)| name == "search_path")?;
        (!schemas.is_empty()).then(|| schemas[..].into())
    }
}

/// The options of a function that bear on how its calls are planned. `None` where nothing is stated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Behaviour {
    pub volatility: Option<Volatility>,
    pub is_strict: Option<bool>,
    /// SECURITY DEFINER
    pub is_definer: Option<bool>,
    /// Whether it runs under settings of its own: true after SET, and false after a RESET, which may leave some.
    pub has_settings: Option<bool>,
}

impl Behaviour {
    pub const UNSTATED: Behaviour =
        Behaviour { volatility: None, is_strict: None, is_definer: None, has_settings: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Volatility {
    Immutable,
    Stable,
    Volatile,
}

impl Volatility {
    pub fn word(self) -> &'static str {
        ["immutable", "stable", "volatile"][self as usize]
    }
}

#[derive(Debug)]
pub struct Parameter {
    pub mode: ParameterMode,
    /// False where it is IN because nothing is written.
    pub states_mode: bool,
    pub name: Option<Ident>,
    pub ty: TypeName,
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterMode {
    In,
    Out,
    InOut,
    Variadic,
    Table,
}

impl ParameterMode {
    pub fn is_input(self) -> bool {
        !matches!(self, ParameterMode::Out | ParameterMode::Table)
    }

    pub fn is_output(self) -> bool {
        !matches!(self, ParameterMode::In | ParameterMode::Variadic)
    }
}

#[derive(Debug)]
pub enum RoutineBody {
    /// `AS 'text'`, with the text's place in the script if it stands there unescaped.
    Quoted(Option<Span>),
    /// `RETURN expression`, or Feldera's `AS expression`.
    Return(Expr),
    /// `BEGIN ATOMIC … END`
    Atomic,
}

#[derive(Debug)]
pub struct CreateAggregate {
    pub name: Name,
    pub or_replace: bool,
    pub parameters: Vec<Parameter>,
    /// How many parameters stand before ORDER BY, if there is one.
    pub direct_parameters: Option<usize>,
    pub options: Vec<DefinitionOption>,
}
