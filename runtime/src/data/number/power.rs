//! Roots and powers, which are exact whenever Racket's are.

use super::{Integer, Number, Rational, Real, hypot};

impl Real {
    /// The square root of the magnitude.
    pub(super) fn root(&self) -> Real {
        match self.abs() {
            Real::Exact(q) if let Some(root) = q.exact_sqrt() => root.into(),
            Real::Exact(q) if !self.is_ordinary() => {
                let half = q.binary_exponent() / 2;
                let root = q.scaled_to_f64(-2 * half).sqrt();
                Rational::from_f64(root).map_or(root, |root| root.scaled_to_f64(half)).into()
            }
            magnitude => magnitude.to_f64().sqrt().into(),
        }
    }
}

impl Number {
    pub fn sqrt(&self) -> Number {
        match self {
            Number::Real(x) if x.is_zero() => self.clone(),
            Number::Real(x) if x.is_negative() => Number::rectangular(Real::ZERO, x.root()),
            Number::Real(x) => x.root().into(),
            Number::Complex(_) => self.exact_complex_sqrt().unwrap_or_else(|| {
                let (re, im) = self.doubles();
                Number::inexact(complex_sqrt(re, im))
            }),
        }
    }

    fn exact_complex_sqrt(&self) -> Option<Number> {
        let ((re, im), two) = (self.parts(), Rational::from(2));
        let half_sum = &(self.magnitude().as_rational()? + re.as_rational()?) / &two;
        let root = half_sum.exact_sqrt()?;
        let im = im.as_rational()? / &(&root * &two);
        Some(Number::rectangular(root.into(), im.into()))
    }

    /// About how many bits `self.pow(exponent)` takes.
    pub fn size_of_power(&self, exponent: &Number) -> u64 {
        let Some(exponent) = exponent.as_integer().filter(|_| self.is_exact()) else { return 0 };
        let (re, im) = self.parts();
        let denominators =
            [&re, &im].map(|x| x.as_rational().map_or(0, |q| q.denominator().size()));
        let numerators = (&re.abs() + &im.abs()).as_rational().map_or(0.0, |q| {
            if q.sign().is_eq() { 0.0 } else { Real::from(q.numerator().clone()).ln() }
        });
        let bits = numerators / 2f64.ln() + (denominators[0] + denominators[1] - 2) as f64;
        if bits == 0.0 { 0 } else { (bits * exponent.abs().to_f64()) as u64 }
    }

    /// `None` if the base is an exact zero and the exponent leaves the power undefined. The caller
    /// first checks that there is room for [`Number::size_of_power`].
    pub fn pow(&self, exponent: &Number) -> Option<Number> {
        Some(match (self, exponent) {
            _ if exponent.is_exact_zero() || self.as_i64() == Some(1) => 1.into(),
            _ if self.is_exact_zero() => return power_of_zero(exponent),
            _ if exponent.as_rational() == Some(&Rational::HALF) => self.sqrt(),
            _ if let Some(count) = exponent.as_integer() => self.integer_power(count),
            (Number::Real(x), Number::Real(y)) if x.is_ordinary() => real_power(x.to_f64(), y),
            (Number::Real(x), Number::Complex(_))
                if x.is_zero() && !exponent.parts().0.is_negative() =>
            {
                0.0.into()
            }
            _ => self.power_by_logarithm(exponent),
        })
    }

    fn power_by_logarithm(&self, exponent: &Number) -> Number {
        (exponent * &self.ln()).exp()
    }

    fn integer_power(&self, exponent: &Integer) -> Number {
        match (self, exponent.abs().as_i64()) {
            (Number::Real(Real::Inexact(x)), _) => {
                let magnitude = x.abs().powf(exponent.to_f64());
                (if exponent.is_even() { magnitude } else { magnitude.copysign(*x) }).into()
            }
            _ if !self.is_exact()
                && !self.is_zero()
                && (3..1 << 60).contains(&exponent.abs().as_i64().unwrap_or(0)) =>
            {
                self.power_by_logarithm(&exponent.clone().into())
            }
            _ if exponent.sign().is_lt() => &Number::from(1) / &self.integer_power(&-exponent),
            (Number::Real(Real::Exact(base)), Some(count)) => base.pow(count as u64).into(),
            _ => {
                let bits = exponent.big();
                (0..exponent.size() - 1).rev().fold(self.clone(), |power, bit| {
                    let square = &power * &power;
                    if bits.bit(bit) { &square * self } else { square }
                })
            }
        }
    }
}

fn power_of_zero(exponent: &Number) -> Option<Number> {
    match exponent {
        Number::Real(Real::Inexact(y)) if y.is_nan() => Some(exponent.clone()),
        Number::Real(Real::Inexact(0.0)) => Some(1.0.into()),
        _ => exponent.parts().0.is_positive().then_some(Number::ZERO),
    }
}

fn real_power(base: f64, exponent: &Real) -> Number {
    if base < 0.0 && !exponent.is_integer() {
        Number::from(base).power_by_logarithm(&exponent.clone().into())
    } else {
        base.powf(exponent.to_f64()).into()
    }
}

/// What the C library's `pow(x, 2)` gives, if a product can tell. That function errs by under 0.55 of
/// the last place, so it agrees with the product unless the true square is nearly a tie.
#[inline]
pub(crate) fn square_as_pow(x: f64) -> Option<f64> {
    // Dekker's method finds the product's error exactly.
    let scaled = x * f64::from((1 << 27) + 1);
    let high = scaled - (scaled - x);
    let (low, square) = (x - high, x * x);
    let error = high * high - square + 2.0 * high * low + low * low;
    ((1e-200..1e200).contains(&square) && square + error / 0.9 == square).then_some(square)
}

/// The principal root, with the sign of a zero choosing the side of the cut.
pub(crate) fn complex_sqrt(re: f64, im: f64) -> (f64, f64) {
    if im.is_infinite() {
        return (f64::INFINITY, im);
    }
    let larger = match re.abs().max(im.abs()) {
        0.0 => return (0.0, im),
        1e300.. => ((re / 8.0).abs() + (re / 8.0).hypot(im / 8.0)).sqrt() * 2.0,
        _ => ((re.abs() + hypot(re, im)) / 2.0).sqrt(),
    };
    let smaller = im.abs() / larger / 2.0;
    if re < 0.0 { (smaller, larger.copysign(im)) } else { (larger, smaller.copysign(im)) }
}
