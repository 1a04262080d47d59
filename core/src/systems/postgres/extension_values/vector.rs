//! pgvector's `vector`, `halfvec` and `sparsevec`: their text, and the casts that make them.

use super::{failure, phrases as says};
use crate::catalog::{Modifier, Type, TypeId};
use crate::datum::cursor::Cursor;
use crate::datum::literal::array::Array;
use crate::datum::number::float::{self, SINGLE};
use crate::datum::sorting::sorted_order;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::value::{Context, Conversion, Stop};

/// Also the most components of a sparse vector that are not zero.
const MAX_DENSE: usize = 16_000;
const MAX_SPARSE: usize = 1_000_000_000;
const LARGEST_HALF: f32 = 65504.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Single,
    Half,
    Sparse,
}

pub struct Vector {
    pub form: Form,
    pub dimensions: usize,
    /// By rising position, from 0. Only a sparse vector leaves out its zeros.
    pub components: Vec<(usize, f32)>,
}

impl Form {
    pub fn name(self) -> &'static str {
        ["vector", "halfvec", "sparsevec"][self as usize]
    }

    /// The nearest number that it can store, which may be infinite.
    pub fn narrow(self, number: f32) -> f32 {
        if self != Form::Half || number == 0.0 || !number.is_finite() {
            return number;
        }
        let last_bit = libm::ilogbf(number).max(-14) - 10;
        let rounded = libm::scalbnf(libm::rintf(libm::scalbnf(number, -last_bit)), last_bit);
        if rounded.abs() > LARGEST_HALF { rounded * f32::INFINITY } else { rounded }
    }

    pub fn check_dimensions(self, count: usize) -> Result<usize, Stop> {
        let most = if self == Form::Sparse { MAX_SPARSE } else { MAX_DENSE };
        match count {
            0 => Err(failure(&says::NO_DIMENSIONS, facts![self.name()])),
            _ if count > most => Err(failure(&says::TOO_MANY_DIMENSIONS, facts![self.name(), most])),
            _ => Ok(count),
        }
    }

    /// Even an explicit cast neither cuts nor pads a vector. It looks at the length before the components.
    pub fn check_modifier(self, count: usize, modifier: Modifier) -> Result<(), Stop> {
        match (self.check_dimensions(count)?, modifier) {
            (_, Modifier::Length(wanted)) if count != wanted as usize => {
                Err(failure(&says::EXPECTED_DIMENSIONS, facts![wanted as usize, count]))
            }
            _ => Ok(()),
        }
    }

    fn check_finite(self, number: f32) -> Result<f32, Stop> {
        let what = if number.is_nan() { "NaN" } else { "infinite value" };
        if number.is_finite() { Ok(number) } else { Err(failure(&says::NOT_FINITE, facts![what, self.name()])) }
    }

    /// `written` is what the error quotes.
    fn store(self, number: f32, written: &dyn Fn() -> String) -> Result<f32, Stop> {
        let stored = self.narrow(number);
        if stored.is_finite() == number.is_finite() { Ok(stored) } else { Err(self.out_of_range(&written())) }
    }

    fn out_of_range(self, written: &str) -> Stop {
        failure(Fault::FloatInputRange.message(), facts![self.name(), written])
    }
}

fn digits(number: f32) -> String {
    float::text(number.into(), SINGLE)
}

struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    form: Form,
}

impl Reader<'_> {
    fn malformed(&self) -> Stop {
        failure(Fault::Syntax.message(), facts![self.form.name(), self.text])
    }

    fn eat(&mut self, mark: char) -> bool {
        self.cursor.skip_spaces().eat(mark)
    }

    fn expect(&mut self, mark: char) -> Result<(), Stop> {
        if self.eat(mark) { Ok(()) } else { Err(self.malformed()) }
    }

    /// A negative one is 0, and one too large to hold is the largest.
    fn count(&mut self) -> Result<usize, Stop> {
        let is_negative = self.cursor.skip_spaces().eat_sign();
        match self.cursor.digits() {
            "" => Err(self.malformed()),
            _ if is_negative => Ok(0),
            digits => Ok(digits.parse().unwrap_or(usize::MAX)),
        }
    }

    fn component(&mut self) -> Result<f32, Stop> {
        let start = *self.cursor.skip_spaces();
        let number = float::read(&mut self.cursor, SINGLE);
        let written = self.cursor.since(start);
        let number = match number {
            Ok(number) => number as f32,
            // Only a sparse vector refuses a number for being too small.
            Err(Fault::FloatInputRange) => match float::parse(written, float::DOUBLE) {
                Ok(small) if small.abs() < 1.0 && self.form != Form::Sparse => 0f32.copysign(small as f32),
                Err(_) if written.contains("e-") || written.contains("E-") || written.len() > 300 => {
                    return Err(Stop::NotEvaluated);
                }
                _ => return Err(self.form.out_of_range(written)),
            },
            Err(Fault::Syntax) => return Err(self.malformed()),
            Err(_) => return Err(Stop::NotEvaluated),
        };
        self.form.check_finite(self.form.store(number, &|| written.into())?)
    }
}

