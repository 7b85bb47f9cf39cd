//! Rounding, exactness, and the parts of a fraction.

use std::f64::consts::PI;

use super::{Numeric, RealOperand};
use crate::data::number::{
    Finite, Fraction, Integer, Number, Rational, Real, Rounding, interruptibly,
};
use crate::library::declare::Argument;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Rounds a real number down.
    #[primitive("floor", TEACHING | SCHEME, Pure, Rounding)]
    #[example("(floor 5/2)", "2")]
    fn floor(runtime: &mut Runtime, number: RealOperand) -> Result<Numeric> {
        round_value(runtime, "floor", number.0, Rounding::Floor)
    }

    /// Rounds a real number up.
    #[primitive("ceiling", TEACHING | SCHEME, Pure, Rounding)]
    #[example("(ceiling 5/2)", "3")]
    fn ceiling(runtime: &mut Runtime, number: RealOperand) -> Result<Numeric> {
        round_value(runtime, "ceiling", number.0, Rounding::Ceiling)
    }

    /// Rounds a real number to the nearest integer, and a tie to the even one.
    #[primitive("round", TEACHING | SCHEME, Pure, Rounding)]
    #[example("(round 5/2)", "2")]
    fn round(runtime: &mut Runtime, number: RealOperand) -> Result<Numeric> {
        round_value(runtime, "round", number.0, Rounding::Nearest)
    }

    /// Rounds a real number toward zero.
    #[primitive("truncate", SCHEME, Pure, Rounding)]
    #[example("(truncate 5/2)", "2")]
    fn truncate(runtime: &mut Runtime, number: RealOperand) -> Result<Numeric> {
        round_value(runtime, "truncate", number.0, Rounding::Truncate)
    }

    /// Rounds a real number down, giving an exact integer.
    #[primitive("exact-floor", RACKET_MATH, Pure)]
    #[example("(exact-floor #i2.5)", "2")]
    fn exact_floor(_: &mut Runtime, number: Finite) -> Result<Real> {
        rounded(number.value.into(), Rounding::Floor)
    }

    /// Rounds a real number up, giving an exact integer.
    #[primitive("exact-ceiling", RACKET_MATH, Pure)]
    #[example("(exact-ceiling #i2.5)", "3")]
    fn exact_ceiling(_: &mut Runtime, number: Finite) -> Result<Real> {
        rounded(number.value.into(), Rounding::Ceiling)
    }

    /// Rounds a real number to the nearest, giving an exact integer.
    #[primitive("exact-round", RACKET_MATH, Pure)]
    #[example("(exact-round #i2.5)", "2")]
    fn exact_round(_: &mut Runtime, number: Finite) -> Result<Real> {
        rounded(number.value.into(), Rounding::Nearest)
    }

    /// Rounds a real number toward zero, giving an exact integer.
    #[primitive("exact-truncate", RACKET_MATH, Pure)]
    #[example("(exact-truncate #i2.5)", "2")]
    fn exact_truncate(_: &mut Runtime, number: Finite) -> Result<Real> {
        rounded(number.value.into(), Rounding::Truncate)
    }

    /// The inexact number nearest to a number.
    #[primitive("exact->inexact", TEACHING | SCHEME, Pure, ToInexact)]
    #[example("(exact->inexact 1/4)", "#i0.25")]
    fn to_inexact(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        if let Some(x) = Fraction::from_value(number.0).and_then(Fraction::to_nonzero_f64) {
            return Ok(Numeric(runtime.heap.flonum(x)));
        }
        let number = Number::convert(runtime, "exact->inexact", number.0)?;
        Ok(Numeric(number.to_inexact().to_value(&mut runtime.heap)))
    }

    /// The inexact number nearest to a real number.
    #[primitive("real->double-flonum", SCHEME, Pure, ToInexact)]
    #[example("(real->double-flonum 1/4)", "0.25")]
    fn to_double(_: &mut Runtime, number: f64) -> f64 {
        number
    }

    /// The exact number with the same value as a number.
    #[primitive("inexact->exact", TEACHING | SCHEME, Pure, ToExact)]
    #[example("(inexact->exact #i0.25)", "0.25")]
    fn to_exact(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        let whole = number.0.as_flonum().filter(|&x| x as i64 as f64 == x);
        if let Some(small) = whole.and_then(|x| Value::fixnum(x as i64)) {
            return Ok(Numeric(small));
        }
        let number = Number::convert(runtime, "inexact->exact", number.0)?;
        let exact = number.to_exact().map(|exact| Numeric(exact.to_value(&mut runtime.heap)));
        exact.ok_or_else(|| {
            let (re, im) = number.parts();
            let culprit = if re.is_finite() { im } else { re }.to_value(&mut runtime.heap);
            Error::new(format!("exact: no exact representation for {}", runtime.describe(culprit)))
        })
    }

    /// The top of a number written as a fraction in lowest terms.
    #[primitive("numerator", TEACHING | SCHEME, Pure)]
    #[example("(numerator 6/4)", "3")]
    fn numerator(runtime: &mut Runtime, number: RealOperand) -> Result<Real> {
        part(runtime, "numerator", number, Rational::numerator)
    }

    /// The bottom of a number written as a fraction in lowest terms.
    #[primitive("denominator", TEACHING | SCHEME, Pure)]
    #[example("(denominator 6/4)", "2")]
    fn denominator(runtime: &mut Runtime, number: RealOperand) -> Result<Real> {
        part(runtime, "denominator", number, Rational::denominator)
    }

    /// The simplest fraction that is within a tolerance of a real number.
    #[primitive("rationalize", SCHEME, Impure)]
    #[example("(rationalize 3/10 1/10)", "1/3")]
    fn rationalize(_: &mut Runtime, number: Real, tolerance: Real) -> Result<Real> {
        let exact = number.is_exact() && tolerance.is_exact();
        let (Some(q), Some(within)) = (number.to_exact(), tolerance.abs().to_exact()) else {
            let unbounded = number.to_f64() / tolerance.to_f64().abs();
            return Ok(if number.is_finite() { unbounded.abs() } else { unbounded }.into());
        };
        let sizes = [q.size() + within.size(), 64 * (q.size() + within.size())];
        let simplest = interruptibly(sizes, (q, within), |(q, within)| q.simplest_within(&within))?;
        Ok(Real::with_exactness(simplest, exact))
    }

    /// Converts an angle from degrees to radians.
    #[primitive("degrees->radians", RACKET_MATH, Pure)]
    #[example("(degrees->radians 180)", "#i3.141592653589793")]
    fn degrees_to_radians(_: &mut Runtime, degrees: Real) -> Real {
        &degrees * &(PI / 180.0).into()
    }

    /// Converts an angle from radians to degrees.
    #[primitive("radians->degrees", RACKET_MATH, Pure)]
    #[example("(radians->degrees pi)", "#i180.0")]
    fn radians_to_degrees(_: &mut Runtime, radians: Real) -> Real {
        &radians * &(180.0 / PI).into()
    }
);

