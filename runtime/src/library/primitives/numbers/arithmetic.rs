//! Sums, differences, products and quotients.

use super::{NumberOperand, Numeric, RealOperand, digits, doubles, fractions};
use crate::data::number::{Fraction, Number, Real, Rectangular, interruptibly, medium};
use crate::library::declare::{Argument, Rest};
use crate::memory::heap::Heap;
use crate::memory::value::{Digits, Kind};
use crate::{Error, Result, Runtime, Value, primitives};

const ZERO: Value = Value::count(0);
const ONE: Value = Value::count(1);

primitives!(
    /// Adds two or more numbers.
    #[primitive("+", BEGINNING, Pure, Add)]
    #[example("(+ 1/4 2 3)", "5.25")]
    fn beginner_add(runtime: &mut Runtime, numbers: Rest<NumberOperand, 2>) -> Result<Numeric> {
        fold::<Sum>(runtime, numbers.values)
    }

    /// Adds any count of numbers.
    #[primitive("+", FROM_ISL | SCHEME, Pure, Add)]
    #[example("(+ 1/4 2 3)", "5.25")]
    #[example("(+)", "0")]
    fn add(runtime: &mut Runtime, numbers: Rest<NumberOperand>) -> Result<Numeric> {
        fold::<Sum>(runtime, numbers.values)
    }

    /// Subtracts the other numbers from the first, or negates a single number.
    #[primitive("-", TEACHING | SCHEME, Pure, Subtract)]
    #[example("(- 10 3 2)", "5")]
    #[example("(- 4)", "-4")]
    fn subtract(runtime: &mut Runtime, numbers: Rest<NumberOperand, 1>) -> Result<Numeric> {
        fold::<Difference>(runtime, numbers.values)
    }

    /// Multiplies two or more numbers.
    #[primitive("*", BEGINNING, Pure, Multiply)]
    #[example("(* 0.5 3 4)", "6")]
    fn beginner_multiply(
        runtime: &mut Runtime,
        numbers: Rest<NumberOperand, 2>,
    ) -> Result<Numeric> {
        fold::<Product>(runtime, numbers.values)
    }

    /// Multiplies any count of numbers.
    #[primitive("*", FROM_ISL | SCHEME, Pure, Multiply)]
    #[example("(* 0.5 3 4)", "6")]
    #[example("(*)", "1")]
    fn multiply(runtime: &mut Runtime, numbers: Rest<NumberOperand>) -> Result<Numeric> {
        fold::<Product>(runtime, numbers.values)
    }

    /// Divides the first number by each of the others.
    #[primitive("/", BEGINNING, Pure, Divide)]
    #[example("(/ 10 2 3)", "5/3")]
    fn beginner_divide(runtime: &mut Runtime, numbers: Rest<NumberOperand, 2>) -> Result<Numeric> {
        fold::<Quotient>(runtime, numbers.values)
    }

    /// Divides the first number by each of the others, or inverts a single number.
    #[primitive("/", FROM_ISL | SCHEME, Pure, Divide)]
    #[example("(/ 10 2 3)", "5/3")]
    #[example("(/ 4)", "0.25")]
    fn divide(runtime: &mut Runtime, numbers: Rest<NumberOperand, 1>) -> Result<Numeric> {
        fold::<Quotient>(runtime, numbers.values)
    }

    /// Adds one to a number.
    #[primitive("add1", TEACHING | SCHEME, Pure, Add1)]
    #[example("(add1 9)", "10")]
    fn add1(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        apply::<Sum>(runtime, number.0, ONE)
    }

    /// Subtracts one from a number.
    #[primitive("sub1", TEACHING | SCHEME, Pure, Sub1)]
    #[example("(sub1 10)", "9")]
    fn sub1(runtime: &mut Runtime, number: Numeric) -> Result<Numeric> {
        apply::<Difference>(runtime, number.0, ONE)
    }

    /// Multiplies a number by itself.
    #[primitive("sqr", TEACHING | RACKET_MATH, Pure, Square)]
    #[example("(sqr 1.5)", "2.25")]
    fn sqr(runtime: &mut Runtime, number: NumberOperand) -> Result<Numeric> {
        if !number.0.is_number() {
            let given = runtime.describe(number.0);
            return Err(Error::new(format!("sqr: expected a number; given {given}")));
        }
        apply::<Product>(runtime, number.0, number.0)
    }

    /// The distance of a real number from zero.
    #[primitive("abs", TEACHING | SCHEME, Pure, Abs)]
    #[example("(abs -7)", "7")]
    fn abs(runtime: &mut Runtime, number: RealOperand) -> Result<Numeric> {
        if let Some(x) = number.0.as_flonum() {
            return Ok(Numeric(runtime.heap.flonum(x.abs())));
        }
        let is_negative = match Fraction::from_value(number.0) {
            Some(fraction) => fraction.numerator() < 0,
            None => Real::convert(runtime, "abs", number.0)?.is_negative(),
        };
        if is_negative {
            apply::<Difference>(runtime, ZERO, number.0)
        } else {
            Ok(Numeric(number.0))
        }
    }

    /// 1, 0 or -1 for a positive, zero or negative real number, and as exact as that number.
    #[primitive("sgn", TEACHING | RACKET_MATH, Pure)]
    #[example("(sgn -2.5)", "-1")]
    fn sgn(_: &mut Runtime, number: Real) -> Real {
        match number {
            Real::Exact(exact) => (exact.sign() as i64).into(),
            Real::Inexact(x) => (if x == 0.0 { x } else { x.signum() }).into(),
        }
    }
);

