//! Exact integers of any size.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Rem, Shl, Shr, Sub};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_traits::{Pow, ToPrimitive};
use serde::{Deserialize, Serialize};

use super::{gcd, limbs};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Bytes", into = "Bytes")]
pub enum Integer {
    Small(i64),
    /// Outside the range of `Small`. The heap shares the digits of a huge one.
    Big(Rc<BigInt>),
}

use Integer::{Big, Small};

impl Integer {
    pub const ZERO: Integer = Small(0);
    pub const ONE: Integer = Small(1);

    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Small(n) => Some(*n),
            Big(_) => None,
        }
    }

    #[inline]
    fn from_wide(n: i128) -> Integer {
        n.try_into().map_or_else(|_| Big(Rc::new(n.into())), Small)
    }

    pub(super) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self {
            Small(n) => *n as f64,
            Big(n) => n.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// How the integer compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match self {
            Small(n) => n.cmp(&0),
            Big(n) => n.sign().cmp(&Sign::NoSign),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    #[inline]
    pub fn is_even(&self) -> bool {
        match self {
            Small(n) => n % 2 == 0,
            Big(n) => !n.magnitude().bit(0),
        }
    }

    /// The number of bits in the magnitude.
    #[inline]
    pub fn size(&self) -> u64 {
        match self {
            Small(n) => (u64::BITS - n.unsigned_abs().leading_zeros()).into(),
            Big(n) => n.bits(),
        }
    }

    /// How many times 2 divides the integer, or 0 for zero.
    pub fn trailing_zeros(&self) -> u64 {
        self.big().trailing_zeros().unwrap_or(0)
    }

    pub fn abs(&self) -> Integer {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The quotient, rounded toward zero, and the remainder. The divisor must not be zero.
    pub fn div_rem(&self, divisor: &Integer) -> (Integer, Integer) {
        match (self, divisor) {
            (_, Small(1)) => (self.clone(), Integer::ZERO),
            (_, Small(-1)) => (-self, Integer::ZERO),
            (Small(a), Small(b)) => (Small(a / b), Small(a % b)),
            (Big(a), Small(b)) => {
                let (quotient, remainder) = limbs::divide(a.magnitude(), b.unsigned_abs());
                let sign = if *b < 0 { -a.sign() } else { a.sign() };
                (BigInt::from_biguint(sign, quotient).into(), with_sign_of(a, remainder))
            }
            (_, Big(b)) => {
                let (quotient, remainder) = num_integer::Integer::div_rem(&*self.big(), b);
                (quotient.into(), remainder.into())
            }
        }
    }

    /// The remainder that has the divisor's sign.
    pub fn modulo(&self, divisor: &Integer) -> Integer {
        let remainder = self % divisor;
        if remainder.sign() == divisor.sign().reverse() { &remainder + divisor } else { remainder }
    }

    pub fn gcd(&self, other: &Integer) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => {
                Integer::from_wide(gcd::word_gcd(a.unsigned_abs(), b.unsigned_abs()).into())
            }
            (Big(a), Big(b)) => BigInt::from(gcd::gcd(a.magnitude(), b.magnitude())).into(),
            (big, Small(0)) | (Small(0), big) => big.abs(),
            (big, small @ Small(_)) | (small, big) => small.gcd(&(big % small)),
        }
    }

    pub fn pow(&self, exponent: u64) -> Integer {
        let small = || self.as_i64()?.checked_pow(exponent.try_into().ok()?);
        small().map_or_else(
            || {
                let twos = self.trailing_zeros();
                (Pow::pow(&*self.big() >> twos, exponent) << (twos * exponent)).into()
            },
            Small,
        )
    }

    /// The square root of a natural number, rounded down.
    pub fn sqrt(&self) -> Integer {
        match self {
            Small(n) => Small(n.isqrt()),
            Big(n) => n.sqrt().into(),
        }
    }

    /// Combines two integers bit by bit, in two's complement.
    pub fn bitwise(
        &self,
        other: &Integer,
        small: fn(i64, i64) -> i64,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => Small(small(*a, *b)),
            _ => big(&self.big(), &other.big()).into(),
        }
    }
}

fn with_sign_of(dividend: &BigInt, remainder: u64) -> Integer {
    Small(if dividend.sign() == Sign::Minus { -(remainder as i64) } else { remainder as i64 })
}

impl From<i64> for Integer {
    #[inline]
    fn from(n: i64) -> Integer {
        Small(n)
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Integer {
        n.to_i64().map_or_else(|| Big(Rc::new(n)), Small)
    }
}

impl From<Rc<BigInt>> for Integer {
    #[inline]
    fn from(n: Rc<BigInt>) -> Integer {
        n.to_i64().map_or_else(|| Big(n), Small)
    }
}

impl Add for &Integer {
    type Output = Integer;

    #[inline]
    fn add(self, other: &Integer) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => Integer::from_wide(i128::from(*a) + i128::from(*b)),
            (n, Small(0)) | (Small(0), n) => n.clone(),
            _ => (&*self.big() + &*other.big()).into(),
        }
    }
}

impl Sub for &Integer {
    type Output = Integer;

    #[inline]
    fn sub(self, other: &Integer) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => Integer::from_wide(i128::from(*a) - i128::from(*b)),
            _ => (&*self.big() - &*other.big()).into(),
        }
    }
}

impl Mul for &Integer {
    type Output = Integer;

    #[inline]
    fn mul(self, other: &Integer) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => Integer::from_wide(i128::from(*a) * i128::from(*b)),
            (n, Small(1)) | (Small(1), n) => n.clone(),
            (Big(a), Small(b)) | (Small(b), Big(a)) => (&**a * *b).into(),
            (Big(a), Big(b)) => (&**a * &**b).into(),
        }
    }
}

impl Div for &Integer {
    type Output = Integer;

    #[inline]
    fn div(self, divisor: &Integer) -> Integer {
        self.div_rem(divisor).0
    }
}

impl Rem for &Integer {
    type Output = Integer;

    fn rem(self, divisor: &Integer) -> Integer {
        match (self, divisor) {
            (_, Small(1 | -1)) => Integer::ZERO,
            (Big(a), Small(b)) => {
                with_sign_of(a, limbs::remainder(a.magnitude(), b.unsigned_abs()))
            }
            _ => self.div_rem(divisor).1,
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;

    fn shl(self, bits: u64) -> Integer {
        match self {
            Small(n) if bits < 64 => Integer::from_wide(i128::from(*n) << bits),
            _ => (&*self.big() << bits).into(),
        }
    }
}

/// Rounds down.
impl Shr<u64> for &Integer {
    type Output = Integer;

    fn shr(self, bits: u64) -> Integer {
        match self {
            Small(n) => Small(n >> bits.min(63)),
            Big(n) => (&**n >> bits).into(),
        }
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Integer) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(_), Small(_)) => self.sign(),
            (Small(_), Big(_)) => other.sign().reverse(),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The stored form of an integer.
#[derive(Serialize, Deserialize)]
enum Bytes {
    Small(i64),
    /// Two's complement, least significant first.
    Big(Vec<u8>),
}

impl From<Integer> for Bytes {
    fn from(n: Integer) -> Bytes {
        match n {
            Small(n) => Bytes::Small(n),
            Big(n) => Bytes::Big(n.to_signed_bytes_le()),
        }
    }
}

impl From<Bytes> for Integer {
    fn from(bytes: Bytes) -> Integer {
        match bytes {
            Bytes::Small(n) => Small(n),
            Bytes::Big(bytes) => BigInt::from_signed_bytes_le(&bytes).into(),
        }
    }
}
