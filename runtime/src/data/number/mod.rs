//! The numeric tower: [`Integer`] within [`Rational`] within [`Real`] within [`Number`].
//!
//! Every number has one representation, so `==` is `eqv?`. These types live outside the heap and
//! their arithmetic neither fails nor stops; the primitives check arguments first, and hand an
//! operation on huge numbers to [`interruptibly`].

mod complex;
mod elementary;
mod fraction;
mod gcd;
mod heap;
mod integer;
mod limbs;
pub(crate) mod medium;
mod parse;
mod power;
mod print;
mod random;
mod rational;
mod real;
mod rectangular;
#[cfg(test)]
mod tests;
mod worker;

pub(crate) use elementary::{complex_cos, complex_exp, complex_ln, complex_sin, hypot};
pub use fraction::Fraction;
pub(crate) use gcd::word_gcd;
pub use heap::{Finite, Natural, Whole};
pub use integer::Integer;
pub use parse::{Decimals, ParseError};
pub(crate) use power::{complex_sqrt, square_as_pow};
pub use print::{Style, Tie};
pub use random::Random;
pub use rational::{Rational, Rounding};
pub use real::Real;
pub(crate) use rectangular::Rectangular;
pub use worker::interruptibly;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Number {
    Real(Real),
    /// The real and imaginary parts. Both are inexact, or both are exact and the second is not 0.
    Complex(Rc<(Real, Real)>),
}

impl Number {
    pub fn as_real(&self) -> Option<&Real> {
        match self {
            Number::Real(real) => Some(real),
            Number::Complex(_) => None,
        }
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        self.as_real()?.as_rational()
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_rational()?.as_integer()
    }

    /// The number as an exact integer, if it is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.as_i64()
    }

    /// The nearest double, unless the number is complex.
    pub fn as_f64(&self) -> Option<f64> {
        self.as_real().map(Real::to_f64)
    }

    /// How many bits the number's exact parts take.
    pub fn size(&self) -> u64 {
        match self {
            Number::Real(real) => real.size(),
            Number::Complex(parts) => parts.0.size() + parts.1.size(),
        }
    }
}

impl<T: Into<Real>> From<T> for Number {
    #[inline]
    fn from(real: T) -> Number {
        Number::Real(real.into())
    }
}
