//! Roots, powers, logarithms and trigonometry.

use super::arithmetic::{Product, Quotient, apply, division_by_zero};
use super::{NumberOperand, Numeric, RealOperand};
use crate::data::number::{
    Finite, Fraction, Number, Real, Rectangular, complex_cos, complex_exp, complex_ln, complex_sin,
    complex_sqrt, interruptibly, square_as_pow,
};
use crate::library::declare::Argument;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// The square root of a number. It is exact if the number is an exact square.
    #[primitive("sqrt", TEACHING | SCHEME, Pure, Sqrt)]
    #[example("(sqrt 2.25)", "1.5")]
    #[example("(sqrt 2)", "#i1.4142135623730951")]
    #[example("(sqrt -4)", "0+2i")]
    fn sqrt(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        if let Some(n) = number.0.as_count().filter(|n| n >> f64::MANTISSA_DIGITS == 0) {
            let root = (n as f64).sqrt();
            let is_square = (root as usize).pow(2) == n;
            return Ok(Numeric(if is_square {
                Value::count(root as usize)
            } else {
                runtime.heap.flonum(root)
            }));
        }
        if let Some(x) = number.0.as_flonum().filter(|&x| x >= 0.0) {
            return Ok(Numeric(runtime.heap.flonum(x.sqrt())));
        }
        if let Some(root) = complex_function(runtime, number.0, complex_sqrt) {
            return Ok(root);
        }
        let number = Number::convert(runtime, "sqrt", number.0)?;
        let root = interruptibly([number.size(); 2], number, |number| number.sqrt())?;
        Ok(Numeric(root.to_value(&mut runtime.heap)))
    }

    /// Raises a number to a power.
    #[primitive("expt", TEACHING | SCHEME, Impure, Expt)]
    #[example("(expt 2 10)", "1024")]
    #[example("(expt 2 -2)", "0.25")]
    fn expt(runtime: &mut Runtime, base: NumberOperand, exponent: Numeric) -> Result<Numeric> {
        match (base.0.as_flonum(), exponent.0.as_fixnum()) {
            (Some(x), Some(2)) if let Some(square) = square_as_pow(x) => {
                return Ok(Numeric(runtime.heap.flonum(square)));
            }
            (Some(x), Some(n)) if n != 0 && i32::try_from(n).is_ok() && !x.is_nan() => {
                return Ok(Numeric(runtime.heap.flonum(x.powf(n as f64))));
            }
            (None, Some(2))
                if Fraction::from_value(base.0).is_some()
                    || base.0.as_inexact_complex().is_some() =>
            {
                return apply::<Product>(runtime, base.0, base.0);
            }
            _ => {}
        }
        let small = || {
            let count = exponent.0.as_count()?.try_into().ok()?;
            Value::fixnum(base.0.as_fixnum()?.checked_pow(count)?)
        };
        small().map_or_else(|| power(runtime, base.0, exponent.0), Ok).map(Numeric)
    }

    /// Raises `e` to a power.
    #[primitive("exp", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(exp 1)", "#i2.718281828459045")]
    fn exp(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        complex_function(runtime, number.0, complex_exp)
            .map_or_else(|| real_function(runtime, "exp", number.0, f64::exp, Number::exp), Ok)
    }

    /// The logarithm of a number, to base `e` unless another is given.
    #[primitive("log", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(log e)", "#i1.0")]
    #[example("(log 8 2)", "#i3.0")]
    fn log(
        runtime: &mut Runtime,
        number: NumberOperand,
        base: Option<NumberOperand>,
    ) -> Result<Numeric> {
        let mut natural = |operand: NumberOperand| {
            if let Some(logarithm) = complex_function(runtime, operand.0, complex_ln) {
                return Ok(logarithm.0);
            }
            match Number::convert(runtime, "log", operand.0)? {
                number if number.is_exact_zero() => Err(division_by_zero("log")),
                number => Ok(number.ln().to_value(&mut runtime.heap)),
            }
        };
        match (base.map(&mut natural).transpose()?, natural(number)?) {
            (Some(divisor), logarithm) => apply::<Quotient>(runtime, logarithm, divisor),
            (None, logarithm) => Ok(Numeric(logarithm)),
        }
    }

    /// The sine of an angle in radians.
    #[primitive("sin", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(sin (/ pi 2))", "#i1.0")]
    fn sin(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        complex_function(runtime, number.0, complex_sin)
            .map_or_else(|| real_function(runtime, "sin", number.0, f64::sin, Number::sin), Ok)
    }

    /// The cosine of an angle in radians.
    #[primitive("cos", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(cos pi)", "#i-1.0")]
    fn cos(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        complex_function(runtime, number.0, complex_cos)
            .map_or_else(|| real_function(runtime, "cos", number.0, f64::cos, Number::cos), Ok)
    }

    /// The tangent of an angle in radians.
    #[primitive("tan", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(tan 0)", "0")]
    fn tan(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        real_function(runtime, "tan", number.0, f64::tan, Number::tan)
    }

    /// The angle, in radians, whose sine is a number.
    #[primitive("asin", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(asin 1)", "#i1.5707963267948966")]
    fn asin(_: &mut Runtime, number: Number) -> Number {
        number.asin()
    }

    /// The angle, in radians, whose cosine is a number.
    #[primitive("acos", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(acos -1)", "#i3.141592653589793")]
    fn acos(_: &mut Runtime, number: Number) -> Number {
        number.acos()
    }

    /// The hyperbolic sine of a number.
    #[primitive("sinh", TEACHING | RACKET_MATH, Pure, Transcendental)]
    #[example("(sinh 1)", "#i1.1752011936438014")]
    fn sinh(_: &mut Runtime, number: Number) -> Number {
        number.sinh()
    }

    /// The hyperbolic cosine of a number.
    #[primitive("cosh", TEACHING | RACKET_MATH, Pure, Transcendental)]
    #[example("(cosh 0)", "#i1.0")]
    fn cosh(_: &mut Runtime, number: Number) -> Number {
        number.cosh()
    }

    /// The hyperbolic tangent of a number.
    #[primitive("tanh", RACKET_MATH, Pure, Transcendental)]
    #[example("(tanh 20)", "#i1.0")]
    fn tanh(_: &mut Runtime, number: Number) -> Number {
        number.tanh()
    }

    /// The angle, in radians, whose tangent is `y`; or, given `x` too, the angle of that point.
    #[primitive("atan", TEACHING | SCHEME, Pure, Transcendental)]
    #[example("(atan 1)", "#i0.7853981633974483")]
    #[example("(atan 0 -1)", "#i3.141592653589793")]
    fn atan(runtime: &mut Runtime, y: NumberOperand, x: Option<RealOperand>) -> Result<Number> {
        let Some(x) = x else {
            let undefined = || Error::new(format!("atan: undefined for {}", runtime.describe(y.0)));
            return Number::convert(runtime, "atan", y.0)?.atan().ok_or_else(undefined);
        };
        let angle =
            Real::convert(runtime, "atan", y.0)?.atan2(&Real::convert(runtime, "atan", x.0)?);
        angle.map(Number::from).ok_or_else(|| undefined_for(runtime, "atan2", y.0, x.0))
    }

    /// The exponent of the greatest power of ten that is no more than a positive number.
    #[primitive("order-of-magnitude", RACKET_MATH, Pure)]
    #[example("(order-of-magnitude 999)", "2")]
    fn order_of_magnitude(runtime: &mut Runtime, number: RealOperand) -> Result<i64> {
        let positive = Finite::from_value(number.0)
            .filter(|finite| finite.value.sign().is_gt())
            .ok_or_else(|| runtime.expects("order-of-magnitude", "a positive number", number.0))?;
        interruptibly([positive.value.size(); 2], positive.value, |q| q.order_of_magnitude())
    }
);

