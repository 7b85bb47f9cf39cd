//! The numbers that images are measured in.

use std::cmp::Ordering;
use std::f64::consts::PI;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use htdpc_runtime::Value;
use htdpc_runtime::data::number::{Fraction, Number, Real};

/// A real number that follows the language's rules for exactness, except that it becomes inexact
/// rather than outgrow two words. So geometry never allocates. Comparison is numeric.
#[derive(Clone, Copy, Debug)]
pub enum Scalar {
    Exact(Fraction),
    Inexact(f64),
}

use Scalar::{Exact, Inexact};

impl Scalar {
    pub const ZERO: Scalar = Exact(Fraction::whole(0));

    pub fn from_value(value: Value) -> Option<Scalar> {
        let inexact = || Some(Inexact(Real::from_value(value)?.to_f64()));
        Fraction::from_value(value).map(Exact).or_else(inexact)
    }

    pub fn from_real(real: &Real) -> Scalar {
        real.as_rational().and_then(Fraction::of).map_or_else(|| Inexact(real.to_f64()), Exact)
    }

    pub fn to_number(self) -> Number {
        match self {
            Exact(fraction) => fraction.into(),
            Inexact(x) => x.into(),
        }
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Exact(fraction) => fraction.numerator() as f64 / fraction.denominator() as f64,
            Inexact(x) => x,
        }
    }

    /// The number, if it is an exact integer.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        match self {
            Exact(fraction) if fraction.denominator() == 1 => Some(fraction.numerator()),
            _ => None,
        }
    }

    pub fn is_exact(self) -> bool {
        matches!(self, Exact(_))
    }

    #[inline]
    fn is_exact_zero(self) -> bool {
        self.as_integer() == Some(0)
    }

    pub fn is_negative(self) -> bool {
        self < Scalar::ZERO
    }

    /// Whether the two are `eqv?`.
    pub fn is_identical(self, other: Scalar) -> bool {
        self.to_number() == other.to_number()
    }

    pub fn abs(self) -> Scalar {
        if self.is_negative() { -self } else { self }
    }

    pub fn min(self, other: Scalar) -> Scalar {
        match (self, other) {
            (Exact(_), Exact(_)) => {
                if other < self {
                    other
                } else {
                    self
                }
            }
            _ => Inexact(self.to_f64().min(other.to_f64())),
        }
    }

    pub fn max(self, other: Scalar) -> Scalar {
        -(-self).min(-other)
    }

    fn floor(self) -> Scalar {
        match self {
            Exact(fraction) => fraction.numerator().div_euclid(fraction.denominator()).into(),
            Inexact(x) => Inexact(x.floor()),
        }
    }

    /// The nearest integer, or of two the even one. It is exact if it fits.
    pub fn round(self) -> Scalar {
        if self.as_integer().is_some() {
            return self;
        }
        let nearest = self.to_f64().round_ties_even();
        if nearest.abs() < i64::MAX as f64 { (nearest as i64).into() } else { Inexact(nearest) }
    }

    /// The number less the multiple of `period` that leaves it at least 0 and below `period`.
    pub fn wrapped(self, period: i32) -> Scalar {
        let rest = self - (self / period).floor() * period;
        // Rounding can leave an inexact number just outside, and a huge one far outside.
        match rest {
            Inexact(x) => Inexact(x.rem_euclid(period.into()) % f64::from(period)),
            exact => exact,
        }
    }

    /// From degrees.
    pub fn radians(self) -> Scalar {
        self * (PI / 180.0)
    }

    pub fn sin(self) -> Scalar {
        if self.is_exact_zero() { self } else { Inexact(self.to_f64().sin()) }
    }

    pub fn cos(self) -> Scalar {
        if self.is_exact_zero() { 1.into() } else { Inexact(self.to_f64().cos()) }
    }

    pub fn atan(self) -> Scalar {
        if self.is_exact_zero() { self } else { Inexact(self.to_f64().atan()) }
    }

    #[inline]
    fn combine(
        self,
        other: Scalar,
        exactly: impl Fn(Fraction, Fraction) -> Option<Fraction>,
        inexactly: impl Fn(f64, f64) -> f64,
    ) -> Scalar {
        if let (Exact(a), Exact(b)) = (self, other)
            && let Some(result) = exactly(a, b)
        {
            return Exact(result);
        }
        Inexact(inexactly(self.to_f64(), other.to_f64()))
    }
}

impl<T: Into<Scalar>> Add<T> for Scalar {
    type Output = Scalar;

    fn add(self, other: T) -> Scalar {
        match other.into() {
            zero if zero.is_exact_zero() => self,
            other if self.is_exact_zero() => other,
            other => self.combine(other, Fraction::checked_add, f64::add),
        }
    }
}

impl<T: Into<Scalar>> Sub<T> for Scalar {
    type Output = Scalar;

    fn sub(self, other: T) -> Scalar {
        self.add(other.into().neg())
    }
}

/// An exact zero makes any product exact.
impl<T: Into<Scalar>> Mul<T> for Scalar {
    type Output = Scalar;

    fn mul(self, other: T) -> Scalar {
        let other = other.into();
        match (self.as_integer(), other.as_integer()) {
            (Some(0), _) | (_, Some(1)) => self,
            (_, Some(0)) | (Some(1), _) => other,
            _ => self.combine(other, Fraction::checked_mul, f64::mul),
        }
    }
}

/// Division by an exact zero is division by an inexact one.
impl<T: Into<Scalar>> Div<T> for Scalar {
    type Output = Scalar;

    fn div(self, divisor: T) -> Scalar {
        if self.is_exact_zero() {
            return self;
        }
        self.combine(divisor.into(), Fraction::checked_div, f64::div)
    }
}

impl Neg for Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        match self {
            Exact(fraction) if let Some(negated) = fraction.checked_neg() => Exact(negated),
            _ => Inexact(-self.to_f64()),
        }
    }
}

impl PartialEq for Scalar {
    fn eq(&self, other: &Scalar) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Scalar {
    fn partial_cmp(&self, other: &Scalar) -> Option<Ordering> {
        match (*self, *other) {
            (Exact(a), Exact(b)) => Some(a.compare(b)),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

impl From<i64> for Scalar {
    fn from(n: i64) -> Scalar {
        Exact(Fraction::whole(n))
    }
}

impl From<i32> for Scalar {
    fn from(n: i32) -> Scalar {
        i64::from(n).into()
    }
}

impl From<usize> for Scalar {
    fn from(n: usize) -> Scalar {
        i64::try_from(n).map_or(Inexact(n as f64), Scalar::from)
    }
}

impl From<f64> for Scalar {
    fn from(x: f64) -> Scalar {
        Inexact(x)
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_number().fmt(f)
    }
}
