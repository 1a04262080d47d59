//! Operators, functions and casts.

use alloc::borrow::Cow;

use super::{CastContext, Field, SchemaId, TypeId};
use crate::prelude::*;
pub use crate::syntax::ast::Volatility;
use crate::syntax::ast::{Behaviour, ParameterMode};

/// Indexes the built-in routines, then the script's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RoutineId(pub u32);

/// One overload of an operator or function.
#[derive(Clone, Debug)]
pub struct Routine {
    pub name: Cow<'static, str>,
    pub schema: SchemaId,
    pub kind: RoutineKind,
    /// The input parameters as declared: a variadic one is its array type.
    pub parameters: Cow<'static, [TypeId]>,
    pub result: TypeId,
    pub returns_set: bool,
    /// The last parameter is VARIADIC.
    pub variadic: bool,
    /// A NULL argument gives NULL.
    pub strict: bool,
    /// An operator that rows can be compared with.
    pub btree: bool,
    /// An operator that is its own commutator, or one of the script's that names any.
    pub commutative: bool,
    /// Of an operator of the script, ask [`Catalog::function_behind`](super::Catalog::function_behind).
    pub volatility: Volatility,
    /// For a system's own rules; 0 if it has none for this routine.
    pub tag: u8,
    pub details: Box<Details>,
}

impl Routine {
    /// The routine as CALL sees it, with a parameter for each output too.
    pub fn with_outputs_as_parameters(&self) -> Routine {
        let (mut inputs, mut outputs) = (0..self.parameters.len(), self.details.outputs.iter());
        let (mut parameters, mut names) = (Vec::new(), Vec::new());
        for mode in self.modes() {
            let output = if mode.is_output() { outputs.next() } else { None };
            let input = if mode.is_input() { inputs.next() } else { None };
            let input = input.map(|at| (self.parameters[at], self.details.names.get(at).cloned().unwrap_or_default()));
            if let Some((ty, name)) = input.or_else(|| output.map(|output| (output.ty.id, output.name.clone()))) {
                parameters.push(ty);
                names.push(name);
            }
        }
        let details = Box::new(Details { names: names.into(), ..(*self.details).clone() });
        Routine { parameters: parameters.into(), details, ..self.clone() }
    }

    /// Where each output stands among the parameters that CALL sees.
    pub fn output_places(&self) -> Vec<usize> {
        self.modes().into_iter().enumerate().filter(|(_, mode)| mode.is_output()).map(|(place, _)| place).collect()
    }

    fn modes(&self) -> Vec<ParameterMode> {
        if !self.details.modes.is_empty() {
            return self.details.modes.to_vec();
        }
        let mut modes = vec![ParameterMode::In; self.parameters.len()];
        modes.resize(modes.len() + self.details.outputs.len(), ParameterMode::Out);
        modes
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    Operator,
    Prefix,
    Postfix,
    Function,
    Aggregate,
    OrderedSet,
    Hypothetical,
    Window,
    Procedure,
}

impl RoutineKind {
    pub fn is_operator(self) -> bool {
        matches!(self, RoutineKind::Operator | RoutineKind::Prefix | RoutineKind::Postfix)
    }

    pub fn is_aggregate(self) -> bool {
        matches!(self, RoutineKind::Aggregate | RoutineKind::OrderedSet | RoutineKind::Hypothetical)
    }
}

/// What few routines have, kept apart so that the tables stay small.
#[derive(Clone, Debug)]
pub struct Details {
    /// The input parameters' names, empty for an unnamed one; no entries if none is named.
    pub names: Cow<'static, [Cow<'static, str>]>,
    /// The types of the default expressions of the last parameters.
    pub defaults: Cow<'static, [TypeId]>,
    /// OUT and TABLE parameters. An unnamed one has an empty name.
    pub outputs: Cow<'static, [Field]>,
    /// The mode of each input and output, in the order declared. If there are no entries, the outputs come last.
    pub modes: Cow<'static, [ParameterMode]>,
    /// How many parameters of an ordered-set aggregate come before WITHIN GROUP.
    pub direct_arguments: u8,
    /// It is in SQL, and its body is one expression, or may be. Set on a built-in one only if that is not immutable.
    pub is_expression: bool,
    /// The options that the script's CREATE and ALTER have stated.
    pub stated: Behaviour,
}

impl Details {
    pub const NONE: Details = Details {
        names: Cow::Borrowed(&[]),
        defaults: Cow::Borrowed(&[]),
        outputs: Cow::Borrowed(&[]),
        modes: Cow::Borrowed(&[]),
        direct_arguments: 0,
        is_expression: false,
        stated: Behaviour::UNSTATED,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CastDef {
    pub source: TypeId,
    pub target: TypeId,
    pub context: CastContext,
    pub method: CastMethod,
    /// That of its function. A cast of the script has `Volatile`, and the function that it names decides.
    pub volatility: Volatility,
}

/// How a conversion is carried out. The catalog holds only the first three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastMethod {
    Function,
    /// The two types have one representation, so nothing runs. Also a domain read as its base type, and the reverse.
    Binary,
    /// Printed as text, then read as the target.
    Text,
    /// Each element of an array, list or map is cast.
    Elements,
    /// Each field of a row is cast.
    Fields,
    /// Only the length or precision changes.
    Modifier,
    /// An untyped literal or parameter takes the type.
    Adopt,
}
