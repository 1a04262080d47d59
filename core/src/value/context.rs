//! What every operation on values needs: the system, the catalog, and a bound on the work done.

use core::cell::{Cell, OnceCell};
use core::cmp::Ordering;

use super::{Conversion, Kind, Outcome, Semantics, Stop};
use crate::catalog::{Catalog, Modifier, Settings, Type, TypeKind};
use crate::datum::temporal::zone::Zones;
use crate::datum::{Fault, MAX_SIZE, Value};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, facts};
use crate::span::Span;

/// The work allowed for one statement. A unit is about the cost of copying a byte of text.
const WORK: u64 = 20_000_000;
/// The cost of any one operation.
const STEP: u64 = 20;
/// How deeply function bodies, domain checks and the parts of a literal may nest.
const MAX_DEPTH: u32 = 24;

pub struct Context<'a> {
    pub semantics: &'static dyn Semantics,
    pub catalog: &'a Catalog,
    work_left: Cell<u64>,
    depth: Cell<u32>,
    zones: OnceCell<Zones>,
    /// Rows may meet whose fields differ in type. The server refuses to compare those, and a value does not show it.
    pub(super) has_unlike_rows: Cell<bool>,
}

impl<'a> Context<'a> {
    pub fn new(semantics: &'static dyn Semantics, catalog: &'a Catalog) -> Context<'a> {
        Context {
            semantics,
            catalog,
            work_left: Cell::new(WORK),
            depth: Cell::new(0),
            zones: OnceCell::new(),
            has_unlike_rows: Cell::new(false),
        }
    }

    /// How much of one statement's budget has been spent.
    pub fn work_done(&self) -> u64 {
        WORK - self.work_left.get()
    }

    /// The session's time zone, and what the names of others mean.
    pub fn zones(&self) -> &Zones {
        let session = self.catalog.settings.time_zone.as_deref().unwrap_or(Settings::DEFAULT_ZONE);
        self.zones.get_or_init(|| Zones::new(session, self.catalog.builtins.release))
    }

    /// Looks through domains.
    pub fn kind(&self, ty: Type) -> Kind {
        let ty = self.catalog.base_type(ty);
        match *self.catalog.kind(ty.id) {
            TypeKind::Array { element } if ty.modifier == Modifier::None => Kind::Array(element),
            TypeKind::Array { element } => Kind::Array(element.with(ty.modifier)),
            TypeKind::Enum { .. } => Kind::Enum,
            TypeKind::Composite { .. } => Kind::Record,
            TypeKind::Range { subtype } => Kind::Range(subtype),
            TypeKind::Multirange { range } => Kind::Multirange(range),
            TypeKind::List { element } => Kind::List(element),
            TypeKind::Map { key, value } => Kind::Map(key, value),
            _ => self.semantics.kind(self.builtin_name(ty)),
        }
    }

    /// The catalog name of a built-in type, looking through domains; empty for any other.
    pub fn builtin_name(&self, ty: Type) -> &'a str {
        let id = self.catalog.base(ty.id);
        if self.catalog.is_builtin(id) { &self.catalog.get(id).name } else { "" }
    }

    /// The system's error for a fault with `subject`, a value of type `ty`.
    pub fn fail(&self, fault: Fault, ty: Type, subject: &str) -> Stop {
        self.fail_with(fault, facts![ty, subject])
    }

    pub fn fail_with(&self, fault: Fault, facts: Vec<Fact>) -> Stop {
        let cause = match fault {
            Fault::Unknown => return Stop::NotEvaluated,
            Fault::Range => Cause::Overflow,
            _ => Cause::Other,
        };
        Stop::Failed(Problem::new(self.semantics.message(fault), Span::default(), facts).because(cause))
    }

    /// Accounts for work that is about to be done, and refuses once the statement has had its share.
    pub fn spend(&self, work: u64) -> Result<(), Stop> {
        let left = self.work_left.get().checked_sub(work.saturating_add(STEP));
        self.work_left.set(left.unwrap_or(0));
        left.map(drop).ok_or(Stop::NotEvaluated)
    }

    /// Accounts for a value of this size that is about to be built, and refuses one that is too large.
    pub fn reserve(&self, size: u64) -> Result<(), Stop> {
        if size > MAX_SIZE { Err(Stop::NotEvaluated) } else { self.spend(size) }
    }

    /// Accounts for a new value, and refuses one that is too large to keep, or that a SET may have changed the look of.
    pub fn keep(&self, value: Value) -> Outcome {
        let depends_on_settings =
            matches!(value, Value::Float(..) | Value::Point(..) | Value::Bytes(_)) || value.is_temporal();
        if depends_on_settings && !self.catalog.settings.has_default_formats() {
            return Err(Stop::NotEvaluated);
        }
        if let Value::TimestampTz(moment) = value {
            self.zones().session.offset_at(moment).or(Err(Stop::NotEvaluated))?;
        }
        let size = value.size();
        self.reserve(size)?;
        if let Value::Numeric(_) = value {
            // Arithmetic and printing cost the square of a number's length.
            self.spend(size * size / 200)?;
        }
        Ok(value)
    }

    /// Runs work that may come back here through the script's own definitions.
    pub fn nested(&self, work: &dyn Fn() -> Outcome) -> Outcome {
        let depth = self.depth.get();
        if depth >= MAX_DEPTH {
            return Err(Stop::NotEvaluated);
        }
        self.spend(0)?;
        self.depth.set(depth + 1);
        let outcome = work();
        self.depth.set(depth);
        outcome
    }

    /// Runs work under a catalog that extends this one, out of the same allowance.
    pub fn sharing_work<T>(&self, catalog: &Catalog, work: &dyn Fn(&Context) -> T) -> T {
        let inner = Context {
            catalog,
            work_left: self.work_left.clone(),
            depth: self.depth.clone(),
            zones: OnceCell::new(),
            has_unlike_rows: self.has_unlike_rows.clone(),
            ..*self
        };
        let outcome = work(&inner);
        self.work_left.set(inner.work_left.get());
        self.has_unlike_rows.set(inner.has_unlike_rows.get());
        outcome
    }

    /// The same, for a value. Its error must not name a type that only that catalog has.
    pub(super) fn with_catalog(&self, catalog: &Catalog, work: &dyn Fn(&Context) -> Outcome) -> Outcome {
        let is_foreign = |fact: &Fact| matches!(fact, Fact::Type(ty) | Fact::FullType(ty) if matches!(ty.modifier, Modifier::Shape(_)));
        match self.sharing_work(catalog, work) {
            Err(Stop::Failed(problem)) if problem.facts.iter().any(is_foreign) => Err(Stop::NotEvaluated),
            outcome => outcome,
        }
    }

    /// Runs the input routine of the type, or of a domain's base type. A value too large to keep is [`Value::Opaque`].
    pub fn input(&self, text: &str, ty: Type) -> Outcome {
        if !self.catalog.settings.has_default_formats() && self.kind(ty).is_temporal() {
            return Err(Stop::NotEvaluated);
        }
        let value = self.nested(&|| self.semantics.input(self, text, self.catalog.base_type(ty)))?;
        Ok(self.keep(value).unwrap_or(Value::Opaque))
    }

    /// Reads an element, field or bound, under its type's modifier and constraints. `None` is NULL.
    pub fn input_part(&self, text: Option<&str>, ty: Type) -> Outcome {
        let value = text.map_or(Ok(Value::Null), |text| self.input(text, ty))?;
        super::cast::settle(self, value, ty, false)
    }

    /// `None` for NULL.
    pub fn output(&self, value: &Value) -> Option<String> {
        (!value.is_null()).then(|| self.semantics.output(self, value))
    }

    /// The whole of a cast: the conversion, the modifier and any domain's constraints.
    pub fn cast(&self, value: &Value, conversion: Conversion) -> Outcome {
        super::cast::cast(self, value, conversion)
    }

    /// NULL equals NULL and follows everything else, as in sorting.
    pub fn compare(&self, left: &Value, right: &Value) -> Result<Ordering, Stop> {
        self.spend(0)?;
        if left.is_null() || right.is_null() {
            return Ok(left.is_null().cmp(&right.is_null()));
        }
        self.semantics.compare(self, left, right).ok_or(Stop::NotEvaluated)
    }
}
