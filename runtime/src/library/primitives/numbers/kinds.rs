//! What kind of number a value is.

use super::{IntegerOperand, Numeric};
use crate::data::number::{Natural, Number, Real, Whole};
use crate::library::declare::Argument;
use crate::memory::value::Kind;
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// Whether a value is a number.
    #[primitive("number?", TEACHING | SCHEME, Pure, IsNumber)]
    #[example("(number? 1/2)", "#true")]
    fn is_number(_: &mut Runtime, value: Value) -> bool {
        value.is_number()
    }

    /// Whether a value is a complex number, as every number is.
    #[primitive("complex?", TEACHING | SCHEME, Pure, IsNumber)]
    #[example("(complex? 3)", "#true")]
    fn is_complex(_: &mut Runtime, value: Value) -> bool {
        value.is_number()
    }

    /// Whether a value is a number with no imaginary part.
    #[primitive("real?", TEACHING | SCHEME, Pure, IsKindOfNumber)]
    #[example("(real? 1+2i)", "#false")]
    fn is_real(_: &mut Runtime, value: Value) -> bool {
        value.is_number() && value.kind() != Some(Kind::Complex)
    }

    /// Whether a value is a real number other than an infinity or `+nan.0`.
    #[primitive("rational?", TEACHING | SCHEME, Pure, IsKindOfNumber)]
    #[example("(rational? #i0.1)", "#true")]
    fn is_rational(_: &mut Runtime, value: Value) -> bool {
        Real::from_value(value).is_some_and(|real| real.is_finite())
    }

    /// Whether a value is a whole number, exact or not.
    #[primitive("integer?", TEACHING | SCHEME, Pure, IsKindOfNumber)]
    #[example("(integer? #i2.0)", "#true")]
    fn is_integer(_: &mut Runtime, value: Value) -> bool {
        value.as_digits().is_some() || Real::from_value(value).is_some_and(|real| real.is_integer())
    }

    /// Whether a number is exact.
    #[primitive("exact?", TEACHING | SCHEME, Pure)]
    #[example("(exact? 0.1)", "#true")]
    fn is_exact(_: &mut Runtime, number: Number) -> bool {
        number.is_exact()
    }

    /// Whether a number is inexact.
    #[primitive("inexact?", TEACHING | SCHEME, Pure)]
    #[example("(inexact? (sqrt 2))", "#true")]
    fn is_inexact(_: &mut Runtime, number: Number) -> bool {
        !number.is_exact()
    }

    /// Whether a number is zero.
    #[primitive("zero?", TEACHING | SCHEME, Pure, IsZero)]
    #[example("(zero? #i0.0)", "#true")]
    fn is_zero(_: &mut Runtime, number: Numeric) -> bool {
        match number.0.as_digits() {
            Some(digits) => digits.limbs().is_empty(),
            // A fraction is never zero, nor is an exact number that is not real.
            None => {
                number.0.as_flonum() == Some(0.0)
                    || number.0.as_inexact_complex() == Some((0.0, 0.0))
            }
        }
    }

    /// Whether a real number is greater than zero.
    #[primitive("positive?", TEACHING | SCHEME, Pure, IsPositive)]
    #[example("(positive? 0)", "#false")]
    fn is_positive(_: &mut Runtime, number: Real) -> bool {
        number.is_positive()
    }

    /// Whether a real number is less than zero.
    #[primitive("negative?", TEACHING | SCHEME, Pure, IsNegative)]
    #[example("(negative? -1/2)", "#true")]
    fn is_negative(_: &mut Runtime, number: Real) -> bool {
        number.is_negative()
    }

    /// Whether an integer is even.
    #[primitive("even?", TEACHING | SCHEME, Pure, IsEven)]
    #[example("(even? 10)", "#true")]
    fn is_even(runtime: &mut Runtime, integer: IntegerOperand) -> Result<bool> {
        has_even_value(runtime, "even?", integer.0)
    }

    /// Whether an integer is odd.
    #[primitive("odd?", TEACHING | SCHEME, Pure, IsOdd)]
    #[example("(odd? 10)", "#false")]
    fn is_odd(runtime: &mut Runtime, integer: IntegerOperand) -> Result<bool> {
        Ok(!has_even_value(runtime, "odd?", integer.0)?)
    }

    /// Whether a value is an exact integer.
    #[primitive("exact-integer?", SCHEME, Pure, IsKindOfNumber)]
    #[example("(exact-integer? 2.0)", "#f")]
    fn is_exact_integer(_: &mut Runtime, value: Value) -> bool {
        value.as_fixnum().is_some() || value.kind() == Some(Kind::Bignum)
    }

    /// Whether a value is an exact integer that is zero or more.
    #[primitive("exact-nonnegative-integer?", SCHEME, Pure)]
    #[example("(exact-nonnegative-integer? 0)", "#t")]
    fn is_exact_nonnegative_integer(_: &mut Runtime, value: Value) -> bool {
        Natural::from_value(value).is_some()
    }

    /// Whether a value is an exact integer that is one or more.
    #[primitive("exact-positive-integer?", SCHEME, Pure)]
    #[example("(exact-positive-integer? 0)", "#f")]
    fn is_exact_positive_integer(_: &mut Runtime, value: Value) -> bool {
        Natural::from_value(value).is_some_and(|natural| natural.0 > 0)
    }

    /// Whether a value is an exact integer from 0 to 255.
    #[primitive("byte?", SCHEME, Pure)]
    #[example("(byte? 256)", "#f")]
    fn is_byte(_: &mut Runtime, value: Value) -> bool {
        value.as_count().is_some_and(|count| count < 256)
    }

    /// Whether a value is an exact integer in the range that Racket calls small.
    #[primitive("fixnum?", SCHEME, Pure)]
    #[example("(fixnum? 7)", "#t")]
    fn is_fixnum(_: &mut Runtime, value: Value) -> bool {
        value.as_fixnum().is_some_and(|n| (-(1 << 60)..1 << 60).contains(&n))
    }

    /// Whether a value is an inexact real number.
    #[primitive("inexact-real?", SCHEME, Pure)]
    #[example("(inexact-real? 2.5)", "#t")]
    fn is_inexact_real(_: &mut Runtime, value: Value) -> bool {
        value.as_flonum().is_some()
    }

    /// Whether a value is an inexact real number.
    #[primitive("flonum?", SCHEME, Pure)]
    #[example("(flonum? 2.5)", "#t")]
    fn is_flonum(_: &mut Runtime, value: Value) -> bool {
        value.as_flonum().is_some()
    }

    /// Whether a value is an inexact real number.
    #[primitive("double-flonum?", SCHEME, Pure)]
    #[example("(double-flonum? 2.5)", "#t")]
    fn is_double_flonum(_: &mut Runtime, value: Value) -> bool {
        value.as_flonum().is_some()
    }

    /// Whether a value is an exact integer that is zero or more.
    #[primitive("natural?", RACKET_MATH | COURSE, Pure)]
    #[example("(natural? 3)", "#true")]
    fn is_natural(_: &mut Runtime, value: Value) -> bool {
        Natural::from_value(value).is_some()
    }

    /// Whether a real number is `+nan.0`.
    #[primitive("nan?", RACKET_MATH, Pure)]
    #[example("(nan? +nan.0)", "#true")]
    fn is_nan(_: &mut Runtime, number: Real) -> bool {
        number.sign().is_none()
    }

    /// Whether a real number is `+inf.0` or `-inf.0`.
    #[primitive("infinite?", RACKET_MATH, Pure)]
    #[example("(infinite? -inf.0)", "#true")]
    fn is_infinite(_: &mut Runtime, number: Real) -> bool {
        matches!(number, Real::Inexact(x) if x.is_infinite())
    }

    /// Whether a value is an integer, exact or not, that is greater than zero.
    #[primitive("positive-integer?", RACKET_MATH, Pure)]
    #[example("(positive-integer? 3)", "#true")]
    fn is_positive_integer(_: &mut Runtime, value: Value) -> bool {
        Whole::from_value(value).is_some_and(|whole| whole.value.sign().is_gt())
    }

    /// Whether a value is an integer, exact or not, that is less than zero.
    #[primitive("negative-integer?", RACKET_MATH, Pure)]
    #[example("(negative-integer? -3)", "#true")]
    fn is_negative_integer(_: &mut Runtime, value: Value) -> bool {
        Whole::from_value(value).is_some_and(|whole| whole.value.sign().is_lt())
    }

    /// Whether a value is an integer, exact or not, that is zero or less.
    #[primitive("nonpositive-integer?", RACKET_MATH, Pure)]
    #[example("(nonpositive-integer? 0)", "#true")]
    fn is_nonpositive_integer(_: &mut Runtime, value: Value) -> bool {
        Whole::from_value(value).is_some_and(|whole| whole.value.sign().is_le())
    }

    /// Whether a value is an integer, exact or not, that is zero or more.
    #[primitive("nonnegative-integer?", RACKET_MATH, Pure)]
    #[example("(nonnegative-integer? 0)", "#true")]
    fn is_nonnegative_integer(_: &mut Runtime, value: Value) -> bool {
        Whole::from_value(value).is_some_and(|whole| whole.value.sign().is_ge())
    }
);

#[inline]
fn has_even_value(runtime: &Runtime, name: &str, integer: Value) -> Result<bool> {
    match integer.as_digits() {
        Some(digits) => Ok(digits.limbs().first().is_none_or(|lowest| lowest % 2 == 0)),
        None => Ok(Whole::convert(runtime, name, integer)?.value.is_even()),
    }
}
