//! The primitives on numbers. Each tries the representations that fit in machine words directly on
//! values, and leaves the rest to [`crate::data::number`].

pub mod arithmetic;
pub mod bitwise;
pub mod comparison;
pub mod complex;
pub mod conversion;
pub mod elementary;
pub mod integers;
pub mod kinds;
pub mod numerals;
pub mod random;

use crate::data::number::Fraction;
use crate::memory::value::Digits;
use crate::{Value, argument, outcome};

/// A number that is already a value.
#[derive(Clone, Copy)]
pub struct Numeric(pub Value);

argument!(Numeric, "a number", |value| value.is_number().then_some(Numeric(value)));
outcome!(Numeric, Number, |number, _| number.0);

/// An operand that the primitive checks itself, after its fast paths or in Racket's order.
macro_rules! unchecked {
    ($($name:ident: $expected:literal),*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name(pub Value);

        argument!($name, $expected, |value| Some($name(value)));
    )*};
}

unchecked!(
    NumberOperand: "a number",
    RealOperand: "a real",
    RationalOperand: "a rational",
    IntegerOperand: "an integer"
);

/// Both as doubles, if one is inexact and the other is inexact too or a small nonzero fraction.
#[inline(always)]
fn doubles(a: Value, b: Value) -> Option<(f64, f64)> {
    let convert = |exact: Value| match exact.as_fixnum() {
        Some(n) => (n != 0 && n.unsigned_abs() >> f64::MANTISSA_DIGITS == 0).then_some(n as f64),
        None => Fraction::from_value(exact)?.to_nonzero_f64(),
    };
    match (a.as_flonum(), b.as_flonum()) {
        (Some(x), Some(y)) => Some((x, y)),
        (Some(x), None) => Some((x, convert(b)?)),
        (None, Some(y)) => Some((convert(a)?, y)),
        (None, None) => None,
    }
}

#[inline(always)]
fn fractions(a: Value, b: Value) -> Option<(Fraction, Fraction)> {
    Some((Fraction::from_value(a)?, Fraction::from_value(b)?))
}

/// Two integers that need no memory from Rust.
#[inline(always)]
fn digits(a: Value, b: Value) -> Option<(Digits, Digits)> {
    Some((a.as_digits()?, b.as_digits()?))
}
