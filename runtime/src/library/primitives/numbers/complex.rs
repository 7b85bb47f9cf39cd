//! Making complex numbers and taking them apart.

use super::arithmetic::division_by_zero;
use super::{Numeric, RealOperand};
use crate::data::number::{Number, Real, Rectangular, hypot, interruptibly};
use crate::library::declare::Argument;
use crate::memory::value::Kind;
use crate::{Result, Runtime, Value, argument, primitives};

/// Any number. Only the complaint differs.
pub struct Complex(Value);

argument!(Complex, "a complex-number", |value| value.is_number().then_some(Complex(value)));

const REAL: usize = 0;
const IMAGINARY: usize = 1;

impl Complex {
    #[inline]
    fn part(&self, which: usize) -> Real {
        let of_real = || [self.0, Value::count(0)][which];
        let part = self.0.as_object(Kind::Complex).map_or_else(of_real, |parts| parts.get(which));
        Real::from_value(part).unwrap_or(Real::ZERO)
    }

    #[inline(never)]
    fn magnitude(&self) -> Result<Real> {
        if self.0.kind() != Some(Kind::Complex) {
            return Ok(self.part(REAL).abs());
        }
        let number = Number::rectangular(self.part(REAL), self.part(IMAGINARY));
        interruptibly([number.size(); 2], number, |number| number.magnitude())
    }
}

primitives!(
    /// The number with these real and imaginary parts.
    #[primitive("make-rectangular", TEACHING | SCHEME, Pure)]
    #[example("(make-rectangular 3 4)", "3+4i")]
    fn from_parts(
        runtime: &mut Runtime,
        real: RealOperand,
        imaginary: RealOperand,
    ) -> Result<Numeric> {
        const NAME: &str = "make-rectangular";
        if let Some(number) = Rectangular::from_parts(real.0, imaginary.0) {
            return Ok(Numeric(number.to_value(&mut runtime.heap)));
        }
        let imaginary = Real::convert(runtime, NAME, imaginary.0)?;
        let number = Number::rectangular(Real::convert(runtime, NAME, real.0)?, imaginary);
        Ok(Numeric(number.to_value(&mut runtime.heap)))
    }

    /// The number with this distance from zero and this angle, in radians.
    #[primitive("make-polar", TEACHING | SCHEME, Pure)]
    #[example("(make-polar 2 0)", "2")]
    fn from_polar(runtime: &mut Runtime, magnitude: Real, angle: Real) -> Numeric {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return Numeric(magnitude.to_value(&mut runtime.heap));
        }
        let (angle, scaled) = (angle.to_f64(), |x: f64| (&magnitude * &x.into()).to_f64());
        let number = Rectangular::inexact((scaled(angle.cos()), scaled(angle.sin())));
        Numeric(number.to_value(&mut runtime.heap))
    }

    /// The real part of a number.
    #[primitive("real-part", TEACHING | SCHEME, Pure)]
    #[example("(real-part 3+4i)", "3")]
    fn real_part(_: &mut Runtime, number: Complex) -> Real {
        number.part(REAL)
    }

    /// The imaginary part of a number.
    #[primitive("imag-part", TEACHING | SCHEME, Pure)]
    #[example("(imag-part 3+4i)", "4")]
    fn imaginary_part(_: &mut Runtime, number: Complex) -> Real {
        number.part(IMAGINARY)
    }

    /// The distance of a number from zero.
    #[primitive("magnitude", TEACHING | SCHEME, Pure)]
    #[example("(magnitude 3+4i)", "5")]
    fn distance(runtime: &mut Runtime, number: Complex) -> Result<Numeric> {
        Ok(Numeric(match number.0.as_inexact_complex() {
            Some((x, y)) => runtime.heap.flonum(hypot(x, y)),
            None => number.magnitude()?.to_value(&mut runtime.heap),
        }))
    }

    /// The angle from the positive real axis to a number, in radians.
    #[primitive("angle", TEACHING | SCHEME, Pure)]
    #[example("(angle -1)", "#i3.141592653589793")]
    fn angle(_: &mut Runtime, number: Complex) -> Result<Real> {
        number.part(IMAGINARY).atan2(&number.part(REAL)).ok_or_else(|| division_by_zero("angle"))
    }

    /// The number with the same real part and the opposite imaginary part.
    #[primitive("conjugate", TEACHING | RACKET_MATH, Pure)]
    #[example("(conjugate 3+4i)", "3-4i")]
    fn reflection(runtime: &mut Runtime, number: Numeric) -> Numeric {
        let Some(parts) = number.0.as_object(Kind::Complex) else { return number };
        let imaginary = (-&Complex(number.0).part(IMAGINARY)).to_value(&mut runtime.heap);
        Numeric(runtime.heap.object(Kind::Complex, 0, &[parts.get(REAL), imaginary]).value())
    }
);

/// The functions of 0.1.0, whose numbers live in Rust's memory.
mod released {
    use super::{Argument, Complex, Number, Real, RealOperand, Result, Runtime};

    pub fn make_rectangular(
        runtime: &mut Runtime,
        real: RealOperand,
        imaginary: Real,
    ) -> Result<Number> {
        Ok(Number::rectangular(Real::convert(runtime, "make-rectangular", real.0)?, imaginary))
    }

    pub fn make_polar(_: &mut Runtime, magnitude: Real, angle: Real) -> Number {
        Number::polar(&magnitude, &angle)
    }

    pub fn magnitude(_: &mut Runtime, number: Complex) -> Result<Real> {
        number.magnitude()
    }

    pub fn conjugate(_: &mut Runtime, number: Number) -> Number {
        number.conjugate()
    }
}

#[doc(hidden)]
pub use self::{
    distance::{self as magnitude},
    from_parts::{self as make_rectangular},
    from_polar::{self as make_polar},
    reflection::{self as conjugate},
    released::*,
};
