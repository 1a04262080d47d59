//! The points at which a system's values may differ from PostgreSQL's.

use core::cmp::Ordering;

use super::{Call, Context, Conversion, Kind, Outcome};
use crate::catalog::Type;
use crate::datum::{Fault, Value};
use crate::phrases::Message;
use crate::prelude::*;
use crate::tree::Subscript;

/// Each default is a public function that an override can fall back on. Those functions call these hooks again
/// for the parts of a value, so overriding `input` for integers also changes how an integer array is read.
pub trait Semantics: Sync {
    /// How the built-in base type with this catalog name behaves.
    fn kind(&self, name: &str) -> Kind {
        Kind::named(name)
    }

    /// The wording of a fault. `{0}` is the type, and `{1}` the text or name concerned.
    fn message(&self, fault: Fault) -> &'static Message {
        fault.message()
    }

    /// `ty` is never a domain.
    fn input(&self, context: &Context, text: &str, ty: Type) -> Outcome {
        super::input::read(context, text, ty)
    }

    /// `value` is never NULL.
    fn output(&self, context: &Context, value: &Value) -> String {
        super::output::print(context, value)
    }

    /// Converts between two types, or from a type to itself. `value` is never NULL, and neither type is a domain.
    /// [`Semantics::fit`] follows.
    fn cast(&self, context: &Context, value: &Value, conversion: Conversion) -> Outcome {
        super::cast::convert(context, value, conversion)
    }

    /// Applies the length or precision of `ty`, which is no domain, to a value of that type that is not NULL.
    fn fit(&self, context: &Context, value: Value, ty: Type, explicit: bool) -> Outcome {
        super::cast::fit(context, value, ty, explicit)
    }

    /// Orders two values that are not NULL; `None` if that is not known.
    fn compare(&self, context: &Context, left: &Value, right: &Value) -> Option<Ordering> {
        super::compare::order(context, left, right)
    }

    /// Applies a built-in operator or function. A strict one is never given a NULL.
    /// One that returns a set gives a [`Value::List`] of its rows.
    fn call(&self, context: &Context, call: &Call) -> Outcome {
        super::functions::apply(context, call)
    }

    /// As [`Semantics::call`], for a routine that came with the named extension.
    fn call_extension(&self, _context: &Context, _extension: &str, _call: &Call) -> Outcome {
        Err(super::Stop::NotEvaluated)
    }

    /// Applies a built-in aggregate to the arguments of each row, NULLs included. `call` has no arguments of its own.
    fn aggregate(&self, context: &Context, call: &Call, rows: &[Vec<Value>]) -> Outcome {
        super::functions::aggregates::apply(context, call, rows)
    }

    /// `bounds` are those that are written, in order. The container and the bounds may be NULL.
    fn subscript(&self, _context: &Context, container: &Value, subscripts: &[Subscript], bounds: &[Value]) -> Outcome {
        super::subscript::fetch(container, subscripts, bounds)
    }

    /// Evaluates a `NodeKind::Special`, given as a call of its name with its children as arguments.
    fn special(&self, _context: &Context, _call: &Call) -> Outcome {
        Err(super::Stop::NotEvaluated)
    }

    /// Whether `IS NULL` looks at a row's fields, as the SQL standard has it.
    fn tests_fields_for_null(&self) -> bool {
        true
    }

    /// What `pg_typeof` gives, in a system that has it.
    fn type_name(&self, _context: &Context, _ty: Type) -> Option<String> {
        None
    }

    /// What `quote_ident` gives, which depends on the system's keywords.
    fn quote_name(&self, _context: &Context, _name: &str) -> Option<String> {
        None
    }

    /// Whether `pg_typeof` computes its argument, and so fails when that does.
    fn typeof_computes_argument(&self) -> bool {
        true
    }

    /// Whether a set operation without ALL gives its rows in ascending order.
    fn sorts_distinct_rows(&self) -> bool {
        false
    }

    /// Whether ORDER BY is known to put NULL above every value, unless it is told where.
    fn sorts_nulls_high(&self) -> bool {
        true
    }

    /// Whether GREATEST and LEAST pass over NULLs.
    fn extremes_skip_nulls(&self) -> bool {
        true
    }

    /// Whether constants are computed before any row is read, so that their errors arise even with empty tables.
    fn folds_constants(&self) -> bool {
        true
    }
}

/// The defaults, for an override to fall back on.
pub struct Standard;

impl Semantics for Standard {}
