//! Real numbers, exact or inexact, and the rules for mixing the two.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};

use serde::{Deserialize, Serialize};

use super::{Integer, Rational, Rounding};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Real {
    Exact(Rational),
    Inexact(f64),
}

use Real::{Exact, Inexact};

impl Real {
    pub const ZERO: Real = Exact(Rational::ZERO);

    /// The value itself, or else the nearest double.
    pub fn with_exactness(value: impl Into<Rational>, exact: bool) -> Real {
        if exact { Exact(value.into()) } else { Inexact(value.into().to_f64()) }
    }

    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Exact(rational) => Some(rational),
            Inexact(_) => None,
        }
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        matches!(self, Exact(_))
    }

    #[inline]
    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Exact(rational) if rational.sign().is_eq())
    }

    /// Whether the number is whole, exact or not.
    pub fn is_integer(&self) -> bool {
        match self {
            Exact(rational) => rational.as_integer().is_some(),
            Inexact(x) => x.is_finite() && x.trunc() == *x,
        }
    }

    pub fn is_finite(&self) -> bool {
        !matches!(self, Inexact(x) if !x.is_finite())
    }

    /// How the number compares with zero; `None` for `+nan.0`.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Exact(rational) => Some(rational.sign()),
            Inexact(x) => x.partial_cmp(&0.0),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    pub fn is_non_negative(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ge)
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self {
            Exact(rational) => rational.to_f64(),
            Inexact(x) => *x,
        }
    }

    /// Whether converting to a double keeps the number's order of magnitude.
    pub(super) fn is_ordinary(&self) -> bool {
        self.as_rational().is_none_or(|q| q.binary_exponent().abs() < 1020)
    }

    /// The exact value, which infinities and `+nan.0` lack.
    pub fn to_exact(&self) -> Option<Rational> {
        match self {
            Exact(rational) => Some(rational.clone()),
            Inexact(x) => Rational::from_f64(*x),
        }
    }

    /// The exact value, if the number is whole.
    pub fn to_integer(&self) -> Option<Integer> {
        self.to_exact()?.as_integer().cloned()
    }

    /// How many bits an exact number takes.
    #[inline]
    pub fn size(&self) -> u64 {
        self.as_rational().map_or(0, Rational::size)
    }

    pub fn abs(&self) -> Real {
        match self {
            Exact(rational) => Exact(rational.abs()),
            Inexact(x) => Inexact(x.abs()),
        }
    }

    pub fn round(&self, rounding: Rounding) -> Real {
        match self {
            Exact(rational) => rational.round(rounding).into(),
            Inexact(x) => Inexact(rounding.of_double(*x)),
        }
    }

    /// Compares by value, without rounding; `None` if either is `+nan.0`.
    pub fn compare(&self, other: &Real) -> Option<Ordering> {
        match (self, other) {
            (Exact(a), Exact(b)) => Some(a.cmp(b)),
            (Inexact(x), Inexact(y)) => x.partial_cmp(y),
            (Inexact(_), Exact(_)) => other.compare(self).map(Ordering::reverse),
            (Exact(a), Inexact(y)) if y.is_finite() => match a.to_f64().partial_cmp(y)? {
                Ordering::Equal => Some(a.cmp(&Rational::from_f64(*y)?)),
                order => Some(order),
            },
            (Exact(_), Inexact(y)) => 0.0.partial_cmp(y),
        }
    }

    /// An inexact operand makes the result inexact.
    #[inline]
    fn combine(
        &self,
        other: &Real,
        exact: fn(&Rational, &Rational) -> Rational,
        inexact: fn(f64, f64) -> f64,
    ) -> Real {
        match (self, other) {
            (Exact(a), Exact(b)) => Exact(exact(a, b)),
            _ if self.is_ordinary() && other.is_ordinary() => {
                Inexact(inexact(self.to_f64(), other.to_f64()))
            }
            // Rounding the exact operand first would make it infinite or zero.
            _ => match (self.to_exact(), other.to_exact()) {
                (Some(a), Some(b)) if !self.is_zero() && !other.is_zero() => {
                    Inexact(exact(&a, &b).to_f64())
                }
                _ => {
                    let sign =
                        |x: &Real| if x.is_exact() { x.to_f64().signum() } else { x.to_f64() };
                    let rounded = inexact(self.to_f64(), other.to_f64());
                    Inexact(if rounded.is_nan() {
                        inexact(sign(self), sign(other))
                    } else {
                        rounded
                    })
                }
            },
        }
    }

    /// The bits that `eqv?` compares: every `+nan.0` is the same.
    fn identity(x: f64) -> u64 {
        if x.is_nan() { f64::NAN } else { x }.to_bits()
    }
}

impl<T: Into<Rational>> From<T> for Real {
    #[inline]
    fn from(exact: T) -> Real {
        Exact(exact.into())
    }
}

impl From<f64> for Real {
    #[inline]
    fn from(x: f64) -> Real {
        Inexact(x)
    }
}

impl Add for &Real {
    type Output = Real;

    fn add(self, other: &Real) -> Real {
        match (self, other) {
            (zero, x) | (x, zero) if zero.is_exact_zero() => x.clone(),
            _ => self.combine(other, |a, b| a + b, |x, y| x + y),
        }
    }
}

impl Sub for &Real {
    type Output = Real;

    fn sub(self, other: &Real) -> Real {
        if self.is_exact_zero() { -other } else { self.combine(other, |a, b| a - b, |x, y| x - y) }
    }
}

/// An exact zero makes the product exact, even with an infinity.
impl Mul for &Real {
    type Output = Real;

    fn mul(self, other: &Real) -> Real {
        if self.is_exact_zero() || other.is_exact_zero() {
            return Real::ZERO;
        }
        self.combine(other, |a, b| a * b, |x, y| x * y)
    }
}

/// The divisor must not be an exact zero.
impl Div for &Real {
    type Output = Real;

    fn div(self, divisor: &Real) -> Real {
        if self.is_exact_zero() {
            return Real::ZERO;
        }
        self.combine(divisor, |a, b| a / b, |x, y| x / y)
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Exact(rational) => Exact(-rational),
            Inexact(x) => Inexact(-x),
        }
    }
}

/// `eqv?`. For `=`, see [`Real::compare`].
impl PartialEq for Real {
    fn eq(&self, other: &Real) -> bool {
        match (self, other) {
            (Exact(a), Exact(b)) => a == b,
            (Inexact(x), Inexact(y)) => Real::identity(*x) == Real::identity(*y),
            _ => false,
        }
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Exact(rational) => rational.hash(state),
            Inexact(x) => Real::identity(*x).hash(state),
        }
    }
}
