//! Making complex numbers and taking them apart.

use super::RealOperand;
use super::arithmetic::division_by_zero;
use crate::data::number::{Number, Real, interruptibly};
use crate::library::declare::Argument;
use crate::{Result, Runtime, argument, primitives};

/// Any number. Only the complaint differs.
pub struct Complex(Number);

argument!(Complex, "a complex-number", |value| Number::from_value(value).map(Complex));

primitives!(
    /// The number with these real and imaginary parts.
    #[primitive("make-rectangular", TEACHING | SCHEME, Pure)]
    #[example("(make-rectangular 3 4)", "3+4i")]
    fn make_rectangular(
        runtime: &mut Runtime,
        real: RealOperand,
        imaginary: Real,
    ) -> Result<Number> {
        Ok(Number::rectangular(Real::convert(runtime, "make-rectangular", real.0)?, imaginary))
    }

    /// The number with this distance from zero and this angle, in radians.
    #[primitive("make-polar", TEACHING | SCHEME, Pure)]
    #[example("(make-polar 2 0)", "2")]
    fn make_polar(_: &mut Runtime, magnitude: Real, angle: Real) -> Number {
        Number::polar(&magnitude, &angle)
    }

    /// The real part of a number.
    #[primitive("real-part", TEACHING | SCHEME, Pure)]
    #[example("(real-part 3+4i)", "3")]
    fn real_part(_: &mut Runtime, number: Complex) -> Real {
        number.0.parts().0
    }

    /// The imaginary part of a number.
    #[primitive("imag-part", TEACHING | SCHEME, Pure)]
    #[example("(imag-part 3+4i)", "4")]
    fn imaginary_part(_: &mut Runtime, number: Complex) -> Real {
        number.0.parts().1
    }

    /// The distance of a number from zero.
    #[primitive("magnitude", TEACHING | SCHEME, Pure)]
    #[example("(magnitude 3+4i)", "5")]
    fn magnitude(_: &mut Runtime, number: Complex) -> Result<Real> {
        interruptibly([number.0.size(); 2], number.0, |number| number.magnitude())
    }

    /// The angle from the positive real axis to a number, in radians.
    #[primitive("angle", TEACHING | SCHEME, Pure)]
    #[example("(angle -1)", "#i3.141592653589793")]
    fn angle(_: &mut Runtime, number: Complex) -> Result<Real> {
        number.0.angle().ok_or_else(|| division_by_zero("angle"))
    }

    /// The number with the same real part and the opposite imaginary part.
    #[primitive("conjugate", TEACHING | RACKET_MATH, Pure)]
    #[example("(conjugate 3+4i)", "3-4i")]
    fn conjugate(_: &mut Runtime, number: Number) -> Number {
        number.conjugate()
    }
);
