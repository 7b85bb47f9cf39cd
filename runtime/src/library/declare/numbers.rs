//! Numbers as the arguments and results of primitives.

use crate::data::number::{Finite, Integer, Natural, Number, Rational, Real, Whole};
use crate::{argument, outcome};

argument!(Number, "a number", Number::from_value);
argument!(Real, "a real", Real::from_value);
argument!(f64, "a real", |value| {
    let small = || Some(value.as_fixnum()? as f64);
    value.as_flonum().or_else(small).or_else(|| Some(Real::from_value(value)?.to_f64()))
});
argument!(Finite, "a rational", Finite::from_value);
argument!(Whole, "an integer", Whole::from_value);
argument!(Integer, "an exact-integer", Integer::from_value);
argument!(Natural, "an exact-nonnegative-integer", Natural::from_value);

outcome!(Number, Number, |number, runtime| number.to_value(&mut runtime.heap));
outcome!(Real, Number, |real, runtime| real.to_value(&mut runtime.heap));
outcome!(Rational, Number, |rational, runtime| rational.to_value(&mut runtime.heap));
outcome!(Integer, Number, |integer, runtime| integer.to_value(&mut runtime.heap));
