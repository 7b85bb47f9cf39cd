//! Fractions in machine words. Decimals are exact in the teaching languages, so everyday
//! arithmetic runs here. An operation that would overflow returns `None`.

use std::cmp::Ordering;

use super::{Rational, Rounding, word_gcd};
use crate::Value;
use crate::memory::heap::Heap;
use crate::memory::value::Kind;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    numerator: i64,
    denominator: i64,
}

impl Fraction {
    pub const fn whole(numerator: i64) -> Fraction {
        Fraction { numerator, denominator: 1 }
    }

    pub fn of(rational: &Rational) -> Option<Fraction> {
        let numerator = rational.numerator().as_i64()?;
        Some(Fraction { numerator, denominator: rational.denominator().as_i64()? })
    }

    #[inline(always)]
    pub fn numerator(self) -> i64 {
        self.numerator
    }

    #[inline(always)]
    pub fn denominator(self) -> i64 {
        self.denominator
    }

    /// A small integer, or a ratio of two.
    #[inline(always)]
    pub fn from_value(value: Value) -> Option<Fraction> {
        if let Some(numerator) = value.as_fixnum() {
            return Some(Fraction { numerator, denominator: 1 });
        }
        let ratio = value.as_object(Kind::Ratio)?;
        let (numerator, denominator) = (ratio.get(0).as_fixnum()?, ratio.get(1).as_fixnum()?);
        Some(Fraction { numerator, denominator })
    }

    #[inline(always)]
    pub fn to_value(self, heap: &mut Heap) -> Option<Value> {
        let numerator = Value::fixnum(self.numerator)?;
        if self.denominator == 1 {
            return Some(numerator);
        }
        let denominator = Value::fixnum(self.denominator)?;
        Some(heap.object(Kind::Ratio, 0, &[numerator, denominator]).value())
    }

    /// Cancels through the denominators' common factor, which is usually small (Knuth, 4.5.1).
    #[inline(always)]
    pub fn checked_add(self, other: Fraction) -> Option<Fraction> {
        let common = gcd(self.denominator, other.denominator);
        let (left, right) = cancel(self.denominator, other.denominator, common);
        let sum =
            self.numerator.checked_mul(right)?.checked_add(other.numerator.checked_mul(left)?)?;
        let (numerator, right) = cancel(sum, other.denominator, gcd(sum, common));
        Some(Fraction { numerator, denominator: left.checked_mul(right)? })
    }

    #[inline(always)]
    pub fn checked_sub(self, other: Fraction) -> Option<Fraction> {
        self.checked_add(other.checked_neg()?)
    }

    #[inline(always)]
    pub fn checked_neg(self) -> Option<Fraction> {
        Some(Fraction { numerator: self.numerator.checked_neg()?, ..self })
    }

    #[inline(always)]
    pub fn checked_mul(self, other: Fraction) -> Option<Fraction> {
        let (a, d) = reduce(self.numerator, other.denominator);
        let (c, b) = reduce(other.numerator, self.denominator);
        Some(Fraction { numerator: a.checked_mul(c)?, denominator: b.checked_mul(d)? })
    }

    /// Also `None` for a divisor of zero.
    #[inline(always)]
    pub fn checked_div(self, divisor: Fraction) -> Option<Fraction> {
        let numerator = divisor.denominator * divisor.numerator.signum();
        let denominator = divisor.numerator.checked_abs().filter(|&n| n != 0)?;
        self.checked_mul(Fraction { numerator, denominator })
    }

    #[inline(always)]
    pub fn compare(self, other: Fraction) -> Ordering {
        let cross = |a: Fraction, b: Fraction| i128::from(a.numerator) * i128::from(b.denominator);
        cross(self, other).cmp(&cross(other, self))
    }

    #[inline(always)]
    pub fn round(self, rounding: Rounding) -> i64 {
        let Fraction { numerator, denominator } = self;
        let (floor, excess) =
            (numerator.div_euclid(denominator), numerator.rem_euclid(denominator));
        let goes_up = match rounding {
            Rounding::Floor => false,
            Rounding::Ceiling => excess > 0,
            Rounding::Truncate => excess > 0 && numerator < 0,
            Rounding::Nearest => excess + (floor & 1) > denominator - excess,
        };
        floor + i64::from(goes_up)
    }

    /// The nearest double, if one division finds it and the fraction is not zero. An exact zero
    /// has rules of its own in inexact arithmetic.
    #[inline(always)]
    pub fn to_nonzero_f64(self) -> Option<f64> {
        let fits = (self.numerator.unsigned_abs() | self.denominator as u64) >> 53 == 0;
        (fits && self.numerator != 0).then(|| self.numerator as f64 / self.denominator as f64)
    }
}

impl From<Fraction> for Rational {
    fn from(fraction: Fraction) -> Rational {
        Rational::new(fraction.numerator.into(), fraction.denominator.into())
    }
}

#[inline(always)]
fn gcd(n: i64, positive: i64) -> i64 {
    word_gcd(n.unsigned_abs(), positive as u64) as i64
}

#[inline(always)]
fn cancel(a: i64, b: i64, factor: i64) -> (i64, i64) {
    if factor > 1 { (a / factor, b / factor) } else { (a, b) }
}

#[inline(always)]
fn reduce(numerator: i64, denominator: i64) -> (i64, i64) {
    cancel(numerator, denominator, gcd(numerator, denominator))
}
