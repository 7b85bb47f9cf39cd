//! Integer division and divisors. An inexact integer makes the result inexact.

use serde::{Deserialize, Serialize};

use super::arithmetic::{Difference, Product, apply, division_by_zero};
use super::{IntegerOperand, Numeric, RationalOperand, digits};
use crate::data::number::{Finite, Number, Rational, Real, Whole, interruptibly, medium, word_gcd};
use crate::library::declare::{Argument, Rest};
use crate::memory::value::Kind;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Divides one integer by another, and drops the fraction.
    #[primitive("quotient", TEACHING | SCHEME, Pure, Quotient)]
    #[example("(quotient -7 2)", "-3")]
    fn quotient(
        runtime: &mut Runtime,
        dividend: IntegerOperand,
        divisor: IntegerOperand,
    ) -> Result<Numeric> {
        Division::Quotient.apply(runtime, dividend.0, divisor.0)
    }

    /// What is left after dividing one integer by another. It has the dividend's sign.
    #[primitive("remainder", TEACHING | SCHEME, Pure, Remainder)]
    #[example("(remainder -7 2)", "-1")]
    fn remainder(
        runtime: &mut Runtime,
        dividend: IntegerOperand,
        divisor: IntegerOperand,
    ) -> Result<Numeric> {
        Division::Remainder.apply(runtime, dividend.0, divisor.0)
    }

    /// What is left after dividing one integer by another. It has the divisor's sign.
    #[primitive("modulo", TEACHING | SCHEME, Pure, Modulo)]
    #[example("(modulo -7 2)", "1")]
    fn modulo(
        runtime: &mut Runtime,
        dividend: IntegerOperand,
        divisor: IntegerOperand,
    ) -> Result<Numeric> {
        Division::Modulo.apply(runtime, dividend.0, divisor.0)
    }

    /// The quotient and the remainder of two integers, as two values.
    #[primitive("quotient/remainder", SCHEME, Pure)]
    #[example("(call-with-values (lambda () (quotient/remainder 7 2)) list)", "'(3 1)")]
    fn quotient_and_remainder(
        runtime: &mut Runtime,
        dividend: IntegerOperand,
        divisor: IntegerOperand,
    ) -> Result<Value> {
        let results =
            [quotient(runtime, dividend, divisor)?.0, remainder(runtime, dividend, divisor)?.0];
        Ok(runtime.heap.object(Kind::Values, 0, &results).value())
    }

    /// The greatest common divisor of some numbers.
    #[primitive("gcd", TEACHING | SCHEME, Pure)]
    #[example("(gcd 12 18)", "6")]
    fn gcd(runtime: &mut Runtime, numbers: Rest<RationalOperand>) -> Result<Numeric> {
        let small = |gcd, n: &Value| Some(word_gcd(gcd, n.as_fixnum()?.unsigned_abs()));
        match numbers.values.iter().try_fold(0, small) {
            Some(gcd) => Ok(Numeric(runtime.heap.integer(gcd as i64))),
            None => fold(runtime, "gcd", numbers.values, Rational::ZERO, |(a, b)| a.gcd(&b)),
        }
    }

    /// The least common multiple of some numbers.
    #[primitive("lcm", TEACHING | SCHEME, Pure)]
    #[example("(lcm 4 6)", "12")]
    fn lcm(runtime: &mut Runtime, numbers: Rest<RationalOperand>) -> Result<Numeric> {
        fold(runtime, "lcm", numbers.values, 1.into(), |(a, b)| a.lcm(&b))
    }

    /// The square root of an integer, rounded toward zero.
    #[primitive("integer-sqrt", TEACHING | SCHEME, Pure)]
    #[example("(integer-sqrt 17)", "4")]
    #[example("(integer-sqrt -17)", "0+4i")]
    fn integer_sqrt(runtime: &mut Runtime, integer: IntegerOperand) -> Result<Number> {
        if let Some(signed_zero @ 0.0) = integer.0.as_flonum() {
            return Ok(signed_zero.into());
        }
        let integer = Whole::convert(runtime, "integer-sqrt", integer.0)?;
        let root = interruptibly([integer.value.size(); 2], integer.value.abs(), |n| n.sqrt())?;
        let root = Real::with_exactness(root, integer.exact);
        Ok(if integer.value.sign().is_lt() {
            Number::rectangular(Real::ZERO, root)
        } else {
            root.into()
        })
    }

    /// The integer square root of an integer and what is left over, as two values.
    #[primitive("integer-sqrt/remainder", SCHEME, Pure)]
    #[example("(call-with-values (lambda () (integer-sqrt/remainder 17)) list)", "'(4 1)")]
    fn integer_sqrt_and_remainder(runtime: &mut Runtime, integer: IntegerOperand) -> Result<Value> {
        let root = integer_sqrt(runtime, integer)?.to_value(&mut runtime.heap);
        let square = apply::<Product>(runtime, root, root)?;
        let rest = apply::<Difference>(runtime, integer.0, square.0)?;
        Ok(runtime.heap.object(Kind::Values, 0, &[root, rest.0]).value())
    }
);

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Division {
    Quotient,
    Remainder,
    Modulo,
}

