//! Complex arithmetic in machine words, for when an operand is inexact. It gives what
//! [`Number`](super::Number) gives, to the last bit.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Fraction;
use crate::Value;
use crate::memory::heap::Heap;
use crate::memory::value::Kind;

/// A number whose parts have been rounded to doubles.
#[derive(Clone, Copy, Debug)]
pub struct Rectangular {
    re: Part,
    im: Part,
}

/// A double, or an exact zero, which leaves a sum as it is and makes a product exact.
#[derive(Clone, Copy, Debug)]
enum Part {
    Zero,
    Double(f64),
}

use Part::{Double, Zero};

impl Value {
    /// The real and imaginary parts of an inexact number that is not real.
    #[inline(always)]
    pub(crate) fn as_inexact_complex(self) -> Option<(f64, f64)> {
        let parts = self.as_object(Kind::Complex).filter(|parts| parts.len() == 2)?;
        Some((parts.get(0).as_flonum()?, parts.get(1).as_flonum()?))
    }
}

impl Part {
    #[inline(always)]
    fn from_value(value: Value) -> Option<Part> {
        match value.as_flonum() {
            Some(x) => Some(Double(x)),
            None if value == Value::count(0) => Some(Zero),
            None => Fraction::from_value(value)?.to_nonzero_f64().map(Double),
        }
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        if let Double(x) = self { x } else { 0.0 }
    }
}

impl Rectangular {
    #[inline(always)]
    pub fn inexact((re, im): (f64, f64)) -> Rectangular {
        Rectangular { re: Double(re), im: Double(im) }
    }

    /// The number with these real parts, if one is inexact and the other is easily made so.
    #[inline(always)]
    pub fn from_parts(re: Value, im: Value) -> Option<Rectangular> {
        re.as_flonum().or(im.as_flonum())?;
        Some(Rectangular { re: Part::from_value(re)?, im: Part::from_value(im)? })
    }

    /// Two operands, if one is inexact and the other is easily made so.
    #[inline]
    pub fn operands(a: Value, b: Value) -> Option<(Rectangular, Rectangular)> {
        let is_inexact = |z: Value| z.as_flonum().is_some() || z.as_inexact_complex().is_some();
        let rounded = |z: Value| {
            let parts = z.as_object(Kind::Complex).map(|parts| (parts.get(0), parts.get(1)));
            let (re, im) = parts.unwrap_or((z, Value::count(0)));
            Some(Rectangular { re: Part::from_value(re)?, im: Part::from_value(im)? })
        };
        (is_inexact(a) || is_inexact(b)).then(|| rounded(a).zip(rounded(b)))?
    }

    #[inline(always)]
    pub fn to_value(self, heap: &mut Heap) -> Value {
        match (self.re, self.im) {
            (Zero, Zero) => Value::count(0),
            (Double(re), Zero) => heap.flonum(re),
            (re, Double(im)) => {
                let parts = [heap.flonum(re.to_f64()), heap.flonum(im)];
                heap.object(Kind::Complex, 0, &parts).value()
            }
        }
    }
}

impl Add for Rectangular {
    type Output = Rectangular;

    #[inline(always)]
    fn add(self, other: Rectangular) -> Rectangular {
        Rectangular { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Rectangular {
    type Output = Rectangular;

    #[inline(always)]
    fn sub(self, other: Rectangular) -> Rectangular {
        Rectangular { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Rectangular {
    type Output = Rectangular;

    #[inline(always)]
    fn mul(self, Rectangular { re: c, im: d }: Rectangular) -> Rectangular {
        let Rectangular { re: a, im: b } = self;
        Rectangular { re: a * c - b * d, im: a * d + b * c }
    }
}

/// The divisor must be inexact, or else real and not zero.
impl Div for Rectangular {
    type Output = Rectangular;

    #[inline(always)]
    fn div(self, divisor: Rectangular) -> Rectangular {
        let (Rectangular { re: a, im: b }, c) = (self, divisor.re.to_f64());
        let Double(d) = divisor.im else { return Rectangular { re: a / c, im: b / c } };
        if let Zero = b {
            let factor = a / (c * c + d * d);
            return Rectangular { re: Double(c) * factor, im: -(Double(d) * factor) };
        }
        if !(c.is_finite() && d.is_finite()) {
            return Rectangular::inexact((f64::NAN, f64::NAN));
        }
        // Smith's method, which squares nothing and so does not overflow early.
        let (re, im, scale) = if c.abs() >= d.abs() {
            let ratio = d / c;
            (a + b * Double(ratio), b - a * Double(ratio), c + d * ratio)
        } else {
            let ratio = c / d;
            (a * Double(ratio) + b, b * Double(ratio) - a, c * ratio + d)
        };
        Rectangular { re: re / scale, im: im / scale }
    }
}

impl Add for Part {
    type Output = Part;

    #[inline(always)]
    fn add(self, other: Part) -> Part {
        match (self, other) {
            (Double(x), Double(y)) => Double(x + y),
            (Zero, only) | (only, Zero) => only,
        }
    }
}

impl Sub for Part {
    type Output = Part;

    #[inline(always)]
    fn sub(self, other: Part) -> Part {
        self + -other
    }
}

impl Neg for Part {
    type Output = Part;

    #[inline(always)]
    fn neg(self) -> Part {
        if let Double(x) = self { Double(-x) } else { Zero }
    }
}

impl Mul for Part {
    type Output = Part;

    #[inline(always)]
    fn mul(self, other: Part) -> Part {
        if let (Double(x), Double(y)) = (self, other) { Double(x * y) } else { Zero }
    }
}

impl Div<f64> for Part {
    type Output = Part;

    #[inline(always)]
    fn div(self, divisor: f64) -> Part {
        if let Double(x) = self { Double(x / divisor) } else { Zero }
    }
}