/// One of the four operations, on each representation from the fastest to the most general.
pub(super) trait Operation {
    const NAME: &'static str;
    /// What a lone operand is combined with.
    const IDENTITY: Value;

    fn small(a: i64, b: i64) -> Option<i64>;
    fn inexact(x: f64, y: f64) -> f64;
    fn complex(z: Rectangular, w: Rectangular) -> Rectangular;
    fn fraction(a: Fraction, b: Fraction) -> Option<Fraction>;
    fn medium(heap: &mut Heap, a: Digits, b: Digits) -> Option<Value>;
    fn general(a: &Number, b: &Number) -> Number;

    /// Whether rounding the second operand first leaves the result as it is.
    #[inline(always)]
    fn may_round(_: Value) -> bool {
        true
    }

    fn operands(runtime: &Runtime, a: Value, b: Value) -> Result<(Number, Number)> {
        Ok((Number::convert(runtime, Self::NAME, a)?, Number::convert(runtime, Self::NAME, b)?))
    }
}

macro_rules! operation {
    ($type:ident, $symbol:tt, $identity:ident, $checked:ident, $medium:ident) => {
        pub(super) struct $type;

        impl Operation for $type {
            const NAME: &'static str = stringify!($symbol);
            const IDENTITY: Value = $identity;

            #[inline(always)]
            fn small(a: i64, b: i64) -> Option<i64> {
                a.$checked(b)
            }

            #[inline(always)]
            fn medium(heap: &mut Heap, a: Digits, b: Digits) -> Option<Value> {
                Some(medium::$medium(heap, a, b))
            }

            #[inline(always)]
            fn inexact(x: f64, y: f64) -> f64 {
                x $symbol y
            }

            #[inline(always)]
            fn complex(z: Rectangular, w: Rectangular) -> Rectangular {
                z $symbol w
            }

            #[inline(always)]
            fn fraction(a: Fraction, b: Fraction) -> Option<Fraction> {
                a.$checked(b)
            }

            fn general(a: &Number, b: &Number) -> Number {
                a $symbol b
            }
        }
    };
}

operation!(Sum, +, ZERO, checked_add, add);
operation!(Difference, -, ZERO, checked_sub, subtract);
operation!(Product, *, ONE, checked_mul, multiply);

pub(super) struct Quotient;

impl Operation for Quotient {
    const NAME: &'static str = "/";
    const IDENTITY: Value = ONE;

    #[inline(always)]
    fn small(a: i64, b: i64) -> Option<i64> {
        (a.checked_rem(b)? == 0).then(|| a / b)
    }

    #[inline(always)]
    fn medium(heap: &mut Heap, a: Digits, b: Digits) -> Option<Value> {
        medium::remainder(heap, a, b).filter(|&remainder| remainder == ZERO)?;
        medium::quotient(heap, a, b)
    }

    #[inline(always)]
    fn inexact(x: f64, y: f64) -> f64 {
        x / y
    }

    #[inline(always)]
    fn complex(z: Rectangular, w: Rectangular) -> Rectangular {
        z / w
    }

    #[inline(always)]
    fn may_round(divisor: Value) -> bool {
        let is_complex = divisor.kind() == Some(Kind::Complex);
        if is_complex { divisor.as_inexact_complex().is_some() } else { divisor != ZERO }
    }

