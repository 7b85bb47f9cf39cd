//! Numbers as values.

use std::rc::Rc;

use super::{Integer, Number, Rational, Real};
use crate::Value;
use crate::memory::heap::Heap;
use crate::memory::value::Kind;

impl Integer {
    #[inline]
    pub fn from_value(value: Value) -> Option<Integer> {
        value.as_fixnum().map(Integer::Small).or_else(|| value.as_bignum().map(Integer::from))
    }

    #[inline]
    pub fn to_value(&self, heap: &mut Heap) -> Value {
        match self {
            Integer::Small(n) => heap.integer(*n),
            Integer::Big(n) => heap.bignum(n.clone()),
        }
    }
}

impl Rational {
    #[inline]
    pub fn from_value(value: Value) -> Option<Rational> {
        let Some(ratio) = value.as_object(Kind::Ratio) else {
            return Integer::from_value(value).map(Rational::from);
        };
        let numerator = Integer::from_value(ratio.get(0))?;
        Some(Rational { numerator, denominator: Integer::from_value(ratio.get(1))? })
    }

    #[inline]
    pub fn to_value(&self, heap: &mut Heap) -> Value {
        let numerator = self.numerator.to_value(heap);
        if self.denominator.is_one() {
            return numerator;
        }
        let denominator = self.denominator.to_value(heap);
        heap.object(Kind::Ratio, 0, &[numerator, denominator]).value()
    }
}

impl Real {
    #[inline]
    pub fn from_value(value: Value) -> Option<Real> {
        match value.as_flonum() {
            Some(x) => Some(Real::Inexact(x)),
            None => Rational::from_value(value).map(Real::Exact),
        }
    }

    #[inline]
    pub fn to_value(&self, heap: &mut Heap) -> Value {
        match self {
            Real::Exact(rational) => rational.to_value(heap),
            Real::Inexact(x) => heap.flonum(*x),
        }
    }
}

impl Number {
    pub fn from_value(value: Value) -> Option<Number> {
        let Some(complex) = value.as_object(Kind::Complex) else {
            return Real::from_value(value).map(Number::Real);
        };
        let parts = (Real::from_value(complex.get(0))?, Real::from_value(complex.get(1))?);
        Some(Number::Complex(Rc::new(parts)))
    }

    pub fn to_value(&self, heap: &mut Heap) -> Value {
        match self {
            Number::Real(real) => real.to_value(heap),
            Number::Complex(parts) => {
                let parts = [parts.0.to_value(heap), parts.1.to_value(heap)];
                heap.object(Kind::Complex, 0, &parts).value()
            }
        }
    }
}

/// What `rational?` accepts: any real number that has an exact value.
#[derive(Clone, Debug)]
pub struct Finite {
    pub value: Rational,
    pub exact: bool,
}

impl Finite {
    #[inline]
    pub fn from_value(value: Value) -> Option<Finite> {
        let real = Real::from_value(value)?;
        Some(Finite { value: real.to_exact()?, exact: real.is_exact() })
    }
}

/// What `integer?` accepts: an exact integer, or an inexact number with no fractional part.
#[derive(Clone, Debug)]
pub struct Whole {
    pub value: Integer,
    pub exact: bool,
}

impl Whole {
    #[inline]
    pub fn from_value(value: Value) -> Option<Whole> {
        match value.as_flonum() {
            Some(x) => Some(Whole { value: Real::Inexact(x).to_integer()?, exact: false }),
            None => Some(Whole { value: Integer::from_value(value)?, exact: true }),
        }
    }
}

/// An exact integer that is not negative. One too large for an index saturates, so that it fails
/// whatever range check or room check comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Natural(pub usize);

impl Natural {
    #[inline]
    pub fn from_value(value: Value) -> Option<Natural> {
        let huge = || Integer::from_value(value)?.sign().is_gt().then_some(usize::MAX);
        value.as_count().or_else(huge).map(Natural)
    }
}
