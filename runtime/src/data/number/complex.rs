//! Arithmetic on any numbers, real or complex.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use super::{Number, Real};

impl Number {
    pub const ZERO: Number = Number::Real(Real::ZERO);

    pub fn rectangular(re: Real, im: Real) -> Number {
        if im.is_exact_zero() {
            Number::Real(re)
        } else if re.is_exact() == im.is_exact() {
            Number::Complex(Rc::new((re, im)))
        } else {
            Number::rectangular(re.to_f64().into(), im.to_f64().into())
        }
    }

    pub fn polar(magnitude: &Real, angle: &Real) -> Number {
        if angle.is_exact_zero() {
            return magnitude.clone().into();
        }
        let angle = angle.to_f64();
        Number::rectangular(magnitude * &angle.cos().into(), magnitude * &angle.sin().into())
    }

    /// The real and imaginary parts.
    pub fn parts(&self) -> (Real, Real) {
        match self {
            Number::Real(real) => (real.clone(), Real::ZERO),
            Number::Complex(parts) => (**parts).clone(),
        }
    }

    pub fn is_exact(&self) -> bool {
        match self {
            Number::Real(real) => real.is_exact(),
            Number::Complex(parts) => parts.0.is_exact(),
        }
    }

    pub fn is_exact_zero(&self) -> bool {
        self.as_real().is_some_and(Real::is_exact_zero)
    }

    pub fn is_zero(&self) -> bool {
        let (re, im) = self.parts();
        re.is_zero() && im.is_zero()
    }

    /// `=`, which ignores exactness.
    pub fn equals(&self, other: &Number) -> bool {
        let same = |a: &Real, b: &Real| match (a, b) {
            (Real::Exact(a), Real::Exact(b)) => a == b,
            _ => a.compare(b).is_some_and(|order| order.is_eq()),
        };
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        same(&a, &c) && same(&b, &d)
    }

    pub fn to_inexact(&self) -> Number {
        self.map_parts(|part| part.to_f64().into())
    }

    /// The exact value, which infinities and `+nan.0` lack.
    pub fn to_exact(&self) -> Option<Number> {
        let (re, im) = self.parts();
        Some(Number::rectangular(re.to_exact()?.into(), im.to_exact()?.into()))
    }

    pub fn conjugate(&self) -> Number {
        let (re, im) = self.parts();
        Number::rectangular(re, -&im)
    }

    pub fn magnitude(&self) -> Real {
        let (re, im) = self.parts();
        if im.is_exact_zero() {
            return re.abs();
        }
        match (&re, &im) {
            (Real::Exact(a), Real::Exact(b)) => Real::from(&(a * a) + &(b * b)).root(),
            _ => re.to_f64().hypot(im.to_f64()).into(),
        }
    }

    /// Whether the distance between the two is at most `tolerance`.
    pub fn is_within(&self, other: &Number, tolerance: &Real) -> bool {
        (self - other).magnitude().compare(tolerance).is_some_and(|order| order.is_le())
    }

    fn map_parts(&self, change: impl Fn(&Real) -> Real) -> Number {
        match self {
            Number::Real(real) => change(real).into(),
            Number::Complex(parts) => Number::rectangular(change(&parts.0), change(&parts.1)),
        }
    }

    fn zip_parts(&self, other: &Number, combine: fn(&Real, &Real) -> Real) -> Number {
        if let (Number::Real(a), Number::Real(b)) = (self, other) {
            return combine(a, b).into();
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Number::rectangular(combine(&a, &c), combine(&b, &d))
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: &Number) -> Number {
        self.zip_parts(other, |a, b| a + b)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self.zip_parts(other, |a, b| a - b)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: &Number) -> Number {
        match (self, other) {
            (z, Number::Real(factor)) | (Number::Real(factor), z) => z.map_parts(|x| x * factor),
            (Number::Complex(left), Number::Complex(right)) => {
                let ((a, b), (c, d)) = (&**left, &**right);
                Number::rectangular(&(a * c) - &(b * d), &(a * d) + &(b * c))
            }
        }
    }
}

/// The divisor must not be an exact zero.
impl Div for &Number {
    type Output = Number;

    fn div(self, divisor: &Number) -> Number {
        let (c, d) = match divisor {
            Number::Real(divisor) => return self.map_parts(|x| x / divisor),
            Number::Complex(parts) => &**parts,
        };
        if let Number::Real(dividend) = self {
            let factor = dividend / &(&(c * c) + &(d * d));
            return Number::rectangular(c * &factor, -&(d * &factor));
        }
        if !(c.is_finite() && d.is_finite()) {
            return Number::inexact((f64::NAN, f64::NAN));
        }
        // Smith's method, which squares nothing and so does not overflow early.
        let (a, b) = self.parts();
        let (re, im, scale) = if c.abs().compare(&d.abs()).is_some_and(|order| order.is_ge()) {
            let ratio = d / c;
            (&a + &(&b * &ratio), &b - &(&a * &ratio), c + &(d * &ratio))
        } else {
            let ratio = c / d;
            (&(&a * &ratio) + &b, &(&b * &ratio) - &a, &(c * &ratio) + d)
        };
        Number::rectangular(&re / &scale, &im / &scale)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        self.map_parts(|x| -x)
    }
}