    #[inline(always)]
    fn fraction(a: Fraction, b: Fraction) -> Option<Fraction> {
        a.checked_div(b)
    }

    fn general(a: &Number, b: &Number) -> Number {
        a / b
    }

    fn operands(runtime: &Runtime, a: Value, b: Value) -> Result<(Number, Number)> {
        let divisor = Number::convert(runtime, "/", b)?;
        let dividend = Number::convert(runtime, "/", a)?;
        if divisor.is_exact_zero() { Err(division_by_zero("/")) } else { Ok((dividend, divisor)) }
    }
}

#[cold]
pub(super) fn division_by_zero(name: &str) -> Error {
    Error::new(format!("{name}: division by zero"))
}

#[inline(always)]
fn fold<O: Operation>(runtime: &mut Runtime, operands: &[Value]) -> Result<Numeric> {
    match *operands {
        [a, b] => apply::<O>(runtime, a, b),
        [] => Ok(Numeric(O::IDENTITY)),
        [only] => apply::<O>(runtime, O::IDENTITY, only),
        [first, ref rest @ ..] => {
            rest.iter().try_fold(Numeric(first), |total, &next| apply::<O>(runtime, total.0, next))
        }
    }
}

#[inline(always)]
pub(super) fn apply<O: Operation>(runtime: &mut Runtime, a: Value, b: Value) -> Result<Numeric> {
    let small = || Value::fixnum(O::small(a.as_fixnum()?, b.as_fixnum()?)?);
    match small() {
        Some(result) => Ok(Numeric(result)),
        None if a.as_object(Kind::Complex).is_some() => apply_to_complex::<O>(runtime, a, b),
        None => apply_in_words::<O>(runtime, a, b),
    }
}

#[inline(never)]
fn apply_to_complex<O: Operation>(runtime: &mut Runtime, a: Value, b: Value) -> Result<Numeric> {
    let (Some(z), Some(w)) = (a.as_inexact_complex(), b.as_inexact_complex()) else {
        return apply_rounded::<O>(runtime, a, b);
    };
    let result = O::complex(Rectangular::inexact(z), Rectangular::inexact(w));
    Ok(Numeric(result.to_value(&mut runtime.heap)))
}

#[inline(never)]
fn apply_in_words<O: Operation>(runtime: &mut Runtime, a: Value, b: Value) -> Result<Numeric> {
    let result = match fractions(a, b) {
        Some((a, b)) => O::fraction(a, b).and_then(|result| result.to_value(&mut runtime.heap)),
        None => doubles(a, b).map(|(x, y)| runtime.heap.flonum(O::inexact(x, y))),
    };
    result.map_or_else(|| apply_in_limbs::<O>(runtime, a, b), |result| Ok(Numeric(result)))
}

#[inline(never)]
fn apply_in_limbs<O: Operation>(runtime: &mut Runtime, a: Value, b: Value) -> Result<Numeric> {
    let result = digits(a, b).and_then(|(a, b)| O::medium(&mut runtime.heap, a, b));
    result.map_or_else(|| apply_rounded::<O>(runtime, a, b), |result| Ok(Numeric(result)))
}

/// For an inexact operand beside an exact zero, or beside a number of another shape.
#[inline(never)]
fn apply_rounded<O: Operation>(runtime: &mut Runtime, a: Value, b: Value) -> Result<Numeric> {
    match Rectangular::operands(a, b).filter(|_| O::may_round(b)) {
        Some((z, w)) => Ok(Numeric(O::complex(z, w).to_value(&mut runtime.heap))),
        None => apply_in_general::<O>(runtime, a, b),
    }
}

#[inline(never)]
fn apply_in_general<O: Operation>(runtime: &mut Runtime, a: Value, b: Value) -> Result<Numeric> {
    let (a, b) = O::operands(runtime, a, b)?;
    let is_sum = O::IDENTITY == ZERO;
    let sizes = match (&a, &b) {
        _ if is_sum && a.as_integer().is_some() && b.as_integer().is_some() => [0, 0],
        (Number::Real(a), Number::Real(b)) => [a.size(), b.size()],
        _ => [a.size().max(b.size()); 2],
    };
    let result = interruptibly(sizes, (a, b), |(a, b)| O::general(&a, &b))?;
    Ok(Numeric(result.to_value(&mut runtime.heap)))
}
