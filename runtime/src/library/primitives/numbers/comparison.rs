//! Comparing numbers by value.

use std::cmp::Ordering;

use super::{NumberOperand, Numeric, RealOperand, digits, doubles, fractions};
use crate::data::number::{Number, Real, interruptibly, medium};
use crate::library::declare::{Argument, Rest};
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Whether two or more numbers are all equal in value, exact or not.
    #[primitive("=", BEGINNING, Pure, NumberEqual)]
    #[example("(= 0.5 #i0.5)", "#true")]
    fn beginner_equal(runtime: &mut Runtime, numbers: Rest<NumberOperand, 2>) -> Result<bool> {
        chain(runtime, Relation::Equal, numbers.values)
    }

    /// Whether the numbers are all equal in value, exact or not.
    #[primitive("=", FROM_ISL | SCHEME, Pure, NumberEqual)]
    #[example("(= 0.5 #i0.5)", "#true")]
    fn equal(runtime: &mut Runtime, numbers: Rest<NumberOperand, 1>) -> Result<bool> {
        chain(runtime, Relation::Equal, numbers.values)
    }

    /// Whether each real number is less than the next.
    #[primitive("<", TEACHING, Pure, Less)]
    #[example("(< 1 2 3)", "#true")]
    fn less(runtime: &mut Runtime, numbers: Rest<RealOperand, 2>) -> Result<bool> {
        chain(runtime, Relation::Less, numbers.values)
    }

    /// Whether each real number is less than the next, if there is one.
    #[primitive("<", SCHEME, Pure, Less)]
    #[example("(< 1)", "#t")]
    fn scheme_less(runtime: &mut Runtime, numbers: Rest<RealOperand, 1>) -> Result<bool> {
        chain(runtime, Relation::Less, numbers.values)
    }

    /// Whether each real number is at most the next.
    #[primitive("<=", TEACHING, Pure, LessOrEqual)]
    #[example("(<= 1 1 2)", "#true")]
    fn less_or_equal(runtime: &mut Runtime, numbers: Rest<RealOperand, 2>) -> Result<bool> {
        chain(runtime, Relation::LessOrEqual, numbers.values)
    }

    /// Whether each real number is at most the next, if there is one.
    #[primitive("<=", SCHEME, Pure, LessOrEqual)]
    #[example("(<= 1)", "#t")]
    fn scheme_less_or_equal(runtime: &mut Runtime, numbers: Rest<RealOperand, 1>) -> Result<bool> {
        chain(runtime, Relation::LessOrEqual, numbers.values)
    }

    /// Whether each real number is greater than the next.
    #[primitive(">", TEACHING, Pure, Greater)]
    #[example("(> 3 2 1)", "#true")]
    fn greater(runtime: &mut Runtime, numbers: Rest<RealOperand, 2>) -> Result<bool> {
        chain(runtime, Relation::Greater, numbers.values)
    }

    /// Whether each real number is greater than the next, if there is one.
    #[primitive(">", SCHEME, Pure, Greater)]
    #[example("(> 1)", "#t")]
    fn scheme_greater(runtime: &mut Runtime, numbers: Rest<RealOperand, 1>) -> Result<bool> {
        chain(runtime, Relation::Greater, numbers.values)
    }

    /// Whether each real number is at least the next.
    #[primitive(">=", TEACHING, Pure, GreaterOrEqual)]
    #[example("(>= 2 2 1)", "#true")]
    fn greater_or_equal(runtime: &mut Runtime, numbers: Rest<RealOperand, 2>) -> Result<bool> {
        chain(runtime, Relation::GreaterOrEqual, numbers.values)
    }

    /// Whether each real number is at least the next, if there is one.
    #[primitive(">=", SCHEME, Pure, GreaterOrEqual)]
    #[example("(>= 1)", "#t")]
    fn scheme_greater_or_equal(
        runtime: &mut Runtime,
        numbers: Rest<RealOperand, 1>,
    ) -> Result<bool> {
        chain(runtime, Relation::GreaterOrEqual, numbers.values)
    }

    /// Whether two numbers differ by no more than a tolerance.
    #[primitive("=~", TEACHING, Pure)]
    #[example("(=~ 1.01 1 0.1)", "#true")]
    fn is_close(
        runtime: &mut Runtime,
        first: NumberOperand,
        second: NumberOperand,
        tolerance: RealOperand,
    ) -> Result<bool> {
        let complain = |position: &str, kind: &str| {
            let [a, b, c] = [first.0, second.0, tolerance.0].map(|value| runtime.describe(value));
            Error::new(format!(
                "=~: {position} argument must be of a {kind}, given {a}, {b}, and {c}"
            ))
        };
        let a = Number::from_value(first.0).ok_or_else(|| complain("first", "number"))?;
        let b = Number::from_value(second.0).ok_or_else(|| complain("second", "number"))?;
        let limit = Real::from_value(tolerance.0)
            .filter(Real::is_non_negative)
            .ok_or_else(|| complain("third", "non-negative-real"))?;
        let size = a.size() + b.size() + limit.size();
        interruptibly([size; 2], (a, b, limit), |(a, b, limit)| a.is_within(&b, &limit))
    }

    /// The greatest of some real numbers. It is inexact if any of them is.
    #[primitive("max", TEACHING | SCHEME, Pure, Max)]
    #[example("(max 2 3 1)", "3")]
    fn max(runtime: &mut Runtime, numbers: Rest<RealOperand, 1>) -> Result<Numeric> {
        extreme(runtime, "max", Ordering::Greater, numbers.values)
    }

    /// The least of some real numbers. It is inexact if any of them is.
    #[primitive("min", TEACHING | SCHEME, Pure, Min)]
    #[example("(min 2 3 1)", "1")]
    fn min(runtime: &mut Runtime, numbers: Rest<RealOperand, 1>) -> Result<Numeric> {
        extreme(runtime, "min", Ordering::Less, numbers.values)
    }
);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    fn name(self) -> &'static str {
        ["=", "<", "<=", ">", ">="][self as usize]
    }

    #[inline(always)]
    fn allows(self, order: Option<Ordering>) -> bool {
        order.is_some_and(|order| match self {
            Relation::Equal => order.is_eq(),
            Relation::Less => order.is_lt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::Greater => order.is_gt(),
            Relation::GreaterOrEqual => order.is_ge(),
        })
    }

    #[inline(always)]
    fn holds(self, runtime: &Runtime, a: Value, b: Value) -> Result<bool> {
        match compare_in_words(a, b) {
            Some(order) => Ok(self.allows(order)),
            None => self.holds_in_general(runtime, a, b),
        }
    }

    #[inline(never)]
    fn holds_in_general(self, runtime: &Runtime, a: Value, b: Value) -> Result<bool> {
        let name = self.name();
        let order = match self {
            Relation::Equal
                if let Some((z, w)) = a.as_inexact_complex().zip(b.as_inexact_complex()) =>
            {
                return Ok(z == w);
            }
            Relation::Equal => {
                let a = Number::convert(runtime, name, a)?;
                return Ok(a.equals(&Number::convert(runtime, name, b)?));
            }
            Relation::Less | Relation::LessOrEqual => compare_in_general(runtime, name, a, b)?,
            // Of two wrong operands, these blame the second.
            _ => compare_in_general(runtime, name, b, a)?.map(Ordering::reverse),
        };
        Ok(self.allows(order))
    }
}

