//! The exponential, the logarithm and the trigonometric functions. A result is exact only at the
//! one exact point where Racket's is, such as `(exp 0)`. Complex results take the branch cuts of
//! Kahan's "Branch cuts for complex elementary functions".

use std::f64::consts::{LN_2, PI};
use std::hint::select_unpredictable;

use super::power::complex_sqrt;
use super::{Number, Real};

impl Real {
    /// The natural logarithm of the magnitude, even of a number too large for a double.
    pub(super) fn ln(&self) -> f64 {
        match self {
            Real::Exact(q) if !self.is_ordinary() => {
                let exponent = q.binary_exponent();
                q.scaled_to_f64(-exponent).abs().ln() + exponent as f64 * LN_2
            }
            _ => self.to_f64().abs().ln(),
        }
    }

    /// The angle of the point (`x`, `self`), which the exact origin lacks.
    pub fn atan2(&self, x: &Real) -> Option<Real> {
        Some(match (self, x) {
            _ if self.is_exact_zero() && x.is_exact_zero() => return None,
            _ if self.is_exact_zero() && x.to_f64().is_sign_positive() && x.sign().is_some() => {
                Real::ZERO
            }
            (Real::Exact(_), Real::Exact(_))
                if !(self.is_ordinary_integer() && x.is_ordinary_integer()) =>
            {
                self.exact_atan2(x).into()
            }
            _ => self.to_f64().atan2(x.to_f64()).into(),
        })
    }

    fn is_ordinary_integer(&self) -> bool {
        self.is_integer() && self.is_ordinary()
    }

    /// Divides the smaller coordinate by the larger before rounding either.
    fn exact_atan2(&self, x: &Real) -> f64 {
        let half_turn = if self.is_negative() { -PI } else { PI };
        if self.abs().compare(&x.abs()).is_some_and(|order| order.is_gt()) {
            half_turn / 2.0 - (x / self).to_f64().atan()
        } else {
            (self / x).to_f64().atan() + if x.is_negative() { half_turn } else { 0.0 }
        }
    }

    /// A polynomial in the number's square, from its highest coefficient down.
    fn even_polynomial(&self, coefficients: &[f64]) -> f64 {
        let square = (self * self).to_f64();
        coefficients.iter().fold(0.0, |total, coefficient| total * square + coefficient)
    }

    // The next two use the formulas that Racket does, so as to agree in the last bit.

    fn sinh(&self) -> f64 {
        const TAYLOR: [f64; 4] = [1.0 / 362880.0, 1.0 / 5040.0, 1.0 / 120.0, 1.0 / 6.0];
        match self.to_f64() {
            x if x.abs() < 1e-8 => x,
            x if x.abs() < 0.13 => {
                x + (&(self * self) * self).to_f64() * self.even_polynomial(&TAYLOR)
            }
            x => (x.exp() - (-x).exp()) / 2.0,
        }
    }

    /// From Cody and Waite's "Software manual for the elementary functions".
    fn tanh(&self) -> f64 {
        const P: [f64; 4] = [-0.9643749277722547, -99.22592967223608, -1613.4119023996227, 0.0];
        const Q: [f64; 4] = [1.0, 112.74474380534949, 2233.7720718962314, 4840.235707198869];
        match self.to_f64() {
            x if x.abs() < 1.3e-8 => x,
            x if x.abs() < 3f64.ln() / 2.0 => {
                x + x * (self.even_polynomial(&P) / self.even_polynomial(&Q))
            }
            x => (1.0 - 2.0 / (1.0 + (2.0 * x.abs()).exp())).copysign(x),
        }
    }
}

/// The length of a vector, by the corrected method of Borges, "An improved algorithm for
/// hypot(a,b)". The GNU C library does the same, but with branches that cannot be predicted.
#[inline]
pub(crate) fn hypot(x: f64, y: f64) -> f64 {
    let is_ordered = x.abs() >= y.abs();
    let (long, short) = select_unpredictable(is_ordered, (x.abs(), y.abs()), (y.abs(), x.abs()));
    if !(long < 1e130 && short > 1e-130 && short > long * 1e-16) {
        return x.hypot(y);
    }
    let estimate = (long * long + short * short).sqrt();
    let (over_short, over_long) = (estimate - short, estimate - long);
    let if_alike =
        long * (2.0 * over_short - long) + (over_short - 2.0 * (long - short)) * over_short;
    let if_unlike = 2.0 * over_long * (long - 2.0 * short)
        + ((4.0 * over_long - short) * short + over_long * over_long);
    estimate - select_unpredictable(estimate <= 2.0 * short, if_alike, if_unlike) / (2.0 * estimate)
}

pub(crate) fn complex_exp(x: f64, y: f64) -> (f64, f64) {
    if y == 0.0 { (x.exp(), y) } else { (x.exp() * y.cos(), x.exp() * y.sin()) }
}

pub(crate) fn complex_ln(x: f64, y: f64) -> (f64, f64) {
    (hypot(x, y).ln(), y.atan2(x))
}