#[inline(always)]
fn round_value(
    runtime: &mut Runtime,
    name: &str,
    number: Value,
    rounding: Rounding,
) -> Result<Numeric> {
    Ok(Numeric(match (number.as_flonum(), Fraction::from_value(number)) {
        (Some(x), _) => runtime.heap.flonum(rounding.of_double(x)),
        (_, Some(fraction)) => runtime.heap.integer(fraction.round(rounding)),
        _ => rounded(Real::convert(runtime, name, number)?, rounding)?.to_value(&mut runtime.heap),
    }))
}

fn rounded(number: Real, rounding: Rounding) -> Result<Real> {
    let sizes = number.as_rational().map_or([0, 0], |q| [q.size(), q.denominator().size()]);
    interruptibly(sizes, (number, rounding), |(number, rounding)| number.round(rounding))
}

fn part(
    runtime: &Runtime,
    name: &str,
    number: RealOperand,
    select: fn(&Rational) -> &Integer,
) -> Result<Real> {
    let finite = Finite::from_value(number.0)
        .ok_or_else(|| runtime.expects(name, "a rational-number", number.0))?;
    Ok(match (select(&finite.value), number.0.as_flonum()) {
        (Integer::Small(0), Some(signed_zero)) => signed_zero.into(),
        (part, _) => Real::with_exactness(part.clone(), finite.exact),
    })
}