/// The order of two numbers, which `+nan.0` lacks, if machine words settle it.
#[inline(always)]
fn compare_in_words(a: Value, b: Value) -> Option<Option<Ordering>> {
    if let (Some(a), Some(b)) = (a.as_fixnum(), b.as_fixnum()) {
        return Some(Some(a.cmp(&b)));
    }
    if let Some((a, b)) = fractions(a, b) {
        return Some(Some(a.compare(b)));
    }
    match (a.as_flonum(), b.as_flonum()) {
        (Some(x), _) if b == Value::count(0) => return Some(x.partial_cmp(&0.0)),
        (_, Some(y)) if a == Value::count(0) => return Some(0.0.partial_cmp(&y)),
        _ => {}
    }
    // Rounding a fraction keeps a strict order, but may turn one into a tie.
    let Some((x, y)) = doubles(a, b) else { return compare_in_limbs(a, b).map(Some) };
    let is_unrounded = |value: Value| value.as_fixnum().is_some() || value.as_flonum().is_some();
    (x != y || is_unrounded(a) && is_unrounded(b)).then(|| x.partial_cmp(&y))
}

#[inline(never)]
fn compare_in_limbs(a: Value, b: Value) -> Option<Ordering> {
    digits(a, b).map(|(a, b)| medium::compare(a, b))
}

fn compare_in_general(
    runtime: &Runtime,
    name: &str,
    a: Value,
    b: Value,
) -> Result<Option<Ordering>> {
    let (a, b) = (Real::convert(runtime, name, a)?, Real::convert(runtime, name, b)?);
    let sizes = if a.is_integer() && b.is_integer() { [0, 0] } else { [a.size(), b.size()] };
    let order = interruptibly(sizes, (a, b), |(a, b)| a.compare(&b).map(|order| order as i8))?;
    Ok(order.map(|order| order.cmp(&0)))
}

#[inline(always)]
fn chain(runtime: &Runtime, relation: Relation, operands: &[Value]) -> Result<bool> {
    match *operands {
        [a, b] => relation.holds(runtime, a, b),
        _ => long_chain(runtime, relation, operands),
    }
}

/// Every operand is checked, whatever the answer. Racket starts from the end of a chain of four
/// or more, which decides the operand that it blames.
fn long_chain(runtime: &Runtime, relation: Relation, operands: &[Value]) -> Result<bool> {
    let link = |all: bool, pair: &[Value]| Ok(relation.holds(runtime, pair[0], pair[1])? && all);
    match *operands {
        [only] => relation.holds(runtime, only, only).map(|_| true),
        [_, _, _] => operands.windows(2).try_fold(true, link),
        _ => operands.windows(2).try_rfold(true, link),
    }
}

/// The operand that is `wanted` compared with all the others.
#[inline]
fn extreme(
    runtime: &mut Runtime,
    name: &str,
    wanted: Ordering,
    operands: &[Value],
) -> Result<Numeric> {
    let mut best = operands[0];
    for &next in &operands[usize::from(operands.len() > 1)..] {
        let order = match compare_in_words(best, next) {
            Some(order) => order,
            None => compare_in_general(runtime, name, best, next)?,
        };
        let keep = order == Some(wanted) || best.as_flonum().is_some_and(f64::is_nan);
        let (winner, loser) = if keep { (best, next) } else { (next, best) };
        best = match loser.as_flonum() {
            Some(_) => runtime.heap.flonum(f64::convert(runtime, name, winner)?),
            None => winner,
        };
    }
    Ok(Numeric(best))
}