pub(crate) fn complex_sin(x: f64, y: f64) -> (f64, f64) {
    (x.sin() * y.cosh(), x.cos() * y.sinh())
}

pub(crate) fn complex_cos(x: f64, y: f64) -> (f64, f64) {
    (x.cos() * y.cosh(), -x.sin() * y.sinh())
}

impl Number {
    pub(super) fn doubles(&self) -> (f64, f64) {
        let (re, im) = self.parts();
        (re.to_f64(), im.to_f64())
    }

    pub(super) fn inexact((re, im): (f64, f64)) -> Number {
        Number::rectangular(re.into(), im.into())
    }

    /// Applies the function that is `at_zero` for an exact zero.
    #[inline]
    fn elementary(
        &self,
        at_zero: i64,
        real: fn(f64) -> f64,
        complex: fn(f64, f64) -> (f64, f64),
    ) -> Number {
        match self {
            _ if self.is_exact_zero() => at_zero.into(),
            Number::Real(x) => real(x.to_f64()).into(),
            Number::Complex(parts) => Number::inexact(complex(parts.0.to_f64(), parts.1.to_f64())),
        }
    }

    /// An exact zero has none.
    pub fn angle(&self) -> Option<Real> {
        let (re, im) = self.parts();
        im.atan2(&re)
    }

    pub fn exp(&self) -> Number {
        self.elementary(1, f64::exp, complex_exp)
    }

    /// The number must not be an exact zero.
    pub fn ln(&self) -> Number {
        match (self, self.doubles()) {
            _ if self.as_i64() == Some(1) => Number::ZERO,
            (Number::Real(x), _) if x.is_negative() => Number::inexact((x.ln(), PI)),
            (Number::Real(x), _) => x.ln().into(),
            (Number::Complex(_), (x, y)) => Number::inexact(complex_ln(x, y)),
        }
    }

    pub fn sin(&self) -> Number {
        self.elementary(0, f64::sin, complex_sin)
    }

    pub fn cos(&self) -> Number {
        self.elementary(1, f64::cos, complex_cos)
    }

    pub fn tan(&self) -> Number {
        self.elementary(0, f64::tan, |x, y| {
            let (re, im) = complex_tanh(-y, x);
            (im, -re)
        })
    }

    pub fn asin(&self) -> Number {
        self.off_the_cut().elementary(0, f64::asin, |x, y| {
            let ((a, b), (c, d)) = (complex_sqrt(1.0 - x, -y), complex_sqrt(1.0 + x, y));
            let cosine = if x.is_infinite() { 0.0 } else { a * c - b * d };
            (x.atan2(cosine), (a * d - b * c).asinh())
        })
    }

    pub fn acos(&self) -> Number {
        match self.as_i64() {
            Some(1) => Number::ZERO,
            Some(0) => 0f64.acos().into(),
            _ => self.off_the_cut().elementary(0, f64::acos, |x, y| {
                let ((a, b), (c, d)) = (complex_sqrt(1.0 - x, -y), complex_sqrt(1.0 + x, y));
                (2.0 * a.atan2(c), (c * b - d * a).asinh())
            }),
        }
    }

    /// A real beyond ±1 as a complex number on the side of the cut that Racket takes.
    fn off_the_cut(&self) -> Number {
        match self.as_f64() {
            Some(x) if x.abs() > 1.0 => Number::inexact((x, 0f64.copysign(-x))),
            _ => self.clone(),
        }
    }

    /// `None` at the exact poles, `+i` and `-i`.
    pub fn atan(&self) -> Option<Number> {
        let (re, im) = self.parts();
        let pole = re.is_exact_zero() && im.abs() == 1.into();
        (!pole).then(|| {
            self.elementary(0, f64::atan, |x, y| {
                let re = (2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0;
                let im = (4.0 * y.abs() / ((1.0 - y.abs()).powi(2) + x * x)).ln_1p() / 4.0;
                (re, im.copysign(y))
            })
        })
    }

    pub fn sinh(&self) -> Number {
        match self {
            _ if self.is_zero() => self.clone(),
            Number::Real(x) => x.sinh().into(),
            Number::Complex(_) => {
                self.elementary(0, f64::sinh, |x, y| (x.sinh() * y.cos(), x.cosh() * y.sin()))
            }
        }
    }

    pub fn cosh(&self) -> Number {
        &(&self.exp() + &(-self).exp()) / &2.0.into()
    }

    pub fn tanh(&self) -> Number {
        match self {
            Number::Real(x) if !x.is_zero() => x.tanh().into(),
            _ => self.elementary(0, f64::tanh, complex_tanh),
        }
    }
}

fn complex_tanh(x: f64, y: f64) -> (f64, f64) {
    if x.abs() > 177.0 {
        return (x.signum(), 0f64.copysign(y));
    }
    let (tangent, sine) = (y.tan(), x.sinh());
    let secant_squared = 1.0 + tangent * tangent;
    let scale = 1.0 + secant_squared * sine * sine;
    (secant_squared * x.cosh() * sine / scale, tangent / scale)
}
