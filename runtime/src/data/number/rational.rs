//! Exact rational numbers of any size.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::Float;
use serde::{Deserialize, Serialize};

use super::Integer;

/// In lowest terms, with a positive denominator, which is 1 for an integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rational {
    pub(super) numerator: Integer,
    pub(super) denominator: Integer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// A tie goes to the even neighbour.
    Nearest,
}

impl Rounding {
    #[inline]
    pub fn of_double(self, x: f64) -> f64 {
        match self {
            Rounding::Floor => x.floor(),
            Rounding::Ceiling => x.ceil(),
            Rounding::Truncate => x.trunc(),
            Rounding::Nearest => x.round_ties_even(),
        }
    }
}

impl Rational {
    pub const ZERO: Rational = Rational { numerator: Integer::ZERO, denominator: Integer::ONE };

    pub const HALF: Rational = Rational { numerator: Integer::ONE, denominator: Integer::Small(2) };

    /// The denominator must not be zero.
    pub fn new(numerator: Integer, denominator: Integer) -> Rational {
        &Rational::from(numerator) / &Rational::from(denominator)
    }

    /// The exact value of a double, unless it is infinite or not a number.
    pub fn from_f64(x: f64) -> Option<Rational> {
        if x == 0.0 || !x.is_finite() {
            return x.is_finite().then_some(Rational::ZERO);
        }
        let (mantissa, exponent, sign) = x.integer_decode();
        let twos = mantissa.trailing_zeros();
        let odd = Integer::from(i64::from(sign) * (mantissa >> twos) as i64);
        let exponent = i64::from(exponent) + i64::from(twos);
        Some(Rational {
            numerator: &odd << exponent.max(0).unsigned_abs(),
            denominator: &Integer::ONE << exponent.min(0).unsigned_abs(),
        })
    }

    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    #[inline]
    pub fn as_integer(&self) -> Option<&Integer> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    #[inline]
    pub fn sign(&self) -> Ordering {
        self.numerator.sign()
    }

    #[inline]
    pub fn size(&self) -> u64 {
        self.numerator.size() + self.denominator.size()
    }

    /// Whether a double holds each part exactly.
    fn has_short_parts(&self) -> bool {
        self.numerator.size().max(self.denominator.size()) <= f64::MANTISSA_DIGITS.into()
    }

    /// The base-2 logarithm of the magnitude, to within 1.
    pub(super) fn binary_exponent(&self) -> i64 {
        self.numerator.size() as i64 - self.denominator.size() as i64
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        if self.denominator.is_one() || self.has_short_parts() {
            self.numerator.to_f64() / self.denominator.to_f64()
        } else {
            self.scaled_to_f64(0)
        }
    }

    /// The double nearest to this number, which is not zero, times 2 to the `power`.
    pub(super) fn scaled_to_f64(&self, power: i64) -> f64 {
        const LEAST_EXPONENT: i64 = -1074;
        // Take 55 or 56 bits of the quotient, and let the last stand for all that follow it.
        let shift = 55 - self.binary_exponent();
        let numerator = &self.numerator.abs() << shift.max(0).unsigned_abs();
        let (quotient, rest) =
            numerator.div_rem(&(&self.denominator << shift.min(0).unsigned_abs()));
        let bits = quotient.as_i64().unwrap_or(0) as u64 | u64::from(!rest.is_zero());

        let exponent = power - shift;
        let dropped = (quotient.size() as i64 - 53).max(LEAST_EXPONENT - exponent);
        let cut = dropped.min(62);
        let mantissa = (bits + (1 << (cut - 1)) - 1 + (bits >> cut & 1)) >> cut;
        // The mantissa's leading bit carries into the exponent field, as the format intends.
        let field = (exponent + dropped - LEAST_EXPONENT).min(0x7ff) as u64;
        let magnitude = f64::from_bits(((field << 52) + mantissa).min(f64::INFINITY.to_bits()));
        if self.sign().is_lt() { -magnitude } else { magnitude }
    }

    pub fn round(&self, rounding: Rounding) -> Integer {
        let (quotient, remainder) = self.numerator.div_rem(&self.denominator);
        let away_from_zero = match rounding {
            Rounding::Floor => remainder.sign().is_lt(),
            Rounding::Ceiling => remainder.sign().is_gt(),
            Rounding::Truncate => false,
            Rounding::Nearest => match (&remainder.abs() << 1).cmp(&self.denominator) {
                Ordering::Equal => !quotient.is_even(),
                side => side.is_gt(),
            },
        };
        if away_from_zero { &quotient + &Integer::Small(self.sign() as i64) } else { quotient }
    }

