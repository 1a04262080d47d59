//! What the catalog keeps so that the script's own functions, operators, casts and checks can be evaluated.

use alloc::rc::Rc;
use core::any::Any;

use super::{RoutineId, TypeId};

/// A checked expression. Its tree is built on the catalog's types, so the catalog holds it without looking inside.
#[derive(Clone)]
pub struct Stored(Rc<dyn Any>);

impl Stored {
    pub fn new(expression: impl Any) -> Stored {
        Stored(Rc::new(expression))
    }

    pub fn open<T: Any>(&self) -> Option<&T> {
        self.0.downcast_ref()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Implemented {
    Routine(RoutineId),
    /// The default of a routine's parameter, counted among those that have one.
    Default(RoutineId, usize),
    Cast {
        source: TypeId,
        target: TypeId,
    },
    /// A routine's quoted body, which is run for what it defines.
    Code(RoutineId),
}

#[derive(Clone)]
pub enum Implementation {
    /// The parameters are its arguments.
    Body(Stored),
    Calls(RoutineId),
    /// Makes a value of its result type, a range or a multirange.
    Constructs,
}