impl Division {
    #[inline(always)]
    fn apply(self, runtime: &mut Runtime, dividend: Value, divisor: Value) -> Result<Numeric> {
        let small = || Value::fixnum(self.in_words(dividend.as_fixnum()?, divisor.as_fixnum()?)?);
        small().map_or_else(|| self.apply_in_general(runtime, dividend, divisor), Ok).map(Numeric)
    }

    #[inline(always)]
    fn in_words(self, a: i64, b: i64) -> Option<i64> {
        Some(match (self, a.checked_rem(b)?) {
            (Division::Quotient, _) => a / b,
            (Division::Modulo, rest) if rest != 0 && (rest < 0) != (b < 0) => rest + b,
            (_, rest) => rest,
        })
    }

    #[inline(never)]
    fn apply_in_general(
        self,
        runtime: &mut Runtime,
        dividend: Value,
        divisor: Value,
    ) -> Result<Value> {
        let in_limbs = |(a, b)| match self {
            Division::Quotient => medium::quotient(&mut runtime.heap, a, b),
            Division::Remainder => medium::remainder(&mut runtime.heap, a, b),
            Division::Modulo => medium::modulo(&mut runtime.heap, a, b),
        };
        if let Some(result) = digits(dividend, divisor).and_then(in_limbs) {
            return Ok(result);
        }
        let (a, b) = self.operands(runtime, dividend, divisor)?;
        let by_one = b.exact && b.value.size() == 1 && self != Division::Quotient;
        if by_one || a.exact && a.value.is_zero() {
            return Ok(Value::count(0));
        }
        if !(a.exact && b.exact) {
            let [x, y] = [dividend, divisor].map(|n| f64::from_value(n).unwrap_or(f64::NAN));
            return Ok(runtime.heap.flonum(self.inexact(x, y)));
        }
        let sizes = [a.value.size(), b.value.size()];
        let result =
            interruptibly(sizes, (self, a.value, b.value), |(division, a, b)| match division {
                Division::Quotient => &a / &b,
                Division::Remainder => &a % &b,
                Division::Modulo => a.modulo(&b),
            })?;
        Ok(result.to_value(&mut runtime.heap))
    }

    fn inexact(self, x: f64, y: f64) -> f64 {
        match (self, x % y) {
            (Division::Quotient, _) => (x / y).trunc(),
            (_, 0.0) => 0.0,
            (Division::Modulo, rest) if (rest < 0.0) != (y < 0.0) => rest + y,
            (_, rest) => rest,
        }
    }

    /// Makes the checks in Racket's order.
    fn operands(
        self,
        runtime: &Runtime,
        dividend: Value,
        divisor: Value,
    ) -> Result<(Whole, Whole)> {
        let name = ["quotient", "remainder", "modulo"][self as usize];
        if self == Division::Modulo {
            Whole::convert(runtime, name, dividend)?;
        }
        let b = Whole::convert(runtime, name, divisor)?;
        if b.exact && b.value.is_zero() {
            return Err(division_by_zero(name));
        }
        let a = Whole::convert(runtime, name, dividend)?;
        if b.value.is_zero() {
            return Err(Error::new(format!("{name}: undefined for {}", runtime.describe(divisor))));
        }
        Ok((a, b))
    }
}

fn fold(
    runtime: &mut Runtime,
    name: &str,
    operands: &[Value],
    of_none: Rational,
    combine: fn((Rational, Rational)) -> Rational,
) -> Result<Numeric> {
    let numbers = operands.iter().map(|&operand| Finite::convert(runtime, name, operand));
    let mut numbers = numbers.collect::<Result<Vec<_>>>()?.into_iter();
    let first = numbers.next().unwrap_or(Finite { value: of_none, exact: true });
    let mut total = if numbers.len() > 0 { first.value } else { first.value.abs() };
    let mut exact = first.exact;
    for number in numbers {
        exact &= number.exact;
        total = interruptibly([total.size(), number.value.size()], (total, number.value), combine)?;
    }
    Ok(Numeric(Real::with_exactness(total, exact).to_value(&mut runtime.heap)))
}