    /// The number must not be zero.
    pub fn reciprocal(&self) -> Rational {
        let numerator =
            if self.sign().is_lt() { -&self.denominator } else { self.denominator.clone() };
        Rational { numerator, denominator: self.numerator.abs() }
    }

    pub fn pow(&self, exponent: u64) -> Rational {
        Rational {
            numerator: self.numerator.pow(exponent),
            denominator: self.denominator.pow(exponent),
        }
    }

    pub fn abs(&self) -> Rational {
        Rational { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// The greatest number of which both are whole multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        let common = self.denominator.gcd(&other.denominator);
        Rational {
            numerator: self.numerator.gcd(&other.numerator),
            denominator: &(&self.denominator / &common) * &other.denominator,
        }
    }

    /// As in Racket, it keeps the sign of the product unless both are integers.
    pub fn lcm(&self, other: &Rational) -> Rational {
        if self.sign().is_eq() {
            return Rational::ZERO;
        }
        let multiple = &(self / &self.gcd(other)) * other;
        if self.as_integer().and(other.as_integer()).is_some() { multiple.abs() } else { multiple }
    }

    /// The fraction with the least denominator that is within `tolerance`, which is not negative.
    /// It is where the continued fractions of the two bounds part.
    pub fn simplest_within(&self, tolerance: &Rational) -> Rational {
        let (mut low, mut high) = (&self.abs() - tolerance, &self.abs() + tolerance);
        if low.sign().is_le() {
            return Rational::ZERO;
        }
        let mut terms = Vec::new();
        while Rational::from(low.round(Rounding::Ceiling)) > high {
            let whole = Rational::from(low.round(Rounding::Floor));
            (low, high) = ((&high - &whole).reciprocal(), (&low - &whole).reciprocal());
            terms.push(whole);
        }
        let last = Rational::from(low.round(Rounding::Ceiling));
        let simplest = terms.iter().rfold(last, |rest, term| term + &rest.reciprocal());
        if self.sign().is_lt() { -&simplest } else { simplest }
    }

    /// The base-10 logarithm of a positive number, rounded down.
    pub fn order_of_magnitude(&self) -> i64 {
        let power = |exponent: i64| {
            let power = Rational::from(10).pow(exponent.unsigned_abs());
            if exponent < 0 { power.reciprocal() } else { power }
        };
        let at_most = ((self.binary_exponent() + 1) as f64 * 2f64.log10()).ceil() as i64;
        (i64::MIN..=at_most).rev().find(|&exponent| power(exponent) <= *self).unwrap_or(at_most)
    }

    /// The square root of a number that is not negative, if it is rational.
    pub fn exact_sqrt(&self) -> Option<Rational> {
        let root = |n: &Integer| Some(n.sqrt()).filter(|root| root * root == *n);
        Some(Rational { numerator: root(&self.numerator)?, denominator: root(&self.denominator)? })
    }

    /// Adds or subtracts, taking divisors only of the denominators' common factor.
    fn combine(&self, other: &Rational, operation: fn(&Integer, &Integer) -> Integer) -> Rational {
        if let (Some(a), Some(b)) = (self.as_integer(), other.as_integer()) {
            return operation(a, b).into();
        }
        let common = self.denominator.gcd(&other.denominator);
        let (left, right) = (&self.denominator / &common, &other.denominator / &common);
        let total = operation(&(&self.numerator * &right), &(&other.numerator * &left));
        let factor = total.gcd(&common);
        Rational {
            numerator: &total / &factor,
            denominator: &left * &(&other.denominator / &factor),
        }
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    #[inline]
    fn from(n: T) -> Rational {
        Rational { numerator: n.into(), denominator: Integer::ONE }
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: &Rational) -> Rational {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: &Rational) -> Rational {
        self.combine(other, |a, b| a - b)
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: &Rational) -> Rational {
        if let (Some(a), Some(b)) = (self.as_integer(), other.as_integer()) {
            return (a * b).into();
        }
        let first = self.numerator.gcd(&other.denominator);
        let second = other.numerator.gcd(&self.denominator);
        Rational {
            numerator: &(&self.numerator / &first) * &(&other.numerator / &second),
            denominator: &(&self.denominator / &second) * &(&other.denominator / &first),
        }
    }
}

/// The divisor must not be zero.
impl Div for &Rational {
    type Output = Rational;

    fn div(self, divisor: &Rational) -> Rational {
        self.mul(&divisor.reciprocal())
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        self.sign().cmp(&other.sign()).then_with(|| {
            (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
        })
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