impl Vector {
    /// `[1,2.5]`, or for a sparse one `{1:1,3:2.5}/5`.
    pub fn parse(text: &str, form: Form) -> Result<Vector, Stop> {
        let mut reader = Reader { text, cursor: Cursor(text), form };
        let is_sparse = form == Form::Sparse;
        if is_sparse && text.matches(',').count() >= MAX_DENSE {
            return Err(Stop::NotEvaluated);
        }
        let (opening, closing) = if is_sparse { ('{', '}') } else { ('[', ']') };
        reader.expect(opening)?;
        // Positions count from 1 until they have been checked.
        let mut found = Vec::new();
        if !reader.eat(closing) {
            while found.is_empty() || reader.eat(',') {
                let position = if is_sparse { reader.count()? } else { form.check_dimensions(found.len() + 1)? };
                if is_sparse {
                    reader.expect(':')?;
                }
                found.push((position, reader.component()?));
            }
            reader.expect(closing)?;
        }
        let dimensions = if is_sparse {
            reader.expect('/')?;
            reader.count()?
        } else {
            form.check_dimensions(found.len())?
        };
        if !reader.cursor.skip_spaces().is_done() {
            return Err(reader.malformed());
        }
        form.check_dimensions(dimensions)?;
        found.retain(|component| !is_sparse || component.1 != 0.0);
        let mut components: Vec<(usize, f32)> = Vec::new();
        for (position, number) in
            sorted_order(found.len(), &|a, b| found[a].0.cmp(&found[b].0)).iter().map(|&at| found[at])
        {
            if !(1..=dimensions).contains(&position) {
                return Err(failure(&says::SPARSE_INDEX, Vec::new()));
            } else if components.last().is_some_and(|last| last.0 == position - 1) {
                return Err(failure(&says::SPARSE_DUPLICATE, Vec::new()));
            }
            components.push((position - 1, number));
        }
        Ok(Vector { form, dimensions, components })
    }

    pub fn text(&self) -> String {
        let is_sparse = self.form == Form::Sparse;
        let texts = self.components.iter().map(|&(position, number)| {
            if is_sparse { format!("{}:{}", position + 1, digits(number)) } else { digits(number) }
        });
        let inside = texts.collect::<Vec<_>>().join(",");
        if is_sparse { format!("{{{inside}}}/{}", self.dimensions) } else { format!("[{inside}]") }
    }

    /// Of all its components, in order.
    pub fn of(form: Form, numbers: &[f32]) -> Result<Vector, Stop> {
        let dimensions = form.check_dimensions(numbers.len())?;
        let mut components = Vec::new();
        for (position, &number) in numbers.iter().enumerate().filter(|it| form != Form::Sparse || *it.1 != 0.0) {
            components.push((position, form.store(number, &|| digits(number))?));
        }
        if components.len() > MAX_DENSE {
            return Err(Stop::NotEvaluated);
        }
        components.iter().try_for_each(|component| form.check_finite(component.1).map(drop))?;
        Ok(Vector { form, dimensions, components })
    }

    /// All its components, if they fit a vector of the given form.
    pub fn dense(&self, form: Form) -> Result<Vec<f32>, Stop> {
        let mut numbers = vec![0.0; form.check_dimensions(self.dimensions)?];
        self.components.iter().for_each(|&(position, number)| numbers[position] = number);
        Ok(numbers)
    }

    pub fn to_array(&self) -> Value {
        Array::of(self.components.iter().map(|component| Value::Float(component.1.into(), SINGLE)).collect()).into()
    }

    pub fn from_array(context: &Context, array: &Array, form: Form, conversion: Conversion) -> Result<Vector, Stop> {
        if array.dimensions.len() > 1 {
            return Err(failure(&says::NOT_ONE_DIMENSION, Vec::new()));
        } else if array.elements.iter().any(Value::is_null) {
            return Err(failure(&says::NULL_COMPONENT, Vec::new()));
        }
        form.check_modifier(array.elements.len(), conversion.to.modifier)?;
        let to_real = conversion.between(Type::of(TypeId::NUMERIC), Type::of(TypeId::FLOAT4));
        let mut numbers = Vec::new();
        for element in &array.elements {
            // A `double precision` is narrowed without the checks of a cast.
            let real = if let Value::Float(..) = element { element.clone() } else { context.cast(element, to_real)? };
            let Value::Float(number, _) = real else { return Err(Stop::NotEvaluated) };
            numbers.push(form.store(number as f32, &|| digits(number as f32))?);
        }
        Vector::of(form, &numbers)
    }
}