/// A function that is real on all the reals, where it is `inexact` but for an exact zero.
#[inline(always)]
fn real_function(
    runtime: &mut Runtime,
    name: &str,
    number: Value,
    inexact: fn(f64) -> f64,
    general: fn(&Number) -> Number,
) -> Result<Numeric> {
    let small = || Fraction::from_value(number)?.to_nonzero_f64();
    Ok(Numeric(match number.as_flonum().or_else(small) {
        Some(x) => runtime.heap.flonum(inexact(x)),
        None => general(&Number::convert(runtime, name, number)?).to_value(&mut runtime.heap),
    }))
}

/// The function's result, if the number is inexact and not real.
#[inline(always)]
fn complex_function(
    runtime: &mut Runtime,
    number: Value,
    function: fn(f64, f64) -> (f64, f64),
) -> Option<Numeric> {
    let (x, y) = number.as_inexact_complex()?;
    Some(Numeric(Rectangular::inexact(function(x, y)).to_value(&mut runtime.heap)))
}

fn power(runtime: &mut Runtime, base: Value, exponent: Value) -> Result<Value> {
    let x = Number::convert(runtime, "expt", base)?;
    let y = Number::convert(runtime, "expt", exponent)?;
    let size = x.size_of_power(&y).max(x.size());
    runtime.heap.ensure_room(size as usize / 64, 8)?;
    match interruptibly([size; 2], (x, y), |(x, y)| x.pow(&y))? {
        Some(power) => Ok(power.to_value(&mut runtime.heap)),
        None => Err(undefined_for(runtime, "expt", base, exponent)),
    }
}

fn undefined_for(runtime: &Runtime, name: &str, a: Value, b: Value) -> Error {
    let (a, b) = (runtime.describe(a), runtime.describe(b));
    Error::new(format!("{name}: undefined for values {a} and {b}"))
}
