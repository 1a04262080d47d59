//! Integers, decimals and floats.

pub mod decimal;
pub mod float;
pub mod integer;
pub mod numeric;
pub mod transcendental;
pub mod trigonometry;

/// What happens to the digits that do not fit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    HalfAway,
    HalfEven,
    TowardZero,
    Floor,
    Ceiling,
}
